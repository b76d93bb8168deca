"""Runs `build`, `scan` and `grade` for the pages. Each has a process of its own, so that work goes on meanwhile."""

import os
import re
import subprocess
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class CommandRun:
    """`status` is None while it runs. `download` is the file that it was started for.

    `progress` is how many of how many it has done, once it says so.
    """

    title: str
    download: Path | None
    status: int | None = None
    messages: list[str] = field(default_factory=list)
    progress: tuple[int, int] | None = None
    is_cancelled: bool = False
    process: "subprocess.Popen[str] | None" = None

    def cancel(self) -> None:
        """The command then clears up as after Ctrl-C."""
        self.is_cancelled = self.status is None
        if self.is_cancelled and self.process:
            self.process.terminate()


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
        with subprocess.Popen(
            command,
            stdin=quiet,
            stdout=quiet,
            stderr=subprocess.PIPE,
            env=environment,
            encoding="utf-8",
            errors="replace",
        ) as run.process:
            if run.is_cancelled:
                run.process.terminate()
            for line in run.process.stderr or ():
                if line.startswith(("warning: ", "error: ")):
                    run.messages.append(line.partition(": ")[2].rstrip())
                elif bar := re.search(r"\| (\d+)/(\d+) \[", line):
                    run.progress = int(bar[1]), int(bar[2])
        finish(run.process.returncode)
        run.status = run.process.returncode
    except OSError as error:
        run.messages, run.status = [str(error)], 1
