"""Runs the benchmarks: python -m benchmarks [--full] [--charts DIR] [SECTION...]"""

import argparse
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import batch, booking, charts, convergence, kernels, live, scale, sensitivities, wrong_way
from benchmarks.measuring import Figure

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--full", action="store_true", help="time ORE on the whole books, which takes about 20 minutes")
parser.add_argument("--trades", type=int, default=100_000, help="in the bank; by default it takes about an hour")
parser.add_argument("--charts", type=Path, metavar="DIR", help="draw each section there")
parser.add_argument("sections", nargs="*", metavar="SECTION", help="default: all")
arguments = parser.parse_args()


def _peer(folder: Path) -> Iterator[Figure]:
    yield from batch.against_peer(folder, "linear", arguments.full, 1000, 150)
    yield from batch.against_peer(folder, "full", arguments.full, 300, 100)


def _server(folder: Path) -> Iterator[Figure]:
    for part in (live.latency, live.options_latency, live.capital_latency, booking.costs, live.adjustments_latency):
        yield from part(Path(tempfile.mkdtemp(dir=folder)))


def _engine(folder: Path) -> Iterator[Figure]:
    for part in (sensitivities.costs, wrong_way.costs):
        yield from part(Path(tempfile.mkdtemp(dir=folder)))


SECTIONS = {
    "server": _server,
    "engine": _engine,
    "kernels": kernels.limits,
    "peer": _peer,
    "error": convergence.errors,
    "bank": lambda folder: scale.bank(folder, arguments.trades),
}
if unknown := set(arguments.sections) - set(SECTIONS):
    parser.error(f"unknown section {', '.join(unknown)}; there are {', '.join(SECTIONS)}")
if arguments.trades < 10_000:
    parser.error("--trades must be at least 10000, so that a tenth has enough netting sets to deal on")
for name in arguments.sections or SECTIONS:
    figures = []
    with tempfile.TemporaryDirectory() as scratch:
        for figure in SECTIONS[name](Path(scratch)):
            print(figure, flush=True)
            figures.append(figure)
    if arguments.charts:
        charts.save(arguments.charts / f"{name}.svg", figures)
