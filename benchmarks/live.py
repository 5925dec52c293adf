"""Latency through a real server, in floors."""

import itertools
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from pathlib import Path
from typing import NamedTuple

import grpc
import psutil
from grpc_health.v1 import health_pb2, health_pb2_grpc

import livexva
from benchmarks.measuring import HERE, LIVEXVA, Figure, interleaved, make_book, output_of, ratio, summary
from benchmarks.wrong_way import add_wrong_way
from livexva.v1 import book_pb2, trade_pb2

ROUNDS = 500
LARGE, SMALL = "CP0001-1", "CP0002-1"
PLAIN, MARGINED = "CP0001-1", "CP0002-1"
_CSA = book_pb2.NettingSet(csa="CSA_TWO_WAY", threshold_receive=1e6, mta_receive=1e5, mta_post=1e5)


class Served(NamedTuple):
    client: livexva.Client
    channel: grpc.Channel
    process: psutil.Process

    def floor(self) -> None:
        self.channel.unary_unary("/Floor/Call")(b"")

    def memory(self) -> int:
        """In bytes, with Ray's processes. Shared pages count once."""
        return sum(process.memory_full_info().pss for process in (self.process, *self.process.children(recursive=True)))


@contextmanager
def serving(folder: Path, max_actors: int = 2) -> Iterator[Served]:
    command = [sys.executable, "-m", "benchmarks.floor_server", str(folder / "live.db"), str(max_actors)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=HERE.parent) as process:
        try:
            address = process.stdout.readline().strip()
            with (
                livexva.Client(address) as client,
                grpc.insecure_channel(address, [("grpc.enable_http_proxy", 0)]) as channel,
            ):
                yield Served(client, channel, psutil.Process(process.pid))
        finally:
            process.terminate()


def _two_sets(folder: Path) -> book_pb2.Book:
    """One netting set of 5,000 linear trades and one of 50."""
    book = livexva.read_book(make_book(folder / "two-sets", 5050, 2, "--no-csa"))
    for number, trade in enumerate(book.trades):
        trade.netting_set = SMALL if number < 50 else LARGE
    return book


def new_swaps(netting_set: str, prefix: str = "") -> Iterator[list[trade_pb2.Trade]]:
    """Ten-year swaps, no two alike."""
    terms = {"type": "swap", "side": "pay", "currency": "USD", "start": "2026-07-02", "end": "2036-07-02"}
    for number in itertools.count():
        sizes = {"notional": 1e7 + number, "rate": 0.038 + number * 1e-7}
        yield [
            livexva.make_trade(trade_id=f"{prefix}{netting_set}-{number}", netting_set=netting_set, **terms, **sizes)
        ]


def rate_ticks(book: book_pb2.Book) -> Iterator[list[book_pb2.Quote]]:
    """In the base currency, so that every netting set is valued again."""
    quote = next(quote for quote in book.quotes if quote.name == "USD-SOFR" and quote.point == "5Y")
    for number in itertools.count(1):
        yield [livexva.make_quote("zero_rate", quote.name, quote.point, quote.value + number % 50 * 1e-6)]


def until_streamed(client: livexva.Client, write: Callable[[], int]) -> Callable[[], None]:
    updates = client.watch()
    next(updates)

    def work() -> None:
        revision = write()
        while next(updates).revision < revision:
            pass

    return work


