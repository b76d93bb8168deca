"""Boundary and transition conditions, and finding the unknown constants from them as one does by hand."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import sympy

from klausurwerk.algebra.formula import Formula, Sym
from klausurwerk.algebra.symbolic import Expr, tidy
from klausurwerk.document.tree import Equation, Line
from klausurwerk.typeset.boxes import words
from klausurwerk.working.notation import equation
from klausurwerk.working.worksheet import Worksheet


@dataclass(frozen=True)
class Condition:
    """`stated` is the condition as first written; `left` = `right` is the same with the general solution put in."""

    reason: str
    stated: tuple[Formula, Formula]
    left: Expr
    right: Expr


@dataclass(frozen=True)
class Elimination:
    """Condition number `index`, with all that is known so far put in, solved for one unknown."""

    index: int
    left: Expr
    right: Expr
    unknown: Expr
    expression: Expr


def _isolate(residual: Expr, unknown: Expr) -> Expr:
    rest = residual.xreplace({unknown: 0})
    return tidy(-rest / tidy(residual.xreplace({unknown: 1}) - rest))


def _last_unknown(residual: Expr, unknowns: Sequence[Expr]) -> Expr | None:
    return next((unknown for unknown in reversed(unknowns) if unknown in residual.free_symbols), None)


def eliminate(conditions: Sequence[Condition], unknowns: Sequence[Expr]) -> list[Elimination]:
    """Always take the condition with the fewest unknowns left, and solve it for the last of them."""
    sides = {index: (each.left, each.right) for index, each in enumerate(conditions)}
    steps = []
    while sides:
        residuals = {index: tidy(left - right) for index, (left, right) in sides.items()}
        index = min(sides, key=lambda key: (len(residuals[key].free_symbols & set(unknowns)), key))
        unknown = _last_unknown(residuals[index], unknowns)
        step = Elimination(index, *sides.pop(index), unknown, _isolate(residuals[index], unknown))
        steps.append(step)
        known = {unknown: step.expression}
        sides = {key: (tidy(left.xreplace(known)), tidy(right.xreplace(known))) for key, (left, right) in sides.items()}
    return steps


def solved(steps: Sequence[Elimination]) -> dict[Expr, Expr]:
    values: dict[Expr, Expr] = {}
    for step in reversed(steps):
        values[step.unknown] = tidy(step.expression.xreplace(values))
    return values


def solve_in_order(residuals: Iterable[Expr], unknowns: Sequence[Expr]) -> dict[Expr, Expr]:
    """Use the conditions in turn, passing over each that has nothing left to determine."""
    values: dict[Expr, Expr] = {}
    for residual in residuals:
        rest = tidy(residual.xreplace(values))
        if (unknown := _last_unknown(rest, unknowns)) is not None:
            found = {unknown: _isolate(rest, unknown)}
            values = {key: value.xreplace(found) for key, value in values.items()} | found
    return values


def state_conditions(sheet: Worksheet, conditions: Sequence[Condition]) -> None:
    numbered = enumerate(conditions, 1)
    sheet.show(*(Line((Equation(each.stated),), lead=words(each.reason), number=number) for number, each in numbered))


def show_elimination(sheet: Worksheet, conditions: Sequence[Condition], steps: Sequence[Elimination]) -> None:
    """Print the steps and the way back, and define the unknowns."""
    values = solved(steps)
    for step in reversed(steps):
        sheet.define(step.unknown.name, step.expression, values[step.unknown])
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
        lines.append(Line(tuple(map(Equation, shown)), lead=lead, underlines=int(final)))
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
