"""The engine with no server, no Ray and no SQL, valuing every netting set on paths already drawn."""

import cProfile
import gc
import multiprocessing
import os
import pstats
import threading
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from unittest import mock

from numba.core.dispatcher import Dispatcher

import livexva
from benchmarks.measuring import seconds
from livexva_engine.book.book import state_of
from livexva_engine.book.holding import Holding
from livexva_engine.exposure.simulator import Simulator
from livexva_workers.pool import seconds_to_value
from livexva_workers.safe_ray import ALLOCATOR


def _prepared(path: Path, share: int, shares: int) -> Callable[[slice], None]:
    """Returns what values some of its share of the netting sets, of which the largest come first."""
    state, loads, mine = state_of(livexva.read_book(path)), [0.0] * shares, []
    for held in sorted(state.portfolios.values(), key=lambda held: -seconds_to_value(state, [held])):
        loads[least := loads.index(min(loads))] += seconds_to_value(state, [held])
        mine += [held] if least == share else []
    simulator = Simulator(state.environment)

    def value(chosen: slice) -> None:
        for held in mine[chosen]:
            Holding(list(held.trades), held.agreement).answer(simulator, None)

    value(slice(len(mine) // 2, None, 10))
    gc.freeze()
    return value


def _share_of_book(path: Path, share: int, shares: int, start: threading.Barrier) -> float:
    value = _prepared(path, share, shares)
    start.wait()
    return seconds(lambda: value(slice(None)))


def _share_compiled(path: Path) -> float:
    """The profiler slows only the Python, so the whole is timed without it."""
    value, sample, profile = _prepared(path, 0, 1), slice(10, None, 20), cProfile.Profile()
    whole = seconds(lambda: value(sample))
    profile.runcall(value, sample)
    whole = (whole + seconds(lambda: value(sample))) / 2
    gc.unfreeze()
    codes = (found.py_func.__code__ for found in gc.get_objects() if isinstance(found, Dispatcher))
    kernels = {(code.co_filename, code.co_firstlineno, code.co_name) for code in codes}
    return sum(times[2] for function, times in pstats.Stats(profile).stats.items() if function in kernels) / whole


def _processes(count: int) -> ProcessPoolExecutor:
    return ProcessPoolExecutor(count, multiprocessing.get_context("spawn"))


def revaluation(path: Path, processes: int) -> float:
    """In seconds. The processes allocate memory as actors do."""
    with mock.patch.dict(os.environ, ALLOCATOR), multiprocessing.Manager() as manager, _processes(processes) as pool:
        start = manager.Barrier(processes)
        shares = [pool.submit(_share_of_book, path, share, processes, start) for share in range(processes)]
        return max(share.result() for share in shares)


def compiled_share(path: Path) -> float:
    """Of the engine's time, on a sample of the netting sets. NumPy's own loops do not count."""
    with mock.patch.dict(os.environ, ALLOCATOR), _processes(1) as pool:
        return pool.submit(_share_compiled, path).result()
