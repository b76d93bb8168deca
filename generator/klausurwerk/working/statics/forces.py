"""A load case on the worksheet: its forces and section forces by name, each with the rule that it follows by."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache

import sympy

from klausurwerk.algebra.symbolic import Expr, symbol, tidy
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.working.elimination import Elimination, sum_of
from klausurwerk.working.frame.naming import StateMark, bars_of, force_name, twin_of
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.statics.bodies import Applied, Element, Region, point_on, section_axis
from klausurwerk.working.statics.by_bodies import Statics
from klausurwerk.working.statics.load_case import LoadCase, Step, Term, as_row


def bow_of(system: Structure, member: str) -> Expr:
    first, last = (system.line_load(member, side)[0] for side in (0, 1))
    powers = (along * power / (2 * (power + 1) * (power + 2)) for power, (along, _) in system.powers_on(member))
    return (last - first) * system.lengths[member] / 12 + sum(powers) * system.lengths[member]


class Forces(LoadCase):
    """Quantities are worked out, and defined on the sheet, when first needed. `mark` tells the load cases apart.

    `traced` is the same load case for marking, where the sheet's own tracing does not give it.
    """

    def __init__(
        self,
        sheet: FrameSheet,
        statics: Statics,
        system: Structure,
        mark: StateMark,
        preset: Mapping[Ask, Expr] | None = None,
        extra: Sequence[Applied] = (),
        traced: LoadCase | None = None,
    ) -> None:
        super().__init__(statics, system, preset, extra, sheet.resolve)
        self.sheet, self.statics, self.mark = sheet, statics, mark
        self.twin = traced or LoadCase(statics, sheet.tracing.under(system), preset, extra, sympy.S)
        self._defined: dict[str, Ask] = {}
        self._traced: dict[str, Expr] = {}
        self.cuts = cache(self._cuts)

    def _cuts(self, ask: Ask) -> list[list[Term]]:
        """The sums that give a section force, from the start's side and from the end's."""
        assert ask.side is not None
        axis, point = section_axis(self.system, ask.owner, ask.quantity), point_on(self.system, ask.owner, ask.side)
        return [
            self.acting(self.terms(part, axis, point, sign)) for part, sign in self.statics.sides(ask.owner, ask.side)
        ]

    def cut(self, ask: Ask) -> list[Term]:
        """The shorter sum for a section force, or the sum for the part of a turned reaction along x or z."""
        if ask.is_reaction:
            return self.acting(Term(own, (part,)) for own, part in self.statics.whole.reaction_parts(ask).items())
        return min(self.cuts(ask), key=lambda terms: (len(terms), len([term for term in terms if term.force])))

    def is_pinned(self, ask: Ask) -> bool:
        """Whether it is the moment at a hinge."""
        return ask.quantity == "M" and self.statics.structure.members[ask.owner].hinged(ask.side or 0)

    def step(self, force: Ask) -> Step:
        return next(step for step in self.statics.steps if force in step.forces)

    def plain(self, ask: Ask) -> Ask:
        """A bar's force at its start, whichever end is asked."""
        return ask._replace(side=0) if ask.side and self.system.members[ask.owner].bar else ask

    def value(self, ask: Ask) -> Expr:
        """The value of any force or section force."""
        ask = self.plain(ask)
        if ask in self.values:
            return self.values[ask]
        if ask in self.statics.forces:
            self.solve(self.step(ask))
        elif self.is_pinned(ask):  # zero, unless a virtual moment acts on the very end
            assert ask.side is not None
            tip, point = Region([Element("tip", ask.owner, ask.side)]), point_on(self.system, ask.owner, ask.side)
            terms = self.terms(tip, None, point, 1 if ask.side else -1)
            self.values[ask] = self.resolve(sum_of(as_row(terms), self.value))
        else:
            self.values[ask] = self.resolve(sum_of(as_row(self.cut(ask)), self.value))
        return self.values[ask]

    def _in_names(self, terms: Iterable[Term]) -> Expr:
        return sum_of(as_row(terms), self.symbol)

    def _rules(self, step: Step) -> dict[Ask, Expr]:
        """Each of a step's forces in the names of those that were known before."""
        system = Elimination(step.forces).using(map(as_row, self.sums(step)))
        return {force: tidy(sum_of(system.rule(force), self.symbol)) for force in step.forces}

    def name(self, ask: Ask) -> str:
        ask = self.plain(ask)
        in_beam = ask.quantity in ("N", "Q", "M") and not self.system.members[ask.owner].bar
        twin = twin_of(self.system, ask) if in_beam else None
        varies = any(action.holder == ("beam", ask.owner, 0) for load in self.extra for action in load.actions)
        return force_name(
            self.system, ask, self.mark, varies=varies, shared=twin is not None and self.value(twin) == self.value(ask)
        )

    def rule(self, ask: Ask) -> Expr:
        """How a quantity follows from others."""
        if ask in self.preset:
            return self.preset[ask]
        if ask in self.statics.forces:
            return self._rules(self.step(ask))[ask]
        if self.is_pinned(ask):
            return self.value(ask)
        return self._in_names(self.cut(ask))

    def source(self, ask: Ask) -> Ask:
        """The quantity itself, or the same moment on the other side of its node if it is simply known there."""
        ask = self.plain(ask)
        twin = twin_of(self.system, ask) if ask.quantity == "M" else None
        return twin if twin and self.is_pinned(twin) and self.name(twin) == self.name(ask) else ask

    def symbol(self, ask: Ask) -> Expr:
        """The symbol of a quantity, which is defined on the sheet from now on."""
        ask = self.source(ask)
        name = self.name(ask)
        if name not in self._defined:
            self._defined[name] = ask
            self.sheet.define(name, self.rule(ask), self.value(ask))
            self.traced(ask)
        return symbol(name)

    def traced(self, ask: Ask) -> Expr:
        """The symbol of a quantity's step for marking, or 0 if it stays zero however a load is misread."""
        ask = self.source(ask)
        name = self.name(ask)
        if name not in self._traced:
            rule = self._traced_rule(ask)
            step = self.sheet.steps.trace(name, rule, "equilibrium", work=0 if self.value(ask) == 0 else None)
            self._traced[name] = sympy.S.Zero if rule == 0 else step
        return self._traced[name]

    def _traced_rule(self, ask: Ask) -> Expr:
        """Like `rule`, with the traced loads, and with the forces that only happen to be zero."""
        twin = self.twin
        if ask in self.preset:
            return twin.preset[ask]
        if ask in self.statics.forces:
            step = self.step(ask)
            sums = (twin.terms(each.region, each.axis, each.pole(twin.system)) for each in step.balances)
            system = Elimination(step.forces, tidy if len(step.forces) > 1 else sympy.S).using(map(as_row, sums))
            return sum_of(system.rule(ask), self.traced)
        if self.is_pinned(ask):
            return self.value(ask)
        if ask.side is None:
            return sum_of(self.statics.whole.reaction_parts(ask), self.traced)
        part, sign = self.statics.sides(ask.owner, ask.side)[self.cuts(ask).index(self.cut(ask))]
        axis, point = section_axis(twin.system, ask.owner, ask.quantity), point_on(twin.system, ask.owner, ask.side)
        return sum_of(as_row(twin.terms(part, axis, point, sign)), self.traced)

    def record_detours(self) -> None:
        """Records the other ways of students, who find the forces in another order or cut off the other part."""
        needed = list(self._defined.values())
        orders = [
            {self.symbol(force).name: rule for step in steps for force, rule in self._rules(step).items()}
            for steps in self.statics.other_orders
        ]
        sections = [ask for ask in needed if ask not in self.statics.forces and ask.side is not None]
        for forces in ({}, *orders):
            for side in (0, 1):
                cuts = {
                    self.name(ask): self._in_names(self.cuts(ask)[side]) for ask in sections if not self.is_pinned(ask)
                }
                self.sheet.detour(forces | cuts)

    @property
    def is_reduced(self) -> bool:
        """Whether this is the state of an indeterminate structure, carried by a primary system."""
        return bool(self.statics.redundants)

    def bow(self, member: str) -> Expr:
        """What a load that varies along a member adds to the mean of the normal forces at its ends."""
        return bow_of(self.system, member)

    def ends(self, quantity: str) -> list[Ask]:
        """N, Q or M at both ends of every beam."""
        members = self.system.members
        return [Ask(name, quantity, side) for name in members if not members[name].bar for side in (0, 1)]

    @property
    def outer_forces(self) -> list[Ask]:
        """Reactions and bar forces, without the reactions at the far end of a Pendelstab."""
        whole, truss = self.statics.whole, not self.ends("M")
        reactions = [ask for ask in whole.reactions if truss or not self.statics.is_anchor(ask.owner)]
        return [*reactions, *(Ask(name, "N", 0) for name in bars_of(whole))]
