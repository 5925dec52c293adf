"""A book's SA-CVA, hedges and exposure methods, against bumps of the whole book and the rule text."""

import functools
import math

import numpy as np
import pytest

import livexva
from livexva import make_quote
from livexva_engine.book.run import value_book
from livexva_engine.capital.calculator import calculate
from livexva_engine.errors import Refusal
from livexva_engine.sensitivities import shifts
from tests import support
from tests.engine.by_hand import with_csa, years
from tests.engine.test_sensitivities import MIXED, OPTIONS, batches, moved
from tests.support import (
    MANY_ASSETS,
    TRANSITIONS,
    asset_quotes,
    commodity,
    copy_of,
    equity,
    fx_forward,
    hedge,
    history,
    merged,
    swap,
    swaption,
)

INDEX = {
    "hedge_id": "I",
    "type": "index_cds",
    "counterparty": "",
    "reference": "BANK",
    "sector": "other",
    "rating": "A",
}


def small_book(*arguments, **settings):
    return support.small_book(*arguments, **merged(settings, {"capital": {"approaches": []}}))


def value(*arguments, **settings):
    return value_book(small_book(*arguments, **settings))


def rows_of(risk, column="cva"):
    return {
        (row.risk_class, row.measure, row.bucket, row.factor or row.tenor): getattr(row, column)
        for row in risk.sa_cva_sensitivities
    }


def total_of(rows, *key):
    return sum(amount for name, amount in rows.items() if name[: len(key)] == key)


def hedged(book, *hedges):
    book = copy_of(book)
    book.hedges.extend(hedges)
    return book


def cva(book):
    book.settings.capital.approaches[:] = ["none"]
    return sum(vector[:8].mean() for vector in batches(book).values())


def discounted(maturity):
    return (1 - math.exp(-0.05 * maturity)) / 0.05


@pytest.mark.parametrize("csa", [None, {"threshold_receive": 2e5, "csa_currency": "GBP"}], ids=["plain", "csa"])
def test_sensitivities_are_bumps_of_the_whole_book(csa, monkeypatch):
    """With steps so small that their curvature does not count."""
    monkeypatch.setattr(shifts, "BASIS_POINT", 1e-9)
    monkeypatch.setattr(shifts, "PERCENT", 1e-7)
    others = [
        equity(trade_id="Q", underlying="DAX", currency="EUR", strike=24000, quantity=100),
        commodity(trade_id="G"),
    ]
    book = small_book(
        [*MIXED, *OPTIONS[::2], swaption(trade_id="S", settlement="cash"), *others],
        [*history(), *asset_quotes()],
        **MANY_ASSETS,
        simulation={"paths": 256},
    )
    rows, base = rows_of(value_book(with_csa(book, **csa) if csa else book)), cva(copy_of(book))
    bumps = {
        ("ir", "delta", "USD"): [("zero_rate", "USD-SOFR")],
        ("ir", "delta", "EUR"): [("zero_rate", f"EUR-{name}") for name in ("ESTR", "EURIBOR-6M")],
        ("fx", "delta", "EUR"): [("fx_spot", "EURUSD")],
        ("fx", "delta", "GBP"): [("fx_spot", "GBPUSD")],
        ("equity", "delta", "11"): [("equity_spot", "DAX")],
        ("commodity", "delta", "11"): [("commodity_forward", "GAS")],
        ("ir", "vega", "USD"): [("volatility", "rates.USD")],
        ("ir", "vega", "EUR"): [("volatility", "rates.EUR")],
        ("fx", "vega", "EUR"): [("volatility", "fx.EURUSD")],
        ("fx", "vega", "GBP"): [("volatility", "fx.GBPUSD")],
        ("equity", "vega", "11"): [("volatility", "equity.DAX")],
        ("commodity", "vega", "11"): [("volatility", "commodity.GAS")],
    }
    for key, quotes in bumps.items():
        step = 1e-9 if key[:2] == ("ir", "delta") else 1e-7
        up = functools.reduce(lambda one, quote, step=step: moved(one, *quote, step), quotes, book)
        assert total_of(rows, *key) == pytest.approx((cva(up) - base) / step, rel=1e-3, abs=0.01), key
    assert total_of(rows, "counterparty_spread") == pytest.approx(
        (cva(moved(book, "hazard_rate", "A", 1e-7 / 0.6)) - base) / 1e-7, rel=1e-5
    )


