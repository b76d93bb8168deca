"""Poses a frame for the displacement method and works it: restraints, states, equilibrium, final moments."""

from collections.abc import Iterator, Sequence
from typing import Any

import sympy

from klausurwerk.algebra.formula import Formula, Frac, StandsFor, Sym, add, multiply, negate
from klausurwerk.algebra.symbolic import Expr, expand, symbol
from klausurwerk.document.tree import Line
from klausurwerk.drawing.frame import FrameDrawing
from klausurwerk.drawing.scene import Scene
from klausurwerk.mechanics.directions import DIRECTIONS
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.displacement.equilibrium import Equilibrium
from klausurwerk.methods.displacement.hinged_figure import hinged_figure
from klausurwerk.methods.displacement.model import MAX_UNKNOWNS, End, Model, Shifts, chord_name, moment_name
from klausurwerk.methods.displacement.moments import Moments, MomentShare, TracedMoments
from klausurwerk.methods.displacement.results import SolvedSystem, show_results
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.fit import MisfitError, displacement_name
from klausurwerk.working.frame.curves import deformed_shape
from klausurwerk.working.frame.figures import placed
from klausurwerk.working.frame.imposed_signs import say_temperature_signs
from klausurwerk.working.frame.naming import bars_of
from klausurwerk.working.frame.posing import finish
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.notation import size_label
from klausurwerk.working.problem import Definition, Problem
from klausurwerk.working.runs import Run

