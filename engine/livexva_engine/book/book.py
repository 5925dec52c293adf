"""The one way in which a book changes: a Change is proposed, checked whole, and only then accepted."""

from __future__ import annotations

from livexva.v1 import book_pb2 as pb
from livexva.v1 import trade_pb2
from livexva_engine.book.hedge_changes import edit_hedges
from livexva_engine.book.limit_changes import edit_limits
from livexva_engine.book.market_changes import follow_market, with_market
from livexva_engine.book.party_changes import check_parties, put_parties, remove_parties
from livexva_engine.book.proposal import Proposal
from livexva_engine.book.state import State
from livexva_engine.book.trade_changes import edit_trades
from livexva_engine.book.wrong_way import follow_credit


class Book:
    def __init__(self) -> None:
        self.state: State | None = None  # until there are settings
        self.trades: dict[str, trade_pb2.Trade] = {}  # outside the state, so that a booking does not copy them all

    def propose(self, change: pb.Change) -> Proposal:
        """Raises a Refusal, and in any case leaves the book as it is."""
        before, trades = (None, {}) if change.clear else (self.state, self.trades)
        proposal = with_market(before, change)
        is_rebuilt = not before or proposal.state.market.frame is not before.market.frame
        put_parties(proposal, is_rebuilt)
        edit_trades(proposal, trades, is_rebuilt)
        remove_parties(proposal)
        edit_hedges(proposal)
        edit_limits(proposal)
        if before:
            follow_market(proposal, before, is_rebuilt)
        if change.clear and self.state:
            proposal.touched.update(self.state.counterparties)
        check_parties(proposal)
        follow_credit(proposal)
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
            hedges=state.hedges.values(),
            limits=state.limits.by_id.values(),
        )


def state_of(terms: pb.Book) -> State:
    return Book().propose(pb.Change(put=terms)).state
