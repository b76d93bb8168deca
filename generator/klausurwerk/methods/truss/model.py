"""A structure seen as a truss: numbered bars, one reference stiffness, and the load cases of its primary system."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import sympy

from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, NodeLoad, Structure, Support
from klausurwerk.working.fit import MisfitError, require_plain, with_stiffness


def bar_force(member: str) -> Ask:
    return Ask(member, "N", 0)


def as_truss(structure: Structure) -> Structure:
    """The structure with the stiffness of its first bar among the givens as EA."""
    require_plain(structure)
    for name, member in structure.members.items():
        if not member.bar or member.EA is None:
            raise MisfitError(f"member {name} is not a bar with an EA", "members", name)
    if not all(isinstance(load, NodeLoad) and load.direction != "phi" for load in structure.loads):
        raise MisfitError("there is a load other than a force at a node", "loads")
    if any(direction == "phi" for _, direction in structure.restraints):
        raise MisfitError("a support holds a rotation", "supports")
    stiffnesses = [member.EA for member in structure.members.values()]
    return with_stiffness(structure, "EA", [symbol("EA") if symbol("EA") in stiffnesses else stiffnesses[0]], "kN")


def stiffness_ratio(truss: Structure, member: str) -> Expr:
    stiffness: Expr = truss.members[member].EA
    ratio = truss.givens.reduce(stiffness / symbol("EA"))
    return ratio if stiffness.free_symbols else truss.givens.value(ratio)


@dataclass(frozen=True)
class LoadCase:
    """A statically determinate truss under its loads. `preset` holds the value of the released force."""

    structure: Structure
    preset: Mapping[Ask, Expr] = field(default_factory=dict)

    @property
    def cut(self) -> list[str]:
        return [force.owner for force in self.preset if not force.is_reaction]

    @property
    def forces(self) -> list[Ask]:
        """Reactions, then bar forces."""
        return [*self.structure.reactions, *map(bar_force, self.structure.members)]


def load_case(truss: Structure, redundant: Ask | None) -> LoadCase:
    """The real loads on the primary system."""
    if redundant is None:
        return LoadCase(truss)
    supports = dict(truss.supports)
    if redundant.is_reaction:
        supports[redundant.owner] = Support(
            tuple(way for way in supports[redundant.owner].fixed if way != redundant.direction)
        )
    held = {node: support for node, support in supports.items() if support.fixed}
    return LoadCase(replace(truss, supports=held), {redundant: sympy.S.Zero})


def unit_case(real: LoadCase, unit: Ask) -> LoadCase:
    """The primary system under a unit value of the redundant, or a unit force along a displacement."""
    loads = [NodeLoad(unit.owner, unit.direction, sympy.S.One)] if unit.side is None else []
    return LoadCase(real.structure.under(*loads), {force: sympy.Integer(force == unit) for force in real.preset})


def solved(case: LoadCase) -> dict[Ask, Expr]:
    """The forces by the exact solver, with a released bar replaced by its pull on the nodes."""
    structure, loads = case.structure, list(case.structure.loads)
    for name in case.cut:
        pull = [case.preset[bar_force(name)] * part / structure.lengths[name] for part in structure.span(name)]
        for node, sign in zip(structure.members[name].nodes, (1, -1), strict=True):
            loads += [NodeLoad(node, "x", sign * pull[0]), NodeLoad(node, "z", sign * pull[1])]
    members = {name: member for name, member in structure.members.items() if name not in case.cut}
    exact = Solution(replace(structure, members=members, loads=tuple(loads)))
    return {force: exact[force] for force in case.forces if force not in case.preset} | dict(case.preset)
