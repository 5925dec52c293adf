"""Commands that value copies of the server's book in this process, so that they hold up no booking."""

from __future__ import annotations

from pathlib import Path

import click

import livexva
from livexva import Client
from livexva.frames import to_rows
from livexva.v1.analysis_pb2 import Explanation, Stress, Stressed
from livexva_cli import options
from livexva_cli.output import Rows, money, print_table, progress_bar, show

group = click.Group()
_SCENARIOS = Path(__file__).with_name("scenarios.toml")


@group.command()
@click.option("--from", "first", type=options.REVISION, metavar="N", required=True, help="The earlier revision.")
@click.option("--to", "last", type=options.REVISION, metavar="M", help="The later. Default: the latest.")
@options.lists
def explain(first: int, last: int | None, client: Client, as_json: bool) -> None:
    """Split the change in CVA between two revisions by cause."""
    if last and last < first:
        raise click.UsageError("--to must not be before --from")
    last = last or client.status().committed_revision
    books = client.export(at_revision=first), client.export(at_revision=last)
    with progress_bar("Valuing"):
        from livexva_engine.analysis.explain import CAUSES, explain

        result = explain(*books)
    result.from_revision, result.to_revision = first, last

    def for_people(result: Explanation) -> None:
        rows = (
            [
                name,
                money(change.before),
                *(money(change.causes[cause]) if cause in change.causes else "" for cause in CAUSES),
                money(change.unexplained),
                money(change.after),
            ]
            for name, change in [*sorted(result.counterparties.items()), ("total", result.total)]
        )
        title = f"CVA from revision {first} to {last}, in {result.base_currency}"
        print_table(title, ["counterparty", "before", *CAUSES, "unexplained", "after"], rows)

    show(result, as_json, for_people, lambda _: to_rows(result.counterparties, "counterparty"))


@group.command()
@click.argument("file", required=False, type=options.FILE)
@options.local_book
@options.tables
@options.lists
def stress(file: str | None, book: str | None, client: Client, as_json: bool) -> None:
    """Value the book under each scenario in FILE, or under a few that are built in."""
    scenarios = livexva.read_scenarios(file or _SCENARIOS)
    revision = None if book else client.status().committed_revision
    terms = livexva.read_book(book, **options.hints()) if book else client.export(at_revision=revision or None)
    with progress_bar("Valuing"):
        from livexva_engine.analysis.stress import stress

        result = stress(terms, scenarios)
    if revision:
        result.revision = revision
    show(result, as_json, _print_stress, _stress_rows)
    if result.failures:
        raise livexva.LivexvaError(
            "\n".join(f"scenario {name}: {why}" for name, why in sorted(result.failures.items()))
        )


def _stress_rows(result: Stress) -> Rows:
    rows = to_rows([result.base, *result.scenarios])
    return [{key: x for key, x in row.items() if not key.startswith(("counterparties.", "limits."))} for row in rows]


def _print_stress(result: Stress) -> None:
    charges = [field.name for field, _ in result.base.capital.ListFields()]
    cases = [result.base, *result.scenarios]
    at_default = ["default_loss", "hedge_gain"] if any(case.default_loss or case.hedge_gain for case in cases) else []

    def amounts(case: Stressed) -> list[float]:
        risk = case.total.npv, case.total.cva, case.total.cva - result.base.total.cva, case.total.dva
        return [
            *risk,
            *(getattr(case.capital, name) for name in charges),
            *(getattr(case, name) for name in at_default),
        ]

    header = ["scenario", "npv", "cva", "change", "dva", *charges, *at_default]
    print_table(f"In {result.base_currency}", header, ([case.name, *map(money, amounts(case))] for case in cases))
    rows = [
        [case.name, name, limit.state, money(limit.value), money(limit.amount)]
        for case in cases
        for name, limit in sorted(case.limits.items())
        if limit.state != "ok"
    ]
    if rows:
        print_table("", ["scenario", "limit", "state", "value", "amount"], rows, 3)
