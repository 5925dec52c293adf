"""The fixed rate or forward rate at which a deal's value just pays for its adjustments."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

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


class _Rate(NamedTuple):
    """Where a trade holds its rate or price."""

    terms: Any  # a message within the trade
    field: str
    units: float = 1.0  # the field is the rate times this

    def get(self) -> float:
        return float(getattr(self.terms, self.field)) / self.units

    def set(self, rate: float) -> None:
        for step in getattr(self.terms, "rate_steps", ()):
            step.value += rate - self.get()
        setattr(self.terms, self.field, rate * self.units)


def _rate_of(trade: Trade) -> _Rate | None:
    """A swap's first fixed rate, an exchange rate, or else the `rate` or `strike` of a product that is no option."""
    match product := trade.WhichOneof("product"):
        case None:
            return None
        case "swap":
            return next((_Rate(leg.fixed, "rate") for leg in trade.swap.legs if leg.HasField("fixed")), None)
        case "fx_forward":
            return _Rate(trade.fx_forward, "notional2", trade.fx_forward.notional)
        case "fx_swap":
            return _Rate(trade.fx_swap, "far_notional2", trade.fx_swap.far_notional or trade.fx_swap.notional)
    if hasattr(terms := getattr(trade, product), "option"):
        return None
    return next((_Rate(terms, field) for field in ("rate", "strike") if hasattr(terms, field)), None)


class BreakEven:
    """The secant method, on one state. While `rate` is None, try the `proposal` and give its trials to `advance`."""

    def __init__(self, before: State, change: Change, removed: Mapping[str, set[str]]) -> None:
        """`removed` has the ids of the trades that the change takes out, by netting set."""
        self._book = Book()
        self._book.state = before
        self._book.trades = {key: Trade(netting_set=name) for name, ids in removed.items() for key in ids}
        self._change = change
        self._tried: list[tuple[float, float]] = []  # each rate, and the deal's value less its adjustments there
        rate = self._rate_in(change)
        self.given = self._next = rate.get()
        self._scale = 1.0 if rate.field == "rate" else self.given or 1.0
        self.rate: float | None = None

    @staticmethod
    def suits(change: Change) -> bool:
        return len(change.put.trades) == 1 and _rate_of(change.put.trades[0]) is not None

    @staticmethod
    def _rate_in(change: Change) -> _Rate:
        rate = _rate_of(change.put.trades[0])
        assert rate, "only for a change that `suits`"
        return rate

    def proposal(self) -> Proposal:
        (change := Change()).CopyFrom(self._change)
        self._rate_in(change).set(self._next)
        return self._book.propose(change)

    def advance(self, state: State, trials: Mapping[str, Trial]) -> None:
        """`state` is the proposal's. The first trials are those of the deal as it was given."""
        gain = 0.0
        for name, trial in trials.items():
            weighting = Weighting(state, state.portfolios[name].terms.counterparty)
            change = Measures.of(trial.after, weighting).less(Measures.of(trial.before, weighting))
            gain += change.amounts.npv - change.amounts.total_xva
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
