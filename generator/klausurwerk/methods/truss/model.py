"""A structure seen as a truss: numbered bars, one reference stiffness, and the load cases of its primary system."""

from dataclasses import replace

import sympy

from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.mechanics.course_loads import InclinedForce
from klausurwerk.mechanics.loads import Load, NodeLoad
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.mechanics.supports import TURNED_ALONG_X, TURNED_REACTION, TurnedSupport
from klausurwerk.working.fit import MisfitError, as_taught, require_plain, with_stiffness
from klausurwerk.working.statics.bodies import Bodies, without
from klausurwerk.working.statics.load_case import LoadCase


def bar_force(member: str) -> Ask:
    return Ask(member, "N", 0)


def bar_number(truss: Structure, member: str) -> int:
    return list(truss.members).index(member) + 1


def as_ideal_truss(structure: Structure) -> Structure:
    """The structure with its reactions counted as the course does, if it is a truss under forces at its nodes."""
    require_plain(structure)
    for name, member in structure.members.items():
        if not member.bar or member.slides:
            raise MisfitError(f"member {name} is not a bar", "members", name)
    if structure.line_loads or structure.power_loads or any(load.direction == "phi" for load in structure.node_loads):
        raise MisfitError("there is a load other than a force at a node", "loads")
    if any(direction == "phi" for _, direction in structure.restraints):
        raise MisfitError("a support holds a rotation", "supports")
    return as_taught(structure)


def require_rigid(truss: Structure, exact: Solution) -> None:
    """Refuses a truss that can sway on its ropes, because counting its bars would not give its degree."""
    if len(truss.members) + len(truss.restraints) - 2 * len(truss.nodes) != exact.degree:
        raise MisfitError("the truss can sway on its ropes", "members")


def as_truss(structure: Structure) -> Structure:
    """The structure with the stiffness of its first bar among the givens as EA."""
    for name, member in structure.members.items():
        if not member.bar or member.EA is None:
            raise MisfitError(f"member {name} is not a bar with an EA", "members", name)
    structure = as_ideal_truss(structure)
    stiffnesses = [member.EA for member in structure.members.values()]
    return with_stiffness(structure, "EA", [symbol("EA") if symbol("EA") in stiffnesses else stiffnesses[0]], "kN")


def stiffness_ratio(truss: Structure, member: str) -> Expr:
    """A bar's stiffness as a multiple of EA."""
    stiffness: Expr = truss.members[member].EA
    ratio = truss.givens.reduce(stiffness / symbol("EA"))
    return ratio if stiffness.free_symbols else truss.givens.value(ratio)


def reduced_lengths(truss: Structure) -> tuple[str, dict[str, Expr]]:
    """The general name of the lengths that bars of stiffness EA would have, and that length of each bar."""
    ratios = {member: stiffness_ratio(truss, member) for member in truss.members}
    lengths = {member: truss.givens.reduce(truss.lengths[member] / ratios[member]) for member in truss.members}
    return "l_i" if set(ratios.values()) == {1} else "l_i__c", lengths


def forces_of(truss: Structure) -> list[Ask]:
    """The reactions, then the bar forces."""
    return [*truss.reactions, *map(bar_force, truss.members)]


def cut_bars(case: LoadCase) -> list[str]:
    return [force.owner for force in case.preset if not force.is_reaction]


def primary_system(truss: Structure, redundant: Ask | None) -> Structure:
    """The truss without a redundant support. A cut bar stays. The nodes are in the independent symbols."""
    if truss.givens.relations:
        reduce = truss.givens.reduce
        truss = replace(truss, nodes={name: (reduce(x), reduce(z)) for name, (x, z) in truss.nodes.items()})
    return without(truss, [redundant] if redundant and redundant.is_reaction else [])


def load_case(truss: Structure, redundant: Ask | None) -> LoadCase:
    """The real loads on the primary system."""
    primary = primary_system(truss, redundant)
    return LoadCase(Bodies(primary), primary, {redundant: sympy.S.Zero} if redundant else {})


def force_along(truss: Structure, ask: Ask, size: Expr) -> Load:
    """A force in the positive sense of a reaction or of a node's displacement."""
    support = truss.supports.get(ask.owner)
    if isinstance(support, TurnedSupport) and ask.quantity in (TURNED_REACTION, TURNED_ALONG_X):
        turn = 0 if ask.quantity == TURNED_ALONG_X else -truss.sense(ask) * sympy.pi / 2
        return InclinedForce(ask.owner, size, support.angle + turn)
    return NodeLoad(ask.owner, ask.direction, truss.sense(ask) * size)


def unit_case(real: LoadCase, unit: Ask, truss: Structure | None = None) -> LoadCase:
    """The primary system under a unit value of the redundant, or a unit force along a displacement.

    A redundant at an inclined support needs the given `truss`.
    """
    loads = [force_along(truss or real.system, unit, sympy.S.One)] if unit.side is None else []
    preset = {force: sympy.S.One if force == unit else sympy.S.Zero for force in real.preset}
    return LoadCase(real.bodies, real.system.under(*loads), preset)


def solved(case: LoadCase) -> dict[Ask, Expr]:
    """The forces by the exact solver, with a released bar replaced by its pull on the nodes."""
    structure, loads, cut = case.system, list(case.system.loads), cut_bars(case)
    for name in cut:
        pull = [case.preset[bar_force(name)] * part / structure.lengths[name] for part in structure.span(name)]
        for node, sign in zip(structure.members[name].nodes, (1, -1), strict=True):
            loads += [NodeLoad(node, "x", sign * pull[0]), NodeLoad(node, "z", sign * pull[1])]
    members = {name: member for name, member in structure.members.items() if name not in cut}
    exact = Solution(replace(structure, members=members, loads=tuple(loads)))
    return {force: exact[force] for force in forces_of(structure) if force not in case.preset} | case.preset
