"""The tables whose columns are simply a message's fields: quotes, counterparties, netting sets, hedges and limits."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeVar

from google.protobuf.message import Message

from livexva.files.forms import Cells, show_number
from livexva.files.grids import Layout, Table
from livexva.files.hints import Hints
from livexva.files.rows import Row, build_rows, from_cells
from livexva.files.sources import FilePath
from livexva.files.writing import grid_of, write_grid
from livexva.messages import enum_name, enum_names
from livexva.v1.book_pb2 import Counterparty, Hedge, NettingSet, Quote
from livexva.v1.limit_pb2 import Limit, LimitChange

M = TypeVar("M", bound=Message)
_CODES = ("currency", "currency2", "csa_currency", "settlement_currency")
_DATES = ("start", "end", "expiry", "fixing_date", "mandatory_break")
_LIMIT_RESULTS = ("state", "value", "headroom", *(f"since.{field.name}" for field in LimitChange.DESCRIPTOR.fields))


def _scalar_fields(kind: type[Message]) -> list[Any]:
    return [field for field in kind.DESCRIPTOR.fields if not field.message_type]


def read_fields(row: Row, kind: type[M], required: Iterable[str] = ()) -> M:
    """A message with each field that is not a message taken from the column of the same name."""
    values: dict[str, object] = {}
    for field in _scalar_fields(kind):
        if (name := field.name) not in row and name not in required:
            continue
        if field.is_repeated:
            values[name] = row.dates(name)
        elif field.enum_type:
            values[name] = row.choice(name, enum_names(field.enum_type))
        elif field.type == field.TYPE_DOUBLE:
            values[name] = row.number(name)
        elif field.type == field.TYPE_BOOL:
            values[name] = row.flag(name)
        elif field.type == field.TYPE_STRING:
            values[name] = row.code(name) if name in _CODES else row.date(name) if name in _DATES else row.text(name)
        else:
            values[name] = row.optional_integer(name)
    return kind(**values)


def write_fields(message: Message, required: Iterable[str] = ()) -> Cells:
    """The inverse of `read_fields`."""
    cells = {}
    given = {field.name for field, _ in message.ListFields()}
    for field in _scalar_fields(type(message)):
        if field.name in given or field.name in required:
            value = getattr(message, field.name)
            if field.enum_type:
                value = enum_name(field.enum_type, value)
            elif field.is_repeated:
                value = ";".join(value)
            elif isinstance(value, bool):
                value = str(value).lower()
            cells[field.name] = show_number(float(value)) if isinstance(value, int | float) else str(value)
    return cells


def _layout(
    name: str, kind: type[Message], required: tuple[str, ...], naming: int = 1, results: tuple[str, ...] = ()
) -> Layout:
    columns = [field.name for field in _scalar_fields(kind)]
    return Layout(name, columns, required, columns[:naming], results=results)


LAYOUTS: dict[type[Message], Layout] = {
    Quote: _layout("market", Quote, ("kind", "name", "value"), naming=3, results=("quoted_at", "age_seconds")),
    Counterparty: _layout("counterparties", Counterparty, ("counterparty",)),
    NettingSet: _layout("netting_sets", NettingSet, ("netting_set", "counterparty")),
    Hedge: _layout("hedges", Hedge, ("hedge_id", "type", "notional", "end")),
    Limit: _layout("limits", Limit, ("limit_id", "scope", "metric", "amount"), results=_LIMIT_RESULTS),
}


def read_messages(table: Table, kind: type[M], hints: Hints) -> list[M]:
    return build_rows(table, lambda row: read_fields(row, kind, table.layout.required), hints)


def make_quote(kind: str, name: str, point: object = "", value: float | str | None = None) -> Quote:
    """A quote from the columns of market.csv."""
    cells = {"kind": kind, "name": name, "point": point, "value": value}
    return from_cells(cells, lambda row: read_fields(row, Quote, ("kind", "name")))


def message_grid(kind: type[M], messages: Iterable[M]) -> list[list[str]]:
    columns = LAYOUTS[kind].columns
    return grid_of(columns, [write_fields(message) for message in messages], always=len(columns))


def write_hedges(path: FilePath, hedges: Iterable[Hedge]) -> None:
    write_grid(path, message_grid(Hedge, hedges))
