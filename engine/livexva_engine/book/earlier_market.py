"""A deal on an earlier market, whose cubes are at hand while the book is revalued on a later one."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from livexva_engine.book.parties import Portfolio
from livexva_engine.book.proposal import Proposal
from livexva_engine.book.state import State
from livexva_engine.errors import Refusal


class EarlierMarket(NamedTuple):
    state: State
    revision: int
    portfolios: Mapping[str, Portfolio]  # those that the deal edits, with their latest trades and that state's epochs


def on_earlier_market(earlier: State, revision: int, before: State, proposal: Proposal) -> EarlierMarket | None:
    """None if the deal cannot be priced on it, or that would save nothing."""
    pairs = {name: (earlier.portfolios.get(name), before.portfolios.get(name)) for name in proposal.edited_sets}
    if earlier.setup is not before.setup or proposal.change.put.netting_sets:
        return None
    if not any(old and new and old.epoch != new.epoch for old, new in pairs.values()):
        return None
    found = {}
    for name, (old, new) in pairs.items():
        if not (old and new and (held := new.on_market_of(old))):
            return None
        found[name], later = held, (*new.trades[len(old.trades) :], *proposal.added.get(name, ()))
        try:
            earlier.check(need for trade in later for need in trade.needs)
        except Refusal:
            return None
    return EarlierMarket(earlier, revision, found)
