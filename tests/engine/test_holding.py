from hypothesis import given
from hypothesis import strategies as st

from livexva_engine.book.holding import Edit

trades = st.lists(st.integers(0, 8), unique=True).map(tuple)


@given(trades, trades)
def test_an_edit_leads_from_any_list_of_trades_to_any_other(old, new):
    assert Edit.between(old, new).applied_to(list(old)) == list(new)


def test_a_booking_or_a_cancel_resends_nothing():
    assert Edit.between((1, 2), (1, 2, 3)) == (None, (3,))
    assert Edit.between((1, 2, 3), (1, 3)) == ([0, 2], ())
