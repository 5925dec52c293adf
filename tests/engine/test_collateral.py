"""Collateral, netting and break clauses."""

import math

import numpy as np
import pytest
from scipy.linalg import expm

from livexva.v1.book_pb2 import NettingSet
from livexva.v1.risk_service_pb2 import GetRiskRequest
from livexva_engine.book.run import value_book
from livexva_engine.errors import Invalid
from tests.engine.by_hand import STILL, duration, ead, with_csa, years
from tests.support import TRANSITIONS, fx_forward, fx_option, small_book, swap, trade, value

GBP_SWAP = swap(currency="GBP")


def under(trades, settings=(), standalone=False, **terms):
    book = small_book(trades, **dict(settings))
    with_csa(book, **terms)
    return value_book(book, GetRiskRequest(profiles=True, standalone=standalone)).netting_sets["A1"]


def owed(amount, day="2030-01-15"):
    return trade(type="payments", payments=f"{day}:USD:{amount}")


@pytest.mark.parametrize("mpor_days", [5, 10, 22, 60], ids=["short", "usual", "one-step", "longer"])
def test_exposure_is_the_move_over_the_margin_period(mpor_days):
    """An at-the-money option on the rate's move. Collateral earns nothing, so rates are zero."""
    book = small_book([fx_forward(notional2=1.2e7)], model=STILL, simulation={"paths": 32768, "grid": "12x1M"})
    for quote in book.quotes[:5]:
        quote.value = 0
    book.netting_sets[0].MergeFrom(NettingSet(csa="CSA_TWO_WAY", mpor_days=mpor_days))
    profile = value_book(book).netting_sets["A1"].profile
    spans = np.minimum([years(day) for day in profile.date], round(1.4 * mpor_days) / 365)
    assert profile.epe == pytest.approx(1.2e7 * 0.09 * np.sqrt(spans / (2 * math.pi)), rel=0.025, abs=1e-6)


def test_no_margin_period_leaves_only_the_threshold():
    assert under([swap()], mpor_days=0).cva == pytest.approx(0, abs=1e-6)
    held = under([swap()], mpor_days=0, threshold_receive=1e5)
    assert held.profile.pfe[1:18] == pytest.approx([1e5] * 17)
    assert held.dva == pytest.approx(0, abs=1e-6)


def test_a_one_way_csa_protects_one_side():
    plain, both = value([swap()]).netting_sets["A1"], under([swap()], mpor_days=0)
    receive, post = (under([swap()], csa=kind, mpor_days=0) for kind in ("CSA_RECEIVE_ONLY", "CSA_POST_ONLY"))
    assert (receive.cva, receive.dva) == pytest.approx((both.cva, plain.dva), abs=1e-6)
    assert (post.cva, post.dva) == pytest.approx((plain.cva, both.dva), abs=1e-6)


def test_more_collateral_held_never_raises_exposure():
    for name, amounts in (
        ("independent_amount", (-1e5, 0, 1e5)),
        ("threshold_receive", (1e6, 1e5, 0)),
        ("collateral_balance", (-1e5, 0, 1e5)),
    ):
        profiles = np.array([under([swap()], mpor_days=30, **{name: amount}).profile.epe for amount in amounts])
        assert (np.diff(profiles, axis=0) <= 1e-9).all()
        assert (np.diff(profiles.sum(axis=1)) < 0).all()


@pytest.mark.parametrize(
    ("currency", "rate", "balance"), [("USD", 1, 1e6), ("USD", 1, 3e5), ("EUR", 1.2, 1e6), ("EUR", 1.2, -1e5)]
)
def test_an_opening_balance_stands_until_the_first_call(currency, rate, balance):
    held = under([owed(1e6)], {"model": STILL}, csa_currency=currency, collateral_balance=balance, mpor_days=30)
    uncovered = np.subtract(held.profile.epe, held.profile.ene)
    assert held.collateral == pytest.approx(rate * balance)
    assert uncovered[0] == pytest.approx(held.npv - rate * balance)
    assert uncovered[1] == pytest.approx(
        held.npv - rate * balance * math.exp(-(0.04 if rate == 1 else 0.02) * 30 / 365), rel=2e-3
    )
    assert abs(uncovered[2]) < 0.01 * held.npv