def test_vega_is_the_rule_s_one_percent():
    book = small_book([swap()])
    risk = value_book(book)
    assert rows_of(risk)["ir", "vega", "USD", "rates"] == pytest.approx(
        (cva(moved(book, "volatility", "rates.USD", 0.01)) - risk.total.cva) / 0.01
    )


def test_a_tenor_s_shift_is_a_triangle():
    """A bond's CVA is LGD·PD·its value, so its deltas are in closed form."""
    day = "2034-06-28"
    risk = value(
        [livexva.make_trade(trade_id="T", netting_set="A1", type="payments", payments=f"{day}:EUR:1e6")],
        simulation={"paths": 8192},
    )
    rows, share = rows_of(risk), (years(day) - 5) / 5
    expected = {"5y": 1 - share, "10y": share}
    assert {key[3]: x for key, x in rows.items() if key[:2] == ("ir", "delta")} == pytest.approx(
        {tenor: -years(day) * weight * risk.total.cva for tenor, weight in expected.items()}, rel=1e-3
    )
    assert rows["fx", "delta", "EUR", ""] == pytest.approx(risk.total.cva)


def test_regulatory_cva_is_unilateral_with_ten_days_and_no_triggers():
    plain = with_csa(small_book([swap()]), mpor_days=10)
    other = with_csa(
        small_book([swap(downgrade_trigger="BBB")], transitions=TRANSITIONS, xva={"first_to_default": True}),
        mpor_days=2,
    )
    first, second = value_book(plain), value_book(other)
    assert second.total.cva < 0.7 * first.total.cva
    assert rows_of(second) == pytest.approx(rows_of(first))


def test_without_netting_sensitivities_add_up():
    book = small_book([swap(), fx_forward(trade_id="F")])
    book.netting_sets[0].netting = False
    assert rows_of(value_book(book)) == pytest.approx(
        rows_of(value([swap(), fx_forward(trade_id="F", netting_set="A2")]))
    )


def busy_book(**settings):
    trades = [swap(), fx_forward(trade_id="F", netting_set="B1"), equity(trade_id="Q", netting_set="A2")]
    book = small_book(
        [*trades, swap(trade_id="X", netting_set="B1", exposure_hedge=True, notional=1e4)],
        asset_quotes(),
        **merged(MANY_ASSETS, settings),
    )
    book.quotes.extend(make_quote("hazard_rate", name, "5Y", 0.03) for name in ("PARENT", "PEER"))
    legal = hedge(hedge_id="L", reference="PARENT", relation="legal", sector="financial", rating="BB", currency="EUR")
    peer = hedge(hedge_id="P", counterparty="B", reference="PEER", relation="sector", sector="consumer", rating="A")
    reference = hedge(
        hedge_id="R", reference="PEER", relation="sector", sector="consumer", rating="A", risk_class="reference_spread"
    )
    return hedged(book, hedge(), legal, peer, reference, hedge(**INDEX))


def test_the_listed_sensitivities_give_the_charge_and_shares_add_up():
    risk = livexva.to_dict(value_book(busy_book()))
    outputs, _ = calculate(
        {"method": "sa_cva", "inputs": {"reporting_currency": "USD", "sensitivities": risk["sa_cva_sensitivities"]}}
    )
    assert outputs.pop("capital") == pytest.approx(risk["capital"]["sa_cva"])
    assert outputs.pop("rwa") == pytest.approx(risk["rwa"]["sa_cva"])
    assert risk["sa_cva_breakdown"] == pytest.approx(outputs | {"carved_out": 0})
    assert {"k_b/counterparty_spread/delta/8", "k_b/reference_spread/delta/5"} < set(outputs)
    assert {row["group"] for row in risk["sa_cva_sensitivities"] if row.get("name") in ("A", "PARENT")} == {"A"}
    for charge, k in risk["capital"].items():
        assert sum(
            owner["capital"][charge] for owner in (*risk["counterparties"].values(), *risk["hedges"].values())
        ) == pytest.approx(k)


