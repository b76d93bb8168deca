"""Says in words how a structure can move without deforming."""

from collections.abc import Mapping

from klausurwerk.mechanics.directions import Direction
from klausurwerk.mechanics.structure import Structure
from klausurwerk.mechanics.supports import Slide

_SMALL = 1e-9


def describe_motion(structure: Structure, motion: Mapping[tuple[str, Direction | Slide], float]) -> str:
    """`motion` has the amount by which each node moves in each direction, and each sliding end of a member."""
    points = structure.points
    shifts = {node: complex(motion.get((node, "x"), 0), motion.get((node, "z"), 0)) for node in points}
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
