"""From a trade's message to its resolved form."""

from collections.abc import Callable
from functools import partial
from typing import Any

from livexva.v1 import trade_pb2 as pb
from livexva_engine.capital.rules import GRADES
from livexva_engine.dates.conventions import currency_code
from livexva_engine.errors import Invalid, between, one_of
from livexva_engine.market.frame import Frame
from livexva_engine.products.cap_floor import resolve_cap_floor
from livexva_engine.products.forwards import resolve_commodity_swap, resolve_forward
from livexva_engine.products.fra import resolve_fra
from livexva_engine.products.fx import resolve_fx_forward, resolve_fx_swap
from livexva_engine.products.price_options import resolve_fx_option, resolve_option
from livexva_engine.products.resolution import Resolution
from livexva_engine.products.resolved import ResolvedTrade, Termination
from livexva_engine.products.swap import resolve_swap
from livexva_engine.products.swaption import resolve_swaption

# By the name of the field in Trade's `product`.
_PRODUCTS: dict[str, Callable[[Resolution, Any], None]] = {
    "swap": resolve_swap,
    "fra": resolve_fra,
    "fx_forward": resolve_fx_forward,
    "fx_swap": resolve_fx_swap,
    "cap_floor": resolve_cap_floor,
    "swaption": resolve_swaption,
    "fx_option": resolve_fx_option,
    "equity_forward": partial(resolve_forward, family="equity"),
    "equity_option": partial(resolve_option, family="equity"),
    "commodity_forward": partial(resolve_forward, family="commodity"),
    "commodity_option": partial(resolve_option, family="commodity"),
    "commodity_swap": resolve_commodity_swap,
}


def resolve(trade: pb.Trade, frame: Frame) -> ResolvedTrade:
    out = Resolution(frame)
    if product := trade.WhichOneof("product"):
        _PRODUCTS[product](out, getattr(trade, product))
    elif not trade.payments:
        raise Invalid("has no product and no payments")
    for payment in trade.payments or ():
        currency = currency_code("a payment's currency", payment.currency)
        day = out.day("a payment's date", payment.date)
        day = out.adjusted(day, payment.roll_convention, payment.calendar)
        out.add_payment(currency, day, between("a payment's amount", payment.amount, -1e16, 1e16))
    termination = _termination(out, trade.break_clause) if trade.HasField("break_clause") else None
    return out.finish(trade.trade_id, termination, trade.exposure_hedge)


def _termination(out: Resolution, clause: pb.BreakClause) -> Termination | None:
    """A break that both sides hold is as good as mandatory: the trade is an asset to one of them."""
    as_of = out.frame.as_of
    holder = one_of("break_holder", clause.break_holder.lower() or "us", ("us", "them", "both"))
    mandatory = [out.day("mandatory_break", clause.mandatory_break)] if clause.mandatory_break else []
    optional = out.days("optional_breaks", clause.optional_breaks)
    mandatory, optional = (
        sorted({out.adjusted(day, clause.break_convention, clause.break_calendar) for day in days})
        for days in (mandatory, optional)
    )
    if out.last_day > as_of and max(mandatory + optional, default=0) > out.last_day:
        raise Invalid(f"a break must not be after the trade's last payment, on {out.frame.iso(out.last_day - as_of)}")
    optional = [day for day in optional if day > as_of]
    if holder == "both":
        mandatory, optional = mandatory + optional, []
    # Transition matrices have no notches, so a trigger must be on the edge of a grade.
    trigger = clause.downgrade_trigger.upper().removesuffix("-")
    termination = Termination(
        mandatory=min(mandatory) - as_of if mandatory else None,
        optional=tuple(day - as_of for day in optional),
        holder=-1.0 if holder == "them" else 1.0,
        trigger=trigger and one_of("downgrade_trigger", trigger, GRADES[:-1]),
    )
    return termination if mandatory or optional or trigger else None
