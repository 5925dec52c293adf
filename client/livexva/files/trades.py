"""trades.csv: each type's columns, to and from its message."""

from __future__ import annotations

import contextlib
import json
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple

from google.protobuf import json_format
from google.protobuf.message import Message

from livexva.files import rate_options, swaps
from livexva.files.forms import Cells, show_number
from livexva.files.grids import Layout, Table
from livexva.files.hints import Hints
from livexva.files.rows import CellError, Row, build_rows, from_cells, parse_date, parse_number
from livexva.files.sources import FilePath
from livexva.files.standard import STAND_IN_DATE
from livexva.files.tables import read_fields, write_fields
from livexva.files.writing import grid_of, write_grid
from livexva.v1 import trade_pb2 as pb

_COLUMNS = (
    *("trade_id", "netting_set", "type", "side", "currency", "notional", "start", "end", "expiry", "rate", "index"),
    *("spread", "currency2", "notional2", "rate2", "index2", "spread2", "underlying", "option", "strike", "quantity"),
    *("exercise", "settlement", "fixed_frequency", "fixed_day_count", "float_frequency", "calendar", "roll_convention"),
    *("payment_lag", "stub", "end_of_month", "notional_steps", "notional_steps2", "rate_steps", "rate_steps2"),
    *("far_notional", "far_notional2", "fixing_date", "settlement_currency", "resetting_currency", "exercised_on"),
    *("strike2", "strike_steps", "strike_steps2", "exercise_dates", "averaging", "premium", "premium_date"),
    *("premium_currency", "payments", "mandatory_break", "optional_breaks", "break_holder", "downgrade_trigger"),
    *("break_convention", "break_calendar", "exercise_convention", "exercise_calendar", "notice_days", "delivery"),
)
COLUMNS = tuple(dict.fromkeys((*_COLUMNS, *swaps.LEG_COLUMNS, "exposure_hedge", "terms")))
LAYOUT = Layout("trades", COLUMNS, ("trade_id", "type"), ("trade_id",))
_EXCHANGE = ("side", "currency", "notional", "currency2", "notional2", "end")
# These may be stated of a type that could have no other.
_HARMLESS = {("exercise", "european"), ("settlement", "cash"), ("settlement", "physical")}
_PRICED = ("side", "underlying", "currency", "quantity", "strike")


class _Type(NamedTuple):
    product: str  # the field of Trade
    read: Callable[[Row], Message]
    write: Callable[[Any], Cells]


def _flat(name: str, kind: type[Message], required: tuple[str, ...]) -> _Type:
    """A type whose columns are its message's fields."""
    return _Type(name, lambda row: read_fields(row, kind, required), lambda terms: write_fields(terms, required))


def _read_fx_forward(row: Row) -> pb.FxForward:
    dealt, forward = row.date("start", ""), read_fields(row, pb.FxForward, _EXCHANGE)
    if dealt > forward.end:  # otherwise the day it was dealt changes nothing
        raise CellError(f"end {forward.end} must not be before start {dealt}")
    return forward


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
    **{
        name: _Type("cap_floor", partial(rate_options.read_cap_floor, kind=name), rate_options.write_cap_floor)
        for name in rate_options.STRIKES
    },
    "swaption": _Type("swaption", rate_options.read_swaption, rate_options.write_swaption),
    "fx_option": _flat("fx_option", pb.FxOption, (*_EXCHANGE[:-1], "option", "expiry")),
    **{name: _flat(name, pb.Forward, (*_PRICED, "end")) for name in ("equity_forward", "commodity_forward")},
    **{name: _flat(name, pb.Option, (*_PRICED, "option", "expiry")) for name in ("equity_option", "commodity_option")},
    "commodity_swap": _flat("commodity_swap", pb.CommoditySwap, (*_PRICED, "start", "end")),
}
TRADE_TYPES: dict[str, _Type | None] = {**_TYPES, "payments": None}
_FIRST_TYPES = {kind.product: name for name, kind in reversed(_TYPES.items())}


def _read_product(row: Row, trade: pb.Trade, kind: _Type) -> None:
    product = getattr(trade, kind.product)
    product.SetInParent()
    if "terms" not in row:
        product.CopyFrom(kind.read(row))
        return
    try:
        json_format.Parse(row.text("terms"), product)
    except (json_format.ParseError, RecursionError) as error:
        raise CellError(f"terms: {error}") from None


def _read_payments(row: Row) -> Iterator[pb.Payment]:
    for item in filter(None, map(str.strip, row.text("payments", "").split(";"))):
        if item.count(":") not in (2, 4):
            raise CellError(f"payments must be like 2026-07-02:USD:-15000;2027-07-02:USD:2500, not {item!r}")
        day, currency, amount, *rolled = map(str.strip, item.split(":"))
        paid = pb.Payment(
            date=parse_date("payments", day), currency=currency.upper(), amount=parse_number("payments", amount)
        )
        paid.roll_convention, paid.calendar = rolled or ("", "")
        yield paid


