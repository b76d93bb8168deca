"""Boxes as LaTeX mathematics."""

import re
from collections.abc import Callable

from klausurwerk.memo import remembered
from klausurwerk.render import latex_text
from klausurwerk.render.latex_text import MATH_COMMANDS
from klausurwerk.typeset.boxes import Atom, Box, Padded, Row, Scripted, Stack, Wrap
from klausurwerk.typeset.metrics import measure

Escape = Callable[[str], str]
_TALL = 4.7  # mm; above this a bracket has to grow
_OPEN_COMMAND = re.compile(r"\\[A-Za-z]+$")
_SYMBOLS = {"[": r"\biggl[", "]": r"\biggr]", ",": "{,}"}
_FENCES = {"round": ("(", ")"), "angle": (r"\langle ", r"\rangle "), "bars": (r"\lvert ", r"\rvert ")}
_COMMANDS = {"root": r"\sqrt", "cuberoot": r"\sqrt[3]", "overbar": r"\bar", "underline": r"\underline"}


def _joined(parts: list[str]) -> str:
    """Joins the parts without spaces, except where a command would run into a letter."""
    text = ""
    for part in parts:
        text += " " + part if part[:1].isalpha() and text[-1:].isalpha() and _OPEN_COMMAND.search(text) else part
    return text


def _atom(atom: Atom, escape: Escape) -> str:
    match atom.kind:
        case "space":
            return r"\," if atom.text == "thin" else r"\quad"
        case "number":
            return atom.text.replace(",", "{,}")
        case "upright" if atom.text.isascii() and atom.text.isalpha():
            return rf"\mathrm{{{atom.text}}}"
        case "upright" | "text":
            return rf"\text{{{escape(atom.text)}}}"
        case "sign":
            return "{-}"
        case "binary" | "relation":
            return f" {MATH_COMMANDS.get(atom.text, atom.text)} "
        case "italic":
            return _joined(
                [MATH_COMMANDS.get(c) or (c if c.isascii() else rf"\textit{{{escape(c)}}}") for c in atom.text]
            )
    return _SYMBOLS.get(atom.text) or MATH_COMMANDS.get(atom.text, atom.text)


def _group(box: Box, escape: Escape) -> str:
    text = math(box, escape)
    return text if len(text) == 1 else f"{{{text}}}"


@remembered
def math(box: Box, escape: Escape = latex_text.escape) -> str:
    """The formula as LaTeX, without dollar signs. `escape` prepares the words within it."""
    match box:
        case Atom():
            return _atom(box, escape)
        case Row(items):
            return _joined([math(item, escape) for item in items])
        case Stack(top, bottom):
            return rf"\frac{{{math(top, escape)}}}{{{math(bottom, escape)}}}"
        case Scripted(base, sub, sup, primes):
            marks = (
                ("_" + _group(sub, escape) if sub else "") + "'" * primes + ("^" + _group(sup, escape) if sup else "")
            )
            return math(base, escape) + marks
        case Padded(body, width):
            return rf"\makebox[{width:.1f}mm][l]{{$\displaystyle{{}}{math(body, escape)}$}}"
        case Wrap("phantom", body):
            return rf"\hphantom{{{math(body, escape)}}}"
        case Wrap(kind, body) if kind in _FENCES:
            left, right = _FENCES[kind]
            tall = measure(body).height > _TALL
            return rf"\left{left}{math(body, escape)}\right{right}" if tall else f"{left}{math(body, escape)}{right}"
        case Wrap(kind, body):
            return f"{_COMMANDS[kind]}{{{math(body, escape)}}}"
