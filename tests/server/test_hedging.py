"""Hedges, proposals and on-demand charges, through a server."""

import numpy as np
import pytest

import livexva
from livexva import make_quote
from livexva_engine.book.run import Run, value_book
from tests.engine.test_on_demand_charges import spread_history
from tests.server.events import assert_is_cold
from tests.support import ALL_CAPITAL, fx_forward, hedge, small_book, swap, xccy_swap

TRADES = [swap(end="2036-07-02"), xccy_swap(trade_id="X"), fx_forward(trade_id="F", netting_set="B1", currency="GBP")]


def test_a_hedge_is_stored_valued_and_streamed(client):
    client.load(small_book(TRADES, **ALL_CAPITAL), replace=True)
    updates = client.watch()
    before, calls = next(updates), client.status().actor_calls
    impact, booked = client.book(hedges=[hedge()]), next(updates)
    assert booked.hedges["H"] == impact.hedges["H"]
    assert booked.capital.sa_cva - before.capital.sa_cva == pytest.approx(impact.incremental.capital.sa_cva)
    assert impact.incremental.rwa.sa_cva == pytest.approx(12.5 * impact.incremental.capital.sa_cva)
    client.tick([make_quote("hazard_rate", "B", "5Y", 0.06)])
    assert not next(updates).hedges
    client.tick([make_quote("hazard_rate", "A", "5Y", 0.03)])
    assert next(updates).total.hedge_npv > booked.total.hedge_npv
    assert client.status().actor_calls == calls
    assert client.list_hedges() == [hedge()]
    assert_is_cold(client)

    client.amend(hedges=[hedge(end="2026-07-01")])
    assert client.roll("2026-07-01").outcomes == {"H": "matured"}
    assert [next(updates).removed_hedges for _ in range(2)] == [[], ["H"]]


def test_a_hedge_keeps_what_it_needs(client):
    client.book(hedges=[hedge(relation="legal", reference="B")])
    with pytest.raises(livexva.ServerError, match="hedge H: credit curve B"):
        client.tick(remove_quotes=[make_quote("hazard_rate", "B", "5Y")])
    client.delete_netting_sets(["A1", "A2"])
    with pytest.raises(livexva.ServerError, match="hedge H: unknown counterparty"):
        client.delete_counterparties("A")


def test_a_proxy_is_followed_until_the_name_is_quoted(client):
    client.load(small_book([swap()], without=["A"], proxies={"*:*": "B"}, **ALL_CAPITAL), replace=True)
    for name, proxy in (("B", "B"), ("A", "")):
        client.tick([make_quote("hazard_rate", name, "5Y", 0.07 + len(proxy))])
        assert client.risk().counterparties["A"].proxy_curve == proxy
        assert_is_cold(client)


def test_the_proposal_flattens_the_deltas(client):
    book = small_book(TRADES, **ALL_CAPITAL)
    book.counterparties.add(counterparty="CCP", credit_curve="BANK", qccp=True)
    book.netting_sets.add(netting_set="CLEARED", counterparty="CCP")
    client.load(book, replace=True)
    before, plan = client.risk(), client.propose_hedges(netting_set="CLEARED")
    assert client.propose_hedges().capital_after.sa_cva == pytest.approx(plan.capital_after.sa_cva)
    assert {trade.WhichOneof("product") for trade in plan.trades} == {"swap", "fx_forward"}
    booked, after = client.book(plan.trades, hedges=plan.hedges), client.risk()
    assert max(abs(deal.npv) for deal in (*booked.trades.values(), *booked.hedges.values())) < 1e-4 * before.total.cva
    for risk, capital in ((before, plan.capital_before), (after, plan.capital_after)):
        assert livexva.to_dict(risk.capital) == pytest.approx(livexva.to_dict(capital))
    assert after.sa_cva_breakdown["delta"] < 0.15 * before.sa_cva_breakdown["delta"]
    for risk_class, share in (("ir", 0.01), ("fx", 0.01), ("counterparty_spread", 0.1)):
        rows = [row for row in after.sa_cva_sensitivities if (row.risk_class, row.measure) == (risk_class, "delta")]
        assert sum(abs(row.cva - row.hedge) for row in rows) < share * sum(abs(row.cva) for row in rows)
    assert not client.propose_hedges().trades


def test_sensitivities_are_a_cold_run_s(client):
    client.book(TRADES)
    live, cold = client.sensitivities(), Run(client.export()).sensitivities()
    np.testing.assert_allclose(*([(row.cva, row.dva) for row in result.total] for result in (live, cold)), 1e-6)
    assert list(client.sensitivities("B").total) == list(live.counterparties["B"].rows)
    with pytest.raises(livexva.ServerError, match=r"sa_cva in capital.approaches"):
        client.propose_hedges()


def test_charges_on_demand(client):
    client.book([swap()])
    risk, inputs = client.risk(), {"history": spread_history("A"), "stressed_ee_scale": 2}
    basic = client.calculate_capital({"method": "basic_2015"}).outputs
    assert basic["capital"] == pytest.approx(1.5 * risk.capital.ba_cva_reduced / 0.65 * 0.102 / 0.05)

    # The 99% move of that history is 30 bp.
    unhedged = client.calculate_capital({"method": "advanced_2011", "inputs": inputs}).outputs
    wider = value_book(small_book([swap()], [make_quote("hazard_rate", "A", "5Y", 0.02 + 0.003 / 0.6)]))
    assert unhedged["var"] == pytest.approx(wider.total.cva - risk.total.cva)
    client.book(hedges=[hedge()])
    assert (
        client.calculate_capital({"method": "advanced_2011", "inputs": inputs}).outputs["var"] < 0.5 * unhedged["var"]
    )
    with pytest.raises(livexva.ServerError, match=r"inputs.history.spreads.A is required"):
        client.calculate_capital({"method": "advanced_2011", "inputs": inputs | {"history": spread_history("B")}})
