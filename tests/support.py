"""Small books, and comparisons that several tests share."""

import gc
import io
import json
import subprocess
import sys
import time
import warnings
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import psutil
import pytest
from google.protobuf import json_format

import livexva
from livexva import make_quote
from livexva.v1 import book_pb2
from livexva.v1.risk_service_pb2 import GetRiskRequest
from livexva_cli.main import main
from livexva_engine.book.run import value_book

ROOT = Path(__file__).parent.parent
REFERENCE = ROOT / "tests/reference"
SHARED = ROOT.parent / "shared"
LIVEXVA = [sys.executable, "-m", "livexva_cli"]
AS_OF = date(2026, 6, 30)
FLAT_RATES = {"USD-SOFR": 0.04, "EUR-ESTR": 0.02, "EUR-EURIBOR-6M": 0.024, "EUR-EURIBOR-3M": 0.022, "GBP-SONIA": 0.035}

SETTINGS = {
    "as_of": str(AS_OF),
    "base_currency": "USD",
    "own_credit": "BANK",
    "simulation": {"paths": 512, "grid": "6x1M,10x3M,14x6M"},
    "capital": {"approaches": ["standardised_2011", "ba_cva"]},  # SA-CVA takes several times as long as the rest
    "model": {
        "rates": {
            "USD": {"mean_reversion": 0.04, "volatility": 0.01},
            "EUR": {"mean_reversion": 0.03, "volatility": 0.008},
            "GBP": {"mean_reversion": 0.05, "volatility": 0.009},
        },
        "fx": {"EURUSD": {"volatility": 0.09}, "GBPUSD": {"volatility": 0.1}},
        "correlations": {
            "rates.USD:rates.EUR": 0.6,
            "rates.USD:fx.EURUSD": -0.3,
            "rates.EUR:fx.EURUSD": 0.25,
            "rates.GBP:fx.GBPUSD": 0.3,
            "fx.EURUSD:fx.GBPUSD": 0.6,
        },
    },
}
CARRIED = ("fca", "fba", "colva", "kva", "mva")
ALL_CAPITAL = {"capital": {"approaches": None}}
MANY_ASSETS = {
    "model": {
        "equity": {"SPX": {"currency": "USD", "volatility": 0.2}, "DAX": {"currency": "EUR", "volatility": 0.22}},
        "commodity": {"GAS": {"currency": "EUR", "volatility": 0.4, "mean_reversion": 0.8}},
        "correlations": {"rates.USD:equity.SPX": 0.2, "fx.EURUSD:equity.DAX": -0.2, "fx.EURUSD:commodity.GAS": 0.2},
    },
    "underlyings": {"SPX": {"sa_ccr_subclass": "index"}, "GAS": {"sa_ccr_subclass": "energy"}},
}
TRANSITIONS = {
    "AAA:AA": 0.08,
    "AA:A": 0.08,
    "A:AA": 0.02,
    "A:BBB": 0.06,
    "A:BB": 0.005,
    "A:D": 0.001,
    "BBB:A": 0.04,
    "BBB:BB": 0.05,
    "BBB:D": 0.003,
    "BB:B": 0.08,
    "BB:D": 0.01,
    "B:CCC": 0.06,
    "B:D": 0.05,
    "CCC:D": 0.25,
}


def merged(base, changes):
    """Nested tables laid over one another; None removes a key."""
    result = dict(base)
    for key, value in changes.items():
        both = isinstance(value, dict) and isinstance(base.get(key), dict)
        result[key] = merged(base[key], value) if both else value
    return {key: value for key, value in result.items() if value is not None}


def fixings(index, rate, days=400):
    return [make_quote("fixing", index, AS_OF - timedelta(age), rate + 1e-5 * (age % 7)) for age in range(1, days)]


def market():
    return [
        *(make_quote("zero_rate", index, "10Y", rate) for index, rate in FLAT_RATES.items()),
        make_quote("fx_spot", "EURUSD", "", 1.2),
        make_quote("fx_spot", "GBPUSD", "", 1.35),
        *(make_quote("hazard_rate", name, "5Y", rate) for name, rate in (("A", 0.02), ("B", 0.05), ("BANK", 0.01))),
    ]


