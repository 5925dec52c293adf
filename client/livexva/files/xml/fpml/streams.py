"""An interest-rate stream's dates and notional."""

from __future__ import annotations

from datetime import date

from livexva.files.xml import schedules, terms
from livexva.files.xml.fpml.deal import Deal, tenor
from livexva.files.xml.fpml.floating import check_stub_dates, read_floating, read_steps
from livexva.files.xml.node import Node, Unsupported
from livexva.files.xml.schedules import NEAR, Tenor, rolled
from livexva.v1 import trade_pb2 as pb

DAY_COUNTS = {
    "ACT/360": "ACT/360", "ACT/365.FIXED": "ACT/365F", "30/360": "30/360", "30E/360": "30E/360",
    "ACT/ACT.ISDA": "ACT/ACT", "ACT/365.ISDA": "ACT/ACT",
}  # fmt: skip
_ROLL_DAYS = {
    **{str(day): day for day in range(1, 31)},
    **dict.fromkeys(("NONE", "MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN"), 0),
    "EOM": schedules.LAST_DAY,
    "IMM": schedules.THIRD_WEDNESDAY,
}
_STUBS = {name: name for name in ("ShortInitial", "LongInitial", "ShortFinal", "LongFinal", "")}


def read_stream(deal: Deal, stream: Node) -> pb.Leg:
    leg = pb.Leg(side=terms.paid(deal.we_pay(stream)))
    calculation = stream.one("calculationPeriodAmount").one("calculation")
    _read_schedule(deal, stream, leg, calculation.text("compoundingMethod", "None"))
    leg.day_count = calculation.choice("dayCountFraction", DAY_COUNTS)
    notional = calculation.one("notionalSchedule", "fxLinkedNotionalSchedule")
    if notional.tag == "notionalSchedule":
        _read_notional(notional, leg)
    else:
        _read_resets(deal, notional, leg)
    coupon = calculation.one("fixedRateSchedule", "floatingRateCalculation")
    if coupon.tag == "fixedRateSchedule":
        leg.fixed.CopyFrom(_with_stub_rates(deal, stream, leg, read_steps(coupon, leg)))
    else:
        read_floating(deal, stream, coupon, leg)
    exchanges = stream.optional("principalExchanges")
    terms.set_exchanges(leg, *(exchanges.flag(f"{when}Exchange") for when in ("initial", "intermediate", "final")))
    if flows := stream.find("cashflows"):  # they only restate the terms, unless they say otherwise
        flows.expect("cashflowsMatchParameters", True)
        flows.is_passed = True
    return leg


def _with_stub_rates(deal: Deal, stream: Node, leg: pb.Leg, rates: pb.FixedRate) -> pb.FixedRate:
    """A fixed stub's own rate is only another step."""
    if not (stubs := stream.find("stubCalculationPeriodAmount")):
        return rates
    stubs.skip("calculationPeriodDatesReference")
    starts, by_period = schedules.dates_of(leg)[:-1], {}
    for start in starts:
        by_period[start] = [rates.rate, *(step.value for step in rates.rate_steps if step.date <= str(start))][-1]
    for tag, start in (("initialStub", starts[0]), ("finalStub", starts[-1])):
        if stub := stubs.find(tag):
            check_stub_dates(deal, stub, leg)
            by_period[start] = stub.number("stubRate")
    first, steps = schedules.steps_of(leg, rates.rate, by_period.items())
    return pb.FixedRate(rate=first, rate_steps=steps)


def _read_schedule(deal: Deal, stream: Node, leg: pb.Leg, compounding: str) -> None:
    periods, payments = stream.one("calculationPeriodDates"), stream.one("paymentDates")
    (start, start_rule), (end, end_rule) = (deal.day(periods.one(tag)) for tag in ("effectiveDate", "terminationDate"))
    if earlier := periods.find("firstPeriodStartDate"):
        start, start_rule = deal.day(earlier)
    frequency = tenor(periods.one("calculationPeriodFrequency"))
    dates = _period_dates(periods, start, end, frequency)
    schedules.set_periods(leg, dates, frequency)

    for part in (payments, stream.optional("resetDates")):
        for reference in (*part.all("calculationPeriodDatesReference"), *part.all("resetDatesReference")):
            if deal.referred(reference) not in (None, *stream.children):
                reference.refuse(f"{part.tag} that follow another stream's dates")
    payments.expect("payRelativeTo", "CalculationPeriodEndDate")
    if not schedules.is_once_a_period(paid := tenor(payments.one("paymentFrequency")), leg):
        payments.refuse(f"paymentFrequency {paid} over periods of {frequency} (compoundingMethod {compounding[:40]})")
    for tag, allowed in (("firstPaymentDate", dates[1:2]), ("lastRegularPaymentDate", dates[-2:])):
        if tag in payments and all(abs(payments.date(tag) - day) > NEAR for day in allowed):
            payments.refuse(f"{tag} that joins periods")
    lag = deal.offset(offset).days if (offset := payments.find("paymentDaysOffset")) else 0
    regular = deal.adjustment(periods.one("calculationPeriodDatesAdjustments"))
    payment = deal.adjustment(payments.one("paymentDatesAdjustments"))
    schedules.set_adjustments(leg, start_rule, regular, end_rule, payment, lag)


