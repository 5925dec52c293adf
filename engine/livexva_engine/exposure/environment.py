"""All that exposure depends on, other than the trades and their agreement."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from livexva_engine.exposure.shift import Shift
from livexva_engine.models.draws import Simulation
from livexva_engine.models.model import Model
from livexva_engine.models.real_world import RealFactor
from livexva_engine.models.transitions import Transitions
from livexva_engine.products.prices import Prices


@dataclass(frozen=True, eq=False)
class Environment:
    """It holds no paths, so it is cheap to send. Credit curves are not here: they only weight the profiles."""

    prices: Prices
    model: Model
    simulation: Simulation
    transitions: Transitions | None
    flows_paid_in_margin_period: bool
    keeps_independent_amount: bool
    currencies: tuple[str, ...]
    exposure_method: str  # for capital
    categories: Mapping[str, str]  # of underlyings, in Basel II's methods
    shifts: tuple[Shift, ...]  # SA-CVA's market risk factors; none if it is not computed
    projects_ead: bool  # for KVA
    pfe_quantile: float
    real_world: tuple[RealFactor, ...]  # none if PFE is risk-neutral

    @property
    def is_regulated(self) -> bool:
        """Whether capital needs simulated exposure."""
        return bool(self.shifts) or self.exposure_method == "imm"
