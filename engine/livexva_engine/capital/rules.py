"""The regulatory tables, and the names that index them."""

import re
import tomllib
from importlib import resources
from typing import Any

from livexva_engine.errors import Invalid, one_of

BASEL: dict[str, Any] = tomllib.loads(resources.files(__package__).joinpath("basel.toml").read_text())
GRADES = ("AAA", "AA", "A", "BBB", "BB", "B", "CCC")
INVESTMENT_GRADES = GRADES[:4]
_SECTOR_ALIASES = {"industrial": "basic_materials", "health": "health_care"}


def parse_sector(field: str, text: str) -> str:
    key = text.lower().replace(" ", "_")
    return one_of(field, _SECTOR_ALIASES.get(key, key), BASEL["ba_cva"]["weights"])


def parse_rating(text: str) -> str:
    """The grade without its notch, or empty for an unrated name. The rules' lowest grade, CCC, takes in CC and C."""
    if text.upper() in ("", "NR"):
        return ""
    match = re.fullmatch(r"(A{1,3}|B{1,3}|C{1,3})[+-]?", text.upper())
    if not match:
        raise Invalid(f"rating must be from AAA to C, or empty for unrated, not {text!r}")
    return "CCC" if match[1].startswith("C") else match[1]
