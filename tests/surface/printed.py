"""The keys that `--json` prints, found by running the commands. Where a whole message is printed, only its name is
listed, since buf guards its fields."""

import json
import shlex
from collections import defaultdict
from contextlib import chdir
from pathlib import Path
from unittest.mock import patch

import livexva
from livexva_cli.validation import report
from livexva_cli.validation.cases import Check
from tests.engine.test_on_demand_charges import write_spread_history
from tests.support import ROOT, call_cli, swap
from tests.surface.listing import Listing
from tests.surface.sample import play

# In order, since some write; the second `risk` waits for the breach. FIRST is the revision of the sample's load.
COMMANDS = (
    *("export book", "run book", "validate", "convert book/trades.csv", "status", "risk", "settings"),
    *("top", "top --of netting-sets", "top --of trades", "counterparty A", "trade SWAP", "profile A"),
    *("trades", "hedges", "quotes", "counterparties", "netting-sets", "limits", "limit-changes", "holds"),
    *("history --from-revision FIRST", "history --counterparty A --from-revision FIRST", "watch --count 1"),
    *("sensitivities", "hedge", "explain --from FIRST", "stress scenarios.toml"),
    *("capital capital.json", "capital advanced.json --live --history spreads.csv"),
    *("whatif new.csv", "book new.csv", "amend new.csv", "cancel NEW", "tick book/market.csv", "balance A2 0"),
    *(
        "limits tight.csv",
        "risk --counterparty A",
        "acknowledge TIGHT --comment seen",
        "roll 2026-07-02",
        "load book --replace",
    ),
    "token create root --role admin --db tokens.db",
)
_KINDS = {bool: "boolean", int: "number", float: "number", type(None): "null"}
_MESSAGE = "message livexva.v1."


def printed(client, folder: Path) -> Listing:
    """Replaces the server's book."""
    first, listing = play(client), {}
    risk = client.risk(allocation=False)
    ids = {*risk.counterparties, *risk.netting_sets, *risk.trades, *risk.hedges, *risk.limits}
    _write_inputs(folder)
    with (
        chdir(folder),
        patch.dict("os.environ", LIVEXVA_SERVER=client.address),
        patch("livexva_cli.output.to_dict", lambda message: f"message {message.DESCRIPTOR.full_name}"),
        patch.object(report, "OF_THE_ENGINE", [lambda: [Check("any", 1.0, 1.0, 0.1)]]),  # the real ones are slow
    ):
        for command in COMMANDS:
            done = call_cli(*shlex.split(command.replace("FIRST", str(first))), "--json")
            keys = defaultdict(set)
            for path, kind in _leaves(json.loads(done.stdout), "", ids):
                keys[path or "."].add(kind)
            listing[f"json of {command}"] = {path: sorted(keys[path]) for path in sorted(keys)}
    return listing


def _write_inputs(folder):
    livexva.write_trades(folder / "new.csv", [swap(trade_id="NEW")])
    write_spread_history(folder / "spreads.csv", "A", "B")
    (folder / "tight.csv").write_text("limit_id,scope,metric,amount\nTIGHT,A,cva,1\n")
    (folder / "scenarios.toml").write_text('[[scenarios]]\nname = "calm"\n')
    for name in ("capital.json", "advanced.json"):
        (folder / name).write_text((ROOT / "examples" / name).read_text())


def _leaves(value, path, ids):
    """Paths as jq writes them, with * for an id."""
    if isinstance(value, dict):
        for key, item in value.items():
            yield from _leaves(item, f"{path}.{'*' if key in ids else key}", ids)
    elif isinstance(value, list):
        for item in value:
            yield from _leaves(item, f"{path}[]", ids)
    else:
        yield path, _KINDS.get(type(value)) or (value if value.startswith(_MESSAGE) else "text")
