"""Swaps as rows: one or two legs' worth of columns."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from livexva.files.rows import CellError, Cells, Row, parse_date, parse_number, show_number
from livexva.v1 import trade_pb2 as pb

SIDES = {"pay": pb.SIDE_PAY, "receive": pb.SIDE_RECEIVE}
OPPOSITE = {pb.SIDE_PAY: pb.SIDE_RECEIVE, pb.SIDE_RECEIVE: pb.SIDE_PAY}
_SHARED_TEXT = ("calendar", "roll_convention", "stub")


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


def read_schedule(row: Row) -> dict[str, Any]:
    """The fields that all of a row's legs share."""
    dates = {"start": row.date("start"), "end": row.date("end"), "end_of_month": row.flag("end_of_month")}
    return (
        dates
        | {"payment_lag": row.optional_integer("payment_lag")}
        | {name: row.text(name, "") for name in _SHARED_TEXT}
    )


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
    return {"floating": pb.FloatingRate(index=index, spread=spread)}


def _two_legs(row: Row, side: pb.Side, first: dict[str, Any], second: dict[str, Any]) -> pb.Swap:
    shared = read_schedule(row)
    legs = [pb.Leg(side=side, **shared, **first), pb.Leg(side=OPPOSITE[side], **shared, **second)]
    if fixed := [leg for leg in legs if leg.HasField("fixed")]:
        frequency, day_count = row.text("fixed_frequency", ""), row.text("fixed_day_count", "")
        for leg in fixed:
            leg.frequency, leg.day_count = frequency, day_count
    if floating := [leg for leg in legs if leg.HasField("floating")]:
        frequency = row.text("float_frequency", "")
        for leg in floating:
            leg.frequency = frequency
    return pb.Swap(legs=legs)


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


def write_leg(leg: pb.Leg, suffix: str = "", size_suffix: str = "") -> Cells:
    cells = {name: getattr(leg, name) for name in ("start", "end", *_SHARED_TEXT)}
    cells["payment_lag"] = str(leg.payment_lag) if leg.HasField("payment_lag") else ""
    cells["end_of_month"] = "true" if leg.end_of_month else ""
    size = {
        "currency": leg.currency,
        "notional": show_number(leg.notional),
        "notional_steps": show_steps(leg.notional_steps),
    }
    cells |= {name + size_suffix: cell for name, cell in size.items()}
    if leg.HasField("fixed"):
        cells |= {"rate" + suffix: show_number(leg.fixed.rate), "rate_steps" + suffix: show_steps(leg.fixed.rate_steps)}
        return cells | {"fixed_frequency": leg.frequency, "fixed_day_count": leg.day_count}
    spread = show_number(leg.floating.spread) if leg.floating.spread else ""
    return cells | {"index" + suffix: leg.floating.index, "spread" + suffix: spread, "float_frequency": leg.frequency}


def write_swap(swap: pb.Swap) -> Cells:
    """The nearest row. The caller checks that it reads back the same."""
    if len(swap.legs) != 2:
        return {"type": "swap"}
    first, second = swap.legs
    kind = "xccy_swap" if first.currency != second.currency else "basis_swap" if first.HasField("floating") else "swap"
    second_cells = write_leg(second, "" if kind == "swap" else "2", "2" if kind == "xccy_swap" else "")
    rest = {
        "resetting_currency": "".join(leg.currency for leg in swap.legs if leg.resets),
        "exercised_on": swap.exercised_on,
    }
    return (
        second_cells
        | write_leg(first)
        | rest
        | {"type": kind, "side": "pay" if first.side == pb.SIDE_PAY else "receive"}
    )
