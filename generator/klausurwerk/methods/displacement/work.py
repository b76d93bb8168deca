"""Poses a frame for the displacement method and works it: restraints, states, equilibrium, final moments."""

from collections.abc import Iterator, Sequence
from typing import Any

import sympy

from klausurwerk.algebra.formula import ZERO, Formula, Frac, Sym, add, multiply
from klausurwerk.algebra.symbolic import Expr, expand, symbol, tidy
from klausurwerk.document.tree import Line
from klausurwerk.drawing.frame import FrameDrawing
from klausurwerk.mechanics.directions import DIRECTIONS
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.displacement.model import MAX_UNKNOWNS, End, Model, Shifts, Sway
from klausurwerk.methods.displacement.moments import Moments, Part, TracedMoments
from klausurwerk.methods.displacement.results import SolvedSystem, show_results
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.fit import MisfitError, displacement_name
from klausurwerk.working.frame import equations
from klausurwerk.working.frame.analysis import say_temperature_signs
from klausurwerk.working.frame.curves import deformed_shape, force_diagram
from klausurwerk.working.frame.figures import placed
from klausurwerk.working.frame.naming import bars_of
from klausurwerk.working.frame.posing import finish
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.notation import equation, size_label
from klausurwerk.working.problem import Problem
from klausurwerk.working.runs import Run
from klausurwerk.working.statics.bodies import Applied

_ASKED_MOMENTS = 2


def _name(end: End, state: int | None = None) -> str:
    return f"M_{end.label}" + ("" if state is None else f"__{state}")


def _chord_name(run: Run, state: int | None = None) -> str:
    return f"psi_{End(run, 0).label}" + ("" if state is None else f"__{state}")


