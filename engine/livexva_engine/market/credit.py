"""Credit curves, from hazard rates or CDS spreads."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from livexva_engine.arrays import Floats
from livexva_engine.dates.days import YEAR, parse_tenor
from livexva_engine.errors import Invalid, Unmet, about
from livexva_engine.market.cds import StandardCds, standard_maturity
from livexva_engine.market.curve import Curve, Instrument, bootstrap
from livexva_engine.market.frame import Frame
from livexva_engine.market.quotes import Quote
from livexva_engine.market.rates import pillars_of

DEFAULT_RECOVERY = 0.4
HIGHEST_HAZARD = 20.0


class CreditCurve(NamedTuple):
    survival: Curve
    recovery: float
    from_spreads: bool  # if so, it moves with the base currency's discount curve

    @property
    def hazards(self) -> Floats:
        """The flat rate between each two of the curve's nodes."""
        return -np.diff(self.survival.logs) / np.diff(self.survival.days) * YEAR

    @property
    def hazard_per_spread(self) -> float:
        """By the credit triangle. A quoted spread accrues on ACT/360."""
        return (YEAR / 360 if self.from_spreads else 1.0) / (1 - self.recovery)


def credit_curve(frame: Frame, quotes: list[Quote], discount: Callable[[], Curve]) -> CreditCurve:
    recovery = next((quote.value for quote in quotes if quote.kind == "recovery"), DEFAULT_RECOVERY)
    hazards = [quote for quote in quotes if quote.kind == "hazard_rate"]
    spreads = [quote for quote in quotes if quote.kind == "cds_spread"]
    if hazards and spreads:
        raise Invalid(f"{spreads[0]} cannot be mixed with {hazards[0]}: a curve takes spreads or hazard rates")
    if spreads:
        return CreditCurve(_from_spreads(frame, spreads, recovery, discount()), recovery, True)
    if not hazards:
        raise Unmet("has no hazard_rate or cds_spread quotes")
    nodes = pillars_of(frame, hazards)
    pillars = [day for day, _ in nodes]
    logs = -np.cumsum(np.diff([0, *pillars]) / YEAR * [quote.value for _, quote in nodes])
    return CreditCurve(Curve.through(pillars, logs.tolist()), recovery, False)


def _from_spreads(frame: Frame, quotes: list[Quote], recovery: float, discount: Curve) -> Curve:
    pillars = []
    for quote in quotes:
        with about(str(quote)):
            is_date = "-" in quote.point
            tenor = None if is_date else parse_tenor("point", quote.point)
            pillars.append(frame.future(standard_maturity(frame.as_of, tenor)) if tenor else frame.pillar(quote.point))

    def instrument(quote: Quote, pillar: int) -> Instrument:
        cds = StandardCds(frame.as_of, frame.as_of + pillar, discount, pillars)
        return Instrument(quote, pillar, lambda survival: cds.value(survival, recovery, quote.value))

    return bootstrap(list(map(instrument, quotes, pillars)), 0.0, HIGHEST_HAZARD, "hazard rate")
