"""Burgard and Kjaer's (2011) value of a derivative between two parties that may default."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, fields

import numpy as np
from scipy.linalg import solve_banded
from scipy.special import exprel

from livexva_engine.arrays import Floats
from livexva_engine.errors import between, positive

_NODES, _STEPS, _REACH = 801, 400, 7  # the grid reaches so many standard deviations each way


@dataclass(frozen=True)
class Credit:
    their_hazard: float
    their_recovery: float
    our_hazard: float = 0.0
    our_recovery: float = 0.4
    funding_spread: float = 0.0

    def __post_init__(self) -> None:
        for field in fields(self):
            between(field.name, getattr(self, field.name), 0, 1)

    @property
    def on_asset(self) -> float:
        return (1 - self.their_recovery) * self.their_hazard + self.funding_spread

    @property
    def on_liability(self) -> float:
        return (1 - self.our_recovery) * self.our_hazard


def burgard_kjaer_option(value: float, years: float, credit: Credit, risky_close_out: bool = False) -> float:
    """Of a deal whose risk-free `value` V keeps its sign, with c the cost of credit on that side and λ both hazards:

    risk-free close-out: V·(1 - c·(1 - exp(-λ·T))/λ)        risky close-out: V·exp(-c·T)
    """
    cost = (credit.on_asset if value > 0 else credit.on_liability) * positive("years", years)
    if risky_close_out:
        return value * math.exp(-cost)
    return value * (1 - cost * float(exprel(-(credit.their_hazard + credit.our_hazard) * years)))


def burgard_kjaer(
    payoff: Callable[[Floats], Floats],
    spot: float,
    rate: float,
    volatility: float,
    years: float,
    credit: Credit,
    risky_close_out: bool = False,
) -> tuple[float, float]:
    """The risk-free value V of a payoff on a lognormal share, and its adjustment U. With 𝓛 the Black-Scholes operator,

    risk-free close-out: 𝓛U = λ·U + c(V)        risky close-out: 𝓛U = c(V + U)        c(M) = c₊·max(M, 0) + c₋·min(M, 0)

    by Crank-Nicolson in ln S, after two implicit steps that smooth the payoff's kink.
    """
    reach = _REACH * positive("volatility", volatility) * math.sqrt(positive("years", years))
    logs, dx = np.linspace(-reach, reach, _NODES, retstep=True)
    diffusion = volatility**2 / (2 * dx**2)
    drift = (between("rate", rate, -1, 1) - volatility**2 / 2) / (2 * dx)
    dt = years / _STEPS
    bands = np.outer([diffusion + drift, -2 * diffusion - rate, diffusion - drift], np.ones(_NODES))
    bands[0, 1] = bands[2, -2] = 0.0  # the edges are only discounted
    bands[1, [0, -1]] = -rate
    both = credit.their_hazard + credit.our_hazard
    identity = np.array([[0.0], [1.0], [0.0]])

    def advance(values: Floats, source: Floats | float, share: float) -> Floats:
        moved = bands[1] * values + np.append(bands[0, 1:] * values[1:], 0) + np.append(0, bands[2, :-1] * values[:-1])
        return solve_banded((1, 1), identity - share * dt * bands, values + dt * ((1 - share) * moved - source))

    def cost(free: Floats, adjustment: Floats) -> Floats:
        close_out = free + adjustment if risky_close_out else free
        lost = credit.on_asset * np.maximum(close_out, 0) + credit.on_liability * np.minimum(close_out, 0)
        return lost if risky_close_out else lost + both * adjustment

    free = np.asarray(payoff(positive("spot", spot) * np.exp(logs)), float)
    adjustment = np.zeros(_NODES)
    for step in range(_STEPS):
        share = 1.0 if step < 2 else 0.5
        early = cost(free, adjustment)
        free = advance(free, 0.0, share)
        late = cost(free, advance(adjustment, early, share))
        adjustment = advance(adjustment, (early + late) / 2, share)
    return float(free[_NODES // 2]), float(adjustment[_NODES // 2])
