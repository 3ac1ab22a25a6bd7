"""Starts the installed `fatigue` tool as a private server."""

import os
import re
import secrets
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from ._client import FatigueClient

_START_TIMEOUT_S = 120
# Settings meant for a real server must not connect this one to its database, ports or telemetry.
_SERVER_SETTINGS = ("FATIGUE__", "KESTREL__", "LOGGING__", "ASPNETCORE_", "OTEL_")


class PrivateServer:
    """A server on a free loopback port, with a random key and a temporary database. It ends with this process."""

    def __init__(self, tool: str | os.PathLike[str] | None) -> None:
        command = [_find_tool(tool), "serve", "--port", "0", "--http-port", "0", "--data", "data"]
        key = secrets.token_hex(24)
        environment = {name: text for name, text in os.environ.items() if not name.upper().startswith(_SERVER_SETTINGS)}
        folder = tempfile.mkdtemp(prefix="fatigue-")
        self._supervisor = subprocess.Popen(
            [sys.executable, "-I", Path(__file__).with_name("_supervisor.py"), folder, *command],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            env=environment | {"Fatigue__WriteKeys": key},
            # Interrupting a notebook's cell signals the whole process group, and must not stop the server.
            start_new_session=True,
        )
        try:
            self.client = FatigueClient(_wait_for_address(Path(folder)), api_key=key)
        except BaseException:
            self._stop()
            raise

    def close(self) -> None:
        self.client.close()
        self._stop()

    def _stop(self) -> None:
        with suppress(ValueError):
            self._supervisor.communicate(b"\n")


def _find_tool(tool: str | os.PathLike[str] | None) -> str:
    candidates = [tool] if tool else ["fatigue", os.path.expanduser(os.path.join("~", ".dotnet", "tools", "fatigue"))]
    for candidate in candidates:
        if found := shutil.which(os.fspath(candidate)):
            return os.path.abspath(found)
    raise FileNotFoundError(
        f"The fatigue tool was not found {f'at {tool}' if tool else 'on the PATH'}. "
        "Install the .NET tool FatigueGrpc.Cli, give its path as local_server(tool=...), "
        "or use a running server with Calculator(address)."
    )


def _wait_for_address(folder: Path) -> str:
    deadline = time.monotonic() + _START_TIMEOUT_S
    while True:
        has_ended = (folder / "ended").exists()
        log = (folder / "log").read_text("utf-8", "replace") if (folder / "log").exists() else ""
        if match := re.search(r'"GrpcAddress":"([^"]+)"', log):
            return match[1]
        if has_ended or time.monotonic() > deadline:
            raise RuntimeError(f"The fatigue tool did not start a server. It wrote: {log.strip() or 'nothing'}")
        time.sleep(0.02)
