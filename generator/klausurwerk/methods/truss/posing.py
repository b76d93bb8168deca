"""The statement and the parts of a truss problem."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from klausurwerk.algebra.formula import Sym
from klausurwerk.algebra.symbolic import symbol
from klausurwerk.document.tree import Text
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.truss.model import bar_number, stiffness_ratio
from klausurwerk.working.asking import has_crossing
from klausurwerk.working.problem import Answer, Definition, Part
from klausurwerk.working.worksheet import Worksheet


def truss_statement(sheet: Worksheet, truss: Structure, more: Text = ()) -> Text:
    """`more` stands between the description and the facts."""
    ratios = {number: stiffness_ratio(truss, name) for number, name in enumerate(truss.members, 1)}
    others = [
        ([number for number in ratios if ratios[number] == ratio], sheet.formula(ratio * symbol("EA")))
        for ratio in dict.fromkeys(ratios.values())
        if ratio != 1
    ]
    supports = [(node, support.kind) for node, support in truss.supports.items()]
    description = sheet.posing("statement", count=len(ratios), supports=supports)
    return sheet.stated(
        (*description, " ", *more) if more else description,
        sheet.posing("facts", others=others, crossing=has_crossing(truss)),
    )


def release_of(truss: Structure, redundant: Ask, name: str) -> dict[str, Any]:
    """The values with which the wording says what is released."""
    bar = 0 if redundant.is_reaction else bar_number(truss, redundant.owner)
    return {"force": Sym(name), "bar": bar, "node": redundant.owner}


def _natural(answer: Answer) -> list[str | int]:
    """The sort key that puts S_2 before S_10."""
    return [int(piece) if piece.isdigit() else piece for piece in re.split(r"(\d+)", answer.name)]


def parts_for(sheet: Worksheet, block: str, answers: Iterable[Answer], **values: object) -> list[Part]:
    """The part that asks for the answers, or none without any. Its words list them in natural order."""
    boxes = tuple(answers)
    labels = [each.label for each in sorted(boxes, key=_natural)]
    return [Part(sheet.posing(block, labels=labels, **values), boxes)] if boxes else []


def with_choice(parts: Sequence[Part], choice: Text, needed_by: Iterable[str]) -> list[Part]:
    """The parts, of which the first chooses the redundant. If that is skipped, the `choice` stays where needed."""
    return [
        replace(parts[0], definitions=(Definition(choice, frozenset(needed_by)), *parts[0].definitions)),
        *parts[1:],
    ]
