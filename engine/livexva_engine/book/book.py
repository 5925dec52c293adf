"""The one way in which a book changes: a Change is proposed, checked whole, and only then accepted."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

from livexva.v1 import book_pb2 as pb
from livexva.v1 import trade_pb2
from livexva_engine.book.parties import Counterparty, Portfolio, agreement_of
from livexva_engine.book.setup import Setup
from livexva_engine.book.state import State
from livexva_engine.errors import Duplicate, Invalid, NotFound, Refusals, Unmet, check_id, unknown
from livexva_engine.exposure.environment import Environment
from livexva_engine.market.market import Market, Need
from livexva_engine.market.quotes import Quotes, QuoteUpdate, Subject
from livexva_engine.models.fitting import FittedModel
from livexva_engine.products.prices import Prices
from livexva_engine.products.resolve import resolve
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


class Book:
    def __init__(self) -> None:
        self.state: State | None = None  # until there are settings
        self.trades: dict[str, trade_pb2.Trade] = {}  # outside the state, so that a booking does not copy them all

    def propose(self, change: pb.Change) -> Proposal:
        """Raises a Refusal, and in any case leaves the book as it is."""
        before, trades = (None, {}) if change.clear else (self.state, self.trades)
        proposal = _with_market(before, change)
        is_rebuilt = not before or proposal.state.market.frame is not before.market.frame
        _put_parties(proposal, is_rebuilt)
        _edit_trades(proposal, trades, is_rebuilt)
        _remove_parties(proposal)
        if before:
            _follow_market(proposal, before, is_rebuilt)
        if change.clear and self.state:
            proposal.touched.update(self.state.counterparties)
        _check_parties(proposal)
        return proposal

    def accept(self, proposal: Proposal) -> None:
        if proposal.change.clear:
            self.trades = {}
        for trade_id in proposal.change.remove_trades:
            del self.trades[trade_id]
        self.trades.update((trade.trade_id, trade) for trade in proposal.change.put.trades)
        self.state = proposal.state

    def export(self) -> pb.Book:
        if not (state := self.state):
            return pb.Book()
        return pb.Book(
            settings=state.setup.settings,
            quotes=(quote.message() for quote in state.market.quotes),
            counterparties=(party.terms for party in state.counterparties.values()),
            netting_sets=(portfolio.terms for portfolio in state.portfolios.values()),
            trades=self.trades.values(),
        )


def _with_market(before: State | None, change: pb.Change) -> Proposal:
    """Applies the settings and the quotes."""
    if change.put.HasField("settings"):
        setup = Setup(change.put.settings)
    elif before:
        setup = before.setup
    else:
        raise Unmet("there are no settings yet: load a book first")

    if before and (setup is before.setup or setup.simulates_like(before.setup)):
        market, fitted, environment = before.market, before.fitted, before.environment
        update = market.quotes.updated(market.frame, change.put.quotes, change.remove_quotes)
        if update.changed:
            market = Market(market.frame, update.quotes, market, update.changed)
            if not fitted.is_current_for(market):
                fitted = FittedModel(setup.model, market, fitted)
            if any(subject.family != "credit" for subject in update.changed):
                environment = replace(environment, prices=Prices(market), model=fitted.model)
    else:
        kept = Quotes().updated(setup.frame, (quote.message() for quote in before.market.quotes) if before else ())
        update = kept.quotes.updated(setup.frame, change.put.quotes, change.remove_quotes)
        market = Market(setup.frame, update.quotes)
        fitted = FittedModel(setup.model, market)
        environment = Environment(
            Prices(market),
            fitted.model,
            setup.simulation,
            setup.transitions,
            setup.flows_paid,
            setup.keeps_independent_amount,
        )

    parties, portfolios = (before.counterparties, before.portfolios) if before else ({}, {})
    proposal = Proposal(change, State(setup, market, fitted, environment, parties, portfolios), update)
    proposal.warnings += market.warnings(update.changed) + fitted.unused(update.changed)
    pairs = (name for family, name in update.changed if family == "fx_spot" and market.quotes.of(family, name))
    if strangers := sorted(
        {currency for pair in pairs for currency in (pair[:3], pair[3:])} - set(market.frame.currencies)
    ):
        proposal.warnings.append(f"fx_spot quotes name {listed(strangers)}, which the settings have no model for")
    if not before or fitted is not before.fitted:
        fitted.check_horizon(setup.simulation.days[-1])
        proposal.warnings += fitted.warnings()
    return proposal


def _once(seen: set[str], name: str) -> None:
    if name in seen:
        raise Duplicate("duplicate id: it is given twice")
    seen.add(name)


def find(what: str, name: str, among: Mapping[str, T]) -> T:
    if name not in among:
        raise (NotFound if name else Invalid)(unknown(what, name, among))
    return among[name]


def _put_parties(proposal: Proposal, is_rebuilt: bool) -> None:
    put, state = proposal.change.put, proposal.state
    if not (put.counterparties or put.netting_sets or is_rebuilt):
        return
    parties, portfolios = dict(state.counterparties), dict(state.portfolios)
    seen: set[str] = set()
    with Refusals() as refusals:
        for party in put.counterparties:
            with refusals.about(f"counterparty {party.counterparty}"):
                _once(seen, party.counterparty)
                old = parties.get(party.counterparty)
                parties[party.counterparty] = Counterparty.of(party, old.netting_sets if old else ())
                proposal.touched.add(party.counterparty)

    # An agreement also depends on the frame, and on its counterparty's rating.
    given = {terms.netting_set for terms in put.netting_sets}
    others = portfolios if is_rebuilt else [name for party in seen for name in parties[party].netting_sets]
    seen.clear()
    with Refusals() as refusals:
        for terms in (*put.netting_sets, *(portfolios[name].terms for name in others if name not in given)):
            with refusals.about(f"netting set {terms.netting_set}"):
                _once(seen, check_id("netting_set", terms.netting_set))
                agreement = agreement_of(
                    terms, state.market.frame, find("counterparty", terms.counterparty, parties).grade
                )
                held = portfolios.get(terms.netting_set)
                if held:
                    _move(proposal, parties, held.terms, joins=False)
                    kept = {term.name for term, _ in terms.ListFields()}
                    if dropped := [term.name for term, _ in held.terms.ListFields() if term.name not in kept]:
                        proposal.warnings.append(f"netting set {held.id}: no longer has its {', '.join(dropped)}")
                _move(proposal, parties, terms, joins=True)
                if not held or is_rebuilt:
                    portfolios[terms.netting_set] = Portfolio(terms, agreement)
                elif (terms, agreement) != (held.terms, held.agreement):
                    portfolios[terms.netting_set] = replace(held, terms=terms, agreement=agreement)
    proposal.state = replace(state, counterparties=parties, portfolios=portfolios)


def _move(proposal: Proposal, parties: dict[str, Counterparty], terms: pb.NettingSet, joins: bool) -> None:
    party = parties[terms.counterparty]
    names = {*party.netting_sets, terms.netting_set} if joins else set(party.netting_sets) - {terms.netting_set}
    parties[terms.counterparty] = replace(party, netting_sets=tuple(sorted(names)))
    proposal.touched.add(terms.counterparty)


def _remove_parties(proposal: Proposal) -> None:
    change, state = proposal.change, proposal.state
    if not (change.remove_counterparties or change.remove_netting_sets):
        return
    parties, portfolios = dict(state.counterparties), dict(state.portfolios)
    with Refusals() as refusals:
        for name in change.remove_netting_sets:
            with refusals.about(f"netting set {name}"):
                if trades := find("netting set", name, portfolios).trades:
                    raise Unmet(f"still holds {len(trades)} trade(s)")
                _move(proposal, parties, portfolios.pop(name).terms, joins=False)
        for name in change.remove_counterparties:
            with refusals.about(f"counterparty {name}"):
                if netting_sets := find("counterparty", name, parties).netting_sets:
                    raise Unmet(f"still has the netting set {netting_sets[0]}")
                del parties[name]
                proposal.touched.add(name)
    proposal.state = replace(state, counterparties=parties, portfolios=portfolios)


class _Checker:
    """Checks each distinct need once."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._met: set[Need] = set()

    def __call__(self, trade: ResolvedTrade) -> ResolvedTrade:
        if not trade.needs <= self._met:
            self._state.check(trade.needs - self._met)
            self._met |= trade.needs
        return trade


