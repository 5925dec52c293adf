"""A floating rate: its index, fixing and stubs."""

from __future__ import annotations

import re

from livexva.files.xml import terms
from livexva.files.xml.fpml.deal import Deal, tenor
from livexva.files.xml.node import Node, Unsupported
from livexva.files.xml.schedules import NEAR, UNADJUSTED, Tenor, dates_of, is_once_a_period, steps_of
from livexva.v1 import trade_pb2 as pb

_LEAST_DECIMALS = 5  # rates are published to no fewer
_ANOTHER_RATE = {"SWAP", "ISDA", "AVERAGE", "ACT", "INDEX", "TERM"}  # words that make a name something else


def read_steps(node: Node, leg: pb.Leg) -> pb.FixedRate:
    steps = [(step.date("stepDate"), step.number("stepValue")) for step in node.all("step")]
    first, later = steps_of(leg, node.number("initialValue"), steps)
    return pb.FixedRate(rate=first, rate_steps=later)


def read_index(node: Node, currency: str) -> tuple[str, bool]:
    """Our name for it, and whether it is an overnight rate."""
    name = node.text("floatingRateIndex")
    own_currency, *words = re.split(r"[-/ ]", name.upper().replace("FEDERAL FUNDS", "FEDFUNDS"))
    overnight = next((terms.OVERNIGHT[word] for word in words if word in terms.OVERNIGHT), "")
    family = next((word for word in words if word in terms.TERM), "")
    if own_currency != currency:
        node.refuse(f"floatingRateIndex {name[:60]} on a leg in {currency}")
    elif _ANOTHER_RATE & set(words) or not (overnight or family):
        node.refuse(f"floatingRateIndex {name[:60]}")
    elif overnight:
        parameters = node.optional("calculationParameters")
        parameters.skip("applicableBusinessDays")
        if parameters.text("calculationMethod", "Compounding" if "COMPOUND" in words else "") != "Compounding":
            node.refuse(f"floatingRateIndex {name[:60]} without compounding")
        if (term := node.find("indexTenor")) and tenor(term) != Tenor(days=1):
            term.refuse(f"indexTenor {tenor(term)} of an overnight index")
        return f"{currency}-{overnight}", True
    else:
        return terms.term_index(currency, family, tenor(node.one("indexTenor"))), False
    node.skip("indexTenor")
    return "", False


def read_fixing(deal: Deal, node: Node, rate: pb.FloatingRate | pb.Fra, *origins: Node) -> None:
    lag, (_, calendar), _ = deal.offset(node, *origins)
    if not -60 <= lag <= 0:
        node.refuse(f"{node.tag} {lag} days from the period's start")
    rate.fixing_lag, rate.fixing_calendar = -lag, calendar


def read_floating(deal: Deal, stream: Node, node: Node, leg: pb.Leg) -> None:
    rate = leg.floating
    rate.index, is_overnight = read_index(node, leg.currency)
    if spreads := node.find("spreadSchedule"):
        spreads.skip("type")
        steps = read_steps(spreads, leg)
        rate.spread = steps.rate
        rate.spread_steps.extend(steps.rate_steps)
    node.optional("floatingRateMultiplierSchedule").expect("initialValue", 1)
    node.expect("negativeInterestRateTreatment", "NegativeInterestRateMethod")
    if rounding := node.find("finalRateRounding"):
        rounding.expect("roundingDirection", "Nearest")
        if (decimals := rounding.integer("precision")) < _LEAST_DECIMALS:
            rounding.refuse(f"finalRateRounding to {decimals} decimals")
    if resets := stream.find("resetDates"):
        _read_reset_dates(deal, resets, stream.one("calculationPeriodDates"), leg, is_overnight)
    stubs = stream.optional("stubCalculationPeriodAmount")
    stubs.skip("calculationPeriodDatesReference")
    for tag, stub in (("initialStub", rate.first_stub), ("finalStub", rate.last_stub)):
        if given := stubs.find(tag):
            check_stub_dates(deal, given, leg)
            _read_stub(given, leg, stub)
    if "initialRate" in node:
        if is_overnight or "initialStub" in stubs:
            node.refuse("initialRate beside a stub's, or of an overnight index")
        rate.first_stub.rate = node.number("initialRate")


def _read_reset_dates(deal: Deal, node: Node, periods: Node, leg: pb.Leg, is_overnight: bool) -> None:
    frequency, dates = tenor(node.one("resetFrequency")), dates_of(leg)
    if not is_once_a_period(frequency, leg):
        node.refuse(f"resetFrequency {frequency} in periods of {leg.frequency}")
    if is_overnight:  # it is compounded over the period itself, and so known only at the end
        node.expect("resetRelativeTo", "CalculationPeriodEndDate")
        node.skip("resetDatesAdjustments")
        if (lag := deal.offset(node.one("fixingDates"), node, periods).days) not in (0, 1):
            node.refuse(f"fixingDates {lag} days from an overnight rate's period (a lookback)")
        return
    node.expect("resetRelativeTo", "CalculationPeriodStartDate")
    read_fixing(deal, node.one("fixingDates"), leg.floating, node, periods)
    if first := node.find("initialFixingDate"):
        read_fixing(deal, first, own := pb.FloatingRate(), node, periods, periods.one("effectiveDate"))
        if (own.fixing_lag, own.fixing_calendar) != (leg.floating.fixing_lag, leg.floating.fixing_calendar):
            first.refuse("initialFixingDate")
    # The engine counts back from a period's start, which is as from the next business day if that is a holiday.
    convention = deal.adjustment(node.one("resetDatesAdjustments")).convention
    at_month_end = convention == "modified_following" and any((day + NEAR / 2).month != day.month for day in dates[:-1])
    if leg.roll_convention == UNADJUSTED and (convention.endswith("preceding") or at_month_end):
        node.refuse("resetDatesAdjustments that move back from unadjusted periods")


def check_stub_dates(deal: Deal, node: Node, leg: pb.Leg) -> None:
    dates = dates_of(leg)
    period = dates[:2] if node.tag == "initialStub" else dates[-2:]
    for tag, day in zip(("stubStartDate", "stubEndDate"), period, strict=True):
        if (given := node.find(tag)) and abs(deal.day(given)[0] - day) > NEAR:
            given.refuse(f"{tag} other than the schedule's")


def _read_stub(node: Node, leg: pb.Leg, stub: pb.StubRate) -> None:
    if "stubRate" in node:
        stub.rate = node.number("stubRate")
        return
    node.one("floatingRate")
    indices = [read_index(each, leg.currency) for each in node.all("floatingRate")]
    if len(indices) > 2:
        raise Unsupported(f"{node.tag} has more than two rates")
    if (names := list(dict.fromkeys(name for name, _ in indices))) != [leg.floating.index]:
        if any(is_overnight for _, is_overnight in indices):
            node.refuse(f"{node.tag} on an overnight index")
        stub.indices.extend(names)
