"""An actor's calls, on real threads but without Ray."""

import pickle
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import numpy as np
import pytest

from livexva_engine import pacing
from livexva_engine.book.book import state_of
from livexva_engine.book.holding import Edit, Holding
from livexva_engine.exposure.simulator import Simulator
from livexva_workers.owner import Owner
from livexva_workers.protocol import Call, Job
from livexva_workers.shelf import Shelf
from livexva_workers.turns import Turns
from tests.support import ALL_CAPITAL, cap, fx_option, small_book, swap, swaption


@pytest.fixture
def owner(monkeypatch):
    """Its clock runs so fast that calls change places at every checkpoint."""
    monkeypatch.setattr(pacing, "_listeners", [])
    monkeypatch.setattr(sys, "setswitchinterval", lambda _: None)
    monkeypatch.setattr("gc.freeze", lambda: None)
    monkeypatch.setattr("livexva_workers.owner.Turns", lambda: Turns(count().__next__))
    return Owner(2**30)


def in_threads(works):
    """Daemons, so that a deadlock fails the test and does not hang it."""
    results = {}
    threads = [
        threading.Thread(target=lambda n=n: results.update({n: works[n]()}), daemon=True) for n in range(len(works))
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join(30)
    return [results[n] for n in range(len(works))]


def test_calls_that_arrive_in_any_order_and_interleave_give_what_each_gives_alone(owner):
    trades = [swap(trade_id="S"), cap(trade_id="C"), swaption(trade_id="O"), fx_option(trade_id="F")]
    state = state_of(small_book(trades, **ALL_CAPITAL))
    (held,) = (one for one in state.portfolios.values() if one.trades)
    assert state.environment.shifts
    asked = [("a", held.trades, 4), ("b", held.trades, 3), ("a", (), 2), ("a", (), 4)]
    calls = [
        Call(
            0,
            None if n else state.environment,
            [Job((key, key), 0, (), Edit(None, sent), some, held.agreement, None)],
            [],
        )
        for n, (key, sent, some) in enumerate(asked)
    ]
    works = [lambda n=n: pickle.loads(owner.call(n, pickle.dumps(calls[n])))[0] for n in range(len(calls))]
    for (_, _, some), found in zip(asked, in_threads(works[::-1])[::-1], strict=True):
        alone = Holding(list(held.trades[:some]), held.agreement).answer(Simulator(state.environment), None)
        np.testing.assert_allclose(found.regulatory.epe, alone.regulatory.epe, rtol=1e-9)
        np.testing.assert_allclose(found.regulatory.slopes, alone.regulatory.slopes, rtol=1e-4, atol=1)


@pytest.mark.parametrize(
    ("long_is_deal", "short_is_deal"), [(False, True), (False, False), (True, True), (True, False)]
)
def test_a_short_call_passes_one_that_would_never_end_without_it(long_is_deal, short_is_deal):
    turns, has_started, is_done = Turns(), threading.Event(), threading.Event()

    def long():
        with turns.taken(long_is_deal):
            has_started.set()
            deadline = time.monotonic() + 20
            while not is_done.is_set() and time.monotonic() < deadline:
                turns.offer()
            return is_done.is_set()

    with ThreadPoolExecutor() as pool:
        was_passed = pool.submit(long)
        has_started.wait()
        with turns.taken(short_is_deal):
            is_done.set()
    assert was_passed.result()


def test_cubes_that_were_dealt_on_outlast_the_others(monkeypatch):
    monkeypatch.setattr(Holding, "nbytes", property(lambda holding: 10 * bool(holding.cubes)))
    shelf, holdings = Shelf(30), {}
    for name, epoch, is_deal in (
        ("hot", 1, True),
        ("cold", 1, False),
        ("hot", 2, False),
        ("warm", 2, True),
        ("hot", 3, False),
    ):
        holdings[name, epoch] = holding = shelf.take(((name, name), epoch), (epoch - 1, epoch))
        holding.cubes = True
        shelf.put_back(((name, name), epoch), is_deal)
    assert not holdings["cold", 1].cubes
    assert all(shelf.take(((name, name), n), (2, 3)).cubes for name, n in (("hot", 2), ("hot", 3), ("warm", 2)))
    assert not shelf.take((("hot", "hot"), 1), ()).cubes
