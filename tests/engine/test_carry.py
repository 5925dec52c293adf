"""FVA, ColVA, KVA, MVA and the total."""

import json
import math

import numpy as np
import pytest
from scipy.stats import norm

import livexva
from livexva import make_quote
from livexva.v1.risk_service_pb2 import GetRiskRequest
from livexva_engine.book.run import value_book
from livexva_engine.errors import Refusal
from tests.engine.by_hand import STILL, with_terms
from tests.support import REFERENCE, fx_forward, small_book, swap, trade, value

FUNDING = [make_quote("funding_spread", "borrow", "5Y", 0.01), make_quote("funding_spread", "lend", "5Y", 0.004)]
FINE = {"paths": 2048, "grid": "60x1M"}
HAZARDS, END = 0.02 + 0.01, 1096 / 365  # A's and ours; the years to 2029-06-30, a grid date


def payment(amount):
    return trade(type="payments", payments=f"2029-06-30:USD:{amount}")


def under(trades, quotes=FUNDING, settings=None, **terms):
    book = small_book(trades, quotes, **{"simulation": FINE} | (settings or {}))
    with_terms(book, **terms)
    return value_book(book, GetRiskRequest(profiles=True)).netting_sets["A1"]


def annuity(end):
    """The last month counts for half, as the payment on its last day has been made."""
    return -math.expm1(-HAZARDS * (end - 1 / 24)) / HAZARDS


def test_an_asset_costs_and_a_liability_earns():
    asset, liability = under([payment(1e6)]), under([payment(-1e6)])
    assert asset.fca == pytest.approx(asset.npv * 0.01 * annuity(END), rel=1e-3)
    assert liability.fba == pytest.approx(-liability.npv * 0.004 * annuity(END), rel=1e-3)
    assert asset.fba == liability.fca == 0


def test_the_mirrored_book_swaps_cost_and_benefit():
    same = [make_quote("funding_spread", name, "5Y", 0.01) for name in ("borrow", "lend")]
    ours, theirs = under([swap()], same), under([swap(side="receive")], same)
    assert (ours.fca, ours.fba) == pytest.approx((theirs.fba, theirs.fca), rel=1e-9)


def test_funding_agrees_with_ore():
    folder, expected = REFERENCE / "sofr-netting", json.loads((REFERENCE / "funding.json").read_text())
    book = livexva.read_book(folder)
    book.quotes.extend(make_quote("funding_spread", name, "5Y", x) for name, x in expected["spreads"].items())
    book.settings.xva.integration, book.settings.simulation.paths = "right", 16384
    book.settings.capital.approaches.append("none")
    risk = value_book(book, GetRiskRequest())
    for name, theirs in expected["netting_sets"].items():
        # ORE accrues the spread on a simple forward rate, which adds a step's interest: 1% of it here.
        ours = {field: getattr(risk.netting_sets[name], field) for field in theirs}
        assert ours == pytest.approx(theirs, rel=0.025)


def test_each_appears_only_with_its_inputs():
    def given(held):
        return {name for name in ("fca", "fba", "colva", "kva", "mva", "cva_independent") if held.HasField(name)}

    margined = {"csa": "CSA_TWO_WAY", "initial_margin": "CSA_TWO_WAY"}
    assert given(under([swap()], [], **margined)) == set()
    assert given(under([swap()], FUNDING[:1], **margined)) == {"fca", "mva"}
    assert given(under([swap()], **margined | {"initial_margin": "CSA_RECEIVE_ONLY"})) == {"fca", "fba"}
    assert given(under([swap()], [], {"xva": {"cost_of_capital": 0.1}})) == {"kva"}
    assert given(under([swap()], [], csa="CSA_TWO_WAY", collateral_spread=0.0)) == {"colva"}


@pytest.mark.parametrize(
    ("settings", "benefit"), [({}, "dva"), ({"xva": {"benefit": "fba"}}, "fba"), ({"own_credit": None}, "fba")]
)
def test_the_total_takes_one_benefit(settings, benefit):
    settings = settings | {"xva": settings.get("xva", {}) | {"cost_of_capital": 0.1}}
    terms = {"csa": "CSA_TWO_WAY", "threshold_post": 1e5, "collateral_spread": 0.002, "initial_margin": "CSA_POST_ONLY"}
    held = under([swap()], settings=settings, **terms)
    costs = [held.cva, held.fca, held.colva, held.kva, held.mva]
    assert all(costs) and getattr(held, benefit)
    assert held.total_xva == pytest.approx(sum(costs) - getattr(held, benefit))


@pytest.mark.parametrize("sign", [1, -1])
def test_collateral_that_we_hold_costs_its_spread(sign):
    held = under([payment(sign * 1e6)], csa="CSA_TWO_WAY", mpor_days=0, collateral_spread=0.002)
    assert held.colva == pytest.approx(held.npv * 0.002 * annuity(END), rel=1e-3)
    assert held.fca + held.fba == pytest.approx(0, abs=1e-6)


