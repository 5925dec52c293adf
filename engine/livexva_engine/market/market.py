"""Everything that is built from the quotes, rebuilt only where they change."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple, TypeVar

from livexva_engine.errors import Refusals, Unmet, about
from livexva_engine.market.credit import CreditCurve, credit_curve
from livexva_engine.market.curve import Curve
from livexva_engine.market.fixings import IndexHistory, fixings_by_day
from livexva_engine.market.frame import Frame
from livexva_engine.market.fx import routes_to
from livexva_engine.market.quotes import Quotes, Subject
from livexva_engine.market.rates import PAR_KINDS, rate_curve

T = TypeVar("T")


class Need(NamedTuple):
    """Market data that a trade cannot be valued without."""

    family: Literal["currency", "curve", "fixing", "fx_fixing"]
    name: str
    first: int = 0  # for fixings: from this day up to, but not including, `end`
    end: int = 0


class Market:
    """Immutable once built. Bad quotes are refused at once; missing ones only when something asks for them."""

    def __init__(self, frame: Frame, quotes: Quotes, before: Market | None = None, changed: Iterable[Subject] = ()):
        """Reuses what `before`, a market on the same frame, built from subjects that have not `changed`."""
        self.frame, self.quotes = frame, quotes
        self.curves: dict[str, Curve] = dict(before.curves) if before else {}
        self.credit_curves: dict[str, CreditCurve] = dict(before.credit_curves) if before else {}
        self.histories: dict[str, IndexHistory] = dict(before.histories) if before else {}
        self._curve_names: dict[str, list[str]] = before._curve_names if before else {}
        self.spots: dict[str, float] = before.spots if before else {frame.base_currency: 1.0}
        # What differs from `before`, as the family and name of a Need, or as a credit curve.
        self.moved: set[Subject] = set()
        stale: dict[str, set[str]] = {}
        for subject in changed if before else quotes.groups:
            stale.setdefault(subject.family, set()).add(subject.name)
            self.moved.add(subject)
        with Refusals() as refusals:
            self._build_curves(stale.get("curve", set()), refusals)
        if "fx_spot" in stale:
            self._build_spots()
        for currency in frame.currencies:
            if not before or before._currency_state(currency) != self._currency_state(currency):
                self.moved.add(Subject("currency", currency))
        for name in stale.get("fixing", ()):
            self.histories[name] = IndexHistory(frame, frame.conventions.indices[name], quotes.of("fixing", name))
        self._build_credit(stale.get("credit", set()))

    def _currency_state(self, currency: str) -> tuple[Curve | None, float | None]:
        return self._discount_curve(currency), self.spots.get(currency)

    def _discount_curve(self, currency: str) -> Curve | None:
        return self.curves.get(self._discount_name(currency) or "")

    def _build_curves(self, stale: set[str], refusals: Refusals) -> None:
        if not stale:
            return
        currencies = sorted({self.frame.curve_currency(name) or "" for name in stale})
        old_discount = {currency: self._discount_curve(currency) for currency in currencies}
        self._curve_names = {}
        for name in self.quotes.names("curve"):
            self._curve_names.setdefault(self.frame.curve_currency(name) or "", []).append(name)
        for name in stale:
            self.curves.pop(name, None)
        for currency in currencies:
            discount_name = self._discount_name(currency)
            for name in sorted(self._curve_names.get(currency, []), key=lambda name: name != discount_name):
                quotes = self.quotes.of("curve", name)
                discount = None if name == discount_name else self._discount_curve(currency)
                is_par = any(quote.kind in PAR_KINDS for quote in quotes)
                if name in stale or (is_par and self._discount_curve(currency) is not old_discount[currency]):
                    self.moved.add(Subject("curve", name))
                    with refusals.about(f"curve {name}"):
                        self.curves[name] = rate_curve(self.frame, name, quotes, discount)

    def _build_spots(self) -> None:
        rates = {
            quote.name: quote.value
            for pair in self.quotes.names("fx_spot")
            for quote in self.quotes.of("fx_spot", pair)
        }
        routes = routes_to(self.frame.base_currency, rates)
        self.spots = {name: math.prod(rates[pair] ** sign for pair, sign in route) for name, route in routes.items()}

    def _build_credit(self, stale: set[str]) -> None:
        base = self.frame.base_currency
        if Subject("currency", base) in self.moved:
            unbuilt = set(self.quotes.names("credit")) - self.credit_curves.keys()
            stale = stale | unbuilt | {name for name, curve in self.credit_curves.items() if curve.from_spreads}
        with Refusals() as refusals:
            for name in sorted(stale):
                self.moved.add(Subject("credit", name))
                self.credit_curves.pop(name, None)
                with refusals.about(f"credit curve {name}"):
                    if curve := if_available(self._credit_curve, name):
                        self.credit_curves[name] = curve

    def _credit_curve(self, name: str) -> CreditCurve:
        return credit_curve(self.frame, self.quotes.of("credit", name), lambda: self.discount(self.frame.base_currency))

    def _discount_name(self, currency: str) -> str | None:
        conventions, names = self.frame.conventions, self._curve_names.get(currency, [])
        if currency in self.frame.discount_curves:
            return self.frame.discount_curves[currency]
        if (usual := conventions.overnight_index(currency)) in names:
            return usual
        candidates = [name for name in names if conventions.indices[name].tenor is None] or names
        return candidates[0] if len(candidates) == 1 else None

    def discount_name(self, currency: str) -> str:
        if name := self._discount_name(currency):
            return name
        if names := self._curve_names.get(currency):
            raise Unmet(
                f"{currency} could be discounted on {' or '.join(names)}: choose in the setting curves.discount"
            )
        usual = self.frame.conventions.overnight_index(currency)
        raise Unmet(f"{currency} has no discount curve" + (f": there are no quotes for {usual}" if usual else ""))

    def discount(self, currency: str) -> Curve:
        return self.curve(self.discount_name(currency))

    def curve(self, name: str) -> Curve:
        if name not in self.curves:
            raise Unmet(f"curve {name} has no quotes")
        return self.curves[name]

    def spot(self, currency: str) -> float:
        """Units of the base currency for one of `currency`."""
        if currency not in self.spots:
            raise Unmet(f"no fx_spot quote links {currency} to {self.frame.base_currency}")
        return self.spots[currency]

    def credit(self, name: str) -> CreditCurve:
        if name in self.credit_curves:
            return self.credit_curves[name]
        with about(f"credit curve {name}"):
            return self._credit_curve(name)  # raises the reason

    def fx_fixings(self, pair: str) -> dict[int, float]:
        """Of a pair in alphabetical order, by day."""
        fixings = fixings_by_day(self.frame, self.quotes.of("fx_fixing", pair))
        return {day: quote.value if quote.name == pair else 1 / quote.value for day, quote in fixings.items()}

    def check(self, need: Need) -> None:
        match need.family:
            case "currency":
                self.discount(need.name)
                self.spot(need.name)
            case "curve":
                self.curve(need.name)
            case "fixing":
                index = self.frame.conventions.indices[need.name]
                (self.histories.get(need.name) or IndexHistory(self.frame, index, [])).check(need.first, need.end)
            case "fx_fixing":
                if need.first < 0 and need.first not in self.fx_fixings(need.name):  # today's can be forecast
                    raise Unmet(f"missing fixing of {need.name} on {self.frame.iso(need.first)}")

    def warnings(self, subjects: Iterable[Subject]) -> list[str]:
        """Which of their quotes are stored but play no part."""
        notes = []
        for family, name in sorted(
            subject for subject in subjects if subject.family in ("fx_spot", "fixing", "fx_fixing")
        ):
            quotes, today = self.quotes.of(family, name), self.frame.iso(0)
            if family == "fx_spot":
                for quote in quotes:
                    first, second = self.spots.get(quote.name[:3]), self.spots.get(quote.name[3:])
                    if first and second and not math.isclose(first / second, quote.value, rel_tol=1e-4):
                        notes.append(
                            f"{quote} at {quote.value:g} is not used: the other pairs imply {first / second:g}"
                        )
            elif later := sum(quote.point > today for quote in quotes):
                notes.append(f"{later} fixing(s) of {name} are dated after as_of, and are not used yet")
        return notes


def if_available(get: Callable[[str], T], name: str) -> T | None:
    """`get(name)`, or None if the quotes for it are missing."""
    try:
        return get(name)
    except Unmet:
        return None
