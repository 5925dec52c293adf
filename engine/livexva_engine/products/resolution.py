"""The means of building a resolved trade."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from livexva.v1 import trade_pb2 as pb
from livexva_engine.arrays import Ints, Records, join_records
from livexva_engine.capital import sa_ccr
from livexva_engine.dates.calendars import parse_roll
from livexva_engine.dates.days import LONGEST, YEAR, iso, parse_day
from livexva_engine.errors import Invalid, at_most
from livexva_engine.market.frame import Frame, Underlying
from livexva_engine.market.market import Need
from livexva_engine.market.quotes import sorted_pair
from livexva_engine.products.flows import FLOW, make_flows
from livexva_engine.products.resolved import Moneyness, Options, PositionTerms, ResolvedTrade, Right, Termination

MAX_FLOWS, MAX_LISTED_DATES = 100_000, 1000  # in one trade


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
        self.is_cross = False  # whether the trade is in two currencies
        self.last_day = frame.as_of
        self._flows: list[Records] = []
        self._count = 0
        self._positions: list[PositionTerms] = []
        self._currencies: dict[str, int] = {}
        self._options: list[Options] = []
        self._right: Right | None = None

    def day(self, field: str, text: str) -> int:
        day = parse_day(field, text)
        if day - self.frame.as_of > LONGEST:
            raise Invalid(f"{field} {text} is more than a century after as_of")
        return day

    def days(self, field: str, texts: Sequence[str]) -> list[int]:
        at_most(f"dates in {field}", len(texts), MAX_LISTED_DATES)
        days = [self.day(f"a date in {field}", text) for text in texts]
        if any(later <= day for day, later in pairwise(days)):
            raise Invalid(f"the dates in {field} must increase")
        return days

    def adjusted(self, day: int, convention: str, calendar: str, days_before: int = 0) -> int:
        """For the dates that stay as they are unless their terms say otherwise."""
        if not (convention or days_before):
            return day
        if not calendar:
            raise Invalid(f"{iso(day)} cannot be moved to a business day without a calendar")
        open_days = self.conventions.calendar(calendar)
        day = open_days.adjust(day, parse_roll(convention or "unadjusted"))
        return open_days.advance(day, -days_before) if days_before else day

    def years(self, day: int) -> float:
        return (day - self.frame.as_of) / YEAR

    def currency(self, name: str) -> int:
        """The number of a currency in which something is still to be paid."""
        if name not in self._currencies:
            self._currencies[name] = self.frame.currency_number("currency", name)
            self.needs.add(Need("currency", name))
        return self._currencies[name]

    def link(
        self, flows: Records, asset: str | Underlying, currency: str, fixings: Ints | int, delivery: Ints | int
    ) -> None:
        """Makes flows in `currency` worth so many units of another currency, or of an underlying."""
        if isinstance(asset, Underlying):
            flows["link"], need = asset.number, Need("price_fixing", asset.name)
            self.needs.add(Need("underlying", asset.name))
        else:
            flows["link"] = self.currency(asset)
            need = Need("fx_fixing", sorted_pair(asset, currency))
        flows["link_fixing"] = fixings - self.frame.as_of
        flows["link_delivery"] = delivery - self.frame.as_of
        self.needs.update(need._replace(first=day) for day in flows["link_fixing"].tolist() if day <= 0)

    def add_flows(self, flows: Records, last_day: int) -> None:
        self._flows.append(flows)
        self._count += len(flows)
        at_most("flows in a trade", self._count, MAX_FLOWS)
        self.last_day = max(self.last_day, last_day)

    def add_payment(self, currency: str, day: int, amount: float, annuity: float = 0.0) -> None:
        """A flow on as_of counts as paid."""
        if (pay := day - self.frame.as_of) > 0:
            self.add_flows(
                make_flows(1, currency=self.currency(currency), pay=pay, amount=amount, annuity=annuity), day
            )

    def add_annuity(self, flows: Records) -> None:
        """Has a running spread paid as it would be on flows that are only optional."""
        self.add_flows(make_flows(len(flows), **{name: flows[name] for name in ("currency", "pay", "annuity")}), 0)

    def add_options(self, sign: float, pairs: Records, expiries: Ints) -> None:
        self._options.append(Options(pairs, np.full(len(expiries), sign), expiries - self.frame.as_of))
        self.last_day = max(self.last_day, self.frame.as_of + int(pairs["pay"].max()))

    def add_right(self, right: Right) -> None:
        at_most("exercise dates", len(right.days), MAX_LISTED_DATES)
        self._right = right
        self.last_day = max(self.last_day, self.frame.as_of + right.last_day)

    def add_rate_position(
        self,
        currency: str,
        delta: float,
        notional: float,
        period: tuple[int, int],
        last_day: int,
        basis: str = "",
        option: Moneyness | None = None,
        weighs: bool = True,
    ) -> None:
        if last_day > self.frame.as_of:
            rules = self.frame.rules
            start = self.years(period[0])
            end = self.years(period[1])
            bucket = sa_ccr.Bucket(
                "ir", f"{currency}:basis:{basis}" if basis else currency, sa_ccr.maturity_bucket(rules, end)
            )
            notionals = ((self.currency(currency), notional),)
            duration = sa_ccr.supervisory_duration(rules, start, end)
            option = option and option._replace(least_shift=self.frame.option_shifts.get(currency, 0.0))
            self._positions.append(
                PositionTerms(bucket, delta, notionals, duration, self.years(last_day), option, weighs, (start, end))
            )

    def add_fx_position(
        self,
        delta: float,
        amounts: Sequence[tuple[str, float]],
        last_day: int,
        option: Moneyness | None = None,
        size: tuple[str, float] | None = None,
    ) -> None:
        """`delta` is 1 if we gain when the first of the two currencies rises. Only foreign amounts count, or `size`."""
        self.is_cross = True
        if last_day > self.frame.as_of:
            (first, _), (second, _) = amounts
            counted = [size] if size else [amount for amount in amounts if amount[0] != self.frame.base_currency]
            notionals = tuple((self.currency(name), units) for name, units in counted)
            bucket = sa_ccr.Bucket("fx", sorted_pair(first, second))
            delta = delta if first < second else -delta
            self._positions.append(PositionTerms(bucket, delta, notionals, 1.0, self.years(last_day), option))

    def add_price_position(
        self, underlying: Underlying, delta: float, units: float, last_day: int, option: Moneyness | None = None
    ) -> None:
        group = "all" if underlying.family == "equity" else sa_ccr.commodity_group(underlying.subclass)
        bucket = sa_ccr.Bucket(underlying.family, group, underlying.name, underlying.subclass)
        self._positions.append(
            PositionTerms(bucket, delta, ((underlying.number, units),), 1.0, self.years(last_day), option)
        )

    def finish(self, trade_id: str, termination: Termination | None, is_hedge: bool) -> ResolvedTrade:
        flows = join_records(self._flows, FLOW)
        positions = self._positions
        last_day = self.last_day - self.frame.as_of
        if self.is_cross:
            flows["cross"] = True
        if termination and termination.mandatory is not None:
            if termination.mandatory <= 0:
                return ResolvedTrade(trade_id, flows[:0], (), 0)
            last_day = min(last_day, termination.mandatory)
            positions = [terms._replace(maturity=min(terms.maturity, last_day / YEAR)) for terms in positions]
        return ResolvedTrade(
            trade_id=trade_id,
            flows=flows,
            positions=tuple(positions),
            last_day=last_day,
            options=join_options(self._options) if self._options else None,
            right=self._right,
            termination=termination,
            is_hedge=is_hedge,
            needs=frozenset(self.needs),
        )


def join_options(parts: Sequence[Options]) -> Options:
    flows, signs, expiries = zip(*parts, strict=True)
    return Options(join_records(flows, FLOW), np.concatenate(signs), np.concatenate(expiries))