def test_kva_of_a_forward_from_the_rule_text():
    """With still rates and spot, a forward at the market has only its add-on: 4% of the notional, times √min(M, 1)."""
    model = STILL | {"fx": {"EURUSD": {"volatility": 0.0}}}
    deal = fx_forward(end="2029-06-29", notional2=1.2e7 * math.exp(0.02 * 1095 / 365))
    settings = {"xva": {"cost_of_capital": 0.1}, "model": model, "simulation": {"paths": 8, "grid": "160x1W"}}
    held, t = under([deal], settings=settings), np.linspace(0, 3, 30001)
    ead, maturity = 1.4 * 0.04 * 1.2e7 * np.sqrt((3 - t).clip(0.04, 1)), np.maximum(3 - t, 1)
    default_risk, basic = 0.08 * 0.3 * ead, 0.65 * 0.05 / 1.4 * ead * -np.expm1(-0.05 * maturity) / 0.05
    expected = 0.1 * np.trapezoid((default_risk + basic) * np.exp(-(0.04 + HAZARDS) * t), t)
    assert held.kva == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize(
    "terms", [{}, {"netting": False}, {"csa": "CSA_TWO_WAY", "mta_receive": 5e4, "initial_margin": "CSA_TWO_WAY"}]
)
def test_the_projection_starts_from_today_and_runs_off(terms):
    deals = [swap(rate=0.03), swap(trade_id="U", side="receive", end="2027-03-02"), fx_forward(trade_id="F")]
    held = under(deals, settings={"xva": {"cost_of_capital": 0.1}, "simulation": {"grid": "24x3M"}}, **terms)
    assert held.profile.projected_ead[0] == pytest.approx(held.ead_sa_ccr, rel=1e-9)
    assert held.profile.projected_ead[19] > 0 == held.profile.projected_ead[22]


def test_a_swap_ages_as_a_shorter_one_would_be_booked():
    settings = {"xva": {"cost_of_capital": 0.1}, "model": STILL, "simulation": {"paths": 8, "grid": "8x1Y"}}
    terms = {"settings": settings, "csa": "CSA_TWO_WAY", "mpor_days": 0}
    long, short = under([swap(end="2033-07-02")], **terms), under([swap(end="2029-07-02", start="2026-06-30")], **terms)
    assert long.profile.projected_ead[4] * math.exp(0.04 * 4) == pytest.approx(short.ead_sa_ccr, rel=3e-3)


def test_initial_margin_of_a_forward_is_its_normal_quantile():
    """The euro leg alone moves, and is worth 11.3 million. Its notional exchange is no part of the move."""
    deal, terms = fx_forward(end="2029-06-25"), {"csa": "CSA_TWO_WAY", "initial_margin": "CSA_TWO_WAY"}
    held = under([deal], settings={"model": STILL, "simulation": FINE | {"paths": 16384}}, **terms)
    expected = norm.ppf(0.99) * 1.2e7 * math.exp(-0.02 * 1091 / 365) * 0.09 * math.sqrt(14 / 365)
    assert held.profile.initial_margin[:37] == pytest.approx([expected] * 37, rel=0.025)
    assert held.mva == pytest.approx(expected * 0.01 * (annuity(END) + math.exp(-HAZARDS * END) / 12), rel=0.01)
    # What is left is a normal tail: φ(z) - z·(1 - Φ(z)) standard deviations.
    left = (norm.pdf(z := norm.ppf(0.99)) - z * 0.01) * expected / z
    assert np.mean(held.profile.epe[1:36]) == pytest.approx(left, rel=0.2)


def test_initial_margin_covers_only_who_receives_it_and_funds_nothing():
    bare = under([swap()], csa="CSA_TWO_WAY")
    received, posted = (
        under([swap()], csa="CSA_TWO_WAY", initial_margin=f"CSA_{who}_ONLY") for who in ("RECEIVE", "POST")
    )
    assert received.cva < bare.cva / 2 and posted.dva < bare.dva / 2
    assert (posted.cva, received.dva, received.fca, posted.fba) == pytest.approx(
        (bare.cva, bare.dva, bare.fca, bare.fba)
    )
    assert all(np.less_equal(received.profile.epe, bare.profile.epe))
    assert received.peak_pfe < bare.peak_pfe and received.ead_sa_ccr < bare.ead_sa_ccr


def test_a_funding_curve_has_a_term_structure():
    quotes = [make_quote("funding_spread", "borrow", *row) for row in (("1Y", 0.0), ("3Y", 0.02))]
    held = value([payment(1e6)], quotes, simulation=FINE).netting_sets["A1"]
    assert held.fca == pytest.approx(held.npv * 0.03 * (annuity(END) - annuity(1 + 1 / 24)), rel=2e-3)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"quotes": [make_quote("funding_spread", "loan", "5Y", 0.01)]}, "funding_spread loan 5Y: unknown name"),
        ({"quotes": [make_quote("funding_spread", "lend", "5Y", 40)]}, "funding_spread lend 5Y: value must be"),
        ({"settings": {"xva": {"cost_of_capital": 10}}}, "xva.cost_of_capital must be"),
        ({"settings": {"xva": {"capital_ratio": 0.1}}}, "xva.capital_ratio is for KVA"),
        ({"settings": {"xva": {"benefit": "both"}}}, "unknown xva.benefit"),
        ({"initial_margin": "CSA_TWO_WAY"}, "A1: initial_margin needs a csa"),
        ({"csa": "CSA_TWO_WAY", "initial_margin": "CSA_TWO_WAY", "mpor_days": 0}, "needs an mpor_days"),
        ({"csa": "CSA_TWO_WAY", "initial_margin": "CSA_TWO_WAY", "initial_margin_quantile": 99}, "quantile must be"),
        ({"csa": "CSA_TWO_WAY", "collateral_spread": 5}, "collateral_spread must be"),
    ],
)
def test_refusals(given, message):
    with pytest.raises(Refusal, match=message):
        under([swap()], **given)
