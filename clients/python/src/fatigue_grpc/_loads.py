"""Cuts a load of any length into messages."""

import struct
import zlib
from array import array
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from . import v1

_LENGTH = 8192


def from_samples(samples: Iterable[float]) -> Iterator[v1.Load]:
    """The loads that carry a signal: a sequence, a generator or a one-dimensional NumPy array.

    They are made as they are asked for. An array of float32 travels as such, at half the size.
    """
    if isinstance(samples, (str, bytes, bytearray)) or getattr(samples, "ndim", 1) != 1:
        raise ValueError("A signal is one row of numbers. From a table or a matrix, choose one column.")
    view = _view_of_floats(samples)
    return _from_numbers(iter(samples)) if view is None else _from_view(view)


def from_stages(stages: Iterable[v1.Stage]) -> Iterator[v1.Load]:
    """The loads that carry stages, in order and 8,192 to a message. An error's index counts within its message."""
    remaining = iter(stages)
    while chunk := list(islice(remaining, _LENGTH)):
        yield v1.Load(stages=v1.StageList(stages=chunk))


def length_of(load: v1.Load) -> int:
    """How far a piece moves the position in a load."""
    return len(load.stages.stages) + len(load.samples.doubles) + len(load.samples.floats)


def crc32_after(before: int, load: v1.Load, count: int) -> int:
    """Carries the contract's `load_crc32` on over the first samples or stages of a piece."""
    if load.HasField("stages"):
        kind, numbers = "d", [number for stage in load.stages.stages[:count] for number in _numbers_of(stage)]
    elif load.samples.floats:
        kind, numbers = "f", load.samples.floats[:count]
    else:
        kind, numbers = "d", load.samples.doubles[:count]
    return zlib.crc32(struct.pack(f"<{len(numbers)}{kind}", *numbers), before)


def _numbers_of(stage: v1.Stage) -> tuple[float, float, float]:
    lower_end = stage.stress_ratio if stage.HasField("stress_ratio") else stage.min_stress_mpa
    return stage.max_stress_mpa, lower_end, stage.cycles


def _view_of_floats(samples: Any) -> memoryview | None:
    # The buffer of a masked array shows the masked values as if they were good.
    if hasattr(samples, "mask"):
        return None
    try:
        view = memoryview(samples)
    except (TypeError, ValueError):
        return None
    return view if view.format in ("d", "f") else None


def _from_view(view: memoryview) -> Iterator[v1.Load]:
    for start in range(0, len(view), _LENGTH):
        chunk = view[start : start + _LENGTH].tolist()
        yield v1.Load(samples=v1.Samples(floats=chunk) if view.format == "f" else v1.Samples(doubles=chunk))


def _from_numbers(numbers: Iterator[float]) -> Iterator[v1.Load]:
    while chunk := array("d", islice(numbers, _LENGTH)):
        yield v1.Load(samples=v1.Samples(doubles=chunk.tolist()))
