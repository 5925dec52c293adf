"""Commands that need neither a server nor the engine."""

from __future__ import annotations

import json
from pathlib import Path

import click
from click.shell_completion import get_completion_class

import livexva
from livexva.files.convert import convert as converted
from livexva.files.writing import csv_text, write_grid
from livexva_cli import options
from livexva_cli.output import print_json

group = click.Group()


@group.command()
@click.argument("file", type=options.FILE)
@click.option("--out", metavar="DIR", type=click.Path(file_okay=False, path_type=Path), help="Write the tables here.")
@options.deals
@options.skip_unsupported
@options.sensitivities
@options.as_json
def convert(file: str, out: Path | None, as_json: bool) -> None:
    """Read another system's FILE, or a table in any form, and print it as ours."""
    tables, case, book = converted(file, options.hints())
    if out:
        out.mkdir(parents=True, exist_ok=True)
        if book:
            livexva.write_book(out, book)
        elif case:
            (out / "capital.json").write_text(json.dumps(case, indent=1))
        for name, grid in tables.items():
            write_grid(out / f"{name}.csv", grid)
    if as_json or (case and not out):
        rows = {name: [dict(zip(grid[0], row, strict=True)) for row in grid[1:]] for name, grid in tables.items()}
        print_json(
            case or {name: [{k: x for k, x in row.items() if x} for row in found] for name, found in rows.items()}
        )
    elif out:
        print(f"Wrote {', '.join(tables) or 'capital.json'} to {out}")
    else:
        print("\n".join(map(csv_text, tables.values())), end="")


@group.command()
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
@click.pass_context
def completion(context: click.Context, shell: str) -> None:
    """Print the script that completes commands, flags and counterparties in SHELL."""
    completer = get_completion_class(shell)
    assert completer
    print(completer(context.find_root().command, {}, "livexva", "_LIVEXVA_COMPLETE").source())
