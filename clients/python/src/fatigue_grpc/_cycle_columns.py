"""Reads the millions of cycles of a long signal into arrays, without a Python object for each cycle.

Protobuf merges the occurrences of a single-valued message field, and appends those of a repeated number. So a
CountCyclesResponse that is parsed with `cycles` as one message of repeated numbers comes out as columns.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy
from google.protobuf import descriptor_pb2, message_factory

from . import v1
from ._table import Table

np: Any = numpy

# The server sends each of these for every cycle, so the columns stay aligned.
_KINDS = {"max_stress_mpa": float, "min_stress_mpa": float, "count": float, "start_sample": "i8", "end_sample": "i8"}


def columns_in(response: v1.CountCyclesResponse) -> list[Any]:
    columns = _columnar_response().FromString(response.SerializeToString()).cycles
    return [np.fromiter(getattr(columns, name), kind, len(response.cycles)) for name, kind in _KINDS.items()]


def cycle_table(parts: Sequence[list[Any]]) -> Table:
    high, low, count, start, end = (np.concatenate(column) for column in zip(*parts))
    return Table({"range": high - low, "mean": (high + low) / 2, "count": count, "start": start, "end": end})


@cache
def _columnar_response() -> Any:
    field = descriptor_pb2.FieldDescriptorProto
    file = descriptor_pb2.FileDescriptorProto(name="fatigue_cycle_columns.proto", package="columns", syntax="proto3")
    columns = file.message_type.add(name="Columns")
    for name in _KINDS:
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
