"""Commands for whoever runs the server."""

from __future__ import annotations

import asyncio
import getpass
from pathlib import Path
from typing import Any

import click

import livexva
from livexva import Client
from livexva.connection import DEFAULT_ADDRESS
from livexva.v1.admin_service_pb2 import Token
from livexva.v1.risk_service_pb2 import GetStatusResponse
from livexva_cli import options
from livexva_cli.output import columns_of, print_table, show, warn, when
from livexva_server.options import Options

group = click.Group()
_database = click.option(
    "--db",
    metavar="URL",
    envvar="LIVEXVA_DB",
    show_envvar=True,
    default="sqlite:///livexva.db",
    help="SQLite or PostgreSQL.",
)
_POSITIVE = click.FloatRange(0, 1e6, min_open=True)


@group.command()
@click.option("--listen", metavar="HOST:PORT", default=DEFAULT_ADDRESS, help="Port 0 is any free port.")
@_database
@click.option("--max-actors", type=click.IntRange(1), metavar="N", help="Default: one for each core.")
@click.option("--ray-address", metavar="HOST:PORT", default="", help="Join this Ray cluster, with $RAY_AUTH_TOKEN.")
@click.option("--actor-timeout", type=_POSITIVE, metavar="SECONDS", default=Options.actor_timeout, help="For a ping.")
@click.option(
    "--cube-memory", type=click.IntRange(1), metavar="MB", default=Options.cube_memory, help="For all actors."
)
@click.option(
    "--history-days",
    type=click.FloatRange(0, 36500),
    default=Options.history_days,
    metavar="DAYS",
    help="Of the stream.",
)
@click.option("--max-requests", type=click.IntRange(1), metavar="N", default=Options.max_requests, help="At once.")
@click.option("--max-watchers", type=click.IntRange(1), metavar="N", default=Options.max_watchers, help="At once.")
@click.option(
    "--tls-cert", metavar="FILE", type=options.FILE, default="", help="The server's certificate chain, in PEM."
)
@click.option("--tls-key", metavar="FILE", type=options.FILE, default="", help="Its private key.")
@click.option(
    "--tls-client-ca",
    metavar="FILE",
    type=options.FILE,
    default="",
    help="Require clients' certificates from this authority.",
)
@click.option("--insecure", is_flag=True, help="Listen beyond loopback without TLS or without tokens.")
@click.option("--metrics", metavar="HOST:PORT", default="", help="Serve Prometheus metrics here.")
@click.option(
    "--log-level", type=click.Choice(["debug", "info", "warning"]), default="info", help="debug logs each event."
)
def serve(log_level: str, **given: Any) -> None:
    """Run the server, until SIGINT or SIGTERM."""
    from livexva_server import launch, logs

    async def announce(running: Any) -> None:
        print(f"listening on {running.address}", flush=True)
        if running.metrics_address:
            print(f"metrics on {running.metrics_address}", flush=True)
        await asyncio.Event().wait()

    logs.log_as_json(log_level)
    launch.serve(Options(**given), announce)


@group.command()
@options.lists
def status(client: Client, as_json: bool) -> None:
    """Show how far the server has come, and what is wrong with it."""

    def shown(value: object) -> str:
        if isinstance(value, list):
            return ", ".join(value) or "none"
        return f"{value:,.3f}" if isinstance(value, float) else str(value)

    def for_people(result: GetStatusResponse) -> None:
        rows = ([key.replace("_", " "), shown(value)] for key, value in livexva.to_dict(result).items())
        print_table("", [client.address, ""], rows)

    show(client.status(), as_json, for_people)


@group.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@_database
def backup(file: Path, db: str) -> None:
    """Copy a database, as of one moment, to FILE. Its server may be running."""
    from livexva_server.backup import back_up

    print(f"Wrote revision {back_up(db, file)} to {file}")


@group.command()
@click.argument("file", type=click.Path(dir_okay=False, exists=True, path_type=Path))
@_database
def restore(file: Path, db: str) -> None:
    """Copy the backup FILE into an empty database."""
    from livexva_server.backup import restore

    print(f"Restored revision {restore(file, db)}")


@group.group()
def token() -> None:
    """Make, list and revoke tokens."""


@token.command()
@click.argument("name")
@click.option("--role", required=True, metavar="ROLE", help="reader, monitor, booker, market_feed or admin.")
@click.option("--db", metavar="URL", help="Write to this database, whose server is stopped.")
@options.reads
def create(name: str, role: str, db: str | None, client: Client, as_json: bool) -> None:
    """Make a token called NAME, and print its secret, which is shown only this once."""
    if db:
        from livexva_server.access import create_token
        from livexva_server.database import open_database
        from livexva_server.store import last_event

        with open_database(db) as engine, engine.begin() as connection:
            secret = create_token(connection, name, role, f"local user {getpass.getuser()}")
            if not last_event(connection).revision:
                warn(["this database has no book yet; is it the one that the server uses?"])
    else:
        secret = client.create_token(name, role)
    show({"secret": secret}, as_json, lambda _: print(secret))


@token.command()
@click.argument("name")
@options.server
def revoke(name: str, client: Client) -> None:
    """End the token called NAME."""
    client.revoke_token(name)
    print(f"Revoked {name}")


@token.command("list")
@options.lists
def list_tokens(client: Client, as_json: bool) -> None:
    """List the tokens."""
    tokens = client.list_tokens()
    rows = (
        [one.name, one.role, when(one.created_at), one.created_by, when(one.revoked_at), one.revoked_by]
        for one in tokens
    )
    show(
        tokens,
        as_json,
        lambda _: print_table("", ["token", "role", "made", "by", "revoked", "by"], rows, 6),
        columns=columns_of(Token),
    )
