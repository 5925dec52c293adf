"""Counterparties and netting sets, checked."""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from statistics import NormalDist

from livexva.v1 import book_pb2 as pb
from livexva_engine.capital.rules import parse_rating, parse_sector
from livexva_engine.errors import Invalid, between, check_id, decimal_rate
from livexva_engine.exposure.agreement import Agreement, Csa, MarginTerms
from livexva_engine.market.frame import Frame
from livexva_engine.market.market import Need
from livexva_engine.market.quotes import Subject
from livexva_engine.products.resolved import ResolvedTrade

DEFAULT_MPOR_DAYS, DEFAULT_MARGIN_QUANTILE = 10, 0.99
_UNSIGNED = ("threshold_receive", "threshold_post", "mta_receive", "mta_post")
_SIGNED = ("independent_amount", "collateral_balance")
CSA_AMOUNTS = (*_UNSIGNED, *_SIGNED)
_epochs = itertools.count()


@dataclass(frozen=True)
class Name:
    """What can default: a counterparty, or the reference of a hedge."""

    id: str
    credit_curve: str
    sector: str  # empty if not given
    grade: str  # empty if unrated
    group: str


@dataclass(frozen=True)
class Counterparty(Name):
    terms: pb.Counterparty
    netting_sets: tuple[str, ...] = ()  # in order

    @classmethod
    def of(cls, terms: pb.Counterparty, netting_sets: tuple[str, ...]) -> Counterparty:
        name = check_id("counterparty", terms.counterparty)
        curve = check_id("credit_curve", terms.credit_curve or name)
        group = check_id("group", terms.group or name)
        sector = terms.sector and parse_sector("sector", terms.sector)
        return cls(name, curve, sector, parse_rating(terms.rating), group, terms, netting_sets)


def _margin_terms(terms: pb.NettingSet, mpor_days: int) -> MarginTerms | None:
    who = terms.initial_margin
    has_quantile = terms.HasField("initial_margin_quantile")
    if who not in pb.Csa.values():
        raise Invalid(f"unknown initial_margin {who}")
    if not who:
        if has_quantile:
            raise Invalid("initial_margin_quantile needs initial_margin, which says who posts")
        return None
    if not mpor_days:
        raise Invalid("initial_margin needs an mpor_days of at least 1")
    quantile = terms.initial_margin_quantile if has_quantile else DEFAULT_MARGIN_QUANTILE
    deviations = NormalDist().inv_cdf(between("initial_margin_quantile", quantile, 0.5, 0.9999, " (99% is 0.99)"))
    return MarginTerms((who != pb.CSA_POST_ONLY, who != pb.CSA_RECEIVE_ONLY), deviations)


def agreement_of(terms: pb.NettingSet, frame: Frame, grade: str) -> Agreement:
    if terms.csa not in pb.Csa.values():
        raise Invalid(f"unknown csa {terms.csa}")
    for name in _UNSIGNED:
        between(name, getattr(terms, name), 0, 1e18)
    for name in _SIGNED:
        between(name, getattr(terms, name), -1e16, 1e16)
    mpor_days = int(between("mpor_days", terms.mpor_days, 0, 250)) if terms.HasField("mpor_days") else DEFAULT_MPOR_DAYS
    nets = terms.netting or not terms.HasField("netting")
    if not terms.csa:
        if terms.initial_margin:
            raise Invalid("initial_margin needs a csa")
        return Agreement(nets, None, grade)
    if not nets:
        raise Invalid("a csa needs a netting agreement")
    has_spread = terms.HasField("collateral_spread")
    csa = Csa(
        currency=frame.currency_number("csa_currency", terms.csa_currency or frame.base_currency),
        threshold_receive=math.inf if terms.csa == pb.CSA_POST_ONLY else terms.threshold_receive,
        threshold_post=math.inf if terms.csa == pb.CSA_RECEIVE_ONLY else terms.threshold_post,
        mta_receive=terms.mta_receive,
        mta_post=terms.mta_post,
        independent_amount=terms.independent_amount,
        mpor_days=mpor_days,
        balance=terms.collateral_balance if terms.HasField("collateral_balance") else None,
        spread=decimal_rate("collateral_spread", terms.collateral_spread, -0.2, 0.2) if has_spread else None,
        initial_margin=_margin_terms(terms, mpor_days),
    )
    return Agreement(nets, csa, grade)


@dataclass(frozen=True, eq=False)
class Portfolio:
    """A netting set with its trades. A cube stays good for it while the epoch and the trades are the same."""

    terms: pb.NettingSet
    agreement: Agreement
    trades: tuple[ResolvedTrade, ...] = ()
    subjects: frozenset[Subject] = frozenset()  # the market data that its trades depend on, and their triggers
    epoch: int = field(default_factory=lambda: next(_epochs))

    @cached_property
    def id(self) -> str:
        return self.terms.netting_set

    @cached_property
    def nonlinear(self) -> int:
        """How many of its trades are valued on their own."""
        return sum(bool(trade.options or trade.right or trade.termination) for trade in self.trades)

    @property
    def is_live(self) -> bool:
        """Whether it has any exposure: collateral alone can give it some."""
        csa = self.agreement.csa
        return bool(self.trades or (csa and (csa.independent_amount or csa.balance)))

    def collateral_needs(self, frame: Frame) -> list[Need]:
        csa = self.agreement.csa
        return [Need("currency", frame.currencies[csa.currency])] if csa else []

    def named(self, family: str) -> list[str]:
        return sorted(subject.name for subject in self.subjects if subject.family == family)

    def renewed(self) -> Portfolio:
        """In a new epoch. A tick does this to every netting set, so it keeps what is cached, and skips `__init__`."""
        vars(other := object.__new__(Portfolio)).update(vars(self), epoch=next(_epochs))
        return other

    def on_terms(self, terms: pb.NettingSet, agreement: Agreement, frame: Frame) -> Portfolio:
        """In a new epoch if it now follows other quotes, since ticks of those have not renewed it."""
        new = replace(self, terms=terms, agreement=agreement)
        follows_same = (new.is_live, new.collateral_needs(frame)) == (self.is_live, self.collateral_needs(frame))
        return new if follows_same else new.renewed()

    def on_market_of(self, earlier: Portfolio) -> Portfolio | None:
        """If it only adds trades that need no other market data, so that the earlier cubes can take them."""
        extends = self.terms is earlier.terms and self.trades[: len(earlier.trades)] == earlier.trades
        return replace(self, epoch=earlier.epoch) if extends and self.subjects <= earlier.subjects else None

    def edited(self, added: list[ResolvedTrade], removed: set[str]) -> Portfolio:
        kept = tuple(trade for trade in self.trades if trade.trade_id not in removed) if removed else self.trades
        subjects = _subjects([*kept, *added]) if removed else self.subjects | _subjects(added)
        return replace(self, trades=kept + tuple(added), subjects=subjects)


def _subjects(trades: list[ResolvedTrade]) -> frozenset[Subject]:
    needs = frozenset().union(*(trade.needs for trade in trades))
    # Today's fixing is not needed, but is used if it comes.
    names = {(need.family, need.name) for need in needs} | {("fixing", n.name) for n in needs if n.family == "curve"}
    names |= {("trigger", trade.trigger) for trade in trades if trade.trigger}
    return frozenset(Subject(*name) for name in names)
