"""All that exposure depends on, other than the trades."""

from __future__ import annotations

from dataclasses import dataclass

from livexva_engine.models.draws import Simulation
from livexva_engine.models.model import Model
from livexva_engine.products.prices import Prices


@dataclass(frozen=True, eq=False)
class Environment:
    """It holds no paths, so it is cheap to send. Credit is not here: it only weights the profiles."""

    prices: Prices
    model: Model
    simulation: Simulation
