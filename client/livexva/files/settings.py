"""settings.toml, which is the Settings message field for field, and `pfe.history`."""

from __future__ import annotations

from datetime import date
from pathlib import Path
from typing import Any, Unpack

import tomli_w
from google.protobuf import json_format
from google.protobuf.message import Message
from google.protobuf.struct_pb2 import Struct

from livexva.errors import FileError
from livexva.files.dotted import dotted_rows, set_dotted
from livexva.files.estimates import add_estimates
from livexva.files.forms import Lines, squashed
from livexva.files.hints import Hints
from livexva.files.rows import CellError
from livexva.files.sources import FilePath
from livexva.files.toml import message_of, parse_toml, read_toml
from livexva.v1.settings_pb2 import Settings

HISTORY_KEY = "pfe.history"  # the one key that is no field


def _take_histories(table: dict[str, Any], path: FilePath) -> list[Path]:
    section, key = HISTORY_KEY.split(".")
    named = table[section].pop(key, []) if isinstance(table.get(section), dict) else []
    names = named if isinstance(named, list) else [named]
    if not all(isinstance(name, str) for name in names):
        raise FileError(f"{path}: {HISTORY_KEY} must be a file's name in quotes, or a list of them")
    return [Path(path).parent / name for name in names]


def histories_named(path: FilePath) -> list[Path]:
    return _take_histories(read_toml(path), path)


def read_settings(path: FilePath, **hints: Unpack[Hints]) -> Settings:
    """`pfe.history` names a file, or several, beside this one. The message has the estimates in its place."""
    return _settings(read_toml(path, hints.get("encoding", "")), path, hints)


def settings_in_sheet(lines: Lines, path: FilePath, hints: Hints) -> Settings:
    """Each row is a dotted key and its value; or the sheet is the lines of settings.toml."""
    rows = [(number, [cell for cell in cells if cell.strip()]) for number, cells in lines]
    if all(len(cells) == 1 for _, cells in rows):
        return _settings(parse_toml("\n".join(cells[0] for _, cells in rows), f"{path}, sheet settings"), path, hints)
    table: dict[str, Any] = {}
    for number, cells in rows:
        if len(cells) > 1 and squashed(cells[1]) != "value" and not cells[0].startswith("#"):
            try:
                set_dotted(table, Settings.DESCRIPTOR, cells[0].strip(), cells[1])
            except CellError as error:
                raise FileError(f"{path}, sheet settings, row {number}: {error}") from None
    return _settings(table, path, hints)


def settings_grid(settings: Settings) -> list[list[str]]:
    """As `settings_in_sheet` reads it."""
    return [["setting", "value"], *dotted_rows(_given(settings))]


def _settings(table: dict[str, Any], path: FilePath, hints: Hints) -> Settings:
    histories = _take_histories(table, path)
    settings = message_of(Settings, table, path)
    for history in histories:
        add_estimates(settings, history, hints)
    if table.get("capital", {}).get("approaches") == []:  # a message cannot tell an empty list from none given
        settings.capital.approaches.append("none")
    return settings


def _given(message: Message) -> dict[str, Any]:
    if isinstance(message, Struct):
        return json_format.MessageToDict(message)
    table: dict[str, Any] = {}
    for field, value in message.ListFields():
        if field.message_type and field.message_type.GetOptions().map_entry:
            table[field.name] = {
                key: _given(item) if isinstance(item, Message) else item for key, item in sorted(value.items())
            }
        else:
            table[field.name] = list(value) if field.is_repeated else _given(value) if field.message_type else value
    return table


def show_settings(settings: Settings) -> str:
    return tomli_w.dumps(_given(settings) | {"as_of": date.fromisoformat(settings.as_of)})
