"""Each limit's changes of state."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC
from typing import Any

import sqlalchemy as sa

from livexva.v1.limit_pb2 import LimitChange, LimitStatus
from livexva.v1.limit_service_pb2 import ListLimitChangesRequest
from livexva.v1.risk_pb2 import Update
from livexva_server import schema

_log = logging.getLogger(__name__)
_changes = schema.limit_changes.c
_REMOVED, _MOST_LOGGED = "removed", 20


class LimitLog:
    def __init__(self, latest: Iterable[LimitChange]) -> None:
        self._latest = {change.limit_id: change for change in latest if change.state != _REMOVED}

    def unrecorded(self, limits: Mapping[str, LimitStatus]) -> list[str]:
        """Those that it remembers, but that are gone."""
        return sorted(self._latest.keys() - limits.keys())

    def record(self, update: Update) -> None:
        """Adds to an update the changes that its limits show."""
        for seen in update.acknowledged:
            if (latest := self._latest.get(seen.limit_id)) and latest.revision == seen.revision:
                self._latest[seen.limit_id] = seen
        removed = dict.fromkeys(update.removed_limits, LimitStatus(state=_REMOVED))
        for name, status in sorted({**update.limits, **removed}.items()):
            previous = self._latest[name].state if name in self._latest else "ok"
            if status.state != previous and (status.state != _REMOVED or name in self._latest):
                change = self._latest[name] = LimitChange(
                    limit_id=name, revision=update.revision, valued_at=update.valued_at
                )
                change.previous_state, change.state, change.value, change.amount = (
                    previous,
                    status.state,
                    status.value,
                    status.amount,
                )
                update.limit_changes.append(self._latest.pop(name) if status.state == _REMOVED else self._latest[name])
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
    return LimitLog(
        _select(
            connection, schema.limit_changes.select().where(sa.tuple_(_changes.limit_id, _changes.revision).in_(latest))
        )
    )


def find_change(connection: sa.Connection, limit_id: str, revision: int) -> list[LimitChange]:
    """That of a revision, or with 0 the latest, if there is one."""
    query = schema.limit_changes.select().where(
        _changes.limit_id == limit_id, *([_changes.revision == revision] if revision else [])
    )
    return _select(connection, query.order_by(_changes.revision.desc()).limit(1))


def list_changes(
    connection: sa.Connection, request: ListLimitChangesRequest, after: tuple[int, str], most: int
) -> list[LimitChange]:
    query = schema.limit_changes.select().where(sa.tuple_(_changes.revision, _changes.limit_id) > after)
    query = query.where(_changes.limit_id == request.limit_id) if request.limit_id else query
    query = query.where(_changes.acknowledged_by == "") if request.unacknowledged else query
    return _select(connection, query.order_by(_changes.revision, _changes.limit_id).limit(most))
