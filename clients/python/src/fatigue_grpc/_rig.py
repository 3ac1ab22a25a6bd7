"""The stream that adds load to a tracked specimen."""

import threading
from collections.abc import Iterable
from types import TracebackType

import grpc

from . import v1
from ._delivery import Delivery
from ._errors import FatigueError
from ._loads import from_samples, from_stages, length_of
from ._replay import Replay

_CLOSING_GRACE_S = 10


class RigStream:
    """Adds load to a tracked specimen, each sample exactly once. `FatigueClient.open_rig_stream` makes one.

    It keeps what the server has not acknowledged, and sends that again after reconnecting. A refusal is
    raised by a later call, at the latest by `complete`. If another writer takes the specimen over, that is ABORTED.
    Leaving a `with` block normally completes the stream; leaving it by an exception closes it.
    """

    def __init__(self, delivery: Delivery, replayed: v1.Specimen | None, max_unacknowledged: int) -> None:
        self._delivery = delivery
        self._max_unacknowledged = max_unacknowledged
        self._turn = threading.Lock()
        self._takes_load = True
        self._replay: Replay | None = None
        if replayed is not None:
            self._replay = Replay(replayed.progress)
            delivery.latest = replayed.status
        self._try_take_over()

    @property
    def latest(self) -> v1.LifeStatus:
        """The last status received. It may be behind what has been sent."""
        return self._delivery.latest

    @property
    def alarms(self) -> tuple[v1.Alarm, ...]:
        """The specimen's alarms that nobody has acknowledged, oldest first, as of the server's last answer.

        After `flush` they include every alarm that the load sent so far has caused.
        """
        return self._delivery.alarms

    @property
    def acknowledged_position(self) -> int:
        """How many samples and stages of the specimen's whole load the server has durably stored."""
        return self._replay.target.position if self._replay else self._delivery.acknowledged

    def send_samples(self, samples: Iterable[float]) -> None:
        """Sends a sequence or a NumPy array, and waits only while too much is unacknowledged."""
        self._send(from_samples(samples))

    def send_stages(self, stages: Iterable[v1.Stage]) -> None:
        """Sends stages, and waits only while too much is unacknowledged."""
        self._send(from_stages(stages))

    def flush(self, timeout: float | None = None) -> None:
        """Waits until all that was sent is durably stored. A timeout leaves the stream as it was."""
        delivery, end = self._delivery, self._delivery.end
        if not delivery.wait_until(lambda: delivery.acknowledged >= end, timeout):
            problem = f"{end - delivery.acknowledged} samples and stages are not acknowledged"
            raise FatigueError(grpc.StatusCode.UNAVAILABLE, f"{problem}, from position {delivery.acknowledged} on.")

    def complete(self) -> v1.LifeStatus:
        """Ends the load, waits until the server has stored all of it, and returns the last status."""
        with self._turn:
            self._takes_load = False
            if self._replay and not self._replay.has_caught_up():
                raise self._replay.too_short()
            self._delivery.finish()
            return self.latest

    def close(self) -> None:
        """Waits up to ten seconds for acknowledgements, then closes the stream, and raises if some are missing."""
        self._takes_load = False
        try:
            if not self._delivery.has_raised:
                self.flush(_CLOSING_GRACE_S)
        finally:
            self._delivery.abort()

    def __enter__(self) -> "RigStream":
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        try:
            if error is None and self._takes_load and not self._delivery.has_raised:
                self.complete()
        finally:
            self.close()

    def _send(self, loads: Iterable[v1.Load]) -> None:
        with self._turn:
            if not self._takes_load:
                raise RuntimeError("The stream takes no more load: it was completed, or a send failed.")
            # It stays so if the send raises, because the caller cannot know how much of it went.
            self._takes_load = False
            for load in loads:
                while self._replay and length_of(load):
                    self._replay.skip(load)
                    self._try_take_over()
                if length_of(load):
                    self._delivery.add(load, self._max_unacknowledged)
            self._takes_load = True

    def _try_take_over(self) -> None:
        """Becomes the specimen's writer, unless a replay has yet to verify that it is the same load."""
        if self._replay and not self._replay.has_caught_up():
            return
        origin = self._delivery.take_over()
        if self._replay:
            # The writer before this one may have added more since the replay began.
            self._replay.target = origin
            if self._replay.has_caught_up():
                self._replay = None
