"""The strain energy of a truss as a polynomial in its loads, and the derivatives of that."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations_with_replacement

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import ONE, ZERO, Formula, Frac, Power, Series, StandsFor, Sym, add, integer, multiply
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, expand, symbol, tidy
from klausurwerk.document.tree import TEXT_WIDTH, Cell, Equation, Line, Table
from klausurwerk.mechanics.loads import Load, NodeLoad
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.castigliano.notation import dummy_name, partial
from klausurwerk.methods.truss.cases import Naming, WrittenCase
from klausurwerk.methods.truss.model import bar_force, force_along, forces_of, primary_system, reduced_lengths
from klausurwerk.methods.truss.tracing import TrussTracing
from klausurwerk.typeset.lower import name_box
from klausurwerk.working.asking import between
from klausurwerk.working.elimination import REST
from klausurwerk.working.fit import displacement_name
from klausurwerk.working.frame.naming import StateMark
from klausurwerk.working.notation import equation
from klausurwerk.working.statics.bodies import Bodies
from klausurwerk.working.statics.load_case import LoadCase
from klausurwerk.working.tables import in_pieces, side_by_side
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
        extra: list[Load] = [NodeLoad(ask.owner, ask.direction, load) for ask, load in self.dummies.items()]
        extra += [force_along(truss, redundant, _X)] if redundant and redundant.is_reaction else []
        cut = {redundant: _X} if redundant and not redundant.is_reaction else {}
        self.case = LoadCase(Bodies(primary), primary.under(*primary.loads, *extra), cut)
        self.tracing = TrussTracing(sheet.steps, truss)
        self.coefficients: dict[str, Expr] = {}
        self.state = WrittenCase(sheet, self.case, self.name, self.tracing, ())
        if redundant and redundant.is_reaction:
            sheet.define(self.name(redundant), _X)
        self.length, self.lengths = reduced_lengths(truss)
        self.forces = {member: sheet.values[self.name(bar_force(member))] for member in truss.members}

    def energy(self, *, with_formula: bool = True) -> None:
        """Defines the coefficients of the energy, and prints the sums over the bars that give them."""
        sheet = self.sheet
        squares = [expand(force**2 * self.lengths[member]) for member, force in self.forces.items()]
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
        series = Series(notation(f"{self.name.any_bar}^2 {self.length}"), tuple(map(sheet.formula, squares)))
        total = multiply([Frac(ONE, notation("2 EA")), series])
        energy = equation(StandsFor(Sym(f"U{self.suffix}"), total), total, self.over_stiffness(self.polynomial))
        if with_formula:
            sheet.say("energy_table", uniform=self.length == "l_i")
            sheet.show(Line((energy,)))
        if self.is_homogeneous:
            self._show_by_factors()
        else:
            self._show_by_squares()

    @property
    def _stressed(self) -> dict[int, str]:
        """The bars that carry a force, by their numbers."""
        return {number: member for number, member in enumerate(self.forces, 1) if self.forces[member] != 0}

    def slope_name(self, force: str, variable: Expr) -> str:
        """The name of a bar force's derivative by the real load or by the redundant."""
        return force.replace("S", "Sbar" if variable == _X else "Sprime", 1)

    def _show_by_factors(self) -> None:
        """A table of the factors of the loads in each bar force, with a sum for each coefficient."""
        sheet, bars = self.sheet, self._stressed.values()
        names = {each: Sym(self.slope_name(self.name.any_bar, each)) for each in self.variables}
        slopes = {each: [expand(self.forces[bar]).coeff(each) for bar in bars] for each in self.variables}
        lengths = [self.lengths[bar] for bar in bars]
        columns: list[tuple[Formula, list[Expr]]] = [(Sym(self.length), lengths)]
        columns += [(names[each], slopes[each]) for each in self.variables]
        foot: list[Cell] = [sheet.wording("total"), *[()] * len(columns)]
        claims, lines = [], []
        for name, monomial in self.coefficients.items():
            first, second = (each for each in self.variables for _ in range(sympy.degree(monomial, each)))
            factors = [Power(names[first], integer(2))] if first == second else [names[first], names[second]]
            general = multiply([*factors, Sym(self.length)])
            products = [expand(a * b * c) for a, b, c in zip(slopes[first], slopes[second], lengths, strict=True)]
            terms, total = tuple(map(sheet.formula, products)), sheet.formula(expand(sum(products)))
            columns.append((general, products))
            foot.append(total)
            claims.append(Equation((add(terms), total)))
            share = Frac(ONE, integer(2)) if first == second else ONE
            lines.append(sheet.result(name, multiply([share, Series(general, terms)]), unit="m"))
        head = (Sym("i"), *(title for title, _ in columns))
        cells = ([sheet.formula(value) for value in values] for _, values in columns)
        rows = tuple(((str(number),), *row) for number, *row in zip(self._stressed, *cells, strict=True))
        split = add(multiply([names[each], Sym(each.name)]) for each in self.variables)
        sheet.say("factors", force=Sym(self.name.any_bar), split=split, complete=len(rows) == len(self.forces))
        sheet.blocks += side_by_side(Table("c" * len(head), head, rows, tuple(foot), claims=tuple(claims)), TEXT_WIDTH)
        sheet.show(*lines)

    def _show_by_squares(self) -> None:
        """A table of the bar forces and their squares, and the coefficients that it gives."""
        sheet, rows, claims = self.sheet, [], []
        # With several variables, the multiplied-out squares would be too wide for a table.
        columns = 3 if len(set().union(*(force.free_symbols for force in self.forces.values()))) <= 2 else 2
        for number, bar in self._stressed.items():
            length, force = self.lengths[bar], self.forces[bar]
            size, shown, square = map(sheet.formula, (length, force, expand(force**2 * length)))
            rows.append(((str(number),), *(size, shown, square)[:columns]))
            claims.append(Equation((multiply([multiply([shown, shown]), size]), square)))
        head = (Sym("i"), *(Sym(self.length), Sym("S_i"), notation(f"S_i^2 {self.length}"))[:columns])
        sheet.blocks += in_pieces(Table("c" * len(head), head, tuple(rows), claims=tuple(claims)))
        sheet.say("coefficients", several=len(self.coefficients) > 1)
        sheet.show(*(Line((equation(Sym(name), sheet.formula(sheet.values[name])),)) for name in self.coefficients))

    def _trace_coefficient(self, name: str, monomial: Expr) -> None:
        """For marking, a coefficient of the energy as the sum over the bars."""
        steps, rows = self.sheet.steps, []
        factors = [base for base, power in monomial.as_powers_dict().items() if base != 1 for _ in range(int(power))]
        first, second = [*factors, REST, REST][:2]
        for member in self.truss.members:
            parts = steps.parts(symbol(self.name(bar_force(member))), self.variables)
            product = parts.get(first, 0) * parts.get(second, 0) / sympy.S(2 if first == second else 1)
            rule = product * _EA * self.tracing.length_over_stiffness(member)
            rows.append(steps.add(rule, "integral", work=0.5, about=between(self.truss, member)))
        steps.trace(name, sum(rows), work=0.5)

    def _offer_derivatives(self) -> None:
        """Offers the derivatives of the bar forces by the real load and by the redundant as checkpoints."""
        sheet = self.sheet
        named = [each for each in self.variables if each not in self.dummies.values()]
        slopes = [
            (
                Sym(self.slope_name("S_i", each)),
                partial("S_i", each.name, ZERO),
                [Sym(x.name) for x in named if x != each],
            )
            for each in named
        ]
        for variable in () if sheet.brief.parts and self.redundant else named:
            for force in map(self.name, map(bar_force, self.truss.members)):
                step = sheet.steps.parts(symbol(force), self.variables).get(variable, sympy.S.Zero)
                if step.is_Symbol:
                    name = self.slope_name(force, variable)
                    sheet.define(name, expand(sheet.values[force]).coeff(variable))
                    sheet.steps.name(step, name)
                    note = sheet.posing(
                        "force_derivative",
                        label=Sym(self.slope_name("S_i", variable)),
                        derivative=partial("S_i", variable.name, ZERO),
                        slopes=slopes,
                        designs=bool(self.suffix),
                        fixed=[Sym(each.name) for each in named if each != variable],
                    )
                    sheet.offer(name, "", (name_box(name),), [note])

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
        result = sheet.result("X", arrange(rule), unit="kN")
        sheet.show(replace(result, equations=(condition, *result.equations)))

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
