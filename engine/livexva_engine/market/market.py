"""Everything that is built from the quotes, rebuilt only where they change."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Literal, NamedTuple, TypeVar

from livexva_engine.errors import Invalid, Refusals, Unmet, about
from livexva_engine.market.basis import BasisLeg, basis_curve
from livexva_engine.market.credit import CreditCurve, credit_curve
from livexva_engine.market.curve import Curve
from livexva_engine.market.fixings import IndexHistory, fixings_by_day
from livexva_engine.market.frame import Frame
from livexva_engine.market.fx import routes_to
from livexva_engine.market.quotes import Quotes, Subject
from livexva_engine.market.rates import PAR_KINDS, rate_curve
from livexva_engine.market.underlyings import ForwardPrices, forward_prices

T = TypeVar("T")


class Need(NamedTuple):
    """Market data that a trade cannot be valued without."""

    family: Literal["currency", "curve", "underlying", "fixing", "fx_fixing", "price_fixing"]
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
        self.bases: dict[str, Curve] = before.bases if before else {}  # by currency
        self.forwards: dict[str, ForwardPrices] = dict(before.forwards) if before else {}
        self.funding: dict[str, Curve] = dict(before.funding) if before else {}  # exp(-spread·t), to borrow and lend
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
        if "basis" in stale or "curve" in stale:
            self._build_bases()
        for name in stale.get("underlying", set()) & frame.underlyings.keys():
            self.forwards.pop(name, None)
            with about(name):
                if forward := if_available(self._forward_prices, name):
                    self.forwards[name] = forward
        for currency in frame.currencies:
            if not before or before._currency_state(currency) != self._currency_state(currency):
                self.moved.add(Subject("currency", currency))
        for name in stale.get("fixing", ()):
            self.histories[name] = IndexHistory(frame, frame.conventions.indices[name], quotes.of("fixing", name))
        self._build_credit(stale.get("credit", set()))
        for name in stale.get("funding", ()):
            self.funding.pop(name, None)
            if spreads := quotes.of("funding", name):
                self.funding[name] = rate_curve(frame, name, spreads, None)

    def _currency_state(self, currency: str) -> tuple[object, ...]:
        return self._discount_curve(currency), self.spots.get(currency), self.bases.get(currency)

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

    def _build_bases(self) -> None:
        """A pair's first currency is set against its second, which may itself have a basis."""
        self.bases, waiting = {}, dict[str, str]()
        for pair in self.quotes.names("basis"):
            if waiting.setdefault(pair[:3], pair) != pair:
                raise Invalid(f"xccy_basis: {waiting[pair[:3]]} and {pair} both set the basis of {pair[:3]}")
        while waiting:
            if not (ready := next((pair for pair in waiting.values() if pair[3:] not in waiting), None)):
                raise Invalid(f"xccy_basis: {' and '.join(waiting.values())} are set against each other")
            with about(f"xccy_basis {ready}"):
                legs = self._basis_leg(ready[:3]), self._basis_leg(ready[3:])
                self.bases[ready[:3]] = basis_curve(self.frame, self.quotes.of("basis", ready), *legs)
            del waiting[ready[:3]]

    def _basis_leg(self, currency: str) -> BasisLeg:
        conventions, name = self.frame.conventions, self.discount_name(currency)
        index = conventions.indices.get(name) or conventions.index("", currency)
        return BasisLeg(index, self.curve(index.name), self.cross_discount(currency))

    def cross_discount(self, currency: str) -> Curve:
        """For flows of trades in more than one currency."""
        return self.discount(currency) * self.bases[currency] if currency in self.bases else self.discount(currency)

    def _forward_prices(self, name: str) -> ForwardPrices:
        return forward_prices(self.frame, self.frame.underlyings[name], self.quotes.of("underlying", name))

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
        conventions = self.frame.conventions
        names = self._curve_names.get(currency, [])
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

    def price_fixings(self, family: str, name: str) -> dict[int, float]:
        """Of an underlying, or of a pair in alphabetical order, by day."""
        fixings = fixings_by_day(self.frame, self.quotes.of(family, name))
        return {day: quote.value if quote.name == name else 1 / quote.value for day, quote in fixings.items()}

    def check(self, need: Need) -> None:
        match need.family:
            case "currency":
                self.discount(need.name)
                self.spot(need.name)
            case "curve":
                self.curve(need.name)
            case "underlying":
                if need.name not in self.forwards:
                    self._forward_prices(need.name)  # raises the reason
            case _:
                if days := self._missing_fixings(need):
                    raise Unmet(self._lacks(need, days))

    def check_fixings(self, needs: Iterable[Need]) -> None:
        """Refuses with every fixing that is missing, by name rather than by trade."""
        missing: dict[Need, set[int]] = {}
        for need in needs:
            if need.family.endswith("fixing"):
                missing.setdefault(Need(need.family, need.name), set()).update(self._missing_fixings(need))
        if reasons := [self._lacks(need, sorted(days)) for need, days in missing.items() if days]:
            raise Unmet(*sorted(reasons))

    def _missing_fixings(self, need: Need) -> list[int]:
        if need.family == "fixing":
            index = self.frame.conventions.indices[need.name]
            history = self.histories.get(need.name) or IndexHistory(self.frame, index, [])
            return history.missing(need.first, need.end)
        is_given = ("fixing", self.frame.iso(need.first)) in self.quotes.groups.get(Subject(*need[:2]), {})
        return [need.first] if need.first < 0 and not is_given else []  # today's can be forecast

    def _lacks(self, need: Need, days: list[int]) -> str:
        """Names every day, and a long run of them by its ends."""
        given, runs = self.quotes.groups.get(Subject(*need[:2]), {}), [[days[0]]]
        for before, day in pairwise(days):
            if day - before > 5 or any(("fixing", self.frame.iso(n)) in given for n in range(before, day)):
                runs.append([])
            runs[-1].append(day)
        dates = [list(map(self.frame.iso, run)) for run in runs]
        parts = (f"{run[0]} to {run[-1]} ({len(run)} business days)" if run[10:] else ", ".join(run) for run in dates)
        return f"missing fixing of {need.name} on {', '.join(parts)}"

    def warnings(self, subjects: Iterable[Subject]) -> list[str]:
        """Which of their quotes are stored but play no part, and which are absent and assumed."""
        notes, today = [], self.frame.iso(0)
        for family, name in sorted(subject for subject in subjects if subject.family not in ("curve", "credit")):
            quotes = self.quotes.of(family, name)
            if family == "fx_spot":
                for quote in quotes:
                    first, second = self.spots.get(quote.name[:3]), self.spots.get(quote.name[3:])
                    if first and second and not math.isclose(first / second, quote.value, rel_tol=1e-4):
                        notes.append(
                            f"{quote} at {quote.value:g} is not used: the other pairs imply {first / second:g}"
                        )
            elif family.startswith("underlying") and quotes and name not in self.frame.underlyings:
                notes.append(f"{quotes[0]} is not used: {name} has no model")
            elif [quote.kind for quote in quotes] == ["equity_spot"]:
                notes.append(f"{name} has no dividend_yield quote, so it pays no dividends")
            elif family.endswith("fixing") and (later := sum(quote.point > today for quote in quotes)):
                notes.append(f"{later} fixing(s) of {name} are dated after as_of, and wait for a roll")
        return notes


def if_available(get: Callable[[str], T], name: str) -> T | None:
    """`get(name)`, or None if the quotes for it are missing."""
    try:
        return get(name)
    except Unmet:
        return None
