"""From a trade's message to its resolved form."""

from collections.abc import Callable
from typing import Any

from livexva.v1 import trade_pb2 as pb
from livexva_engine.errors import Invalid
from livexva_engine.market.frame import Frame
from livexva_engine.products.fra import resolve_fra
from livexva_engine.products.fx import resolve_fx_forward, resolve_fx_swap
from livexva_engine.products.resolved import Resolution, ResolvedTrade
from livexva_engine.products.swap import resolve_swap

# By the name of the field in Trade's `product`.
_PRODUCTS: dict[str, Callable[[Resolution, Any], None]] = {
    "swap": resolve_swap,
    "fra": resolve_fra,
    "fx_forward": resolve_fx_forward,
    "fx_swap": resolve_fx_swap,
}


def resolve(trade: pb.Trade, frame: Frame) -> ResolvedTrade:
    if not (product := trade.WhichOneof("product")):
        raise Invalid("has no product")
    out = Resolution(frame)
    _PRODUCTS[product](out, getattr(trade, product))
    return out.finish(trade.trade_id)
