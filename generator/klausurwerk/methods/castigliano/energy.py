"""The strain energy of a truss as a polynomial in its loads, and the derivatives of that."""

from collections.abc import Sequence
from itertools import combinations_with_replacement

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import ONE, ZERO, Formula, Frac, Series, StandsFor, Sym, add, multiply
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, expand, symbol, tidy
from klausurwerk.document.tree import Equation, Line, Table
from klausurwerk.mechanics.loads import NodeLoad
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.castigliano.notation import dummy_name, partial
from klausurwerk.methods.truss.cases import Naming, WrittenCase
from klausurwerk.methods.truss.model import bar_force, forces_of, primary_system, stiffness_ratio
from klausurwerk.methods.truss.tracing import TrussTracing
from klausurwerk.working.asking import between
from klausurwerk.working.elimination import REST
from klausurwerk.working.fit import displacement_name
from klausurwerk.working.frame.naming import StateMark
from klausurwerk.working.notation import equation
from klausurwerk.working.statics.bodies import Bodies
from klausurwerk.working.statics.load_case import LoadCase
from klausurwerk.working.tables import in_pieces
from klausurwerk.working.worksheet import Worksheet

_EA, _X = symbol("EA"), symbol("X")


def own_load(truss: Structure, ask: Ask) -> Expr | None:
    """The only load, if it is a symbol of its own that works on this displacement."""
    load = truss.load_at(ask.owner, ask.direction)
    return load if len(truss.effects) == 1 and load.is_Symbol and load not in truss.givens.relations else None


