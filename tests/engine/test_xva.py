"""CVA and DVA: closed forms, symmetries, and the effect of each setting."""

import math
from datetime import date

import numpy as np
import pytest
import QuantLib as ql

from livexva import make_quote
from livexva.v1.risk_service_pb2 import GetRiskRequest
from livexva_engine.book.run import value_book
from tests.engine import quantlib_market as peer
from tests.engine.by_hand import years_of
from tests.support import AS_OF, SETTINGS, assert_same_risk, fx_forward, small_book, swap, value, xccy_swap

MIXED = [swap(), fx_forward(trade_id="U"), xccy_swap(trade_id="V", currency="GBP", notional=9e6)]
ASSET = fx_forward(notional2=1, end="2040-01-04")


@pytest.mark.usefixtures("quantlib")
@pytest.mark.parametrize("side", ["pay", "receive"])
def test_sorensen_bollier(side):
    """A swap's CVA is a strip of swaptions on what remains of it: receivers for a receiver swap."""
    terms = {"calendar": "WEEKENDS", "fixed_frequency": "2W", "float_frequency": "2W", "payment_lag": 0}
    deal = swap(
        side=side, notional=1e8, start="2026-06-30", end=str(date.fromordinal(AS_OF.toordinal() + 14 * 130)), **terms
    )
    risk = value([deal], simulation={"paths": 10_000, "grid": "130x2W"}, xva={"integration": "right"})
    model, expected = ql.HullWhite(peer.curve("USD-SOFR"), 0.04, 0.01), 0.0
    index = ql.IborIndex(
        "2W",
        ql.Period("2W"),
        0,
        ql.USDCurrency(),
        ql.NullCalendar(),
        ql.Unadjusted,
        False,
        ql.Actual360(),
        peer.curve("USD-SOFR"),
    )
    for step in range(1, 130):
        dates = ql.Schedule([peer.TODAY + 14 * n for n in range(step, 131)])
        kind = ql.Swap.Payer if side == "pay" else ql.Swap.Receiver
        rest = ql.VanillaSwap(
            kind, 1e8, dates, 0.04, ql.Actual360(), dates, index, 0.0, ql.Actual360(), paymentConvention=ql.Unadjusted
        )
        swaption = ql.Swaption(rest, ql.EuropeanExercise(dates[0]))
        swaption.setPricingEngine(ql.JamshidianSwaptionEngine(model))
        expected += 0.6 * (math.exp(-0.02 * 14 * (step - 1) / 365) - math.exp(-0.02 * 14 * step / 365)) * swaption.NPV()
    assert risk.total.cva == pytest.approx(expected, abs=4 * risk.total.cva_standard_error)
    assert risk.total.cva_standard_error < 2e-3 * expected


def test_an_asset_loses_its_default_probability_and_the_grid_ends_the_integral():
    risk = value([ASSET], simulation={"paths": 16384})
    horizon = years_of(risk.netting_sets["A1"].profile)[-1]
    assert risk.total.cva == pytest.approx(0.6 * (1 - math.exp(-0.02 * horizon)) * risk.total.npv, rel=1e-3)
    assert risk.total.dva == 0
    assert risk.total.adjusted_value == risk.total.npv - risk.total.cva
    assert "past the grid" in risk.netting_sets["A1"].warnings[0]


@pytest.mark.parametrize("integration", ["right", "trapezoid"])
@pytest.mark.parametrize("first_to_default", [False, True])
def test_the_default_integrals(integration, first_to_default):
    xva = {"integration": integration, "first_to_default": first_to_default}
    held = value(MIXED, [make_quote("recovery", "BANK", "", 0.25)], xva=xva).netting_sets["A1"]
    theirs, ours = (np.exp(-hazard * years_of(held.profile)) for hazard in (0.02, 0.01))

    def integral(exposure, survival, other):
        exposure = np.array(exposure)
        at = exposure[1:] if integration == "right" else (exposure[1:] + exposure[:-1]) / 2
        return np.sum(at * -np.diff(survival) * (other[:-1] if first_to_default else 1))

    assert held.cva == pytest.approx(0.6 * integral(held.profile.epe, theirs, ours))
    assert held.dva == pytest.approx(0.75 * integral(held.profile.ene, ours, theirs))
    assert held.bilateral_cva == pytest.approx(held.cva - held.dva)


