"""Converts between the contract's messages and plain Python values, with enums as short names such as "miner"."""

import difflib
import math
import re
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar, cast

from google.protobuf import json_format
from google.protobuf.message import Message

from ._table import Table, table_of

AnyMessage = TypeVar("AnyMessage", bound=Message)


def message_of(kind: type[AnyMessage], fields: Mapping[str, Any]) -> AnyMessage:
    """Builds a message from nested dicts, lists, arrays and messages. None leaves a field out."""
    try:
        return json_format.ParseDict(_json_of(kind.DESCRIPTOR, fields), kind())
    except json_format.ParseError as error:
        raise ValueError(f"This is not a valid {kind.DESCRIPTOR.name}: {error}") from None


def value_of(message: Any, name: str) -> Any:
    """A field's value, with an enum as its short name. None if it is absent."""
    field = message.DESCRIPTOR.fields_by_name[name]
    if field.containing_oneof is not None and not message.HasField(name):
        return None
    value = getattr(message, name)
    if field.enum_type is None:
        return value
    # A newer server may send a value that these stubs do not know.
    known = field.enum_type.values_by_number.get(value)
    return None if value == 0 else _short_name(field.enum_type, known.name) if known else str(value)


def life_of(message: Any, name: str, is_unlimited: bool) -> float | None:
    value = value_of(message, name)
    return math.inf if value is None and is_unlimited else value


def rows_of(messages: Iterable[Any], lives: Iterable[str] = ()) -> Table:
    """A table of the single-valued fields of messages. The fields named in `lives` are `inf` where unlimited."""
    return table_of([row_of(message, lives) for message in messages])


def row_of(message: Any, lives: Iterable[str] = ()) -> dict[str, Any]:
    row: dict[str, Any] = {}
    for field in message.DESCRIPTOR.fields:
        value = getattr(message, field.name)
        if isinstance(value, Message) and value.DESCRIPTOR.name == "Interval":
            prefix = "" if field.name == "interval" else f"{field.name}_"
            row.update({prefix + end: value_of(value, end) for end in ("lower", "upper")})
        elif isinstance(value, (int, float, str)) and field.name != "unlimited":
            is_life = field.name in lives
            row[field.name] = life_of(message, field.name, is_life and message.unlimited)
    return row


def suggestion(word: str, known: Iterable[str]) -> str:
    names = list(known)
    close = difflib.get_close_matches(word, names, 1)
    return f"Did you mean {close[0]}?" if close else f"Choose from: {', '.join(names)}."


def _json_of(descriptor: Any, fields: Any) -> Any:
    if isinstance(fields, Message):
        return json_format.MessageToDict(fields)
    if not hasattr(fields, "items"):
        raise TypeError(f"{descriptor.name} must be a dict, not {type(fields).__name__}.")
    by_name = {name: field for field in descriptor.fields for name in (field.json_name, field.name)}
    json: dict[str, Any] = {}
    for name, value in fields.items():
        if name not in by_name:
            raise ValueError(f"{descriptor.name} has no field {name}. {suggestion(name, descriptor.fields_by_name)}")
        if value is not None:
            json[by_name[name].name] = _json_value(by_name[name], value)
    return json


def _json_value(field: Any, value: Any) -> Any:
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, (list, tuple, range)):
        return [_json_value(field, item) for item in cast(Any, value)]
    if field.message_type is not None and not field.message_type.GetOptions().map_entry:
        return _json_of(field.message_type, value)
    if field.enum_type is not None and isinstance(value, str):
        return _full_name(field, value)
    if isinstance(value, float) and not math.isfinite(value):
        raise ValueError(f"{field.name} must be a finite number, not {value}.")
    return value


def _full_name(field: Any, name: str) -> str:
    names = {_short_name(field.enum_type, value.name): value.name for value in field.enum_type.values if value.number}
    short = _short_name(field.enum_type, name.upper().replace("-", "_"))
    if short not in names and short != "unspecified":
        raise ValueError(f"'{name}' is not a valid {field.name}. Choose from: {', '.join(names)}.")
    return names.get(short, field.enum_type.values[0].name)


def _short_name(enum: Any, name: str) -> str:
    prefix = re.sub(r"(?<!^)(?=[A-Z])", "_", enum.name).upper()
    return name.removeprefix(f"{prefix}_").lower().replace("_", "-")
