"""A whole bank on one server, beside a tenth of it."""

import itertools
import statistics
import threading
import time
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import livexva
from benchmarks import bare
from benchmarks.live import Served, new_swaps, rate_ticks, serving, until_streamed
from benchmarks.measuring import Figure, interleaved, make_book, p99, ratio, seconds, summary
from livexva.v1 import book_pb2

_TYPICAL = 50  # trades in the netting sets that are dealt on; the book's mean
_DEALT_ON = 8
_PAUSE = 0.05  # between what-ifs while rates tick, in seconds; they go first, and would take half an actor
_EVENTS = 10_000  # at least, between the two readings of memory


class Costs(NamedTuple):
    """In seconds."""

    load: float
    tick: float
    restart: float
    what_if: float  # in floors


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


def _booking_rate(served: Served, sets: list[str], clients: int, prefix: str, spell: float = 8.0) -> float:
    """Booked and valued, a second. The clients share out the netting sets."""

    def book(number: int) -> int:
        with livexva.Client(served.client.address) as client:
            swaps = itertools.cycle([new_swaps(name, f"{prefix}{clients}-") for name in sets[number::clients]])
            count = 0
            while time.perf_counter() < start + spell:
                client.book(next(next(swaps)))
                count += 1
            return count

    with ThreadPoolExecutor(clients) as pool:
        start = time.perf_counter()
        count = sum(pool.map(book, range(clients)))
        _valued(served)
        return count / (time.perf_counter() - start)


def _into(sets: list[book_pb2.NettingSet], has_csa: bool) -> Iterator[list]:
    """New swaps, for each netting set of that kind in turn."""
    swaps = (new_swaps(terms.netting_set) for terms in sets if bool(terms.csa) == has_csa)
    return itertools.chain.from_iterable(zip(*swaps, strict=True))


def _credit_ticks(book: book_pb2.Book, counterparty: str) -> Iterator[list[book_pb2.Quote]]:
    curve = next(one.credit_curve or counterparty for one in book.counterparties if one.counterparty == counterparty)
    return ([livexva.make_quote("hazard_rate", curve, "5Y", 0.02 + n % 999 * 1e-6)] for n in itertools.count())


def _what_ifs(client: livexva.Client, dealt: list[book_pb2.NettingSet]) -> dict[str, Callable[[], object]]:
    plain, margined = _into(dealt, has_csa=False), _into(dealt, has_csa=True)
    return {"plain": lambda: client.what_if(next(plain)), "csa": lambda: client.what_if(next(margined))}


def _at_rest(served: Served, book: book_pb2.Book, label: str) -> Iterator[Figure]:
    client, typical = served.client, _typical_sets(book)
    dealt, cold = typical[:_DEALT_ON], typical[_DEALT_ON : 3 * _DEALT_ON] or typical
    firsts = [seconds(lambda terms=terms: client.what_if(next(new_swaps(terms.netting_set)))) for terms in cold]
    hazards = _credit_ticks(book, dealt[0].counterparty)
    credit = until_streamed(client, lambda: client.tick(next(hazards)).revision)
    times = interleaved(300, {"floor": served.floor, **_what_ifs(client, dealt), "credit": credit})
    floors = times["floor"]
    detail = f"{summary(times['plain'])}; a floor: {summary(floors)}"
    yield Figure(f"{label}: what-if, floors", ratio(times["plain"], floors), detail, at_most=8)
    yield Figure("  under a CSA", ratio(times["csa"], floors), summary(times["csa"]), at_most=8)
    yield Figure("  the first into a netting set, whose cube may be gone", ratio(firsts, floors), summary(firsts))
    yield Figure("  credit quote until streamed", ratio(times["credit"], floors), summary(times["credit"]), at_most=8)

    names = [terms.netting_set for terms in typical[: 3 * _DEALT_ON]]  # enough to fall evenly on the actors
    rates = [[_booking_rate(served, names, clients, f"{turn}-") for clients in (1, 8)] for turn in range(3)]
    alone, together = map(statistics.mean, zip(*rates, strict=True))
    detail = f"{together:.1f} and {alone:.1f} a second"
    yield Figure("  bookings from 8 clients, over one", together / alone, detail, at_least=1.5)


