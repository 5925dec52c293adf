"""The random numbers. They depend on the simulation's settings and the number of factors, and on nothing else."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy.special import ndtri
from scipy.stats import qmc

from livexva_engine.arrays import Floats, Ints

BATCHES = 8  # independently scrambled, so that their spread is an honest standard error
SOBOL_DIMENSIONS = 128  # later ones carry little variance, and Sobol points no longer beat random ones there
_BITS = 30


@dataclass(frozen=True)
class Simulation:
    paths: int
    seed: int
    days: tuple[int, ...]  # the grid, from 0

    @cached_property
    def grid(self) -> Ints:
        return np.array(self.days)

    @cached_property
    def batch_edges(self) -> Ints:
        return np.arange(BATCHES + 1) * self.paths // BATCHES


def _sobol_normals(simulation: Simulation, dimensions: int) -> Floats:
    """Of shape [dimension, path]."""
    batches = []
    for batch, size in enumerate(np.diff(simulation.batch_edges)):
        sobol = qmc.Sobol(dimensions, bits=_BITS, rng=np.random.default_rng([simulation.seed, 0, batch]))
        batches.append(sobol.random_base2(math.ceil(math.log2(size)))[:size])
    return np.asarray(ndtri(np.concatenate(batches).T + 2.0 ** -(_BITS + 1)))


def _bridge(days: Ints, normals: Floats) -> Floats:
    """Independent normals [step, ...] in which the first of `normals` set the broad shape of the cumulative path."""
    path = np.zeros((len(days), *normals.shape[1:]))
    path[-1] = math.sqrt(days[-1]) * normals[0]
    spans, used = [(0, len(days) - 1)], 1
    for left, right in spans:
        if right - left > 1:
            middle = (left + right) // 2
            share = (days[middle] - days[left]) / (days[right] - days[left])
            deviation = math.sqrt(share * (days[right] - days[middle]))
            path[middle] = (1 - share) * path[left] + share * path[right] + deviation * normals[used]
            spans += [(left, middle), (middle, right)]
            used += 1
    return np.asarray(np.diff(path, axis=0) / np.sqrt(np.diff(days))[:, None, None])


@lru_cache(maxsize=1)
def step_normals(simulation: Simulation, drivers: int, factors: int) -> Floats:
    """Independent standard normals of shape [step, factor, path]: scrambled Sobol points through a Brownian bridge."""
    steps, paths = len(simulation.days) - 1, simulation.paths
    random = np.random.default_rng([simulation.seed, 1])
    ranked, sobol = np.empty((steps * drivers, paths)), min(steps * drivers, SOBOL_DIMENSIONS)
    ranked[:sobol] = _sobol_normals(simulation, sobol)
    random.standard_normal(out=ranked[sobol:])
    bridged = _bridge(simulation.grid, ranked.reshape(steps, drivers, paths))
    return np.concatenate([bridged, random.standard_normal((steps, factors - drivers, paths))], axis=1)


def day_normals(simulation: Simulation, day: int, factors: int) -> Floats:
    """Of shape [factor, path], for a day between grid dates."""
    return np.random.default_rng([simulation.seed, 2, day]).standard_normal((factors, simulation.paths))
