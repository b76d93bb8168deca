"""The equations of the free bodies, as a first course writes them: in the names of the figure, then with numbers."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import ONE, ZERO, Formula, Frac, Sum, Sym, add, negate
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.document.tree import Line
from klausurwerk.mechanics.directions import AXES, SHIFTS, Direction, Vector
from klausurwerk.mechanics.member_asks import MemberAsk
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.mechanics.subdivide import pieces_of
from klausurwerk.mechanics.supports import TURNED_REACTION, TurnedSupport
from klausurwerk.methods.reactions.order import TracedBodies
from klausurwerk.typeset.boxes import Box, row, words
from klausurwerk.working.components import share_of
from klausurwerk.working.elimination import REST, sum_of
from klausurwerk.working.frame.naming import PLAIN, bars_of, end_index
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.notation import equation
from klausurwerk.working.statics.bodies import (
    LINK_FORCES,
    SLIDE_FORCES,
    Element,
    Region,
    applied_loads,
    effect,
    point_on,
)
from klausurwerk.working.statics.by_bodies import Statics
from klausurwerk.working.statics.lines import step_lines
from klausurwerk.working.statics.load_case import Balance, LoadCase, SlantedTerm, Step, Term, as_row
from klausurwerk.working.statics.resultants import Resultants
from klausurwerk.working.statics.ritter import is_special
from klausurwerk.working.statics.state import State

_MOST_NUMBERS, _MOST_FORMULAS = 5, 2  # terms above a fraction line; more are added up first
_Factors = tuple[Expr | Formula, ...]


class _Sum(NamedTuple):
    """The sum of the forces along an axis, or of the moments about the pole, on a free body; times `sign`."""

    region: Region
    axis: Vector | None
    pole: Vector
    sign: int = 1


def end_of(structure: Structure, ask: MemberAsk) -> tuple[str, int]:
    """The piece of the member and its side, for a force on a member's end."""
    side = int(ask.share or 0)
    return pieces_of(structure, ask.owner)[-side], side


