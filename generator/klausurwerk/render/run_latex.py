"""Runs pdflatex, with the packages of the shipped layout loaded once into a format.

Each run is a `with` block, during which other work can go on. It gives a function that waits for the result, and
leaving it ends the process.
"""

import gzip
import math
import os
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import lru_cache
from pathlib import Path
from subprocess import DEVNULL, PIPE, STDOUT
from typing import TypeAlias, TypeVar

from klausurwerk import budget
from klausurwerk.errors import EngineError
from klausurwerk.render.recorder import refuse_foreign_files
from klausurwerk.render.scratch import folder_with, shared_file

LATEX_SECONDS = 120  # for the shipped files; a TeX that installs packages as it goes needs long
_KPSEWHICH_SECONDS = 30
_MOST_MEGABYTES = 200  # of a run's folder
_PAUSE = 0.25  # seconds between two looks at a run
_TEX_FILES = (
    "scrartcl.cls", "scrlayer-scrpage.sty", "geometry.sty", "amsmath.sty", "array.sty", "booktabs.sty", "tikz.sty",
    "ngerman.ldf", "lmodern.sty",
)  # fmt: skip
_END_OF_PACKAGES = "% Gleiche Quelle"  # the comment that follows them in the shipped layout
_GZIP_START = b"\x1f\x8b"
_T = TypeVar("_T")
Started: TypeAlias = Iterator[Callable[[], _T]]
Output = tuple[bytes, str]  # the PDF and the log


_FORMATS_UNDER_WAY: dict[
    str, Callable[[], Path | None]
] = {}  # by the packages, what waits for a format that is being made


class _RefusalError(EngineError):
    """pdflatex ran to an error, as against hanging or not starting."""


def latex_lack() -> str | None:
    """What keeps LaTeX from being used, or None."""
    if shutil.which("pdflatex") is None:
        return "pdflatex is not installed"
    if (finder := shutil.which("kpsewhich")) is None:
        return "kpsewhich is not installed"
    try:
        found = subprocess.run(
            [finder, *_TEX_FILES], capture_output=True, timeout=_KPSEWHICH_SECONDS, stdin=DEVNULL
        ).stdout
    except (OSError, subprocess.TimeoutExpired):
        return "kpsewhich does not answer"
    missing = [name for name in _TEX_FILES if name.encode() not in found]
    return f"the TeX installation lacks {', '.join(missing)}" if missing else None


def _megabytes(folder: Path) -> float:
    total = 0
    for path in folder.iterdir():
        with suppress(OSError):  # pdflatex renames files as it goes
            total += path.stat().st_size
    return total / 2**20


def _output_of(run: "subprocess.Popen[bytes]", folder: Path, name: str, seconds: float) -> str:
    """Waits for the end of the run, unless it takes too long or writes too much."""
    deadline = time.monotonic() + seconds
    while True:
        with suppress(subprocess.TimeoutExpired):
            return run.communicate(timeout=min(_PAUSE, seconds))[0].decode("utf-8", "replace")
        if time.monotonic() > deadline:
            raise EngineError(f"pdflatex did not finish {name} within {seconds:g} s; try --engine typst")
        if _megabytes(folder) > _MOST_MEGABYTES:
            raise EngineError(f"pdflatex wrote more than {_MOST_MEGABYTES} MB for {name}")


@contextmanager
def _pdflatex(
    folder: Path, source: str, name: str, *options: str, makes: str = "page.pdf", guarded: bool = False
) -> Started[str]:
    """Starts pdflatex in the folder. The function that it gives waits for the end and returns the log."""
    (folder / "page.tex").write_bytes(source.encode())
    command = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "-file-line-error"]
    command += [*options, *(["-recorder"] if guarded else []), "page.tex"]
    environment = os.environ | {"max_print_line": "1000", "openout_any": "p", "openin_any": "p"}
    seconds = budget.SECONDS if guarded else LATEX_SECONDS
    try:
        run = subprocess.Popen(command, cwd=folder, env=environment, stdin=DEVNULL, stdout=PIPE, stderr=STDOUT)
    except OSError as error:
        raise EngineError(f"pdflatex could not be started for {name}: {error.strerror}") from error
    if sys.platform == "linux":  # a run that loops ends also if this process is killed
        import resource

        with suppress(OSError):
            resource.prlimit(run.pid, resource.RLIMIT_CPU, (2 * math.ceil(seconds),) * 2)

    def finish() -> str:
        log = _output_of(run, folder, name, seconds)
        if run.returncode or not (folder / makes).is_file():
            advice = "\nInstall that package, or use --engine typst." if "' not found" in log else ""
            raise _RefusalError(f"pdflatex failed on {name}: {_first_error(log, source)}{advice}")
        if guarded:
            refuse_foreign_files(folder, "page")
        return log

    with run:
        try:
            yield finish
        finally:
            run.kill()


