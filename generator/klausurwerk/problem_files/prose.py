"""A lecturer's sentences with formulas between dollar signs. All else in them is plain text."""

import re

from klausurwerk.algebra.formula import FormulaError
from klausurwerk.algebra.lexer import GREEK, normalise
from klausurwerk.files.yamlfile import YamlFile
from klausurwerk.typeset.boxes import Box
from klausurwerk.typeset.lower import markup

Prose = tuple[str | Box, ...]
_FORMULA = re.compile(r"(?<!\\)\$(?=\S)([^$]*[^$\s\\])\$")
_COMMAND = re.compile(rf"\\(?:var)?({'|'.join(sorted(GREEK, key=len, reverse=True))})(?![A-Za-z])")
_SIGNS = {r"\cdot": "*", r"\leq": "≤", r"\le": "≤", "<=": "≤", r"\approx": "≈", r"\,": " ", "{,}": ","}


def _source(text: str) -> str:
    """The text without the LaTeX that one types out of habit."""
    for command, sign in _SIGNS.items():
        text = text.replace(command, sign)
    return re.sub(r"\bDelta +(?=[A-Za-z])", "Delta", _COMMAND.sub(r"\1", text))


def read_prose(file: YamlFile, text: str, *place: str | int) -> Prose:
    parts: list[str | Box] = []
    for index, piece in enumerate(_FORMULA.split(" ".join(text.split()))):
        try:
            parts.append(markup(_source(piece)) if index % 2 else piece.replace("\\$", "$"))
        except FormulaError as error:
            hint = "write it like a step's formula, without LaTeX; a dollar sign itself is \\$"
            raise file.error(f"cannot read ${piece[:60]}$: {error}; {hint}", *place) from error
    return tuple(part for part in parts if part != "")


def names_in(text: str) -> list[str]:
    return [
        name for formula in _FORMULA.findall(text) for name in re.findall(r"[A-Za-z]\w*", normalise(_source(formula)))
    ]
