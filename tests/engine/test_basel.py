"""The worked Basel cases, and the book's capital against the rule text."""

import json
import math

import numpy as np
import pytest

from livexva_engine.book.run import value_book
from livexva_engine.capital import sa_cva
from livexva_engine.capital.calculator import calculate
from livexva_engine.capital.rules import BASEL
from livexva_engine.errors import Invalid
from tests.engine.by_hand import duration, ead, years
from tests.support import REFERENCE, fx_forward, shared, small_book, swap, trade, value, xccy_swap

CASES = json.loads((REFERENCE / "basel_cases.json").read_text())["cases"]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_case(case):
    outputs, _ = calculate(case)
    if case["method"] == "sa_cva":  # some cases list only part of the breakdown
        outputs = {name: outputs[name] for name in case["expected"]}
    assert outputs == pytest.approx(case["expected"], rel=1e-9, abs=1e-7)


@pytest.mark.parametrize(
    ("risk_class", "count"), [("counterparty_spread", 8), ("reference_spread", 17), ("equity", 13), ("commodity", 11)]
)
def test_correlation_tables_are_symmetric_with_a_unit_diagonal(risk_class, count):
    gamma = sa_cva.bucket_correlations(BASEL, risk_class, [str(number + 1) for number in range(count)])
    for table in (gamma, BASEL["sa_cva"]["ir"]["correlation"], BASEL["sa_ccr"]["bucket_correlation"]):
        np.testing.assert_array_equal(table, np.transpose(table))
        np.testing.assert_array_equal(np.diag(table), 1)


def test_ores_sensitivities_give_its_capital():
    rows, classes = [], {"InterestRate": "ir", "ForeignExchange": "fx", "CreditCounterparty": "counterparty_spread"}
    for line in shared("samples/ore/sacva_sensitivities.csv").read_text().splitlines():
        netting_set, risk_type, _, measure, factor, bucket, amount = line.split(",")
        if not netting_set:
            row = {"risk_class": classes[risk_type], "measure": measure.lower(), "bucket": bucket, "cva": float(amount)}
            name, _, tenor = factor.lower().rpartition("/")
            by_class = {
                "ir": {"factor": "rates" if measure == "Vega" else tenor},
                "fx": {"hedge": float(amount)},  # ORE takes FX to be perfectly hedged
                "counterparty_spread": {"name": name, "tenor": tenor, "quality": "IG"},
            }
            rows.append(row | by_class[row["risk_class"]])
    outputs, _ = calculate({"method": "sa_cva", "inputs": {"reporting_currency": "EUR", "sensitivities": rows}})
    assert outputs["capital"] == pytest.approx(610_759.41, abs=0.01)


def one_row(**row):
    return {
        "method": "sa_cva",
        "inputs": {"reporting_currency": "USD", "sensitivities": [{"measure": "delta", "cva": 1} | row]},
    }


@pytest.mark.parametrize(
    ("case", "message"),
    [
        ([], "the case must be an object"),
        ({"method": "sa_cvaa", "inputs": {}}, "unknown method 'sa_cvaa'"),
        ({"method": "sa_ccr_rc", "inputs": {"value": math.nan}}, "inputs.value must be a finite number"),
        (
            {"method": "sa_ccr_rc", "inputs": {"value": 1, "margin": {"treshold": 5}}},
            "inputs.margin has no use for treshold",
        ),
        (
            {"method": "cem", "inputs": {"trades": [{"category": "ir", "notional": -1, "mtm": 0}]}},
            r"trades\[0\].notional must be from 0",
        ),
        (
            {"method": "imm", "inputs": {"times": [0, 1], "ee": [1], "discount": [1, 1]}},
            "inputs.ee must have 2 entries",
        ),
        ({"method": "ba_cva", "inputs": {"counterparties": [{"id": "A"}]}}, r"counterparties\[0\].sector is required"),
        (one_row(risk_class="fx", bucket="USD"), r"sensitivities\[0\]: USD is the reporting currency"),
        (one_row(risk_class="ir", bucket="USD", factor="parallel"), "unknown factor 'parallel'"),
        (one_row(risk_class="equity", bucket=14), "unknown bucket '14'"),
    ],
)
def test_bad_inputs_are_named(case, message):
    with pytest.raises(Invalid, match=message):
        calculate(case)


GBP_SWAP = {"currency": "GBP", "start": "2026-07-02", "end": "2030-07-02"}
EUR_TERMS = {"currency": "EUR", "notional": 1e7, "start": "2027-01-06"}
D1, D3 = (
    -1e7 * duration("2026-07-02", "2027-01-04") * math.sqrt(years("2027-01-06")),
    1e7 * duration("2026-07-02", "2036-07-02"),
)


