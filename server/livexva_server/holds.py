"""Headroom that is reserved for deals."""

from __future__ import annotations

import time
import uuid
from collections import Counter
from collections.abc import Iterable, Mapping

from livexva.v1.book_pb2 import Change
from livexva.v1.limit_pb2 import Hold
from livexva.v1.risk_pb2 import Impact
from livexva_engine.errors import Invalid, between
from livexva_server.access import caller
from livexva_server.errors import Overloaded

MAX_HOLDS, LONGEST_HOLD = 10_000, 86_400


def _has_lapsed(hold: Hold) -> bool:
    return hold.expires_at.ToNanoseconds() <= time.time_ns()


class Holds:
    def __init__(self, holds: Iterable[Hold]) -> None:
        self.by_id = {hold.hold_id: hold for hold in holds}

    def live(self) -> dict[str, Hold]:
        return {name: hold for name, hold in self.by_id.items() if not _has_lapsed(hold)}

    def ended_by(self, change: Change) -> list[str]:
        """Those for any of its trades or hedges, and those that have lapsed."""
        if change.clear or not self.by_id:
            return list(self.by_id)
        trades = {trade.trade_id for trade in change.put.trades}
        hedges = {hedge.hedge_id for hedge in change.put.hedges}
        return [
            name
            for name, hold in self.by_id.items()
            if _has_lapsed(hold) or trades.intersection(hold.trade_ids) or hedges.intersection(hold.hedge_ids)
        ]

    def against(self, change: Change) -> Mapping[str, float]:
        """What other deals hold, by limit."""
        held: Counter[str] = Counter()
        for name in self.by_id.keys() - self.ended_by(change):
            held.update(dict(self.by_id[name].amounts))
        return held

    def make(self, change: Change, impact: Impact, seconds: float) -> Hold:
        between("hold_seconds", seconds, 0, LONGEST_HOLD)
        if not (change.put.trades or change.put.hedges):
            raise Invalid("a hold needs a trade or a hedge, whose booking ends it")
        if len(self.by_id) - len(self.ended_by(change)) >= MAX_HOLDS:
            raise Overloaded(f"there are already {MAX_HOLDS:,} holds")
        rises = {name: check.value - check.value_before for name, check in impact.limits.items()}
        hold = Hold(
            hold_id=uuid.uuid4().hex,
            trade_ids=(trade.trade_id for trade in change.put.trades),
            hedge_ids=(hedge.hedge_id for hedge in change.put.hedges),
            amounts={name: rise for name, rise in rises.items() if rise > 0},
            author=caller.get().name,
        )
        hold.expires_at.FromNanoseconds(time.time_ns() + round(seconds * 1e9))
        return hold

    def replace(self, released: Iterable[str], hold: Hold | None) -> None:
        for name in released:
            self.by_id.pop(name, None)
        if hold:
            self.by_id[hold.hold_id] = hold
