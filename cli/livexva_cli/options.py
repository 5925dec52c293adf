"""Options that several commands share."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

import livexva
from livexva.client import Client
from livexva.connection import DEFAULT_ADDRESS
from livexva.v1.book_pb2 import Hedge
from livexva.v1.trade_pb2 import Trade

F = TypeVar("F", bound=Callable[..., Any])


def _connect(context: click.Context, parameter: object, address: str) -> Client:
    return context.with_resource(Client(address, context.meta.get("timeout")))


def _note_timeout(context: click.Context, parameter: object, seconds: float | None) -> None:
    context.meta["timeout"] = seconds


def server(command: F) -> F:
    """The token and the certificates come from the environment, which keeps them out of the list of processes."""
    address = click.option(
        "--server",
        "client",
        metavar="HOST:PORT",
        envvar="LIVEXVA_SERVER",
        show_envvar=True,
        default=DEFAULT_ADDRESS,
        callback=_connect,
        help="The server's address.",
    )
    timeout = click.option(
        "--timeout",
        type=click.FloatRange(0, 1e6, min_open=True),
        metavar="SECONDS",
        is_eager=True,
        expose_value=False,
        callback=_note_timeout,
        help="Give up after so long. Default: 30 for most writes.",
    )
    return address(timeout(command))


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
within_limits = click.option(
    "--within-limits", is_flag=True, help="Only if it neither breaches a limit nor worsens a breach."
)


def _by_trade(context: click.Context, parameter: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    etags = {name: etag for name, _, etag in (text.rpartition("=") for text in given)}
    if "" in etags:
        raise click.BadParameter("write it as TRADE_ID=ETAG")
    return etags


etags = click.option(
    "--etag",
    "etags",
    metavar="TRADE_ID=ETAG",
    multiple=True,
    callback=_by_trade,
    help="Only if the trade is unchanged; may be repeated.",
)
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


def one_action(file: str | None, remove: tuple[str, ...]) -> None:
    if file and remove:
        raise click.UsageError("give a file or --remove, not both")
