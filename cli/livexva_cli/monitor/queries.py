"""What the stream does not carry. Each is asked of the server under the viewer's own token."""

from __future__ import annotations

import heapq
import uuid
from collections.abc import Iterator, Mapping
from typing import Any

from livexva import Client, make_trade, to_dict
from livexva.files.columns import doubt_of

_ROWS = 25
_CURVES = ("date", "epe", "ene", "pfe")
_PAR_QUOTES = ("swap_rate", "deposit_rate", "xccy_basis")


def exposure(client: Client, counterparty: str) -> dict[str, Any]:
    """Its netting sets' profiles, and the trades with the largest shares of its CVA."""
    risk = client.risk([counterparty], market=False, breakdown=False, allow_stale=True)
    largest = heapq.nlargest(_ROWS, risk.trades.items(), key=lambda one: (abs(one[1].allocated_cva), abs(one[1].npv)))
    return {
        "revision": risk.revision,
        "warnings": list(risk.counterparties[counterparty].warnings),
        "profiles": [
            {"id": name} | {curve: list(getattr(held.profile, curve)) for curve in _CURVES}
            for name, held in sorted(risk.netting_sets.items())
        ],
        "trades": [{"id": name} | to_dict(trade) for name, trade in largest],
        "count": len(risk.trades),
    }


def sensitivities(client: Client, counterparty: str) -> dict[str, Any]:
    """The largest. Beside a curve's par quotes, its zero rates would show the same risk twice."""
    result = client.sensitivities([counterparty])
    quoted = {row.name for row in result.total if row.kind in _PAR_QUOTES}
    rows = [row for row in result.total if not (row.kind == "zero_rate" and row.name in quoted)]
    largest = heapq.nlargest(_ROWS, rows, key=lambda row: (abs(row.cva), abs(row.dva)))
    return {
        "revision": result.revision,
        "warnings": list(result.warnings),
        "rows": [to_dict(row) for row in largest],
        "count": len(rows),
    }


def what_if(client: Client, columns: Mapping[str, str]) -> dict[str, Any]:
    """`columns` are those of trades.csv. Nothing is booked or held."""
    trade = make_trade(**{**columns, "trade_id": f"what-if-{uuid.uuid4().hex[:6]}"})
    impact = client.what_if([trade], break_even=True)
    impact.warnings.extend(_doubts(dict(columns)))
    return to_dict(impact)


def _doubts(cells: dict[str, str]) -> Iterator[str]:
    for column, text in cells.items():
        try:
            value = float(text)
        except ValueError:  # it has a unit, or is no number
            continue
        if doubt := doubt_of(column, text, value, cells):
            yield f"{doubt}; if it is a percentage, write {text}%"
