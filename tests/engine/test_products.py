"""Today's prices, against QuantLib and closed forms."""

import math

import numpy as np
import pytest
import QuantLib as ql

from livexva import make_quote
from livexva_engine.errors import Unmet
from tests.engine import quantlib_market as peer
from tests.engine.by_hand import years
from tests.support import AS_OF, assert_same_risk, fixings, fx_forward, history, swap, trade, value, xccy_swap

pytestmark = pytest.mark.usefixtures("quantlib")
THIRTY = ql.Thirty360(ql.Thirty360.BondBasis)


def npv(deal, quotes=(), **settings):
    return value([deal], [*history(), *quotes], **settings).trades["T"].npv


def discount(rate, day):
    return math.exp(-rate * years(day))


@pytest.mark.parametrize("start", ["2024-03-17", "2025-06-27", "2026-06-30", "2028-02-29"])
def test_amortising_sofr_swap(start):
    calendar = ql.UnitedStates(ql.UnitedStates.SOFR)
    dates = peer.schedule(start, "2032-06-27", "1Y", calendar)
    notionals = [1e7 if day < peer.day("2029-06-27") else 4e6 for day in list(dates)[:-1]]
    floating = ql.OvernightLeg(notionals, dates, peer.index("USD-SOFR"), spreads=[0.001], paymentLag=2)
    fixed = ql.FixedRateLeg(dates, ql.Actual360(), notionals, [0.04], paymentLag=2)
    deal = swap(start=start, end="2032-06-27", spread=0.001, notional_steps="2029-06-27:4000000")
    assert npv(deal) == pytest.approx(peer.npv(floating, "USD-SOFR") - peer.npv(fixed, "USD-SOFR"), abs=1e-3)


@pytest.mark.parametrize("start", ["2024-03-17", "2026-07-02", "2027-01-11"])
def test_euribor_swap_with_a_stepped_rate(start):
    floating = ql.IborLeg([1e7], peer.schedule(start, "2033-01-02", "6M", ql.TARGET()), peer.index("EUR-EURIBOR-6M"))
    dates = peer.schedule(start, "2033-01-02", "1Y", ql.TARGET())
    fixed = ql.FixedRateLeg(
        dates, THIRTY, [1e7], [0.02 if day < peer.day("2030-01-02") else 0.03 for day in list(dates)[:-1]]
    )
    deal = swap(
        currency="EUR", index="EUR-EURIBOR-6M", start=start, end="2033-01-02", rate=0.02, rate_steps="2030-01-02:3%"
    )
    # QuantLib projects between value dates of fixings, which a holiday can move off the accrual dates.
    assert npv(deal) == pytest.approx(1.2 * (peer.npv(floating, "EUR-ESTR") - peer.npv(fixed, "EUR-ESTR")), abs=0.5)


def test_basis_swap():
    terms = {"start": "2025-11-12", "end": "2030-11-12"}
    overnight = ql.OvernightLeg(
        [1e7], peer.schedule(*terms.values(), "1Y", ql.TARGET()), peer.index("EUR-ESTR"), spreads=[0.002], paymentLag=1
    )
    term = ql.IborLeg([1e7], peer.schedule(*terms.values(), "3M", ql.TARGET()), peer.index("EUR-EURIBOR-3M"))
    deal = trade(
        type="basis_swap",
        side="receive",
        currency="EUR",
        notional=1e7,
        index="EUR-ESTR",
        spread=0.002,
        index2="EUR-EURIBOR-3M",
        **terms,
    )
    assert npv(deal) == pytest.approx(1.2 * (peer.npv(overnight, "EUR-ESTR") - peer.npv(term, "EUR-ESTR")), abs=0.5)


@pytest.mark.parametrize(("start", "end"), [("2026-07-01", "2027-01-04"), ("2027-01-06", "2027-07-06")])
def test_fra(start, end):
    fra = ql.ForwardRateAgreement(
        peer.index("EUR-EURIBOR-6M"), peer.day(start), ql.Position.Long, 0.02, 1e7, peer.curve("EUR-ESTR")
    )
    deal = trade(
        type="fra", side="pay", currency="EUR", notional=1e7, start=start, end=end, rate=0.02, index="EUR-EURIBOR-6M"
    )
    assert npv(deal) == pytest.approx(1.2 * fra.NPV(), abs=1e-3)


