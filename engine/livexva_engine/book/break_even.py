"""The fixed rate or forward rate at which a deal's value just pays for its adjustments."""

from __future__ import annotations

from collections.abc import Mapping

from livexva.v1.book_pb2 import Change
from livexva.v1.trade_pb2 import Trade
from livexva_engine.book.book import Book
from livexva_engine.book.measures import Measures, Weighting
from livexva_engine.book.proposal import Proposal
from livexva_engine.book.state import State
from livexva_engine.errors import Unmet
from livexva_engine.exposure.exposure import Trial

_MOST_TRIALS = 12
_FIRST_STEP, _LAST_STEP = 1e-3, 1e-6  # of a rate, or as shares of a price


def _rate(trade: Trade, new: float | None = None) -> float | None:
    """Returns the trade's rate, or None if it has none; then sets it, if a `new` one is given."""
    match product := trade.WhichOneof("product"):
        case "swap":
            if (fixed := next((leg.fixed for leg in trade.swap.legs if leg.HasField("fixed")), None)) is None:
                return None
            for step in fixed.rate_steps if new is not None else ():
                step.value += (new or 0.0) - fixed.rate
            terms, field, units = fixed, "rate", 1.0
        case "fra":
            terms, field, units = getattr(trade, product), "rate", 1.0
        case "fx_forward":
            terms, field, units = getattr(trade, product), "notional2", trade.fx_forward.notional
        case "fx_swap":
            terms, field = getattr(trade, product), "far_notional2"
            units = trade.fx_swap.far_notional or trade.fx_swap.notional
        case "equity_forward" | "commodity_forward" | "commodity_swap":
            terms, field, units = getattr(trade, product), "strike", 1.0
        case _:
            return None
    rate = float(getattr(terms, field)) / units
    if new is not None:
        setattr(terms, field, new * units)
    return rate


class BreakEven:
    """The secant method, on one state. While `rate` is None, try the `proposal` and give its trials to `advance`."""

    def __init__(self, before: State, change: Change, removed: Mapping[str, set[str]]) -> None:
        """`removed` has the ids of the trades that the change takes out, by netting set."""
        self._book, self._change, self._tried = Book(), change, list[tuple[float, float]]()
        self._book.state = before
        self._book.trades = {key: Trade(netting_set=name) for name, ids in removed.items() for key in ids}
        (trade,) = change.put.trades
        self.given = self._next = _rate(trade) or 0.0
        self._scale = 1.0 if trade.WhichOneof("product") in ("swap", "fra") else self.given or 1.0
        self.rate: float | None = None

    @staticmethod
    def suits(change: Change) -> bool:
        return len(change.put.trades) == 1 and _rate(change.put.trades[0]) is not None

    def proposal(self) -> Proposal:
        (change := Change()).CopyFrom(self._change)
        _rate(change.put.trades[0], self._next)
        return self._book.propose(change)

    def advance(self, state: State, trials: Mapping[str, Trial]) -> None:
        """`state` is the proposal's. The first trials are those of the deal as it was given."""
        gain = 0.0
        for name, trial in trials.items():
            weighting = Weighting(state, state.portfolios[name].terms.counterparty)
            change = Measures.of(trial.after, weighting).less(Measures.of(trial.before, weighting))
            gain += change.npv - change.total_xva
        self._tried.append((self._next, gain))
        if not any(trial.alone.last_day for trial in trials.values()):
            raise Unmet("it has no payment left")
        if len(self._tried) == 1:
            self._next += _FIRST_STEP * self._scale
            return
        (earlier, earlier_gain), (last, _) = self._tried[-2:]
        if gain == earlier_gain or len(self._tried) > _MOST_TRIALS:
            raise Unmet("no rate was found at which its value meets its adjustments")
        self._next = last - gain * (last - earlier) / (gain - earlier_gain)
        if abs(self._next - last) < _LAST_STEP * self._scale:  # the step after it would be far smaller
            self.rate = self._next
