"""The whole book's CVA capital: what each counterparty and each hedge adds to the sums that it follows from."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from livexva.v1 import risk_pb2 as pb
from livexva_engine.book.hedges import Protection
from livexva_engine.book.parties import Counterparty, Name, Portfolio
from livexva_engine.book.setup import Setup
from livexva_engine.book.state import State
from livexva_engine.capital import charges, sa_cva
from livexva_engine.capital.rules import quality_of
from livexva_engine.capital.sa_cva import RiskFactor, Sensitivity
from livexva_engine.capital.sums import Charge, Sums, Terms, merged
from livexva_engine.dates.days import YEAR
from livexva_engine.exposure.exposure import Exposure
from livexva_engine.sensitivities.shifts import BASIS_POINT, SHAPE_YEARS, rate_tenors, tenor_shapes
from livexva_engine.xva.adjustments import regulatory_weights
from livexva_engine.xva.wrong_way import tilt_slopes

CARVED_OUT = "carved_out"  # the other pools are named as their approaches


class Contribution(NamedTuple):
    terms: Terms
    sensitivities: list[Sensitivity]


def _weight_2011(setup: Setup, name: Name) -> float:
    return setup.rules["standardised_2011"]["weights"][name.grade] if name.grade else setup.unrated_weight_2011


def _basic_weight(setup: Setup, name: Name) -> float:
    return charges.ba_cva_weight(setup.rules, name.sector or setup.default_sector, quality_of(name.grade) == "IG")


def capital_costs(setup: Setup, party: Counterparty) -> tuple[float, float] | None:
    """For KVA, what a year costs: of a unit of EAD, for default risk; and of M·D·EAD, by its stand-alone BA-CVA."""
    if not (cost := setup.capital_cost):
        return None
    rules, is_qccp = setup.rules, party.terms.qccp
    default = charges.default_risk_weight(rules, party.sector or setup.default_sector, party.grade, is_qccp)
    basic = rules["ba_cva"]["discount_scalar"] * _basic_weight(setup, party) / rules["ba_cva"]["alpha"]
    cva = 0.0 if is_qccp else cost.cva_share * basic * rules["cva"]["rwa_per_capital"]
    return cost.per_rwa * default, cost.per_rwa * cva


def _spread_factors(state: State, name: Name, is_index: bool = False) -> list[RiskFactor]:
    setup = state.setup
    table = setup.rules["sa_cva"]["counterparty_spread"]
    bucket = table["index_bucket"] if is_index else sa_cva.spread_bucket(name.sector or setup.default_sector)
    about = name.id, quality_of(name.grade), state.group_of(name)
    return [RiskFactor("counterparty_spread", "delta", bucket, tenor, *about) for tenor in table["tenors"]]


def contribution(setup: Setup, terms: list[Terms], sensitivities: Iterable[Sensitivity]) -> Contribution:
    rows = [row for row in sensitivities if row.cva or row.hedge]
    return Contribution(merged([*terms, sa_cva.terms_of(setup.rules, rows, setup.frame.base_currency)]), rows)


def of_counterparty(state: State, party: Counterparty, held: Iterable[tuple[Portfolio, Exposure]]) -> Contribution:
    """A qualifying CCP adds only the exposure hedges that it clears."""
    setup, years, carved_years, simulated = state.setup, 0.0, 0.0, []
    hedges = np.zeros(len(setup.shifts))
    for portfolio, exposure in held:
        regulatory = exposure.regulatory if setup.shifts else None
        hedges += regulatory.hedge_slopes if regulatory else 0.0
        if not party.terms.qccp:
            years += exposure.ead.exposure_years
            if portfolio.terms.carved_out:
                carved_years += exposure.ead.exposure_years
            elif regulatory and regulatory.epe.any():
                simulated.append(regulatory)
    basic = _basic_weight(setup, party) / setup.rules["ba_cva"]["alpha"]
    pools = {
        "standardised_2011": _weight_2011(setup, party) * years,
        "ba_cva": basic * years,
        CARVED_OUT: basic * carved_years,
    }
    rows, market = list[Sensitivity](), np.zeros(len(setup.shifts))
    if simulated:
        weights = regulatory_weights(
            setup.simulation.grid, state.credit_of(party), setup.integration, setup.spread_shapes
        )
        market = sum(part.slopes for part in simulated) @ weights[0]
        spreads = weights[1:] @ sum(part.epe for part in simulated)
        if (model := state.credit_models(party.id)[0]) and np.any(tilts := sum(part.tilts for part in simulated)):
            tenors = tuple(setup.rules["sa_cva"]["counterparty_spread"]["tenors"])
            spreads += (tilt_slopes(model, tenors) * tilts).sum(axis=1) @ weights[0]
        rows += map(Sensitivity, _spread_factors(state, party), spreads.tolist())
    rows += map(Sensitivity, setup.shifts, market.tolist(), hedges.tolist())
    return contribution(setup, [charges.exposure_terms(pool, party.id, x) for pool, x in pools.items() if x], rows)


def of_hedge(state: State, hedge: Protection) -> tuple[Contribution, pb.HedgeRisk]:
    setup, terms, reference, currency = state.setup, hedge.terms, hedge.reference, hedge.currency
    in_sa_cva = bool(setup.shifts) and hedge.is_recognised and not terms.carved_out
    is_reference = terms.risk_class == "reference_spread"
    factors = _spread_factors(state, reference, not hedge.relation)
    tenors = rate_tenors(setup.frame, currency) if in_sa_cva else {}
    shapes = tenor_shapes([factor.factor for factor in factors], SHAPE_YEARS)
    npv, spreads, rates = hedge.values(setup.frame.as_of, shapes, list(tenors.values()))
    slopes = dict(zip(factors, spreads, strict=True))
    if is_reference:
        sector = (reference.sector or setup.default_sector) if hedge.relation else None
        bucket = sa_cva.reference_bucket(sector, quality_of(reference.grade))
        slopes = {RiskFactor("reference_spread", "delta", bucket): sum(spreads)}
    slopes |= {RiskFactor("ir", "delta", currency, tenor): slope for tenor, slope in zip(tenors, rates, strict=True)}
    slopes |= {RiskFactor("fx", "delta", currency): npv} if currency != setup.frame.base_currency else {}
    rows = (Sensitivity(factor, 0.0, slope) for factor, slope in slopes.items() if in_sa_cva)

    warnings = [*notes(state, reference, in_2011=hedge.relation in ("direct", "")), *hedge.doubts]
    if not hedge.days:
        warnings = [f"worth nothing, as it ended on {terms.end}"]
    risk = pb.HedgeRisk(
        npv=npv, credit_delta=BASIS_POINT * sum(spreads), counterparty=terms.counterparty, warnings=warnings
    )
    in_formulas = hedge.is_recognised and not is_reference
    return contribution(setup, _hedge_terms(setup, hedge) if in_formulas else [], rows), risk


def _hedge_terms(setup: Setup, hedge: Protection) -> list[Terms]:
    """The 2011 charge recognises no single name but the counterparty's own."""
    table, terms = setup.rules["ba_cva"], hedge.terms
    size = hedge.notional * charges.discounted_maturity(setup.rules, hedge.days / YEAR)
    basic = _basic_weight(setup, hedge.reference) * (1 if hedge.relation else table["index_scale"])
    weights = {"ba_cva": basic, CARVED_OUT: basic * terms.carved_out}
    if hedge.relation in ("direct", ""):
        weights["standardised_2011"] = _weight_2011(setup, hedge.reference)
    if not hedge.relation:
        return [charges.index_terms(pool, weight * size) for pool, weight in weights.items()]
    correlation = table["hedge_correlation"][hedge.relation]
    return [
        charges.single_name_terms(pool, terms.counterparty, terms.hedge_id, w * size, correlation)
        for pool, w in weights.items()
    ]


