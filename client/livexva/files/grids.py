"""A table in a file: its sheet, its delimiter, and its header among the rows."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from livexva.errors import FileError, warn_of_file
from livexva.files.forms import Lines, squashed, suggestion
from livexva.files.hints import Hints
from livexva.files.sources import FilePath, decode, is_workbook, read_source

_DELIMITERS, _TITLE_ROWS = ",;\t|", 50
_UNIT = re.compile(r"(?:(?<![a-z])in )?(%|(?<![a-z])(?:bps?|pct|per ?cent)(?![a-z]))")


class Layout(NamedTuple):
    name: str  # also that of its sheet in a workbook
    columns: Collection[str]
    required: Collection[str]
    naming: Collection[str]  # the columns that identify a row in messages
    aliases: Mapping[str, str] = {}
    is_ours: bool = True
    has_unused_columns: bool = False  # so that those that are not known go without a warning
    results: Collection[str] = ()  # columns that our own listings add, which are passed over


class Table(NamedTuple):
    source: str  # as messages name it
    layout: Layout
    header: list[str]  # "" for a column that is not read
    units: dict[str, str]  # of the columns whose header gives one
    lines: Lines
    delimiter: str  # "" in a workbook
    ends_whole: bool = True
    titles: Sequence[str] = ()  # the header as it was written


class _Fit(NamedTuple):
    """How well a row would serve as a layout's header. Fits are ranked by their fields, in order."""

    is_whole: bool  # it has every required column
    is_named_for_it: bool  # its sheet has the layout's name
    columns: int


class _Header(NamedTuple):
    fit: _Fit
    key: str  # its sheet, or in text the delimiter that split it
    row: int  # its position among the rows that are not empty
    layout: Layout


class Source:
    """A file, opened once."""

    def __init__(self, path: FilePath, hints: Hints, data: bytes | None = None) -> None:
        self.path, self._hints = path, hints
        if data is None:
            data = read_source(path)
        self.sheets: dict[str, Lines] = {}
        self._text = ""
        if is_workbook(data):
            from livexva.files.workbooks import read_sheets

            self.sheets = read_sheets(data, path)
        else:
            self._text = decode(data, path, hints.get("encoding", "")).lstrip("\ufeff").removesuffix("\x1a")

    def _split(self, delimiter: str, most: int | None = None) -> Lines:
        """The first rows are split leniently, since the delimiter may be the wrong one."""
        text = self._text[: 2**18] if most else self._text
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=not most)
        try:
            return list(islice(((reader.line_num, cells) for cells in reader if any(map(str.strip, cells))), most))
        except csv.Error as error:
            if most:
                return []
            raise FileError(f"{self.path}, row {reader.line_num}: {error}") from None

    def _heads(self, sheet: str) -> dict[str, Lines]:
        """Where a header may be: the rows of each sheet, or the first rows of the text under each delimiter."""
        if not self.sheets:
            return {delimiter: self._split(delimiter, _TITLE_ROWS) for delimiter in _DELIMITERS}
        if sheet and sheet not in self.sheets:
            raise FileError(f"{self.path}: has no sheet {sheet!r}; it has {', '.join(self.sheets)}")
        return {sheet: self.sheets[sheet]} if sheet else self.sheets

    def table(self, layouts: Sequence[Layout], sheet: str = "") -> Table:
        """The one whose header fits one of the layouts best."""
        heads = self._heads(sheet or self._hints.get("sheet", ""))
        if not any(heads.values()):
            raise FileError(f"{self.path}: is empty, and needs at least a header")
        if not (headers := list(_headers(heads, layouts))):
            such = ", ".join(list(layouts[0].columns)[:4])
            raise FileError(f"{self.path}: has no row that names the columns, such as {such}")
        best = max(headers, key=lambda header: header.fit)
        wholes = [one for one in headers if one.fit.is_whole and (one.layout.is_ours or not best.fit.is_named_for_it)]
        if self.sheets and len(rivals := dict.fromkeys(one.key for one in wholes)) > 1:
            raise FileError(f"{self.path}: the sheets {' and '.join(rivals)} each hold a table: choose with --sheet")
        source = f"{self.path}, sheet {best.key}" if self.sheets else str(self.path)
        lines = self.sheets[best.key] if self.sheets else self._split(best.key)
        _check_titles(source, lines[: best.row + 1], [one.row for one in wholes if one.key == best.key])
        if self.sheets:
            return _table(source, best.layout, lines[best.row :], delimiter="", ends_whole=True)
        return _table(source, best.layout, lines[best.row :], best.key, ends_whole=self._text.endswith(("\n", "\r")))


