"""Random events, applied both to a server and to a plain copy of its book."""

import pytest

import livexva
from livexva import make_quote
from livexva.v1.book_pb2 import NettingSet
from livexva_engine.book.run import value_book
from tests.support import (
    CARRIED,
    FLAT_RATES,
    MANY_ASSETS,
    TRANSITIONS,
    assert_same_risk,
    asset_quotes,
    cap,
    commodity,
    equity,
    fx_forward,
    fx_option,
    hedge,
    history,
    merged,
    small_book,
    swap,
    swaption,
    trade,
    xccy_swap,
)


def random_trade(dice, trade_id):
    names = {"trade_id": trade_id, "netting_set": dice.choice(["A1", "A1", "A2", "B1"])}
    size, side = dice.choice([1e5, 1e7, 1e9]) * dice.uniform(1, 2), dice.choice(["pay", "receive"])
    start, end = (
        f"{year}-{dice.randint(1, 12):02}-{dice.randint(1, 28):02}"
        for year in (dice.randint(2024, 2027), dice.randint(2028, 2040))
    )
    index = dice.choice(list(FLAT_RATES))
    dated = {"side": side, "notional": size, "start": start, "end": end, **names}
    exchange = {"side": dice.choice(["buy", "sell"]), "notional": size, "notional2": size * 1.25, "end": end, **names}
    return dice.choice(
        [
            swap(currency=index[:3], index=index, rate=dice.uniform(0.01, 0.05), **dated),
            swap(currency=index[:3], index=index, notional_steps=f"2027-01-01:{size / 2}", **dated),
            xccy_swap(notional2=size * 1.2, resetting_currency="USD" if start > "2026-08" else "", **dated),
            swap(
                **dated,
                **dice.choice(
                    [{"optional_breaks": "2027-10-05"}, {"mandatory_break": "2027-10-05"}, {"downgrade_trigger": "BB"}]
                ),
            ),
            cap(
                **dated | {"side": exchange["side"]},
                type=dice.choice(["cap", "floor"]),
                currency=index[:3],
                index=index,
            ),
            swaption(
                notional=size,
                exercise=dice.choice(["european", "bermudan"]),
                settlement=dice.choice(["cash", ""]),
                **names,
            ),
            fx_option(**exchange | {"end": "", "expiry": end}, premium=size / 20, premium_date="2026-09-01"),
            dice.choice([equity, commodity])(quantity=size / 1e3, side=exchange["side"], **names),
            fx_forward(type=dice.choice(["fx_forward", "ndf"]), currency=dice.choice(["EUR", "GBP"]), **exchange),
            trade(
                type="fra",
                currency="EUR",
                index="EUR-EURIBOR-3M",
                rate=0.02,
                **dated | {"start": "2027-02-03", "end": "2027-05-03"},
            ),
        ]
    )


def random_quote(dice):
    index = dice.choice(list(FLAT_RATES))
    return dice.choice(
        [
            make_quote("zero_rate", index, dice.choice(["2Y", "10Y"]), dice.uniform(-0.01, 0.06)),
            make_quote("fx_spot", dice.choice(["EURUSD", "GBPUSD"]), "", dice.uniform(1, 1.5)),
            make_quote("hazard_rate", dice.choice(["A", "BANK"]), dice.choice(["1Y", "5Y"]), dice.uniform(0, 0.1)),
            make_quote("cds_spread", "B", "5Y", dice.uniform(0.005, 0.1)),
            make_quote("recovery", dice.choice(["A", "B"]), "", dice.uniform(0, 0.6)),
            make_quote("fixing", index, dice.choice(["2026-06-30", "2026-06-25"]), dice.uniform(0, 0.1)),
            make_quote("funding_spread", dice.choice(["borrow", "lend"]), "5Y", dice.uniform(0, 0.02)),
            make_quote("equity_spot", "SPX", "", dice.uniform(5000, 7000)),
            make_quote("commodity_forward", "GAS", "2027-07-15", dice.uniform(20, 50)),
            make_quote("xccy_basis", "EURUSD", "5Y", dice.uniform(-0.005, 0.001)),
            make_quote("fx_vol", "GBPUSD", dice.choice(["1Y", "5Y"]), dice.uniform(0.08, 0.15)),
            make_quote("swaption_vol", "EUR", dice.choice(["1Yx5Y", "5Yx5Y"]), dice.uniform(0.006, 0.01)),
        ]
    )


