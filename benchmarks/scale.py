"""A whole bank on one server, beside a tenth of it."""

import itertools
import multiprocessing
import statistics
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import livexva
from benchmarks.live import Served, new_swaps, rate_ticks, serving, until_streamed
from benchmarks.measuring import Figure, interleaved, make_book, p99, ratio, seconds, summary
from livexva.v1 import book_pb2

_TYPICAL = 50  # trades in the netting sets that are dealt on; the book's mean
_DEALT_ON = 8


class Costs(NamedTuple):
    """In seconds."""

    load: float
    tick: float
    restart: float
    what_if: float


def _typical_sets(book: book_pb2.Book) -> list[book_pb2.NettingSet]:
    """Those nearest the mean size, with and without CSAs in turn."""
    sizes = dict.fromkeys((terms.netting_set for terms in book.netting_sets), 0)
    for trade in book.trades:
        sizes[trade.netting_set] += 1
    nearest = sorted(book.netting_sets, key=lambda terms: abs(sizes[terms.netting_set] - _TYPICAL))
    kinds = ([terms for terms in nearest if bool(terms.csa) == has_csa] for has_csa in (False, True))
    return [terms for pair in zip(*kinds, strict=False) for terms in pair]


@contextmanager
def _without_pause(work: Callable[[], object]) -> Iterator[None]:
    is_done = threading.Event()

    def repeat() -> None:
        while not is_done.is_set():
            work()

    with ThreadPoolExecutor(1) as pool:
        repeating = pool.submit(repeat)
        try:
            yield
        finally:
            is_done.set()
        repeating.result()


def _valued(served: Served) -> None:
    while (status := served.client.status()).valued_revision < status.committed_revision:
        time.sleep(0.1)


def _booking_rate(served: Served, sets: list[str], clients: int, spell: float = 6.0) -> float:
    """Booked and valued, a second. The clients share out the netting sets."""

    def book(number: int) -> int:
        with livexva.Client(served.client.address) as client:
            swaps, count = itertools.cycle([new_swaps(name, f"{clients}-") for name in sets[number::clients]]), 0
            while time.perf_counter() < start + spell:
                client.book(next(next(swaps)))
                count += 1
            return count

    with ThreadPoolExecutor(clients) as pool:
        start = time.perf_counter()
        count = sum(pool.map(book, range(clients)))
        _valued(served)
        return count / (time.perf_counter() - start)


def _dealing(served: Served, book: book_pb2.Book, label: str) -> Iterator[Figure]:
    client, typical = served.client, _typical_sets(book)
    dealt, cold = typical[:_DEALT_ON], typical[_DEALT_ON : 3 * _DEALT_ON] or typical
    firsts = [seconds(lambda terms=terms: client.what_if(next(new_swaps(terms.netting_set)))) for terms in cold]
    swaps = {
        has_csa: itertools.cycle([new_swaps(terms.netting_set) for terms in dealt if bool(terms.csa) == has_csa])
        for has_csa in (False, True)
    }
    curve = next(
        one.credit_curve or one.counterparty for one in book.counterparties if one.counterparty == dealt[0].counterparty
    )
    hazards = (livexva.make_quote("hazard_rate", curve, "5Y", 0.02 + n * 1e-6) for n in itertools.count())
    works = {
        "floor": served.floor,
        "plain": lambda: client.what_if(next(next(swaps[False]))),
        "csa": lambda: client.what_if(next(next(swaps[True]))),
        "credit": until_streamed(client, lambda: client.tick([next(hazards)]).revision),
    }
    times = interleaved(200, works)
    floors = times["floor"]
    yield Figure(f"{label}: what-if, floors", ratio(times["plain"], floors), summary(times["plain"]), at_most=8)
    yield Figure("  under a CSA", ratio(times["csa"], floors), summary(times["csa"]), at_most=8)
    yield Figure("  the first into a netting set, whose cube may be gone", ratio(firsts, floors), summary(firsts))
    yield Figure("  credit quote until streamed", ratio(times["credit"], floors), summary(times["credit"]), at_most=8)

    ticks, names = rate_ticks(book), [terms.netting_set for terms in dealt]
    alone, together = _booking_rate(served, names, 1), _booking_rate(served, names, 8)
    detail = f"{together:.1f} and {alone:.1f} a second"
    yield Figure("  bookings from 8 clients, over one", together / alone, detail, at_least=1.5)
    with livexva.Client(client.address) as feed, _without_pause(lambda: feed.tick(next(ticks))):
        ticking = interleaved(150, {name: works[name] for name in ("plain", "csa")})
        lag = client.status().lag_seconds
    for name, words in (("plain", "what-if while rates tick without pause"), ("csa", "the same under a CSA")):
        detail = f"{summary(ticking[name])}; lag {lag:.0f} s"
        yield Figure(f"  {words}, p99", p99(ticking[name]) / statistics.median(floors), detail, at_most=40)


