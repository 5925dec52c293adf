"""When a swaption is exercised and how it settles, and when a trade may be closed out."""

from __future__ import annotations

from datetime import date, timedelta

from livexva.files.xml import terms
from livexva.files.xml.fpml.deal import Dates, Deal
from livexva.files.xml.node import Node, Unsupported
from livexva.files.xml.schedules import NEAR, Adjustment, dates_of
from livexva.v1 import trade_pb2 as pb

_TIMES = ("earliestExerciseTime", "latestExerciseTime", "expirationTime")
# These pay the swap's market value. The par-yield methods pay another amount.
_AT_MARKET = (
    *("cashPriceMethod", "cashPriceAlternateMethod", "collateralizedCashPriceMethod", "zeroCouponYieldAdjustedMethod"),
    *("crossCurrencyMethod", "midMarketValuation", "replacementValue"),
)
_SPOT_DAYS = range(6)  # business days that are only the time to settle
_EXERCISE = {"europeanExercise": "expirationDate", "bermudaExercise": "bermudaExerciseDates"}


def read_exercise(deal: Deal, node: Node, swaption: pb.Swaption) -> None:
    if "americanExercise" in node:
        raise Unsupported("americanExercise of a swaption is not supported")
    exercise = node.one(*_EXERCISE)
    exercise.skip(*_TIMES, "partialExercise")  # with no most that may be exercised, all or nothing is best
    exercise.optional("multipleExercise").skip("notionalReference", "integralMultipleAmount", "minimumNotionalAmount")
    given, notice = exercise.one(_EXERCISE[exercise.tag]), 0
    if relative := given.find("relativeDate", "relativeDates"):
        (days, adjustment), notice = _before(deal, relative, swaption.swap.legs[0])
    else:
        days, adjustment = deal.dates(given)
    terms.set_exercise(swaption, days, adjustment, notice)
    if underlying := exercise.find("relevantUnderlyingDate"):
        _check_entry(deal, underlying, days, dates_of(swaption.swap.legs[0]))


def _before(deal: Deal, node: Node, fixed: pb.Leg) -> tuple[Dates, int]:
    """The dates that an offset counts back from, and by how many business days."""
    lag, (_, calendar), origin = deal.offset(node)
    if origin and origin.tag == "calculationPeriodDates" and node.tag == "relativeDates":
        found = Dates(dates_of(fixed)[:-1], Adjustment(fixed.roll_convention, fixed.calendar))
    elif origin:
        found = deal.dates(origin)
    else:
        raise Unsupported(f"{node.tag} is relative to nothing in the trade")
    if found.adjustment.moves and found.adjustment.calendar != calendar:
        node.refuse(f"{node.tag} on another calendar than its dates'")
    if bounds := node.find("scheduleBounds"):
        first, last = bounds.date("unadjustedFirstDate"), bounds.date("unadjustedLastDate")
        found = found._replace(days=[day for day in found.days if first <= day <= last])
    node.expect("periodSkip", 1)
    return Dates(found.days, found.adjustment._replace(calendar=calendar)), -lag


def _check_entry(deal: Deal, node: Node, days: list[date], periods: list[date]) -> None:
    """The swap never begins before its effective date, and after that only with its next period."""
    entries = [next((start for start in periods if start >= day - NEAR), periods[-1]) for day in sorted(set(days))]
    if relative := node.find("relativeDates"):
        reach = timedelta(1.4 * deal.offset(relative).days) + NEAR
        fits = all(
            entry == periods[0] or abs(entry - day) <= reach
            for day, entry in zip(sorted(set(days)), entries, strict=True)
        )
    else:
        given = sorted(deal.dates(node).days)
        fits = len(given) == len(entries) and all(abs(a - b) <= NEAR for a, b in zip(given, entries, strict=True))
    if not fits:
        node.refuse("relevantUnderlyingDate other than the next period's start")


