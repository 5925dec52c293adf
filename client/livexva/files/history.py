"""A history of credit spreads, in the form that the capital calculator takes."""

from __future__ import annotations

from typing import Any, Unpack

from livexva.errors import FileError
from livexva.files.grids import Layout, Source
from livexva.files.hints import Hints
from livexva.files.rows import CellError, Row, build_rows
from livexva.files.sources import FilePath

_COLUMNS = ("date", "name", "tenor", "spread")
_LAYOUT = Layout("spreads", _COLUMNS, _COLUMNS, _COLUMNS[:3])


def read_spread_history(path: FilePath, **hints: Unpack[Hints]) -> dict[str, Any]:
    """Every name and tenor must have every date."""
    series: dict[tuple[str, str], dict[str, float]] = {}

    def add(row: Row) -> str:
        day, by_date = row.date("date"), series.setdefault((row.text("name"), row.code("tenor")), {})
        if day in by_date:
            raise CellError("is given twice")
        by_date[day] = row.number("spread")
        return day

    dates = sorted(set(build_rows(Source(path, hints).table([_LAYOUT]), add, hints)))
    spreads: dict[str, dict[str, list[float]]] = {}
    for (name, tenor), by_date in series.items():
        if missing := [day for day in dates if day not in by_date]:
            raise FileError(f"{path}: {name} {tenor} lacks {len(missing)} of the {len(dates)} dates, from {missing[0]}")
        spreads.setdefault(name, {})[tenor] = [by_date[day] for day in dates]
    return {"dates": dates, "spreads": spreads}
