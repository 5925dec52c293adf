"""Rows of cells as a table, in a form that reads back the same."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Sequence
from pathlib import Path

from livexva.errors import FileError
from livexva.files.columns import LISTS, doubtful_from, percent_from
from livexva.files.forms import Cells, Exact, escaped, show_number
from livexva.files.sources import FilePath


def grid_of(columns: Iterable[str], rows: Sequence[Cells], always: int) -> list[list[str]]:
    """A header and rows, with the first `always` columns and those of the others that some row fills."""
    filled = {column for row in rows for column, cell in row.items() if cell}
    header = [column for number, column in enumerate(columns) if number < always or column in filled]
    return [header, *([_unmistakable(column, row) for column in header] for row in rows)]


def _unmistakable(column: str, row: Cells) -> str:
    """A large rate is written as a percentage, so that it reads back the same."""
    cell = row.get(column, "")
    if not (cell and percent_from(column, row)):
        return cell

    def rate(text: str) -> str:
        is_large = abs(float(text)) > min(doubtful_from(column, row), 0.3) and row.get("kind") != "recovery"
        return show_number(float(text), as_percent=True) if is_large else text

    if column in LISTS:
        return ";".join(f"{step[:11]}{rate(step[11:])}" for step in cell.split(";"))
    return rate(cell) if isinstance(cell, Exact) else cell


def csv_text(grid: Iterable[Sequence[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(escaped, row) for row in grid)
    return text.getvalue()


def write_grid(path: FilePath, grid: list[list[str]]) -> None:
    """As CSV, or by the file's name as a workbook."""
    try:
        if Path(path).suffix.lower() == ".xlsx":
            from livexva.files.workbooks import write_sheets

            write_sheets(path, {"table": grid})
        else:
            Path(path).write_text(csv_text(grid), encoding="utf-8", newline="")
    except OSError as error:
        raise FileError(f"{path}: {error.strerror}") from None
