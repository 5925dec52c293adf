"""What sensitivities cost, in valuations of CVA alone. Trades are resolved and paths drawn beforehand."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

import livexva
from benchmarks.measuring import Figure, interleaved, make_book, ratio, summary
from livexva.v1.book_pb2 import Book as Terms
from livexva_engine.book.book import state_of
from livexva_engine.exposure.agreement import POSITIVE
from livexva_engine.exposure.close_out import CloseOut
from livexva_engine.exposure.simulator import Simulator
from livexva_engine.sensitivities import adjoint
from livexva_engine.sensitivities.regulatory import regulatory_cube, regulatory_exposure
from livexva_engine.sensitivities.shifts import quote_shifts


def _deltas(terms: Terms, name: str) -> Figure:
    state = state_of(terms)
    simulator, (held,) = Simulator(state.environment), state.portfolios.values()
    shifts = [shift for shift in quote_shifts(state.market).values() if shift.logs]
    weights = adjoint.Weights((POSITIVE,), np.array([state.default_weights(held.terms.counterparty).of_cva]))
    trades, agreement = held.trades, held.agreement
    works = {
        "deltas": lambda: adjoint.slopes(
            simulator, trades, agreement, simulator.cube(trades, agreement), weights, shifts
        ),
        "cva": lambda: CloseOut(simulator, simulator.cube(trades, agreement), agreement).exposure(is_trial=True),
    }
    times = interleaved(40, works)
    return Figure(
        f"{len(shifts)} deltas of {name}, over its CVA", ratio(*times.values()), summary(times["deltas"]), at_most=3
    )


def costs(folder: Path) -> Iterator[Figure]:
    for trades, flags in ((50, ["--no-csa"]), (50, []), (5000, ["--no-csa"])):
        terms = livexva.read_book(make_book(folder / "set", trades, 1, *flags))
        yield _deltas(terms, f"{trades:,} linear trades" + ("" if flags else " under a CSA"))

    terms = livexva.read_book(make_book(folder / "full", 1000, 20, "--mix", "full", all_capital=True))
    state = state_of(terms)
    simulator = Simulator(state.environment)
    sets = [(held.trades, held.agreement) for held in state.portfolios.values()]
    works = {
        "sa_cva": lambda: [regulatory_exposure(simulator, regulatory_cube(simulator, *held), held[1]) for held in sets],
        "cva": lambda: [CloseOut(simulator, simulator.cube(*held), held[1]).exposure(is_trial=True) for held in sets],
    }
    times = interleaved(3, works)
    yield Figure(
        "SA-CVA's inputs on the full mix, over its CVA", ratio(*times.values()), summary(times["sa_cva"]), at_most=8
    )
