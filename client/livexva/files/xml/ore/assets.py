"""Equity and commodity products."""

from __future__ import annotations

from datetime import timedelta

from livexva.files.xml import terms
from livexva.files.xml.node import Node, Unsupported
from livexva.files.xml.ore.legs import read_schedule
from livexva.files.xml.ore.names import read_adjustment, read_calendar
from livexva.files.xml.ore.options import is_long, read_option
from livexva.files.xml.schedules import rolled
from livexva.v1 import trade_pb2 as pb

_AVERAGE: dict[str, str | float] = {
    "PriceType": "Spot", "IsInArrears": True, "ExcludePeriodStart": True, "IncludePeriodEnd": True, "PricingLag": 0,
    "UseBusinessDays": True, "CommodityQuantityFrequency": "PerCalculationPeriod",
}  # fmt: skip


def _read_priced(node: Node, product: pb.Forward | pb.Option) -> None:
    named = node.find("Underlying") or node
    named.skip("Type")
    product.underlying = named.value or named.text("Name")
    product.currency = node.currency("Currency")
    product.quantity = node.positive("Quantity")
    node.expect("StrikeCurrency", product.currency)
    node.expect("IsFuturePrice", False)
    if data := node.find("StrikeData"):
        data = data.find("StrikePrice") or data
        data.expect("Currency", product.currency)
    product.strike = data.number("Value") if data else node.number("Strike")


def read_forward(node: Node, trade: pb.Trade, field: str) -> None:
    forward = getattr(trade, field)
    forward.MergeFrom(pb.Forward(end=str(node.date("Maturity")), **terms.AS_GIVEN))
    forward.side = terms.bought(is_long(node, "LongShort" if field == "equity_forward" else "Position"))
    node.skip("PhysicallySettled")
    _read_priced(node, forward)


def read_price_option(node: Node, trade: pb.Trade, field: str) -> None:
    option, given = getattr(trade, field), node.one("OptionData")
    option.side, option.exercise, days = read_option(given, trade, "European", "American")
    option.option, option.expiry = given.choice("OptionType", terms.OPTIONS), str(days[0])
    _read_priced(node, option)


def _constant(node: Node, group: str, tag: str) -> float:
    values = {each.number() for each in node.one(group).all(tag)}
    if len(values) != 1:
        raise Unsupported(f"{group} that vary are not supported")
    return values.pop()


def _swap_leg(node: Node, data: Node) -> pb.CommoditySwap:
    """Its periods must each run from the first of a month to the last of one, as ORE includes their ends."""
    node.skip("DayCounter")
    data.expect("CommodityPayRelativeTo", "CalculationPeriodEndDate")
    dates, tenor, regular, end = read_schedule(node.one("ScheduleData"))
    if len(dates) < 2:
        raise Unsupported("ScheduleData has no period")
    following = [day + timedelta(1) for day in dates[1:]]
    if regular.moves or end.moves or following[:-1] != rolled(dates[0], following[-1], tenor):
        node.refuse("commodity periods that are adjusted, or are not whole from the start")
    calendar = read_calendar(node, "PaymentCalendar", regular.calendar)
    swap = pb.CommoditySwap(currency=node.currency("Currency"), start=str(dates[0]), end=str(dates[-1]))
    swap.fixed_frequency = str(tenor)
    swap.averaging = "inclusive"
    swap.payment_lag = node.integer("PaymentLag", 0)
    swap.roll_convention, swap.calendar = read_adjustment(node, "PaymentConvention", calendar, "following")
    return swap


def read_commodity_swap(node: Node, trade: pb.Trade) -> None:
    legs = {leg.text("LegType"): leg for leg in node.all("LegData")}
    if len(node.all("LegData")) != 2 or legs.keys() != {"CommodityFixed", "CommodityFloating"}:
        raise Unsupported("a CommoditySwap is supported only with a CommodityFixed and a CommodityFloating leg")
    fixed, floating = legs["CommodityFixed"], legs["CommodityFloating"]
    prices, average = fixed.one("CommodityFixedLegData"), floating.one("CommodityFloatingLegData")
    swap, quantity = _swap_leg(floating, average), _constant(average, "Quantities", "Quantity")
    same_size = "Quantities" not in prices or _constant(prices, "Quantities", "Quantity") == quantity
    if _swap_leg(fixed, prices) != swap or not same_size or fixed.flag("Payer", None) == floating.flag("Payer", None):
        node.refuse("legs that differ in quantity, currency or dates, or have one payer")
    for tag, value in _AVERAGE.items():
        average.expect(tag, value)
    if not average.flag("IsAveraged"):
        average.refuse("a price that is not averaged (IsAveraged)")
    if read_calendar(average, "PricingCalendar", swap.calendar) != swap.calendar:
        average.refuse("PricingCalendar other than that of the payments")
    for each in (prices, average):
        each.skip("Tag")
    swap.side, swap.underlying = terms.paid(fixed.flag("Payer", None)), average.text("Name")
    swap.quantity, swap.strike = quantity, _constant(prices, "Prices", "Price")
    trade.commodity_swap.CopyFrom(swap)
