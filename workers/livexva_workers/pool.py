"""Which actor owns which counterparty, and how work is spread over them."""

from __future__ import annotations

import asyncio
from collections import defaultdict
from collections.abc import Callable, Collection, Coroutine, Iterable, Iterator, Sequence
from functools import partial
from typing import Any

from livexva_engine.book.earlier_market import EarlierMarket
from livexva_engine.book.holding import Alone, Deal, Edit, Question
from livexva_engine.book.impact import limits_on
from livexva_engine.book.parties import Portfolio
from livexva_engine.book.proposal import Proposal
from livexva_engine.book.state import State
from livexva_engine.errors import Invalid
from livexva_engine.exposure.agreement import Agreement
from livexva_engine.exposure.exposure import Trial
from livexva_workers.actor import Actor, key_of
from livexva_workers.link import ActorLost, Link

_SLICE_SECONDS = 0.05  # of a revaluation, in one call
_SLICES_IN_FLIGHT = 2  # the second hides the round trip, and passes a large netting set in the first
_SECONDS_PER_CELL, _SECONDS_PER_TRADE = 8e-9, 15e-6
_SHIFTED_COST = 8  # with SA-CVA, or for slopes
Asked = tuple[Portfolio, Question]
_ATTEMPTS = 3
_STARTED_AT_ONCE = 2  # so that the first load does not wait for them


def _seconds(state: State, portfolio: Portfolio, question: Question = None) -> float:
    """Roughly what revaluing it takes, or valuing some of its trades alone."""
    simulation = state.setup.simulation
    cube = simulation.paths * len(simulation.days) * _SECONDS_PER_CELL if portfolio.trades else 0.0
    is_alone = isinstance(question, Alone)
    trades = [portfolio.trades[n] for n in question.trades] if isinstance(question, Alone) else portfolio.trades
    cubes = len(trades) if is_alone or not portfolio.agreement.nets else 1
    cubes += (
        sum(bool(trade.options or trade.right or trade.termination) for trade in trades)
        if is_alone
        else portfolio.nonlinear
    )
    scale = (2 if portfolio.agreement.csa else 1) * (
        _SHIFTED_COST if (question or state.setup.shifts) and not is_alone else 1
    )
    return 1e-4 + (cubes * cube + len(trades) * _SECONDS_PER_TRADE) * scale


def seconds_to_value(state: State, portfolios: Iterable[Portfolio]) -> float:
    """Roughly, on one core."""
    return sum(_seconds(state, held) for held in portfolios)


