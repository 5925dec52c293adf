"""The body of an actor."""

from __future__ import annotations

import gc
import pickle
from dataclasses import dataclass, field

from livexva_engine.exposure.cube import Cube, Simulator
from livexva_engine.exposure.environment import Environment
from livexva_engine.exposure.exposure import Exposure, Trial
from livexva_engine.products.resolved import ResolvedTrade
from livexva_workers.protocol import ENVIRONMENTS_KEPT, Call, Edit, Job, Key


@dataclass
class _Holding:
    trades: list[ResolvedTrade] = field(default_factory=list)
    epoch: int = -1
    cube: Cube | None = None  # of the first trades, or all of them
    exposure: Exposure | None = None  # of all of them

    def catch_up(self, job: Job) -> None:
        if job.epoch != self.epoch or job.edit.kept is not None:
            self.cube = None  # rebuilt rather than subtracted from, which would leave rounding behind
        if not self.cube or job.edit.added:
            self.trades, self.epoch, self.exposure = job.edit.applied_to(self.trades), job.epoch, None

    def current_cube(self, simulator: Simulator) -> Cube:
        if not self.cube:
            self.cube = simulator.cube(self.trades)
        elif new := self.trades[len(self.cube.totals.trade_npvs) :]:
            self.cube += simulator.cube(new)
        return self.cube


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
        answers: list[object] = []
        for holding, job in zip(holdings, call.jobs, strict=True):
            if call.ask == "standalone":
                answers.append(simulator.standalone(holding.trades))
            else:
                answers.append(_trial(simulator, holding, job.deal) if job.deal else _exposure(simulator, holding))
        return pickle.dumps(answers, pickle.HIGHEST_PROTOCOL)

    def _simulator(self, number: int, environment: Environment | None) -> Simulator:
        if environment:
            self._environments = dict([*self._environments.items(), (number, environment)][-ENVIRONMENTS_KEPT:])
        if number not in self._simulators:
            simulator = Simulator(self._environments[number], like=list(self._simulators.values()))
            self._simulators = {key: kept for key, kept in self._simulators.items() if key in self._environments}
            self._simulators[number] = simulator
        return self._simulators[number]


def _exposure(simulator: Simulator, holding: _Holding) -> Exposure:
    if not holding.exposure or holding.exposure.pfe is None:
        holding.exposure = simulator.exposure(holding.current_cube(simulator))
    return holding.exposure


def _trial(simulator: Simulator, holding: _Holding, deal: Edit) -> Trial:
    cube, new = holding.current_cube(simulator), simulator.cube(deal.added)
    holding.exposure = before = holding.exposure or simulator.trial_exposure(cube)
    if deal.kept is not None:
        cube = simulator.cube([holding.trades[position] for position in deal.kept])
    # Only the new trades' values are wanted, so the answer does not grow with the netting set.
    unlisted = new.totals.trade_npvs[:0]
    after = simulator.trial_exposure(cube, new)._replace(trade_npvs=unlisted)
    return Trial(before._replace(trade_npvs=unlisted), after, simulator.trial_exposure(new))
