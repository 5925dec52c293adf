"""The random numbers. They depend on the simulation's settings and the number of factors, and on nothing else."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import QuantLib as ql
from numpy.typing import NDArray
from scipy.special import ndtri

from livexva_engine.arrays import Floats, Ints

BATCHES = 8  # independently scrambled, so that their spread is an honest standard error
SOBOL_DIMENSIONS = 128  # later ones carry little variance, and Sobol points no longer beat random ones there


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

    @cached_property
    def weights(self) -> Floats:
        """Of each path in an expectation, which is the mean of the batches' means."""
        sizes = np.diff(self.batch_edges)
        return np.repeat(1 / (BATCHES * sizes), sizes)


def _generator(simulation: Simulation, *stream: int) -> np.random.Generator:
    return np.random.Generator(np.random.SFC64([simulation.seed, *stream]))


def _directions(dimensions: int, count: int) -> NDArray[np.uint32]:
    """Joe and Kuo's first direction numbers, of shape [count, dimension], read off QuantLib's sequence.

    In Gray-code order, point 2ᵏ⁺¹ - 1 is the k-th direction number. QuantLib leaves out point 0.
    """
    directions = []
    for k in range(count):
        sequence = ql.SobolRsg(dimensions, 0, ql.SobolRsg.JoeKuoD6)
        sequence.skipTo(2 ** (k + 1) - 2)
        directions.append(sequence.nextInt32Sequence())
    return np.array(directions, np.uint32)


def _sobol_normals(simulation: Simulation, dimensions: int) -> Floats:
    """Of shape [dimension, path]. Each batch has its own linear scramble and digital shift (Matoušek, 1998)."""
    sizes = np.diff(simulation.batch_edges)
    bits = np.uint32(1) << np.arange(32, dtype=np.uint32)
    directions = _directions(dimensions, max(math.ceil(math.log2(sizes.max())), 1))
    has_bit, batches = (directions[..., None] & bits) > 0, []
    for batch, size in enumerate(sizes):
        noise = _generator(simulation, 0, batch).integers(2**32, size=(dimensions, 33), dtype=np.uint32)
        columns = bits | (noise[:, :32] & (bits - 1))  # each bit also flips a random choice of the lower ones
        points = noise[:, 32:]
        for direction in np.bitwise_xor.reduce(has_bit * columns, axis=2):
            points = np.concatenate([points, points ^ direction[:, None]], axis=1)
        batches.append(points[:, :size])
    return np.asarray(ndtri((np.concatenate(batches, axis=1) + 0.5) / 2**32))


def _bridge(days: Ints, normals: Floats, out: Floats) -> None:
    """Fills `out` [step, ...] with independent normals, whose running sum takes its broad shape from the first of
    `normals`. The normal for a span is kept in the row of its first step until the span is split."""
    out[0], spans, used = normals[0], [(0, len(days) - 1)], 1
    for left, right in spans:
        if right - left > 1:
            middle = (left + right) // 2
            share = (days[middle] - days[left]) / (days[right] - days[left])
            early, late = math.sqrt(share), math.sqrt(1 - share)
            out[middle] = late * out[left] - early * normals[used]
            out[left] = early * out[left] + late * normals[used]
            spans += [(left, middle), (middle, right)]
            used += 1


@lru_cache(maxsize=1)
def step_normals(simulation: Simulation, drivers: int, factors: int) -> Floats:
    """Independent standard normals of shape [step, factor, path]: scrambled Sobol points through a Brownian bridge."""
    steps, paths = len(simulation.days) - 1, simulation.paths
    random = _generator(simulation, 1)
    ranked = np.empty((steps * drivers, paths))
    sobol = min(steps * drivers, SOBOL_DIMENSIONS)
    ranked[:sobol] = _sobol_normals(simulation, sobol)
    random.standard_normal(out=ranked[sobol:])
    normals = np.empty((steps, factors, paths))
    _bridge(simulation.grid, ranked.reshape(steps, drivers, paths), normals[:, :drivers])
    for step in normals:
        random.standard_normal(out=step[drivers:])
    return normals


@lru_cache(maxsize=2)
def credit_normals(simulation: Simulation, role: int) -> Floats:
    """Of shape [step, path], for what the market leaves unexplained of a default intensity. They go by the party's
    role, 0 if it defaults and 1 if it survives, so that no result depends on a name."""
    return _generator(simulation, 3, role).standard_normal((len(simulation.days) - 1, simulation.paths))


def day_normals(simulation: Simulation, day: int, factors: int) -> Floats:
    """Of shape [factor, path], for a day between grid dates."""
    return _generator(simulation, 2, day).standard_normal((factors, simulation.paths))
