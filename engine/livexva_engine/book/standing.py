"""The values that limits are set on, for a netting set, a counterparty or the book."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from livexva.v1.limit_pb2 import Limit
from livexva.v1.risk_pb2 import HedgeRisk
from livexva_engine.arrays import Floats
from livexva_engine.book import bank_capital
from livexva_engine.book.bank_capital import Contribution
from livexva_engine.book.limits import MEASURES
from livexva_engine.book.measures import SIZE, Measures
from livexva_engine.book.parties import Counterparty, Portfolio
from livexva_engine.book.state import State
from livexva_engine.capital.sums import Sums, merged
from livexva_engine.exposure.exposure import Exposure

_HEDGE_NPV, _HEDGE_DELTA, _PFE = range(SIZE, SIZE + 3)


class Held(NamedTuple):
    """A netting set, valued."""

    portfolio: Portfolio
    exposure: Exposure
    measures: Measures


class Standing(NamedTuple):
    """All that adds up: the measures, the credit hedges' value and CS01, and PFE by date."""

    vector: Floats

    @staticmethod
    def size(state: State) -> int:
        return _PFE + len(state.setup.simulation.days)

    @classmethod
    def of(cls, state: State, sets: Iterable[Held] = (), hedges: Iterable[HedgeRisk] = ()) -> Standing:
        vector = np.zeros(cls.size(state))
        for _, exposure, measures in sets:
            vector[:SIZE] += measures.vector
            vector[_PFE:] += exposure.tail.pfe if exposure.tail else 0.0
        for hedge in hedges:
            vector[_HEDGE_NPV:_PFE] += hedge.npv, hedge.credit_delta
        return cls(vector)

    @property
    def measures(self) -> Measures:
        return Measures(self.vector[:SIZE])

    @property
    def hedge_npv(self) -> float:
        return float(self.vector[_HEDGE_NPV])

    @property
    def peak_pfe(self) -> float:
        return float(self.vector[_PFE:].max())

    def value(self, limit: Limit, capital: Callable[[], Mapping[str, float]]) -> float:
        if limit.metric == "peak_pfe":
            return self.peak_pfe
        if limit.metric == "credit_delta":
            return abs(self.measures.amounts.credit_delta - float(self.vector[_HEDGE_DELTA]))
        if limit.metric == "cva":
            return self.measures.cva
        if limit.metric in MEASURES:
            return float(getattr(self.measures.amounts, limit.metric))
        return [*capital().values()][-1] if limit.metric == "capital" else capital()[limit.metric]


Hedges = Sequence[tuple[Contribution, HedgeRisk]]


def limit_values(
    state: State, party: Counterparty, sets: Sequence[Held], hedges: Callable[[], Hedges]
) -> dict[str, float]:
    """Of the limits on a counterparty and on its netting sets. Their capital is what it would be on its own."""

    @cache  # a counterparty's only netting set has the same
    def capital(names: tuple[str, ...], is_hedged: bool) -> dict[str, float]:
        own = bank_capital.of_counterparty(state, party, (held[:2] for held in sets if held.portfolio.id in names))
        parts = [own.terms, *(part.terms for part, _ in (hedges() if is_hedged else ()))]
        return bank_capital.capital(state.setup, Sums(merged(parts)))

    values: dict[str, float] = {}
    scopes = {("counterparty", party.id): sets} | {("netting_set", held.portfolio.id): [held] for held in sets}
    for scope, members in scopes.items():
        if limits := state.limits.on(scope):
            protection = hedges() if scope[0] == "counterparty" else ()
            standing = Standing.of(state, members, (risk for _, risk in protection))
            charges = partial(capital, tuple(held.portfolio.id for held in members), bool(protection))
            values |= {limit.limit_id: standing.value(limit, charges) for limit in limits}
    return values
