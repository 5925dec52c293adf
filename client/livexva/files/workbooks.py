"""Excel workbooks, as rows of text. Imported only when there is one, since that is slow."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from itertools import zip_longest
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.utils import column_index_from_string

from livexva.errors import FileError
from livexva.files.forms import Exact, Lines, escaped, show_number
from livexva.files.sources import FilePath

_MAX_CELLS, _MAX_ROWS = 30_000_000, 2**20
_LITERALS = re.compile(r'"[^"]*"|\\.')
_UNIT = re.compile(r"[0#] ?(%|bp|k|m|bn)s? ?$")  # written after a number that the format does not scale
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})([0-9]{1,7}):[A-Z]{1,3}([0-9]{1,7})"')
UNCALCULATED = "#FORMULA WITHOUT A SAVED VALUE"


def _text(cell: Any, formula: Any) -> str:
    value = cell.value
    if value is None:  # an empty result is saved as text
        return UNCALCULATED if formula and formula.data_type == "f" and cell.data_type not in ("s", "str") else ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        style = cell.number_format or ""
        if "%" in _LITERALS.sub("", style):
            return show_number(float(value), as_percent=True)
        unit = _UNIT.search(style.replace('"', "").replace("\\", "").partition(";")[0].lower())
        return Exact(f"{show_number(value) if isinstance(value, float) else value}{unit[1] if unit else ''}")
    return value.isoformat()[:10] if isinstance(value, date) else str(value)


def _rows(sheet: Any) -> Iterable[Sequence[Any]]:
    sheet.reset_dimensions()  # some programs write them wrongly
    return sheet.iter_rows()


def _merged(part: bytes) -> dict[int, list[tuple[int, int]]]:
    """Cells that are merged down a column, by their first row: the column, and their last row."""
    found = defaultdict(list)
    for letters, first, last in _MERGED.findall(part):
        if int(last) > int(first):
            found[int(first)].append((column_index_from_string(letters.decode()) - 1, int(last)))
    return found


def _lines(sheet: Any, formulas: Any, part: bytes, path: FilePath) -> Lines:
    """A merged cell counts for each of its rows."""
    lines = []
    count = 0
    merged = _merged(part)
    shared: dict[int, tuple[int, str]] = {}
    for number, (row, written) in enumerate(zip_longest(_rows(sheet), _rows(formulas) if formulas else ()), 1):
        if (count := count + len(row)) > _MAX_CELLS or number > _MAX_ROWS:
            raise FileError(f"{path}, sheet {sheet.title}: has more cells than are read")
        cells = [_text(*pair) for pair in zip_longest(row, written or ())]
        shared = {column: held for column, held in shared.items() if held[0] >= number}
        shared |= {column: (last, cells[column]) for column, last in merged.get(number, ()) if column < len(cells)}
        if any(map(str.strip, cells)):
            for column, (_, text) in shared.items():
                cells += [""] * (column + 1 - len(cells))
                cells[column] = text
            count += len(cells) - len(row)
            lines.append((number, cells))
    return lines


def read_sheets(data: bytes, path: FilePath) -> dict[str, Lines]:
    """By name. openpyxl parses through defusedxml, so entities are refused."""
    try:
        with warnings.catch_warnings(), zipfile.ZipFile(io.BytesIO(data)) as archive:
            warnings.simplefilter("ignore")  # of styles and extensions, which hold no data
            sheets = (one for one in archive.infolist() if "sheets/" in one.filename)
            parts = {one.filename: archive.open(one).read(one.file_size) for one in sheets}
            has_formulas = any(tag in part for part in parts.values() for tag in (b"<f>", b"<f ", b":f>"))
            values = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            written = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False) if has_formulas else None
            )
            # A read-only sheet does not list its merged cells, so they come from its part of the archive.
            return {
                one.title: _lines(one, written and written[one.title], parts.get(one._worksheet_path, b""), path)
                for one in values.worksheets
            }
    except FileError:
        raise
    except Exception as error:  # openpyxl raises whatever a damaged part happens to cause
        raise FileError(f"{path}: is not a workbook that can be read: {error.__cause__ or error}") from None


def write_sheets(path: FilePath, sheets: Mapping[str, Iterable[Sequence[str]]]) -> None:
    """A number that Excel's 15 digits would round stays text, and text is never a formula."""
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            cells = [WriteOnlyCell(sheet, escaped(text) or None) for text in row]
            for cell, text in zip(cells, row, strict=True):
                if isinstance(text, Exact) and not text.endswith("%") and float(f"{float(text):.15g}") == float(text):
                    cell.value = float(text)
            sheet.append(cells)
    book.save(saved := io.BytesIO())  # a save that fails leaves its sheets complaining
    Path(path).write_bytes(saved.getvalue())
