"""Decides whether a broken stream is tried again, and notices a server that has stopped answering."""

import random
import threading
import time
from collections.abc import Generator
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any

import grpc

from ._connection import LONGEST_WAIT_S, SHORTEST_WAIT_S, Connection, responses_of
from ._errors import FatigueError, is_permanent

_MAX_LIMITED_RETRIES = 8
_CANCELLING_S = 2


class Backoff:
    """Waits longer before each attempt to reconnect."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._outage_began: float | None = None
        self._wait_s = SHORTEST_WAIT_S
        self._limited_retries = 0
        self.has_connected = False

    def succeeded(self) -> None:
        self.has_connected = True
        self._outage_began = None
        self._wait_s = SHORTEST_WAIT_S
        self._limited_retries = 0

    def wait_after(self, error: FatigueError) -> float:
        """Returns the seconds to wait, or raises the error again if it is final."""
        connection = self._connection
        self._outage_began = self._outage_began or time.monotonic()
        outage_s = time.monotonic() - self._outage_began
        is_too_late = connection.reconnect_timeout is not None and outage_s > connection.reconnect_timeout
        if is_too_late or connection.is_closed or is_permanent(error) or not self._takes_retry(error.code):
            raise error
        if connection.on_reconnect:
            connection.on_reconnect(error)
        # Jitter keeps the rigs of a restarted server from all coming back at the same instant.
        wait_s = self._wait_s * random.uniform(0.5, 1)
        self._wait_s = min(2 * self._wait_s, LONGEST_WAIT_S)
        return wait_s

    def _takes_retry(self, code: grpc.StatusCode) -> bool:
        is_busy = code in (grpc.StatusCode.RESOURCE_EXHAUSTED, grpc.StatusCode.DEADLINE_EXCEEDED)
        # Before the first answer, a lost connection means a wrong address, which is reported at once.
        if self.has_connected and (is_busy or code in (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.CANCELLED)):
            return True
        # A fault in the server may be a passing lack of memory, or a defect that every attempt meets again.
        is_fault = code in (grpc.StatusCode.INTERNAL, grpc.StatusCode.UNKNOWN)
        can_renew_token = self.has_connected and self._connection.token_provider is not None
        if is_busy or is_fault or (code == grpc.StatusCode.UNAUTHENTICATED and can_renew_token):
            self._limited_retries += 1
            return self._limited_retries <= _MAX_LIMITED_RETRIES
        return False


class AnswerDeadline:
    """Abandons a call on which the server owes an answer and has been silent for too long.

    Keep-alive pings cannot find a frozen server behind a proxy, because the proxy answers them. The call is read on a
    thread of its own: in grpcio 1.51 a call that starts as its server stops can block even when cancelled.
    """

    def __init__(self, connection: Connection) -> None:
        self.timeout_s = connection.acknowledgement_timeout
        self.is_overdue = False
        self._connection = connection
        self._owed = 0
        self._silent_since = 0.0
        self._lock = threading.Lock()

    def expect_answer(self) -> None:
        with self._lock:
            if self._owed == 0:
                self._silent_since = time.monotonic()
            self._owed += 1

    def responses_of(self, call: Any) -> Generator[Any, None, None]:
        """The responses of the call. One that is overdue raises DEADLINE_EXCEEDED."""
        wanted: SimpleQueue[bool] = SimpleQueue()
        results: SimpleQueue[Any] = SimpleQueue()
        reader = threading.Thread(target=_read, args=(call, wanted, results), name="fatigue reader", daemon=True)
        reader.start()
        try:
            while True:
                wanted.put(True)
                result = self._wait_for(results)
                if isinstance(result, StopIteration):
                    return
                if isinstance(result, Exception):
                    raise result
                with self._lock:
                    self._owed -= 1
                    self._silent_since = time.monotonic()
                yield result
        finally:
            wanted.put(False)
            call.cancel()
            if self.is_overdue:
                reader.join(_CANCELLING_S)
                if reader.is_alive():
                    self._connection.replace_stream_channel()

    def _wait_for(self, results: "SimpleQueue[Any]") -> Any:
        while True:
            with self._lock:
                left_s = self.timeout_s - (time.monotonic() - self._silent_since if self._owed > 0 else 0)
            if left_s <= 0:
                self.is_overdue = True
                message = f"The server has not answered for {self.timeout_s:g} s."
                raise FatigueError(grpc.StatusCode.DEADLINE_EXCEEDED, message)
            with suppress(Empty):
                return results.get(timeout=left_s)


def _read(call: Any, wanted: "SimpleQueue[bool]", results: "SimpleQueue[Any]") -> None:
    """Reads one response for each request, so that a slow caller still holds the server back."""
    responses = responses_of(call)
    while wanted.get():
        try:
            results.put(next(responses))
        except Exception as error:
            results.put(error)
