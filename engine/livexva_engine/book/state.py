"""The book at one revision. A change makes a new state, which shares whatever it did not touch."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from livexva_engine.book.parties import Counterparty, Portfolio
from livexva_engine.book.setup import Setup
from livexva_engine.errors import about
from livexva_engine.exposure.environment import Environment
from livexva_engine.market.market import Market, Need
from livexva_engine.models.fitting import FittedModel
from livexva_engine.xva.adjustments import DefaultWeights


@dataclass(frozen=True, eq=False)
class State:
    setup: Setup
    market: Market
    fitted: FittedModel
    environment: Environment
    counterparties: Mapping[str, Counterparty]
    portfolios: Mapping[str, Portfolio]

    def portfolios_of(self, counterparty: str) -> list[Portfolio]:
        party = self.counterparties.get(counterparty)
        return [self.portfolios[name] for name in party.netting_sets] if party else []

    def check(self, needs: Iterable[Need]) -> None:
        """Refuses unless trades with these needs can be valued."""
        for need in sorted({Need("currency", self.market.frame.base_currency), *needs}):
            self.market.check(need)
            self.fitted.check(need)

    def default_weights(self, counterparty: str) -> DefaultWeights:
        setup, theirs = self.setup, self.market.credit(self.counterparties[counterparty].credit_curve)
        with about("own_credit"):
            ours = self.market.credit(setup.own_credit) if setup.own_credit else None
        return DefaultWeights(setup.simulation.grid, theirs, ours, setup.integration, setup.first_to_default)

    def has_credit_curves(self, counterparty: str) -> bool:
        names = filter(None, (self.counterparties[counterparty].credit_curve, self.setup.own_credit))
        return all(name in self.market.credit_curves for name in names)
