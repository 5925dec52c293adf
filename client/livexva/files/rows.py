"""CSV files as rows of typed cells, with errors that name the file, the row and the column."""

from __future__ import annotations

import csv
import io
import math
import os
import warnings
from collections.abc import Callable, Collection, Iterable, Mapping
from datetime import date
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import TypeVar

from livexva.errors import FileError, FileWarning

T = TypeVar("T")
FilePath = str | os.PathLike[str]
Cells = dict[str, str]
MAX_FILE_BYTES = 512 * 2**20
_MAX_LISTED = 20
_SUFFIXES = {"%": -2, "bp": -4}


class CellError(Exception):
    pass


def parse_number(column: str, text: str) -> float:
    """4.3%, 430bp and 0.043 are the same float."""
    try:
        suffix = next((suffix for suffix in _SUFFIXES if text.lower().endswith(suffix)), None)
        value = float(Decimal(text[: -len(suffix)]).scaleb(_SUFFIXES[suffix])) if suffix else float(text)
    except (ValueError, InvalidOperation):
        raise CellError(f"{column} must be a number, not {text!r}") from None
    if not math.isfinite(value):
        raise CellError(f"{column} must be a finite number, not {text!r}")
    return value


def parse_date(column: str, text: str) -> str:
    try:
        return date.fromisoformat(text).isoformat()
    except ValueError:
        raise CellError(f"{column} must be a date like 2026-06-30, not {text!r}") from None


def show_number(value: float) -> str:
    """The shortest text that reads back as the same float."""
    return repr(value).removesuffix(".0")


class Row:
    """Reading a cell takes it, so that what is left over was not understood. An empty cell is an absent one."""

    def __init__(self, cells: Cells) -> None:
        self.unread = cells

    def __contains__(self, column: str) -> bool:
        return column in self.unread

    def text(self, column: str, default: str | None = None) -> str:
        """Without a default, the cell is required."""
        if column not in self.unread and default is None:
            raise CellError(f"{column} is required")
        return self.unread.pop(column, default or "")

    def code(self, column: str, default: str | None = None) -> str:
        return self.text(column, default).upper()

    def number(self, column: str) -> float:
        return parse_number(column, self.text(column))

    def optional_number(self, column: str) -> float | None:
        return self.number(column) if column in self else None

    def optional_integer(self, column: str) -> int | None:
        value = self.optional_number(column)
        if value is not None and not (value.is_integer() and abs(value) < 2**31):
            raise CellError(f"{column} must be a whole number, not {value:g}")
        return None if value is None else int(value)

    def date(self, column: str, default: str | None = None) -> str:
        text = self.text(column, default)
        return text and parse_date(column, text)

    def dates(self, column: str) -> list[str]:
        """Separated by semicolons."""
        return [parse_date(column, part.strip()) for part in self.text(column, "").split(";") if part.strip()]

    def choice(self, column: str, choices: Mapping[str, T], default: str | None = None) -> T:
        text = self.text(column, default)
        if text.lower() not in choices:
            raise CellError(f"{column} must be one of {', '.join(choices)}, not {text!r}")
        return choices[text.lower()]

    def flag(self, column: str) -> bool:
        return self.choice(column, {"true": True, "yes": True, "false": False, "no": False}, "false")


def read_bytes(path: FilePath, most: int = MAX_FILE_BYTES) -> bytes:
    with Path(path).open("rb") as file:  # it may be a pipe, which has no size
        if os.fstat(file.fileno()).st_size > most or len(data := file.read(most + 1)) > most:
            raise FileError(f"{path}: is over {most // 2**20:,} MiB, the most that is read")
    return data


def read_rows(path: FilePath, columns: Collection[str], build: Callable[[Row], T], naming: Collection[str]) -> list[T]:
    """One item for each row, or a FileError with every bad row. The cells in `naming` identify a row in messages."""
    try:
        reader = csv.reader(io.StringIO(text := read_bytes(path).decode("utf-8-sig"), newline=""), strict=True)
        lines = [(reader.line_num, cells) for cells in reader if any(map(str.strip, cells))]
    except OSError as error:
        raise FileError(f"{path}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise FileError(f"{path}: is not UTF-8 text") from None
    except csv.Error as error:
        raise FileError(f"{path}, row {reader.line_num}: {error}") from None
    if not lines:
        raise FileError(f"{path}: is empty, and needs at least a header")
    header = _header(path, lines[0][1], columns)
    if len(lines[-1][1]) < len(header) and not text.endswith(("\n", "\r")):
        raise FileError(
            f"{path}, row {lines[-1][0]}: the file ends in the middle of this row, so it may have been cut off"
        )
    if short := [number for number, values in lines if len(values) < len(header)]:
        note = f"{path}: {len(short)} row(s), from row {short[0]}, are short; their missing cells count as empty"
        warnings.warn(note, FileWarning, stacklevel=2)
    items, errors = [], []
    for number, values in lines[1:]:
        cells = {name: cell for name, value in zip(header, values, strict=False) if name and (cell := value.strip())}
        try:
            if any(map(str.strip, values[len(header) :])):
                raise CellError(f"has {len(values)} cells, and the header {len(header)}")
            items.append(build(Row(dict(cells))))
        except CellError as error:
            name = " ".join(cells[column] for column in naming if column in cells)
            errors.append(f"{path}, row {number}{f' ({name})' if name else ''}: {error}")
    if errors:
        unlisted = [f"and {len(errors) - _MAX_LISTED} more"] if errors[_MAX_LISTED:] else []
        raise FileError("\n".join(errors[:_MAX_LISTED] + unlisted))
    return items


def _header(path: FilePath, cells: list[str], columns: Collection[str]) -> list[str]:
    """Column names, with an empty one for each that is not read."""
    names = [cell.strip().lower() for cell in cells]
    if not any(name in columns for name in names):
        raise FileError(
            f"{path}: the first row must name comma-separated columns, such as {', '.join(list(columns)[:4])}"
        )
    for name in filter(None, names):
        if name not in columns:
            warnings.warn(f"{path}: the column {name!r} is not known, and is not read", FileWarning, stacklevel=2)
        elif names.count(name) > 1:
            raise FileError(f"{path}: the column {name} appears twice")
    return [name if name in columns else "" for name in names]


def write_rows(path: FilePath, columns: Iterable[str], rows: list[Cells], always: int) -> None:
    """Writes the first `always` columns, and of the others those that some row fills."""
    filled = {column for row in rows for column, cell in row.items() if cell}
    header = [column for number, column in enumerate(columns) if number < always or column in filled]
    with Path(path).open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(header)
        writer.writerows([row.get(column, "") for column in header] for row in rows)


def from_cells(cells: Mapping[str, object], build: Callable[[Row], T]) -> T:
    """One row that is given in code."""
    try:
        return build(Row({column: str(cell) for column, cell in cells.items() if cell not in (None, "")}))
    except CellError as error:
        raise FileError(str(error)) from None
