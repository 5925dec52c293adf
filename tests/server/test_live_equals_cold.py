"""Whatever the order of events, the live result is a cold run's."""

import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import livexva
from livexva import make_quote
from tests.server.events import Mirror, assert_is_cold, random_trade
from tests.support import assert_same_risk, expected_of, shared, swap


@settings(max_examples=4)
@given(seed=st.integers(0, 2**32), check_what_if=st.booleans())
def test_after_any_events(shared_server, seed, check_what_if):
    dice, mirror = random.Random(seed), Mirror(shared_server[1])
    for _ in range(25):
        mirror.step(dice, check_what_if)
        if dice.random() < 0.2:
            mirror.check()
    mirror.check()


@pytest.mark.parametrize("seed", range(2))
def test_with_all_capital(shared_server, seed):
    dice, mirror = random.Random(seed), Mirror(shared_server[1], approaches=())
    for _ in range(30):
        mirror.step(dice, check_what_if=True)
    mirror.check()


def test_under_concurrent_bookings_what_ifs_and_ticks(client):
    start = Mirror(client).first_revision

    def act(seed):
        dice, revisions = random.Random(seed), []
        for number in range(12):
            deal = random_trade(dice, f"{seed}-{number}")
            client.what_if([deal])
            revisions.append(client.book([deal]).revision)
            revisions.append(client.tick([make_quote("zero_rate", "USD-SOFR", "10Y", dice.uniform(0, 0.05))]).revision)
            if number % 3 == 0:
                revisions.append(client.cancel([deal.trade_id]).revision)
        return revisions

    with ThreadPoolExecutor(4) as threads:
        revisions = sorted(revision for part in threads.map(act, range(4)) for revision in part)
    assert revisions == list(range(start + 1, start + 113))
    assert_is_cold(client)
    seen = []
    for update in client.watch(start + 1):
        seen += [event.revision for event in update.events]
        assert [update.first_revision, update.revision] == [update.events[0].revision, seen[-1]]
        if update.revision == revisions[-1]:
            break
    assert seen == revisions


def test_a_huge_trade_leaves_no_trace(client):
    client.book([swap(notional=1000)])
    before = client.risk()
    client.book([swap(trade_id="HUGE", notional=1e15)])
    client.risk()
    client.cancel(["HUGE"])
    assert_same_risk(client.risk(), before, 1e-12)


def test_the_real_2016_book(client):
    folder = shared("books/real-2016")
    book, expected = livexva.read_book(folder), expected_of(folder)
    client.load(book, replace=True)
    risk, tolerance = client.risk(), expected["tolerance"]
    for deal in book.trades:
        notional = deal.swap.legs[0].notional if deal.HasField("swap") else deal.fx_forward.notional
        wanted = expected["trades"][deal.trade_id]["npv"]
        assert risk.trades[deal.trade_id].npv == pytest.approx(wanted, abs=tolerance["npv_per_notional"] * notional)
    for part, default in (("curves", "discount_factor"), ("survival", "survival")):
        for name, points in expected[part].items():
            margin = tolerance["survival_from_cds" if name == "BANK" else default]
            np.testing.assert_allclose(
                read_off(getattr(risk.market, part)[name], risk.as_of, points), list(points.values()), 0, margin
            )
    assert len(risk.market.calibration) == 40 + 15 + 11
    assert max(abs(fit.error) for fit in risk.market.calibration if fit.factor.startswith("fx")) < 1e-9
    assert risk.netting_sets["DEALER-CSA"].cva < 0.5 * risk.netting_sets["DEALER-CSA"].cva_netted

    updates = client.watch()
    assert next(updates).total == risk.total
    client.tick([make_quote("swap_rate", "EUR-EURIBOR-6M", "10Y", 0.008)])
    ticked = next(updates)
    booked = client.book(
        [swap(netting_set="DEALER-CSA", currency="EUR", index="EUR-EONIA", start="2016-02-09", rate=0.001)]
    )
    assert ticked.total.cva != risk.total.cva
    assert next(updates).total.cva == pytest.approx(ticked.total.cva + booked.incremental.cva)
    assert_is_cold(client)


def read_off(curve, as_of, dates):
    """Log-linear, with the last rate carried on."""
    known, wanted = (
        (np.array(list(days), "M8[D]") - np.datetime64(as_of)).astype(float) for days in ([as_of, *curve.date], dates)
    )
    logs = np.log([1, *curve.value])
    slope = (logs[-1] - logs[-2]) / (known[-1] - known[-2])
    return np.exp(np.interp(wanted, known, logs) + slope * np.maximum(wanted - known[-1], 0))
