"""The two largest kernels, against what one core of this machine can do."""

from collections.abc import Callable, Iterator
from pathlib import Path
from unittest import mock

import numba
import numpy as np

import livexva
from benchmarks.measuring import Figure, interleaved, make_book
from livexva_engine.book.book import state_of
from livexva_engine.book.holding import Holding
from livexva_engine.exposure import lognormal, polynomial_paths
from livexva_engine.exposure.simulator import Simulator

_OPTION_OPERATIONS = 150  # for each cell: three exponentials of 28, two tails of 27, and 12 to join them
_CHAIN = 8  # multiply-adds for each number that is read


@numba.njit(fastmath=True)
def _multiply_add(x: np.ndarray, rounds: int) -> None:
    for _ in range(rounds):
        for p in range(len(x)):
            value, total = x[p], x[p]
            for _ in range(_CHAIN):
                total = total * value + 0.25
            x[p] = total


@numba.njit(fastmath=True)
def _read(first: np.ndarray, second: np.ndarray) -> float:
    total = 0.0
    for p in range(len(first)):
        total += first[p] * second[p]
    return total


def _best(work: Callable[[], object], rounds: int) -> float:
    return min(interleaved(rounds, {"": work})[""])


def _polynomial_work(values, monomials, terms, lags, used, *_) -> tuple[float, float]:
    """Operations and bytes. Each cell reads X, J and the deflator, and reads and writes its value."""
    return values.shape[1] * float((2 * terms + 4 + 8 * used.sum(axis=1)).sum()), values.shape[1] * len(terms) * 40.0


def _option_work(values, states, grid_states, dates, slots, sizes, constants, loadings, _, ratios, *__) -> tuple:
    """Likewise. The rows of one date share its states and values."""
    operations = len(dates) * _OPTION_OPERATIONS + 2 * (np.count_nonzero(loadings) + np.count_nonzero(ratios))
    rows_read = (loadings[:, 0].any(axis=0).sum() + 2) * len(set(dates.tolist()))
    return values.shape[1] * float(operations), values.shape[1] * rows_read * 8.0


def limits(folder: Path) -> Iterator[Figure]:
    cached, large = np.full(2048, 0.3), np.ones((2, 2**25))
    peak = 2 * _CHAIN * len(cached) * 2000 / _best(lambda: _multiply_add(cached, 2000), 30)
    bandwidth = large.nbytes / _best(lambda: _read(*large), 10)
    yield Figure("one core's multiply-adds in double precision, GFLOP/s", peak / 1e9, "")
    yield Figure("its reading from memory, GB/s", bandwidth / 1e9, "")

    state = state_of(livexva.read_book(make_book(folder, 200, 4, "--mix", "full", all_capital=True)))
    simulator = Simulator(state.environment)
    for module, name, work in (
        (polynomial_paths, "accumulate", _polynomial_work),
        (lognormal, "add_options", _option_work),
    ):
        with mock.patch.object(module, name, wraps=getattr(module, name)) as watched:
            for held in state.portfolios.values():
                Holding(list(held.trades), held.agreement).answer(simulator, None)
        calls, kernel = [call.args for call in watched.call_args_list], getattr(module, name)
        time = _best(lambda calls=calls, kernel=kernel: [kernel(*arguments) for arguments in calls], 10)
        operations, moved = np.sum([work(*arguments) for arguments in calls], axis=0) / time
        yield Figure(f"{name}: share of the arithmetic limit", operations / peak, f"{operations / 1e9:.1f} GFLOP/s")
        yield Figure("  of the memory limit", moved / bandwidth, f"{moved / 1e9:.1f} GB/s")
