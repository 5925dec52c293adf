"""What the server sends to an actor. Each call first brings the actor up to date, and then asks one thing."""

from __future__ import annotations

from typing import NamedTuple

from livexva_engine.exposure.agreement import Agreement
from livexva_engine.exposure.environment import Environment
from livexva_engine.products.resolved import ResolvedTrade

Key = tuple[str, str]  # a counterparty and one of its netting sets
ENVIRONMENTS_KEPT = 2  # the one being revalued, and the latest, which what-ifs use


class Edit(NamedTuple):
    """From one list of trades to another."""

    kept: list[int] | None  # the positions of those that stay; None for all
    added: tuple[ResolvedTrade, ...]

    @classmethod
    def between(cls, old: tuple[ResolvedTrade, ...], new: tuple[ResolvedTrade, ...]) -> Edit:
        if new[: len(old)] == old:
            return cls(None, new[len(old) :])
        positions, kept = {trade: position for position, trade in enumerate(old)}, []
        for trade in new:
            if trade not in positions:
                break
            kept.append(positions[trade])
        return cls(kept, new[len(kept) :])

    def applied_to(self, old: list[ResolvedTrade]) -> list[ResolvedTrade]:
        return [*(old if self.kept is None else (old[position] for position in self.kept)), *self.added]


class Deal(NamedTuple):
    """What to try."""

    edit: Edit
    agreement: Agreement


# None asks for the Exposure, a deal for a Trial, and a range of the trades for the Standalone of each.
Question = Deal | range | None


class Job(NamedTuple):
    key: Key
    epoch: int  # a cube from another epoch is out of date
    edit: Edit  # from the trades that the actor holds
    agreement: Agreement
    question: Question


class Call(NamedTuple):
    environment_id: int
    environment: Environment | None  # None if the actor has it
    jobs: list[Job]
    forget: list[Key]
