"""The deals that flatten SA-CVA's deltas: credit default swaps first, then swaps and FX forwards for what is left."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping

import numpy as np

from livexva.v1 import book_pb2, hedging_pb2, trade_pb2
from livexva_engine.arrays import Floats
from livexva_engine.book import bank_capital
from livexva_engine.book.bank_capital import Contribution
from livexva_engine.book.hedges import Protection
from livexva_engine.book.ledger import Ledger
from livexva_engine.book.proposal import find, listed
from livexva_engine.capital.sa_cva import RiskFactor, Sensitivity
from livexva_engine.dates.days import Tenor, iso
from livexva_engine.errors import Unmet
from livexva_engine.market.cds import standard_maturity
from livexva_engine.products.prices import PricedFlows, tangent
from livexva_engine.products.resolve import resolve

_FORWARD_TENOR, _PARALLEL_TENOR = Tenor(3, 0), "10y"
_LEAST = 1e-3  # of the largest of its kind; a smaller deal is not worth making
Deltas = Mapping[RiskFactor, float]


def _tenor(name: str) -> Tenor:
    return Tenor(round(12 * float(name.removesuffix("y"))), 0)


def _rounded(notional: float) -> float:
    return float(f"{notional:.4g}")


class Planner:
    """It reads the ledger at once; `plan` is slow, and may run while the ledger moves on."""

    def __init__(
        self, ledger: Ledger, counterparties: Collection[str], netting_set: str, trade_ids: Collection[str]
    ) -> None:
        if not (ledger.state and ledger.state.setup.shifts):
            raise Unmet("hedges are found from SA-CVA's sensitivities: load a book with sa_cva in capital.approaches")
        self._state = ledger.state
        self._names = ledger.chosen(counterparties)
        self._netting_set = netting_set
        if netting_set:
            find("netting_set", netting_set, ledger.state.portfolios)
        hedges = (
            entry for entry in ledger.hedges.values() if not counterparties or entry.risk.counterparty in counterparties
        )
        self._own = {name: ledger.parties[name].capital for name in self._names}
        self._parts = [*self._own.values(), *(entry.capital for entry in hedges)]
        self._is_whole_book = not counterparties
        self._trade_ids, self._frame = trade_ids, ledger.state.market.frame

    def plan(self) -> tuple[hedging_pb2.HedgePlan, Contribution]:
        """Without its capital; and what its swaps and forwards add to that."""
        state = self._state
        plan = hedging_pb2.HedgePlan(base_currency=self._frame.base_currency)
        by_name: dict[str, dict[RiskFactor, float]] = {name: {} for name in self._names}
        for factor, amount in self._open().items():
            by_name.get(factor.name, {})[factor] = amount
        if proxied := [name for name in self._names if by_name[name] and state.proxy_of(state.counterparties[name])]:
            plan.warnings.append(f"no CDS is proposed on a name that has only a proxy curve: {listed(proxied)}")
        for name in sorted(filter(by_name.get, by_name.keys() - proxied)):
            plan.hedges.extend(self._protection(name, by_name[name]))
        self._parts += [self._of_hedge(terms) for terms in plan.hedges]
        if self._is_whole_book:  # a swap or a forward does not say whose CVA it hedges
            target = {factor: delta for factor, delta in self._open().items() if factor.risk_class in ("ir", "fx")}
            plan.trades.extend(self._market_hedges(target))
        rows = (Sensitivity(key, 0.0, x) for trade in plan.trades for key, x in self._deltas(trade).items())
        dealt = bank_capital.contribution(state.setup, [], rows)
        deltas = (row for row in bank_capital.summed([*self._parts, dealt]) if row.factor.measure == "delta")
        plan.sensitivities.extend(map(bank_capital.sensitivity_message, deltas))
        if plan.trades and not self._netting_set:
            plan.warnings.append(
                "no netting set was named, so the swaps and forwards are taken as cleared, with no CVA"
            )
        return plan, dealt

    def _open(self) -> Deltas:
        return {
            factor: cva - hedge for factor, cva, hedge in bank_capital.summed(self._parts) if factor.measure == "delta"
        }

    def _of_hedge(self, terms: book_pb2.Hedge) -> Contribution:
        return bank_capital.of_hedge(self._state, Protection.of(self._state, terms))[0]

    def _protection(self, name: str, target: Deltas) -> Iterator[book_pb2.Hedge]:
        """Only bought protection is eligible, so no notional may be negative."""
        from scipy.optimize import nnls  # slow to import

        as_of, swaps = self._frame.as_of, []
        for tenor in self._frame.rules["sa_cva"]["counterparty_spread"]["tenors"]:
            end = iso(standard_maturity(as_of, _tenor(tenor)))
            label = _unused(f"CDS-{name}-{_tenor(tenor)}", self._state.hedges)
            terms = book_pb2.Hedge(
                hedge_id=label, type="single_name_cds", counterparty=name, relation="direct", notional=1, end=end
            )
            hedge = Protection.of(self._state, terms)
            protection, annuity = hedge.swap(as_of, hedge.discount).legs(hedge.credit.survival)
            terms.currency = hedge.currency
            terms.spread = round((1 - hedge.credit.recovery) * protection / annuity, 6)
            swaps.append(terms)
        columns = [
            {row.factor: row.hedge for row in self._of_hedge(terms).sensitivities if row.factor.name} for terms in swaps
        ]
        notionals = nnls(*_system(columns, target))[0]
        gross = sum(abs(row.cva) for row in self._own[name].sensitivities if row.factor.name)
        for terms, column, notional in zip(swaps, columns, notionals.tolist(), strict=True):
            if notional * sum(column.values()) > _LEAST * gross > 0:
                terms.notional = _rounded(notional)
                yield terms

    def _priced(self, trade: trade_pb2.Trade) -> PricedFlows:
        resolved = resolve(trade, self._frame)
        self._state.check(resolved.needs)
        return self._state.environment.prices.price(resolved.flows)

    def _deltas(self, trade: trade_pb2.Trade) -> Deltas:
        priced, shifts = self._priced(trade), self._state.setup.shifts
        lookups = self._state.environment.prices.lookups(priced)
        return {
            key: float(tangent(priced, lookups, shift.logs).value.sum()) for key, shift in shifts.items() if shift.logs
        }

    def _market_hedges(self, target: Deltas) -> Iterator[trade_pb2.Trade]:
        """Every tenor of a currency is a candidate, since one deal brings risk at others."""
        currencies = {self._frame.base_currency, *(factor.bucket for factor in target)} if target else set()
        factors = [key for key in self._state.setup.shifts if key.measure == "delta" and key.bucket in currencies]
        if not factors:
            return
        columns = [self._deltas(self._deal(factor, 1.0)) for factor in factors]
        notionals = np.linalg.lstsq(*_system(columns, target))[0]
        gross = {key: abs(cva) for key, cva, _ in bank_capital.summed(self._parts)}
        for factor, column, notional in zip(factors, columns, notionals.tolist(), strict=True):
            if abs(notional * column[factor]) > _LEAST * sum(x for key, x in gross.items() if key[:2] == factor[:2]):
                yield self._deal(factor, _rounded(notional))

    def _deal(self, factor: RiskFactor, notional: float) -> trade_pb2.Trade:
        """At par. With a positive notional, it gains when the factor rises."""
        if factor.risk_class == "fx":
            return self._forward(factor.bucket, notional)
        return self._swap(factor.bucket, _tenor(factor.factor.replace("parallel", _PARALLEL_TENOR)), notional)

    def _new_trade(self, label: str) -> trade_pb2.Trade:
        trade_id = _unused(label, self._trade_ids)
        return trade_pb2.Trade(trade_id=trade_id, netting_set=self._netting_set, exposure_hedge=True)

    def _forward(self, currency: str, notional: float) -> trade_pb2.Trade:
        trade = self._new_trade(f"FX-{currency}-{_FORWARD_TENOR}")
        forward = trade.fx_forward
        forward.side = trade_pb2.SIDE_BUY if notional > 0 else trade_pb2.SIDE_SELL
        forward.end = iso(_FORWARD_TENOR.after(self._frame.as_of))
        forward.currency, forward.currency2 = currency, self._frame.base_currency
        forward.notional = forward.notional2 = abs(notional)
        bought, sold = np.abs(self._priced(trade).value)
        forward.notional2 *= float(f"{bought / sold:.7g}")
        return trade

    def _swap(self, currency: str, tenor: Tenor, notional: float) -> trade_pb2.Trade:
        frame, size = self._frame, abs(notional)
        trade = self._new_trade(f"IRS-{currency}-{tenor}")
        name = self._state.market.discount_name(currency)
        index = frame.conventions.indices.get(name) or frame.conventions.index("", currency)
        start = frame.conventions.spot_date(index, frame.as_of)
        sides = (trade_pb2.SIDE_PAY, trade_pb2.SIDE_RECEIVE)
        for side in sides if notional > 0 else sides[::-1]:
            trade.swap.legs.add(
                side=side, currency=currency, notional=size, start=iso(start), end=iso(tenor.after(start))
            )
        trade.swap.legs[0].fixed.rate, trade.swap.legs[1].floating.index = 0.0, index.name
        priced = self._priced(trade)
        trade.swap.legs[0].fixed.rate = round(float(np.sign(notional) * priced.value.sum() / priced.annuity.sum()), 6)
        return trade


def _system(columns: Iterable[Deltas], target: Deltas) -> tuple[Floats, Floats]:
    columns = list(columns)
    factors = sorted({*target, *(factor for column in columns for factor in column)})
    matrix = [[column.get(factor, 0.0) for column in columns] for factor in factors]
    return np.array(matrix), np.array([target.get(factor, 0.0) for factor in factors])


def _unused(label: str, taken: Collection[str]) -> str:
    return next(name for n in range(len(taken) + 1) if (name := f"{label}-{n + 1}" if n else label) not in taken)
