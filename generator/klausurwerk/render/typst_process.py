"""Typst in a process of its own, for documents that could keep it busy without end.

Compiled code cannot be interrupted, so the process ends itself when its time or memory is used up. It takes pickled
requests on standard input and answers on standard output, until that input ends.
"""

import os
import pickle
import signal
import sys
from typing import IO, Any

import typst

from klausurwerk import budget

EXCESS = "excess"  # a file in the document's folder, in which the process says why it ends


def _answer(compiler: typst.Compiler, source: bytes, folder: str, seconds: float, options: Any) -> tuple[Any, str]:
    """The output, or else Typst's complaint."""

    def give_up() -> None:
        with open(os.path.join(folder, EXCESS), "w", encoding="utf-8") as file:
            file.write(watch.excess or "")
        os._exit(1)

    watch = budget.Watch(seconds, give_up)
    watch.start()
    try:
        return compiler.compile(source, root=folder, **options), ""
    except typst.TypstError as error:
        return None, error.message
    finally:
        watch.end()


def serve(requests: IO[bytes], answers: IO[bytes]) -> None:
    compiler = typst.Compiler(ignore_system_fonts=True)
    while True:
        try:
            request = pickle.load(requests)
        except (EOFError, pickle.UnpicklingError):
            return
        pickle.dump(_answer(compiler, *request), answers)
        answers.flush()


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's business
    serve(sys.stdin.buffer, sys.stdout.buffer)