@pytest.mark.parametrize(
    ("trades", "add_on"),
    [
        ([swap(**GBP_SWAP)], 0.005 * 1.35e7 * duration("2026-07-02", "2030-07-02")),
        (
            [swap(**GBP_SWAP, notional_steps="2029-07-02:2000000")],
            0.005 * 1.35 * (1e7 * 1096 + 2e6 * 365) / 1461 * duration("2026-07-02", "2030-07-02"),
        ),
        (
            [swap(side="receive", end="2027-01-04"), swap(trade_id="U", end="2036-07-02")],
            0.005 * math.sqrt(D1**2 + D3**2 + 0.6 * D1 * D3),
        ),
        (
            [
                trade(
                    type="basis_swap",
                    side="pay",
                    **EUR_TERMS,
                    end="2031-01-06",
                    index="EUR-ESTR",
                    index2="EUR-EURIBOR-6M",
                )
            ],
            0.0025 * 1.2e7 * duration("2027-01-06", "2031-01-06"),
        ),
        (
            [trade(type="fra", side="pay", **EUR_TERMS, end="2027-07-06", rate=0.02, index="EUR-EURIBOR-6M")],
            0.005 * 1.2e7 * duration("2027-01-06", "2027-07-06"),
        ),
        ([fx_forward(end="2026-12-30")], 0.04 * 1.2e7 * math.sqrt(years("2026-12-30"))),
        ([fx_forward(currency2="GBP", notional2=9.5e6)], 0.04 * 1.35 * 9.5e6),
        (
            [fx_forward(), fx_forward(trade_id="U", currency="USD", notional=5e6, currency2="EUR", notional2=4e6)],
            0.04 * 1.2 * 6e6,
        ),
        ([xccy_swap(), fx_forward(trade_id="U", notional=3e6, notional2=4e6)], 0.04 * 1.2 * 7e6),
    ],
    ids=["swap", "amortising", "buckets", "basis", "fra", "short-fx", "cross", "either-way-round", "xccy-is-fx"],
)
def test_ead_of_trades(trades, add_on):
    held = value(trades).netting_sets["A1"]
    assert held.ead_sa_ccr == pytest.approx(ead(held.npv, add_on), rel=1e-9)


def test_charges_of_several_counterparties():
    ends = {"A1": "2038-07-02", "A2": "2026-12-30", "B1": "2029-07-02"}
    trades = [swap(trade_id=name, netting_set=name, currency="GBP", end=end) for name, end in ends.items()]
    risk = value([*trades, swap(trade_id="X", currency="GBP", notional=3e7, end="2030-07-02")])
    maturities = {"A1": (years(ends["A1"]) + 3 * years("2030-07-02")) / 4, "A2": 1.0, "B1": years(ends["B1"])}
    x = {name: risk.netting_sets[name].ead_sa_ccr * (1 - math.exp(-0.05 * m)) / 0.05 for name, m in maturities.items()}

    def aggregate(a, b):
        a, b = a * (x["A1"] + x["A2"]), b * x["B1"]
        return math.sqrt((0.5 * (a + b)) ** 2 + 0.75 * (a**2 + b**2))

    assert risk.capital.standardised_2011 == pytest.approx(2.33 * aggregate(0.008, 0.02))
    assert risk.capital.ba_cva_reduced == pytest.approx(0.65 * aggregate(0.05, 0.085) / 1.4)


def test_fallbacks_are_settings_and_are_reported():
    book = small_book([swap(currency="GBP")], capital={"unrated_weight_2011": 0.03})
    book.counterparties[0].rating = book.counterparties[0].sector = ""
    risk = value_book(book)
    x = risk.netting_sets["A1"].ead_sa_ccr * (1 - math.exp(-0.05 * years("2031-07-02"))) / 0.05
    assert risk.capital.standardised_2011 == pytest.approx(2.33 * 0.03 * x)
    assert risk.capital.ba_cva_reduced == pytest.approx(0.65 * 0.12 * x / 1.4)
    assert [warning.split(",")[0] for warning in risk.warnings if warning.endswith(": A")] == ["unrated", "no sector"]


def test_a_charge_left_out_is_absent():
    capital = value([swap()], capital={"approaches": ["standardised_2011"]}).capital
    assert [field.name for field, _ in capital.ListFields()] == ["standardised_2011"]
