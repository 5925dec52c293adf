"""Caps, floors, collars and swaptions as rows."""

from __future__ import annotations

from livexva.files import swaps
from livexva.files.forms import Cells, show_number
from livexva.files.rows import Row
from livexva.files.tables import read_fields, write_fields
from livexva.v1 import trade_pb2 as pb

_SIDES = {"buy": pb.SIDE_BUY, "sell": pb.SIDE_SELL}
# By type, the suffix of the columns of each strike.
STRIKES = {"cap": {"cap": ""}, "floor": {"floor": ""}, "collar": {"cap": "", "floor": "2"}}


def read_cap_floor(row: Row, kind: str) -> pb.CapFloor:
    (leg,) = swaps.read_legs(row, swaps.read_size(row) | swaps.read_floating(row))
    trade = pb.CapFloor(side=row.choice("side", _SIDES), leg=leg)
    for name, suffix in STRIKES[kind].items():
        strike = pb.FixedRate(
            rate=row.number("strike" + suffix), rate_steps=swaps.read_steps(row, "strike_steps" + suffix)
        )
        getattr(trade, name).CopyFrom(strike)
    return trade


def write_cap_floor(trade: pb.CapFloor) -> Cells:
    kind = "floor" if not trade.HasField("cap") else "collar" if trade.HasField("floor") else "cap"
    cells = swaps.write_leg(trade.leg) | write_fields(trade) | {"type": kind}
    for name, suffix in STRIKES[kind].items():
        strike = getattr(trade, name)
        cells |= {
            "strike" + suffix: show_number(strike.rate),
            "strike_steps" + suffix: swaps.show_steps(strike.rate_steps),
        }
    return cells


def read_swaption(row: Row) -> pb.Swaption:
    swaption = read_fields(row, pb.Swaption, ("side", "expiry"))
    if "strike" in row and "rate" not in row:
        row.unread["rate"] = row.unread.pop("strike")
    side = row.choice("option", {"payer": pb.SIDE_PAY, "receiver": pb.SIDE_RECEIVE})
    swaption.swap.CopyFrom(swaps.read_fixed_against_floating(row, side))
    return swaption


def write_swaption(swaption: pb.Swaption) -> Cells:
    cells = swaps.write_swap(swaption.swap)
    option = "payer" if cells.get("side") == "pay" else "receiver"
    return cells | write_fields(swaption) | {"type": "swaption", "option": option}
