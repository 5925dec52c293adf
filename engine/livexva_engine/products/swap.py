"""Swaps, as lists of legs."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from livexva.v1 import trade_pb2 as pb
from livexva_engine.arrays import Ints
from livexva_engine.dates.conventions import Index, currency_code
from livexva_engine.dates.days import Tenor, iso
from livexva_engine.errors import Invalid, Refusal, at_most
from livexva_engine.products.legs import LegDefaults, ScheduledLeg, add_leg, schedule_leg
from livexva_engine.products.resets import add_resetting_leg, leg_that_sets
from livexva_engine.products.resolution import Resolution, sign_of

_QUARTERLY = Tenor(3, 0)
_MAX_LEGS = 100


def resolve_swap(out: Resolution, swap: pb.Swap) -> None:
    legs = schedule_swap(out, swap)
    if swap.exercised_on:
        legs = legs_since(legs, out.day("exercised_on", swap.exercised_on))
    sized = [leg for leg in legs if leg.terms.notional] or legs
    spread_leg = next((leg for leg in sized if not leg.index), sized[0])
    for leg, terms in zip(legs, swap.legs, strict=True):
        if terms.resets:
            add_resetting_leg(out, leg, leg_that_sets(leg, legs, swap), bears_spread=leg is spread_leg)
        else:
            add_leg(out, leg, bears_spread=leg is spread_leg)
    currencies = list(dict.fromkeys(leg.currency for leg in legs))
    if len(currencies) == 1:
        _add_rate_positions(out, legs)
    else:
        _add_fx_position(out, legs, currencies)


def shared_starts(legs: Sequence[ScheduledLeg]) -> Ints:
    """The days on which every leg starts a period: where the swap can be entered with no coupon for free."""
    return functools.reduce(np.intersect1d, (leg.periods.start for leg in legs))


def legs_since(legs: Sequence[ScheduledLeg], day: int) -> list[ScheduledLeg]:
    starts = shared_starts(legs)
    if not len(later := starts[starts >= day]):
        raise Invalid(f"the legs start no period together on or after {iso(day)}")
    return [leg.since(int(later[0])) for leg in legs]


def schedule_swap(out: Resolution, swap: pb.Swap) -> list[ScheduledLeg]:
    terms, indices, legs = list(swap.legs), list[Index | None](), []
    currencies = {leg.currency for leg in terms}
    if not 0 < len(currencies) <= 2:
        raise Invalid(f"a swap takes legs in one currency or two, not {len(currencies)}")
    at_most("legs", len(terms), _MAX_LEGS)
    number = 0
    try:
        for number, leg in enumerate(terms, 1):  # noqa: B007 (named in a refusal)
            currency = currency_code("currency", leg.currency)
            coupon = leg.WhichOneof("coupon")
            if not coupon:
                raise Invalid("needs a fixed rate or a floating index")
            indices.append(out.conventions.index(leg.floating.index, currency) if coupon == "floating" else None)
        defaults_of = _cross_currency_defaults if len(currencies) == 2 else _single_currency_defaults
        defaults = defaults_of(out, terms, indices)
        for number, leg in enumerate(terms, 1):
            sign = sign_of(leg.side, pb.SIDE_RECEIVE, pb.SIDE_PAY)
            legs.append(schedule_leg(out, leg, indices[number - 1], defaults[number - 1], sign))
    except Refusal as refusal:
        raise refusal.within(f"leg {number}") from None
    return legs


def _single_currency_defaults(out: Resolution, legs: list[pb.Leg], indices: list[Index | None]) -> list[LegDefaults]:
    lead = next(filter(None, indices), None) or out.conventions.index("", legs[0].currency)
    fixed = LegDefaults(lead.fixed_frequency, lead.fixed_day_count, lead.calendar, lead.payment_lag)
    return [LegDefaults.of(index) if index else fixed for index in indices]


def _cross_currency_defaults(out: Resolution, legs: list[pb.Leg], indices: list[Index | None]) -> list[LegDefaults]:
    leads = [index or out.conventions.index("", leg.currency) for leg, index in zip(legs, indices, strict=True)]
    calendar = "+".join(lead.calendar for lead in leads)
    return [LegDefaults(_QUARTERLY, lead.day_count, calendar, 0) for lead in leads]


def _add_rate_positions(out: Resolution, legs: list[ScheduledLeg]) -> None:
    """We are long rates on a floating leg that we receive, or, with no floating leg, on a fixed leg that we pay."""
    last_day, as_of = max(leg.last_day for leg in legs), out.frame.as_of
    floating = sorted(((leg.index.name, leg) for leg in legs if leg.index), key=lambda named: named[0])
    if len(floating) == 2 and floating[0][0] != floating[1][0] and floating[0][1].sign != floating[1][1].sign:
        (first, leg), (second, other) = floating
        notional = max(leg.mean_notional(as_of), other.mean_notional(as_of))
        out.add_rate_position(leg.currency, leg.sign, notional, leg.span, last_day, basis=f"{first}/{second}")
        return
    for leg in [leg for _, leg in floating] or legs:
        delta = leg.sign if floating else -leg.sign
        out.add_rate_position(leg.currency, delta, leg.mean_notional(as_of), leg.span, last_day)


class _Size(NamedTuple):
    """Of a leg. They order by notional."""

    notional: float
    sign: float
    currency: str

    @property
    def amount(self) -> tuple[str, float]:
        return self.currency, self.notional


def _add_fx_position(out: Resolution, legs: list[ScheduledLeg], currencies: list[str]) -> None:
    """Of several legs in one currency, the largest stands for it."""
    sizes = [_Size(leg.mean_notional(out.frame.as_of), leg.sign, leg.currency) for leg in legs]
    first, second = (max(size for size in sizes if size.currency == currency) for currency in currencies)
    if first.sign == second.sign:
        raise Invalid("a cross-currency swap must pay one currency and receive the other")
    # A leg with no notional yet is as large as the one that sets it.
    size = None if first.notional and second.notional else max(first, second).amount
    out.add_fx_position(first.sign, [first.amount, second.amount], max(leg.last_day for leg in legs), size=size)
