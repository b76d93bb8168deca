"""From what a student wrote to the formulas that it can mean."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from klausurwerk.algebra.formula import Formula, FormulaError
from klausurwerk.algebra.lexer import MAX_LENGTH
from klausurwerk.algebra.parser import Reading, parse, readings
from klausurwerk.algebra.vocabulary import Vocabulary

_BLANK = re.compile(r"[\s\-−–—‐‑‒―_\u200b\ufeff]*|[-–]?/[-–]?|\./\.")
_RELATION = re.compile(r":=|[=≈≃≅＝]|~(?![^\W\d_])")
_BOUND = re.compile(r"[≥≤⩾⩽≧≦]|[<>]=")
_LABEL = re.compile(r"[^\W\d](?:[\w\s,'′*·.\u0300-\u036f{}\\]|\^?\((?:[^()]|\([^()]*\))*\)|[⁽⁾⁰¹²])*")
_LONG_DENOMINATOR = re.compile(r"/([^-+/()*·]+[*·][^-+/()]+)")
_LOST_POWER = re.compile(r"(?<=[*·×x ]10)(?=[-−]\d{1,2}\b)")
_MONTH = "jan|jän|feb|mär|mrz|mar|apr|mai|may|jun|jul|aug|sep|okt|oct|nov|dez|dec"
_DATE = re.compile(
    rf"(?:\d{{1,2}}\.\d{{1,2}}\.(?:\d{{2}}|\d{{4}})|\d{{4}}-\d\d-\d\d|\d{{1,2}}/\d{{1,2}}/(?:19|20)\d\d"
    rf"|\d{{1,2}}[.\- ]+(?:{_MONTH})[a-z]*\.?(?:[\- ]\d{{2,4}})?|(?:{_MONTH})[a-z]*[.\- ]+\d{{1,4}})"
    r"(?:[ T]\d\d:\d\d(?::\d\d)?)?",
    re.IGNORECASE,
)
_SPELLINGS: tuple[tuple[re.Pattern[str], Any], ...] = tuple(
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"^(?:ca\.?|circa|etwa|rund|rd\.|mindestens|mind\.|höchstens)\s*", ""),
        (r"^[Øø⌀∅]\s*", ""),
        (r"(?<=\d)\s*[xX]\s*(?=10\s*(?:\^|\*\*|[⁰¹²³⁴-⁹⁻⁺]))", "*"),
        (r"(,\d+)\.(?=10\^)|(?<=\d) (?=10\s*(?:\^|[⁰¹²³⁴-⁹⁻⁺]))", r"\1*"),
        (r"(?<=\d) (?=[eE][-+−]\d)|(?<=Δ) |(?<=Delta) |\s*\[[-–1]\]$", ""),
        (r"[.,](?:\d{3} )+\d{1,3}\b(?!\s*[/^])", lambda match: match[0].replace(" ", "")),
        (r"^([^-−–].*)\(Zug\)$|^([-−–].*)\(Druck\)$", r"\1\2"),
        (r"(?<=N)\.(?=[mc]?m\b)", "*"),
        (r"\bq(mm|cm|m)\b", r"\1^2"),
        (r"(?<=\d)[,.][-–]$", ""),
        (r"(?<=[^\d.\s])\.$|(?<=\d[.,]\d)\.$|(?<=\d[.,]\d\d)\.$|;$", ""),
    )
)


def is_blank(text: str) -> bool:
    return _BLANK.fullmatch(text) is not None


def looks_like_date(text: str) -> bool:
    return _DATE.fullmatch(text) is not None


def _respelled(text: str) -> str:
    text = text.strip()
    for pattern, replacement in _SPELLINGS:
        text = pattern.sub(replacement, text)
    return text


def _sides(text: str) -> list[str]:
    """The text cut at each equals sign that is not inside brackets, as in w(x=l) = 3."""
    sides, start = [], 0
    for match in _RELATION.finditer(text):
        if text.count("(", 0, match.start()) == text.count(")", 0, match.start()):
            sides.append(text[start : match.start()])
            start = match.end()
    return [*sides, text[start:]]


def _unbounded(text: str) -> str:
    """d ≥ 46 gives the limit that a design asks for. A range, as in 40 ≤ d ≤ 50, stays unreadable."""
    front, *rest = _BOUND.split(text)
    named = len(rest) == 1 and (not _respelled(front) or _LABEL.fullmatch(_respelled(front)))
    return f"{front}={rest[0]}" if named else text


def read_answer(text: str, vocabulary: Vocabulary) -> tuple[Iterator[Reading], list[Formula]]:
    """The readings of the final result, and the steps before it in a chain such as B = 25/2 = 12,5.

    A name or a sign such as Ø in front is passed over, and so is a step in symbols that we do not know.
    """
    if len(text) > MAX_LENGTH:
        raise FormulaError(f"longer than {MAX_LENGTH} characters")
    *earlier, last = _sides(_unbounded(text.strip().removeprefix("'")))
    steps = []
    for index, side in enumerate(map(_respelled, earlier)):
        if side and not (index == 0 and _LABEL.fullmatch(side)):
            try:
                steps.append(parse(side, vocabulary))
            except FormulaError:
                if index == 0 or re.search(r"oder|bzw|\bor\b|und|;|,\s", side):
                    raise
    return readings(_respelled(last), vocabulary), steps


def doubtful_readings(text: str, vocabulary: Vocabulary) -> Iterator[Formula]:
    """What someone may have meant who left out the brackets of a/(b*c), or lost the raising of 10^-4."""
    texts = [f"{text[: each.start()]}/({each[1]}){text[each.end() :]}" for each in _LONG_DENOMINATOR.finditer(text)]
    texts += [_LOST_POWER.sub("^", text)] if "10" in text else []
    for other in (other for other in texts[:8] if other != text):
        with suppress(FormulaError):
            yield next(read_answer(other, vocabulary)[0]).formula


def stiffness_in_name(text: str) -> str | None:
    """For an answer with a name in front: the EI or EA that the name begins with, as in EI w_B = …, or else ""."""
    first, *rest = _sides(text) if "=" in text else [text]
    if not rest or not _LABEL.fullmatch(first.strip()):
        return None
    match = re.match(r"\s*E[ *·]?([IA])(?:_?y)?[ *·]*[^\W\d_]", first)
    return f"E{match[1]}" if match else ""
