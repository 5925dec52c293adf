"""A trade in the form that is valued, and the means of building one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from livexva.v1 import trade_pb2 as pb
from livexva_engine.arrays import Records, join_records
from livexva_engine.capital import sa_ccr
from livexva_engine.dates.days import LONGEST, YEAR, parse_day
from livexva_engine.errors import Invalid
from livexva_engine.market.frame import Frame
from livexva_engine.market.market import Need
from livexva_engine.market.quotes import sorted_pair
from livexva_engine.products.flows import FLOW, make_flows

Amount = tuple[int, float]  # a currency's number, and so much of it


class PositionTerms(NamedTuple):
    """An SA-CCR position before exchange rates are known."""

    bucket: sa_ccr.Bucket
    delta: float
    notionals: tuple[Amount, ...]  # the one that is worth most counts
    duration: float  # supervisory; 1 outside rates
    maturity: float  # years


@dataclass(frozen=True, eq=False, slots=True)
class ResolvedTrade:
    """It depends on the terms and the frame, never on quotes."""

    trade_id: str
    flows: Records  # those still to be paid
    positions: tuple[PositionTerms, ...]
    needs: frozenset[Need]
    last_day: int  # of payment; 0 once the trade has matured

    def __reduce__(self) -> tuple[object, ...]:
        # A pickled record array spells out its dtype, which costs more than the flows. Actors need no `needs`.
        return _unpickle, (self.trade_id, self.flows.tobytes(), self.positions, self.last_day)


def _unpickle(trade_id: str, flows: bytes, positions: tuple[PositionTerms, ...], last_day: int) -> ResolvedTrade:
    return ResolvedTrade(trade_id, join_records([flows], FLOW), positions, frozenset(), last_day)  # type: ignore[list-item]


def sign_of(side: int, positive: int, negative: int) -> float:
    if side not in (positive, negative):
        names = (pb.Side.Name(choice).removeprefix("SIDE_").lower() for choice in sorted((positive, negative)))
        raise Invalid(f"side must be {' or '.join(names)}")
    return 1.0 if side == positive else -1.0


class Resolution:
    """Gathers one trade's flows, positions and needs. Days given to it are calendar days, not days from as_of."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.conventions = frame.conventions
        self.needs: set[Need] = set()
        self._flows: list[Records] = []
        self._positions: list[PositionTerms] = []
        self._currencies: dict[str, int] = {}
        self._last_day = 0

    def day(self, field: str, text: str) -> int:
        day = parse_day(field, text)
        if day - self.frame.as_of > LONGEST:
            raise Invalid(f"{field} {text} is more than a century after as_of")
        return day

    def years(self, day: int) -> float:
        return (day - self.frame.as_of) / YEAR

    def currency(self, name: str) -> int:
        """The number of a currency in which something is still to be paid."""
        if name not in self._currencies:
            self._currencies[name] = self.frame.currency_number("currency", name)
            self.needs.add(Need("currency", name))
        return self._currencies[name]

    def add_flows(self, flows: Records, last_day: int) -> None:
        self._flows.append(flows)
        self._last_day = max(self._last_day, last_day - self.frame.as_of)

    def add_payment(self, currency: str, day: int, amount: float, annuity: float = 0.0) -> None:
        """A flow on as_of counts as paid."""
        if (pay := day - self.frame.as_of) > 0:
            self.add_flows(
                make_flows(1, currency=self.currency(currency), pay=pay, amount=amount, annuity=annuity), day
            )

    def add_rate_position(
        self, currency: str, delta: float, notional: float, period: tuple[int, int], last_day: int, basis: str = ""
    ) -> None:
        if last_day > self.frame.as_of:
            start, end = self.years(period[0]), self.years(period[1])
            bucket = sa_ccr.Bucket(
                "ir", f"{currency}:basis:{basis}" if basis else currency, sa_ccr.maturity_bucket(end)
            )
            notionals, duration = ((self.currency(currency), notional),), sa_ccr.supervisory_duration(start, end)
            self._positions.append(PositionTerms(bucket, delta, notionals, duration, self.years(last_day)))

    def add_fx_position(self, delta: float, amounts: Sequence[tuple[str, float]], last_day: int) -> None:
        """`delta` is 1 if we gain when the first of the two currencies rises. Only foreign amounts count."""
        if last_day > self.frame.as_of:
            (first, _), (second, _) = amounts
            notionals = tuple((self.currency(name), size) for name, size in amounts if name != self.frame.base_currency)
            bucket, delta = sa_ccr.Bucket("fx", sorted_pair(first, second)), delta if first < second else -delta
            self._positions.append(PositionTerms(bucket, delta, notionals, 1.0, self.years(last_day)))

    def finish(self, trade_id: str) -> ResolvedTrade:
        flows = join_records(self._flows, FLOW)
        return ResolvedTrade(trade_id, flows, tuple(self._positions), frozenset(self.needs), self._last_day)
