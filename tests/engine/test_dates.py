"""Schedules and day counts, against QuantLib's."""

from datetime import date

import numpy as np
import pytest
import QuantLib as ql
from hypothesis import given, settings
from hypothesis import strategies as st

from livexva.v1.settings_pb2 import Conventions as UserConventions
from livexva_engine.dates.conventions import Conventions
from livexva_engine.dates.day_counts import DAY_COUNTS
from livexva_engine.dates.days import parse_tenor, to_date, to_day
from livexva_engine.dates.schedule import ScheduleRule, periods
from livexva_engine.errors import Invalid

SHIPPED = Conventions(UserConventions())
CALENDARS = {
    "TARGET": ql.TARGET(),
    "US-SOFR": ql.UnitedStates(ql.UnitedStates.SOFR),
    "London+Tokyo": ql.JointCalendar(ql.UnitedKingdom(), ql.Japan()),
}
ROLLS = {
    "modified_following": ql.ModifiedFollowing,
    "following": ql.Following,
    "preceding": ql.Preceding,
    "modified_preceding": ql.ModifiedPreceding,
    "unadjusted": ql.Unadjusted,
}
COUNTERS = {
    "ACT/360": ql.Actual360(),
    "ACT/365F": ql.Actual365Fixed(),
    "30/360": ql.Thirty360(ql.Thirty360.BondBasis),
    "30E/360": ql.Thirty360(ql.Thirty360.European),
    "ACT/ACT": ql.ActualActual(ql.ActualActual.ISDA),
}
days = st.integers(to_day(date(1995, 1, 1)), to_day(date(2060, 1, 1)))
month_ends = st.builds(
    lambda y, m, back: to_day(date(y, m, 1)) - back, st.integers(2000, 2050), st.integers(1, 12), st.integers(1, 3)
)


def ql_date(day):
    return ql.Date.from_date(to_date(day))


@settings(max_examples=600)
@given(
    days | month_ends,
    st.integers(20, 4000),
    st.sampled_from(["2W", "1M", "3M", "6M", "1Y"]),
    st.sampled_from(list(CALENDARS)),
    st.sampled_from(list(ROLLS)),
    st.booleans(),
    st.integers(0, 3),
)
def test_schedule_is_quantlibs(anchor, length, frequency, calendar, roll, backward, lag):
    start, end = (anchor - length, anchor) if backward else (anchor, anchor + length)
    stub, generation = (
        ("short_first", ql.DateGeneration.Backward) if backward else ("short_last", ql.DateGeneration.Forward)
    )
    rule = ScheduleRule(parse_tenor("", frequency), "ACT/360", SHIPPED.calendar(calendar), lag, roll, stub)
    ours = periods(start, end, rule)
    theirs = list(
        ql.Schedule(
            ql_date(start),
            ql_date(end),
            ql.Period(frequency),
            CALENDARS[calendar],
            ROLLS[roll],
            ROLLS[roll],
            generation,
            False,
        )
    )
    assert [ql_date(day) for day in (*ours.start, ours.end[-1])] == theirs
    assert [ql_date(day) for day in ours.pay] == [CALENDARS[calendar].advance(day, lag, ql.Days) for day in theirs[1:]]


@settings(max_examples=500)
@given(days | month_ends, days | month_ends, st.sampled_from(list(COUNTERS)))
def test_day_count_is_quantlibs(first, second, name):
    start, end = sorted((first, second))
    expected = COUNTERS[name].yearFraction(ql_date(start), ql_date(end))
    assert DAY_COUNTS[name](np.array([start]), np.array([end]))[0] == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize(
    ("start", "end", "terms", "expected"),
    [
        ("2027-01-10", "2028-03-15", {"stub": "long_first"}, ["2027-01-10", "2027-09-15", "2028-03-15"]),
        ("2027-01-10", "2028-03-15", {"stub": "long_last"}, ["2027-01-10", "2027-07-10", "2028-03-15"]),
        ("2027-03-15", "2028-03-15", {"stub": "long_first"}, ["2027-03-15", "2027-09-15", "2028-03-15"]),
        ("2027-01-10", "2027-03-15", {"stub": "long_first"}, ["2027-01-10", "2027-03-15"]),
        ("2026-02-28", "2027-02-28", {"end_of_month": True}, ["2026-02-28", "2026-08-31", "2027-02-28"]),
        ("2026-02-28", "2027-02-28", {}, ["2026-02-28", "2026-08-28", "2027-02-28"]),
    ],
)
def test_stubs_and_month_ends(start, end, terms, expected):
    rule = ScheduleRule(parse_tenor("", "6M"), "ACT/360", SHIPPED.calendar("TARGET"), roll="unadjusted", **terms)
    result = periods(to_day(date.fromisoformat(start)), to_day(date.fromisoformat(end)), rule)
    assert [str(to_date(day)) for day in (*result.start, result.end[-1])] == expected


@pytest.mark.parametrize("currency", ["USD", "EUR", "GBP", "JPY", "CHF", "CAD", "AUD", "SEK"])
def test_shipped_currency_is_closed_on_new_years_day(currency):
    calendar = SHIPPED.calendar(SHIPPED.index("", currency).calendar)
    assert not calendar.is_open[to_day(date(2027, 1, 1))]
    assert calendar.is_open[to_day(date(2027, 3, 10))]


def test_users_add_holidays_and_change_one_field_of_an_index():
    user = UserConventions(calendars={"TARGET": {"holidays": ["2027-03-10"]}}, indices={"USD-SOFR": {"payment_lag": 0}})
    conventions = Conventions(user)
    assert not conventions.calendar("TARGET+UK").is_open[[to_day(date(2027, 3, 10)), to_day(date(2028, 5, 1))]].any()
    assert SHIPPED.calendar("TARGET").is_open[to_day(date(2027, 3, 10))]
    assert (conventions.indices["USD-SOFR"].payment_lag, conventions.indices["USD-SOFR"].spot_lag) == (0, 2)


def test_bad_convention_is_named():
    index = {"currency": "NOK", "calendar": "Norwya", "tenor": "ON", "day_count": "ACT/365F"}
    with pytest.raises(Invalid, match=r"conventions\.indices\.NOK-NOWA.*NORWYA.*NORWAY"):
        Conventions(UserConventions(indices={"NOK-NOWA": index}))
