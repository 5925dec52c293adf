"""The small book's market in QuantLib, as an independent pricer."""

from contextlib import contextmanager

import QuantLib as ql

from tests.support import AS_OF, FLAT_RATES, history

TODAY = ql.Date.from_date(AS_OF)
_INDICES = {
    "USD-SOFR": ql.Sofr,
    "EUR-ESTR": ql.Estr,
    "GBP-SONIA": ql.Sonia,
    "EUR-EURIBOR-6M": ql.Euribor6M,
    "EUR-EURIBOR-3M": ql.Euribor3M,
}


def curve(name):
    return ql.YieldTermStructureHandle(ql.FlatForward(TODAY, FLAT_RATES[name], ql.Actual365Fixed()))


def index(name):
    return _INDICES[name](curve(name))


def day(text):
    return ql.DateParser.parseISO(text)


def schedule(start, end, tenor, calendar):
    roll = ql.ModifiedFollowing
    return ql.Schedule(day(start), day(end), ql.Period(tenor), calendar, roll, roll, ql.DateGeneration.Backward, False)


def npv(leg, discount):
    return ql.CashFlows.npv(leg, curve(discount), False)


@contextmanager
def with_history():
    ql.Settings.instance().evaluationDate = TODAY
    indices = {name: index(name) for name in _INDICES}
    for quote in history():
        if indices[quote.name].isValidFixingDate(day(quote.point)):
            indices[quote.name].addFixing(day(quote.point), quote.value)
    try:
        yield
    finally:
        ql.IndexManager.instance().clearHistories()
