"""What the server does when something under it fails."""

import contextlib
import os
import resource
import secrets
import subprocess
import sys
import threading

import psutil

import livexva
from livexva import make_quote
from livexva.v1.limit_pb2 import Limit
from tests.server.events import assert_is_cold
from tests.server.faults import Chaos
from tests.support import (
    ROOT,
    actors_of,
    descendants,
    eventually,
    refused,
    run_cli,
    serving,
    small_book,
    swap,
)

TRADES = [swap(), swap(trade_id="U", netting_set="B1")]


def test_nothing_is_lost_doubled_or_out_of_order(tmp_path):
    counts = Chaos(tmp_path / "chaos.db", seed=2).run(200, ["actor", "server"])
    assert min(counts[kind] for kind in ("book", "amend", "cancel", "tick", "limit_changes")) > 0


def test_a_hung_actor_is_replaced_while_the_others_go_on(shared_server):
    process, client = shared_server
    client.load(small_book(TRADES), replace=True)
    client.put_limits([Limit(limit_id="ALL", scope="*", metric="cva", amount=1e9)])
    updates, restarts = client.watch(), client.status().actor_restarts
    before = next(updates)
    eventually(lambda: len(actors_of(process)) == 2)
    (hung := actors_of(process)[0]).suspend()
    client.tick([make_quote("zero_rate", "USD-SOFR", "10Y", 0.05)])
    ticked = next(updates)
    (stale,), (fresh,) = ticked.stale_counterparties, {"A", "B"} - {*ticked.stale_counterparties}
    assert ticked.counterparties[stale].stale
    assert ticked.counterparties[stale].cva == before.counterparties[stale].cva
    assert ticked.counterparties[fresh].cva > before.counterparties[fresh].cva
    tried = client.what_if([swap(trade_id="V", netting_set=f"{fresh}1")])
    assert not tried.within_limits
    assert "are stale" in tried.warnings[-1]

    recovered = next(updates)
    assert (recovered.events[0].kind, recovered.stale_counterparties) == ("recover", [])
    assert client.status().actor_restarts == restarts + 1
    assert_is_cold(client)
    eventually(lambda: not hung.is_running() or hung.status() == psutil.STATUS_ZOMBIE)


def test_the_loss_of_ray_a_full_disk_and_sigterm(tmp_path):
    with serving(tmp_path / "s.db", "--max-actors", 1, stderr=subprocess.DEVNULL) as (process, client):
        client.load(small_book(TRADES))
        descendants(process, "gcs_server")[0].kill()
        client.tick([make_quote("zero_rate", "USD-SOFR", "10Y", 0.05)])
        eventually(lambda: client.status().ray_restarts)
        client.book([swap(trade_id="V")])
        assert_is_cold(client)

        revision, unlimited = client.status().committed_revision, resource.getrlimit(resource.RLIMIT_FSIZE)
        resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (0, unlimited[1]))
        with livexva.Client(client.address, timeout=3) as hasty, refused("DATABASE_FAILED"):
            hasty.tick([make_quote("zero_rate", "USD-SOFR", "10Y", 0.06)])
        assert client.list_quotes(name="USD-SOFR")[0].value == 0.05
        resource.prlimit(process.pid, resource.RLIMIT_FSIZE, unlimited)

        # A booking that is under way when the signal comes is still answered, and its results are streamed.
        (actor,), updates, calls = (
            actors_of(process),
            client.watch(revision + 1, reconnect=False),
            client.status().actor_calls,
        )
        actor.suspend()
        booking = threading.Thread(target=lambda: answers.append(client.book([swap(trade_id="W")]).revision))
        answers, seen = [], []
        watching = threading.Thread(target=lambda: seen.append(next(updates).revision))
        for thread in (watching, booking):
            thread.start()
        eventually(lambda: (status := client.status()).actor_calls > calls and status.watcher_count)
        process.terminate()
        actor.resume()
        for thread in (watching, booking):
            thread.join()
        assert (answers, seen, process.wait(60)) == ([revision + 1], [revision + 1], 0)


def test_postgresql_is_lost_and_comes_back(postgres):
    url = postgres.new_database()
    with serving(url, "--max-actors", 1, stderr=subprocess.DEVNULL) as (_, client):
        client.load(small_book(TRADES))
        assert "another server is using" in run_cli("serve", "--db", url, check=False).stderr
        postgres.crash()
        try:
            with livexva.Client(client.address, timeout=3) as hasty, refused("DATABASE_FAILED"):
                hasty.cancel("T")
            assert set(client.risk().trades) == {"T", "U"}
        finally:
            postgres.start()
        assert client.cancel("T").revision == 2
        assert_is_cold(client)


@contextlib.contextmanager
def two_nodes(environment):
    command = [sys.executable, "-m", "tests.server.cluster"]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, cwd=ROOT, env=environment
    ) as cluster:
        yield cluster, cluster.stdout.readline().strip()


def spread_over_nodes(cluster, client):
    """Ray only prefers to spread actors, so one is replaced until each node has one. Returns the restarts."""
    for _ in range(8):
        eventually(lambda: not client.status().actors_down and len(actors_of(cluster)) == 2)
        actors, restarts = actors_of(cluster), client.status().actor_restarts
        if len({actor.ppid() for actor in actors}) == 2:
            return restarts
        actors[0].kill()
        eventually(lambda restarts=restarts: client.status().actor_restarts > restarts)
    raise AssertionError("Ray keeps both actors on one node")


def test_a_cluster_loses_a_node(tmp_path):
    environment = os.environ | {"RAY_AUTH_TOKEN": secrets.token_hex(32)}
    with (
        two_nodes(environment) as (cluster, address),
        serving(tmp_path / "c.db", "--ray-address", address, env=environment) as (process, client),
    ):
        client.load(small_book(TRADES))
        assert_is_cold(client)
        assert descendants(process, "raylet") == []
        restarts = spread_over_nodes(cluster, client)
        print("kill", file=cluster.stdin, flush=True)
        assert cluster.stdout.readline() == "killed\n"
        eventually(lambda: client.status().actor_restarts > restarts)
        client.tick([make_quote("zero_rate", "USD-SOFR", "10Y", 0.05)])
        client.book([swap(trade_id="V"), swap(trade_id="W", netting_set="B1")])
        assert_is_cold(client)
        assert len({actor.ppid() for actor in actors_of(cluster)}) == 1


def test_a_restart_announces_what_was_stale(tmp_path):
    with serving(tmp_path / "stale.db", "--max-actors", 1, "--actor-timeout", 1) as (process, client):
        client.load(small_book(TRADES))
        client.put_limits([Limit(limit_id="ALL", scope="*", metric="cva", amount=1.3 * client.risk().total.cva)])
        updates = client.watch()
        next(updates)
        actors_of(process)[0].suspend()
        ticked = client.tick([make_quote("zero_rate", "USD-SOFR", "10Y", 0.08)]).revision
        assert next(updates).stale_counterparties
        process.kill()
    with serving(tmp_path / "stale.db", "--max-actors", 1) as (_, client):
        recovered = next(client.watch(ticked + 1))
        assert (recovered.events[0].kind, recovered.stale_counterparties) == ("recover", [])
        assert [change.state for change in client.list_limit_changes()] == ["breach"]