def _show_payment(item: pb.Payment) -> str:
    rolled = f":{item.roll_convention}:{item.calendar}" if item.roll_convention or item.calendar else ""
    return f"{item.date}:{item.currency}:{show_number(item.amount)}{rolled}"


def _read_premium(row: Row, given: Cells) -> pb.Payment:
    """The buyer pays it."""
    sign = {"buy": -1, "sell": 1}.get(given.get("side", "").lower())
    if not sign:
        raise CellError("a premium is for a trade that is bought or sold; use the column payments")
    currency = row.code("premium_currency", given.get("currency2") or given.get("currency"))
    if (premium := row.number("premium")) < 0:
        raise CellError("premium must not be negative: the side gives its sign, and payments take signed amounts")
    return pb.Payment(date=row.date("premium_date"), currency=currency, amount=sign * premium)


def _read_trade(row: Row) -> pb.Trade:
    trade, given = pb.Trade(trade_id=row.text("trade_id"), netting_set=row.text("netting_set")), dict(row.unread)
    if kind := row.choice("type", TRADE_TYPES, stops=True):
        _read_product(row, trade, kind)
    if row.unread:
        trade.exposure_hedge = row.flag("exposure_hedge")
        trade.payments.extend([*([_read_premium(row, given)] if "premium" in row else []), *_read_payments(row)])
        if (clause := read_fields(row, pb.BreakClause)).ByteSize():
            trade.break_clause.CopyFrom(clause)
    if unread := [
        column
        for column, cell in row.unread.items()
        if cell not in ("0", "0.0") and (column, cell.lower()) not in _HARMLESS
    ]:
        raise CellError(f"this {given['type']} has no use for {', '.join(unread)}")
    return trade


def trade_cells(trade: pb.Trade) -> Cells:
    """In columns where they say all of it, and otherwise with the product's JSON under `terms`."""
    payments = ";".join(map(_show_payment, trade.payments))
    cells = {"trade_id": trade.trade_id, "netting_set": trade.netting_set, "payments": payments}
    cells |= write_fields(trade.break_clause)
    cells["exposure_hedge"] = "true" if trade.exposure_hedge else ""
    if not (field := trade.WhichOneof("product")):
        return cells | {"type": "payments"}
    product = getattr(trade, field)
    cells["type"] = _FIRST_TYPES[field]
    in_columns = {column: cell for column, cell in (cells | _TYPES[cells["type"]].write(product)).items() if cell}
    with contextlib.suppress(CellError):
        if getattr(_read_trade(Row(in_columns | {"netting_set": "any"})), field) == product:
            return in_columns
    return cells | {"terms": json.dumps(json_format.MessageToDict(product, preserving_proto_field_name=True))}


def make_trade(**columns: object) -> pb.Trade:
    """A trade from the columns of trades.csv."""
    return from_cells(columns, _read_trade)


def _plain_faults(cells: Cells, seen: set[str]) -> Iterator[str]:
    """The server finds these too, but here they come with their rows, and with the file's other faults."""
    if name := cells.get("trade_id"):
        if name in seen:
            yield "duplicate id: an earlier row has this trade_id"
        seen.add(name)
    for column in ("currency", "currency2"):
        if column in cells and not re.fullmatch("[A-Za-z]{3}", cells[column]):
            yield f"{column} must be three letters, such as USD, not {cells[column]!r}"
    for column in ("notional", "notional2", "quantity"):
        if cells.get(column, "").startswith("-"):
            yield f"{column} must be positive: the side gives its sign"
    start, end = cells.get("start", ""), cells.get("end", STAND_IN_DATE)
    if end != STAND_IN_DATE and end < start and "fx" not in cells.get("type", ""):
        yield f"end {end} must be after start {start}"


def trades_in(table: Table, hints: Hints) -> list[pb.Trade]:
    """With the hint `netting_set`, every trade goes there."""
    seen: set[str] = set()

    def build(row: Row) -> pb.Trade:
        if name := hints.get("netting_set"):
            row.unread["netting_set"] = name
        for fault in _plain_faults(row.unread, seen):
            row.fault(fault, None)
        return _read_trade(row)

    return build_rows(table, build, hints)


def trade_grid(trades: Iterable[pb.Trade]) -> list[list[str]]:
    return grid_of(COLUMNS, [trade_cells(trade) for trade in trades], always=3)


def write_trades(path: FilePath, trades: Iterable[pb.Trade]) -> None:
    write_grid(path, trade_grid(trades))
