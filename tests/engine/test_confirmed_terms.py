"""The terms that confirmations state and market conventions do not, against QuantLib and closed forms."""

import math
from datetime import date

import pytest
import QuantLib as ql
from scipy.stats import norm

from livexva import make_quote
from livexva.v1.book_pb2 import Change
from livexva_engine.book.book import Book
from livexva_engine.book.roll import roll
from livexva_engine.errors import Invalid, Unmet
from tests.engine import quantlib_market as peer
from tests.support import AS_OF, cap, fx_option, small_book, swap, value

pytestmark = pytest.mark.usefixtures("quantlib")
STILL = {"model": {"rates": {name: {"volatility": 1e-9} for name in ("USD", "EUR")}}}


def floating_only(**columns):
    return swap(**{"currency": "EUR", "index": "EUR-EURIBOR-6M", "rate": 0} | columns)


def npv(deal, quotes=(), **settings):
    return value([deal], quotes, **settings).trades["T"].npv


def coupon(start, end, rate, pay=None):
    days, discount = peer.day(end) - peer.day(start), peer.curve("EUR-ESTR").discount(peer.day(pay or end))
    return 1.2e7 * rate * days / 360 * discount


def forecast(tenor, start):
    index = peer.index(f"EUR-EURIBOR-{tenor}")
    return index.fixing(index.fixingDate(peer.day(start)))


def test_stubs_with_a_rate_and_with_interpolation():
    dates = {"start": "2027-01-11", "period_dates2": "2027-03-15;2027-09-15", "end": "2028-01-20"}
    deal = floating_only(**dates, spread=0.001, first_stub="5%", last_stub="EUR-EURIBOR-3M;EUR-EURIBOR-6M")
    share = (127 - 91) / (182 - 91)  # days in the stub, and in each tenor from its start
    last = (1 - share) * forecast("3M", "2027-09-15") + share * forecast("6M", "2027-09-15")
    expected = coupon("2027-01-11", "2027-03-15", 0.051) + coupon("2027-09-15", "2028-01-20", last + 0.001)
    assert npv(deal) == pytest.approx(
        expected + coupon("2027-03-15", "2027-09-15", forecast("6M", "2027-03-15") + 0.001)
    )


@pytest.mark.parametrize(
    ("terms", "fixing"),
    [
        ({"fixing_lag": 0}, "05-05"),
        ({"fixing_calendar": "UK"}, "04-30"),
        ({"fixing_lag": 1, "fixing_calendar": "UK"}, "04-30"),
        ({"fixing_lag": 3}, "04-29"),
    ],
)
def test_a_trades_own_fixing(terms, fixing):
    """In 2026, 1 May is a holiday of TARGET and 4 May one of London."""
    deal, quote = (
        floating_only(start="2026-05-05", end="2026-11-05", **terms),
        make_quote("fixing", "EUR-EURIBOR-6M", f"2026-{fixing}", 0.07),
    )
    assert npv(deal, [quote]) == pytest.approx(coupon("2026-05-05", "2026-11-05", 0.07))


def test_a_stub_that_was_paid_needs_no_index():
    dates, fixing = (
        {"start": "2026-01-05", "end": "2026-09-16"},
        make_quote("fixing", "EUR-EURIBOR-6M", "2026-03-12", 0.07),
    )
    deal = floating_only(**dates, first_stub="EUR-EURIBOR-2M;EUR-EURIBOR-3M")
    assert npv(deal, [fixing]) == pytest.approx(coupon("2026-03-16", "2026-09-16", 0.07))


def test_each_date_has_its_own_adjustment():
    """From a Saturday to London's spring holiday, which ends a month."""
    terms = {"start_convention": "unadjusted", "payment_calendar": "UK", "payment_convention": "modified_following"}
    deal = floating_only(start="2027-01-09", end="2027-05-31", first_stub="5%", **terms)
    assert npv(deal) == pytest.approx(coupon("2027-01-09", "2027-05-31", 0.05, pay="2027-05-28"))


def test_thirty_us():
    deal = swap(
        start="2027-02-28",
        end="2030-08-31",
        fixed_frequency="6M",
        end_of_month=True,
        roll_convention="unadjusted",
        payment_lag=0,
        fixed_day_count="30U/360",
        calendar="WEEKENDS",
    )
    dates = ql.Schedule(
        peer.day("2027-02-28"),
        peer.day("2030-08-31"),
        ql.Period("6M"),
        ql.WeekendsOnly(),
        ql.Unadjusted,
        ql.Unadjusted,
        ql.DateGeneration.Backward,
        True,
    )
    fixed = ql.FixedRateLeg(dates, ql.Thirty360(ql.Thirty360.USA), [1e7], [0.04])
    with_rate = npv(deal)
    deal.swap.legs[0].fixed.rate = 0
    assert npv(deal) - with_rate == pytest.approx(peer.npv(fixed, "USD-SOFR"))


def test_an_fx_option_that_delivers_later():
    expiry, delivery = ((date(*day) - AS_OF).days / 365 for day in ((2027, 6, 30), (2028, 3, 15)))
    forward, spread = 1.2 * math.exp(0.02 * delivery), 0.09 * math.sqrt(expiry)
    upper = math.log(forward / 1.25) / spread + spread / 2
    black = 1e7 * math.exp(-0.04 * delivery) * (forward * norm.cdf(upper) - 1.25 * norm.cdf(upper - spread))
    held = value(
        [fx_option(expiry="2027-06-30", delivery="2028-03-15")], simulation={"paths": 4096}, **STILL
    ).netting_sets["A1"]
    assert held.npv == pytest.approx(black, rel=1e-6)
    assert list(held.profile.epe[:11]) == pytest.approx([black] * 11, rel=0.01)  # discounted, until it delivers
    assert held.profile.epe[11] == 0


def test_an_exercised_fx_option_becomes_its_forward():
    book, option = Book(), fx_option(option="put", side="sell", expiry="2026-07-06", delivery="2026-07-08")
    book.accept(book.propose(Change(put=small_book([option]))))
    change, outcomes = roll(book, "2026-07-07", [])
    (forward,) = (trade.fx_forward for trade in change.put.trades)
    assert (outcomes, forward.side, forward.end) == ({"T": "exercised"}, fx_option().fx_option.side, "2026-07-08")
    with pytest.raises(Unmet, match="expired on 2026-06-29"):
        value([fx_option(expiry="2026-06-29", delivery="2026-07-01")])


@pytest.mark.parametrize(
    ("deal", "reason"),
    [
        (floating_only(period_dates="2040-01-01"), "period_dates must be after start and before end"),
        (floating_only(first_stub="EUR-ESTR"), "first_stub takes term indices"),
        (swap(fixing_lag=2), "for a term index"),
        (cap(first_stub="3%"), "takes no first_stub"),
        (swap(payments="2027-01-01:USD:1:following:"), "without a calendar"),
        (fx_option(delivery="2027-01-01"), "must not be before expiry"),
    ],
)
def test_refusals(deal, reason):
    with pytest.raises(Invalid, match=reason):
        value([deal])
