"""The server's end of one actor: it knows what the actor holds, and sends only the difference."""

from __future__ import annotations

import itertools
import logging
import pickle
from collections.abc import Collection, Sequence
from typing import Any

from livexva_engine.book.holding import Edit, Question
from livexva_engine.book.parties import Portfolio
from livexva_engine.exposure.environment import Environment
from livexva_engine.products.resolved import ResolvedTrade
from livexva_workers.owner import CubeOwner
from livexva_workers.protocol import ENVIRONMENTS_KEPT, Call, Job, Key

_log = logging.getLogger(__name__)
_environment_ids = itertools.count()
_ATTEMPTS = 3


def key_of(portfolio: Portfolio) -> Key:
    return portfolio.terms.counterparty, portfolio.id


class Actor:
    """Ray runs one caller's calls in the order they were made, which keeps the two ends in step."""

    def __init__(self, budget: int) -> None:
        self.calls, self._budget = 0, budget
        self._start()

    def _start(self) -> None:
        import ray  # only after local_ray has prepared the environment

        if not ray.is_initialized():  # or Ray would start itself, with its defaults
            raise RuntimeError("Ray is not running")
        self.handle: Any = ray.remote(CubeOwner).options(num_cpus=0, enable_task_events=False).remote(self._budget)
        self._trades: dict[Key, tuple[ResolvedTrade, ...]] = {}
        self._environments: dict[Environment, int] = {}
        self._forget: list[Key] = []

    def retain(self, keys: Collection[Key]) -> None:
        """The actor drops all other netting sets at its next call."""
        for key in [key for key in self._trades if key not in keys]:
            del self._trades[key]
            self._forget.append(key)

    async def ask(self, environment: Environment, questions: Sequence[tuple[Portfolio, Question]]) -> list[Any]:
        """One answer for each. An actor that has died is replaced, and sent what it needs."""
        from ray.exceptions import RayActorError

        for attempt in itertools.count(1):
            handle = self.handle
            try:
                answers: list[Any] = pickle.loads(await handle.call.remote(self._payload(environment, questions)))
            except RayActorError:
                if handle is self.handle:
                    _log.warning("an actor died, and is being replaced")
                    self._start()
                if attempt == _ATTEMPTS:
                    raise
            else:
                break
        return answers

    def _payload(self, environment: Environment, questions: Sequence[tuple[Portfolio, Question]]) -> bytes:
        self.calls += 1
        is_new = environment not in self._environments
        if is_new:
            self._environments = dict(
                [*self._environments.items(), (environment, next(_environment_ids))][-ENVIRONMENTS_KEPT:]
            )
        jobs = []
        for portfolio, question in questions:
            key, old = key_of(portfolio), self._trades.get(key_of(portfolio), ())
            edit = Edit(None, ()) if old is portfolio.trades else Edit.between(old, portfolio.trades)
            jobs.append(Job(key, portfolio.epoch, edit, portfolio.agreement, question))
            self._trades[key] = portfolio.trades
        forget, self._forget = self._forget, []
        call = Call(self._environments[environment], environment if is_new else None, jobs, forget)
        return pickle.dumps(call, pickle.HIGHEST_PROTOCOL)
