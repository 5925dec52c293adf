"""What each column holds, by its name, and the one spelling of each code."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping

from livexva.files.forms import squashed

Cells = Mapping[str, str]
DATES = {"date", "start", "end", "expiry", "fixing_date", "premium_date", "mandatory_break", "exercised_on"}
AMOUNTS = {
    *("notional", "notional2", "far_notional", "far_notional2", "quantity", "premium", "amount", "independent_amount"),
    *("threshold_receive", "threshold_post", "mta_receive", "mta_post", "collateral_balance"),
    *("notional_steps", "notional_steps2", "fees", "payment_lag", "mpor_days"),
}
_RATES = {"rate", "rate2", "spread", "spread2", "rate_steps", "rate_steps2", "collateral_spread"}
_STRIKES = {"strike", "strike2", "strike_steps", "strike_steps2"}
_FRACTIONS = {"warn_at", "initial_margin_quantile", "recovery"}
NUMBERS = AMOUNTS | _RATES | _STRIKES | _FRACTIONS | {"value"}
LISTS = {  # items between semicolons, each of these parts between colons
    **dict.fromkeys(("exercise_dates", "optional_breaks"), ("date",)),
    **{name: ("date", "number") for name in NUMBERS if "_steps" in name},
    "fees": ("date", "code", "number"),
}
_RATE_QUOTES = {"zero_rate", "deposit_rate", "swap_rate", "xccy_basis", "dividend_yield", "cds_spread"}
_RATE_QUOTES |= {"funding_spread", "swaption_vol", "cap_vol"}
_LARGE_RATES = {"hazard_rate": 5.0, "fx_vol": 2.0, "equity_vol": 3.0, "commodity_vol": 3.0}
_INDEX = re.compile(
    r"([a-z]{3})[-_ ]*(sofr|fed[-_ ]?funds|estr|eonia|euribor|sonia|tona|saron|corra|aonia|bbsw|swestr|stibor|libor)"
    r"(?:[-_ ]*([0-9]+) ?([dwmy]))?",
    re.IGNORECASE,
)
_PAIR = re.compile("([a-z]{3}) ?[/_ -]? ?([a-z]{3})", re.IGNORECASE)
_MAJORS = {"usd", "eur", "gbp", "jpy", "chf"}


def percent_from(column: str, cells: Cells) -> float | None:
    """If the cell is a rate: the size from which a bare number is more likely to be a percentage."""
    if column == "value":
        kind = cells.get("kind", "")
        if kind in _RATE_QUOTES or kind == "recovery" or (kind == "fixing" and "-" in cells.get("name", "")[3:4]):
            return 1.0
        return _LARGE_RATES.get(kind)
    if column in _STRIKES:
        return 1.0 if cells.get("type") in ("cap", "floor", "collar") else None
    if column in _FRACTIONS:
        return 1.0001
    return 1.0 if column in _RATES or column.startswith(("rates.", "spread")) else None


def is_fraction(column: str, cells: Cells) -> bool:
    """Whether a bare value under 1 is a decimal even in a file of percentages, as a recovery of 0.4 is."""
    kind = cells.get("kind", "") if column == "value" else ""
    return column in _FRACTIONS or kind in ("recovery", "fx_vol", "equity_vol", "commodity_vol")


def _words(text: str) -> str:
    return re.sub("[- _]+", "_", re.sub("(?<=[a-z])(?=[A-Z][a-z])", "_", text)).lower()


def _tenor(text: str) -> str:
    if not re.fullmatch("([0-9]+ ?[dwmy] ?x? ?)+|o/?n", text, re.IGNORECASE):
        return text.lower()
    return squashed(text).upper().replace("X", "x")


def _index(text: str) -> str:
    """One of our own families. A user's index is spelt as the settings spell it."""
    if not (match := _INDEX.fullmatch(text)):
        return text
    currency, family, count, unit = match.groups("")
    return "-".join(filter(None, (currency, squashed(family), count + unit))).upper()


def quote_name(kind: str, name: str) -> str:
    pair = _PAIR.fullmatch(name)
    if pair and (
        kind in ("fx_spot", "fx_vol", "xccy_basis") or (kind == "fixing" and _MAJORS & {*map(str.lower, pair.groups())})
    ):
        return "".join(pair.groups()).upper()
    if kind in ("swaption_vol", "funding_spread"):
        return name.upper() if kind == "swaption_vol" else name.lower()
    is_rate = kind in ("zero_rate", "discount_factor", "deposit_rate", "swap_rate", "fixing", "cap_vol")
    return _index(name) if is_rate else name


CODES: dict[str, Callable[[str], str]] = {
    **dict.fromkeys(
        ("kind", "type", "option", "exercise", "settlement", "averaging", "stub", "roll_convention"), _words
    ),
    **dict.fromkeys(("break_holder", "sector", "relation", "risk_class", "metric", "scope_type"), _words),
    **dict.fromkeys(("rating", "downgrade_trigger", "fixed_day_count"), lambda text: text.upper().replace(" ", "")),
    **dict.fromkeys(("fixed_frequency", "float_frequency", "tenor"), _tenor),
    **dict.fromkeys(("index", "index2"), _index),
    "point": _tenor,
}
