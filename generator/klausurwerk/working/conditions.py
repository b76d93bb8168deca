"""Boundary and transition conditions, and finding the unknown constants from them as one does by hand."""

from collections.abc import Sequence
from dataclasses import dataclass

import sympy

from klausurwerk.algebra.formula import Formula, Sym
from klausurwerk.algebra.symbolic import Expr, tidy
from klausurwerk.document.tree import Equation, Line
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
        slip = sheet.steps.factor(kind, about=condition.reason.rstrip(":"), work=work, line=step.unknown.name) - 1
        equations.append((condition.traced + slip, step.unknown))
    sheet.steps.solve(equations, [step.unknown for step in steps], "unknown", work=0.5)
    for step in reversed(steps):
        sheet.define(step.unknown.name, step.expression)


def state_conditions(sheet: Worksheet, conditions: Sequence[Condition]) -> None:
    numbered = enumerate(conditions, 1)
    sheet.show(*(Line((Equation(each.stated),), lead=words(each.reason), number=number) for number, each in numbered))


def show_elimination(sheet: Worksheet, conditions: Sequence[Condition], steps: Sequence[SolvedCondition]) -> None:
    """Print the steps and the way back, and define the unknowns."""
    values = solved(steps)
    define_unknowns(sheet, conditions, steps)
    sheet.values |= {unknown.name: value for unknown, value in values.items()}
    lines = []
    zeros: dict[Expr, Expr] = {}
    for step in steps:
        condition = conditions[step.index]
        before = [sympy.S(side.xreplace(zeros)) for side in (condition.left, condition.right)]
        stages = [before, [step.left, step.right], [step.unknown, step.expression]]
        pairs = [tuple(sheet.formula(side) for side in stage) for stage in stages]
        shown = [
            pair for index, pair in enumerate(pairs) if not any(set(pair) == set(later) for later in pairs[index + 1 :])
        ]
        lead = words(sheet.wording.plain("from", number=step.index + 1))
        final = step.expression == values[step.unknown]
        lines.append(Line(tuple(map(Equation, shown)), lead=lead, underlines=1 if final else 0))
        if step.expression == 0:
            zeros[step.unknown] = sympy.S.Zero
    sheet.show(*lines)
    if pending := [step for step in reversed(steps) if step.expression != values[step.unknown]]:
        sheet.say("back")
        chains = (
            equation(Sym(s.unknown.name), sheet.formula(s.expression), sheet.formula(values[s.unknown]))
            for s in pending
        )
        sheet.show(*(Line((chain,), underlines=1) for chain in chains))
