"""What durability, limits and watchers add to a booking."""

import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import livexva
from benchmarks.live import new_swaps, serving
from benchmarks.measuring import HERE, Figure, make_book, ratio, seconds, summary
from livexva.v1.limit_pb2 import Limit

_PERIOD, _WATCHERS, _SPELLS, _IN_A_SPELL = 0.1, 100, 5, 30


@contextmanager
def _watched(address: str) -> Iterator[None]:
    command = [sys.executable, "-m", "benchmarks.watchers", address, str(_WATCHERS)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=HERE.parent) as process:
        if not process.stdout.readline():
            raise RuntimeError("the watchers did not start")
        yield


def _beats(count: int) -> Iterator[None]:
    for _ in range(count):
        time.sleep(_PERIOD - time.monotonic() % _PERIOD)
        yield


def costs(folder: Path) -> Iterator[Figure]:
    """With every charge, and a limit on each measure of the netting set, its counterparty and the book."""
    book = livexva.read_book(make_book(folder / "book", 1000, 20, "--no-csa", all_capital=True))
    first = book.netting_sets[0]
    book.limits.extend(
        Limit(limit_id=f"{scope}-{metric}", scope=scope, metric=metric, amount=1e12)
        for scope in (first.netting_set, first.counterparty, "*")
        for metric in ("cva", "peak_pfe", "ead", "credit_delta", "capital")
    )
    swaps, commits, what_ifs, bookings = new_swaps(first.netting_set), [], [], []
    with serving(folder) as (client, channel, _):
        client.load(book)
        client.risk(profiles=False, trades=False, breakdown=False)
        commit = channel.unary_unary("/Floor/Commit")

        def booking() -> float:
            deal = next(swaps)
            return seconds(lambda: client.book(deal, within_limits=True))

        def what_if() -> float:
            deal = next(swaps)
            return seconds(lambda: client.what_if(deal))

        for _ in range(100):
            what_ifs += (what_if() for _ in _beats(1))
            commits.append(float(commit(b"")))
            bookings += (booking() for _ in _beats(1))
        allowed = 2 * statistics.median(what_ifs) + statistics.median(commits)
        detail = f"{summary(bookings)}; what-if {summary(what_ifs)}; commit {summary(commits)}"
        name = "checked booking, over two what-ifs and a commit"
        yield Figure(name, statistics.median(bookings) / allowed, detail, at_most=1)

        alone, watched = [], []
        for _ in range(_SPELLS):
            alone += (booking() for _ in _beats(_IN_A_SPELL))
            with _watched(client.address):
                watched += (booking() for _ in _beats(_IN_A_SPELL))
        detail = f"{summary(watched)}; with none {summary(alone)}"
        yield Figure("the same with 100 watchers, over with none", ratio(watched, alone), detail, at_most=1.2)
