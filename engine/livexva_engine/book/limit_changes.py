"""What a change does to the limits."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from livexva.v1.limit_pb2 import Limit
from livexva_engine.book.limits import BOOK, CHARGES, MEASURES, Limits
from livexva_engine.book.proposal import Proposal, check_once, find
from livexva_engine.book.state import State
from livexva_engine.errors import Invalid, NotFound, Refusals, Unmet, between, check_id, one_of, unknown


def edit_limits(proposal: Proposal) -> None:
    """Also refuses a change that would leave a limit without its scope or its charge."""
    change, state = proposal.change, proposal.state
    edits = change.put.limits or change.remove_limits
    if not (edits or change.remove_counterparties or change.remove_netting_sets or change.put.HasField("settings")):
        return
    limits, seen = dict(state.limits.by_id), set[str]()
    with Refusals() as refusals:
        for name in change.remove_limits:
            with refusals.about(f"limit {name}"):
                find("limit", name, limits)
                del limits[name]
        for limit in change.put.limits:
            with refusals.about(f"limit {limit.limit_id}"):
                check_once(seen, check_id("limit_id", limit.limit_id))
                limits[limit.limit_id] = _completed(state, limit)
                if limit.scope_type != BOOK[0]:
                    held = state.portfolios[limit.scope] if limit.scope_type == "netting_set" else None
                    proposal.touched.add(held.terms.counterparty if held else limit.scope)
        for name, limit in limits.items():
            with refusals.about(f"limit {name}"):
                if limit.scope not in _scopes(state)[limit.scope_type]:
                    raise Unmet(f"is on {limit.scope}, so it must be removed first")
                if limit.metric in CHARGES and CHARGES[limit.metric] not in state.setup.approaches:
                    raise Unmet(f"needs {CHARGES[limit.metric]} in capital.approaches")
                if limit.metric == "capital" and not state.setup.approaches:
                    raise Unmet("needs a charge in capital.approaches")
    if edits:
        proposal.state = replace(state, limits=Limits(limits))


def _scopes(state: State) -> dict[str, Collection[str]]:
    return {"netting_set": state.portfolios, "counterparty": state.counterparties, BOOK[0]: BOOK[1:]}


def _completed(state: State, limit: Limit) -> Limit:
    """It is stored with its scope's type, so that a later netting set of the same name cannot change its meaning."""
    limit.metric = one_of("metric", limit.metric.lower(), [*MEASURES, "capital", *CHARGES])
    scopes = _scopes(state)
    if not limit.HasField("amount"):
        raise Invalid("amount is required")
    between("amount", limit.amount, 0, 1e18)
    if limit.HasField("warn_at"):
        between("warn_at", limit.warn_at, 1e-9, 1, " (80% is written 0.8)")
    types = [one_of("scope_type", limit.scope_type.lower(), scopes)] if limit.scope_type else scopes
    if not (found := [name for name in types if limit.scope in scopes[name]]):
        known = [key for name in types for key in scopes[name]]
        raise (NotFound if limit.scope else Invalid)(unknown("scope", limit.scope, known))
    if found[1:]:
        raise Invalid(f"{limit.scope} is both a netting set and a counterparty: say which in scope_type")
    limit.scope_type = found[0]
    return limit
