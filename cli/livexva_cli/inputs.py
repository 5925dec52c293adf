"""The files that commands are given, read as their flags say."""

from __future__ import annotations

import livexva
from livexva import Client
from livexva.files.grids import Source
from livexva.files.reading import layouts_of, rows_of
from livexva.v1.book_pb2 import Hedge, Quote
from livexva.v1.trade_pb2 import Trade
from livexva_cli.options import hints


def read_deal(trades_file: str | None, hedges_file: str | None) -> tuple[list[Trade], list[Hedge]]:
    trades = livexva.read_trades(trades_file, **hints()) if trades_file else []
    hedges = livexva.read_hedges(hedges_file, **hints()) if hedges_file else []
    return trades, hedges


def read_quotes(file: str, client: Client, as_of: str = "") -> list[Quote]:
    """The book's settings choose the day and the currencies of a publisher's table."""
    given = hints()
    table = Source(file, given).table(layouts_of("quotes"))
    if not table.layout.is_ours:
        given["settings"] = settings = client.get_settings()
        settings.as_of = as_of or settings.as_of
    return rows_of(table, "quotes", given)
