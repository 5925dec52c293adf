"""Options and forwards on one share or index."""

from __future__ import annotations

from datetime import date

from livexva.files.xml import terms
from livexva.files.xml.fpml.deal import Deal
from livexva.files.xml.node import Node, Unsupported
from livexva.v1 import trade_pb2 as pb

_STYLES = {"equityEuropeanExercise": "", "equityAmericanExercise": "american", "equityBermudaExercise": "bermudan"}
# What happens on a merger or a disruption, and the broker's paperwork.
_LEGAL = (
    *("methodOfAdjustment", "extraordinaryEvents", "exchangeLookAlike", "exchangeTradedContractNearest", "spotPrice"),
    *("multipleExchangeIndexAnnexFallback", "componentSecurityIndexAnnexFallback", "localJurisdiction", "deltaCrossed"),
    *("relevantJurisdiction", "brokerageFee", "brokerNotes"),
)
_TIMES = ("equityExpirationTimeType", "equityExpirationTime", "latestExerciseTime", "latestExerciseTimeType")
_MECHANICS = (
    *("automaticExercise", "settlementPriceSource", "settlementType", "settlementMethodElectionDate"),
    *("settlementMethodElectingPartyReference", "settlementPriceDefaultElection"),
)


def _read(deal: Deal, node: Node, product: pb.Option | pb.Forward) -> tuple[Node, date, float]:
    """Fills what options and forwards share. Returns the exercise, its last day, and any stated number of units."""
    node.skip(*_LEGAL)
    for feature in node.optional("feature").children:
        node.refuse(f"the {feature.tag} feature")
    node.skip("feature")
    single = node.one("underlyer").one("singleUnderlyer")
    asset = single.one("equity", "index", "exchangeTradedFund")
    asset.is_passed = True
    settlement, strike = node.one("equityExercise"), node.one("strike", "forwardPrice")
    product.side, product.underlying = terms.bought(deal.we_buy(node)), asset.text("instrumentId")
    product.currency = settlement.currency("settlementCurrency")
    product.strike = strike.one("strikePrice", "amount").positive()
    for priced in (asset, strike):
        priced.expect("currency", product.currency)
    settlement.skip(*_MECHANICS)
    settlement.optional("prePayment").expect("prePayment", False)
    valuation = settlement.optional("equityValuation")
    valuation.skip("valuationTimeType", "valuationTime", "optionsPriceValuation", "futuresPriceValuation")
    exercise = settlement.one(*_STYLES)
    exercise.skip(*_TIMES)
    expiry = deal.fixed_day(exercise.one("expirationDate"))
    for parent, tag in ((valuation, "valuationDate"), (settlement, "settlementDate")):
        if given := parent.find(tag):
            offset = given.find("relativeDate")
            if deal.offset(offset).days if offset else deal.fixed_day(given) != expiry:
                given.refuse(f"{tag} other than the day of exercise")
    return exercise, expiry, single.number("openUnits", 0)


def read_option(deal: Deal, node: Node) -> None:
    option = deal.trade.equity_option
    exercise, expiry, units = _read(deal, node, option)
    option.option, option.exercise = node.choice("optionType", terms.OPTIONS), _STYLES[exercise.tag]
    option.expiry = str(expiry)
    each = node.positive("optionEntitlement", 1) * node.positive("multiplier", 1)
    option.quantity = node.positive("numberOfOptions") * each if "numberOfOptions" in node or units <= 0 else units
    node.skip("notional")
    deal.check_starts_now(node, "equityEffectiveDate")
    parts = exercise.optional("equityMultipleExercise")
    parts.skip("integralMultipleExercise", "minimumNumberOfOptions")
    if parts.number("maximumNumberOfOptions", option.quantity / each) < 0.999 * option.quantity / each:
        parts.refuse("maximumNumberOfOptions below all of them")
    if option.exercise == "bermudan":
        exercise.skip("commencementDate")
        days = {day.date() for day in exercise.one("bermudaExerciseDates").all("date")}
        option.exercise_dates.extend(str(day) for day in sorted(days | {expiry}) if day <= expiry)
    else:
        deal.check_starts_now(exercise, "commencementDate")
    deal.add_payments(node, "equityPremium")


def read_forward(deal: Deal, node: Node) -> None:
    forward = deal.trade.equity_forward
    forward.MergeFrom(pb.Forward(**terms.AS_GIVEN))
    node.expect("optionType", "Forward")
    exercise, end, forward.quantity = _read(deal, node, forward)
    if _STYLES[exercise.tag] or forward.quantity <= 0:
        raise Unsupported("an equityForward needs openUnits and equityEuropeanExercise")
    node.skip("notional", "equityEffectiveDate")
    forward.end = str(end)