def test_a_share_of_capital_is_its_slope():
    book = busy_book()
    risk = value_book(book)
    for number in (0, 1, 4):
        up = copy_of(book)
        up.hedges[number].notional *= 1 + 1e-6
        slopes = {
            name: (k - getattr(risk.capital, name)) / 1e-6
            for name, k in livexva.to_dict(value_book(up).capital).items()
        }
        assert livexva.to_dict(risk.hedges[up.hedges[number].hedge_id].capital) == pytest.approx(
            slopes, rel=1e-4, abs=1e-3
        )


def test_basic_charges_with_hedges():
    risk, size = value_book(busy_book()), 1e5 * discounted(years("2031-06-20"))
    a, b = (
        sum(
            held.ead * discounted(held.effective_maturity)
            for held in risk.netting_sets.values()
            if held.counterparty == name
        )
        for name in "AB"
    )

    def k(x, y, index=0.0, misaligned=0.0):
        return math.sqrt((0.5 * (x + y) - index) ** 2 + 0.75 * (x**2 + y**2) + misaligned)

    assert risk.capital.standardised_2011 == pytest.approx(2.33 * k(0.008 * (a - size), 0.02 * b, 0.008 * size))
    a, b, legal, peer = 0.05 * a / 1.4, 0.085 * b / 1.4, 0.12 * 1.2 * size, 0.03 * size
    with_hedges = k(a - 0.05 * size - 0.8 * legal, b - 0.5 * peer, 0.7 * 0.05 * size, 0.36 * legal**2 + 0.75 * peer**2)
    assert risk.capital.ba_cva_reduced == pytest.approx(0.65 * k(a, b))
    assert risk.capital.ba_cva_full == pytest.approx(0.65 * (0.25 * k(a, b) + 0.75 * with_hedges))


def test_a_hedge_lowers_capital_and_too_much_raises_it():
    book = small_book([swap()])
    unhedged = value_book(book)
    right, excess = (value_book(hedged(book, hedge(notional=size))).capital for size in (1.5e5, 5e6))
    for charge in ("standardised_2011", "ba_cva_full", "sa_cva"):
        assert getattr(right, charge) < getattr(unhedged.capital, charge) < getattr(excess, charge)
    assert right.ba_cva_reduced == unhedged.capital.ba_cva_reduced == unhedged.capital.ba_cva_full


def test_a_hedge_s_value():
    book = small_book([], [make_quote("cds_spread", "A", "5Y", 0.02)], ["A"])
    par, cheap = (value_book(hedged(book, hedge(spread=spread, notional=1e7))) for spread in (0.02, 0.01))
    assert par.hedges["H"].npv == pytest.approx(0, abs=1e-3)
    annuity = 365 / 360 * -math.expm1(-(rate := 0.04 + 0.02 / 0.6) * years("2031-06-20")) / rate
    assert cheap.total.hedge_npv == pytest.approx(1e7 * 0.01 * annuity, rel=0.01)
    bumped = value_book(moved(hedged(book, hedge(spread=0.02, notional=1e7)), "cds_spread", "A", 1e-4)).hedges["H"].npv
    assert par.hedges["H"].credit_delta == pytest.approx(bumped, rel=0.01)
    assert total_of(rows_of(par, "hedge"), "counterparty_spread") == pytest.approx(1e4 * par.hedges["H"].credit_delta)


def test_an_exposure_hedge_at_a_qualifying_ccp_adds_only_its_own_sensitivities():
    book = small_book([swap(), fx_forward(trade_id="F", netting_set="B1", exposure_hedge=True, end="2027-06-30")])
    book.counterparties[1].qccp = True
    risk, alone = value_book(book), value([swap()])
    assert risk.counterparties["B"].cva > 0
    assert risk.capital.ba_cva_full == pytest.approx(alone.capital.ba_cva_full)
    assert {key: x for key, x in rows_of(risk).items() if x} == pytest.approx(rows_of(alone))
    bought = 1.2e7 * math.exp(-0.02)
    assert (
        rows_of(risk, "hedge")["fx", "delta", "EUR", ""],
        rows_of(risk, "hedge")["ir", "delta", "EUR", "1y"],
    ) == pytest.approx((bought, -bought))


