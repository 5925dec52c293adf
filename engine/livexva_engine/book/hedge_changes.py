"""What a change does to the credit hedges."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from livexva_engine.book.hedges import Protection, reference_of
from livexva_engine.book.proposal import Proposal, check_once
from livexva_engine.book.state import State
from livexva_engine.errors import Duplicate, Invalid, NotFound, Refusals, check_id


def _legal_groups(state: State, hedges: Iterable[Protection]) -> dict[str, str]:
    """A legal hedge joins its reference's group to its counterparty's. Each joined one is named by its first member."""
    joined: dict[str, set[str]] = {}
    for hedge in hedges:
        if hedge.relation == "legal":
            names = (
                state.counterparties[hedge.terms.counterparty].group,
                reference_of(state, hedge.terms, "legal").group,
            )
            members = set(names).union(*(joined.get(name, ()) for name in names))
            joined |= dict.fromkeys(members, members)
    return {name: min(members) for name, members in joined.items()}


def edit_hedges(proposal: Proposal) -> None:
    """Also refuses a change that would leave a booked hedge without its counterparty or its curves."""
    change, state = proposal.change, proposal.state
    if change.put.hedges or change.remove_hedges:
        hedges, gone = dict(state.hedges), set[str]()
        with Refusals() as refusals:
            for name in change.remove_hedges:
                with refusals.about(f"hedge {name}"):
                    check_once(gone, name)
                    if hedges.pop(name, None) is None:
                        raise NotFound("is not booked")
            for terms in change.put.hedges:
                with refusals.about(f"hedge {terms.hedge_id}"):
                    if check_id("hedge_id", terms.hedge_id) in hedges:
                        raise Duplicate("duplicate id")
                    hedges[terms.hedge_id] = terms
        proposal.state = state = replace(state, hedges=hedges)
    elif not (
        change.put.counterparties
        or change.remove_counterparties
        or change.put.HasField("settings")
        or proposal.reshapes_market
    ):
        return
    references, found = dict[str, tuple[str, tuple[str, ...]]](), []
    with Refusals() as refusals:
        for name, terms in state.hedges.items():
            with refusals.about(f"hedge {name}"):
                found.append(Protection.of(state, terms))
                reference = found[-1].reference
                described = terms.type.lower(), reference.sector, reference.grade
                if (first := references.setdefault(reference.id, (name, described)))[1] != described:
                    raise Invalid(f"it and {first[0]} differ on the type, sector or rating of {reference.id}")
    if (groups := _legal_groups(state, found)) != state.legal_groups:
        proposal.state = later = replace(state, legal_groups=groups)
        proposal.touched.update(
            name for name, party in state.counterparties.items() if later.group_of(party) != state.group_of(party)
        )