def test_collateral_in_another_currency_is_an_fx_risk():
    held = under([owed(1e6)], {"model": STILL, "simulation": {"paths": 16384}}, csa_currency="EUR")
    moves = np.add(held.profile.epe, held.profile.ene)
    assert moves[5] == pytest.approx(held.npv * 0.09 * math.sqrt(14 / 365 * 2 / math.pi), rel=0.03)


def test_a_call_below_the_minimum_transfer_is_not_met():
    held = under([owed(1e6)], {"model": STILL}, mta_receive=2e4, mpor_days=0)
    grown = held.npv * np.exp(0.04 * np.array([years(day) for day in held.profile.date]))
    assert grown[6] - grown[0] < 2e4 < grown[7] - grown[0]
    assert held.profile.pfe[:9] == pytest.approx([*(grown[:7] - grown[0]), 0, grown[8] - grown[7]], abs=1e-4)


@pytest.mark.parametrize(
    "deal",
    [owed(-1e6, "2026-09-25"), fx_option(side="sell", notional=1e6, notional2=2e5, expiry="2026-09-25")],
    ids=["flow", "option"],
)
def test_a_payment_in_the_margin_period_is_a_spike_unless_it_goes_unpaid(deal):
    still = {"model": STILL | {"fx": {"EURUSD": {"volatility": 0}}}}
    paid, unpaid = (
        under([deal], still | {"collateral": {"flows_paid_in_margin_period": flag}}).profile for flag in (True, False)
    )
    assert paid.date[3] == "2026-09-30"
    assert paid.epe[3] == pytest.approx(1e6, rel=0.015)
    assert unpaid.epe[3] + unpaid.ene[3] < 2e3
    assert unpaid.ene[2] == pytest.approx(paid.ene[2])


def test_gross_netted_and_collateralised():
    deals = [swap(), swap(trade_id="U", side="receive", notional=6e6)]
    held, apart = under(deals, standalone=True), [value([deal]).netting_sets["A1"] for deal in deals]
    assert held.cva_gross == pytest.approx(sum(part.cva for part in apart))
    assert held.profile.epe_gross == pytest.approx(np.add(*(part.profile.epe for part in apart)))
    assert held.cva_netted == pytest.approx(value(deals).total.cva)
    assert held.profile.epe_netted == pytest.approx(value(deals).netting_sets["A1"].profile.epe)
    assert held.cva < held.cva_netted < held.cva_gross


def test_trades_under_no_netting_agreement_do_not_net():
    deals = [swap(), swap(trade_id="U", side="receive", end="2040-07-02")]
    book = small_book(deals)
    book.netting_sets[0].netting = False
    risk, apart = (
        value_book(book),
        value([deals[0], swap(trade_id="U", netting_set="A2", side="receive", end="2040-07-02")]),
    )
    for field in ("cva", "dva", "ead_sa_ccr"):
        assert getattr(risk.counterparties["A"], field) == pytest.approx(getattr(apart.counterparties["A"], field))
    assert risk.capital.ba_cva_reduced == pytest.approx(apart.capital.ba_cva_reduced)


ADD_ON = 0.005 * 1.35e7 * duration("2026-07-02", "2031-07-02")


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ({}, lambda npv: 1.4 * 0.3 * ADD_ON),
        ({"mpor_days": 2}, lambda npv: 1.4 * 0.3 * ADD_ON),
        ({"mpor_days": 40}, lambda npv: 1.4 * 0.6 * ADD_ON),
        ({"threshold_receive": 4e4, "mta_receive": 1e4, "csa_currency": "EUR"}, lambda npv: 1.4 * (6e4 + 0.3 * ADD_ON)),
        ({"independent_amount": 1e5}, lambda npv: ead(-1e5, 0.3 * ADD_ON)),
        ({"threshold_receive": 1e9, "threshold_post": 1e9}, lambda npv: ead(npv, ADD_ON)),
        ({"csa": "CSA_POST_ONLY", "collateral_balance": -5e5}, lambda npv: ead(npv + 5e5, ADD_ON)),
    ],
    ids=["margined", "mpor-floor", "own-mpor", "threshold", "independent", "capped", "post-only"],
)
def test_sa_ccr_under_a_csa(terms, expected):
    held = under([GBP_SWAP], **terms)
    assert held.ead_sa_ccr == pytest.approx(expected(held.npv))


