"""Limits and the audit trail, as a user runs them."""

import json

import pytest

from tests.support import ROOT, call_cli

EXAMPLES = ROOT / "examples"


def test_a_limit_s_life(client, ask, ask_json, tmp_path):
    def refusal(*arguments):
        return call_cli(*arguments, "--server", client.address, check=False).stderr

    deal, tight = tmp_path / "deal.csv", tmp_path / "tight.csv"
    deal.write_text((EXAMPLES / "trade.csv").read_text().replace(",pay,", ",receive,"))
    ask("load", EXAMPLES / "book", "--replace")
    before = ask_json("limits", EXAMPLES / "limits.csv")["revision"]
    held = ask_json("whatif", deal, "--hold", 60)
    check = held["limits"]["ACME-CVA"]
    assert check["value"] - check["value_before"] == pytest.approx(held["incremental"]["cva"])
    assert "NEW-10Y" in ask("holds")

    tight.write_text(f"limit_id,scope,metric,amount\nTIGHT,ACME,cva,{check['value'] - 1}\n")
    ask("limits", tight)
    assert "limit TIGHT: the deal takes it from" in refusal("book", deal, "--within-limits")
    ask("book", deal)
    assert ask_json("limits")["TIGHT"]["state"] == "breach"
    assert ask_json("holds") == []
    ask("acknowledge", "TIGHT", "--comment", "hedge on order")
    assert "hedge on order" in ask("limit-changes", "--limit", "TIGHT")

    etag = ask_json("trade", "NEW-10Y")["etag"]
    (tmp_path / "less.csv").write_text(deal.read_text().replace("25000000", "5000000"))
    ask("amend", tmp_path / "less.csv", "--etag", f"NEW-10Y={etag}", "--within-limits")
    assert "has changed" in refusal("cancel", "NEW-10Y", "--etag", f"NEW-10Y={etag}")
    assert "notional=5000000" in ask("history", "--trade", "NEW-10Y")

    ask("export", tmp_path / "then", "--at-revision", before)
    then = json.loads(call_cli("run", tmp_path / "then", "--json").stdout)
    assert then["limits"]["ACME-CVA"]["value"] == pytest.approx(check["value_before"])
