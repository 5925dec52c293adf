"""A whole book, from trade terms to CVA, against ORE's faster engine."""

import json
import statistics
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import livexva
from benchmarks.live import rate_ticks, serving, until_streamed
from benchmarks.measuring import HERE, LIVEXVA, Figure, interleaved, make_book, output_of, summary
from livexva.v1.risk_service_pb2 import GetRiskRequest
from livexva_engine.book.run import value_book
from livexva_engine.models.draws import step_normals

TRADES, COUNTERPARTIES = 1000, 20


def against_peer(folder: Path, mix: str, full: bool, warm_target: float, whole_target: float) -> Iterator[Figure]:
    book = make_book(folder / mix, TRADES, COUNTERPARTIES, "--no-csa", "--mix", mix)
    terms = livexva.read_book(book)

    def warm() -> None:
        step_normals.cache_clear()  # the peer draws its numbers in every run
        value_book(terms, GetRiskRequest(profiles=True, trades=True))

    def time_ours() -> dict[str, list[float]]:
        whole = interleaved(4, {"whole": lambda: output_of(*LIVEXVA, "run", book, "--json")})
        return interleaved(15, {"warm": warm}) | whole

    # The peer's time averages over minutes of the machine's moods, so ours is taken both before and after it.
    before = time_ours()
    scale = 1 if full else 10
    peer_book = (
        book if full else make_book(folder / f"{mix}-tenth", TRADES // scale, COUNTERPARTIES, "--no-csa", "--mix", mix)
    )
    started = time.perf_counter()
    peer = json.loads(output_of(sys.executable, HERE / "peer/ore_peer.py", peer_book, "--engine", "amc", "--native"))
    warm_seconds = peer["seconds"]["total"] * scale
    whole_seconds = warm_seconds + time.perf_counter() - started - peer["seconds"]["total"]
    ours = {name: before[name] + after for name, after in time_ours().items()}
    note = "" if full else " (a tenth of the trades, times 10)"

    cva, peer_cva = value_book(livexva.read_book(peer_book)).total.cva, peer["total"]["cva"]
    yield Figure(
        f"{mix}: gap to ORE's CVA, %", abs(cva / peer_cva - 1) * 100, f"{cva:,.0f} and {peer_cva:,.0f}", at_most=2
    )
    for name, peer_seconds, target in (("warm", warm_seconds, warm_target), ("whole", whole_seconds, whole_target)):
        detail = f"{summary(ours[name])}; ORE {peer_seconds:.0f} s{note}"
        yield Figure(
            f"{mix}: ORE's time over ours, {name} process", peer_seconds / statistics.median(ours[name]), detail, target
        )
    if mix == "linear":
        with serving(folder) as (client, _, _):
            client.load(terms)
            ticks = rate_ticks(terms)
            times = interleaved(100, {"tick": until_streamed(client, lambda: client.tick(next(ticks)).revision)})[
                "tick"
            ]
        name = "linear: ORE's time over a rate tick's, until streamed"
        detail = f"{summary(times)}; ORE {warm_seconds:.0f} s{note}"
        yield Figure(name, warm_seconds / statistics.median(times), detail, at_least=3000)
