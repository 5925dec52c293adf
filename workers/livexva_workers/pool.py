"""Which actor owns which counterparty, and how work is spread over them."""

from __future__ import annotations

import asyncio
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from livexva_engine.book.parties import Portfolio
from livexva_engine.book.proposal import Proposal
from livexva_engine.book.state import State
from livexva_engine.errors import Invalid
from livexva_engine.exposure.agreement import Agreement
from livexva_engine.exposure.exposure import Exposure, Standalone, Trial
from livexva_workers.actor import Actor, key_of
from livexva_workers.protocol import Deal, Edit, Question

# A revaluation goes to an actor in slices, so that a what-if waits for a slice and never for the whole.
_SLICE_SECONDS = 0.008
_SLICES_IN_FLIGHT = 2  # the second hides the round trip
_SECONDS_PER_CELL, _SECONDS_PER_TRADE = 8e-9, 15e-6
_TRADES_ALONE = 4
Asked = tuple[Portfolio, Question]
_STARTED_AT_ONCE = 2  # so that the first load does not wait for them


def _seconds(state: State, portfolio: Portfolio, question: Question = None) -> float:
    """Roughly what revaluing it takes, or valuing some of its trades alone."""
    simulation = state.setup.simulation
    cube = simulation.paths * len(simulation.days) * _SECONDS_PER_CELL if portfolio.trades else 0.0
    trades = portfolio.trades[question.start : question.stop] if isinstance(question, range) else portfolio.trades
    cubes = len(trades) if isinstance(question, range) or not portfolio.agreement.nets else 1
    cubes += sum(bool(trade.options or trade.right or trade.termination) for trade in trades)
    return 1e-4 + (cubes * cube + len(trades) * _SECONDS_PER_TRADE) * (2 if portfolio.agreement.csa else 1)


class Pool:
    """Up to `max_actors`, each counterparty has an actor to itself; past that, the least loaded takes the next."""

    def __init__(self, max_actors: int) -> None:
        self._max_actors = max_actors
        self.actors = [Actor() for _ in range(min(max_actors, _STARTED_AT_ONCE))]
        self._owners: dict[str, Actor] = {}

    async def ready(self) -> None:
        await asyncio.gather(*(actor.handle.ping.remote() for actor in self.actors))

    def _place(self, state: State) -> None:
        costs = {
            name: sum(_seconds(state, held) for held in state.portfolios_of(name)) for name in state.counterparties
        }
        loads = dict.fromkeys(self.actors, 0.0)
        for name, actor in self._owners.items():
            loads[actor] += costs.get(name, 0.0)
        for name in sorted(
            (name for name in costs if name not in self._owners and costs[name]), key=lambda n: -costs[n]
        ):
            if all(loads.values()) and len(self.actors) < self._max_actors:
                self.actors.append(Actor())
                loads[self.actors[-1]] = 0.0
            self._owners[name] = owner = min(loads, key=lambda actor: loads[actor])
            loads[owner] += costs[name]

    def _by_owner(self, state: State, questions: Iterable[Asked]) -> dict[Actor, list[Asked]]:
        groups = defaultdict(list)
        for portfolio, question in questions:
            if portfolio.terms.counterparty not in self._owners:
                self._place(state)
            groups[self._owners[portfolio.terms.counterparty]].append((portfolio, question))
        return groups

    def retain(self, state: State) -> None:
        """Lets go of the counterparties and netting sets that are not in `state`."""
        self._owners = {name: actor for name, actor in self._owners.items() if name in state.counterparties}
        keys = {key_of(portfolio) for portfolio in state.portfolios.values()}
        for actor in self.actors:
            actor.retain({key for key in keys if self._owners.get(key[0]) is actor})

    async def exposures(
        self, state: State, portfolios: Sequence[Portfolio], on_progress: Callable[[int], None]
    ) -> dict[str, Exposure]:
        """`on_progress` is told how many are done."""
        answers = await self._in_slices(state, [(held, None) for held in portfolios], on_progress)
        return {held.id: answers[held, None] for held in portfolios}

    async def standalone(self, state: State, portfolios: Sequence[Portfolio]) -> dict[str, list[Standalone]]:
        """For each trade. A large netting set goes a few trades at a time, like any other long work."""
        parts = {
            held: [range(len(held.trades))[n : n + _TRADES_ALONE] for n in range(0, len(held.trades), _TRADES_ALONE)]
            for held in portfolios
        }
        answers = await self._in_slices(
            state, [(held, part) for held in parts for part in parts[held]], lambda done: None
        )
        return {held.id: [profile for part in parts[held] for profile in answers[held, part]] for held in parts}

    async def _in_slices(
        self, state: State, questions: list[Asked], on_progress: Callable[[int], None]
    ) -> dict[Asked, Any]:
        answers: dict[Asked, Any] = {}

        async def work(actor: Actor, slices: Iterator[list[Asked]]) -> None:
            for part in slices:
                answers.update(zip(part, await actor.ask(state.environment, part), strict=True))
                on_progress(len(answers))

        queues = {actor: iter(_slices(state, owned)) for actor, owned in self._by_owner(state, questions).items()}
        await asyncio.gather(*(work(actor, queue) for actor, queue in queues.items() for _ in range(_SLICES_IN_FLIGHT)))
        return answers

    async def trials(self, before: State, proposal: Proposal) -> dict[str, Trial]:
        """For each netting set whose trades or terms the proposal changes."""

        async def trial(actor: Actor, deals: list[Asked]) -> list[tuple[str, Trial]]:
            return list(zip((held.id for held, _ in deals), await actor.ask(before.environment, deals), strict=True))

        names = {*proposal.added, *proposal.removed, *(terms.netting_set for terms in proposal.change.put.netting_sets)}
        groups = self._by_owner(proposal.state, (_deal(name, before, proposal) for name in names))
        calls = [trial(actor, deals) for actor, deals in groups.items()]
        parts = [await calls[0]] if len(calls) == 1 else await asyncio.gather(*calls)
        return dict(item for part in parts for item in part)


def _deal(name: str, before: State, proposal: Proposal) -> Asked:
    after, removed = proposal.state.portfolios[name], proposal.removed.get(name)
    held = before.portfolios.get(name) or Portfolio(after.terms, Agreement())
    if held.terms.counterparty != after.terms.counterparty:
        raise Invalid(f"netting set {name}: a what-if cannot move it to another counterparty")
    kept = [n for n, trade in enumerate(held.trades) if trade.trade_id not in removed] if removed else None
    return held, Deal(Edit(kept, tuple(proposal.added.get(name, ()))), after.agreement)


def _slices(state: State, questions: list[Asked]) -> list[list[Asked]]:
    if len(questions) == 1:
        return [questions]
    slices: list[list[Asked]] = []
    seconds = _SLICE_SECONDS
    for question in questions:
        if seconds >= _SLICE_SECONDS:
            slices.append([])
            seconds = 0.0
        slices[-1].append(question)
        seconds += _seconds(state, *question)
    return slices
