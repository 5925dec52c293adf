"""Each netting set's defaults, kept in step with the credit curves and their models."""

from __future__ import annotations

from dataclasses import replace

from livexva_engine.book.proposal import Proposal, listed, replace_portfolios
from livexva_engine.book.state import State
from livexva_engine.models.intensity import Default
from livexva_engine.xva.wrong_way import Fitted, warnings_of


def _default(state: State, defaults: Fitted | None, survives: Fitted | None) -> Default | None:
    """An intensity that is correlated with nothing changes no expectation, and is left out."""
    jumps = defaults.spec.jumps if defaults else ()
    own, other = (one if one and one.spec.volatility else None for one in (defaults, survives))
    other = other if state.setup.first_to_default else None
    between = state.setup.model.between_parties(own.spec, other.spec) if own and other else None
    own, other = (one if one and (one.spec.correlations or between) else None for one in (own, other))
    if not (jumps or own or other):
        return None
    hazards = tuple(own.hazards.tolist()) if own else ()
    return Default(jumps, own.intensity if own else None, hazards, other.intensity if other else None, between)


def follow_credit(proposal: Proposal) -> None:
    state = proposal.state
    if not state.setup.model.credit:
        return
    edited, notes = [], dict[str, None]()
    for name in sorted(proposal.touched & state.counterparties.keys()):
        theirs, ours = state.credit_models(name)
        defaults = _default(state, theirs, ours), _default(state, ours, theirs)
        stale = [held for held in state.portfolios_of(name) if held.agreement.defaults != defaults]
        edited += [replace(held, agreement=held.agreement._replace(defaults=defaults)) for held in stale]
        notes |= dict.fromkeys(note for fitted in (theirs, ours) if fitted for note in warnings_of(fitted))
    replace_portfolios(proposal, edited)
    if proposal.change.put.HasField("settings"):
        proposal.warnings += [*notes, *unused_models(state)]


def unused_models(state: State) -> list[str]:
    parties = state.counterparties.values() if state.setup.model.credit else ()
    used = {state.setup.own_credit, *(spec.name for party in parties if (spec := state.credit_spec(party)))}
    names = sorted(state.setup.model.credit.keys() - used)
    return [f"model.credit: no counterparty takes the model of {listed(names)}"] if names else []
