"""Rewrites the ordinary spellings of a value as ones that the parser knows. Each rule here has only one meaning.

A bracket that a rule adds is a brace, so that it is not taken for the start of a second form of the answer.
"""

import re
from collections.abc import Callable

Rules = list[tuple[re.Pattern[str], str | Callable[[re.Match[str]], str]]]

MIXED_NUMBER = re.compile(r"(?<![\w.,^/*])(?<!\^[-+])(\d+) +(\d{1,2})[/⁄](\d{1,3})(?![\d.,^⁰¹²³⁴-⁹]|[eE][-+]?\d)")
TONNE = re.compile(r"(?<=[\d)}]) ?(?:t|Tonnen?)\b")
_SEXAGESIMAL = re.compile(
    r"""(\d+) ?° ?([0-5]?\d(?:[.,]\d+)?) ?['′’´](?: ?([0-5]?\d(?:[.,]\d+)?) ?(?:[″"”]|['′’]{2}))?"""
)
_UNITS_IN_ANY_CASE = {
    name.lower(): name
    for name in ("kN", "kNm", "kNcm", "kNmm", "Nmm", "Ncm", "mm", "cm", "kg", "kPa", "MPa", "GPa", "Hz")
} | {"sec": "s", "sek": "s", "rpm": "U/min", "upm": "U/min"}


def _rules(*rules: tuple[str | re.Pattern[str], str | Callable[[re.Match[str]], str]]) -> Rules:
    return [(re.compile(pattern), replacement) for pattern, replacement in rules]


def _mixed_number(match: re.Match[str]) -> str:
    whole, top, bottom = match.groups()
    return f"{{{whole}+{top}/{bottom}}}" if int(top) < int(bottom) else match[0]


def _decimal_degrees(match: re.Match[str]) -> str:
    degrees, minutes, seconds = match.groups("0")
    return f"{{{degrees}+{minutes}/60+{seconds}/3600}}°"


_IN_EVERY_BOX = _rules(
    # Words and signs around the value: ca. 12,5; Ø 46; a full stop; ±0
    (r"^(?:ca\.?|circa|etwa|ungefähr|rund|rd\.|mindestens|mind\.|höchstens|[Øø⌀∅])\s*", ""),
    (r"(?<=\d)[,.][-–]$", ""),
    (r"(?<=[^\d.\s])\.$|(?<=\d[.,]\d)\.$|(?<=\d[.,]\d\d)\.$", ""),
    (r"^(?:±|\+/?-) ?0$|^[Nn]ull$", "0"),
    # Powers of ten: 1,25 x 10^3; 1,25.10^3; 1,25 10^3; 1,25 e-3
    (r"(?<=\d)\s*[xX]\s*(?=10\s*(?:\^|\*\*|[⁰¹²³⁴-⁹⁻⁺]))", "*"),
    (r"(,\d+)\.(?=10\^)|(?<=\d) (?=10\s*(?:\^|[⁰¹²³⁴-⁹⁻⁺]))", r"\1*"),
    (r"(?<=\d) (?=[eE][-+−]\d)", ""),
    # Numbers: 0,000 131 2 (but 1,747 106 may be a power of ten); 12 1/2; 25:2; 31° 43′
    (r"(?!(?<=[1-9])[.,]\d{3} 10[1-9]\b)[.,](?:\d{3} )+\d{1,3}\b(?!\s*[/^])", lambda match: match[0].replace(" ", "")),
    (MIXED_NUMBER, _mixed_number),
    (r"[:∶]", "/"),
    (_SEXAGESIMAL, _decimal_degrees),
    # Symbols and units: Δ T; kN.m; qmm
    (r"\^ ?°", "°"),
    (r"(?<=Δ) |(?<=Delta) ", ""),
    (r"(?<=N)\.(?=[mc]?m\b)", "*"),
    (r"\bq(mm|cm|m)\b", r"\1^2"),
)
# Among formulas, these letters could be symbols.
_AMONG_NUMBERS = _rules(
    (r"(?<=\d) ?[eE] ?([-+−]?) ?(\d+)\b", r"e\1\2"),
    (r"(?<=\d) ?[xX] ?(?=\d)", "*"),
    (r"(?<![^\W\d])(k|M|µ|μ) (?=(?:N|Nm|Pa|m)\b)", r"\1"),
    (r"(?<![^\W\d])[A-Za-z]{2,4}(?![A-Za-z])", lambda word: _UNITS_IN_ANY_CASE.get(word[0].lower(), word[0])),
    (r"(?<![^\W\d])n(?= ?/ ?[cm]?m)", "N"),
    (r"(?<=N)[-–](?=[mc]?m\b)", "*"),
    (r"(?<![^\W\d])(s|min|K|[cm]?m)[-−–]([1-4])$", r"\1^-\2"),
    (r"° ?K\b", "K"),
    (r"° C\b|Grad Celsius", "°C"),
    (TONNE, "*1000 kg"),
)


def respelled(text: str, *, among_symbols: bool) -> str:
    text = text.strip()
    for pattern, replacement in _IN_EVERY_BOX if among_symbols else _IN_EVERY_BOX + _AMONG_NUMBERS:
        text = pattern.sub(replacement, text)
    return text
