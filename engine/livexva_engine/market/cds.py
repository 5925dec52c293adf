"""The standard credit default swap, by the ISDA standard model."""

from __future__ import annotations

import numpy as np

from livexva_engine.arrays import Floats
from livexva_engine.dates.calendars import joint_calendar
from livexva_engine.dates.days import MONTH_OF, Tenor, days_in_months
from livexva_engine.errors import Invalid
from livexva_engine.market.curve import Curve

_MARCH = 2  # months since the epoch count from January


def _last_twentieth(day: int, every: int) -> int:
    """The month of the last 20th on or before `day`, among every `every`-th month from March."""
    month = int(MONTH_OF[day - 19])
    return month - (month - _MARCH) % every


def standard_maturity(trade_day: int, tenor: Tenor) -> int:
    """By the semi-annual roll: on 20 March and 20 September, tenors move on to 20 June and 20 December."""
    if tenor.days or tenor.months % 3:
        raise Invalid(f"a CDS tenor must be a whole number of quarters, not {tenor}")
    return tenor.after(int(days_in_months(np.array([_last_twentieth(trade_day, 6) + 3]), 20)[0]))


class StandardCds:
    """Protection from today to `maturity`, for a quarterly ACT/360 premium with accrual paid on default.

    Between nodes the hazard rate λ and the forward rate are flat, so the default integrals are exact:

        protection = (1 - R)·∫ P(t)·S(t)·λ(t) dt
        annuity    = Σ τᵢ·P(payᵢ)·S(payᵢ - 1 day) + ∫ accrued(t)·P(t)·S(t)·λ(t) dt - rebate

    The rebate is the premium accrued to tomorrow, which the seller pays back at cash settlement, three business days
    on. Values are per unit of notional. `credit_pillars` are the days on which the hazard rate may step.
    """

    def __init__(self, as_of: int, maturity: int, discount: Curve, credit_pillars: list[int]) -> None:
        weekdays = joint_calendar(frozenset({"WEEKENDS"}))
        months = np.arange(_last_twentieth(as_of, 3) - 3, MONTH_OF[maturity] + 1, 3)
        rolls = weekdays.advance(days_in_months(months, 20), 0)
        rolls = rolls[rolls < maturity]
        starts = rolls[rolls.searchsorted(as_of + 1, "right") - 1 :] - as_of
        ends = np.append(starts[1:], maturity - as_of + 1)  # the maturity date itself accrues
        pays = np.append(starts[1:], weekdays.advance(maturity, 0) - as_of)
        self._last_days = pays - 1.0
        self._coupons = (ends - starts) / 360 * discount(pays)
        self.settlement_discount = float(discount(weekdays.advance(as_of, 3) - as_of))
        self._rebate = float(1 - starts[0]) / 360 * self.settlement_discount

        end = maturity - as_of
        nodes = np.unique(np.concatenate([[0, end], self._last_days, discount.pillars, credit_pillars]))
        self._nodes = nodes[(nodes >= 0) & (nodes <= max(end, self._last_days[-1]))]
        self._log_discount = discount.log(self._nodes)
        left, right = self._nodes[:-1], self._nodes[1:]
        period = np.minimum(self._last_days.searchsorted(left, "right"), len(starts) - 1)
        accrues = right <= self._last_days[-1]
        self._protects = (right <= end).astype(float)
        self._accrued = accrues * (left - (starts[period] - 1) + 0.5) / 360  # the model adds half a day
        self._accruing = accrues * (right - left) / 360

    def legs(self, survival: Curve) -> tuple[float, float]:
        """The values of a unit paid on default, and of a unit premium."""
        log_survival = survival.log(self._nodes)
        log_both = log_survival + self._log_discount
        decay = log_both[:-1] - log_both[1:]
        density = (log_survival[:-1] - log_survival[1:]) * np.exp(log_both[:-1])
        flat, ramp = _decay_integrals(decay)
        on_default = density @ (self._accrued * flat + self._accruing * ramp)
        annuity = self._coupons @ survival(self._last_days) + on_default - self._rebate
        return float(density @ (self._protects * flat)), float(annuity)

    def value(self, survival: Curve, recovery: float, coupon: float) -> float:
        """To the buyer of protection, without accrued premium."""
        protection, annuity = self.legs(survival)
        return (1 - recovery) * protection - coupon * annuity


def _decay_integrals(decay: Floats) -> tuple[Floats, Floats]:
    """∫₀¹ exp(-k·s) ds and ∫₀¹ s·exp(-k·s) ds, for each k."""
    small = np.abs(decay) < 1e-5
    k = np.where(small, 1.0, decay)
    flat = -np.expm1(-k) / k
    ramp = (flat - np.exp(-k)) / k
    return np.where(small, 1 - decay / 2 + decay**2 / 6, flat), np.where(small, 0.5 - decay / 3, ramp)
