"""The capital calculator, on a file's inputs or a book's."""

from __future__ import annotations

import json
import sys
from typing import Any

import click

import livexva
from livexva import Client
from livexva.files import ore_sensitivities
from livexva.files.grids import Source
from livexva.files.sources import read_source
from livexva_cli import options
from livexva_cli.local_commands import run_locally
from livexva_cli.output import print_table, progress_bar, show, warn
from livexva_engine.errors import about

group = click.Group()


@group.command()
@click.argument("file", type=options.FILE)
@click.option(
    "--history", metavar="FILE", type=options.FILE, help="Credit spreads by date, name and tenor, as inputs.history."
)
@options.local_book
@click.option("--live", is_flag=True, help="Take the counterparties, hedges and sensitivities from the server.")
@options.tables
@options.sensitivities
@options.lists
def capital(file: str, history: str | None, book: str | None, live: bool, client: Client, as_json: bool) -> None:
    """Do one Basel calculation on the method and inputs in the JSON FILE, or on ORE's SA-CVA sensitivities."""
    if book and live:
        raise click.UsageError("give --book or --live, not both")
    case = _read_case(file)
    if history:
        case.setdefault("inputs", {})["history"] = livexva.read_spread_history(history, **options.hints())
    outputs, warnings = _calculate(case, file, book, client if live else None)
    warn(warnings)
    rows = [{"output": name, "value": value} for name, value in outputs.items()]
    cells = ([name, f"{value:,.4f}"] for name, value in outputs.items())
    show(outputs, as_json, lambda _: print_table("", ["output", "value"], cells), lambda _: rows)


def _read_case(file: str) -> dict[str, Any]:
    data = sys.stdin.buffer.read() if file == "-" else read_source(file)
    try:
        case = json.loads(data)
    except (ValueError, RecursionError) as error:
        try:
            table = Source(file, options.hints(), data).table([ore_sensitivities.LAYOUT])
        except livexva.FileError:
            raise livexva.FileError(f"{file}: is not JSON: {error}") from None
        return ore_sensitivities.sa_cva_case(table, file, options.hints())
    if not (isinstance(case, dict) and isinstance(case.get("inputs", {}), dict)):
        raise livexva.FileError(f'{file}: must be an object with a "method" and its "inputs"')
    return case


def _calculate(
    case: dict[str, Any], source: str, book: str | None, client: Client | None
) -> tuple[dict[str, float], list[str]]:
    if client:
        answer = client.calculate_capital(case)
        return dict(sorted(answer.outputs.items())), list(answer.warnings)
    if book:
        from livexva_engine.book.capital_case import BookCase

        with progress_bar("Reading") as update:
            calculate: Any = BookCase(run_locally(book, update).ledger).calculate
    else:
        from livexva_engine.capital.calculator import calculate
    with about(source):
        return calculate(case)