def test_the_running_spread_pays_for_the_cva():
    held = value([swap(currency="GBP", start="2026-06-30", end="2031-06-30")]).netting_sets["A1"]
    days = np.array(
        [
            (date(year, 6, day) - AS_OF).days
            for year, day in ((2027, 30), (2028, 30), (2029, 29), (2030, 28), (2031, 30))
        ]
    )
    annuity = 1.35e7 * np.diff(days, prepend=0) / 365 @ np.exp(-(0.035 + 0.02) * days / 365)
    assert held.cva_spread == pytest.approx(held.cva / annuity, rel=1e-5)


def test_the_standard_error_is_honest():
    runs = [value(MIXED, simulation={"seed": seed}).total for seed in range(40)]
    reported = math.sqrt(np.mean([run.cva_standard_error**2 for run in runs]))
    assert np.std([run.cva for run in runs], ddof=1) == pytest.approx(reported, rel=0.35)


def test_offsetting_trades_net_within_a_netting_set_only():
    same = value([swap(), swap(trade_id="U", side="receive")]).total
    apart = value([swap(), swap(trade_id="U", side="receive", netting_set="A2")]).total
    assert same.cva == pytest.approx(0, abs=1e-6)
    assert apart.cva == pytest.approx(value([swap()]).total.cva + value([swap(side="receive")]).total.cva)


def test_standalone_is_the_trade_alone():
    risk = value_book(small_book(MIXED), GetRiskRequest(standalone=True))
    for deal in MIXED:
        alone = value([deal]).total
        assert (risk.trades[deal.trade_id].standalone_cva, risk.trades[deal.trade_id].standalone_dva) == pytest.approx(
            (alone.cva, alone.dva)
        )


def test_our_cva_is_the_mirrored_books_dva():
    mirrored = [
        swap(side="receive"),
        fx_forward(trade_id="U", side="sell"),
        xccy_swap(trade_id="V", side="receive", currency="GBP", notional=9e6),
    ]
    swapped = [make_quote("hazard_rate", "A", "5Y", 0.01), make_quote("hazard_rate", "BANK", "5Y", 0.02)]
    ours, theirs = (value(*book, xva={"first_to_default": True}).total for book in ((MIXED,), (mirrored, swapped)))
    assert (ours.cva, ours.dva) == pytest.approx((theirs.dva, theirs.cva))


def test_order_names_and_other_counterparties_change_nothing():
    book = small_book([*MIXED[::-1], swap(trade_id="W", netting_set="B1", end="2050-01-03")])
    book.quotes.reverse()
    for deal in book.trades[:3]:
        deal.trade_id, deal.netting_set = "renamed " + deal.trade_id, "A2"
    moved, original = value_book(book).netting_sets["A2"], value(MIXED).netting_sets["A1"]
    assert moved.cva == pytest.approx(original.cva, rel=1e-9)
    assert moved.profile.pfe == pytest.approx(original.profile.pfe, rel=1e-9)


def test_inverted_quotes_models_and_trades_give_the_same_result():
    correlations = SETTINGS["model"]["correlations"]
    flipped = {key.replace("EURUSD", "USDEUR"): -rho for key, rho in correlations.items() if "EURUSD" in key}
    model = {
        "fx": {"EURUSD": None, "USDEUR": {"volatility": 0.09}},
        "correlations": {key: None for key in correlations if "EURUSD" in key} | flipped,
    }
    deal = fx_forward(side="sell", currency="USD", notional=1.25e7, currency2="EUR", notional2=1e7)
    inverted = value([deal], [make_quote("fx_spot", "USDEUR", "", 1 / 1.2)], without=["EURUSD"], model=model)
    assert_same_risk(inverted, value([fx_forward()]), 1e-9)


def test_another_base_currency_only_rescales():
    usd, eur = (value(MIXED, base_currency=base, simulation={"paths": 32768}).total for base in ("USD", "EUR"))
    assert 1.2 * eur.npv == pytest.approx(usd.npv)
    assert 1.2 * eur.cva == pytest.approx(
        usd.cva, abs=4 * math.hypot(usd.cva_standard_error, 1.2 * eur.cva_standard_error)
    )
    assert 1.2 * eur.dva == pytest.approx(usd.dva, rel=3e-3)


def test_without_own_credit_there_is_no_dva():
    assert value(MIXED, own_credit=None).total.dva == 0 < value(MIXED).total.dva
