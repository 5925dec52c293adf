"""The keys that each of the capital calculator's methods reads and prints, found by running it."""

import json
import re
from collections import defaultdict
from unittest.mock import patch

from livexva_engine.capital.calculator import METHODS, calculate
from livexva_engine.capital.calculator.fields import Fields
from tests.engine.test_on_demand_charges import FLAT, spread_history
from tests.support import REFERENCE
from tests.surface.listing import Listing

_CDS = {"curve": "A", "notional": 1, **FLAT}
_HISTORICAL = {
    "counterparties": [{"id": "A", "ee": [1, 1], "hedges": [_CDS], **FLAT}],
    "index_hedges": [_CDS],
    "history": spread_history("A"),
    "stressed_ee_scale": 2,
}
_NAME = {"sector": "financial", "quality": "IG"}
_HEDGE = {"notional": 1, "maturity": 1}
# For the methods that have no worked case.
_INPUTS = {
    "standardised_method": {"value": 1, "risk_positions": [{"category": "fx", "hedging_set": "EUR", "amount": 1}]},
    "advanced_2011": _HISTORICAL,
    "ima_2015": _HISTORICAL | {"horizon_days": 10, "multiplier": 1},
    "basic_2015": {
        "counterparties": [
            {
                "id": "A",
                "netting_sets": [{"ead": 1, "maturity": 1}],
                "hedges": [_HEDGE | _NAME | {"relation": "direct"}],
                **_NAME,
            }
        ],
        "index_hedges": [_HEDGE | {"constituents": [_NAME | {"weight": 1}]}],
    },
    "sa_cva_2015": {
        "reporting_currency": "USD",
        "sensitivities": [
            *({"risk_class": "fx", "measure": "delta", "bucket": name, "cva": 1} for name in ("EUR", "GBP")),
            *({"risk_class": "ir", "measure": "delta", "bucket": "USD", "factor": x, "cva": 1} for x in ("1y", "30y")),
            {
                "risk_class": "counterparty_spread",
                "measure": "delta",
                "bucket": "2",
                "name": "A",
                "quality": "IG",
                "tenor": "5y",
                "cva": 1,
            },
        ],
        "parameters": {
            "fx/delta": {"risk_weight": 0.1, "gamma": 0.5},
            "ir/delta": {"risk_weight": 0.1, "correlation": 0.5},
            "counterparty_spread/delta": {"option": "1"},
        },
    },
}


def calculator_keys() -> Listing:
    cases = json.loads((REFERENCE / "basel_cases.json").read_text())["cases"]
    cases += [{"method": method, "inputs": inputs} for method, inputs in _INPUTS.items()]
    assert {case["method"] for case in cases} == METHODS.keys(), "each method needs a case"
    listing = defaultdict(dict)
    for case in cases:
        asked, outputs = _run(case)
        listing[f"inputs of capital, by {case['method']}"] |= {path: [] for path in asked}
        # After a slash comes a part of a breakdown.
        printed = (re.sub("/.*", "/*", key) for key in outputs)
        listing[f"json of capital, by {case['method']}"] |= {f".{key}": ["number"] for key in printed}
    return {owner: dict(sorted(keys.items())) for owner, keys in listing.items()}


def _run(case):
    """The paths that it asks for, given or not, with * for a name or a tenor; and its outputs."""
    asked, has = set(), Fields.__contains__

    def noting(fields, key):
        if isinstance(key, str):  # the others are positions in a list
            asked.add(re.sub(r"\[\d+\]", "[]", re.sub(r"\.(A|5Y)\b", ".*", f".{fields.name(key)}")))
        return has(fields, key)

    with patch.object(Fields, "__contains__", noting):
        return asked, calculate(case)[0]
