"""Which counterparties --counterparty, --sector and --rating choose."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeVar

import click

import livexva
from livexva import Client
from livexva.v1.book_pb2 import Counterparty, Hedge, NettingSet
from livexva_cli import spelling
from livexva_engine.errors import unknown

Owned = TypeVar("Owned", Counterparty, NettingSet, Hedge)


def chosen(client: Client, ids: tuple[str, ...]) -> list[str]:
    """The counterparties that the filters leave; none if there are no filters."""
    noted = click.get_current_context().meta
    sectors = {*map(spelling.sector, noted.get("sector", ()))}
    ratings = {*map(spelling.rating, noted.get("rating", ()))}
    if not (ids or sectors or ratings):
        return []
    parties = {party.counterparty: party for party in client.list_counterparties()}
    for name in ids:
        if name not in parties:
            raise livexva.LivexvaError(unknown("counterparty", name, parties))
    default_sector = (client.get_settings().capital.default_sector if sectors else "") or "other"
    found = [
        party.counterparty
        for party in map(parties.__getitem__, ids or parties)
        if (not sectors or spelling.sector(party.sector or default_sector) in sectors)
        and (not ratings or ratings & {(rating := party.rating.upper() or "NR"), rating.rstrip("+-")})
    ]
    if not found:
        raise livexva.LivexvaError("no counterparty passes the filters")
    return found


def of_chosen(client: Client, ids: tuple[str, ...], rows: Iterable[Owned]) -> list[Owned]:
    names = chosen(client, ids)
    return [row for row in rows if not names or row.counterparty in names]
