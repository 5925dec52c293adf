"""Counterparties and netting sets, checked."""

from __future__ import annotations

import itertools
from dataclasses import dataclass, field, replace
from functools import cached_property

from livexva.v1 import book_pb2 as pb
from livexva_engine.capital.rules import parse_rating, parse_sector
from livexva_engine.dates.conventions import currency_code
from livexva_engine.errors import Invalid, between
from livexva_engine.market.quotes import Subject
from livexva_engine.products.resolved import ResolvedTrade

MAX_ID_LENGTH = 200
_epochs = itertools.count()


def check_id(field: str, text: str) -> str:
    if not text:
        raise Invalid(f"{field} is required")
    if len(text) > MAX_ID_LENGTH or not text.isprintable() or text != text.strip():
        raise Invalid(f"{field} must be at most {MAX_ID_LENGTH} printable characters, with no space at either end")
    return text


@dataclass(frozen=True)
class Counterparty:
    terms: pb.Counterparty
    credit_curve: str
    sector: str  # empty if not given
    grade: str  # empty if unrated
    netting_sets: tuple[str, ...] = ()  # in order

    @classmethod
    def of(cls, terms: pb.Counterparty, netting_sets: tuple[str, ...]) -> Counterparty:
        check_id("counterparty", terms.counterparty)
        curve = terms.credit_curve or terms.counterparty
        return cls(
            terms,
            curve,
            terms.sector and parse_sector("sector", terms.sector),
            parse_rating(terms.rating),
            netting_sets,
        )


def check_netting_set(terms: pb.NettingSet) -> None:
    check_id("netting_set", terms.netting_set)
    check_id("counterparty", terms.counterparty)
    if terms.csa not in pb.Csa.values():
        raise Invalid(f"unknown csa {terms.csa}")
    if terms.csa_currency:
        currency_code("csa_currency", terms.csa_currency)
    for name in ("threshold_receive", "threshold_post", "mta_receive", "mta_post"):
        between(name, getattr(terms, name), 0, 1e18)
    for name in ("independent_amount", "collateral_balance"):
        between(name, getattr(terms, name), -1e16, 1e16)
    between("mpor_days", terms.mpor_days, 0, 250)


@dataclass(frozen=True, eq=False)
class Portfolio:
    """A netting set with its trades. A cube stays good for it while the epoch and the trades are the same."""

    terms: pb.NettingSet
    trades: tuple[ResolvedTrade, ...] = ()
    subjects: frozenset[Subject] = frozenset()  # the market data that its trades depend on
    epoch: int = field(default_factory=lambda: next(_epochs))

    @cached_property
    def id(self) -> str:
        return self.terms.netting_set

    def renewed(self) -> Portfolio:
        return Portfolio(self.terms, self.trades, self.subjects)

    def edited(self, added: list[ResolvedTrade], removed: set[str]) -> Portfolio:
        kept = tuple(trade for trade in self.trades if trade.trade_id not in removed) if removed else self.trades
        subjects = _subjects([*kept, *added]) if removed else self.subjects | _subjects(added)
        return replace(self, trades=kept + tuple(added), subjects=subjects)


def _subjects(trades: list[ResolvedTrade]) -> frozenset[Subject]:
    needs = frozenset().union(*(trade.needs for trade in trades))
    # Today's fixing is not needed, but is used if it comes.
    names = {(need.family, need.name) for need in needs} | {("fixing", n.name) for n in needs if n.family == "curve"}
    return frozenset(Subject(*name) for name in names)
