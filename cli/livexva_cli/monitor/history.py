"""Each counterparty's CVA over the last day. It has its own watch, so that replaying the day holds up nothing live."""

from __future__ import annotations

import threading
import time
from bisect import bisect_left
from collections import defaultdict
from typing import Any

import grpc

from livexva import Client, ServerError
from livexva.v1.risk_pb2 import Update
from livexva_cli.monitor.series import WINDOW_SECONDS, Series


class History:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._forget()

    def _forget(self) -> None:
        with self._lock:
            self._series: defaultdict[str, Series] = defaultdict(Series)
            self._revision, self._opened_at, self._valued_at, self._currency = 0, 0.0, 0.0, ""

    def follow(self, client: Client) -> None:
        if not self._can_resume(client):
            self._forget()
        for update in client.watch(self._revision + 1 if self._revision else _window_start(client), reconnect=False):
            self._add(update)

    def _can_resume(self, client: Client) -> bool:
        """After a restore from a backup, or on another database, the same revision is another event."""
        status = client.status()
        is_kept = status.oldest_revision <= self._revision <= status.valued_revision
        return is_kept and _time_of(client, self._revision) == self._valued_at

    def _add(self, update: Update) -> None:
        if update.base_currency != self._currency:
            self._forget()
        valued_at = _seconds(update)
        with self._lock:
            gone = self._series.keys() - update.counterparties if update.snapshot else update.removed_counterparties
            for name in gone:
                self._series.pop(name, None)
        for name, party in update.counterparties.items():
            with self._lock:  # one at a time, as thinning them all takes a while
                self._series[name].add(valued_at, party.cva)
        with self._lock:
            self._revision = update.revision
            self._valued_at = valued_at
            self._currency = update.base_currency
            self._opened_at = self._opened_at or valued_at

    def of(self, counterparty: str, revision: int, cva: float) -> dict[str, Any]:
        """`cva` is its latest, as of `revision`. If no update has touched it, it has had that all along."""
        with self._lock:
            is_complete = self._revision >= revision
            if series := self._series.get(counterparty):
                times, values = list(series.times), list(series.values)
            else:
                times, values = ([self._opened_at], [cva]) if is_complete else ([], [])
            until = max([self._valued_at, *times[-1:]])
            return {"times": times, "values": values, "until": until, "is_complete": is_complete}


def _seconds(update: Update) -> float:
    return update.valued_at.ToMicroseconds() / 1e6


def _time_of(client: Client, revision: int) -> float:
    """Long ago, if it has just been pruned."""
    try:
        return _seconds(next(client.watch(revision, reconnect=False)))
    except ServerError as error:
        if error.code() != grpc.StatusCode.OUT_OF_RANGE:
            raise
        return 0.0


def _window_start(client: Client) -> int:
    """The last revision before the window opens, or else the oldest. A server keeps a week, which is slow to replay."""
    status, opening = client.status(), time.time() - WINDOW_SECONDS
    later = range(status.oldest_revision + 1, status.valued_revision + 1)
    return status.oldest_revision + bisect_left(later, opening, key=lambda revision: _time_of(client, revision))
