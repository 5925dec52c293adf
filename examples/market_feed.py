"""A market feed: it moves the FX spots and CDS spreads at random, several times a second."""

import argparse
import math
import random
import time

import livexva
from livexva.v1.book_pb2 import QUOTE_KIND_CDS_SPREAD, QUOTE_KIND_FX_SPOT

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--ticks", type=int, default=100)
parser.add_argument("--pause", type=float, default=0.2, help="in seconds")
arguments = parser.parse_args()

with livexva.Client() as client:
    quotes = [quote for quote in client.list_quotes() if quote.kind in (QUOTE_KIND_FX_SPOT, QUOTE_KIND_CDS_SPREAD)]
    for _ in range(arguments.ticks):
        name = random.choice(quotes).name
        moved, factor = [quote for quote in quotes if quote.name == name], math.exp(random.gauss(0, 0.003))
        for quote in moved:  # a whole curve at once, since a tick is all or nothing
            quote.value *= factor
        print(f"revision {client.tick(moved).revision}: {name} moved by {factor - 1:+.2%}", flush=True)
        time.sleep(arguments.pause)
