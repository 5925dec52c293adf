"""Limits and administration, as a user runs them."""

import json
import os

import pytest

from tests.support import ROOT, run_cli, serving

EXAMPLES = ROOT / "examples"


def test_a_limit_s_life(client, tmp_path):
    def ask(*arguments, **options):
        return run_cli(*arguments, "--server", client.address, **options)

    def ask_json(*arguments):
        return json.loads(ask(*arguments, "--json").stdout)

    deal, tight = EXAMPLES / "trade.csv", tmp_path / "tight.csv"
    ask("load", EXAMPLES / "book", "--replace")
    before = ask_json("limits", EXAMPLES / "limits.csv")["revision"]
    held = ask_json("whatif", deal, "--hold", 60)
    check = held["limits"]["ACME-CVA"]
    assert check["value"] - check["value_before"] == pytest.approx(held["incremental"]["cva"])
    assert "NEW-10Y" in ask("holds").stdout

    tight.write_text(f"limit_id,scope,metric,amount\nTIGHT,ACME,cva,{check['value'] - 1}\n")
    ask("limits", tight)
    assert "limit TIGHT: the deal takes it from" in ask("book", deal, "--within-limits", check=False).stderr
    ask("book", deal)
    assert ask_json("limits")["TIGHT"]["state"] == "breach"
    assert ask_json("holds") == []
    ask("acknowledge", "TIGHT", "--comment", "hedge on order")
    assert "hedge on order" in ask("limit-changes", "--limit", "TIGHT").stdout

    etag = ask_json("trade", "NEW-10Y")["etag"]
    (tmp_path / "less.csv").write_text(deal.read_text().replace("25000000", "5000000"))
    ask("amend", tmp_path / "less.csv", "--etag", f"NEW-10Y={etag}", "--within-limits")
    assert "has changed" in ask("cancel", "NEW-10Y", "--etag", f"NEW-10Y={etag}", check=False).stderr
    assert "notional=5000000" in ask("history", "--trade", "NEW-10Y").stdout

    ask("export", tmp_path / "then", "--at-revision", before)
    then = json.loads(run_cli("run", tmp_path / "then", "--json").stdout)
    assert then["limits"]["ACME-CVA"]["value"] == pytest.approx(check["value_before"])


def test_an_administrator_s_day(tmp_path):
    def ask(secret, *arguments, **options):
        given = {"LIVEXVA_TOKEN": secret, "LIVEXVA_SERVER": client.address}
        return run_cli(*arguments, env=os.environ | given, **options)

    database, copy = tmp_path / "live.db", tmp_path / "copy.db"
    root = run_cli("token", "create", "root", "--role", "admin", "--db", database).stdout
    with serving(database, "--max-actors", 1) as (_, client):
        assert "token" in ask("", "status", check=False).stderr
        ask(root, "load", EXAMPLES / "book")
        desk = ask(root, "token", "create", "desk", "--role", "booker").stdout
        ask(desk, "book", EXAMPLES / "trade.csv")
        assert "booker" in ask(desk, "tick", EXAMPLES / "quotes.csv", check=False).stderr
        assert "NEW-10Y" in ask(root, "history", "--author", "desk").stdout
        ask(root, "token", "revoke", "desk")
        assert ask(desk, "status", check=False).returncode
        assert "committed revision" in ask(root, "status").stdout
        assert "revision 2" in run_cli("backup", copy, "--db", database).stdout
    assert "revision 2" in run_cli("restore", copy, "--db", tmp_path / "new.db").stdout
    assert "not empty" in run_cli("restore", copy, "--db", database, check=False).stderr
