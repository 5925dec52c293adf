"""FpML confirmations, against the rows that say the same and against the public samples' own terms."""

import pytest

import livexva
from livexva.errors import FileError, FileWarning
from livexva.files.trades import trade_cells, write_trades
from livexva.files.xml import read_xml
from tests.client import fpml
from tests.client.fpml import (
    business_days,
    convert,
    day,
    document,
    euribor,
    fixed,
    floating,
    period,
    steps,
    swap,
    swaption,
)
from tests.client.fpml_products import PRODUCTS
from tests.support import shared, trade, value_with_assets


@pytest.fixture(scope="module")
def values():
    """Of each product, in a netting set of its own: as converted from each side, and as a row."""
    trades = []
    for name, (product, row) in PRODUCTS.items():
        for way, deal in (("us", convert(product)), ("them", convert(product, "them")), ("row", trade(**row))):
            deal.trade_id, deal.netting_set = f"{name}/{way}", "A1"
            trades.append(deal)
    return value_with_assets(trades, simulation={"paths": 64}).trades


@pytest.mark.parametrize("name", PRODUCTS)
def test_a_confirmation_is_worth_what_its_row_is(values, name):
    expected = values[f"{name}/row"].npv
    assert abs(expected) > 1000
    assert (values[f"{name}/us"].npv, values[f"{name}/them"].npv) == pytest.approx((expected, -expected), rel=1e-9)


def test_converted_trades_are_written_in_columns_and_read_back(tmp_path):
    trades = list(read_xml(document(*(product for product, _ in PRODUCTS.values())), "all.xml", party="us").trades)
    write_trades(tmp_path / "trades.csv", trades)
    assert livexva.read_trades(tmp_path / "trades.csv") == trades
    assert len(trades) == len(PRODUCTS)
    assert not any("terms" in trade_cells(each) for each in trades)


def test_a_break_keeps_its_holder_and_adjustment():
    clause = convert(PRODUCTS["break"][0]).break_clause
    assert (clause.optional_breaks, clause.break_holder, clause.break_convention) == (
        ["2029-03-17"],
        "them",
        "following",
    )


@pytest.mark.parametrize(
    ("start", "end", "terms", "expected"),
    [
        ("2027-01-10", "2029-03-15", {"stubPeriodType": "LongInitial"}, {"stub": "long_first"}),
        ("2027-03-15", "2029-05-20", {"lastRegularPeriodEndDate": "2029-03-15"}, {"stub": "short_last"}),
        (
            "2027-01-10",
            "2029-05-20",
            {"firstRegularPeriodStartDate": "2027-03-15", "lastRegularPeriodEndDate": "2029-03-15"},
            {"period_dates": "2027-03-15;2028-03-15;2029-03-15"},
        ),
        (
            "2027-03-17",
            "2029-03-21",
            {"calculationPeriodFrequency": period("1Y") | {"rollConvention": "IMM"}},
            {"period_dates": "2028-03-15"},
        ),
        (
            "2027-02-28",
            "2029-02-28",
            {"calculationPeriodFrequency": period("1Y") | {"rollConvention": "EOM"}},
            {"end_of_month": "true"},
        ),
    ],
)
def test_stubs_and_rolls(start, end, terms, expected):
    cells = trade_cells(
        convert(
            swap(
                fixed(start=start, end=end, dates=terms),
                floating(start=start, end=end, dates={"stubPeriodType": "ShortInitial"}),
            )
        )
    )
    assert {column: cells.get(column) for column in expected} == expected


def test_the_party_decides_the_id_and_the_netting_set():
    ours, theirs = convert(swap(), "LEI-US"), convert(swap(), "them")
    assert (ours.trade_id, ours.netting_set, theirs.trade_id, theirs.netting_set) == ("T", "A1", "THEIRS-0", "LEI-US")
    assert read_xml(document(swap()), "deal.xml", party="us", netting_set="N").trades[0].netting_set == "N"


@pytest.mark.parametrize("party", ["", "nobody"])
def test_an_unknown_party_lists_the_known(party):
    with pytest.raises(FileError, match=r"deal.xml: .*--party as one of us \(LEI-US\), them \(A1\)"):
        convert(swap(), party)


def test_wrappers():
    inner = document(swap(), root="executionAdvice")
    wrapped = (
        b"<envelope><trade>4</trade><body>"
        + inner
        + inner.replace(b">T<", b">U<").replace(b">A1<", b">B1<")
        + b"</body></envelope>"
    )
    trades = read_xml(wrapped, "deal.xml", party="us").trades
    assert [(each.trade_id, each.netting_set) for each in trades] == [("T", "A1"), ("U", "B1")]
    with pytest.raises(FileError, match="executionAdviceRetracted"):
        read_xml(document(swap(), root="executionAdviceRetracted"), "deal.xml", party="us")


def with_floating(**terms):
    return swap(fixed(), floating(**terms))


def altered(name, **terms):
    return {tag: product | terms for tag, product in PRODUCTS[name][0].items()}


def cap(**roles):
    return {"capFloor": {"capFloorStream": floating(rate=euribor(capRateSchedule=steps(0.03) | roles))}}


