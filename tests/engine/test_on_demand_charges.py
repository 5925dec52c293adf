"""The advanced charge and the 2015 forms, against hand calculations from the rule text."""

import math
from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from livexva_engine.capital import advanced
from livexva_engine.capital.calculator import calculate
from livexva_engine.capital.sums import Sums
from livexva_engine.errors import Refusal


def spread_history(*names, days=600, crisis=0.0):
    """Flat but for four single days in the last year, 50, 40, 30 and 20 bp higher; and five more, long before."""
    levels = np.full(days, 0.01)
    levels[[-30, -60, -90, -120]] += 0.005, 0.004, 0.003, 0.002
    levels[20:170:30] += crisis
    dates = [str(date(2024, 1, 1) + timedelta(day)) for day in range(days)]
    return {"dates": dates, "spreads": {name: {"5Y": levels.tolist()} for name in names}}


FLAT = {"times": [0, 5], "spreads": [0.012, 0.012], "discount": [1, 1], "lgd": 0.6}


def loss(move, exposure=1e6):
    return 0.6 * exposure * (math.exp(-0.012 * 5 / 0.6) - math.exp(-(0.012 + move) * 5 / 0.6))


def historical(method="advanced_2011", **inputs):
    parties = [{"id": "A", "ee": [1e6, 1e6], **FLAT}]
    defaults = {
        "counterparties": parties,
        "history": spread_history("A", "CDX", crisis=0.02),
        "stressed_ee": {"A": [2e6, 2e6]},
    }
    return calculate({"method": method, "inputs": defaults | inputs})[0]


def test_var_plus_stressed_var():
    outputs = historical()
    assert (outputs["var"], outputs["stressed_var/A"]) == pytest.approx((loss(0.003), loss(0.02, 2e6)))
    assert outputs["capital"] == pytest.approx(3 * (loss(0.003) + loss(0.02, 2e6)))
    assert historical(stress_from="2024-10-01")["stressed_var"] == pytest.approx(loss(0.003, 2e6))
    assert historical(mean_var=0, mean_stressed_var=1e6)["capital"] == pytest.approx(loss(0.003) + 3e6)


def test_an_index_hedge_counts_half_unless_its_basis_is_modelled():
    index = [{"curve": "CDX", "notional": 1e6, "coupon": 0, **FLAT}]
    assert historical(index_hedges=index)["var"] == pytest.approx(loss(0.003) / 2)
    assert historical(index_hedges=index, index_basis_modelled=True)["var"] == pytest.approx(0, abs=1e-6)


def test_expected_shortfall():
    outputs = historical("ima_2015", horizon_days=10, multiplier=1.5)
    assert outputs["es"] == pytest.approx(sum(map(loss, (0.005, 0.004, 0.003, 0.002))) / 6.25)
    assert outputs["capital"] == pytest.approx(1.5 * 5 * loss(0.02, 2e6) / 6.25)
    assert advanced.expected_shortfall(np.arange(250.0), 0.975) == pytest.approx(
        (sum(range(244, 250)) + 243 / 4) / 6.25
    )


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"stressed_ee": {}}, "give inputs.stressed_ee.A, or inputs.stressed_ee_scale"),
        ({"history": spread_history("A", days=200)}, "has 200 dates, and 250 moves of 10 days need 260"),
        ({"history": spread_history("A", crisis=120)}, "430 bp is written 0.043"),
        ({"stress_from": "2025-06-01"}, "no year of moves"),
        ({"method": "ima_2015"}, "inputs.horizon_days is required"),
    ],
)
def test_what_is_missing_is_named(inputs, message):
    with pytest.raises(Refusal, match=message):
        historical(**inputs)


def test_basic_2015():
    party = {
        "id": "A",
        "sector": "industrial",
        "quality": "HY",
        "netting_sets": [{"ead": 1400, "maturity": 2, "imm": True}],
    }
    protection = {"relation": "direct", "sector": "industrial", "quality": "HY", "notional": 500, "maturity": 2}
    outputs, _ = calculate({"method": "basic_2015", "inputs": {"counterparties": [party | {"hedges": [protection]}]}})
    assert outputs["capital"] == pytest.approx(0.13 * (2000 - 500 * (1 - math.exp(-0.1)) / 0.05) + 0.5 * 0.13 * 2000)
    inputs = {"counterparties": [party | {"sector": "other"}]}
    with pytest.raises(Refusal, match=r"not known: give inputs.risk_weights.other"):
        calculate({"method": "basic_2015", "inputs": inputs})
    assert calculate({"method": "basic_2015", "inputs": inputs | {"risk_weights": {"other": [0.1, 0.2]}}})[0][
        "capital"
    ] == pytest.approx(600)


