"""Results on standard output; warnings and progress on standard error."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

import click
from google.protobuf.timestamp_pb2 import Timestamp

from livexva import to_dict
from livexva.files.forms import show_number
from livexva.files.rows import csv_text
from livexva.files.tables import write_fields
from livexva.frames import to_rows

T = TypeVar("T")
Rows = Sequence[Mapping[str, Any]]


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


def print_json(data: object) -> None:
    print(json.dumps(data, allow_nan=False, default=to_dict), flush=True)


def _wants_csv(as_json: bool) -> bool:
    context = click.get_current_context(silent=True)
    if (wanted := bool(context and context.meta.get("as_csv"))) and as_json:
        raise click.UsageError("give --json or --csv, not both")
    return wanted


def print_csv(rows: Rows) -> None:
    def cell(value: object) -> str:
        if isinstance(value, bool):
            return str(value).lower()
        return show_number(float(value)) if isinstance(value, int | float) else value if isinstance(value, str) else ""

    header = list(dict.fromkeys(key for row in rows for key in row))
    print(csv_text([header, *([cell(row.get(key)) for key in header] for row in rows)] if rows else []), end="")


def show(result: T, as_json: bool, for_people: Callable[[T], None], rows: Callable[[T], Rows] | None = None) -> None:
    """In the form that was asked for. `rows` gives the CSV, and a message's warnings are part of its JSON."""
    if _wants_csv(as_json):
        print_csv(rows(result) if rows else to_rows(result))  # type: ignore[arg-type]
    elif as_json:
        print_json(result)
    else:
        for_people(result)
    warn(() if as_json else getattr(result, "warnings", ()))


def money(amount: float) -> str:
    return f"{round(amount):,}" if abs(amount) >= 100 or abs(amount) < 0.005 else f"{amount:.2f}"


def when(time: Timestamp) -> str:
    return f"{time.ToDatetime():%Y-%m-%d %H:%M:%S} UTC" if time.seconds else ""


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]], labels: int = 1) -> None:
    """The first `labels` columns are text, and the rest numbers. Nothing is cut to fit, or read as markup."""
    from rich import box
    from rich.console import Console
    from rich.table import Table

    table = Table(title=title, title_justify="left", box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for number, name in enumerate(header):
        table.add_column(name, justify="left" if number < labels else "right", no_wrap=True)
    for row in rows:
        table.add_row(*row)
    table.min_width = len(title)
    Console(width=1000, markup=False, highlight=False, emoji=False).print(table, "")


def print_rows(rows: Rows) -> None:
    """Text first, then amounts."""
    header = list(dict.fromkeys(key for row in rows for key in row))
    amounts = [key for key in header if any(isinstance(row.get(key), float) for row in rows)]
    labels = [key for key in header if key not in amounts]
    cells = (
        [*(str(row.get(key, "")) for key in labels), *(money(row[key]) if key in row else "" for key in amounts)]
        for row in rows
    )
    print_table("", labels + amounts, cells, len(labels)) if rows else print("There are none.")


def show_rows(rows: Rows, as_json: bool) -> None:
    show(rows, as_json, print_rows, lambda same: same)


def print_listing(messages: Sequence[Any], as_json: bool) -> None:
    show_rows([write_fields(message) for message in messages], as_json)


@contextmanager
def progress_bar(description: str) -> Iterator[Callable[..., None]]:
    """Yields a function that takes rich's `completed`, `total` and `description`. It draws only on a terminal."""
    if not sys.stderr.isatty():
        yield lambda **state: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as progress:
        task = progress.add_task(description, total=None)

        def update(**state: Any) -> None:
            progress.update(task, **state)

        yield update
