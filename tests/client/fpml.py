"""FpML confirmations between `us` and `them`, built from keywords."""

from livexva.files.xml import read_xml


def xml(**children):
    """A list repeats its tag, None leaves it out, and "#name" is a reference."""
    text = ""
    for tag, values in children.items():
        for value in values if isinstance(values, list) else [values]:
            if str(value).startswith("#"):
                text += f'<{tag} href="{value[1:]}"/>'
            elif value is not None:
                text += f"<{tag}>{xml(**value) if isinstance(value, dict) else value}</{tag.split()[0]}>"
    return text


def between(first, roles=("payer", "receiver")):
    second = "them" if first == "us" else "us"
    return {f"{roles[0]}PartyReference": f"#{first}", f"{roles[1]}PartyReference": f"#{second}"}


def bought_by(party):
    return between(party, ("buyer", "seller"))


def rule(convention="MODFOLLOWING", centres="EUTA"):
    return {"businessDayConvention": convention, "businessCenters": {"businessCenter": centres.split()}}


def day(text, convention="NONE", centres="EUTA"):
    return {"unadjustedDate": text, "dateAdjustments": rule(convention, centres)}


def period(tenor):
    return {"periodMultiplier": tenor[:-1], "period": tenor[-1]}


def business_days(count, **more):
    return period(f"{count}D") | {"dayType": "Business"} | more


def money(currency, amount):
    return {"currency": currency, "amount": amount}


def payment(payer, currency, amount, when=None):
    return between(payer) | {"paymentAmount": money(currency, amount), "paymentDate": when}


def steps(first, *later):
    return {"initialValue": first, "step": [{"stepDate": when, "stepValue": value} for when, value in later]}


def euribor(tenor="6M", **more):
    return {"floatingRateIndex": "EUR-EURIBOR-Reuters", "indexTenor": period(tenor)} | more


def stream(
    payer, tenor, calculation, start="2027-03-15", end="2031-03-15", dates=(), payments=(), centres="EUTA", **more
):
    return between(payer) | {
        "calculationPeriodDates": {
            "effectiveDate": day(start),
            "terminationDate": day(end, "MODFOLLOWING", centres),
            "calculationPeriodDatesAdjustments": rule(centres=centres),
            "calculationPeriodFrequency": period(tenor) | {"rollConvention": 15},
            **dict(dates),
        },
        "paymentDates": {
            "paymentFrequency": period(tenor),
            "payRelativeTo": "CalculationPeriodEndDate",
            "paymentDatesAdjustments": rule(centres=centres),
            **dict(payments),
        },
        "calculationPeriodAmount": {
            "calculation": {"notionalSchedule": notional(), "dayCountFraction": "ACT/360"} | calculation
        },
        **more,
    }


def notional(*later, currency="EUR", amount=1e7):
    return {"notionalStepSchedule": steps(amount, *later) | {"currency": currency}}


def fixed(payer="us", calculation=(), **more):
    return stream(
        payer, "1Y", {"fixedRateSchedule": steps(0.03), "dayCountFraction": "30/360", **dict(calculation)}, **more
    )


def floating(payer="them", rate=None, calculation=(), resets=(), **more):
    reset_dates = {
        "resetRelativeTo": "CalculationPeriodStartDate",
        "fixingDates": business_days(-2) | rule("NONE"),
        "resetFrequency": period("6M"),
        "resetDatesAdjustments": rule(),
        **dict(resets),
    }
    terms = {"floatingRateCalculation": rate or euribor(), **dict(calculation)}
    return stream(payer, "6M", terms, **{"resetDates": reset_dates} | more)


def swap(*streams, **more):
    return {"swap": {"swapStream": list(streams or (floating(), fixed())), **more}}


def swaption(buyer="us", **more):
    exercise = {"europeanExercise": {"expirationDate": {"adjustableDate": day("2027-03-11")}}}
    return {"swaption": bought_by(buyer) | exercise | swap() | more}


def exchange(buyer, euros, dollars, when):
    seller = "them" if buyer == "us" else "us"
    sides = {"exchangedCurrency1": payment(seller, "EUR", euros), "exchangedCurrency2": payment(buyer, "USD", dollars)}
    return sides | {"valueDate": when}


def document(*products, root="dataDocument"):
    trades = [
        {
            "tradeHeader": {
                "partyTradeIdentifier": [
                    {"partyReference": "#them", "tradeId": f"THEIRS-{number}"},
                    {"partyReference": "#us", "tradeId": f"T{number or ''}"},
                ],
                "tradeDate": "2026-06-29",
            },
            **product,
        }
        for number, product in enumerate(products)
    ]
    parties = xml(**{'party id="us"': {"partyId": "LEI-US"}, 'party id="them"': {"partyId": "A1"}})
    head = 'xmlns="http://www.fpml.org/FpML-5/confirmation" fpmlVersion="5-12"'
    return f"<{root} {head}>{xml(trade=trades)}{parties}</{root}>".encode()


def convert(product, party="us"):
    (trade,) = read_xml(document(product), "deal.xml", party=party).trades
    return trade
