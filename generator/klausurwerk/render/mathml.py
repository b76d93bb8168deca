"""Boxes as MathML, which a browser sets without any script."""

from html import escape

from klausurwerk.document.tree import Strong, Text
from klausurwerk.typeset.boxes import Atom, Box, Padded, Row, Scripted, Stack, Wrap

_FENCES = {"round": ("(", ")"), "angle": ("⟨", "⟩"), "bars": ("|", "|")}
_AROUND = {
    "root": "<msqrt>{}</msqrt>",
    "cuberoot": "<mroot>{}<mn>3</mn></mroot>",
    "overbar": '<mover accent="true">{}<mo>‾</mo></mover>',
    "underline": "<munder>{}<mo>_</mo></munder>",
    "phantom": "<mphantom>{}</mphantom>",
}


def _atom(atom: Atom) -> str:
    text = escape(atom.text)
    match atom.kind:
        case "space":
            return f'<mspace width="{0.17 if atom.text == "thin" else 1}em"></mspace>'
        case "number":
            return f"<mn>{text}</mn>"
        case "italic":
            return "<mrow>" + "".join(f"<mi>{escape(letter)}</mi>" for letter in atom.text) + "</mrow>"
        case "upright" | "text" | "symbol":
            return f"<mtext>{text}</mtext>"
        case "sign":
            return '<mo lspace="0" rspace="0">−</mo>'
    return f"<mo>{text.replace('-', '−')}</mo>"


def _element(box: Box) -> str:
    match box:
        case Atom():
            return _atom(box)
        case Row(items):
            return f"<mrow>{''.join(map(_element, items))}</mrow>"
        case Stack(top, bottom):
            return f"<mfrac>{_element(top)}{_element(bottom)}</mfrac>"
        case Scripted(base, sub, None, 0) if sub:
            return f"<msub>{_element(base)}{_element(sub)}</msub>"
        case Scripted(base, sub, sup, primes):
            above = f"<mrow><mtext>{'′' * primes}</mtext>{_element(sup or Row())}</mrow>"
            return f"<msubsup>{_element(base)}{_element(sub or Row())}{above}</msubsup>"
        case Padded(body):
            return _element(body)
        case Wrap(kind, body) if kind in _FENCES:
            left, right = _FENCES[kind]
            fence = '<mo lspace="0" rspace="0">{}</mo>'
            return f"<mrow>{fence.format(left)}{_element(body)}{fence.format(right)}</mrow>"
        case Wrap(kind, body):
            return _AROUND[kind].format(_element(body))


def text_as_html(text: Text, *, large: bool = False) -> str:
    """With `large`, fractions are as large as in a displayed equation."""
    parts = []
    for part in text:
        if isinstance(part, str):
            parts.append(escape(part))
        elif isinstance(part, Strong):
            parts.append(f"<strong>{escape(part.text)}</strong>")
        else:
            parts.append(f'<math displaystyle="{str(large).lower()}">{_element(part)}</math>')
    return "".join(parts)