class BodiesState(State):
    """The given loads, with components and resultants by their names. What a release passes on is called N, Q or M."""

    def __init__(self, sheet: FrameSheet, statics: Statics, loads: Resultants) -> None:
        named, system = [*loads.components, *loads.of_line_loads], sheet.structure.under(*loads.plain)
        is_turned = any(support.is_turned for support in system.supports.values())
        traced = LoadCase(
            TracedBodies(sheet, statics) if is_turned else statics,
            sheet.tracing.under(system),
            extra=[each.traced for each in named],
            resolve=sympy.S,
        )
        # A force or moment is written with its symbol, as the figure has it.
        at_nodes = system.under(*loads.at_nodes)
        others = system.under(*loads.others)
        extra = [*(each.applied for each in named), *applied_loads(at_nodes)]
        super().__init__(sheet, statics, others, PLAIN, extra=extra, traced=traced)
        self._sums: dict[Step, list[list[Term]]] = {}

    def sums(self, step: Step) -> list[list[Term]]:
        if step not in self._sums:
            self._sums[step] = super().sums(step)
        return self._sums[step]

    def plain(self, ask: Ask) -> Ask:
        link = ask._replace(quantity=f"G{ask.quantity}")
        return link if link in self.statics.forces else super().plain(ask)

    def name(self, ask: Ask) -> str:
        ask = self.plain(ask)
        if ask.quantity not in SLIDE_FORCES:
            return super().name(ask)
        return super().name(ask).replace("G", SLIDE_FORCES[ask.quantity], 1).rpartition("_")[0]

    def _share(self, force: Ask, direction: Direction, part: Expr) -> Expr | Formula:
        """The size of a slanted unit force along x or z. That of a turned support is written with its angle."""
        support = self.system.supports.get(force.owner) if force.is_reaction else None
        if not isinstance(support, TurnedSupport):
            return part
        is_along_ground = force.quantity != TURNED_REACTION
        posed = self.sheet.posed.supports[force.owner]
        assert isinstance(posed, TurnedSupport)
        other: Direction = "z" if direction == "x" else "x"
        return share_of(posed.angle, direction if is_along_ground else other, self.sheet.givens)

    def _products(self, term: Term, over: _Sum, *, named: bool) -> Sequence[_Factors]:
        """The factors behind a term's force. A slanted force has those of its two components, `named` by its angle."""
        if isinstance(term, SlantedTerm):
            return term.components
        acting = (each for each in self.statics.forces[term.force] if each.holder in over.region) if term.force else ()
        action = next(iter(acting), None)
        if term.force is None or action is None or action.way is None or 0 in action.way:
            return [term.factors]
        products: list[_Factors] = []
        for direction, part in zip(SHIFTS, action.way, strict=True):
            sign = -1 if self.sheet.givens.sample(part) < 0 else 1
            lever = effect([action._replace(way=AXES[direction])], over.region, over.axis, over.pole)
            share = self._share(term.force, direction, sign * part) if named else sign * part
            products.append((share, over.sign * sign * lever))
        return products

    def _written(self, terms: Iterable[Term], over: _Sum, *, named: bool) -> Formula:
        """A sum with the forces and loads by their names, or else with their values."""
        summands = []
        for term in terms:
            size = () if term.force is None else (Sym(self.name(term.force)) if named else self.value(term.force),)
            for factors in self._products(term, over, named=named):
                first, *others = factors
                is_symbol = named and term.force is None and isinstance(first, sympy.Expr) and first.free_symbols
                summands.append(self.sheet.product(*size, arrange(first) if is_symbol else first, *others))
        return add(summands)

    def _sum(self, over: _Sum, unknown: Collection[Ask] = ()) -> list[Term]:
        terms = self.acting(self.terms(*over), unknown)
        return sorted(terms, key=lambda term: term.force not in unknown)

    def _balances(self, step: Step) -> list[_Sum]:
        """The sums of a step, each in the sense in which its first unknown has a plus."""
        sums = [_Sum(each.region, each.axis, each.pole(self.system)) for each in step.balances]
        firsts = (sympy.Mul(*self._sum(each, step.forces)[0].factors) for each in sums)
        signs = (-1 if self.sheet.givens.sample(first) < 0 else 1 for first in firsts)
        return [each._replace(sign=sign) for each, sign in zip(sums, signs, strict=True)]

    def _result(self, name: str, boxes: Mapping[str, str], *steps: Formula) -> Line:
        self.shown.add(name)
        return self.sheet.line(name, *steps, unit=boxes.get(name))

    def _solved(self, over: _Sum, force: Ask) -> list[Formula]:
        """A sum with one unknown, solved for that and with the values put in."""
        own, *others = self._sum(over, [force])
        rest = self._written(others, over, named=False)
        top = add(map(negate, rest.terms if isinstance(rest, Sum) else (rest,)))
        bottom = add(self.sheet.product(*factors) for factors in self._products(own, over, named=False))
        is_lone = len(others) == 1 and len(others[0].factors) <= 2 and others[0].factors[-1] in (1, -1)
        if top == ZERO or (bottom == ONE and is_lone):
            return []
        if bottom == ONE:
            return [top]
        if isinstance(top, Sum) and len(top.terms) > (_MOST_NUMBERS if self.sheet.in_plain_numbers else _MOST_FORMULAS):
            top = self.sheet.number(-sum_of(as_row(others), self.value))
        return [Frac(top, bottom)]

    def _reduced(self, terms: Sequence[Term], unknown: Sequence[Ask]) -> Formula:
        """A sum with all that is known worked out."""
        row = as_row(terms)
        known = sum_of({key: factor for key, factor in row.items() if key not in unknown or key == REST}, self.value)
        products = (self.sheet.product(row[force], Sym(self.name(force))) for force in row if force in unknown)
        return add([*products, self.sheet.number(known)])

    def steps_to(self, wanted: Iterable[Ask]) -> list[Step]:
        needed = self.needs(wanted)
        return [step for step in self.statics.steps if not set(step.forces).isdisjoint(needed)]

    def _balance_lead(self, step: Step, balance: Balance) -> Box:
        if is_special(step):
            return self.ritter.lead(balance)
        has_parts = any(force.quantity in LINK_FORCES for force in self.statics.forces)
        return (
            row(self.sheet.lead("whole"), words(" "), self._lead(balance))
            if has_parts and balance.whole
            else self._lead(balance)
        )

    def show_steps(self, found: Iterable[Step], boxes: Mapping[str, str]) -> None:
        """Prints the balances with their results. `boxes` has the unit of each asked name."""
        for step in found:
            if is_special(step) and self.sheet.first(step.balances[0].region):
                self.ritter.introduce(step.balances[0])
            names, balances = [self.symbol(force).name for force in step.forces], self._balances(step)
            sums = [self._sum(over, step.forces) for over in balances]
            written = [
                (self._balance_lead(step, balance), self._written(terms, over, named=True))
                for balance, terms, over in zip(step.balances, sums, balances, strict=True)
            ]
            is_single = len(names) == 1
            steps = self._solved(balances[0], step.forces[0]) if is_single else []
            results = [self._result(name, boxes, *steps) for name in names]
            lines = step_lines(self.sheet, written, sums, results, together=not is_single)
            for index, terms in enumerate(() if is_single else sums):
                if (reduced := equation(self._reduced(terms, step.forces), ZERO)) not in lines[index].equations:
                    lines[index] = replace(lines[index], equations=(*lines[index].equations, reduced))
            self.sheet.show(*lines)

    def part_line(self, ask: Ask, boxes: Mapping[str, str]) -> Line:
        """A reaction that its support does not have as such: a component of a slanted one, or else zero."""
        terms, summands = self.cut(ask), []
        for force, (part,) in ((term.force, term.factors) for term in terms if term.force):
            sign = -1 if self.sheet.givens.sample(part) < 0 else 1
            is_component = ask.quantity in ("Rx", "Rz") and abs(part) != 1
            share = self._share(force, ask.direction, sign * part) if is_component else sign * part
            summands.append(self.sheet.product(sign, Sym(self.name(force)), share))
        return self._result(self.symbol(ask).name, boxes, *([add(summands)] if summands else []))

    def hinge_force(self, ask: MemberAsk) -> Ask | None:
        """The force of the figure that a force on a member's end is, if it is one of them."""
        piece, side = end_of(self.system, ask)
        force = Ask(piece, f"G{ask.quantity[1]}", side)
        return force if force in self.statics.forces else None

    def end_name(self, ask: MemberAsk) -> str:
        if force := self.hinge_force(ask):
            return self.name(force)
        piece, side = end_of(self.system, ask)
        member = self.system.members[piece]
        if member.bar:
            return f"S_{bars_of(self.system).index(piece) + 1}_{member.nodes[side]}_{ask.quantity[1]}"
        name = f"G_{end_index(self.system, piece, side)}_{ask.quantity[1]}"
        return f"{name}__{''.join(member.nodes)}" if name in map(self.name, self.statics.forces) else name

    def _cut_at_end(self, ask: MemberAsk) -> _Sum:
        """The shortest sum that gives the force on a member's end."""
        piece, side = end_of(self.system, ask)
        axis, point = AXES["x" if ask.quantity == "Fx" else "z"], point_on(self.system, piece, side)
        node = Element("node", self.system.members[piece].nodes[side])
        sums = [_Sum(part, axis, point, sign if side else -sign) for part, sign in self.statics.sides(piece, side)]
        tip = Element("tip", piece, side)
        if [joint for joint in self.statics.joints if node in joint] == [(tip, node)]:  # all else is hinged there
            sums.insert(0, _Sum(Region([node, tip]), axis, point))
        return min(sums, key=lambda over: len(self._sum(over)))

    def end_needs(self, ask: MemberAsk) -> list[Ask]:
        """The forces of the figure that lead to a force on a member's end."""
        piece, _ = end_of(self.system, ask)
        if force := self.hinge_force(ask):
            return [force]
        if self.system.members[piece].bar:
            return [Ask(piece, "N", 0)]
        return [term.force for term in self._sum(self._cut_at_end(ask)) if term.force]

    def end_line(self, ask: MemberAsk, boxes: Mapping[str, str]) -> Line:
        """Defines a force on a member's end that is not in the figure, and returns its line."""
        name, (piece, side) = self.end_name(ask), end_of(self.system, ask)
        if self.system.members[piece].bar:
            part = self.system.span(piece)[ask.quantity == "Fz"] / self.system.lengths[piece]
            over = _Sum(Region(), None, point_on(self.system, piece, side))
            terms = traced = [Term(Ask(piece, "N", 0), (part if side else -part,))]
        else:
            over = self._cut_at_end(ask)
            terms, traced = self._sum(over), self.twin.terms(*over)
        self.sheet.define(name, sum_of(as_row(terms), self.symbol))
        self.sheet.steps.trace(name, sum_of(as_row(traced), self.traced), "equilibrium")
        line = self._result(name, boxes, *(self._written(terms, over, named=each) for each in (True, False)))
        return replace(line, lead=self.sheet.lead("cut", node=self.system.members[piece].nodes[side]))
