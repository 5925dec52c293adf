"""The adjoint against plain bumping: the book valued again, from its quotes, on the same random numbers."""

import math

import numpy as np
import pytest

import livexva
from livexva import make_quote
from livexva.files.tables import write_fields
from livexva.v1.risk_service_pb2 import GetRiskRequest
from livexva_engine.book.run import Run, value_book
from livexva_engine.xva.adjustments import standard_error
from tests.engine.by_hand import with_csa, with_terms
from tests.support import (
    MANY_ASSETS,
    REFERENCE,
    TRANSITIONS,
    asset_quotes,
    cap,
    commodity,
    copy_of,
    equity,
    fx_forward,
    fx_option,
    history,
    small_book,
    swap,
    swaption,
    xccy_swap,
)

NO_CAPITAL = {"capital": {"approaches": ["none"]}}
PRICES = ("fx_spot", "equity_spot", "commodity_forward")


def moved(book, kind, name, step, point=None):
    """Prices and volatilities move by a share of themselves."""
    book = copy_of(book)
    if kind == "volatility":
        family, _, factor = name.partition(".")
        getattr(book.settings.model, family)[factor].volatility *= 1 + step
    for quote in book.quotes:
        if (write_fields(quote)["kind"], quote.name) == (kind, name) and point in (None, quote.point):
            quote.value += step * (quote.value if kind in PRICES else 1)
    return book


def batches(book):
    """CVA in each batch of paths, then DVA, by counterparty."""
    return {
        name: entry.standing.measures.vector[[*range(-8, 0), 1]] for name, entry in Run(book).ledger.parties.items()
    }


def central(book, row, step):
    up, down = (batches(moved(book, row.kind, row.name, sign * step * row.shift, row.point)) for sign in (1, -1))
    return sum(up[name] - down[name] for name in up) / (2 * step)


def assert_agrees(book, jumps=False, most=2):
    """The largest few rows of each curve, and every other row."""
    book.settings.capital.approaches[:] = ["none"]
    groups = {}
    for row in Run(book).sensitivities().total:
        if row.kind != "jump_to_default" and (
            row.kind == "volatility" or moved(book, row.kind, row.name, 1, row.point) != book
        ):
            groups.setdefault((row.kind, row.name), []).append(row)
    assert len(groups) >= 4
    for rows in groups.values():
        rows.sort(key=lambda row: -abs(row.cva) - abs(row.dva))
        for row in rows[:most]:
            *cva, dva = central(book, row, 1 if jumps else 1e-5)
            margin = 1e-4 * max(abs(rows[0].cva), abs(rows[0].dva)) + 1e-6
            if jumps and row.kind not in ("hazard_rate", "recovery"):
                assert row.cva == pytest.approx(np.mean(cva), abs=margin + 4 * standard_error(np.array(cva))), row
            else:
                margin *= 100 if jumps else 1  # a bump of a whole basis point has its own curvature
                assert (row.cva, row.dva) == pytest.approx((np.mean(cva), dva), abs=margin), row
    return groups


@pytest.mark.parametrize("name", sorted(path.name for path in REFERENCE.iterdir() if path.is_dir()))
def test_reference_books(name):
    book = livexva.read_book(REFERENCE / name)
    book.settings.simulation.paths = 2048
    assert_agrees(book, jumps=name in ("collateral", "swaptions"))


MIXED = [
    swap(start="2026-02-17", end="2032-02-17"),
    xccy_swap(trade_id="X"),
    swap(trade_id="E", side="receive", currency="EUR", index="EUR-EURIBOR-6M", rate=0.026),  # it fixes today
]


