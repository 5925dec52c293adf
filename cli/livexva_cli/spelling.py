"""Filters' values, in any spelling that files take. A wrong one is refused, lest it pass for an empty result."""

from __future__ import annotations

import difflib
import re
from collections.abc import Collection

import click
from click.shell_completion import CompletionItem

from livexva import LivexvaError
from livexva.files.columns import CODES
from livexva.files.forms import squashed
from livexva_engine.errors import Invalid

_MOST_LISTED = 20


def refusal(what: str, text: str, known: Collection[str], listed: bool = True) -> str:
    spelt = {squashed(name): name for name in known}
    if near := difflib.get_close_matches(squashed(text), spelt, n=1, cutoff=0.7):
        return f"unknown {what} {text!r} (did you mean {spelt[near[0]]}?)"
    return f"unknown {what} {text!r}" + (
        f" (known: {', '.join(known)})" if listed and 0 < len(known) <= _MOST_LISTED else ""
    )


class Code(click.Choice):  # type: ignore[type-arg]
    """One of the choices, whatever its case, spaces and punctuation."""

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> str:
        spelt = {squashed(name): str(name) for name in self.choices}
        return spelt.get(squashed(value)) or self.fail(refusal("value", value, self.choices), param, ctx)


class Level(Code):
    """Counterparties, netting sets or trades, in the singular or the plural."""

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> str:
        spelt = {_singular(name): str(name) for name in self.choices}
        return spelt.get(_singular(value)) or super().convert(value, param, ctx)


def _singular(name: str) -> str:
    return re.sub("ies$", "y", squashed(name)).removesuffix("s")


def sector(text: str) -> str:
    from livexva_engine.capital.rules import SECTORS, parse_sector  # it brings in NumPy

    try:
        return parse_sector("sector", CODES["sector"](text.strip()))
    except Invalid:
        raise LivexvaError(refusal("sector", text, SECTORS)) from None


def rating(text: str) -> str:
    from livexva_engine.capital.rules import parse_rating

    spelt = CODES["rating"](text)
    return spelt if parse_rating(spelt) else "NR"


def _starting(start: str, names: Collection[str]) -> list[CompletionItem]:
    return [CompletionItem(name) for name in names if name.lower().startswith(start.lower())]


def complete_sector(context: click.Context, parameter: object, start: str) -> list[CompletionItem]:
    from livexva_engine.capital.rules import SECTORS

    return _starting(start, SECTORS)


def complete_rating(context: click.Context, parameter: object, start: str) -> list[CompletionItem]:
    from livexva_engine.capital.rules import GRADES

    return _starting(start, (*GRADES, "NR"))
