"""The book at one revision. A change makes a new state, which shares whatever it did not touch."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from livexva.v1.book_pb2 import Hedge
from livexva_engine.book.limits import Limits
from livexva_engine.book.parties import Counterparty, Name, Portfolio
from livexva_engine.book.setup import Setup
from livexva_engine.errors import about
from livexva_engine.exposure.environment import Environment
from livexva_engine.market.credit import CreditCurve
from livexva_engine.market.market import Market, Need
from livexva_engine.models.fitting import FittedModel
from livexva_engine.models.spec import CreditSpec
from livexva_engine.xva.adjustments import DefaultWeights
from livexva_engine.xva.wrong_way import Fitted


@dataclass(frozen=True, eq=False)
class State:
    setup: Setup
    market: Market
    fitted: FittedModel
    environment: Environment
    counterparties: Mapping[str, Counterparty] = field(default_factory=dict)
    portfolios: Mapping[str, Portfolio] = field(default_factory=dict)
    hedges: Mapping[str, Hedge] = field(default_factory=dict)
    limits: Limits = field(default_factory=Limits)
    legal_groups: Mapping[str, str] = field(default_factory=dict)  # the groups that hedges show to be one

    def group_of(self, name: Name) -> str:
        return self.legal_groups.get(name.group, name.group)

    @cached_property
    def _by_curve(self) -> dict[str, Counterparty]:
        users = Counter(party.credit_curve for party in self.counterparties.values())
        return {party.credit_curve: party for party in self.counterparties.values() if users[party.credit_curve] == 1}

    def party_named(self, name: str) -> Counterparty | None:
        """By its id, or by a credit curve that is its alone."""
        return self.counterparties.get(name) or (self._by_curve.get(name) if name else None)

    def portfolios_of(self, counterparty: str) -> list[Portfolio]:
        party = self.counterparties.get(counterparty)
        return [self.portfolios[name] for name in party.netting_sets] if party else []

    def check(self, needs: Iterable[Need]) -> None:
        """Refuses unless trades with these needs can be valued."""
        for need in sorted({Need("currency", self.market.frame.base_currency), *needs}):
            self.market.check(need)
            self.fitted.check(need)

    def proxy_of(self, name: Name) -> str | None:
        """The curve that stands in for one that has no quotes, if any does."""
        if name.credit_curve in self.market.credit_curves or self.market.quotes.of("credit", name.credit_curve):
            return None
        return self.setup.proxy_curve(name.sector, name.grade)

    def credit_curve_of(self, name: Name) -> str:
        """The name of the curve that it is valued on."""
        return self.proxy_of(name) or name.credit_curve

    def credit_of(self, name: Name) -> CreditCurve:
        return self.market.credit(self.credit_curve_of(name))

    def own_credit(self) -> CreditCurve | None:
        with about("own_credit"):
            return self.market.credit(self.setup.own_credit) if self.setup.own_credit else None

    def weights_of(self, theirs: CreditCurve, ours: CreditCurve | None) -> DefaultWeights:
        setup = self.setup
        return DefaultWeights(setup.simulation.grid, theirs, ours, setup.integration, setup.first_to_default)

    def default_weights(self, counterparty: str) -> DefaultWeights:
        return self.weights_of(self.credit_of(self.counterparties[counterparty]), self.own_credit())

    def credit_spec(self, party: Counterparty) -> CreditSpec | None:
        """The model under its id, or else under its curve's name."""
        specs = self.setup.model.credit
        return specs.get(party.id) or specs.get(self.credit_curve_of(party))

    def credit_models(self, counterparty: str) -> tuple[Fitted | None, Fitted | None]:
        """Theirs and ours. There are none until both parties have their curves."""
        setup, party = self.setup, self.counterparties[counterparty]
        if not (setup.model.credit and self.has_credit_curves(counterparty)):
            return None, None

        def fitted(spec: CreditSpec | None, curve: CreditCurve | None) -> Fitted | None:
            return Fitted(spec, curve, setup.simulation, setup.integration) if spec and curve else None

        ours = fitted(setup.model.credit.get(setup.own_credit), self.own_credit())
        return fitted(self.credit_spec(party), self.credit_of(party)), ours

    def has_credit_curves(self, counterparty: str) -> bool:
        party = self.counterparties[counterparty]
        names = filter(None, (self.credit_curve_of(party), self.setup.own_credit))
        return all(name in self.market.credit_curves for name in names)
