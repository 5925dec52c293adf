"""What turns a netting set's value into its exposure: the legal terms, and how the two parties may default."""

from __future__ import annotations

from typing import NamedTuple

from livexva_engine.models.intensity import Default
from livexva_engine.models.model import Jumps

POSITIVE, NEGATIVE = 0, 1  # the sides: EPE, which their default costs us, and ENE, which ours costs them


class MarginTerms(NamedTuple):
    """Of initial margin."""

    covers: tuple[bool, bool]  # by side: whether we receive it, and whether we post it
    deviations: float  # its quantile, of a standard normal


class Csa(NamedTuple):
    """Amounts are in its currency, and positive when we hold them. Who never posts has an infinite threshold."""

    currency: int
    threshold_receive: float
    threshold_post: float
    mta_receive: float
    mta_post: float
    independent_amount: float
    mpor_days: int  # business days
    balance: float | None  # None if today's call has been met
    spread: float | None = None  # what collateral earns over the discount rate
    initial_margin: MarginTerms | None = None

    @property
    def look_back(self) -> int:
        """The margin period in calendar days, seven for every five."""
        return round(self.mpor_days * 7 / 5)

    def required(self, value: float) -> float:
        owed = value + self.independent_amount
        return max(owed - self.threshold_receive, 0.0) + min(owed + self.threshold_post, 0.0)


class Agreement(NamedTuple):
    nets: bool = True
    csa: Csa | None = None
    grade: str = ""  # the counterparty's, for downgrade triggers
    defaults: tuple[Default | None, Default | None] = (None, None)  # by side; None if it is independent of the market

    @property
    def jumps(self) -> set[Jumps]:
        return {default.jumps for default in self.defaults if default and default.jumps}

    @property
    def shape(self) -> tuple[object, ...]:
        """Agreements of one shape can share a cube."""
        layers = self.csa and (self.csa.look_back, bool(self.csa.initial_margin))
        theirs = self.defaults[POSITIVE] or Default()  # without netting, its tilts are summed into the regulatory cube
        return self.nets, layers, self.jumps, theirs.jumps if self.nets else theirs

    def csa_in_use(self, trades: int) -> Csa | None:
        """An idle CSA needs no market."""
        return self.csa if self.csa and (trades or self.csa.independent_amount or self.csa.balance) else None
