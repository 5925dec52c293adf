"""What a user should know about how one netting set was valued."""

from __future__ import annotations

from collections.abc import Iterator

from livexva.v1.settings_pb2 import UnderlyingClass
from livexva_engine.book.parties import CSA_AMOUNTS, Portfolio
from livexva_engine.book.state import State
from livexva_engine.capital.rules import GRADES
from livexva_engine.exposure.exposure import Exposure


def netting_set_warnings(state: State, portfolio: Portfolio, exposure: Exposure) -> Iterator[str]:
    last_day = exposure.last_day
    for measure, at_default in zip(("CVA", "DVA"), exposure.at_default, strict=True):
        if at_default and at_default.is_floored:
            yield f"a negative intensity takes its {measure}'s exposure below zero on some dates: it is taken as 0"
    frame, days, grade = state.market.frame, state.setup.simulation.days, portfolio.agreement.grade
    if last_day > days[-1]:
        yield f"trades run to {frame.iso(last_day)}, past the grid, so the integrals stop at {frame.iso(days[-1])}"
    elif 0 < last_day <= days[min(2, len(days) - 1)] and last_day > 2:
        yield f"trades end on {frame.iso(last_day)}, within two steps of the grid, which is too coarse for their CVA"
    csa = portfolio.agreement.csa
    if csa and csa.required(0.0) and state.setup.keeps_independent_amount and last_day < days[-1] - 365:
        yield "its independent amount counts for years after its last trade: see collateral.return_independent_amount"
    if not csa and any(getattr(portfolio.terms, name) for name in (*CSA_AMOUNTS, "collateral_spread")):
        yield "it has no csa, so its thresholds and other collateral terms are not used"
    is_basel_ii = state.setup.exposure_method in ("cem", "standardised_method")
    for name in portfolio.named("underlying"):
        given = state.setup.settings.underlyings.get(name, UnderlyingClass())
        taken = frame.underlyings[name]
        for field, is_used, default in (
            ("sa_ccr_subclass", True, taken.subclass),
            ("sa_cva_bucket", bool(state.setup.shifts), f"bucket {taken.bucket}, other"),
            ("basel_ii_category", is_basel_ii and taken.category == "other_commodity", taken.category),
        ):
            if is_used and not getattr(given, field):
                yield f"{name} has no {field} in [underlyings], so counts as {default}"
    for trigger in portfolio.named("trigger"):
        if GRADES.index(grade) > GRADES.index(trigger):
            yield f"the rating is already below the downgrade_trigger {trigger}, so that is taken not to be acted on"
