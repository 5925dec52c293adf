"""Excel workbooks, as rows of text. Imported only when there is one, since that is slow."""

from __future__ import annotations

import io
import warnings
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from itertools import zip_longest
from typing import Any

import openpyxl
from openpyxl.cell import WriteOnlyCell

from livexva.errors import FileError
from livexva.files.forms import Exact, Lines, escaped, show_number
from livexva.files.sources import FilePath

_MAX_CELLS, _MAX_ROWS = 30_000_000, 2**20
UNCALCULATED = "#FORMULA WITHOUT A SAVED VALUE"


def _text(cell: Any, formula: Any) -> str:
    value = cell.value
    if value is None:  # an empty result is saved as text
        return UNCALCULATED if formula and formula.data_type == "f" and cell.data_type not in ("s", "str") else ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        is_rate = "%" in (cell.number_format or "").replace('"%"', "").replace("\\%", "")
        return Exact(show_number(float(value), as_percent=is_rate) if is_rate or isinstance(value, float) else value)
    return value.isoformat()[:10] if isinstance(value, date) else str(value)


def _rows(sheet: Any) -> Iterable[Sequence[Any]]:
    sheet.reset_dimensions()  # some programs write them wrongly
    return sheet.iter_rows()


def _lines(sheet: Any, formulas: Any, path: FilePath) -> Lines:
    lines, count = [], 0
    for number, (row, written) in enumerate(zip_longest(_rows(sheet), _rows(formulas) if formulas else ()), 1):
        if (count := count + len(row)) > _MAX_CELLS or number > _MAX_ROWS:
            raise FileError(f"{path}, sheet {sheet.title}: has more cells than are read")
        cells = [_text(*pair) for pair in zip_longest(row, written or ())]
        if any(map(str.strip, cells)):
            lines.append((number, cells))
    return lines


def read_sheets(data: bytes, path: FilePath) -> dict[str, Lines]:
    """By name. openpyxl parses through defusedxml, so entities are refused."""
    try:
        with warnings.catch_warnings(), zipfile.ZipFile(io.BytesIO(data)) as archive:
            warnings.simplefilter("ignore")  # of styles and extensions, which hold no data
            parts = (archive.open(one).read(one.file_size) for one in archive.infolist() if "sheets/" in one.filename)
            has_formulas = any(tag in part for part in parts for tag in (b"<f>", b"<f ", b":f>"))
            values = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            written = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False) if has_formulas else None
            )
            return {one.title: _lines(one, written and written[one.title], path) for one in values.worksheets}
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
    book.save(path)
