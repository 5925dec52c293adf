"""Any file that holds part of a book, ours or another system's. What it is, is told from what it holds."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any, Unpack

from livexva.errors import FileError
from livexva.files import ore_sensitivities, trades
from livexva.files.grids import Layout, Source, Table
from livexva.files.hints import Hints
from livexva.files.published import QUOTE_TABLES
from livexva.files.sources import FilePath, is_xml, read_source
from livexva.files.tables import LAYOUTS, read_messages
from livexva.v1.book_pb2 import Book, Counterparty, Hedge, NettingSet, Quote
from livexva.v1.limit_pb2 import Limit
from livexva.v1.trade_pb2 import Trade

KINDS = {"quotes": Quote, "counterparties": Counterparty, "netting_sets": NettingSet, "hedges": Hedge, "limits": Limit}
OURS = {"trades": trades.LAYOUT} | {field: LAYOUTS[kind] for field, kind in KINDS.items()}  # by field of Book
_INVESTMENT_GRADES = ("AAA", "AA", "A", "BBB")


def layouts_of(field: str) -> list[Layout]:
    return [OURS[field], *(layout for layout, _ in QUOTE_TABLES if field == "quotes")]


def rows_of(table: Table, field: str, hints: Hints) -> list[Any]:
    if not table.layout.is_ours:
        return next(read for layout, read in QUOTE_TABLES if layout is table.layout)(table, hints)
    return trades.trades_in(table, hints) if field == "trades" else read_messages(table, KINDS[field], hints)


def from_xml(data: bytes, path: FilePath, hints: Hints) -> Book:
    from livexva.files.xml import read_xml  # most commands read none

    party, netting_set, skips = (
        hints.get("party", ""),
        hints.get("netting_set", ""),
        hints.get("skip_unsupported", False),
    )
    return read_xml(data, path, party=party, netting_set=netting_set, skip_unsupported=skips)


def _read(path: FilePath, field: str, hints: Hints, layouts: Sequence[Layout] = ()) -> list[Any]:
    if not is_xml(data := read_source(path)):
        return rows_of(Source(path, hints, data).table(layouts or layouts_of(field)), field, hints)
    if not (found := getattr(from_xml(data, path, hints), field)):
        raise FileError(f"{path}: holds no {field.replace('_', ' ')}")
    return list(found)


def read_trades(path: FilePath, **hints: Unpack[Hints]) -> list[Trade]:
    """From a table, FpML or an ORE portfolio."""
    return _read(path, "trades", hints)


def read_quotes(path: FilePath, need_values: bool = True, **hints: Unpack[Hints]) -> list[Quote]:
    """From our table or a publisher's. Quotes that are to be removed need no values."""
    return _read(path, "quotes", hints, () if need_values else [OURS["quotes"]._replace(required=("kind", "name"))])


def read_counterparties(path: FilePath, **hints: Unpack[Hints]) -> list[Counterparty]:
    return _read(path, "counterparties", hints)


def read_netting_sets(path: FilePath, **hints: Unpack[Hints]) -> list[NettingSet]:
    return _read(path, "netting_sets", hints)


def read_hedges(path: FilePath, **hints: Unpack[Hints]) -> list[Hedge]:
    return _read(path, "hedges", hints)


def read_limits(path: FilePath, **hints: Unpack[Hints]) -> list[Limit]:
    return _read(path, "limits", hints)


def sa_cva_case(table: Table, path: FilePath, hints: Hints) -> dict[str, Any]:
    """Ratings come from the hint `counterparties`, or else from ORE's counterparty.xml beside the file."""
    beside = Path(path).with_name("counterparty.xml")
    named = hints.get("counterparties") or (beside if beside.is_file() else None)
    grades = {
        one.counterparty: one.rating.upper().rstrip("+-") for one in (read_counterparties(named) if named else ())
    }
    qualities = {
        name: "IG" if x in _INVESTMENT_GRADES else "NR" if x in ("", "NR") else "HY" for name, x in grades.items()
    }
    return ore_sensitivities.sa_cva_case(table, hints, qualities)
