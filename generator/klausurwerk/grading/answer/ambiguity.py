"""Spellings that can mean more than one thing, beyond those that the parser knows of.

An answer is `wrong` only if there is no doubt about what it says. So text that shows the traces of a lost exponent,
bracket or degree sign is never wrong, and other text is not wrong if one of its less likely readings is right.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple

from klausurwerk.algebra.formula import Formula, FormulaError, Sym, rebuild, walk
from klausurwerk.algebra.lexer import normalise
from klausurwerk.grading.answer.spelling import MIXED_NUMBER

_MOST_READINGS = 32  # of each kind
_WIDEST_RANGE = 1.5  # the ratio of its bounds; beyond it, a difference that is right counts
_DECIMAL = r"\d+(?:[.,]\d+)?"
_VALUE = rf"(?>{_DECIMAL}(?:[eE][-+]?\d+|\*10\^\(?-?\d+\)?|/\d+)?)"
_UNIT = r"(?![eE]\b|pi)(?:[^\W\d]|[°%‰])(?:[^\W\d]|/|\^\(?\d\)?)*"
_RANGE = re.compile(rf"\(?[-+]? ?(?P<low>{_VALUE}) ?(?:{_UNIT})? ?- ?\(?-?(?P<high>{_VALUE})\)? ?(?:{_UNIT})?\)?")
_RANGE_OF_COEFFICIENTS = re.compile(r"-?\(?\d+[.,]\d+ ?- ?\d+[.,]\d+")
_TWO_SIGNS = re.compile(r"[±∓]|\+/-|-/\+|\+-|-\+|^[-+] *[-+]|\+[\d.,]+ ?/ ?-")
_LONG_DENOMINATOR = re.compile(r"/([^-+/()*]+\*[^-+/()]+)")
_BARE_ARGUMENT = re.compile(r"(?:√|∛|sqrt|[Ww]urzel|sin|cos|tan|ln) *(?![ (])")
_END_OF_FACTOR = re.compile(r"(?<=[\w)°])(?=[-+*/ )]|$)")
# What is easily typed, or read from handwriting, in place of a symbol
_LOOK_ALIKES = {
    "I": ("l",), "l": ("I",), "a": ("alpha",), "A": ("alpha",), "v": ("nu",), "p": ("rho",), "w": ("omega",),
    "t": ("tau",), "r": ("gamma",), "y": ("gamma",),
}  # fmt: skip


class Trace(NamedTuple):
    """A spelling that cannot be taken at its word. `meant` replaces it by what a marker would read without asking."""

    pattern: re.Pattern[str]
    cause: str
    meant: str | None = None


_BARE_ANGLE = (
    r"(?<!arc)(?P<function>(?:sin|cos|tan)(?:\^\(2\)|\^2 )?) ?(?P<bracket>\()?"
    r"(?P<angle>-?(?:[2-9]|[1-9]\d+)(?:[.,]\d+)?)(?![\d.,]| ?(?:°|rad|deg|[Gg]rad|pi))(?(bracket)\))"
)
_LOST_EXPONENT = "a power of ten may have lost its exponent"
_TRACES = [
    Trace(re.compile(pattern), cause, *meant)
    for pattern, cause, *meant in (
        (r"(?<=[\d)]) ?\* ?10(?: ?[*°]?- ?\d{1,2}|[1-9]\d?)(?![\d.,^])", _LOST_EXPONENT),
        (r"^-?10-\d$|,\d+\.10-?\d", _LOST_EXPONENT),
        (r"(?<![\d.,])10[eE][-+]?\d", "10e3 may mean 10^3"),
        (
            rf"^-? ?(?!10 ?[*^]){_DECIMAL} ?(?:\^|\*\*) ?\(?[-+]?\d+\)?(?:$| ?[^-+*/\s])",
            "the 10 of a power of ten may be missing",
        ),
        (r"(?<=\d) ?\*? ?[eE] ?\^ ?\(?([-+]?\d+)\)?", "e may stand for a power of ten", r"*10^(\1)"),
        (r"(?<=\d) ?\*? ?(?:exp|EXP) ?\(?[-+]?\d+\)?$", "exp may stand for a power of ten"),
        (_BARE_ANGLE, "the angle has no unit", r"\g<function>(\g<angle>°)"),
        (r"\^ ?(-?1/[23])(?![\d.,])", "the exponent has no brackets", r"^(\1)"),
        (r"(?:√|sqrt|[Ww]urzel) ?[^\W\d]\w*[^\w)]", "it is open how far the root reaches"),
        (r"(?<![\w.,])1\^\(?\d", "1 may stand for l"),
        (r"[^\W\d](?:\^\(?0|\*0(?![\d.,]))", "0 may be an index"),
        (r"(?<=\d)\.\.\.", "the number is cut off", ""),
    )
]


def _size(text: str) -> float:
    match = re.match(_DECIMAL, text)
    return float(match[0].replace(",", ".")) if match else 0.0


def refuse_two_values(text: str, *, among_symbols: bool) -> None:
    """Raises `FormulaError` for text that offers two values at once, as +-12,5 and 12-13 do."""
    text = normalise(text)
    if _TWO_SIGNS.search(text):
        raise FormulaError("it has two signs")
    bounds = None if among_symbols else _RANGE.fullmatch(text)
    if bounds and _size(bounds["low"]) < _size(bounds["high"]) < _WIDEST_RANGE * _size(bounds["low"]):
        raise FormulaError("it may be a range")


def doubt_about(text: str, *, among_symbols: bool) -> str | None:
    """Why the text, unless it is right, is for a person to judge."""
    text = normalise(text)
    if _RANGE_OF_COEFFICIENTS.match(text) if among_symbols else _RANGE.fullmatch(text):
        return "it may be a range"
    return next((trace.cause for trace in _TRACES if trace.pattern.search(text)), None)


def natural_texts(text: str) -> list[str]:
    """What a marker would read in its place without asking, such as sin(45°) for sin 45."""
    meant = text = normalise(text)
    for trace in _TRACES:
        if trace.meant is not None:
            meant = trace.pattern.sub(trace.meant, meant)
    return [] if meant == text else [meant]


def _with_longer_arguments(text: str) -> Iterator[str]:
    for function in _BARE_ARGUMENT.finditer(text):
        for end in _END_OF_FACTOR.finditer(text, function.end()):
            yield f"{text[: function.end()]}({text[function.end() : end.end()]}){text[end.end() :]}"


def unlikely_texts(typed: str, text: str) -> Iterator[str]:
    """What else someone may have meant who has `typed` what is respelled as `text`."""
    text = normalise(text)
    for each in islice(_LONG_DENOMINATOR.finditer(text), _MOST_READINGS):  # a/b*c for a/(b*c)
        yield f"{text[: each.start()]}/({each[1]}){text[each.end() :]}"
    yield from islice(_with_longer_arguments(text), _MOST_READINGS)  # √3/2 for √(3/2)
    others: tuple[str, ...] = (
        MIXED_NUMBER.sub(r"\1*\2/\3", typed),  # 3 1/8 for 3 · 1/8
        re.sub(r"^(-?\d+)·(?=\d)", r"\1,", typed),  # a raised decimal point
        re.sub(r"(?<=\S) x (?=\S)", "*", typed),
        re.sub(r"(?<![^\W\d])mN\b", "Nm", typed),
    )
    yield from (other for other in others if other != typed)
    others = (
        re.sub(r"(/\d+)[eE]([-+]?\d+)", r"\1*10^(\2)", text),  # 1/3e-4
        text.replace("^3/2", "^(3/2)"),
        re.sub(r"(?<=[^\W\d])(?:\*(?=[2-5]\b)|(?=-1\b))", "^", text),  # l*4 and EI-1 have lost their raising
    )
    yield from (other for other in others if other != text)


def _renamed(formula: Formula, names: Iterator[str]) -> Formula:
    """With the next of `names` for each symbol, in the order of `walk`."""
    return Sym(next(names)) if isinstance(formula, Sym) else rebuild(formula, lambda child: _renamed(child, names))


def with_look_alikes(formula: Formula, symbols: Sequence[str]) -> Iterator[Formula]:
    """The formula with some of its symbols replaced by given ones that look like them, such as l for I."""

    def options(name: str) -> list[str]:
        alike = _LOOK_ALIKES.get(name, ())
        return [name, *(other for other in symbols if other.partition("_")[0] in alike)]

    choices = product(*(options(node.name) for node in walk(formula) if isinstance(node, Sym)))
    return (_renamed(formula, iter(names)) for names in islice(choices, 1, _MOST_READINGS))
