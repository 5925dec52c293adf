"""Each check of `livexva validate` passes, and fails when the engine is wrong."""

import re

import numpy as np
import pytest
from scipy.linalg import solve_banded

import livexva
from livexva.v1.analysis_pb2 import Shock
from livexva_cli.validation import published, report
from livexva_engine import methods
from livexva_engine.analysis.shocks import apply_shock
from livexva_engine.book.book import Book
from livexva_engine.errors import Invalid
from livexva_engine.exposure import polynomial_paths
from livexva_engine.models import black
from livexva_engine.xva import adjustments
from tests.support import REFERENCE, ROOT, copy_of

SHOCKS = [Shock(of="rates", add=5e-4), Shock(of="credit", scale=1.15), Shock(of="volatility", scale=1.05)]
SHOCKS += [Shock(of="equity", scale=1.01), Shock(of="funding", add=1e-3)]


def scaled(function, factor):
    return lambda *arguments, **keywords: factor * function(*arguments, **keywords)


@pytest.fixture
def perturb(monkeypatch):
    propose = Book.propose

    def misreading(book, change):
        state, change = propose(book, change).state, copy_of(change)
        for shock in SHOCKS:
            apply_shock(change.put, state, shock)
        return propose(book, change)

    puts = published._FIGURES["longstaff_schwartz"]
    monkeypatch.setitem(puts, "puts", puts["puts"][::5])  # they are slow; `livexva validate` takes them all

    def perturb():
        monkeypatch.setitem(puts, "puts", puts["puts"][:1])
        monkeypatch.setattr(Book, "propose", misreading)
        monkeypatch.setattr(adjustments, "loss_weights", scaled(adjustments.loss_weights, 1.01))
        monkeypatch.setattr(black, "black", scaled(black.black, 1.05))
        monkeypatch.setitem(methods.burgard_kjaer.__globals__, "solve_banded", scaled(solve_banded, 1 + 1e-6))

    return perturb


@pytest.mark.parametrize("group", report.OF_THE_ENGINE, ids=lambda group: group.__name__)
def test_the_engine_passes_and_a_perturbed_one_fails(group, perturb):
    checks = list(group())
    assert checks
    assert [check for check in checks if not check.passes] == []
    perturb()
    assert [check for check in group() if check.passes] == []


def test_a_book_passes_unless_its_quotes_or_the_kernel_are_wrong(monkeypatch):
    book = livexva.read_book(REFERENCE / "swaptions")
    assert {check.passes for group in report.of_book(book) for check in group()} == {True}

    accumulate = polynomial_paths.accumulate
    monkeypatch.setattr(polynomial_paths, "accumulate", lambda out, terms, *rest: accumulate(out, 1.1 * terms, *rest))
    book = livexva.read_book(REFERENCE / "eur-swap")
    book.settings.model.rates["EUR"].ClearField("volatility")
    rows = ("1Yx5Y", 0.02), ("2Yx4Y", 0.002)  # the second has less variance in all than the first
    book.quotes.extend(livexva.make_quote("swaption_vol", "EUR", *row) for row in rows)
    assert [[check.passes for check in group()] for group in report.of_book(book)] == [[False], [False]]


def test_the_examples_in_the_docs():
    code = re.search(r"```python\n(.*?)```", (ROOT / "docs/validation.md").read_text(), re.DOTALL)[1]
    exec(code, names := {})
    for call, shown in re.findall(r"^(\S.*)  # ([-\d., ]+)$", code, re.MULTILINE):
        assert np.ravel(eval(call, names)) == pytest.approx(np.array(shown.split(","), float), rel=1e-3)


@pytest.mark.parametrize(
    ("call", "field"),
    [
        (lambda: methods.long_option_cva(1, 0.02, 40, 1), "recovery"),
        (lambda: methods.black_scholes(100, 100, 0.04, 0, 1), "volatility"),
        (lambda: methods.Credit(-0.02, 0.4), "their_hazard"),
        (lambda: methods.libor_market_exposure([0.04, -0.01], 0.5, 0.2, 0.04), "forwards"),
        (lambda: methods.sorensen_bollier([1], [0.9, 1], 0.4), "survival"),
    ],
)
def test_a_bad_parameter_is_named(call, field):
    with pytest.raises(Invalid, match=field):
        call()
