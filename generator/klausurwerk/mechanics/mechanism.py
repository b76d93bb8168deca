"""Tells how a structure can move without deforming."""

from collections.abc import Mapping, Sequence

import numpy as np

from klausurwerk.mechanics.directions import Direction
from klausurwerk.mechanics.structure import Structure
from klausurwerk.mechanics.supports import Slide

# By how much each node moves in each direction, and each sliding end of a member
Amounts = Mapping[tuple[str, Direction | Slide], float]
_SMALL = 1e-9


def _shifts(structure: Structure, motion: Amounts) -> dict[str, complex]:
    return {node: complex(motion.get((node, "x"), 0), motion.get((node, "z"), 0)) for node in structure.nodes}


def swings_on_ropes(structure: Structure, motions: Sequence[Amounts]) -> bool:
    """Whether every combination of the motions turns a rope, whose tension then pulls it back."""
    ropes, points = [member.nodes for member in structure.members.values() if member.rope], structure.points
    shifts = [_shifts(structure, motion) for motion in motions]
    turns = [[((each[b] - each[a]) / (points[b] - points[a])).imag for a, b in ropes] for each in shifts]
    return bool(ropes) and np.linalg.matrix_rank(np.array(turns), tol=_SMALL) == len(motions)


def describe_motion(structure: Structure, motion: Amounts) -> str:
    points, shifts = structure.points, _shifts(structure, motion)
    largest = max(map(abs, shifts.values()))
    if largest == 0:
        if turning := [node for (node, way), amount in motion.items() if amount and way == "phi"]:
            return f"node {', '.join(turning)} can turn"
        return f"member {next(name for (name, _), amount in motion.items() if amount)} can slide"
    shifts = {node: shift / largest for node, shift in shifts.items()}
    first = next(iter(points))
    if all(abs(shift - shifts[first]) < _SMALL for shift in shifts.values()):
        return f"all of it (nodes {', '.join(points)}) can slide {_way(shifts[first])}"
    ways: dict[str, list[str]] = {}
    for node, shift in shifts.items():
        if abs(shift) > _SMALL:
            ways.setdefault(_way(shift), []).append(node)
    moving = "; ".join(
        f"{'nodes' if len(nodes) > 1 else 'node'} {', '.join(nodes)} can move {way}" for way, nodes in ways.items()
    )
    for pivot in (node for node, shift in shifts.items() if abs(shift) < _SMALL):
        rates = [shifts[node] / (point - points[pivot]) for node, point in points.items() if point != points[pivot]]
        if all(abs(rate - rates[0]) <= _SMALL * abs(rates[0]) for rate in rates):
            return f"all of it can turn about node {pivot} ({moving})"
    return moving


def _way(shift: complex) -> str:
    if abs(shift.imag) < _SMALL:
        return "in x"
    return "in z" if abs(shift.real) < _SMALL else "in x and z"
