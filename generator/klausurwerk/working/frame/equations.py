"""A small system of linear equations, Σ a_jk x_k + a_j0 = 0, written down and solved."""

from collections.abc import Sequence

import sympy

from klausurwerk.algebra.formula import ZERO, Formula, Frac, Sym, add, multiply, negate
from klausurwerk.algebra.symbolic import Expr, symbol, tidy
from klausurwerk.document.tree import Line
from klausurwerk.working.elimination import solve_in_order
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.notation import equation


def linear(sheet: FrameSheet, factors: Sequence[Expr], unknowns: Sequence[str], rest: Expr) -> Formula:
    terms = (sheet.product(factor, Sym(name)) for factor, name in zip(factors, unknowns, strict=True))
    return add([*terms, sheet.number(rest)])


def solve(
    sheet: FrameSheet,
    matrix: Sequence[Sequence[Expr]],
    rests: Sequence[Expr],
    unknowns: Sequence[str],
    units: Sequence[str | None],
    traced: Sequence[Expr] = (),
) -> list[Line]:
    """Defines the unknowns from coefficients that may be named quantities. Two equations go by Cramer's rule.

    `traced` are the equations as marking follows them, if the coefficients hold loads or stiffnesses as numbers.
    """
    names, number = [symbol(name) for name in unknowns], sheet.number
    residuals = [
        sum(a * x for a, x in zip(row, names, strict=True)) + rest for row, rest in zip(matrix, rests, strict=True)
    ]
    last_first = reversed(list(zip(traced or residuals, names, strict=True)))
    sheet.steps.solve(last_first, names, "compatibility", work=len(names))
    values = solve_in_order([sheet.resolve(each) for each in residuals], names)
    steps: list[list[Formula]] = [[] for _ in names]
    rules = [values[name] for name in names]
    if len(names) == 1:
        rules = [-rests[0] / matrix[0][0]]
        steps = [[negate(Frac(number(rests[0]), number(matrix[0][0])))] if sheet.in_plain_numbers else []]
    elif len(names) == 2:

        def cross(a: Expr, b: Expr, c: Expr, d: Expr) -> tuple[Expr, Formula]:
            products = [
                multiply([number(x), number(y)], dotted=True) if sheet.resolve(x * y) != 0 else ZERO
                for x, y in ((a, b), (c, d))
            ]
            return a * b - c * d, add([products[0], negate(products[1])])

        (a, b), (c, d) = matrix
        below = cross(a, d, b, c)
        tops = [cross(b, rests[1], d, rests[0]), cross(c, rests[0], a, rests[1])]
        rules, steps = [top / below[0] for top, _ in tops], [[Frac(top, below[1])] for _, top in tops]
    for name, rule in zip(names, rules, strict=True):
        sheet.define(name.name, rule, sheet.resolve(values[name]))
    for residual, factor in zip(residuals, (row[-1] for row in matrix), strict=True):
        if len(names) > 1 and sheet.resolve(factor) != 0:
            sheet.also(unknowns[-1], tidy(-sympy.S(residual).xreplace({names[-1]: 0})) / factor)
    return [sheet.line(name, *step, unit=unit) for name, step, unit in zip(unknowns, steps, units, strict=True)]


def stated(
    sheet: FrameSheet, matrix: Sequence[Sequence[Expr]], rests: Sequence[Expr], unknowns: Sequence[str]
) -> list[Line]:
    return [
        Line((equation(linear(sheet, row, unknowns, rest), ZERO),)) for row, rest in zip(matrix, rests, strict=True)
    ]
