"""A whole book: a folder of tables, or one workbook."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any, Unpack

from livexva.errors import FileError, warn_of_file
from livexva.files.forms import squashed
from livexva.files.grids import Source, Table
from livexva.files.hints import Hints
from livexva.files.reading import KINDS, OURS, rows_of
from livexva.files.settings import histories_named, read_settings, settings_grid, settings_in_sheet, show_settings
from livexva.files.sources import FilePath
from livexva.files.standard import Standard
from livexva.files.tables import message_grid
from livexva.files.trades import trade_grid
from livexva.files.writing import write_grid
from livexva.v1.book_pb2 import Book
from livexva.v1.settings_pb2 import Settings

_SETTINGS = "settings.toml"
_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm")
_OPTIONAL = ("hedges", "limits")
_FIELDS = {squashed(layout.name): field for field, layout in OURS.items()}


def _rows(find: Callable[[], Table], field: str, hints: Hints) -> list[Any]:
    """The hint `rates` is for the tables that need it: a book's others are often in decimals."""
    table = find()
    if hints.get("rates") in ("percent", "bp"):
        standard = Standard(table, hints)
        standard.convert()
        if not standard.has_percentages:
            hints = hints | {"rates": "decimal"}
            if standard.has_bare_rates:
                warn_of_file(f"{table.source}: has no rate over 1, so its rates are read as decimals")
    return rows_of(table, field, hints)


def _assembled(settings: Callable[[], Settings], tables: Mapping[str, Callable[[], Table]], hints: Hints) -> Book:
    readers = {"settings": settings} | {field: partial(_rows, find, field, hints) for field, find in tables.items()}
    parts: dict[str, Any] = {}
    errors = []
    for field, read in readers.items():
        try:
            parts[field] = read()
        except FileError as error:
            errors.append(str(error))
    if errors:
        raise FileError("\n".join(errors))
    return Book(**parts)


def book_in(source: Source, hints: Hints) -> Book | None:
    """If it is a workbook with a sheet for each table. Its settings are a sheet too, or a file beside it."""
    sheets = {_FIELDS.get(key, key): name for name in source.sheets if (key := squashed(name.removesuffix(".csv")))}
    if not sheets.keys() >= OURS.keys() - {*_OPTIONAL}:
        return None
    name = sheets.pop("settings", "") or sheets.pop("settingstoml", "")
    settings = partial(read_settings, Path(source.path).with_name(_SETTINGS), **hints)
    if name:
        settings = partial(settings_in_sheet, source.sheets[name], source.path, hints)
    for other in (sheets[key] for key in sheets.keys() - OURS.keys() if source.sheets[sheets[key]]):
        warn_of_file(f"{source.path}: the sheet {other} is not one of a book's tables, and is not read")
    tables = {field: partial(source.table, [OURS[field]], sheets[field]) for field in OURS if field in sheets}
    return _assembled(settings, tables, hints)


def _table_in(path: Path, field: str, hints: Hints) -> Table:
    return Source(path, hints).table([OURS[field]])


def read_book(path: FilePath, **hints: Unpack[Hints]) -> Book:
    """Raises one FileError for all of its files."""
    if not (path := Path(path)).is_dir():
        if not (path.is_file() and (book := book_in(Source(path, hints), hints))):
            sheets = ", ".join(layout.name for field, layout in OURS.items() if field not in _OPTIONAL)
            raise FileError(
                f"{path}: is not a folder with {_SETTINGS} and its tables, or a workbook with the sheets {sheets}"
            )
        return book
    files = sorted(
        one for one in path.iterdir() if one.suffix.lower() in _SUFFIXES and not one.name.startswith(("~", "."))
    )
    found: dict[str, Path] = {}
    for file in files:
        if (field := _FIELDS.get(squashed(file.stem))) and found.setdefault(field, file) != file:
            raise FileError(f"{path}: has both {found[field].name} and {file.name}")
    if not found and len(workbooks := [one for one in files if one.suffix.lower().startswith(".xls")]) == 1:
        return read_book(workbooks[0], **hints)
    paths = {
        field: found.get(field, path / f"{OURS[field].name}.csv")
        for field in OURS
        if field in found or field not in _OPTIONAL
    }
    tables = {field: partial(_table_in, file, field, hints) for field, file in paths.items()}
    book = _assembled(partial(read_settings, path / _SETTINGS, **hints), tables, hints)
    for other in sorted(set(files) - {*found.values(), *histories_named(path / _SETTINGS)}):
        if other.suffix.lower() != ".txt":
            warn_of_file(f"{other}: is not one of a book's tables, and is not read")
    return book


def grids_of(book: Book, only_filled: bool = False) -> dict[str, list[list[str]]]:
    """By the name of each table's file."""
    return {
        layout.name: trade_grid(book.trades) if field == "trades" else message_grid(KINDS[field], getattr(book, field))
        for field, layout in OURS.items()
        if getattr(book, field) or not only_filled
    }


def write_book(path: FilePath, book: Book) -> None:
    """To one workbook if the name ends in .xlsx. Otherwise it makes the folder, and replaces a book's files in it."""
    try:
        if (path := Path(path)).suffix.lower() == ".xlsx":
            from livexva.files.workbooks import write_sheets

            write_sheets(path, {"settings": settings_grid(book.settings)} | grids_of(book))
            return
        path.mkdir(parents=True, exist_ok=True)
        (path / _SETTINGS).write_text(show_settings(book.settings), encoding="utf-8")
    except OSError as error:
        raise FileError(f"{error.filename or path}: {error.strerror}") from None
    for name, grid in grids_of(book).items():
        write_grid(path / f"{name}.csv", grid)