def test_what_is_carved_out_is_charged_by_ba_cva():
    first, second = swap(), fx_forward(trade_id="F", netting_set="B1")
    book = hedged(small_book([first, second]), hedge(counterparty="B", carved_out=True))
    book.netting_sets[2].carved_out = True
    basic = value_book(hedged(small_book([second]), hedge(counterparty="B"))).capital.ba_cva_full
    risk = value_book(book)
    assert risk.sa_cva_breakdown["carved_out"] == pytest.approx(basic)
    assert risk.capital.sa_cva == pytest.approx(value([first]).capital.sa_cva + basic)


def by_method(method, trades, **settings):
    return value(trades, asset_quotes(), **merged(MANY_ASSETS, {"capital": {"exposure_method": method}} | settings))


def test_cem():
    trades = [swap(rate=0.03, end="2036-07-02"), fx_forward(trade_id="F", notional2=1.3e7), commodity(trade_id="G")]
    risk = by_method("cem", trades, underlyings={"GAS": {"basel_ii_category": "gold"}})
    held, gross = risk.netting_sets["A1"], sum(max(item.npv, 0) for item in risk.trades.values())
    add_on = 0.015 * 1e7 + 0.05 * 1.2e7 + 0.05 * 1e5 * 42 * 1.2
    assert held.ead == pytest.approx(held.npv + (0.4 + 0.6 * held.npv / gross) * add_on)
    assert risk.capital.standardised_2011 == pytest.approx(
        2.33 * 0.008 * held.ead * discounted(held.effective_maturity)
    )
    assert held.ead_sa_ccr == by_method("sa_ccr", trades).netting_sets["A1"].ead


def test_the_standardised_method():
    risk = by_method(
        "standardised_method",
        [
            fx_forward(end="2026-12-30"),
            fx_forward(trade_id="G", currency="GBP", currency2="EUR", notional2=1.13e7, end="2026-12-30"),
        ],
    )
    assert risk.netting_sets["A1"].ead == pytest.approx(1.4 * 0.025 * (1.356e7 + (1.356e7 - 1.2e7)))
    npvs = [
        value_book(moved(small_book([swap(rate=0.045)]), "zero_rate", "USD-SOFR", step)).total.npv
        for step in (1e-6, -1e-6)
    ]
    assert by_method("standardised_method", [swap(rate=0.045)]).netting_sets["A1"].ead == pytest.approx(
        1.4 * 0.002 * (npvs[0] - npvs[1]) / 2e-6
    )


def test_imm():
    risk = by_method("imm", [swap(end="2032-07-02")])
    held = risk.netting_sets["A1"]
    times, epe = np.array([years(day) for day in held.profile.date]), np.array(held.profile.epe)
    effective, steps, first = np.maximum.accumulate(epe * np.exp(0.04 * times))[1:], np.diff(times), times[1:] <= 1
    assert held.ead == pytest.approx(1.4 * effective @ (steps * first))
    maturity = 1 + epe[1:] @ (steps * ~first) / (effective * np.exp(-0.04 * times[1:]) @ (steps * first))
    assert held.effective_maturity == pytest.approx(maturity)
    assert risk.capital.ba_cva_reduced == pytest.approx(0.65 * 0.05 / 1.4 * maturity * held.ead)


def test_imm_charges_exposure_that_starts_after_a_year():
    risk = by_method("imm", [fx_forward(notional2=2.1e7, end="2035-06-29")])
    profile = risk.netting_sets["A1"].profile
    assert not any(profile.epe[:9])
    later = np.diff([years(day) for day in profile.date]) @ profile.epe[1:]
    assert risk.capital.ba_cva_reduced == pytest.approx(0.65 * 0.05 * later, rel=0.03)


def test_a_physical_swaption_s_delta_is_steady():
    risks = (value([swaption()], simulation={"paths": 4096, "seed": seed}) for seed in range(4))
    deltas = [total_of(rows_of(risk), "ir", "delta") for risk in risks]
    assert np.ptp(deltas) < 0.1 * np.mean(deltas)


