"""Runs pdflatex, with the packages of the shipped layout loaded once into a format."""

import gzip
import os
import re
import shutil
import subprocess
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from klausurwerk.errors import EngineError
from klausurwerk.render.scratch import folder_with

LATEX_SECONDS = 120
_TEX_FILES = (
    "scrartcl.cls", "scrlayer-scrpage.sty", "geometry.sty", "amsmath.sty", "array.sty", "booktabs.sty", "tikz.sty",
    "ngerman.ldf", "lmodern.sty",
)  # fmt: skip
_END_OF_PACKAGES = "% Gleiche Quelle"


class _RefusalError(EngineError):
    """pdflatex ran to an error, as against hanging or not starting."""


def latex_lack() -> str | None:
    """What keeps LaTeX from being used, or None."""
    if shutil.which("pdflatex") is None:
        return "pdflatex is not installed"
    if (finder := shutil.which("kpsewhich")) is None:
        return "kpsewhich is not installed"
    try:
        found = subprocess.run([finder, *_TEX_FILES], capture_output=True, timeout=30, stdin=subprocess.DEVNULL).stdout
    except (OSError, subprocess.TimeoutExpired):
        return "kpsewhich does not answer"
    missing = [name for name in _TEX_FILES if name.encode() not in found]
    return f"the TeX installation lacks {', '.join(missing)}" if missing else None


def _pdflatex(folder: Path, source: str, name: str, *options: str, makes: str = "page.pdf") -> str:
    (folder / "page.tex").write_bytes(source.encode())
    command = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "-file-line-error"]
    command += [*options, "page.tex"]
    environment = os.environ | {"max_print_line": "1000", "openout_any": "p", "openin_any": "p"}
    try:
        run = subprocess.run(
            command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, capture_output=True, timeout=LATEX_SECONDS
        )
    except subprocess.TimeoutExpired as error:
        raise EngineError(f"pdflatex did not finish {name} within {LATEX_SECONDS} s; try --engine typst") from error
    except OSError as error:
        raise EngineError(f"pdflatex could not be started for {name}: {error.strerror}") from error
    log = (run.stdout + run.stderr).decode("utf-8", "replace")
    if run.returncode or not (folder / makes).is_file():
        advice = "\nInstall that package, or use --engine typst." * ("' not found" in log)
        raise _RefusalError(f"pdflatex failed on {name}: {_first_error(log, source)}{advice}")
    return log


def _first_error(log: str, source: str) -> str:
    plain = re.search(r"(?m)^! *(.+)", log)
    placed = re.search(r"(?m)^(?:\./)?page\.tex:(\d+): *(.+)", log)
    number = placed or re.search(r"(?m)^l\.(\d+)", log)
    message = plain[1] if plain else placed[2] if placed else (log.strip().splitlines() or ["no output"])[-1]
    if number is None:
        return message
    return (
        f"line {number[1]}: {message}\n    {''.join(source.splitlines()[int(number[1]) - 1 : int(number[1])]).strip()}"
    )


@lru_cache(maxsize=2)
def _format(packages: str, program: str | None) -> tuple[bytes, int] | None:
    """For that `program`. With it the number of PDF objects that the packages reserve, which a format forgets."""
    with folder_with({}) as folder, suppress(_RefusalError):
        source = packages + r"\typeout{OBJECTS=\the\pdflastobj}\dump"
        log = _pdflatex(folder, source, "the preamble", "-ini", "-jobname=packages", "&pdflatex", makes="packages.fmt")
        content, count = (folder / "packages.fmt").read_bytes(), re.search(r"OBJECTS=(\d+)", log)
        return (gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content), int(count[1] if count else 0)
    return None


def _run(source: str, name: str, pages: int | None, files: Mapping[str, bytes], *options: str) -> tuple[bytes, str]:
    with folder_with(files) as folder:
        log = _pdflatex(folder, source, name, *options)
        if pages and f"page.pdf ({pages} page" not in log:
            log = _pdflatex(folder, source, name, *options)
        pdf = (folder / "page.pdf").read_bytes()
    if b"%%EOF" not in pdf[-32:]:
        raise EngineError(f"pdflatex wrote no whole PDF for {name}; is the disk full?")
    return pdf, log


def run_latex(
    source: str, name: str, pages: int | None = None, files: Mapping[str, bytes] | None = None, *, preload: bool = False
) -> tuple[bytes, str]:
    """The PDF and the log. `name` is for messages. A page count other than `pages` takes a second run.

    `preload` is for the shipped layout. If anything fails with the format, the plain run decides.
    """
    packages, mark, rest = source.partition(_END_OF_PACKAGES)
    if preload and mark and (made := _format(packages, shutil.which("pdflatex"))):
        with suppress(_RefusalError):
            start = r"\pdfobj reserveobjnum" * made[1] + "\\relax\n"
            return _run(start + mark + rest, name, pages, {**(files or {}), "packages.fmt": made[0]}, "-fmt=packages")
    return _run(source, name, pages, files or {})
