"""Runs the benchmarks: python -m benchmarks [--full] [SECTION...]"""

import argparse
import tempfile
from pathlib import Path

from benchmarks import batch, live

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--full", action="store_true", help="time ORE on the whole book, which takes about 9 minutes")
parser.add_argument("sections", nargs="*", metavar="SECTION", help="live or linear; default: all")
arguments = parser.parse_args()

SECTIONS = {
    "live": live.latency,
    "linear": lambda folder: batch.against_peer(folder, "linear", arguments.full, 1000, 150),
}
if unknown := set(arguments.sections) - set(SECTIONS):
    parser.error(f"unknown section {', '.join(unknown)}")
for name in arguments.sections or SECTIONS:
    with tempfile.TemporaryDirectory() as scratch:
        for figure in SECTIONS[name](Path(scratch)):
            print(figure, flush=True)