def charges_of(setup: Setup, sums: Sums) -> dict[str, Charge]:
    """By their names in the message Capital."""
    found, rules = {}, setup.rules
    if "standardised_2011" in setup.approaches:
        found["standardised_2011"] = charges.standardised_2011(rules, sums, "standardised_2011")
    if "ba_cva" in setup.approaches:
        found["ba_cva_reduced"], found["ba_cva_full"] = charges.ba_cva(rules, sums, "ba_cva")
    if "sa_cva" in setup.approaches:
        found["sa_cva"] = charges.ba_cva(rules, sums, CARVED_OUT)[1]
        for part in sa_cva.class_charges(rules, sums).values():
            found["sa_cva"] = found["sa_cva"].plus(part.charge)
    return found


def capital(setup: Setup, sums: Sums) -> dict[str, float]:
    return {name: charge.k for name, charge in charges_of(setup, sums).items()}


def with_rwa(setup: Setup, amounts: Mapping[str, float]) -> dict[str, pb.Capital]:
    """As the fields of a message."""
    scale = setup.rules["cva"]["rwa_per_capital"]
    return {"capital": pb.Capital(**amounts), "rwa": pb.Capital(**{name: scale * k for name, k in amounts.items()})}


def summed(parts: Iterable[Contribution]) -> list[Sensitivity]:
    """By risk factor, in the rule's order of classes."""
    totals: dict[RiskFactor, list[float]] = defaultdict(lambda: [0.0, 0.0])
    for factor, cva, hedge in (row for part in parts for row in part.sensitivities):
        totals[factor][0] += cva
        totals[factor][1] += hedge

    def order(factor: RiskFactor) -> tuple[object, ...]:
        years = float(factor.factor[:-1]) if factor.factor.endswith("y") else 0.0
        return sa_cva.RISK_CLASSES.index(factor.risk_class), *factor[1:3], factor.name, years

    return [Sensitivity(factor, *totals[factor]) for factor in sorted(totals, key=order)]


def sensitivity_message(row: Sensitivity) -> pb.SaCvaSensitivity:
    fields = {name: value for name, value in row.factor._asdict().items() if value}
    if row.factor.name:
        fields["tenor"] = fields.pop("factor")
    return pb.SaCvaSensitivity(cva=row.cva, hedge=row.hedge, **fields)


def notes(state: State, name: Name, in_2011: bool = True) -> list[str]:
    """The settings that stood in for what a name lacks."""
    setup, proxy = state.setup, state.proxy_of(name)
    found = [f"no credit quotes, so it takes the proxy curve {proxy}"] if proxy else []
    if isinstance(name, Counterparty) and name.terms.qccp:
        return found
    if not name.grade and in_2011 and "standardised_2011" in setup.approaches:
        found.append(f"unrated, so the 2011 charge takes capital.unrated_weight_2011, {setup.unrated_weight_2011:g}")
    if not name.sector and setup.approaches & {"ba_cva", "sa_cva"}:
        found.append(f"no sector, so BA-CVA and SA-CVA take capital.default_sector, {setup.default_sector}")
    return found
