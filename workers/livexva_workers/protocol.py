"""What the server sends to an actor. Each call first brings the actor up to date, and then asks one thing."""

from __future__ import annotations

from typing import NamedTuple

from livexva_engine.book.holding import Edit, Question
from livexva_engine.exposure.agreement import Agreement
from livexva_engine.exposure.environment import Environment

Key = tuple[str, str]  # a counterparty and one of its netting sets
ENVIRONMENTS_KEPT = 2  # the one being revalued, and the latest, which what-ifs use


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
