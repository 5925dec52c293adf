"""TOML files that are a message, field for field."""

from __future__ import annotations

import difflib
import json
import math
import tomllib
from datetime import date
from typing import Any, TypeVar

from google.protobuf import json_format
from google.protobuf.descriptor import FieldDescriptor
from google.protobuf.message import Message
from google.protobuf.struct_pb2 import Struct

from livexva.errors import FileError
from livexva.files.forms import composed
from livexva.files.rows import CellError, parse_number
from livexva.files.sources import FilePath, decode, read_bytes
from livexva.v1.analysis_pb2 import Scenario, Scenarios

M = TypeVar("M", bound=Message)
_RANGES = {
    FieldDescriptor.TYPE_INT32: (-(2**31), 2**31),
    FieldDescriptor.TYPE_UINT32: (0, 2**32),
    FieldDescriptor.TYPE_UINT64: (0, 2**64),
}


def read_toml(path: FilePath, encoding: str = "") -> dict[str, Any]:
    return parse_toml(decode(read_bytes(path, 16 * 2**20), path, encoding), path)


def parse_toml(text: str, source: FilePath) -> dict[str, Any]:
    try:
        return tomllib.loads(composed(text))
    except (ValueError, RecursionError) as error:
        raise FileError(f"{source}: {error}") from None


def message_of(kind: type[M], table: dict[str, Any], path: FilePath) -> M:
    try:
        _fill(message := kind(), table, "")
    except CellError as error:
        raise FileError(f"{path}: {error}") from None
    return message


def read_scenarios(path: FilePath) -> list[Scenario]:
    if not (found := message_of(Scenarios, read_toml(path), path).scenarios):
        raise FileError(f"{path}: has no [[scenarios]]")
    return list(found)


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
            for number, item in enumerate(value, 1):
                if field.message_type:
                    _fill(target.add(), _table(item, f"{name}[{number}]"), f"{name}[{number}].")
                else:
                    target.append(_scalar(field, item, name))
        elif isinstance(target, Struct):
            try:
                json_format.ParseDict(json.loads(json.dumps(_table(value, name), allow_nan=False)), target)
            except (TypeError, ValueError):
                raise CellError(f"{name} may hold only finite numbers and text") from None
        elif field.message_type:
            _fill(target, _table(value, name), name + ".")
        else:
            setattr(message, key, _scalar(field, value, name))


def _scalar(field: Any, value: object, name: str) -> object:
    if field.type == field.TYPE_DOUBLE and type(value) in (str, int, float):
        return parse_number(name, str(value))
    if field.type == field.TYPE_STRING and type(value) is date:
        return value.isoformat()
    expected = {field.TYPE_STRING: str, field.TYPE_BOOL: bool, field.TYPE_DOUBLE: float}.get(field.type, int)
    if type(value) is not expected:
        kinds = {str: "text in quotes", bool: "true or false", float: "a number", int: "a whole number"}
        raise CellError(f"{name} must be {kinds[expected]}, not {value!r}")
    low, high = _RANGES.get(field.type, (-math.inf, math.inf))
    if isinstance(value, int) and not low <= value < high:
        raise CellError(f"{name} is out of range: {value}")
    return value