class Mirror:
    """What the server should hold, kept without any of the server's code."""

    def __init__(self, client, approaches=("standardised_2011", "ba_cva")):
        quotes = [
            make_quote("cds_spread", "B", "5Y", 0.02),
            make_quote("fx_vol", "GBPUSD", "1Y", 0.1),
            make_quote("swaption_vol", "EUR", "5Yx5Y", 0.008),
        ]
        calibrated = {"rates": {"EUR": {"volatility": None}}, "fx": {"GBPUSD": {"volatility": None}}}
        self.client, self.book = (
            client,
            small_book(
                [],
                [*history(), *asset_quotes(), *quotes],
                without=["B"],
                **merged(
                    MANY_ASSETS,
                    {"model": calibrated, "transitions": TRANSITIONS, "capital": {"approaches": list(approaches)}},
                ),
            ),
        )
        self.trades, self.quotes = {}, {(q.kind, q.name, q.point): q for q in self.book.quotes}
        self.first_revision = client.load(self.book, replace=True).revision
        self.count, self.hedges = 0, {}

    def step(self, dice, check_what_if=False):
        action = dice.choice(
            [
                "book",
                "book",
                "book",
                "tick",
                "tick",
                "amend",
                "cancel",
                "move",
                "csa",
                "csa",
                "rate",
                "settings",
                "hedge",
            ]
        )
        if action in ("book", "amend", "cancel"):
            self._deal(dice, action if self.trades else "book", check_what_if)
        elif action == "tick":
            quotes = {(q.kind, q.name, q.point): q for q in (random_quote(dice) for _ in range(dice.randint(1, 3)))}
            self.client.tick(quotes.values())
            self.quotes |= quotes
        elif action == "hedge":
            self._hedge(dice, dice.choice("HI"), check_what_if)
        elif action == "move":
            self.book.netting_sets[1].counterparty = dice.choice("AB")
            self.client.put_netting_sets([self.book.netting_sets[1]])
        elif action == "csa":
            self._edit_agreement(dice, dice.choice(self.book.netting_sets), check_what_if)
        elif action == "rate":
            self.book.counterparties[0].rating = dice.choice(["AA", "BBB-", "B"])
            self.book.counterparties[0].qccp = dice.random() < 0.2
            self.client.put_counterparties([self.book.counterparties[0]])
        else:
            self.book.settings.collateral.flows_paid_in_margin_period = dice.random() < 0.5
            self.book.settings.xva.first_to_default = dice.random() < 0.5
            self.book.settings.simulation.seed = dice.choice([1, 2])
            self.book.settings.capital.exposure_method = dice.choice(["", "", "cem", "standardised_method", "imm"])
            self._edit_adjustments(dice)
            self.client.update_settings(self.book.settings)

    def _edit_adjustments(self, dice):
        settings = self.book.settings
        if dice.random() < 0.5:
            settings.xva.cost_of_capital = dice.uniform(0.05, 0.15)
        if dice.random() < 0.5:
            settings.pfe.drifts[dice.choice(["rates.EUR", "fx.EURUSD", "equity.SPX"])] = dice.uniform(-0.01, 0.01)
        for name in dice.sample(["A", "B", "BANK"], 2):
            settings.model.credit[name].mean_reversion, settings.model.credit[name].volatility = 0.5, 0.1
            settings.model.credit[name].jumps["fx.EURUSD"] = dice.choice([0, -0.2])
            settings.model.correlations[f"rates.USD:credit.{name}"] = dice.uniform(-0.3, 0.3)

    def _hedge(self, dice, name, check_what_if):
        terms = (
            dice.choice([{"counterparty": "B"}, {}, {"relation": "legal", "reference": "B"}])
            if name == "H"
            else {"type": "index_cds", "counterparty": "", "reference": "BANK"}
        )
        old = [name] if self.hedges.pop(name, None) else []
        new = (
            []
            if old and dice.random() < 0.5
            else [hedge(hedge_id=name, notional=dice.uniform(1e5, 1e7), currency="GBP", **terms)]
        )
        if check_what_if:
            before, tried = self.risk(), self.client.what_if(hedges=new, cancel_hedge_ids=old)
        if new:
            (self.client.amend if old else self.client.book)(hedges=new)
        else:
            self.client.cancel(hedge_ids=old)
        self.hedges |= {one.hedge_id: one for one in new}
        if check_what_if:
            assert_is_the_change(tried, before, self.risk())

    def risk(self):
        return self.client.risk(trades=False, market=False)

    def _edit_agreement(self, dice, held, check_what_if):
        csa = {
            "csa": dice.choice(["CSA_TWO_WAY", "CSA_RECEIVE_ONLY", "CSA_POST_ONLY"]),
            "csa_currency": dice.choice(["USD", "GBP"]),
            "threshold_receive": dice.choice([0, 1e6]),
            "mta_post": dice.choice([0, 1e5]),
            "independent_amount": dice.choice([0, -2e5]),
            "mpor_days": dice.choice([0, 10, 10, 30]),
            "collateral_balance": dice.choice([None, 3e5]),
            "collateral_spread": dice.choice([None, 0.001]),
        }
        csa["initial_margin"] = dice.choice([None, "CSA_TWO_WAY"]) if csa["mpor_days"] else None
        terms = dice.choice([csa, csa, csa, {"carved_out": True}, {"netting": False}])
        held.CopyFrom(NettingSet(netting_set=held.netting_set, counterparty=held.counterparty, **terms))
        if check_what_if:
            before, tried = self.risk(), self.client.what_if(netting_sets=[held])
        self.client.put_netting_sets([held])
        if check_what_if:
            assert_is_the_change(tried, before, self.risk())

    def _deal(self, dice, action, check_what_if):
        old = [] if action == "book" else dice.sample(sorted(self.trades), min(len(self.trades), dice.randint(1, 2)))
        self.count += 2
        ids = {"book": [f"T{self.count + n}" for n in range(dice.randint(1, 2))], "amend": old, "cancel": []}[action]
        new = [random_trade(dice, trade_id) for trade_id in ids]
        for deal in new:
            deal.exposure_hedge = dice.random() < 0.2
        if check_what_if:
            before, tried = self.risk(), self.client.what_if(new, cancel_trade_ids=old)
        done = self.client.cancel(old) if action == "cancel" else getattr(self.client, action)(new)
        for trade_id in old:
            del self.trades[trade_id]
        self.trades |= {deal.trade_id: deal for deal in new}
        if check_what_if:
            assert_is_the_change(tried, before, self.risk())
            assert_is_the_change(done, before, self.risk())

    def check(self):
        book = type(self.book)(
            settings=self.book.settings,
            counterparties=self.book.counterparties,
            netting_sets=self.book.netting_sets,
            trades=[self.trades[name] for name in sorted(self.trades)],
            quotes=self.quotes.values(),
            hedges=self.hedges.values(),
        )
        assert_same_risk(self.client.risk(), value_book(book))


def assert_is_cold(client):
    risk = client.risk()
    assert not risk.stale_counterparties
    assert_same_risk(risk, value_book(client.export()))


def assert_is_the_change(impact, before, after):
    for part, names in (
        ("total", ["npv", "cva", "dva", "total_xva", *CARRIED]),
        ("capital", list(livexva.to_dict(after.capital))),
    ):
        for name in names:
            old, new = (getattr(getattr(risk, part), name) for risk in (before, after))
            change = getattr(impact.incremental.capital if part == "capital" else impact.incremental, name)
            assert change == pytest.approx(
                new - old, abs=(1e-6 if name == "sa_cva" else 1e-8) * max(abs(old), abs(new), 1)
            ), name
