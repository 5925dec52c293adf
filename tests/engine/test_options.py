"""Options: today's prices against QuantLib, exposure against closed forms, and SA-CCR against the rule."""

import math
from datetime import date

import numpy as np
import pytest
import QuantLib as ql
from scipy.special import ndtr

from livexva import make_quote
from tests.engine import quantlib_market as peer
from tests.engine.by_hand import STILL, duration, ead, years
from tests.support import (
    AS_OF,
    cap,
    commodity,
    equity,
    fx_forward,
    fx_option,
    history,
    swap,
    swaption,
    trade,
    value,
    value_with_assets,
)

pytestmark = pytest.mark.usefixtures("quantlib")
ONE_CURVE = {"curves": {"discount": {"EUR": "EUR-EURIBOR-6M"}}}
MANY_PATHS = {"simulation": {"paths": 32768}}


def npv(deal, quotes=(), **settings):
    return value_with_assets([deal], quotes, **settings).total.npv


def black(kind, forward, strike, variance, rate, day):
    return ql.blackFormula(kind, strike, forward, math.sqrt(variance), math.exp(-rate * years(day)))


@pytest.mark.parametrize(("kind", "strike"), [("cap", 0.025), ("floor", 0.02), ("floor", -0.005), ("cap", 0.0)])
def test_cap_is_quantlibs(kind, strike):
    leg = ql.IborLeg(
        [1e7],
        peer.schedule("2026-11-17", "2030-11-17", "6M", ql.TARGET()),
        peer.index("EUR-EURIBOR-6M"),
        fixingDays=[0],
    )
    option = (ql.Cap if kind == "cap" else ql.Floor)(leg, [strike])
    option.setPricingEngine(ql.AnalyticCapFloorEngine(ql.HullWhite(peer.curve("EUR-EURIBOR-6M"), 0.03, 0.008)))
    same_day = {"conventions": {"indices": {"EUR-EURIBOR-6M": {"fixing_lag": 0}}}}  # as QuantLib's engine assumes
    assert npv(cap(type=kind, strike=strike), **ONE_CURVE, **same_day) == pytest.approx(1.2 * option.NPV(), rel=1e-3)


@pytest.mark.parametrize("index", ["EUR-EURIBOR-6M", "EUR-ESTR"])
def test_a_seasoned_collar_at_one_strike_is_a_swap(index):
    terms = {"index": index, "start": "2026-02-17", "end": "2030-02-17", "spread": 0.001}
    fixed = {"fixed_frequency": "6M" if "6M" in index else "1Y", "fixed_day_count": "ACT/360"}
    collar, payer = (
        value([deal], history()).netting_sets["A1"]
        for deal in (cap(type="collar", strike2=0.025, **terms), swap(currency="EUR", rate=0.025, **terms, **fixed))
    )
    assert collar.npv == pytest.approx(payer.npv)
    assert collar.profile.epe == pytest.approx(payer.profile.epe, abs=1e-3 * max(payer.profile.epe))


def test_an_overnight_caplet_keeps_its_volatility_through_its_period():
    deal = cap(currency="USD", index="USD-SOFR", start="2027-06-30", end="2028-06-30", strike=0.04, payment_lag=0)
    start, length = 1.0, 366 / 365
    variance = 1e-4 * (length**2 * start + length**3 / 3)
    expected = 1e7 * black(ql.Option.Call, math.exp(0.04 * length), 1 + 0.04 * 366 / 360, variance, 0.04, "2028-06-30")
    assert npv(deal, model={"rates": {"USD": {"mean_reversion": 0}}}) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("option", "exercise", "tolerance"),
    [
        ("payer", "european", 3e-4),
        ("receiver", "european", 3e-4),
        ("payer", "bermudan", 3e-3),
        ("receiver", "bermudan", 3e-3),
    ],
)
def test_swaption_is_quantlibs(option, exercise, tolerance):
    fixed, floating = (peer.schedule("2028-02-16", "2033-02-16", tenor, ql.TARGET()) for tenor in ("1Y", "6M"))
    side, thirty = ql.Swap.Payer if option == "payer" else ql.Swap.Receiver, ql.Thirty360(ql.Thirty360.BondBasis)
    underlying = ql.VanillaSwap(
        side, 1e7, fixed, 0.025, thirty, floating, peer.index("EUR-EURIBOR-6M"), 0.0, ql.Actual360()
    )
    days = [ql.TARGET().advance(day, -2, ql.Days) for day in list(fixed)[:-1]]
    theirs = ql.Swaption(underlying, ql.BermudanExercise(days if exercise == "bermudan" else days[:1]))
    model = ql.Gsr(peer.curve("EUR-ESTR"), [], [ql.makeQuoteHandle(0.008)], [ql.makeQuoteHandle(0.03)])
    theirs.setPricingEngine(ql.Gaussian1dSwaptionEngine(model, 256))
    short_grid = {"simulation": {"paths": 32768, "grid": "5x6M"}}  # most exercise dates are past its end
    assert npv(swaption(option=option, exercise=exercise), **short_grid) == pytest.approx(
        1.2 * theirs.NPV(), rel=tolerance
    )