def test_fx_swap_is_two_forwards():
    deal = fx_forward(type="fx_swap", start="2026-09-15", notional2=1.21e7, far_notional2=1.27e7)
    near = 1.2e7 * discount(0.02, "2026-09-15") - 1.21e7 * discount(0.04, "2026-09-15")
    far = 1.2e7 * discount(0.02, "2029-03-15") - 1.27e7 * discount(0.04, "2029-03-15")
    assert npv(deal) == pytest.approx(near - far)


def test_ndf_is_a_forward_until_it_fixes():
    deliverable, ndf = (value([fx_forward(type=kind)]).netting_sets["A1"] for kind in ("fx_forward", "ndf"))
    assert ndf.npv == pytest.approx(deliverable.npv)
    np.testing.assert_allclose(ndf.profile.epe, deliverable.profile.epe, rtol=1e-8)


@pytest.mark.parametrize("fixing", [("EURUSD", 1.28), ("USDEUR", 1 / 1.28)])
def test_fixed_ndf_has_no_fx_risk(fixing):
    deal = fx_forward(type="ndf", end="2026-12-15", fixing_date="2026-06-25")
    quotes = [make_quote("fixing", fixing[0], "2026-06-25", fixing[1])]
    held = value([deal], quotes).netting_sets["A1"]
    assert held.npv == pytest.approx(3e5 * discount(0.04, "2026-12-15"))
    assert held.profile.epe[:6] == pytest.approx([held.npv] * 6, rel=1e-4)
    assert held.ead_sa_ccr == pytest.approx(1.4 * held.npv)
    with pytest.raises(Unmet, match="trade T: missing fixing of EURUSD on 2026-06-25"):
        value([deal])


def test_ndf_exposure_stops_growing_at_its_fixing():
    deal = fx_forward(type="ndf", end="2028-12-15", fixing_date="2026-11-10", notional2=1.21e7)
    epe = value([deal], simulation={"paths": 8192}).netting_sets["A1"].profile.epe
    assert epe[4] < 0.98 * epe[5]
    assert epe[6:14] == pytest.approx([epe[5]] * 8, rel=2e-3)


def test_a_flow_on_as_of_or_on_a_grid_date_is_paid():
    today = value([fx_forward(end="2026-06-30")])
    assert today.total.npv == 0
    assert any("no payment after as_of: T" in warning for warning in today.warnings)
    profile = value([fx_forward(end="2026-09-30")]).netting_sets["A1"].profile
    assert profile.date[3] == "2026-09-30"
    assert profile.ene[2] > 0 == profile.ene[3] == profile.epe[3]


def test_missing_fixing_is_named_and_none_is_needed_on_a_holiday():
    deal, closed = swap(start="2026-06-15"), ("2026-06-19", "2026-06-20", "2026-06-21")
    quotes = [quote for quote in fixings("USD-SOFR", 0.04) if quote.point not in closed]
    assert value([deal], quotes).total.npv == pytest.approx(npv(deal))
    with pytest.raises(Unmet, match=r"trade T: missing fixing of USD-SOFR on 2026-06-23$"):
        value([deal], [quote for quote in quotes if quote.point != "2026-06-23"])


@pytest.mark.parametrize(
    ("index", "start", "days"), [("EUR-EURIBOR-6M", "2026-07-02", 186), ("EUR-ESTR", "2026-06-30", 1)]
)
def test_todays_fixing_is_used_if_given(index, start, days):
    deal = swap(currency="EUR", index=index, start=start, end="2027-01-04", float_frequency="term")
    low, high = (npv(deal, [make_quote("fixing", index, AS_OF, rate)]) for rate in (0.01, 0.03))
    assert high - low == pytest.approx(1.2e7 * 0.02 * days / 360, rel=0.011)
    assert low < npv(deal) < high


