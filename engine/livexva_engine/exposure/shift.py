"""A direction in which the market is moved, to find a sensitivity."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from livexva_engine.products.stack import Stack, numbers_of


@dataclass(frozen=True, eq=False)
class Shift:
    """Of prices, or else of volatilities. Sensitivities are per unit of it."""

    size: float  # the usual step
    logs: Stack | None = None  # added to the logarithms that price flows
    is_relative: bool = False  # whether a step of 0.01 multiplies prices by 1.01
    rates: tuple[int, ...] = ()  # currencies whose short rates' volatilities are scaled
    assets: tuple[int, ...] = ()  # assets whose prices' volatilities are scaled

    @cached_property
    def numbers(self) -> frozenset[int]:
        """Of the functions in `logs`."""
        return frozenset(numbers_of(self.logs.keys[1:]) if self.logs else ())

    @property
    def wide_step(self) -> float:
        """For values that jump. A basis point makes so few paths jump that a bump of it is mostly noise."""
        return 10 * self.size if self.logs and not self.is_relative else self.size
