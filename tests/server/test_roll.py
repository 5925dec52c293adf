"""Time passes."""

import math
from datetime import timedelta

import pytest
from grpc import StatusCode

import livexva
from livexva import make_quote
from livexva_engine.book.run import value_book
from tests.support import (
    AS_OF,
    MANY_ASSETS,
    assert_same_risk,
    asset_quotes,
    commodity,
    equity,
    fx_forward,
    fx_option,
    history,
    small_book,
    swap,
    swaption,
)


def fixings_until(days):
    return [
        make_quote("fixing", index, AS_OF + timedelta(n), 0.03)
        for n in range(days)
        for index in ("USD-SOFR", "EUR-EURIBOR-6M")
    ]


def test_trades_mature_expire_and_are_exercised(client):
    soon = {"expiry": "2026-07-08", "start": "2026-07-10", "end": "2031-07-10"}
    seasoned = {"exercise": "bermudan", "expiry": "2025-07-08", "start": "2025-07-10", "end": "2031-07-10"}
    deals = {
        "lives": swap(),
        "matured": fx_forward(end="2026-07-15"),
        "terminated": swap(mandatory_break="2026-07-09"),
        "expired fx": fx_option(expiry="2026-07-09"),
        "exercised put": equity(strike=9000, expiry="2026-07-08"),
        "terminated after exercise": swaption(**soon, rate=0.01, mandatory_break="2026-07-13"),
        "expired": swaption(**soon, rate=0.05),
        "exercised": swaption(**soon, rate=0.01),
        "exercised sold": swaption(**soon, rate=0.05, side="sell", option="receiver", payments="2027-01-05:EUR:10"),
        "exercised cash": swaption(**soon, rate=0.01, settlement="cash"),
        "exercised bermudan": swaption(**seasoned, rate=-0.02),
        "lives bermudan": swaption(**seasoned, rate=0.024),
        "exercised american": equity(exercise="american", strike=12000, expiry="2026-10-15"),
        "lives american": equity(exercise="american", expiry="2026-10-15"),
    }
    for name, deal in deals.items():
        deal.trade_id = name
    client.load(small_book(deals.values(), [*history(), *asset_quotes()], **MANY_ASSETS), replace=True)
    receipt = client.roll("2026-07-15", quotes=fixings_until(15), request_id="roll")
    assert dict(receipt.outcomes) == {name: name.split()[0] for name in deals if not name.startswith("lives")}
    assert client.roll("2026-07-15", quotes=fixings_until(15), request_id="roll") == receipt

    risk, euribor = (
        client.risk(),
        {"currency": "EUR", "index": "EUR-EURIBOR-6M", "start": "2026-07-10", "end": "2031-07-10"},
    )
    assert risk.as_of == "2026-07-15"
    assert set(risk.trades) == {
        "lives",
        "lives bermudan",
        "lives american",
        "exercised",
        "exercised sold",
        "exercised bermudan",
    }
    assert client.get_trade("exercised") == swap(trade_id="exercised", rate=0.01, **euribor)
    assert client.get_trade("exercised sold") == swap(
        trade_id="exercised sold", rate=0.05, payments="2027-01-05:EUR:10", **euribor
    )
    assert risk.trades["exercised bermudan"].npv == pytest.approx(
        client.what_if([swap(rate=-0.02, **euribor)]).incremental.npv
    )
    assert_same_risk(risk, value_book(client.export()))


def test_missing_fixings_are_listed_and_nothing_rolls(client):
    client.book(
        [
            swap(),
            swap(trade_id="U", currency="EUR", index="EUR-EURIBOR-6M"),
            fx_forward(trade_id="V", type="ndf", end="2026-07-08"),
        ]
    )
    before = client.export()
    with pytest.raises(livexva.ServerError) as refused:
        client.roll("2026-07-07")
    assert refused.value.code() == StatusCode.FAILED_PRECONDITION
    assert str(refused.value).splitlines() == [
        "missing fixing of EUR-EURIBOR-6M on 2026-06-30",
        "missing fixing of EURUSD on 2026-07-06",
        "missing fixing of USD-SOFR on 2026-07-02, 2026-07-06",
    ]
    with pytest.raises(livexva.ServerError, match=r"USD-SOFR on 2026-07-02 to 2026-07-31 \(21 business days\)"):
        client.roll("2026-08-03")
    assert client.export() == before


def test_quotes_by_date_keep_their_forward_rates(client):
    quotes = [
        make_quote("discount_factor", "USD-SOFR", AS_OF + timedelta(days), math.exp(-0.04 * days / 365))
        for days in (7, 3650)
    ]
    client.load(small_book([fx_forward()], quotes, without=["USD-SOFR"]), replace=True)
    client.roll(AS_OF + timedelta(30))
    assert_same_risk(client.risk(), value_book(small_book([fx_forward()], as_of=str(AS_OF + timedelta(30)))))


def test_passing_a_commoditys_pillar_leaves_its_later_prices(client):
    forward = commodity(type="commodity_forward", option="", expiry="", end="2027-02-15")
    client.load(
        small_book(
            [forward, commodity(trade_id="U", exercise="american", option="call", strike=45)],
            asset_quotes(),
            **MANY_ASSETS,
        ),
        replace=True,
    )
    price = 42 * (30 / 42) ** (31 / 181)
    for day, left in (("2027-01-15", 31), ("2027-01-20", 26)):
        client.roll(day)
        assert client.risk().trades["T"].npv == pytest.approx(1.2e5 * (price - 38) * math.exp(-0.02 * left / 365))
    assert dict(client.roll("2028-01-17").outcomes) == {"T": "matured", "U": "expired"}
