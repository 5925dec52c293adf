"""Forwards on bullion, and options and swaps on a commodity's spot price."""

from __future__ import annotations

from datetime import date, timedelta

from livexva.files.xml import terms
from livexva.files.xml.fpml.deal import Deal, money, tenor
from livexva.files.xml.node import Node, Unsupported
from livexva.files.xml.schedules import UNADJUSTED, rolled

_LEGAL = ("marketDisruption", "settlementDisruption", "commonPricing", "rounding")
_PERIODS = ("calculationPeriodsScheduleReference", "calculationPeriodsReference")


def _name(node: Node) -> str:
    """A futures contract's terms stay unread, and so are refused."""
    commodity = node.one("commodity")
    commodity.skip("description", "specifiedPrice", "commodityBase", "commodityDetails", "unit", "publication")
    return commodity.text("instrumentId")


def _quantity(node: Node, *frequencies: str) -> tuple[float, str]:
    node.expect("quantityFrequency", *frequencies)
    return node.positive("quantity"), node.text("quantityUnit")


def _price(leg: Node, unit: str) -> terms.Money:
    price = leg.one("fixedPrice")
    price.expect("priceUnit", unit)
    return terms.Money(price.currency("priceCurrency"), price.number("price"))


def _check_total(node: Node, tag: str, expected: float, part: str = ".") -> None:
    """A total restates the terms, to the nearest unit."""
    if total := node.find(tag):
        total.is_passed = True
        if abs((stated := total.number(part)) - expected) > 1:
            total.refuse(f"{tag} {stated:.10g} where the terms give {expected:.10g}")


def _check_paid_on(deal: Deal, node: Node, day: date) -> None:
    if deal.dates(paid := node.one("paymentDates")).days != [day]:
        paid.refuse("paymentDates other than the day of delivery or exercise")


def read_forward(deal: Deal, node: Node) -> None:
    node.skip(*_LEGAL)
    fixed, physical = node.one("fixedLeg"), node.one("bullionPhysicalLeg")
    if (we_pay := deal.we_pay(fixed)) == deal.we_pay(physical):
        raise Unsupported("one party pays both legs")
    physical.skip("deliveryLocation")
    quantity, unit = _quantity(physical.one("physicalQuantity"), "Term")
    day, adjustment = deal.day(physical.one("settlementDate"))
    if (valued := node.find("valueDate")) and deal.day(valued)[0] != day:
        valued.refuse("valueDate other than the settlementDate")
    if relative := fixed.find("relativePaymentDates"):
        relative.skip("payRelativeTo", "businessCenters", *_PERIODS)
        if (offset := relative.find("paymentDaysOffset")) and deal.offset(offset).days:
            offset.refuse("paymentDaysOffset from the delivery")
    else:
        _check_paid_on(deal, fixed, day)
    forward = deal.trade.commodity_forward
    forward.side, forward.underlying = terms.bought(we_pay), physical.text("bullionType").upper()
    forward.quantity = quantity
    forward.currency, forward.strike = _price(fixed, unit)
    forward.end = str(day)
    _check_total(physical, "totalPhysicalQuantity", quantity, "quantity")
    _check_total(fixed, "totalPrice", quantity * forward.strike, "amount")
    forward.roll_convention = adjustment.convention
    forward.calendar = adjustment.calendar or "WEEKENDS"


def read_option(deal: Deal, node: Node) -> None:
    if unsupported := [
        tag for tag in ("pricingDates", "averagingMethod", "commoditySwap", "commodityForward") if tag in node
    ]:
        raise Unsupported(f"a commodityOption with {', '.join(unsupported)} is not supported")
    node.skip(*_LEGAL, "effectiveDate")
    option, settlement = deal.trade.commodity_option, node.one("exercise")
    option.side, option.option = terms.bought(deal.we_buy(node)), node.choice("optionType", terms.OPTIONS)
    option.underlying = _name(node)
    option.quantity, _ = _quantity(node.one("notionalQuantity"), "Term")
    _check_total(node, "totalNotionalQuantity", option.quantity)
    option.currency, option.strike = money(node.one("strikePricePerUnit"))
    settlement.skip("automaticExercise", "writtenConfirmation")
    settlement.expect("settlementCurrency", option.currency)
    exercise = settlement.one("europeanExercise")
    exercise.skip("expirationTime")
    option.expiry = str(expiry := deal.fixed_day(exercise.one("expirationDate")))
    _check_paid_on(deal, settlement, expiry)
    deal.add_payments(node, "premium")


def _payment_terms(deal: Deal, leg: Node) -> tuple[int, str, str]:
    node = leg.one("relativePaymentDates")
    node.skip(*_PERIODS)
    node.expect("payRelativeTo", "CalculationPeriodEndDate")
    lag, (convention, _), _ = deal.offset(node.one("paymentDaysOffset"))
    if lag < 0:
        node.refuse("payment before the period's end")
    return lag, UNADJUSTED if lag else convention, deal.calendar(node)


def read_swap(deal: Deal, node: Node) -> None:
    node.skip(*_LEGAL)
    swap = deal.trade.commodity_swap
    fixed = node.one("fixedLeg")
    floating = node.one("floatingLeg")
    if (we_pay := deal.we_pay(fixed)) == deal.we_pay(floating):
        raise Unsupported("one party pays both legs")
    start, end = (deal.fixed_day(node.one(tag)) for tag in ("effectiveDate", "terminationDate"))
    schedules = [each for leg in (fixed, floating) for each in leg.all("calculationPeriodsSchedule")]
    frequency = tenor(schedules[0] if schedules else floating.one("calculationPeriodsSchedule"))
    for schedule in schedules:
        schedule.expect("balanceOfFirstPeriod", False)
    periods = 1 + len(rolled(start, end + timedelta(1), frequency))
    per_period = ("PerCalculationPeriod", *(("Term",) if periods == 1 else ()))
    legs = {
        (_quantity(leg.one("notionalQuantity"), *per_period), _payment_terms(deal, leg)) for leg in (fixed, floating)
    }
    if len(legs) > 1 or any(tenor(schedule) != frequency for schedule in schedules):
        node.refuse("legs that differ in quantity, periods or payment dates")
    (swap.quantity, unit), (swap.payment_lag, swap.roll_convention, swap.calendar) = min(legs)
    swap.side = terms.paid(we_pay)
    swap.underlying = _name(floating)
    swap.currency, swap.strike = _price(fixed, unit)
    swap.start = str(start)
    swap.end = str(end)
    swap.fixed_frequency = str(frequency)
    swap.averaging = "inclusive"
    node.expect("settlementCurrency", swap.currency)
    calculation = floating.one("calculation")
    calculation.expect("averagingMethod", "Unweighted")
    pricing = calculation.one("pricingDates")
    pricing.expect("dayType", "Business", "CommodityBusiness")
    pricing.one("dayDistribution")
    pricing.expect("dayDistribution", "All")
    for each in (fixed, floating, pricing):
        each.skip(*_PERIODS)
        _check_total(each, "totalNotionalQuantity", swap.quantity * periods)