_ASKED_MOMENTS = 2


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
            *(chord_name(each.leader) for each in self.model.sways),
        ]
        self.facts: dict[str, Any] = {
            "joints": self.model.joints,
            "sways": self.model.sways,
            "unknowns": [(Sym(name), Sym(angle)) for name, angle in zip(self.names, self.angles, strict=True)],
            "beyond": any(self.model.chord(each.leader, self.model.imposed) != 0 for each in self.model.sways),
        } | sheet.scale
        self.facts["system"] = sheet.posing("restraints", **self.facts)

    def moment(self, end: End, state: int | None) -> Expr:
        """The symbol of an end moment in a state, or 0 if the moment is zero."""
        return (
            symbol(moment_name(end, state)) if self.sheet.values.get(moment_name(end, state), 0) != 0 else sympy.S.Zero
        )

    def traced_moment(self, end: End, state: int | None) -> Expr:
        """Like `moment`, for marking."""
        return self._traced_ends.get((end, state), sympy.S.Zero)

    def _trace(self, end: End, state: int | None, rule: Expr, work: float) -> None:
        step = self.sheet.steps.trace(moment_name(end, state), rule, "end-moment", work=work)
        self._traced_ends[end, state] = step if rule != 0 else sympy.S.Zero

    def _offer(self, end: End, state: int) -> None:
        if self.moment(end, state) != 0 and self.model.is_clamped(end) and not self.sheet.brief.parts:
            name, posing = moment_name(end, state), self.sheet.posing
            notes = [posing("checkpoint_note"), posing("state_note", loaded=state == 0)]
            self.sheet.offer(name, "1/m" if state else "kNm", posing("checkpoint", label=Sym(name)), notes)

    def restrain(self) -> None:
        sheet, model = self.sheet, self.model
        inner = [node for run in model.elements for node in run.nodes[1:-1]]
        sheet.heading("restrained")
        sheet.say(
            "restraints", inner=inner, cantilevers=bool(model.cantilevers), bare=sheet.in_plain_numbers, **self.facts
        )
        drawing = FrameDrawing(sheet.posed, placed(sheet.posed, 56, 22), size_label)
        drawing.members()
        drawing.supports()
        drawing.ticks()
        for sway in model.sways:
            drawing.lock(sway.node, sway.direction)
        drawing.names()
        for node in model.joints:
            drawing.lock(node, "phi")
        sheet.draw(drawing.canvas.scene())

    def _define(
        self, end: End, state: int, parts: Sequence[MomentShare], general: Formula, boxed: bool = False
    ) -> Iterator[Line]:
        if (
            self.sheet.define(moment_name(end, state), sympy.Add(*(part.value for part in parts))) != 0
            or len(parts) > 1
        ):
            filled = add(part.filled for part in parts)
            lead = None if self.model.is_clamped(end) else self.sheet.lead("passed_on", node=end.node)
            steps = StandsFor(general, filled), filled
            yield self.sheet.line(moment_name(end, state), *steps, unit="kNm" if boxed else None, lead=lead)

    def _chords(self, shifts: Shifts, state: int) -> Iterator[Line]:
        sheet, model = self.sheet, self.model
        for run in model.elements:
            if (angle := model.chord(run, shifts)) != 0:
                sheet.define(chord_name(run, state), angle)
                quotient: Formula = Frac(self._size(model.across(run, shifts)), sheet.formula(run.length))
                quotient = quotient if sheet.givens.sample(angle) > 0 else negate(quotient)
                is_set = state and run == model.sways[state - 1 - len(model.joints)].leader
                yield sheet.line(chord_name(run, state), *([] if is_set else [quotient]))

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
        sheet, model = self.sheet, self.model
        sheet.heading("load_state")
        say_temperature_signs(sheet)
        self._imposed()
        lines, boxed = list[Line](), list[End]()
        for end in sorted(model.ends, key=lambda end: end.node not in model.joints):
            parts = self.moments.of_load_state(end)
            self._trace(end, 0, sum(part.value for part in self.traced.of_load_state(end)), work=len(parts))
            box = (
                model.is_clamped(end)
                and len(boxed) < _ASKED_MOMENTS
                and sheet.resolve(sum(part.value for part in parts)) != 0
            )
            if box:
                boxed.append(end)
            lines += self._define(end, 0, parts, add(part.general for part in parts), box)
            self._offer(end, 0)
        sheet.say("fixed_end_moments", any=bool(lines), formulas=self.moments.used())
        sheet.show(*lines)
        return boxed

    def _bent_shape(self, state: int, shifts: Shifts) -> Scene:
        sheet, model = self.sheet, self.model

        def bending(ask: Ask) -> Expr:
            end = next(end for end in model.ends if (end.run.members[0], end.side) == (ask.owner, ask.side))
            return sheet.resolve(self.moment(end, state) * (1 if end.side else -1))

        moved = {
            node: complex(*(float(sheet.givens.sample(part / sheet.reference)) for part in shift))
            for node, shift in shifts.items()
        }
        caption = sheet.lead("unit_caption", name=Sym(self.names[state - 1]))
        return deformed_shape(sheet, model.core, moved, bending, caption)

    def unit_state(self, state: int) -> None:
        sheet, model, nil = self.sheet, self.model, sympy.S.Zero
        joint = model.joints[state - 1] if state <= len(model.joints) else None
        sway = None if joint else model.sways[state - 1 - len(model.joints)]
        shifts = sway.shifts if sway else dict.fromkeys(model.nodes, (nil, nil))
        sheet.heading("unit_state", name=Sym(self.names[state - 1]))
        sheet.say(
            "unit_motion",
            joint=joint,
            angle=Sym(self.angles[state - 1]),
            stepped=len({sheet.structure.members[run.members[0]].EI for run in model.elements}) > 1,
            held=sway and sway.node,
            shift=sway and self._size(shifts[sway.node][DIRECTIONS.index(sway.direction)]),
            **sheet.scale,
        )
        lines = list(self._chords(shifts, state))
        for end in filter(model.is_clamped, model.ends):
            chord = model.chord(end.run, shifts)
            parts = self.moments.of_unit_state(end, joint, chord, sheet.reference)
            lines += self._define(end, state, parts, self.moments.unit_formula(end, joint, state))
            traced = self.traced.of_unit_state(end, joint, chord, sheet.posed_reference)
            self._trace(end, state, sum(part.value for part in traced), work=len(traced))
            self._offer(end, state)
        angles = {run: Sym(chord_name(run)) for run in model.elements if model.chord(run, shifts) != 0}
        sheet.draw(*([hinged_figure(sheet, model, sway, angles)] if sway else []), self._bent_shape(state, shifts))
        sheet.show(*lines)

    def _size(self, value: Expr) -> Formula:
        return self.sheet.number(value if self.sheet.givens.sample(value) > 0 else -value)

    def _superposition(self) -> Formula:
        unit_states = (multiply([Sym(name), Sym(f"M__{state}")]) for state, name in enumerate(self.names, 1))
        return add([Sym("M__0"), *unit_states])

    def equilibrium(self) -> None:
        self.sheet.heading("equilibrium", several=len(self.names) > 1)
        self.sheet.say("in_states", rule=self._superposition())
        Equilibrium(self.sheet, self.model, self.moment, self.traced.model, self.traced_moment, self.names).solve()

    def superpose(self) -> None:
        sheet, states = self.sheet, list(enumerate([sympy.S.One, *map(symbol, self.names)]))
        sheet.heading("final_moments")
        sheet.say("superpose_ends", rule=self._superposition())
        for end in self.model.ends:
            self._trace(end, None, sum(factor * self.traced_moment(end, state) for state, factor in states), work=0.75)
            if sheet.define(moment_name(end), sum(factor * self.moment(end, state) for state, factor in states)) != 0:
                sheet.show(
                    sheet.line(
                        moment_name(end),
                        add(sheet.product(factor, self.moment(end, state)) for state, factor in states),
                    )
                )

    def pose(self, boxed: Sequence[End]) -> None:
        """The parts for the load state and the unknowns. The checkpoints of the states rest on both."""
        sheet, states = self.sheet, range(len(self.names) + 1)
        moments = [frozenset(moment_name(end, state) for end in self.model.ends) for state in states]
        system = Definition(self.facts["system"], frozenset(self.names).union(*moments))
        unknowns = Definition(sheet.posing("unknowns_are", **self.facts), frozenset().union(*moments[1:]))
        sheet.pose(
            "fixed_end_moments",
            (sheet.answer(moment_name(end, 0), weight=2, unit="kNm") for end in boxed),
            title=sheet.wording("load_state"),
            definitions=[system],
            **self.facts,
        )
        sheet.pose(
            "unknowns",
            (sheet.answer(name, weight=3, unit="kNm^2") for name in self.names),
            title=sheet.wording("unknowns_title"),
            definitions=[unknowns] if boxed else [system, unknowns],
            first=not boxed,
            **self.facts,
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
    work.pose(boxed)
    results = SolvedSystem(work.moments, lambda end: work.moment(end, None), work.movement)
    traced = SolvedSystem(
        work.traced, lambda end: work.traced_moment(end, None), lambda ask: work.movement(ask, traced=True)
    )
    show_results(results, traced)
    return finish(sheet)