def test_a_currency_that_the_user_adds():
    index = {"currency": "NOK", "calendar": "Norway", "tenor": "ON", "day_count": "ACT/365F"}
    model = {"rates": {"NOK": {"mean_reversion": 0.03, "volatility": 0.01}}, "fx": {"EURNOK": {"volatility": 0.08}}}
    quotes = [make_quote("zero_rate", "NOK-NOWA", "5Y", 0.045), make_quote("fx_spot", "EURNOK", "", 12.0)]
    got = npv(
        fx_forward(currency="NOK", notional=1e8), quotes, conventions={"indices": {"NOK-NOWA": index}}, model=model
    )
    assert got == pytest.approx(1e7 * discount(0.045, "2029-03-15") - 1.25e7 * discount(0.04, "2029-03-15"))


def test_a_term_rate_at_another_frequency_is_still_for_its_own_tenor():
    terms = {"currency": "EUR", "index": "EUR-EURIBOR-6M", "start": "2027-01-06", "end": "2037-01-06", "rate": 0}
    rate = math.expm1(0.024 * 181 / 365) * 360 / 181
    expected = 1.2e7 * rate * 3653 / 360 * discount(0.02, "2037-01-06")
    assert npv(swap(**terms, float_frequency="term")) == pytest.approx(expected)


def test_a_swap_that_amortises_to_nothing_ends_there():
    assert_same_risk(value([swap(notional_steps="2028-07-02:0")]), value([swap(end="2028-07-02")]))


BASIS = [make_quote("xccy_basis", "EURUSD", tenor, spread) for tenor, spread in (("2Y", -0.002), ("5Y", -0.0035))]


def test_the_basis_reprices_its_swaps_and_leaves_single_currency_trades_alone():
    forward = 1.2 * discount(0.02, "2026-07-02") / discount(0.04, "2026-07-02") * math.exp(0.00202 * 2 / 365)
    quoted = xccy_swap(
        rate="", index="EUR-ESTR", spread=-0.0035, notional2=1e7 * forward, start="2026-07-02", end="2031-07-02"
    )
    assert npv(quoted, BASIS) == pytest.approx(0, abs=1)
    assert abs(npv(quoted)) > 1e5
    assert npv(swap(currency="EUR"), BASIS) == pytest.approx(npv(swap(currency="EUR")))
    assert npv(fx_forward(), BASIS) > npv(fx_forward()) + 5e4
    assert npv(fx_forward(), BASIS, base_currency="EUR") == pytest.approx(npv(fx_forward(), BASIS) / 1.2)


def test_a_resetting_leg_is_a_chain_of_loans_at_the_forward_rates():
    deal = xccy_swap(rate=0, index2="", rate2=0.05, end="2027-02-17", resetting_currency="USD", notional2=1.1e7)
    start, reset, end = "2026-08-17", "2026-11-17", "2027-02-17"
    second = 1.2e7 * discount(0.02, reset) / discount(0.04, reset)
    loans = sum(
        size * (discount(0.04, b) * (1 + 0.05 * 92 / 360) - discount(0.04, a))
        for size, a, b in ((1.1e7, start, reset), (second, reset, end))
    )
    assert npv(deal) == pytest.approx(loans + 1.2e7 * (discount(0.02, start) - discount(0.02, end)))


def test_resetting_leaves_only_one_periods_fx_risk():
    terms = {"rate": "", "index": "EUR-ESTR", "start": "2026-07-15", "end": "2036-07-15"}
    held = value([xccy_swap(**terms, resetting_currency="USD")], simulation={"paths": 8192}).netting_sets["A1"]
    since_reset = 1.2e7 * math.exp(-0.02 * 5) * 0.09 * math.sqrt(78 / 365)
    assert held.profile.date[20] == "2031-06-30"
    assert held.profile.epe[20] == pytest.approx(since_reset / math.sqrt(2 * math.pi), rel=0.04)


def test_a_basis_against_the_dollar_is_the_other_currencys_either_way_round():
    written = [[make_quote("xccy_basis", pair, "5Y", -0.005)] for pair in ("USDGBP", "GBPUSD")]
    assert npv(fx_forward(), written[0]) == pytest.approx(npv(fx_forward()))
    assert npv(fx_forward(currency="GBP"), written[0]) == pytest.approx(npv(fx_forward(currency="GBP"), written[1]))
