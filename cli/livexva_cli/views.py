"""Results as tables for people."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from livexva.frames import to_rows
from livexva.v1.limit_pb2 import LimitStatus
from livexva.v1.risk_pb2 import Capital, Charge, CounterpartyRisk, Impact, Receipt, Risk, TradeRisk, Update
from livexva_cli.output import columns_of, money, percent, print_table, show, when

RISK_PARTS = ("profiles", "trades", "market", "allocation", "breakdown")  # of GetRiskRequest
_CHARGES = {
    "standardised_2011": "2011 standardised charge",
    "ba_cva_reduced": "BA-CVA, reduced",
    "ba_cva_full": "BA-CVA, full",
    "sa_cva": "SA-CVA",
}
_CARRIED = {"fca": "FCA", "fba": "FBA", "colva": "ColVA", "kva": "KVA", "mva": "MVA"}
_TAILS = {
    "peak_pfe": "peak PFE",
    "value_plus_add_on": "value + add-on",
    "peak_expected_shortfall": "peak shortfall",
    "effective_epe": "effective EPE",
}
_PROFILES = {
    "epe": "EPE",
    "ene": "ENE",
    "pfe": "PFE",
    "expected_shortfall": "shortfall",
    "epe_at_default": "EPE at default",
    "ene_at_default": "ENE at default",
    "initial_margin": "initial margin",
    "projected_ead": "projected EAD",
}
_TRADE_COLUMNS = {
    "npv": "risk-free value",
    "allocated_cva": "CVA",
    "allocated_dva": "DVA",
    "fair_value": "fair value",
    "standalone_cva": "stand-alone CVA",
    "standalone_dva": "stand-alone DVA",
    "proportional_cva": "proportional CVA",
    "proportional_dva": "proportional DVA",
}


def _amounts(result: object, *fields: str) -> list[str]:
    return [money(getattr(result, field)) for field in fields]


def _spread(result: Any) -> str:
    return f"{result.cva_spread * 1e4:.2f}" if result.HasField("cva_spread") else ""


def charges_of(capital: Capital) -> dict[str, float]:
    return {_CHARGES[field.name]: value for field, value in capital.ListFields()}


def title_of(risk: Risk) -> str:
    revision = f", revision {risk.revision}" if risk.HasField("revision") else ""
    return f"As of {risk.as_of}, in {risk.base_currency}{revision}"


def show_risk(risk: Risk, as_json: bool, detail: bool, ifrs13: bool) -> None:
    if ifrs13:
        show(
            risk, as_json, _print_trades, lambda _: to_rows(risk.trades, "trade_id"), columns_of(TradeRisk, "trade_id")
        )
    else:
        show(
            risk,
            as_json,
            lambda _: print_risk(risk, detail),
            lambda _: to_rows(risk.counterparties, "counterparty"),
            columns_of(CounterpartyRisk, "counterparty"),
        )


def print_risk(risk: Risk, detail: bool = False) -> None:
    if not risk.as_of:
        print("The server holds no book: load one with `livexva load BOOK`.")
        return
    fields = ("npv", "cva", "cva_standard_error", "dva", "adjusted_value")
    rows = [[name, *_amounts(party, *fields, "ead")] for name, party in sorted(risk.counterparties.items())]
    print_table(
        title_of(risk),
        ["counterparty", "NPV", "CVA", "±", "DVA", "adjusted", "EAD"],
        [*rows, ["whole book", *_amounts(risk.total, *fields), ""]],
    )
    _print_other_adjustments(risk)
    sets = sorted(risk.netting_sets.items())
    rows = [
        [name, *_amounts(held, "npv", "cva"), _spread(held), *_amounts(held, "dva", *_TAILS)] for name, held in sets
    ]
    print_table("", ["netting set", "NPV", "CVA", "bp a year", "DVA", *_TAILS.values()], rows)
    has_gross = any(held.HasField("cva_gross") for _, held in sets)
    if benefits := [(name, held) for name, held in sets if has_gross or abs(held.cva_netted - held.cva) > 0.005]:
        columns = {"cva_gross": "CVA, gross"} if has_gross else {}
        columns |= {"cva_netted": "CVA, netted", "cva": "collateralised", "collateral": "collateral held"}
        print_table(
            "", ["netting set", *columns.values()], ([name, *_amounts(held, *columns)] for name, held in benefits)
        )
    if hedges := sorted(risk.hedges.items()):
        rows = [[name, hedge.counterparty, *_amounts(hedge, "npv", "credit_delta")] for name, hedge in hedges]
        print_table("", ["hedge", "of", "NPV", "credit delta"], rows, 2)
    if charges := charges_of(risk.capital):
        rwa = charges_of(risk.rwa)
        print_table(
            "", ["capital", "charge", "RWA"], ([name, money(k), money(rwa[name])] for name, k in charges.items())
        )
    if risk.limits:
        print_limits(risk.limits)
    if risk.trades and (detail or has_gross):
        _print_trades(risk)
    if detail:
        _print_capital(risk)
        _print_detail(risk)


def _given(result: Any, columns: Mapping[str, str]) -> dict[str, str]:
    return {field: title for field, title in columns.items() if result.HasField(field)}


def _print_other_adjustments(risk: Risk) -> None:
    owners: list[tuple[str, Any]] = [*sorted(risk.counterparties.items()), ("whole book", risk.total)]
    tables = []
    if risk.total.HasField("cva_independent"):
        columns = {"cva": "CVA", "cva_independent": "without it", "dva": "DVA", "dva_independent": "without it"}
        tables.append(("Wrong-way risk", columns))
    if carried := _given(risk.total, _CARRIED):
        tables.append(("", {"cva": "CVA", "dva": "DVA"} | carried | {"total_xva": "total XVA"}))
    for title, columns in tables:
        rows = ([name, *_amounts(owner, *columns)] for name, owner in owners)
        print_table(title, ["counterparty", *columns.values()], rows)


def print_limits(limits: Mapping[str, LimitStatus]) -> None:
    """The most used first."""
    rows = []
    for name, limit in sorted(limits.items(), key=lambda item: (-item[1].value / max(item[1].amount, 1e-9), item[0])):
        state = limit.state + (", acknowledged" if limit.state != "ok" and limit.since.acknowledged_by else "")
        use = percent(limit.value / limit.amount) if limit.amount else ""
        rows.append([name, limit.scope, limit.metric, state, *_amounts(limit, "value", "amount", "headroom"), use])
    print_table("", ["limit", "on", "metric", "state", "value", "amount", "headroom", "used"], rows, 4)


def _print_trades(risk: Risk) -> None:
    trades = sorted(risk.trades.items())
    fields = [
        field for field in _TRADE_COLUMNS if field == "npv" or any(trade.HasField(field) for _, trade in trades[:1])
    ]
    rows = [[name, trade.netting_set, *_amounts(trade, *fields)] for name, trade in trades]
    total = ["total", "", *(money(sum(getattr(trade, field) for _, trade in trades)) for field in fields)]
    print_table("", ["trade", "netting set", *map(_TRADE_COLUMNS.__getitem__, fields)], [*rows, total], 2)


def _print_capital(risk: Risk) -> None:
    owners: list[tuple[str, Any]] = [*sorted(risk.counterparties.items()), *sorted(risk.hedges.items())]
    if names := charges_of(risk.capital):
        rows = ([name, *map(money, charges_of(owner.capital).values())] for name, owner in owners)
        print_table("Shares of capital", ["counterparty or hedge", *names], rows)
    if parts := [(key.split("/")[1:], k) for key, k in risk.sa_cva_breakdown.items() if key.startswith("k")]:
        table = sorted([*key, *["all"] * (3 - len(key)), money(k)] for key, k in parts)
        carved = [["carved out", "", "", money(k)] for k in [risk.sa_cva_breakdown["carved_out"]] if k]
        print_table("SA-CVA", ["risk class", "measure", "bucket", "K"], table + carved, 3)


def _print_detail(risk: Risk) -> None:
    for name, held in sorted(risk.netting_sets.items()):
        profile = held.profile
        columns = {title: series for field, title in _PROFILES.items() if (series := getattr(profile, field))}
        rows = zip(profile.date, *columns.values(), strict=True)
        print_table(name, ["date", *columns], ([day, *map(money, row)] for day, *row in rows if any(row)))
    if fits := risk.market.calibration:
        quotes = (
            [fit.factor, fit.point, f"{fit.market:.4%}", f"{fit.model:.4%}", f"{fit.error:+z.4%}"] for fit in fits
        )
        print_table("Calibration", ["factor", "quote", "market", "model", "error"], quotes, 2)


def print_impact(impact: Impact) -> None:
    change, alone = impact.incremental, impact.standalone
    names = {"npv": "NPV", "cva": "CVA", "cva_standard_error": "  standard error"}
    names |= _given(change, {"cva_independent": "  without wrong-way risk"}) | {"dva": "DVA"}
    names |= {"adjusted_value": "adjusted value"} | _given(change, _CARRIED) | {"total_xva": "total XVA", "ead": "EAD"}
    rows = [[name, money(getattr(change, field)), money(getattr(alone, field))] for field, name in names.items()]
    rows.insert(3, ["  in bp a year", _spread(change), _spread(alone)])
    rows += [[name, money(charge), ""] for name, charge in charges_of(change.capital).items()]
    rows += [[f"NPV of {name}", money(hedge.npv), ""] for name, hedge in sorted(impact.hedges.items())]
    title = (
        f"Stored as revision {impact.revision}" if impact.revision else f"What if, at revision {impact.valued_revision}"
    )
    columns = 3 if impact.trades else 2
    print_table(title, [impact.base_currency, "incremental", "stand-alone"][:columns], (row[:columns] for row in rows))
    _print_charge(impact.charge, impact.base_currency)
    if checks := sorted(impact.limits.items()):
        fields = "value_before", "value", "amount", "held", "headroom"
        rows = [
            [name, check.state, "yes" if check.passes else "NO", *_amounts(check, *fields)] for name, check in checks
        ]
        print_table("", ["limit", "state", "passes", "before", "after", "amount", "held", "headroom"], rows, 3)
    if impact.HasField("hold"):
        print(f"Its headroom is held until {when(impact.hold.expires_at)}, as {impact.hold.hold_id}")


def _print_charge(charge: Charge, currency: str) -> None:
    running = f", or {charge.spread * 1e4:.2f} bp a year" if charge.HasField("spread") else ""
    print(f"All-in charge: {money(charge.upfront)} {currency} upfront{running}")
    if charge.HasField("break_even_rate"):
        print(f"It breaks even at a rate of {charge.break_even_rate:.7g}, and is dealt at {charge.rate:.7g}")
    print()


def print_receipt(receipt: Receipt) -> None:
    if receipt.outcomes:
        print_table("", ["trade", "outcome"], sorted(receipt.outcomes.items()), 2)
    print(f"Stored as revision {receipt.revision}")


class UpdatePrinter:
    """One line for each update, under a header."""

    _LINE = "{:>8}  {:<30} {:>11} {:>10} {:>11} {:>12} {:>7}"

    def __init__(self) -> None:
        self._cva: float | None = None

    def __call__(self, update: Update) -> None:
        if self._cva is None and not update.progress:
            print(self._LINE.format("revision", "event", "CVA", "change", "DVA", "BA-CVA", "lag, ms"))
        if update.progress:
            print(f"{update.revision:>8}  nothing new", flush=True)
            return
        event, lag = "snapshot", ""
        if update.events:
            last = update.events[-1]
            merged = f"{len(update.events)} events, then " if update.events[1:] else ""
            event = f"{merged}{last.kind} {last.summary}"
            lag = f"{(update.valued_at.ToMicroseconds() - update.events[0].committed_at.ToMicroseconds()) / 1000:.1f}"
        total, capital = update.total, update.capital
        change = "" if self._cva is None else f"{total.cva - self._cva:+z,.0f}"
        basic = money(capital.ba_cva_reduced) if capital.HasField("ba_cva_reduced") else ""
        event = event if len(event) <= 30 else event[:27] + "..."
        print(
            self._LINE.format(update.revision, event, money(total.cva), change, money(total.dva), basic, lag),
            flush=True,
        )
        for moved in update.limit_changes:
            at = "" if moved.state == "removed" else f", at {money(moved.value)} of {money(moved.amount)}"
            print(f"{'':>8}  limit {moved.limit_id}: {moved.state}{at}", flush=True)
        if update.stale_counterparties:
            print(f"{'':>8}  stale: {len(update.stale_counterparties):,} counterparties", flush=True)
        self._cva = total.cva
