"""Explain and stress, against books that are changed by hand."""

import math

import pytest

import livexva
from livexva import make_quote
from livexva.v1 import book_pb2
from livexva.v1.analysis_pb2 import Scenario
from livexva.v1.limit_pb2 import Limit
from livexva_engine.analysis.explain import CAUSES, explain
from livexva_engine.analysis.stress import stress
from livexva_engine.book.run import value_book
from livexva_engine.errors import Refusal
from tests.support import copy_of, fx_forward, hedge, small_book, swap

TRADES = [swap(rate=0.03), fx_forward(trade_id="F", netting_set="B1")]


def with_quotes(book, *rows):
    changed, new = copy_of(book), {(quote.kind, quote.name): quote for quote in (make_quote(*row) for row in rows)}
    changed.ClearField("quotes")
    changed.quotes.extend([*(quote for quote in book.quotes if (quote.kind, quote.name) not in new), *new.values()])
    return changed


def changed(book, cause):
    book = copy_of(book)
    if cause == "time":
        book.settings.as_of = "2026-07-01"
    elif cause == "volatility":
        book.settings.model.rates["USD"].volatility *= 1.5
    elif cause == "collateral":
        book.netting_sets[0].csa = book_pb2.CSA_TWO_WAY
    elif cause == "trades":
        book.trades.append(swap(trade_id="NEW", netting_set="B1"))
    elif cause == "unexplained":
        book.settings.simulation.seed = 7
    else:
        rows = {"rates": ("zero_rate", "USD-SOFR", "10Y", 0.05), "fx": ("fx_spot", "USDEUR", "", 0.7)}
        if cause == "fx":
            book.quotes.remove(next(quote for quote in book.quotes if quote.name == "EURUSD"))
        book = with_quotes(book, rows.get(cause, ("cds_spread", "B", "5Y", 0.05)))
        if cause == "credit":
            book.quotes.remove(next(quote for quote in book.quotes if quote.name == "B"))
    return book


MOVES = [cause for cause in (*CAUSES, "unexplained") if cause != "prices"]


@pytest.mark.parametrize("cause", MOVES)
def test_one_change_has_one_cause(cause):
    before = small_book(TRADES)
    after = changed(before, cause)
    total, move = explain(before, after).total, value_book(after).total.cva - value_book(before).total.cva
    assert move
    expected = dict.fromkeys((*CAUSES, "unexplained"), 0) | {cause: move}
    assert {**total.causes, "unexplained": total.unexplained} == pytest.approx(expected, abs=1e-6)


def test_all_causes_at_once_leave_nothing_unexplained():
    after = before = small_book(TRADES)
    for cause in MOVES[:-1]:
        after = changed(after, cause)
    result = explain(before, after)
    for change in (result.total, *result.counterparties.values()):
        assert change.before + sum(change.causes.values()) == pytest.approx(change.after)
    assert result.total.after == pytest.approx(value_book(after).total.cva)


def test_a_cause_that_cannot_be_valued_is_said_to_be_unexplained():
    result = explain(changed(small_book(TRADES), "time"), small_book(TRADES))
    assert "time" not in result.total.causes
    assert result.total.unexplained == pytest.approx(result.total.after - result.total.before)
    assert result.warnings[0].startswith("time could not be valued")


def under(book, **terms):
    return stress(book, [Scenario(name="S", **terms)]).scenarios[0]


@pytest.mark.parametrize(
    ("shock", "row"),
    [
        ({"of": "rates", "name": "USD*", "add": 0.01}, ("zero_rate", "USD-SOFR", "10Y", 0.05)),
        ({"of": "fx", "name": "EUR", "scale": 1.25}, ("fx_spot", "EURUSD", "", 1.5)),
        ({"of": "credit", "name": "A", "add": 0.006}, ("hazard_rate", "A", "5Y", 0.03)),
        ({"of": "recovery", "name": "A", "add": -0.1}, ("recovery", "A", "", 0.3)),
    ],
)
def test_a_shock_is_that_move_in_the_quotes(shock, row):
    book = small_book(TRADES)
    assert under(book, shocks=[shock]).total.cva == pytest.approx(value_book(with_quotes(book, row)).total.cva)