@pytest.mark.parametrize(
    "terms",
    [
        {"threshold_receive": 3e5, "threshold_post": 1e5, "csa_currency": "GBP"},
        {"independent_amount": -1e5, "csa_currency": "EUR", "mpor_days": 40},
        {"collateral_balance": 2e5, "mpor_days": 40, "threshold_post": 1e6},
    ],
)
def test_through_collateral(terms):
    settings = {"collateral": {"flows_paid_in_margin_period": "collateral_balance" in terms}}
    book = small_book([*MIXED, cap(trade_id="C")], history(), xva={"first_to_default": True}, **settings)
    assert_agrees(with_csa(book, **terms))


def test_without_netting_and_with_triggers():
    trades = [
        *MIXED,
        swap(trade_id="T1", netting_set="A2", downgrade_trigger="BBB"),
        fx_forward(trade_id="F", netting_set="A2"),
    ]
    book = small_book(trades, history(), transitions=TRANSITIONS, simulation={"paths": 100})
    book.netting_sets[0].netting = False
    assert_agrees(book)


def test_par_quotes_and_every_asset():
    quotes = [make_quote("swap_rate", "USD-SOFR", f"{n}Y", 0.035 + n / 2000) for n in (1, 3, 7)]
    quotes += [make_quote("xccy_basis", "EURUSD", "5Y", -0.002)]
    trades = [swap(), xccy_swap(trade_id="X"), equity(trade_id="Q", underlying="DAX", currency="EUR", strike=24000)]
    book = small_book(
        [*trades, commodity(trade_id="G", netting_set="B1")], [*quotes, *asset_quotes()], ["USD-SOFR"], **MANY_ASSETS
    )
    groups = assert_agrees(book)
    assert {kind for kind, _ in groups} >= {"swap_rate", "xccy_basis", "equity_spot", "commodity_forward", "volatility"}

    # The same curve, given by its pillars, has the same zero-rate deltas.
    curve, by_par = value_book(book).market.curves["USD-SOFR"], Run(book).sensitivities().total
    kept = [quote for quote in book.quotes if quote.name != "USD-SOFR"]
    book.ClearField("quotes")
    book.quotes.extend(
        [
            *kept,
            *(
                make_quote("discount_factor", "USD-SOFR", *pillar)
                for pillar in zip(curve.date, curve.value, strict=True)
            ),
        ]
    )
    first, second = (
        {row.point: row.cva for row in rows if (row.kind, row.name) == ("zero_rate", "USD-SOFR")}
        for rows in (by_par, Run(book).sensitivities().total)
    )
    assert first == pytest.approx(second, abs=0.02 * max(map(abs, second.values())))  # but for the basis, built again


def test_credit_rows():
    quotes = [make_quote("cds_spread", "A", tenor, spread) for tenor, spread in (("1Y", 0.01), ("5Y", 0.015))]
    book = small_book([swap(rate=0.03)], [*quotes, make_quote("recovery", "A", "", 0.3)], ["A"], **NO_CAPITAL)
    risk, rows = value_book(book), {(row.kind, row.name, row.point): row for row in Run(book).sensitivities().total}
    for key in (("cds_spread", "A", "1Y"), ("cds_spread", "A", "5Y"), ("recovery", "A", "")):
        assert rows[key].cva == pytest.approx(central(book, rows[key], 0.01)[:8].mean(), rel=1e-4)
    default = rows["jump_to_default", "A", ""]
    assert (default.cva, default.dva) == pytest.approx((0.7 * risk.total.npv - risk.total.cva, -risk.total.dva))


def test_cross_gamma_is_the_change_in_delta():
    book = small_book([fx_forward()], **NO_CAPITAL)
    wider = moved(moved(book, "hazard_rate", "A", 1e-4 / 0.6), "hazard_rate", "BANK", 1e-4 / 0.6)
    before, after = (
        [row for row in Run(one).sensitivities().total if row.kind in ("zero_rate", "fx_spot")] for one in (book, wider)
    )
    assert len(before) == 3
    for old, new in zip(before, after, strict=True):
        assert (old.cva_cross_gamma, old.dva_cross_gamma) == pytest.approx(
            (new.cva - old.cva, new.dva - old.dva), rel=1e-4
        )


