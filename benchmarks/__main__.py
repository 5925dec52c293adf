"""Runs the benchmarks: python -m benchmarks [--full] [SECTION...]"""

import argparse
import tempfile
from pathlib import Path

from benchmarks import batch, booking, live, scale, sensitivities, wrong_way

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--full", action="store_true", help="time ORE on the whole books, which takes about 20 minutes")
parser.add_argument("--trades", type=int, default=100_000, help="in the bank; by default it takes about an hour")
parser.add_argument("sections", nargs="*", metavar="SECTION", help="default: all")
arguments = parser.parse_args()

SECTIONS = {
    "live": live.latency,
    "options": live.options_latency,
    "capital": live.capital_latency,
    "booking": booking.costs,
    "sensitivities": sensitivities.costs,
    "adjustments": live.adjustments_latency,
    "wrong_way": wrong_way.costs,
    "bank": lambda folder: scale.bank(folder, arguments.trades),
    "actors": lambda folder: scale.actors(folder, arguments.trades),
    "linear": lambda folder: batch.against_peer(folder, "linear", arguments.full, 1000, 150),
    "full": lambda folder: batch.against_peer(folder, "full", arguments.full, 300, 100),
}
if unknown := set(arguments.sections) - set(SECTIONS):
    parser.error(f"unknown section {', '.join(unknown)}")
for name in arguments.sections or SECTIONS:
    with tempfile.TemporaryDirectory() as scratch:
        for figure in SECTIONS[name](Path(scratch)):
            print(figure, flush=True)
