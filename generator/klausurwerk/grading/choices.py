"""Reads the option that a student has chosen."""

import re
from collections.abc import Sequence

from klausurwerk.files.workbooks import Cell
from klausurwerk.grading.reading import is_blank
from klausurwerk.grading.verdict import Judgement

_OPTION = re.compile(
    r"(?:(?:um die |bei |in )?(?:stab|punkt|ecke|stelle|achse|zeile|nr\.?|nummer)?\s*:?\s*)"
    r"[(\[]?([a-z]|\d)(?:[.,]0)?[)\]]?(?:[- ]?achse)?\s*\.?"
)


def chosen(text: str, options: Sequence[str]) -> str | None:
    """Case, brackets and a word such as Punkt in front do not matter."""
    match = _OPTION.fullmatch(text.strip().removeprefix("'").casefold())
    return next((option for option in options if match and option.casefold() == match[1]), None)


def judge_choice(cell: Cell, options: Sequence[str], right: str) -> Judgement:
    if is_blank(cell.text):
        return Judgement("blank", "blank")
    if (option := chosen(cell.text, options)) is None:
        return Judgement("review", "no_option", {"options": ", ".join(options)})
    return Judgement("correct", "chosen") if option == right else Judgement("wrong", "not_chosen")
