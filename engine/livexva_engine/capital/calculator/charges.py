"""The inputs and outputs of the CVA charges that are, or were, in force."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from livexva_engine.capital import charges, sa_cva
from livexva_engine.capital.calculator.fields import Fields, Outputs
from livexva_engine.capital.rules import QUALITIES, RELATIONS, Rules, parse_rating, parse_sector
from livexva_engine.capital.sums import Sums
from livexva_engine.errors import Duplicate, Invalid, about

Weight = Callable[[Fields], float]
POOL = "given"


def with_rwa(rules: Rules, capital: float, suffix: str = "") -> Outputs:
    return {f"capital{suffix}": capital, f"rwa{suffix}": rules["cva"]["rwa_per_capital"] * capital}


def _exposure_years(rules: Rules, counterparty: Fields) -> float:
    """Σ M·D·EAD, where D is 1 under IMM."""
    total = 0.0
    for held in counterparty.rows("netting_sets"):
        if "maturity" in held:
            maturity = held.amount("maturity")
        else:
            trades = [(trade.amount("notional"), trade.amount("maturity")) for trade in held.rows("trades")]
            sizes = sum(size for size, _ in trades), sum(size * years for size, years in trades)
            maturity = charges.effective_maturity(rules, *sizes)
        total += held.amount("ead") * (maturity if held.flag("imm") else charges.discounted_maturity(rules, maturity))
    return total


def _hedge_years(rules: Rules, hedge: Fields) -> float:
    return hedge.amount("notional") * charges.discounted_maturity(rules, hedge.amount("maturity"))


def _index_hedges(rules: Rules, inputs: Fields, weight: Weight) -> float:
    total = 0.0
    for hedge in inputs.rows("index_hedges", required=False):
        names = [(name.amount("weight"), weight(name)) for name in hedge.rows("constituents")]
        if not (whole := sum(share for share, _ in names)):
            raise Invalid(f"{hedge.name('constituents')} must have some weight")
        total += _hedge_years(rules, hedge) * sum(share * risk for share, risk in names) / whole
    return total


def in_scope(inputs: Fields) -> dict[str, Fields]:
    """By id, without qualifying CCPs."""
    found: dict[str, Fields] = {}
    for party in inputs.rows("counterparties"):
        if (name := party.text("id")) in found:
            raise Duplicate(f"{party.name('id')}: duplicate id {name}")
        if party.flag("qccp"):
            party.skip(*party)
        else:
            found[name] = party
    return found


def standardised_2011(rules: Rules, inputs: Fields) -> Outputs:
    def weight(name: Fields) -> float:
        rating = name.text("rating", "" if "risk_weight" in name else None)
        with about(name.path):
            if not (grade := parse_rating(rating)) and "risk_weight" not in name:
                raise Invalid("the 2011 charge has no weight for an unrated name: give a rating or a risk_weight")
        return name.number("risk_weight", rules["standardised_2011"]["weights"].get(grade), 0, 1)

    outputs = {"index": _index_hedges(rules, inputs, weight)}
    sums = Sums(charges.index_terms(POOL, outputs["index"]))
    for name, party in in_scope(inputs).items():
        hedged = sum(_hedge_years(rules, hedge) for hedge in party.rows("hedges", required=False))
        outputs[f"net/{name}"] = weight(party) * (_exposure_years(rules, party) - hedged)
        sums.add(charges.exposure_terms(POOL, name, outputs[f"net/{name}"]))
    return outputs | with_rwa(rules, charges.standardised_2011(rules, sums, POOL).k)


def is_investment_grade(name: Fields) -> bool:
    return name.choice("quality", QUALITIES) == "IG"


def basic_sums(
    rules: Rules, inputs: Fields, weight: Weight, index_weight: Weight, alpha: float
) -> tuple[Sums, Outputs]:
    """Of the basic approach, in any of its forms."""
    outputs = {"ih": _index_hedges(rules, inputs, index_weight)}
    correlations = rules["ba_cva"]["hedge_correlation"]
    sums = Sums(charges.index_terms(POOL, outputs["ih"]))
    for name, party in in_scope(inputs).items():
        outputs[f"scva/{name}"] = weight(party) / party.positive("alpha", alpha) * _exposure_years(rules, party)
        sums.add(charges.exposure_terms(POOL, name, outputs[f"scva/{name}"]))
        for hedge in party.rows("hedges", required=False):
            r = correlations[RELATIONS[hedge.choice("relation", RELATIONS)]]
            amount = weight(hedge) * _hedge_years(rules, hedge)
            sums.add(charges.single_name_terms(POOL, name, hedge.path, amount, r))
            for key, part in ((f"snh/{name}", r * amount), (f"hma/{name}", (1 - r**2) * amount**2)):
                outputs[key] = outputs.get(key, 0.0) + part
    return sums, outputs


def _basic_weight(rules: Rules, scale: float, name: Fields) -> float:
    sector = parse_sector(name.name("sector"), name.text("sector"))
    return scale * name.number("risk_weight", charges.ba_cva_weight(rules, sector, is_investment_grade(name)), 0, 1)


def ba_cva(rules: Rules, inputs: Fields) -> Outputs:
    table = rules["ba_cva"]
    of_name, of_index = (partial(_basic_weight, rules, scale) for scale in (1.0, table["index_scale"]))
    sums, outputs = basic_sums(rules, inputs, of_name, of_index, table["alpha"])
    reduced, full = (charge.k for charge in charges.ba_cva(rules, sums, POOL))
    return outputs | {
        "k_reduced": reduced / table["discount_scalar"],
        "k_hedged": charges.one_factor(sums, POOL, table["correlation"], hedged=True).k,
        "k_full": full / table["discount_scalar"],
        **with_rwa(rules, reduced, "_reduced"),
        **with_rwa(rules, full, "_full"),
    }


def sensitivity(row: Fields) -> sa_cva.Sensitivity:
    factor = sa_cva.RiskFactor(row.text("risk_class"), row.text("measure"), row.text("bucket"))
    if factor.risk_class == "ir":
        factor = factor._replace(factor=row.text("factor"))
    elif factor.risk_class == "counterparty_spread":
        named = {"name": row.text("name"), "group": row.text("group", "")}
        factor = factor._replace(factor=row.text("tenor"), quality=row.choice("quality", QUALITIES), **named)
    return sa_cva.Sensitivity(factor, row.number("cva", 0.0), row.number("hedge", 0.0))


def by_sa_cva(rules: Rules, inputs: Fields) -> Outputs:
    currency = inputs.text("reporting_currency")
    table = rules["sa_cva"]
    sums = Sums()
    rules = {**rules, "sa_cva": {**table, "multiplier": inputs.positive("m_cva", table["multiplier"])}}
    for row in inputs.rows("sensitivities"):
        given = sensitivity(row)
        with about(row.path):
            sums.add(sa_cva.terms_of(rules, [given], currency))
    classes = sa_cva.class_charges(rules, sums)
    outputs = sa_cva.breakdown(classes)
    inputs.warnings += sa_cva.warnings_of(classes)
    return outputs | with_rwa(rules, outputs["delta"] + outputs["vega"])
