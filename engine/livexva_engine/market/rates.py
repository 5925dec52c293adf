"""Interest-rate curves, from zero rates and discount factors or from par quotes."""

from __future__ import annotations

import math

import numpy as np

from livexva_engine.dates.conventions import Index
from livexva_engine.dates.days import YEAR, Tenor, parse_tenor
from livexva_engine.errors import Invalid, about
from livexva_engine.market.curve import Curve, Instrument, bootstrap, in_pillar_order
from livexva_engine.market.frame import Frame
from livexva_engine.market.quotes import Quote

PAR_KINDS = ("deposit_rate", "swap_rate")
LOWEST_FORWARD, HIGHEST_FORWARD = -1.0, 2.0


def rate_curve(frame: Frame, name: str, quotes: list[Quote], discount: Curve | None) -> Curve:
    """The named curve. Par swaps are discounted on `discount`, or without one on the curve itself."""
    par = [quote for quote in quotes if quote.kind in PAR_KINDS]
    if not par:
        return _from_nodes(frame, quotes)
    if len(par) < len(quotes):
        other = next(quote for quote in quotes if quote.kind not in PAR_KINDS)
        raise Invalid(f"{par[0]} cannot be mixed with {other}: a curve takes par quotes, or zero rates and factors")
    if name not in frame.conventions.indices:
        raise Invalid(f"{par[0]} needs an index's conventions, and {name} is not an index")
    index, instruments = frame.conventions.indices[name], []
    for quote in par:
        with about(str(quote)):
            is_deposit = quote.kind == "deposit_rate"
            instruments.append(_deposit(frame, index, quote) if is_deposit else _swap(frame, index, quote, discount))
    return bootstrap(instruments, LOWEST_FORWARD, HIGHEST_FORWARD, "forward rate")


def pillars_of(frame: Frame, quotes: list[Quote]) -> list[tuple[int, Quote]]:
    """Quotes whose points are dates or unadjusted tenors, in order."""
    pillars = []
    for quote in quotes:
        with about(str(quote)):
            pillars.append((frame.pillar(quote.point), quote))
    return in_pillar_order(pillars)


def _from_nodes(frame: Frame, quotes: list[Quote]) -> Curve:
    # Some systems list the valuation date's own discount factor.
    today = "discount_factor", frame.iso(0), 1
    quotes = [quote for quote in quotes if (quote.kind, quote.point, quote.value) != today]
    nodes = pillars_of(frame, quotes)
    if not nodes:
        raise Invalid("has no pillar after as_of")
    logs = [
        math.log(quote.value) if quote.kind == "discount_factor" else -quote.value * day / YEAR for day, quote in nodes
    ]
    curve = Curve.through([day for day, _ in nodes], logs)
    forwards = -np.diff(curve.logs) / np.diff(curve.days) * YEAR
    for forward, (_, quote) in zip(forwards, nodes, strict=False):
        if not LOWEST_FORWARD <= forward <= HIGHEST_FORWARD:
            raise Invalid(f"{quote} at {quote.value:g} implies a forward rate of {forward:.0%}")
    return curve


def _deposit(frame: Frame, index: Index, quote: Quote) -> Instrument:
    """P(start)/P(end) = 1 + rate·τ. A one-day deposit starts today, and any other at spot."""
    tenor = parse_tenor("point", quote.point)
    calendar = frame.conventions.calendar(index.calendar)
    overnight = tenor == Tenor(0, 1)
    start = calendar.advance(frame.as_of, 0) if overnight else frame.conventions.spot_date(index, frame.as_of)
    end = calendar.adjust(tenor.after(start), "following" if tenor.days else "modified_following")
    days = np.array([start, end]) - frame.as_of
    interest = quote.value * (end - start) / index.basis
    return Instrument(quote, frame.future(end), lambda curve: math.expm1(-np.diff(curve.log(days))[0]) - interest)


def _swap(frame: Frame, index: Index, quote: Quote, discount: Curve | None) -> Instrument:
    """Σ (P(start)/P(end) - 1)·D(pay) = rate·Σ τ·D(pay), with the pillar on the last payment date."""
    fixed, floating = frame.conventions.standard_swap(index, frame.as_of, parse_tenor("point", quote.point))
    edges = np.append(floating.start, floating.end[-1]) - float(frame.as_of)
    pays = np.concatenate([floating.pay, fixed.pay]) - float(frame.as_of)
    amounts = np.concatenate([np.zeros(len(floating.pay)), -quote.value * fixed.accrual])
    known_factors = discount(pays) if discount else None

    def mispricing(curve: Curve) -> float:
        logs = curve.log(edges)
        amounts[: len(floating.pay)] = np.expm1(logs[:-1] - logs[1:])
        return float(amounts @ (curve(pays) if known_factors is None else known_factors))

    return Instrument(quote, frame.future(int(floating.pay[-1])), mispricing)