def test_price_options_are_blacks():
    t, gas = years("2029-03-15"), years("2028-01-14")
    call = black(ql.Option.Call, 1.2 * math.exp(0.02 * t), 1.25, 0.09**2 * t, 0.04, "2029-03-15")
    put = black(ql.Option.Put, 6000 * math.exp(0.025 * t), 6200, 0.2**2 * t, 0.04, "2029-03-15")
    reverting = black(ql.Option.Put, 40, 38, 0.4**2 * -math.expm1(-1.6 * gas) / 1.6, 0.02, "2028-01-14")
    assert npv(fx_option(), model=STILL) == pytest.approx(1e7 * call)
    assert npv(equity(side="sell"), model=STILL) == pytest.approx(-1000 * put)
    assert npv(commodity(), model=STILL) == pytest.approx(1.2e5 * reverting)


def test_an_american_put_is_quantlibs():
    flat = ql.YieldTermStructureHandle(ql.FlatForward(peer.TODAY, 0.015, ql.Actual365Fixed()))
    volatility = ql.BlackVolTermStructureHandle(
        ql.BlackConstantVol(peer.TODAY, ql.NullCalendar(), 0.2, ql.Actual365Fixed())
    )
    process = ql.BlackScholesMertonProcess(ql.makeQuoteHandle(6000), flat, peer.curve("USD-SOFR"), volatility)
    option = ql.VanillaOption(
        ql.PlainVanillaPayoff(ql.Option.Put, 6200), ql.AmericanExercise(peer.TODAY, peer.day("2027-06-15"))
    )
    option.setPricingEngine(ql.FdBlackScholesVanillaEngine(process, 400, 400))
    assert npv(equity(exercise="american", expiry="2027-06-15"), model=STILL, **MANY_PATHS) == pytest.approx(
        1000 * option.NPV(), rel=4e-3
    )


@pytest.mark.parametrize(
    ("deal", "expiry"),
    [
        (fx_option(currency2="GBP", notional2=9e6), "2029-03-15"),
        (equity(underlying="DAX", currency="EUR", strike=25000), "2029-03-15"),
        (commodity(), "2028-01-14"),
        (swaption(settlement="cash"), "2028-02-14"),
        (cap(start="2028-02-16", end="2028-08-16"), "2028-08-16"),
    ],
    ids=["fx", "equity", "commodity", "swaption", "caplet"],
)
def test_a_long_options_cva_is_its_premium_times_the_expected_loss(deal, expiry):
    held = value_with_assets([deal], xva={"integration": "right"}, simulation={"paths": 131072}).netting_sets["A1"]
    live = [day for day in held.profile.date if day < expiry]
    assert held.profile.epe[: len(live)] == pytest.approx([held.npv] * len(live), rel=4e-3)
    assert held.cva == pytest.approx(0.6 * -math.expm1(-0.02 * years(live[-1])) * held.npv, rel=2e-3)
    assert held.dva == pytest.approx(0, abs=1e-5 * held.cva)


@pytest.mark.parametrize(
    ("underlying", "currency", "forward"),
    [("DAX", "EUR", 1.2 * 24000), ("GAS", "EUR", 1.2 * 40 * math.exp(-0.02 * years("2034-06-29")))],
)
def test_deflated_assets_are_martingales(underlying, currency, forward):
    kind = "commodity_forward" if underlying == "GAS" else "equity_forward"
    deal = trade(
        type=kind, side="buy", underlying=underlying, currency=currency, quantity=1, strike=0, end="2034-06-29"
    )
    held = value_with_assets([deal], simulation={"paths": 65536, "grid": "1x3Y,1x59M"}).netting_sets["A1"]
    assert held.profile.epe == pytest.approx([forward] * 3, rel=3e-3)


