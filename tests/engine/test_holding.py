import gc
import weakref

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from livexva import make_quote
from livexva.v1.book_pb2 import Change, NettingSet
from livexva_engine.book import holding
from livexva_engine.book.book import Book, state_of
from livexva_engine.book.holding import Edit, Holding
from livexva_engine.exposure.close_out import CloseOut
from livexva_engine.exposure.simulator import Simulator
from livexva_engine.sensitivities.regulatory import regulatory_cube, regulatory_exposure
from tests.support import ALL_CAPITAL, cap, fx_forward, small_book, swap, swaption

trades = st.lists(st.integers(0, 8), unique=True).map(tuple)


@given(trades, trades)
def test_an_edit_leads_from_any_list_of_trades_to_any_other(old, new):
    assert Edit.between(old, new).applied_to(list(old)) == list(new)


def test_a_booking_or_a_cancel_resends_nothing():
    assert Edit.between((1, 2), (1, 2, 3)) == (None, (3,))
    assert Edit.between((1, 2, 3), (1, 3)) == ([0, 2], ())


@pytest.mark.parametrize(
    "terms", [{}, {"csa": "CSA_TWO_WAY", "threshold_receive": 1e4, "initial_margin": "CSA_TWO_WAY"}]
)
def test_a_netting_set_valued_in_parts_and_once_for_both_cubes_is_as_when_valued_whole(terms, monkeypatch):
    monkeypatch.setattr(holding, "_TRADES_AT_ONCE", 3)
    made = cap, swap, swaption, fx_forward, swap, cap, swaption
    book = small_book([make(trade_id=f"T{n}", notional=1e6 * (n + 1)) for n, make in enumerate(made)], **ALL_CAPITAL)
    book.netting_sets[0].MergeFrom(type(book.netting_sets[0])(**terms))
    state = state_of(book)
    simulator, held = Simulator(state.environment), state.portfolios["A1"]
    close_out = CloseOut(simulator, simulator.cube(held.trades, held.agreement), held.agreement)
    whole, cube = close_out.exposure(), regulatory_cube(simulator, held.trades, held.agreement)
    slopes = regulatory_exposure(simulator, cube, held.agreement, margin=close_out.margin).slopes

    found = Holding(list(held.trades), held.agreement).answer(simulator, None)
    for name in ("trade_npvs", "epe", "ene", "annuity"):
        expected = getattr(whole, name)
        assert getattr(found, name) == pytest.approx(expected, abs=1e-8 * np.abs(expected).max())
    assert found.regulatory.slopes == pytest.approx(slopes, abs=1e-5 * np.abs(slopes).max())


def _put(book, **rows):
    book.accept(book.propose(Change(put=rows)))


@pytest.mark.parametrize(
    ("booked", "meanwhile"), [([swap()], {"csa_currency": "USD"}), ([], {"collateral_balance": 0})], ids=["usd", "idle"]
)
def test_cubes_are_not_taken_for_current_after_a_tick_that_passed_the_netting_set_by(booked, meanwhile):
    def epe(kept):
        held = book.state.portfolios["A1"]
        cubes = kept.setdefault(held.epoch, Holding())
        cubes.catch_up(list(held.trades), held.agreement)
        return cubes.answer(Simulator(book.state.environment), None).epe

    terms = {"netting_set": "A1", "counterparty": "A", "csa": "CSA_TWO_WAY", "csa_currency": "EUR"}
    terms |= {"threshold_receive": 1e5, "collateral_balance": -1e6}
    book, kept = Book(), {}
    book.accept(book.propose(Change(put=small_book(booked))))
    _put(book, netting_sets=[NettingSet(**terms)])
    before = epe(kept)
    _put(book, netting_sets=[NettingSet(**terms | meanwhile)])
    _put(book, quotes=[make_quote("fx_spot", "EURUSD", "", 1.4)])
    _put(book, netting_sets=[NettingSet(**terms)])
    assert epe(kept) == pytest.approx(epe({}), rel=1e-9)
    assert epe(kept) != pytest.approx(before, rel=1e-3)


def test_a_driver_without_quotes_keeps_no_earlier_market_alive():
    terms, book = small_book([swap()]), Book()
    terms.settings.model.fx["EURUSD"].ClearField("volatility")
    terms.settings.model.rates["GBP"].ClearField("volatility")
    terms.quotes.append(make_quote("fx_vol", "EURUSD", "1Y", 0.1))
    book.accept(book.propose(Change(put=terms)))
    first = weakref.ref(book.state)
    for vol in (0.11, 0.12, 0.13):
        _put(book, quotes=[make_quote("fx_vol", "EURUSD", "1Y", vol)])
    gc.collect()
    assert first() is None
