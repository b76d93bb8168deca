"""The statement and the parts of a truss problem."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from klausurwerk.algebra.formula import Sym
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.algebra.units import FORCE, LENGTH
from klausurwerk.document.tree import Text
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.truss.model import bar_number, stiffness_ratio
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.asking import has_crossing
from klausurwerk.working.elimination import sum_of
from klausurwerk.working.frame.naming import PLAIN, force_name
from klausurwerk.working.notation import size_label
from klausurwerk.working.problem import Answer, Definition, Part
from klausurwerk.working.worksheet import Worksheet


def truss_sheet(name: str, truss: Structure, brief: Brief | None) -> Worksheet:
    """The worksheet of a truss method. Wording that `name` lacks is that of truss-virtual-forces."""
    lengths_are_numbers = not any(length.free_symbols for length in truss.lengths.values())
    sheet = Worksheet(
        name, truss.givens, in_plain_numbers=lengths_are_numbers, brief=brief, shared=("truss-virtual-forces",)
    )
    is_turned = any(support.is_turned for support in truss.supports.values())
    sheet.rounds = is_turned or bool(truss.inclined_forces)
    return sheet


def ropes_of(truss: Structure) -> list[int]:
    """The numbers of the ropes."""
    return [number for number, member in enumerate(truss.members.values(), 1) if member.rope]


def bar_data(sheet: Worksheet, truss: Structure, *, stiffnesses: bool = False) -> Text:
    """The areas of the bars whose stress is asked, and with `stiffnesses` the EA of those whose stretching is."""
    text: Text = ()
    kinds = [("area", ("sigma",), LENGTH.power(2)), *([("EA", ("epsilon", "dl"), FORCE)] if stiffnesses else [])]
    for kind, quantities, dimension in kinds:
        asked = {ask.owner for ask in sheet.brief.member_asks if ask.quantity in quantities}
        bars: dict[Expr, list[int]] = {}
        for number, (name, member) in enumerate(truss.members.items(), 1):
            if name in asked and (value := getattr(member, kind)) is not None:
                bars.setdefault(value, []).append(number)
        for value, numbers in bars.items():
            text += (" ", *sheet.posing("bar_data", kind=kind, numbers=numbers, value=size_label(value, dimension)))
    return text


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
        sheet.posing("facts", others=others, ropes=ropes_of(truss), crossing=has_crossing(truss))
        + bar_data(sheet, truss),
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


def component_parts(sheet: Worksheet, truss: Structure, asks: Sequence[Ask], exact: Solution) -> list[Part]:
    """Works out the asked forces of supports along axes that are not their own, and returns the part for them."""
    answers: list[Answer] = []
    for ask in (ask for ask in asks if ask.is_reaction and ask not in truss.reactions):
        if not answers:
            sheet.heading("components")
        name = force_name(truss, ask, PLAIN)
        rule = sum_of(truss.reaction_parts(ask), lambda force: symbol(force_name(truss, force, PLAIN)))
        sheet.confirm(str(ask), sheet.define(name, rule), exact[ask])
        sheet.show(sheet.result(name, sheet.formula(rule), unit="kN"))
        answers.append(sheet.answer(name, weight=1, unit="kN", ask=ask))
    return parts_for(sheet, "components", answers)


def with_choice(parts: Sequence[Part], choice: Text, needed_by: Iterable[str]) -> list[Part]:
    """The parts, of which the first chooses the redundant. If that is skipped, the `choice` stays where needed."""
    return [
        replace(parts[0], definitions=(Definition(choice, frozenset(needed_by)), *parts[0].definitions)),
        *parts[1:],
    ]
