"""Boxes as Typst mathematics."""

from klausurwerk.memo import remembered
from klausurwerk.typeset.boxes import Atom, Box, Padded, Row, Scripted, Stack, Wrap

_SYMBOLS = {
    "/": r"\/", ",": r'class("normal", \,)', "∑": "sum", "·": "dot.op", "[": r"stretch(\[, size: #2.4em)",
    "]": r"stretch(\], size: #2.4em)",
}  # fmt: skip
_IN_STRING = dict.fromkeys([*range(32), 0x7F, 0x85, 0x2028, 0x2029], " ") | {ord("\\"): "\\\\", ord('"'): '\\"'}
_TEXT = "#plain"
_FUNCTIONS = {"root": "sqrt", "cuberoot": "cuberoot", "overbar": "macron", "underline": "underline", "bars": "abs"}


def string(text: str) -> str:
    """A Typst string literal: whatever it holds stays text."""
    return f'"{text.translate(_IN_STRING)}"'


def _atom(atom: Atom) -> str:
    match atom.kind:
        case "space":
            return "thin" if atom.text == "thin" else "quad"
        case "number":
            return f" {_SYMBOLS[',']} ".join(atom.text.split(","))
        case "upright" if atom.text.isascii() and atom.text.isalpha():
            return f"upright({' '.join(atom.text)})"
        case "upright" | "text":
            return f"{_TEXT}({string(atom.text)});"
        case "italic":
            return " ".join(atom.text)
        case "sign":
            return f'class("normal", {atom.text})'
    return _SYMBOLS.get(atom.text, atom.text)


def _joined(parts: list[str]) -> str:
    """Joins the parts with spaces, except next to text: Typst prints a space there, and ignores it elsewhere."""
    text = ""
    for part in parts:
        text += part if not text or text.endswith(";") or part.startswith(_TEXT) else f" {part}"
    return text


@remembered
def math(box: Box) -> str:
    match box:
        case Atom():
            return _atom(box)
        case Row(items):
            return _joined([math(item) for item in items])
        case Stack(top, bottom):
            return f"frac({math(top)}, {math(bottom)})"
        case Scripted(base, sub, sup, primes):
            raised = " ".join(filter(None, [f"#math.primes({primes})" if primes else "", math(sup) if sup else ""]))
            marks = (f", br: {math(sub)}" if sub else "") + (f", tr: {raised}" if raised else "")
            return f"attach({math(base)}{marks})" if marks else math(base)
        case Padded(body, width):
            return f"#box(width: {width:.1f}mm, displayed(${math(body)}$));"
        case Wrap("phantom", body):
            return f"#hide(displayed(${math(body)}$));"
        case Wrap("round", body):
            return f"lr(( {math(body)} ))"
        case Wrap("angle", body):
            return f"lr(⟨ {math(body)} ⟩)"
        case Wrap(kind, body):
            return f"{_FUNCTIONS[kind]}({math(body)})"