def read_settlement(deal: Deal, node: Node, currency: str) -> str:
    """A swap that goes to a clearing house leaves no exposure to the counterparty, as if it were paid out."""
    if physical := node.find("physicalSettlement"):
        physical.skip("predeterminedClearingOrganizationPartyReference")
        return "cash" if physical.flag("clearedPhysicalSettlement") else "physical"
    if not (cash := node.find("cashSettlement")):
        return "physical"
    _read_valuation(deal, cash)
    if any(each.tag == "cashSettlementCurrency" and each.value != currency for each in cash.walk()):
        cash.refuse("cashSettlementCurrency other than the swap's")
    exercise = node.one(*_EXERCISE)
    given = exercise.one(_EXERCISE[exercise.tag])
    _check_paid_at_once(
        deal, cash, exercise, [] if given.find("relativeDate", "relativeDates") else deal.dates(given).days
    )
    return "cash"


def _read_valuation(deal: Deal, cash: Node) -> None:
    cash.skip("cashSettlementValuationTime", *_AT_MARKET)
    if (valued := cash.find("cashSettlementValuationDate")) and abs(deal.offset(valued).days) not in _SPOT_DAYS:
        valued.refuse("cashSettlementValuationDate more than five days from the settlement")


def _check_paid_at_once(deal: Deal, cash: Node, event: Node, days: list[date]) -> None:
    """`event` is the exercise or the break, which falls on `days`."""
    if not (paid := cash.find("cashSettlementPaymentDate")):
        return
    if offset := paid.find("relativeDate"):
        fits = deal.offset(offset, *event.walk()).days in _SPOT_DAYS
    else:
        given = sorted(deal.dates(paid).days)
        fits = len(given) == len(days) and all(map(_is_spot, sorted(days), given))
    if not fits:
        paid.refuse("cashSettlementPaymentDate later than spot")


def _is_spot(day: date, paid: date) -> bool:
    return timedelta(0) <= paid - day <= timedelta(weeks=1)  # five business days


def read_early_termination(deal: Deal, product: Node) -> None:
    node = product.optional("earlyTerminationProvision")
    if mandatory := node.find("mandatoryEarlyTermination"):
        node.skip("mandatoryEarlyTerminationDateTenor")
        mandatory.skip("calculationAgent", "mandatoryEarlyTerminationAdjustedDates")
        cash, when = mandatory.optional("cashSettlement"), mandatory.one("mandatoryEarlyTerminationDate")
        days, adjustment = deal.dates(when)
        _read_valuation(deal, cash)
        _check_paid_at_once(deal, cash, when, days)
        terms.set_breaks(deal.trade, days, adjustment, "")
    if optional := node.find("optionalEarlyTermination"):
        node.skip("optionalEarlyTerminationParameters")
        optional.skip(
            "exerciseNotice", "followUpConfirmation", "calculationAgent", "optionalEarlyTerminationAdjustedDates"
        )
        one_sided = optional.find("singlePartyOption")
        holder = "both" if not one_sided else "us" if deal.we_buy(one_sided) else "them"
        terms.set_breaks(deal.trade, *_break_dates(deal, optional), holder)


def _break_dates(deal: Deal, node: Node) -> Dates:
    """Those of the close-out, which may come after the notice."""
    if "americanExercise" in node:
        raise Unsupported("americanExercise of an optionalEarlyTermination is not supported")
    exercise, cash = node.one(*_EXERCISE), node.one("cashSettlement")
    _read_valuation(deal, cash)
    exercise.skip(*_TIMES)
    paid = cash.optional("cashSettlementPaymentDate")
    if "adjustableDates" in paid:
        exercise.skip(_EXERCISE[exercise.tag], "relevantUnderlyingDate")
        return deal.dates(paid)
    _check_paid_at_once(deal, cash, exercise, [])
    if "adjustableDates" in (underlying := exercise.optional("relevantUnderlyingDate")):
        exercise.skip(_EXERCISE[exercise.tag])
        return deal.dates(underlying)
    return deal.dates(exercise.one(_EXERCISE[exercise.tag]))
