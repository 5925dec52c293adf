"""A trade in the form that is valued. Days count from as_of."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from livexva_engine.arrays import Floats, Ints, Records, join_records
from livexva_engine.capital import sa_ccr
from livexva_engine.market.market import Need
from livexva_engine.products.flows import FLOW

Amount = tuple[int, float]  # an asset's number, and so much of it


class Moneyness(NamedTuple):
    """What an option's supervisory delta is found from: its forward is strike ± value/annuity of `flows`."""

    flows: bytes  # what exercise would bring
    strike: float
    is_call: bool
    expiry: float  # years
    least_shift: float | None = None  # for a rate option


class PositionTerms(NamedTuple):
    """An SA-CCR position before the market is known."""

    bucket: sa_ccr.Bucket
    delta: float  # for an option, 1 if bought
    notionals: tuple[Amount, ...]  # the one that is worth most counts
    duration: float  # supervisory; 1 outside rates
    maturity: float  # years
    option: Moneyness | None = None
    weighs: bool = True  # in the effective maturity; of a cap's positions, only the last does
    period: tuple[float, float] | None = None  # of a rate, in years


class Options(NamedTuple):
    """European options, each to receive one flow and pay another."""

    flows: Records  # in pairs: the one received, then the one paid
    signs: Floats  # [option]: 1 if bought
    expiries: Ints  # [option]


class Right(NamedTuple):
    """The right to take on flows, on one of several days."""

    sign: float  # 1 if bought
    days: Ints
    flows: Records  # as the holder has them
    first: Ints  # [flow]: it is taken on by exercise on days[first] to days[last]
    last: Ints
    is_physical: bool  # if not, their value is paid on the day
    underlying: int  # the asset that their value depends on, or NONE for a swap

    @property
    def last_day(self) -> int:
        return int((self.flows["pay"] if self.is_physical else self.days).max())


class Termination(NamedTuple):
    mandatory: int | None = None
    optional: tuple[int, ...] = ()
    holder: float = 1.0  # of the optional breaks: 1 for us, -1 for them
    trigger: str = ""  # the lowest grade at which the trade stays

    @property
    def has_dates(self) -> bool:
        return self.mandatory is not None or bool(self.optional)


@dataclass(frozen=True, eq=False, slots=True)
class ResolvedTrade:
    """It depends on the terms and the frame, never on quotes."""

    trade_id: str
    flows: Records  # those that are certain, and still to be paid
    positions: tuple[PositionTerms, ...]
    last_day: int  # of payment; 0 once the trade has ended
    options: Options | None = None
    right: Right | None = None
    termination: Termination | None = None
    is_hedge: bool = False  # of exposure, in SA-CVA
    needs: frozenset[Need] = frozenset()

    @property
    def trigger(self) -> str:
        return self.termination.trigger if self.termination else ""

    def __reduce__(self) -> tuple[object, ...]:
        # A pickled record array spells out its dtype, which costs more than the flows. Actors need no `needs`.
        rest = self.positions, self.last_day, self.options, self.right, self.termination, self.is_hedge
        return _unpickle, (self.trade_id, self.flows.tobytes(), *rest)


def _unpickle(trade_id: str, flows: bytes, *rest: Any) -> ResolvedTrade:
    return ResolvedTrade(trade_id, join_records([flows], FLOW), *rest)
