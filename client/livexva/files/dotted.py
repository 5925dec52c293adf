"""Settings as rows of a dotted key and a value, for a workbook."""

from __future__ import annotations

import json
import re
import tomllib
from collections.abc import Iterator, Mapping
from typing import Any

from livexva.files.forms import Exact, date_readings, show_number
from livexva.files.rows import CellError


def dotted_rows(table: Mapping[str, Any], prefix: str = "") -> Iterator[list[str]]:
    for key, value in table.items():
        name = prefix + (key if re.fullmatch(r"[\w-]+", key) else json.dumps(key, ensure_ascii=False))
        if isinstance(value, dict) and value:
            yield from dotted_rows(value, name + ".")
        elif isinstance(value, str):
            yield [name, value]
        else:
            yield [name, show_number(value) if type(value) is float else json.dumps(value)]


def _parsed(text: str) -> Any:
    try:
        return tomllib.loads(f"value = {text.lower() if text.lower() in ('true', 'false') else text}")["value"]
    except (tomllib.TOMLDecodeError, RecursionError):
        return text


def set_dotted(table: dict[str, Any], message: Any, key: str, text: str) -> None:
    """The message's fields say where a key ends, so one like rates.USD:fx.EURUSD needs no quotes, and what is text."""
    parts = [a or b for a, b in re.findall(r'"([^"]*)"|([^."]+)', key)]
    field = None
    path: list[str] = []
    while parts:
        path.append(parts.pop(0))
        field = message.fields_by_name.get(path[-1]) if message else None
        message = field and field.message_type
        if message and message.GetOptions().map_entry and parts:
            field = message.fields_by_name["value"]
            message = field.message_type
            count = 1 if field.message_type else len(parts)
            path.append(".".join(parts[:count]))
            del parts[:count]
    value: Any = text if isinstance(text, Exact) else text.strip()
    if path == ["as_of"]:
        value = date_readings(value).get("", value)
    elif not (field and field.type == field.TYPE_STRING) or value.startswith(("[", '"')):
        value = _parsed(value)
    elif field.is_repeated:
        value = [part.strip() for part in re.split("[,;]", value)]
    for name in path[:-1]:
        if not isinstance(table := table.setdefault(name, {}), dict):
            raise CellError(f"{key} conflicts with an earlier row")
    if not path or path[-1] in table:
        raise CellError(f"{key} is given twice")
    table[path[-1]] = str(value) if isinstance(value, Exact) else value
