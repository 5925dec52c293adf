"""Bookers, a market feed and watchers at once, while actors, Ray and the server are killed; then the checks.

`make soak` runs it at length: python -m tests.server.faults [EVENTS KILLS [DATABASE]]
"""

import itertools
import random
import socket
import sys
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

import psutil
import pytest

import livexva
from livexva import make_quote
from livexva.v1.limit_pb2 import Limit
from livexva_engine.book.run import value_book
from tests.postgres import running_postgres
from tests.support import (
    actors_of,
    assert_same_risk,
    descendants,
    eventually,
    fx_forward,
    small_book,
    start_server,
    swap,
)

MOST_TRADES = 12  # of each booker, so that the book stops growing
LIMITS = [Limit(limit_id=scope, scope=scope, metric="cva", amount=amount) for scope, amount in (("A", 6e4), ("*", 2e5))]


class Chaos:
    def __init__(self, database, seed):
        with socket.socket() as free:
            free.bind(("127.0.0.1", 0))
            self.address = f"127.0.0.1:{free.getsockname()[1]}"
        self._database, self._seed, self._is_over = database, seed, threading.Event()
        self.acknowledged = {}  # by revision: the request's id, and what it does to the model
        self.memory = []  # the revision, and the megabytes of all the server's processes
        self._start()

    def _start(self):
        self.process, _ = start_server(self._database, "--max-actors", 2, listen=self.address)

    def _write(self, client, request_id, effect, method, *arguments, **options):
        revision = getattr(client, method)(*arguments, request_id=request_id, **options).revision
        assert self.acknowledged.setdefault(revision, (request_id, effect))[0] == request_id

    def _book(self, name):
        dice, mine = random.Random(f"{self._seed} {name}"), []
        with livexva.Client(self.address, timeout=300) as client:
            for number in itertools.takewhile(lambda _: not self._is_over.wait(0.01), itertools.count()):
                key, action = f"{name}-{number}", dice.choice(["book", "book", "amend", "cancel"]) if mine else "book"
                action = "cancel" if len(mine) >= MOST_TRADES else action
                trade_id = key if action == "book" else mine.pop(dice.randrange(len(mine)))
                terms = {"trade_id": trade_id, "netting_set": dice.choice(["A1", "A2", "B1"])}
                deal = dice.choice(
                    [
                        swap(side=dice.choice(["pay", "receive"]), rate=dice.uniform(0.03, 0.05), **terms),
                        fx_forward(**terms),
                    ]
                )
                deal, is_checked = None if action == "cancel" else deal, action == "book" and dice.random() < 0.5
                try:
                    self._write(client, key, {trade_id: deal}, action, [deal or trade_id], within_limits=is_checked)
                except livexva.ServerError as error:
                    if error.reason != "OVER_LIMIT":
                        raise
                else:
                    mine += [trade_id] if deal else []

    def _tick(self):
        dice = random.Random(self._seed)
        with livexva.Client(self.address, timeout=300) as client:
            for number in itertools.takewhile(lambda _: not self._is_over.wait(0.02), itertools.count()):
                *row, level = dice.choice(
                    [
                        ("zero_rate", "USD-SOFR", "10Y", 0.04),
                        ("fx_spot", "EURUSD", "", 1.2),
                        ("hazard_rate", "A", "5Y", 0.02),
                    ]
                )
                quote = make_quote(*row, level * dice.uniform(0.9, 1.1))
                self._write(client, f"tick-{number}", {(quote.kind, quote.name, quote.point): quote}, "tick", [quote])

    def _watch(self, pause):
        """Returns what it saw, once it has the last event."""
        seen = []
        with livexva.Client(self.address) as client:
            for update in client.watch(1):
                seen.append(update)
                time.sleep(0 if self._is_over.is_set() else pause)
                if update.events[-1].summary == "LAST":
                    return seen
        raise AssertionError("the stream ended")

    def _kill(self, what, dice):
        if what == "server":
            self.process.kill()
            self.process.communicate()
            self._start()
            return
        victims = eventually(lambda: actors_of(self.process) if what == "actor" else descendants(self.process, what))
        with suppress(psutil.NoSuchProcess):
            dice.choice(victims).kill()

    def _note_memory(self):
        with suppress(psutil.Error):
            server = psutil.Process(self.process.pid)
            sizes = [process.memory_full_info().pss / 2**20 for process in (server, *server.children(recursive=True))]
            self.memory.append((len(self.acknowledged), round(sizes[0]), round(sum(sizes))))

    def run(self, events, kills):
        """The kills are spread over the first half of the events, so that one server lives through the second."""
        dice, book = random.Random(self._seed), small_book(simulation={"paths": 256})
        book.limits.extend(LIMITS)
        with (
            self.stopped_afterwards(),
            livexva.Client(self.address, timeout=300) as client,
            ThreadPoolExecutor(6) as threads,
        ):
            self._write(client, "load", {(q.kind, q.name, q.point): q for q in book.quotes}, "load", book)
            watchers = [threads.submit(self._watch, pause) for pause in (0, 0.05)]
            eventually(lambda: client.status().watcher_count == 2)
            writers = [threads.submit(self._tick), *(threads.submit(self._book, name) for name in "xyz")]

            def reach(count):
                eventually(lambda: len(self.acknowledged) >= count or any(writer.done() for writer in writers), 3600)

            try:
                for number, what in enumerate(kills, 1):
                    reach(events * number // (2 * len(kills)))
                    self._kill(what, dice)
                for tenth in range(6, 11):
                    reach(events * tenth // 10)
                    self._note_memory()
            finally:
                self._is_over.set()
                failures = [writer.exception() for writer in writers]
                client.risk()
                self._write(client, "last", {"LAST": swap(trade_id="LAST")}, "book", [swap(trade_id="LAST")])
            assert failures == [None] * len(writers)
            return self._check(client, [watcher.result() for watcher in watchers])

    def _check(self, client, histories):
        log, risk, book = client.list_events(), client.risk(), client.export()
        revisions = list(range(1, risk.revision + 1))
        assert [entry.event.revision for entry in log] == revisions
        stored = {entry.event.revision: entry.request_id for entry in log if entry.event.kind != "recover"}
        assert stored == {revision: request_id for revision, (request_id, _) in self.acknowledged.items()}

        model = {key: item for _, (_, effect) in sorted(self.acknowledged.items()) for key, item in effect.items()}
        held = {trade.trade_id: trade for trade in book.trades} | {(q.kind, q.name, q.point): q for q in book.quotes}
        assert held == {key: item for key, item in model.items() if item}
        assert_same_risk(risk, value_book(book))

        changes = client.list_limit_changes()
        for seen in histories:
            assert [event for update in seen for event in update.events] == [entry.event for entry in log]
            assert all(
                [one.first_revision, one.revision] == [one.events[0].revision, one.events[-1].revision] for one in seen
            )
            assert [change for update in seen for change in update.limit_changes] == changes
            assert seen[-1].total == risk.total
        fresh = [update for update in histories[0] if not update.stale_counterparties]
        for update in random.Random(self._seed).sample(fresh, 5):
            assert update.total.cva == pytest.approx(value_book(client.export(at_revision=update.revision)).total.cva)
        for limit in LIMITS:
            own = [change for change in changes if change.limit_id == limit.limit_id]
            assert [change.previous_state for change in own] + [risk.limits[limit.limit_id].state] == ["ok"] + [
                change.state for change in own
            ]
        return Counter(entry.event.kind for entry in log) + Counter(
            updates=len(histories[0]), limit_changes=len(changes)
        )

    @contextmanager
    def stopped_afterwards(self):
        try:
            yield
        finally:
            self.process.terminate()
            self.process.communicate()


def soak(events=10_000, kills=50, only=""):
    with tempfile.TemporaryDirectory() as folder, running_postgres() as postgres:
        for name, database in (("SQLite", f"{folder}/soak.db"), ("PostgreSQL", postgres.new_database())):
            if only not in ("", name):
                continue
            victims = list(itertools.islice(itertools.cycle(["server", "actor", "server", "actor", "raylet"]), kills))
            started, chaos = time.monotonic(), Chaos(database, seed=1)
            counts = chaos.run(events, victims)
            print(f"{name}: {time.monotonic() - started:.0f} s, kills {dict(Counter(victims))}, {dict(counts)}")
            print(f"  events, MB of the server, MB of all processes: {chaos.memory}", flush=True)
            for column in (1, 2):
                assert chaos.memory[-1][column] < 1.1 * chaos.memory[0][column], "memory is not flat"


if __name__ == "__main__":
    soak(*map(int, sys.argv[1:3]), *sys.argv[3:])
