"""The livexva client, and readers and writers of the book format. Messages are in `livexva.v1`."""

from livexva.client import AsyncClient, Client
from livexva.errors import FileError, FileWarning, LivexvaError, ServerError
from livexva.files.book import read_book, write_book
from livexva.files.hints import Hints
from livexva.files.history import read_spread_history
from livexva.files.reading import (
    read_counterparties,
    read_hedges,
    read_limits,
    read_netting_sets,
    read_quotes,
    read_trades,
)
from livexva.files.settings import read_settings
from livexva.files.tables import make_quote, write_hedges
from livexva.files.toml import read_scenarios
from livexva.files.trades import make_trade, write_trades
from livexva.frames import to_frame
from livexva.messages import to_dict

__all__ = [
    "AsyncClient",
    "Client",
    "FileError",
    "FileWarning",
    "Hints",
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
    "to_frame",
    "write_book",
    "write_hedges",
    "write_trades",
]
