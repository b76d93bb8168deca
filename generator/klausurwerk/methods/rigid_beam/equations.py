"""Prints the equations for the forces one after the other, each solved for one of them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import sympy

from klausurwerk.algebra.formula import Formula, Sym, add, symbol_names
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.document.tree import Equation, Line
from klausurwerk.mechanics.structure import Ask, numbers_of
from klausurwerk.typeset.boxes import Box
from klausurwerk.working.elimination import REST, Elimination, Row, sum_of
from klausurwerk.working.frame.naming import PLAIN, force_name
from klausurwerk.working.frame.sheet import FrameSheet, unit_of
from klausurwerk.working.notation import equation


def result_line(sheet: FrameSheet, name: str, rule: Expr, unit: str, written: Formula | None = None) -> Line:
    """Defines a quantity, and returns its line: formula, numbers, result. `written` is the rule as it is printed."""
    written, value = written or sheet.formula(rule), sheet.resolve(rule)
    loads = (size for load in sheet.posed.force_loads for size in numbers_of(load).values() if size != 0)
    has_units = sheet.numeric and not sheet.in_plain_numbers and all(size.free_symbols for size in loads)
    if has_units:
        return sheet.calculate(name, written, sheet.small_units.get(unit, unit), value=value)
    sheet.define(name, rule, value)
    steps = [written, *sheet.with_numbers(written)] if symbol_names(written) else []
    return sheet.line(name, *steps, unit=unit)


class ForceCondition(NamedTuple):
    """An equation as it is `written`, and as a `row` over the forces. `traced` is that row for marking."""

    lead: Box
    written: Equation
    row: Row
    traced: Row


class ForceEquations:
    """A force that still depends on others waits with the number of its line, until they have their values."""

    def __init__(self, sheet: FrameSheet, forces: Sequence[Ask]) -> None:
        self.sheet, self._forces = sheet, forces
        self._waiting = Elimination(forces, sheet.resolve)
        self._traced = Elimination(forces, sheet.steps.shortened)
        self._numbers: dict[Ask, int] = {}

    def symbol(self, force: Ask) -> Expr:
        return symbol(force_name(self.sheet.structure, force, PLAIN))

    def is_known(self, force: Ask) -> bool:
        return self.symbol(force).name in self.sheet.values

    def _is_closed(self, rule: Row) -> bool:
        return all(key == REST or self.is_known(key) for key in rule)

    def _result(self, force: Ask) -> Line:
        rule = sum_of(self._waiting.found.pop(force), self.symbol)
        del self._traced.found[force]
        return result_line(self.sheet, self.symbol(force).name, rule, unit_of(force))

    def _collected(self, row: Row) -> Equation:
        """The equation with the forces on the left, and all else on the right."""
        sheet, forces = self.sheet, [force for force in self._forces if force in row]
        sign = 1 if sheet.givens.sample(row[forces[0]]) > 0 else -1
        left = add(sheet.product(sign * row[force], Sym(self.symbol(force).name)) for force in forces)
        rest = row.get(REST, 0)
        return equation(left, sheet.formula(sympy.S(-sign * rest)))

    def use(self, condition: ForceCondition, kind: str, force: Ask | None = None) -> None:
        """Prints the condition, and solves it for the force, by default the last that is still open.

        `kind` is that of the step for marking.
        """
        sheet, row = self.sheet, self._waiting.put_in(condition.row)
        force = force or next(each for each in reversed(self._forces) if each in row and not self.is_known(each))
        lines = [Line((condition.written,), condition.lead)]
        if used := sorted(self._numbers[each] for each in condition.row if each in self._waiting.found):
            lines.append(Line((self._collected(row),), sheet.lead("with", numbers=used)))
        self._waiting.use(row, force)
        self._traced.use(
            {key: each for key, each in self._traced.put_in(condition.traced).items() if key in (*row, REST)}, force
        )
        name, rule = self.symbol(force).name, self._waiting.found[force]
        sheet.steps.trace(name, sum_of(self._traced.found[force], self.symbol), kind, work=1 + len(used))
        if self._is_closed(rule):
            found = self._result(force)
        else:
            self._numbers[force] = len(self._numbers) + 1
            solved = equation(Sym(name), sheet.formula(sum_of(rule, self.symbol)))
            found = Line((solved,), number=self._numbers[force])
        last = lines.pop()
        is_its_result = last.equations[0].sides[0] == Sym(name) and len(row) == 1
        start = () if is_its_result else last.equations
        sheet.show(*lines, replace(found, equations=(*start, *found.equations), lead=last.lead))
        self._put_back()

    def _put_back(self) -> None:
        while closed := [force for force, rule in self._waiting.found.items() if self._is_closed(rule)]:
            lead = self.sheet.lead("from", number=self._numbers[closed[0]])
            self.sheet.show(replace(self._result(closed[0]), lead=lead))
