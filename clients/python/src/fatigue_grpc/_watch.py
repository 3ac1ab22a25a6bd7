"""Follows a specimen, and reconnects as often as needed."""

import time
from collections.abc import Generator
from contextlib import closing
from copy import deepcopy
from typing import Any

from . import v1
from ._backoff import AnswerDeadline, Backoff
from ._connection import Connection
from ._errors import FatigueError
from .v1.specimen_service_pb2_grpc import SpecimenServiceStub


def watch(connection: Connection, request: v1.WatchSpecimenRequest) -> Generator[v1.WatchSpecimenResponse, None, None]:
    """A silent watch is opened again, because an idle specimen and a frozen server look the same.

    The new call's first state is passed on only if it differs from the last one.
    """
    backoff = Backoff(connection)
    last = None
    while True:
        deadline, is_first = AnswerDeadline(connection), True
        method: Any = SpecimenServiceStub(connection.stream_channel).WatchSpecimen
        try:
            deadline.expect_answer()
            with closing(deadline.responses_of(method(request, metadata=connection.metadata()))) as responses:
                for response in responses:
                    backoff.succeeded()
                    if not is_first or response != last:
                        last = deepcopy(response)
                        yield response
                    is_first = False
                    deadline.expect_answer()
            return
        except FatigueError as error:
            if is_first or not deadline.is_overdue:
                last = None
                time.sleep(backoff.wait_after(error))
