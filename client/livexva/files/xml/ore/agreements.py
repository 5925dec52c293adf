"""Netting sets with their CSAs, and counterparties."""

from __future__ import annotations

from livexva.files.xml.node import Node, Unsupported
from livexva.files.xml.ore.names import read_index
from livexva.files.xml.schedules import Tenor
from livexva.v1 import book_pb2 as pb

_POSTERS = {"Bilateral": pb.CSA_TWO_WAY, "CallOnly": pb.CSA_RECEIVE_ONLY, "PostOnly": pb.CSA_POST_ONLY}
_AMOUNTS = {
    "ThresholdReceive": "threshold_receive",
    "ThresholdPay": "threshold_post",
    "MinimumTransferAmountReceive": "mta_receive",
    "MinimumTransferAmountPay": "mta_post",
}
# Each sector's SA-CVA bucket, and its BA-CVA weights for investment grade and for the rest (MAR50.63 and 50.16).
_SECTORS = {
    "sovereign": (1, 0.005, 0.02), "local_government": (1, 0.01, 0.04), "financial": (2, 0.05, 0.12),
    "basic_materials": (3, 0.03, 0.07), "consumer": (4, 0.03, 0.085), "technology": (5, 0.02, 0.055),
    "health_care": (6, 0.015, 0.05), "other": (7, 0.05, 0.12),
}  # fmt: skip
_RATINGS = {"IG": "BBB", "HY": "BB", "NR": ""}


def netting_set_id(node: Node) -> str:
    return (node.find("NettingSetDetails") or node).text("NettingSetId", "")


def read_netting_set(node: Node, name: str, counterparty: str, notes: list[str]) -> pb.NettingSet:
    if not name:
        raise Unsupported("NettingSetId is required")
    held = pb.NettingSet(netting_set=name, counterparty=counterparty or name)
    if node.flag("ActiveCSAFlag"):
        _read_csa(node.one("CSADetails"), held)
    else:
        node.skip("CSADetails")
    if not counterparty:
        notes.append(f"netting set {name}: names no counterparty, so it is given the one of the same name")
    return held


def _read_csa(node: Node, held: pb.NettingSet) -> None:
    held.csa, held.csa_currency = node.choice("Bilateral", _POSTERS, "Bilateral"), node.currency("CSACurrency")
    for tag, field in _AMOUNTS.items():
        setattr(held, field, node.number(tag, 0))
    if "Index" in node and not read_index(node, held.csa_currency)[1]:
        node.refuse("an Index that is not an overnight rate")
    independent = node.optional("IndependentAmount")
    independent.expect("IndependentAmountType", "FIXED")
    held.independent_amount = independent.number("IndependentAmountHeld", 0)
    for tag in ("CallFrequency", "PostFrequency"):
        node.optional("MarginingFrequency").expect(tag, "1D")
    for currency in node.optional("EligibleCollaterals").optional("Currencies").all("Currency"):
        if currency.value != held.csa_currency:
            currency.refuse(f"EligibleCollaterals in {currency.value[:40]}")
    # ORE counts calendar days, of which the engine takes seven for five business days.
    period = Tenor.parse(node.text("MarginPeriodOfRisk", "2W"))
    held.mpor_days = round(period.days * 5 / 7)
    if period.months or round(held.mpor_days * 7 / 5) != period.days:
        node.refuse(f"MarginPeriodOfRisk {period}, which is no number of business days")
    earned, paid = (node.number(f"CollateralCompoundingSpread{side}", 0) for side in ("Receive", "Pay"))
    if earned != paid:
        node.refuse("CollateralCompoundingSpreadReceive apart from CollateralCompoundingSpreadPay")
    if earned:
        held.collateral_spread = earned
    posters = node.choice("InitialMarginType", _POSTERS, "Bilateral")
    if node.flag("ApplyInitialMargin"):
        held.initial_margin = posters
    node.expect("CalculateIMAmount", False)
    node.skip("CalculateVMAmount", "NonExemptIMRegulations")


def read_counterparty(node: Node, notes: list[str]) -> pb.Counterparty:
    party = pb.Counterparty(counterparty=node.text("CounterpartyId"), qccp=node.flag("ClearingCounterparty"))
    party.rating = node.choice("CreditQuality", _RATINGS, "NR")
    bucket, weight = node.integer("SaCvaRiskBucket", 0), node.number("BaCvaRiskWeight", 0)
    node.skip("SaCcrRiskWeight")  # for default-risk capital, which is no part of the CVA charges
    if bucket or weight:
        fits = [
            name
            for name, (its_bucket, investment_grade, rest) in _SECTORS.items()
            if bucket in (0, its_bucket) and weight in (0, investment_grade if party.rating == "BBB" else rest)
        ]
        if not fits:
            raise Unsupported(f"SaCvaRiskBucket {bucket} with BaCvaRiskWeight {weight:g} is no sector of Basel's")
        party.sector = fits[0]
        if fits[1:]:
            notes.append(
                f"counterparty {party.counterparty}: is taken as {fits[0]}, but may be {' or '.join(fits[1:])}"
            )
    if party.rating:
        notes.append(f"counterparty {party.counterparty}: has no grade, so is rated {party.rating}")
    return party
