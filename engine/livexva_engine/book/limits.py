"""Limits, and the state that a value puts one in."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping

from livexva.v1 import limit_pb2 as pb

Scope = tuple[str, str]  # its type, and its id
BOOK: Scope = ("book", "*")
MEASURES = ("cva", "peak_pfe", "ead", "ead_sa_ccr", "credit_delta")
CHARGES = {
    "standardised_2011": "standardised_2011",
    "ba_cva_reduced": "ba_cva",
    "ba_cva_full": "ba_cva",
    "sa_cva": "sa_cva",
}
DEFAULT_WARN_AT = 0.8
_ROUNDING = 1e-9  # a rise of this share of the value is no rise


class Limits:
    """Immutable. Each limit has been checked, and has its scope's type."""

    def __init__(self, by_id: Mapping[str, pb.Limit] | None = None) -> None:
        self.by_id = by_id or {}
        self._by_scope = defaultdict[Scope, list[pb.Limit]](list)
        for limit in self.by_id.values():
            self._by_scope[limit.scope_type, limit.scope].append(limit)

    def on(self, *scopes: Scope) -> list[pb.Limit]:
        return [limit for scope in scopes for limit in self._by_scope.get(scope, ())]


def _warn_at(limit: pb.Limit) -> float:
    return limit.warn_at if limit.HasField("warn_at") else DEFAULT_WARN_AT


def _state_of(limit: pb.Limit, value: float) -> str:
    warn_at = _warn_at(limit)
    return "breach" if value > limit.amount else "warning" if value and value >= warn_at * limit.amount else "ok"


def status_of(limit: pb.Limit, value: float) -> pb.LimitStatus:
    return pb.LimitStatus(
        scope=limit.scope,
        scope_type=limit.scope_type,
        metric=limit.metric,
        amount=limit.amount,
        state=_state_of(limit, value),
        value=value,
        headroom=limit.amount - value,
        warn_at=_warn_at(limit),
    )


def check_of(limit: pb.Limit, before: float, after: float, held: float) -> pb.LimitCheck:
    headroom = limit.amount - after - held
    passes = headroom >= 0 or after <= before * (1 + _ROUNDING)
    return pb.LimitCheck(
        state=_state_of(limit, after),
        passes=passes,
        value=after,
        value_before=before,
        amount=limit.amount,
        held=held,
        headroom=headroom,
    )
