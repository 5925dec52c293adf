"""The livexva client, and readers and writers of the book format. Messages are in `livexva.v1`."""

from livexva.client import Client
from livexva.errors import FileError, FileWarning, LivexvaError, ServerError
from livexva.files.book import read_book, write_book
from livexva.files.history import read_spread_history
from livexva.files.settings import read_settings
from livexva.files.tables import (
    make_quote,
    read_counterparties,
    read_hedges,
    read_limits,
    read_netting_sets,
    read_quotes,
    write_hedges,
)
from livexva.files.toml import read_scenarios
from livexva.files.trades import make_trade, read_trades, write_trades
from livexva.messages import to_dict

__all__ = [
    "Client",
    "FileError",
    "FileWarning",
    "LivexvaError",
    "ServerError",
    "make_quote",
    "make_trade",
    "read_book",
    "read_counterparties",
    "read_hedges",
    "read_limits",
    "read_netting_sets",
    "read_quotes",
    "read_scenarios",
    "read_settings",
    "read_spread_history",
    "read_trades",
    "to_dict",
    "write_book",
    "write_hedges",
    "write_trades",
]
