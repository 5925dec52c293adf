"""Starting, killing and restarting."""

import contextlib
import random
import sqlite3
import time
from ipaddress import ip_address

import psutil
import pytest

import livexva
from tests.server.events import Mirror
from tests.support import run_cli, serving, swap


def assert_gone(processes):
    def is_alive(process):
        with contextlib.suppress(psutil.NoSuchProcess):
            return process.status() != psutil.STATUS_ZOMBIE

    deadline = time.monotonic() + 30
    while any(map(is_alive, processes)) and time.monotonic() < deadline:
        time.sleep(0.1)
    assert not list(filter(is_alive, processes))


def test_kill_and_restart(tmp_path):
    dice, database = random.Random(7), tmp_path / "kept.db"
    with serving(database, "--max-actors", "2") as (process, client):
        assert client.risk().revision == 0
        with pytest.raises(livexva.ServerError, match="load a book first"):
            client.book([swap()])
        mirror = Mirror(client)
        for _ in range(26):
            mirror.step(dice)
        first_update, children = next(client.watch(1)), psutil.Process(process.pid).children(recursive=True)
        assert "another server is using" in run_cli("serve", "--db", database, check=False).stderr
        answer = client.book([swap(trade_id="LAST")], request_id="last")
        mirror.trades["LAST"] = swap(trade_id="LAST")
        process.kill()
        assert_gone(children)

    with contextlib.closing(sqlite3.connect(database)) as connection, connection:
        connection.execute("DELETE FROM updates WHERE revision > 20")  # as if the kill had come before their valuation

    with serving(database, "--max-actors", "1") as (process, mirror.client):
        mirror.check()
        assert mirror.client.book([swap(trade_id="LAST")], request_id="last") == answer
        updates, seen = mirror.client.watch(1, reconnect=False), []
        assert next(updates) == first_update
        while not seen or seen[-1] < answer.revision:
            seen += [event.revision for event in next(updates).events]
        assert seen == list(range(first_update.revision + 1, answer.revision + 1))
        for _ in range(10):
            mirror.step(dice, check_what_if=True)
        mirror.check()
        children = psutil.Process(process.pid).children(recursive=True)
        process.terminate()
        with pytest.raises(livexva.ServerError, match="shutting down"):
            list(updates)
        assert process.wait(30) == 0
        assert_gone(children)


def test_every_socket_is_on_loopback(shared_server):
    server = psutil.Process(shared_server[0].pid)
    sockets = [socket for process in (server, *server.children(recursive=True)) for socket in process.net_connections()]
    addresses = {
        ip_address(end.ip.removeprefix("::ffff:")) for socket in sockets for end in (socket.laddr, socket.raddr) if end
    }
    assert len(sockets) > 5
    assert all(address.is_loopback for address in addresses)