def _period_dates(periods: Node, start: date, end: date, frequency: Tenor) -> list[date]:
    roll_day = periods.one("calculationPeriodFrequency").choice("rollConvention", _ROLL_DAYS, "NONE")
    first = periods.date("firstRegularPeriodStartDate") if "firstRegularPeriodStartDate" in periods else start
    last = periods.date("lastRegularPeriodEndDate") if "lastRegularPeriodEndDate" in periods else end
    stub = periods.choice("stubPeriodType", _STUBS, "")
    if not start <= first <= last <= end:
        raise Unsupported("calculationPeriodDates must increase")
    if stub.endswith("Initial") and first == start:
        inner = rolled(last, first, frequency, roll_day, stub.startswith("Long"))
    elif stub.endswith("Final") and last == end:
        inner = rolled(first, last, frequency, roll_day, stub.startswith("Long"))
    else:  # an end that is a few days off the roll was given adjusted
        inner = [day for day in rolled(first, last, frequency, roll_day) if last - day > NEAR]
        ends = (frequency.after(first, count, roll_day) for count in (0, len(inner) + 1))
        if inner and any(abs(day - given) > NEAR for day, given in zip(ends, (first, last), strict=True)):
            raise Unsupported(f"periods of {frequency} do not fit from {first} to {last}, and no stub is stated")
    return sorted({start, first, *inner, last, end})


def _read_notional(node: Node, leg: pb.Leg) -> None:
    amounts = node.one("notionalStepSchedule")
    leg.currency = amounts.currency("currency")
    value = amounts.positive("initialValue")
    steps = read_steps(amounts, leg)
    if rule := node.find("notionalStepParameters"):
        if steps.rate_steps:
            raise Unsupported("notionalStepParameters beside listed steps are not supported")
        steps.rate_steps.extend(schedules.steps_of(leg, value, _steps_by_rule(rule, value, leg))[1])
    leg.notional = steps.rate
    leg.notional_steps.extend(steps.rate_steps)


def _steps_by_rule(rule: Node, initial: float, leg: pb.Leg) -> list[tuple[date, float]]:
    rule.skip("calculationPeriodDatesReference")
    first, last = rule.date("firstNotionalStepDate"), rule.date("lastNotionalStepDate")
    days = [first, *rolled(first, max(first, last) + NEAR, tenor(rule.one("stepFrequency")))]
    starts = schedules.dates_of(leg)
    value = initial
    steps = []
    for day in days:
        if "notionalStepAmount" in rule:
            value += rule.number("notionalStepAmount")
        else:
            value += rule.number("notionalStepRate") * rule.choice(
                "stepRelativeTo", {"Initial": initial, "Previous": value}
            )
        if not 0 <= value < 1e18:
            raise Unsupported(f"notionalStepParameters take the notional to {value:g}")
        steps.append((next((start for start in starts if start >= day - NEAR), day), value))
    return steps


def _read_resets(deal: Deal, node: Node, leg: pb.Leg) -> None:
    node.skip("constantNotionalScheduleReference", "fxSpotRateSource")
    leg.currency, leg.resets = node.currency("varyingNotionalCurrency"), True
    if "initialValue" in node:
        leg.notional = node.positive("initialValue")
    fixing = deal.offset(node.one("varyingNotionalFixingDates"))
    if fixing.origin and fixing.origin.tag not in ("resetDates", "calculationPeriodDates"):
        node.refuse(f"varyingNotionalFixingDates relative to {fixing.origin.tag}")
    if fixing.days != -2:
        node.refuse(f"varyingNotionalFixingDates {fixing.days} days from the period")
    leg.reset_calendar = fixing.adjustment.calendar
    exchange = deal.offset(node.one("varyingNotionalInterimExchangePaymentDates"))
    if exchange.days or (leg.payment_lag and exchange.origin and exchange.origin.tag == "paymentDates"):
        node.refuse("varyingNotionalInterimExchangePaymentDates after the period's end")