def asset_quotes():
    rows = [("equity_spot", "SPX", "", 6000), ("dividend_yield", "SPX", "", 0.015), ("equity_spot", "DAX", "", 24000)]
    rows += [("commodity_forward", "GAS", *row) for row in (("2027-01-15", 42), ("2027-07-15", 30), ("2028-01-14", 40))]
    return [make_quote(*row) for row in rows]


def history():
    return [quote for index, rate in FLAT_RATES.items() for quote in fixings(index, rate)]


def small_book(trades=(), quotes=(), without=(), **settings):
    """Counterparty A has the netting sets A1 and A2, and B has B1. `without` names quotes to leave out."""
    kept = {(q.kind, q.name, q.point): q for q in market() if q.name not in without}
    book = book_pb2.Book(
        quotes=(kept | {(q.kind, q.name, q.point): q for q in quotes}).values(),
        counterparties=[
            {"counterparty": "A", "sector": "financial", "rating": "A-"},
            {"counterparty": "B", "sector": "consumer", "rating": "BB"},
        ],
        netting_sets=[{"netting_set": name, "counterparty": name[0]} for name in ("A1", "A2", "B1")],
        trades=trades,
    )
    json_format.ParseDict(merged(SETTINGS, settings), book.settings)
    return book


def copy_of(message):
    return type(message).FromString(message.SerializeToString())


def hedge(**fields):
    terms = {"hedge_id": "H", "type": "single_name_cds", "counterparty": "A", "notional": 1e5, "end": "2031-06-20"}
    return book_pb2.Hedge(**terms | fields)


def trade(**columns):
    return livexva.make_trade(**{"trade_id": "T", "netting_set": "A1"} | columns)


def swap(**columns):
    terms = {"type": "swap", "side": "pay", "currency": "USD", "notional": 1e7, "rate": 0.04}
    return trade(**terms | {"start": "2026-07-02", "end": "2031-07-02"} | columns)


def fx_forward(**columns):
    terms = {"type": "fx_forward", "side": "buy", "currency": "EUR", "notional": 1e7, "currency2": "USD"}
    return trade(**terms | {"notional2": 1.25e7, "end": "2029-03-15"} | columns)


def xccy_swap(**columns):
    terms = {"type": "xccy_swap", "side": "pay", "currency": "EUR", "notional": 1e7, "rate": 0.02, "currency2": "USD"}
    return trade(
        **terms | {"notional2": 1.2e7, "index2": "USD-SOFR", "start": "2026-08-17", "end": "2031-08-17"} | columns
    )


def cap(**columns):
    terms = {
        "type": "cap",
        "side": "buy",
        "currency": "EUR",
        "index": "EUR-EURIBOR-6M",
        "notional": 1e7,
        "strike": 0.025,
    }
    return trade(**terms | {"start": "2026-11-17", "end": "2030-11-17"} | columns)


def swaption(**columns):
    terms = {
        "type": "swaption",
        "side": "buy",
        "option": "payer",
        "currency": "EUR",
        "index": "EUR-EURIBOR-6M",
        "rate": 0.025,
    }
    return swap(**terms | {"expiry": "2028-02-14", "start": "2028-02-16", "end": "2033-02-16"} | columns)


def fx_option(**columns):
    return fx_forward(**{"type": "fx_option", "option": "call", "end": "", "expiry": "2029-03-15"} | columns)


def equity(**columns):
    terms = {"type": "equity_option", "side": "buy", "option": "put", "underlying": "SPX", "currency": "USD"}
    return trade(**terms | {"quantity": 1000, "strike": 6200, "expiry": "2029-03-15"} | columns)


def commodity(**columns):
    terms = {"type": "commodity_option", "underlying": "GAS", "currency": "EUR", "quantity": 1e5, "strike": 38}
    return equity(**terms | {"expiry": "2028-01-14"} | columns)


def value_with_assets(trades, quotes=(), **settings):
    return value(trades, [*asset_quotes(), *quotes], **merged(MANY_ASSETS, settings))


def value(*arguments, **keywords):
    return value_book(small_book(*arguments, **keywords), GetRiskRequest(profiles=True, trades=True, market=True))