def _headers(heads: Mapping[str, Lines], layouts: Sequence[Layout]) -> Iterator[_Header]:
    """Each row that could be one. Another system's needs its required columns, and one more."""
    spellings = [_spellings(layout) for layout in layouts]
    for key, lines in heads.items():
        for row, (_, cells) in enumerate(lines[:_TITLE_ROWS]):
            for layout, known in zip(layouts, spellings, strict=True):
                found = {_column(cell, known)[0] for cell in cells[:1000]} - {""}
                is_whole = found >= {*layout.required} and (layout.is_ours or len(found) > len(layout.required))
                if found and (is_whole or layout.is_ours):
                    yield _Header(_Fit(is_whole, squashed(key) == squashed(layout.name), len(found)), key, row, layout)


def _check_titles(source: str, lines: Lines, headers: list[int]) -> None:
    """What is above the header, the last of `lines`, is passed over, so it must not be data."""
    if headers and (first := min(headers)) < len(lines) - 2:
        raise FileError(
            f"{source}: rows {lines[first][0]} and {lines[-1][0]} each start a table, and a file holds only one"
        )
    *filled, width = (sum(bool(cell.strip()) for cell in cells) for _, cells in lines)
    if full := [number for (number, _), count in zip(lines, filled, strict=False) if count >= max(3, width / 2)]:
        warn_of_file(f"{source}: row {full[0]} is above the header, and is not read")


def _spellings(layout: Layout) -> dict[str, str]:
    return {squashed(name): name for name in layout.columns} | {squashed(a): name for a, name in layout.aliases.items()}


def _column(cell: str, known: Mapping[str, str]) -> tuple[str, str]:
    """Its name, or none, and the unit of a header like "rate (%)"."""
    match = _UNIT.search(cell.lower()) if len(cell) < 200 else None
    if match and (name := known.get(squashed(_UNIT.sub("", match.string)))):
        return name, "bp" if match[1].startswith("bp") else "%"
    return known.get(squashed(cell), ""), ""


def _table(source: str, layout: Layout, lines: Lines, delimiter: str, ends_whole: bool) -> Table:
    known = _spellings(layout)
    _, titles = lines[0]
    rows = [(number, cells) for number, cells in lines[1:] if cells != titles]  # a report repeats them on each page
    named = [_column(cell, known) for cell in titles]
    header = [name for name, _ in named]
    unknown = [title.strip() for title, name in zip(titles, header, strict=True) if title.strip() and not name]
    unknown = [title for title in unknown if title not in layout.results]
    errors = [f"the column {name} appears twice" for name in dict.fromkeys(header) if name and header.count(name) > 1]
    for name in (name for name in layout.required if name not in header):
        near = suggestion(name, [title.lower() for title in unknown[:1000]]).replace("did you mean", "is it")
        errors.append(f"has no column {name}{near}")
    if errors:
        raise FileError("\n".join(f"{source}: {error}" for error in errors))
    notes = []
    if layout.is_ours:
        spare = [name for name in layout.columns if name not in header]
        notes = [f"the column {title!r} is not known, and is not read{suggestion(title, spare)}" for title in unknown]
        for number in (number for number, title in enumerate(titles) if not title.strip()):
            if any(cells[number : number + 1] not in ([], [""]) for _, cells in rows):
                notes.append(f"column {number + 1} has no name, and is not read")
    elif unknown and not layout.has_unused_columns:
        notes = [f"these columns are not known, and are not read: {', '.join(unknown[:50])}"]
    for note in notes:
        warn_of_file(f"{source}: {note}")
    while not titles[len(header) - 1].strip():  # trailing delimiters
        header.pop()
    units = {name: unit for name, unit in named if unit}
    return Table(source, layout, header, units, rows, delimiter, ends_whole, titles)
