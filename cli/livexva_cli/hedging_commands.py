"""Commands for a CVA desk: sensitivities, hedges and capital."""

from __future__ import annotations

import json
import sys
from pathlib import Path
from typing import Any

import click

import livexva
from livexva import Client
from livexva.files import ore_sensitivities
from livexva.files.grids import Source
from livexva.files.sources import read_source
from livexva.frames import to_rows
from livexva.v1.hedging_pb2 import HedgePlan, Sensitivities, Sensitivity
from livexva_cli import options
from livexva_cli.local_commands import run_locally
from livexva_cli.output import columns_of, money, print_table, progress_bar, show, warn
from livexva_cli.views import charges_of
from livexva_engine.errors import about

group = click.Group()


@group.command()
@options.counterparties
@options.local_book
@options.tables
@options.lists
def sensitivities(counterparty: tuple[str, ...], book: str | None, client: Client, as_json: bool) -> None:
    """Show how CVA and DVA move with each quote and volatility, and on default."""
    with progress_bar("Valuing") as update:
        result = (run_locally(book, update) if book else client).sensitivities(counterparty)
    show(result, as_json, _print_sensitivities, lambda _: to_rows(result.total), columns_of(Sensitivity))


def _print_sensitivities(result: Sensitivities) -> None:
    shifts, fields = {1e-4: "1 bp", 0.01: "1%", 1.0: ""}, ("cva", "dva", "cva_cross_gamma")
    rows = (
        [row.kind, row.name, row.point, shifts[row.shift], *(money(getattr(row, field)) for field in fields)]
        for row in result.total
        if max(abs(row.cva), abs(row.dva)) >= 0.005
    )
    header = ["kind", "name", "point", "shift", "CVA", "DVA", "CVA, per bp of credit"]
    print_table(f"As of {result.as_of}, in {result.base_currency}", header, rows, 4)


@group.command()
@options.counterparties
@click.option(
    "--netting-set", metavar="ID", default="", help="Where the swaps and forwards would go. Default: cleared."
)
@click.option("--out", metavar="DIR", type=click.Path(file_okay=False, path_type=Path), help="Write the deals here.")
@options.reads
def hedge(counterparty: tuple[str, ...], netting_set: str, out: Path | None, client: Client, as_json: bool) -> None:
    """Propose the CDS, swaps and FX forwards that flatten CVA's deltas. Nothing is booked."""
    with progress_bar("Solving"):
        plan = client.propose_hedges(counterparty, netting_set)
    if out:
        try:
            out.mkdir(parents=True, exist_ok=True)
            livexva.write_hedges(out / "proposed_hedges.csv", plan.hedges)
            livexva.write_trades(out / "proposed_trades.csv", plan.trades)
        except OSError as error:
            raise livexva.FileError(f"{error.filename}: {error.strerror}") from None
    show(plan, as_json, _print_plan)
    if out and plan.trades and not netting_set:
        warn([f"fill in netting_set in {out / 'proposed_trades.csv'} before booking it"])
    elif out and not as_json:
        print(f"To deal: livexva book {out / 'proposed_trades.csv'} --hedges {out / 'proposed_hedges.csv'}")


def _print_plan(plan: HedgePlan) -> None:
    rows = [
        [one.hedge_id, "buy protection", one.currency, one.end, money(one.notional), f"{one.spread:.3%}"]
        for one in plan.hedges
    ]
    for trade in plan.trades:
        terms: Any = trade.swap.legs[0] if trade.HasField("swap") else trade.fx_forward
        side = terms.DESCRIPTOR.fields_by_name["side"].enum_type.values_by_number[terms.side].name[5:].lower()
        rate = f"{terms.fixed.rate:.3%}" if trade.HasField("swap") else f"{terms.notional2 / terms.notional:.5g}"
        rows.append([trade.trade_id, side, terms.currency, terms.end, money(terms.notional), rate])
    print_table(
        f"Proposed at revision {plan.revision}", ["deal", "side", "currency", "end", "notional", "rate"], rows, 4
    )
    before, after = charges_of(plan.capital_before), charges_of(plan.capital_after)
    rows = [[name, *map(money, (before[name], after[name], after[name] - before[name]))] for name in before]
    print_table("", [f"capital, {plan.base_currency}", "before", "after", "change"], rows)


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
