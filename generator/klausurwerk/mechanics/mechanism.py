"""Says in words how a structure can move without deforming."""

from collections.abc import Mapping

from klausurwerk.mechanics.structure import Direction, Structure

_SMALL = 1e-9


def describe_motion(structure: Structure, motion: Mapping[tuple[str, Direction], float]) -> str:
    points = structure.points
    shifts = {node: complex(motion.get((node, "x"), 0), motion.get((node, "z"), 0)) for node in points}
    largest = max(map(abs, shifts.values()))
    if largest == 0:
        turning = ", ".join(node for (node, _), amount in motion.items() if amount)
        return f"node {turning} can turn"
    shifts = {node: shift / largest for node, shift in shifts.items()}
    first = next(iter(points))
    if all(abs(shift - shifts[first]) < _SMALL for shift in shifts.values()):
        return f"all of it (nodes {', '.join(points)}) can slide {_way(shifts[first])}"
    ways: dict[str, list[str]] = {}
    for node, shift in shifts.items():
        if abs(shift) > _SMALL:
            ways.setdefault(_way(shift), []).append(node)
    moving = "; ".join(f"node{'s' * (len(nodes) > 1)} {', '.join(nodes)} can move {way}" for way, nodes in ways.items())
    for pivot in (node for node, shift in shifts.items() if abs(shift) < _SMALL):
        rates = [shifts[node] / (point - points[pivot]) for node, point in points.items() if point != points[pivot]]
        if all(abs(rate - rates[0]) <= _SMALL * abs(rates[0]) for rate in rates):
            return f"all of it can turn about node {pivot} ({moving})"
    return moving


def _way(shift: complex) -> str:
    if abs(shift.imag) < _SMALL:
        return "in x"
    return "in z" if abs(shift.real) < _SMALL else "in x and z"
