"""Swaps as rows: one or two legs' worth of columns."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from livexva.files.forms import Cells, show_number
from livexva.files.rows import CellError, Row, parse_date, parse_number
from livexva.v1 import trade_pb2 as pb

SIDES = {"pay": pb.SIDE_PAY, "receive": pb.SIDE_RECEIVE}
OPPOSITE = {pb.SIDE_PAY: pb.SIDE_RECEIVE, pb.SIDE_RECEIVE: pb.SIDE_PAY}
# A row's legs share these columns, unless the same name with a 2 gives the second leg's.
_TEXTS = (
    *("calendar", "roll_convention", "stub", "start_convention", "end_convention", "payment_convention"),
    *("payment_calendar", "reset_calendar"),
)
_DEFAULT = "default"  # for a second leg that leaves to the market what the first states
_INTEGERS = ("payment_lag", "exchange_lag")
_FLAGS = ("end_of_month", "no_initial_exchange")
_BY_COUPON = {
    "fixed": {"fixed_frequency": "frequency", "fixed_day_count": "day_count"},
    "floating": {"float_frequency": "frequency", "float_day_count": "day_count"},
}
_SHARED = (*_TEXTS, *_INTEGERS, *_FLAGS, *_BY_COUPON["fixed"], *_BY_COUPON["floating"])
_OF_INDEX = ("spread_steps", "fixing_lag", "fixing_calendar", "first_stub", "last_stub")
LEG_COLUMNS = tuple(name + suffix for suffix in ("", "2") for name in (*_SHARED, *_OF_INDEX, "period_dates"))


def read_steps(row: Row, column: str) -> list[pb.Step]:
    """Like "2028-06-30:8000000;2029-06-30:6000000"."""
    steps = []
    for step in filter(None, map(str.strip, row.text(column, "").split(";"))):
        day, colon, value = step.partition(":")
        if not colon:
            raise CellError(f"{column} must be like 2028-06-30:8000000;2029-06-30:6000000, not {step!r}")
        steps.append(pb.Step(date=parse_date(column, day.strip()), value=parse_number(column, value.strip())))
    return steps


def show_steps(steps: Iterable[pb.Step]) -> str:
    return ";".join(f"{step.date}:{show_number(step.value)}" for step in steps)


def read_legs(row: Row, *given: dict[str, Any]) -> list[pb.Leg]:
    """Legs with the given fields, and the row's schedule."""
    start = row.date("start")
    end = row.date("end")
    legs = []
    used = {column for terms in given for coupon in terms.keys() & _BY_COUPON for column in _BY_COUPON[coupon]}
    shared = {name: row.text(name) for name in (*_TEXTS, *_INTEGERS, *_FLAGS, *used) if name in row}
    for suffix, terms in zip(("", "2"), given, strict=False):
        by_coupon = _BY_COUPON["fixed" if "fixed" in terms else "floating"]
        names = (*_TEXTS, *_INTEGERS, *_FLAGS, *by_coupon) if suffix else ()
        cells = shared | {name: row.text(name + suffix) for name in names if name + suffix in row}
        own = Row({name: cell for name, cell in cells.items() if cell.lower() != _DEFAULT})
        fields: dict[str, Any] = {name: own.text(name, "") for name in _TEXTS}
        fields |= {field: own.text(column, "") for column, field in by_coupon.items()}
        fields |= {name: own.optional_integer(name) for name in _INTEGERS} | {name: own.flag(name) for name in _FLAGS}
        legs.append(pb.Leg(period_dates=row.dates("period_dates" + suffix), start=start, end=end, **fields, **terms))
    return legs


def read_size(row: Row, suffix: str = "") -> dict[str, Any]:
    amounts = {
        "notional": row.number("notional" + suffix),
        "notional_steps": read_steps(row, "notional_steps" + suffix),
    }
    return {"currency": row.code("currency" + suffix), **amounts}


def _fixed(row: Row, suffix: str = "") -> dict[str, Any]:
    return {"fixed": pb.FixedRate(rate=row.number("rate" + suffix), rate_steps=read_steps(row, "rate_steps" + suffix))}


def read_floating(row: Row, suffix: str = "", index_default: str | None = "") -> dict[str, Any]:
    index, spread = row.text("index" + suffix, index_default), row.optional_number("spread" + suffix)
    more = {name: _read_stub(row, name + suffix) for name in ("first_stub", "last_stub")}
    more["spread_steps"] = read_steps(row, "spread_steps" + suffix)
    lag, calendar = row.optional_integer("fixing_lag" + suffix), row.text("fixing_calendar" + suffix, "")
    return {"floating": pb.FloatingRate(index=index, spread=spread, fixing_lag=lag, fixing_calendar=calendar, **more)}


def _read_stub(row: Row, column: str) -> Any:
    """A rate, or indices separated by semicolons."""
    if not (text := row.text(column, "")):
        return None
    if text[0].isalpha():
        return pb.StubRate(indices=[name.strip() for name in text.split(";")])
    return pb.StubRate(rate=parse_number(column, text))


