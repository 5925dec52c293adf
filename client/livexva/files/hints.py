"""What a reader may be told, where a file alone leaves it open. Each is also a flag of the commands that read files."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, TypedDict

from livexva.v1.settings_pb2 import Settings


class Hints(TypedDict, total=False):
    dates: Literal["day-first", "month-first"]
    decimal: Literal["point", "comma"]
    rates: Literal["decimal", "percent", "bp"]  # the unit of rates that are written without one
    encoding: str  # of text that is not Unicode, such as "cp1251"
    sheet: str  # of a workbook
    party: str  # us, in FpML
    netting_set: str  # for the trades, in place of the file's
    skip_unsupported: bool  # warn of trades in XML that cannot be converted, and read the rest
    settings: Settings  # the book's, to choose the day and the currencies from a publisher's table
    ratings_file: str  # of counterparties, with the ratings that ORE's sensitivities lack
    currency: str  # their reporting currency
    hedged: Sequence[str]  # their risk classes that are taken as perfectly hedged