def _while_ticking(served: Served, book: book_pb2.Book, ticks: Iterator[list[book_pb2.Quote]]) -> Iterator[Figure]:
    """Until a revaluation has been published, so that what-ifs meet every stage of one."""
    client = served.client
    works = _what_ifs(client, _typical_sets(book)[:_DEALT_ON])
    floor = statistics.median(interleaved(100, {"floor": served.floor, **works})["floor"])
    times, start = {name: [] for name in works}, client.status().valued_revision
    with livexva.Client(client.address) as feed, _without_pause(lambda: feed.tick(next(ticks))):
        while len(times["csa"]) < 200 or (status := client.status()).valued_revision == start:
            for name, work in works.items():
                times[name].append(seconds(work))
                time.sleep(_PAUSE)
        lag, count = status.lag_seconds, status.committed_revision - start
    for name, words in (("plain", "what-if while rates tick without pause"), ("csa", "the same under a CSA")):
        detail = f"{summary(times[name])}, most {max(times[name]) * 1e3:.0f} ms; {count:,} ticks, lag {lag:.0f} s"
        yield Figure(f"  {words}, p99 in floors", p99(times[name]) / floor, detail, at_most=40)


def _other_events(served: Served, book: book_pb2.Book, until: int) -> None:
    """Credit quotes, and now and then a booking and its cancellation, up to that revision."""
    client, dealt = served.client, _typical_sets(book)[:_DEALT_ON]
    hazards, swaps = _credit_ticks(book, dealt[0].counterparty), _into(dealt, has_csa=True)
    while (revision := client.tick(next(hazards)).revision) < until:
        if not revision % 100:
            client.book(trades := next(swaps))
            client.cancel([trades[0].trade_id])


def _server_run(folder: Path, book: book_pb2.Book, label: str) -> Generator[Figure, None, Costs]:
    with serving(folder) as served:
        client, memory, ticks = served.client, list[int](), rate_ticks(book)
        with _without_pause(lambda: (memory.append(served.memory()), time.sleep(3))):
            load = seconds(lambda: (client.load(book), _valued(served)))
            tick = seconds(lambda: (client.tick(next(ticks)), _valued(served)))
        yield (what_if := next(figures := _at_rest(served, book, label)))
        yield from figures
        before, first = served.memory(), client.status().committed_revision
        yield from _while_ticking(served, book, ticks)
        with _without_pause(lambda: (memory.append(served.memory()), time.sleep(3))):
            _other_events(served, book, first + _EVENTS)
            _valued(served)
        after, events = served.memory(), client.status().committed_revision - first
        yield Figure("  most memory of all its processes, GB", max(*memory, before, after) / 1e9, "", at_most=8)
        detail = f"{after / 1e9:.2f} and {before / 1e9:.2f} GB; {events:,} events"
        yield Figure("  memory after 10,000 events, over that before", after / before, detail, at_most=1.05)
    start = time.perf_counter()
    with serving(folder) as served:
        _valued(served)
        return Costs(load, tick, time.perf_counter() - start, what_if.value)


def _against_bare(folder: Path, path: Path, tick: float) -> Iterator[Figure]:
    """`folder` holds the book's database, and `tick` is its time on two actors."""
    two = bare.revaluation(path, processes=2)
    yield Figure("the tick, over the bare engine's", tick / two, f"{tick:.1f} s and {two:.1f} s", at_most=1.5)
    share = bare.compiled_share(path)
    yield Figure(
        "  over its compiled loops' alone", tick / two / share, f"{share:.0%} of the engine's time", at_most=1.5
    )
    one = bare.revaluation(path, processes=1)
    with serving(folder, max_actors=1) as served:
        _valued(served)
        quotes = next(rate_ticks(livexva.read_book(path)))
        quotes[0].value += 1e-4  # unlike the last one stored
        alone = seconds(lambda: (served.client.tick(quotes), _valued(served)))
    detail = f"{alone / tick:.2f} and {one / two:.2f}"
    yield Figure("gain from a second actor, over a second process's", alone / tick / (one / two), detail, at_least=0.85)


def bank(folder: Path, trades: int) -> Iterator[Figure]:
    costs = []
    for count in (trades // 10, trades):
        path = make_book(folder / f"book-{count}", count, count // _TYPICAL, "--mix", "full", all_capital=True)
        (own := folder / f"server-{count}").mkdir()
        costs.append((yield from _server_run(own, livexva.read_book(path), f"{count:,} trades")))
    tenth, whole = costs
    yield Figure("what-if, over that on a tenth", whole.what_if / tenth.what_if, "in floors", at_most=1.3)
    for name in ("load", "restart", "tick"):
        large, small = getattr(whole, name), getattr(tenth, name)
        yield Figure(f"{name}, over that on a tenth", large / small, f"{large:.1f} s and {small:.1f} s", at_most=12)
    yield from _against_bare(own, path, whole.tick)
