"""The measures that add up, from netting sets to counterparties to the book."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple, TypeVar

import numpy as np

from livexva.v1 import risk_pb2 as pb
from livexva_engine.arrays import Floats
from livexva_engine.book.parties import Portfolio
from livexva_engine.book.state import State
from livexva_engine.exposure.exposure import Exposure
from livexva_engine.models.draws import BATCHES
from livexva_engine.xva.adjustments import DefaultWeights, standard_error

Message = TypeVar("Message", pb.TotalRisk, pb.CounterpartyRisk, pb.NettingSetRisk, pb.Increment)
_NPV, _DVA, _EAD, _ANNUITY, _CVA = range(5)  # CVA has an entry for each batch of paths
SIZE = _CVA + BATCHES


class Measures(NamedTuple):
    vector: Floats

    @classmethod
    def of(cls, exposure: Exposure, weights: DefaultWeights | None) -> Measures:
        """A counterparty with no trades needs no weights."""
        vector = np.zeros(SIZE)
        if weights:
            vector[_CVA:], dva, annuity = weights.adjustments(exposure)
            vector[:_CVA] = exposure.npv, dva, exposure.ead, annuity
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

    def spread(self, over: Measures) -> float | None:
        """This CVA over another's risky annuity."""
        annuity = float(over.vector[_ANNUITY])
        return self.cva / annuity if annuity > 0 else None

    def message(self, kind: type[Message], **more: object) -> Message:
        npv, cva, dva = float(self.vector[_NPV]), self.cva, self.dva
        if kind is not pb.TotalRisk:
            more["ead_sa_ccr"] = float(self.vector[_EAD])
        error = standard_error(self.vector[_CVA:])
        more |= {"bilateral_cva": cva - dva, "adjusted_value": npv - cva + dva, "cva_standard_error": error}
        return kind(npv=npv, cva=cva, dva=dva, **more)  # type: ignore[arg-type]


def netting_set_risk(state: State, portfolio: Portfolio, exposure: Exposure, measures: Measures) -> pb.NettingSetRisk:
    warnings, frame, horizon = [], state.market.frame, state.setup.simulation.days[-1]
    if portfolio.terms.csa:
        warnings.append("its CSA is ignored: these results are without collateral")
    if exposure.last_day > horizon:
        end = frame.iso(exposure.last_day)
        warnings.append(f"trades run to {end}, past the grid, so the integrals stop at {frame.iso(horizon)}")
    return measures.message(
        pb.NettingSetRisk,
        counterparty=portfolio.terms.counterparty,
        cva_spread=measures.spread(measures),
        peak_pfe=None if exposure.pfe is None else exposure.pfe.max(),
        effective_maturity=exposure.maturity,
        warnings=warnings,
    )


def named_warnings(netting_sets: Iterable[tuple[str, pb.NettingSetRisk]]) -> list[str]:
    return [f"netting set {name}: {warning}" for name, risk in netting_sets for warning in risk.warnings]
