"""Each limit's changes of state."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC
from typing import Any

import sqlalchemy as sa

from livexva.v1.limit_pb2 import LimitChange, LimitCheck, LimitStatus
from livexva.v1.limit_service_pb2 import ListLimitChangesRequest
from livexva.v1.risk_pb2 import Impact, Update
from livexva_server import schema

_log = logging.getLogger(__name__)
_changes = schema.limit_changes.c
_STATES, _REMOVED, _MOST_LOGGED = ("ok", "warning", "breach"), "removed", 20


class LimitLog:
    def __init__(self, latest: Iterable[LimitChange]) -> None:
        self._latest = {change.limit_id: change for change in latest if change.state != _REMOVED}

    def unrecorded(self, limits: Mapping[str, LimitStatus]) -> list[str]:
        """Those that it remembers, but that are gone."""
        return sorted(self._latest.keys() - limits.keys())

    def differs_from(self, limits: Mapping[str, LimitStatus]) -> bool:
        return any(status.state != self._state_of(name) for name, status in limits.items())

    def _state_of(self, name: str) -> str:
        return self._latest[name].state if name in self._latest else "ok"

    def _move(self, update: Update, name: str, revision: int, to: LimitStatus | LimitCheck) -> None:
        change = LimitChange(limit_id=name, revision=revision, valued_at=update.valued_at, state=to.state)
        change.previous_state = self._state_of(name)
        change.value = to.value
        change.amount = to.amount
        update.limit_changes.append(change)
        self._latest[name] = change

    def record_deals(self, update: Update, deals: Iterable[Impact]) -> None:
        """What a deal's answer raised is recorded, though the later events of a merged update may have cured it."""
        for deal in deals:
            for name, check in sorted(deal.limits.items()) if deal.revision < update.revision else ():
                if _STATES.index(check.state) > _STATES.index(self._state_of(name)):
                    self._move(update, name, deal.revision, check)

    def record(self, update: Update) -> None:
        """Adds to an update the changes that its limits show."""
        for seen in update.acknowledged:
            if (latest := self._latest.get(seen.limit_id)) and latest.revision == seen.revision:
                self._latest[seen.limit_id] = seen
        removed = {name: LimitStatus(state=_REMOVED) for name in update.removed_limits if self._state_of(name) != "ok"}
        for name, status in sorted({**update.limits, **removed}.items()):
            if status.state != self._state_of(name):
                self._move(update, name, update.revision, status)
        for name in update.removed_limits:
            self._latest.pop(name, None)
        self.annotate(update.limits)
        if update.limit_changes:
            states = {change.limit_id: change.state for change in update.limit_changes[:_MOST_LOGGED]}
            _log.info(
                "limits changed state",
                extra={"revision": update.revision, "count": len(update.limit_changes), "limits": states},
            )

    def annotate(self, limits: Mapping[str, LimitStatus]) -> None:
        for name, status in limits.items():
            if name in self._latest:
                status.since.CopyFrom(self._latest[name])


def insert(connection: sa.Connection, changes: Sequence[LimitChange]) -> None:
    if rows := [{column.name: getattr(change, column.name) for column in _changes} for change in changes]:
        connection.execute(
            schema.limit_changes.insert(), [row | {"valued_at": row["valued_at"].ToDatetime(UTC)} for row in rows]
        )


def _select(connection: sa.Connection, query: sa.Select[Any]) -> list[LimitChange]:
    return [LimitChange(**row._asdict()) for row in connection.execute(query)]


def read_log(connection: sa.Connection) -> LimitLog:
    latest = sa.select(_changes.limit_id, sa.func.max(_changes.revision)).group_by(_changes.limit_id)
    query = schema.limit_changes.select().where(sa.tuple_(_changes.limit_id, _changes.revision).in_(latest))
    return LimitLog(_select(connection, query))


def find_change(connection: sa.Connection, limit_id: str, revision: int) -> LimitChange | None:
    """That of a revision, or with 0 the latest."""
    query = schema.limit_changes.select().where(_changes.limit_id == limit_id)
    query = query.where(_changes.revision == revision) if revision else query
    return next(iter(_select(connection, query.order_by(_changes.revision.desc()).limit(1))), None)


def list_changes(
    connection: sa.Connection, request: ListLimitChangesRequest, after: tuple[int, str], most: int
) -> list[LimitChange]:
    query = schema.limit_changes.select().where(sa.tuple_(_changes.revision, _changes.limit_id) > after)
    query = query.where(_changes.limit_id == request.limit_id) if request.limit_id else query
    query = query.where(_changes.acknowledged_by == "") if request.unacknowledged else query
    return _select(connection, query.order_by(_changes.revision, _changes.limit_id).limit(most))
