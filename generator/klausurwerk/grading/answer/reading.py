"""Takes apart what a student wrote: remarks, a name in front, the steps of a chain, and several forms of one value."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from klausurwerk.algebra.formula import FormulaError

_BLANK = re.compile(r"[\s\-−–—‐‑‒―_\u200b\ufeff]*|[-–]?/[-–]?|\./\.")
_MONTH = "jan|jän|feb|mär|mrz|mar|apr|mai|may|jun|jul|aug|sep|okt|oct|nov|dez|dec"
_DATE = re.compile(
    rf"(?:\d{{1,2}}\.\d{{1,2}}\.(?:\d{{2}}|\d{{4}})|\d{{4}}-\d\d-\d\d|\d{{1,2}}/\d{{1,2}}/(?:19|20)\d\d"
    rf"|\d{{1,2}}[.\- ]+(?:{_MONTH})[a-z]*\.?(?:[\- ]\d{{2,4}})?|(?:{_MONTH})[a-z]*[.\- ]+\d{{1,4}})"
    r"(?:[ T]\d\d:\d\d(?::\d\d)?)?|\d+:\d\d:\d\d|0\d:\d\d|\d+:0\d",
    re.IGNORECASE,
)

_SIGN_OF_WORD = {
    "zug": 1, "erwärmung": 1, "verlängerung": 1, "druck": -1, "abkühlung": -1, "verkürzung": -1, "stauchung": -1,
    "nullstab": 0,
}  # fmt: skip
_SIGN_WORD = rf"({'|'.join(_SIGN_OF_WORD)})(?:stab|kraft|spannung)?"
_REMARK = re.compile(
    rf"[(\[] ?(?:= ?)?{_SIGN_WORD} ?[)\]]|(?:(?:[,;→⇒]|[-=]>) ?)?(?<![^\W\d]){_SIGN_WORD}\b:?", re.IGNORECASE
)

_IDLE_ENDING = re.compile(r"(?<=\S) ?(?:[(\[][-–][)\]]|\[1\]|\(gerundet\)|;)$")

_LESS = r" ?(?:<=?|[≤⩽≦]) ?"
_LIMIT = r"[\w.,/*·]+(?: [a-z]\b)?"
_INTERVAL = rf"{_LIMIT}{_LESS}x\w*{_LESS}{_LIMIT}|x\w* ?(?:∈|in) ?[(\[\]]{_LIMIT} ?[,;] ?{_LIMIT}[)\]\[]"
_DOMAIN = re.compile(
    rf"[,;]? ?[(\[] ?(?:für |mit )?(?:{_INTERVAL}) ?[)\]]$"
    rf"|[,;]? (?:für|fuer|for|mit|im Bereich) (?:{_INTERVAL}|x\w* ?(?:[<>]=?|[≤≥]) ?{_LIMIT})$"
    rf"|(?:[,;] | (?=0{_LESS}|x\w* ?∈))(?:{_INTERVAL})$"
)

_SEPARATOR = re.compile(r";|, (?=\S)|(?<=\s)(?:oder|od\.|bzw\.?|or|und|d\. ?h\.)\s")
_RELATION = re.compile(r":=|\^=|=+>|-+>|[=≈≃≅≙＝→⇒⟹]|~(?![^\W\d_])|(?<=\s)entspricht\s")
_BOUND = re.compile(r"[≥≤⩾⩽≧≦]|[<>]=")
_NAME = re.compile(r"[^\W\d](?:[\w\s,'′*·.\u0300-\u036f{}\\]|\^?\((?:[^()]|\([^()]*\))*\)|[⁽⁾⁰¹²])*|[⌀∅]|mind\.")
_NAME_AND_COLON = re.compile(r"([^\W\d]\w*(?:\(\w+\))?): ")

_BRACKET = re.compile(r"[(\[]")
_CLOSING = re.compile(r"[)\]]")
_NEEDS_OPERAND = re.compile(
    r"(?:^|[-+−–*·⋅×/^:√∛_]|(?:sqrt|wurzel|cbrt|sin|cos|tan|abs|exp|ln)(?:²|\^2)?)$", re.IGNORECASE
)
_STARTS_FACTOR = re.compile(r"$|[°%‰]|1/|(?![⁰¹²³⁴-⁹])[^\W\d]")
_PLUS_OR_MINUS = re.compile(r"(?<=[^\s^eE=≈*·(])\s*[-+−–]")
_POWER_OF_TEN = re.compile(r"10[\^⁰¹²³⁴-⁹⁻]")
_DECIMAL_SIGN = re.compile(r"\d[.,]\d")
_SPACED_SLASH = re.compile(r"\s/\s")
_SLASH_BEFORE_NUMBER = re.compile(r"/(?=\s*[-+−]?\d)")
_MEASURE = re.compile(r"[-+−]?(?P<number>\d+(?:[.,]\d+)?)(?:[eE][-+]?\d+)? ?(?P<unit>(?:[°%‰]|1/|[^\W\d]).*)?")
_INTRODUCTION = re.compile(r"\s*(?:oder|bzw\.?|also|entspricht|d\. ?h\.)\s")


def is_blank(text: str) -> bool:
    return _BLANK.fullmatch(text) is not None


def looks_like_date(text: str) -> bool:
    """Whether the text is a date or a time of day, as a spreadsheet makes them of 12.5 and 1:3."""
    return _DATE.fullmatch(text) is not None


def without_remarks(text: str) -> tuple[str, int | None]:
    """The text without a function's domain and without words such as Zug, and the sign that such a word states."""
    signs = {_SIGN_OF_WORD[(match[1] or match[2]).casefold()] for match in _REMARK.finditer(text)}
    if len(signs) > 1:
        raise FormulaError("its words contradict each other")
    if signs:
        text = _REMARK.sub("", text).strip() or ("0" if signs == {0} else "")
    if "x" in text and re.search(r"[<>≤≥⩽≦∈]| in ", text):
        text = _DOMAIN.sub("", text)
    return _IDLE_ENDING.sub("", text), signs.pop() if signs else None