def profile_of(**clause):
    held = value([swap(**clause)]).netting_sets["A1"]
    assert held.npv == pytest.approx(value([swap()]).total.npv)
    return np.array(held.profile.epe), np.array(held.profile.ene)


def test_a_mandatory_break_ends_the_exposure():
    (epe, _), (broken, _), (mutual, _) = (
        profile_of(),
        profile_of(mandatory_break="2028-06-30"),
        profile_of(optional_breaks="2028-06-30", break_holder="both"),
    )
    assert broken[:12] == pytest.approx(epe[:12])
    assert not broken[12:].any()
    assert mutual == pytest.approx(broken)
    assert value([swap(mandatory_break="2028-06-30")]).netting_sets["A1"].effective_maturity == pytest.approx(
        years("2028-06-30")
    )


def test_an_optional_break_is_taken_where_the_trade_is_the_holders_asset():
    whole, ours, theirs = (
        profile_of(),
        *(profile_of(optional_breaks="2028-06-30", break_holder=holder) for holder in ("us", "them")),
    )
    assert ours[0][12] == 0 == theirs[1][12]
    assert ours[1][12] == pytest.approx(whole[1][12])
    assert np.add(ours, theirs)[:, 12:] == pytest.approx(np.array(whole)[:, 12:], abs=1e-6)


def test_a_downgrade_trigger_leaves_only_defaults_from_above_it():
    """From A, which defaults at rate d or falls to BB at rate m; BB defaults at rate b."""
    d, m, b = 0.004, 0.1, 0.08
    year = expm(np.array([[-d - m, m, d], [0, -b, b], [0, 0, 0]]))
    matrix = {f"{grade}:D": 0.01 for grade in ("AAA", "AA", "BBB", "B", "CCC")} | {
        "A:BB": year[0, 1],
        "A:D": year[0, 2],
        "BB:D": year[1, 2],
    }
    whole, triggered = (
        value([swap(downgrade_trigger=grade)], transitions=matrix).netting_sets["A1"].profile for grade in ("", "BBB-")
    )
    t = np.array([years(day) for day in whole.date])
    stays, fallen = np.exp(-(d + m) * t), m / (d + m - b) * (np.exp(-b * t) - np.exp(-(d + m) * t))
    assert triggered.epe == pytest.approx(whole.epe * (d * stays / (d * stays + b * fallen)))
    assert triggered.ene == pytest.approx(whole.ene * (stays / (stays + fallen)))
    assert triggered.pfe == pytest.approx(whole.pfe)


def test_a_trigger_on_a_hedge_takes_the_netting_away():
    def cva(*triggers):
        deals = [
            swap(trade_id=side, side=side, downgrade_trigger=grade)
            for side, grade in zip(("pay", "receive"), triggers, strict=True)
        ]
        return value(deals, transitions=TRANSITIONS).total.cva

    assert cva("BBB", "BBB") == pytest.approx(0, abs=1e-6)
    assert 0 < cva("BB", "A") < cva("", "A") < value([swap()]).total.cva
    assert cva("AA", "A") == pytest.approx(cva("", "A"))  # already hit, and not acted on


@pytest.mark.parametrize(
    ("change", "message"),
    [({"A:A": 0.5}, "from A add up to"), ({"A:E": 0.1}, "unknown grade 'E'"), ({"B:D": -0.1}, "'B:D'")],
)
def test_a_bad_transition_matrix_is_named(change, message):
    with pytest.raises(Invalid, match=message):
        value(transitions=TRANSITIONS | change)


def test_collateral_goes_back_after_the_last_payment():
    deal, terms = fx_forward(end="2026-12-02"), {"mta_receive": 5e5, "mta_post": 5e5}
    profile = under([deal], **terms).profile
    assert max(profile.epe[6:]) == max(profile.ene[6:]) == 0
    kept, returned = (
        under([deal], {"collateral": {"return_independent_amount": flag}}, independent_amount=-1e6, **terms)
        for flag in (False, True)
    )
    assert kept.profile.pfe[6:] == pytest.approx([1e6] * 25)
    assert "return_independent_amount" in kept.warnings[0]
    assert max(returned.profile.epe[6:]) == 0


def test_terms_without_a_csa_are_a_warning():
    assert "it has no csa" in under([swap()], csa="CSA_UNSPECIFIED", threshold_receive=1e6).warnings[0]
