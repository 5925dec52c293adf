"""The latest results, kept from the stream, and what has changed in them since a page last asked."""

from __future__ import annotations

import threading
import time
import uuid
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from livexva import Client, to_dict
from livexva.v1.limit_pb2 import LimitChange
from livexva.v1.risk_pb2 import CounterpartyRisk, Update

Row = dict[str, Any]
_BEAT_SECONDS = 1.0
_STALE_SECONDS = 5.0
_CHANGES_KEPT = 200
_FIGURES = ("npv", "cva", "dva", "total_xva", "ead", "peak_pfe", "credit_delta")
_OPTIONAL = ("fca", "fba", "colva", "kva", "mva")
_LIMIT_FIELDS = ("state", "value", "amount", "scope", "scope_type", "metric")
_TABLES = ("counterparties", "netting_sets", "limits")


class _Held(NamedTuple):
    revision: int  # that last changed it
    row: Row


class Mirror:
    """One thread follows the stream, and others read. Nothing is kept for a page: it holds a cursor, so a slow one
    just gets several updates at once."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._epoch, self._revision = "", 0  # a page with a cursor of another epoch is sent everything
        self._book: Row = {}
        self._tables: dict[str, dict[str, _Held]] = {table: {} for table in _TABLES}
        self._limit_changes: dict[tuple[int, str], Row] = {}
        self._limit_changes_revision = 0
        self._fault, self._delay, self._heard_at = "the monitor is connecting to the server", "", 0.0

    def follow(self, client: Client) -> None:
        """From a snapshot each time, since the server that comes back may hold another book."""
        names: dict[str, str] = {}
        asked_at, due = 0.0, 0
        for update in client.watch(progress_seconds=_BEAT_SECONDS, reconnect=False):
            if update.snapshot or any(event.kind in ("load", "counterparty") for event in update.events):
                names = {party.counterparty: party.name for party in client.list_counterparties()}
            if not update.progress:
                self._apply(update, names, client.list_limit_changes() if update.snapshot else ())
            if time.monotonic() - asked_at >= _BEAT_SECONDS:
                status, asked_at = client.status(), time.monotonic()
                if status.lag_seconds > _STALE_SECONDS:
                    self._delay = f"the server's valuation is {status.lag_seconds:.0f} s behind its events"
                else:
                    self._delay = "the monitor is behind the stream" if update.revision < due else ""
                due = status.valued_revision
            self._heard_at, self._fault = time.monotonic(), ""

    def note_break(self, reason: str) -> None:
        self._fault = reason

    def _apply(self, update: Update, names: Mapping[str, str], earlier: Iterable[LimitChange]) -> None:
        revision = update.revision
        rows: dict[str, dict[str, Row]] = {
            "counterparties": {
                name: _figures(party) | {"name": names.get(name, ""), "revision": revision}
                for name, party in update.counterparties.items()
            },
            "netting_sets": {name: {"counterparty": held.counterparty} for name, held in update.netting_sets.items()},
            "limits": {
                name: {field: getattr(limit, field) for field in _LIMIT_FIELDS} for name, limit in update.limits.items()
            },
        }
        known = [change for change in earlier if change.revision <= revision][-_CHANGES_KEPT:]
        with self._lock:
            if update.snapshot:
                self._tables = {table: {} for table in _TABLES}
                self._limit_changes = {}
                self._epoch = uuid.uuid4().hex
            self._revision, self._book = revision, _book_of(update)
            for table, held in self._tables.items():
                for name in getattr(update, f"removed_{table}"):
                    held.pop(name, None)
                    self._epoch = uuid.uuid4().hex  # removals are rare, so none is remembered
                for name, row in rows[table].items():
                    if name not in held or held[name].row != row:
                        held[name] = _Held(revision, row)
            if changes := [*known, *update.limit_changes, *update.acknowledged]:
                merged = self._limit_changes | {(one.revision, one.limit_id): to_dict(one) for one in changes}
                self._limit_changes = dict(sorted(merged.items())[-_CHANGES_KEPT:])
                self._limit_changes_revision = revision

    def since(self, epoch: str, revision: int) -> Row:
        with self._lock:
            is_whole = epoch != self._epoch
            seen = -1 if is_whole else revision
            changes: Row = {"health": self._health(), "epoch": self._epoch, "revision": self._revision}
            if self._book and seen < self._revision:
                changes |= {"is_whole": is_whole, "book": self._book}
                for table, held in self._tables.items():
                    changes[table] = [{"id": name, **row} for name, (at, row) in held.items() if at > seen]
                if seen < self._limit_changes_revision or is_whole:
                    changes["limit_changes"] = list(reversed(self._limit_changes.values()))
            return changes

    def cva_of(self, counterparty: str) -> tuple[int, float] | None:
        """With the revision that last touched it."""
        with self._lock:
            found = self._tables["counterparties"].get(counterparty)
            return found and (found.revision, found.row["cva"])

    def _health(self) -> Row:
        if self._fault:
            return {"state": "disconnected", "reason": self._fault}
        if (silence := time.monotonic() - self._heard_at) > _STALE_SECONDS:
            return {"state": "stale", "reason": f"the server has sent nothing for {silence:.0f} s"}
        if self._delay:
            return {"state": "stale", "reason": self._delay}
        if stale := self._book["stale_counterparties"]:
            return {"state": "stale", "reason": f"an actor is being replaced; counterparties affected: {len(stale)}"}
        return {"state": "live", "reason": ""}


def _figures(party: CounterpartyRisk) -> Row:
    row = {field: getattr(party, field) for field in _FIGURES}
    return row | {field: getattr(party, field) for field in _OPTIONAL if party.HasField(field)}


def _book_of(update: Update) -> Row:
    return {
        "as_of": update.as_of,
        "base_currency": update.base_currency,
        "total": to_dict(update.total),
        "capital": to_dict(update.capital),
        "stale_counterparties": list(update.stale_counterparties),
        "event": to_dict(update.events[-1]) if update.events else None,
    }
