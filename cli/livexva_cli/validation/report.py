"""Every check, in order."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from livexva.v1.book_pb2 import Book
from livexva_cli.validation import adjustments, independent, own_book, published
from livexva_cli.validation.cases import Check

Group = Callable[[], Iterator[Check]]
OF_THE_ENGINE: list[Group] = [
    independent.closed_forms,
    independent.burgard_kjaer,
    independent.libor_market_model,
    independent.long_jump,
    independent.martingales,
    independent.convergence,
    adjustments.carry,
    adjustments.wrong_way,
    adjustments.real_world,
    published.given_profiles,
    published.bloomberg,
    published.credit_curves,
    published.hull,
    published.brigo_masetti,
    published.longstaff_schwartz,
]


def of_book(book: Book) -> list[Group]:
    return [partial(own_book.calibration, book), partial(own_book.fast_path, book)]
