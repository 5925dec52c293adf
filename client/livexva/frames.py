"""Results as rows, and as data frames."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from google.protobuf.message import Message

from livexva.errors import LivexvaError
from livexva.files.columns import WHOLE_NUMBERS
from livexva.files.forms import Exact
from livexva.files.trades import trade_cells
from livexva.messages import to_dict
from livexva.v1.risk_pb2 import Profile, TermStructure
from livexva.v1.trade_pb2 import Trade

if TYPE_CHECKING:
    import pandas as pd

Results = Message | Mapping[str, Message] | Iterable[Message]


def _flat(table: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Nested keys are joined by dots. Lists of text are joined too, and other lists left out."""
    row: dict[str, Any] = {}
    for key, value in table.items():
        if isinstance(value, dict):
            row |= {} if key == "profile" else _flat(value, f"{prefix}{key}.")
        elif not isinstance(value, list):
            row[prefix + key] = value
        elif all(isinstance(item, str) for item in value):
            row[prefix + key] = "; ".join(value)
    return row


def typed(cells: Mapping[str, str]) -> dict[str, Any]:
    """A file's cells, with its numbers as numbers."""
    return {
        key: (int if key in WHOLE_NUMBERS else float)(cell) if isinstance(cell, Exact) else cell
        for key, cell in cells.items()
        if cell
    }


def _row(message: Message) -> dict[str, Any]:
    """A book's own rows have the columns and the spellings of its files."""
    if isinstance(message, Trade):
        return typed(trade_cells(message))
    return _flat(to_dict(message))


def to_rows(results: Results, key: str = "id") -> list[dict[str, Any]]:
    """One for each entry of a map, with its id under `key`; for each of a list; for each date; or just one."""
    if isinstance(results, Profile | TermStructure):
        series = {name: values for name, values in to_dict(results).items() if values}
        return [dict(zip(series, values, strict=True)) for values in zip(*series.values(), strict=True)]
    if isinstance(results, Message):
        return [_row(results)]
    if isinstance(results, Mapping):
        return [{key: name} | _row(results[name]) for name in sorted(results)]
    return list(map(_row, results))


def to_frame(results: Results) -> pd.DataFrame:
    """Of `risk.counterparties`, `risk.trades`, a profile, `sensitivities.total`, a list of trades and so on. A map is
    indexed by id, and a profile by date. It needs pandas."""
    try:
        import pandas as pd
    except ImportError:
        raise LivexvaError("data frames need pandas: pip install pandas") from None
    frame = pd.DataFrame(to_rows(results))
    if isinstance(results, Profile | TermStructure) and len(frame):
        return frame.set_index(pd.to_datetime(frame.pop("date")))
    return frame.set_index("id") if isinstance(results, Mapping) and len(frame) else frame