def _edit_trades(proposal: Proposal, booked: Mapping[str, trade_pb2.Trade], is_rebuilt: bool) -> None:
    """Removes and adds trades. Under a new frame, those that stay are resolved again."""
    change, state, checked = proposal.change, proposal.state, _Checker(proposal.state)
    gone: set[str] = set()
    seen: set[str] = set()
    with Refusals() as refusals:
        for trade_id in change.remove_trades:
            with refusals.about(f"trade {trade_id}"):
                _once(gone, trade_id)
                if trade_id not in booked:
                    raise NotFound("is not booked")
                proposal.removed[booked[trade_id].netting_set].add(trade_id)
        again = [trade for trade in booked.values() if trade.trade_id not in gone] if is_rebuilt else []
        for number, trade in enumerate([*again, *change.put.trades], 1 - len(again)):
            with refusals.about(f"trade {trade.trade_id or f'number {number}'}"):
                if number > 0 and check_id("trade_id", trade.trade_id) in booked and trade.trade_id not in gone:
                    raise Duplicate("duplicate id: it is already booked")
                _once(seen, trade.trade_id)
                find("netting_set", trade.netting_set, state.portfolios)
                proposal.added[trade.netting_set].append(checked(resolve(trade, state.market.frame)))

    added, removed = proposal.added, proposal.removed
    edited = (state.portfolios[name].edited(added.get(name, []), removed.get(name, set())) for name in added | removed)
    _replace_portfolios(proposal, edited)
    proposal.warnings += matured_warnings(trade for trades in proposal.added.values() for trade in trades)


