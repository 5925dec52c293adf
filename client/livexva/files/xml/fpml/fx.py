"""FX forwards, NDFs, swaps and options."""

from __future__ import annotations

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from livexva.files.xml import terms
from livexva.files.xml.fpml.deal import Deal, money
from livexva.files.xml.node import Node, Unsupported
from livexva.v1 import trade_pb2 as pb

_RESTATED = ("dealtCurrency", "tenorName", "tenorPeriod", "tradeIdentifierReference")
_MOST_ROUNDING = 5e-4  # of a rate, since 1.5 is more likely 1.5000 than 1.46


class _Exchange(NamedTuple):
    we_buy: bool  # the first currency
    first: terms.Money
    second: terms.Money
    day: date


def _check_rate(node: Node, base: float, quoted: float) -> None:
    """The amounts are what is booked, so the rate must be theirs, but for its rounding and a unit of each."""
    rate = node.positive("rate")
    rounding = min(0.5 * 10 ** int(Decimal(node.text("rate")).as_tuple().exponent), _MOST_ROUNDING * rate)
    if abs(quoted - rate * base) > rounding * base + 1 + rate:
        node.refuse(f"{node.tag} {rate:.10g} where the amounts give {quoted / base:.10g}")


def _check_exchange_rate(node: Node, amounts: dict[str, float]) -> None:
    node.skip("spotRate", "forwardPoints", "pointValue", "crossRate")  # how the rate was arrived at
    pair = node.one("quotedCurrencyPair")
    base, quoted = pair.currency("currency1"), pair.currency("currency2")
    if pair.choice("quoteBasis", {"Currency1PerCurrency2": True, "Currency2PerCurrency1": False}):
        base, quoted = quoted, base
    if {base, quoted} != amounts.keys():
        raise Unsupported(f"exchangeRate is of {base} and {quoted}, which are not the currencies exchanged")
    _check_rate(node, amounts[base], amounts[quoted])


def _exchange(deal: Deal, node: Node) -> _Exchange:
    node.skip(*_RESTATED)
    sides = node.one("exchangedCurrency1"), node.one("exchangedCurrency2")
    if (we_sell := deal.we_pay(sides[0])) == deal.we_pay(sides[1]):
        raise Unsupported("one party pays both currencies")
    for side in sides:
        side.skip("settlementInformation", "paymentType")
    tags = ("valueDate",) if "valueDate" in node else ("currency1ValueDate", "currency2ValueDate")
    days = {node.date(tag) for tag in tags}
    if len(days) > 1:
        node.refuse("currency1ValueDate apart from currency2ValueDate")
    first, second = (money(side.one("paymentAmount")) for side in sides)
    if rate := node.find("exchangeRate"):
        _check_exchange_rate(rate, dict((first, second)))
    return _Exchange(not we_sell, first, second, min(days))


def read_forward(deal: Deal, node: Node) -> None:
    exchange, forward = _exchange(deal, node), deal.trade.fx_forward
    forward.CopyFrom(pb.FxForward(end=str(exchange.day), **terms.AS_GIVEN))
    terms.set_amounts(forward, exchange.we_buy, exchange.first, exchange.second)
    if settlement := node.find("nonDeliverableSettlement", "nonDeliverableForward"):
        terms.settle_in(forward, *_cash_settlement(deal, node, settlement, exchange.day))


def _cash_settlement(deal: Deal, product: Node, node: Node, day: date) -> tuple[str, date]:
    """Its currency and the date of its fixing."""
    product.skip("disruption")  # fallbacks for when the rate is not published
    node.skip("referenceCurrency")
    if (paid := node.find("settlementDate")) and deal.day(paid)[0] != day:
        paid.refuse("settlementDate other than the valueDate")
    fixing = node.one("fixing", "rateSourceFixing")
    traded = {each.value for each in product.walk() if each.tag == "currency"}
    if any(each.tag in ("currency1", "currency2") and each.value not in traded for each in fixing.walk()):
        fixing.refuse("a fixing of another currency pair")
    fixing.skip("quotedCurrencyPair", "fxSpotRateSource", "settlementRateSource")
    return node.currency("settlementCurrency"), deal.fixed_day(fixing.one("fixingDate"))


def read_swap(deal: Deal, node: Node) -> None:
    near, far = _exchange(deal, node.one("nearLeg")), _exchange(deal, node.one("farLeg"))
    if far.first.currency != near.first.currency:
        far = _Exchange(not far.we_buy, far.second, far.first, far.day)
    if (far.first.currency, far.second.currency) != (
        near.first.currency,
        near.second.currency,
    ) or far.we_buy == near.we_buy:
        raise Unsupported("farLeg must reverse nearLeg")
    swap = deal.trade.fx_swap
    swap.CopyFrom(pb.FxSwap(start=str(near.day), end=str(far.day), far_notional2=far.second.amount, **terms.AS_GIVEN))
    terms.set_amounts(swap, near.we_buy, near.first, near.second)
    if far.first != near.first:
        swap.far_notional = far.first.amount


def read_option(deal: Deal, node: Node) -> None:
    if "americanExercise" in node:
        raise Unsupported("americanExercise of an fxOption is not supported")
    for feature in node.optional("features").children:
        node.refuse(f"the {feature.tag} feature")
    node.skip("features", "tenorPeriod", "soldAs", "spotRate", "exerciseProcedure")
    deal.check_starts_now(node, "effectiveDate")
    exercise, option = node.one("europeanExercise"), deal.trade.fx_option
    exercise.skip("expiryTime", "cutName")
    option.expiry, option.delivery = str(exercise.date("expiryDate")), str(exercise.date("valueDate"))
    put, call = money(node.one("putCurrencyAmount")), money(node.one("callCurrencyAmount"))
    is_put = False  # the strike's quote decides which currency comes first
    if strike := node.find("strike"):
        is_put = strike.choice(
            "strikeQuoteBasis", {"CallCurrencyPerPutCurrency": True, "PutCurrencyPerCallCurrency": False}
        )
        _check_rate(strike, *((put.amount, call.amount) if is_put else (call.amount, put.amount)))
    option.option = "put" if is_put else "call"
    terms.set_amounts(option, deal.we_buy(node), *((put, call) if is_put else (call, put)))
    deal.add_payments(node, "premium")
    if settlement := node.find("cashSettlement"):  # worth the same as delivery, if it is fixed on the day of exercise
        currency, fixing = _cash_settlement(deal, node, settlement, exercise.date("valueDate"))
        if currency not in (put.currency, call.currency) or str(fixing) != option.expiry:
            settlement.refuse("cashSettlement in a third currency, or fixed apart from the expiry")
