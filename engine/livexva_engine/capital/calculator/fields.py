"""Reading nested inputs, with refusals that give the path to the field."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import Any

import numpy as np

from livexva_engine.arrays import Floats
from livexva_engine.errors import Invalid, between, one_of

Outputs = dict[str, float]
_LARGEST = 1e30


class Fields:
    """A field with no default is required."""

    def __init__(self, given: object, path: str) -> None:
        if not isinstance(given, dict):
            raise Invalid(f"{path or 'the case'} must be an object")
        self.path, self._given, self._unread = path, given, set(given)
        self._children: list[Fields] = []
        self.warnings: list[str] = []

    def __contains__(self, name: str) -> bool:
        return self._given.get(name) is not None

    def __iter__(self) -> Iterator[str]:
        return iter(self._given)

    def name(self, field: str) -> str:
        return f"{self.path}.{field}" if self.path else field

    def _take(self, field: str, kinds: tuple[type, ...], what: str, default: object) -> Any:
        self._unread.discard(field)
        value = self._given[field] if field in self else default
        if value is None:
            raise Invalid(f"{self.name(field)} is required")
        if type(value) not in kinds:
            raise Invalid(f"{self.name(field)} must be {what}, not {value!r}")
        return value

    def raw(self, field: str, default: dict[str, Any]) -> dict[str, Any]:
        return self._take(field, (dict,), "an object", default)

    def number(self, field: str, default: float | None = None, low: float = -_LARGEST, high: float = _LARGEST) -> float:
        return float(between(self.name(field), self._take(field, (int, float), "a number", default), low, high))

    def amount(self, field: str, default: float | None = None) -> float:
        """Zero or more."""
        return self.number(field, default, low=0)

    def positive(self, field: str, default: float | None = None) -> float:
        return self.number(field, default, low=1e-12)

    def flag(self, field: str) -> bool:
        return self._take(field, (bool,), "true or false", False)

    def text(self, field: str, default: str | None = None) -> str:
        value = self._take(field, (str, int, float), "text", default)
        return value if isinstance(value, str) else f"{value:.17g}"

    def texts(self, field: str) -> list[str]:
        items = Fields(dict(enumerate(self._take(field, (list,), "a list", None))), self.name(field))
        return [items.text(position) for position in items]

    def choice(self, field: str, choices: Collection[str]) -> str:
        return one_of(self.name(field), self.text(field), choices)

    def series(self, field: str, length: int | None = None) -> Floats:
        """Numbers that are zero or more."""
        items = Fields(dict(enumerate(self._take(field, (list,), "a list", None))), self.name(field))
        if length not in (None, len(items._given)):
            raise Invalid(f"{items.path} must have {length} entries, not {len(items._given)}")
        return np.array([items.amount(position) for position in items._given])

    def is_table(self, field: str) -> bool:
        return isinstance(self._given.get(field), dict)

    def table(self, field: str, required: bool = True) -> Fields:
        self._children.append(
            Fields(self._take(field, (dict,), "an object", None if required else {}), self.name(field))
        )
        return self._children[-1]

    def rows(self, field: str, required: bool = True) -> list[Fields]:
        items = self._take(field, (list,), "a list", None if required else [])
        rows = [Fields(item, f"{self.name(field)}[{position}]") for position, item in enumerate(items)]
        self._children += rows
        return rows

    def skip(self, *fields: str) -> None:
        """Accepts fields that are allowed, but play no part here."""
        self._unread.difference_update(fields)

    def check_all_read(self) -> None:
        if unread := sorted(field for field in self._unread if field in self):
            raise Invalid(f"{self.path or 'the case'} has no use for {', '.join(unread)}")
        for child in self._children:
            child.check_all_read()
