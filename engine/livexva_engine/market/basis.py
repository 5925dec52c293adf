"""The cross-currency basis: a spread curve that multiplies a currency's discount factors in cross-currency trades."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from livexva_engine.arrays import Floats
from livexva_engine.dates.conventions import Index
from livexva_engine.dates.days import Tenor, parse_tenor
from livexva_engine.dates.schedule import ScheduleRule, periods
from livexva_engine.errors import about
from livexva_engine.market.curve import Curve, Instrument, bootstrap
from livexva_engine.market.frame import Frame
from livexva_engine.market.quotes import Quote

_SPOT_LAG = 2


class BasisLeg(NamedTuple):
    overnight: Index
    projection: Curve
    discount: Curve


def basis_curve(frame: Frame, quotes: list[Quote], first: BasisLeg, second: BasisLeg) -> Curve:
    """Each quote's swap is quarterly, starts at spot and exchanges constant notionals at the forward rate for its
    start. So its two legs, each per unit of notional and valued at the start, are worth the same."""
    calendar = frame.conventions.calendar(f"{first.overnight.calendar}+{second.overnight.calendar}")
    start = calendar.advance(calendar.advance(frame.as_of, 0), _SPOT_LAG)

    def instrument(quote: Quote) -> Instrument:
        rule = ScheduleRule(Tenor(3, 0), first.overnight.day_count, calendar)
        with about(str(quote)):
            dates = periods(start, parse_tenor("point", quote.point).after(start), rule)
            pillar = frame.future(int(dates.end[-1]))
        days = np.append(start, dates.end) - frame.as_of

        def value(leg: BasisLeg, spread: float) -> Callable[[Floats], float]:
            amounts = np.expm1(-np.diff(leg.projection.log(days))) + spread * dates.accrual
            amounts[-1] += 1
            discount = leg.discount(days)
            return lambda basis: float(amounts @ (discount * basis)[1:] / (discount * basis)[0])

        ours = value(first, quote.value)
        theirs = value(second, 0.0)(np.ones(len(days)))
        return Instrument(quote, pillar, lambda basis: ours(basis(days)) - theirs)

    return bootstrap(list(map(instrument, quotes)), -0.5, 0.5, "basis")
