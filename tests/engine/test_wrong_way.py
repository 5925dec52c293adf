"""Default that depends on the market."""

import math

import numpy as np
import pytest

from livexva import make_quote
from livexva.v1.risk_service_pb2 import GetRiskRequest
from livexva_engine.book.run import Run, value_book
from livexva_engine.errors import Refusal
from tests.engine.by_hand import STILL
from tests.support import (
    ALL_CAPITAL,
    SETTINGS,
    copy_of,
    equity,
    fx_forward,
    fx_option,
    small_book,
    swap,
    swaption,
    trade,
    value,
    value_with_assets,
    xccy_swap,
)

CIR = {"mean_reversion": 0.5, "volatility": 0.12}
APART = dict.fromkeys(SETTINGS["model"]["correlations"])  # takes them out
FALL = {"credit": {"A": {"jumps": {"fx.EURUSD": -0.2}}}}


def linked(rho, factor="fx.EURUSD", name="A", **cir):
    return {"credit": {name: CIR | cir}, "correlations": APART | {f"{factor}:credit.{name}": rho}}


def by_small_steps(rho, volatility, paths=60_000, steps=150):
    """CVA over the independent CVA, of a 3-year forward at the money: Euler steps of the shifted intensity."""
    random, step = np.random.default_rng(1), 3 / steps
    w, y, alive, ratio = np.zeros(paths), np.full(paths, 0.05), np.ones(paths), np.zeros(2)
    for k in range(1, steps + 1):
        market, own = random.standard_normal((2, paths // 2)) * math.sqrt(step)
        market, own = np.r_[market, -market], np.r_[own, own]
        w, held = w + market, y.clip(0)
        y = y + 0.5 * (0.05 - held) * step + volatility * np.sqrt(held) * (rho * market + math.sqrt(1 - rho**2) * own)
        later = alive * np.exp(-y.clip(0) * step)
        later *= math.exp(-0.05 * k * step) / later.mean()
        exposure = np.maximum(np.exp(0.09 * w - 0.09**2 * k * step / 2) - 1, 0)
        ratio += exposure @ (alive - later) / paths, exposure.mean() * (alive - later).mean()
        alive = later
    return ratio[0] / ratio[1]


@pytest.mark.parametrize(("rho", "volatility"), [(0.7, 0.2), (-0.7, 0.2), (0.6, 0.45)])
def test_against_small_steps(rho, volatility):
    """The last fails the Feller condition by a factor of four."""
    deal = fx_forward(netting_set="B1", end="2029-06-29", notional2=1.2e7 * math.exp(0.06))
    model = STILL | linked(rho, name="B", volatility=volatility)
    book = small_book([deal], model=model, simulation={"paths": 16384, "grid": "157x1W"})
    total = value_book(book, GetRiskRequest()).total
    assert total.cva / total.cva_independent == pytest.approx(by_small_steps(rho, volatility), abs=0.025)
    assert (total.cva - total.cva_independent) / rho > 0.3 * total.cva_independent


def test_no_correlation_is_independence_and_a_little_is_close():
    deals = [swap(), fx_forward(trade_id="F")]
    plain, none, little = (
        value(deals, model=model).total for model in ({"correlations": APART}, linked(0.0), linked(1e-4))
    )
    assert none.cva == none.cva_independent == little.cva_independent == plain.cva
    assert 0 < little.cva / plain.cva - 1 < 1e-4
    assert not plain.HasField("cva_independent")


def test_the_curve_is_met_whatever_the_correlation():
    """The euro's moves tilt the paths, and a dollar payment's exposure is the same on all of them."""
    deal = trade(type="payments", payments="2031-06-30:USD:1e6")
    total = value([deal], model=STILL | linked(0.5)).total
    assert total.cva == pytest.approx(total.cva_independent, rel=1e-6)


@pytest.mark.parametrize("first_to_default", [False, True])
def test_our_cva_is_the_mirrored_books_dva(first_to_default):
    def risk(side, theirs, ours):
        credit = {theirs: CIR | {"jumps": {"fx.EURUSD": 0.1}}, ours: {"mean_reversion": 0.2, "volatility": 0.06}}
        links = {f"rates.USD:credit.{theirs}": 0.4, f"rates.USD:credit.{ours}": -0.3, "credit.A:credit.BANK": 0.3}
        quotes = [make_quote("hazard_rate", name, "5Y", rate) for name, rate in ((theirs, 0.02), (ours, 0.01))]
        deals = [swap(side=side), xccy_swap(trade_id="X", side=side)]
        model = {"credit": credit, "correlations": APART | links}
        return value(deals, quotes, model=model, xva={"first_to_default": first_to_default}).total

    ours, mirrored = risk("pay", "A", "BANK"), risk("receive", "BANK", "A")
    assert (ours.cva, ours.dva) == pytest.approx((mirrored.dva, mirrored.cva), rel=1e-9)
    assert ours.cva != pytest.approx(ours.cva_independent, rel=0.02)
    assert ours.dva != pytest.approx(ours.dva_independent, rel=1e-3)


def test_parties_that_fail_together_are_less_often_first():
    def cva(rho):
        wild = {"mean_reversion": 0.1, "volatility": 0.2, "initial": 0.2, "long_run": 0.2}
        model = {"credit": {"A": wild, "BANK": wild}, "correlations": {"credit.A:credit.BANK": rho}}
        quotes = [make_quote("hazard_rate", name, "5Y", 0.2) for name in ("A", "BANK")]
        return value([swap()], quotes, model=model, xva={"first_to_default": True}).total.cva

    assert cva(0.9) < 0.98 * cva(0.0) < 0.96 * cva(-0.9)


def test_many_names_may_each_be_correlated_with_the_market():
    names = ["A", "B", "BANK"]
    model = {
        "credit": dict.fromkeys(names, CIR),
        "correlations": APART | {f"rates.USD:credit.{name}": 0.7 for name in names},
    }
    assert value([swap()], model=model).total.cva == value([swap()], model=linked(0.7, "rates.USD")).total.cva


@pytest.mark.parametrize("deal", [fx_forward(side="sell"), fx_option(option="put"), swaption(exercise="bermudan")])
@pytest.mark.parametrize("jump", [{"fx.EURUSD": -0.2}, {"fx.USDEUR": 0.25}])
def test_a_jump_is_the_cva_at_the_lower_spot(deal, jump):
    jumped = value([deal], model={"credit": {"A": {"jumps": jump}}}).total
    plain, lower = value([deal]).total, value([deal], [make_quote("fx_spot", "EURUSD", "", 0.96)]).total
    assert jumped.cva == pytest.approx(lower.cva, rel=1e-6)
    assert (jumped.npv, jumped.dva, jumped.cva_independent) == pytest.approx(
        (plain.npv, plain.dva, plain.cva), rel=1e-12
    )


def test_a_put_on_their_own_shares_pays_its_strike():
    held = value_with_assets([equity()], model={"credit": {"A": {"jumps": {"equity.SPX": -1}}}}).netting_sets["A1"]
    assert held.profile.epe_at_default[:14] == pytest.approx([6.2e6 * math.exp(-0.04 * 989 / 365)] * 14, rel=2e-3)


def test_an_american_put_is_exercised_on_the_prices_before_the_jump():
    """The reference is a daily binomial tree: the put's value after the fall, on the nodes where it is still held."""
    steps, step = 989, 1 / 365
    up = math.exp(0.2 * math.sqrt(step))
    rises, discount = (math.exp(0.025 * step) - 1 / up) / (up - 1 / up), math.exp(-0.04 * step)
    values, loss = np.zeros((2, steps + 2)), np.zeros(steps + 2)
    for k in range(steps, -1, -1):
        waiting = discount * (rises * values[:, 1:] + (1 - rises) * values[:, :-1])
        proceeds = 6200 - np.outer([1, 0.7], 6000 * up ** np.arange(-k, k + 1, 2))
        values, later = np.maximum(waiting, proceeds), discount * (rises * loss[1:] + (1 - rises) * loss[:-1])
        loss = (proceeds[0] <= waiting[0]) * (0.6 * 0.02 * step * values[1] + math.exp(-0.02 * step) * later)
    model = STILL | {"credit": {"A": {"jumps": {"equity.SPX": -0.3}}}}
    risk = value_with_assets([equity(exercise="american")], model=model, simulation={"paths": 2048, "grid": "33x1M"})
    assert risk.total.cva == pytest.approx(1000 * loss[0], rel=0.05)


def test_a_negative_intensity_gives_no_negative_cva():
    rising = [make_quote("hazard_rate", "A", *row) for row in (("1Y", 0.0015), ("5Y", 0.005), ("10Y", 0.04))]
    book = small_book([swap(end="2029-07-02")], rising, model=linked(-0.6, "rates.USD", volatility=0.15), **ALL_CAPITAL)
    risk = value_book(book)
    assert min(risk.netting_sets["A1"].profile.epe_at_default) == 0 < risk.total.cva
    assert risk.trades["T"].allocated_cva == pytest.approx(risk.total.cva)
    assert any("exposure below zero" in warning for warning in risk.warnings)


def test_collateral_and_resets_are_from_before_the_jump():
    book = small_book([fx_forward(side="sell")], model=STILL | {"fx": {"EURUSD": {"volatility": 0.0}}} | FALL)
    book.netting_sets[0].csa = "CSA_TWO_WAY"
    profile = value_book(book, GetRiskRequest(profiles=True)).netting_sets["A1"].profile
    assert profile.epe_at_default[:14] == pytest.approx([0.2 * 1.2e7 * math.exp(-0.02 * 989 / 365)] * 14, rel=0.01)

    floating = xccy_swap(rate="", index="EUR-ESTR", resetting_currency="USD")
    held = value([floating], model=STILL | {"fx": {"EURUSD": {"volatility": 0.0}}} | FALL).netting_sets["A1"]
    assert held.profile.epe_at_default[10] == pytest.approx(0.2 * 1.2e7 * math.exp(-0.02 * 1.5), rel=0.03)


WRONG_WAY = linked(-0.5) | {"credit": {"A": CIR | {"jumps": {"fx.EURUSD": -0.1}}, "BANK": CIR}}
WRONG_WAY["correlations"]["rates.USD:credit.BANK"] = 0.4
TERMS = {
    "uncovered": {},
    "unnetted": {"netting": False},
    "csa": {"csa": "CSA_TWO_WAY", "csa_currency": "EUR", "threshold_receive": 2e5},
    "initial margin": {"csa": "CSA_TWO_WAY", "initial_margin": "CSA_TWO_WAY", "initial_margin_quantile": 0.8},
}


@pytest.mark.parametrize(
    ("case", "model"),
    [*((case, WRONG_WAY) for case in [*TERMS][:3]), ("initial margin", {}), ("initial margin", linked(-0.5))],
)
def test_sensitivities_and_sa_cva_against_bumping(case, model):
    deals = [fx_forward(side="sell"), swap(trade_id="S"), fx_option(trade_id="O", notional=3e6, notional2=3.6e6)]
    book = small_book(deals, model=model, simulation={"paths": 2048}, **ALL_CAPITAL)
    book.netting_sets[0].MergeFrom(type(book.netting_sets[0])(**TERMS[case]))
    run = Run(book)
    risk, rows = run.risk(), {(row.kind, row.name): row for row in run.sensitivities().total}
    assert sum(one.allocated_cva for one in risk.trades.values()) == pytest.approx(risk.total.cva)
    book.settings.capital.approaches.append("none")

    def slope(change):
        """Of CVA and DVA."""
        totals = []
        for sign in (1, -1):
            change(moved := copy_of(book), sign)
            totals.append(value_book(moved, GetRiskRequest()).total)
        return (totals[0].cva - totals[1].cva) / 2, (totals[0].dva - totals[1].dva) / 2

    def quote(name, add=0.0, scale=0.0):
        def change(moved, sign):
            (found,) = (quote for quote in moved.quotes if quote.name == name)
            found.value += sign * (add + scale * found.value)

        return slope(change)

    def volatility(moved, sign):
        moved.settings.model.fx["EURUSD"].volatility *= 1 + sign * 0.01

    def regulatory(risk_class, measure, bucket=None):
        found = risk.sa_cva_sensitivities
        return sum(
            r.cva for r in found if (r.risk_class, r.measure, r.bucket) == (risk_class, measure, bucket or r.bucket)
        )

    bumped = {
        ("fx_spot", "EURUSD"): quote("EURUSD", scale=0.01),
        ("zero_rate", "USD-SOFR"): quote("USD-SOFR", add=1e-4),
        ("volatility", "fx.EURUSD"): slope(volatility),
        ("hazard_rate", "A"): quote("A", add=1e-4),
        ("hazard_rate", "BANK"): quote("BANK", add=1e-4),
    }
    # Initial margin moves as a whole on each date, and the spot's two effects nearly cancel: 0.002 of CVA is allowed.
    margin = 2e-3 if case == "initial margin" else 2e-5
    for key, expected in bumped.items():
        found = (rows[key].cva, rows[key].dva)
        assert found == pytest.approx(expected, rel=0.02, abs=margin * min(risk.total.cva, risk.total.dva)), key
    close = {"rel": 0.03, "abs": margin * risk.total.cva}
    assert regulatory("fx", "delta") / 100 == pytest.approx(bumped["fx_spot", "EURUSD"][0], **close)
    assert regulatory("fx", "vega") / 100 == pytest.approx(bumped["volatility", "fx.EURUSD"][0], **close)
    assert regulatory("ir", "delta", "USD") / 1e4 == pytest.approx(bumped["zero_rate", "USD-SOFR"][0], **close)
    per_spread = bumped["hazard_rate", "A"][0] / 0.6
    assert regulatory("counterparty_spread", "delta") / 1e4 == pytest.approx(per_spread, rel=0.01)
    assert risk.total.credit_delta == pytest.approx(per_spread, rel=0.01)


def test_warnings():
    def warnings(quotes=(), **cir):
        return " ".join(value([swap()], quotes, model=linked(0.0, **cir)).warnings)

    rising = [make_quote("hazard_rate", "A", "7Y", 0.06)]
    assert "model.credit" not in warnings()
    assert "model.credit.A: the Feller condition fails" in warnings(volatility=0.15)
    assert "model.credit.A: the shift that fits the curve is negative" in warnings(rising)
    assert "model.credit" not in warnings(rising, long_run=0.02)
    assert "no counterparty takes the model of NOBODY" in warnings(name="NOBODY")


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (linked(0.1, volatility=-0.1), "model.credit.A: volatility must be"),
        (linked(0.1, mean_reversion=-1), "model.credit.A: mean_reversion must be"),
        (linked(0.1, initial="NaN"), "model.credit.A: initial must be"),
        ({"credit": {"A": {"volatility": 0.1}}}, "model.credit.A: mean_reversion is required"),
        (linked(1.5), "fx.EURUSD:credit.A"),
        ({"correlations": {"rates.USD:credit.A": 0.5}}, "A has no intensity"),
        (
            linked(0.9) | {"correlations": {"fx.EURUSD:credit.A": 0.9, "rates.USD:credit.A": 0.9}},
            "credit.A.* not positive semi-definite",
        ),
        ({"credit": {"A": {"jumps": {"fx.EURUSD": -20}}}}, "model.credit.A: jumps 'fx.EURUSD': the value must be"),
        ({"credit": {"A": {"jumps": {"equity.ACME": -0.5}}}}, "unknown factor 'equity.ACME'"),
        ({"credit": {"A": {"jumps": {"rates.USD": 0.01}}}}, "only an FX rate or an equity"),
    ],
)
def test_refusals(model, message):
    with pytest.raises(Refusal, match=message):
        value([swap()], model=model)
