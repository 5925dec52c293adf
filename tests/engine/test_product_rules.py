"""What a roll, a break-even and the check of quotes' ages make of each kind of deal."""

import pytest

from livexva.v1.book_pb2 import Change
from livexva_engine.book import expiry
from livexva_engine.book.book import Book, state_of
from livexva_engine.book.break_even import BreakEven
from livexva_engine.book.dependence import live_quotes
from livexva_engine.book.roll import roll
from livexva_engine.errors import Unmet
from tests.engine.by_hand import with_csa
from tests.engine.test_fast_path import DEALS
from tests.support import fx_option, small_book


def test_a_roll_refuses_an_option_that_it_has_no_rule_for(monkeypatch):
    book = Book()
    book.accept(book.propose(Change(put=small_book([fx_option(expiry="2026-07-09")]))))
    assert roll(book, "2026-07-15", [])[1] == {"T": "expired"}
    monkeypatch.delitem(expiry._EXERCISES, "fx_option")
    with pytest.raises(Unmet, match="trade T: a roll has no rule for the exercise of its fx_option"):
        roll(book, "2026-07-15", [])


def test_only_options_and_floating_swaps_have_no_break_even():
    without = {name for name, deal in DEALS.items() if not BreakEven.suits(Change(put={"trades": [deal]}))}
    assert without == {"xccy", "cap", "overnight-collar", "fx-option", "commodity-option", "swaption", "bermudan"}


def test_the_book_rests_on_the_credit_of_a_counterparty_that_only_holds_our_collateral():
    state = state_of(with_csa(small_book(), independent_amount=-1e6, csa_currency="EUR"))
    assert {quote.name for quote in live_quotes(state, None)} == {"A", "USD-SOFR", "EUR-ESTR", "EURUSD"}
