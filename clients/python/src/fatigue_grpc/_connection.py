"""The channel to one server, and what all calls on it share."""

import threading
from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, TypeVar
from urllib.parse import urlsplit

import grpc
from google.protobuf.message import Message

from ._errors import FatigueError, translated

Request = TypeVar("Request")
Response = TypeVar("Response")

SHORTEST_WAIT_S = 0.1
LONGEST_WAIT_S = 5.0
_CLOSING_S = 5


def open_channel(address: str, root_certificates: bytes | None, is_separate: bool) -> grpc.Channel:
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
        ("grpc.initial_reconnect_backoff_ms", int(SHORTEST_WAIT_S * 1000)),
        ("grpc.max_reconnect_backoff_ms", int(LONGEST_WAIT_S * 1000)),
        # The streams do their own retries. gRPC's are the likely cause of calls that block as their server stops.
        ("grpc.enable_retries", 0),
        ("grpc.use_local_subchannel_pool", int(is_separate)),
        ("grpc.enable_http_proxy", int(url.hostname not in ("localhost", "127.0.0.1", "::1"))),
    ]
    if url.scheme == "https":
        return grpc.secure_channel(url.netloc, grpc.ssl_channel_credentials(root_certificates), options)
    return grpc.insecure_channel(url.netloc if url.port else f"{url.netloc}:80", options)


@dataclass
class Connection:
    address: str
    root_certificates: bytes | None
    api_key: str | None = field(repr=False)
    token_provider: Callable[[], str] | None
    timeout: float | None
    acknowledgement_timeout: float
    reconnect_timeout: float | None
    on_reconnect: Callable[[FatigueError], None] | None
    is_closed: bool = False

    def __post_init__(self) -> None:
        self.channel = open_channel(self.address, self.root_certificates, is_separate=False)
        self._channels = [self.channel]

    @property
    def stream_channel(self) -> grpc.Channel:
        """The channel on which rigs and watches open their next call."""
        return self._channels[-1]

    def replace_stream_channel(self) -> None:
        """Leaves a channel on which a cancelled call did not end. Its other calls continue."""
        if not self.is_closed:
            self._channels.append(open_channel(self.address, self.root_certificates, is_separate=True))

    def close(self) -> None:
        self.is_closed = True
        for channel in self._channels:
            # Closing waits for the channel's calls, and a blocked one never ends.
            closing = threading.Thread(target=channel.close, name="fatigue closing", daemon=True)
            try:
                closing.start()
            except RuntimeError:
                # Python is exiting and starts no more threads. The connection ends with the process.
                return
            closing.join(_CLOSING_S)

    def metadata(self) -> tuple[tuple[str, str], ...]:
        token = _token_from(self.token_provider) if self.token_provider else self.api_key
        return (("authorization", f"Bearer {token}"),) if token else ()

    def call(self, method: Callable[..., Response], request: object, default_timeout: float | None = None) -> Response:
        if not isinstance(request, Message):
            raise TypeError(
                f"This call takes a request from fatigue_grpc.v1, not a {type(request).__name__}. "
                "For arrays, DataFrames and dicts, use the methods of Calculator(client)."
            )
        timeout = default_timeout if self.timeout is None else self.timeout
        with translated():
            return method(request, metadata=self.metadata(), timeout=timeout)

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
                # Raised again, so that gRPC cancels the call. A normal end would make half a load look complete.
                raise

        try:
            yield from responses_of(method(guarded(), metadata=self.metadata()))
        except FatigueError:
            if failures:
                raise failures[0] from None
            raise


def is_header_text(text: object) -> bool:
    return isinstance(text, str) and text.isascii() and text.isprintable()


def _token_from(provider: Callable[[], str]) -> str:
    try:
        token = provider()
    except Exception as error:
        # UNAVAILABLE, so that a rig stream outlasts an outage of the identity provider.
        raise FatigueError(grpc.StatusCode.UNAVAILABLE, f"The token provider failed: {error}") from error
    if not token or not is_header_text(token):
        problem = "The token provider must return printable ASCII, with no line break."
        raise FatigueError(grpc.StatusCode.UNAUTHENTICATED, problem)
    return token


def responses_of(call: Any) -> Generator[Any, None, None]:
    """The responses of a streaming call, which ends when they are no longer read."""
    try:
        with translated():
            yield from call
    finally:
        call.cancel()
