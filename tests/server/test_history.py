"""The stream's filters, etags, the audit trail and past books."""

import random

from livexva import make_quote
from livexva.v1.limit_pb2 import Limit
from livexva_engine.book.run import value_book
from tests.server.events import Mirror
from tests.support import assert_same_risk, refused, swap


def test_a_filtered_watch_with_progress(client):
    client.put_limits([Limit(limit_id=name, scope=name, metric="cva", amount=1) for name in ("A1", "B1", "*")])
    updates = client.watch(counterparties="B", progress_seconds=0.05)
    snapshot = next(updates)
    assert (set(snapshot.counterparties), set(snapshot.netting_sets), set(snapshot.limits)) == (
        {"B"},
        {"B1"},
        {"B1", "*"},
    )
    client.book([swap()])
    skipped = client.book([swap(trade_id="U")]).revision
    seen = [next(updates)]
    while not (seen[-1].progress and seen[-1].revision == skipped):
        seen.append(next(updates))
    wanted = client.book([swap(trade_id="V", netting_set="B1"), swap(trade_id="W")]).revision
    while seen[-1].revision < wanted:
        seen.append(next(updates))
    assert [update.revision for update in seen] == sorted(update.revision for update in seen)
    sent = [
        (set(one.counterparties), [change.limit_id for change in one.limit_changes]) for one in seen if not one.progress
    ]
    assert sent == [(set(), ["*"]), ({"B"}, ["B1"])]
    with refused("NOT_FOUND", "unknown counterparty 'Z'"):
        next(client.watch(counterparties="Z"))


def test_an_etag_stops_a_lost_update(client):
    etag = client.book([swap()]).trades["T"].etag
    assert client.get_trade_and_etag("T") == (swap(), etag)
    later = client.amend([swap(rate=0.05)], etags={"T": etag}).trades["T"].etag
    for attempt in (
        lambda: client.amend([swap(rate=0.06)], etags={"T": etag}),
        lambda: client.cancel("T", etags={"T": etag}),
    ):
        with refused("CHANGED", "trade T: has changed"):
            attempt()
    assert client.get_trade("T") == swap(rate=0.05)
    with refused("INVALID", "etag for U"):
        client.cancel("T", etags={"U": later})
    client.cancel("T", etags={"T": later})


def test_a_trade_s_history(client):
    name = "AUDITED"
    first = client.book([swap(trade_id=name), swap()], request_id="audit-1").revision
    client.tick([make_quote("fx_spot", "EURUSD", "", 1.1)])
    client.amend([swap(trade_id=name, rate=0.05)])
    client.load(client.export(at_revision=first - 1), replace=True)
    entries = client.list_events(trade_id=name, changes=True)
    assert [(entry.event.revision - first, entry.event.kind) for entry in entries] == [
        (0, "book"),
        (2, "amend"),
        (3, "load"),
    ]
    assert [list(entry.change.put.trades) for entry in entries] == [
        [swap(trade_id=name)],
        [swap(trade_id=name, rate=0.05)],
        [],
    ]
    assert (entries[0].request_id, entries[0].event.author, "127.0.0.1" in entries[0].peer) == (
        "audit-1",
        "anonymous",
        True,
    )
    assert [entry.event.summary for entry in client.list_events(kind="tick", from_revision=first)] == ["EURUSD"]


def test_any_past_number_can_be_reproduced(client):
    dice, mirror, past = random.Random(5), Mirror(client), []
    client.tick([make_quote("fx_spot", "USDEUR", "", 0.9), make_quote("zero_rate", "USD-SOFR", "120M", 0.03)])
    for step in range(24):
        mirror.step(dice)
        past += [client.risk(allocation=False)] if step % 8 == 0 else []
    for risk in past:
        assert_same_risk(risk, value_book(client.export(at_revision=risk.revision)))
    with refused("OUT_OF_RANGE", "in the future"):
        client.export(at_revision=client.status().committed_revision + 1)


def test_a_schedule_that_is_too_long_is_refused(client):
    with refused("INVALID", "trade T: leg 1: there may be at most 20,000 periods"):
        client.book([swap(end="2120-07-02", fixed_frequency="1D")])