def latency(folder: Path) -> Iterator[Figure]:
    with serving(folder) as (client, channel, _):
        client.load(_two_sets(folder))
        client.risk(profiles=False, trades=False, breakdown=False)
        floor, health = channel.unary_unary("/Floor/Call"), health_pb2_grpc.HealthStub(channel)
        into_large, into_small = new_swaps(LARGE), new_swaps(SMALL)
        works = {
            "floor": lambda: floor(b""),
            "health": lambda: health.Check(health_pb2.HealthCheckRequest()),
            "large": lambda: client.what_if(next(into_large)),
            "small": lambda: client.what_if(next(into_small)),
        }
        times = interleaved(ROUNDS, works)
        floors = times["floor"]
        yield Figure("a floor, in health checks", ratio(floors, times["health"]), summary(floors))
        yield Figure(
            "what-if into 5,000 trades, floors", ratio(times["large"], floors), summary(times["large"]), at_most=4
        )
        yield Figure(
            "the same, over one into 50", ratio(times["large"], times["small"]), summary(times["small"]), at_most=1.3
        )

        hazards = (livexva.make_quote("hazard_rate", "CP0001", "5Y", 0.02 + n * 1e-6) for n in itertools.count())
        calls = client.status().actor_calls
        credit = interleaved(200, {"tick": until_streamed(client, lambda: client.tick([next(hazards)]).revision)})[
            "tick"
        ]
        yield Figure("actor calls made by 220 credit quotes", client.status().actor_calls - calls, "", at_most=0)
        yield Figure("credit quote until streamed, floors", ratio(credit, floors), summary(credit))
        booking = interleaved(200, {"book": until_streamed(client, lambda: client.book(next(into_large)).revision)})[
            "book"
        ]
        yield Figure("booking until streamed, floors", ratio(booking, floors), summary(booking))

        starts = {
            "client": lambda: output_of(*LIVEXVA, "risk", "--server", client.address),
            "heavy": lambda: output_of(sys.executable, "-c", "import ray, numba, QuantLib"),
        }
        times = interleaved(10, starts)
        detail = f"{summary(times['client'])}; imports {summary(times['heavy'])}"
        yield Figure(
            "`livexva risk`, over importing ray, numba and QuantLib", ratio(*times.values()), detail, at_most=0.5
        )


def _bermudans(netting_set: str) -> Iterator[list[trade_pb2.Trade]]:
    """Ten-year Bermudans, each on its own dates, so that none finds its states already drawn."""
    terms = {
        "type": "swaption",
        "side": "buy",
        "option": "payer",
        "exercise": "bermudan",
        "currency": "USD",
        "rate": 0.04,
    }
    for number in itertools.count():
        start = date(2027, 3, 3) + timedelta(number * 7 % 300)
        dates = {"expiry": start - timedelta(2), "start": start, "end": start.replace(year=2037)}
        yield [livexva.make_trade(trade_id=f"B{number}", netting_set=netting_set, notional=1e7, **terms, **dates)]


def options_latency(folder: Path) -> Iterator[Figure]:
    """Two netting sets with the same 1,000 trades, a tenth of them options; one has a CSA."""
    book = livexva.read_book(make_book(folder / "twins", 1000, 2, "--no-csa", "--mix", "full"))
    for trade in list(book.trades):
        trade.netting_set = PLAIN
        book.trades.add().MergeFrom(trade)
        book.trades[-1].trade_id, book.trades[-1].netting_set = f"{trade.trade_id}-twin", MARGINED
    book.netting_sets[1].MergeFrom(_CSA)
    with serving(folder) as (client, channel, _):
        client.load(book)
        client.risk(profiles=False, trades=False, breakdown=False)
        floor = channel.unary_unary("/Floor/Call")
        plain = new_swaps(PLAIN)
        margined = new_swaps(MARGINED)
        bermudans = _bermudans(PLAIN)
        works = {
            "floor": lambda: floor(b""),
            "plain": lambda: client.what_if(next(plain)),
            "csa": lambda: client.what_if(next(margined)),
        }
        times = interleaved(ROUNDS, works)
        yield Figure(
            "what-if into a set with 100 options, floors",
            ratio(times["plain"], times["floor"]),
            summary(times["plain"]),
            at_most=4,
        )
        yield Figure(
            "the same under a CSA, over that", ratio(times["csa"], times["plain"]), summary(times["csa"]), at_most=2
        )
        times = interleaved(36, {"floor": works["floor"], "bermudan": lambda: client.what_if(next(bermudans))})
        yield Figure(
            "what-if of a 10-year Bermudan, floors",
            ratio(times["bermudan"], times["floor"]),
            summary(times["bermudan"]),
            at_most=50,
        )


