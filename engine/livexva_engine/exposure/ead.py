"""A netting set's exposure at default, by the methods that need no simulation, today and projected."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from livexva_engine.arrays import Floats
from livexva_engine.capital import basel_ii, sa_ccr
from livexva_engine.capital.charges import discounted_maturity, effective_maturity
from livexva_engine.dates.days import YEAR
from livexva_engine.exposure.agreement import Csa
from livexva_engine.exposure.environment import Environment
from livexva_engine.exposure.run_off import RunOff
from livexva_engine.products.resolved import PositionTerms, ResolvedTrade

_CEM_CATEGORIES = {"fx": "fx_gold", "gold": "fx_gold", "electricity": "other_commodity"}


class Ead(NamedTuple):
    """It adds up over trades that do not net, each of which is its own netting set in the capital rules."""

    sa_ccr: float = 0.0
    ead: float = 0.0  # by the chosen method
    ead_years: float = 0.0  # M·EAD
    exposure_years: float = 0.0  # M·D·EAD, which the CVA charges take
    cem: float = 0.0  # without initial margin, so that nothing in it is simulated

    def plus(self, other: Ead) -> Ead:
        return Ead(*(mine + theirs for mine, theirs in zip(self, other, strict=True)))


@dataclass(frozen=True)
class Sizes:
    """What the methods need of the trades. It adds up over them."""

    notionals: sa_ccr.EffectiveNotionals
    notional: float
    notional_years: float
    gross_add_on: float  # in CEM
    risk_positions: basel_ii.RiskPositions
    run_off: RunOff | None

    @classmethod
    def of(cls, environment: Environment, trades: Sequence[ResolvedTrade]) -> Sizes:
        prices, method = environment.prices, environment.exposure_method
        positions = [terms for trade in trades for terms in trade.positions]
        sizes = [(terms, prices.notional(terms)) for terms in positions if terms.weighs]
        netted: Counter[tuple[str, str]] = Counter()
        for trade in trades if method == "standardised_method" else ():
            for key, amount in _risk_positions(environment, trade):
                netted.update({key: amount})
        sized = list(prices.positions(positions))
        return cls(
            sa_ccr.EffectiveNotionals.of(prices.rules, sized),
            sum(size for _, size in sizes),
            sum(size * terms.maturity for terms, size in sizes),
            sum(_add_on(environment, *size) for size in sizes),
            netted,
            RunOff.of(prices, environment.simulation.grid, positions, sized) if environment.projects_ead else None,
        )

    def __add__(self, other: Sizes) -> Sizes:
        positions = Counter(self.risk_positions)
        positions.update(other.risk_positions)
        sums = self.notional + other.notional, self.notional_years + other.notional_years
        run_off = self.run_off.plus(other.run_off) if self.run_off and other.run_off else None
        return Sizes(
            self.notionals + other.notionals, *sums, self.gross_add_on + other.gross_add_on, positions, run_off
        )

    def maturity(self, environment: Environment) -> float:
        return effective_maturity(environment.prices.rules, self.notional, self.notional_years)


def _category(environment: Environment, bucket: sa_ccr.Bucket) -> str:
    return environment.categories[str(bucket.component)] if bucket.subclass else bucket.asset_class


def _add_on(environment: Environment, terms: PositionTerms, notional: float) -> float:
    """A floating/floating swap in one currency has none."""
    category, is_basis = _category(environment, terms.bucket), ":basis:" in terms.bucket.hedging_set
    category = _CEM_CATEGORIES.get(category, category)
    return 0.0 if is_basis else basel_ii.gross_add_on(environment.prices.rules, category, notional, terms.maturity)


def _risk_positions(environment: Environment, trade: ResolvedTrade) -> Iterator[tuple[tuple[str, str], float]]:
    """Certain flows give their value times their duration in each currency, in the trade's maturity band. Options on
    rates, and the other classes, give their SA-CCR delta times their adjusted notional."""
    prices, currencies = environment.prices, environment.currencies
    flows, fixed, floating, _ = prices.price(trade.flows)
    years = (
        fixed * flows["pay"] + floating * (flows["pay"] + flows["power"] * (flows["start"].clip(0) - flows["end"]))
    ) / YEAR
    band = sa_ccr.maturity_bucket(prices.rules, trade.last_day / YEAR)
    if band or not flows["cross"].any():  # the legs of an FX trade of under a year count only as FX
        for number, duration in enumerate(np.bincount(flows["currency"], years).tolist()):
            yield ("ir", f"{currencies[number]} {band}"), -duration
    for terms, (bucket, delta, notional, _) in zip(trade.positions, prices.positions(trade.positions), strict=True):
        if bucket.asset_class == "fx":
            for currency, sign in ((bucket.hedging_set[:3], 1), (bucket.hedging_set[3:], -1)):
                yield ("fx", currency), sign * delta * notional * (currency != currencies[0])
        elif bucket.asset_class != "ir":
            yield (_category(environment, bucket), str(bucket.component)), delta * notional
        elif terms.option:
            yield ("ir", f"{bucket.hedging_set} {bucket.component}"), delta * notional


def _margined(environment: Environment, csa: Csa | None, trades: int) -> tuple[sa_ccr.Margin | None, float]:
    """SA-CCR's terms and the independent amount, in the base currency. A set is margined only if they post."""
    if not csa or math.isinf(csa.threshold_receive):
        return None, 0.0
    rules, spot = environment.prices.rules, environment.prices.spots[csa.currency]
    floor = sa_ccr.mpor_floor(rules, large_or_illiquid=trades > rules["sa_ccr"]["large_netting_set"])
    margin = sa_ccr.Margin(csa.threshold_receive * spot, csa.mta_receive * spot, max(csa.mpor_days, floor))
    return margin, csa.independent_amount * spot


