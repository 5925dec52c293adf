"""Commands for a CVA desk: sensitivities and hedges."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

import livexva
from livexva import Client
from livexva.frames import to_rows
from livexva.messages import enum_name
from livexva.v1.hedging_pb2 import HedgePlan, Sensitivities, Sensitivity
from livexva.v1.trade_pb2 import Side
from livexva_cli import options
from livexva_cli.local_commands import run_locally
from livexva_cli.output import columns_of, money, print_table, progress_bar, show, warn
from livexva_cli.views import charges_of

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
        plan = client.propose_hedges(counterparty, netting_set=netting_set)
    if out:
        out.mkdir(parents=True, exist_ok=True)
        livexva.write_hedges(out / "proposed_hedges.csv", plan.hedges)
        livexva.write_trades(out / "proposed_trades.csv", plan.trades)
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
        side = enum_name(Side.DESCRIPTOR, terms.side)
        rate = f"{terms.fixed.rate:.3%}" if trade.HasField("swap") else f"{terms.notional2 / terms.notional:.5g}"
        rows.append([trade.trade_id, side, terms.currency, terms.end, money(terms.notional), rate])
    print_table(
        f"Proposed at revision {plan.revision}", ["deal", "side", "currency", "end", "notional", "rate"], rows, 4
    )
    before, after = charges_of(plan.capital_before), charges_of(plan.capital_after)
    rows = [[name, *map(money, (before[name], after[name], after[name] - before[name]))] for name in before]
    print_table("", [f"capital, {plan.base_currency}", "before", "after", "change"], rows)