def capital_latency(folder: Path) -> Iterator[Figure]:
    """With every charge. The same two netting sets of 50 trades are among 20 counterparties, and then 2,000."""
    book = livexva.read_book(make_book(folder / "bank", 2098, 2000, "--no-csa", all_capital=True))
    for number, trade in enumerate(book.trades):
        trade.netting_set = (PLAIN, MARGINED)[number % 2] if number < 100 else f"CP{number - 97:04}-1"
    book.netting_sets[1].MergeFrom(_CSA)
    few = book_pb2.Book(settings=book.settings, quotes=book.quotes, trades=book.trades[:118])
    few.MergeFrom(book_pb2.Book(counterparties=book.counterparties[:20], netting_sets=book.netting_sets[:20]))
    floors = {}
    with serving(folder) as (client, channel, _):
        floor, plain, margined = channel.unary_unary("/Floor/Call"), new_swaps(PLAIN), new_swaps(MARGINED)
        works = {
            "floor": lambda: floor(b""),
            "plain": lambda: client.what_if(next(plain)),
            "csa": lambda: client.what_if(next(margined)),
        }
        for terms in (few, book):
            client.load(terms, replace=True)
            client.risk(profiles=False, trades=False, breakdown=False)
            times, count = interleaved(200, works), len(terms.counterparties)
            floors[count] = ratio(times["plain"], times["floor"])
            name = f"what-if with all capital, {count:,} counterparties, floors"
            yield Figure(name, floors[count], summary(times["plain"]), at_most=8)
        yield Figure("the second over the first", floors[2000] / floors[20], "", at_most=1.1)
        yield Figure(
            "the second under a CSA, floors", ratio(times["csa"], times["floor"]), summary(times["csa"]), at_most=8
        )


def adjustments_latency(folder: Path) -> Iterator[Figure]:
    """Into 50 trades under a CSA with initial margin, with funding, KVA and both parties' wrong-way risk."""
    book = livexva.read_book(make_book(folder / "bank", 118, 20, "--no-csa", all_capital=True))
    for number, trade in enumerate(book.trades):
        trade.netting_set = (PLAIN, MARGINED)[number % 2] if number < 100 else f"CP{number - 97:04}-1"
    book.netting_sets[1].MergeFrom(_CSA)
    book.netting_sets[1].initial_margin, book.netting_sets[1].collateral_spread = book_pb2.CSA_TWO_WAY, 0.001
    book.quotes.extend(livexva.make_quote("funding_spread", name, "5Y", 0.01) for name in ("borrow", "lend"))
    book.settings.xva.cost_of_capital = 0.1
    add_wrong_way(book, [book.settings.own_credit, "CP0001", "CP0002"])
    with serving(folder) as (client, channel, _):
        floor, plain, margined = channel.unary_unary("/Floor/Call"), new_swaps(PLAIN), new_swaps(MARGINED)
        works = {
            "floor": lambda: floor(b""),
            "every adjustment": lambda: client.what_if(next(margined)),
            "those that need no CSA": lambda: client.what_if(next(plain)),
            "those and its break-even rate": lambda: client.what_if(next(plain), break_even=True),
        }
        for capital, approaches in (("all capital", []), ("no SA-CVA", ["standardised_2011", "ba_cva"])):
            book.settings.capital.approaches[:] = approaches
            client.load(book, replace=True)
            client.risk(profiles=False, trades=False, breakdown=False)
            times = interleaved(100, works)
            for name in list(works)[1:]:
                figure = f"what-if, {name}, {capital}, floors", ratio(times[name], times["floor"]), summary(times[name])
                yield Figure(*figure, at_most=None if "break-even" in name else 15)
