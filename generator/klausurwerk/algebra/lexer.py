"""Text to tokens, in the spellings that people type."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache
from typing import Literal, NamedTuple

from klausurwerk.algebra.formula import FormulaError

MAX_LENGTH = 2000
MAX_TEN_POWER = 300

GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "zeta": "ζ", "eta": "η", "theta": "ϑ",
    "kappa": "κ", "lambda": "λ", "mu": "μ", "nu": "ν", "xi": "ξ", "pi": "π", "rho": "ρ", "sigma": "σ", "tau": "τ",
    "phi": "φ", "chi": "χ", "psi": "ψ", "omega": "ω", "Gamma": "Γ", "Delta": "Δ", "Theta": "Θ", "Lambda": "Λ",
    "Pi": "Π", "Sigma": "Σ", "Phi": "Φ", "Psi": "Ψ", "Omega": "Ω",
}  # fmt: skip

_SIGNS = str.maketrans(
    dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("·⋅∙•×∗", "*")
    | dict.fromkeys("÷⁄∕", "/")
    | dict.fromkeys("[{", "(")
    | dict.fromkeys("]}", ")")
    | dict.fromkeys("’′", "'")
    | dict.fromkeys("\u200b\u200c\u200d\u2060\ufeff\u00ad", "")
    | {letter: name for name, letter in GREEK.items()}
    | {"π": " pi ", "θ": "theta", "∆": "Delta"}
)
_SUPERSCRIPT = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_SUBSCRIPT = re.compile("[₀-₉]+")
_VULGAR = re.compile(r"(?:(?<![\w.,^/])(\d+) ?)?([¼-¾⅐-⅞])")
_TOKEN = re.compile(
    r"""(?P<space>\s*)(?:
        (?P<number>(?:[1-9]\d{0,2}(?:[ ']\d{3}(?!\d))+(?:[.,]\d+)? | \d+(?:[.,]\d+)*(?:\.(?![\w.]))? | [.,]\d+)
                   (?:[eE][+-]?\d+)?)
      | (?P<word>°C|[°%‰]|µm|[^\W\d_]\w*'*)
      | (?P<sign>\*\*|[-+*/^()√∛|])
      | (?P<other>\S)
    )""",
    re.VERBOSE,
)
_GROUPED = re.compile(r"[1-9]\d{0,2}(?P<group>[.,])\d{3}(?:(?P=group)\d{3})*(?:(?!(?P=group))[.,](?P<decimals>\d+))?")


class Token(NamedTuple):
    kind: Literal["number", "word", "sign", "symbol", "unit", "function", "end"]
    text: str
    spaced: bool = False


def normalise(text: str) -> str:
    """Spell Unicode signs, powers, indices and Greek letters in ASCII."""
    if text.isascii() and "{" not in text and "[" not in text:
        return text.strip()
    text = _SUPERSCRIPT.sub(lambda match: f"^({match[0]})", text.replace("º", "°").replace("˚", "°"))
    text = _SUBSCRIPT.sub(lambda match: f"_{match[0]}", text)
    text = _VULGAR.sub(lambda match: f"({match[1]}+{match[2]})" if match[1] else f"({match[2]})", text)
    text = re.sub(
        r"_\{(\w+(?:, ?\w+)*)\}", lambda index: "_" + re.sub(", ?", "_", index[1]), unicodedata.normalize("NFKC", text)
    )
    text = re.sub(r"(?<=\S)π", "pi ", text)
    return "µm".join(part.translate(_SIGNS) for part in re.split("μm(?![a-z])", text)).strip()


@lru_cache(maxsize=4096)
def _token(space: str, number: str, word: str, sign: str, other: str) -> Token:
    if other:
        raise FormulaError(f"cannot read '{other}'")
    return Token(
        "number" if number else "word" if word else "sign", number or word or sign.replace("**", "^"), bool(space)
    )


def tokenise(text: str, max_length: int = MAX_LENGTH) -> list[Token]:
    if len(text) > max_length:
        raise FormulaError(f"longer than {max_length} characters")
    text = normalise(text)
    return [_token(*parts) for parts in _TOKEN.findall(text)]


@lru_cache(maxsize=4096)
def number_readings(text: str) -> list[Fraction]:
    """What a number token can mean, the likeliest first: 1.250 is 1.25, or else 1250."""
    if text.isdecimal():
        return [Fraction(int(text))]
    mantissa, _, exponent = text.lower().replace(" ", "").replace("'", "").partition("e")
    if len(exponent) > 5 or abs(int(exponent or 0)) > MAX_TEN_POWER:
        raise FormulaError("the power of ten is too large")
    readings = []
    if mantissa.count(".") + mantissa.count(",") <= 1:
        whole, _, decimals = mantissa.replace(",", ".").partition(".")
        readings.append(Fraction(int(whole + decimals), 10 ** len(decimals)))
    if grouped := _GROUPED.fullmatch(mantissa):
        readings.append(Fraction(mantissa.replace(grouped["group"], "").replace(",", ".")))
    if not readings:
        raise FormulaError(f"cannot read the number '{text}'")
    return [reading * Fraction(10) ** int(exponent) for reading in readings] if exponent else readings