def _depth(text: str) -> int:
    """How many brackets the text leaves open."""
    return sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))


def _outside_brackets(pattern: re.Pattern[str], text: str) -> Iterator[re.Match[str]]:
    return (match for match in pattern.finditer(text) if _depth(text[: match.start()]) == 0)


def _split(pattern: re.Pattern[str], text: str) -> list[str]:
    pieces, start = [], 0
    for match in _outside_brackets(pattern, text):
        pieces.append(text[start : match.start()].strip())
        start = match.end()
    return [*pieces, text[start:].strip()]


def listed_forms(text: str) -> list[str]:
    """The parts of "12,5 kN bzw. 12500 N" or "12,5; 13"."""
    name, equals, _ = text.partition("=")
    if equals and _NAME.fullmatch(name.strip()):  # the comma of "M_b, links = 3" parts nothing
        first, *rest = _split(_SEPARATOR, text[len(name) :])
        return [name + first, *rest]
    return _split(_SEPARATOR, text)


class WrittenEquation(NamedTuple):
    """B = 25/2 = 12,5 has the name B, one step and the result 12,5. A bare value has only its result."""

    name: str
    steps: list[str]
    result: str

    @property
    def stiffness(self) -> str:
        """The EI or EA with which the name begins, as in EI w_B = …, or else ""."""
        match = re.match(r"E[ *·]?([IA])(?:_?y)?[ *·]*[^\W\d_]", self.name)
        return f"E{match[1]}" if match else ""

    @property
    def names_another_quantity(self) -> bool:
        """Whether the name is one such as EI w, tan 2φ or ω², whose value still has to be converted."""
        return bool(self.stiffness or re.search(r"^(?:sin|cos|tan)|²$|\^\(2\)$", self.name))


def has_decimals(text: str) -> bool:
    return _DECIMAL_SIGN.search(text) is not None


def read_equation(text: str, symbols: tuple[str, ...]) -> WrittenEquation:
    """Split an answer into its name, its steps and its result.

    d ≥ 46 gives the limit that a design asks for. A range, as in 40 ≤ d ≤ 50, stays unreadable.
    """
    front, *rest = _BOUND.split(text)
    if len(rest) == 1 and (not front or _NAME.fullmatch(front.strip())):
        text = f"{front}={rest[0]}"
    if (named := _NAME_AND_COLON.match(text)) and named[1] not in symbols:
        text = f"{named[1]}={text[named.end() :]}"
    *earlier, result = _split(_RELATION, text)
    name = earlier.pop(0) if earlier and _NAME.fullmatch(earlier[0]) else ""
    return WrittenEquation(name, [step for step in earlier if step], result)


class TwoForms(NamedTuple):
    """Text that may give one value twice, as 25/2 (12,5) does. Its other reading is a product or a quotient.

    `calculates` says that this other reading is the likelier one, as it is for 5 (1 + √2) and for 25 / 2.
    """

    first: str
    second: str
    calculates: bool


def _second_in_brackets(text: str) -> TwoForms | None:
    """The two forms in text such as 25/2 (12,5). What follows the bracket, such as a unit, belongs to both."""
    for opening in _outside_brackets(_BRACKET, text):
        first, rest = text[: opening.start()].rstrip(), text[opening.end() :]
        closing = next(_outside_brackets(_CLOSING, rest), None)
        if closing is None or _NEEDS_OPERAND.search(first):
            continue
        second, tail = rest[: closing.start()], rest[closing.end() :].strip()
        if _STARTS_FACTOR.match(tail):
            if introduction := _INTRODUCTION.match(second):
                second = second[introduction.end() :]
            is_factor = len(_split(_PLUS_OR_MINUS, second)) > 1 or bool(_POWER_OF_TEN.match(second))
            return TwoForms(f"{first} {tail}".strip(), f"{second} {tail}".strip(), calculates=is_factor)
    return None


def _look_like_two_values(first: str, second: str) -> bool:
    """Whether both are numbers with units, or are decimals of nearly the same size."""
    one, other = _MEASURE.fullmatch(first), _MEASURE.fullmatch(second)
    if one is None or other is None:
        return False
    low, high = sorted(float(each["number"].replace(",", ".")) for each in (one, other))
    return bool(one["unit"] and other["unit"]) or (has_decimals(f"{first} {second}") and high <= 1.25 * low)


def _second_after_slash(text: str) -> TwoForms | None:
    if len(sides := _split(_SPACED_SLASH, text)) == 2:
        return TwoForms(sides[0], sides[1], calculates=not _look_like_two_values(*sides))
    if len(sides := _split(_SLASH_BEFORE_NUMBER, text)) == 2:
        two_values = _look_like_two_values(*sides)
        if two_values or all(map(has_decimals, sides)):
            return TwoForms(sides[0], sides[1], calculates=not two_values)
    return None


def two_forms(text: str) -> TwoForms | None:
    return _second_in_brackets(text) or _second_after_slash(text)