def _server_run(folder: Path, path: Path, label: str, costs: list[Costs]) -> Iterator[Figure]:
    book = livexva.read_book(path)
    (folder := folder / label).mkdir()
    with serving(folder) as served:
        client, ticks = served.client, rate_ticks(book)
        load = seconds(lambda: (client.load(book), _valued(served)))
        tick = seconds(lambda: (client.tick(next(ticks)), _valued(served)))
        yield (what_if := next(figures := _dealing(served, book, label)))
        yield from figures
        yield Figure("  memory of all its processes, GB", served.memory() / 1e9, "", at_most=8)
    start = time.perf_counter()
    with serving(folder) as served:
        _valued(served)
        costs.append(Costs(load, tick, time.perf_counter() - start, what_if.value))


def bank(folder: Path, trades: int) -> Iterator[Figure]:
    costs: list[Costs] = []
    for count in (trades // 10, trades):
        path = make_book(folder / f"book-{count}", count, count // _TYPICAL, "--mix", "full", all_capital=True)
        yield from _server_run(folder, path, f"{count:,} trades", costs)
    tenth, whole = costs
    yield Figure("what-if, over that on a tenth", whole.what_if / tenth.what_if, "in floors", at_most=1.3)
    for name in ("load", "restart", "tick"):
        large, small = getattr(whole, name), getattr(tenth, name)
        yield Figure(f"{name}, over that on a tenth", large / small, f"{large:.1f} s and {small:.1f} s", at_most=12)


def _bare(path: Path, share: int, shares: int, start: threading.Barrier) -> float:
    """The seconds that the engine alone takes for its share of the netting sets, on paths already drawn."""
    from livexva_engine.book.book import state_of
    from livexva_engine.book.holding import Holding
    from livexva_engine.exposure.simulator import Simulator
    from livexva_workers.pool import seconds_to_value

    state, loads, mine = state_of(livexva.read_book(path)), [0.0] * shares, []
    for held in sorted(state.portfolios.values(), key=lambda held: -seconds_to_value(state, [held])):
        loads[least := loads.index(min(loads))] += seconds_to_value(state, [held])
        mine += [held] if least == share else []
    simulator = Simulator(state.environment)

    def value(portfolios: list) -> None:
        for held in portfolios:
            Holding(list(held.trades), held.agreement).answer(simulator, None)

    value(mine[len(mine) // 2 :: 10])
    start.wait()
    return seconds(lambda: value(mine))


def actors(folder: Path, trades: int) -> Iterator[Figure]:
    path = make_book(folder / "book", trades, trades // _TYPICAL, "--mix", "full", all_capital=True)
    book, bare, live, spawn = livexva.read_book(path), {}, {}, multiprocessing.get_context("spawn")
    for count in (1, 2):
        with spawn.Manager() as manager, ProcessPoolExecutor(count, spawn) as pool:
            start = manager.Barrier(count)
            bare[count] = max(pool.map(_bare, [path] * count, range(count), [count] * count, [start] * count))
        (own := folder / str(count)).mkdir()
        with serving(own, max_actors=count) as served:
            served.client.load(book)
            _valued(served)
            live[count] = seconds(lambda: (served.client.tick(next(rate_ticks(book))), _valued(served)))
    detail = f"{live[2]:.1f} s and {bare[2]:.1f} s"
    yield Figure(f"{trades:,} trades: a rate tick, over the bare engine", live[2] / bare[2], detail, at_most=1.5)
    gains = live[1] / live[2], bare[1] / bare[2]
    detail = f"{gains[0]:.2f} and {gains[1]:.2f}"
    yield Figure("  gain from a second actor, over a second process's", gains[0] / gains[1], detail, at_least=0.85)
