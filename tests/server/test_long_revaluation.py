"""Deals while a large book is revalued."""

import itertools
import time

import grpc
import pytest

from livexva import make_quote
from livexva.v1.book_service_pb2 import BookTradesRequest
from livexva.v1.book_service_pb2_grpc import BookServiceStub
from livexva_engine.book.run import value_book
from tests.support import ALL_CAPITAL, cap, fx_forward, small_book, swap


def _slow_book(trades, rate, count=140, **terms):
    caps = [cap(trade_id=f"C{n}", netting_set="B1", **terms) for n in range(count)]
    quotes = [make_quote("zero_rate", "USD-SOFR", "1Y", rate)]
    book = small_book([*caps, *trades], quotes, simulation={"paths": 4096}, **ALL_CAPITAL)
    book.netting_sets[2].csa = "CSA_TWO_WAY"
    return book


def _valued(trades, rate):
    """Without the caps that make it slow."""
    (only := _slow_book([], rate)).ClearField("trades")
    only.trades.extend(trades)
    only.settings.capital.approaches[:] = ["ba_cva"]
    return value_book(only)


def test_a_deal_takes_the_published_market_unless_it_asks_for_the_latest_or_needs_it(shared_server):
    def cva(trades, rate):
        return _valued(trades, rate).netting_sets["A1"].cva

    _, client = shared_server
    first, second, third = (swap(trade_id=name) for name in "123")
    loaded = client.load(_slow_book([first], 0.04), replace=True).revision
    client.risk()
    client.tick([make_quote("zero_rate", "USD-SOFR", "1Y", 0.045)])
    booked, tried = client.book([second]), client.what_if([third])
    latest, foreign = client.what_if([third], latest_market=True), client.book([euros := fx_forward(trade_id="4")])
    after = client.what_if([third])

    assert (booked.valued_revision, tried.valued_revision) == (loaded, loaded)
    assert tried.netting_sets["A1"].cva == pytest.approx(cva([first, second, third], 0.04), rel=1e-9)
    assert latest.valued_revision == booked.revision
    assert latest.netting_sets["A1"].cva == pytest.approx(cva([first, second, third], 0.045), rel=1e-9)
    assert after.valued_revision == foreign.revision, "the published cubes do not follow the euro's quotes"
    assert client.risk().netting_sets["A1"].cva == pytest.approx(cva([first, second, euros], 0.045), rel=1e-9)


def test_a_check_on_a_counterparty_values_its_other_netting_sets_rather_than_wait(shared_server):
    _, client = shared_server
    first, other, new = swap(trade_id="1"), swap(trade_id="2", netting_set="A2"), swap(trade_id="3")
    book = _slow_book([first, other], 0.04)
    book.limits.add(limit_id="L", scope="A", metric="cva", amount=1e9)
    loaded = client.load(book, replace=True).revision
    client.risk()
    client.tick([make_quote("zero_rate", "USD-SOFR", "1Y", 0.045)])
    booked = client.book([new], within_limits=True)

    assert booked.capital_revision == loaded
    assert booked.limits["L"].value == pytest.approx(_valued([first, other, new], 0.045).total.cva, rel=1e-9)
    client.risk()


def test_a_check_on_the_whole_book_holds_up_no_other_deal_and_does_not_wait_for_ever(shared_server):
    _, client = shared_server
    book = _slow_book([swap(trade_id="1")], 0.04, count=650, end="2027-05-17")
    book.limits.add(limit_id="L", scope="*", metric="cva", amount=1e12)
    loaded = client.load(book, replace=True).revision
    client.risk()
    ticks = ([make_quote("zero_rate", "USD-SOFR", "1Y", 0.045 + n * 1e-6)] for n in itertools.count())
    client.tick(next(ticks))
    with grpc.insecure_channel(client.address, [("grpc.enable_http_proxy", 0)]) as channel:  # the client would retry
        request = BookTradesRequest(trades=[swap(trade_id="2")], within_limits=True)
        checked, meanwhile = BookServiceStub(channel).BookTrades.future(request), []
        while not checked.done() and len(meanwhile) < 300:
            time.sleep(0.05)
            client.tick(next(ticks))
            meanwhile.append(client.book([swap(trade_id=f"M{len(meanwhile)}")]))

    assert meanwhile[0].capital_revision == loaded
    assert "change faster than they are valued" in str(checked.exception())
    assert "2" not in {trade.trade_id for trade in client.list_trades()}
    client.risk()
