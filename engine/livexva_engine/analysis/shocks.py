"""A scenario's moves in the market and in ratings, made to a book's terms."""

from __future__ import annotations

import math
from collections.abc import Iterator
from fnmatch import fnmatchcase

from livexva.v1 import book_pb2 as pb
from livexva.v1.analysis_pb2 import Shock
from livexva_engine.book.proposal import listed
from livexva_engine.book.state import State
from livexva_engine.dates.days import YEAR
from livexva_engine.errors import Invalid, NotFound, decimal_rate, one_of, positive, unknown

_KINDS = {
    "rates": (
        pb.QUOTE_KIND_ZERO_RATE,
        pb.QUOTE_KIND_DEPOSIT_RATE,
        pb.QUOTE_KIND_SWAP_RATE,
        pb.QUOTE_KIND_DISCOUNT_FACTOR,
    ),
    "basis": (pb.QUOTE_KIND_XCCY_BASIS,),
    "credit": (pb.QUOTE_KIND_CDS_SPREAD, pb.QUOTE_KIND_HAZARD_RATE),
    "recovery": (pb.QUOTE_KIND_RECOVERY,),
    "funding": (pb.QUOTE_KIND_FUNDING_SPREAD,),
    "fx": (pb.QUOTE_KIND_FX_SPOT,),
    "equity": (pb.QUOTE_KIND_EQUITY_SPOT,),
    "commodity": (pb.QUOTE_KIND_COMMODITY_FORWARD,),
    "volatility": tuple(number for name, number in pb.QuoteKind.items() if name.endswith("_VOL")),
}
_ADDED = ("rates", "basis", "credit", "recovery", "funding")
_SCALED = ("credit", "fx", "equity", "commodity", "volatility")
_NOTCHES = (
    "AAA",
    *(grade + notch for grade in ("AA", "A", "BBB", "BB", "B", "CCC") for notch in ("+", "", "-")),
    "CC",
    "C",
)


def _check(shock: Shock) -> None:
    one_of("kind of shock", shock.of, _KINDS)
    taken = [field for field, kinds in (("add", _ADDED), ("scale", _SCALED)) if shock.of in kinds]
    given = [field for field in ("add", "scale") if shock.HasField(field)]
    if len(given) != 1 or given[0] not in taken:
        raise Invalid(f"a shock of {shock.of} takes {' or '.join(taken)}")
    decimal_rate("add", shock.add) if given == ["add"] else positive("scale", shock.scale)


def apply_shock(book: pb.Book, state: State, shock: Shock) -> bool:
    """Whether it found anything to move. `state` is that of the book before any shock."""
    _check(shock)
    pattern = shock.name or "*"
    scale = shock.scale or 1.0
    frame = state.market.frame
    if shock.of == "recovery":  # a default is moved like a quote
        quoted = {quote.name for quote in book.quotes if quote.kind == pb.QUOTE_KIND_RECOVERY}
        for name in sorted(state.market.credit_curves.keys() - quoted):
            book.quotes.add(kind=pb.QUOTE_KIND_RECOVERY, name=name, value=state.market.credit(name).recovery)

    def rise_of(currency: str) -> float:
        return scale if fnmatchcase(currency, pattern) and (currency != frame.base_currency or pattern != "*") else 1.0

    is_found = False
    for quote in (quote for quote in book.quotes if quote.kind in _KINDS[shock.of]):
        if shock.of == "fx":
            quote.value *= rise_of(quote.name[:3]) / rise_of(quote.name[3:])
            is_found |= any(fnmatchcase(currency, pattern) for currency in (quote.name[:3], quote.name[3:]))
        elif fnmatchcase(quote.name, pattern):
            is_found = True
            if quote.kind == pb.QUOTE_KIND_DISCOUNT_FACTOR:
                quote.value *= math.exp(-shock.add * frame.pillar(quote.point) / YEAR)
            elif quote.kind == pb.QUOTE_KIND_HAZARD_RATE:
                quote.value = quote.value * scale + shock.add / (1 - state.market.credit(quote.name).recovery)
            else:
                quote.value = quote.value * scale + shock.add
    for family in ("rates", "fx", "equity", "commodity") if shock.of == "volatility" else ():
        for name, model in getattr(book.settings.model, family).items():
            if model.HasField("volatility") and fnmatchcase(name, pattern):
                model.volatility *= scale
                is_found = True
    for factor in book.settings.pfe.volatilities if shock.of == "volatility" else ():
        if fnmatchcase(factor.partition(".")[2], pattern):
            book.settings.pfe.volatilities[factor] *= scale
            is_found = True
    if shock.name and not is_found:
        names = frame.currencies if shock.of == "fx" else {q.name for q in book.quotes if q.kind in _KINDS[shock.of]}
        such = f"; it has {listed(sorted(names), 8)}" if names else ""
        raise NotFound(f"the book has no {shock.of} named {shock.name}{such}")
    return is_found


def apply_downgrades(book: pb.Book, notches: dict[str, int]) -> Iterator[str]:
    """Yields the counterparties that * passes over, as they are unrated. No rating falls below C."""
    parties = {party.counterparty: party for party in book.counterparties}
    for name in sorted(notches.keys() - {"*", *parties}):
        raise NotFound(unknown("counterparty", name, parties))
    for name, party in parties.items():
        if not (steps := notches.get(name, notches.get("*", 0))):
            continue
        if (rating := party.rating.upper()) not in ("", "NR"):
            start = _NOTCHES.index(rating if rating in _NOTCHES else rating.rstrip("+-"))
            party.rating = _NOTCHES[min(start + steps, len(_NOTCHES) - 1)]
        elif name in notches:
            raise Invalid(f"counterparty {name} has no rating to lower")
        else:
            yield name