class Pool:
    """Up to `max_actors`, each counterparty has an actor to itself; past that, the least loaded takes the next."""

    def __init__(self, link: Link, cube_bytes: int, timeout: float) -> None:
        """The link must be connected."""
        self.link, self._max_actors = link, link.max_actors
        self._new_actor = partial(Actor, link, cube_bytes // self._max_actors, timeout)
        self.actors = [self._new_actor() for _ in range(min(self._max_actors, _STARTED_AT_ONCE))]
        self._owners: dict[str, Actor] = {}
        self.in_use: Collection[State] = ()  # those that deals may be priced on, beside the latest

    async def ready(self) -> None:
        await asyncio.gather(*(actor.ready() for actor in self.actors))

    def close(self) -> None:
        for actor in self.actors:
            actor.keeper.cancel()

    def _place(self, state: State) -> None:
        costs = {name: seconds_to_value(state, state.portfolios_of(name)) for name in state.counterparties}
        loads = dict.fromkeys(self.actors, 0.0)
        for name, actor in self._owners.items():
            loads[actor] += costs.get(name, 0.0)
        for name in sorted(
            (name for name in costs if name not in self._owners and costs[name]), key=lambda n: -costs[n]
        ):
            if all(loads.values()) and len(self.actors) < self._max_actors:
                self.actors.append(self._new_actor())
                loads[self.actors[-1]] = 0.0
            self._owners[name] = owner = min(loads, key=lambda actor: loads[actor])
            loads[owner] += costs[name]

    def _by_owner(self, state: State, asked: Sequence[Asked]) -> dict[Actor, list[int]]:
        groups = defaultdict(list)
        for number, (portfolio, _) in enumerate(asked):
            if portfolio.terms.counterparty not in self._owners:
                self._place(state)
            groups[self._owners[portfolio.terms.counterparty]].append(number)
        return groups

    def retain(self, state: State) -> None:
        """Lets go of the counterparties and netting sets that are not in `state`."""
        self._owners = {name: actor for name, actor in self._owners.items() if name in state.counterparties}
        keys = {key_of(portfolio) for portfolio in state.portfolios.values()}
        for actor in self.actors:
            actor.retain({key for key in keys if self._owners.get(key[0]) is actor})

    async def ask(
        self, state: State, asked: Sequence[Asked], on_progress: Callable[[int], None] | None = None, waits: bool = True
    ) -> list[Any]:
        """One answer for each, in slices. `on_progress` is told how many are done. Unless it `waits` for a lost actor's
        replacement, that actor's answers are None."""
        answers: dict[int, Any] = {}

        async def work(actor: Actor, slices: Iterator[list[int]]) -> None:
            for part in slices:
                answers.update(
                    zip(part, await self._answers(actor, state, [asked[n] for n in part], waits), strict=True)
                )
                if on_progress:
                    on_progress(len(answers))

        queues = {actor: _slices(state, asked, owned) for actor, owned in self._by_owner(state, asked).items()}
        await _together([work(actor, queue) for actor, queue in queues.items() for _ in range(_SLICES_IN_FLIGHT)])
        return [answers[number] for number in range(len(asked))]

    async def trials(
        self, before: State, proposal: Proposal, waits: bool = True, earlier: EarlierMarket | None = None
    ) -> dict[str, Trial]:
        """For each netting set that the proposal edits. Unless it `waits`, it may raise ActorLost."""
        names, found = proposal.edited_sets, dict[str, Trial]()
        needs_pfe = any(limit.metric == "peak_pfe" for limit in limits_on(before, proposal))
        market, portfolios = (earlier.state, earlier.portfolios) if earlier else (before, before.portfolios)
        deals = [_deal(name, portfolios.get(name), proposal, needs_pfe) for name in names]

        async def trial(actor: Actor, owned: list[int]) -> None:
            answers = await self._answers(actor, market, [deals[n] for n in owned], waits)
            found.update(zip((names[n] for n in owned), answers, strict=True))

        await _together([trial(actor, owned) for actor, owned in self._by_owner(proposal.state, deals).items()])
        if not all(found.values()):
            raise ActorLost("an actor is being replaced")
        return found

    async def _answers(self, actor: Actor, state: State, asked: list[Asked], waits: bool) -> list[Any]:
        for attempt in range(1, _ATTEMPTS + 1):
            if actor.is_down and not waits:
                break
            try:
                return await actor.ask(state.environment, asked, sum(_seconds(state, *x) for x in asked), self.in_use)
            except ActorLost:
                if attempt == _ATTEMPTS:
                    raise
        return [None] * len(asked)


async def _together(works: list[Coroutine[Any, Any, None]]) -> None:
    await (works[0] if len(works) == 1 else asyncio.gather(*works))


def _deal(name: str, booked: Portfolio | None, proposal: Proposal, needs_pfe: bool) -> Asked:
    after, removed = proposal.state.portfolios[name], proposal.removed.get(name)
    held = booked or Portfolio(after.terms, Agreement())
    if held.terms.counterparty != after.terms.counterparty:
        raise Invalid(f"netting set {name}: a what-if cannot move it to another counterparty")
    kept = [n for n, trade in enumerate(held.trades) if trade.trade_id not in removed] if removed else None
    return held, Deal(Edit(kept, tuple(proposal.added.get(name, ()))), after.agreement, needs_pfe)


def _slices(state: State, asked: Sequence[Asked], numbers: list[int]) -> Iterator[list[int]]:
    part, seconds = [], 0.0
    for number in numbers:
        part.append(number)
        if number == numbers[-1] or (seconds := seconds + _seconds(state, *asked[number])) >= _SLICE_SECONDS:
            yield part
            part, seconds = [], 0.0
