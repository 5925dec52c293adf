"""Options that several commands share."""

import contextlib
import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

import click

import livexva
from livexva.client import Client
from livexva.connection import DEFAULT_ADDRESS
from livexva.files.hints import Hints
from livexva_cli import spelling

F = TypeVar("F", bound=Callable[..., Any])
FILE = click.Path(readable=False)  # so that the shell completes it; the readers say what is wrong with one
REVISION = click.IntRange(1, 2**62)


def _connect(context: click.Context, parameter: object, address: str) -> Client:
    return context.with_resource(Client(address, timeout=context.meta.get("timeout")))


def _note(context: click.Context, parameter: click.Parameter, value: object) -> None:
    """For options that many commands pass on unread."""
    if value:
        context.meta[str(parameter.name)] = value


def _noted(*flags: str, **terms: Any) -> Callable[[F], F]:
    return click.option(*flags, expose_value=False, callback=_note, **terms)


def _stacked(*options: Callable[[Any], Any]) -> Callable[[F], F]:
    return lambda command: functools.reduce(lambda inner, option: option(inner), reversed(options), command)


def complete_counterparty(context: click.Context, parameter: object, start: str) -> list[str]:
    client = context.params.get("client")
    with contextlib.suppress(livexva.LivexvaError), Client(client and client.address, timeout=1) as quick:
        return [one.counterparty for one in quick.list_counterparties() if one.counterparty.startswith(start)]
    return []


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
    timeout: Callable[[F], F] = _noted(
        "--timeout",
        type=click.FloatRange(0, 1e6, min_open=True),
        metavar="SECONDS",
        is_eager=True,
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
as_csv = _noted("--csv", "as_csv", is_flag=True, help="Print CSV, with the JSON's keys.")
hedges = click.option("--hedges", metavar="FILE", type=FILE, help="Credit hedges, in the same deal.")
local_book = click.option("--book", metavar="BOOK", type=FILE, help="Value this folder or workbook, without a server.")
ifrs13 = click.option("--ifrs13", is_flag=True, help="Show only each trade's value, CVA, DVA and fair value.")
within_limits = click.option(
    "--within-limits", is_flag=True, help="Only if it neither breaches a limit nor worsens a breach."
)


counterparties = click.option(
    "--counterparty",
    metavar="ID",
    multiple=True,
    shell_complete=complete_counterparty,
    help="Only this one; may be repeated.",
)
filters = _stacked(
    counterparties,
    _noted(
        "--sector",
        metavar="NAME",
        multiple=True,
        shell_complete=spelling.complete_sector,
        help="Only counterparties in this sector; may be repeated.",
    ),
    _noted(
        "--rating",
        metavar="GRADE",
        multiple=True,
        shell_complete=spelling.complete_rating,
        help="Only those so rated; BBB takes in BBB+ and BBB-.",
    ),
)
tables = _stacked(
    _noted("--dates", type=click.Choice(["day-first", "month-first"]), help="Where a table leaves it open."),
    _noted("--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark, where a table leaves it open."),
    _noted("--rates", type=click.Choice(["decimal", "percent", "bp"]), help="The unit of rates that have none."),
    _noted("--encoding", metavar="NAME", help="The code page of text that is not Unicode."),
    _noted("--sheet", metavar="NAME", help="Of a workbook that has several."),
)
deals = _stacked(
    tables,
    _noted("--party", metavar="ID", help="Us, in FpML: a party's id or its partyId."),
    _noted("--netting-set", metavar="ID", help="Where the trades go, in place of what the file says."),
)
sensitivities = _stacked(
    _noted("--ratings-file", metavar="FILE", type=FILE, help="For ORE's sensitivities: the names' ratings."),
    _noted("--currency", metavar="CODE", help="For ORE's sensitivities: the reporting currency."),
    _noted(
        "--hedged",
        type=click.Choice(["ir", "fx", "equity", "commodity"]),
        multiple=True,
        help="Take this risk as hedged.",
    ),
)
skip_unsupported = _noted("--skip-unsupported", is_flag=True, help="Warn of trades in XML that cannot be converted.")


def hints() -> Hints:
    """What the flags say of the files."""
    noted = click.get_current_context().meta
    return cast(Hints, {name: noted[name] for name in Hints.__annotations__ if name in noted})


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


def lists(command: F) -> F:
    """The options of a command whose answer is a table."""
    return reads(as_csv(command))


def writes(command: F) -> F:
    """The options of a command that changes a server's book."""
    repeatable = click.option(
        "--request-id", metavar="ID", help="Repeating a command with the same id changes nothing."
    )
    return reads(repeatable(command))


def one_action(file: str | None, remove: tuple[str, ...]) -> None:
    if file and remove:
        raise click.UsageError("give a file or --remove, not both")
