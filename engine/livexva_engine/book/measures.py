"""The measures that add up, from netting sets to counterparties to the book."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple, TypeVar

import numpy as np

from livexva.v1 import risk_pb2 as pb
from livexva_engine.arrays import Floats
from livexva_engine.book.bank_capital import capital_costs
from livexva_engine.book.parties import Portfolio
from livexva_engine.book.set_warnings import netting_set_warnings
from livexva_engine.book.state import State
from livexva_engine.exposure.agreement import POSITIVE
from livexva_engine.exposure.exposure import Exposure
from livexva_engine.models.draws import BATCHES
from livexva_engine.sensitivities.shifts import BASIS_POINT
from livexva_engine.xva.adjustments import standard_error
from livexva_engine.xva.carry import CARRIED, Carry
from livexva_engine.xva.wrong_way import tilt_slopes, warnings_of

Message = TypeVar("Message", pb.TotalRisk, pb.CounterpartyRisk, pb.NettingSetRisk, pb.Increment)


class Amounts(NamedTuple):
    """The measures that every netting set has, named as in the messages. CVA is apart, since it is held by batch."""

    npv: float
    dva: float
    ead_sa_ccr: float
    ead: float
    credit_delta: float
    total_xva: float
    risky_annuity: float  # in no message


_OPTIONAL = len(Amounts._fields)
OPTIONAL = (*CARRIED, "cva_independent", "dva_independent")  # each is followed by how many netting sets have it
_CVA = _OPTIONAL + 2 * len(OPTIONAL)  # it has an entry for each batch of paths
SIZE = _CVA + BATCHES


class Weighting:
    """What turns the exposure to one counterparty into adjustments."""

    def __init__(self, state: State, counterparty: str) -> None:
        """One with no trades needs no credit curve."""
        setup, party = state.setup, state.counterparties[counterparty]
        self.default = state.default_weights(counterparty) if state.has_credit_curves(counterparty) else None
        self.models, self.benefit = state.credit_models(counterparty), setup.benefit
        self.shows_independent = bool(setup.model.credit)
        grid, costs = setup.simulation.grid, capital_costs(setup, party)
        alive = self.default.both_alive if self.default else np.zeros(len(grid))
        self.carry = Carry(grid, alive, setup.integration, state.market.funding, costs)

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys(note for fitted in self.models if fitted for note in warnings_of(fitted)))


class Measures(NamedTuple):
    """One vector, in the base currency: the `Amounts`, the `OPTIONAL` ones, then CVA."""

    vector: Floats

    @classmethod
    def of(cls, exposure: Exposure, weighting: Weighting) -> Measures:
        vector = np.zeros(SIZE)
        found = weighting.carry.adjustments(exposure)
        if weights := weighting.default:
            vector[_CVA:], dva, annuity, delta = weights.adjustments(exposure)
            if (theirs := exposure.at_default[POSITIVE]) and (model := weighting.models[POSITIVE]):
                delta += BASIS_POINT * weights.cva((tilt_slopes(model)[0] * theirs.tilts).sum(axis=0))
            benefit = dva if weighting.benefit == "dva" else found.get("fba", 0.0)
            total = vector[_CVA:].sum() / BATCHES + sum(found.values()) - found.get("fba", 0.0) - benefit
            vector[:_OPTIONAL] = Amounts(
                npv=exposure.npv,
                dva=dva,
                ead_sa_ccr=exposure.ead.sa_ccr,
                ead=exposure.ead.ead,
                credit_delta=delta,
                total_xva=total,
                risky_annuity=annuity,
            )
            if weighting.shows_independent:
                found["cva_independent"] = (exposure.epe @ weights.of_cva).sum() / BATCHES
                found["dva_independent"] = weights.dva(exposure.ene)
        for name, amount in found.items():
            at = _OPTIONAL + 2 * OPTIONAL.index(name)
            vector[at : at + 2] = amount, 1.0
        return cls(vector)

    @classmethod
    def total(cls, parts: Iterable[Measures]) -> Measures:
        return cls(sum((part.vector for part in parts), np.zeros(SIZE)))

    def less(self, other: Measures) -> Measures:
        """It has what either has."""
        change = self.vector - other.vector
        counts = slice(_OPTIONAL + 1, _CVA, 2)
        change[counts] = self.vector[counts] + other.vector[counts]
        return Measures(change)

    @property
    def amounts(self) -> Amounts:
        return Amounts._make(self.vector[:_OPTIONAL].tolist())

    @property
    def cva(self) -> float:
        return float(self.vector[_CVA:].sum()) / BATCHES

    def as_spread(self, amount: float) -> float | None:
        annuity = self.amounts.risky_annuity
        return amount / annuity if annuity > 0 else None

    def message(self, kind: type[Message], **more: Any) -> Message:
        amounts, cva = self.amounts, self.cva
        fields = amounts._asdict()
        del fields["risky_annuity"]
        if kind is pb.TotalRisk:
            del fields["ead_sa_ccr"]
        optional = self.vector[_OPTIONAL:_CVA].tolist()
        fields |= {name: optional[2 * number] for number, name in enumerate(OPTIONAL) if optional[2 * number + 1]}
        return kind(
            cva=cva,
            cva_standard_error=standard_error(self.vector[_CVA:]),
            bilateral_cva=cva - amounts.dva,
            adjusted_value=amounts.npv - cva + amounts.dva,
            **more | fields,
        )


def netting_set_risk(
    state: State, portfolio: Portfolio, exposure: Exposure, measures: Measures, weighting: Weighting
) -> pb.NettingSetRisk:
    tail, weights, theirs = exposure.tail, weighting.default, exposure.at_default[POSITIVE]
    netted = theirs.netted if theirs else exposure.epe_netted
    return measures.message(
        pb.NettingSetRisk,
        counterparty=portfolio.terms.counterparty,
        cva_spread=measures.as_spread(measures.cva),
        peak_pfe=tail and tail.pfe.max(),
        peak_expected_shortfall=tail and tail.expected_shortfall.max(),
        effective_epe=tail and tail.effective_epe,
        value_plus_add_on=exposure.ead.cem,
        initial_margin=None if exposure.initial_margin is None else exposure.initial_margin[0],
        cva_netted=None if netted is None else weights.cva(netted) if weights else 0.0,
        collateral=exposure.collateral,
        effective_maturity=exposure.ead.ead_years / exposure.ead.ead if exposure.ead.ead else exposure.maturity,
        warnings=netting_set_warnings(state, portfolio, exposure),
    )


def named_warnings(netting_sets: Iterable[tuple[str, pb.NettingSetRisk]]) -> list[str]:
    return [f"netting set {name}: {warning}" for name, risk in netting_sets for warning in risk.warnings]
