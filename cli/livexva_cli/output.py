"""Results on standard output; warnings and progress on standard error."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from google.protobuf.message import Message
from google.protobuf.timestamp_pb2 import Timestamp

from livexva import to_dict
from livexva.files.tables import write_fields

M = TypeVar("M", bound=Message)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


def print_json(data: object) -> None:
    print(json.dumps(to_dict(data) if isinstance(data, Message) else data, allow_nan=False), flush=True)


def show(message: M, as_json: bool, for_people: Callable[[M], None]) -> None:
    """A message's warnings are part of its JSON."""
    if as_json:
        print_json(message)
    else:
        for_people(message)
        warn(getattr(message, "warnings", ()))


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


def print_listing(messages: Sequence[Any], as_json: bool) -> None:
    rows = [write_fields(message) for message in messages]
    if as_json:
        print_json(rows)
    else:
        header = list(dict.fromkeys(column for row in rows for column in row))
        print_table("", header, ([row.get(column, "") for column in header] for row in rows), len(header))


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
