"""The sensitivities of CVA and DVA, as a message."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache

import numpy as np

from livexva.v1 import hedging_pb2 as pb
from livexva_engine.arrays import Floats
from livexva_engine.book.holding import Question, Slopes
from livexva_engine.book.ledger import Ledger, loss_today
from livexva_engine.book.parties import Portfolio
from livexva_engine.errors import Unmet
from livexva_engine.exposure.agreement import NEGATIVE, POSITIVE
from livexva_engine.market.credit import CreditCurve, credit_curve
from livexva_engine.market.quotes import Quote
from livexva_engine.sensitivities.adjoint import Weights
from livexva_engine.sensitivities.shifts import (
    BASIS_POINT,
    PERCENT,
    SHAPE_YEARS,
    TINY_STEP,
    Label,
    in_order,
    quote_shifts,
    shifted_curve,
)
from livexva_engine.xva.wrong_way import tilt_changes

_SIDES = POSITIVE, NEGATIVE
_Rows = dict[tuple[Label, float], Floats]  # by label and shift: CVA, DVA and their cross gammas


def _widened(credit: CreditCurve) -> CreditCurve:
    return credit._replace(survival=shifted_curve(credit.survival, SHAPE_YEARS, BASIS_POINT * credit.hazard_per_spread))


class SensitivityReport:
    """It reads the ledger at once; `questions` and `finish` are slow, and may run while the ledger moves on."""

    def __init__(self, ledger: Ledger, counterparties: Collection[str]) -> None:
        if not ledger.state:
            raise Unmet("there are no settings yet: load a book first")
        self.state, self._labels = ledger.state, list[tuple[Label, float]]()
        self._held = {
            name: [entry for entry in ledger.parties[name].netting_sets.values() if entry.portfolio.is_live]
            for name in ledger.chosen(counterparties)
        }
        self._moved_curves = cache(self._move_curve)

    def questions(self) -> list[tuple[Portfolio, Question]]:
        state = self.state
        shifts = quote_shifts(self.state.market)
        asked = list[tuple[Portfolio, Question]]()
        self._labels = [(label, shift.size) for label, shift in shifts.items()]
        for name in filter(self._held.get, self._held):
            theirs = state.credit_of(state.counterparties[name])
            ours = state.own_credit()
            now = state.weights_of(theirs, ours)
            they_widen = state.weights_of(_widened(theirs), ours)
            we_widen = state.weights_of(theirs, ours and _widened(ours))
            by_date = np.array([now.of_cva, now.of_dva, they_widen.of_cva - now.of_cva, we_widen.of_dva - now.of_dva])
            question = Slopes(Weights((POSITIVE, NEGATIVE) * 2, by_date), list(shifts.values()))
            asked += [(entry.portfolio, question) for entry in self._held[name]]
        return asked

    def finish(self, answers: Sequence[Floats]) -> pb.Sensitivities:
        frame, slopes = self.state.market.frame, iter(answers)
        result = pb.Sensitivities(as_of=frame.iso(0), base_currency=frame.base_currency)
        total: _Rows = {key: np.zeros(4) for key in self._labels}
        for name, entries in self._held.items():
            rows: _Rows = {}
            if entries:
                summed = np.sum([next(slopes) for _ in entries], axis=0)
                for (label, shift), column in zip(self._labels, summed.T, strict=True):
                    rows[label, shift] = shift * column
                rows |= self._credit_rows(name)
                if proxy := self.state.proxy_of(self.state.counterparties[name]):
                    result.warnings.append(f"counterparty {name}: its credit rows are those of the proxy curve {proxy}")
            for held in (entry.portfolio for entry in entries):
                if held.agreement.jumps and held.agreement.csa and held.agreement.csa.initial_margin:
                    result.warnings.append(
                        f"netting set {held.id}: with a jump and initial margin, its slopes are rough"
                    )
            result.counterparties[name].rows.extend(_messages(rows))
            for key, amounts in rows.items():
                total[key] = total.get(key, 0.0) + amounts
        result.total.extend(_messages(total))
        return result

    def _move_curve(self, name: str) -> list[tuple[Label, float, CreditCurve]]:
        """With each quote in turn a tiny step higher."""
        market, moved = self.state.market, []
        quotes = [quote for quote in market.quotes.of("credit", name) if quote.kind != "recovery"]
        quotes = [*in_order(market.frame, quotes), Quote("recovery", name, "", market.credit(name).recovery)]
        for quote in quotes:
            others = [other._replace(value=other.value + TINY_STEP * (other is quote)) for other in quotes]
            curve = credit_curve(market.frame, others, lambda: market.discount(market.frame.base_currency))
            moved.append((Label(*quote.key), PERCENT if quote.kind == "recovery" else BASIS_POINT, curve))
        return moved

    def _credit_rows(self, name: str) -> _Rows:
        """On default, CVA becomes the loss on today's exposure, and DVA goes."""
        state, party, entries = self.state, self.state.counterparties[name], self._held[name]
        losses = [sum(entry.exposure.loss(side) for entry in entries) for side in _SIDES]
        models = state.credit_models(name)
        tilts = [sum(one.tilts for entry in entries if (one := entry.exposure.at_default[side])) for side in _SIDES]
        names = (state.credit_curve_of(party), state.setup.own_credit)
        curves = (state.credit_of(party), state.own_credit())

        def loss_on(side: int, curve: CreditCurve | None) -> Floats:
            if (model := models[side]) and curve and curve is not model.curve and np.any(tilts[side]):
                return losses[side] + (tilt_changes(model, curve) * tilts[side]).sum(axis=0)
            return np.asarray(losses[side])

        def adjustments(theirs: CreditCurve, ours: CreditCurve | None) -> Floats:
            weights = state.weights_of(theirs, ours)
            epe, ene = map(loss_on, _SIDES, (theirs, ours))
            return np.array([weights.of_cva @ epe, weights.of_dva @ ene, 0.0, 0.0])

        now, rows = adjustments(*curves), {}
        for curve_name in dict.fromkeys(filter(None, names)):
            for label, size, moved in self._moved_curves(curve_name):
                later = adjustments(
                    moved if names[0] == curve_name else curves[0], moved if names[1] == curve_name else curves[1]
                )
                rows[label, size] = (later - now) * size / TINY_STEP
        lost = loss_today(state, party, entries)
        return rows | {(Label("jump_to_default", name), 1.0): np.array([lost, 0.0, 0.0, 0.0]) - now}


def _messages(rows: Mapping[tuple[Label, float], Floats]) -> Iterator[pb.Sensitivity]:
    for (label, shift), amounts in rows.items():
        if amounts.any():
            columns = dict(zip(("cva", "dva", "cva_cross_gamma", "dva_cross_gamma"), amounts.tolist(), strict=True))
            yield pb.Sensitivity(**label._asdict(), shift=shift, **columns)
