"""The regulatory tables, and the names that index them."""

import re
import tomllib
from importlib import resources
from typing import Any

from livexva_engine.errors import Invalid, one_of

BASEL: dict[str, Any] = tomllib.loads(resources.files(__package__).joinpath("basel.toml").read_text())
INVESTMENT_GRADES = ("AAA", "AA", "A", "BBB")
_SECTOR_ALIASES = {"industrial": "basic_materials", "health": "health_care"}


def parse_sector(field: str, text: str) -> str:
    key = text.lower().replace(" ", "_")
    return one_of(field, _SECTOR_ALIASES.get(key, key), BASEL["ba_cva"]["weights"])


def parse_rating(text: str) -> str:
    """The grade without its notch, or empty for an unrated name."""
    if text.upper() in ("", "NR"):
        return ""
    match = re.fullmatch(r"(A{1,3}|B{1,3}|CCC)[+-]?", text.upper())
    if not match:
        raise Invalid(f"rating must be from AAA to CCC, or empty for unrated, not {text!r}")
    return match[1]
