"""FX forwards, non-deliverable forwards and FX swaps."""

from __future__ import annotations

from livexva.v1 import trade_pb2 as pb
from livexva_engine.dates.calendars import Calendar, parse_roll
from livexva_engine.dates.conventions import currency_code
from livexva_engine.dates.days import iso
from livexva_engine.errors import Invalid, positive
from livexva_engine.products.flows import make_flows
from livexva_engine.products.resolution import Resolution, sign_of

SPOT_LAG = 2  # business days from reading an exchange rate to its delivery
Exchange = list[tuple[str, float]]  # two currencies, each with a positive amount


def exchanged(trade: pb.FxForward | pb.FxSwap | pb.FxOption) -> Exchange:
    first = currency_code("currency", trade.currency)
    second = currency_code("currency2", trade.currency2)
    if first == second:
        raise Invalid(f"currency and currency2 are both {first}")
    return [(first, positive("notional", trade.notional)), (second, positive("notional2", trade.notional2))]


def _terms(out: Resolution, trade: pb.FxForward | pb.FxSwap) -> tuple[float, Exchange, Calendar]:
    sign = sign_of(trade.side, pb.SIDE_BUY, pb.SIDE_SELL)
    amounts = exchanged(trade)
    name = trade.calendar or "+".join(out.conventions.currency_calendar(currency) for currency, _ in amounts)
    return sign, amounts, out.conventions.calendar(name)


def _deliver(out: Resolution, sign: float, amounts: Exchange, day: int, spread_years: float) -> None:
    (first, bought), (second, sold) = amounts
    out.add_payment(first, day, sign * bought, annuity=bought * spread_years)
    out.add_payment(second, day, -sign * sold)
    out.add_fx_position(sign, amounts, day)


def resolve_fx_forward(out: Resolution, trade: pb.FxForward) -> None:
    sign, amounts, calendar = _terms(out, trade)
    day = calendar.adjust(out.day("end", trade.end), parse_roll(trade.roll_convention))
    if trade.HasField("non_deliverable"):
        _settle_in_one_currency(out, trade.non_deliverable, sign, amounts, calendar, day)
    else:
        _deliver(out, sign, amounts, day, out.years(day))


def _settle_in_one_currency(
    out: Resolution, terms: pb.NonDeliverable, sign: float, amounts: Exchange, calendar: Calendar, day: int
) -> None:
    as_of = out.frame.as_of
    first, second = (name for name, _ in amounts)
    settlement = terms.settlement_currency or "USD"
    if settlement not in (first, second):
        raise Invalid(f"settlement_currency must be {first} or {second}")
    fixing = out.day("fixing_date", terms.fixing_date) if terms.fixing_date else calendar.advance(day, -SPOT_LAG)
    if fixing > day:
        raise Invalid(f"fixing_date {iso(fixing)} is after the payment on {iso(day)}")
    if day <= as_of:
        return
    for (currency, size), direction in zip(amounts, (sign, -sign), strict=True):
        if currency == settlement:
            out.add_payment(currency, day, direction * size, annuity=size * out.years(day))
        else:
            flow = make_flows(1, currency=out.currency(settlement), pay=day - as_of, amount=direction * size)
            out.link(flow, currency, settlement, fixing, min(calendar.advance(fixing, SPOT_LAG), day))
            out.add_flows(flow, day)
    out.add_fx_position(sign if fixing > as_of else 0.0, amounts, day)  # once fixed, it has no FX risk


def resolve_fx_swap(out: Resolution, trade: pb.FxSwap) -> None:
    sign, near_amounts, calendar = _terms(out, trade)
    near, far = (
        calendar.adjust(out.day(field, getattr(trade, field)), parse_roll(trade.roll_convention))
        for field in ("start", "end")
    )
    if far <= near:
        raise Invalid(f"end {trade.end} must be after start {trade.start}")
    far_notional = positive("far_notional", trade.far_notional) if trade.HasField("far_notional") else trade.notional
    far_amounts = [(trade.currency, far_notional), (trade.currency2, positive("far_notional2", trade.far_notional2))]
    _deliver(out, sign, near_amounts, near, 0.0)
    _deliver(out, -sign, far_amounts, far, out.years(far) - max(out.years(near), 0.0))
