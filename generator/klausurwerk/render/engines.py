"""Chooses the engine, and writes a document with it."""

import re
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from pathlib import Path
from typing import Literal

from klausurwerk.document import overrides
from klausurwerk.document.tree import Document, pictures_of, without_anchors
from klausurwerk.errors import EngineError, InputError, unknown
from klausurwerk.render.latex import to_latex
from klausurwerk.render.latex_text import unprintable
from klausurwerk.render.pages import own_layout
from klausurwerk.render.run_latex import format_ahead, latex_lack, start_latex
from klausurwerk.render.run_typst import run_typst
from klausurwerk.render.scratch import write_files
from klausurwerk.render.typst import to_typst
from klausurwerk.render.without_tikz import to_latex_without_tikz

Engine = Literal["latex", "typst", "none"]
_LONG_SOURCE = 500_000  # characters, which Typst sets in a few seconds
_MOST_OWN_PAGES = 50  # beyond one for each block of the document
_MOST_MEGABYTES = 20  # of a PDF, beyond its pictures


def choose_engine(wish: str) -> Engine:
    """The engine for the option --engine. "auto" takes LaTeX if it is fully installed, and else Typst."""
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


def typst_pdf(document: Document, name: str) -> bytes:
    """The document as Typst prints it. The run is guarded if it is long or has a lecturer's files or pictures."""
    source, pictures = to_typst(document), pictures_of(document.blocks)
    is_ours = not overrides.current().files and not pictures and len(source) < _LONG_SOURCE
    return run_typst(source, name, pictures, guarded=not is_ours)


def _unless_overgrown(pdf: bytes, document: Document, name: str) -> bytes:
    """Returns the PDF, or raises `EngineError` if a lecturer's layout or wording has blown it up."""
    if overrides.current().files:
        import pypdfium2

        with pypdfium2.PdfDocument(pdf) as opened:
            pages = len(opened)
        megabytes = (len(pdf) - sum(map(len, pictures_of(document.blocks).values()))) / 2**20
        if pages > _MOST_OWN_PAGES + len(document.blocks) or megabytes > _MOST_MEGABYTES:
            raise EngineError(f"{name} grows to {pages} pages and {len(pdf) / 2**20:.1f} MB")
    return pdf


def warming_up(engine: Engine) -> AbstractContextManager[None]:
    """Prepares the engine in the background, during a `with` block in which this process will write documents."""
    if engine != "latex" or own_layout("page.tex.j2"):
        return nullcontext()
    return format_ahead(to_latex_without_tikz(Document("", ("", ""), "", ())))


@contextmanager
def _blaming_layout(engine: Engine) -> Iterator[None]:
    """Reports an engine's error as one of the lecturer's own layout, if there is one."""
    try:
        yield
    except EngineError as error:
        if own := own_layout("page.tex.j2" if engine == "latex" else "page.typ.j2"):
            raise InputError(f"with this layout, {error}", own.path) from error
        raise


def write_documents(documents: Mapping[Path, Document], engine: Engine) -> None:
    """For each stem, write its .tex with the pictures that it needs and, with an engine, its .pdf.

    pdflatex works on them side by side.
    """
    with _blaming_layout(engine), ExitStack() as stack:
        started, guarded = {}, bool(overrides.current().files)
        for stem, document in documents.items():
            plain, pictures = without_anchors(document), pictures_of(document.blocks)
            name = f"{stem.parent.name}/{stem.name}"
            Path(f"{stem}.tex").write_bytes((source := to_latex(plain)).encode())
            write_files(pictures, stem.parent)
            if engine == "latex":
                source = source if plain == document else to_latex(document)
                quick = None if own_layout("page.tex.j2") else to_latex_without_tikz(document)
                run = start_latex(source, f"{name}.tex", document.pages, pictures, quick_source=quick, guarded=guarded)
                started[stem] = stack.enter_context(run)
            elif engine == "typst":
                Path(f"{stem}.pdf").write_bytes(_unless_overgrown(typst_pdf(document, name), document, name))
        for stem, finish in started.items():
            Path(f"{stem}.pdf").write_bytes(_unless_overgrown(finish()[0], documents[stem], stem.name))


def glyph_warnings(texts: Iterable[str], engine: Engine) -> list[str]:
    """A warning for each text with letters that the engine's fonts lack. Typst's also have Greek and Cyrillic."""
    lacking = {text: unprintable(text) for text in texts}
    if engine == "typst":
        lacking = {
            text: re.sub("[\u0080-\u024f\u0370-\u04ff\u1e00-\u1eff]", "", lack) for text, lack in lacking.items()
        }
    return [f"the fonts lack '{lack}', so '{text}' is not printed as typed" for text, lack in lacking.items() if lack]
