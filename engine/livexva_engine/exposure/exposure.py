"""What is kept of a netting set's cube: enough to re-weight for any credit curve."""

from __future__ import annotations

from typing import NamedTuple

from livexva_engine.arrays import Floats
from livexva_engine.exposure.ead import Ead


class Regulatory(NamedTuple):
    """Exposure as the capital rules want it simulated, with its slopes along each of the environment's shifts."""

    epe: Floats  # [date], discounted
    slopes: Floats  # [shift, date]
    hedge_slopes: Floats  # [shift]: of the value of the trades that are marked as hedges
    imm: Ead

    def plus(self, other: Regulatory) -> Regulatory:
        hedges = self.hedge_slopes + other.hedge_slopes
        return Regulatory(self.epe + other.epe, self.slopes + other.slopes, hedges, self.imm.plus(other.imm))


class Exposure(NamedTuple):
    """Amounts are in the base currency; dates are the grid's."""

    npv: float
    epe: Floats  # [batch, date], discounted
    ene: Floats  # [date], discounted and positive
    annuity: Floats  # [date]: the value of a unit running spread, by when it is paid
    collateral: float  # held today
    ead: Ead
    maturity: float  # effective, in years
    last_day: int
    trade_npvs: Floats  # [trade]
    regulatory: Regulatory | None = None
    # A trial leaves these out, as they take as long as all the rest.
    pfe: Floats | None = None  # [date], undiscounted
    epe_netted: Floats | None = None  # [date], without collateral


class Trial(NamedTuple):
    """A netting set without a deal and with it, and the deal's new trades alone."""

    before: Exposure
    after: Exposure
    alone: Exposure


class Standalone(NamedTuple):
    """One trade's discounted profiles, each [date], as if its netting set held nothing else."""

    epe: Floats
    ene: Floats
    epe_gross: Floats  # without collateral
