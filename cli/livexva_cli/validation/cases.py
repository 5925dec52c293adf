"""A comparison, and the small books that are compared."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date, timedelta
from typing import Any, NamedTuple

import numpy as np
from google.protobuf import json_format
from numpy.typing import ArrayLike

from livexva import make_quote, make_trade
from livexva.v1.book_pb2 import Book
from livexva.v1.risk_pb2 import NettingSetRisk
from livexva.v1.risk_service_pb2 import GetRiskRequest
from livexva_engine.book.run import value_book

AS_OF = date(2026, 6, 30)
Row = tuple[Any, ...]  # of market.csv


class Check(NamedTuple):
    name: str
    value: float
    reference: float
    tolerance: float

    @property
    def passes(self) -> bool:
        return abs(self.value - self.reference) <= self.tolerance


def worst(name: str, values: ArrayLike, references: ArrayLike, tolerances: ArrayLike) -> Check:
    """The comparison that takes the most of its tolerance. A NaN takes more than any."""
    found, expected, allowed = (part.ravel() for part in np.broadcast_arrays(values, references, tolerances))
    at = np.argmax(np.abs(found - expected) / allowed)
    return Check(name, float(found[at]), float(expected[at]), float(allowed[at]))


def after(days: int) -> str:
    return str(AS_OF + timedelta(days))


def book_of(
    trade: dict[str, Any] | None, quotes: Iterable[Row], model: dict[str, Any] | None = None, **settings: Any
) -> Book:
    """In USD, whose rates stand still unless `model` says otherwise. The counterparty's credit curve is THEM."""
    book = Book(
        quotes=(make_quote(*row) for row in quotes),
        counterparties=[{"counterparty": "THEM"}],
        netting_sets=[{"netting_set": "SET", "counterparty": "THEM"}],
        trades=[make_trade(**{"trade_id": "T", "netting_set": "SET", "currency": "USD"} | trade)] if trade else [],
    )
    terms = {"as_of": str(AS_OF), "base_currency": "USD", "capital": {"approaches": ["none"]}}
    model = {"rates": {"USD": {"mean_reversion": 0.04, "volatility": 0}}} | (model or {})
    json_format.ParseDict(terms | {"model": model} | settings, book.settings)
    return book


def valued(book: Book) -> NettingSetRisk:
    return value_book(book, GetRiskRequest(profiles=True)).netting_sets["SET"]
