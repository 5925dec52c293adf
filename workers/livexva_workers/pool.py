"""Which actor owns which counterparty, and how work is spread over them."""

from __future__ import annotations

import asyncio
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Literal

from livexva_engine.book.book import Proposal
from livexva_engine.book.parties import Portfolio
from livexva_engine.book.state import State
from livexva_engine.exposure.exposure import Exposure, Trial
from livexva_workers.actor import Actor, key_of
from livexva_workers.protocol import Edit

# A revaluation goes to an actor in slices, so that a what-if waits for a slice and never for the whole.
_SLICE_SECONDS = 0.008
_SLICES_IN_FLIGHT = 2  # the second hides the round trip
_SECONDS_PER_CELL, _SECONDS_PER_TRADE = 8e-9, 15e-6
_STARTED_AT_ONCE = 2  # so that the first load does not wait for them


def _seconds(state: State, portfolio: Portfolio) -> float:
    """Roughly what revaluing it takes."""
    simulation = state.setup.simulation
    cells = simulation.paths * len(simulation.days) if portfolio.trades else 0
    return 1e-4 + cells * _SECONDS_PER_CELL + len(portfolio.trades) * _SECONDS_PER_TRADE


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

    def _by_owner(self, state: State, portfolios: Sequence[Portfolio]) -> dict[Actor, list[Portfolio]]:
        groups = defaultdict(list)
        for portfolio in portfolios:
            if portfolio.terms.counterparty not in self._owners:
                self._place(state)
            groups[self._owners[portfolio.terms.counterparty]].append(portfolio)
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
        return await self._in_slices("exposure", state, portfolios, on_progress)

    async def standalone(self, state: State, portfolios: Sequence[Portfolio]) -> dict[str, list[Exposure]]:
        return await self._in_slices("standalone", state, portfolios, lambda done: None)

    async def _in_slices(
        self,
        ask: Literal["exposure", "standalone"],
        state: State,
        portfolios: Sequence[Portfolio],
        on_progress: Callable[[int], None],
    ) -> dict[str, Any]:
        answers: dict[str, Any] = {}

        async def work(actor: Actor, slices: Iterator[list[Portfolio]]) -> None:
            for part in slices:
                answers.update(
                    zip((held.id for held in part), await actor.ask(ask, state.environment, part), strict=True)
                )
                on_progress(len(answers))

        queues = {actor: iter(_slices(state, owned)) for actor, owned in self._by_owner(state, portfolios).items()}
        await asyncio.gather(*(work(actor, queue) for actor, queue in queues.items() for _ in range(_SLICES_IN_FLIGHT)))
        return answers

    async def trials(self, before: State, proposal: Proposal) -> dict[str, Trial]:
        """For each netting set whose trades the proposal changes."""

        async def trial(actor: Actor, held: list[Portfolio]) -> list[tuple[str, Trial]]:
            deals = [_deal(portfolio, proposal) for portfolio in held]
            answers = await actor.ask("trial", before.environment, held, deals)
            return [(portfolio.id, answer) for portfolio, answer in zip(held, answers, strict=True)]

        edited = [before.portfolios[name] for name in proposal.added.keys() | proposal.removed.keys()]
        calls = [trial(actor, held) for actor, held in self._by_owner(before, edited).items()]
        parts = [await calls[0]] if len(calls) == 1 else await asyncio.gather(*calls)
        return dict(item for part in parts for item in part)


def _deal(portfolio: Portfolio, proposal: Proposal) -> Edit:
    removed = proposal.removed.get(portfolio.id)
    kept = [n for n, trade in enumerate(portfolio.trades) if trade.trade_id not in removed] if removed else None
    return Edit(kept, tuple(proposal.added.get(portfolio.id, ())))


def _slices(state: State, portfolios: list[Portfolio]) -> list[list[Portfolio]]:
    slices: list[list[Portfolio]] = []
    seconds = _SLICE_SECONDS
    for portfolio in portfolios:
        if seconds >= _SLICE_SECONDS:
            slices.append([])
            seconds = 0.0
        slices[-1].append(portfolio)
        seconds += _seconds(state, portfolio)
    return slices
