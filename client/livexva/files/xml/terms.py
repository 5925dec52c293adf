"""What both formats share, once their elements have been read."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date
from typing import Any, NamedTuple

from livexva.files.xml.node import Unsupported
from livexva.files.xml.schedules import NEAR, UNADJUSTED, Adjustment, Tenor, dates_of
from livexva.v1 import trade_pb2 as pb

OPTIONS = {"Call": "call", "Put": "put"}
# Value dates are given already adjusted. A calendar is named so that the currency needs none in the settings.
AS_GIVEN: dict[str, Any] = {"calendar": "WEEKENDS", "roll_convention": UNADJUSTED}
# ISDA's business centres. Any other keeps its code, under which the settings can define it.
CENTRES = {
    "EUTA": "TARGET", "USNY": "US-FED", "USGS": "US-GOV", "NYFD": "US-FED", "NYSE": "NYSE", "GBLO": "UK",
    "JPTO": "Japan", "CHZU": "Switzerland", "CATO": "Canada", "AUSY": "Australia", "SEST": "Sweden", "NOOS": "Norway",
    "DKCO": "Denmark", "FRPA": "France", "DEFR": "Germany", "ITMI": "Italy", "ITRO": "Italy", "FIHE": "Finland",
    "ATVI": "Austria", "NZWE": "NewZealand", "HKHK": "HongKong", "SGSI": "Singapore", "ZAJO": "SouthAfrica",
    "PLWA": "Poland", "CZPR": "CzechRepublic", "HUBU": "Hungary", "MXMC": "Mexico", "INMU": "India", "BRBD": "Brazil",
    "BRSP": "Brazil", "KRSE": "SouthKorea", "TWTA": "Taiwan", "THBA": "Thailand", "TRIS": "Turkey", "CLSA": "Chile",
    "IDJA": "Indonesia", "ILTA": "Israel", "CNBE": "China",
}  # fmt: skip
# By the letters and digits of each format's name.
OVERNIGHT = {
    "SOFR": "SOFR", "FEDFUNDS": "FEDFUNDS", "FEDERALFUNDS": "FEDFUNDS", "ESTR": "ESTR", "ESTER": "ESTR",
    "EUROSTR": "ESTR", "EONIA": "EONIA", "SONIA": "SONIA", "TONA": "TONA", "TONAR": "TONA", "SARON": "SARON",
    "TOIS": "TOIS", "CORRA": "CORRA", "AONIA": "AONIA", "SWESTR": "SWESTR", "NOWA": "NOWA", "DESTR": "DESTR",
    "NZIONA": "NZIONA", "SORA": "SORA", "HONIA": "HONIA", "ZARONIA": "ZARONIA", "THOR": "THOR",
}  # fmt: skip
TERM = (
    *("LIBOR", "EURIBOR", "BBSW", "STIBOR", "NIBOR", "CIBOR", "CDOR", "TIBOR", "HIBOR", "SIBOR", "WIBOR", "PRIBOR"),
    *("BUBOR", "JIBAR", "BKBM", "TIIE", "KLIBOR", "TELBOR"),
)


class Money(NamedTuple):
    currency: str
    amount: float


def term_index(currency: str, family: str, tenor: Tenor) -> str:
    return f"{currency}-{family}-{f'{tenor.months}M' if tenor.months else tenor}"


def joint_calendar(names: Iterable[str]) -> str:
    names = sorted(set(names))
    if wrong := [name for name in names if not name.replace("-", "").isalnum()]:
        raise Unsupported(f"the calendar {wrong[0][:40]!r} is not supported")
    return "+".join(names)


def payment(day: date, adjustment: Adjustment, currency: str, amount: float) -> pb.Payment:
    convention, calendar = adjustment.stated()
    return pb.Payment(date=str(day), currency=currency, amount=amount, roll_convention=convention, calendar=calendar)


def set_exchanges(leg: pb.Leg, initial: bool, between: bool, final: bool, lag: int = 0) -> None:
    """The leg's notional and payment lag must have been set."""
    varies = leg.resets or bool(leg.notional_steps)
    if not (initial or final or leg.resets or (between and varies)):
        return
    if not final or (varies and not between) or (leg.resets and not initial):
        missing = "final" if not final else "intermediate" if not between else "initial"
        raise Unsupported(
            f"a notional that {'resets' if leg.resets else 'is exchanged'} with no {missing} exchange is not supported"
        )
    leg.exchange_notional, leg.no_initial_exchange = True, not initial
    if lag != leg.payment_lag:
        leg.exchange_lag = lag


def swap_of(legs: list[pb.Leg]) -> pb.Swap:
    """With fixed legs first, as trades.csv has them."""
    currencies = {leg.currency for leg in legs}
    if not 1 <= len(currencies) <= 2:
        raise Unsupported(f"a swap with legs in {len(currencies)} currencies is not supported")
    resetting = sum(leg.resets for leg in legs)
    if resetting and (resetting, len(legs), len(currencies)) != (1, 2, 2):
        raise Unsupported("a resetting notional is supported only on one leg of a two-leg cross-currency swap")
    return pb.Swap(legs=sorted(legs, key=lambda leg: leg.HasField("floating")))


