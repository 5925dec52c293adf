"""Schedules, and fixed and floating legs."""

from __future__ import annotations

from datetime import date, timedelta
from typing import NamedTuple

from livexva.files.xml import schedules, terms
from livexva.files.xml.node import Node, Unsupported, parse_date
from livexva.files.xml.ore.names import DAY_COUNTS, read_adjustment, read_calendar, read_index
from livexva.files.xml.schedules import UNADJUSTED, Adjustment, Tenor, is_month_end
from livexva.v1 import trade_pb2 as pb

_PLAIN: dict[str, str | float] = {
    "IsAveraged": False, "HasSubPeriods": False, "IncludeSpread": False, "NakedOption": False, "LocalCapFloor": False,
    "Lookback": "0D", "RateCutoff": 0,
}  # fmt: skip


class Schedule(NamedTuple):
    dates: list[date]
    tenor: Tenor
    regular: Adjustment
    end: Adjustment


def read_schedule(parent: Node) -> Schedule:
    node = parent.one("Rules", "Dates")
    calendar = read_calendar(node, "Calendar")
    is_listed = node.tag == "Dates"
    regular = read_adjustment(node, "Convention", calendar, UNADJUSTED if is_listed else "modified_following")
    if is_listed:
        node.expect("EndOfMonth", False)
        dates = sorted({day.date() for day in node.one("Dates").all("Date")})
        return Schedule(dates, Tenor.parse(node.text("Tenor", "1T")), regular, regular)
    tenor = Tenor.parse(node.text("Tenor"))
    start = node.date("StartDate")
    end = node.date("EndDate")
    first, last = (node.date(tag) if tag in node else day for tag, day in (("FirstDate", start), ("LastDate", end)))
    if not start <= first <= last <= end:
        raise Unsupported("StartDate, FirstDate, LastDate and EndDate must be in order")
    anchors = {"Forward": (first, last), "Backward": (last, first), "Zero": (start, start)}
    anchor, limit = node.choice("Rule", anchors, "Forward")
    roll_day = 0
    if node.flag("EndOfMonth") and tenor.months and (anchor + timedelta(4)).month != anchor.month:
        roll_day = schedules.LAST_DAY
        if not is_month_end(anchor) or regular.convention == "following":  # the holidays would decide
            node.refuse("EndOfMonth from before a month's last day, or with Following")
    dates = sorted({start, first, *schedules.rolled(anchor, limit, tenor, roll_day), last, end})
    ending = read_adjustment(node, "TermConvention", calendar, regular.convention)
    return Schedule(dates, tenor if anchor != limit or first != start else Tenor(), regular, ending)


def read_values(node: Node, tag: str, leg: pb.Leg) -> pb.FixedRate:
    """One for each period, the last going on to the end; or each from its startDate."""
    node.one(tag)
    given = node.all(tag)
    days = schedules.dates_of(leg)[1:-1]
    if any(each.attributes.get("startDate") for each in given[1:]):
        days = [parse_date("startDate", each.attributes.get("startDate", "")) for each in given[1:]]
    first, steps = schedules.steps_of(
        leg, given[0].number(), zip(days, (each.number() for each in given[1:]), strict=False)
    )
    return pb.FixedRate(rate=first, rate_steps=steps)


def _days(node: Node, tag: str) -> int:
    """ORE takes 2 or 2D."""
    if child := node.find(tag):
        child.value = child.value.upper().removesuffix("D")
    return node.integer(tag, 0)


def read_leg(node: Node) -> pb.Leg:
    is_fixed = node.choice("LegType", {"Fixed": True, "Floating": False})
    leg = pb.Leg(side=terms.paid(node.flag("Payer", None)), currency=node.currency("Currency"))
    leg.day_count = node.choice("DayCounter", DAY_COUNTS)
    dates, tenor, regular, end = read_schedule(node.one("ScheduleData"))
    schedules.set_periods(leg, dates, tenor)
    calendar = read_calendar(node, "PaymentCalendar", regular.calendar)
    payment = read_adjustment(node, "PaymentConvention", calendar, "following")
    schedules.set_adjustments(leg, regular, regular, end, payment, _days(node, "PaymentLag"))
    node.expect("StrictNotionalDates", False)
    _read_notionals(node.one("Notionals"), leg, _days(node, "NotionalPaymentLag"))
    if is_fixed:
        leg.fixed.CopyFrom(read_values(node.one("FixedLegData").one("Rates"), "Rate", leg))
    else:
        _read_floating(node.one("FloatingLegData"), leg)
    return leg


def _read_notionals(node: Node, leg: pb.Leg, lag: int) -> None:
    if "Notional" in node or "FXReset" not in node:
        amounts = read_values(node, "Notional", leg)
        if min([amounts.rate, *(step.value for step in amounts.rate_steps)]) < 0 or not amounts.rate:
            node.refuse("a Notional that is negative, or starts at 0")
        leg.notional = amounts.rate
        leg.notional_steps.extend(amounts.rate_steps)
    if reset := node.find("FXReset"):
        leg.resets, leg.reset_calendar = True, read_calendar(reset, "FixingCalendar")
        reset.expect("FixingDays", 2)
        reset.skip("FXIndex")
    exchanges = node.optional("Exchanges")
    initial, between, final = (exchanges.flag(f"Notional{when}Exchange") for when in ("Initial", "Amortizing", "Final"))
    terms.set_exchanges(leg, initial, between or leg.resets, final, lag)


def check_reset(node: Node, other: pb.Leg) -> None:
    """A notional follows the other leg's, and no third amount."""
    if reset := node.one("Notionals").find("FXReset"):
        reset.expect("ForeignCurrency", other.currency)
        if reset.number("ForeignAmount") != other.notional or other.notional_steps:
            reset.refuse("ForeignAmount other than the other leg's notional")


def _read_floating(node: Node, leg: pb.Leg) -> None:
    rate = leg.floating
    rate.index, is_overnight = read_index(node, leg.currency)
    if spreads := node.find("Spreads"):
        steps = read_values(spreads, "Spread", leg)
        rate.spread = steps.rate
        rate.spread_steps.extend(steps.rate_steps)
    for gearing in node.optional("Gearings").all("Gearing"):
        if gearing.number() != 1:
            gearing.refuse("Gearings")
    for tag, value in _PLAIN.items():
        node.expect(tag, value)
    node.expect("IsInArrears", is_overnight)
    if is_overnight:
        node.expect("FixingDays", 0)
        return
    if "FixingDays" in node:
        rate.fixing_lag = node.integer("FixingDays")
    if leg.frequency == "term":  # ORE projects each listed period over its own length, as the engine does a regular one
        tenor, dates = Tenor.parse(rate.index.rpartition("-")[2]), schedules.dates_of(leg)
        for name in ("stub", "end_of_month", "period_dates"):
            leg.ClearField(name)
        schedules.set_periods(leg, dates, tenor)
