"""Checks of a user's book."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from livexva.v1.book_pb2 import Book
from livexva_cli.validation.cases import Check, worst
from livexva_engine.book.book import state_of
from livexva_engine.exposure.fast import FastPath
from livexva_engine.exposure.plain import PlainPath
from livexva_engine.exposure.simulator import Simulator
from livexva_engine.exposure.timeline import Timeline
from livexva_engine.exposure.valuation import value_trades
from livexva_engine.models.fitting import POOR_FIT

_PATHS = 512  # both ways take the same ones, so few are enough
_OF_PEAK = 0.02  # a basis swap comes near this, as little but its fixings between grid dates is random


def calibration(book: Book) -> Iterator[Check]:
    for factor, fitted in sorted(state_of(book).fitted.calibrations.items()):
        if fitted.fits:
            quoted = np.array([fit.quote.value for fit in fitted.fits])
            yield worst(
                f"{factor} reprices its quotes", [fit.model for fit in fitted.fits], quoted, POOR_FIT * quoted + 1e-12
            )


def fast_path(book: Book) -> Iterator[Check]:
    """Each netting set's EPE and ENE before collateral, by the kernels and flow by flow."""
    (small := Book()).CopyFrom(book)
    small.settings.simulation.paths = _PATHS
    simulator = Simulator((state := state_of(small)).environment)
    scenarios = simulator.timelines.scenarios
    grid = scenarios.simulation.grid
    ways = FastPath(Timeline(scenarios, grid), 0), PlainPath(scenarios, grid, 0)
    for name, held in sorted(state.portfolios.items()):
        if any(trade.last_day for trade in held.trades):
            cubes = (value_trades([way], simulator.prices, held.trades).layers[0] for way in ways)
            fast, plain = (np.array([np.maximum(side * cube, 0).mean(axis=1) for side in (1, -1)]) for cube in cubes)
            yield worst(f"{name}: the fast path, by the plain one", fast, plain, _OF_PEAK * plain.max(initial=0) + 0.01)
