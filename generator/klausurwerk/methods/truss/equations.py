"""The lines for one step in the statics of a truss: its sums, and the forces that they give."""

from collections.abc import Callable, Sequence

from klausurwerk.algebra.formula import ZERO, Formula, Sym, add, multiply, negate
from klausurwerk.algebra.symbolic import Expr, symbol, tidy
from klausurwerk.document.tree import TEXT_WIDTH, Display, Line
from klausurwerk.mechanics.structure import Ask
from klausurwerk.render.equations import display_rows
from klausurwerk.typeset.boxes import WIDE, Box, row
from klausurwerk.working.elimination import Row, sum_of
from klausurwerk.working.notation import equation
from klausurwerk.working.statics.by_joints import JointByJoint, forces_in
from klausurwerk.working.statics.lines import step_lines
from klausurwerk.working.statics.load_case import Balance, Step, Term, as_row, solved_for
from klausurwerk.working.statics.ritter import RitterCuts
from klausurwerk.working.worksheet import Worksheet

_RESULT_ROOM = 12.0  # mm that a row keeps free for the decimal value of an awkward result


def fits(lines: Sequence[Line], width: float) -> bool:
    """Whether each line takes one row."""
    return len(display_rows(Display(tuple(lines)), width)) == len(lines)


class CaseEquations:
    """The `asked` forces get their numbers in the `unit`. `rules` says how each force follows from earlier ones."""

    def __init__(
        self,
        sheet: Worksheet,
        statics: JointByJoint,
        name: Callable[[Ask], str],
        cuts: RitterCuts,
        asked: Sequence[Ask],
        unit: str,
    ) -> None:
        self.sheet, self.statics, self.name, self.cuts = sheet, statics, name, cuts
        self.asked, self.unit = asked, unit
        self.rules = self.rules_of(statics)

    def in_names(self, rule: Row) -> Expr:
        return sum_of(rule, lambda force: symbol(self.name(force)))

    def rules_of(self, statics: JointByJoint) -> dict[str, Expr]:
        return {
            self.name(force): self.in_names(statics.rule(step, force))
            for step in statics.steps
            for force in step.forces
        }

    def _product(self, term: Term) -> Expr:
        return self.in_names(as_row([term]))

    def _is_negative(self, value: Expr) -> bool:
        return bool(self.sheet.givens.sample(value) < 0)

    def _moment(self, term: Term) -> Formula:
        """A moment as force times lever arm."""
        sizes = [self.sheet.formula(-each if self._is_negative(each) else each) for each in term.factors]
        moment = multiply([*([Sym(self.name(term.force))] if term.force else []), *sizes], dotted=True)
        return negate(moment) if sum(map(self._is_negative, term.factors)) % 2 else moment

    def _arranged(self, terms: Sequence[Term], sought: Sequence[Ask]) -> list[Term]:
        """The terms of a sum that is zero, with the sought force first and positive."""
        ordered = sorted(terms, key=lambda term: term.force not in sought)
        if sum(map(self._is_negative, ordered[0].factors)) % 2:
            return [Term(force, (*factors[:-1], -factors[-1])) for force, factors in ordered]
        return ordered

    def _sum(self, balance: Balance, terms: Sequence[Term]) -> Formula:
        if balance.direction == "phi":
            return add(map(self._moment, terms))
        return add(self.sheet.formula(self._product(term)) for term in terms)

    def result(self, force: Ask, with_rule: bool = True) -> Line:
        sheet, name = self.sheet, self.name(force)
        rule = [sheet.formula(self.rules[name])] if with_rule else []
        if force in self.asked:
            return sheet.result(name, *rule, unit=self.unit)
        value = sheet.values[name]
        return Line((equation(Sym(name), *rule, sheet.formula(value), rounded=sheet.is_rough(value)),))

    def _lead(self, balance: Balance, step: Step, placed: bool) -> Box:
        if step.kind in ("cut", "chain") or balance.slant:
            return self.cuts.lead(balance, placed=placed)
        node = step.node if placed else ""
        return self.sheet.lead("sum", direction=balance.direction, node=node, moment=Sym(f"M__{balance.pivot}"))

    def lines(self, step: Step, *, placed: bool = False, width: float = TEXT_WIDTH) -> list[Line]:
        """A step's sums and results. If they are `placed`, they name their joint or cut.

        At a joint, the rule for a force stands between them where it fits the row.
        """
        if step.kind == "chain":
            return self._chain_lines(step)
        sums = self.statics.sums[step]
        together = len(forces_in(sums[0], among=step.forces)) > 1
        written = [
            (self._lead(each, step, placed), self._sum(each, self._arranged(terms, step.forces if together else [own])))
            for each, terms, own in zip(step.balances, sums, step.forces, strict=True)
        ]

        def lines(with_rules: bool) -> list[Line]:
            results = [self.result(force, with_rules) for force in step.forces]
            return step_lines(self.sheet, written, sums, results, together=together)

        if together or step.kind != "joint":
            return lines(together)
        return [
            full if fits([full], width - (_RESULT_ROOM if full.answer else 0)) else short
            for full, short in zip(lines(True), lines(False), strict=True)
        ]

    def _chain_lines(self, step: Step) -> list[Line]:
        """Each sum gives a force in the one that is carried along, and the last gives that one."""
        sheet, sums, (carried, *others) = self.sheet, self.statics.sums[step], step.forces
        lines = []
        for number, (balance, force) in enumerate(zip(step.balances, [*others, carried], strict=True), 1):
            total = equation(self._sum(balance, self._arranged(sums[number - 1], [force])), ZERO)
            if force == carried:
                found = self.result(force, with_rule=False)
            else:
                rule = solved_for(force, sums[:number], others[:number])
                value = sum_of(rule, lambda key: symbol(self.name(key)) if key == carried else self.statics.values[key])
                found = Line((equation(Sym(self.name(force)), sheet.formula(tidy(value))),))
            lines.append(Line((total, *found.equations), self._lead(balance, step, True), answer=found.answer))
        first, *rest = (self.result(force, with_rule=False) for force in others)
        return [*lines, Line(first.equations, sheet.lead("solved"), answer=first.answer), *rest]

    def check_line(self, step: Step) -> Line:
        """The first sum at a joint that was not needed."""
        sheet, balance = self.sheet, step.balances[0]
        terms = self._arranged(self.statics.sums[step][0], ())
        values = add(sheet.formula(sheet.resolve(self._product(term))) for term in terms)
        lead = row(sheet.lead("check", node=step.node), WIDE, self._lead(balance, step, False))
        return Line((equation(self._sum(balance, terms), values, ZERO),), lead)
