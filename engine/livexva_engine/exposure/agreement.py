"""The legal terms that turn a netting set's value into its exposure."""

from __future__ import annotations

from typing import NamedTuple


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

    @property
    def shape(self) -> tuple[bool, int | None]:
        """Agreements of one shape can share a cube."""
        return self.nets, self.csa and self.csa.look_back

    def csa_in_use(self, trades: int) -> Csa | None:
        """An idle CSA needs no market."""
        return self.csa if self.csa and (trades or self.csa.independent_amount or self.csa.balance) else None
