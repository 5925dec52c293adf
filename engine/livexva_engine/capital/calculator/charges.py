"""The inputs and outputs of the CVA charges."""

from __future__ import annotations

import warnings
from collections.abc import Callable

from livexva_engine.capital import advanced, charges, sa_cva
from livexva_engine.capital.calculator.exposures import times_of
from livexva_engine.capital.calculator.fields import Fields, Outputs
from livexva_engine.capital.rules import BASEL, parse_rating, parse_sector
from livexva_engine.errors import Duplicate, Invalid, about

_RWA: float = BASEL["cva"]["rwa_per_capital"]
_BASIC = BASEL["ba_cva"]


def _exposure_years(counterparty: Fields) -> float:
    """Σ M·D·EAD, where D is 1 under IMM."""
    total = 0.0
    for held in counterparty.rows("netting_sets"):
        if "maturity" in held:
            maturity = held.amount("maturity")
        else:
            trades = [(trade.amount("notional"), trade.amount("maturity")) for trade in held.rows("trades")]
            maturity = charges.effective_maturity(
                sum(size for size, _ in trades), sum(size * years for size, years in trades)
            )
        total += held.amount("ead") * (maturity if held.flag("imm") else charges.discounted_maturity(maturity))
    return total


def _hedge_years(hedge: Fields) -> float:
    return hedge.amount("notional") * charges.discounted_maturity(hedge.amount("maturity"))


def _index_hedges(inputs: Fields, weight: Callable[[Fields], float]) -> float:
    total = 0.0
    for hedge in inputs.rows("index_hedges", required=False):
        names = [(name.amount("weight"), weight(name)) for name in hedge.rows("constituents")]
        if not (whole := sum(share for share, _ in names)):
            raise Invalid(f"{hedge.name('constituents')} must have some weight")
        total += _hedge_years(hedge) * sum(share * risk for share, risk in names) / whole
    return total


def _in_scope(inputs: Fields) -> dict[str, Fields]:
    """By id, without qualifying CCPs."""
    found: dict[str, Fields] = {}
    for party in inputs.rows("counterparties"):
        if (name := party.text("id")) in found:
            raise Duplicate(f"{party.name('id')}: duplicate id {name}")
        if party.flag("qccp"):
            party.skip("sector", "quality", "rating", "netting_sets", "hedges", "risk_weight", "alpha")
        else:
            found[name] = party
    return found


def _sums(values: list[float]) -> tuple[float, float]:
    return sum(values), sum(value**2 for value in values)


def _weight_2011(name: Fields) -> float:
    rating = name.text("rating")
    with about(name.path):
        if not (grade := parse_rating(rating)):
            raise Invalid("the 2011 charge has no weight for an unrated name: map it to a rating")
    return charges.weight_2011(grade)


def standardised_2011(inputs: Fields) -> Outputs:
    net = {
        f"net/{name}": _weight_2011(party)
        * (_exposure_years(party) - sum(map(_hedge_years, party.rows("hedges", required=False))))
        for name, party in _in_scope(inputs).items()
    }
    index = _index_hedges(inputs, _weight_2011)
    capital = charges.standardised_2011(*_sums(list(net.values())), index)
    return net | {"index": index, "capital": capital, "rwa": _RWA * capital}


def advanced_2011_cva(inputs: Fields) -> Outputs:
    times = times_of(inputs)
    spreads, ee, discount = (inputs.series(name, len(times)) for name in ("spreads", "ee", "discount"))
    profile = times, spreads, ee * discount, inputs.number("lgd", low=1e-6, high=1)
    by_date = {f"cs01/{date}": value for date, value in enumerate(advanced.cs01(*profile).tolist(), 1)}
    return {"cva": advanced.regulatory_cva(*profile), "cs01_parallel": sum(by_date.values())} | by_date


def _is_investment_grade(name: Fields) -> bool:
    return name.choice("quality", ("IG", "HY", "NR")) == "IG"


def _basic_weight(name: Fields) -> float:
    weight = charges.ba_cva_weight(parse_sector(name.name("sector"), name.text("sector")), _is_investment_grade(name))
    return name.number("risk_weight", weight, 0, 1)


def ba_cva(inputs: Fields) -> Outputs:
    outputs: Outputs = {}
    unhedged, hedged, misalignment, relations = [], [], 0.0, _BASIC["hedge_correlation"]
    for name, party in _in_scope(inputs).items():
        scva = charges.standalone_charge(
            _basic_weight(party), _exposure_years(party), party.positive("alpha", _BASIC["alpha"])
        )
        hedges = [
            (relations[hedge.choice("relation", relations)], _basic_weight(hedge) * _hedge_years(hedge))
            for hedge in party.rows("hedges", required=False)
        ]
        snh, hma = sum(r * size for r, size in hedges), sum((1 - r**2) * size**2 for r, size in hedges)
        outputs |= {f"scva/{name}": scva} | ({f"snh/{name}": snh, f"hma/{name}": hma} if hedges else {})
        unhedged.append(scva)
        hedged.append(scva - snh)
        misalignment += hma
    index = _BASIC["index_scale"] * _index_hedges(inputs, _basic_weight)
    k_reduced, k_hedged = charges.ba_cva_k(*_sums(unhedged)), charges.ba_cva_k(*_sums(hedged), index, misalignment)
    k_full = _BASIC["beta"] * k_reduced + (1 - _BASIC["beta"]) * k_hedged
    outputs |= {"ih": index, "k_reduced": k_reduced, "k_hedged": k_hedged, "k_full": k_full}
    for version, k in (("reduced", k_reduced), ("full", k_full)):
        capital = _BASIC["discount_scalar"] * k
        outputs |= {f"capital_{version}": capital, f"rwa_{version}": _RWA * capital}
    return outputs


def _sensitivity(row: Fields, reporting_currency: str) -> sa_cva.Sensitivity:
    factor = sa_cva.RiskFactor(row.text("risk_class"), row.text("measure"), row.text("bucket"))
    if factor.risk_class == "ir":
        factor = factor._replace(factor=row.text("factor"))
    elif factor.risk_class == "counterparty_spread":
        named = {"name": row.text("name"), "group": row.text("group", "")}
        factor = factor._replace(factor=row.text("tenor"), investment_grade=_is_investment_grade(row), **named)
    with about(row.path):
        sa_cva.weighted(factor, reporting_currency)
    return sa_cva.Sensitivity(factor, row.number("cva", 0.0), row.number("hedge", 0.0))


def by_sa_cva(inputs: Fields) -> Outputs:
    currency, multiplier = inputs.text("reporting_currency"), inputs.positive("m_cva", sa_cva.RULES["multiplier"])
    rows = [_sensitivity(row, currency) for row in inputs.rows("sensitivities")]
    outputs: Outputs = {"delta": 0.0, "vega": 0.0}
    for (risk_class, measure), charge in sa_cva.sa_cva(rows, currency, multiplier).items():
        for name, (k, s) in charge.buckets.items():
            outputs |= {f"k_b/{risk_class}/{measure}/{name}": k, f"s_b/{risk_class}/{measure}/{name}": s}
        outputs[f"k/{risk_class}/{measure}"] = charge.k
        outputs[measure] += charge.k
        if charge.is_floored:
            warnings.warn(
                f"the sum under the root of k/{risk_class}/{measure} is negative, and is taken as 0", stacklevel=2
            )
    capital = outputs["delta"] + outputs["vega"]
    return outputs | {"capital": capital, "rwa": _RWA * capital}
