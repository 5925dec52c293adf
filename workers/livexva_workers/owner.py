"""The body of an actor."""

from __future__ import annotations

import pickle
from concurrent.futures import ThreadPoolExecutor

from livexva_engine import pacing
from livexva_engine.book.holding import Deal
from livexva_engine.exposure.environment import Environment
from livexva_engine.exposure.simulator import Simulator
from livexva_engine.products.resolved import ResolvedTrade
from livexva_workers.frames import CALLS_AT_ONCE
from livexva_workers.protocol import ENVIRONMENTS_KEPT, Call, Job, Key
from livexva_workers.shelf import Shelf
from livexva_workers.stalls import avoid_stalls, lower_priority
from livexva_workers.turns import Arrivals, Turns


class Owner:
    def __init__(self, budget: int) -> None:
        """`budget` is in bytes, for cubes."""
        self._arrivals, self._turns = Arrivals(), Turns()
        self._background = ThreadPoolExecutor(CALLS_AT_ONCE, "background", lower_priority)
        # What the server assumes that we hold. It changes as each call arrives, whatever becomes of the valuation.
        self._trades: dict[Key, list[ResolvedTrade]] = {}
        self._environments: dict[int, Environment] = {}
        # These are touched only in a turn.
        self._shelf, self._simulators = Shelf(budget), dict[int, Simulator]()
        pacing.on_checkpoint(self._turns.offer)
        avoid_stalls()

    def call(self, number: int, payload: bytes) -> bytes:
        """A pickled Call in, and one answer for each job out. Ray passes bytes faster than it does objects."""
        with self._arrivals.in_order(number):
            if not payload:
                return b""
            call: Call = pickle.loads(payload)
            environment, trades = self._take_in(call)
        if any(isinstance(job.question, Deal) for job in call.jobs):
            return self._answers(call, environment, trades, is_deal=True)
        return self._background.submit(self._answers, call, environment, trades, is_deal=False).result()

    def _answers(self, call: Call, environment: Environment, trades: list[list[ResolvedTrade]], is_deal: bool) -> bytes:
        with self._turns.taken(is_deal):
            for key in call.forget:
                self._shelf.forget(key)
            simulator = self._simulator(call.environment_id, environment)
            answers = [self._answer(simulator, *asked) for asked in zip(call.jobs, trades, strict=True)]
            return pickle.dumps(answers, pickle.HIGHEST_PROTOCOL)

    def _take_in(self, call: Call) -> tuple[Environment, list[list[ResolvedTrade]]]:
        for key in call.forget:
            del self._trades[key]
        if call.environment:
            known = [*self._environments.items(), (call.environment_id, call.environment)]
            self._environments = dict(known[-ENVIRONMENTS_KEPT:])
        asked = []
        for job in call.jobs:
            self._trades[job.key] = trades = job.edit.applied_to(self._trades.get(job.key, []))
            asked.append(trades[: job.trades])
        return self._environments[call.environment_id], asked

    def _answer(self, simulator: Simulator, job: Job, trades: list[ResolvedTrade]) -> object:
        slot = job.key, job.epoch
        self._turns.offer()
        self._turns.wait_until(lambda: slot not in self._shelf.lent)  # rather than build the same cubes twice
        holding = self._shelf.take(slot, job.other_epochs)
        try:
            holding.catch_up(trades, job.agreement)
            return holding.answer(simulator, job.question)
        finally:
            self._shelf.put_back(slot, isinstance(job.question, Deal))

    def _simulator(self, number: int, environment: Environment) -> Simulator:
        if number not in self._simulators:
            simulator = Simulator(environment, like=list(self._simulators.values()))
            self._simulators = {key: kept for key, kept in self._simulators.items() if key in self._environments}
            self._simulators[number] = simulator
        return self._simulators[number]
