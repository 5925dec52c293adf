"""The adjustments that accrue while both parties are alive: FVA, ColVA, KVA and MVA."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from livexva_engine.arrays import Floats, Ints
from livexva_engine.dates.days import YEAR
from livexva_engine.exposure.agreement import NEGATIVE, POSITIVE
from livexva_engine.exposure.exposure import Exposure
from livexva_engine.market.curve import Curve

CARRIED = ("fca", "fba", "colva", "kva", "mva")


def accrual_weights(accrued: Floats, alive: Floats, integration: str) -> Floats:
    """What multiplies each date's discounted balance in Σ balance·rate·survival·Δt. Arrays are [date], and `accrued`
    is ∫ rate dt from today.

    "right" takes an interval's balance at its end and survival at its start; "trapezoid" takes both at each end.
    """
    steps, weights = np.diff(accrued), np.zeros(len(accrued))
    if integration == "right":
        weights[1:] = steps * alive[:-1]
        return weights
    weights[1:] += steps
    weights[:-1] += steps
    return weights * alive / 2


class Carry(NamedTuple):
    grid: Ints
    alive: Floats  # [date]
    integration: str
    funding: Mapping[str, Curve]
    capital_costs: tuple[float, float] | None  # a year, of a unit of EAD and of M·D·EAD

    def adjustments(self, exposure: Exposure) -> dict[str, float]:
        """Those whose inputs are given, by name."""

        def accrue(balance: Floats, curve: Curve | None = None) -> float:
            accrued = -curve.log(self.grid) if curve else self.grid / YEAR
            return float(balance @ accrual_weights(accrued, self.alive, self.integration))

        found = {}
        if borrow := self.funding.get("borrow"):
            found["fca"] = accrue(exposure.funding[POSITIVE], borrow)
            if exposure.posts_margin and exposure.initial_margin is not None:
                found["mva"] = accrue(exposure.initial_margin, borrow)
        if lend := self.funding.get("lend"):
            found["fba"] = accrue(exposure.funding[NEGATIVE], lend)
        if exposure.collateral_interest is not None:
            found["colva"] = accrue(exposure.collateral_interest)
        if self.capital_costs and exposure.projected is not None:
            found["kva"] = accrue(self.capital_costs @ exposure.projected)
        return found
