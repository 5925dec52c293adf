"""The whole book's CVA capital, from running sums over its counterparties."""

from __future__ import annotations

from collections.abc import Iterable

from livexva.v1 import risk_pb2 as pb
from livexva_engine.book.parties import Counterparty
from livexva_engine.book.setup import Setup
from livexva_engine.book.sums import RunningSums
from livexva_engine.capital import charges
from livexva_engine.capital.rules import INVESTMENT_GRADES
from livexva_engine.exposure.exposure import Exposure

TERMS = 4


def capital_terms(setup: Setup, party: Counterparty, exposures: Iterable[Exposure]) -> list[float]:
    """What one counterparty adds to the sums: x and x² for each charge."""
    exposure_years = sum(exposure.exposure_years for exposure in exposures)
    standardised = exposure_years * (charges.weight_2011(party.grade) if party.grade else setup.unrated_weight_2011)
    weight = charges.ba_cva_weight(party.sector or setup.default_sector, party.grade in INVESTMENT_GRADES)
    basic = charges.standalone_charge(weight, exposure_years)
    return [standardised, standardised**2, basic, basic**2]


def capital(setup: Setup, sums: RunningSums) -> pb.Capital:
    values, result = sums.values(), pb.Capital()
    if "standardised_2011" in setup.approaches:
        result.standardised_2011 = charges.standardised_2011(*values[:2])
    if "ba_cva" in setup.approaches:
        result.ba_cva_reduced = charges.ba_cva_reduced(*values[2:])
    return result


def fallbacks(setup: Setup, party: Counterparty) -> list[str]:
    """The settings that stood in for what a counterparty lacks."""
    notes = []
    if not party.grade and "standardised_2011" in setup.approaches:
        notes.append(f"unrated, so the 2011 charge takes capital.unrated_weight_2011, {setup.unrated_weight_2011:g}")
    if not party.sector and "ba_cva" in setup.approaches:
        notes.append(f"no sector, so BA-CVA takes capital.default_sector, {setup.default_sector}")
    return notes
