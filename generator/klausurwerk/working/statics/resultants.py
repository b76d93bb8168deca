"""The loads that get a name before the equations: components of inclined forces, and resultants of line loads."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import Sym, multiply
from klausurwerk.algebra.symbolic import Expr, symbol, tidy
from klausurwerk.document.tree import Line
from klausurwerk.mechanics.course_loads import InclinedForce
from klausurwerk.mechanics.directions import Vector
from klausurwerk.mechanics.loads import Load, LoadOnMember, NodeLoad
from klausurwerk.typeset.lower import is_number
from klausurwerk.working.components import share_of
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.statics.bodies import Action, Applied, Bodies, applied_loads, at_node, point_on


@dataclass
class _Resultant:
    """One rectangle, triangle or parabola of a line load. Its size is the product of the factors."""

    members: list[str]
    factors: tuple[Expr, ...]
    action: Action
    run: object

    @property
    def degree(self) -> int:
        """0 for a rectangle, 1 for a triangle, 2 for a parabola."""
        return 0 if len(self.factors) == 2 else round(1 / float(self.factors[0])) - 1


class NamedLoad(NamedTuple):
    """A load as the equations have it, as marking has it, and the line that defines it."""

    applied: Applied
    traced: Applied
    line: Line


class Resultants:
    """A resultant spans no node of `apart`.

    `plain` are the loads that enter the equations as they are: those `at_nodes`, in the sheet's symbols, and `others`.
    """

    def __init__(self, sheet: FrameSheet, bodies: Bodies, apart: Collection[str]) -> None:
        self.sheet, self._bodies, self._apart = sheet, bodies, apart
        structure = sheet.structure
        self._spread = [load for load in structure.loads if self._has_resultants(load)]
        self.plain = [load for load in structure.loads if load not in self._spread and not self._is_inclined(load)]
        pairs = zip(sheet.posed.loads, structure.loads, strict=True)
        self.at_nodes = [posed for posed, load in pairs if isinstance(load, NodeLoad) and load.value != 0]
        self.others = [load for load in self.plain if not isinstance(load, NodeLoad)]
        self.components = list(self._components())
        self.of_line_loads = list(self._of_line_loads())

    def _is_inclined(self, load: Load) -> bool:
        return isinstance(load, InclinedForce) and len(load.effects(self.sheet.structure)) == 2

    def _has_resultants(self, load: Load) -> bool:
        """Whether it is a line load along x or z. One across a slanted member is written by its components."""
        parts = list(applied_loads(self.sheet.structure.under(load))) if isinstance(load, LoadOnMember) else []
        return bool(parts) and all(0 in (part.actions[0].way or ()) for part in parts)

    def _free_name(self, name: str) -> str:
        """The name, or with a superscript if it is taken."""
        taken = {*self.sheet.values, *self.sheet.givens.names}
        return next(each for each in (name, *(f"{name}__{n}" for n in range(2, len(taken) + 3))) if each not in taken)

    def _sign(self, value: Expr) -> int:
        return -1 if self.sheet.givens.sample(value) < 0 else 1

    def _components(self) -> Iterator[NamedLoad]:
        sheet, structure = self.sheet, self.sheet.structure
        for posed, force in zip(sheet.posed.loads, structure.loads, strict=True):
            if not (isinstance(force, InclinedForce) and isinstance(posed, InclinedForce) and self._is_inclined(force)):
                continue
            alone, way = structure.under(force), self._sign(force.value)
            is_alone = sum(isinstance(each, InclinedForce) and each.node == force.node for each in structure.loads) == 1
            for part, twin in zip(alone.node_loads, sheet.tracing.under(alone).node_loads, strict=False):
                name, sign = self._free_name(f"F_{force.node}_{part.direction}"), self._sign(part.value)
                sheet.define(name, sign * part.value)
                sheet.steps.trace(name, sign * twin.value, "equilibrium", work=0.5)
                steps = [
                    multiply([size, share_of(each.angle, part.direction, sheet.givens)], dotted=is_number(size))
                    for size, each in ((arrange(way * posed.value), posed), (sheet.number(way * force.value), force))
                ]
                lead = sheet.lead("component", node=force.node, direction=part.direction, forwards=sign > 0)
                if is_alone:
                    words = sheet.posing("component", label=Sym(name), node=force.node, direction=part.direction)
                    sheet.offer(name, "kN", words)
                applied = Applied((symbol(name),), (at_node(structure, force.node, part.direction, sign),))
                yield NamedLoad(applied, applied, sheet.line(name, *steps[not posed.value.free_symbols :], lead=lead))

    def _shapes(self) -> list[_Resultant]:
        """A uniform load that goes on over several members of one body has one resultant."""
        structure, found = self.sheet.structure, list[_Resultant]()
        for factors, (action,), run in applied_loads(structure.under(*self._spread)):
            name = action.holder.name
            start = structure.members[name].start
            body = next(region for region in self._bodies.regions if action.holder in region)
            before = (each for each in found if each.run == run and structure.members[each.members[-1]].end == start)
            last = next((each for each in before if each.action.holder in body), None)
            if run and last and start not in self._apart:
                last.members.append(name)
                last.factors = factors[0], last.factors[1] + factors[1]
                last.action = last.action._replace(point=self._point(last.members, sympy.S.Half))
            else:
                found.append(_Resultant([name], factors, action, run or name))
        return found

    def _point(self, members: list[str], share: Expr) -> Vector:
        start, end = point_on(self.sheet.structure, members[0], 0), point_on(self.sheet.structure, members[-1], 1)
        return tidy(start[0] + share * (end[0] - start[0])), tidy(start[1] + share * (end[1] - start[1]))

    def _share(self, shape: _Resultant) -> Expr:
        """Where the resultant acts, as a share of the loaded length."""
        share = sympy.Rational(shape.degree + 1, shape.degree + 2)
        distances = (a - b for a, b in zip(self._point(shape.members, share), shape.action.point, strict=True))
        return share if all(tidy(each) == 0 for each in distances) else 1 - share

    def _place(self, members: list[str]) -> str:
        return f"{self.sheet.structure.members[members[0]].start}–{self.sheet.structure.members[members[-1]].end}"

    def _of_line_loads(self) -> Iterator[NamedLoad]:
        sheet, steps, shapes = self.sheet, self.sheet.steps, self._shapes()
        runs = {
            run: [name for each in shapes if each.run == run for name in each.members]
            for run in dict.fromkeys(each.run for each in shapes)
        }
        misread = {run: steps.factor("line-load", about=self._place(members)) for run, members in runs.items()}
        everywhere = steps.factor("line-load", about=", ".join(map(self._place, runs.values()))) if len(runs) > 1 else 1
        for number, shape in enumerate(shapes, 1):
            name, place = self._free_name(f"F_q_{number}" if len(shapes) > 1 else "F_q"), self._place(shape.members)
            size, share = sympy.Mul(*shape.factors).doit(), self._share(shape)
            sign = self._sign(size)
            sheet.define(name, sign * size)
            steps.trace(name, everywhere * misread[shape.run] * sign * size, "formula")
            action = traced = shape.action._replace(sign=sign)
            if shape.degree:  # its resultant may be put at the other end
                right = steps.factor("triangle", about=place)
                traced = action._replace(point=self._point(shape.members, right * share + (1 - right) * (1 - share)))
            if sum(not set(each.members).isdisjoint(shape.members) for each in shapes) == 1:
                sheet.offer(name, "kN", sheet.posing("resultant", label=Sym(name), place=place))
            way = action.way or (0, 0)
            lead = sheet.lead(
                "resultant",
                degree=shape.degree,
                place=place,
                share=arrange(share),
                start=sheet.structure.members[shape.members[0]].start,
                direction="x" if way[0] else "z",
                forwards=sign * (way[0] + way[1]) > 0,
            )
            *fullness, load, length = shape.factors
            written = sheet.product(
                *(arrange(sympy.Rational(1, shape.degree + 1)) for _ in fullness), sign * load, length
            )
            applied = Applied((symbol(name),), (action,))
            yield NamedLoad(applied, applied._replace(actions=(traced,)), sheet.line(name, written, lead=lead))
