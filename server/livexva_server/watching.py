"""What a watcher has asked to see of each update."""

from __future__ import annotations

from livexva.v1.risk_pb2 import Update
from livexva.v1.risk_service_pb2 import WatchRequest
from livexva_engine.book.proposal import find
from livexva_engine.book.state import State


class Filter:
    """The book's totals, capital and limits, the events, and the ids of what is removed are never left out."""

    def __init__(self, request: WatchRequest, state: State | None) -> None:
        self._names, self._needs_limit_change = set(request.counterparties), request.limit_changes_only
        for name in () if request.HasField("from_revision") else self._names:  # one that resumes may name what has gone
            find("counterparty", name, state.counterparties if state else {})

    def of(self, update: Update, state: State | None) -> Update | None:
        """None if nothing in it is wanted."""
        shown = self._trimmed(update, state) if self._names else update
        has_limit_change = shown.limit_changes or shown.acknowledged
        is_wanted = has_limit_change or (not self._needs_limit_change and (not self._names or self._is_touched(shown)))
        return shown if is_wanted or update.snapshot else None

    def _is_touched(self, shown: Update) -> bool:
        """Whose a removed hedge or limit was is no longer known, so every watcher is told."""
        return bool(
            shown.counterparties
            or shown.hedges
            or shown.removed_hedges
            or shown.removed_limits
            or self._names.intersection(shown.removed_counterparties)
            or any(limit.scope_type != "book" for limit in shown.limits.values())
            or (shown.limits and any(event.kind == "limit" for event in shown.events))
        )

    def _trimmed(self, update: Update, state: State | None) -> Update:
        shown = Update()
        shown.CopyFrom(update)
        for entries in (shown.netting_sets, shown.hedges):
            for name in [name for name, entry in entries.items() if entry.counterparty not in self._names]:
                del entries[name]
        for name in shown.counterparties.keys() - self._names:
            del shown.counterparties[name]
        sets = {
            *shown.netting_sets,
            *(held.id for name in self._names for held in (state.portfolios_of(name) if state else ())),
        }
        scopes = {"counterparty": self._names, "netting_set": sets, "book": {"*"}}

        def is_ours(name: str) -> bool:
            limit = update.limits.get(name) or (state.limits.by_id.get(name) if state else None)
            return not limit or limit.scope in scopes[limit.scope_type]

        for name in [name for name in shown.limits if not is_ours(name)]:
            del shown.limits[name]
        for field in ("limit_changes", "acknowledged"):
            shown.ClearField(field)
            getattr(shown, field).extend(change for change in getattr(update, field) if is_ours(change.limit_id))
        return shown
