"""One load case of a determinate structure: its forces by equilibrium."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

import sympy

from klausurwerk.algebra.symbolic import Expr, symbol, tidy
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.working.conditions import solve_in_order
from klausurwerk.working.frame.naming import StateMark, bars_of, force_name, twin_of
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.statics.bodies import (
    AXES,
    Applied,
    Element,
    Region,
    Vector,
    applied_loads,
    effect,
    local_axes,
    point_on,
)
from klausurwerk.working.statics.plan import Balance, Statics, Step


class Term(NamedTuple):
    """The product of the factors, times a force unless it is a load."""

    force: Ask | None
    factors: tuple[Expr, ...]


class Forces:
    """`system` is the given structure under this case's loads, and `extra` are loads that it cannot hold.

    Released forces are zero unless `preset`. Quantities are worked out, and defined on the sheet, when first needed.
    """

    def __init__(
        self,
        sheet: FrameSheet,
        statics: Statics,
        system: Structure,
        mark: StateMark,
        preset: Mapping[Ask, Expr] | None = None,
        extra: Sequence[Applied] = (),
    ) -> None:
        self.sheet, self.statics, self.system, self.mark, self.extra = sheet, statics, system, mark, extra
        self.preset = dict.fromkeys(statics.released, sympy.S.Zero) | dict(preset or {})
        self.loads = [*applied_loads(system), *extra]
        self._values = {force: sheet.resolve(value) for force, value in self.preset.items()}
        self._defined: dict[str, Ask] = {}
        self.cuts = cache(self._cuts)

    def terms(self, region: Region, axis: Vector | None, pivot: Vector, sign: int = 1) -> list[Term]:
        """Of the sum of forces along an axis, or of moments about the pivot."""
        forces = [Term(force, (sign * k,)) for force, k in self.statics.coefficients(region, axis, pivot).items()]
        loads: dict[object, tuple[Expr, ...]] = {}
        for index, (factors, actions, run) in enumerate(self.loads):
            lever = sign * effect(actions, region, axis, pivot)
            if run in loads and actions[0].holder in region:
                load, length, arm = loads[run]
                whole = length + factors[1]
                loads[run] = load, whole, tidy((length * arm + factors[1] * lever) / whole)
            elif any(action.holder in region for action in actions):
                loads[run or index] = (*factors, lever)
        return [*forces, *(Term(None, factors) for factors in loads.values() if 0 not in factors)]

    def _acting(self, terms: Iterable[Term], unknown: Collection[Ask] = ()) -> list[Term]:
        return [term for term in terms if term.force is None or term.force in unknown or self.value(term.force) != 0]

    def balance(self, balance: Balance, step: Step) -> list[Term]:
        pivot = self.system.nodes[balance.pivot]
        return self._acting(self.terms(balance.region, AXES[balance.direction], pivot), step.forces)

    def _cuts(self, ask: Ask) -> list[list[Term]]:
        """The sums that give a section force, from the start's side and from the end's."""
        assert ask.side is not None
        axis = None if ask.quantity == "M" else local_axes(self.system, ask.owner)[ask.quantity == "Q"]
        point = point_on(self.system, ask.owner, ask.side)
        return [
            self._acting(self.terms(part, axis, point, sign)) for part, sign in self.statics.sides(ask.owner, ask.side)
        ]

    def cut(self, ask: Ask) -> list[Term]:
        return min(self.cuts(ask), key=lambda terms: (len(terms), sum(term.force is not None for term in terms)))

    def is_pinned(self, ask: Ask) -> bool:
        return ask.quantity == "M" and self.statics.structure.members[ask.owner].hinged(ask.side or 0)

    def step(self, force: Ask) -> Step:
        return next(step for step in self.statics.steps if force in step.forces)

    def plain(self, ask: Ask) -> Ask:
        return ask._replace(side=0) if ask.side and self.system.members[ask.owner].bar else ask

    def value(self, ask: Ask) -> Expr:
        ask = self.plain(ask)
        if ask not in self._values:
            if ask in self.statics.forces:
                step = self.step(ask)
                self._values |= self._solved(step, named=False)
            elif ask.is_reaction:
                self._values[ask] = sympy.S.Zero
            elif self.is_pinned(ask):
                assert ask.side is not None
                tip, point = Region([Element("tip", ask.owner, ask.side)]), point_on(self.system, ask.owner, ask.side)
                self._values[ask] = self._sum(self.terms(tip, None, point, 2 * ask.side - 1), named=False)
            else:
                self._values[ask] = self._sum(self.cut(ask), named=False)
        return self._values[ask]

    def _sum(self, terms: Iterable[Term], named: bool, unknown: Mapping[Ask, Expr] | None = None) -> Expr:
        def size(force: Ask | None) -> Expr:
            if force is None:
                return 1
            if unknown and force in unknown:
                return unknown[force]
            return self.symbol(force) if named else self.value(force)

        total = sympy.Add(*(sympy.Mul(*factors) * size(force) for force, factors in terms))
        return total if named else self.sheet.resolve(total)

    def _solved(self, step: Step, named: bool) -> dict[Ask, Expr]:
        unknown = {force: symbol(f"unknown_{index}") for index, force in enumerate(step.forces)}
        sums = [self._sum(self.balance(balance, step), named, unknown) for balance in step.balances]
        found = solve_in_order(sums, list(unknown.values()))
        return {force: found[each] if named else self.sheet.resolve(found[each]) for force, each in unknown.items()}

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
            return self._solved(self.step(ask), named=True)[ask]
        if ask.is_reaction or self.is_pinned(ask):
            return self.value(ask)
        return self._sum(self.cut(ask), named=True)

    def source(self, ask: Ask) -> Ask:
        """Of a moment that has one name on both sides of its node, the side on which it is simply known."""
        ask = self.plain(ask)
        twin = twin_of(self.system, ask) if ask.quantity == "M" else None
        return twin if twin and self.is_pinned(twin) and self.name(twin) == self.name(ask) else ask

    def symbol(self, ask: Ask) -> Expr:
        ask = self.source(ask)
        name = self.name(ask)
        if name not in self._defined:
            self._defined[name] = ask
            self.sheet.define(name, self.rule(ask), self.value(ask))
        return symbol(name)

    def record_detours(self) -> None:
        """A student may find the forces in another order, and cut off the other part."""
        needed = list(self._defined.values())
        orders = [
            {self.symbol(force).name: rule for step in steps for force, rule in self._solved(step, named=True).items()}
            for steps in self.statics.other_orders
        ]
        sections = [ask for ask in needed if ask not in self.statics.forces and ask.side is not None]
        for forces in ({}, *orders):
            for side in (0, 1):
                cuts = {
                    self.name(ask): self._sum(self.cuts(ask)[side], True) for ask in sections if not self.is_pinned(ask)
                }
                self.sheet.detour(forces | cuts)

    @property
    def is_reduced(self) -> bool:
        """Whether this is the state of an indeterminate structure, carried by a primary system."""
        return bool(self.statics.redundants)

    def bow(self, member: str) -> Expr:
        """What a load that varies along a member adds to the mean of the normal forces at its ends."""
        first, last = (self.system.line_load(member, side)[0] for side in (0, 1))
        return (last - first) * self.system.lengths[member] / 12

    def ends(self, quantity: str) -> list[Ask]:
        members = self.system.members
        return [Ask(name, quantity, side) for name in members if not members[name].bar for side in (0, 1)]

    @property
    def outer_forces(self) -> list[Ask]:
        """Reactions and bar forces, without the reactions at the far end of a Pendelstab."""
        whole, truss = self.statics.whole, not self.ends("M")
        reactions = [ask for ask in whole.reactions if truss or not self.statics.is_anchor(ask.owner)]
        return [*reactions, *(Ask(name, "N", 0) for name in bars_of(whole))]
