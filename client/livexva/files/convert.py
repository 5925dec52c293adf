"""A file of any kind that is read, in our form."""

from __future__ import annotations

from typing import Any, NamedTuple

from livexva.files import ore_sensitivities
from livexva.files.book import book_in, grids_of
from livexva.files.forms import show_number
from livexva.files.grids import Source
from livexva.files.hints import Hints
from livexva.files.published import TREASURY, treasury_history
from livexva.files.reading import OURS, from_xml, layouts_of, rows_of
from livexva.files.sources import FilePath, is_xml, read_source
from livexva.files.writing import grid_of
from livexva.v1.book_pb2 import Book


class Converted(NamedTuple):
    tables: dict[str, list[list[str]]]  # by our name for each: a header, and rows
    case: dict[str, Any] | None = None  # for the capital calculator
    book: Book | None = None  # if the file is a whole one


def convert(path: FilePath, hints: Hints) -> Converted:
    if is_xml(data := read_source(path)):
        return Converted(grids_of(from_xml(data, path, hints), only_filled=True))
    source = Source(path, hints, data)
    if not hints.get("sheet") and (book := book_in(source, hints)):
        return Converted(grids_of(book, only_filled=True), book=book)
    fields = {id(layout): field for field in OURS for layout in layouts_of(field)}
    table = source.table([*(one for field in OURS for one in layouts_of(field)), TREASURY, ore_sensitivities.LAYOUT])
    if table.layout is ore_sensitivities.LAYOUT:
        return Converted({}, ore_sensitivities.sa_cva_case(table, path, hints))
    if table.layout is TREASURY:
        days = treasury_history(table, hints).items()
        rows = [{"date": day} | {name: show_number(x) for name, x in values.items()} for day, values in days]
        return Converted({"history": grid_of(("date", "rates.USD"), rows, 2)})
    field = fields[id(table.layout)]
    grids = grids_of(Book(**{field: rows_of(table, field, hints)}))  # type: ignore[arg-type]
    return Converted({OURS[field].name: grids[OURS[field].name]})