@pytest.mark.parametrize("minimum", [2e4, 1e5, 6e5, 1e9])
def test_a_minimum_transfer_s_jumps_are_allowed_for(minimum):
    """Against a bump wide enough to average over them."""
    book = small_book([swap(rate=0.038)], simulation={"paths": 8192}, **NO_CAPITAL)
    book = with_csa(book, threshold_receive=2e5, threshold_post=2e5, mta_receive=minimum, mta_post=minimum)
    row = Run(book).sensitivities().total[0]
    bumps = central(book, row, 5 if minimum < 2e5 else 1)[:8]
    assert row.cva == pytest.approx(bumps.mean(), rel=1e-3, abs=4 * standard_error(bumps))


OPTIONS = [fx_option(trade_id="O"), swaption(trade_id="S", exercise="bermudan"), cap(trade_id="C", side="sell")]


def scaled(book, trade_id, by):
    book = copy_of(book)
    (deal,) = (deal for deal in book.trades if deal.trade_id == trade_id)
    for part in (*deal.swap.legs, *deal.swaption.swap.legs, deal.cap_floor.leg, deal.fx_option):
        for field in ("notional", "notional2"):
            if getattr(part, field, 0):
                setattr(part, field, getattr(part, field) * by)
    return book


@pytest.mark.parametrize("csa", [None, {"csa_currency": "EUR"}])
def test_a_share_is_the_slope_in_the_trade_s_size(csa):
    book = small_book([*MIXED, *OPTIONS], history(), **NO_CAPITAL)
    risk = value_book(with_csa(book, **csa) if csa else book)
    for name, item in risk.trades.items():
        up, down = (value_book(scaled(book, name, 1 + step), GetRiskRequest()).total for step in (1e-6, -1e-6))
        slopes = (up.cva - down.cva) / 2e-6, (up.dva - down.dva) / 2e-6
        assert (item.allocated_cva, item.allocated_dva) == pytest.approx(slopes, abs=1e-4 * risk.total.cva)
        assert item.fair_value == pytest.approx(item.npv - item.allocated_cva + item.allocated_dva)


@pytest.mark.parametrize(
    "terms",
    [
        {"csa": "CSA_TWO_WAY", "threshold_receive": 2e5, "threshold_post": 2e5},
        {"csa": "CSA_RECEIVE_ONLY", "independent_amount": 1e5, "mta_receive": 1e5},
        {"csa": "CSA_POST_ONLY", "independent_amount": -1e5, "collateral_balance": -5e5},
        {"netting": False},
    ],
)
def test_shares_add_up(terms):
    book = small_book(
        [*MIXED, *OPTIONS, swap(trade_id="G", downgrade_trigger="BBB")],
        history(),
        transitions=TRANSITIONS,
        **NO_CAPITAL,
    )
    with_terms(book, **terms)
    risk = value_book(book, GetRiskRequest(standalone=True, allocation=True))
    for side in ("cva", "dva"):
        for kind in ("allocated", "proportional"):
            assert sum(getattr(item, f"{kind}_{side}") for item in risk.trades.values()) == pytest.approx(
                getattr(risk.total, side)
            )
    first, second = risk.trades["T"], risk.trades["X"]
    assert first.proportional_cva / second.proportional_cva == pytest.approx(
        first.standalone_cva / second.standalone_cva
    )
    assert math.isclose(first.allocated_cva, first.standalone_cva) == ("netting" in terms)


def test_under_a_threshold_shares_follow_the_trades_values():
    trades = [swap(), swap(trade_id="BIG", notional=3e7), swap(trade_id="BACK", side="receive", notional=2e7)]
    risk = value_book(with_csa(small_book(trades, **NO_CAPITAL), threshold_receive=2e5))
    shares = [risk.trades[deal.trade_id].allocated_cva / risk.total.cva for deal in trades]
    assert shares == pytest.approx([0.5, 1.5, -1])
