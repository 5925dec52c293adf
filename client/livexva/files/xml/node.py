"""An element that remembers what was read of it, so that whatever was not can be refused by name."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from datetime import date
from typing import TypeVar

from livexva.files.forms import FLAGS

T = TypeVar("T")
_DATE = re.compile(r"(\d{4})([-/.]?)(\d\d)\2(\d\d)(?:Z|[+-]\d\d:\d\d)?")


class Unsupported(Exception):
    """Why a file, or an item in it, cannot be converted."""


def parse_date(name: str, text: str) -> date:
    """The years leave room for any tenor's arithmetic."""
    try:
        if (match := _DATE.fullmatch(text)) and 1900 <= int(match[1]) < 2300:
            return date(int(match[1]), int(match[3]), int(match[4]))
    except ValueError:
        pass
    raise Unsupported(f"{name} must be a date like 2026-06-30, not {text[:40]!r}")


class Node:
    """Accessors take a child's tag, or "." for the element itself. Without a default, the child is required."""

    __slots__ = ("attributes", "children", "is_passed", "is_read", "namespace", "objection", "tag", "value")

    def __init__(self, tag: str, attributes: dict[str, str], namespace: str = "") -> None:
        self.tag, self.attributes, self.namespace = tag, attributes, namespace
        self.children: list[Node] = []
        self.value = self.objection = ""
        self.is_read = self.is_passed = False

    def __contains__(self, tag: str) -> bool:
        return tag in [child.tag for child in self.children]

    def walk(self) -> Iterator[Node]:
        waiting = [self]
        while waiting:
            yield (node := waiting.pop())
            waiting += reversed(node.children)

    def all(self, tag: str) -> list[Node]:
        found = [child for child in self.children if child.tag == tag]
        for child in found:
            child.is_read = True
        return found

    def find(self, *tags: str) -> Node | None:
        """The first child with any of the tags. A second stays unread."""
        for child in (self,) if "." in tags else self.children:
            if child is self or child.tag in tags:
                child.is_read = True
                return child
        return None

    def one(self, *tags: str) -> Node:
        if found := self.find(*tags):
            return found
        others = list(dict.fromkeys(child.tag for child in self.children if not child.is_read))[:8]
        raise Unsupported(
            f"{self.tag} needs {' or '.join(tags)}" + (f", and has {', '.join(others)}" if others else "")
        )

    def optional(self, tag: str) -> Node:
        """An empty element stands for one that is absent."""
        return self.find(tag) or Node(tag, {})

    def skip(self, *tags: str) -> None:
        """For children that cannot affect value or exposure."""
        for child in self.children:
            if child.tag in tags:
                child.is_read = child.is_passed = True

    def _name(self, tag: str) -> str:
        return self.tag if tag == "." else tag

    def text(self, tag: str = ".", default: str | None = None) -> str:
        if default is not None:
            return self.optional(tag).value or default
        if not (value := self.one(tag).value):
            raise Unsupported(f"{self._name(tag)} is empty")
        return value

    def number(self, tag: str = ".", default: float | None = None) -> float:
        text = self.text(tag, None if default is None else repr(default))
        try:
            if math.isfinite(value := float(text)) and abs(value) < 1e18:
                return value
        except ValueError:
            pass
        raise Unsupported(f"{self._name(tag)} must be a number, not {text[:40]!r}")

    def positive(self, tag: str = ".", default: float | None = None) -> float:
        if (value := self.number(tag, default)) <= 0:
            raise Unsupported(f"{self._name(tag)} must be positive, not {value:g}")
        return value

    def integer(self, tag: str = ".", default: int | None = None) -> int:
        if not (value := self.number(tag, default)).is_integer() or abs(value) >= 1000:
            raise Unsupported(f"{self._name(tag)} must be a whole number under 1,000, not {value:g}")
        return int(value)

    def date(self, tag: str = ".") -> date:
        return parse_date(self._name(tag), self.text(tag))

    def currency(self, tag: str, default: str | None = None) -> str:
        if not re.fullmatch("[A-Z]{3}", code := self.text(tag, default)):
            raise Unsupported(f"{self._name(tag)} must be a code like USD, not {code[:40]!r}")
        return code

    def choice(self, tag: str, choices: Mapping[str, T], default: str | None = None) -> T:
        """In any letter case."""
        text = self.text(tag, default)
        for name, chosen in choices.items():
            if name.lower() == text.lower():
                return chosen
        raise Unsupported(f"{self._name(tag)} {text[:40]} is not supported")

    def flag(self, tag: str, default: bool | None = False) -> bool:
        return self.choice(tag, FLAGS, None if default is None else str(default))

    def expect(self, tag: str, *allowed: str | float) -> None:
        """Objects to a child with any other value."""
        if (child := self.find(tag)) and not any(child._equals(value) for value in allowed):
            child.refuse(f"{tag} {child.value[:40]} in {self.tag}")

    def _equals(self, value: str | float) -> bool:
        if isinstance(value, str):
            return self.value.lower() == value.lower()
        return (self.flag(".") if isinstance(value, bool) else self.number()) == value

    def refuse(self, feature: str) -> None:
        """Reading goes on, so that one message names all that stands in the way."""
        self.objection = f"{self.objection}, {feature}" if self.objection else feature

    def objections(self) -> list[str]:
        return [node.objection for node in self.walk() if node.objection]

    def unread(self) -> Iterator[str]:
        for child in self.children:
            if not child.is_read:
                yield f"{child.tag} in {self.tag}"
            elif not child.is_passed:
                yield from child.unread()
