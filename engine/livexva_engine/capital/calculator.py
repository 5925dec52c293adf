"""One Basel calculation on given inputs, as nested maps in and a flat map out."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any

from livexva_engine.capital import charges, sa_ccr
from livexva_engine.capital.rules import BASEL, parse_rating, parse_sector
from livexva_engine.errors import one_of

Inputs = Mapping[str, Any]
Outputs = dict[str, float]

_RWA: float = BASEL["cva"]["rwa_per_capital"]
_BASIC = BASEL["ba_cva"]


def _position(trade: Inputs) -> sa_ccr.Position:
    asset_class, subclass = trade["asset_class"], trade.get("subclass", "")
    delta, notional = trade["direction"], trade["notional"]
    suffix = "".join(f":{flag}" for flag in ("inflation", "volatility") if trade.get(flag))
    if "basis" in trade:
        suffix = f":basis:{trade['basis']}{suffix}"
    if asset_class == "ir":
        bucket = sa_ccr.Bucket("ir", trade["currency"] + suffix, sa_ccr.maturity_bucket(trade["end"]))
    elif asset_class == "fx":
        first, second = trade["pair"][:3], trade["pair"][-3:]
        bucket, delta = (
            sa_ccr.Bucket("fx", min(first, second) + max(first, second) + suffix),
            delta * (-1) ** (first > second),
        )
    else:
        group = sa_ccr.commodity_group(subclass) if asset_class == "commodity" else "all"
        bucket = sa_ccr.Bucket(asset_class, group + suffix, trade["underlying"], subclass)
    if asset_class in ("ir", "credit"):
        notional *= sa_ccr.supervisory_duration(trade["start"], trade["end"])
    if option := trade.get("option"):
        is_call, shift = one_of("option type", option["type"], ("call", "put")) == "call", option.get("shift", 0.0)
        delta *= sa_ccr.option_delta(
            bucket, is_call, option["price"] + shift, option["strike"] + shift, option["expiry"]
        )
    if tranche := trade.get("tranche"):
        delta *= 15 / ((1 + 14 * tranche["attach"]) * (1 + 14 * tranche["detach"]))
    return sa_ccr.Position(bucket, delta, notional, trade["maturity"])


def _margin(inputs: Inputs) -> sa_ccr.Margin | None:
    if (terms := inputs.get("margin")) is None:
        return None
    floor = sa_ccr.mpor_floor(terms.get("remargin_days", 1), terms.get("large_or_illiquid"), terms.get("disputes"))
    return sa_ccr.Margin(terms["threshold"], terms["mta"], max(floor, terms.get("mpor_days", 0)))


def _sa_ccr(inputs: Inputs) -> Outputs:
    notionals = sa_ccr.EffectiveNotionals.of(map(_position, inputs["trades"]))
    value, margin = sum(trade["mtm"] for trade in inputs["trades"]), _margin(inputs)
    held = inputs.get("variation_margin", 0.0), inputs.get("nica", 0.0)
    result = sa_ccr.exposure_at_default(notionals, value, *held, margin)
    outputs: Outputs = defaultdict(float, rc=result.replacement_cost, addon=result.add_on)
    for (asset_class, hedging_set), add_on in result.add_ons.items():
        outputs[f"addon/{asset_class}"] += add_on
        if hedging_set != "all":
            outputs[f"addon/{asset_class}/{hedging_set}"] = add_on
    outputs |= {"multiplier": result.multiplier, "pfe": result.multiplier * result.add_on, "ead": result.ead}
    if margin:
        outputs |= {"mpor_days": margin.mpor_days, "ead_margined": result.uncapped}
        if not held[0]:
            outputs["ead_unmargined"] = sa_ccr.exposure_at_default(notionals, value, *held).ead
    return dict(outputs)


def _sa_ccr_rc(inputs: Inputs) -> Outputs:
    held = inputs.get("variation_margin", 0.0), inputs.get("nica", 0.0)
    result = sa_ccr.exposure_at_default(sa_ccr.EffectiveNotionals(), inputs["value"], *held, _margin(inputs))
    return {"rc": result.replacement_cost}


def _exposure_years(counterparty: Inputs) -> float:
    """Σ M·D·EAD, where D is 1 under IMM."""
    total = 0.0
    for netting_set in counterparty["netting_sets"]:
        if "maturity" in netting_set:
            maturity = netting_set["maturity"]
        else:
            trades = netting_set["trades"]
            notional = sum(trade["notional"] for trade in trades)
            maturity = charges.effective_maturity(
                notional, sum(trade["notional"] * trade["maturity"] for trade in trades)
            )
        total += netting_set["ead"] * (maturity if netting_set.get("imm") else charges.discounted_maturity(maturity))
    return total


def _hedge_years(hedge: Inputs) -> float:
    return float(hedge["notional"]) * charges.discounted_maturity(hedge["maturity"])


def _index_hedges(inputs: Inputs, weight: Callable[[Inputs], float]) -> float:
    total = 0.0
    for hedge in inputs.get("index_hedges", []):
        names = hedge["constituents"]
        total += _hedge_years(hedge) * sum(n["weight"] * weight(n) for n in names) / sum(n["weight"] for n in names)
    return total


def _in_scope(inputs: Inputs) -> list[Inputs]:
    return [counterparty for counterparty in inputs["counterparties"] if not counterparty.get("qccp")]


def _sums(values: list[float]) -> tuple[float, float]:
    return sum(values), sum(value**2 for value in values)


def _standardised_2011(inputs: Inputs) -> Outputs:
    def weight(name: Inputs) -> float:
        return charges.weight_2011(parse_rating(name["rating"]))

    net = {
        f"net/{name['id']}": weight(name) * (_exposure_years(name) - sum(map(_hedge_years, name.get("hedges", []))))
        for name in _in_scope(inputs)
    }
    index = _index_hedges(inputs, weight)
    capital = charges.standardised_2011(*_sums(list(net.values())), index)
    return net | {"index": index, "capital": capital, "rwa": _RWA * capital}


def _ba_cva(inputs: Inputs) -> Outputs:
    def weight(name: Inputs) -> float:
        investment_grade = one_of("quality", name["quality"], ("IG", "HY", "NR")) == "IG"
        return float(
            name.get("risk_weight", charges.ba_cva_weight(parse_sector("sector", name["sector"]), investment_grade))
        )

    outputs: Outputs = {}
    unhedged, hedged, misalignment = [], [], 0.0
    for name in _in_scope(inputs):
        scva = charges.standalone_charge(weight(name), _exposure_years(name), name.get("alpha", _BASIC["alpha"]))
        hedges = [
            (_BASIC["hedge_correlation"][h["relation"]], weight(h) * _hedge_years(h)) for h in name.get("hedges", [])
        ]
        snh, hma = sum(r * size for r, size in hedges), sum((1 - r**2) * size**2 for r, size in hedges)
        outputs[f"scva/{name['id']}"] = scva
        if hedges:
            outputs |= {f"snh/{name['id']}": snh, f"hma/{name['id']}": hma}
        unhedged.append(scva)
        hedged.append(scva - snh)
        misalignment += hma
    index = _BASIC["index_scale"] * _index_hedges(inputs, weight)
    k_reduced, k_hedged = charges.ba_cva_k(*_sums(unhedged)), charges.ba_cva_k(*_sums(hedged), index, misalignment)
    k_full = _BASIC["beta"] * k_reduced + (1 - _BASIC["beta"]) * k_hedged
    outputs |= {"ih": index, "k_reduced": k_reduced, "k_hedged": k_hedged, "k_full": k_full}
    for version, k in (("reduced", k_reduced), ("full", k_full)):
        capital = _BASIC["discount_scalar"] * k
        outputs |= {f"capital_{version}": capital, f"rwa_{version}": _RWA * capital}
    return outputs


METHODS: dict[str, Callable[[Inputs], Outputs]] = {
    "sa_ccr": _sa_ccr,
    "sa_ccr_rc": _sa_ccr_rc,
    "standardised_2011": _standardised_2011,
    "ba_cva": _ba_cva,
}


def calculate(method: str, inputs: Inputs) -> Outputs:
    return METHODS[one_of("method", method, METHODS)](inputs)