def test_a_sector_hedge_has_both_its_names():
    def outputs(relation):
        name = {"sector": "financial", "quality": "IG"}
        hedges = [name | {"relation": relation, "notional": 500, "maturity": 2}]
        party = name | {"id": "A", "netting_sets": [{"ead": 1400, "maturity": 2}], "hedges": hedges}
        return calculate({"method": "ba_cva", "inputs": {"counterparties": [party]}})[0]

    assert outputs("sector") == outputs("sector_region") != outputs("legal")


def sa_cva_2015(rows, parameters):
    inputs = {
        "reporting_currency": "USD",
        "sensitivities": [{"measure": "delta"} | row for row in rows],
        "parameters": parameters,
    }
    return calculate({"method": "sa_cva_2015", "inputs": inputs})[0]


def test_sa_cva_2015():
    spread = {
        "risk_class": "counterparty_spread",
        "bucket": "2",
        "quality": "IG",
        "name": "A",
        "tenor": "5y",
        "cva": 100,
    }
    rows = [
        spread,
        spread | {"tenor": "1y", "hedge": 40},
        spread | {"name": "B"},
        spread | {"name": "C", "bucket": "3", "quality": "HY"},
    ]
    financial = math.sqrt(0.99 * (25 + 9 + 25 + 2 * (0.65 * 15 + 0.35 * 40)) + 0.01 * (75 + 4))
    outputs = sa_cva_2015(rows, {"counterparty_spread/delta": {"option": 2}})
    assert outputs["capital"] == pytest.approx(1.5 * math.sqrt(financial**2 + 6.4**2 + 2 * 0.025 * financial * 6.4))

    rates = [{"risk_class": "ir", "bucket": "USD", "factor": tenor, "cva": 100} for tenor in ("2y", "5y", "30y")]
    given = {"risk_weight": {"medium": 0.02, "long": 0.01}}
    with pytest.raises(Refusal, match=r"inputs.parameters.ir/delta.correlation is required"):
        sa_cva_2015(rates, {"ir/delta": given})
    outputs = sa_cva_2015(rates, {"ir/delta": given | {"correlation": {"long:medium": 0.5}}})
    assert outputs["capital"] == pytest.approx(1.5 * math.sqrt(0.99 * (17 + 4) + 0.01 * 17))


def test_the_standardised_method_and_rules_in_the_case():
    rows = [("ir", "USD", 500), ("ir", "USD", -1500), ("fx", "EUR", 100)]
    inputs = {
        "value": 3,
        "risk_positions": [dict(zip(("category", "hedging_set", "amount"), row, strict=True)) for row in rows],
    }
    case = {"method": "standardised_method", "inputs": inputs}
    assert calculate(case)[0]["ead"] == pytest.approx(1.4 * (2 + 2.5))
    assert calculate(case | {"rules": {"standardised_method": {"factors": {"fx": 0.005}}}})[0]["ead"] == pytest.approx(
        1.4 * 3
    )


@given(st.lists(st.tuples(st.sampled_from("ab"), st.integers(0, 3), st.floats(-1e15, 1e15)), max_size=20))
def test_sums_leave_no_residue(rows):
    sums, parts = Sums({(("a",), 0): 0.5}), [{((series,), member): amount} for series, member, amount in rows]
    trial = sums.trial()
    for part in parts:
        trial.add(part)
    members = [
        math.fsum([0.5 * (n == 0), *(x for series, member, x in rows if (series, member) == ("a", n))])
        for n in range(4)
    ]
    assert trial.squares(("a",)) == pytest.approx(sum(x * x for x in members))
    for sign in (1, -1):
        for part in parts:
            sums.add(part, sign)
    assert (list(sums.series()), sums.total(("a",)), sums.squares(("a",))) == ([("a",)], 0.5, 0.25)


def write_spread_history(path, *names):
    history = spread_history(*names)
    rows = [
        f"{day},{name},5Y,{x}"
        for name, curve in history["spreads"].items()
        for day, x in zip(history["dates"], curve["5Y"], strict=True)
    ]
    path.write_text("\n".join(["date,name,tenor,spread", *rows]))
