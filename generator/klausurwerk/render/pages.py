"""The page layouts in templates/pages: preamble, running head and the macros that the body uses."""

from collections.abc import Callable
from functools import cache

from jinja2 import FileSystemLoader, StrictUndefined
from jinja2.sandbox import SandboxedEnvironment

from klausurwerk.document.tree import Document
from klausurwerk.resources import DATA


@cache
def _environment() -> SandboxedEnvironment:
    # Braces, percent and hash signs belong to LaTeX and Typst, hence the other delimiters.
    return SandboxedEnvironment(
        "<%", "%>", "<<", ">>", "<#", "#>",
        loader=FileSystemLoader(DATA / "templates" / "pages"),
        undefined=StrictUndefined,
        keep_trailing_newline=True,
        auto_reload=False,
    )  # fmt: skip


def fill_page(layout: str, document: Document, escape: Callable[[str], str], body: str) -> str:
    texts = {"title": document.title, "left": document.head[0], "right": document.head[1], "foot": document.foot}
    escaped = {name: escape(text) for name, text in texts.items()}
    return _environment().get_template(layout).render(escaped, pages=document.pages, body=body)
