"""The balances of the rigid body, and of the pins behind its rods."""

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

import sympy

from klausurwerk.algebra.formula import ZERO, Formula, Neg, Sum, Sym, add, negate
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.mechanics.directions import AXES, SHIFTS, Vector
from klausurwerk.mechanics.structure import Ask
from klausurwerk.methods.rigid_beam.equations import ForceCondition, ForceEquations
from klausurwerk.methods.rigid_beam.model import HeldBody, Rod
from klausurwerk.working.elimination import REST, Elimination, Row, sum_of
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.notation import equation
from klausurwerk.working.statics.bodies import Action, effect
from klausurwerk.working.statics.load_case import Balance, LoadCase, SlantedTerm, Term, as_row

_TERM_WORK = 0.5  # for marking, of a force with its lever


class _Choice(NamedTuple):
    balance: Balance
    force: Ask  # that it is solved for


class BodyBalances:
    """`traced_ways` are the directions of the rods for marking."""

    def __init__(self, sheet: FrameSheet, body: HeldBody, traced_ways: Mapping[Rod, Vector]) -> None:
        self.sheet, self.body, self._traced_ways = sheet, body, traced_ways
        structure = sheet.structure
        self._rods = {rod.force: rod for rod in body.rods}
        self._case = LoadCase(body.bodies, structure, resolve=sheet.resolve)
        self._twin = LoadCase(body.bodies, sheet.tracing.under(structure), resolve=sympy.S)
        self.equations = ForceEquations(sheet, [*self._rods, *structure.reactions])
        self._rows = {balance: self._forces_in(balance) for balance in self._candidates()}
        self._left = list(self._chosen())

    def _candidates(self) -> Iterator[Balance]:
        body, structure = self.body, self.sheet.structure
        yield from (Balance(body.region, way, body.origin, whole=True) for way in SHIFTS)
        for node in structure.nodes if body.beams else body.nodes:
            yield Balance(body.region, "phi", node, whole=True)
        asked = {ask.owner for ask in self.sheet.brief.asks if ask.is_reaction}
        for node, direction in structure.restraints:
            if node in asked and node not in body.nodes:
                yield Balance(body.region_of(node), direction, node)

    def _forces_in(self, balance: Balance) -> Row:
        pivot = self.sheet.structure.nodes[balance.pivot]
        return self.body.bodies.coefficients(balance.region, AXES[balance.direction], pivot)

    def _chosen(self) -> Iterator[_Choice]:
        """A balance for each force but the redundant ones: the rods first, and with one unknown where possible."""
        redundant = [rod.force for rod in self.body.redundant]
        unknowns = [force for force in (*self._rods, *self.sheet.structure.reactions) if force not in redundant]
        system = Elimination(unknowns)

        def cost(balance: Balance) -> tuple[object, ...]:
            row = self._rows[balance]
            unknown = system.open_in(row)
            has_far_pivot = balance.pivot not in self.body.nodes
            finds_reaction = any(force.is_reaction for force in unknown)
            # A reaction is read off a sum of forces, even if that leans on earlier results.
            leaning = 0 if finds_reaction else len([force for force in row if force in system.found])
            return not balance.whole, finds_reaction, len(unknown), has_far_pivot, leaning

        while usable := [balance for balance, row in self._rows.items() if system.open_in(row)]:
            balance = min(usable, key=cost)
            yield _Choice(balance, system.use(self._rows[balance]))

    def _levers(self, rod: Rod, balance: Balance) -> list[Expr]:
        """What the parts of a unit force along x and z add to the balance, where the rod pulls."""
        (action,) = (each for each in self.body.bodies.forces[rod.force] if each.holder in balance.region)
        sign, pivot = 1 if action.holder.name == rod.node else -1, self.sheet.structure.nodes[balance.pivot]
        parts = (Action(action.holder, action.point, AXES[way], sign) for way in SHIFTS)
        return [effect([part], balance.region, AXES[balance.direction], pivot) for part in parts]

    def _written(self, balance: Balance) -> Formula:
        """The sum, starting with a plus. An inclined rod stands in it with its components."""
        sheet, terms = self.sheet, list[Formula]()
        for force, factor in self._rows[balance].items():
            name = Sym(self.equations.symbol(force).name)
            if rod := self._rods.get(force):
                parts = zip(rod.way, self._levers(rod, balance), strict=True)
                terms += [sheet.product(part, name, lever) for part, lever in parts]
            else:
                terms.append(sheet.product(name, factor))
        for term in self._load_terms(self._case, balance):
            products = term.components if isinstance(term, SlantedTerm) else [term.factors]
            terms += [sheet.product(*factors) for factors in products]
        total = add(terms)
        all_terms = total.terms if isinstance(total, Sum) else (total,)
        return add(map(negate, all_terms)) if isinstance(all_terms[0], Neg) else total

    def _load_terms(self, case: LoadCase, balance: Balance) -> list[Term]:
        return case.load_terms(balance.region, AXES[balance.direction], self.sheet.structure.nodes[balance.pivot])

    def _row(self, balance: Balance) -> Row:
        return self._rows[balance] | as_row(self._load_terms(self._case, balance))

    def _traced(self, balance: Balance) -> Row:
        """The row with a step for each rod and each load, so that one of them can have a wrong lever or sign."""
        steps, row = self.sheet.steps, dict(self._rows[balance])
        for rod in (rod for rod in self.body.rods if rod.force in row):
            parts = zip(self._traced_ways[rod], self._levers(rod, balance), strict=True)
            row[rod.force] = steps.add(sum(part * lever for part, lever in parts), "equilibrium", work=_TERM_WORK)
        loads = (sympy.Mul(*term.factors) for term in self._load_terms(self._twin, balance))
        return row | {REST: sympy.Add(*(steps.add(load, "equilibrium", work=_TERM_WORK) for load in loads))}

    def _condition(self, balance: Balance) -> ForceCondition:
        lead = self.sheet.lead(
            "balance",
            part="",
            node="" if balance.whole else balance.pivot,
            direction=balance.direction,
            moment=Sym(f"M__{balance.pivot}"),
        )
        return ForceCondition(lead, equation(self._written(balance), ZERO), self._row(balance), self._traced(balance))

    def show(self, wanted: Collection[Ask]) -> None:
        """Prints the balances that lead to the wanted forces, as far as they are not printed yet."""
        needed = list(wanted)
        for force in needed:
            rows = (self._rows[each.balance] for each in self._left if each.force == force)
            needed += [other for row in rows for other in row if other not in needed]
        for choice in [each for each in self._left if each.force in needed]:
            self._left.remove(choice)
            self.equations.use(self._condition(choice.balance), "equilibrium", choice.force)

    def record_detours(self) -> None:
        """Records that a student may take any other balance for the last of its forces."""
        order, symbol = list(self.sheet.values), self.equations.symbol
        for balance, forces in self._rows.items():
            if forces and all(map(self.equations.is_known, forces)):
                last = max(forces, key=lambda force: order.index(symbol(force).name))
                system = Elimination([last]).using([self._row(balance)])
                self.sheet.also(symbol(last).name, sum_of(system.rule(last), symbol))
