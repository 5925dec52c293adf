"""The ways in which people write a number or a date, and our own way."""

from __future__ import annotations

import difflib
import re
import unicodedata
from collections.abc import Collection
from datetime import date, timedelta
from decimal import Decimal

Cells = dict[str, str]  # one row, by column
Lines = list[tuple[int, list[str]]]  # rows of cells, each with its number
Readings = dict[str, str]  # what a cell says in our form, under each convention that it fits

FLAGS = dict.fromkeys(("true", "yes", "y", "1"), True) | dict.fromkeys(("false", "no", "n", "0"), False)
POWERS = {"%": -2, "bp": -4, "bps": -4, "k": 3, "m": 6, "mm": 6, "mn": 6, "mio": 6, "b": 9, "bn": 9}
_NUMBER = re.compile(r"([-+]?) ?([0-9.,][0-9.,' ]*?)(e[-+]?[0-9]{1,3})? ?(%|bps?|k|m[mn]?|mio|bn?|)(-?)", re.ASCII)
_TYPOGRAPHY = str.maketrans("−–’\xa0\u202f\u2009", "--'   ")
_DIGITS = {
    mark: re.compile(
        rf"([0-9]*|[1-9][0-9]{{0,2}}(?P<by>[{group}' ])(?:[0-9]{{2,3}}(?P=by))*[0-9]{{3}})(?:[{point}]([0-9]*))?"
    )
    for mark, point, group in (("point", ".", ","), ("comma", ",", "."))
}
_TIME = re.compile(r"(?:t|,? +)[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)? ?(?:[ap]m|z|utc|[-+]00:?00)?$")
_MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_EXCEL_EPOCH, _EXCEL_DAYS = date(1899, 12, 30), range(20_000, 100_000)  # 1954 to 2173
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


class Exact(str):
    """A number in our form, which no convention can change: from a workbook's cell, or for one."""

    __slots__ = ()


def composed(text: str) -> str:
    """So that names that look the same are the same."""
    return text if text.isascii() else unicodedata.normalize("NFC", text).replace("\xa0", " ").replace("\u200b", "")


def squashed(name: str) -> str:
    """Without case, spaces or punctuation."""
    return re.sub(r"[\W_]+", "", name.lower())


def suggestion(text: str, known: Collection[str]) -> str:
    near = difflib.get_close_matches(text.lower(), known, n=1, cutoff=0.7) if len(text) < 100 else []
    return f" (did you mean {near[0]}?)" if near else ""


def show_number(value: float, as_percent: bool = False) -> Exact:
    """The shortest text that reads back as the same float."""
    return Exact(f"{Decimal(repr(value)).scaleb(2):f}%" if as_percent else repr(value).removesuffix(".0"))


def number_readings(text: str) -> tuple[Readings, str]:
    """By decimal mark, and the unit that follows it."""
    text = text.translate(_TYPOGRAPHY).lower()
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1].strip()
    if len(text) > 60 or not (match := _NUMBER.fullmatch(text)) or (match[1] and match[5]):
        return {}, ""
    sign, digits, exponent, unit, trailing = match.groups("")
    readings = {}
    for mark, pattern in _DIGITS.items():
        if (parts := pattern.fullmatch(digits)) and (parts[1] or parts[3]):
            readings[mark] = f"{sign or trailing}{re.sub('[^0-9]', '', parts[1]) or 0}.{parts[3] or 0}{exponent}"
    if len(readings) == 2 and (unit == "%" or exponent):  # nobody groups the thousands of those
        readings = {mark: x for mark, x in readings.items() if ",."[mark == "comma"] not in digits}
    return readings, unit


def _day(year: str, month: int, day: str) -> str:
    number = int(year) if len(year) == 4 else int(year) + (2000 if int(year) < 90 else 1900)
    try:
        return date(number, month, int(day)).isoformat() if len(year) in (2, 4) else ""
    except ValueError:
        return ""


def date_readings(text: str) -> Readings:
    """By the order of day and month; under "" where there is no doubt of it."""
    text = _TIME.sub("", text.lower().translate(_TYPOGRAPHY)) if len(text) < 60 else ""
    parts = re.findall("[0-9]+|[a-z]+", re.sub(r"(?<=[0-9])(st|nd|rd|th)\b", "", text))
    readings = {}
    if re.fullmatch(r"[0-9]{5}(\.[0-9]*)?", text) and int(parts[0]) in _EXCEL_DAYS:
        readings[""] = (_EXCEL_EPOCH + timedelta(int(parts[0]))).isoformat()
    elif re.fullmatch("[0-9]{8}", text):
        readings[""] = _day(text[:4], int(text[4:6]), text[6:]) if "19" <= text[:2] <= "21" else ""
    elif len(parts) == 3 and re.fullmatch(r"[a-z0-9][a-z0-9 .,/-]*", text):
        numbers = [part for part in parts if part.isdigit() and len(part) <= 4]
        months = [n for n, name in enumerate(_MONTHS, 1) for part in parts if len(part) > 2 and name.startswith(part)]
        if len(numbers) == 2 and months:
            year, day = numbers if len(numbers[0]) == 4 else numbers[::-1]
            readings[""] = _day(year, months[0], day)
        elif len(numbers) == 3 and len(parts[0]) == 4:
            readings[""] = _day(parts[0], int(parts[1]), parts[2])
        elif len(numbers) == 3:
            readings["day-first"] = _day(parts[2], int(parts[1]), parts[0])
            readings["month-first"] = _day(parts[2], int(parts[0]), parts[1])
    return {order: day for order, day in readings.items() if day}


def escaped(cell: str) -> str:
    """Text that a spreadsheet would run gets an apostrophe."""
    return "'" + cell if _FORMULA.match(cell) and not isinstance(cell, Exact) else cell


def unescaped(cell: str) -> str:
    if cell.startswith("'") and _FORMULA.match(cell):
        return cell[1:]
    return cell[2:-1] if re.fullmatch('="[^"]*"', cell) else cell  # how exports keep leading zeros