def forward_at(rate, basis="Currency2PerCurrency1"):
    pair = {"currency1": "EUR", "currency2": "USD", "quoteBasis": basis}
    return altered("fx forward", exchangeRate={"quotedCurrencyPair": pair, "rate": rate})


def break_paid_on(paid):
    cash = {"cashSettlementPaymentDate": {"adjustableDates": day(paid)}}
    terms = {"mandatoryEarlyTerminationDate": day("2029-03-15"), "cashSettlement": cash}
    return swap(earlyTerminationProvision={"mandatoryEarlyTermination": terms})


def test_terms_that_agree_change_nothing():
    assert convert(forward_at(1.25)) == convert(forward_at(0.8, "Currency1PerCurrency2"))
    assert convert(swaption(optionType="Payer")) == convert(swaption())
    assert convert(break_paid_on("2029-03-19")).break_clause.mandatory_break == "2029-03-15"
    assert convert(cap(seller="Receiver")) == convert(cap(buyer="Payer")) != convert(cap())


@pytest.mark.parametrize(
    ("before", "after", "event"),
    [
        ("<termination>", "</termination>", "termination"),
        ("<novation>", "</novation>", "novation"),
        ("<amendment>", "</amendment>", "amendment"),
        ("<terminatingEvent>Termination</terminatingEvent>", "", "terminatingEvent"),
        ("", "<message><increase><tradeId>THEIRS-0</tradeId></increase></message>", "increase"),
        ("", "<message><termination><tradeId>OTHER</tradeId></termination></message>", "termination"),
    ],
)
def test_a_post_trade_event_is_refused(before, after, event):
    text = document(swap()).decode().replace("<trade>", f"{before}<trade>").replace("</trade>", f"</trade>{after}")
    with pytest.raises(FileError, match=f"post-trade event {event}"):
        read_xml(text.encode(), "deal.xml", party="us")


ESTR = {"floatingRateIndex": "EUR-EuroSTR-COMPOUND"}
REFUSED = {
    "cancelableProvision": swap(cancelableProvision=fpml.bought_by("us")),
    "creditDefaultSwap": {"creditDefaultSwap": {}},
    "collateral": swap() | {"collateral": {"independentAmount": ""}},
    "capRateSchedule": with_floating(rate=euribor(capRateSchedule=steps(0.05))),
    "ZeroInterestRateMethod": with_floating(rate=euribor(negativeInterestRateTreatment="ZeroInterestRateMethod")),
    "floatingRateMultiplierSchedule": with_floating(rate=euribor(floatingRateMultiplierSchedule=steps(2))),
    "EUR-ISDA-EURIBOR Swap Rate": with_floating(rate=euribor(floatingRateIndex="EUR-ISDA-EURIBOR Swap Rate-11:00")),
    "without compounding": with_floating(rate={"floatingRateIndex": "EUR-EuroSTR"}, resetDates=None),
    "lookback": with_floating(rate={"floatingRateIndex": "EUR-EuroSTR-COMPOUND"}),
    "resetRelativeTo CalculationPeriodEndDate": with_floating(resets={"resetRelativeTo": "CalculationPeriodEndDate"}),
    "resetFrequency 1M": with_floating(resets={"resetFrequency": period("1M")}),
    "compoundingMethod Flat": with_floating(
        payments={"paymentFrequency": period("1Y")}, calculation={"compoundingMethod": "Flat"}
    ),
    "paymentDaysOffset": with_floating(payments={"paymentDaysOffset": period("5D")}),
    "dayCountFraction BUS/252": with_floating(calculation={"dayCountFraction": "BUS/252"}),
    "no stub is stated": with_floating(end="2031-05-15"),
    "cashflowsMatchParameters": with_floating(cashflows={"cashflowsMatchParameters": "false"}),
    "no final exchange": with_floating(principalExchanges={"initialExchange": "true"}),
    "stubAmount": with_floating(stubCalculationPeriodAmount={"initialStub": {"stubAmount": fpml.money("EUR", 1)}}),
    "knownAmountSchedule": with_floating(calculationPeriodAmount={"knownAmountSchedule": steps(1)}),
    "third party": with_floating(payerPartyReference="#broker"),
    "americanExercise": swaption(europeanExercise=None, americanExercise={}),
    "swaptionStraddle": swaption(swaptionStraddle="true"),
    "parYieldCurveUnadjustedMethod": swaption(cashSettlement={"parYieldCurveUnadjustedMethod": ""}),
    "do not start a period together": swaption(
        europeanExercise=None, bermudaExercise={"bermudaExerciseDates": day(["2027-03-11", "2028-09-13"])}
    ),
    "the barrier feature": {"fxOption": PRODUCTS["fx option"][0]["fxOption"] | {"features": {"barrier": ""}}},
    "initialFixingDate": with_floating(resets={"initialFixingDate": business_days(-5)}),
    "resetRelativeTo CalculationPeriodStartDate": with_floating(rate=ESTR, resets={"fixingDates": period("0D")}),
    "resetFrequency 3M": with_floating(rate=ESTR, resets={"resetFrequency": period("3M")}),
    "indexTenor 3M of an overnight": with_floating(rate=ESTR | {"indexTenor": period("3M")}, resetDates=None),
    "fixingDates relative to paymentDaysOffset": with_floating(
        payments={'paymentDaysOffset id="paid"': business_days(2)},
        resets={"fixingDates": business_days(-2, dateRelativeTo="#paid")},
    ),
    "stubEndDate": with_floating(
        stubCalculationPeriodAmount={"initialStub": {"stubRate": 0.01, "stubEndDate": day("2028-03-15")}}
    ),
    "optionType Receiver on the streams of a payer": swaption(optionType="Receiver"),
    "optionType Payer on the streams of a receiver": swaption("them", optionType="Payer"),
    "whose buyer is its seller": cap(buyer="Payer", seller="Payer"),
    "cashSettlementPaymentDate later": break_paid_on("2031-03-15"),
    "cashSettlementValuationDate": swaption(cashSettlement={"cashSettlementValuationDate": business_days(-30)}),
    "exchangeRate 1.3 where the amounts give 1.25": forward_at(1.3),
    "strike 1.26 where": altered("fx option", strike={"rate": 1.26, "strikeQuoteBasis": "CallCurrencyPerPutCurrency"}),
    "effectiveDate after": altered("fx option", effectiveDate=day("2027-03-15")),
    "equityEffectiveDate after": altered("equity option", equityEffectiveDate="2027-03-15"),
    "calculationPeriodNumberOfDays": altered("fra", calculationPeriodNumberOfDays=90),
    "totalNotionalQuantity": altered("commodity option", totalNotionalQuantity=2e5),
}


