"""Fatigue calculations on arrays and tables, above the contract's messages."""

import atexit
import os
import threading
from collections.abc import Generator
from contextlib import closing, contextmanager

from ._client import FatigueClient
from ._counting import Counting
from ._fitting import Fitting
from ._server import PrivateServer


class Calculator(Counting, Fitting):
    """Takes arrays, Series, DataFrames and dicts, and returns results that print well. The server does the work.

    Args:
        server: The address of a running server, or a client with an API key or other options.
    """

    def __init__(self, server: str | FatigueClient = "http://localhost:50051") -> None:
        self._client = FatigueClient(server) if isinstance(server, str) else server

    @property
    def client(self) -> FatigueClient:
        """The client underneath, for every other call of the contract."""
        return self._client


@contextmanager
def local_server(tool: str | os.PathLike[str] | None = None) -> Generator[Calculator, None, None]:
    """Starts the installed `fatigue` tool as a private server, and stops it at the end of the `with` block.

    What is stored on it is deleted then. `tool` is the tool's path, if it is not on the PATH.
    """
    with closing(PrivateServer(tool)) as server:
        yield Calculator(server.client)


class _OnDemand(Counting, Fitting):
    """Serves the package's own functions from a private server that starts on first use and ends with Python."""

    def __init__(self) -> None:
        self._server: PrivateServer | None = None
        self._starting = threading.Lock()

    @property
    def client(self) -> FatigueClient:
        with self._starting:
            if self._server is None:
                self._server = PrivateServer(None)
                atexit.register(self._server.close)
            return self._server.client


on_demand = _OnDemand()
