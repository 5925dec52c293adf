"""A table's cells rewritten in our form. A flag decides a convention, or else what the whole file shows."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import cache, cached_property

from livexva.files.columns import (
    AMOUNTS,
    CODES,
    DATES,
    LISTS,
    NUMBERS,
    ROLLED_PAYMENT,
    doubt_of,
    is_fraction,
    is_word,
    percent_from,
    quote_name,
)
from livexva.files.forms import POWERS, Cells, Exact, Readings, composed, date_readings, number_readings, unescaped
from livexva.files.grids import Table
from livexva.files.hints import Hints

_SURELY_ISO = re.compile("20[0-9]{2}-(0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])")
_PLAIN = re.compile(r"-?(0\.[0-9]+|[0-9]+(\.([0-9]{1,2}|[0-9]{4,30}))?)")  # under any convention
_GAPS = ("n/a", "#n/a", "na", "nd", ".", "-")  # in other systems' tables
STAND_IN_DATE = "1900-01-01"
_STAND_INS = {"date": STAND_IN_DATE, "number": "0"}  # so that the row's other faults are found too
_FLAGS = {"date": "dates", "number": "decimal"}
_SETTLED_BY = {"date": "--dates day-first or month-first", "number": "--decimal point or comma"}


class _Fault(Exception):
    pass


class _Doubt(Exception):
    """One flag settles it for the whole column."""


class Standard:
    def __init__(self, table: Table, hints: Hints) -> None:
        self._table, self._hints = table, hints
        self.rows: list[Cells] = []
        self.faults: dict[int, list[str]] = defaultdict(list)  # by position
        self.notes: dict[str, tuple[int, str]] = {}  # by column
        self.has_bare_rates = False
        self.has_percentages = False  # a bare rate that is too large for a decimal
        self._forms: dict[tuple[str, str], str] = {}  # the first that each column shows
        self._doubted: set[tuple[str, str]] = set()
        self._dates, self._numbers = cache(date_readings), cache(number_readings)
        for _, values in table.lines:
            pairs = zip(table.header, values, strict=False)
            cells = {
                name: text
                for name, cell in pairs
                if name and (text := cell if type(cell) is Exact else composed(cell).strip())
            }
            if not table.layout.is_ours:
                cells = {name: cell for name, cell in cells.items() if cell.lower() not in _GAPS}
            self.rows.append(cells)
        for column in filter(None, table.header):
            self._respell(column)

    def _respell(self, column: str) -> None:
        """Once for each distinct text."""
        code = CODES.get(column)
        spelt: dict[str, str] = {}
        for cells in self.rows:
            if (cell := cells.get(column)) is None or type(cell) is Exact:
                continue
            if cell[0] in "'=":
                cell = cells[column] = unescaped(cell)
            if code and cell:
                cells[column] = spelt.get(cell) or spelt.setdefault(cell, code(cell))

    def _parts(self, column: str) -> tuple[str, ...]:
        if column in DATES or column == "point":
            return ("date",)
        is_number = column in NUMBERS or column.startswith(("rates.", "fx.", "equity.", "commodity.", "spread"))
        return LISTS.get(column) or (("number",) if is_number else ())

    def convert(self) -> None:
        typed = {column: parts for column in self._table.header if (parts := self._parts(column))}
        rewritten = []
        for position, cells in enumerate(self.rows):
            new = dict(cells)
            if "kind" in cells and "name" in cells:
                new["name"] = quote_name(cells["kind"], cells["name"])
            for column, cell in cells.items():
                if column in LISTS:
                    new[column] = ";".join(
                        ":".join(self._part(position, column, *pair, new) for pair in item) if item else text
                        for text, item in _items(cell, LISTS[column])
                    )
                elif column in typed and not is_word(column, cell):
                    new[column] = self._part(position, column, typed[column][0], cell, new)
                elif cell[:1] == "#" and re.fullmatch("#(N/A|[A-Z/0]+[!?]|FORMULA .*)", cell):
                    self.faults[position].append(f"{column} holds the spreadsheet error {cell}")
            rewritten.append(new)
        self.rows = rewritten

    def _part(self, position: int, column: str, kind: str, text: str, cells: Cells) -> str:
        try:
            if kind == "date":
                return text if _SURELY_ISO.fullmatch(text) else self._date(position, column, text)
            return self._number(position, column, text, cells) if kind == "number" else text
        except _Doubt as doubt:
            if (key := (column, str(doubt).rpartition("--")[2])) not in self._doubted:
                self.faults[position].append(f"{column} {text!r} {doubt}")
            self._doubted.add(key)
        except _Fault as fault:
            self.faults[position].append(f"{column} must be {fault}, not {text!r}")
        return _STAND_INS[kind]

    def _date(self, position: int, column: str, text: str) -> str:
        if not (readings := self._dates(text)):
            if column == "point":  # a tenor
                return text
            raise _Fault("a date like 2026-06-30")
        usual = "day-first" if "." in text else ""
        return self._choose(position, "date", column, readings, usual)

    def _number(self, position: int, column: str, text: str, cells: Cells) -> str:
        digits = text.rstrip("%bpkmn") if type(text) is Exact else text
        unit = text[len(digits) :]
        if not (type(text) is Exact or _PLAIN.fullmatch(text)):
            readings, unit = self._numbers(text)
            if not readings:
                raise _Fault("a finite number" if re.fullmatch("[-+]?(nan|inf.*)", text.lower()) else "a number")
            # In our own files, which have commas or tabs, 1.085 has a decimal point.
            is_usual = self._table.delimiter == "," or (self._table.delimiter != ";" and column not in AMOUNTS)
            usual = "point" if is_usual and "," not in text else ""
            digits = self._choose(position, "number", column, readings, usual)
        unit = unit or self._table.units.get(column, "")
        if unit and POWERS[unit] < 0 and column in AMOUNTS:
            raise _Fault("an amount")
        if unit and POWERS[unit] > 0 and percent_from(column, cells):
            raise _Fault("a rate")
        if not unit and (least := percent_from(column, cells)):
            size, said = abs(float(digits)), self._hints.get("rates")
            self.has_bare_rates = True
            self.has_percentages |= size >= least
            if size >= least and not said:
                raise _Doubt(
                    f"could be {text}% or {100 * float(digits):g}%: write the %, or give --rates percent, bp or decimal"
                )
            if said in ("percent", "bp") and not (is_fraction(column, cells) and size <= 1):
                unit = "%" if said == "percent" or is_fraction(column, cells) else "bp"
            elif not said and (doubt := doubt_of(column, text, float(digits), cells)):
                note = f"{doubt}; if the file's rates are percentages, give --rates percent"
                self.notes.setdefault(column, (position, note))
        return repr(float(Decimal(digits).scaleb(POWERS[unit]))) if unit else digits

    def _choose(self, position: int, kind: str, column: str, readings: Readings, usual: str) -> str:
        """The flag decides, or else what the file shows. A book's tables share the flag, so one of them may differ
        from it in its decimal mark, if the whole table does."""
        said = self._hints.get(_FLAGS[kind])
        if len(readings) == 1 and (form := next(iter(readings))):
            if kind == "date" and said and form != said:
                raise _Fault(f"{said}, as --dates says")
            if self._forms.setdefault((kind, column), form) != form:
                mixed = "day-first and month-first dates" if kind == "date" else "decimal points and commas"
                self.notes.setdefault(column, (position, f"{column} has both {mixed}"))
        if len(values := set(readings.values())) == 1:
            return values.pop()
        own, anywhere = self._shown[kind].get(column, set()), set().union(*self._shown[kind].values())
        shows_itself = own if own == anywhere and kind == "number" else set()
        for forms in (shows_itself, {said} - {None}, anywhere, set() if anywhere else {usual} - {""}):
            if len(forms) == 1:
                return readings[str(next(iter(forms)))]
        either = sorted(values) if kind == "date" else [f"{value:g}" for value in sorted(map(float, values))]
        raise _Doubt(f"could be {' or '.join(either)}: say which with {_SETTLED_BY[kind]}")

    @cached_property
    def _shown(self) -> dict[str, dict[str, set[str]]]:
        """For dates and for numbers, by column: the conventions of the cells that fit only one."""
        read: dict[str, Callable[[str], Readings]] = {"date": self._dates, "number": lambda x: self._numbers(x)[0]}
        shown: dict[str, dict[str, set[str]]] = {kind: defaultdict(set) for kind in read}
        for column in self._table.header:
            if parts := self._parts(column):
                texts = {cell for cells in self.rows if (cell := cells.get(column)) and type(cell) is not Exact}
                for kind, text in (pair for cell in texts for _, item in _items(cell, parts) for pair in item):
                    if kind in read and len(readings := read[kind](text)) == 1:
                        shown[kind][column] |= readings.keys() - {""}
        return shown


def _items(cell: str, kinds: tuple[str, ...]) -> Iterator[tuple[str, list[tuple[str, str]]]]:
    """Each with its parts by kind, or with none if it has the wrong number of them, which its reader reports."""
    for text in filter(None, map(str.strip, cell.split(";"))):
        parts = [part.strip() for part in text.split(":")] if kinds[1:] else [text]
        if kinds == LISTS["payments"] and len(parts) == len(ROLLED_PAYMENT):
            yield text, list(zip(ROLLED_PAYMENT, parts, strict=True))
            continue
        yield text, list(zip(kinds, parts, strict=True)) if len(parts) == len(kinds) else []
