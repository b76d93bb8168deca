"""Plain text as LaTeX that pdflatex prints as typed. No character can start a command or stop the run."""

import re
import unicodedata
from functools import lru_cache

from pylatex.utils import escape_latex

from klausurwerk.algebra.lexer import GREEK

_VARIANT_FORMS = ("epsilon", "phi", "theta", "rho")
MATH_COMMANDS = {letter: "\\" + ("var" if name in _VARIANT_FORMS else "") + name for name, letter in GREEK.items()} | {
    "θ": r"\theta", "·": r"\cdot", "−": "-", "≈": r"\approx", "≤": r"\le", "≥": r"\ge", "≪": r"\ll", "∑": r"\sum",
    "⇒": r"\Rightarrow", "→": r"\rightarrow", "√": r"\surd", "∞": r"\infty", "≠": r"\ne",
    "∫": r"\int", "∂": r"\partial", "∗": r"\ast",
}  # fmt: skip

# With ngerman, " starts a shorthand; the others would form ligatures or come out as a different sign.
_SPECIAL = {
    '"': r"\textquotedbl{}", "`": r"\textasciigrave{}", "<": r"\textless{}", ">": r"\textgreater{}",
    "^": r"\textasciicircum{}", "\u00a0": "~", "\u202f": r"\,", "\u2009": r"\,", "-": "-", "\u00ad": "",
    "−": r"\ensuremath{-}", "⁻": r"\textsuperscript{\ensuremath{-}}", "⁺": r"\textsuperscript{+}",
} | {raised: rf"\textsuperscript{{{digit}}}" for raised, digit in zip("⁰⁴⁵⁶⁷⁸⁹", "0456789", strict=True)}  # fmt: skip
_IN_T1 = frozenset(map(chr, range(0xA1, 0x17F))) - frozenset("ĦħĸĿŀŉŦŧ") | frozenset("ȘșȚțẞ–—‘’‚“”„•…‰€‹›™")
# Latin Modern has the Vietnamese letters in a font of their own; these are their slots in it.
_VIETNAMESE = {letter: slot for slot, letter in enumerate("ỶỷỴỵ", 26)} | {
    letter: slot
    for slot, letter in enumerate(
        "ÀÁÃẢẠÂẦẤẪẨẬĂẰẮẴẲẶÈÉẼẺẸÊỀẾỄỂỆÌÍĨỈàáãảạâầấẫẩậăằắẵẳặèéẽẻẹêềếễểệìíĩỉ"
        "ỊÒÓÕỎỌÔỒỐỖỔỘƠỜỚỠỞỢÙÚŨỦỤƯỪỨỮỬỰỲÝỸịòóõỏọôồốỗổộơờớỡởợùúũủụưừứữửựỳýỹ",
        128,
    )
}


def _printable(character: str) -> str | None:
    """The LaTeX for a character, or None if the fonts lack it."""
    if character in _SPECIAL:
        return _SPECIAL[character]
    if character.isspace():
        return " "
    if " " < character <= "~":
        return str(escape_latex(character))
    if character in _IN_T1:
        return character
    if character in _VIETNAMESE:
        return rf"\vietnamesisch{{{_VIETNAMESE[character]}}}"
    if character in MATH_COMMANDS:
        return rf"\ensuremath{{{MATH_COMMANDS[character]}}}"
    return None


@lru_cache(maxsize=4096)
def _character(character: str) -> str:
    printable = _printable(character)
    if printable is None:  # the letter without its marks, if there is one
        printable = _printable(unicodedata.normalize("NFKD", character)[0])
    return "?" if printable is None else printable


@lru_cache(maxsize=4096)
def escape(text: str) -> str:
    escaped = "".join(map(_character, unicodedata.normalize("NFC", text)))
    return re.sub(r"([-,'])(?=\1)", r"\1{}", escaped)


def unprintable(text: str) -> str:
    """The characters that `escape` has to replace by something else."""
    return "".join(dict.fromkeys(c for c in unicodedata.normalize("NFC", text) if _printable(c) is None))
