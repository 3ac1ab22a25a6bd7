"""Cuts a load of any length into messages."""

import struct
import zlib
from array import array
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

import numpy

from . import v1
from ._series import refuse_histogram

np: Any = numpy

_LENGTH = 8192


def from_samples(samples: Iterable[float]) -> Iterator[v1.Load]:
    """The loads that carry a signal: a sequence, a generator, a one-dimensional NumPy array or a pandas Series.

    They are made as they are asked for. An array of float32 is sent as float32, at half the size.
    """
    if isinstance(samples, (str, bytes, bytearray)) or getattr(samples, "ndim", 1) != 1:
        raise ValueError("A signal is one row of numbers. From a table or a matrix, choose one column.")
    refuse_histogram(samples)
    values = _as_array(samples)
    if values is None:
        return _from_numbers(iter(samples))
    return (_load_of(values[start : start + _LENGTH]) for start in range(0, len(values), _LENGTH))


def from_stages(stages: Iterable[v1.Stage]) -> Iterator[v1.Load]:
    """The loads that carry stages, in order and 8,192 to a message. An error's index counts within its message."""
    remaining = iter(stages)
    while chunk := list(islice(remaining, _LENGTH)):
        yield v1.Load(stages=v1.StageList(stages=chunk))


def length_of(load: v1.Load) -> int:
    """How far a piece moves the position in a load."""
    return len(load.stages.stages) + len(load.samples.doubles) + len(load.samples.floats)


def crc32_after(before: int, load: v1.Load, count: int) -> int:
    """Continues the contract's `load_crc32` over the first samples or stages of a piece."""
    if load.HasField("stages"):
        numbers = [number for stage in load.stages.stages[:count] for number in _numbers_of(stage)]
        return zlib.crc32(struct.pack(f"<{len(numbers)}d", *numbers), before)
    size = 4 if load.samples.floats else 8
    encoded = load.samples.SerializeToString()
    start = len(encoded) - size * length_of(load)
    return zlib.crc32(encoded[start : start + size * count], before)


def _numbers_of(stage: v1.Stage) -> tuple[float, float, float]:
    lower_end = stage.stress_ratio if stage.HasField("stress_ratio") else stage.min_stress_mpa
    stress = stage.stress_range_mpa if stage.HasField("stress_range_mpa") else stage.max_stress_mpa
    return stress, lower_end, stage.cycles


def _as_array(samples: Any) -> Any:
    if not hasattr(samples, "__array__") and not isinstance(samples, (array, memoryview)):
        return None
    values = np.asanyarray(samples)
    if values.dtype.kind in "cmM":
        raise TypeError(f"A signal must hold real numbers, not {values.dtype}. Choose the column of stresses.")
    return values if values.dtype.kind in "fiu" else None


def _from_numbers(numbers: Iterator[float]) -> Iterator[v1.Load]:
    while chunk := array("d", islice(numbers, _LENGTH)):
        yield _load_of(np.asarray(chunk))


def _load_of(values: Any) -> v1.Load:
    """Protobuf encodes a list of floats as its raw bytes, so an array is parsed without a Python object per sample."""
    field, kind = (2, "<f4") if values.dtype == np.float32 else (1, "<f8")
    # A masked sample becomes NaN, which the server refuses by its index.
    data = np.ma.filled(values.astype(kind, copy=False), np.nan).tobytes()
    load = v1.Load()
    load.samples.MergeFromString(bytes([field << 3 | 2]) + _varint(len(data)) + data)
    return load


def _varint(number: int) -> bytes:
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + _varint(number >> 7)
