"""Reads the option that a student has chosen."""

import re
from collections.abc import Sequence

from klausurwerk.files.workbooks import Cell
from klausurwerk.grading.answer.reading import is_blank
from klausurwerk.grading.answer.verdict import Judgement

_NOUNS = r"(?:eck|lager)?punkt|pkt\.?|ecke|stelle|knoten|lager|(?:null)?stab|achse|zeile|fall|paar|unten|oben"
_OPTION = re.compile(
    r"(?:(?P<label>[a-z]{1,3}|schubmittelpunkt)\s*[=≙≡]\s*)?"
    r"(?:(?:um|bei|beim|in|im|an|am) )?(?:(?:der|die|den|dem|das) )?"
    rf"(?:(?:{_NOUNS})\s*[:=]?\s*)?(?:(?:nr\.?|nummer)\s*)?:?\s*"
    r"[(\[„\"]?(?P<option>[a-z]|\d{1,2})(?:[.,]0)?[)\]“\"]?(?: ?[-–]? ?achse)?\s*\.?"
)
_BAR_FORCE = re.compile(r"s ?_?\{?(?P<option>\d{1,2})\}?(?: ?= ?0)?")  # names a bar by its force, as in S_12 = 0
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


def chosen(text: str, options: Sequence[str]) -> str | None:
    """The option that the text names, if any.

    Case, brackets, a word such as Punkt in front and a name as in M = C do not matter.
    """
    text = " ".join(text.strip().removeprefix("'").casefold().split())
    known = {option.casefold(): option for option in options}
    if bar := _BAR_FORCE.fullmatch(text.translate(_SUBSCRIPTS)):
        return known.get(bar["option"])
    match = _OPTION.fullmatch(text)
    return known.get(match["option"]) if match and match["label"] not in known else None


def judge_choice(cell: Cell, options: Sequence[str], right: str) -> Judgement:
    if is_blank(cell.text):
        return Judgement("blank", "blank")
    if (option := chosen(cell.text, options)) is None:
        return Judgement("review", "no_option", {"options": ", ".join(options)})
    return Judgement("correct", "chosen") if option == right else Judgement("wrong", "not_chosen")
