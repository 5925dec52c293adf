"""A netting set's value on every date and path. Cubes add up over trades."""

from __future__ import annotations

import functools
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from livexva_engine.arrays import Floats
from livexva_engine.exposure.ead import Ead, Sizes
from livexva_engine.exposure.valuation import add_layers
from livexva_engine.models.model import Jumps


@dataclass(frozen=True)
class Totals:
    """What adds up over a netting set's trades, apart from their values."""

    trade_npvs: Floats
    annuity: Floats
    sizes: Sizes
    last_day: int
    ead: Ead  # of trades that do not net
    projected: Floats | float = 0.0  # likewise

    def __add__(self, other: Totals) -> Totals:
        return Totals(
            np.concatenate([self.trade_npvs, other.trade_npvs]),
            self.annuity + other.annuity,
            self.sizes + other.sizes,
            max(self.last_day, other.last_day),
            self.ead.plus(other.ead),
            self.projected + other.projected,
        )


Layered = dict[str, list[Floats]]  # by downgrade trigger; "" has the trades without one
View = Jumps | str
REAL_WORLD = "real world"


@dataclass(frozen=True)
class Cube:
    """A layer is [date, path], in the base currency over its bank account, up to its last live date.

    The first layer is the value on the grid. Under a CSA the second is the value one margin period earlier, and with
    initial margin a third is the first plus what was paid in between. Without netting, the two are the sums of the
    trades' positive and of their negative values.
    """

    layers: Layered
    totals: Totals
    views: Mapping[View, Layered] = field(default_factory=dict)  # the same after jumps, and in the real world

    @property
    def arrays(self) -> list[Floats]:
        return [layer for part in (self.layers, *self.views.values()) for layers in part.values() for layer in layers]

    def seen(self, view: View) -> Cube:
        return Cube(self.views[view], self.totals) if view else self

    def whole(self) -> list[Floats]:
        """The layers of all the trades, as if no trigger were hit."""
        return functools.reduce(add_layers, self.layers.values())

    def __add__(self, other: Cube) -> Cube:
        views = {view: _sum(layers, other.views[view]) for view, layers in self.views.items() if view in other.views}
        return Cube(_sum(self.layers, other.layers), self.totals + other.totals, views)


def _sum(first: Layered, second: Layered) -> Layered:
    return first | {key: add_layers(first[key], more) if key in first else more for key, more in second.items()}
