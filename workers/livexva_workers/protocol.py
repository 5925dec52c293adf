"""What the server sends to an actor. Each call first brings the actor up to date, and then asks one thing."""

from __future__ import annotations

from typing import NamedTuple

from livexva_engine.book.holding import Edit, Question
from livexva_engine.exposure.agreement import Agreement
from livexva_engine.exposure.environment import Environment

Key = tuple[str, str]  # a counterparty and one of its netting sets
ENVIRONMENTS_KEPT = 3  # the last published, the one being valued, and the latest


class Job(NamedTuple):
    key: Key
    epoch: int  # a cube from another epoch is out of date
    other_epochs: tuple[int, ...]  # that may be asked about again
    edit: Edit  # from the trades that the actor holds
    trades: int  # how many of them, from the first, the question is about
    agreement: Agreement
    question: Question


class Call(NamedTuple):
    environment_id: int
    environment: Environment | None  # None if the actor has it
    jobs: list[Job]
    forget: list[Key]
