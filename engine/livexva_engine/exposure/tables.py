"""Smooth functions of one state, found at a few evenly spaced nodes and interpolated onto the paths."""

from __future__ import annotations

import numpy as np
from numba import types

from livexva_engine.arrays import Floats
from livexva_engine.compiled import F1, F2, F3, FLOAT, INT, inlined, kernel

NODES = 128


def nodes_over(states: Floats) -> Floats:
    """[..., node], spanning `states` [..., path]."""
    low, high = states.min(axis=-1)[..., None], states.max(axis=-1)[..., None] + 1e-12
    return low + (high - low) * np.arange(NODES) / (NODES - 1)


@inlined
def _interpolate(out: Floats, table: Floats, nodes: Floats, points: Floats) -> None:
    """Cubic, through the four nearest nodes."""
    cubics, first, scale = np.empty((len(table), 4)), nodes[0], (len(nodes) - 1) / (nodes[-1] - nodes[0])
    for n in range(1, len(table) - 2):
        bend, twist = table[n - 1] - 2 * table[n] + table[n + 1], table[n + 2] - table[n - 1]
        cubics[n, 3] = twist / 6 + (table[n] - table[n + 1]) / 2
        cubics[n, 0], cubics[n, 1], cubics[n, 2] = table[n], table[n + 1] - table[n] - bend / 2 - cubics[n, 3], bend / 2
    last = len(table) - 3.0
    for p in range(len(points)):
        position = (points[p] - first) * scale
        cell = np.uint32(min(max(position, 1.0), last))  # unsigned, which spares the check for a negative index
        t = position - cell
        out[p] = ((cubics[cell, 3] * t + cubics[cell, 2]) * t + cubics[cell, 1]) * t + cubics[cell, 0]


@kernel(F1(F1, F1, F1))
def interpolate(table: Floats, nodes: Floats, points: Floats) -> Floats:
    result = np.empty(len(points))
    _interpolate(result, table, nodes, points)
    return result


@kernel(types.void(F2, F2, F2, F3, INT, F2, F1, FLOAT))
def add_tables(
    values: Floats,
    tables: Floats,
    nodes: Floats,
    states: Floats,
    rate: int,
    deflator: Floats,
    sizes: Floats,
    least: float,
) -> None:
    """Adds size·deflator·max(table(X), least) to `values` [date, path]. X is at `rate` in `states`."""
    found = np.empty(values.shape[1])
    for k in range(len(tables)):
        _interpolate(found, tables[k], nodes[k], states[k, rate])
        out, factor = values[k], deflator[k]
        for p in range(len(out)):
            out[p] += sizes[p] * factor[p] * (least if found[p] < least else found[p])
