"""The random part of a flow's logarithm, as seen on a day. A flow is worth today's value times exp(Z - Var(Z)/2)."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from livexva_engine.arrays import Floats, Ints, Mask, Records
from livexva_engine.models.black import black
from livexva_engine.models.model import Model
from livexva_engine.products.flows import NONE
from livexva_engine.products.prices import PricedFlows

PAYMENT, LINK, START, END = range(4)


class Exponents(NamedTuple):
    """Z = Σ loadings·S(seen), for each row. The terms are PAYMENT, LINK, START and END."""

    seen: Ints  # [row, term]
    loadings: Floats  # [row, term, factor]


def exponents(model: Model, flows: Records, floats: Mask, days: Ints) -> Exponents:
    """One row for each flow, on its own day; `floats` says whether it is the part that grows with an index.

    A linked price is last seen on its fixing date. G is a bond to the period's start over one to its end: for a term
    rate both are last seen on the fixing date, and for an overnight rate each is followed until it matures.
    """
    currency = flows["currency"].astype(np.int64)
    seen, loadings = np.repeat(days[:, None], 4, axis=1), np.zeros((len(flows), 4, len(model.factors)))
    loadings[:, PAYMENT] = model.log_unit(currency, flows["pay"] - days)
    if (linked := flows["link"] != NONE).any():
        seen[linked, LINK] = np.minimum(days, np.maximum(flows["link_fixing"], 0))[linked]
        wait = (flows["link_delivery"] - seen[:, LINK])[linked]
        loadings[linked, LINK] = model.log_price(flows["link"][linked], currency[linked], wait)
    if floats.any():
        for term, edge, sign in ((START, np.maximum(flows["start"], 0), 1), (END, flows["end"], -1)):
            seen[floats, term] = np.minimum(days, np.where(flows["overnight"], edge, flows["fixing"]))[floats]
            bond = model.log_bond(currency[floats], (edge - seen[:, term])[floats])
            loadings[floats, term] = sign * flows["power"][floats, None] * bond
    return Exponents(seen, loadings)


def ratio_variance(model: Model, first: Exponents, second: Exponents) -> Floats:
    """Var(Z₁ - Z₂), of shape [row]."""
    days, loadings = np.hstack([first.seen, second.seen]), np.hstack([first.loadings, -second.loadings])
    return model.factors.variances(days, loadings)


def option_sides(model: Model, pairs: PricedFlows, options: Ints, days: Ints) -> list[Exponents]:
    """Of what each of these options receives, and of what it pays, on its own day. Option n is flows 2n and 2n + 1."""
    rows = 2 * options, 2 * options + 1
    return [exponents(model, pairs.flows[side], pairs.floating[side] != 0, days) for side in rows]


def premiums(model: Model, pairs: PricedFlows, options: Ints, expiries: Ints) -> Floats:
    """Today's value of each of these options to its holder."""
    today, variance = np.abs(pairs.value), ratio_variance(model, *option_sides(model, pairs, options, expiries))
    return black(today[2 * options], today[2 * options + 1], variance)
