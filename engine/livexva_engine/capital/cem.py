"""Exposure at default by the Current Exposure Method of Basel II."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from livexva_engine.capital.rules import BASEL

RULES = BASEL["cem"]


class CemEad(NamedTuple):
    rc: float
    ngr: float
    addon_gross: float
    addon: float
    ead: float


def gross_add_on(category: str, notional: float, maturity: float) -> float:
    return notional * RULES["factors"][category][bisect_left(RULES["maturity_edges"], maturity)]


def exposure_at_default(values: Sequence[float], add_on: float) -> CemEad:
    """EAD = RC + (0.4 + 0.6·NGR)·A_gross, from the trades' values. With no trade in the money, NGR is 1."""
    net, gross = max(sum(values), 0.0), sum(max(value, 0.0) for value in values)
    ratio = net / gross if gross else 1.0
    netted = (RULES["gross_share"] + (1 - RULES["gross_share"]) * ratio) * add_on
    return CemEad(net, ratio, add_on, netted, net + netted)
