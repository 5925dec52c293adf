"""The shifts that sensitivities are taken along: SA-CVA's risk factors, and each quote."""

from __future__ import annotations

import copy
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from livexva_engine.arrays import Floats
from livexva_engine.capital.sa_cva import RiskFactor
from livexva_engine.dates.days import YEAR
from livexva_engine.exposure.shift import Shift
from livexva_engine.market.curve import FAR, Curve
from livexva_engine.market.frame import Frame
from livexva_engine.market.market import Market
from livexva_engine.market.quotes import WEIGHTING, Quote, Quotes, Subject
from livexva_engine.market.rates import PAR_KINDS
from livexva_engine.products.prices import Prices
from livexva_engine.products.stack import Stack

BASIS_POINT, PERCENT = 1e-4, 0.01
TINY_STEP = 1e-7  # of a quote; curves are solved to 1e-14
_RELATIVE_KINDS = ("fx_spot", "equity_spot", "commodity_forward")
SHAPE_YEARS = np.r_[np.arange(24) / 12, np.arange(8, 40) / 4, 10:31, FAR / YEAR]  # shifts are linear between these
SHAPE_DAYS = SHAPE_YEARS * YEAR


def tenor_shapes(tenors: Sequence[str], years: Floats) -> Floats:
    """[tenor, time]: t times a triangle that is 1 at the tenor, such as "5y". The triangles add up to 1 everywhere."""
    peaks = [float(tenor.removesuffix("y")) for tenor in tenors]
    return np.array([np.interp(years, peaks, unit) for unit in np.eye(len(peaks))]) * years


def rate_tenors(frame: Frame, currency: str) -> dict[str, Floats]:
    """SA-CVA's risk factors, each with its shape on `SHAPE_YEARS`."""
    table = frame.rules["sa_cva"]["ir"]
    if currency != frame.base_currency and currency not in table["specified"]:
        return {"parallel": SHAPE_YEARS}
    tenors = [name for name in table["weights"] if name != "inflation"]
    return dict(zip(tenors, tenor_shapes(tenors, SHAPE_YEARS), strict=True))


def shifted_curve(curve: Curve, shape: Floats, step: float) -> Curve:
    return curve * Curve(SHAPE_DAYS, -step * shape)


def _spot_shift(numbers: list[int]) -> Shift:
    return Shift(PERCENT, Stack.sparse({number: (np.zeros(1), np.ones(1)) for number in numbers}), is_relative=True)


def regulatory_shifts(frame: Frame) -> dict[RiskFactor, Shift]:
    """Every market risk factor that the model has. A rate shift moves all of a currency's zero curves together."""
    shifts, assets = {}, len(frame.currencies) + len(frame.underlyings)
    for number, currency in enumerate(frame.currencies):
        priced_in = [underlying for underlying in frame.underlyings.values() if underlying.currency == currency]
        discounted = [number, assets + number, *(one.number for one in priced_in if one.family == "commodity")]
        accounts = [2 * assets + one.number for one in frame.conventions.indices.values() if one.currency == currency]
        for tenor, shape in rate_tenors(frame, currency).items():
            kept = np.convolve(shape != 0, np.ones(3), "same") > 0
            signs = dict.fromkeys(discounted, -1) | dict.fromkeys(accounts, 1)
            logs = Stack.sparse({key: (SHAPE_DAYS[kept], sign * shape[kept]) for key, sign in signs.items()})
            shifts[RiskFactor("ir", "delta", currency, tenor)] = Shift(BASIS_POINT, logs)
        shifts[RiskFactor("ir", "vega", currency, "rates")] = Shift(PERCENT, rates=(number,))
        if number:
            converted = [number, assets + number, *(underlying.number for underlying in priced_in)]
            shifts[RiskFactor("fx", "delta", currency)] = _spot_shift(converted)
            shifts[RiskFactor("fx", "vega", currency)] = Shift(PERCENT, assets=(number,))
    buckets = defaultdict(list)
    for underlying in frame.underlyings.values():
        buckets[underlying.family, underlying.bucket].append(underlying.number)
    for (family, bucket), numbers in buckets.items():
        shifts[RiskFactor(family, "delta", bucket)] = _spot_shift(numbers)
        shifts[RiskFactor(family, "vega", bucket)] = Shift(PERCENT, assets=tuple(numbers))
    return shifts


class Label(NamedTuple):
    """As a quote is named."""

    kind: str
    name: str
    point: str = ""


def quote_shifts(market: Market) -> dict[Label, Shift]:
    """Of each quote that prices flows, of the zero rates of curves that are built from par quotes, and of each
    volatility. Models and credit curves stay as they are."""
    groups = {subject: group for subject, group in market.quotes.groups.items() if subject.family not in WEIGHTING}
    market, frame = Market(market.frame, Quotes(groups)), market.frame
    logs, shifts = Prices(market).logs, {}
    for subject in sorted(
        subject for subject in groups if subject.family in ("curve", "basis", "fx_spot", "underlying")
    ):
        for label, moved in _moved_markets(market, subject):
            is_relative = label.kind in _RELATIVE_KINDS
            change = logs.change_to(Prices(moved).logs, TINY_STEP)
            if change.values.any():
                shifts[label] = Shift(PERCENT if is_relative else BASIS_POINT, change, is_relative)
    for number, currency in enumerate(frame.currencies):
        shifts[Label("volatility", f"rates.{currency}")] = Shift(PERCENT, rates=(number,))
        if number:
            shifts[Label("volatility", f"fx.{currency}{frame.base_currency}")] = Shift(PERCENT, assets=(number,))
    for name, family, number, *_ in frame.underlyings.values():
        shifts[Label("volatility", f"{family}.{name}")] = Shift(PERCENT, assets=(number,))
    return shifts


def in_order(frame: Frame, quotes: list[Quote]) -> list[Quote]:
    return sorted(quotes, key=lambda quote: frame.pillar(quote.point) if quote.point not in ("", frame.iso(0)) else 0)


def _moved_markets(market: Market, subject: Subject) -> Iterator[tuple[Label, Market]]:
    frame, quotes = market.frame, in_order(market.frame, market.quotes.of(*subject))
    for quote in quotes:
        label, value = Label(*quote.key), quote.value + TINY_STEP
        if quote.kind in _RELATIVE_KINDS:
            value = quote.value * math.exp(TINY_STEP)
        elif quote.kind == "discount_factor":
            if quote.point == frame.iso(0):
                continue
            label = label._replace(kind="zero_rate")
            value = quote.value * math.exp(-TINY_STEP * frame.pillar(quote.point) / YEAR)
        group = {**market.quotes.groups[subject], (quote.kind, quote.point): quote._replace(value=value)}
        yield label, Market(frame, Quotes({**market.quotes.groups, subject: group}), market, [subject])
    if quotes[0].kind in PAR_KINDS:
        curve = market.curves[subject.name]
        for unit, pillar in zip(np.eye(len(curve.pillars)), curve.pillars, strict=True):
            moved, logs = copy.copy(market), curve.logs[1:-1] - unit * TINY_STEP * pillar / YEAR
            moved.curves = market.curves | {subject.name: Curve.through(curve.pillars.tolist(), logs.tolist())}
            yield Label("zero_rate", subject.name, frame.iso(int(pillar))), moved
