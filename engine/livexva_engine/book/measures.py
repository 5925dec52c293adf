"""The measures that add up, from netting sets to counterparties to the book."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeVar

import numpy as np

from livexva.v1 import risk_pb2 as pb
from livexva.v1.settings_pb2 import UnderlyingClass
from livexva_engine.arrays import Floats
from livexva_engine.book.parties import CSA_AMOUNTS, Portfolio
from livexva_engine.book.state import State
from livexva_engine.capital.rules import GRADES
from livexva_engine.exposure.exposure import Exposure
from livexva_engine.models.draws import BATCHES
from livexva_engine.xva.adjustments import DefaultWeights, standard_error

Message = TypeVar("Message", pb.TotalRisk, pb.CounterpartyRisk, pb.NettingSetRisk, pb.Increment)
_NPV, _DVA, _SA_CCR, _EAD, _ANNUITY, _CREDIT_DELTA, _CVA = range(7)  # CVA has an entry for each batch of paths
SIZE = _CVA + BATCHES


class Measures(NamedTuple):
    vector: Floats

    @classmethod
    def of(cls, exposure: Exposure, weights: DefaultWeights | None) -> Measures:
        """A counterparty with no trades needs no weights."""
        vector = np.zeros(SIZE)
        if weights:
            vector[_CVA:], dva, annuity, delta = weights.adjustments(exposure)
            vector[:_CVA] = exposure.npv, dva, exposure.ead.sa_ccr, exposure.ead.ead, annuity, delta
        return cls(vector)

    @classmethod
    def total(cls, parts: Iterable[Measures]) -> Measures:
        return cls(sum((part.vector for part in parts), np.zeros(SIZE)))

    def less(self, other: Measures) -> Measures:
        return Measures(self.vector - other.vector)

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

    def spread(self, over: Measures) -> float | None:
        """This CVA over another's risky annuity."""
        annuity = float(over.vector[_ANNUITY])
        return self.cva / annuity if annuity > 0 else None

    def message(self, kind: type[Message], **more: object) -> Message:
        npv, cva, dva = float(self.vector[_NPV]), self.cva, self.dva
        more |= {"ead": self.ead, "credit_delta": self.credit_delta}
        if kind is not pb.TotalRisk:
            more["ead_sa_ccr"] = self.ead_sa_ccr
        error = standard_error(self.vector[_CVA:])
        more |= {"bilateral_cva": cva - dva, "adjusted_value": npv - cva + dva, "cva_standard_error": error}
        return kind(npv=npv, cva=cva, dva=dva, **more)  # type: ignore[arg-type]


def netting_set_risk(
    state: State, portfolio: Portfolio, exposure: Exposure, measures: Measures, weights: DefaultWeights | None
) -> pb.NettingSetRisk:
    return measures.message(
        pb.NettingSetRisk,
        counterparty=portfolio.terms.counterparty,
        cva_spread=measures.spread(measures),
        peak_pfe=None if exposure.pfe is None else exposure.pfe.max(),
        cva_netted=None if exposure.epe_netted is None else weights.cva(exposure.epe_netted) if weights else 0.0,
        collateral=exposure.collateral,
        effective_maturity=exposure.ead.ead_years / exposure.ead.ead if exposure.ead.ead else exposure.maturity,
        warnings=_warnings(state, portfolio, exposure.last_day),
    )


def _warnings(state: State, portfolio: Portfolio, last_day: int) -> Iterator[str]:
    frame, days, grade = state.market.frame, state.setup.simulation.days, portfolio.agreement.grade
    if last_day > days[-1]:
        yield f"trades run to {frame.iso(last_day)}, past the grid, so the integrals stop at {frame.iso(days[-1])}"
    elif 0 < last_day <= days[min(2, len(days) - 1)] and last_day > 2:
        yield f"trades end on {frame.iso(last_day)}, within two steps of the grid, which is too coarse for their CVA"
    csa = portfolio.agreement.csa
    if csa and csa.required(0.0) and state.setup.keeps_independent_amount and last_day < days[-1] - 365:
        yield "its independent amount counts for years after its last trade: see collateral.return_independent_amount"
    if not csa and any(getattr(portfolio.terms, name) for name in CSA_AMOUNTS):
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
