"""The conditions of the displacement method: the moments at each joint, and the virtual work of each sway."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import sympy

from klausurwerk.algebra.formula import ZERO, Formula, StandsFor, Sym, add, multiply
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.document.tree import Line
from klausurwerk.methods.displacement.hinged_figure import element_of, named_travels, travel_of
from klausurwerk.methods.displacement.model import End, Model, Sway, chord_name, moment_name
from klausurwerk.working.frame import equations
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.notation import equation

EndMoments = Callable[[End, int], Expr]


@dataclass(frozen=True)
class EquilibriumCondition:
    """Σ weight · end moment + loads = 0. `general` is its left side in the final end moments."""

    general: Formula
    weights: Mapping[End, Expr]
    loads: Expr
    traced_loads: Expr


@dataclass(frozen=True)
class Equilibrium:
    """`moment` gives an end moment in a state, where state 0 is that of the loads. What is `traced` is for marking."""

    sheet: FrameSheet
    model: Model
    moment: EndMoments
    traced_model: Model
    traced_moment: EndMoments
    unknowns: Sequence[str]

    def _has_moment(self, end: End) -> bool:
        return any(self.moment(end, state) != 0 for state in range(len(self.unknowns) + 1))

    def _joint(self, node: str) -> EquilibriumCondition:
        ends, load = self.model.rigid_ends(node), self.model.load_on(node, None)
        self.sheet.say("joint", node=node, loaded=load != 0)
        general = add([*(Sym(moment_name(end)) for end in ends), self.sheet.number(-load)])
        return EquilibriumCondition(
            general, dict.fromkeys(ends, sympy.S.One), -load, -self.traced_model.load_on(node, None)
        )

    def _show_load_work(self, sway: Sway, state: int) -> Expr:
        """Prints the travels of the forces as the Gelenkfigur shows them, and the work of all loads. Returns that."""
        sheet, names = self.sheet, named_travels(self.model, sway)
        general, work = [], sympy.S.Zero
        for load in self.model.loads:
            travel = travel_of(self.model, sway, load)
            sign = 1 if travel.way is None or sheet.givens.sample(travel.size) > 0 else -1
            size = sheet.number(sign * travel.size)
            named = StandsFor(names[travel], size) if travel in names else size
            if travel.way is None and travel.size != 0:
                named = StandsFor(Sym(chord_name(element_of(self.model, load), state)), size)
            general.append(sheet.product(sympy.Integer(sign), *load.factors, named))
            work += sympy.Mul(*load.factors) * travel.size
        for travel, name in names.items():
            length = sheet.resolve(travel.size if sheet.givens.sample(travel.size) > 0 else -travel.size)
            size = sheet.formula(length)
            sheet.show(Line((equation(StandsFor(name, size), size, rounded=sheet.is_rounded(length)),)))
        if add(general) != ZERO:
            sides = self._named_work(work), add(general), sheet.number(work)
            sheet.show(Line((equation(*sides, rounded=sheet.is_rounded(sheet.resolve(work))),)))
        return work

    def _named_work(self, work: Expr) -> Formula:
        return StandsFor(Sym("W"), self.sheet.symbolic(self.sheet.resolve(work)))

    def _sway(self, sway: Sway, state: int) -> EquilibriumCondition:
        model = self.model
        ways = [travel.way for load in model.loads if (travel := travel_of(model, sway, load)).size != 0]
        loaded, kinds = bool(ways), {"forces": any(ways), "moments": None in ways}
        self.sheet.say("virtual_work", name=Sym(self.unknowns[state - 1]), loaded=loaded, **kinds)
        work, weights = (
            self._show_load_work(sway, state),
            {end: model.chord(end.run, sway.shifts) for end in model.ends},
        )
        terms = []
        for run in model.elements:
            ends = [end for end in (End(run, 0), End(run, 1)) if weights[end] != 0 and self._has_moment(end)]
            if ends:
                terms.append(multiply([add(Sym(moment_name(end)) for end in ends), Sym(chord_name(run, state))]))
        traced = sum(sympy.Mul(*load.factors) * travel_of(model, sway, load).size for load in self.traced_model.loads)
        return EquilibriumCondition(add([*terms, self._named_work(work) if loaded else ZERO]), weights, work, traced)

    def _in_states(self, condition: EquilibriumCondition) -> tuple[Formula, list[Expr]]:
        """The left side with the states put in: as written, and as the factors of Y_1, Y_2, … and the rest."""
        sheet, written, factors = self.sheet, [], []
        for state in (*range(1, len(self.unknowns) + 1), 0):
            terms: list[tuple[Expr, ...]] = [
                (self.moment(end, state), weight) for end, weight in condition.weights.items()
            ]
            terms += [] if state else [(condition.loads,)]
            factors.append(sympy.Add(*(sympy.Mul(*term) for term in terms)))
            total = add(sheet.product(*term) for term in terms)
            written.append(sheet.product(total, Sym(self.unknowns[state - 1])) if state else total)
        return add(written), factors

    def _traced(self, condition: EquilibriumCondition) -> Expr:
        """The same sum for marking, with a step for the factor of each unknown and one for the rest."""
        total = sympy.S.Zero
        for state, unknown in enumerate([sympy.S.One, *map(symbol, self.unknowns)]):
            rule = sum(weight * self.traced_moment(end, state) for end, weight in condition.weights.items())
            rule += 0 if state else condition.traced_loads
            total += unknown * self.sheet.steps.add(rule, "equilibrium", work=1)
        return total

    def solve(self) -> None:
        """Prints each condition in symbols and with the states put in, and finds the unknowns."""
        sheet, joints, rows, traced = self.sheet, self.model.joints, [], []
        for index in range(len(self.unknowns)):
            is_joint = index < len(joints)
            each = (
                self._joint(joints[index]) if is_joint else self._sway(self.model.sways[index - len(joints)], index + 1)
            )
            written, factors = self._in_states(each)
            traced.append(self._traced(each))
            rows.append(factors)
            collected = equations.linear(sheet, factors[:-1], self.unknowns, factors[-1])
            sheet.show(Line(tuple(equation(side, ZERO) for side in dict.fromkeys((each.general, written, collected)))))
        if len(rows) > 1:
            sheet.say("solution", count=len(rows))
        matrix, rests = [row[:-1] for row in rows], [row[-1] for row in rows]
        sheet.show(*equations.solve(sheet, matrix, rests, self.unknowns, ["kNm^2"] * len(rows), traced))
