"""The quotes in use: each checked, given one identity, and grouped by what is built from it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from livexva.v1 import book_pb2 as pb
from livexva_engine.dates.conventions import currency_code, currency_pair
from livexva_engine.dates.days import iso, parse_day, parse_tenor
from livexva_engine.errors import (
    Invalid,
    NotFound,
    Refusals,
    between,
    check_id,
    decimal_rate,
    one_of,
    positive,
    unknown,
)
from livexva_engine.market.frame import Frame


class Subject(NamedTuple):
    """What a group of quotes describes, such as ("curve", "USD-SOFR"). A pair is in alphabetical order."""

    family: str
    name: str


QuoteKey = tuple[str, str, str]  # its kind, name and point


class Quote(NamedTuple):
    kind: str
    name: str
    point: str  # in one spelling
    value: float

    def __str__(self) -> str:
        return " ".join(filter(None, (self.kind, self.name, self.point)))

    @property
    def key(self) -> QuoteKey:
        return self.kind, self.name, self.point

    def message(self) -> pb.Quote:
        return pb.Quote(kind=f"QUOTE_KIND_{self.kind.upper()}", name=self.name, point=self.point, value=self.value)


Group = Mapping[tuple[str, str], Quote]  # by kind and point


def _date(point: str) -> str:
    return iso(parse_day("point", point))


def _tenor(point: str) -> str:
    return str(parse_tenor("point", "1D" if point.upper() == "ON" else point))


def _tenor_or_date(point: str) -> str:
    return _date(point) if "-" in point else _tenor(point)


def _expiry_by_tenor(point: str) -> str:
    expiry, times, tenor = point.upper().partition("X")
    if not times:
        raise Invalid(f"point must be like 5Yx10Y, not {point!r}")
    return f"{_tenor(expiry)}x{_tenor(tenor)}"


def _no_point(point: str) -> str:
    if point:
        raise Invalid("takes no point")
    return point


def _within(low: float, high: float) -> Callable[[str, float], float]:
    return lambda name, value: decimal_rate(name, value, low, high)


def _price(name: str, value: float) -> float:
    return between(name, positive(name, value), 1e-9, 1e9)


class _Kind(NamedTuple):
    family: str
    point: Callable[[str], str]
    check: Callable[[str, float], float]


_KINDS = {
    "zero_rate": _Kind("curve", _tenor_or_date, decimal_rate),
    "discount_factor": _Kind("curve", _tenor_or_date, positive),
    "deposit_rate": _Kind("curve", _tenor, decimal_rate),
    "swap_rate": _Kind("curve", _tenor, decimal_rate),
    "fixing": _Kind("fixing", _date, decimal_rate),
    "fx_spot": _Kind("fx_spot", _no_point, _price),
    "xccy_basis": _Kind("basis", _tenor, _within(-0.2, 0.2)),
    "equity_spot": _Kind("underlying", _no_point, _price),
    "dividend_yield": _Kind("underlying", _no_point, decimal_rate),
    "commodity_forward": _Kind("underlying", _tenor_or_date, _price),
    "cap_vol": _Kind("cap_vol", _tenor, _within(0, 0.1)),
    "equity_vol": _Kind("underlying_vol", _tenor, _within(0, 3)),
    "commodity_vol": _Kind("underlying_vol", _tenor, _within(0, 3)),
    "swaption_vol": _Kind("swaption_vol", _expiry_by_tenor, _within(0, 0.1)),
    "fx_vol": _Kind("fx_vol", _tenor, _within(0, 2)),
    "cds_spread": _Kind("credit", _tenor_or_date, _within(0, 5)),
    "hazard_rate": _Kind("credit", _tenor_or_date, _within(0, 5)),
    "recovery": _Kind("credit", _no_point, _within(0, 0.999)),
    "funding_spread": _Kind("funding", _tenor, _within(-0.05, 0.5)),
}
WEIGHTING = ("credit", "funding")  # the families that weight exposure, and price no trade
_FX_FIXING = _Kind("fx_fixing", _date, _price)
_PRICE_FIXING = _Kind("price_fixing", _date, _price)
_BASIS_ANCHORS = {"EUR": 1, "USD": 2}  # the market quotes a basis against the dollar, or else against the euro
_KIND_NAMES = {number: name.removeprefix("QUOTE_KIND_").lower() for name, number in pb.QuoteKind.items() if number}


def sorted_pair(first: str, second: str) -> str:
    return min(first, second) + max(first, second)


def _identify(message: pb.Quote, frame: Frame) -> tuple[Subject, Quote, _Kind]:
    if message.kind not in _KIND_NAMES:
        raise Invalid("kind is required")
    kind_name, name, indices = _KIND_NAMES[message.kind], message.name, frame.conventions.indices
    kind = _KINDS[kind_name]
    check_id("name", name)
    if kind.family == "fixing" and name not in indices:
        if name not in frame.underlyings and not (len(name) == 6 and {name[:3], name[3:]} & set(frame.currencies)):
            raise Invalid(unknown("index", name, indices))
        kind = _PRICE_FIXING if name in frame.underlyings else _FX_FIXING
    if (kind.family == "curve" and not frame.curve_currency(name)) or (
        kind.family == "cap_vol" and name not in indices
    ):
        raise Invalid(unknown("index", name, indices))
    if kind.family.startswith("underlying") and name in frame.underlyings:
        family = frame.underlyings[name].family
        if kind_name.startswith("commodity") != (family == "commodity"):
            raise Invalid(f"{name} is modelled as {'a' if family == 'commodity' else 'an'} {family}")
    if kind.family == "funding":
        name = one_of("name", name.lower(), ("borrow", "lend"))
    if kind.family == "swaption_vol":
        currency_code("name", name)
    subject = sorted_pair(*currency_pair("name", name)) if kind.family.startswith("fx_") else name
    if kind.family == "basis":  # the currency that bears the spread first
        subject = "".join(sorted(currency_pair("name", name), key=lambda currency: _BASIS_ANCHORS.get(currency, 0)))
    return Subject(kind.family, subject), Quote(kind_name, name, kind.point(message.point), message.value), kind


def _describe(message: pb.Quote) -> str:
    return " ".join(filter(None, ("quote", _KIND_NAMES.get(message.kind), message.name, message.point)))


def _check_repeat(first: Quote, second: Quote) -> None:
    """Only a pair's two ways round may both be given, and they must agree."""
    if first.name == second.name:
        raise Invalid(f"is given twice, as {first.value:g} and {second.value:g}")
    implied = first.value if first.kind in ("fx_vol", "xccy_basis") else 1 / first.value
    if not math.isclose(implied, second.value, rel_tol=1e-6):
        raise Invalid(f"{second.value:.8g} conflicts with {first.name} {first.value:.8g}, which implies {implied:.8g}")


