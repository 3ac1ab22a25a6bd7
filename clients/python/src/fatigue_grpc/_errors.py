"""Turns gRPC's errors into one readable exception."""

from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import grpc
from google.protobuf import any_pb2, empty_pb2
from google.protobuf.unknown_fields import UnknownFieldSet

from . import v1

_FORBIDS_RETRY = "_forbids_retry"


class FieldError(NamedTuple):
    """What is wrong with one field of a request. `field` is a path such as `tests[3].cycles`."""

    field: str
    description: str


class FatigueError(Exception):
    """The server refused a call, or could not be reached. The message is complete by itself.

    Attributes:
        code: The kind of failure: `grpc.StatusCode.INVALID_ARGUMENT` for bad input.
        field_errors: The fields at fault, where the input was bad.
        last_status: Where a stream failed, the last status that came. After a refusal in `stream_life` this is
            the state just before the refused message, with a checkpoint to go on from.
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
