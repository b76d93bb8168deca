"""Finds in floats what a teacher would not set on rigid bodies: useless answers, or a crowded figure."""

from collections.abc import Iterable
from itertools import pairwise

from klausurwerk.algebra.floats import Floats
from klausurwerk.families.bodies import Plan, PointLoad, Spread

_LEAST_SHARE, _MOST_TIMES_LOAD = 0.03, 4.0  # a force as a share of the largest, and as a multiple of all loads
_DISTINCT = 0.03  # the share by which any two answers differ
_ARROW_REACH, _LEAST_WIDTH = 0.14, 4.0  # an inclined arrow as a share of the width, which counts as at least so much
_NOISE = 1e-9


def _are_apart(sizes: list[float]) -> bool:
    return all(high > low * (1 + _DISTINCT) for low, high in pairwise(sorted(sizes)))


def has_fit_forces(plan: Plan, shares: Floats, loads: Floats, *, numeric: bool) -> bool:
    """Whether all forces are plausible and differ, also from the loads, and a rope is taut.

    `shares` has a column of forces for each load, and `loads` are the sizes of their resultants. Unless the problem is
    `numeric`, the rope must be taut under each load alone.
    """
    sizes = abs(shares.sum(axis=1))
    ropes = [plan.force_number(node) for node, post in plan.posts.items() if post.kind == "rope"]
    return bool(
        sizes.min() > _LEAST_SHARE * sizes.max()
        and sizes.max() < _MOST_TIMES_LOAD * loads.sum()
        and ((shares[ropes].sum(axis=1) if numeric else shares[ropes]) > -_NOISE).all()
        and _are_apart(sizes.tolist())
        and (abs(sizes[:, None] / loads[1:] - 1) > _NOISE).all()
    )


def has_room(plan: Plan, loads: list[PointLoad | Spread]) -> bool:
    """Whether the figure has room for the arrow of each inclined force, and for the angle of an inclined roller."""
    points, reach = plan.points, _ARROW_REACH * max(plan.points[-1].real, _LEAST_WIDTH)

    def is_near(node: int, others: Iterable[int], way: int, distance: float) -> bool:
        return any(
            0 < (points[other] - points[node]).real * way < distance and points[other].imag <= points[node].imag
            for other in others
        )

    loaded = [load.member + side for load in loads if isinstance(load, Spread) for side in (0, 1)]
    if any(plan.joints.get(node) == "normal" for node in loaded):  # the block would hide the sleeve
        return False
    forces = [load for load in loads if isinstance(load, PointLoad)]
    tall = [node for node, post in plan.posts.items() if post.kind in ("clamp", "rope")]
    tall += [
        node
        for node in range(len(points))
        if any(each.real == points[node].real and each.imag < points[node].imag for each in points)
    ]
    tall += loaded
    for node, _, angle in forces:
        if angle is not None and angle % 90:
            way = -1 if angle > 270 else 1
            if is_near(node, tall, way, reach) or is_near(node, (each.node for each in forces), way, 1.7 * reach):
                return False
    slanted = ((node, post) for node, post in plan.posts.items() if post.kind == "slant")
    return not any(is_near(node, plan.posts, -1 if post.angle > 0 else 1, 1.2 * reach) for node, post in slanted)
