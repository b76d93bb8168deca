"""Boundary and transition conditions, and finding the unknown constants from them as one does by hand."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import sympy

from klausurwerk.algebra.formula import Formula, Sym
from klausurwerk.algebra.symbolic import Expr, tidy
from klausurwerk.document.tree import Display, Equation, Line
from klausurwerk.typeset.boxes import words
from klausurwerk.working.elimination import Elimination, row_of, sum_of
from klausurwerk.working.notation import equation
from klausurwerk.working.worksheet import Worksheet


@dataclass(frozen=True)
class Condition:
    """`stated` is the condition as first written; `left` = `right` is the same with the general solution put in.

    `traced` is left - right as marking follows it. `compatibility` marks a condition on a deformation that determines
    a redundant.
    """

    reason: str
    stated: tuple[Formula, Formula]
    left: Expr
    right: Expr
    traced: Expr
    compatibility: bool


@dataclass(frozen=True)
class SolvedCondition:
    """Condition number `index`, with all that is known so far put in, solved for one unknown."""

    index: int
    left: Expr
    right: Expr
    unknown: Expr
    expression: Expr


def eliminate(conditions: Sequence[Condition], unknowns: Sequence[Expr]) -> list[SolvedCondition]:
    """Always takes the condition with the fewest unknowns left, and solves it for the last of them."""
    system, steps = Elimination(unknowns), list[SolvedCondition]()
    rows = {index: row_of(each.left - each.right, unknowns) for index, each in enumerate(conditions)}
    while rows:
        rows = {index: system.put_in(row) for index, row in rows.items()}
        index = min(rows, key=lambda index: len(system.open_in(rows[index])))
        left, right = conditions[index].left, conditions[index].right
        for step in steps:
            left, right = (tidy(side.xreplace({step.unknown: step.expression})) for side in (left, right))
        unknown = system.use(rows.pop(index))
        steps.append(SolvedCondition(index, left, right, unknown, tidy(sum_of(system.found[unknown]))))
    return steps


def solved(steps: Sequence[SolvedCondition]) -> dict[Expr, Expr]:
    """The value of each unknown, from the last step back to the first."""
    values: dict[Expr, Expr] = {}
    for step in reversed(steps):
        values[step.unknown] = tidy(step.expression.xreplace(values))
    return values


def define_unknowns(sheet: Worksheet, conditions: Sequence[Condition], steps: Sequence[SolvedCondition]) -> None:
    """Defines each unknown by its step. For marking, each condition is a step too, in which a student may slip."""
    equations = []
    for step in steps:
        condition = conditions[step.index]
        kind, work = "compatibility" if condition.compatibility else "condition", 0.5 if step.expression == 0 else 2
        slip = sheet.steps.factor(kind, about=condition.reason.rstrip(":"), work=work) - 1
        equations.append((condition.traced + slip, step.unknown))
    sheet.steps.solve(equations, [step.unknown for step in steps], "unknown", work=0.5)
    for step in reversed(steps):
        sheet.define(step.unknown.name, step.expression)


def read_off(sheet: Worksheet, condition: Condition) -> tuple[Expr, Expr] | None:
    """The unknown and its value, if the condition gives it with no work, as w(0) = 0 gives C_4 = 0."""
    left, right = sympy.S(condition.left), sympy.S(condition.right)
    unknowns = {free for free in (left - right).free_symbols if free.name not in sheet.givens.names}
    if len(unknowns) != 1:
        return None
    (unknown,) = unknowns
    if left not in (unknown, -unknown) or right.has(unknown):
        return None
    return unknown, right if left == unknown else -right


def _numbers(sheet: Worksheet, conditions: Sequence[Condition]) -> dict[int, int]:
    """The printed number of each condition that has to be worked on, by its index."""
    left = (index for index, each in enumerate(conditions) if not read_off(sheet, each))
    return {index: number for number, index in enumerate(left, 1)}


def state_conditions(sheet: Worksheet, conditions: Sequence[Condition]) -> None:
    """Prints each condition, with the unknown that can be read off it, or else with a number."""
    numbers, lines = _numbers(sheet, conditions), []
    for index, each in enumerate(conditions):
        line = Line((Equation(each.stated),), lead=words(each.reason), number=numbers.get(index))
        if found := read_off(sheet, each):
            result = Equation(tuple(map(sheet.formula, found)))
            line = replace(line, equations=(*line.equations, result), underlines=1)
        lines.append(line)
    sheet.show(*lines)


def _stages(
    sheet: Worksheet, condition: Condition, step: SolvedCondition, zeros: Mapping[Expr, Expr]
) -> list[Equation]:
    """The condition in the unknowns, then with those put in that are known, then solved. None repeats another."""
    stages = [[sympy.S(side.xreplace(zeros)) for side in (condition.left, condition.right)]]
    only_rearranged = row_of(step.left - step.right, [step.unknown])[step.unknown] in (1, -1)
    if not only_rearranged:
        stages.append([step.left, step.right])
    stages.append([step.unknown, step.expression])
    pairs = [tuple(map(sheet.formula, stage)) for stage in stages]
    return [Equation(pair) for index, pair in enumerate(pairs) if set(pair) not in map(set, pairs[index + 1 :])]


def show_elimination(
    sheet: Worksheet,
    conditions: Sequence[Condition],
    steps: Sequence[SolvedCondition],
    asked: Mapping[str, str] | None = None,
) -> None:
    """Prints the steps that `state_conditions` has left and the way back, and defines the unknowns.

    `asked` has the unit of each unknown that is printed here as the result of a box.
    """
    values, numbers, asked = solved(steps), _numbers(sheet, conditions), asked or {}
    define_unknowns(sheet, conditions, steps)
    sheet.values |= {unknown.name: value for unknown, value in values.items()}

    def result(name: str) -> Line:
        if name in asked:
            return sheet.result(name, unit=asked[name])
        return Line((equation(Sym(name), sheet.formula(sheet.values[name])),), underlines=1)

    lines, zeros = [], dict[Expr, Expr]()
    for step in steps:
        if step.index in numbers:
            *way, last = _stages(sheet, conditions[step.index], step, zeros)
            line = result(step.unknown.name) if step.expression == values[step.unknown] else Line((last,))
            lead = words(sheet.wording.plain("from", number=numbers[step.index]))
            lines.append(replace(line, equations=(*way, *line.equations), lead=lead))
        elif step.unknown.name in asked:
            lines.append(result(step.unknown.name))
        if step.expression == 0:
            zeros[step.unknown] = sympy.S.Zero
    if lines:  # in a display of their own, so that they are not indented by the reasons of the conditions
        sheet.blocks.append(Display(tuple(lines)))
    if pending := [step.unknown.name for step in steps if step.expression != values[step.unknown]]:
        sheet.say("back")
        sheet.show(*map(result, sorted(pending, key=lambda name: (len(name), name))))
