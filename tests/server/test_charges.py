"""The other adjustments through a server: live, incremental, and as a price."""

import pytest

from livexva import make_quote
from livexva_engine.book.run import value_book
from tests.support import assert_same_risk, fx_forward, small_book, swap

FUNDING = [make_quote("funding_spread", name, "5Y", 0.01) for name in ("borrow", "lend")]


@pytest.fixture
def loaded(client):
    model = {"credit": {"A": {"mean_reversion": 0.5, "volatility": 0.1}}, "correlations": {"rates.USD:credit.A": 0.4}}
    book = small_book([swap(trade_id="OLD", rate=0.035)], FUNDING, xva={"cost_of_capital": 0.1}, model=model)
    client.load(book, replace=True)
    return client


@pytest.mark.parametrize(
    ("deal", "is_better"),
    [(lambda rate=0.05: swap(rate=rate), -1), (lambda rate=1.3: fx_forward(notional2=1e7 * rate, side="sell"), 1)],
)
def test_a_deal_at_its_break_even_rate_gains_nothing(loaded, deal, is_better):
    impact = loaded.what_if([deal()], break_even=True)
    assert impact.charge.upfront == impact.incremental.total_xva
    assert impact.charge.spread / impact.incremental.cva_spread == pytest.approx(
        impact.charge.upfront / impact.incremental.cva
    )
    rate = impact.charge.break_even_rate
    even, better = (loaded.what_if([deal(at)]).incremental for at in (rate, rate + is_better * 1e-4))
    assert even.npv == pytest.approx(even.total_xva, abs=0.5)
    assert better.npv > better.total_xva > 0


def test_an_amendment_has_a_break_even_rate_and_two_trades_have_none(loaded):
    amended = loaded.what_if([swap(trade_id="OLD")], cancel_trade_ids=["OLD"], break_even=True).charge
    assert (amended.rate, amended.break_even_rate) == pytest.approx((0.04, 0.035), abs=1e-7)
    assert not loaded.what_if([swap(), swap(trade_id="U")], break_even=True).charge.HasField("break_even_rate")
    assert not loaded.what_if([swap()]).charge.HasField("break_even_rate")


def test_a_funding_quote_calls_no_actor_and_a_credit_quote_moves_the_intensity(loaded):
    before, calls = loaded.risk(), loaded.status().actor_calls
    loaded.tick([make_quote("funding_spread", "borrow", "5Y", 0.02)])
    assert loaded.risk(allocation=False).total.fca == pytest.approx(2 * before.total.fca)
    assert loaded.status().actor_calls == calls
    loaded.tick([make_quote("hazard_rate", "A", "5Y", 0.08)])
    after = loaded.risk()
    assert 1 < after.total.cva / after.total.cva_independent < before.total.cva / before.total.cva_independent
    assert_same_risk(after, value_book(loaded.export()))