def expected_of(folder):
    return json.loads((folder / "expected.json").read_text())


def shared(path):
    if not (SHARED / path).exists():
        pytest.skip(f"needs ../shared/{path}")
    return SHARED / path


def assert_same_risk(live, cold, tolerance=1e-6):
    """To a share of each netting set's peak exposure; capital to 1e-4 of itself."""
    assert set(live.netting_sets) == set(cold.netting_sets)
    assert set(live.counterparties) == set(cold.counterparties)
    assert set(live.trades) == set(cold.trades)
    peaks = {name: max(*held.profile.epe, *held.profile.ene, 1e-3) for name, held in cold.netting_sets.items()}
    for name, held in cold.netting_sets.items():
        other, margin = live.netting_sets[name], tolerance * peaks[name]
        for field in (
            "npv",
            "cva",
            "dva",
            "cva_standard_error",
            "ead_sa_ccr",
            "ead",
            "total_xva",
            "cva_independent",
            *CARRIED,
        ):
            assert getattr(other, field) == pytest.approx(getattr(held, field), abs=margin), (name, field)
        assert [other.HasField(field) for field in CARRIED] == [held.HasField(field) for field in CARRIED]
        for field in ("epe", "ene", "pfe"):
            np.testing.assert_allclose(getattr(other.profile, field), getattr(held.profile, field), 0, margin)
    for name, item in cold.trades.items():
        assert live.trades[name].npv == pytest.approx(item.npv, abs=tolerance * peaks[item.netting_set])
        if item.HasField("allocated_cva") and live.trades[name].HasField("allocated_cva"):
            assert live.trades[name].allocated_cva == pytest.approx(
                item.allocated_cva, abs=tolerance * peaks[item.netting_set]
            )
    assert {name: item.npv for name, item in live.hedges.items()} == {
        name: item.npv for name, item in cold.hedges.items()
    }
    for field in ("npv", "cva", "dva", "hedge_npv"):
        margin = tolerance * sum(peaks.values())
        assert getattr(live.total, field) == pytest.approx(getattr(cold.total, field), abs=margin)
    assert livexva.to_dict(live.capital) == pytest.approx(livexva.to_dict(cold.capital), rel=1e-4)


def run_cli(*arguments, check=True, **options):
    command = [*LIVEXVA, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300, stdin=subprocess.DEVNULL, **options)
    assert not check or done.returncode == 0, done.stderr
    return done


def call_cli(*arguments, check=True):
    """As `run_cli`, in this process, which saves starting one."""
    out, errors, code = io.StringIO(), io.StringIO(), 0
    with redirect_stdout(out), redirect_stderr(errors), warnings.catch_warnings():
        try:
            main([str(one) for one in arguments])
        except SystemExit as end:
            code = 1 if isinstance(end.code, str) else end.code
            errors.write(end.code if isinstance(end.code, str) else "")
    gc.unfreeze()
    gc.enable()
    assert not check or code == 0, errors.getvalue()
    return subprocess.CompletedProcess(arguments, code, out.getvalue(), errors.getvalue())


def start_server(database, *flags, listen="127.0.0.1:0", **options):
    """A real server in its own process. Returns the process and its address."""
    command = [*LIVEXVA, "serve", "--listen", listen, "--db", str(database), "--log-level", "warning", *map(str, flags)]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **options)
    if not (line := process.stdout.readline()).startswith("listening on 127.0.0.1:"):
        process.kill()
        raise AssertionError(f"the server did not start: {line}")
    return process, line.split()[-1]


@contextmanager
def serving(database, *flags, **options):
    process, address = start_server(database, *flags, **options)
    with process, livexva.Client(address, timeout=120) as client:
        try:
            yield process, client
        finally:
            process.terminate()


def descendants(process, name):
    found = []
    for child in psutil.Process(process.pid).children(recursive=True):
        with suppress(psutil.Error):
            found += [child] if name in " ".join(child.cmdline()[:1]) else []
    return found


def actors_of(process):
    return descendants(process, "ray::CubeOwner")


def eventually(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return result


@contextmanager
def refused(reason, match=None):
    with pytest.raises(livexva.ServerError, match=match) as caught:
        yield
    assert caught.value.reason == reason
