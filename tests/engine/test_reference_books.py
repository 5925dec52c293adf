"""Books that ORE has valued."""

import numpy as np
import pytest

import livexva
from livexva.v1.risk_service_pb2 import GetRiskRequest
from livexva_engine.book.run import value_book
from tests.support import REFERENCE, expected_of


@pytest.mark.parametrize("name", sorted(path.name for path in REFERENCE.iterdir() if path.is_dir()))
def test_within_tolerance(name):
    book, expected = livexva.read_book(REFERENCE / name), expected_of(REFERENCE / name)
    book.settings.capital.approaches.append("none")
    risk = livexva.to_dict(value_book(book, GetRiskRequest(profiles=True, trades=True)))
    for trade_id, tolerance in expected["tolerance"]["trades"].items():
        assert risk["trades"][trade_id]["npv"] == pytest.approx(
            expected["trades"][trade_id]["npv"], abs=tolerance["npv"]
        )
    for key, tolerances in expected["tolerance"]["netting_sets"].items():
        ours, theirs = risk["netting_sets"][key], expected["netting_sets"][key]
        assert ours["profile"]["date"] == theirs["profile"]["date"]
        for field, tolerance in tolerances.items():
            got, wanted = ((ours | ours["profile"])[field], (theirs | theirs["profile"])[field])
            np.testing.assert_allclose(got, wanted, rtol=0, atol=tolerance, err_msg=f"{key} {field}")


def test_eur_swap_converges_to_its_exact_profile():
    book, exact = livexva.read_book(REFERENCE / "eur-swap"), expected_of(REFERENCE / "eur-swap")["exact"]
    errors = []
    book.settings.capital.approaches.append("none")
    for paths in (1024, 16384, 262144):
        book.settings.simulation.paths = paths
        profile = value_book(book, GetRiskRequest(profiles=True)).netting_sets["ACME-1"].profile
        rows = [list(profile.date).index(day) for day in exact["date"]]
        gaps = [np.array(getattr(profile, side))[rows] - exact[side] for side in ("epe", "ene")]
        errors.append(np.abs(gaps).max() / max(exact["epe"]))
    assert errors[2] < errors[1] / 2 < errors[0] / 4
    assert errors[2] < 1e-3
