"""Credit hedges: their terms, checked against the book, and their values."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from livexva.v1 import book_pb2 as pb
from livexva_engine.arrays import Floats
from livexva_engine.book.parties import Counterparty, Name
from livexva_engine.book.proposal import find
from livexva_engine.book.state import State
from livexva_engine.capital.rules import RELATIONS, parse_rating, parse_sector
from livexva_engine.dates.conventions import currency_code
from livexva_engine.dates.days import LONGEST, parse_day
from livexva_engine.errors import Invalid, check_id, decimal_rate, one_of, positive
from livexva_engine.market.cds import StandardCds
from livexva_engine.market.credit import CreditCurve
from livexva_engine.market.curve import Curve
from livexva_engine.sensitivities.shifts import SHAPE_DAYS, TINY_STEP, shifted_curve

STANDARD_COUPON = 0.01


class Protection(NamedTuple):
    """A hedge, with the market that values it."""

    terms: pb.Hedge
    relation: str  # as the rules name it; empty for an index
    reference: Name
    days: int  # to its end
    coupon: float
    currency: str
    spot: float
    discount: Curve
    credit: CreditCurve
    is_recognised: bool
    doubts: tuple[str, ...]

    @classmethod
    def of(cls, state: State, terms: pb.Hedge) -> Protection:
        market, frame, relation = state.market, state.market.frame, ""
        if one_of("type", terms.type.lower(), ("single_name_cds", "index_cds")) == "single_name_cds":
            relation = RELATIONS[one_of("relation", terms.relation.lower() or "direct", RELATIONS)]
        elif terms.counterparty:
            raise Invalid("an index hedges the whole book, so it takes no counterparty")
        one_of("risk_class", terms.risk_class or "counterparty_spread", ("counterparty_spread", "reference_spread"))
        if (days := parse_day("end", terms.end) - frame.as_of) > LONGEST:
            raise Invalid(f"end {terms.end} is more than a century after as_of")
        positive("notional", terms.notional)
        coupon = decimal_rate("spread", terms.spread, 0, 1) if terms.HasField("spread") else STANDARD_COUPON
        currency = currency_code("currency", terms.currency or frame.base_currency)
        reference = reference_of(state, terms, relation)
        reference = replace(reference, group=state.group_of(reference))
        party = state.counterparties.get(terms.counterparty)
        return cls(
            terms=terms,
            relation=relation,
            reference=reference,
            days=max(days, 0),
            coupon=coupon,
            currency=currency,
            spot=market.spot(currency),
            discount=market.discount(currency),
            credit=state.credit_of(reference),
            is_recognised=not (party and party.terms.qccp),
            doubts=tuple(_doubts(party, relation, reference)) if party else (),
        )

    def on(self, state: State) -> Protection:
        """A later market."""
        spot = state.market.spot(self.currency)
        discount = state.market.discount(self.currency)
        return self._replace(spot=spot, discount=discount, credit=state.credit_of(self.reference))

    @property
    def notional(self) -> float:
        """In the base currency."""
        return self.terms.notional * self.spot

    def swap(self, as_of: int, discount: Curve) -> StandardCds:
        return StandardCds(as_of, as_of + self.days, discount, [*self.credit.survival.pillars, *SHAPE_DAYS])

    def values(
        self, as_of: int, spread_shapes: Floats, rate_shapes: list[Floats]
    ) -> tuple[float, list[float], list[float]]:
        """Its value, then the slopes of that along shapes of its spreads, and of its currency's zero rates.

        All are in the base currency, and the slopes are per unit of rate. Each shape is on `SHAPE_DAYS`.
        """
        if not self.days:
            return 0.0, [0.0] * len(spread_shapes), [0.0] * len(rate_shapes)
        survival, recovery, _ = self.credit
        swap = self.swap(as_of, self.discount)
        value = swap.value(survival, recovery, self.coupon)
        step = TINY_STEP * self.credit.hazard_per_spread
        widened = (swap.value(shifted_curve(survival, shape, step), recovery, self.coupon) for shape in spread_shapes)
        swaps = (self.swap(as_of, shifted_curve(self.discount, shape, TINY_STEP)) for shape in rate_shapes)
        raised = (other.value(survival, recovery, self.coupon) for other in swaps)
        scale = self.notional / TINY_STEP
        return self.notional * value, [scale * (x - value) for x in widened], [scale * (x - value) for x in raised]


def reference_of(state: State, terms: pb.Hedge, relation: str) -> Name:
    """A reference that is a counterparty, or one's own curve, is that name."""
    party = find("counterparty", terms.counterparty, state.counterparties) if relation else None
    sector = terms.sector and parse_sector("sector", terms.sector)
    grade = parse_rating(terms.rating)
    own: Name | None = state.party_named(terms.reference) if party else None
    if party and terms.reference in ("", party.id, party.credit_curve):
        if relation != "direct":
            raise Invalid(
                f"it pays on {party.id} itself, so its relation is direct"
                if terms.reference
                else "reference is required"
            )
        own = party
    elif party and relation == "direct":
        if own or not terms.relation:
            raise Invalid(f"it pays on {terms.reference}, so it is no direct hedge of {party.id}: give its relation")
        own = replace(party, credit_curve=terms.reference)
    if not own:
        return Name(check_id("reference", terms.reference), terms.reference, sector, grade, terms.reference)
    for field, given, held in (("sector", sector, own.sector), ("rating", grade, own.grade)):
        if given and held and given != held:
            raise Invalid(f"its {field} is {given}, but that of the counterparty {own.id} is {held}")
    return Name(own.id, own.credit_curve, own.sector, own.grade, own.group)


def _doubts(party: Counterparty, relation: str, reference: Name) -> Iterator[str]:
    if party.terms.qccp:
        yield f"{party.id} is a qualifying CCP, so no charge recognises it"
    if relation == "direct" and reference.credit_curve != party.credit_curve:
        yield f"it counts as a direct hedge of {party.id}, though it is valued on the curve {reference.credit_curve}"
    if relation == "sector_region" and party.sector and reference.sector not in ("", party.sector):
        yield f"it counts as a sector hedge, though the rule needs the sector of {party.id}, {party.sector}"
