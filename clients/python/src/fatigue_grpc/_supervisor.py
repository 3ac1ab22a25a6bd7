"""Runs a command in a folder until standard input gives a line or closes, then ends it and deletes the folder.

The pipe closes however the parent ends, so a killed notebook leaves no server behind.
"""

import shutil
import subprocess
import sys
import threading
from pathlib import Path


def main(folder: Path, command: list[str]) -> None:
    def mark_end(server: "subprocess.Popen[bytes]") -> None:
        server.wait()
        (folder / "ended").touch()

    try:
        with open(folder / "log", "wb") as log:
            server = subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
    except OSError as error:
        (folder / "log").write_text(str(error), "utf-8")
        (folder / "ended").touch()
        sys.stdin.readline()
    else:
        watcher = threading.Thread(target=mark_end, args=(server,))
        watcher.start()
        sys.stdin.readline()
        # Its database is thrown away, so there is nothing to finish.
        server.kill()
        watcher.join()
    shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
