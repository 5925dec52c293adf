"""trades.csv: each type's columns, to and from its message."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from google.protobuf import json_format
from google.protobuf.message import Message

from livexva.files import swaps
from livexva.files.rows import CellError, Cells, FilePath, Row, from_cells, read_rows, write_rows
from livexva.files.tables import read_fields, write_fields
from livexva.v1 import trade_pb2 as pb

COLUMNS = (
    *("trade_id", "netting_set", "type", "side", "currency", "notional", "start", "end", "expiry", "rate", "index"),
    *("spread", "currency2", "notional2", "rate2", "index2", "spread2", "underlying", "option", "strike", "quantity"),
    *("exercise", "settlement", "fixed_frequency", "fixed_day_count", "float_frequency", "calendar", "roll_convention"),
    *("payment_lag", "stub", "end_of_month", "notional_steps", "notional_steps2", "rate_steps", "rate_steps2"),
    *("far_notional", "far_notional2", "fixing_date", "settlement_currency", "terms"),
)
_EXCHANGE = ("side", "currency", "notional", "currency2", "notional2", "end")


class _Type(NamedTuple):
    product: str  # the field of Trade
    read: Callable[[Row], Message]
    write: Callable[[Any], Cells]


def _flat(name: str, kind: type[Message], required: tuple[str, ...]) -> _Type:
    """A type whose columns are its message's fields."""
    return _Type(name, lambda row: read_fields(row, kind, required), lambda terms: write_fields(terms, required))


def _read_fx_forward(row: Row) -> pb.FxForward:
    row.date("start", "")  # the day it was dealt, which changes nothing
    return read_fields(row, pb.FxForward, _EXCHANGE)


def _read_ndf(row: Row) -> pb.FxForward:
    forward = _read_fx_forward(row)
    forward.non_deliverable.CopyFrom(read_fields(row, pb.NonDeliverable))
    return forward


def _write_fx_forward(forward: pb.FxForward) -> Cells:
    is_ndf = forward.HasField("non_deliverable")
    return write_fields(forward) | write_fields(forward.non_deliverable) | ({"type": "ndf"} if is_ndf else {})


_TYPES = {
    "swap": _Type("swap", swaps.read_swap, swaps.write_swap),
    "basis_swap": _Type("swap", swaps.read_basis_swap, swaps.write_swap),
    "xccy_swap": _Type("swap", swaps.read_xccy_swap, swaps.write_swap),
    "fra": _flat("fra", pb.Fra, ("side", "currency", "notional", "start", "end", "rate", "index")),
    "fx_forward": _Type("fx_forward", _read_fx_forward, _write_fx_forward),
    "ndf": _Type("fx_forward", _read_ndf, _write_fx_forward),
    "fx_swap": _flat("fx_swap", pb.FxSwap, (*_EXCHANGE, "start", "far_notional2")),
}


def _read_trade(row: Row) -> pb.Trade:
    trade, name = pb.Trade(trade_id=row.text("trade_id"), netting_set=row.text("netting_set")), row.unread.get("type")
    kind = row.choice("type", _TYPES)
    product = getattr(trade, kind.product)
    product.SetInParent()
    if "terms" in row:
        try:
            json_format.Parse(row.text("terms"), product)
        except json_format.ParseError as error:
            raise CellError(f"terms: {error}") from None
    else:
        product.CopyFrom(kind.read(row))
    if unread := [column for column, cell in row.unread.items() if cell != "0"]:
        raise CellError(f"this {name} has no use for {', '.join(unread)}")
    return trade


def _write_trade(trade: pb.Trade) -> Cells:
    """In columns where they say all of it, and otherwise with the product's JSON under `terms`."""
    name = trade.WhichOneof("product") or ""
    product, cells = getattr(trade, name), {"trade_id": trade.trade_id, "netting_set": trade.netting_set, "type": name}
    in_columns = {column: cell for column, cell in (cells | _TYPES[name].write(product)).items() if cell}
    try:
        if _read_trade(Row(dict(in_columns))) == trade:
            return in_columns
    except CellError:
        pass
    return cells | {"terms": json.dumps(json_format.MessageToDict(product, preserving_proto_field_name=True))}


def make_trade(**columns: object) -> pb.Trade:
    """A trade from the columns of trades.csv."""
    return from_cells(columns, _read_trade)


def read_trades(path: FilePath) -> list[pb.Trade]:
    return read_rows(path, COLUMNS, _read_trade, naming=["trade_id"])


def write_trades(path: FilePath, trades: Iterable[pb.Trade]) -> None:
    write_rows(path, COLUMNS, [_write_trade(trade) for trade in trades], always=3)
