"""Turns gRPC's errors into one readable exception, and the server's warnings into Python's."""

import inspect
import re
import warnings
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

import grpc
from google.protobuf import any_pb2, empty_pb2
from google.protobuf.unknown_fields import UnknownFieldSet

from . import v1

_FORBIDS_RETRY = "_forbids_retry"
# These come with every use of a curve or a kind of load, so raising them would teach users to ignore warnings.
_NOTES = ("transcribed_curve", "load_without_order", "weibull_ranges_assumed", "gaussian_load_assumed")

# A worker thread has no frame of the caller to warn at, so it keeps its warnings here.
held_warnings: ContextVar[list[str] | None] = ContextVar("held_warnings", default=None)


class FieldError(NamedTuple):
    """What is wrong with one field of a request. `field` is a path such as `tests[3].cycles`."""

    field: str
    description: str


class FatigueError(Exception):
    """The server refused a call, or could not be reached. The message can be shown to a user as it is.

    Attributes:
        code: The kind of failure: `grpc.StatusCode.INVALID_ARGUMENT` for bad input.
        field_errors: The fields at fault, if the input was bad.
        last_status: If a stream failed, the last status received. After a refusal in `stream_life` this is
            the state just before the refused message, with a checkpoint to continue from.
    """

    def __init__(self, code: grpc.StatusCode, message: str, field_errors: Sequence[FieldError] = ()) -> None:
        # All arguments go to the base, so that the error survives being pickled by a process pool.
        super().__init__(code, message, field_errors)
        self.code = code
        self.message = message
        self.field_errors = list(field_errors)
        self.last_status: v1.LifeStatus | None = None

    def __str__(self) -> str:
        return self.message


class FatigueWarning(UserWarning):
    """A reason for caution about a result that is still returned."""


def warn(message: str) -> None:
    """Warns at the caller's own line, however deep in this package the cause was found."""
    if (held := held_warnings.get()) is not None:
        held.append(message)
        return
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, FatigueWarning, stacklevel=level)


def warn_of(found: Iterable[v1.Warning]) -> tuple[str, ...]:
    """Raises the server's warnings as Python's, since a script that takes one number from a result would miss them."""
    messages: list[str] = []
    for warning in found:
        messages.append(warning.message)
        if warning.code not in _NOTES:
            warn(warning.message)
    return tuple(messages)


@contextmanager
def translated() -> Generator[None, None, None]:
    try:
        yield
    except grpc.RpcError as error:
        message = error.details() or f"The call ended with the status {error.code().name}."
        code = grpc.StatusCode.UNAVAILABLE if _is_broken_connection(message) else error.code()
        trailers: Any = error.trailing_metadata() or ()
        failure = FatigueError(code, message, list(_field_errors(dict(trailers).get("grpc-status-details-bin", b""))))
        vars(failure)[_FORBIDS_RETRY] = dict(trailers).get("grpc-retry-pushback-ms") == "-1"
        raise failure from None


@contextmanager
def naming_samples_of(signal: Any) -> Generator[None, None, None]:
    """The server names a bad sample within its message, but the caller gave a whole signal and knows of no messages."""
    try:
        yield
    except FatigueError as error:
        found = re.search(r"Sample (\d+) of the signal \(counted from 0\) ([^.]+)\.", error.message)
        if found is None:
            raise
        index, labels = int(found[1]), getattr(signal, "index", None)
        label = labels[index] if labels is not None and hasattr(labels, "dtype") else index
        place = "counted from 0" if str(label) == str(index) else f"counted from 0, with the index label {label}"
        message = f"Sample {index} of the signal ({place}) {found[2]}. Correct it or remove it."
        raise FatigueError(error.code, message, [FieldError(f"signal[{index}]", message)]) from None


def is_permanent(error: FatigueError) -> bool:
    # gRPC's own refusal of a large message has no trailer, so only its text tells it from a full disk.
    return vars(error).get(_FORBIDS_RETRY, False) or error.message.startswith("Received message exceeds")


def _is_broken_connection(message: str) -> bool:
    """gRPC reports these as INTERNAL or UNKNOWN, and only its text tells them from a fault in the server."""
    return message.startswith(("Received RST_STREAM", "Stream removed"))


def _field_errors(status: bytes) -> Iterator[FieldError]:
    for detail in map(any_pb2.Any.FromString, _fields(status, 3)):
        if detail.type_url.endswith("/google.rpc.BadRequest"):
            for violation in _fields(detail.value, 1):
                yield FieldError(b"".join(_fields(violation, 1)).decode(), b"".join(_fields(violation, 2)).decode())


def _fields(message: bytes, number: int) -> list[bytes]:
    """Reads google.rpc's messages by field number, which spares users a dependency on their stubs."""
    fields = UnknownFieldSet(empty_pb2.Empty.FromString(message))
    return [field.data for field in fields if field.field_number == number]
