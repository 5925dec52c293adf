"""The server's end of one actor: it knows what the actor holds, sends only the difference, and replaces it if lost."""

from __future__ import annotations

import asyncio
import itertools
import logging
import pickle
from collections.abc import Collection, Sequence
from typing import Any

from livexva_engine.book.holding import Edit, Question
from livexva_engine.book.parties import Portfolio
from livexva_engine.book.state import State
from livexva_engine.exposure.environment import Environment
from livexva_engine.products.resolved import ResolvedTrade
from livexva_workers.frames import CALLS_AT_ONCE, Kind
from livexva_workers.link import ActorLost, Driver, Link
from livexva_workers.protocol import ENVIRONMENTS_KEPT, Call, Job, Key

_log = logging.getLogger(__name__)
_environment_ids = itertools.count()
_PING_SECONDS, _RETRY_SECONDS = 1.0, 1.0
_START_SECONDS = 300.0  # on a new node it compiles the kernels
_STUCK_SECONDS, _STUCK_ESTIMATES = 120.0, 200  # a call that takes the sum of these is in an endless loop


def key_of(portfolio: Portfolio) -> Key:
    return portfolio.terms.counterparty, portfolio.id


class Actor:
    """The actor takes calls in as they were made, which keeps the two ends in step. It may answer in any order."""

    def __init__(self, link: Link, budget: int, timeout: float) -> None:
        """One that leaves a ping unanswered for `timeout` seconds has hung."""
        self._link, self._budget, self._timeout = link, budget, timeout
        self.calls = self.restarts = 0
        self._running: tuple[Driver, int] | None = None
        self._is_up, self._is_lost = asyncio.Event(), asyncio.Event()
        self._allowances: list[float] = []  # of the calls under way
        self._answered_at, self._has_room = 0.0, asyncio.Event()
        self._trades: dict[Key, tuple[ResolvedTrade, ...]] = {}
        self._environments: dict[Environment, int] = {}
        self._forget: list[Key] = []
        self.keeper = asyncio.create_task(self._keep_alive())

    @property
    def is_down(self) -> bool:
        """Whether it is being replaced; not while it first starts."""
        return bool(self.restarts) and not self._is_up.is_set()

    async def ready(self) -> None:
        while not self._running:
            await self._is_up.wait()

    async def _keep_alive(self) -> None:
        while True:
            try:
                driver = await self._link.driver()
                number = driver.start_actor(self._budget)
                try:
                    await self._serve(driver, number)
                finally:
                    self._lose()
                    driver.kill_actor(number)
            except ActorLost as lost:
                _log.warning("an actor is being replaced", extra={"reason": str(lost)[:200]})
                await asyncio.sleep(0 if self._answered_at else _RETRY_SECONDS)
                self._answered_at = 0.0

    async def _serve(self, driver: Driver, number: int) -> None:
        """Until it is lost."""
        try:
            await asyncio.wait_for(driver.request(Kind.CALL, number), _START_SECONDS)
        except TimeoutError:
            driver.kill()
            raise ActorLost("Ray cannot start an actor") from None
        clock, self._trades, self._environments, self._forget = asyncio.get_running_loop().time, {}, {}, []
        self._running, self._answered_at = (driver, number), clock()
        self._is_up.set()
        while self._running:
            await self._ping(driver, number)
            if self._allowances and clock() - self._answered_at > sum(self._allowances):
                raise ActorLost("a call did not end")
            await asyncio.wait([lost := asyncio.create_task(self._is_lost.wait())], timeout=_PING_SECONDS)
            lost.cancel()
        raise ActorLost("it died")

    async def _ping(self, driver: Driver, number: int) -> None:
        """It waits in steps, so that a pause of the server's own counts as one of them."""
        answer = driver.request(Kind.PING, number)
        for _ in range(10):
            if (await asyncio.wait([answer], timeout=self._timeout / 10))[0]:
                answer.result()
                return
        answer.cancel()
        raise ActorLost("it hung")

    def _lose(self) -> None:
        self.restarts += bool(self._running)
        self._running = None
        self._is_up.clear()
        self._is_lost.set()
        self._is_lost = asyncio.Event()

    def retain(self, keys: Collection[Key]) -> None:
        """The actor drops all other netting sets at its next call."""
        for key in [key for key in self._trades if key not in keys]:
            del self._trades[key]
            self._forget.append(key)

    async def ask(
        self,
        environment: Environment,
        questions: Sequence[tuple[Portfolio, Question]],
        seconds: float,
        in_use: Collection[State],
    ) -> list[Any]:
        """One answer for each, or ActorLost. `seconds` is roughly what they should take. Cubes for the states `in_use`
        are worth keeping."""
        await self.ready()
        while len(self._allowances) >= CALLS_AT_ONCE:
            self._has_room.clear()
            await self._has_room.wait()
            await self.ready()
        answers: list[Any] = pickle.loads(await self.call(self._payload(environment, questions, in_use), seconds))
        return answers

    async def call(self, payload: bytes, seconds: float = 0.0) -> bytes:
        """It must be up. An empty call does nothing."""
        running = self._running
        assert running
        clock, allowance = asyncio.get_running_loop().time, _STUCK_SECONDS + _STUCK_ESTIMATES * seconds

        def end(answer: asyncio.Future[bytes]) -> None:
            self._allowances.remove(allowance)
            self._has_room.set()
            self._answered_at = clock()
            if isinstance(answer.exception(), ActorLost) and running is self._running:
                self._lose()

        answer = running[0].request(Kind.CALL, running[1], payload)
        self._answered_at = self._answered_at if self._allowances else clock()
        self._allowances.append(allowance)
        if answer.done():  # Ray has gone; a callback would say so only after the caller had used up its attempts
            end(answer)
        else:
            answer.add_done_callback(end)
        return await asyncio.shield(answer)  # the actor goes on with it, even if its caller has gone

    def _payload(
        self, environment: Environment, questions: Sequence[tuple[Portfolio, Question]], in_use: Collection[State]
    ) -> bytes:
        self.calls += 1
        is_new = environment not in self._environments
        if is_new:
            known = [*self._environments.items(), (environment, next(_environment_ids))]
            self._environments = dict(known[-ENVIRONMENTS_KEPT:])
        jobs = []
        for portfolio, question in questions:
            key, new, edit = key_of(portfolio), portfolio.trades, Edit(None, ())
            old = self._trades.setdefault(key, ())
            if old is not new and old[: len(new)] != new:  # an earlier revision must not undo what a later one sent
                edit, self._trades[key] = Edit.between(old, new), new
            epochs = tuple(held.epoch for state in in_use if (held := state.portfolios.get(portfolio.id)))
            jobs.append(Job(key, portfolio.epoch, epochs, edit, len(new), portfolio.agreement, question))
        forget, self._forget = self._forget, []
        call = Call(self._environments[environment], environment if is_new else None, jobs, forget)
        return pickle.dumps(call, pickle.HIGHEST_PROTOCOL)