def _show_stub(stub: pb.StubRate) -> str:
    return show_number(stub.rate) if stub.HasField("rate") else ";".join(stub.indices)


def _two_legs(row: Row, side: pb.Side, first: dict[str, Any], second: dict[str, Any]) -> pb.Swap:
    return pb.Swap(legs=read_legs(row, first | {"side": side}, second | {"side": OPPOSITE[side]}))


def read_fixed_against_floating(row: Row, side: pb.Side) -> pb.Swap:
    size = read_size(row)
    return _two_legs(row, side, size | _fixed(row), size | read_floating(row))


def read_swap(row: Row) -> pb.Swap:
    swap = read_fixed_against_floating(row, row.choice("side", SIDES))
    swap.exercised_on = row.date("exercised_on", "")
    return swap


def read_basis_swap(row: Row) -> pb.Swap:
    size = read_size(row)
    return _two_legs(
        row, row.choice("side", SIDES), size | read_floating(row, "", None), size | read_floating(row, "2", None)
    )


def read_xccy_swap(row: Row) -> pb.Swap:
    legs = []
    for suffix in ("", "2"):
        if ("rate" + suffix in row) == ("index" + suffix in row):
            raise CellError(f"give either rate{suffix} or index{suffix}")
        coupon = _fixed(row, suffix) if "rate" + suffix in row else read_floating(row, suffix)
        legs.append(read_size(row, suffix) | coupon | {"exchange_notional": True})
    if legs[0]["currency"] == legs[1]["currency"]:
        raise CellError(f"currency and currency2 are both {legs[0]['currency']}")
    if resetting := row.code("resetting_currency", ""):
        if resetting not in (leg["currency"] for leg in legs):
            raise CellError(f"resetting_currency must be {legs[0]['currency']} or {legs[1]['currency']}")
        legs = [leg | {"resets": leg["currency"] == resetting} for leg in legs]
    return _two_legs(row, row.choice("side", SIDES), *legs)


def _write_shared(leg: pb.Leg) -> Cells:
    cells = {name: getattr(leg, name) for name in _TEXTS} | {name: str(getattr(leg, name)).lower() for name in _FLAGS}
    cells |= {name: str(getattr(leg, name)) if leg.HasField(name) else "" for name in _INTEGERS}
    by_coupon = _BY_COUPON["fixed" if leg.HasField("fixed") else "floating"]
    return cells | {column: getattr(leg, field) for column, field in by_coupon.items()}


def write_leg(leg: pb.Leg, suffix: str = "", size_suffix: str = "", first: pb.Leg | None = None) -> Cells:
    """Given the row's `first` leg, this is its second, and only what differs is written."""
    cells = {
        "start": leg.start,
        "end": leg.end,
        "period_dates2" if first else "period_dates": ";".join(leg.period_dates),
    }
    shared = _write_shared(first) if first else dict.fromkeys(_FLAGS, "false")
    for name, cell in _write_shared(leg).items():
        if first and name in shared:
            cells[name + "2"] = "" if cell == shared[name] else cell or _DEFAULT
        elif cell != shared.get(name):
            cells[name] = cell
    size = {
        "currency": leg.currency,
        "notional": show_number(leg.notional),
        "notional_steps": show_steps(leg.notional_steps),
    }
    cells |= {name + size_suffix: cell for name, cell in size.items()}
    if leg.HasField("fixed"):
        return cells | {
            "rate" + suffix: show_number(leg.fixed.rate),
            "rate_steps" + suffix: show_steps(leg.fixed.rate_steps),
        }
    terms = leg.floating
    floating = {
        "index": terms.index,
        "spread": show_number(terms.spread) if terms.spread else "",
        "spread_steps": show_steps(terms.spread_steps),
        "fixing_lag": str(terms.fixing_lag) if terms.HasField("fixing_lag") else "",
        "fixing_calendar": terms.fixing_calendar,
        "first_stub": _show_stub(terms.first_stub),
        "last_stub": _show_stub(terms.last_stub),
    }
    return cells | {name + suffix: cell for name, cell in floating.items()}


def write_swap(swap: pb.Swap) -> Cells:
    """The nearest row. The caller checks that it reads back the same."""
    if len(swap.legs) != 2:
        return {"type": "swap"}
    first, second = swap.legs
    kind = "xccy_swap" if first.currency != second.currency else "basis_swap" if first.HasField("floating") else "swap"
    second_cells = write_leg(second, "" if kind == "swap" else "2", "2" if kind == "xccy_swap" else "", first)
    rest = {
        "resetting_currency": "".join(leg.currency for leg in swap.legs if leg.resets),
        "exercised_on": swap.exercised_on,
        "type": kind,
        "side": "pay" if first.side == pb.SIDE_PAY else "receive",
    }
    return second_cells | write_leg(first) | rest
