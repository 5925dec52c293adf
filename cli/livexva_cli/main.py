"""The entry point. Commands import the engine and the server only when they run, so that client commands start fast."""

from __future__ import annotations

import os
import sys
import warnings

import typer

from livexva import FileWarning, LivexvaError
from livexva_cli import book_commands, local_commands, risk_commands
from livexva_cli.output import warn
from livexva_engine.errors import Refusal

app = typer.Typer(
    help="Live CVA, DVA and Basel CVA capital.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for commands in (local_commands, book_commands, risk_commands):
    app.add_typer(commands.app)


def main() -> None:
    warnings.simplefilter("always", FileWarning)
    warnings.showwarning = lambda message, *where, **more: warn([str(message)])
    try:
        app(prog_name="livexva")
    except (LivexvaError, Refusal) as error:
        sys.exit("\n".join(f"error: {line}" for line in str(error).splitlines()))
    except BrokenPipeError:  # the reader has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
