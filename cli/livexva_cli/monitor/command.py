"""The command. It imports the web server only when it runs, so that other commands start fast."""

from __future__ import annotations

import click

from livexva import Client
from livexva_cli import options

group = click.Group()


@group.command()
@click.option("--listen", metavar="HOST:PORT", default="127.0.0.1:8050", help="Port 0 is any free port.")
@click.option("--tls-cert", metavar="FILE", default="", help="Serve the page over HTTPS, with this PEM chain.")
@click.option("--tls-key", metavar="FILE", default="", help="The certificate's key.")
@click.option("--insecure", is_flag=True, help="Allow plain HTTP beyond loopback, such as behind a proxy.")
@options.server
@click.pass_context
def monitor(context: click.Context, listen: str, tls_cert: str, tls_key: str, insecure: bool, client: Client) -> None:
    """Serve a live page of the book's risk, for a browser."""
    from livexva_cli.monitor.serving import Listener, serve

    serve(client.address, Listener(listen, tls_cert, tls_key, insecure), context.meta.get("timeout"))
