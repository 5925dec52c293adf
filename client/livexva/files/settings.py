"""settings.toml, which is the Settings message field for field."""

from __future__ import annotations

import difflib
import json
import tomllib
from datetime import date
from typing import Any

import tomli_w
from google.protobuf import json_format
from google.protobuf.message import Message
from google.protobuf.struct_pb2 import Struct

from livexva.errors import FileError
from livexva.files.rows import CellError, FilePath, parse_number, read_bytes
from livexva.v1.settings_pb2 import Settings


def read_settings(path: FilePath) -> Settings:
    settings = Settings()
    try:
        table = tomllib.loads(read_bytes(path, 16 * 2**20).decode("utf-8-sig"))
        _fill(settings, table, "")
    except OSError as error:
        raise FileError(f"{path}: {error.strerror}") from None
    except (tomllib.TOMLDecodeError, UnicodeDecodeError, CellError) as error:
        raise FileError(f"{path}: {error}") from None
    if table.get("capital", {}).get("approaches") == []:  # a message cannot tell an empty list from none given
        settings.capital.approaches.append("none")
    return settings


def _table(value: object, name: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise CellError(f"{name} must be a table")
    return value


def _fill(message: Message, table: dict[str, Any], prefix: str) -> None:
    fields: Any = message.DESCRIPTOR.fields_by_name
    for key, value in table.items():
        name = prefix + key
        if key not in fields:
            near = difflib.get_close_matches(key, list(fields), n=1)
            raise CellError(f"unknown setting {name}" + (f" (did you mean {prefix}{near[0]}?)" if near else ""))
        field, target = fields[key], getattr(message, key)
        if field.message_type and field.message_type.GetOptions().map_entry:
            item_field = field.message_type.fields_by_name["value"]
            for item, entry in _table(value, name).items():
                if item_field.message_type:
                    _fill(target[item], _table(entry, f"{name}.{item}"), f"{name}.{item}.")
                else:
                    target[item] = _scalar(item_field, entry, f"{name}.{item}")
        elif field.is_repeated:
            if not isinstance(value, list):
                raise CellError(f"{name} must be a list")
            target.extend(_scalar(field, item, name) for item in value)
        elif isinstance(target, Struct):
            try:
                json_format.ParseDict(json.loads(json.dumps(_table(value, name), allow_nan=False)), target)
            except (TypeError, ValueError):
                raise CellError(f"{name} may hold only finite numbers and text") from None
        elif field.message_type:
            _fill(target, _table(value, name), name + ".")
        else:
            try:
                setattr(message, key, _scalar(field, value, name))
            except ValueError:
                raise CellError(f"{name} is out of range: {value}") from None


def _scalar(field: Any, value: object, name: str) -> object:
    if field.type == field.TYPE_DOUBLE and type(value) in (str, int, float):
        return parse_number(name, str(value))
    if field.type == field.TYPE_STRING and type(value) is date:
        return value.isoformat()
    expected = {field.TYPE_STRING: str, field.TYPE_BOOL: bool, field.TYPE_DOUBLE: float}.get(field.type, int)
    if type(value) is not expected:
        kinds = {str: "text in quotes", bool: "true or false", float: "a number", int: "a whole number"}
        raise CellError(f"{name} must be {kinds[expected]}, not {value!r}")
    return value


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
