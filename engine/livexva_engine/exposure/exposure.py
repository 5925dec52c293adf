"""What is kept of a netting set's cube: enough to re-weight for any credit curve."""

from __future__ import annotations

from typing import NamedTuple

from livexva_engine.arrays import Floats
from livexva_engine.exposure.agreement import POSITIVE
from livexva_engine.exposure.ead import Ead


class Regulatory(NamedTuple):
    """Exposure as the capital rules want it simulated, with its slopes along each of the environment's shifts."""

    epe: Floats  # [date], discounted, and given their default
    tilts: Floats  # as in AtDefault
    slopes: Floats  # [shift, date]
    hedge_slopes: Floats  # [shift]: of the value of the trades that are marked as hedges
    imm: Ead

    def plus(self, other: Regulatory) -> Regulatory:
        slopes = self.slopes + other.slopes, self.hedge_slopes + other.hedge_slopes
        return Regulatory(self.epe + other.epe, self.tilts + other.tilts, *slopes, self.imm.plus(other.imm))


class AtDefault(NamedTuple):
    """One side's discounted exposure, given that the party who owes it defaults on the date."""

    mean: Floats  # [batch, date]
    tilts: Floats  # [2, date]: what each of an intensity's tilts adds to it
    netted: Floats | None  # [date], without collateral
    is_floored: bool  # whether it came out well below zero on some date


class Tail(NamedTuple):
    """Undiscounted, and real-world if the settings say so."""

    pfe: Floats  # [date]
    expected_shortfall: Floats  # [date]
    effective_epe: float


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
    funding: Floats  # [side, date]: as epe and ene, before initial margin, which cannot be spent
    at_default: tuple[AtDefault | None, AtDefault | None]  # by side; None if default is independent of the market
    collateral_interest: Floats | None  # [date], discounted: the expected balance times its spread
    initial_margin: Floats | None  # [date], discounted
    posts_margin: bool
    projected: Floats | None  # [2, date], discounted: EAD and M·D·EAD
    regulatory: Regulatory | None = None
    # A trial leaves these out, as they take as long as all the rest.
    tail: Tail | None = None
    epe_netted: Floats | None = None  # [date], without collateral

    @property
    def loss_batches(self) -> Floats:
        """[batch, date]: the exposure that CVA weights."""
        theirs = self.at_default[POSITIVE]
        return theirs.mean if theirs else self.epe

    def loss(self, side: int) -> Floats:
        """[date]: the exposure that CVA or DVA weights."""
        if side == POSITIVE:
            return self.loss_batches.mean(axis=0)
        return ours.mean.mean(axis=0) if (ours := self.at_default[side]) else self.ene


class Trial(NamedTuple):
    """A netting set without a deal and with it, and the deal's new trades alone."""

    before: Exposure
    after: Exposure
    alone: Exposure


class Standalone(NamedTuple):
    """One trade's discounted profiles, each [date], as if its netting set held nothing else."""

    loss: Floats  # as CVA weights it
    own_loss: Floats  # as DVA does
    gross_loss: Floats  # without collateral
    epe_gross: Floats
