"""Rating transitions, for downgrade triggers. Ratings move independently of the market."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from livexva_engine.arrays import Floats
from livexva_engine.capital.rules import GRADES
from livexva_engine.dates.days import YEAR
from livexva_engine.errors import Invalid, about, between, one_of

_STATES = (*GRADES, "D")


class Transitions:
    """A continuous-time chain, whose generator is the logarithm of the one-year matrix with negative rates set to 0."""

    def __init__(self, probabilities: Mapping[str, float]) -> None:
        from scipy.linalg import logm  # slow to import, and few books have triggers

        matrix = np.full((len(_STATES), len(_STATES)), np.nan)
        for key, value in probabilities.items():
            with about(f"transitions {key!r}"):
                start, _, end = key.upper().partition(":")
                cell = GRADES.index(one_of("grade", start, GRADES)), _STATES.index(one_of("grade", end, _STATES))
                matrix[cell] = between("the value", value, 0, 1)
        for row, grade in enumerate(GRADES):
            total, stays = np.nansum(matrix[row]), matrix[row, row]
            if np.isnan(matrix[row]).all():
                raise Invalid(f"transitions: there is no row for {grade}")
            if (abs(total - 1) > 2e-3 and not np.isnan(stays)) or total > 1 + 2e-3:
                raise Invalid(f"transitions: the probabilities from {grade} add up to {total:g}, not 1")
        matrix = _with_row_sums(np.nan_to_num(matrix), 1.0)
        rates = logm(matrix) if np.linalg.det(matrix) > 1e-9 else np.array(1j)
        if np.abs(np.imag(rates)).max() > 1e-9:
            raise Invalid("transitions: no continuous-time chain has this one-year matrix")
        self.generator: Floats = _with_row_sums(np.maximum(np.real(rates), 0.0), 0.0)

    def untriggered(self, grade: str, trigger: str, days: tuple[int, ...]) -> Floats:
        """[2, date]: the probability that the rating has not been below `trigger`, given default on the date, and given
        survival to it. A trigger that is already hit, and has not been acted on, is taken never to be."""
        return _untriggered(self.generator.tobytes(), GRADES.index(grade), GRADES.index(trigger) + 1, days)


def _with_row_sums(matrix: Floats, total: float) -> Floats:
    np.fill_diagonal(matrix, 0.0)
    return matrix + np.diag(total - matrix.sum(axis=1))


@lru_cache(maxsize=256)
def _untriggered(generator: bytes, start: int, allowed: int, days: tuple[int, ...]) -> Floats:
    from scipy.linalg import expm

    rates = np.frombuffer(generator).reshape(len(_STATES), -1)
    years = np.array(days)[:, None, None] / YEAR
    if start >= allowed:
        return np.ones((2, len(days)))
    kept, alive = (expm(rates[:size, :size] * years)[:, start] for size in (allowed, len(GRADES)))
    defaults = alive @ rates[:-1, -1]
    given_default = np.divide(kept @ rates[:allowed, -1], defaults, out=np.ones(len(days)), where=defaults > 0)
    return np.array([given_default, kept.sum(axis=1) / alive.sum(axis=1)])
