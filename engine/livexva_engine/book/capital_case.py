"""The book as inputs to the capital calculator, for the charges that are computed on demand."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from livexva.messages import to_dict
from livexva_engine.arrays import Ints
from livexva_engine.book import bank_capital
from livexva_engine.book.hedges import Protection
from livexva_engine.book.ledger import Ledger, SetEntry
from livexva_engine.book.parties import Name
from livexva_engine.book.state import State
from livexva_engine.capital.calculator import calculate
from livexva_engine.capital.calculator.fields import Fields, Outputs
from livexva_engine.capital.rules import quality_of
from livexva_engine.dates.days import YEAR
from livexva_engine.errors import Invalid, Unmet
from livexva_engine.exposure.agreement import POSITIVE
from livexva_engine.market.curve import Curve

Inputs = dict[str, Any]
_HEDGE_STEP = 30  # days
_EVERY_RELATION = ("direct", "legal", "sector_region", "")  # the last is an index's


class BookCase:
    """It reads the ledger at once; `calculate` is slow, and may run while the ledger moves on."""

    def __init__(self, ledger: Ledger) -> None:
        if not ledger.state:
            raise Unmet("there are no settings yet: load a book first")
        self._state: State = ledger.state
        self._contributions = ledger.contributions()
        parties = ledger.state.counterparties
        self._sets = {
            name: list(entry.netting_sets.values())
            for name, entry in sorted(ledger.parties.items())
            if not parties[name].terms.qccp
        }
        hedges = (entry.protection for _, entry in sorted(ledger.hedges.items()))
        self._hedges = [
            hedge
            for hedge in hedges
            if hedge.days and hedge.is_recognised and hedge.terms.risk_class != "reference_spread"
        ]

    def calculate(self, case: Inputs) -> tuple[Outputs, list[str]]:
        sources: dict[str, Callable[[], Inputs]] = {
            "advanced_2011": lambda: self._profiles(("direct", "")),
            "ima_2015": lambda: self._profiles(_EVERY_RELATION),
            "basic_2015": self._basic,
            "sa_cva_2015": self._sensitivities,
        }
        fields = Fields(case, "")
        method = fields.choice("method", sources)
        given = fields.raw("inputs", {})
        if clash := sorted(given.keys() & (inputs := sources[method]()).keys()):
            raise Invalid(f"inputs.{clash[0]} comes from the book, so it must not be given")
        outputs, warnings = calculate({**case, "inputs": given | inputs}, self._state.setup.rules)
        if method == "sa_cva_2015" and any(held.terms.carved_out for held in self._state.portfolios.values()):
            warnings.append("the netting sets that are carved out are left out")
        live = (
            self._state.counterparties[name]
            for name, sets in self._sets.items()
            if any(entry.portfolio.is_live for entry in sets)
        )
        notes = (
            f"counterparty {party.id}: {note}"
            for party in live
            for note in bank_capital.notes(self._state, party, in_2011=False)
        )
        return outputs, [*warnings, *notes]

    def _sensitivities(self) -> Inputs:
        if not self._state.setup.shifts:
            raise Unmet("this takes SA-CVA's sensitivities: put sa_cva in capital.approaches")
        rows = [to_dict(bank_capital.sensitivity_message(row)) for row in bank_capital.summed(self._contributions)]
        return {"reporting_currency": self._state.market.frame.base_currency, "sensitivities": rows}

    def _with_hedges(
        self,
        relations: tuple[str, ...],
        of_party: Callable[[Name, list[SetEntry]], Inputs],
        of_hedge: Callable[[Protection], Inputs],
    ) -> Inputs:
        hedges: dict[str, list[Inputs]] = {}
        for hedge in self._hedges:
            if hedge.relation in relations:
                hedges.setdefault(hedge.terms.counterparty, []).append({"notional": hedge.notional} | of_hedge(hedge))
        parties = [
            {"id": name, "hedges": hedges.get(name, [])} | of_party(self._state.counterparties[name], sets)
            for name, sets in self._sets.items()
            if name in hedges or any(entry.portfolio.is_live for entry in sets)
        ]
        return {"counterparties": parties, "index_hedges": hedges.get("", [])}

    def _basic(self) -> Inputs:
        def described(name: Name) -> Inputs:
            return {"sector": name.sector or self._state.setup.default_sector, "quality": quality_of(name.grade)}

        def of_party(name: Name, sets: list[SetEntry]) -> Inputs:
            years = sum(entry.exposure.ead.exposure_years for entry in sets)  # M·D·EAD, so M and D are given as 1
            return described(name) | {"netting_sets": [{"ead": years, "maturity": 1, "imm": True}]}

        def of_hedge(hedge: Protection) -> Inputs:
            name = described(hedge.reference)
            maturity = {"maturity": hedge.days / YEAR}
            if hedge.relation:
                return maturity | name | {"relation": hedge.relation}
            mixed = {"sector": "multi_sector_index"} if hedge.reference.sector in ("", "other") else {}
            return maturity | {"constituents": [name | mixed | {"weight": 1}]}

        return self._with_hedges(_EVERY_RELATION, of_party, of_hedge)

    def _credit(self, name: Name, days: Ints, discount: Curve) -> Inputs:
        """With the spreads for which the rule's exp(-s·t/LGD) is the curve's survival."""
        survival, recovery, _ = self._state.credit_of(name)
        later = np.maximum(days, 1)
        spreads = np.abs(survival.log(later)) * (1 - recovery) * YEAR / later
        series = {"times": days / YEAR, "spreads": spreads, "discount": discount(days)}
        lists = {key: values.tolist() for key, values in series.items()}
        return {"curve": self._state.credit_curve_of(name), "lgd": 1 - recovery, **lists}

    def _profiles(self, relations: tuple[str, ...]) -> Inputs:
        market, grid = self._state.market, self._state.setup.simulation.grid

        def of_party(name: Name, sets: list[SetEntry]) -> Inputs:
            exposures = [entry.exposure for entry in sets]
            discount = market.discount(market.frame.base_currency)
            epe = sum((one.regulatory.epe if one.regulatory else one.loss(POSITIVE) for one in exposures), 0.0 * grid)
            return self._credit(name, grid, discount) | {"ee": (epe / discount(grid)).tolist()}

        def of_hedge(hedge: Protection) -> Inputs:
            days = np.append(np.arange(0, hedge.days, _HEDGE_STEP), hedge.days)
            return self._credit(hedge.reference, days, hedge.discount) | {"coupon": hedge.coupon}

        return self._with_hedges(relations, of_party, of_hedge)
