"""One confirmation of each product, with the row of trades.csv that says the same."""

from tests.client.fpml import (
    between,
    bought_by,
    business_days,
    day,
    euribor,
    exchange,
    fixed,
    floating,
    money,
    notional,
    payment,
    period,
    rule,
    steps,
    stream,
    swap,
    swaption,
)

_SOFR = {"floatingRateIndex": "USD-SOFR-OIS Compound"}
_EXCHANGES = dict.fromkeys(("initialExchange", "intermediateExchange", "finalExchange"), "true")
_SETTLES = {"settlementCurrency": "USD", "settlementType": "Cash"}
_SPX = {"singleUnderlyer": {"index": {"instrumentId": "SPX"}, "openUnits": 1000}}
_EXPIRES = {"expirationDate": {"adjustableDate": day("2028-03-15")}}
_GAS = {"commodity": {"instrumentId": "GAS", "specifiedPrice": "Spot"}}
_PRICE = {"fixedPrice": {"price": 38, "priceCurrency": "EUR", "priceUnit": "MWh"}}
_QUANTITY = {"quantityUnit": "MWh", "quantityFrequency": "Term", "quantity": 1e5}
_MONTHLY = {
    "notionalQuantity": _QUANTITY | {"quantityFrequency": "PerCalculationPeriod"},
    "relativePaymentDates": {
        "payRelativeTo": "CalculationPeriodEndDate",
        "paymentDaysOffset": business_days(5),
        "businessCenters": {"businessCenter": "EUTA"},
    },
}
_LAGGED = {"payments": {"paymentDaysOffset": business_days(2)}, "centres": "USGS"}
_DOLLARS = {"notionalSchedule": notional(currency="USD"), "dayCountFraction": "ACT/360"}
_DATES = {"start": "2027-03-15", "end": "2031-03-15"}
_EURIBOR = _DATES | {"currency": "EUR", "notional": 1e7, "index": "EUR-EURIBOR-6M"}
_SWAP = _EURIBOR | {"type": "swap", "side": "pay", "rate": 0.03}
_FX = {"side": "buy", "currency": "EUR", "notional": 1e7, "currency2": "USD", "notional2": 1.25e7}
_EQUITY = {"side": "buy", "underlying": "SPX", "currency": "USD", "quantity": 1000, "strike": 6200}
_COMMODITY = {"side": "buy", "underlying": "GAS", "currency": "EUR", "quantity": 1e5, "strike": 38}
PRODUCTS = {
    "swap": (swap(), _SWAP),
    "fee": (
        swap(additionalPayment=payment("them", "EUR", 5e4, day("2027-03-27", "FOLLOWING"))),
        _SWAP | {"payments": "2027-03-30:EUR:50000"},  # after Easter Monday
    ),
    "amortising": (
        swap(*(leg(calculation={"notionalSchedule": notional(("2029-03-15", 4e6))}) for leg in (fixed, floating))),
        _SWAP | {"notional_steps": "2029-03-15:4e6"},
    ),
    "amortising by rule": (
        swap(
            *(
                leg(
                    calculation={
                        "notionalSchedule": notional()
                        | {
                            "notionalStepParameters": {
                                "stepFrequency": period("1Y"),
                                "firstNotionalStepDate": "2029-03-15",
                                "lastNotionalStepDate": "2030-03-15",
                                "notionalStepRate": -0.5,
                                "stepRelativeTo": "Previous",
                            }
                        }
                    }
                )
                for leg in (fixed, floating)
            )
        ),
        _SWAP | {"notional_steps": "2029-03-15:5e6;2030-03-15:2.5e6"},
    ),
    "fixed stubs": (
        swap(
            floating(),
            fixed(stubCalculationPeriodAmount={"initialStub": {"stubRate": 0.01}, "finalStub": {"stubRate": 0.04}}),
        ),
        _SWAP | {"rate": 0.01, "rate_steps": "2028-03-15:3%;2030-03-15:4%"},
    ),
    "overnight": (
        swap(
            stream("them", "1Y", _DOLLARS | {"floatingRateCalculation": _SOFR}, **_LAGGED),
            fixed(calculation=_DOLLARS, **_LAGGED),
        ),
        _SWAP | {"currency": "USD", "index": "USD-SOFR"},
    ),
    "basis": (
        swap(
            floating("us"),
            stream("them", "3M", {"floatingRateCalculation": euribor("3M", spreadSchedule=steps(0.001))}),
        ),
        _EURIBOR | {"type": "basis_swap", "side": "pay", "index2": "EUR-EURIBOR-3M", "spread2": 0.001},
    ),
    "resetting": (
        swap(
            fixed(principalExchanges=_EXCHANGES),
            stream(
                "them",
                "3M",
                {
                    "notionalSchedule": None,
                    "floatingRateCalculation": _SOFR,
                    "fxLinkedNotionalSchedule": {
                        "initialValue": 1.1e7,
                        "varyingNotionalCurrency": "USD",
                        "varyingNotionalFixingDates": business_days(-2) | rule("NONE"),
                        "varyingNotionalInterimExchangePaymentDates": period("0D"),
                    },
                },
                principalExchanges=_EXCHANGES,
            ),
        ),
        _SWAP
        | {
            "type": "xccy_swap",
            "index": "",
            "currency2": "USD",
            "notional2": 1.1e7,
            "index2": "USD-SOFR",
            "resetting_currency": "USD",
            "calendar": "TARGET",
            "fixed_frequency": "1Y",
            "fixed_day_count": "30/360",
        },
    ),
    "break": (
        swap(
            earlyTerminationProvision={
                "optionalEarlyTermination": {
                    "singlePartyOption": bought_by("them"),
                    "europeanExercise": {"expirationDate": {"relativeDate": business_days(-5)}},
                    "cashSettlement": {
                        "cashSettlementPaymentDate": {"adjustableDates": day("2029-03-17", "FOLLOWING")}
                    },
                }
            }
        ),
        _SWAP | {"optional_breaks": "2029-03-19", "break_holder": "them"},
    ),
    "fra": (
        {
            "fra": bought_by("us")
            | euribor()
            | {
                "adjustedEffectiveDate": "2027-03-15",
                "adjustedTerminationDate": "2027-09-15",
                "fixedRate": 0.03,
                "paymentDate": day("2027-03-15"),
                "fixingDateOffset": business_days(-2) | rule("NONE"),
                "dayCountFraction": "ACT/360",
                "notional": money("EUR", 1e7),
                "fraDiscounting": "ISDA",
            }
        },
        _SWAP | {"type": "fra", "end": "2027-09-15"},
    ),
    "collar": (
        {
            "capFloor": {
                "capFloorStream": floating(
                    "us",
                    euribor(
                        capRateSchedule=steps(0.03, ("2029-03-15", 0.04)) | {"buyer": "Receiver", "seller": "Payer"},
                        floorRateSchedule=steps(0.02) | {"buyer": "Payer", "seller": "Receiver"},
                    ),
                )
            }
        },
        _EURIBOR | {"type": "collar", "side": "sell", "strike": 0.03, "strike_steps": "2029-03-15:4%", "strike2": 0.02},
    ),
    "sold swaption": (
        swaption(
            "them", premium=payment("them", "EUR", 9e4, day("2026-07-02")), cashSettlement={"cashPriceMethod": ""}
        ),
        _SWAP
        | {
            "type": "swaption",
            "side": "sell",
            "option": "receiver",
            "expiry": "2027-03-11",
            "settlement": "cash",
            "premium": 9e4,
            "premium_date": "2026-07-02",
        },
    ),
    "bermudan": (
        swaption(
            europeanExercise=None,
            bermudaExercise={
                "bermudaExerciseDates": {"adjustableDates": day(["2027-03-11", "2029-03-11"], "FOLLOWING")},
                "relevantUnderlyingDate": {"relativeDates": business_days(3)},
            },
        ),
        _SWAP
        | {
            "type": "swaption",
            "side": "buy",
            "option": "payer",
            "expiry": "2027-03-11",
            "exercise": "bermudan",
            "exercise_dates": "2029-03-12",
        },
    ),
    "bullet": (
        {"bulletPayment": {"payment": payment("us", "GBP", 1e5, day("2027-05-31", "MODFOLLOWING", "GBLO"))}},
        {"type": "payments", "payments": "2027-05-28:GBP:-1e5"},
    ),
    "fx forward": (
        {"fxSingleLeg": exchange("us", 1e7, 1.25e7, "2028-03-15")},
        _FX | {"type": "fx_forward", "end": "2028-03-15"},
    ),
    "ndf": (
        {
            "fxSingleLeg": exchange("us", 1e7, 1.25e7, "2028-03-15")
            | {
                "nonDeliverableSettlement": {"settlementCurrency": "EUR", "fixing": {"fixingDate": "2028-02-15"}},
            }
        },
        _FX | {"type": "ndf", "end": "2028-03-15", "settlement_currency": "EUR", "fixing_date": "2028-02-15"},
    ),
    "fx swap": (
        {
            "fxSwap": {
                "nearLeg": exchange("us", 1e7, 1.25e7, "2027-03-15"),
                "farLeg": exchange("them", 9e6, 1.2e7, "2028-03-15"),
            }
        },
        _FX
        | {"type": "fx_swap", "start": "2027-03-15", "end": "2028-03-15", "far_notional": 9e6, "far_notional2": 1.2e7},
    ),
    "fx option": (
        {
            "fxOption": bought_by("us")
            | {
                "europeanExercise": {"expiryDate": "2028-03-15", "valueDate": "2028-03-17"},
                "putCurrencyAmount": money("EUR", 1e7),
                "callCurrencyAmount": money("USD", 1.25e7),
            }
        },
        _FX | {"type": "fx_option", "option": "put", "expiry": "2028-03-15", "delivery": "2028-03-17"},
    ),
    "equity option": (
        {
            "equityOption": bought_by("us")
            | {
                "optionType": "Put",
                "underlyer": _SPX,
                "strike": {"strikePrice": 6200},
                "numberOfOptions": 50,
                "equityExercise": _SETTLES
                | {"equityAmericanExercise": _EXPIRES | {"commencementDate": day("2026-06-29")}},
                "optionEntitlement": 20,
            }
        },
        _EQUITY | {"type": "equity_option", "option": "put", "expiry": "2028-03-15", "exercise": "american"},
    ),
    "equity forward": (
        {
            "equityForward": bought_by("us")
            | {
                "underlyer": _SPX,
                "equityExercise": _SETTLES | {"equityEuropeanExercise": _EXPIRES},
                "forwardPrice": money("USD", 6200),
            }
        },
        _EQUITY | {"type": "equity_forward", "end": "2028-03-15"},
    ),
    "commodity forward": (
        {
            "commodityForward": {
                "fixedLeg": between("us") | _PRICE | {"paymentDates": day("2028-03-15")},
                "bullionPhysicalLeg": between("them")
                | {
                    "bullionType": "Gas",
                    "physicalQuantity": _QUANTITY,
                    "settlementDate": day("2028-03-15"),
                },
            }
        },
        _COMMODITY | {"type": "commodity_forward", "end": "2028-03-15"},
    ),
    "commodity option": (
        {
            "commodityOption": bought_by("us")
            | _GAS
            | {
                "optionType": "Call",
                "notionalQuantity": _QUANTITY,
                "strikePricePerUnit": money("EUR", 38),
                "exercise": {"europeanExercise": _EXPIRES, "paymentDates": day("2028-03-15")},
            }
        },
        _COMMODITY | {"type": "commodity_option", "option": "call", "expiry": "2028-03-15"},
    ),
    "commodity swap": (
        {
            "commoditySwap": {
                "effectiveDate": day("2027-01-01"),
                "terminationDate": day("2027-06-30"),
                "fixedLeg": between("us") | _PRICE | _MONTHLY,
                "floatingLeg": between("them")
                | _GAS
                | _MONTHLY
                | {
                    "calculationPeriodsSchedule": period("1M"),
                    "calculation": {"pricingDates": {"dayDistribution": "All"}},
                },
            }
        },
        _COMMODITY
        | {
            "type": "commodity_swap",
            "side": "pay",
            "start": "2027-01-01",
            "end": "2027-06-30",
            "averaging": "inclusive",
            "payment_lag": 5,
        },
    ),
}
