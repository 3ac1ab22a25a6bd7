import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest

from fatigue_grpc import local_server, v1

needs_tool = pytest.mark.skipif(shutil.which("fatigue") is None, reason="Put the fatigue tool on the PATH.")


@needs_tool
def test_it_ignores_a_real_servers_settings_and_leaves_nothing(
    tmp_path: Path, alclad: v1.Material, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setenv("Fatigue__MaxMessageBytes", "not a number")
    with local_server() as calculator:
        calculator.client.create_specimen(v1.CreateSpecimenRequest(specimen_id="a", material=alclad))
        assert calculator.count([0, 1, 0]).total == 1
    assert not list(tmp_path.iterdir())


@needs_tool
def test_the_functions_need_no_pandas_and_their_server_ends_with_a_killed_python(tmp_path: Path) -> None:
    program = (
        "import os, sys; sys.modules['pandas'] = None; import fatigue_grpc;"
        "print(fatigue_grpc.count([0, 1, 0]).total, flush=True); os._exit(0)"
    )
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    assert subprocess.check_output([sys.executable, "-c", program], env=environment, text=True) == "1.0\n"
    deadline = time.monotonic() + 60
    while list(tmp_path.glob("fatigue-*")):
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_a_missing_or_broken_tool_is_explained(tmp_path: Path) -> None:
    tool = tmp_path / "fatigue"
    with pytest.raises(FileNotFoundError, match="FatigueGrpc.Cli"), local_server(tool):
        pass
    tool.write_text("#!/bin/sh\necho You must install .NET\nexit 1\n")
    tool.chmod(0o755)
    with pytest.raises(RuntimeError, match="You must install .NET"), local_server(tool):
        pass
