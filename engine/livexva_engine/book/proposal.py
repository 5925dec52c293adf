"""A change on its way through the checks."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

from livexva.v1 import book_pb2 as pb
from livexva_engine.book.parties import Portfolio
from livexva_engine.book.state import State
from livexva_engine.errors import Duplicate, Invalid, NotFound, unknown
from livexva_engine.market.quotes import QuoteUpdate
from livexva_engine.products.resolved import ResolvedTrade

T = TypeVar("T")


@dataclass
class Proposal:
    """A change that has passed every check, and the state that it leads to."""

    change: pb.Change
    state: State
    quotes: QuoteUpdate
    touched: set[str] = field(default_factory=set)  # counterparties whose results may differ
    added: dict[str, list[ResolvedTrade]] = field(default_factory=lambda: defaultdict(list))  # by netting set
    removed: dict[str, set[str]] = field(default_factory=lambda: defaultdict(set))  # trade ids, by netting set
    warnings: list[str] = field(default_factory=list)

    @property
    def edited_sets(self) -> list[str]:
        """Those whose trades or terms change."""
        return sorted({*self.added, *self.removed, *(terms.netting_set for terms in self.change.put.netting_sets)})

    @property
    def reshapes_market(self) -> bool:
        """Whether quotes come or go, rather than just taking new values."""
        return bool(self.change.remove_quotes) or len(self.quotes.added) != len(self.quotes.dropped)

    @property
    def only_moves_quotes(self) -> bool:
        given = [term.name for message in (self.change, self.change.put) for term, _ in message.ListFields()]
        return given == ["put", "quotes"] and not self.reshapes_market


def replace_portfolios(proposal: Proposal, portfolios: Iterable[Portfolio]) -> None:
    if by_id := {portfolio.id: portfolio for portfolio in portfolios}:
        proposal.state = replace(proposal.state, portfolios={**proposal.state.portfolios, **by_id})
        proposal.touched.update(portfolio.terms.counterparty for portfolio in by_id.values())


def check_once(seen: set[str], name: str) -> None:
    if name in seen:
        raise Duplicate("duplicate id: it is given twice")
    seen.add(name)


def find(what: str, name: str, among: Mapping[str, T]) -> T:
    if name not in among:
        raise (NotFound if name else Invalid)(unknown(what, name, among))
    return among[name]


def listed(names: list[str], most: int = 50) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if names[most:] else "")
