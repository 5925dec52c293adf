"""A book's folder."""

from __future__ import annotations

import warnings
from pathlib import Path

from livexva.errors import FileError, FileWarning
from livexva.files.rows import FilePath
from livexva.files.settings import histories_named, read_settings, show_settings
from livexva.files.tables import (
    read_counterparties,
    read_hedges,
    read_limits,
    read_netting_sets,
    read_quotes,
    write_hedges,
    write_table,
)
from livexva.files.trades import read_trades, write_trades
from livexva.v1.book_pb2 import Book, Counterparty, NettingSet, Quote
from livexva.v1.limit_pb2 import Limit

_FILES = {
    "settings": ("settings.toml", read_settings),
    "quotes": ("market.csv", read_quotes),
    "counterparties": ("counterparties.csv", read_counterparties),
    "netting_sets": ("netting_sets.csv", read_netting_sets),
    "trades": ("trades.csv", read_trades),
    "hedges": ("hedges.csv", read_hedges),
    "limits": ("limits.csv", read_limits),
}
_OPTIONAL = ("hedges", "limits")


def read_book(folder: FilePath) -> Book:
    """Raises one FileError for all of its files."""
    folder = Path(folder)
    if not folder.is_dir():
        raise FileError(f"{folder}: is not a folder; a book is one that holds settings.toml and its tables")
    parts, errors = {}, []
    for field, (name, read) in _FILES.items():
        if field in _OPTIONAL and not (folder / name).exists():
            continue
        try:
            parts[field] = read(folder / name)  # type: ignore[operator]
        except FileError as error:
            errors.append(str(error))
    if errors:
        raise FileError("\n".join(errors))
    known = {folder / name for name, _ in _FILES.values()} | {*histories_named(folder / "settings.toml")}
    for other in sorted(set(folder.glob("*.csv")) - known):
        warnings.warn(f"{other}: is not one of a book's tables, and is not read", FileWarning, stacklevel=2)
    return Book(**parts)


def write_book(folder: FilePath, book: Book) -> None:
    """Makes the folder if need be, and replaces a book's files in it."""
    folder = Path(folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "settings.toml").write_text(show_settings(book.settings), encoding="utf-8")
        write_table(folder / "market.csv", Quote, book.quotes)
        write_table(folder / "counterparties.csv", Counterparty, book.counterparties)
        write_table(folder / "netting_sets.csv", NettingSet, book.netting_sets)
        write_trades(folder / "trades.csv", book.trades)
        write_hedges(folder / "hedges.csv", book.hedges)
        write_table(folder / "limits.csv", Limit, book.limits)
    except OSError as error:
        raise FileError(f"{error.filename or folder}: {error.strerror}") from None
