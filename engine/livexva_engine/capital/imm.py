"""Exposure at default and effective maturity by the Internal Model Method (CRE53)."""

from typing import NamedTuple

import numpy as np

from livexva_engine.arrays import Floats, Ints
from livexva_engine.capital.rules import Rules
from livexva_engine.dates.days import YEAR


class ImmEad(NamedTuple):
    eepe: float
    ead: float
    maturity_cva: float
    maturity_irb: float


def days_until(grid: Ints, last_day: int) -> Ints:
    """The grid, ending on a netting set's last day. Collateral with no trades is at risk for a year."""
    end = last_day or int(YEAR)
    return np.minimum(grid[: grid.searchsorted(end) + 1], end)


def effective_epe(times: Floats, ee: Floats) -> float:
    """The mean of the running maximum of EE over the first year, or up to the last time. Arrays are [date]."""
    within = np.diff(np.minimum(times, 1.0))
    return float(np.maximum.accumulate(ee)[1:] @ within / within.sum())


def exposure_at_default(rules: Rules, times: Floats, ee: Floats, discount: Floats) -> ImmEad:
    """From the undiscounted expected exposure. Arrays are [date], from today to the longest maturity.

        EAD = α·effective EPE,    M = 1 + Σ_{t>1} EE·Δt·df / Σ_{t≤1} effective EE·Δt·df

    A step that spans the end of the first year counts on both sides of it.
    """
    within, beyond = np.diff(np.minimum(times, 1.0)), np.diff(np.maximum(times, 1.0))
    eepe = effective_epe(times, ee)
    first_year = float(np.maximum.accumulate(ee)[1:] * within @ discount[1:])
    maturity = 1 + float(ee[1:] * beyond @ discount[1:]) / first_year if first_year else 1.0
    return ImmEad(eepe, rules["imm"]["alpha"] * eepe, maturity, min(maturity, rules["imm"]["irb_maturity_cap"]))
