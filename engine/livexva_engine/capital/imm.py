"""Exposure at default and effective maturity by the Internal Model Method (CRE53)."""

from typing import NamedTuple

import numpy as np

from livexva_engine.arrays import Floats
from livexva_engine.capital.rules import Rules


class ImmEad(NamedTuple):
    eepe: float
    ead: float
    maturity_cva: float
    maturity_irb: float


def exposure_at_default(rules: Rules, times: Floats, ee: Floats, discount: Floats) -> ImmEad:
    """From the undiscounted expected exposure. Arrays are [date], from today to the longest maturity.

        EEPE = the mean of the running maximum of EE over the first year, or the netting set's life if that is shorter
        M    = 1 + Σ_{t>1} EE·Δt·df / Σ_{t≤1} effective EE·Δt·df

    A step that spans the end of the first year counts on both sides of it.
    """
    within, beyond = np.diff(np.minimum(times, 1.0)), np.diff(np.maximum(times, 1.0))
    effective = np.maximum.accumulate(ee)[1:]
    eepe, first_year = float(effective @ within / within.sum()), float(effective * within @ discount[1:])
    maturity = 1 + float(ee[1:] * beyond @ discount[1:]) / first_year if first_year else 1.0
    return ImmEad(eepe, rules["imm"]["alpha"] * eepe, maturity, min(maturity, rules["imm"]["irb_maturity_cap"]))
