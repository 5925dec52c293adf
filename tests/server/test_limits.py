"""Limits, holds and checked bookings."""

import itertools
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import livexva
from livexva import make_quote
from livexva.v1.limit_pb2 import Limit
from livexva.v1.risk_pb2 import Impact, Update
from livexva_engine.book.run import value_book
from livexva_server.limit_log import LimitLog
from tests.support import ALL_CAPITAL, fx_forward, hedge, refused, small_book, swap, value

ONE = value([swap()]).total.cva


def limit(scope="A", metric="cva", amount=2.5 * ONE, limit_id="L", **more):
    return Limit(limit_id=limit_id, scope=scope, metric=metric, amount=amount, **more)


def test_every_metric_on_every_scope(client):
    first, others = swap(), [fx_forward(trade_id="F", netting_set="A2"), swap(trade_id="U", netting_set="B1")]
    book = small_book(others, **ALL_CAPITAL)
    metrics = "cva", "peak_pfe", "ead", "credit_delta", "capital", "ba_cva_full"
    book.limits.extend(
        limit(scope, metric, 1e9, f"{scope} {metric}") for scope in ("A1", "A", "B", "*") for metric in metrics
    )
    book.hedges.append(hedge(notional=1e4))
    client.load(book, replace=True)
    before, tried = client.risk(), client.what_if([first])
    client.book([first], within_limits=True)
    risk, values = client.risk(), {name: status.value for name, status in client.risk().limits.items()}
    assert {name: check.value for name, check in tried.limits.items()} == pytest.approx(
        {name: x for name, x in values.items() if name[0] != "B"}
    )
    assert all(check.value_before == pytest.approx(before.limits[name].value) for name, check in tried.limits.items())
    assert values == pytest.approx({name: status.value for name, status in value_book(client.export()).limits.items()})

    alone, of_a = value([first], **ALL_CAPITAL), small_book([first, others[0]], **ALL_CAPITAL)
    of_a.hedges.append(hedge(notional=1e4))
    pfe = {name: np.array(held.profile.pfe) for name, held in risk.netting_sets.items()}
    wider = value([first], [make_quote("hazard_rate", "A", "5Y", 0.02 + 1e-6 / 0.6)])
    expected = {
        "A1 credit_delta": 100 * (wider.total.cva - ONE),
        "A1 capital": alone.capital.sa_cva,
        "A cva": risk.netting_sets["A1"].cva + risk.netting_sets["A2"].cva,
        "A peak_pfe": max(pfe["A1"] + pfe["A2"]),
        "A credit_delta": risk.counterparties["A"].credit_delta - risk.hedges["H"].credit_delta,
        "A ba_cva_full": value_book(of_a).capital.ba_cva_full,
        "* ead": sum(held.ead for held in risk.netting_sets.values()),
        "* peak_pfe": max(sum(pfe.values())),
        "* capital": risk.capital.sa_cva,
    }
    assert {name: values[name] for name in expected} == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("stem", "count", "fitting"), [("L", 2, 2), ("L", 200, 15), ("限" * 190, 200, 1)], ids=["few", "many", "long"]
)
def test_a_refusal_carries_the_checks_that_failed(client, stem, count, fitting):
    tight = [limit(amount=ONE / 2, limit_id=f"{stem}{number}") for number in range(count)]
    client.put_limits([limit(limit_id="AMPLE"), *tight])
    checks = client.what_if([swap()]).limits
    with pytest.raises(livexva.ServerError) as caught:
        client.book([swap()], within_limits=True)
    assert caught.value.reason == "OVER_LIMIT"
    assert len(caught.value.limits) >= fitting
    assert all(check == checks[name] and not check.passes for name, check in caught.value.limits.items())


