"""The body of an actor."""

from __future__ import annotations

import gc
import pickle
from dataclasses import dataclass, field

from livexva_engine.exposure.agreement import Agreement
from livexva_engine.exposure.cube import Cube
from livexva_engine.exposure.environment import Environment
from livexva_engine.exposure.exposure import Exposure, Standalone, Trial
from livexva_engine.exposure.simulator import Simulator
from livexva_engine.products.resolved import ResolvedTrade
from livexva_workers.protocol import ENVIRONMENTS_KEPT, Call, Deal, Job, Key, Question


@dataclass
class _Holding:
    trades: list[ResolvedTrade] = field(default_factory=list)
    agreement: Agreement = field(default_factory=Agreement)
    epoch: int = -1
    cube: Cube | None = None  # of the first trades, or all of them
    exposure: Exposure | None = None  # of all of them

    def catch_up(self, job: Job) -> None:
        if job.epoch != self.epoch or job.edit.kept is not None or job.agreement.shape != self.agreement.shape:
            self.cube = None  # rebuilt rather than subtracted from, which would leave rounding behind
        if not self.cube or job.edit.added or job.agreement != self.agreement:
            self.trades, self.exposure = job.edit.applied_to(self.trades), None
            self.epoch, self.agreement = job.epoch, job.agreement

    def current_cube(self, simulator: Simulator) -> Cube:
        if not self.cube:
            self.cube = simulator.cube(self.trades, self.agreement)
        elif new := self.trades[len(self.cube.totals.trade_npvs) :]:
            self.cube += simulator.cube(new, self.agreement)
        return self.cube

    def answer(self, simulator: Simulator, question: Question) -> Exposure | Trial | list[Standalone]:
        if isinstance(question, range):
            return [simulator.standalone(self.trades[number], self.agreement) for number in question]
        if question:
            return self._trial(simulator, question)
        if not self.exposure or self.exposure.pfe is None:
            self.exposure = simulator.exposure(self.current_cube(simulator), self.agreement)
        return self.exposure

    def _trial(self, simulator: Simulator, deal: Deal) -> Trial:
        cube, new = self.current_cube(simulator), simulator.cube(deal.edit.added, deal.agreement)
        self.exposure = before = self.exposure or simulator.exposure(cube, self.agreement, is_trial=True)
        if deal.edit.kept is not None or deal.agreement.shape != self.agreement.shape:
            cube = simulator.cube(deal.edit._replace(added=()).applied_to(self.trades), deal.agreement)
        # Only the new trades' values are wanted, so the answer does not grow with the netting set.
        unlisted = new.totals.trade_npvs[:0]
        after = simulator.exposure(cube, deal.agreement, new, is_trial=True)._replace(trade_npvs=unlisted)
        return Trial(before._replace(trade_npvs=unlisted), after, simulator.alone(new, deal.agreement))


class CubeOwner:
    def __init__(self) -> None:
        self._holdings: dict[Key, _Holding] = {}
        self._environments: dict[int, Environment] = {}
        self._simulators: dict[int, Simulator] = {}
        gc.freeze()  # what is imported is never garbage, and a pass over it would stall a request

    def ping(self) -> None:
        """Answers once the actor is up."""

    def call(self, payload: bytes) -> bytes:
        """A pickled Call in, and one answer for each job out. Ray passes bytes faster than it does objects."""
        call: Call = pickle.loads(payload)
        # All that the server assumes we now hold is taken in first, so that a failed valuation leaves the two in step.
        for key in call.forget:
            self._holdings.pop(key, None)
        holdings = [self._holdings.setdefault(job.key, _Holding()) for job in call.jobs]
        for holding, job in zip(holdings, call.jobs, strict=True):
            holding.catch_up(job)
        simulator = self._simulator(call.environment_id, call.environment)
        answers = [holding.answer(simulator, job.question) for holding, job in zip(holdings, call.jobs, strict=True)]
        return pickle.dumps(answers, pickle.HIGHEST_PROTOCOL)

    def _simulator(self, number: int, environment: Environment | None) -> Simulator:
        if environment:
            self._environments = dict([*self._environments.items(), (number, environment)][-ENVIRONMENTS_KEPT:])
        if number not in self._simulators:
            simulator = Simulator(self._environments[number], like=list(self._simulators.values()))
            self._simulators = {key: kept for key, kept in self._simulators.items() if key in self._environments}
            self._simulators[number] = simulator
        return self._simulators[number]
