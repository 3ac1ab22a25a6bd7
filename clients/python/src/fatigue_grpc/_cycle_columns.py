"""Reads the millions of cycles of a long signal into arrays, without a Python object for each cycle.

Protobuf merges the occurrences of a single-valued message field, and appends those of a repeated number. So a
CountCyclesResponse that is parsed with `cycles` as one message of repeated numbers comes out as columns.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy
from google.protobuf import descriptor_pb2, empty_pb2, message_factory
from google.protobuf.unknown_fields import UnknownFieldSet

from . import v1
from ._table import Table

np: Any = numpy

# The server sends each of these for every cycle, so the columns stay aligned.
_DOUBLES = ("max_stress_mpa", "min_stress_mpa", "count")
_INTEGERS = ("start_sample", "end_sample")


def columns_in(response: v1.CountCyclesResponse) -> list[Any]:
    # Written again, each column is one packed block of bytes.
    packed = _columnar_response().FromString(response.SerializeToString()).cycles.SerializeToString()
    blocks: Any = {field.field_number: field.data for field in UnknownFieldSet(empty_pb2.Empty.FromString(packed))}
    fields = v1.CountedCycle.DESCRIPTOR.fields_by_name
    doubles = [np.frombuffer(blocks.get(fields[name].number, b""), "<f8") for name in _DOUBLES]
    return doubles + [_varints(blocks.get(fields[name].number, b"")) for name in _INTEGERS]


def cycle_table(parts: Sequence[list[Any]]) -> Table:
    high, low, count, start, end = (np.concatenate(column) for column in zip(*parts))
    return Table({"range": high - low, "mean": (high + low) / 2, "count": count, "start": start, "end": end})


def _varints(block: bytes) -> Any:
    """Each byte holds seven bits of a number, lowest first. A byte below 128 is the last of its number."""
    data = np.frombuffer(block, np.uint8)
    lengths = np.diff(np.flatnonzero(data < 128), prepend=-1)
    starts = np.cumsum(lengths) - lengths
    shifts = 7 * (np.arange(len(data)) - np.repeat(starts, lengths))
    return np.add.reduceat((data & 127).astype(np.int64) << shifts, starts)


@cache
def _columnar_response() -> Any:
    field = descriptor_pb2.FieldDescriptorProto
    file = descriptor_pb2.FileDescriptorProto(name="fatigue_cycle_columns.proto", package="columns", syntax="proto3")
    columns = file.message_type.add(name="Columns")
    for name in _DOUBLES + _INTEGERS:
        source: Any = v1.CountedCycle.DESCRIPTOR.fields_by_name[name]
        columns.field.add(name=name, number=source.number, type=source.type, label=field.LABEL_REPEATED)
    file.message_type.add(name="Response").field.add(
        name="cycles",
        number=v1.CountCyclesResponse.CYCLES_FIELD_NUMBER,
        type=field.TYPE_MESSAGE,
        type_name=".columns.Columns",
        label=field.LABEL_OPTIONAL,
    )
    return message_factory.GetMessages([file])["columns.Response"]
