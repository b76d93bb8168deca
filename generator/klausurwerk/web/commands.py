"""Runs `scan` and `grade` for the desk. Each has a process of its own, so that marking goes on meanwhile."""

import os
import subprocess
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class CommandRun:
    """`status` is None while it runs. `download` is the file that it was started for."""

    title: str
    download: Path | None
    status: int | None = None
    messages: list[str] = field(default_factory=list)


class Commands:
    def __init__(self) -> None:
        self.last: CommandRun | None = None
        self._turn = threading.Lock()

    def start(self, run: CommandRun, arguments: list[str | Path], finish: Callable[[int], object]) -> bool:
        """Start `klausurwerk` with these arguments, unless it runs already. `finish` then gets its exit status."""
        with self._turn:
            if self.last and self.last.status is None:
                return False
            self.last = run
        threading.Thread(target=_carry_out, args=(run, arguments, finish), daemon=True).start()
        return True


def _carry_out(run: CommandRun, arguments: list[str | Path], finish: Callable[[int], object]) -> None:
    command = [sys.executable, "-P", "-m", "klausurwerk", *map(str, arguments)]
    quiet, environment = subprocess.DEVNULL, os.environ | {"PYTHONIOENCODING": "utf-8"}
    try:
        done = subprocess.run(command, stdin=quiet, stdout=quiet, stderr=subprocess.PIPE, env=environment)
        lines = done.stderr.decode("utf-8", "replace").splitlines()
        run.messages = [line.partition(": ")[2] for line in lines if line.startswith(("warning: ", "error: "))]
        finish(done.returncode)
        run.status = done.returncode
    except OSError as error:
        run.messages, run.status = [str(error)], 1