@pytest.mark.parametrize("feature", REFUSED)
def test_a_feature_is_refused_by_name(feature):
    with pytest.raises(FileError, match=f"deal.xml, trade T: .*{feature}"):
        convert(REFUSED[feature])


def test_every_refusal_is_listed_or_else_skipped():
    data = document(REFUSED["cancelableProvision"], swap(), REFUSED["swaptionStraddle"])
    with pytest.raises(
        FileError, match=r"trade T: .*cancelableProvision.*\nall.xml, trade T2: .*Straddle.*\n.*--skip-unsupported"
    ):
        read_xml(data, "all.xml", party="us")
    with pytest.warns(FileWarning) as warned:
        assert [each.trade_id for each in read_xml(data, "all.xml", party="us", skip_unsupported=True).trades] == ["T1"]
    assert len(warned) == 2


SAMPLES = {
    "EUR-Vanilla-uti": "side=pay notional=10000000 rate=0.006982 index=EUR-EURIBOR-6M end=2025-03-06",
    "fx-ex03-fx-fwd": "side=buy currency=EUR notional2=9175000 end=2001-12-21",
    "fx-ex07-non-deliverable-forward": "type=ndf notional2=434000000 fixing_date=2002-04-09",
    "fx-ex08-fx-swap": "side=buy notional2=14800000 far_notional2=15000000",
    "fx-ex09-euro-opt": "option=put currency=AUD delivery=2002-06-06 payments=2001-12-06:USD:-36900",
    "ird-ex01-vanilla-swap": "side=receive index=EUR-LIBOR-6M calendar=France fixed_day_count=30E/360",
    "ird-ex02-stub-amort-swap": "start=1995-01-16 first_stub=EUR-LIBOR-3M;EUR-LIBOR-6M",
    "ird-ex05-long-stub-swap": "start=2000-03-05 first_stub=0.05125 last_stub=EUR-EURIBOR-3M spread=0.001",
    "ird-ex06-xccy-swap": "type=xccy_swap side=receive currency=JPY index2=USD-LIBOR-6M",
    "ird-ex07b-ois-swap": "side=pay index=USD-SOFR payment_lag=2",
    "ird-ex08-fra": "side=pay index=CHF-LIBOR-6M rate=0.04",
    "ird-ex09a-euro-swaption-explicit": "side=buy option=payer roll_convention=unadjusted expiry=2019-09-17",
    "ird-ex14-berm-swaption": "option=payer expiry=2000-12-28 exercise_dates=2001-04-28;2001-08-28",
    "ird-ex22-cap": "side=sell strike_steps=2002-06-30:0.0625;2003-06-30:0.065;2004-06-30:0.0675;2005-06-30:0.07",
}


@pytest.mark.parametrize("name", SAMPLES)
def test_public_samples(name):
    data = shared(f"samples/fpml/{name}.xml").read_bytes()
    (deal,) = read_xml(data, name, party="party1" if b'"party1"' in data else "partyA").trades
    assert dict(pair.split("=") for pair in SAMPLES[name].split()).items() <= trade_cells(deal).items()


def test_the_averaged_sample_is_refused():
    path = shared("samples/fpml/ird-ex54-CP-H.15-basis-swap.xml")
    with pytest.raises(FileError, match=r"compoundingMethod Flat.*USD-CP-H.15.*averagingMethod"):
        read_xml(path.read_bytes(), path, party="partyA")
