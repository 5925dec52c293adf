"""The command line, as a user runs it."""

import json
import math
import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from tests.engine.test_on_demand_charges import write_spread_history
from tests.support import ROOT, call_cli, run_cli

EXAMPLES = ROOT / "examples"


def test_a_session(ask, ask_json, tmp_path):
    loaded = ask_json("load", EXAMPLES / "book", "--replace")["revision"]
    before, tried = ask_json("risk"), ask_json("whatif", EXAMPLES / "trade.csv")
    assert "stand-alone" in ask("whatif", EXAMPLES / "trade.csv")
    assert ask_json("book", EXAMPLES / "trade.csv")["incremental"] == tried["incremental"]
    assert ask("tick", EXAMPLES / "quotes.csv") == f"Stored as revision {loaded + 2}\n"
    booked, ticked = map(json.loads, ask("watch", "--json", "--from-revision", loaded + 1, "--count", 2).splitlines())
    assert (before["revision"], booked["revision"], ticked["revision"]) == (loaded, loaded + 1, loaded + 2)
    assert booked["total"]["cva"] - before["total"]["cva"] == pytest.approx(tried["incremental"]["cva"])
    assert f"{ticked['total']['cva']:,.0f}" in ask("watch", "--count", 1)
    assert f"{ticked['total']['cva']:,.0f}" in ask("risk", "--detail", "--standalone")

    ask("export", tmp_path)
    cold = json.loads(call_cli("run", tmp_path, "--json").stdout)
    assert cold["total"] == pytest.approx(ticked["total"])
    assert set(cold) == set(before) - {"revision"}
    assert ask("settings") == (tmp_path / "settings.toml").read_text()
    assert ask_json("amend", EXAMPLES / "trade.csv")["incremental"]["cva"] == pytest.approx(0, abs=1e-4)
    assert list(ask_json("cancel", "NEW-10Y")["netting_sets"]) == ["ACME-1"]
    assert "Acme Industries" in ask("counterparties")
    assert ask_json("netting-sets", tmp_path / "netting_sets.csv")["revision"] == loaded + 5
    assert ask_json("whatif", "--netting-sets", EXAMPLES / "csa.csv")["incremental"]["cva"] < 0
    assert ask("roll", "2026-07-01") == f"Stored as revision {loaded + 6}\n"
    assert ask_json("risk")["as_of"] == "2026-07-01"
    why = ask_json("explain", "--from", loaded)["total"]
    assert (why["before"], why["unexplained"]) == pytest.approx((before["total"]["cva"], 0), abs=1e-4)
    ask("balance", "BOREAL-1", "-250000")
    assert ask_json("risk")["netting_sets"]["BOREAL-1"]["collateral"] == -250000


def test_a_desk_s_session(ask, ask_json, tmp_path):
    ask("load", EXAMPLES / "book", "--replace")
    assert "jump_to_default" in ask("sensitivities", "--counterparty", "ACME")
    assert "buy protection" in ask("hedge", "--netting-set", "MERIDIAN-1", "--out", tmp_path)
    deal = tmp_path / "proposed_trades.csv", "--hedges", tmp_path / "proposed_hedges.csv"
    assert ask_json("book", *deal)["incremental"]["capital"]["sa_cva"] < 0
    assert "CDS-ACME-10Y" in ask("hedges")
    assert "fair value" in ask("risk", "--ifrs13")
    ask("export", tmp_path / "book")

    write_spread_history(tmp_path / "spreads.csv", "ACME", "BOREAL", "MERIDIAN", "RIVERTON")
    case = "capital", EXAMPLES / "advanced.json", "--history", tmp_path / "spreads.csv", "--json"
    assert json.loads(ask(*case, "--live")) == pytest.approx(json.loads(ask(*case, "--book", tmp_path / "book")))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["cancel", "NOPE"], "error: trade NOPE: is not booked"),
        (["book", "nowhere.csv"], "error: nowhere.csv: No such file"),
        (["tick", EXAMPLES / "trade.csv"], "has no row that names the columns"),
        (["load", EXAMPLES / "trade.csv"], "is not a folder"),
    ],
)
def test_a_mistake_is_an_error_without_a_traceback(client, arguments, message):
    done = run_cli(*arguments, "--server", client.address, check=False)
    assert (done.returncode, done.stdout) == (1, "")
    assert message in done.stderr
    assert "Traceback" not in done.stderr


def test_capital_needs_no_server():
    outputs = json.loads(call_cli("capital", EXAMPLES / "capital.json", "--json").stdout)
    assert outputs["capital_reduced"] == pytest.approx(0.65 * 0.05 / 1.4 * 1e6 * -math.expm1(-0.25) / 0.05)
    assert "capital_full" in call_cli("capital", EXAMPLES / "capital.json").stdout
    assert "is not JSON" in call_cli("capital", EXAMPLES / "trade.csv", check=False).stderr


def test_run_refuses_by_name():
    done = run_cli("run", EXAMPLES / "book", "--paths", 2, check=False)
    assert (done.returncode, done.stderr.split(" must")[0]) == (1, "error: settings: simulation.paths")


def test_client_commands_import_nothing_heavy():
    code = "import sys, livexva_cli.main; print(*sys.modules)"
    imported = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert imported & {"grpc", "ray", "numba", "QuantLib", "numpy", "sqlalchemy"} == {"grpc"}


def test_the_demo_runs_from_a_wheel_and_ends_by_itself(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    for module in (tmp_path / "site/livexva_engine").rglob("*.py"):  # to spare a minute of compiling the same kernels
        source = ROOT / "engine" / module.relative_to(tmp_path / "site")
        shutil.copystat(source, module)
        for kernel in source.parent.glob(f"__pycache__/{source.stem}.*.nb?"):
            (module.parent / "__pycache__").mkdir(exist_ok=True)
            shutil.copy(kernel, module.parent / "__pycache__")
    lines = run_cli("demo", cwd=tmp_path / "site", env=os.environ | {"PYTHONDONTWRITEBYTECODE": ""}).stdout.splitlines()
    assert any((tmp_path / "site/livexva_engine").rglob("*.pyc")), "the wheel's code was not the code that ran"
    assert [line.split()[0] for line in lines[-13:]] == [str(revision) for revision in range(1, 14)]
