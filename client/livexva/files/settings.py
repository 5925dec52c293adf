"""settings.toml, which is the Settings message field for field."""

from __future__ import annotations

from datetime import date
from typing import Any

import tomli_w
from google.protobuf import json_format
from google.protobuf.message import Message
from google.protobuf.struct_pb2 import Struct

from livexva.files.rows import FilePath
from livexva.files.toml import read_into
from livexva.v1.settings_pb2 import Settings


def read_settings(path: FilePath) -> Settings:
    settings = Settings()
    table = read_into(settings, path)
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
