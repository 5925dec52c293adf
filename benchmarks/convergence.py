"""The error of CVA against time, for both engines."""

import json
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np

import livexva
from benchmarks.measuring import HERE, Figure, Point, interleaved, make_book, output_of
from livexva_engine.book.run import value_book
from livexva_engine.models.draws import step_normals

_TRADES, _COUNTERPARTIES = 40, 10
_OUR_PATHS, _PEER_PATHS = (256, 1024, 4096, 16384, 65536), (256, 1024, 4096, 16384)
_REFERENCE_PATHS, _REFERENCE_SEEDS = 65536, range(101, 109)


def errors(folder: Path) -> Iterator[Figure]:
    """The error is the root mean square over the netting sets, relative to that of their CVAs."""
    book = livexva.read_book(make_book(folder, _TRADES, _COUNTERPARTIES, "--no-csa"))
    names = sorted({trade.netting_set for trade in book.trades})

    def ours(paths: int, seed: int) -> np.ndarray:
        step_normals.cache_clear()  # the peer draws its numbers in every run
        book.settings.simulation.paths, book.settings.simulation.seed = paths, seed
        risks = value_book(book).netting_sets
        return np.array([risks[name].cva for name in names])

    reference = np.mean([ours(_REFERENCE_PATHS, seed) for seed in _REFERENCE_SEEDS], axis=0)

    def figure(engine: str, paths: int, cvas: list[np.ndarray], seconds: float) -> Figure:
        error = 100 * np.sqrt(np.mean((np.array(cvas) - reference) ** 2) / np.mean(reference**2))
        name = f"{engine}, {paths:,} paths: error of CVA, %"
        return Figure(name, error, f"{seconds:.3g} s", point=Point(engine, seconds))

    for paths in _OUR_PATHS:
        seconds = float(np.median(interleaved(3, {"": lambda paths=paths: ours(paths, 1)})[""]))
        yield figure("livexva", paths, [ours(paths, seed) for seed in range(1, 5)], seconds)
    for paths in _PEER_PATHS:
        command = HERE / "peer/ore_peer.py", folder, "--engine", "amc", "--native", "--paths", paths
        peer: Mapping = json.loads(output_of(sys.executable, *command))
        cvas = np.array([peer["netting_sets"][name]["cva"] for name in names])
        yield figure("ORE", paths, [cvas], peer["seconds"]["total"])
