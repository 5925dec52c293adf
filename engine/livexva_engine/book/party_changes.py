"""What a change does to counterparties and netting sets."""

from __future__ import annotations

from dataclasses import replace

from livexva.v1 import book_pb2 as pb
from livexva_engine.book.parties import Counterparty, Portfolio, agreement_of
from livexva_engine.book.proposal import Proposal, check_once, find
from livexva_engine.errors import Refusals, Unmet, check_id


def put_parties(proposal: Proposal, is_rebuilt: bool) -> None:
    put, state = proposal.change.put, proposal.state
    if not (put.counterparties or put.netting_sets or is_rebuilt):
        return
    parties, portfolios = dict(state.counterparties), dict(state.portfolios)
    seen: set[str] = set()
    with Refusals() as refusals:
        for party in put.counterparties:
            with refusals.about(f"counterparty {party.counterparty}"):
                check_once(seen, party.counterparty)
                old = parties.get(party.counterparty)
                parties[party.counterparty] = Counterparty.of(party, old.netting_sets if old else ())
                proposal.touched.add(party.counterparty)

    # An agreement also depends on the frame, and on its counterparty's rating.
    given = {terms.netting_set for terms in put.netting_sets}
    others = portfolios if is_rebuilt else [name for party in seen for name in parties[party].netting_sets]
    seen.clear()
    with Refusals() as refusals:
        for terms in (*put.netting_sets, *(portfolios[name].terms for name in others if name not in given)):
            with refusals.about(f"netting set {terms.netting_set}"):
                check_once(seen, check_id("netting_set", terms.netting_set))
                grade = find("counterparty", terms.counterparty, parties).grade
                agreement = agreement_of(terms, state.market.frame, grade)
                held = portfolios.get(terms.netting_set)
                if held:
                    if not is_rebuilt:  # `follow_credit` brings these up to date
                        agreement = agreement._replace(defaults=held.agreement.defaults)
                    _move(proposal, parties, held.terms, joins=False)
                    kept = {term.name for term, _ in terms.ListFields()}
                    if dropped := [term.name for term, _ in held.terms.ListFields() if term.name not in kept]:
                        proposal.warnings.append(f"netting set {held.id}: no longer has its {', '.join(dropped)}")
                _move(proposal, parties, terms, joins=True)
                if not held or is_rebuilt:
                    portfolios[terms.netting_set] = Portfolio(terms, agreement)
                elif (terms, agreement) != (held.terms, held.agreement):
                    portfolios[terms.netting_set] = held.on_terms(terms, agreement, state.market.frame)
    proposal.state = replace(state, counterparties=parties, portfolios=portfolios)


def _move(proposal: Proposal, parties: dict[str, Counterparty], terms: pb.NettingSet, joins: bool) -> None:
    party = parties[terms.counterparty]
    names = {*party.netting_sets, terms.netting_set} if joins else set(party.netting_sets) - {terms.netting_set}
    parties[terms.counterparty] = replace(party, netting_sets=tuple(sorted(names)))
    proposal.touched.add(terms.counterparty)


def remove_parties(proposal: Proposal) -> None:
    change, state = proposal.change, proposal.state
    if not (change.remove_counterparties or change.remove_netting_sets):
        return
    parties, portfolios = dict(state.counterparties), dict(state.portfolios)
    with Refusals() as refusals:
        for name in change.remove_netting_sets:
            with refusals.about(f"netting set {name}"):
                if trades := find("netting set", name, portfolios).trades:
                    raise Unmet(f"still holds {len(trades)} trade(s)")
                _move(proposal, parties, portfolios.pop(name).terms, joins=False)
        for name in change.remove_counterparties:
            with refusals.about(f"counterparty {name}"):
                if netting_sets := find("counterparty", name, parties).netting_sets:
                    raise Unmet(f"still has the netting set {netting_sets[0]}")
                del parties[name]
                proposal.touched.add(name)
    proposal.state = replace(state, counterparties=parties, portfolios=portfolios)


def check_parties(proposal: Proposal) -> None:
    """What a netting set needs, once it has exposure, beyond what its trades do."""
    state, frame = proposal.state, proposal.state.market.frame
    checks_sets = not proposal.only_moves_quotes
    with Refusals() as refusals:
        for name in sorted(proposal.touched & state.counterparties.keys()):
            if (has_curves := state.has_credit_curves(name)) and not checks_sets:
                continue
            live = [portfolio for portfolio in state.portfolios_of(name) if portfolio.is_live]
            if live and not has_curves:
                with refusals.about(f"counterparty {name}"):
                    state.default_weights(name)
            for portfolio in live:
                with refusals.about(f"netting set {portfolio.id}"):
                    if needs := portfolio.collateral_needs(frame):
                        state.check(needs)
                    if portfolio.named("trigger") and not (state.setup.transitions and portfolio.agreement.grade):
                        raise Unmet(f"a downgrade_trigger needs a rating for {name}, and [transitions] in the settings")
