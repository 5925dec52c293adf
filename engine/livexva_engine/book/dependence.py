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


def _subjects(state: State, counterparties: Collection[str] | None) -> set[Subject]:
    """The currencies, curves and underlyings that their netting sets and hedges name."""
    if counterparties is None:
        portfolios = [held for held in state.portfolios.values() if held.is_live]
    else:
        portfolios = [held for name in counterparties for held in state.portfolios_of(name)]
    frame = state.market.frame
    names: list[Name] = [state.counterparties[name] for name in {held.terms.counterparty for held in portfolios}]
    currencies = {frame.base_currency, *(need.name for held in portfolios for need in held.collateral_needs(frame))}
    for terms in state.hedges.values():
        if counterparties is None or terms.counterparty in counterparties:
            hedge = Protection.of(state, terms)
            names.append(hedge.reference)
            currencies.add(hedge.currency)
    subjects = {Subject("credit", state.credit_curve_of(name)) for name in names}
    subjects |= {Subject("currency", currency) for currency in currencies}
    return subjects.union(*(held.subjects for held in portfolios))


def live_quotes(state: State, counterparties: Collection[str] | None) -> Iterator[Quote]:
    """With None, those of the whole book."""
    market, base = state.market, state.market.frame.base_currency
    subjects = _subjects(state, counterparties)
    currencies = {name for family, name in subjects if family == "currency"}
    routes = routes_to(base, market.quotes.names("fx_spot"))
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
