"""The inputs and outputs of the methods for exposure at default."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from livexva_engine.arrays import Floats
from livexva_engine.capital import basel_ii, imm, sa_ccr
from livexva_engine.capital.calculator.fields import Fields, Outputs
from livexva_engine.capital.rules import BASEL, Rules
from livexva_engine.errors import Invalid

_CLASSES = [key.partition("/") for key in BASEL["sa_ccr"]["classes"]]


def _period(trade: Fields) -> tuple[float, float]:
    start = trade.number("start")
    return start, trade.number("end", low=max(start, 0.0))


def _bucket(rules: Rules, trade: Fields) -> tuple[sa_ccr.Bucket, int]:
    """And -1 if the hedging set has its pair the other way round."""
    asset_class = trade.choice("asset_class", list(dict.fromkeys(name for name, _, _ in _CLASSES)))
    suffix = f":basis:{trade.text('basis')}" if "basis" in trade else ""
    suffix += "".join(f":{flag}" for flag in ("inflation", "volatility") if trade.flag(flag))
    if asset_class == "ir":
        return sa_ccr.Bucket("ir", trade.text("currency") + suffix, sa_ccr.maturity_bucket(rules, _period(trade)[1])), 1
    if asset_class == "fx":
        pair = trade.text("pair").replace("/", "")
        if len(pair) != 6:
            raise Invalid(f"{trade.name('pair')} must be like EUR/USD")
        turn = 1 if pair[:3] < pair[3:] or "volatility" in suffix else -1
        return sa_ccr.Bucket("fx", min(pair, pair[3:] + pair[:3]) + suffix), turn
    subclass = trade.choice("subclass", [subclass for name, _, subclass in _CLASSES if name == asset_class])
    group = sa_ccr.commodity_group(subclass) if asset_class == "commodity" else "all"
    return sa_ccr.Bucket(asset_class, group + suffix, trade.text("underlying"), subclass), 1


def _position(rules: Rules, trade: Fields) -> sa_ccr.Position:
    bucket, turn = _bucket(rules, trade)
    notional = trade.amount("notional")
    delta = trade.number("direction")
    if abs(delta) != 1:
        raise Invalid(f"{trade.name('direction')} must be 1 or -1")
    if bucket.asset_class in ("ir", "credit"):
        notional *= sa_ccr.supervisory_duration(rules, *_period(trade))
    if "option" in trade:
        option = trade.table("option")
        price, strike = (option.number(name) + option.amount("shift", 0.0) for name in ("price", "strike"))
        if min(price, strike) <= 0:
            raise Invalid(f"{option.path}: the price and the strike must be positive, after any shift")
        is_call = option.choice("type", ("call", "put")) == "call"
        delta *= sa_ccr.option_delta(rules, bucket, is_call, price, strike, option.positive("expiry"))
    if "tranche" in trade:
        tranche = trade.table("tranche")
        delta *= sa_ccr.tranche_delta(*(tranche.number(name, low=0, high=1) for name in ("attach", "detach")))
    return sa_ccr.Position(bucket, turn * delta, notional, trade.amount("maturity"))


def _collateral(rules: Rules, inputs: Fields) -> tuple[float, float, sa_ccr.Margin | None]:
    held = inputs.number("variation_margin", 0.0), inputs.number("nica", 0.0)
    if "margin" not in inputs:
        return *held, None
    terms = inputs.table("margin")
    floor = sa_ccr.mpor_floor(
        rules, int(terms.number("remargin_days", 1, low=1)), terms.flag("large_or_illiquid"), terms.flag("disputes")
    )
    return *held, sa_ccr.Margin(
        terms.amount("threshold", 0.0), terms.amount("mta", 0.0), max(floor, terms.amount("mpor_days", 0))
    )


def by_sa_ccr(rules: Rules, inputs: Fields) -> Outputs:
    trades = inputs.rows("trades")
    variation, nica, margin = _collateral(rules, inputs)
    notionals = sa_ccr.EffectiveNotionals.of(rules, (_position(rules, trade) for trade in trades))
    value = sum(trade.number("mtm") for trade in trades)
    result = sa_ccr.exposure_at_default(rules, notionals, value, variation, nica, margin)
    outputs: Outputs = defaultdict(float, rc=result.replacement_cost, addon=result.add_on)
    for (asset_class, hedging_set), add_on in result.add_ons.items():
        outputs[f"addon/{asset_class}"] += add_on
        if hedging_set != "all":
            outputs[f"addon/{asset_class}/{hedging_set}"] = add_on
    outputs |= {"multiplier": result.multiplier, "pfe": result.multiplier * result.add_on, "ead": result.ead}
    if margin:
        outputs |= {"mpor_days": margin.mpor_days, "ead_margined": result.uncapped}
        if not variation:
            outputs["ead_unmargined"] = sa_ccr.exposure_at_default(rules, notionals, value, nica=nica).ead
    return dict(outputs)


def replacement_cost(rules: Rules, inputs: Fields) -> Outputs:
    result = sa_ccr.exposure_at_default(
        rules, sa_ccr.EffectiveNotionals(), inputs.number("value"), *_collateral(rules, inputs)
    )
    return {"rc": result.replacement_cost}


def by_cem(rules: Rules, inputs: Fields) -> Outputs:
    trades, categories = inputs.rows("trades"), rules["cem"]["factors"]
    add_on = sum(
        basel_ii.gross_add_on(rules, t.choice("category", categories), t.amount("notional"), t.amount("maturity"))
        for t in trades
    )
    values = [trade.number("mtm") for trade in trades]
    collateral = inputs.number("collateral", 0.0)
    return basel_ii.current_exposure(rules, sum(values), sum(max(v, 0.0) for v in values), add_on, collateral)._asdict()


def by_standardised_method(rules: Rules, inputs: Fields) -> Outputs:
    positions: dict[tuple[str, str], float] = defaultdict(float)
    for row in inputs.rows("risk_positions"):
        category = row.choice("category", rules["standardised_method"]["factors"])
        positions[category, row.text("hedging_set")] += row.number("amount")
    ead = basel_ii.standardised_exposure(rules, inputs.number("value"), positions, inputs.number("collateral", 0.0))
    return {"addon": basel_ii.standardised_add_on(rules, positions), "ead": ead}


def times_of(inputs: Fields) -> Floats:
    times = inputs.series("times")
    if len(times) < 2 or times[0] != 0 or (np.diff(times) <= 0).any():
        raise Invalid(f"{inputs.name('times')} must increase from 0")
    return times


def by_imm(rules: Rules, inputs: Fields) -> Outputs:
    times = times_of(inputs)
    return imm.exposure_at_default(
        rules, times, *(inputs.series(name, len(times)) for name in ("ee", "discount"))
    )._asdict()
