"""Refusals of input, each naming what was wrong."""

from __future__ import annotations

import difflib
import math
from collections.abc import Collection
from types import TracebackType
from typing import NamedTuple

MAX_LISTED = 20
MAX_ID_LENGTH = 200


class Problem(NamedTuple):
    subject: str  # such as "trade T1", or empty
    reason: str

    def __str__(self) -> str:
        return f"{self.subject}: {self.reason}" if self.subject else self.reason


class Refusal(Exception):
    """Input that cannot be accepted, for one reason or several."""

    def __init__(self, *problems: str | Problem) -> None:
        super().__init__(*problems)
        self.problems = [Problem("", item) if isinstance(item, str) else item for item in problems]

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:MAX_LISTED]]
        unlisted = len(self.problems) - len(lines)
        return "\n".join([*lines, f"and {unlisted} more"] if unlisted else lines)

    def within(self, subject: str) -> Refusal:
        return type(self)(*(Problem(subject, str(problem)) for problem in self.problems))


class Invalid(Refusal):
    """Wrong whatever else the book holds."""


class NotFound(Refusal):
    """Names a trade, netting set, counterparty or quote that is not in the book."""


class Duplicate(Refusal):
    """Reuses an id."""


class Unmet(Refusal):
    """Needs something that the book lacks, such as a curve, a fixing or a model."""


class about:
    """Names the subject of a refusal raised inside, and raises it again or adds it to `found`.

    It wraps every trade and quote, and a generator-based context manager would be three times as slow.
    """

    def __init__(self, subject: str, found: list[Refusal] | None = None) -> None:
        self._subject, self._found = subject, found

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: TracebackType | None) -> bool | None:
        if not isinstance(error, Refusal):
            return None
        if self._found is None:
            raise error.within(self._subject) from None
        self._found.append(error.within(self._subject))
        return True


class Refusals:
    """Gathers refusals, so that one answer reports them all. The first decides the kind."""

    def __init__(self) -> None:
        self._found: list[Refusal] = []

    def __enter__(self) -> Refusals:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: TracebackType | None) -> None:
        if error is None and self._found:
            raise type(self._found[0])(*(problem for refusal in self._found for problem in refusal.problems))

    def about(self, subject: str) -> about:
        return about(subject, self._found)


def unknown(what: str, name: str, known: Collection[str]) -> str:
    """A message for a name that is not among the known ones, with the nearest if one is near."""
    if not name:
        return f"{what} is required"
    if len(known) <= 8:
        return f"unknown {what} {name!r}" + (f" (known: {', '.join(known)})" if known else "")
    near = difflib.get_close_matches(name, known, n=1, cutoff=0.75) if len(known) <= 5000 else []
    return f"unknown {what} {name!r}" + (f" (did you mean {near[0]!r}?)" if near else "")


def one_of(what: str, name: str, known: Collection[str]) -> str:
    if name not in known:
        raise Invalid(unknown(what, name, known))
    return name


def between(field: str, value: float, low: float, high: float, hint: str = "") -> float:
    if low <= value <= high:
        return value
    if not math.isfinite(value):
        raise Invalid(f"{field} must be a finite number, not {value}")
    raise Invalid(f"{field} must be from {low:g} to {high:g}, not {value:g}{hint}")


def positive(field: str, value: float) -> float:
    if value <= 0:
        raise Invalid(f"{field} must be given and positive, not {value:g}")
    return between(field, value, 0, 1e16)


def decimal_rate(field: str, value: float, low: float = -1.0, high: float = 1.0) -> float:
    return between(field, value, low, high, " (4.3% is written 0.043)")


def check_id(field: str, text: str) -> str:
    if not text:
        raise Invalid(f"{field} is required")
    if len(text) > MAX_ID_LENGTH or not text.isprintable() or text != text.strip():
        raise Invalid(f"{field} must be at most {MAX_ID_LENGTH} printable characters, with no space at either end")
    return text


def at_most(what: str, count: int, most: int) -> None:
    if count > most:
        raise Invalid(f"there may be at most {most:,} {what}, not {count:,}")