def matured_warnings(trades: Iterable[ResolvedTrade]) -> list[str]:
    names = sorted(trade.trade_id for trade in trades if not trade.last_day)
    return [f"worth nothing, with no payment after as_of: {listed(names)}"] if names else []


def listed(names: list[str], most: int = 50) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if names[most:] else "")


def _replace_portfolios(proposal: Proposal, portfolios: Iterable[Portfolio]) -> None:
    if by_id := {portfolio.id: portfolio for portfolio in portfolios}:
        proposal.state = replace(proposal.state, portfolios={**proposal.state.portfolios, **by_id})
        proposal.touched.update(portfolio.terms.counterparty for portfolio in by_id.values())


def _follow_market(proposal: Proposal, before: State, is_rebuilt: bool) -> None:
    """Finds who depends on what moved, and refuses a market that would leave a booked trade unpriceable."""
    state = proposal.state
    if state.setup is not before.setup:
        proposal.touched.update(state.counterparties)
    if is_rebuilt or state.market is before.market:
        return
    moved = state.market.moved
    if credit := {subject.name for subject in moved if subject.family == "credit"}:
        everyone = state.setup.own_credit in credit
        users = {
            name: party.credit_curve for name, party in state.counterparties.items() if party.credit_curve in credit
        }
        proposal.touched.update(state.counterparties if everyone else users)
        unused = credit - {state.setup.own_credit, *users.values()}
        if unused := {name for name in unused if Subject("credit", name) in proposal.quotes.changed}:
            proposal.warnings.append(f"no counterparty uses the credit curve {listed(sorted(unused))}")
    if state.environment is before.environment:
        return

    # Every PFE depends on the base currency's curve, and every path on the model.
    everyone = Subject("currency", state.market.frame.base_currency) in moved
    everyone |= state.fitted.model.key != before.fitted.model.key
    live, frame = [portfolio for portfolio in state.portfolios.values() if portfolio.is_live], state.market.frame
    depends = ((held, held.subjects.union(need[:2] for need in held.collateral_needs(frame))) for held in live)
    _replace_portfolios(
        proposal, (held.renewed() for held, subjects in depends if everyone or not moved.isdisjoint(subjects))
    )
    if proposal.change.remove_quotes or len(proposal.quotes.added) != len(proposal.quotes.dropped):
        checked = _Checker(state)
        with Refusals() as refusals:
            for trade in (trade for portfolio in live for trade in portfolio.trades):
                with refusals.about(f"booked trade {trade.trade_id}"):
                    checked(trade)


def _check_parties(proposal: Proposal) -> None:
    """What a netting set needs, once it has exposure, beyond what its trades do."""
    state, frame = proposal.state, proposal.state.market.frame
    with Refusals() as refusals:
        for name in sorted(proposal.touched):
            live = [portfolio for portfolio in state.portfolios_of(name) if portfolio.is_live]
            if live and not state.has_credit_curves(name):
                with refusals.about(f"counterparty {name}"):
                    state.default_weights(name)
            for portfolio in live:
                with refusals.about(f"netting set {portfolio.id}"):
                    if needs := portfolio.collateral_needs(frame):
                        state.check(needs)
                    if portfolio.named("trigger") and not (state.setup.transitions and portfolio.agreement.grade):
                        raise Unmet(f"a downgrade_trigger needs a rating for {name}, and [transitions] in the settings")