def test_a_legal_hedge_relates_two_counterparties_however_it_names_one():
    book = small_book(
        [swap(), swap(trade_id="U", netting_set="B1")], [make_quote("hazard_rate", "B-CURVE", "5Y", 0.05)]
    )
    book.counterparties[1].credit_curve, book.counterparties[1].sector = "B-CURVE", "financial"
    by_id, by_curve = (value_book(hedged(book, hedge(relation="legal", reference=name))) for name in ("B", "B-CURVE"))
    assert by_id.capital == by_curve.capital
    assert {(row.name, row.group) for row in by_id.sa_cva_sensitivities if row.name} == {("A", "A"), ("B", "A")}


def test_a_proxy_curve_stands_in_and_is_named():
    proxies = {"financial:BBB": "BANK", "*:A": "B", "financial:*": "BANK"}
    risk = value([swap()], without=["A"], proxies=proxies)
    assert risk.total.cva == value([swap()], [make_quote("hazard_rate", "A", "5Y", 0.05)]).total.cva
    assert (risk.counterparties["A"].proxy_curve, risk.warnings) == (
        "B",
        ["no credit quotes, so it takes the proxy curve B: A"],
    )
    assert not value([swap()], proxies=proxies).counterparties["A"].HasField("proxy_curve")


def test_a_jurisdiction_overrides_the_tables():
    rules = {
        "sa_ccr": {"alpha": 1},
        "ba_cva": {"weights": {"financial": [0.035, 0.085]}},
        "sa_cva": {"multiplier": 1.25, "ir": {"specified": ["USD"]}},
    }
    usual, local = value([swap(currency="GBP")]), value([swap(currency="GBP")], capital={"rules": rules})
    assert local.capital.ba_cva_reduced == pytest.approx(usual.capital.ba_cva_reduced / 1.4 * 0.7)
    assert local.sa_cva_breakdown["vega"] == pytest.approx(1.25 * usual.sa_cva_breakdown["vega"])
    assert rows_of(local)["ir", "delta", "GBP", "parallel"] == pytest.approx(total_of(rows_of(usual), "ir", "delta"))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"capital": {"rules": {"ba_cva": {"wieghts": {}}}}}, "capital.rules.ba_cva: unknown rule 'wieghts'"),
        (
            {"capital": {"rules": {"ba_cva": {"correlation": 50}}}},
            "capital.rules.ba_cva.correlation must be from 0 to 1",
        ),
        ({"capital": {"rules": {"ba_cva": {"weights": {"other": [0.1]}}}}}, "weights.other must be a list of 2"),
        ({"capital": {"rules": {"sa_ccr": {"bucket_correlation": [[1, 0, 0], [0.5, 1, 0], [0, 0, 1]]}}}}, "symmetric"),
        ({"capital": {"exposure_method": "oem"}}, "unknown capital.exposure_method 'oem'"),
        ({"proxies": {"banks:A": "B"}}, "proxies 'banks:A': unknown sector"),
    ],
)
def test_bad_settings_are_named(settings, message):
    with pytest.raises(Refusal, match=message):
        value([], **settings)


@pytest.mark.parametrize(
    ("hedges", "message"),
    [
        ([hedge(counterparty="Z")], "hedge H: unknown counterparty 'Z'"),
        ([hedge(type="tranche")], "hedge H: unknown type"),
        ([hedge(notional=-1)], "notional must be given and positive"),
        ([hedge(spread=100)], "spread must be from 0 to 1"),
        ([hedge(reference="B")], "no direct hedge of A"),
        ([hedge(reference="BANK")], "give its relation"),
        ([hedge(relation="legal")], "reference is required"),
        ([hedge(relation="legal", reference="NOWHERE")], "credit curve NOWHERE"),
        ([hedge(rating="B")], "its rating is B, but that of the counterparty A is A"),
        ([hedge(currency="JPY")], "JPY"),
        ([hedge(), hedge()], "duplicate id"),
        ([hedge(**INDEX), hedge(**INDEX | {"hedge_id": "J", "rating": "B"})], "hedge J: it and I differ"),
    ],
)
def test_bad_hedges_are_named(hedges, message):
    with pytest.raises(Refusal, match=message):
        value_book(hedged(small_book(), *hedges))