class _Work:
    """State 0 is that of the loads. The joints' states follow, then those of the sways."""

    def __init__(self, sheet: FrameSheet) -> None:
        self.sheet, self.model = sheet, Model(sheet.structure)
        self.moments, self.traced = Moments(sheet, self.model), TracedMoments(sheet, Model(sheet.traced))
        self._traced_ends: dict[tuple[End, int | None], Expr] = {}
        self.names = [f"Y_{number + 1}" for number in range(len(self.model.joints) + len(self.model.sways))]
        if len(self.names) > MAX_UNKNOWNS:
            raise MisfitError(f"it would take {len(self.names)} unknowns, and {MAX_UNKNOWNS} are the most", "nodes")
        self.angles = [
            *(f"phi_{node}" for node in self.model.joints),
            *(_chord_name(each.leader) for each in self.model.sways),
        ]
        self.facts: dict[str, Any] = {
            "joints": self.model.joints,
            "sways": self.model.sways,
            "unknowns": [(Sym(name), Sym(angle)) for name, angle in zip(self.names, self.angles, strict=True)],
        } | sheet.scale
        self.facts["system"] = sheet.posing("restraints", **self.facts)

    def moment(self, end: End, state: int | None) -> Expr:
        """The symbol of an end moment in a state, or 0 if the moment is zero."""
        return symbol(_name(end, state)) if self.sheet.values.get(_name(end, state), 0) != 0 else sympy.S.Zero

    def traced_moment(self, end: End, state: int | None) -> Expr:
        """Like `moment`, for marking."""
        return self._traced_ends.get((end, state), sympy.S.Zero)

    def _trace(self, end: End, state: int | None, rule: Expr, work: float) -> None:
        step = self.sheet.steps.trace(_name(end, state), rule, "end-moment", work=work)
        self._traced_ends[end, state] = step if rule != 0 else sympy.S.Zero

    def _offer(self, end: End, state: int) -> None:
        if self.moment(end, state) != 0 and self.model.is_clamped(end) and not self.sheet.brief.parts:
            cause, unit = (Sym(self.names[state - 1]), "1/m") if state else (None, "kNm")
            self.sheet.offer_named(_name(end, state), unit, "end_moment", near=end.node, far=end.far.node, cause=cause)

    def restrain(self) -> None:
        sheet, model = self.sheet, self.model
        inner = [node for run in model.elements for node in run.nodes[1:-1]]
        sheet.heading("restrained")
        sheet.say(
            "restraints", inner=inner, cantilevers=bool(model.cantilevers), bare=sheet.in_plain_numbers, **self.facts
        )
        drawing = FrameDrawing(sheet.posed, placed(sheet.posed, 84, 28), size_label)
        drawing.members()
        drawing.supports()
        drawing.ticks()
        for sway in model.sways:
            drawing.lock(sway.node, sway.direction)
        drawing.names()
        for node in model.joints:
            drawing.lock(node, "phi")
        sheet.draw(drawing.canvas.scene())

    def _define(self, end: End, state: int, parts: Sequence[Part], boxed: bool = False) -> Iterator[Line]:
        if self.sheet.define(_name(end, state), sympy.Add(*(value for _, value in parts))) != 0 or len(parts) > 1:
            yield self.sheet.line(
                _name(end, state), add(formula for formula, _ in parts), unit="kNm" if boxed else None
            )

    def _chords(self, shifts: Shifts, state: int) -> Iterator[Line]:
        sheet, model = self.sheet, self.model
        for run in model.elements:
            if (angle := model.chord(run, shifts)) != 0:
                sheet.define(_chord_name(run, state), angle)
                yield sheet.line(
                    _chord_name(run, state),
                    Frac(sheet.number(-model.across(run, shifts)), sheet.formula(run.length)),
                )

    def _imposed(self) -> None:
        sheet, model, structure = self.sheet, self.model, self.sheet.structure
        for run in (*model.elements, *(Run.of(structure, name) for name in bars_of(structure))):
            if model.elongation(run) != 0:
                name, members = f"Deltal_{End(run, 0).label}", structure.members
                sheet.define(name, model.elongation(run))
                heated = (each for each in run.members if structure.heating(each).uniform != 0)
                sheet.say("elongation")
                sheet.show(
                    sheet.line(
                        name,
                        add(
                            sheet.product(members[n].alpha, structure.heating(n).uniform, structure.lengths[n])
                            for n in heated
                        ),
                    )
                )
        if lines := list(self._chords(model.imposed, 0)):
            shifts = [
                (Sym(displacement_name(node, way)), sheet.number(part))
                for node, shift in model.imposed.items()
                for way, part in zip(DIRECTIONS, shift, strict=False)
                if part != 0
            ]
            sheet.say("imposed_chords", shifts=shifts, sways=bool(model.sways))
            sheet.show(*lines)

    def load_state(self) -> list[End]:
        """Returns the ends whose moments have a box."""
        sheet, model, structure = self.sheet, self.model, self.sheet.structure
        sheet.heading("load_state")
        say_temperature_signs(sheet)
        self._imposed()
        lines, boxed = list[Line](), list[End]()
        for end in sorted(model.ends, key=lambda end: end.node not in model.joints):
            parts = self.moments.of_load_state(end)
            self._trace(end, 0, sum(value for _, value in self.traced.of_load_state(end)), work=len(parts))
            box = (
                model.is_clamped(end)
                and len(boxed) < _ASKED_MOMENTS
                and sheet.resolve(sum(value for _, value in parts)) != 0
            )
            if box:
                boxed.append(end)
            lines += self._define(end, 0, parts, box)
            self._offer(end, 0)
        sheet.say("fixed_end_moments", any=bool(lines), formulas=self.moments.used())
        sheet.show(*lines)
        diagram = force_diagram(
            sheet,
            structure,
            lambda ask: sheet.resolve(self.moments.bending(ask, lambda end: self.moment(end, 0))),
            "M",
            "M__0",
            "kNm",
        )
        if diagram:
            sheet.say("diagram_signs")
            sheet.draw(diagram)
        return boxed

    def unit_state(self, state: int) -> None:
        sheet, model, core = self.sheet, self.model, self.model.core
        joint = model.joints[state - 1] if state <= len(model.joints) else None
        nil = sympy.S.Zero
        shifts = dict.fromkeys(model.nodes, (nil, nil)) if joint else model.sways[state - 1 - len(model.joints)].shifts
        name = Sym(self.names[state - 1])
        sheet.heading("unit_state", name=name)
        sheet.say(
            "unit_motion",
            joint=joint,
            angle=Sym(self.angles[state - 1]),
            stepped=len({sheet.structure.members[run.members[0]].EI for run in model.elements}) > 1,
            **sheet.scale,
        )
        lines = list(self._chords(shifts, state))
        for end in filter(model.is_clamped, model.ends):
            chord = model.chord(end.run, shifts)
            lines += self._define(end, state, self.moments.of_unit_state(end, joint, chord, sheet.reference))
            traced = self.traced.of_unit_state(end, joint, chord, sheet.posed_reference)
            self._trace(end, state, sum(value for _, value in traced), work=len(traced))
            self._offer(end, state)

        def bending(ask: Ask) -> Expr:
            end = next(end for end in model.ends if (end.run.members[0], end.side) == (ask.owner, ask.side))
            return sheet.resolve(self.moment(end, state) * (1 if end.side else -1))

        moved = {
            node: complex(*(float(sheet.givens.sample(part / sheet.reference)) for part in shift))
            for node, shift in shifts.items()
        }
        shape = deformed_shape(sheet, core, moved, bending, sheet.lead("unit_caption", name=name))
        sheet.draw(shape, *filter(None, [force_diagram(sheet, core, bending, "M", f"M__{state}", "")]))
        sheet.show(*lines)

    def _load_work(self, sway: Sway, load: Applied) -> Expr:
        """How far the load moves with the sway, per unit of its size."""
        model, (holder, point, way, _) = self.model, load.actions[0]
        node = next((node for node in model.nodes if holder in model.hung[node]), None)
        if node is not None:
            return 0 if way is None else tidy(sum(sway.shifts[node][axis] * way[axis] for axis in (0, 1)))
        run = next(
            each for each in model.elements if holder.name in (each.members if holder.kind == "beam" else each.nodes)
        )
        turn, (x, z), (u, w) = (
            model.chord(run, sway.shifts),
            model.structure.nodes[run.nodes[0]],
            sway.shifts[run.nodes[0]],
        )
        return (
            turn if way is None else tidy((u + turn * (point[1] - z)) * way[0] + (w - turn * (point[0] - x)) * way[1])
        )

    def _balance(self, weights: dict[End, Expr], loads: Sequence[tuple[Expr, ...]]) -> tuple[Formula, list[Expr]]:
        """Σ weight · end moment + Σ loads, as written, and as the factors of Y_1, Y_2, … and the rest."""
        sheet, written, factors = self.sheet, [], []
        for state in (*range(1, len(self.names) + 1), 0):
            terms: list[tuple[Expr, ...]] = [
                (self.moment(end, state), weight) for end, weight in weights.items() if self.moment(end, state) != 0
            ]
            terms += [] if state else loads
            factors.append(sympy.Add(*(sympy.Mul(*term) for term in terms)))
            total = add(sheet.product(*term) for term in terms)
            written.append(sheet.product(total, Sym(self.names[state - 1])) if state else total)
        return add(written), factors

    def _traced_balance(self, weights: dict[End, Expr], loads: Expr, line: str) -> Expr:
        """The same sum for marking, with a step for the factor of each unknown and one for the rest."""
        total = sympy.S.Zero
        for state, unknown in enumerate([sympy.S.One, *map(symbol, self.names)]):
            rule = sum(weight * self.traced_moment(end, state) for end, weight in weights.items())
            total += unknown * self.sheet.steps.add(rule if state else rule + loads, "equilibrium", work=1, line=line)
        return total

    def equilibrium(self) -> None:
        sheet, model, rows, traced = self.sheet, self.model, [], []
        sheet.heading("equilibrium", several=len(self.names) > 1)
        for index in range(len(self.names)):
            if index < len(model.joints):
                node = model.joints[index]
                moment = model.load_on(node, None)
                sheet.say("joint", node=node, loaded=moment != 0)
                weights = dict.fromkeys(model.rigid_ends(node), sympy.S.One)
                loads: list[tuple[Expr, ...]] = [(-moment,)]
                traced_loads = -self.traced.model.load_on(node, None)
            else:
                sway = model.sways[index - len(model.joints)]
                sheet.say("virtual_work", name=Sym(self.names[index]))
                loads = [(*load.factors, self._load_work(sway, load)) for load in model.loads]
                weights = {end: model.chord(end.run, sway.shifts) for end in model.ends}
                traced_loads = sum(
                    sympy.Mul(*load.factors) * self._load_work(sway, load) for load in self.traced.model.loads
                )
            written, factors = self._balance(weights, loads)
            traced.append(self._traced_balance(weights, traced_loads, self.names[index]))
            rows.append(factors)
            collected = equations.linear(sheet, factors[:-1], self.names, factors[-1])
            sheet.show(Line(tuple(equation(side, ZERO) for side in dict.fromkeys((written, collected)))))
        if len(rows) > 1:
            sheet.say("solution", count=len(rows))
        units = ["kNm^2"] * len(rows)
        sheet.show(
            *equations.solve(sheet, [row[:-1] for row in rows], [row[-1] for row in rows], self.names, units, traced)
        )

    def superpose(self) -> None:
        sheet, states = self.sheet, list(enumerate([sympy.S.One, *map(symbol, self.names)]))
        sheet.heading("final_moments")
        rule = add(multiply([sheet.symbolic(factor), Sym(f"M__{state}")]) for state, factor in states)
        sheet.say("superpose_ends", rule=rule)
        for end in self.model.ends:
            self._trace(end, None, sum(factor * self.traced_moment(end, state) for state, factor in states), work=0.75)
            if sheet.define(_name(end), sum(factor * self.moment(end, state) for state, factor in states)) != 0:
                sheet.show(
                    sheet.line(
                        _name(end), add(sheet.product(factor, self.moment(end, state)) for state, factor in states)
                    )
                )

    def movement(self, ask: Ask, traced: bool = False) -> Expr | None:
        """A movement in the unknowns, or None unless it is that of a restrained node."""
        model, unknowns = self.traced.model if traced else self.model, list(map(symbol, self.names))
        reference = self.sheet.posed_reference if traced else self.sheet.reference
        if ask.side is None and ask.quantity == "phi" and ask.owner in model.joints:
            return unknowns[model.joints.index(ask.owner)] / reference
        if ask.quantity not in ("ux", "uz") or ask.owner not in model.nodes:
            return None
        axis, swaying = 1 if ask.quantity == "uz" else 0, zip(model.sways, unknowns[len(model.joints) :], strict=True)
        return expand(
            model.imposed[ask.owner][axis] + sum(sway.shifts[ask.owner][axis] * y for sway, y in swaying) / reference
        )


def displacement_problem(structure: Structure, brief: Brief) -> Problem:
    sheet = FrameSheet("displacement-method", structure, brief)
    work = _Work(sheet)
    work.restrain()
    boxed = work.load_state()
    for state in range(1, len(work.names) + 1):
        work.unit_state(state)
    if work.names:
        work.equilibrium()
    work.superpose()
    sheet.pose("fixed_end_moments", (sheet.answer(_name(end, 0), weight=2, unit="kNm") for end in boxed), **work.facts)
    sheet.pose(
        "unknowns", (sheet.answer(name, weight=3, unit="kNm^2") for name in work.names), first=not boxed, **work.facts
    )
    results = SolvedSystem(work.moments, lambda end: work.moment(end, None), work.movement)
    traced = SolvedSystem(
        work.traced, lambda end: work.traced_moment(end, None), lambda ask: work.movement(ask, traced=True)
    )
    show_results(results, traced)
    return finish(sheet)
