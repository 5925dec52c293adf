"""A netting set's value on every date and path. Cubes add up over trades."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from livexva_engine.arrays import Floats
from livexva_engine.exposure.ead import Ead, Sizes
from livexva_engine.exposure.valuation import add_layers


@dataclass(frozen=True)
class Totals:
    """What adds up over a netting set's trades, apart from their values."""

    trade_npvs: Floats
    annuity: Floats
    sizes: Sizes
    last_day: int
    ead: Ead  # of trades that do not net

    def __add__(self, other: Totals) -> Totals:
        return Totals(
            np.concatenate([self.trade_npvs, other.trade_npvs]),
            self.annuity + other.annuity,
            self.sizes + other.sizes,
            max(self.last_day, other.last_day),
            self.ead.plus(other.ead),
        )


@dataclass(frozen=True)
class Cube:
    """A layer is [date, path], in the base currency over its bank account, up to its last live date.

    The first layer is the value on the grid. Under a CSA the second is the value one margin period earlier. Without
    netting, the two are the sums of the trades' positive and of their negative values.
    """

    layers: dict[str, list[Floats]]  # by downgrade trigger; "" has the trades without one
    totals: Totals

    @property
    def nbytes(self) -> int:
        return sum(layer.nbytes for layers in self.layers.values() for layer in layers)

    def __add__(self, other: Cube) -> Cube:
        layers = dict(self.layers)
        for trigger, more in other.layers.items():
            layers[trigger] = add_layers(layers[trigger], more) if trigger in layers else more
        return Cube(layers, self.totals + other.totals)
