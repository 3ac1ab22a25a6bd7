"""Skips the part of a load that a specimen already has, and verifies by its checksum that it is the same load."""

import grpc

from . import v1
from ._errors import FatigueError
from ._loads import crc32_after, length_of


class Replay:
    def __init__(self, target: v1.LoadProgress) -> None:
        self.target = target
        self._position = 0
        self._crc = 0

    def skip(self, load: v1.Load) -> None:
        """Removes from a piece what lies before the target."""
        count = max(0, min(length_of(load), self.target.position - self._position))
        self._position += count
        self._crc = crc32_after(self._crc, load, count)
        if load.HasField("stages"):
            del load.stages.stages[:count]
        else:
            del (load.samples.floats or load.samples.doubles)[:count]

    def has_caught_up(self) -> bool:
        """Whether all that the specimen already has was skipped. Raises if that was another load."""
        if self._position < self.target.position:
            return False
        if (self._position, self._crc) != (self.target.position, self.target.load_crc32):
            raise self._refusal("this load does not begin with them")
        return True

    def too_short(self) -> FatigueError:
        return self._refusal(f"this load has only {self._position}")

    def _refusal(self, problem: str) -> FatigueError:
        return FatigueError(
            grpc.StatusCode.FAILED_PRECONDITION,
            f"The specimen already has {self.target.position} samples and stages, and {problem}. Nothing was added. "
            "Send the same load as before, add this one at the end, or use a new specimen.",
        )
