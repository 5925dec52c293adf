"""What each column holds, by its name, and the one spelling of each code."""

from __future__ import annotations

import math
import re
from collections.abc import Callable

from livexva.files.forms import Cells, squashed

_LEGS = ("", "2")
DATES = {"date", "start", "end", "expiry", "fixing_date", "premium_date", "mandatory_break", "exercised_on", "delivery"}
WHOLE_NUMBERS = {"mpor_days", "notice_days"}
WHOLE_NUMBERS |= {lag + leg for lag in ("payment_lag", "exchange_lag", "fixing_lag") for leg in _LEGS}
AMOUNTS = {
    *("notional", "notional2", "far_notional", "far_notional2", "quantity", "premium", "amount", "independent_amount"),
    *("threshold_receive", "threshold_post", "mta_receive", "mta_post", "collateral_balance"),
    *("notional_steps", "notional_steps2", "payments"),
    *WHOLE_NUMBERS,
}
_STUBS = {stub + leg for stub in ("first_stub", "last_stub") for leg in _LEGS}
_RATES = {name + leg for name in ("rate", "spread", "rate_steps", "spread_steps") for leg in _LEGS}
_RATES |= {"collateral_spread", *_STUBS}
_STRIKES = {"strike", "strike2", "strike_steps", "strike_steps2"}
_FRACTIONS = {"warn_at", "initial_margin_quantile", "recovery"}
NUMBERS = AMOUNTS | _RATES | _STRIKES | _FRACTIONS | {"value"}
LISTS = {  # items between semicolons, each of these parts between colons
    **dict.fromkeys(("exercise_dates", "optional_breaks", "period_dates", "period_dates2"), ("date",)),
    **{name: ("date", "number") for name in NUMBERS if "_steps" in name},
    "payments": ("date", "code", "number"),
}
ROLLED_PAYMENT = (*LISTS["payments"], "code", "code")  # with a roll convention and a calendar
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


def is_word(column: str, text: str) -> bool:
    """Whether a column of numbers has a word that it takes: a stub's indices, or a second leg's `default`."""
    return text[0].isalpha() if column in _STUBS else column.endswith("_lag2") and text.lower() == "default"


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


def doubtful_from(column: str, cells: Cells) -> float:
    """The size from which a bare rate is read as a decimal, but may have been meant as a percentage."""
    if percent_from(column, cells) != 1 or cells.get("kind") == "recovery":
        return math.inf
    is_margin = column.startswith(("spread", "collateral_spread")) and "ticker" not in cells
    return 0.05 if is_margin or cells.get("kind") in ("xccy_basis", "swaption_vol", "cap_vol") else 0.15


def doubt_of(column: str, text: str, value: float, cells: Cells) -> str:
    """How a bare number is read, if it is a rate that may have been meant as a percentage."""
    return f"{column} {text} is read as {value:.0%}" if abs(value) > doubtful_from(column, cells) else ""


def is_fraction(column: str, cells: Cells) -> bool:
    """Whether a bare value under 1 is a decimal even in a file of percentages, as a recovery of 0.4 is."""
    kind = cells.get("kind", "") if column == "value" else ""
    return column in _FRACTIONS or kind in ("recovery", "fx_vol", "equity_vol", "commodity_vol")


def _words(text: str) -> str:
    return re.sub("[- _]+", "_", re.sub("(?<=[a-z])(?=[A-Z][a-z])", "_", text)).lower()


def _capitals(text: str) -> str:
    return text.upper().replace(" ", "")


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
    **dict.fromkeys(("kind", "type", "option", "exercise", "settlement", "averaging", "stub", "stub2"), _words),
    **{f"{day}_convention{leg}": _words for day in ("roll", "start", "end", "payment") for leg in _LEGS},
    **dict.fromkeys(("break_convention", "exercise_convention"), _words),
    **dict.fromkeys(("break_holder", "sector", "relation", "risk_class", "metric", "scope_type"), _words),
    **dict.fromkeys(("rating", "downgrade_trigger"), _capitals),
    **{f"{coupon}_day_count{leg}": _capitals for coupon in ("fixed", "float") for leg in _LEGS},
    **{f"{coupon}_frequency{leg}": _tenor for coupon in ("fixed", "float") for leg in _LEGS},
    "tenor": _tenor,
    **dict.fromkeys(("index", "index2"), _index),
    "point": _tenor,
}
