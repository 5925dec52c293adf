"""Options that several commands share."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

import livexva
from livexva.client import DEFAULT_ADDRESS, Client
from livexva.v1.book_pb2 import Hedge
from livexva.v1.trade_pb2 import Trade

F = TypeVar("F", bound=Callable[..., Any])


def _connect(context: click.Context, parameter: object, address: str) -> Client:
    return context.with_resource(Client(address))


server = click.option(
    "--server",
    "client",
    metavar="HOST:PORT",
    envvar="LIVEXVA_SERVER",
    show_envvar=True,
    default=DEFAULT_ADDRESS,
    callback=_connect,
    help="The server's address.",
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON, for programs.")
standalone = click.option(
    "--standalone", is_flag=True, help="Also give each trade's stand-alone CVA and DVA, and gross exposure."
)
detail = click.option(
    "--detail",
    is_flag=True,
    help="Also show trades, profiles, the parts of capital and calibration. JSON always has them.",
)
counterparties = click.option("--counterparty", metavar="ID", multiple=True, help="Only this one; may be repeated.")
hedges = click.option("--hedges", metavar="FILE", help="Credit hedges, in the same deal.")
local_book = click.option("--book", metavar="BOOK", help="Value the book in this folder, without a server.")
ifrs13 = click.option("--ifrs13", is_flag=True, help="Show only each trade's value, CVA, DVA and fair value.")
remove_ids = click.option("--remove", metavar="ID", multiple=True, help="Remove this one; may be repeated.")


def reads(command: F) -> F:
    """The options of a command that asks a server."""
    return server(as_json(command))


def writes(command: F) -> F:
    """The options of a command that changes a server's book."""
    repeatable = click.option(
        "--request-id", metavar="ID", help="Repeating a command with the same id changes nothing."
    )
    return reads(repeatable(command))


def read_deal(trades: str | None, hedges: str | None) -> tuple[list[Trade], list[Hedge]]:
    return livexva.read_trades(trades) if trades else [], livexva.read_hedges(hedges) if hedges else []