@dataclass(frozen=True)
class Quotes:
    groups: Mapping[Subject, Group] = field(default_factory=dict)

    def __iter__(self) -> Iterator[Quote]:
        return (quote for group in self.groups.values() for quote in group.values())

    def of(self, family: str, name: str) -> list[Quote]:
        return list(self.groups.get(Subject(family, name), {}).values())

    def names(self, family: str) -> list[str]:
        return sorted(subject.name for subject in self.groups if subject.family == family)

    def updated(self, frame: Frame, put: Iterable[pb.Quote], remove: Iterable[pb.Quote] = ()) -> QuoteUpdate:
        edited: dict[Subject, dict[tuple[str, str], Quote]] = {}
        added: dict[tuple[Subject, str, str], Quote] = {}
        dropped: list[Quote] = []

        def group_of(subject: Subject) -> dict[tuple[str, str], Quote]:
            if subject not in edited:
                edited[subject] = dict(self.groups.get(subject, {}))
            return edited[subject]

        with Refusals() as refusals:
            for message in remove:
                with refusals.about(_describe(message)):
                    subject, quote, _ = _identify(message, frame)
                    if (quote.kind, quote.point) not in group_of(subject):
                        raise NotFound("there is no such quote to remove")
                    dropped.append(group_of(subject).pop((quote.kind, quote.point)))
            for message in put:
                with refusals.about(_describe(message)):
                    subject, quote, kind = _identify(message, frame)
                    if not message.HasField("value"):
                        raise Invalid("value is required")
                    kind.check("value", quote.value)
                    if first := added.get((subject, quote.kind, quote.point)):
                        _check_repeat(first, quote)
                        continue
                    if replaced := group_of(subject).get((quote.kind, quote.point)):
                        dropped.append(replaced)
                    added[subject, quote.kind, quote.point] = group_of(subject)[quote.kind, quote.point] = quote

        changed = {subject for subject, group in edited.items() if group != self.groups.get(subject, {})}
        groups = {**self.groups, **{subject: edited[subject] for subject in changed}}
        for subject in changed:
            if not groups[subject]:
                del groups[subject]
        return QuoteUpdate(Quotes(groups), changed, dropped, list(added.values()))


class QuoteUpdate(NamedTuple):
    quotes: Quotes
    changed: set[Subject]
    dropped: list[Quote]  # removed or replaced, as they were stored
    added: list[Quote]
