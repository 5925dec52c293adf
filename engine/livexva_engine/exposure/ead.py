"""A netting set's exposure at default, by the methods that need no simulation."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from livexva_engine.arrays import Floats
from livexva_engine.capital import basel_ii, sa_ccr
from livexva_engine.capital.charges import discounted_maturity, effective_maturity
from livexva_engine.dates.days import YEAR
from livexva_engine.exposure.agreement import Csa
from livexva_engine.exposure.environment import Environment
from livexva_engine.products.resolved import PositionTerms, ResolvedTrade

_CEM_CATEGORIES = {"fx": "fx_gold", "gold": "fx_gold", "electricity": "other_commodity"}


class Ead(NamedTuple):
    """It adds up over trades that do not net, each of which is its own netting set in the capital rules."""

    sa_ccr: float = 0.0
    ead: float = 0.0  # by the chosen method
    ead_years: float = 0.0  # M·EAD
    exposure_years: float = 0.0  # M·D·EAD, which the CVA charges take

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

    @classmethod
    def of(cls, environment: Environment, trades: Sequence[ResolvedTrade]) -> Sizes:
        prices, method = environment.prices, environment.exposure_method
        positions = [terms for trade in trades for terms in trade.positions]
        sizes = [(terms, prices.notional(terms)) for terms in positions if terms.weighs]
        netted: Counter[tuple[str, str]] = Counter()
        for trade in trades if method == "standardised_method" else ():
            for key, amount in _risk_positions(environment, trade):
                netted.update({key: amount})
        return cls(
            sa_ccr.EffectiveNotionals.of(prices.rules, prices.positions(positions)),
            sum(size for _, size in sizes),
            sum(size * terms.maturity for terms, size in sizes),
            sum(_add_on(environment, *size) for size in sizes) if method == "cem" else 0.0,
            netted,
        )

    def __add__(self, other: Sizes) -> Sizes:
        positions = Counter(self.risk_positions)
        positions.update(other.risk_positions)
        sums = self.notional + other.notional, self.notional_years + other.notional_years
        return Sizes(self.notionals + other.notionals, *sums, self.gross_add_on + other.gross_add_on, positions)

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


def exposure_at_default(environment: Environment, sizes: Sizes, npvs: Floats, csa: Csa | None, held: float) -> Ead:
    """`held` is the collateral, in the base currency. In SA-CCR a set is margined only if the counterparty posts."""
    rules, npv, nica, margin = environment.prices.rules, float(npvs.sum()), 0.0, None
    if csa and math.isfinite(csa.threshold_receive):
        spot = environment.prices.spots[csa.currency]
        floor = sa_ccr.mpor_floor(rules, large_or_illiquid=len(npvs) > rules["sa_ccr"]["large_netting_set"])
        nica = csa.independent_amount * spot
        margin = sa_ccr.Margin(csa.threshold_receive * spot, csa.mta_receive * spot, max(csa.mpor_days, floor))
    ead = standard = sa_ccr.exposure_at_default(rules, sizes.notionals, npv, held - nica, nica, margin).ead
    if environment.exposure_method == "cem":
        ead = basel_ii.current_exposure(rules, npv, float(npvs.clip(0).sum()), sizes.gross_add_on, held).ead
    elif environment.exposure_method == "standardised_method":
        ead = basel_ii.standardised_exposure(rules, npv, sizes.risk_positions, held)
    maturity = sizes.maturity(environment)
    return Ead(standard, ead, ead * maturity, ead * discounted_maturity(rules, maturity))
