"""What a change does to the settings and the market, and whom that touches."""

from __future__ import annotations

from dataclasses import replace

from livexva.v1 import book_pb2 as pb
from livexva_engine.book.parties import Portfolio
from livexva_engine.book.proposal import Proposal, listed, replace_portfolios
from livexva_engine.book.real_world import check_real_factors
from livexva_engine.book.setup import Setup
from livexva_engine.book.state import State
from livexva_engine.book.trade_changes import NeedsChecker
from livexva_engine.errors import Refusals, Unmet
from livexva_engine.exposure.environment import Environment
from livexva_engine.market.market import Market
from livexva_engine.market.quotes import WEIGHTING, Quotes, Subject
from livexva_engine.models.fitting import FittedModel
from livexva_engine.products.prices import Prices


def with_market(before: State | None, change: pb.Change) -> Proposal:
    """Applies the settings and the quotes."""
    if change.put.HasField("settings"):
        setup = Setup(change.put.settings)
    elif before:
        setup = before.setup
    else:
        raise Unmet("there are no settings yet: load a book first")

    if before and (setup is before.setup or setup.simulates_like(before.setup)):
        market, fitted, environment = before.market, before.fitted, before.environment
        update = market.quotes.updated(market.frame, change.put.quotes, change.remove_quotes)
        if update.changed:
            market = Market(market.frame, update.quotes, market, update.changed)
            if not fitted.is_current_for(market):
                fitted = FittedModel(setup.model, market, fitted)
            if any(subject.family not in WEIGHTING for subject in update.changed):
                environment = replace(environment, prices=Prices(market), model=fitted.model)
    else:
        kept = Quotes().updated(setup.frame, (quote.message() for quote in before.market.quotes) if before else ())
        update = kept.quotes.updated(setup.frame, change.put.quotes, change.remove_quotes)
        market = Market(setup.frame, update.quotes)
        fitted = FittedModel(setup.model, market)
        setup.check_size(len(fitted.model.factors))
        environment = _environment(setup, market, fitted)

    if before:
        state = replace(before, setup=setup, market=market, fitted=fitted, environment=environment)
    else:
        state = State(setup, market, fitted, environment)
    proposal = Proposal(change, state, update)
    proposal.warnings += market.warnings(update.changed) + fitted.unused(update.changed)
    pairs = (name for family, name in update.changed if family == "fx_spot" and market.quotes.of(family, name))
    quoted = {currency for pair in pairs for currency in (pair[:3], pair[3:])}
    if strangers := sorted(quoted - set(market.frame.currencies)):
        proposal.warnings.append(f"fx_spot quotes name {listed(strangers)}, which the settings have no model for")
    if not before or fitted is not before.fitted:
        fitted.check_horizon(setup.simulation.days[-1])
        check_real_factors(setup.real_world, fitted)
        proposal.warnings += fitted.warnings()
    return proposal


def _environment(setup: Setup, market: Market, fitted: FittedModel) -> Environment:
    return Environment(
        prices=Prices(market),
        model=fitted.model,
        simulation=setup.simulation,
        transitions=setup.transitions,
        flows_paid_in_margin_period=setup.flows_paid_in_margin_period,
        keeps_independent_amount=setup.keeps_independent_amount,
        currencies=setup.frame.currencies,
        exposure_method=setup.exposure_method,
        categories={name: underlying.category for name, underlying in setup.frame.underlyings.items()},
        shifts=tuple(setup.shifts.values()),
        projects_ead=bool(setup.capital_cost),
        pfe_quantile=setup.pfe_quantile,
        real_world=setup.real_world,
    )


def follow_market(proposal: Proposal, before: State, is_rebuilt: bool) -> None:
    """Finds who depends on what moved, and refuses a market that would leave a booked trade unpriceable."""
    state = proposal.state
    if state.setup is not before.setup:
        proposal.touched.update(state.counterparties)
    if is_rebuilt or state.market is before.market:
        return
    moved = state.market.moved
    if any(subject.family == "funding" for subject in moved):
        proposal.touched.update(state.counterparties)
    if credit := {subject.name for subject in moved if subject.family == "credit"}:
        _follow_credit_curves(proposal, credit)
    if state.environment is before.environment:
        return

    # Every PFE depends on the base currency's curve, and every path on the model.
    everyone = Subject("currency", state.market.frame.base_currency) in moved
    everyone |= state.fitted.model.key != before.fitted.model.key
    everyone |= bool(state.setup.real_world) and any(subject.family == "currency" for subject in moved)  # the drifts
    live = [portfolio for portfolio in state.portfolios.values() if portfolio.is_live]

    def depends(held: Portfolio) -> bool:
        collateral = (need[:2] for need in held.collateral_needs(state.market.frame))
        return not (moved.isdisjoint(held.subjects) and moved.isdisjoint(collateral))

    replace_portfolios(proposal, (held.renewed() for held in live if everyone or depends(held)))
    if proposal.reshapes_market:
        checked = NeedsChecker(state)
        with Refusals() as refusals:
            for trade in (trade for portfolio in live for trade in portfolio.trades):
                with refusals.about(f"booked trade {trade.trade_id}"):
                    checked(trade)


def _follow_credit_curves(proposal: Proposal, moved: set[str]) -> None:
    state, parties = proposal.state, proposal.state.counterparties
    proxies = set(state.setup.settings.proxies.values())
    users = {name for name, party in parties.items() if party.credit_curve in moved}
    if moved & proxies:
        users |= {name for name, party in parties.items() if state.proxy_of(party) in moved}
    proposal.touched.update(parties if state.setup.own_credit in moved else users)
    if unused := moved - {state.setup.own_credit, *proxies, *(parties[name].credit_curve for name in users)}:
        unused -= {hedge.reference for hedge in state.hedges.values()}
    if names := sorted(name for name in unused if Subject("credit", name) in proposal.quotes.changed):
        proposal.warnings.append(f"no counterparty or hedge uses the credit curve {listed(names)}")
