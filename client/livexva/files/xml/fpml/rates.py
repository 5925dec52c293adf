"""Swaps, FRAs, caps and floors, swaptions and bullet payments."""

from __future__ import annotations

from datetime import date

from livexva.files.swaps import OPPOSITE
from livexva.files.xml import terms
from livexva.files.xml.fpml.deal import Deal, money
from livexva.files.xml.fpml.exercise import read_early_termination, read_exercise, read_settlement
from livexva.files.xml.fpml.floating import read_fixing, read_index, read_steps
from livexva.files.xml.fpml.streams import DAY_COUNTS, read_stream
from livexva.files.xml.node import Node, Unsupported
from livexva.files.xml.schedules import UNADJUSTED
from livexva.v1 import trade_pb2 as pb

# Money markets; the rest count 360.
_ON_365_DAYS = ("GBP", "AUD", "CAD", "NZD", "HKD", "SGD", "ZAR", "PLN", "MYR", "ILS")


def _swap(deal: Deal, node: Node) -> pb.Swap:
    node.one("swapStream")
    return terms.swap_of([read_stream(deal, stream) for stream in node.all("swapStream")])


def read_swap(deal: Deal, node: Node) -> None:
    deal.trade.swap.CopyFrom(_swap(deal, node))
    deal.add_payments(node, "additionalPayment")
    read_early_termination(deal, node)


def read_bullet_payment(deal: Deal, node: Node) -> None:
    deal.add_payment(node.one("payment"))
    if not deal.trade.payments:
        raise Unsupported("bulletPayment pays nothing")


def read_fra(deal: Deal, node: Node) -> None:
    fra, start = deal.trade.fra, node.date("adjustedEffectiveDate")
    fra.side, fra.roll_convention = terms.paid(deal.we_buy(node)), UNADJUSTED
    fra.start = str(start)
    fra.end = str(node.date("adjustedTerminationDate"))
    fra.rate = node.number("fixedRate")
    fra.currency, fra.notional = money(node.one("notional"))
    fra.index, is_overnight = read_index(node, fra.currency)
    if is_overnight:
        node.refuse("a fra on an overnight index")
    if len(node.all("indexTenor")) > 1:
        node.skip("indexTenor")
        node.refuse("interpolation between two of indexTenor")
    read_fixing(deal, node.one("fixingDateOffset"), fra, node.one("adjustedEffectiveDate"))
    day, adjustment = deal.day(node.one("paymentDate"))
    if not _may_roll_to(day, start, adjustment.moves):
        node.refuse("paymentDate other than the effective date")
    if node.choice("dayCountFraction", DAY_COUNTS) != ("ACT/365F" if fra.currency in _ON_365_DAYS else "ACT/360"):
        node.refuse("dayCountFraction other than the index's")
    node.expect("fraDiscounting", "ISDA")
    node.expect("calculationPeriodNumberOfDays", (node.date("adjustedTerminationDate") - start).days)
    deal.add_payments(node, "additionalPayment")


def _may_roll_to(day: date, adjusted: date, moves: bool) -> bool:
    return day == adjusted or (moves and day.weekday() > 4 and abs((adjusted - day).days) <= 3)


def _receiver_buys(schedule: Node) -> bool:
    """The buyer or the seller may be named, or both."""
    said = {
        schedule.choice(role, {"Receiver": role == "buyer", "Payer": role == "seller"})
        for role in ("buyer", "seller")
        if role in schedule
    }
    if len(said) > 1:
        schedule.refuse(f"{schedule.tag} whose buyer is its seller")
    return all(said)


def read_cap_floor(deal: Deal, node: Node) -> None:
    stream = node.one("capFloorStream")
    leg = read_stream(deal, stream)
    rate = stream.one("calculationPeriodAmount").one("calculation").one("floatingRateCalculation")
    if leg.floating.spread or leg.floating.spread_steps:  # FpML's strikes leave it out, so what it does is not said
        rate.refuse("spreadSchedule on a cap or floor")
    strikes = {}
    buys = []
    we_receive = leg.side == pb.SIDE_RECEIVE
    for name in ("cap", "floor"):
        if schedule := rate.find(f"{name}RateSchedule"):
            strikes[name] = read_steps(schedule, leg)
            buys.append(_receiver_buys(schedule) == we_receive)
    if buys in ([True, True], [False, False]):
        rate.refuse("a cap and a floor with the same buyer")
    deal.trade.cap_floor.CopyFrom(terms.cap_floor_of(any(buys[:1]), leg, strikes.get("cap"), strikes.get("floor")))
    deal.add_payments(node, "premium", "additionalPayment")
    read_early_termination(deal, node)


def read_swaption(deal: Deal, node: Node) -> None:
    swaption, we_buy, swap = deal.trade.swaption, deal.we_buy(node), node.one("swap")
    deal.pass_labels(swap)
    swaption.side = terms.bought(we_buy)
    swaption.swap.CopyFrom(_swap(deal, swap))
    for leg in () if we_buy else swaption.swap.legs:
        leg.side = OPPOSITE[leg.side]
    node.expect("swaptionStraddle", False)
    kind = "Payer" if swaption.swap.legs[0].side == pb.SIDE_PAY else "Receiver"
    if (stated := node.text("optionType", kind)).title() not in (kind, "Call", "Put"):  # those two are used both ways
        node.refuse(f"optionType {stated[:40]} on the streams of a {kind.lower()} swaption")
    node.skip("exerciseProcedure", "swaptionAdjustedDates")
    read_exercise(deal, node, swaption)
    swaption.settlement = read_settlement(deal, node, swaption.swap.legs[0].currency)
    deal.add_payments(node, "premium")
