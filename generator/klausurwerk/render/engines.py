"""Runs pdflatex or the embedded Typst."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, Literal

import typst

from klausurwerk.document.tree import Document, pictures_of
from klausurwerk.errors import InputError, KlausurwerkError, unknown
from klausurwerk.files.staging import write_whole
from klausurwerk.render.latex import to_latex
from klausurwerk.render.latex_text import unprintable
from klausurwerk.render.pages import own_layout
from klausurwerk.render.typst import to_typst

Engine = Literal["latex", "typst", "none"]
LATEX_SECONDS = 120
_TEX_FILES = (
    "scrartcl.cls", "scrlayer-scrpage.sty", "geometry.sty", "amsmath.sty", "array.sty", "booktabs.sty", "tikz.sty",
    "ngerman.ldf", "lmodern.sty",
)  # fmt: skip


class EngineError(KlausurwerkError):
    """A PDF engine failed."""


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


def choose_engine(wish: str) -> Engine:
    match wish:
        case "auto":
            return "typst" if latex_lack() else "latex"
        case "latex":
            # With a pdflatex at hand, its own error says best what it lacks.
            if shutil.which("pdflatex") is None:
                raise InputError("--engine latex: pdflatex is not installed; use --engine typst, which needs no TeX")
            return "latex"
        case "typst":
            return "typst"
        case "none":
            return "none"
    raise InputError(unknown("engine", wish, ("auto", "latex", "typst", "none")))


def run_latex(
    source: str, name: str, pages: int | None = None, files: Mapping[str, bytes] | None = None
) -> tuple[bytes, str]:
    """The PDF and the log. `name` is for messages. A page count other than `pages` takes a second run."""
    with _folder_with(files or {}) as folder:
        (folder / "page.tex").write_bytes(source.encode())
        log = _pdflatex(folder, source, name)
        if pages and f"page.pdf ({pages} page" not in log:
            log = _pdflatex(folder, source, name)
        return (folder / "page.pdf").read_bytes(), log


def _pdflatex(folder: Path, source: str, name: str) -> str:
    command = [
        "pdflatex",
        "-no-shell-escape",
        "-interaction=nonstopmode",
        "-halt-on-error",
        "-file-line-error",
        "page.tex",
    ]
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
    if run.returncode or not (folder / "page.pdf").is_file():
        raise EngineError(f"pdflatex failed on {name}: {_first_error(log, source)}")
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


@cache
def _typst_compiler() -> typst.Compiler:
    return typst.Compiler(ignore_system_fonts=True)


@contextmanager
def _folder_with(files: Mapping[str, bytes]) -> Iterator[Path]:
    """An engine works in a folder that holds nothing else, and may not read beyond it."""
    with tempfile.TemporaryDirectory(prefix="klausurwerk-") as temporary:
        _write_files(files, Path(temporary))
        yield Path(temporary)


def _write_files(files: Mapping[str, bytes], folder: Path) -> None:
    """A picture is named by its content, so one that is there already is the same."""
    for name, content in files.items():
        if not (folder / name).exists():
            write_whole(folder / name, content)


def _typst(source: str, name: str, files: Mapping[str, bytes], **options: Any) -> Any:
    try:
        with _folder_with(files) as folder:
            return _typst_compiler().compile(source.encode(), root=folder, **options)
    except typst.TypstError as error:
        raise EngineError(f"Typst failed on {name}: {error.message}") from error


def run_typst(source: str, name: str, files: Mapping[str, bytes] | None = None) -> bytes:
    return bytes(_typst(source, name, files or {}, format="pdf", pdf_tags=False))


def typst_images(source: str, name: str, files: Mapping[str, bytes], ppi: float) -> list[bytes]:
    """A PNG of each page."""
    images = _typst(source, name, files, format="png", ppi=ppi)
    return [images] if isinstance(images, bytes) else list(images)


def typst_pdf(document: Document, name: str) -> bytes:
    return run_typst(to_typst(document), name, pictures_of(document.blocks))


def write_document(document: Document, stem: Path, engine: Engine) -> None:
    """Write `stem`.tex with the pictures that it needs and, with an engine, `stem`.pdf."""
    source, pictures = to_latex(document), pictures_of(document.blocks)
    name = f"{stem.parent.name}/{stem.name}"
    Path(f"{stem}.tex").write_bytes(source.encode())
    _write_files(pictures, stem.parent)
    try:
        if engine == "latex":
            Path(f"{stem}.pdf").write_bytes(run_latex(source, f"{name}.tex", document.pages, pictures)[0])
        elif engine == "typst":
            Path(f"{stem}.pdf").write_bytes(typst_pdf(document, name))
    except EngineError as error:
        if own := own_layout("page.tex.j2" if engine == "latex" else "page.typ.j2"):
            raise InputError(f"with this layout, {error}", own.path) from error
        raise


def glyph_warnings(texts: Iterable[str], engine: Engine) -> list[str]:
    """One for each text with letters that the engine's fonts lack. Typst's also have Greek and Cyrillic."""
    lacking = {text: unprintable(text) for text in texts}
    if engine == "typst":
        lacking = {
            text: re.sub("[\u0080-\u024f\u0370-\u04ff\u1e00-\u1eff]", "", lack) for text, lack in lacking.items()
        }
    return [f"the fonts lack '{lack}', so '{text}' is not printed as typed" for text, lack in lacking.items() if lack]