def test_a_reverting_exchange_rate_keeps_its_forwards_and_has_a_bounded_variance():
    model = STILL | {"fx": {"EURUSD": {"mean_reversion": 0.5}}}
    t, settings = years("2029-03-15"), {"simulation": {"paths": 32768, "grid": "3x3Y"}}
    call = black(ql.Option.Call, 1.2 * math.exp(0.02 * t), 1.25, 0.09**2 * -math.expm1(-t), 0.04, "2029-03-15")
    assert npv(fx_option(), model=model) == pytest.approx(1e7 * call)
    held = value(
        [fx_forward(notional2=1, end="2036-06-30"), swap(trade_id="U", currency="EUR", rate=0, end="2036-03-17")],
        model={"fx": model["fx"]},
        **settings,
    ).netting_sets["A1"]
    flows = value(
        [fx_forward(notional2=1, end="2036-06-30"), swap(trade_id="U", currency="EUR", rate=0, end="2036-03-17")],
        model=STILL,
        **settings,
    ).netting_sets["A1"]
    assert held.profile.epe == pytest.approx(flows.profile.epe, rel=2e-3)


def test_a_commodity_swap_averages_the_seasonal_curve_and_its_fixings():
    terms = {
        "type": "commodity_swap",
        "side": "pay",
        "option": "",
        "expiry": "",
        "start": "2026-06-26",
        "fixed_frequency": "term",
    }
    fixings = [make_quote("fixing", "GAS", day, 50) for day in ("2026-06-26", "2026-06-29")]
    assert npv(commodity(**terms, end="2026-07-03"), fixings) == pytest.approx(
        1.2e5 * ((2 * 50 + 3 * 42) / 5 - 38) * math.exp(-0.02 * 3 / 365)
    )
    between = 42 * (30 / 42) ** (90 / 181)
    assert npv(commodity(**terms, end="2027-04-15", averaging="none")) == pytest.approx(
        1.2e5 * (between - 38) * math.exp(-0.02 * years("2027-04-15"))
    )


def test_after_exercise_the_swap_lives_on_the_paths_that_exercised():
    def profile(deal):
        return value([deal], simulation={"paths": 8192}).netting_sets["A1"].profile

    underlying = profile(swap(currency="EUR", index="EUR-EURIBOR-6M", rate=0.025, start="2028-02-16", end="2033-02-16"))
    payer, receiver, later = profile(swaption()), profile(swaption(option="receiver", side="sell")), slice(11, 23)
    for side in ("epe", "ene"):  # one of the two is exercised on each path, and either leaves us paying fixed
        assert np.add(getattr(payer, side), getattr(receiver, side))[later] == pytest.approx(
            getattr(underlying, side)[later], rel=1e-6
        )
    assert min(payer.ene[later]) > 0
    assert max(profile(swaption(settlement="cash")).epe[later]) == 0


def test_a_bermudan_is_worth_its_premium_until_it_can_be_exercised():
    held = value([swaption(exercise="bermudan", settlement="cash")], **MANY_PATHS).netting_sets["A1"]
    assert held.profile.epe[:11] == pytest.approx([held.npv] * 11, rel=5e-3)
    assert all(np.diff(held.profile.epe[10:]) < 5e-3 * held.npv)
    assert held.profile.epe[20] > 0 == held.profile.epe[22]


def test_premiums_and_fees_are_cash_flows():
    paid = fx_option(premium=2e5, premium_date="2026-09-15", payments="2027-03-15:EUR:1000")
    flows = -2e5 * math.exp(-0.04 * years("2026-09-15")) + 1200 * math.exp(-0.02 * years("2027-03-15"))
    assert npv(paid) == pytest.approx(npv(fx_option()) + flows)
    assert npv(fx_option(premium=2e5, premium_date=AS_OF)) == npv(fx_option())


def delta(price, strike, volatility, expiry):
    return ndtr(
        (math.log(price / strike) + volatility**2 * years(expiry) / 2) / (volatility * math.sqrt(years(expiry)))
    )


T = years("2029-03-15")
EURUSD_DELTA = delta(1.2 * math.exp(0.02 * T), 1.25, 0.15, "2029-03-15")
LIBOR = math.expm1(0.024 * 182 / 365) * 360 / 182
ONE_PERIOD = {"start": "2028-02-16", "end": "2028-08-16"}
AS_CAPLET = ONE_PERIOD | {"fixed_day_count": "ACT/360"}


