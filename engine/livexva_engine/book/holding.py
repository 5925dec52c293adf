"""One netting set's cubes, and the questions that they answer."""

from __future__ import annotations

import functools
import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from livexva_engine.exposure.agreement import Agreement
from livexva_engine.exposure.close_out import CloseOut, alone, standalone
from livexva_engine.exposure.cube import Cube
from livexva_engine.exposure.exposure import Exposure, Trial
from livexva_engine.exposure.shift import Shift
from livexva_engine.exposure.simulator import Simulator
from livexva_engine.pacing import checkpoint
from livexva_engine.products.resolved import ResolvedTrade
from livexva_engine.sensitivities import adjoint
from livexva_engine.sensitivities.regulatory import RegulatoryCube, both_cubes, regulatory_exposure

_TRADES_AT_ONCE = 400  # so that checkpoints are close together, and the memory that a valuation needs is bounded


class Edit(NamedTuple):
    """From one list of trades to another."""

    kept: list[int] | None  # the positions of those that stay; None for all
    added: tuple[ResolvedTrade, ...]

    @classmethod
    def between(cls, old: tuple[ResolvedTrade, ...], new: tuple[ResolvedTrade, ...]) -> Edit:
        if new[: len(old)] == old:
            return cls(None, new[len(old) :])
        positions, kept = {trade: position for position, trade in enumerate(old)}, []
        for trade in new:
            if trade not in positions:
                break
            kept.append(positions[trade])
        return cls(kept, new[len(kept) :])

    def applied_to(self, old: list[ResolvedTrade]) -> list[ResolvedTrade]:
        return [*(old if self.kept is None else (old[position] for position in self.kept)), *self.added]


class Deal(NamedTuple):
    """Asks for a Trial."""

    edit: Edit
    agreement: Agreement
    needs_pfe: bool = False


class Alone(NamedTuple):
    """Asks for the Standalone of each of these trades."""

    trades: range


class Shares(NamedTuple):
    """Asks for each trade's shares of some sums."""

    weights: adjoint.Weights


class Slopes(NamedTuple):
    """Asks for the slopes of some sums."""

    weights: adjoint.Weights
    shifts: list[Shift]


Question = Deal | Alone | Shares | Slopes | None  # None asks for the Exposure


class _Cubes(NamedTuple):
    accounting: Cube
    regulatory: RegulatoryCube | None

    @classmethod
    def of(
        cls, simulator: Simulator, trades: list[ResolvedTrade], agreement: Agreement, for_pfe: bool = True
    ) -> _Cubes:
        def of_part(part: list[ResolvedTrade]) -> _Cubes:
            if simulator.environment.is_regulated:
                return cls(*both_cubes(simulator, part, agreement, for_pfe))
            return cls(simulator.cube(part, agreement, for_pfe), None)

        size = math.ceil(len(trades) / math.ceil(len(trades) / _TRADES_AT_ONCE)) if trades else 1
        return functools.reduce(cls.plus, (of_part(trades[n : n + size]) for n in range(0, len(trades) or 1, size)))

    def plus(self, other: _Cubes) -> _Cubes:
        accounting = self.accounting + other.accounting
        return _Cubes(accounting, self.regulatory and other.regulatory and self.regulatory + other.regulatory)

    def exposure(self, simulator: Simulator, agreement: Agreement, extra: _Cubes | None, is_trial: bool) -> Exposure:
        checkpoint()
        close_out = CloseOut(simulator, self.accounting, agreement, extra.accounting if extra else None)
        exposure, more = close_out.exposure(is_trial), extra.regulatory if extra else None
        if not self.regulatory:
            return exposure
        regulatory = regulatory_exposure(simulator, self.regulatory, agreement, more, close_out.margin)
        ead = exposure.ead
        if simulator.environment.exposure_method == "imm":
            ead = regulatory.imm._replace(sa_ccr=ead.sa_ccr, cem=ead.cem)
        return exposure._replace(regulatory=regulatory, ead=ead)


@dataclass
class Holding:
    trades: list[ResolvedTrade] = field(default_factory=list)
    agreement: Agreement = field(default_factory=Agreement)
    cubes: _Cubes | None = None  # of the first trades, or all of them; they can be dropped at any time
    exposure: Exposure | None = None  # of all of them

    @property
    def nbytes(self) -> int:
        arrays = (array for cube in self.cubes or () if cube for array in cube.arrays)
        return sum({id(array): array.nbytes for array in arrays}.values())  # the two cubes may share some

    def catch_up(self, trades: list[ResolvedTrade], agreement: Agreement) -> None:
        """The market must be the same, as far as these trades depend on it."""
        if trades[: len(self.trades)] != self.trades or agreement.shape != self.agreement.shape:
            self.cubes = self.exposure = None  # rebuilt rather than subtracted from, which would leave rounding behind
        if len(trades) != len(self.trades) or agreement != self.agreement:
            self.exposure = None
        self.trades, self.agreement = trades, agreement

    def _current(self, simulator: Simulator) -> _Cubes:
        if not self.cubes:
            self.cubes = _Cubes.of(simulator, self.trades, self.agreement)
        elif new := self.trades[len(self.cubes.accounting.totals.trade_npvs) :]:
            self.cubes = self.cubes.plus(_Cubes.of(simulator, new, self.agreement))
        return self.cubes

    def answer(self, simulator: Simulator, question: Question) -> Any:
        if isinstance(question, Deal):
            return self._trial(simulator, question)
        if isinstance(question, Alone):
            return [standalone(simulator, self.trades[number], self.agreement) for number in question.trades]
        if question:
            cube = (
                self._current(simulator).accounting
                if self.cubes
                else simulator.cube(self.trades, self.agreement, for_pfe=False)
            )
            held = simulator, self.trades, self.agreement, cube
            return (
                adjoint.slopes(*held, *question) if isinstance(question, Slopes) else adjoint.shares(*held, *question)
            )
        if not self.exposure or not self.exposure.tail:
            self.exposure = self._current(simulator).exposure(simulator, self.agreement, None, is_trial=False)
        return self.exposure

    def _trial(self, simulator: Simulator, deal: Deal) -> Trial:
        cubes = self._current(simulator)
        new = _Cubes.of(simulator, list(deal.edit.added), deal.agreement, deal.needs_pfe)
        if deal.needs_pfe:
            self.answer(simulator, None)
        self.exposure = before = self.exposure or cubes.exposure(simulator, self.agreement, None, is_trial=True)
        if deal.edit.kept is not None or deal.agreement.shape != self.agreement.shape:
            cubes = _Cubes.of(simulator, deal.edit._replace(added=()).applied_to(self.trades), deal.agreement)
        # Only the new trades' values are wanted, so the answer does not grow with the netting set.
        unlisted = before.trade_npvs[:0]
        after = cubes.exposure(simulator, deal.agreement, new, is_trial=not deal.needs_pfe)._replace(
            trade_npvs=unlisted
        )
        return Trial(before._replace(trade_npvs=unlisted), after, alone(simulator, new.accounting, deal.agreement))