def test_a_limit_s_life(client):
    start = client.put_limits([limit(limit_id="LIFE", warn_at=0.7)]).revision
    updates = client.watch(start, limit_changes_only=True)
    assert client.what_if([swap()]).limits["LIFE"].headroom == pytest.approx(1.5 * ONE)
    warned = client.book([swap(), swap(trade_id="T2")], within_limits=True).revision
    assert not client.what_if([swap(trade_id="T3")]).within_limits
    with refused("OVER_LIMIT", "limit LIFE: the deal takes it from"):
        client.book([swap(trade_id="T3")], within_limits=True)
    breached = client.book([swap(trade_id="DONE", notional=2e7)]).revision
    assert client.book([swap(trade_id="BACK", side="receive")], within_limits=True).limits["LIFE"].state == "breach"
    with refused("OVER_LIMIT"):
        client.cancel("BACK", within_limits=True)
    client.acknowledge("LIFE", "unwinding")
    assert client.risk().limits["LIFE"].since.comment == "unwinding"
    with refused("DUPLICATE", "already acknowledged by anonymous"):
        client.acknowledge("LIFE", "again")
    cured = client.tick([make_quote("hazard_rate", "A", "5Y", 0.001)]).revision

    stored, streamed = client.list_limit_changes(limit_id="LIFE"), list(itertools.islice(updates, 4))
    assert [(change.revision, change.state, change.comment) for change in stored] == [
        (warned, "warning", ""),
        (breached, "breach", "unwinding"),
        (cured, "ok", ""),
    ]
    assert [change for update in streamed for change in update.limit_changes][::2] == stored[::2]
    assert list(streamed[2].acknowledged) == [stored[1]]
    assert client.list_limit_changes(limit_id="LIFE", unacknowledged=True) == stored[::2]
    client.put_limits([limit(limit_id="LIFE", amount=0)])
    client.delete_limits("LIFE")
    assert [next(updates).limit_changes[0].state for _ in range(2)] == ["breach", "removed"]
    assert not client.risk().limits


@pytest.mark.parametrize("scope", ["A1", "A", "*"])
def test_racing_bookings_cannot_share_headroom(client, scope):
    client.tick([make_quote("hazard_rate", "B", "5Y", 0.02)])
    client.put_limits([limit(scope, amount=3.5 * ONE)])
    sets = {"A1": ["A1"], "A": ["A1", "A2"], "*": ["A1", "A2", "B1"]}[scope]

    def book(number):
        client.tick([make_quote("zero_rate", "USD-SOFR", "10Y", 0.04 + 1e-9 * number)])
        try:
            return bool(
                client.book([swap(trade_id=f"T{number}", netting_set=sets[number % len(sets)])], within_limits=True)
            )
        except livexva.ServerError as error:
            assert error.reason == "OVER_LIMIT"
            return False

    with ThreadPoolExecutor(8) as threads:
        assert sum(threads.map(book, range(16))) == len(client.list_trades()) == 3
    assert client.risk().limits["L"].state == "warning"


def test_a_hold_keeps_its_headroom_until_it_is_booked_released_or_lapses(client):
    client.put_limits([limit()])
    big, other = swap(notional=2e7), swap(trade_id="OTHER", netting_set="A2")
    client.what_if([big], hold_seconds=60)
    held = client.what_if([big], hold_seconds=60).hold
    assert (client.list_holds(), held.amounts["L"]) == ([held], pytest.approx(2 * ONE))
    for attempt in (lambda: client.book([other], within_limits=True), lambda: client.what_if([other], hold_seconds=1)):
        with refused("OVER_LIMIT", "held for other deals"):
            attempt()
    assert [client.release_hold(held.hold_id) for _ in range(2)] == [True, False]
    client.what_if([big], hold_seconds=0.2)
    time.sleep(0.25)
    assert client.what_if([other]).within_limits
    client.what_if([big], hold_seconds=60)
    client.book([big], within_limits=True)
    assert not client.list_holds()


