"""Reading and writing books."""

import shutil

import pytest

import livexva
from tests.support import (
    ROOT,
    cap,
    commodity,
    equity,
    fx_forward,
    fx_option,
    small_book,
    swap,
    swaption,
    trade,
    xccy_swap,
)

HEADER = "trade_id,netting_set,type,side,currency,notional,start,end,rate"
GOOD = "T1,A1,swap,pay,USD,1000000,2026-07-02,2031-07-02,0.043"


def test_every_kind_of_trade_survives_a_round_trip(tmp_path):
    three_legs = swap(trade_id="legs")
    three_legs.swap.legs.append(three_legs.swap.legs[0])
    odd = swap(trade_id="odd")
    odd.swap.legs[1].end = "2030-07-02"
    eur = {"side": "pay", "currency": "EUR", "notional": 0.1 + 0.2, "start": "2027-01-06", "end": "2027-07-06"}
    in_columns = [
        swap(
            rate=0,
            payment_lag=0,
            stub="long_last",
            end_of_month="true",
            notional_steps="2028-07-02:0",
            calendar="UK,TARGET",
        ),
        xccy_swap(trade_id='a, "b"', notional_steps2="2028-08-17:5", fixed_day_count="30/360", spread2=-0.001),
        trade(trade_id="basis", type="basis_swap", index="EUR-ESTR", index2="EUR-EURIBOR-6M", spread2=0.01, **eur),
        trade(trade_id="fra", type="fra", rate=0, index="EUR-EURIBOR-6M", **eur),
        fx_forward(trade_id="ndf", type="ndf"),
        fx_forward(trade_id="fx swap", type="fx_swap", start="2026-07-02", far_notional2=1.3e7),
        xccy_swap(
            trade_id="resetting", resetting_currency="USD", optional_breaks="2028-01-05;2029-01-05", break_holder="them"
        ),
        cap(
            trade_id="collar",
            type="collar",
            strike2=0,
            strike_steps="2028-11-17:3%",
            premium=5,
            premium_date="2026-07-02",
        ),
        swaption(trade_id="bermudan", option="receiver", exercise="bermudan", exercise_dates="2029-02-14;2030-02-14"),
        fx_option(trade_id="fx option", downgrade_trigger="BBB", payments="2026-07-02:EUR:-1.5;2027-07-02:USD:2"),
        equity(trade_id="american", exercise="american"),
        commodity(
            trade_id="gas",
            type="commodity_swap",
            side="pay",
            option="",
            expiry="",
            start="2026-08-01",
            end="2027-08-01",
        ),
        trade(trade_id="fee", type="payments", payments="2027-01-05:USD:100"),
    ]
    book = small_book([*in_columns, three_legs, odd], conventions={"calendars": {"X": {"holidays": ["2027-01-05"]}}})
    book.netting_sets[0].MergeFrom(
        type(book.netting_sets[0])(csa="CSA_POST_ONLY", mpor_days=0, collateral_balance=0, netting=False)
    )
    livexva.write_book(tmp_path, book)
    assert livexva.read_book(tmp_path) == book
    assert (tmp_path / "trades.csv").read_text().count('"legs"') == 2


@pytest.mark.parametrize("rate", ["4.3%", "430bp", " 430 BP ", "4.3e-2"])
def test_percent_and_basis_points(read, rate):
    assert read(f"\ufeff{HEADER}\r\n{GOOD.replace('0.043', rate)}\r\n\r\n") == read(f"{HEADER}\n{GOOD}")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0.043", "nan", "rate must be a finite number"),
        ("0.043", "", "rate is required"),
        ("0.043", "0.043,extra", "has 10 cells"),
        ("1000000", "lots", "notional must be a number, not 'lots'"),
        ("2031-07-02", "2031-02-30", "end must be a date"),
        ("pay", "buy", "side must be one of pay, receive"),
        ("swap", "swop", "type must be one of swap"),
    ],
)
def test_every_bad_row_is_named(read, old, new, message):
    bad = GOOD.replace(old, new)
    with pytest.raises(livexva.FileError, match=rf"file, row 2 \(T1\): {message}.*\n.*row 4 \(T3\): {message}"):
        read("\n".join([HEADER, bad, GOOD.replace("T1", "T2"), bad.replace("T1", "T3")]))


def test_a_cell_that_the_type_does_not_use_is_refused_and_an_unknown_column_is_a_warning(read):
    with pytest.raises(livexva.FileError, match="swap has no use for index2"):
        read(f"{HEADER},index2\n{GOOD},USD-SOFR")
    with pytest.warns(livexva.FileWarning, match="desk"):
        assert len(read(f"{HEADER},desk\n{GOOD},rates")) == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[simulation]\npath = 10", r"unknown setting simulation.path \(did you mean simulation.paths"),
        ("[simulation]\npaths = -1", "simulation.paths is out of range"),
        ("[simulation]\npaths = 1.5", "simulation.paths must be a whole number"),
        ("[model.rates.USD]\nvolatility = nan", "model.rates.USD.volatility must be a finite number"),
        ("model = 3", "model must be a table"),
        ("as_of = ", "file: "),
    ],
)
def test_bad_settings_are_named(read, text, message):
    with pytest.raises(livexva.FileError, match=message):
        read(text, livexva.read_settings)


def test_a_missing_table_is_named(tmp_path):
    shutil.copytree(ROOT / "examples/book", tmp_path / "book")
    (tmp_path / "book/market.csv").unlink()
    with pytest.raises(livexva.FileError, match=r"market\.csv: No such file"):
        livexva.read_book(tmp_path / "book")


def test_a_premium_is_not_signed():
    with pytest.raises(livexva.FileError, match="premium must not be negative"):
        fx_option(premium=-5, premium_date="2026-07-02")


def test_a_file_that_stops_in_a_row_is_refused(read):
    with pytest.raises(livexva.FileError, match=r"row 2: .* cut off"):
        read(f"{HEADER},index\n{GOOD}")
