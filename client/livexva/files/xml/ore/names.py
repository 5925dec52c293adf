"""ORE's names for calendars, conventions, day counts and indices."""

from __future__ import annotations

from livexva.files.xml import terms
from livexva.files.xml.node import Node, Unsupported
from livexva.files.xml.schedules import UNADJUSTED, Adjustment, Tenor


def _by_spelling(spellings: dict[str, str]) -> dict[str, str]:
    return {spelling: ours for ours, theirs in spellings.items() for spelling in theirs.split("|")}


DAY_COUNTS = _by_spelling({
    "ACT/360": "A360|ACT/360|Actual/360",
    "ACT/365F": "A365|A365F|ACT/365|ACT/365.FIXED|Actual/365 (Fixed)",
    "30U/360": "T360|30/360|30/360 US|30/360 (US)|30U/360|30US/360|ACT/nACT",
    "30/360": "30/360 (Bond Basis)",
    "30E/360": "30E/360|30E/360 (Eurobond Basis)|30E/360.ICMA",
    "ACT/ACT": "ACT|ACT/ACT|ACT/ACT.ISDA|ActActISDA|Actual/Actual (ISDA)",
})  # fmt: skip
_CONVENTIONS = _by_spelling({
    "modified_following": "MF|ModifiedFollowing|Modified Following|MODIFIEDF|MODFOLLOWING",
    "following": "F|Following",
    "preceding": "P|Preceding",
    "modified_preceding": "MP|ModifiedPreceding|Modified Preceding|MODIFIEDP",
    UNADJUSTED: "U|Unadjusted|INDIFF|NONE",
})  # fmt: skip
_CALENDARS = terms.CENTRES | _by_spelling({
    "TARGET": "TGT|EUR", "US": "USD|USA|US-SET|USNY|NYB", "NYSE": "US-NYSE|XNYS", "UK": "GB|GBP|GBR|LNB",
    "Japan": "JP|JPY|JPN|TKB", "Switzerland": "CH|CHF|CHE|ZUB", "Canada": "CA|CAD|CAN|TRB",
    "Australia": "AU|AUD|AUS|SYB", "Sweden": "SE|SEK|SWE", "Norway": "NO|NOK|NOR", "Denmark": "DK|DKK|DNK",
    "NewZealand": "NZ|NZD", "Germany": "DE", "France": "FR", "Italy": "IT", "HongKong": "HK|HKD", "Singapore": "SG|SGD",
    "SouthAfrica": "ZA|ZAR", "Poland": "PL|PLN", "CzechRepublic": "CZ|CZK", "Hungary": "HU|HUF", "Mexico": "MX|MXN",
    "India": "IN|INR", "WEEKENDS": "WeekendsOnly",
})  # fmt: skip


def read_calendar(node: Node, tag: str, default: str = "") -> str:
    """Empty for ORE's NullCalendar, which is open every day."""
    if tag not in node:
        return default
    names = (name.strip() for name in node.text(tag).split(","))
    return terms.joint_calendar(_CALENDARS.get(name, name) for name in names if name != "NullCalendar")


def read_adjustment(node: Node, tag: str, calendar: str, default: str) -> Adjustment:
    convention = node.choice(tag, _CONVENTIONS) if tag in node else default
    return Adjustment(convention if calendar else UNADJUSTED, calendar)


def read_index(node: Node, currency: str) -> tuple[str, bool]:
    """Our name for it, and whether it is an overnight rate."""
    name = node.text("Index")
    own_currency, _, rest = name.upper().partition("-")
    family, _, tenor = rest.partition("-")
    if own_currency != currency:
        raise Unsupported(f"Index {name[:40]} is not supported in {currency}")
    if family in terms.OVERNIGHT and tenor in ("", "1D", "ON"):
        return f"{currency}-{terms.OVERNIGHT[family]}", True
    if family in terms.TERM and tenor:
        return terms.term_index(currency, family, Tenor.parse(tenor)), False
    raise Unsupported(f"Index {name[:40]} is not supported")
