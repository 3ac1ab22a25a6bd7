"""The channel to one server, and what all calls on it share."""

import random
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, TypeVar
from urllib.parse import urlsplit

import grpc

from ._errors import FatigueError, translated

Request = TypeVar("Request")
Response = TypeVar("Response")

_SHORTEST_WAIT_S = 0.1
_LONGEST_WAIT_S = 5.0
_PASSING = (
    grpc.StatusCode.UNAVAILABLE,
    grpc.StatusCode.RESOURCE_EXHAUSTED,
    grpc.StatusCode.DEADLINE_EXCEEDED,
    grpc.StatusCode.CANCELLED,
)


def open_channel(address: str, root_certificates: bytes | None) -> grpc.Channel:
    url = urlsplit(address if "://" in address else f"http://{address}")
    if url.scheme not in ("http", "https") or not url.hostname:
        raise ValueError(f"'{address}' is not a server's address. Write it as http://localhost:50051.")
    options = [
        ("grpc.max_receive_message_length", -1),
        ("grpc.max_metadata_size", 1 << 20),
        ("grpc.keepalive_time_ms", 20_000),
        ("grpc.keepalive_timeout_ms", 20_000),
        ("grpc.http2.max_pings_without_data", 0),
        # The channel has a back-off of its own, which would otherwise grow to two minutes.
        ("grpc.initial_reconnect_backoff_ms", int(_SHORTEST_WAIT_S * 1000)),
        ("grpc.max_reconnect_backoff_ms", int(_LONGEST_WAIT_S * 1000)),
        ("grpc.enable_http_proxy", int(url.hostname not in ("localhost", "127.0.0.1", "::1"))),
    ]
    if url.scheme == "https":
        return grpc.secure_channel(url.netloc, grpc.ssl_channel_credentials(root_certificates), options)
    return grpc.insecure_channel(url.netloc if url.port else f"{url.netloc}:80", options)


@dataclass
class Connection:
    channel: grpc.Channel
    metadata: tuple[tuple[str, str], ...] = field(repr=False)
    timeout: float | None
    reconnect_timeout: float | None
    on_reconnect: Callable[[FatigueError], None] | None
    is_closed: bool = False

    def call(self, method: Callable[..., Response], request: object) -> Response:
        with translated():
            return method(request, metadata=self.metadata, timeout=self.timeout)

    def exchange(
        self, method: Callable[..., Iterable[Response]], requests: Iterator[Request]
    ) -> Generator[Response, None, None]:
        """Runs a two-way call. An exception from the requests comes out unchanged."""
        failures: list[Exception] = []

        def guarded() -> Iterator[Request]:
            try:
                yield from requests
            except Exception as failure:
                failures.append(failure)
                # Raised on, so that gRPC cancels the call: a normal end would pass half a load off as the whole.
                raise

        try:
            yield from responses_of(method(guarded(), metadata=self.metadata))
        except FatigueError:
            if failures:
                raise failures[0] from None
            raise


def responses_of(call: Any) -> Generator[Any, None, None]:
    """The responses of a streaming call, which ends when they are no longer read."""
    try:
        with translated():
            yield from call
    finally:
        call.cancel()


def _is_passing(error: FatigueError) -> bool:
    # A message that is too large stays so, and only gRPC's words tell it from a full disk.
    return error.code in _PASSING and not error.message.startswith("Received message exceeds")


class Backoff:
    """Decides whether a broken stream is tried again, and how long to wait first."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._has_connected = False
        self._outage_began: float | None = None
        self._wait_s = _SHORTEST_WAIT_S

    def succeeded(self) -> None:
        self._has_connected = True
        self._outage_began = None
        self._wait_s = _SHORTEST_WAIT_S

    def wait_after(self, error: FatigueError) -> float:
        """The seconds to wait, or the error again where it is final. A wrong address is reported at once."""
        connection = self._connection
        self._outage_began = self._outage_began or time.monotonic()
        outage_s = time.monotonic() - self._outage_began
        is_too_late = connection.reconnect_timeout is not None and outage_s > connection.reconnect_timeout
        if not self._has_connected or not _is_passing(error) or is_too_late or connection.is_closed:
            raise error
        if connection.on_reconnect:
            connection.on_reconnect(error)
        # Jitter keeps the rigs of a restarted server from all coming back at the same instant.
        wait_s = self._wait_s * random.uniform(0.5, 1)
        self._wait_s = min(2 * self._wait_s, _LONGEST_WAIT_S)
        return wait_s
