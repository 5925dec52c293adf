"""The measures that add up, from netting sets to counterparties to the book."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeVar

import numpy as np

from livexva.v1 import risk_pb2 as pb
from livexva.v1.settings_pb2 import UnderlyingClass
from livexva_engine.arrays import Floats
from livexva_engine.book.bank_capital import capital_costs
from livexva_engine.book.parties import CSA_AMOUNTS, Portfolio
from livexva_engine.book.state import State
from livexva_engine.capital.rules import GRADES
from livexva_engine.exposure.agreement import POSITIVE
from livexva_engine.exposure.exposure import Exposure
from livexva_engine.models.draws import BATCHES
from livexva_engine.sensitivities.shifts import BASIS_POINT
from livexva_engine.xva.adjustments import standard_error
from livexva_engine.xva.carry import CARRIED, Carry
from livexva_engine.xva.wrong_way import tilt_slopes, warnings_of

Message = TypeVar("Message", pb.TotalRisk, pb.CounterpartyRisk, pb.NettingSetRisk, pb.Increment)
_NPV, _DVA, _SA_CCR, _EAD, _ANNUITY, _CREDIT_DELTA, _XVA, _OPTIONAL = range(8)
OPTIONAL = (*CARRIED, "cva_independent", "dva_independent")  # each is followed by how many netting sets have it
_CVA = _OPTIONAL + 2 * len(OPTIONAL)  # it has an entry for each batch of paths
SIZE = _CVA + BATCHES


class Weighting:
    """What turns the exposure to one counterparty into adjustments."""

    def __init__(self, state: State, counterparty: str) -> None:
        """One with no trades needs no credit curve."""
        setup, party = state.setup, state.counterparties[counterparty]
        self.default = state.default_weights(counterparty) if state.has_credit_curves(counterparty) else None
        self.models, self.benefit = state.credit_models(counterparty), setup.benefit
        self.shows_independent = bool(setup.model.credit)
        grid, costs = setup.simulation.grid, capital_costs(setup, party)
        alive = self.default.both_alive if self.default else np.zeros(len(grid))
        self.carry = Carry(grid, alive, setup.integration, state.market.funding, costs)

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys(note for fitted in self.models if fitted for note in warnings_of(fitted)))


class Measures(NamedTuple):
    vector: Floats

    @classmethod
    def of(cls, exposure: Exposure, weighting: Weighting) -> Measures:
        vector, found = np.zeros(SIZE), weighting.carry.adjustments(exposure)
        if weights := weighting.default:
            vector[_CVA:], dva, annuity, delta = weights.adjustments(exposure)
            if (theirs := exposure.at_default[POSITIVE]) and (model := weighting.models[POSITIVE]):
                delta += BASIS_POINT * weights.cva((tilt_slopes(model)[0] * theirs.tilts).sum(axis=0))
            benefit = dva if weighting.benefit == "dva" else found.get("fba", 0.0)
            total = vector[_CVA:].sum() / BATCHES + sum(found.values()) - found.get("fba", 0.0) - benefit
            vector[:_OPTIONAL] = exposure.npv, dva, exposure.ead.sa_ccr, exposure.ead.ead, annuity, delta, total
            if weighting.shows_independent:
                found["cva_independent"] = (exposure.epe @ weights.of_cva).sum() / BATCHES
                found["dva_independent"] = weights.dva(exposure.ene)
        for name, amount in found.items():
            at = _OPTIONAL + 2 * OPTIONAL.index(name)
            vector[at : at + 2] = amount, 1.0
        return cls(vector)

    @classmethod
    def total(cls, parts: Iterable[Measures]) -> Measures:
        return cls(sum((part.vector for part in parts), np.zeros(SIZE)))

    def less(self, other: Measures) -> Measures:
        """It has what either has."""
        change, counts = self.vector - other.vector, slice(_OPTIONAL + 1, _CVA, 2)
        change[counts] = self.vector[counts] + other.vector[counts]
        return Measures(change)

    @property
    def npv(self) -> float:
        return float(self.vector[_NPV])

    @property
    def total_xva(self) -> float:
        return float(self.vector[_XVA])

    @property
    def cva(self) -> float:
        return float(self.vector[_CVA:].sum()) / BATCHES

    @property
    def dva(self) -> float:
        return float(self.vector[_DVA])

    @property
    def ead(self) -> float:
        return float(self.vector[_EAD])

    @property
    def ead_sa_ccr(self) -> float:
        return float(self.vector[_SA_CCR])

    @property
    def credit_delta(self) -> float:
        return float(self.vector[_CREDIT_DELTA])

    def as_spread(self, amount: float) -> float | None:
        """Over the risky annuity."""
        annuity = float(self.vector[_ANNUITY])
        return amount / annuity if annuity > 0 else None

    def message(self, kind: type[Message], **more: object) -> Message:
        npv, cva, dva, optional = self.npv, self.cva, self.dva, self.vector[_OPTIONAL:_CVA].tolist()
        more |= {"ead": self.ead, "credit_delta": self.credit_delta, "total_xva": self.total_xva}
        more |= {name: optional[2 * number] for number, name in enumerate(OPTIONAL) if optional[2 * number + 1]}
        if kind is not pb.TotalRisk:
            more["ead_sa_ccr"] = self.ead_sa_ccr
        error = standard_error(self.vector[_CVA:])
        more |= {"bilateral_cva": cva - dva, "adjusted_value": npv - cva + dva, "cva_standard_error": error}
        return kind(npv=npv, cva=cva, dva=dva, **more)  # type: ignore[arg-type]


def netting_set_risk(
    state: State, portfolio: Portfolio, exposure: Exposure, measures: Measures, weighting: Weighting
) -> pb.NettingSetRisk:
    tail, weights, theirs = exposure.tail, weighting.default, exposure.at_default[POSITIVE]
    netted = theirs.netted if theirs else exposure.epe_netted
    return measures.message(
        pb.NettingSetRisk,
        counterparty=portfolio.terms.counterparty,
        cva_spread=measures.as_spread(measures.cva),
        peak_pfe=tail and tail.pfe.max(),
        peak_expected_shortfall=tail and tail.expected_shortfall.max(),
        effective_epe=tail and tail.effective_epe,
        value_plus_add_on=exposure.ead.cem,
        initial_margin=None if exposure.initial_margin is None else exposure.initial_margin[0],
        cva_netted=None if netted is None else weights.cva(netted) if weights else 0.0,
        collateral=exposure.collateral,
        effective_maturity=exposure.ead.ead_years / exposure.ead.ead if exposure.ead.ead else exposure.maturity,
        warnings=_warnings(state, portfolio, exposure),
    )


def _warnings(state: State, portfolio: Portfolio, exposure: Exposure) -> Iterator[str]:
    last_day = exposure.last_day
    for measure, at_default in zip(("CVA", "DVA"), exposure.at_default, strict=True):
        if at_default and at_default.is_floored:
            yield f"a negative intensity takes its {measure}'s exposure below zero on some dates: it is taken as 0"
    frame, days, grade = state.market.frame, state.setup.simulation.days, portfolio.agreement.grade
    if last_day > days[-1]:
        yield f"trades run to {frame.iso(last_day)}, past the grid, so the integrals stop at {frame.iso(days[-1])}"
    elif 0 < last_day <= days[min(2, len(days) - 1)] and last_day > 2:
        yield f"trades end on {frame.iso(last_day)}, within two steps of the grid, which is too coarse for their CVA"
    csa = portfolio.agreement.csa
    if csa and csa.required(0.0) and state.setup.keeps_independent_amount and last_day < days[-1] - 365:
        yield "its independent amount counts for years after its last trade: see collateral.return_independent_amount"
    if not csa and any(getattr(portfolio.terms, name) for name in (*CSA_AMOUNTS, "collateral_spread")):
        yield "it has no csa, so its thresholds and other collateral terms are not used"
    for name in portfolio.named("underlying"):
        given, taken = state.setup.settings.underlyings.get(name, UnderlyingClass()), frame.underlyings[name]
        is_basel_ii = (
            state.setup.exposure_method in ("cem", "standardised_method") and taken.category == "other_commodity"
        )
        for field, is_used, default in (
            ("sa_ccr_subclass", True, taken.subclass),
            ("sa_cva_bucket", bool(state.setup.shifts), f"bucket {taken.bucket}, other"),
            ("basel_ii_category", is_basel_ii, taken.category),
        ):
            if is_used and not getattr(given, field):
                yield f"{name} has no {field} in [underlyings], so counts as {default}"
    for trigger in portfolio.named("trigger"):
        if GRADES.index(grade) > GRADES.index(trigger):
            yield f"the rating is already below the downgrade_trigger {trigger}, so that is taken not to be acted on"


def named_warnings(netting_sets: Iterable[tuple[str, pb.NettingSetRisk]]) -> list[str]:
    return [f"netting set {name}: {warning}" for name, risk in netting_sets for warning in risk.warnings]
