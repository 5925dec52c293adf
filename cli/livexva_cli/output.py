"""Results on standard output; warnings and progress on standard error."""

from __future__ import annotations

import json
import math
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

import click
from google.protobuf.message import Message
from google.protobuf.timestamp_pb2 import Timestamp

from livexva import to_dict
from livexva.files.columns import AMOUNTS, NUMBERS, WHOLE_NUMBERS
from livexva.files.forms import show_number
from livexva.files.tables import LAYOUTS, write_fields
from livexva.files.writing import csv_text
from livexva.frames import to_rows, typed

T = TypeVar("T")
Rows = Sequence[Mapping[str, Any]]
_RATES = NUMBERS - AMOUNTS
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


def print_json(data: object) -> None:
    print(json.dumps(data, allow_nan=False, default=to_dict), flush=True)


def _wants_csv(as_json: bool) -> bool:
    context = click.get_current_context(silent=True)
    wanted = bool(context and context.meta.get("as_csv"))
    if wanted and as_json:
        raise click.UsageError("give --json or --csv, not both")
    return wanted


def columns_of(kind: type[Message], *first: str) -> list[str]:
    """Those that `to_rows` gives, for the header of a result that has no rows."""

    def flat(fields: Iterable[Any], prefix: str) -> Iterator[str]:
        for field in fields:
            if field.message_type in (None, Timestamp.DESCRIPTOR):
                if not field.is_repeated or field.type == field.TYPE_STRING:
                    yield prefix + field.name
            elif not field.is_repeated and field.name != "profile":
                yield from flat(field.message_type.fields, f"{prefix}{field.name}.")

    return [*first, *flat(kind.DESCRIPTOR.fields, "")]


def print_csv(rows: Rows, columns: Sequence[str] = ()) -> None:
    """`columns` orders the rows' keys, and is the header if there are no rows."""

    def cell(value: object) -> str:
        if isinstance(value, bool):
            return str(value).lower()
        if isinstance(value, int | float):
            return show_number(float(value))
        return value if isinstance(value, str) else ""

    used = dict.fromkeys(key for row in rows for key in row)
    header = list(dict.fromkeys(key for key in columns if key in used or not rows) | used)
    print(csv_text([header, *([cell(row.get(key)) for key in header] for row in rows)] if header else []), end="")


def show(
    result: T,
    as_json: bool,
    for_people: Callable[[T], None],
    rows: Callable[[T], Rows] | None = None,
    columns: Sequence[str] = (),
) -> None:
    """In the form that was asked for. `rows` gives the CSV, and a message's warnings are part of its JSON."""
    if _wants_csv(as_json):
        print_csv(rows(result) if rows else to_rows(result), columns)  # type: ignore[arg-type]
    elif as_json:
        print_json(result)
    else:
        for_people(result)
    warn(() if as_json else getattr(result, "warnings", ()))


def show_rows(rows: Rows, as_json: bool, for_people: Callable[[Rows], None], columns: Sequence[str] = ()) -> None:
    """For a result that is already the rows of its CSV."""
    show(rows, as_json, for_people, lambda _: rows, columns)


def money(amount: float) -> str:
    return f"{round(amount):,}" if abs(amount) >= 100 or abs(amount) < 0.005 else f"{amount:.2f}"


def percent(share: float) -> str:
    """To the nearest, as the monitor has it; but only a limit that is exactly full reads as 100%."""
    exact = round(100 * share, 6)
    nearest = math.floor(exact + 0.5)
    return f"{min(nearest, 99) if exact < 100 else max(nearest, 101) if exact > 100 else 100:,}%"


def figure(key: str, value: object) -> str:
    """In the unit that people expect of the field."""
    if not isinstance(value, float):
        return str(value)
    if key == "cva_spread":
        return f"{value * 1e4:.2f} bp"
    if key == "limit_use":
        return percent(value / 100)
    is_term = key in _RATES or key.endswith("_days") or "_lag" in key
    return f"{value:,.10g}" if is_term else money(value)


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
        table.add_row(*map(_on_one_line, row))
    table.min_width = len(title)
    # Rich drops whole columns to fit any width that it is given.
    console = Console(width=sys.maxsize, markup=False, highlight=False, emoji=False)
    with console.capture() as drawn:
        console.print(table, "")
    # Padded to the longest cell, every row would wrap on a terminal.
    for line in drawn.get().splitlines():
        print(line.rstrip())


def _on_one_line(cell: str) -> str:
    """A comment may hold tabs, line breaks or a terminal's escape codes. They are spelled out, as in Python."""
    return _CONTROLS.sub(lambda found: repr(found[0])[1:-1], cell)


def print_rows(rows: Rows, title: str = "") -> None:
    """Text first, then amounts."""
    if not rows:
        print("There are none.")
        return
    header = list(dict.fromkeys(key for row in rows for key in row))
    amounts = [key for key in header if key in WHOLE_NUMBERS or any(isinstance(row.get(key), float) for row in rows)]
    labels = [key for key in header if key not in amounts]
    cells = (
        [*(str(row.get(key, "")) for key in labels), *(figure(key, row[key]) if key in row else "" for key in amounts)]
        for row in rows
    )
    print_table(title, labels + amounts, cells, len(labels))


def print_listing(kind: type[Message], messages: Sequence[Message], as_json: bool) -> None:
    rows = [typed(write_fields(message)) for message in messages]
    show_rows(rows, as_json, print_rows, list(LAYOUTS[kind].columns))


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
