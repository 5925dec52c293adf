"""An administrator's daily questions."""

import csv
import json
import shlex
import subprocess
import sys

import pytest
from click.shell_completion import ShellComplete

import livexva
from livexva.v1.book_pb2 import Counterparty
from livexva.v1.limit_pb2 import Limit
from livexva_cli.listing_commands import age_of
from livexva_cli.main import cli
from livexva_cli.output import percent
from tests.support import ROOT, call_cli


@pytest.fixture
def query(client, monkeypatch):
    monkeypatch.setenv("LIVEXVA_SERVER", client.address)
    book = livexva.read_book(ROOT / "examples/book")
    book.limits.add(limit_id="TIGHT", scope="ACME", metric="peak_pfe", amount=1e5)
    book.limits.add(limit_id="LOOSE", scope="BOREAL-1", metric="cva", amount=1e9)
    book.settings.capital.approaches.append("ba_cva")
    client.load(book, replace=True)
    return lambda line, **options: call_cli(*shlex.split(line), **options).stdout


def rows(text):
    return list(csv.DictReader(text.splitlines()))


def test_rankings_and_filters(query, client):
    risk = client.risk()
    by_pfe = sorted(risk.counterparties, key=lambda name: -risk.counterparties[name].peak_pfe)
    assert [row["counterparty"] for row in json.loads(query("top --by peak_pfe -n 3 --json"))] == by_pfe[:3]
    shares = rows(query("top --by ba_cva_reduced --csv"))
    assert sum(float(row["capital.ba_cva_reduced"]) for row in shares) == pytest.approx(risk.capital.ba_cva_reduced)
    assert [row["counterparty"] for row in rows(query("top --by limit_use --csv"))] == ["ACME", "BOREAL"]
    assert min(risk.trades, key=lambda name: risk.trades[name].allocated_cva) in query("top --of trades --lowest -n 1")
    financial = [one.counterparty for one in client.list_counterparties() if one.sector == "financial"]
    for command in ("top", "risk", "counterparties", "netting-sets"):
        assert [row["counterparty"] for row in rows(query(f"{command} --sector Financial --csv"))] == financial
    assert list(json.loads(query("limits --state breach --json"))) == ["TIGHT"]
    assert [row["limit_id"] for row in rows(query("limits --counterparty BOREAL --csv"))] == ["LOOSE"]
    assert "have npv, cva" in call_cli("top", "--by", "size", check=False).stderr
    assert query("hedges") == "There are none.\n"

    assert f"{max(held.cva_spread for held in risk.netting_sets.values()) * 1e4:.2f} bp" in query(
        "top --by cva_spread --of netting-sets"
    )
    assert all(part in query("top --by limit_use") for part in ("in USD", "%"))
    assert query("top --sector industrial") == query("top --sector 'Basic Materials'")
    assert {row["type"] for row in rows(query("trades --type 'FX Forward' --csv"))} == {"fx_forward"}
    assert {row["name"] for row in rows(query("quotes --name usd/eur --csv"))} == {"EURUSD"}
    for line, meant in {
        "trades --type swp": "swap",
        "top --sector finacial": "financial",
        "quotes --name usd-sfr": "USD-SOFR",
        "limit-changes --limit tigt": "TIGHT",
        "history --kind tik": "tick",
        "trades --netting-set acme1": "ACME-1",
    }.items():
        assert f"did you mean {meant}?" in call_cli(*line.split(), check=False).stderr
    for line, first in {"hedges": "hedge_id", "holds": "hold_id", "limits --state warning": "limit_id"}.items():
        assert [text.split(",")[0] for text in query(f"{line} --csv").splitlines()] == [first]


def test_one_in_full(query, client, tmp_path):
    risk, name = client.risk(), client.list_trades(netting_set="ACME-1")[0].trade_id
    text = query("counterparty ACME")
    assert all(part in text for part in ("Acme Industries", f"{risk.counterparties['ACME'].cva:,.0f}", "breach", name))
    assert json.loads(query("counterparty ACME --json"))["trades"][name]["npv"] == risk.trades[name].npv
    assert json.loads(query(f"trade {name} --json"))["allocated_cva"] == risk.trades[name].allocated_cva
    (tmp_path / "listed.csv").write_text(query("trades --counterparty ACME --csv"))
    assert livexva.read_trades(tmp_path / "listed.csv") == client.list_trades(counterparty="ACME")

    assert json.loads(query("trade ACME-SWAP --json"))["notional"] == 6e7
    assert "60,000,000 USD" in (listed := query("trades"))
    assert max(map(len, listed.splitlines())) <= 140

    profile = rows(query("profile ACME --csv"))
    assert [float(row["pfe"]) for row in profile] == list(risk.netting_sets["ACME-1"].profile.pfe)
    assert profile[0]["limit"] == "100000"
    assert "millions" in query("profile ACME-1")
    query(f"profile ACME --save {tmp_path}/acme.png")
    assert (tmp_path / "acme.png").read_bytes().startswith(b"\x89PNG")
    assert "must end in .png" in call_cli("profile", "ACME", "--save", tmp_path / "acme.doc", check=False).stderr
    client.put_limits([Limit(limit_id="INNER", scope="ACME-1", metric="peak_pfe", amount=5e4)])
    assert rows(query("profile ACME --csv"))[0]["limit"] == "50000"
    client.put_counterparties([Counterparty(counterparty="NEW")])
    assert "NEW has no netting set" in call_cli("profile", "NEW", check=False).stderr


