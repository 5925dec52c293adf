"""The entry point. Commands import the engine and the server only when they run, so that client commands start fast."""

from __future__ import annotations

import sys
import tomllib
import warnings
from collections.abc import Sequence
from pathlib import Path

import click

from livexva import FileWarning, LivexvaError
from livexva_cli import (
    admin_commands,
    analysis_commands,
    book_commands,
    capital_commands,
    file_commands,
    hedging_commands,
    history_commands,
    limit_commands,
    listing_commands,
    local_commands,
    monitor,
    query_commands,
    risk_commands,
)
from livexva_cli.output import warn
from livexva_engine.errors import Refusal

_MODULES = (
    local_commands,
    book_commands,
    risk_commands,
    hedging_commands,
    capital_commands,
    limit_commands,
    history_commands,
    analysis_commands,
    admin_commands,
    query_commands,
    listing_commands,
    file_commands,
    monitor,
)


@click.group(
    commands=[command for module in _MODULES for command in module.group.commands.values()],
    context_settings={"help_option_names": ["-h", "--help"], "show_default": True, "max_content_width": 120},
)
@click.version_option(package_name="livexva")
def cli() -> None:
    """Live CVA, DVA and Basel CVA capital.

    Client commands take the server's address from $LIVEXVA_SERVER, and a token from $LIVEXVA_TOKEN.
    """


for _name, _examples in tomllib.loads(Path(__file__).with_name("examples.toml").read_text()).items():
    cli.commands[_name].epilog = "\b\nExamples:\n" + "\n".join(f"  livexva {_name} {rest}" for rest in _examples)


def main(arguments: Sequence[str] | None = None) -> None:
    warnings.simplefilter("always", FileWarning)
    warnings.showwarning = lambda message, *where, **more: warn([str(message)])
    try:
        cli(arguments, prog_name="livexva")
    except (LivexvaError, Refusal) as error:
        sys.exit("\n".join(f"error: {line}" for line in str(error).splitlines()))
    except OSError as error:
        sys.exit(f"error: {error.filename}: {error.strerror}" if error.filename else f"error: {error}")
