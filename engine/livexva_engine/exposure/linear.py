"""Linear flows on every path: through the polynomial kernel where it suits them, and otherwise the plain path."""

from __future__ import annotations

import numpy as np

from livexva_engine.arrays import Floats, Mask
from livexva_engine.exposure import polynomial
from livexva_engine.exposure.plain import flow_value
from livexva_engine.exposure.timeline import Timeline
from livexva_engine.products.flows import NONE
from livexva_engine.products.prices import PricedFlows


def add_flows(values: Floats, timeline: Timeline, priced: PricedFlows) -> None:
    """Adds their value, over the bank account, to `values` [date, path], which may stop at the last live date."""
    flows, scenarios = priced.flows, timeline.scenarios
    currencies = flows["currency"]
    plain = (flows["link"] != NONE) & (flows["link_fixing"] > 0)
    horizon, length = np.maximum(flows["pay"], flows["end"]), flows["end"] - flows["start"]
    for number in np.flatnonzero(np.bincount(currencies)).tolist():
        paths, mine = timeline.currency(number), currencies == number
        plain |= mine & ((horizon > paths.last_day) | (length > paths.longest_coupon))
        _add_polynomials(values, timeline, number, priced, mine & ~plain)
    for row in np.flatnonzero(plain):
        for date, day in enumerate(timeline.days[timeline.days < flows["pay"][row]].tolist()):
            values[date] += flow_value(scenarios, flows[row], priced.fixed[row], priced.floating[row], day)


def _add_polynomials(values: Floats, timeline: Timeline, number: int, priced: PricedFlows, chosen: Mask) -> None:
    flows, fixed, floating = priced[:3] if chosen.all() else (part.compress(chosen) for part in priced[:3])
    if not len(flows):
        return
    scenarios, paths = timeline.scenarios, timeline.currency(number)
    days = timeline.days[: timeline.days.searchsorted(flows["pay"].max())]
    coefficients = polynomial.coefficients(
        *(flows, fixed, floating, days, scenarios.simulation.grid),
        *(paths.mean_reversion, paths.deviation, paths.reach, paths.mean, paths.beta),
    )
    polynomial.accumulate(
        *(values, *coefficients, timeline.states, scenarios.states),
        *(number, scenarios.model.factors.integral_of(number), paths.deflator, paths.centre, paths.deviation),
    )
