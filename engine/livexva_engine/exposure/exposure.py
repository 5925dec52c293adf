"""What is kept of a netting set's cube: enough to re-weight for any credit curve."""

from __future__ import annotations

from typing import NamedTuple

from livexva_engine.arrays import Floats


class Exposure(NamedTuple):
    """Amounts are in the base currency; dates are the grid's."""

    npv: float
    epe: Floats  # [batch, date], discounted
    ene: Floats  # [date], discounted and positive
    pfe: Floats | None  # [date], undiscounted; a trial leaves it out, as it takes as long as all the rest
    annuity: Floats  # [date]: the value of a unit running spread, by when it is paid
    ead: float
    maturity: float  # effective, in years
    last_day: int
    trade_npvs: Floats  # [trade]


class Trial(NamedTuple):
    """A netting set without a deal and with it, and the deal's new trades alone."""

    before: Exposure
    after: Exposure
    alone: Exposure
