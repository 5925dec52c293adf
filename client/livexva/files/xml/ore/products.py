"""A trade of a portfolio, and the rate and FX products."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from livexva.files.xml import terms
from livexva.files.xml.node import Node, Unsupported, parse_date
from livexva.files.xml.ore import assets
from livexva.files.xml.ore.legs import check_reset, read_leg, read_schedule, read_values
from livexva.files.xml.ore.names import read_adjustment, read_calendar, read_index
from livexva.files.xml.ore.options import add_premiums, is_long, read_option
from livexva.files.xml.schedules import UNADJUSTED, Adjustment, Tenor
from livexva.v1 import trade_pb2 as pb

_HOLDERS = {"Mutual": "both", "Bought": "us", "Sold": "them"}
_FEE_TERMS = tuple(f"ExerciseFeeSettlement{name}" for name in ("Period", "Calendar", "Convention"))


def _swap(node: Node, trade: pb.Trade) -> None:
    node.expect("Settlement", "Physical")
    coupons = []
    for leg in node.all("LegData"):
        if leg.text("LegType") == "Cashflow":
            _cash_flows(leg, trade)
        else:
            coupons.append(leg)
    if coupons or not trade.payments:
        legs = [read_leg(leg) for leg in coupons]
        trade.swap.CopyFrom(terms.swap_of(legs))
        for leg, other in zip(coupons, reversed(legs), strict=True):
            check_reset(leg, other)


def _cash_flows(node: Node, trade: pb.Trade) -> None:
    sign = -1 if node.flag("Payer", None) else 1
    currency = node.currency("Currency")
    node.skip("DayCounter", "PaymentConvention")
    for flow in node.one("CashflowData").one("Cashflow").all("Amount"):
        day = parse_date("an Amount's date", flow.attributes.get("date", ""))
        trade.payments.append(terms.payment(day, Adjustment(), currency, sign * flow.number()))


def _fra(node: Node, trade: pb.Trade) -> None:
    fra = trade.fra
    fra.side = terms.paid(is_long(node))
    fra.currency = node.currency("Currency")
    fra.notional = node.positive("Notional")
    fra.start = str(node.date("StartDate"))
    fra.end = str(node.date("EndDate"))
    fra.rate = node.number("Strike")
    fra.index, is_overnight = read_index(node, fra.currency)
    fra.roll_convention = UNADJUSTED
    if is_overnight:
        node.refuse("a FRA on an overnight Index")


def _cap_floor(node: Node, trade: pb.Trade) -> None:
    leg, we_buy = read_leg(node.one("LegData")), is_long(node)
    cap, floor = (read_values(node.one(f"{tag}s"), tag, leg) if f"{tag}s" in node else None for tag in ("Cap", "Floor"))
    trade.cap_floor.CopyFrom(terms.cap_floor_of(we_buy, leg, cap, floor))
    add_premiums(node, trade, we_buy)


def _swaption(node: Node, trade: pb.Trade) -> None:
    option, swaption = node.one("OptionData"), trade.swaption
    swaption.side, _, days = read_option(option, trade, "European", "Bermudan")
    swaption.swap.CopyFrom(terms.swap_of([read_leg(leg) for leg in node.all("LegData")]))
    option.skip("OptionType", *_FEE_TERMS)  # the legs say which it is, and a fee itself stays unread
    option.expect("MidCouponExercise", False)
    option.expect("SettlementMethod", "PhysicalOTC", "PhysicalCleared", "CollateralizedCashPrice")
    is_cash = option.text("Settlement", "") == "Cash" or option.text("SettlementMethod", "") == "PhysicalCleared"
    swaption.settlement = "cash" if is_cash else "physical"
    notice = Tenor.parse(text := option.text("NoticePeriod", "0D"))
    if any(notice) and not text.upper().endswith("D"):
        option.refuse(f"NoticePeriod {text}")
    adjustment = read_adjustment(option, "NoticeConvention", read_calendar(option, "NoticeCalendar"), UNADJUSTED)
    terms.set_exercise(
        swaption, days, Adjustment(UNADJUSTED, adjustment.calendar) if notice.days else adjustment, notice.days
    )


def _amounts(node: Node, prefix: str = "") -> tuple[terms.Money, terms.Money]:
    first, second = (
        terms.Money(node.currency(f"{prefix}{side}Currency"), node.positive(f"{prefix}{side}Amount"))
        for side in ("Bought", "Sold")
    )
    return first, second


def _fx_forward(node: Node, trade: pb.Trade) -> None:
    forward, day = trade.fx_forward, node.date("ValueDate")
    forward.CopyFrom(pb.FxForward(end=str(day), **terms.AS_GIVEN))
    terms.set_amounts(forward, True, *_amounts(node))
    is_cash = node.choice("Settlement", {"Physical": False, "Cash": True}, "Physical")
    settlement = node.optional("SettlementData")
    settlement.skip("FXIndex")
    currency = settlement.currency("Currency", forward.currency2)
    if "Date" in settlement:
        forward.end = str(settlement.date("Date"))
    if is_cash:
        terms.settle_in(forward, currency, day)


def _fx_swap(node: Node, trade: pb.Trade) -> None:
    swap = trade.fx_swap
    swap.CopyFrom(pb.FxSwap(start=str(node.date("NearDate")), end=str(node.date("FarDate")), **terms.AS_GIVEN))
    terms.set_amounts(swap, True, *_amounts(node, "Near"))
    node.expect("Settlement", "Physical")
    swap.far_notional, swap.far_notional2 = node.positive("FarSoldAmount"), node.positive("FarBoughtAmount")


def _fx_option(node: Node, trade: pb.Trade) -> None:
    option, given = trade.fx_option, node.one("OptionData")
    side, _, days = read_option(given, trade, "European")
    terms.set_amounts(option, side == pb.SIDE_BUY, *_amounts(node))
    option.option, option.expiry = given.choice("OptionType", terms.OPTIONS), str(days[0])
    node.skip("FXIndex")


_PRODUCTS: dict[str, Callable[[Node, pb.Trade], None]] = {
    "Swap": _swap,
    "CrossCurrencySwap": _swap,
    "ForwardRateAgreement": _fra,
    "CapFloor": _cap_floor,
    "Swaption": _swaption,
    "FxForward": _fx_forward,
    "FxSwap": _fx_swap,
    "FxOption": _fx_option,
    "EquityForward": partial(assets.read_forward, field="equity_forward"),
    "EquityOption": partial(assets.read_price_option, field="equity_option"),
    "CommodityForward": partial(assets.read_forward, field="commodity_forward"),
    "CommodityOption": partial(assets.read_price_option, field="commodity_option"),
    "CommoditySwap": assets.read_commodity_swap,
}


def read_trade(node: Node, name: str, netting_set: str) -> pb.Trade:
    trade, kind = pb.Trade(trade_id=name, netting_set=netting_set), node.text("TradeType")
    if kind not in _PRODUCTS:
        raise Unsupported(f"TradeType {kind[:40]} is not supported")
    if not netting_set:
        node.refuse("a trade with no NettingSetId (give --netting-set)")
    _PRODUCTS[kind](node.one(f"{kind}Data", *(["SwapData"] if kind.endswith("Swap") else [])), trade)
    for action in node.optional("TradeActions").all("TradeAction"):
        action.expect("Type", "Break")
        schedule = read_schedule(action.one("Schedule"))
        terms.set_breaks(trade, schedule.dates, schedule.regular, action.choice("Owner", _HOLDERS))
    return trade
