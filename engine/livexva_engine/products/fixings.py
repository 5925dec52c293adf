"""When a floating rate is read, and what stands in for it in a stub."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from livexva.v1 import trade_pb2 as pb
from livexva_engine.arrays import Ints, Records
from livexva_engine.dates.conventions import MAX_LAG, Index
from livexva_engine.dates.schedule import Periods
from livexva_engine.errors import Invalid, between, decimal_rate
from livexva_engine.market.market import Need
from livexva_engine.products.resolution import Resolution


class Fixing(NamedTuple):
    """A trade's own terms, where it does not follow its index."""

    lag: int | None = None
    calendar: str = ""

    @classmethod
    def of(cls, terms: pb.FloatingRate | pb.Fra, index: Index) -> Fixing:
        lag = int(between("fixing_lag", terms.fixing_lag, 0, MAX_LAG)) if terms.HasField("fixing_lag") else None
        if (lag or terms.fixing_calendar) and not index.tenor:
            raise Invalid("fixing_lag and fixing_calendar are for a term index")
        return cls(lag, terms.fixing_calendar)


class Stub(NamedTuple):
    """A period's rate is `rate`, plus a share of each index's."""

    rate: float
    shares: tuple[tuple[Index | None, float], ...]


def read_stubs(out: Resolution, leg: pb.Leg, dates: Periods) -> dict[int, Stub]:
    """By the day on which the period starts. One that has been paid needs no index any more."""
    stubs = {}
    for name, period in (("first_stub", 0), ("last_stub", -1)):
        if leg.floating.HasField(name) and dates.pay[period] > out.frame.as_of:
            start, end = int(dates.start[period]), int(dates.end[period])
            if start in stubs:
                raise Invalid("a leg of one period cannot have both first_stub and last_stub")
            stubs[start] = _stub(out, name, getattr(leg.floating, name), leg.currency, start, end)
    return stubs


def _stub(out: Resolution, name: str, terms: pb.StubRate, currency: str, start: int, end: int) -> Stub:
    if len(terms.indices) not in ((0,) if terms.HasField("rate") else (1, 2)):
        raise Invalid(f"{name} takes a rate, an index or two indices")
    if not terms.indices:
        return Stub(decimal_rate(name, terms.rate), ((None, 1.0),))
    indices = [out.conventions.index(index, currency) for index in terms.indices]
    if not all(index.tenor for index in indices):
        raise Invalid(f"{name} takes term indices")
    if len(indices) == 1:
        return Stub(0.0, ((indices[0], 1.0),))
    near, far = (int(tenor_ends(out, index, np.array([start]))[0]) for index in indices)
    if near == far:
        raise Invalid(f"the indices of {name} must differ in tenor")
    share = (end - near) / (far - near)
    return Stub(0.0, ((indices[0], 1 - share), (indices[1], share)))


def tenor_ends(out: Resolution, index: Index, starts: Ints) -> Ints:
    assert index.tenor
    unadjusted = np.array([index.tenor.after(start) for start in starts.tolist()])
    return out.conventions.calendar(index.calendar).adjust(unadjusted)


def set_index(out: Resolution, flows: Records, index: Index, starts: Ints, end: int, own: Fixing) -> None:
    """Makes unpaid flows depend on an index, over periods with these starts, and notes the quotes that this needs."""
    as_of, calendar = out.frame.as_of, out.conventions.calendar(index.calendar)
    flows["index"] = index.number
    out.needs.add(Need("curve", index.name))
    if index.tenor is None:
        flows["overnight"], flows["fixing"] = True, starts - as_of
        if calendar.adjust(first := int(starts[0]), "preceding") < as_of:
            out.needs.add(Need("fixing", index.name, first - as_of, min(end - as_of, 0)))
    else:
        lag = index.fixing_lag if own.lag is None else own.lag
        fixing = out.conventions.calendar(own.calendar or index.calendar).advance(starts, -lag) if lag else starts
        flows["fixing"] = fixing = calendar.adjust(fixing, "preceding") - as_of
        out.needs.update(Need("fixing", index.name, day, day + 1) for day in fixing[: fixing.searchsorted(0)].tolist())