def set_exercise(swaption: pb.Swaption, days: list[date], adjustment: Adjustment, notice: int) -> None:
    """The engine enters the swap when both legs next start a period together, so that must be when each next does."""
    legs = swaption.swap.legs
    kinds = {(leg.WhichOneof("coupon"), leg.side) for leg in legs}
    if (
        len(legs) != 2
        or len({leg.currency for leg in legs}) > 1
        or any(len(set(each)) < 2 for each in zip(*kinds, strict=True))
    ):
        raise Unsupported("a swaption is supported only on a fixed leg against a floating one, in one currency")
    if any(leg.exchange_notional for leg in legs):
        raise Unsupported("a swaption on a swap that exchanges notionals is not supported")
    if not (days := sorted(set(days))) or not 0 <= notice <= 60 or (notice and not adjustment.calendar):
        raise Unsupported("a swaption needs an exercise date, and any notice must be up to 60 days on a calendar")
    schedules = [dates_of(leg)[:-1] for leg in legs]
    late = [day for day in days if day > min(starts[0] for starts in schedules) + NEAR]
    for day in late:
        entries = {next((start for start in starts if start >= day - NEAR), None) for starts in schedules}
        if len(entries) > 1 or not (entry := entries.pop()) or not _adjust_alike(legs[0], legs[1], entry):
            raise Unsupported(
                f"exercise on {day}, after which the legs do not start a period together, is not supported"
            )
    swaption.expiry, swaption.notice_days = str(days[0]), notice
    if len(days) > 1:
        swaption.exercise = "bermudan"
        swaption.exercise_dates.extend(map(str, days[1:]))
    elif late:  # a Bermudan with no later dates would be given the usual ones
        raise Unsupported(f"a single exercise on {days[0]}, after the swap has started, is not supported")
    swaption.exercise_convention = adjustment.stated()[0]
    swaption.exercise_calendar = adjustment.calendar if adjustment.moves or notice else ""


def _adjust_alike(first: pb.Leg, second: pb.Leg, day: date) -> bool:
    conventions = {first.roll_convention, second.roll_convention}
    if conventions == {"following", "modified_following"} and (day + NEAR).month == day.month:
        conventions = {"following"}
    return conventions == {UNADJUSTED} or (len(conventions) == 1 and first.calendar == second.calendar)


def cap_floor_of(is_bought: bool, leg: pb.Leg, cap: pb.FixedRate | None, floor: pb.FixedRate | None) -> pb.CapFloor:
    if not leg.HasField("floating") or leg.exchange_notional or (cap is None and floor is None):
        raise Unsupported("a cap or floor needs a strike and a floating leg, with no exchange of notional")
    if leg.floating.HasField("first_stub") or leg.floating.HasField("last_stub"):
        raise Unsupported("a cap or floor with an initial rate or a stub's own rate is not supported")
    leg.ClearField("side")
    return pb.CapFloor(side=bought(is_bought), leg=leg, cap=cap, floor=floor)


def bought(is_bought: bool) -> pb.Side:
    return pb.SIDE_BUY if is_bought else pb.SIDE_SELL


def paid(is_paid: bool) -> pb.Side:
    return pb.SIDE_PAY if is_paid else pb.SIDE_RECEIVE


def set_amounts(trade: pb.FxForward | pb.FxSwap | pb.FxOption, is_bought: bool, first: Money, second: Money) -> None:
    if first.currency == second.currency:
        raise Unsupported(f"both currencies are {first.currency}")
    trade.side = bought(is_bought)
    trade.currency, trade.notional = first
    trade.currency2, trade.notional2 = second


def settle_in(forward: pb.FxForward, currency: str, fixing: date) -> None:
    if currency not in (forward.currency, forward.currency2):
        raise Unsupported(f"settlement in a third currency, {currency}, is not supported")
    forward.ClearField("calendar")  # the currencies' own say which delivery the fixing is for
    forward.non_deliverable.settlement_currency, forward.non_deliverable.fixing_date = currency, str(fixing)


def set_breaks(trade: pb.Trade, days: list[date], adjustment: Adjustment, holder: str) -> None:
    """With no holder, the break is mandatory. One at a swap's end changes nothing."""
    clause, end = trade.break_clause, max((leg.end for leg in trade.swap.legs), default="9")
    if not (dates := sorted({str(day) for day in days if str(day) < end})):
        return
    if clause.optional_breaks or (
        clause.mandatory_break and (clause.break_convention, clause.break_calendar) != adjustment.stated()
    ):
        raise Unsupported("several break clauses are not supported")
    clause.break_convention, clause.break_calendar = adjustment.stated()
    if holder:
        clause.break_holder = holder
        clause.optional_breaks.extend(dates)
    else:
        clause.mandatory_break = dates[0]
