"""Which live quotes a counterparty's numbers rest on."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from livexva_engine.book.state import State
from livexva_engine.market.fx import routes_to
from livexva_engine.market.market import if_available
from livexva_engine.market.quotes import Quote, Subject

_STANDING_KINDS = ("recovery", "dividend_yield")  # like fixings, these are sent once and do not age


def live_quotes(state: State, counterparties: Iterable[str]) -> Iterator[Quote]:
    market, base = state.market, state.market.frame.base_currency
    subjects = {Subject("currency", base)}
    for name in counterparties:
        party = state.counterparties[name]
        subjects.add(Subject("credit", state.proxy_of(party) or party.credit_curve))
        for held in state.portfolios_of(name):
            subjects |= held.subjects | {Subject(*need[:2]) for need in held.collateral_needs(market.frame)}
    currencies, routes = (
        {name for family, name in subjects if family == "currency"},
        routes_to(base, market.quotes.names("fx_spot")),
    )
    subjects |= {Subject("curve", if_available(market.discount_name, currency) or "") for currency in currencies}
    subjects |= {Subject("fx_spot", pair) for currency in currencies for pair, _ in routes.get(currency, [])}
    subjects |= {Subject("basis", pair) for pair in market.quotes.names("basis") if pair[:3] in currencies}
    for subject in sorted(subjects):
        if not subject.family.endswith("fixing"):
            yield from (quote for quote in market.quotes.of(*subject) if quote.kind not in _STANDING_KINDS)
    for factor, calibration in state.fitted.calibrations.items():
        family, _, name = factor.partition(".")
        named = {name[:3], name[3:]} - {base} if family == "fx" else {name}
        if named & currencies or Subject("underlying", name) in subjects:
            yield from (fit.quote for fit in calibration.fits)
