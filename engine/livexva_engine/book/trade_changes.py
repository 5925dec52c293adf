"""What a change does to the trades."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from livexva.v1 import trade_pb2
from livexva_engine.book.proposal import Proposal, check_once, find, listed, replace_portfolios
from livexva_engine.book.state import State
from livexva_engine.errors import Duplicate, NotFound, Refusals, check_id
from livexva_engine.market.market import Need
from livexva_engine.products.resolve import resolve
from livexva_engine.products.resolved import ResolvedTrade


class NeedsChecker:
    """Checks each distinct need once."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._met: set[Need] = set()

    def __call__(self, trade: ResolvedTrade) -> ResolvedTrade:
        if not trade.needs <= self._met:
            self._state.check(trade.needs - self._met)
            self._met |= trade.needs
        return trade


def edit_trades(proposal: Proposal, booked: Mapping[str, trade_pb2.Trade], is_rebuilt: bool) -> None:
    """Removes and adds trades. Under a new frame, those that stay are resolved again."""
    change, state = proposal.change, proposal.state
    checked = NeedsChecker(state)
    gone: set[str] = set()
    seen: set[str] = set()
    with Refusals() as refusals:
        for trade_id in change.remove_trades:
            with refusals.about(f"trade {trade_id}"):
                check_once(gone, trade_id)
                if trade_id not in booked:
                    raise NotFound("is not booked")
                proposal.removed[booked[trade_id].netting_set].add(trade_id)
        again = [trade for trade in booked.values() if trade.trade_id not in gone] if is_rebuilt else []
        for number, trade in enumerate([*again, *change.put.trades], 1 - len(again)):
            with refusals.about(f"trade {trade.trade_id or f'number {number}'}"):
                if number > 0 and check_id("trade_id", trade.trade_id) in booked and trade.trade_id not in gone:
                    raise Duplicate("duplicate id: it is already booked")
                check_once(seen, trade.trade_id)
                find("netting_set", trade.netting_set, state.portfolios)
                proposal.added[trade.netting_set].append(checked(resolve(trade, state.market.frame)))

    added, removed = proposal.added, proposal.removed
    edited = (state.portfolios[name].edited(added.get(name, []), removed.get(name, set())) for name in added | removed)
    replace_portfolios(proposal, edited)
    proposal.warnings += matured_warnings(trade for trades in proposal.added.values() for trade in trades)


def matured_warnings(trades: Iterable[ResolvedTrade]) -> list[str]:
    names = sorted(trade.trade_id for trade in trades if not trade.last_day)
    return [f"worth nothing, with no payment after as_of: {listed(names)}"] if names else []
