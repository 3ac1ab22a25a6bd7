"""Keeps what a rig has handed over, and delivers it on a thread of its own, reconnecting as often as needed."""

import threading
import time
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import grpc

from . import v1
from ._backoff import AnswerDeadline, Backoff
from ._connection import Connection
from ._errors import FatigueError
from ._loads import crc32_after, length_of
from .v1.specimen_service_pb2_grpc import SpecimenServiceStub

_MAX_TIMEOUT_FACTOR = 16


class Delivery:
    def __init__(
        self, connection: Connection, start: v1.StreamLoadStart, on_alarm: Callable[[v1.Alarm], None] | None
    ) -> None:
        self.alarms: tuple[v1.Alarm, ...] = ()
        self.latest = v1.LifeStatus()
        self.origin: v1.LoadProgress | None = None
        self.acknowledged = 0
        self.end = 0
        self.has_raised = False
        self._connection = connection
        self._start = start
        self._on_alarm = on_alarm
        self._last_alarm_number = 0
        self._timeout_factor = 1
        self._backoff = Backoff(connection)
        self._changed = threading.Condition()
        self._pieces: dict[int, v1.Load] = {}
        # The checksum of the load up to the acknowledged position, and up to the end of each piece.
        self._crcs: dict[int, int] = {}
        self._call: Any = None
        self._aborted = threading.Event()
        self._is_closed = self._has_ended = False
        self._error: Exception | None = None

    def get_specimen(self) -> v1.Specimen:
        """Gets the specimen without becoming its writer, with the same deadline and retries as the stream."""
        connection = self._connection
        method = SpecimenServiceStub(connection.channel).GetSpecimen
        request = v1.GetSpecimenRequest(specimen_id=self._start.specimen_id)
        while True:
            try:
                specimen = connection.call(method, request, connection.acknowledgement_timeout).specimen
            except FatigueError as error:
                time.sleep(self._backoff.wait_after(error))
                continue
            self._backoff.succeeded()
            self._accept_alarms(alarm for alarm in specimen.alarms if not alarm.HasField("acknowledge_time"))
            return specimen

    def take_over(self) -> v1.LoadProgress:
        """Becomes the specimen's writer, and returns the specimen's progress at that moment."""
        if self.origin is None:
            threading.Thread(target=self._run, name="fatigue rig stream", daemon=True).start()
            self.wait_until(lambda: self.origin is not None)
        assert self.origin is not None
        return self.origin

    def add(self, load: v1.Load, max_unacknowledged: int) -> None:
        with self._changed:
            self.wait_until(lambda: self.end - self.acknowledged < max_unacknowledged and not self._has_ended)
            length = length_of(load)
            self._crcs[self.end + length] = crc32_after(self._crcs[self.end], load, length)
            self._pieces[self.end] = load
            self.end += length
            self._changed.notify_all()

    def finish(self) -> None:
        with self._changed:
            self._is_closed = True
            self._changed.notify_all()
            self.wait_until(lambda: self._has_ended and self._error is None)

    def abort(self) -> None:
        with self._changed:
            self._aborted.set()
            if self._call is not None:
                self._call.cancel()

    def wait_until(self, condition: Callable[[], bool], timeout: float | None = None) -> bool:
        """False after the timeout. Raises if the stream ends first."""
        with self._changed:
            self._changed.wait_for(lambda: self._has_ended or condition(), timeout)
            if self._has_ended and not condition():
                self.has_raised = True
                raise self._error or RuntimeError("The stream has ended. Open a new stream to continue.")
            return condition()

    def _run(self) -> None:
        try:
            self._deliver()
        except Exception as error:
            if isinstance(error, FatigueError) and self.origin is not None:
                error.last_status = self.latest
            self._error = error
        with self._changed:
            self._has_ended = True
            self._changed.notify_all()

    def _deliver(self) -> None:
        while True:
            try:
                return self._stream()
            except FatigueError as error:
                if self._aborted.is_set() or self._aborted.wait(self._backoff.wait_after(error)):
                    raise

    def _stream(self) -> None:
        answered, over = threading.Event(), threading.Event()
        method: Any = SpecimenServiceStub(self._connection.stream_channel).StreamLoad
        deadline = AnswerDeadline(self._connection)
        deadline.expect_answer()
        metadata = self._connection.metadata()
        with self._changed:
            self._call = method(self._requests(answered, over, deadline), metadata=metadata)
            if self._aborted.is_set():
                self._call.cancel()
        try:
            for response in deadline.responses_of(self._call):
                # Before the acknowledgement, so that a flush that returns has the alarms of its load.
                self._accept_alarms(response.alarms)
                with self._changed:
                    self._accept(response)
                    deadline.timeout_s = self._connection.acknowledgement_timeout * self._timeout_factor
                    answered.set()
                    self._changed.notify_all()
        finally:
            self._call.cancel()
            # A server that answers the start and not the load may only be slow, and must get time to finish.
            if deadline.is_overdue and answered.is_set():
                self._timeout_factor = min(2 * self._timeout_factor, _MAX_TIMEOUT_FACTOR)
            with self._changed:
                over.set()
                self._changed.notify_all()
        if not self._is_closed or self._pieces:
            raise FatigueError(grpc.StatusCode.UNAVAILABLE, "The server ended the stream before the end of the load.")

    def _requests(
        self, answered: threading.Event, over: threading.Event, deadline: AnswerDeadline
    ) -> Iterator[v1.StreamLoadRequest]:
        yield v1.StreamLoadRequest(start=self._start)
        position = 0

        def can_go_on() -> bool:
            has_more = max(position, self.acknowledged) < self.end
            return over.is_set() or (answered.is_set() and (has_more or self._is_closed))

        while True:
            with self._changed:
                self._changed.wait_for(can_go_on)
                position = max(position, self.acknowledged)
                load = None if over.is_set() else self._pieces.get(position)
            deadline.expect_answer()
            if load is None:
                break
            yield v1.StreamLoadRequest(position=position, load=load)
            position += length_of(load)
        # The server now owes the end of the call as well as the last status.
        deadline.expect_answer()
        yield v1.StreamLoadRequest(include_status=True)

    def _accept_alarms(self, alarms: Iterable[v1.Alarm]) -> None:
        self.alarms = tuple(alarms)
        for alarm in self.alarms:
            if self._on_alarm and alarm.number > self._last_alarm_number:
                self._last_alarm_number = alarm.number
                self._on_alarm(alarm)

    def _accept(self, response: v1.StreamLoadResponse) -> None:
        position = response.progress.position
        if self.origin is None:
            self.acknowledged = self.end = position
            self._crcs[position] = response.progress.load_crc32
            self.origin = response.progress
        if not self.acknowledged <= position <= self.end:
            raise FatigueError(
                grpc.StatusCode.DATA_LOSS,
                f"The specimen is at position {position}, but {self.acknowledged} were acknowledged and {self.end} "
                "sent. It was replaced, or restored from a backup. Send its load again from the beginning.",
            )
        # A specimen that was replaced has forgotten its writers, and may stand at our position with another's load.
        if self._crcs.get(position) != response.progress.load_crc32:
            raise FatigueError(
                grpc.StatusCode.DATA_LOSS,
                f"The specimen's {position} samples and stages differ from those that this stream sent. It was "
                "replaced by one with another load. Send this load to a new specimen, from the beginning.",
            )
        # A server with a full disk opens streams and then stores nothing. That is still the same outage.
        self._backoff.has_connected = True
        if position > self.acknowledged or not (self._pieces or self._is_closed):
            self._backoff.succeeded()
            self._timeout_factor = 1
        if response.HasField("status"):
            self.latest = response.status
        while self.acknowledged < position:
            del self._crcs[self.acknowledged]
            self.acknowledged += length_of(self._pieces.pop(self.acknowledged))