def test_quotes_and_history(query, client, tmp_path):
    (tmp_path / "ecb.csv").write_text("Date, USD, JPY,\n30 June 2026, 1.3, 170,\n")
    revision = json.loads(query(f"tick {tmp_path}/ecb.csv --json"))["revision"]
    listed = json.loads(query("quotes --json"))
    assert (listed[-1]["name"], listed[-1]["value"]) == ("EURUSD", 1.3)
    assert listed[-1]["age_seconds"] <= listed[0]["age_seconds"]
    assert rows(query("quotes --older-than 1000 --csv")) == []
    assert [row["kind"] for row in rows(query("history --last 2 --csv"))] == ["load", "tick"]
    cva = client.risk().counterparties["BOREAL"].cva
    moves = json.loads(query(f"history --counterparty BOREAL --from-revision {revision - 1} --json"))
    assert (moves[-1]["revision"], moves[-1]["cva"]) == (revision, cva)
    assert query("history --counterparty BOREAL --last 1").split()[:5] == query("history").split()[:5]
    points = [row["point"] for row in rows(query("quotes --name usd-sofr --kind 'Swap rate' --csv"))]
    assert points.index("2Y") < points.index("10Y")


def test_listed_limits_and_quotes_are_read_back_whole(query, client, tmp_path):
    client.put_limits([Limit(limit_id="EARLY", scope="*", metric="cva", amount=1e9, warn_at=0.55)])
    quotes = client.list_quotes()
    for lister, reader in {"limits": "limits", "quotes": "tick"}.items():
        (file := tmp_path / f"{lister}.csv").write_text(query(f"{lister} --csv"))
        assert "column" not in call_cli(reader, file).stderr
    assert {one.limit_id: one.warn_at for one in client.list_limits()} == {"EARLY": 0.55, "LOOSE": 0.8, "TIGHT": 0.8}
    assert client.list_quotes() == quotes


def test_a_balance_takes_the_units_of_files(query, client):
    for text, amount in {"1m": 1e6, "-2.5k": -2500}.items():
        query(f"balance BOREAL-1 {text}")
        assert client.list_netting_sets(counterparty="BOREAL")[0].collateral_balance == amount
    assert "must be a number" in call_cli("balance", "BOREAL-1", "lots", check=False).stderr


def test_days_are_whole_numbers(query):
    days = [row["mpor_days"] for row in json.loads(query("netting-sets --json")) if "mpor_days" in row]
    assert {type(count) for count in days} == {int}


def test_of_takes_any_spelling(query):
    assert len({query(f"top --of {level} --csv") for level in ("netting-sets", "netting_sets", "netting_set")}) == 1
    assert query("profile ACME-1 --of netting_set --csv") == query("profile ACME --of counterparty --csv")
    assert "unknown netting set" in call_cli("profile", "ACME", "--of", "netting-set", check=False).stderr


def test_ages_and_shares_for_people():
    assert [age_of(seconds) for seconds in (0.4, 75, 90_000)] == ["0s", "1m 15s", "1d 1h"]
    assert [percent(share) for share in (0.438, 0.999, 1, 1.001)] == ["44%", "99%", "100%", "101%"]


@pytest.mark.parametrize(
    ("line", "offered"),
    [("top --by peak_p", "peak_pfe"), ("top --of trades --by fair", "fair_value"), ("risk --sector fin", "financial")],
)
def test_values_are_completed(line, offered):
    *words, start = line.split()
    assert [item.value for item in ShellComplete(cli, {}, "livexva", "").get_completions(words, start)] == [offered]


def test_every_table_has_a_csv_form(query):
    for line in (
        f"whatif {ROOT}/examples/trade.csv",
        "status",
        "sensitivities --counterparty RIVERTON",
        "limit-changes",
    ):
        assert len(rows(query(f"{line} --csv"))[0]) > 5


@pytest.mark.parametrize("name", cli.commands)
def test_every_command_has_examples_that_parse(name):
    examples = call_cli(name, "--help").stdout.split("Examples:")[1].strip().splitlines()
    for words in (shlex.split(line.partition(">")[0])[2:] for line in examples):
        command = cli.commands[name]
        command.make_parser(command.context_class(command, **command.context_settings)).parse_args(words)
    assert examples


def test_bash_completes_a_counterparty(query):
    script = call_cli("completion", "bash").stdout
    words = "COMP_WORDS=(livexva profile BO); COMP_CWORD=2"
    program = f"{script}\n{words}; _livexva_completion {sys.prefix}/bin/livexva; echo ${{COMPREPLY[@]}}"
    assert subprocess.check_output(["bash", "-c", program], text=True) == "BOREAL\n"
