"""Which live quotes a counterparty's numbers rest on."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from livexva_engine.book.hedges import Protection
from livexva_engine.book.parties import Name
from livexva_engine.book.state import State
from livexva_engine.market.fx import routes_to
from livexva_engine.market.market import if_available
from livexva_engine.market.quotes import Quote, Subject

_STANDING_KINDS = ("recovery", "dividend_yield")  # like fixings, these are sent once and do not age


def live_quotes(state: State, counterparties: Collection[str] | None) -> Iterator[Quote]:
    """With None, those of the whole book."""
    market, base = state.market, state.market.frame.base_currency
    subjects, names = {Subject("currency", base)}, list[Name]()
    for party in map(
        state.counterparties.__getitem__, state.counterparties if counterparties is None else counterparties
    ):
        for held in state.portfolios_of(party.id):
            if held.trades or counterparties:
                names.append(party)
                subjects |= held.subjects | {Subject(*need[:2]) for need in held.collateral_needs(market.frame)}
    for terms in state.hedges.values():
        if counterparties is None or terms.counterparty in counterparties:
            hedge = Protection.of(state, terms)
            names.append(hedge.reference)
            subjects.add(Subject("currency", hedge.currency))
    subjects |= {Subject("credit", state.proxy_of(name) or name.credit_curve) for name in names}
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
