"""The body of an actor."""

from __future__ import annotations

import gc
import pickle
from collections import OrderedDict

from livexva_engine.book.holding import Deal, Holding
from livexva_engine.exposure.environment import Environment
from livexva_engine.exposure.simulator import Simulator
from livexva_workers.protocol import ENVIRONMENTS_KEPT, Call, Job, Key


class Owner:
    def __init__(self, budget: int) -> None:
        """`budget` is in bytes, for cubes."""
        self._holdings: dict[Key, Holding] = {}
        self._budget, self._sizes, self._used = budget, OrderedDict[Key, int](), 0  # the first to be dropped first
        self._dealt: set[Key] = set()
        self._environments: dict[int, Environment] = {}
        self._simulators: dict[int, Simulator] = {}
        gc.freeze()  # what is imported is never garbage, and a pass over it would stall a request

    def call(self, payload: bytes) -> bytes:
        """A pickled Call in, and one answer for each job out. Ray passes bytes faster than it does objects."""
        call: Call = pickle.loads(payload)
        # All that the server assumes we now hold is taken in first, so that a failed valuation leaves the two in step.
        for key in call.forget:
            self._holdings.pop(key, None)
            self._dealt.discard(key)
            self._used -= self._sizes.pop(key, 0)
        for job in call.jobs:
            self._holdings.setdefault(job.key, Holding()).catch_up(job.epoch, job.edit, job.agreement)
        simulator = self._simulator(call.environment_id, call.environment)
        return pickle.dumps([self._answer(simulator, job) for job in call.jobs], pickle.HIGHEST_PROTOCOL)

    def _answer(self, simulator: Simulator, job: Job) -> object:
        """Then drops cubes down to the budget: those never dealt on, and then those dealt on longest ago."""
        holding, is_deal = self._holdings[job.key], isinstance(job.question, Deal)
        answer, size = holding.answer(simulator, job.question), holding.nbytes
        self._used, self._sizes[job.key] = self._used + size - self._sizes.get(job.key, 0), size
        if is_deal:
            self._dealt.add(job.key)
        if is_deal or job.key not in self._dealt:
            self._sizes.move_to_end(job.key, last=is_deal)
        while self._used > self._budget and len(self._sizes) > 1:
            key, dropped = self._sizes.popitem(last=False)
            self._holdings[key].cubes, self._used = None, self._used - dropped
        return answer

    def _simulator(self, number: int, environment: Environment | None) -> Simulator:
        if environment:
            self._environments = dict([*self._environments.items(), (number, environment)][-ENVIRONMENTS_KEPT:])
        if number not in self._simulators:
            simulator = Simulator(self._environments[number], like=list(self._simulators.values()))
            self._simulators = {key: kept for key, kept in self._simulators.items() if key in self._environments}
            self._simulators[number] = simulator
        return self._simulators[number]
