"""Numbered piecewise-linear functions of the day, laid end to end so that one interpolation serves them all."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numba import types

from livexva_engine.arrays import Floats, Ints
from livexva_engine.compiled import F1, kernel

_SPAN = 2.0**18
_EDGE = 2.0**16  # days; beyond any date that is valued


def key_of(numbers: int | Ints, days: int | Ints | Floats) -> Floats:
    return np.multiply(numbers, _SPAN) + days


def numbers_of(keys: Floats) -> list[int]:
    return np.flatnonzero(np.bincount((keys / _SPAN + 0.5).astype(np.int64))).tolist()


class Stack(NamedTuple):
    keys: Floats
    values: Floats

    @classmethod
    def of(cls, functions: Mapping[int, tuple[Floats, Floats]], elsewhere: float = np.nan) -> Stack:
        """Each function is its days and its values."""
        ordered = sorted(functions.items())
        keys = np.concatenate([[-_SPAN], *(key_of(number, days) for number, (days, _) in ordered)])
        return cls(keys, np.concatenate([[elsewhere], *(values for _, (_, values) in ordered)]))

    @classmethod
    def sparse(cls, functions: Mapping[int, tuple[Floats, Floats]]) -> Stack:
        """These are flat beyond their days, and all other functions are zero."""
        padded = {
            number: (np.r_[-_EDGE - 1, -_EDGE, days, _EDGE, _EDGE + 1], np.r_[0, values[0], values, values[-1], 0])
            for number, (days, values) in functions.items()
        }
        return cls.of(padded, 0.0)

    def __call__(self, keys: Floats) -> Floats:
        return np.asarray(np.interp(keys, self.keys, self.values))

    def plus(self, other: Stack, scale: float) -> Stack:
        keys = np.union1d(self.keys, other.keys)
        return Stack(keys, self(keys) + scale * other(keys))

    def change_to(self, other: Stack, per: float) -> Stack:
        """`other` has the same keys. Runs of zeros are kept only at their ends."""
        change = np.nan_to_num(other.values - self.values) / per
        kept = np.convolve(change != 0, np.ones(3), "same") > 0
        kept[0] = True
        return Stack(self.keys[kept], change[kept])

    def pull_back(self, slopes: Floats, keys: Floats, amounts: Floats) -> None:
        """The adjoint of a look-up: adds ∂(Σ amounts·self(keys))/∂values to `slopes`."""
        _share_out(slopes, self.keys, keys, amounts)


@kernel(types.void(F1, F1, F1, F1))
def _share_out(slopes: Floats, nodes: Floats, keys: Floats, amounts: Floats) -> None:
    left = 0
    for n, key in enumerate(keys):
        if not nodes[left] <= key <= nodes[left + 1]:  # a trade's flows are in order, so it often is
            left = min(max(int(np.searchsorted(nodes, key)) - 1, 0), len(nodes) - 2)
        share = (key - nodes[left]) / (nodes[left + 1] - nodes[left])
        slopes[left] += (1 - share) * amounts[n]
        slopes[left + 1] += share * amounts[n]
