"""Any file that holds part of a book, ours or another system's. What it is, is told from what it holds."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Unpack

from livexva.errors import FileError
from livexva.files import trades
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


def layouts_of(field: str) -> list[Layout]:
    return [OURS[field], *(layout for layout, _ in QUOTE_TABLES if field == "quotes")]


def rows_of(table: Table, field: str, hints: Hints) -> list[Any]:
    if not table.layout.is_ours:
        return next(read for layout, read in QUOTE_TABLES if layout is table.layout)(table, hints)
    return trades.trades_in(table, hints) if field == "trades" else read_messages(table, KINDS[field], hints)


def from_xml(data: bytes, path: FilePath, hints: Hints) -> Book:
    from livexva.files.xml import read_xml  # most commands read none

    return read_xml(
        data,
        path,
        party=hints.get("party", ""),
        netting_set=hints.get("netting_set", ""),
        skip_unsupported=hints.get("skip_unsupported", False),
    )


def _read(path: FilePath, field: str, hints: Hints, layouts: Sequence[Layout] = ()) -> list[Any]:
    if not is_xml(data := read_source(path)):
        return rows_of(Source(path, hints, data).table(layouts or layouts_of(field)), field, hints)
    if not (found := getattr(from_xml(data, path, hints), field)):
        raise FileError(f"{path}: holds no {field.replace('_', ' ')}")
    return list(found)


def read_trades(path: FilePath, **hints: Unpack[Hints]) -> list[Trade]:
    """From a table, FpML or an ORE portfolio."""
    return _read(path, "trades", hints)


def read_quotes(path: FilePath, *, need_values: bool = True, **hints: Unpack[Hints]) -> list[Quote]:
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