@pytest.mark.parametrize(
    ("deals", "add_on"),
    [
        ([fx_option()], 0.04 * 1.2e7 * EURUSD_DELTA),
        (
            [fx_option(option="put", currency="USD", notional=1.25e7, currency2="EUR", notional2=1e7)],
            0.04 * 1.2e7 * EURUSD_DELTA,
        ),
        ([fx_option(option="put", side="sell"), fx_forward(trade_id="U", side="sell")], 0.04 * 1.2e7 * EURUSD_DELTA),
        ([equity()], 0.2 * 6e6 * (1 - delta(6000 * math.exp(0.025 * T), 6200, 0.75, "2029-03-15"))),
        ([commodity(option="call")], 0.18 * 1.2e5 * 42 * delta(40, 38, 0.7, "2028-01-14")),
        ([cap(**ONE_PERIOD)], 0.005 * 1.2e7 * duration(*ONE_PERIOD.values()) * delta(LIBOR, 0.025, 0.5, "2028-02-14")),
        (
            [cap(**ONE_PERIOD, type="floor", strike=-0.004)],
            0.005 * 1.2e7 * duration(*ONE_PERIOD.values()) * (1 - delta(LIBOR + 0.005, 0.001, 0.5, "2028-02-14")),
        ),
        (
            [swaption(**AS_CAPLET, option="receiver")],
            0.005 * 1.2e7 * duration(*ONE_PERIOD.values()) * (1 - delta(LIBOR, 0.025, 0.5, "2028-02-14")),
        ),
    ],
    ids=["fx", "fx-inverted", "sold-put", "equity", "commodity", "caplet", "negative-strike", "swaption"],
)
def test_sa_ccr_of_options(deals, add_on):
    held = value_with_assets(deals).netting_sets["A1"]
    assert held.ead_sa_ccr == pytest.approx(ead(held.npv, add_on), rel=1e-9)


@pytest.mark.parametrize(
    ("deal", "end"), [(swaption(settlement="cash"), "2028-02-14"), (swaption(), "2033-02-16"), (cap(), "2030-11-18")]
)
def test_an_options_maturity_is_the_last_day_it_can_be_live(deal, end):
    assert value([deal]).netting_sets["A1"].effective_maturity == pytest.approx(
        (date.fromisoformat(end) - AS_OF).days / 365
    )


def test_calibrated_models_reprice_their_options():
    quotes = [
        make_quote("equity_vol", "SPX", "2Y", 0.18),
        make_quote("equity_vol", "SPX", "3Y", 0.21),
        make_quote("commodity_vol", "GAS", "3Y", 0.2),
    ]
    model, day = {"equity": {"SPX": {"volatility": None}}, "commodity": {"GAS": {"volatility": None}}}, "2029-06-30"
    forward = 6000 * math.exp(0.025 * years(day))
    assert npv(equity(expiry=day), quotes, model=model) == pytest.approx(
        1000 * black(ql.Option.Put, forward, 6200, 0.21**2 * years(day), 0.04, day)
    )
    assert npv(commodity(expiry=day), quotes, model=model) == pytest.approx(
        1.2e5 * black(ql.Option.Put, 40, 38, 0.2**2 * years(day), 0.02, day)
    )


def test_calibration_to_caps_reprices_quantlibs():
    volatilities = {"2Y": 0.007, "5Y": 0.009}
    quotes = [make_quote("cap_vol", "EUR-EURIBOR-6M", *row) for row in volatilities.items()]
    for tenor, volatility in volatilities.items():
        end = f"{2026 + int(tenor[0])}-07-02"
        leg = ql.IborLeg([1e7], peer.schedule("2027-01-02", end, "6M", ql.TARGET()), peer.index("EUR-EURIBOR-6M"))
        strike = ql.CashFlows.atmRate(leg, peer.curve("EUR-ESTR").currentLink(), False)
        theirs = ql.Cap(leg, [strike])
        theirs.setPricingEngine(ql.BachelierCapFloorEngine(peer.curve("EUR-ESTR"), ql.makeQuoteHandle(volatility)))
        ours = npv(
            cap(start="2027-01-02", end=end, strike=strike), quotes, model={"rates": {"EUR": {"volatility": None}}}
        )
        assert ours == pytest.approx(1.2 * theirs.NPV(), rel=1e-5)


def test_an_american_call_without_dividends_has_the_europeans_exposure():
    call = {"option": "call", "underlying": "DAX", "currency": "EUR", "strike": 24000}
    european, american = (
        value_with_assets([equity(**call, exercise=style)], model=STILL, simulation={"paths": 4096}).netting_sets["A1"]
        for style in ("european", "american")
    )
    assert american.cva == pytest.approx(european.cva, rel=0.01)
    assert american.peak_pfe == pytest.approx(european.peak_pfe, rel=0.03)


def test_exercise_within_a_fixed_period_enters_the_swap_at_the_next():
    terms = {"rate": 0.024, "end": "2030-02-16", "expiry": "2028-08-14"}
    european = swaption(**terms | {"start": "2029-02-16", "expiry": "2029-02-14"})
    assert npv(swaption(**terms, exercise="bermudan")) == pytest.approx(npv(european), rel=0.02)