def test_a_check_on_stale_quotes_is_refused(client):
    book = small_book(max_quote_age=2)
    client.load(book, replace=True)
    client.book([swap()], within_limits=True)
    time.sleep(2.05)
    client.tick([make_quote("hazard_rate", "A", "5Y", 0.02)])
    with refused("STALE_QUOTES", "quote zero_rate USD-SOFR 10Y is stale:"):
        client.book([swap(trade_id="U")], within_limits=True)
    tried = client.what_if([swap(trade_id="U")])
    assert not tried.within_limits
    assert "is stale" in tried.warnings[-1]
    client.tick([make_quote("zero_rate", "USD-SOFR", "10Y", 0.04), make_quote("hazard_rate", "A", "5Y", 0.02)])
    client.book([swap(trade_id="U")], within_limits=True)
    with refused("STALE_QUOTES", "as are 1 more"):
        client.book([fx_forward(trade_id="F")], within_limits=True)
    assert client.book([fx_forward(trade_id="F")]).revision


@pytest.mark.parametrize(
    ("given", "reason", "message"),
    [
        (limit(scope="Z"), "NOT_FOUND", "limit L: unknown scope 'Z'"),
        (limit(metric="var"), "INVALID", "unknown metric"),
        (limit(amount=-1), "INVALID", "amount must be from 0"),
        (limit(amount=None), "INVALID", "amount is required"),
        (limit(warn_at=80), "INVALID", "80% is written 0.8"),
        (limit(metric="sa_cva"), "UNMET", "needs sa_cva in capital.approaches"),
        (limit(scope_type="netting_set"), "NOT_FOUND", "unknown scope 'A'"),
    ],
)
def test_a_bad_limit_is_named(client, given, reason, message):
    with refused(reason, message):
        client.put_limits([limit(limit_id="GOOD"), given])
    assert not client.list_limits()


def test_a_limit_keeps_its_scope(client):
    client.put_limits([limit(), limit("B1", limit_id="M")])
    client.put_netting_sets([{"netting_set": "A", "counterparty": "B"}])
    assert value_book(client.export()).limits["L"].scope_type == "counterparty"
    with refused("INVALID", "say which in scope_type"):
        client.put_limits([limit()])
    with refused("UNMET", "limit M: is on B1"):
        client.delete_netting_sets("B1")


def test_a_check_includes_a_tick_that_was_acknowledged(client):
    client.book([swap(trade_id="U", netting_set="B1", currency="EUR", index="", rate=0.03)])
    client.put_limits([limit("*", amount=client.risk().total.cva + 1.5 * ONE)])
    client.tick([make_quote("fx_spot", "EURUSD", "", 12)])
    with refused("OVER_LIMIT"):
        client.book([swap()], within_limits=True)


def test_a_book_wide_check_rests_on_everyone_s_quotes(client):
    book = small_book([swap(trade_id="U", netting_set="B1")], max_quote_age=1)
    book.limits.append(limit("*", amount=1e9))
    client.load(book, replace=True)
    time.sleep(1.05)
    client.tick([quote for quote in book.quotes if quote.name != "B"])
    with refused("STALE_QUOTES", "hazard_rate B 5Y"):
        client.book([swap()], within_limits=True)
    assert "which are gone: L" in client.load(small_book(), replace=True).warnings[-1]


def test_a_merged_update_keeps_the_breach_that_a_deal_raised():
    update = Update(revision=9, limits={"L": {"state": "ok"}})
    log = LimitLog([])
    log.record_deals(update, [Impact(revision=7, limits={"L": {"state": "breach", "value": 2}})])
    log.record(update)
    changes = [(one.revision, one.previous_state, one.state) for one in update.limit_changes]
    assert changes == [(7, "ok", "breach"), (9, "breach", "ok")]


def test_a_filtered_watcher_hears_of_removals(client):
    client.put_limits([limit()])
    updates = client.watch(client.book(hedges=[hedge()]).revision + 1, counterparties="A")
    client.cancel(hedge_ids="H")
    client.delete_limits("L")
    assert [[*one.removed_hedges, *one.removed_limits] for one in itertools.islice(updates, 2)] == [["H"], ["L"]]
