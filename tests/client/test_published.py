"""Publishers' and ORE's tables. Expected values are read off the files."""

import pytest

import livexva
from livexva.files.convert import convert
from livexva.files.estimates import add_estimates
from livexva.frames import to_rows
from livexva_engine.capital.calculator import calculate
from tests.support import shared, small_book

pytestmark = pytest.mark.filterwarnings("ignore::livexva.FileWarning")


def quotes(path, **hints):
    return {
        (row["kind"], row["name"], row["point"]): row["value"] for row in to_rows(livexva.read_quotes(path, **hints))
    }


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Effective Date,Rate Type,Rate (%)\n07/01/2026,SOFR,0.05\n07/01/2026,TGCR,1\n07/02/2026,EFFR,3.6\n",
            {("fixing", "USD-SOFR", "2026-07-01"): 0.0005, ("fixing", "USD-FEDFUNDS", "2026-07-02"): 0.036},
        ),
        ("DATE,DFF,DEXUSEU\n2026-07-03,.,1.1\n", {("fixing", "EURUSD", "2026-07-03"): 1.1}),
        ("Date, USD, JPY, \n30 June 2026, 1.125, N/A, \n", {("fx_spot", "EURUSD", ""): 1.125}),
        ("Name;1Y;5Y;Recovery\nA;50bp;;0,4\n", {("cds_spread", "A", "1Y"): 0.005, ("recovery", "A", ""): 0.4}),
    ],
)
def test_layouts(tmp_path, text, expected):
    (tmp_path / "file").write_text(text)
    assert quotes(tmp_path / "file") == expected


def test_the_ecb_for_a_book(tmp_path):
    (tmp_path / "file").write_text("Date,USD,GBP,JPY\n2026-06-30,1.2,0.8,170\n2026-06-29,1.1,N/A,171\n")
    today = {("EURUSD", "2026-06-30"): 1.2, ("GBPUSD", "2026-06-30"): 1.5}
    expected = {("fixing", *key): x for key, x in today.items()} | {
        ("fx_spot", key[0], ""): x for key, x in today.items()
    }
    found = quotes(tmp_path / "file", settings=small_book().settings)
    assert found == pytest.approx(expected | {("fixing", "EURUSD", "2026-06-29"): 1.1})


def test_real_downloads():
    new_york, fred = (
        quotes(shared(f"samples/tables/{name}.csv")) for name in ("nyfed-reference-rates-2026", "fred-sofr")
    )
    assert len(new_york) == 146 + 148
    assert len(both := new_york.keys() & fred.keys()) == 146
    assert all(new_york[key] == fred[key] for key in both)
    assert fred["fixing", "USD-SOFR", "2018-04-03"] == 0.0183
    assert quotes(shared("samples/tables/ecb-eurofxref.csv"))["fx_spot", "EURGBP", ""] == 0.87058
    curves = quotes(shared("samples/tables/strata-cds-curves.csv"))
    assert {name for _, name, _ in curves} == {"C01", "C02", "C10", "C11-SNRFOR", "C11-SUBLT2"}
    assert (curves["cds_spread", "C02", "6M"], curves["recovery", "C11-SUBLT2", ""]) == (0.0476, 0.2)


@pytest.mark.parametrize("hints", [{}, {"rates": "decimal"}, {"rates": "bp"}])
def test_treasury_yields_as_a_history(hints):
    path, settings = shared("samples/tables/us-treasury-par-yields-2023.csv"), small_book().settings
    assert convert(path, {}).tables["history"][1] == ["2023-01-03", "0.0453"]
    add_estimates(settings, path, hints)
    assert settings.pfe.drifts["rates.USD"] == pytest.approx((0.0561 - 0.0453) / (280 / 365))


def test_ore_s_sensitivities_give_its_capital():
    case = convert(shared("samples/ore/sacva_sensitivities.csv"), {"hedged": ["fx"]}).case
    assert case["inputs"]["reporting_currency"] == "EUR"
    assert calculate(case)[0]["capital"] == pytest.approx(610_759.41, abs=0.01)


def test_another_system_s_trades_are_refused_by_their_columns():
    with pytest.raises(livexva.FileError, match="has no column trade_id"):
        livexva.read_trades(shared("samples/tables/strata-trades.csv"))


def test_a_table_that_only_looks_like_a_publishers_is_not_misread(tmp_path):
    (path := tmp_path / "file").write_text("Date,SOFR\n2026-06-29,0.036\n")
    with pytest.raises(livexva.FileError, match="say which with --rates"):
        quotes(path)
    assert quotes(path, rates="decimal") == {("fixing", "USD-SOFR", "2026-06-29"): 0.036}
    path.write_text("Date,EUR,GBP\n2026-06-30,0.85,0.74\n")
    with pytest.raises(livexva.FileError, match="not per euro"):
        quotes(path)


def test_a_credit_curve_loses_no_column_without_a_word(tmp_path):
    (path := tmp_path / "file").write_text("Name,12M,18M,5 Yr,Recovery Rate,Par\nA,60bp,70bp,120bp,25%,1\n")
    with pytest.warns(livexva.FileWarning, match="not read: Par"):
        found = quotes(path)
    assert {point: value for (_, _, point), value in found.items()} == {
        "1Y": 0.006,
        "18M": 0.007,
        "5Y": 0.012,
        "": 0.25,
    }