def test_a_curve_of_discount_factors_moves_like_one_of_zero_rates():
    book, shocks = small_book(TRADES), [{"of": "rates", "add": 0.01}]
    other = with_quotes(book, ("discount_factor", "USD-SOFR", "10Y", math.exp(-0.04 * 3653 / 365)))
    other.quotes.remove(make_quote("zero_rate", "USD-SOFR", "10Y", 0.04))
    assert under(other, shocks=shocks).total.cva == pytest.approx(under(book, shocks=shocks).total.cva)


def test_a_downgrade_raises_capital_and_can_breach_a_limit():
    book = small_book(TRADES[:1])
    book.counterparties[0].rating = "A"
    base = value_book(book)
    book.limits.append(
        Limit(limit_id="L", scope="*", metric="standardised_2011", amount=2 * base.capital.standardised_2011)
    )
    found = under(book, downgrades={"A": 5})  # to BB+, whose weight is 2% rather than 0.8%
    assert found.capital.standardised_2011 == pytest.approx(2.5 * base.capital.standardised_2011)
    assert (found.limits["L"].state, found.total.cva) == ("breach", base.total.cva)


def test_a_default_loses_the_exposure_and_collects_on_the_hedge():
    book = small_book(TRADES)
    book.hedges.append(hedge(notional=1e5))
    base, found = value_book(book), under(book, defaults=["A"])
    assert found.default_loss == pytest.approx(0.6 * base.netting_sets["A1"].npv)
    assert found.hedge_gain == pytest.approx(0.6e5 - base.hedges["H"].npv)
    assert found.total.cva == pytest.approx(base.counterparties["B"].cva)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('shocks = [{of = "rate", add = 0.01}]', "scenario S: unknown kind of shock 'rate'"),
        ('shocks = [{of = "rates", scale = 2}]', "a shock of rates takes add"),
        ('shocks = [{of = "rates", add = 100}]', "add must be from -1 to 1"),
        ('shocks = [{of = "fx", name = "JPY", scale = 2}]', "no fx named JPY"),
        ('shocks = [{of = "fx", scal = 2}]', r"scenarios\[1\].shocks\[1\].scal"),
        ('defaults = ["Z"]', "Z"),
        ("downgrades = {Z = 1}", "unknown counterparty 'Z'"),
        ("downgrades = {A = -1}", "downgrades.A is out of range"),
    ],
)
def test_a_bad_scenario_is_named(tmp_path, text, message):
    (file := tmp_path / "s.toml").write_text(f'[[scenarios]]\nname = "S"\n{text}')
    with pytest.raises((Refusal, livexva.FileError), match=message):
        stress(small_book(TRADES), livexva.read_scenarios(file))


@pytest.mark.parametrize(
    ("cause", "earlier", "later"),
    [
        ("volatility", {}, {"model": {"fx": {"EURUSD": None, "USDEUR": {"volatility": 0.2}}}}),
        ("rates", {"quotes": [make_quote("xccy_basis", "EURUSD", "5Y", -0.01)]}, {}),
        ("credit", {}, {"without": ["A"], "proxies": {"*:*": "B"}}),
        ("credit", {}, {"model": {"credit": {"A": {"jumps": {"fx.EURUSD": 0.2}}}}}),
    ],
)
def test_what_is_rewritten_or_removed_has_its_own_cause(cause, earlier, later):
    change = explain(small_book([fx_forward()], **earlier), small_book([fx_forward()], **later)).total
    assert change.causes[cause] == pytest.approx(change.after - change.before)
    assert abs(change.causes[cause]) > 0.1 * change.before


def test_a_scenario_that_cannot_be_valued_leaves_the_others():
    book = small_book([fx_forward()], pfe={"volatilities": {"fx.EURUSD": 0.09}})
    shocks = {"wild": {"of": "volatility", "scale": 2}, "impossible": {"of": "credit", "add": -0.5}}
    result = stress(book, [Scenario(name=name, shocks=[shock]) for name, shock in shocks.items()])
    assert "hazard_rate A" in result.failures["impossible"]
    assert result.scenarios[0].total.peak_pfe > 1.8 * result.base.total.peak_pfe
