import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from livexva_engine.book import holding
from livexva_engine.book.book import state_of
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
