"""Results as tables for people."""

from __future__ import annotations

from typing import Any

from livexva.v1.risk_pb2 import Capital, Impact, Receipt, Risk, Update
from livexva_cli.output import money, print_table

_CHARGES = {"standardised_2011": "2011 standardised charge", "ba_cva_reduced": "BA-CVA, reduced"}
_RWA_PER_CAPITAL = 12.5


def _amounts(result: object, *fields: str) -> list[str]:
    return [money(getattr(result, field)) for field in fields]


def _spread(result: Any) -> str:
    return f"{result.cva_spread * 1e4:.2f}" if result.HasField("cva_spread") else ""


def _charges(capital: Capital) -> list[tuple[str, float]]:
    return [(_CHARGES[field.name], value) for field, value in capital.ListFields()]


def print_risk(risk: Risk, detail: bool = False) -> None:
    revision = f", revision {risk.revision}" if risk.HasField("revision") else ""
    if not risk.as_of:
        print("The server holds no book: load one with `livexva load BOOK`.")
        return
    fields = ("npv", "cva", "cva_standard_error", "dva", "adjusted_value")
    rows = [[name, *_amounts(party, *fields, "ead_sa_ccr")] for name, party in sorted(risk.counterparties.items())]
    print_table(
        f"As of {risk.as_of}, in {risk.base_currency}{revision}",
        ["counterparty", "NPV", "CVA", "±", "DVA", "adjusted", "EAD"],
        [*rows, ["whole book", *_amounts(risk.total, *fields), ""]],
    )
    sets = sorted(risk.netting_sets.items())
    rows = [
        [name, *_amounts(held, "npv", "cva"), _spread(held), *_amounts(held, "dva", "peak_pfe")] for name, held in sets
    ]
    print_table("", ["netting set", "NPV", "CVA", "bp a year", "DVA", "peak PFE"], rows)
    has_gross = any(held.HasField("cva_gross") for _, held in sets)
    if benefits := [(name, held) for name, held in sets if has_gross or abs(held.cva_netted - held.cva) > 0.005]:
        columns = {"cva_gross": "CVA, gross"} if has_gross else {}
        columns |= {"cva_netted": "CVA, netted", "cva": "collateralised", "collateral": "collateral held"}
        print_table(
            "", ["netting set", *columns.values()], ([name, *_amounts(held, *columns)] for name, held in benefits)
        )
    if charges := _charges(risk.capital):
        print_table(
            "", ["capital", "charge", "RWA"], ([name, money(k), money(_RWA_PER_CAPITAL * k)] for name, k in charges)
        )
    standalone = any(trade.HasField("standalone_cva") for trade in risk.trades.values())
    if detail or standalone:
        fields = ("npv", "standalone_cva", "standalone_dva")[: 3 if standalone else 1]  # type: ignore[assignment]
        header = ["trade", "netting set", "NPV", "stand-alone CVA", "stand-alone DVA"][: 2 + len(fields)]
        print_table(
            "", header, ([name, t.netting_set, *_amounts(t, *fields)] for name, t in sorted(risk.trades.items())), 2
        )
    if detail:
        _print_detail(risk)


def _print_detail(risk: Risk) -> None:
    for name, held in sorted(risk.netting_sets.items()):
        profile = held.profile
        rows = zip(profile.date, profile.epe, profile.ene, profile.pfe, strict=True)
        print_table(name, ["date", "EPE", "ENE", "PFE"], ([day, *map(money, row)] for day, *row in rows if any(row)))
    if fits := risk.market.calibration:
        quotes = (
            [fit.factor, fit.point, f"{fit.market:.4%}", f"{fit.model:.4%}", f"{fit.error:+z.4%}"] for fit in fits
        )
        print_table("Calibration", ["factor", "quote", "market", "model", "error"], quotes, 2)


def print_impact(impact: Impact) -> None:
    change, alone = impact.incremental, impact.standalone
    names = {"npv": "NPV", "cva": "CVA", "cva_standard_error": "  standard error", "dva": "DVA"}
    names |= {"adjusted_value": "adjusted value", "ead_sa_ccr": "EAD, SA-CCR"}
    rows = [[name, money(getattr(change, field)), money(getattr(alone, field))] for field, name in names.items()]
    rows.insert(3, ["  in bp a year", _spread(change), _spread(alone)])
    rows += [[name, money(charge), ""] for name, charge in _charges(change.capital)]
    title = (
        f"Stored as revision {impact.revision}" if impact.revision else f"What if, at revision {impact.valued_revision}"
    )
    columns = 3 if impact.trades else 2
    print_table(title, [impact.base_currency, "incremental", "stand-alone"][:columns], (row[:columns] for row in rows))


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
        if self._cva is None:
            print(self._LINE.format("revision", "event", "CVA", "change", "DVA", "BA-CVA", "lag, ms"))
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
        self._cva = total.cva
