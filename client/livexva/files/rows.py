"""Tables as rows of typed cells, with errors that name the file, the row and the column."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from datetime import date
from decimal import Decimal
from typing import TypeVar

from livexva.errors import FileError, warn_of_file
from livexva.files.forms import FLAGS, POWERS, Cells, number_readings, squashed, suggestion
from livexva.files.grids import Table
from livexva.files.hints import Hints
from livexva.files.standard import Standard

T = TypeVar("T")
_MAX_LISTED = 1000


class CellError(Exception):
    pass


def parse_number(column: str, text: str) -> float:
    """With a decimal point. 4.3%, 430bp and 0.043 are the same float."""
    try:
        value = float(text)
    except ValueError:
        readings, unit = number_readings(text.strip())
        if "point" not in readings or "," in text:
            raise CellError(f"{column} must be a number, not {text!r}") from None
        value = float(Decimal(readings["point"]).scaleb(POWERS.get(unit, 0)))
    if not math.isfinite(value):
        raise CellError(f"{column} must be a finite number, not {text!r}")
    return value


def parse_date(column: str, text: str) -> str:
    try:
        return date.fromisoformat(text).isoformat()
    except ValueError:
        raise CellError(f"{column} must be a date like 2026-06-30, not {text!r}") from None


class Row:
    """Reading a cell takes it, so that what is left over was not understood. An empty cell is an absent one."""

    def __init__(self, cells: Cells, faults: list[str] | None = None) -> None:
        """With `faults`, a missing or mistaken cell is added to them where it can be, and reading goes on."""
        self.unread, self._faults = cells, faults

    def __contains__(self, column: str) -> bool:
        return column in self.unread

    def fault(self, message: str, stand_in: T) -> T:
        if self._faults is None:
            raise CellError(message)
        self._faults.append(message)
        return stand_in

    def text(self, column: str, default: str | None = None) -> str:
        """Without a default, the cell is required."""
        if column not in self.unread and default is None:
            return self.fault(f"{column} is required", "")
        return self.unread.pop(column, default or "")

    def code(self, column: str, default: str | None = None) -> str:
        return self.text(column, default).upper()

    def number(self, column: str) -> float:
        return parse_number(column, self.text(column) or "0")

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

    def choice(self, column: str, choices: Mapping[str, T], default: str | None = None, stops: bool = False) -> T:
        """If it `stops`, the rest of the row cannot be read without it."""
        if (text := self.text(column, default)) in choices:
            return choices[text]
        for name, choice in choices.items():
            if squashed(name) == squashed(text):
                return choice
        message = f"{column} must be one of {', '.join(choices)}, not {text!r}{suggestion(text, choices)}"
        stand_in = self.fault(message, next(iter(choices.values()))) if text else next(iter(choices.values()))
        if stops:
            raise CellError(message)
        return stand_in

    def flag(self, column: str) -> bool:
        return self.choice(column, FLAGS, "false")


def build_rows(table: Table, build: Callable[[Row], T], hints: Hints) -> list[T]:
    """One item for each row, or a FileError with every fault."""
    width, source, lines = len(table.header), table.source, table.lines
    if not table.ends_whole and lines and len(lines[-1][1]) < width:
        raise FileError(
            f"{source}, row {lines[-1][0]}: the file ends in the middle of this row, so it may have been cut off"
        )
    if table.delimiter and (short := [number for number, values in lines if len(values) < width]):
        note = f"{source}: {len(short)} row(s), from row {short[0]}, are short; their missing cells count as empty"
        warn_of_file(note)
    standard = Standard(table, hints)
    standard.convert()
    items, errors = [], []
    for position, ((number, values), cells) in enumerate(zip(lines, standard.rows, strict=True)):
        faults = standard.faults.get(position, [])
        if any(map(str.strip, values[width:])):
            faults = [f"has {len(values)} cells, and the header {width}"]
        else:
            try:
                items.append(build(Row(dict(cells), faults)))
            except CellError as error:
                faults = faults or [str(error)]  # after a stand-in, it may be no fault of the file's
        if faults:
            given = dict(zip(table.header, map(str.strip, values), strict=False))
            name = " ".join(filter(None, map(given.get, table.layout.naming)))
            errors += [f"{source}, row {number}{f' ({name})' if name else ''}: {fault}" for fault in faults]
    if errors:
        unlisted = [f"and {len(errors) - _MAX_LISTED} more"] if errors[_MAX_LISTED:] else []
        raise FileError("\n".join(errors[:_MAX_LISTED] + unlisted))
    for position, note in standard.notes.values():
        warn_of_file(f"{source}, row {lines[position][0]}: {note}")
    return items


def from_cells(cells: Mapping[str, object], build: Callable[[Row], T]) -> T:
    """One row that is given in code."""
    try:
        return build(Row({column: str(cell) for column, cell in cells.items() if cell not in (None, "")}))
    except CellError as error:
        raise FileError(str(error)) from None
