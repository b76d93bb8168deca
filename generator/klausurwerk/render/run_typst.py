"""Runs the embedded Typst: in this process, or `guarded` in another one, where time and memory are limited."""

import atexit
import pickle
import subprocess
import sys
import threading
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import typst

from klausurwerk import budget
from klausurwerk.errors import EngineError
from klausurwerk.render import typst_process
from klausurwerk.render.scratch import folder_with

_KEPT_FOR = 10  # documents that do not use it; after these, Typst drops a thing from its cache
_turn = threading.Lock()


@cache
def _typst_compiler() -> typst.Compiler:
    return typst.Compiler(ignore_system_fonts=True)


@cache
def _process() -> "subprocess.Popen[bytes]":
    """The process for guarded runs, started on first use. It serves one document after the other."""
    command, pipe = [sys.executable, "-P", "-m", typst_process.__name__], subprocess.PIPE
    process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)
    atexit.register(_end, process)
    return process


def _end(process: "subprocess.Popen[bytes]") -> None:
    _process.cache_clear()
    with suppress(OSError), process:
        process.kill()


def _guarded(source: str, name: str, folder: Path, options: Mapping[str, Any]) -> Any:
    with _turn:
        process = _process()
        assert process.stdin and process.stdout
        try:
            pickle.dump((source.encode(), str(folder), budget.SECONDS, options), process.stdin)
            process.stdin.flush()
            output, complaint = pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError) as error:
            _end(process)
            excess = folder / typst_process.EXCESS
            cause = f"it takes {excess.read_text('utf-8')}" if excess.is_file() else "its process ended unexpectedly"
            raise EngineError(f"Typst was stopped on {name}: {cause}") from error
        except BaseException:
            _end(process)  # its answer would be taken for that of the next document
            raise
    if output is None:
        raise EngineError(f"Typst failed on {name}: {complaint}")
    return output


def _typst(source: str, name: str, files: Mapping[str, bytes], *, guarded: bool = False, **options: Any) -> Any:
    try:
        with folder_with(files) as folder:
            if guarded:
                return _guarded(source, name, folder, options)
            return _typst_compiler().compile(source.encode(), root=folder, **options)
    except typst.TypstError as error:
        raise EngineError(f"Typst failed on {name}: {error.message}") from error


def run_typst(source: str, name: str, files: Mapping[str, bytes] | None = None, *, guarded: bool = False) -> bytes:
    """The PDF. `name` is for messages, and `files` are those that the source refers to."""
    return bytes(_typst(source, name, files or {}, guarded=guarded, format="pdf", pdf_tags=False))


def forget() -> None:
    """Empties Typst's cache, which takes much memory after a long document, by setting empty pages."""
    for _ in range(_KEPT_FOR + 1):
        _typst("", "an empty page", {}, format="svg")


def typst_images(source: str, name: str, files: Mapping[str, bytes], ppi: float) -> list[bytes]:
    """A PNG of each page."""
    images = _typst(source, name, files, format="png", ppi=ppi)
    return [images] if isinstance(images, bytes) else list(images)
