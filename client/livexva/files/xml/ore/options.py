"""The exercise and premiums that options share."""

from __future__ import annotations

from datetime import date

from livexva.files.xml import terms
from livexva.files.xml.node import Node, Unsupported
from livexva.files.xml.schedules import Adjustment
from livexva.v1 import trade_pb2 as pb


def is_long(node: Node, tag: str = "LongShort") -> bool:
    return node.choice(tag, {"Long": True, "L": True, "Short": False, "S": False})


def add_premiums(node: Node, trade: pb.Trade, we_buy: bool) -> None:
    """In a list, or in the older form of three elements."""
    listed = [(premium, "") for premium in node.optional("Premiums").all("Premium")]
    for premium, prefix in [*listed, (node, "Premium")]:
        if amount := premium.number(f"{prefix}Amount", 0):
            day, currency = premium.date(f"{prefix}PayDate"), premium.currency(f"{prefix}Currency")
            trade.payments.append(terms.payment(day, Adjustment(), currency, -amount if we_buy else amount))
        premium.skip(f"{prefix}PayDate", f"{prefix}Currency")


def read_option(node: Node, trade: pb.Trade, *styles: str) -> tuple[pb.Side, str, list[date]]:
    """Adds the premiums, and gives our side, the style, and the dates of exercise."""
    we_buy, style = is_long(node), node.choice("Style", {name: name.lower() for name in styles})
    add_premiums(node, trade, we_buy)
    node.expect("Settlement", "Cash", "Physical")
    node.skip("AutomaticExercise")
    if style == "european":
        node.skip("PayOffAtExpiry")
    else:
        node.expect("PayOffAtExpiry", False)
    days = sorted({day.date() for day in node.one("ExerciseDates").all("ExerciseDate")})
    if not days or (style != "bermudan" and len(days) > 1):
        raise Unsupported(f"a {style} option with {len(days)} of ExerciseDate is not supported")
    return terms.bought(we_buy), style, days
