"""The page layouts in templates/pages: preamble, running head and the macros that the body uses."""

from collections.abc import Callable
from functools import cache, lru_cache

from jinja2 import FileSystemLoader, PrefixLoader, Template

from klausurwerk.document import overrides
from klausurwerk.document.overrides import Override
from klausurwerk.document.sandbox import Sandbox, allowance
from klausurwerk.document.tree import Document
from klausurwerk.errors import InputError
from klausurwerk.resources import DATA

_ALLOWANCE = 300_000  # characters that a layout may make, beyond its own text and the body
_COPIES = 3  # these are charged again by each block or macro that they pass through


@cache
def _environment() -> Sandbox:
    # Braces, percent and hash signs belong to LaTeX and Typst, hence the other delimiters.
    loader = PrefixLoader({"default": FileSystemLoader(DATA / "templates" / "pages")})
    return Sandbox("<%", "%>", "<<", ">>", "<#", "#>", loader=loader, keep_trailing_newline=True)


@lru_cache(maxsize=8)
def _compiled(override: Override) -> Template:
    return _environment().own_template(override.text)


def own_layout(layout: str) -> Override | None:
    """The lecturer's file in place of a shipped layout such as page.tex.j2, if there is one."""
    return overrides.current().get(f"templates/pages/{layout}")


def fill_page(layout: str, document: Document, escape: Callable[[str], str], body: str) -> str:
    """The whole source: the `body` within the layout. `escape` prepares the texts of the head and foot."""
    texts = {"title": document.title, "left": document.head[0], "right": document.head[1], "foot": document.foot}
    values = {name: escape(text) for name, text in texts.items()} | {"pages": document.pages, "body": body}
    if (own := own_layout(layout)) is None:
        return _environment().get_template(f"default/{layout}").render(values)
    with own.blamed(), allowance(_ALLOWANCE + _COPIES * (len(body) + len(own.text))):
        page = _compiled(own).render(values)
    if body not in page:
        cause = f'the layout does not print << body >>; start it with <% extends "default/{layout}" %>'
        raise InputError(cause, own.path, 1)
    return page
