"""Turns an answer that was pasted as LaTeX into the text that a person would have typed.

A command that is not known stays as it is, so the answer is unreadable and goes to review. Brackets that only LaTeX
needed become braces, which keeps them apart from the brackets around a second form of the answer.
"""

import re

from klausurwerk.algebra.formula import FormulaError
from klausurwerk.algebra.functions import FUNCTIONS
from klausurwerk.algebra.lexer import GREEK
from klausurwerk.algebra.parser import MAX_DEPTH

_WORDS = (
    GREEK
    | {f"var{name}": GREEK[name] for name in ("epsilon", "phi", "theta", "rho")}
    | {name: f" {name}" for name in FUNCTIONS}
    | dict.fromkeys(("left", "right", "big", "bigl", "bigr", "Big", "Bigl", "Bigr", "displaystyle", "!"), "")
    | dict.fromkeys((",", ";", ":", " ", "quad", "qquad"), " ")
    | dict.fromkeys(("Rightarrow", "rightarrow", "to", "implies"), "⇒")
    | {"cdot": "*", "times": "*", "div": "/", "pm": "±", "mp": "∓", "approx": "≈", "in": "∈", "ell": " l"}
    | {"le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "%": "%", "permil": "‰", "degree": "°", "prime": "'"}
)
_WRAPPERS = ("text", "textrm", "mathrm", "mathit", "mathbf", "operatorname", "underline", "boxed", "num", "si", "unit")
_OF_TWO = dict.fromkeys(("frac", "dfrac", "tfrac"), "{{%s}/{%s}}") | {"SI": "%s %s", "qty": "%s %s"}
_COMMAND = re.compile(r"\\([A-Za-z]+|.)\s*", re.DOTALL)
_MATH_MODE = re.compile(r"\$|\\[()\[\]]")
_DEGREE = re.compile(r"\^\s*(?:\\circ|\{\s*\\circ\s*\})")
_MIXED_NUMBER = re.compile(r"(?<![\w^.,])(\d+)\s*(?:\\,)?\\[dt]?frac(?:\{(\d+)\}\{(\d+)\}|(\d)(\d))")


def _argument(text: str) -> tuple[str, str]:
    """A command's next argument, which is a group in braces, a command or one character, and the text after it."""
    text = text.lstrip()
    if not text.startswith("{"):
        end = command.end() if (command := _COMMAND.match(text)) else 1
        return text[:end], text[end:]
    depth = 0
    for index, character in enumerate(text):
        depth += {"{": 1, "}": -1}.get(character, 0)
        if depth == 0:
            return text[1:index], text[index + 1 :]
    raise FormulaError("'}' is missing")


def _without_commands(text: str, depth: int = 0) -> str:
    if depth > MAX_DEPTH:
        raise FormulaError(f"nested more than {MAX_DEPTH} deep")
    done = ""
    while command := _COMMAND.search(text):
        name, done, text = command[1], done + text[: command.start()], text[command.end() :]
        if name in _OF_TWO:
            first, text = _argument(text)
            second, text = _argument(text)
            done += _OF_TWO[name] % (_without_commands(first, depth + 1), _without_commands(second, depth + 1))
        elif name in _WRAPPERS:
            inner, text = _argument(text)
            done += _without_commands(inner, depth + 1)
        elif name == "sqrt":
            inner, rest = _argument(text.removeprefix("[3]"))
            done += f" {'∛' if text.startswith('[3]') else '√'}{{{_without_commands(inner, depth + 1)}}}"
            text = rest
        else:
            done += _WORDS.get(name, command[0])
    return done + text


def without_latex(text: str) -> str:
    if "\\" not in text and "$" not in text and "{,}" not in text:
        return text
    text = _DEGREE.sub("°", _MATH_MODE.sub("", text)).replace("{,}", ",").replace("~", " ")
    text = _MIXED_NUMBER.sub(r"\1 \2\4/\3\5", text)
    return _without_commands(text)