def exposure_at_default(
    environment: Environment,
    sizes: Sizes,
    npvs: Floats,
    csa: Csa | None = None,
    held: float = 0.0,
    initial: float = 0.0,
) -> Ead:
    """`held` is the collateral, and `initial` the initial margin that we have received, in the base currency."""
    rules, npv, (margin, nica) = environment.prices.rules, float(npvs.sum()), _margined(environment, csa, len(npvs))
    ead = standard = sa_ccr.exposure_at_default(rules, sizes.notionals, npv, held - nica, nica + initial, margin).ead
    current = rules, npv, float(npvs.clip(0).sum()), sizes.gross_add_on
    cem = basel_ii.current_exposure(*current, held).ead
    if environment.exposure_method == "cem":
        ead = basel_ii.current_exposure(*current, held + initial).ead
    elif environment.exposure_method == "standardised_method":
        ead = basel_ii.standardised_exposure(rules, npv, sizes.risk_positions, held + initial)
    maturity = sizes.maturity(environment)
    amounts = standard, ead, ead * maturity, ead * discounted_maturity(rules, maturity), cem
    return Ead(*map(float, amounts))


def projected_ead(
    environment: Environment, run_off: RunOff, csa: Csa | None, trades: int, owed: Floats, epe: Floats, initial: Any
) -> Floats:
    """SA-CCR's EAD and M·D·EAD on each date, discounted: [2, date].

    `owed` is the expected value less collateral, `initial` the initial margin received and `epe` the exposure after
    both, each [date] and discounted. The multiplier is taken at the expected value.
    """
    rules, (margin, nica) = environment.prices.rules, _margined(environment, csa, trades)
    discount = environment.prices.unit_value(0, environment.simulation.grid)
    amounts = owed / discount, -nica, nica + initial / discount
    ead: Any = sa_ccr.exposure_at_default(rules, run_off.notionals, *amounts, margin, epe / discount).ead
    is_live = run_off.notional > 0
    maturity = np.maximum(run_off.notional_years / (run_off.notional + ~is_live), rules["cva"]["maturity_floor"])
    ead = np.where(is_live, ead * discount, rules["sa_ccr"]["alpha"] * epe)
    return np.array([ead, ead * discounted_maturity(rules, maturity)])
