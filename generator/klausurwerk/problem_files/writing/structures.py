"""The files of a structure, of a twisted shaft and of a shaft to design."""

from klausurwerk.algebra.symbolic import symbol
from klausurwerk.mechanics.course_loads import InclinedForce, PolynomialLoad, ProjectedLoad
from klausurwerk.mechanics.loads import Heating, LackOfFit, LineLoad, Load, NodeLoad, Settlement
from klausurwerk.mechanics.shaft import Shaft
from klausurwerk.mechanics.structure import DISPLACEMENTS, Member, Structure
from klausurwerk.mechanics.supports import Support, TurnedSupport
from klausurwerk.problem_files.brief import Brief
from klausurwerk.problem_files.load_entries import NODE_LOADS
from klausurwerk.problem_files.writing.values import Entries, at_both_ends, pair, present, started, written

_ENDS = ("from", "to")


def member_links(member: Member) -> Entries:
    """Its nodes, its type, and what it sets free."""
    entries: Entries = {"from": member.start, "to": member.end}
    if member.bar:
        entries["type"] = "rope" if member.rope else "bar"
    if any(member.hinges):
        entries["hinges"] = [end for end, hinged in zip(_ENDS, member.hinges, strict=True) if hinged]
    for quantity, side in member.slides:
        entries.setdefault("releases", {}).setdefault(_ENDS[side], []).append(quantity)
    return entries


def _member(member: Member) -> Entries:
    if member.EA is not None and member.area is not None:
        stretching = present(E=member.EA / member.area, A=member.area)
    else:
        stretching = present(EA=member.EA, A=member.area)
    return member_links(member) | present(EI=member.EI) | stretching | present(alpha=member.alpha, h=member.depth)


def support_entries(support: Support) -> Entries:
    entries: Entries = {"fix": list(support.fixed)} if support.fixed else {}
    if support.springs:
        entries["springs"] = {way: written(stiffness) for way, stiffness in support.springs.items()}
    return entries | ({"angle": written(support.angle, "°")} if isinstance(support, TurnedSupport) else {})


def _load(load: Load) -> Entries:
    match load:
        case NodeLoad(node, way, value):
            return {"node": node, NODE_LOADS[way]: written(value)}
        case InclinedForce(node, value, angle):
            return {"node": node, "F": written(value), "angle": written(angle, "°")}
        case LineLoad(member, axis, start, end):
            return {"member": member, f"q{axis}": at_both_ends(start, end)}
        case ProjectedLoad(member, axis, start, end):
            return {"member": member, f"q{axis}": at_both_ends(start, end), "projected": True}
        case PolynomialLoad():
            entries = {"member": load.member, f"q{load.direction}": written(load.at(load.first + symbol("x")))}
            return entries | ({"projected": "true"} if load.projected else {})
        case Heating(member, uniform, difference):
            return {"member": member} | present(T=uniform or None, dT=difference or None)
        case Settlement(node, way, value):
            return {"support": node, DISPLACEMENTS[way]: written(value)}
        case LackOfFit(member, excess):
            return {"member": member, "misfit": written(excess)}
    raise TypeError(f"problem_files/writing/structures.py cannot write a {type(load).__name__}")


def structure_entries(structure: Structure, brief: Brief) -> Entries:
    lists: dict[str, list[object]] = {"ask": [*brief.asks, *brief.member_asks], "redundants": [*brief.redundants]}
    return (
        started("structure", structure.givens)
        | {
            "nodes": {name: pair(point) for name, point in structure.nodes.items()},
            "members": {name: _member(member) for name, member in structure.members.items()},
            "supports": {node: support_entries(support) for node, support in structure.supports.items()},
            "loads": list(map(_load, structure.loads)),
        }
        | {key: list(map(str, asks)) for key, asks in lists.items() if asks}
        | present(step=brief.step, mass=brief.mass)
    )


def twisted_shaft_entries(shaft: Structure) -> Entries:
    """The structure is the bar that behaves like the shaft."""
    nodes, stretches = list(shaft.nodes), []
    for name, member in shaft.members.items():
        stretch = present(length=shaft.lengths[name], GIT=member.EA, MT=shaft.load_at(member.end, "x") or None)
        spread = [shaft.line_load(name, side)[0] for side in (0, 1)]
        stretches.append(stretch | ({"mT": at_both_ends(*spread)} if any(spread) else {}))
    clamped = [side for side, node in (("left", nodes[0]), ("right", nodes[-1])) if node in shaft.supports]
    first = present(MT=shaft.load_at(nodes[0], "x") or None)
    return started("shaft", shaft.givens) | {"clamped": clamped, "stretches": stretches} | first


def shaft_design_entries(shaft: Shaft) -> Entries:
    structure = shaft.structure
    entries = started("shaft-design", structure.givens) | {
        "lengths": list(map(written, structure.lengths.values())),
        "bearings": sorted(structure.supports, key=lambda node: -len(structure.supports[node].fixed)),
        "loads": list(map(_load, structure.loads)),
    }
    entries |= {"diameter": shaft.names} if shaft.names[0] in structure.givens.names else {"stress": "sigma_zul"}
    return entries | ({"shoulder": shaft.shoulder} if len(shaft.names) > 1 else {}) | present(bore=shaft.bore or None)
