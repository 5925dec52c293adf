"""The regulatory tables, a jurisdiction's changes to them, and the names that index them."""

import re
import tomllib
from collections.abc import Mapping
from importlib import resources
from typing import Any

import numpy as np

from livexva_engine.errors import Invalid, between, one_of, unknown

Rules = Mapping[str, Any]  # laid out as basel.toml
BASEL: Rules = tomllib.loads(resources.files(__package__).joinpath("basel.toml").read_text())
GRADES = ("AAA", "AA", "A", "BBB", "BB", "B", "CCC")
QUALITIES = ("IG", "HY", "NR")
RELATIONS = {"direct": "direct", "legal": "legal", "sector": "sector_region", "sector_region": "sector_region"}
SECTORS = tuple(BASEL["ba_cva"]["weights"])
_SECTOR_ALIASES = {"industrial": "basic_materials", "health": "health_care"}
_FRACTIONS = re.compile("correlation|gamma|weight|beta|_floor|share|between_|across_|confidence|disallowance|factors")
_LAYOUT = ("tenors", "index_bucket", "other_bucket", "segments")  # these name risk factors, and are not parameters


def overridden(changes: object, name: str, table: Rules = BASEL) -> Rules:
    """The tables with some values replaced. Each must have the form of the one that it replaces."""
    if not isinstance(changes, Mapping):
        raise Invalid(f"{name} must be a table")
    result = dict(table)
    for key, value in changes.items():
        if key not in table or key in _LAYOUT:
            raise Invalid(f"{name}: {unknown('rule', key, [known for known in table if known not in _LAYOUT])}")
        replace = overridden if isinstance(table[key], Mapping) else _replacement
        result[key] = replace(value, f"{name}.{key}", table[key])
    return result


def _replacement(value: Any, name: str, shipped: Any) -> Any:
    if not isinstance(shipped, list):
        if isinstance(shipped, str):
            if not isinstance(value, str):
                raise Invalid(f"{name} must be text")
            return value
        if type(value) not in (int, float):
            raise Invalid(f"{name} must be a number, not {value!r}")
        is_fraction = shipped <= 1 and _FRACTIONS.search(name) and "maturity" not in name
        low, high = (0, 1) if is_fraction else (1e-9 if shipped else 0, 1e6)
        return between(name, value, low, high)
    is_names = isinstance(shipped[0], str)
    if not isinstance(value, list) or (len(value) != len(shipped) and not is_names):
        raise Invalid(f"{name} must be a list" + ("" if is_names else f" of {len(shipped)}"))
    items = [_replacement(item, name, shipped[0 if is_names else n]) for n, item in enumerate(value)]
    if isinstance(shipped[0], list) and not (np.array_equal(items, np.transpose(items)) and np.diag(items).min() == 1):
        raise Invalid(f"{name} must be symmetric, with ones on its diagonal")
    return items


def parse_sector(field: str, text: str) -> str:
    key = text.lower().replace(" ", "_")
    return one_of(field, _SECTOR_ALIASES.get(key, key), SECTORS)


def parse_rating(text: str) -> str:
    """The grade without its notch, or empty for an unrated name. The rules' lowest grade, CCC, takes in CC and C."""
    if text.upper() in ("", "NR"):
        return ""
    match = re.fullmatch(r"(A{1,3}|B{1,3}|C{1,3})[+-]?", text.upper())
    if not match:
        raise Invalid(f"rating must be from AAA to C, or empty for unrated, not {text!r}")
    return "CCC" if match[1].startswith("C") else match[1]


def quality_of(grade: str) -> str:
    return "NR" if not grade else "IG" if grade in GRADES[:4] else "HY"