class Energy:
    """One truss, up to its strain energy as a polynomial in the `variables`. `mark` tells two designs apart."""

    def __init__(
        self, sheet: Worksheet, truss: Structure, redundant: Ask | None, moves: Sequence[Ask], mark: str = ""
    ) -> None:
        self.sheet, self.truss, self.redundant, self.name = (
            sheet,
            truss,
            redundant,
            Naming(truss, StateMark(raised=mark)),
        )
        self.suffix = f"__{mark}" if mark else ""
        self.loads = {ask: own_load(truss, ask) or sheet.reserve(dummy_name(ask)) for ask in moves}
        self.dummies = {ask: load for ask, load in self.loads.items() if load.name not in truss.givens.names}
        self.variables = [*self.loads.values(), *([sheet.reserve("X")] if redundant else [])]
        primary = primary_system(truss, redundant)
        extra = [NodeLoad(ask.owner, ask.direction, load) for ask, load in self.dummies.items()]
        extra += (
            [NodeLoad(redundant.owner, redundant.direction, truss.sense(redundant) * _X)]
            if redundant and redundant.is_reaction
            else []
        )
        cut = {redundant: _X} if redundant and not redundant.is_reaction else {}
        self.case = LoadCase(Bodies(primary), primary.under(*primary.loads, *extra), cut)
        self.tracing = TrussTracing(sheet.steps, truss)
        self.coefficients: dict[str, Expr] = {}

    def statics(self, *, first: bool = True) -> None:
        WrittenCase(self.sheet, self.case, self.name, self.tracing, (), figures_of_joints=first)
        if self.redundant and self.redundant.is_reaction:
            self.sheet.define(self.name(self.redundant), _X)

    def energy(self) -> None:
        sheet, truss = self.sheet, self.truss
        lengths = [truss.givens.reduce(truss.lengths[name] / stiffness_ratio(truss, name)) for name in truss.members]
        forces = [sheet.values[self.name(bar_force(name))] for name in truss.members]
        uniform = all(stiffness_ratio(truss, name) == 1 for name in truss.members)
        squares = [expand(force**2 * length) for force, length in zip(forces, lengths, strict=True)]
        length = "l_i" if uniform else "l_i__c"
        general = notation(f"S_i^2 {length}")
        shown = [[sheet.formula(each) for each in row] for row in zip(lengths, forces, squares, strict=True)]
        claims = (
            Equation((multiply([multiply([force, force]), size]), square))
            for size, force, square in shown
            if force != ZERO
        )
        # With several variables, the multiplied-out squares would be too wide for a table.
        columns = 3 if len(set().union(*(force.free_symbols for force in forces))) <= 2 else 2
        head = (Sym("i"), *(Sym(length), Sym("S_i"), general)[:columns])
        rows = tuple(((str(number),), *row[:columns]) for number, row in enumerate(shown, 1))
        sheet.say("energy_table", uniform=uniform)
        sheet.blocks += in_pieces(Table("c" * len(head), head, rows, claims=tuple(claims)))
        rest = expand(sum(squares) / 2)
        pairs = [a * b for a, b in combinations_with_replacement(self.variables, 2)]
        for monomial in (*pairs, *self.variables, sympy.S.One):
            others = dict.fromkeys(self.variables, 0)
            factor = sympy.S(sympy.S(rest if monomial == 1 else rest.coeff(monomial)).xreplace(others))
            if factor != 0:
                name = f"c_{len(self.coefficients) + 1}{self.suffix}"
                self.coefficients[name] = monomial
                sheet.define(name, factor)
                self._trace_coefficient(name, monomial)
        self._offer_derivatives()
        self.polynomial = sum(symbol(name) * monomial for name, monomial in self.coefficients.items())
        total = multiply([Frac(ONE, notation("2 EA")), Series(general, tuple(row[2] for row in shown))])
        sheet.show(
            Line((equation(StandsFor(Sym(f"U{self.suffix}"), total), total, self.over_stiffness(self.polynomial)),))
        )
        sheet.say("coefficients", several=len(self.coefficients) > 1)
        boxed = self.is_homogeneous
        for name in self.coefficients:
            plain = Line((equation(Sym(name), sheet.formula(sheet.values[name])),))
            sheet.show(sheet.result(name, unit="m") if boxed else plain)

    def _trace_coefficient(self, name: str, monomial: Expr) -> None:
        """For marking, a coefficient of the energy as the sum over the bars."""
        steps, rows = self.sheet.steps, []
        factors = [base for base, power in monomial.as_powers_dict().items() if base != 1 for _ in range(int(power))]
        first, second = [*factors, REST, REST][:2]
        for member in self.truss.members:
            parts = steps.parts(symbol(self.name(bar_force(member))), self.variables)
            product = parts.get(first, 0) * parts.get(second, 0) / sympy.S(2 if first == second else 1)
            rule = product * _EA * self.tracing.length_over_stiffness(member)
            rows.append(steps.add(rule, "integral", work=0.5, about=between(self.truss, member), line=name))
        steps.trace(name, sum(rows), work=0.5)

    def _offer_derivatives(self) -> None:
        """Offers the derivatives of the bar forces by the real load and by the redundant as checkpoints."""
        sheet = self.sheet
        named = [each for each in self.variables if each not in self.dummies.values()]
        for variable in () if sheet.brief.parts and self.redundant else named:
            for force in map(self.name, map(bar_force, self.truss.members)):
                step = sheet.steps.parts(symbol(force), self.variables).get(variable, sympy.S.Zero)
                if step.is_Symbol:
                    name = force.replace("S", "Sbar" if variable == _X else "Sprime", 1)
                    slope = sheet.define(name, expand(sheet.values[force]).coeff(variable))
                    sheet.steps.name(step, name)
                    sheet.offer_named(
                        name, "", "force_derivative", derivative=partial(force, variable.name, arrange(slope))
                    )

    @property
    def is_homogeneous(self) -> bool:
        """Whether all coefficients are lengths that belong to real loads, so that a sheet can ask for them."""
        return not self.dummies and all(sympy.total_degree(each) == 2 for each in self.coefficients.values())

    def over_stiffness(self, polynomial: Expr) -> Formula:
        def term(part: Expr) -> Formula:
            name = next(name for name in self.coefficients if part.has(symbol(name)))
            number, loads = (part / symbol(name)).as_coeff_Mul()
            return multiply([arrange(number), Sym(name), arrange(loads)])

        terms = sorted(
            sympy.Add.make_args(expand(polynomial)),
            key=lambda part: str(part.free_symbols & set(map(symbol, self.coefficients))),
        )
        return multiply([Frac(ONE, Sym("EA")), add(map(term, terms))]) if polynomial != 0 else ZERO

    def _slope(self, load: Expr) -> Expr:
        return sympy.S(sympy.diff(self.polynomial, load).xreplace(dict.fromkeys(self.dummies.values(), 0)))

    def solve(self) -> None:
        sheet, slope = self.sheet, self._slope(_X)
        rule = tidy(-slope.xreplace({_X: 0}) / slope.coeff(_X))
        sheet.define("X", rule)
        sheet.steps.trace("X", rule, "compatibility", work=1.5)
        condition = equation(partial("U", "X", ZERO), self.over_stiffness(slope), ZERO)
        sheet.show(Line((condition,)), sheet.result("X", arrange(rule), unit="kN"))

    def displacement(self, ask: Ask) -> str:
        sheet, load = self.sheet, self.loads[ask]
        name, slope = displacement_name(ask.owner, ask.direction) + self.suffix, self._slope(load)
        sheet.define(name, slope / _EA)
        derivative = self.over_stiffness(slope)
        sheet.show(sheet.result(name, partial(f"U{self.suffix}", load.name, derivative), derivative, unit="mm"))
        return name

    def confirm(self) -> Solution:
        for load in self.dummies.values():
            self.sheet.define(load.name, sympy.S.Zero)
        self.sheet.settle()
        exact = Solution(self.truss)
        for force in forces_of(self.truss):
            self.sheet.confirm(str(force), self.sheet.values[self.name(force)], exact[force])
        return exact