def _first_error(log: str, source: str) -> str:
    """The first error in the log, with the line of the source if the log names one."""
    plain = re.search(r"(?m)^! *(.+)", log)
    placed = re.search(r"(?m)^(?:\./)?page\.tex:(\d+): *(.+)", log)
    number = placed or re.search(r"(?m)^l\.(\d+)", log)
    message = plain[1] if plain else placed[2] if placed else (log.strip().splitlines() or ["no output"])[-1]
    if number is None:
        return message
    return (
        f"line {number[1]}: {message}\n    {''.join(source.splitlines()[int(number[1]) - 1 : int(number[1])]).strip()}"
    )


@contextmanager
def _making_format(packages: str) -> Started[Path | None]:
    """Starts to dump the packages into a format file. The result is its path, or None if pdflatex refuses."""
    source = packages + r"\dump"
    options = ("-ini", "-jobname=packages", "&pdflatex")
    with folder_with({}) as folder, _pdflatex(folder, source, "the preamble", *options, makes="packages.fmt") as log:

        def finish() -> Path | None:
            try:
                log()
            except _RefusalError:
                return None
            content = (folder / "packages.fmt").read_bytes()
            return shared_file("packages.fmt", gzip.decompress(content) if content.startswith(_GZIP_START) else content)

        yield finish


@lru_cache(maxsize=2)
def _format(packages: str, program: str | None) -> Path | None:
    """The format file with these packages, made once. `program` only keys the cache: a format suits one pdflatex."""
    if packages in _FORMATS_UNDER_WAY:
        return _FORMATS_UNDER_WAY.pop(packages)()
    with _making_format(packages) as finish:
        return finish()


@contextmanager
def format_ahead(quick_source: str) -> Iterator[None]:
    """Makes the format for documents like `quick_source` while the `with` block works towards the first of them."""
    packages = quick_source.partition(_END_OF_PACKAGES)[0]
    with _making_format(packages) as _FORMATS_UNDER_WAY[packages]:
        try:
            yield
        finally:
            _FORMATS_UNDER_WAY.pop(packages, None)


@contextmanager
def _running(
    source: str, name: str, pages: int | None, files: Mapping[str, bytes], guarded: bool, preloaded: Path | None = None
) -> Started[Output]:
    """Starts a run in a folder of its own, perhaps with a `preloaded` format. A wrong page count repeats it."""
    shared, options = ([preloaded], [f"-fmt={preloaded.stem}"]) if preloaded else ([], [])
    with folder_with(files, *shared) as folder, _pdflatex(folder, source, name, *options, guarded=guarded) as first:

        def finish() -> Output:
            log = first()
            if pages and f"page.pdf ({pages} page" not in log:
                with _pdflatex(folder, source, name, *options, guarded=guarded) as second:
                    log = second()
            pdf = (folder / "page.pdf").read_bytes()
            if b"%%EOF" not in pdf[-32:]:
                raise EngineError(f"pdflatex wrote no whole PDF for {name}; is the disk full?")
            return pdf, log

        yield finish


@contextmanager
def start_latex(
    source: str,
    name: str,
    pages: int | None,
    files: Mapping[str, bytes],
    *,
    quick_source: str | None = None,
    guarded: bool = False,
) -> Started[Output]:
    """Starts pdflatex on the `source`. `name` is for messages. A page count other than `pages` takes a second run.

    `quick_source` is the same document without TikZ, in the shipped layout. It is tried first, with its packages
    preloaded. If anything fails with these shortcuts, the plain run of `source` decides.
    `guarded` is for a lecturer's wording or layout: the run has less time, and may read no foreign file.
    """
    packages, mark, rest = (quick_source or "").partition(_END_OF_PACKAGES)
    if not (mark and (made := _format(packages, shutil.which("pdflatex"))) and made.is_file()):
        with _running(source, name, pages, files, guarded) as plain:
            yield plain
        return
    with _running(mark + rest, name, pages, files, guarded, made) as quick:

        def finish() -> Output:
            with suppress(_RefusalError):
                return quick()
            with _running(source, name, pages, files, guarded) as plain:
                return plain()

        yield finish
