"""The layouts of a rigid beam on rods, on a grid whose unit is l. A point is x + iz with whole numbers."""

from dataclasses import dataclass, replace
from itertools import accumulate, combinations, pairwise
from typing import NamedTuple

from klausurwerk.drawing.placing import nearest_on
from klausurwerk.drawing.scene import Rect
from klausurwerk.families.dice import Dice

_STEPS = (2, 2, 3, 3, 4, 5)  # from one node to the next
_LENGTHS = (2, 3, 4)  # of a rod along x or z
_SLANTS = (3 + 4j, 4 + 3j, -3 + 4j, -4 + 3j)  # an inclined rod is 5 long
_AREAS = (1, 1, 2, 2, 3)
_FORCES = (2, 3, 4, 5)  # times q_0 l, beside a uniform load
_WIDEST, _TALLEST = 13, 7
_CLEARANCE = 2  # between the pin of a rod and all else


class GridRod(NamedTuple):
    """It leads from `node` by the vector `reach` to its pin. Its `area` is a multiple of A."""

    node: complex
    reach: complex
    area: int

    @property
    def anchor(self) -> complex:
        return self.node + self.reach

    @property
    def length(self) -> int:
        return round(abs(self.reach))

    @property
    def is_inclined(self) -> bool:
        return bool(self.reach.real and self.reach.imag)

    @property
    def word(self) -> str:
        if self.reach.imag == 0:
            return "level"
        return ("inclined-" if self.is_inclined else "") + ("tie" if self.reach.imag < 0 else "prop")


@dataclass(frozen=True)
class RodLayout:
    """`path` are the nodes of the body from one end to the other. `held` is its pin, or of a guided beam its roller.

    A force acts at the node `pushed`, and is the vector `force` times the unit load. A uniform load lies `between` two
    nodes. The unit load is F, or with a uniform load q_0 l.
    """

    kind: str  # beam or lever on a pin, hanging on ropes, or guided at one end
    path: tuple[complex, ...]
    held: complex | None
    rods: tuple[GridRod, ...]
    pushed: complex | None = None
    force: complex = 0j
    between: tuple[complex, ...] = ()

    @property
    def is_pinned(self) -> bool:
        return self.kind in ("beam", "lever")

    @property
    def name(self) -> str:
        place = self.path.index
        held = "" if self.held is None else f"@{place(self.held)}"
        rods = "+".join(f"{rod.word}@{place(rod.node)}" for rod in self.rods)
        loads = [] if self.pushed is None else [f"force@{place(self.pushed)}"]
        loads += [f"uniform@{place(self.between[0])}-{place(self.between[1])}"] if self.between else []
        return f"{self.kind}{held}/{rods}/{'+'.join(loads)}"

    @property
    def resultants(self) -> list[tuple[complex, complex]]:
        """Each load as its place and its vector."""
        found = [] if self.pushed is None else [(self.pushed, self.force)]
        return found + [((start + end) / 2, 1j * abs(end - start)) for start, end in pairwise(self.between)]


def _level(dice: Dice, count: int) -> list[complex]:
    return [complex(x) for x in accumulate((dice.pick(_STEPS) for _ in range(count - 1)), initial=0)]


def _rod(dice: Dice, node: complex, *, inclined: bool, upwards: bool) -> GridRod:
    reach = dice.pick(_SLANTS) if inclined else 1j * dice.pick(_LENGTHS)
    return GridRod(node, -reach if upwards else reach, dice.pick(_AREAS))


def _pinned_beam(dice: Dice, count: int) -> RodLayout:
    """One of its rods is inclined."""
    path = _level(dice, count + 2)
    pin = dice.pick((path[0], path[0], path[1]))
    nodes = dice.shuffled([node for node in path if node != pin])[:count]
    rods = (_rod(dice, node, inclined=not n, upwards=dice.pick((True, True, False))) for n, node in enumerate(nodes))
    return RodLayout("beam", tuple(path), pin, tuple(rods))


def _lever(dice: Dice, count: int) -> RodLayout:
    """A level arm, and an upright one at its first node. A rod holds the upright arm, unless the load acts there."""
    arm, tip = _level(dice, 3), 1j * dice.pick((-4, -3, -3, -2, 2, 3))
    pin = dice.pick((arm[0], arm[0], arm[-1], arm[1], tip))
    free = dice.shuffled([node for node in arm if node != pin and (node != arm[0] or pin != tip)])
    rods = []
    if pin != tip and dice.pick((True, True, False)):
        is_level = pin == arm[0] and count > 1
        reach = dice.sign() * (dice.pick(_LENGTHS) if is_level else dice.pick(_SLANTS))
        rods.append(GridRod(tip, reach, dice.pick(_AREAS)))
    for node in free[: count - len(rods)]:
        inclined = not any(rod.is_inclined for rod in rods) and (not rods or dice.sign() > 0)
        rods.append(_rod(dice, node, inclined=inclined, upwards=dice.pick((True, True, False))))
    return RodLayout("lever", (tip, *arm), pin, tuple(rods))


def _without_pin(dice: Dice, count: int, kind: str) -> RodLayout:
    """It hangs on upright ropes, or a roller holds it lengthwise between upright rods."""
    path = _level(dice, count + 2)
    nodes = dice.shuffled(path)[: count + 1]
    rods = (_rod(dice, node, inclined=False, upwards=kind == "hanging" or dice.sign() > 0) for node in nodes)
    return RodLayout(kind, tuple(path), path[0] if kind == "guided" else None, tuple(rods))


def _with_loads(dice: Dice, layout: RodLayout) -> RodLayout:
    """A body on a pin gets a force and a uniform load. The others get one of them, since they have more equations."""
    taken = {rod.node for rod in layout.rods} | ({layout.held} if layout.is_pinned else set())
    node = dice.pick([node for node in layout.path if node not in taken])
    way = dice.sign() if node.imag else 1j
    between = dice.pick(list(combinations((node for node in layout.path if node.imag == 0), 2)))
    if layout.is_pinned:
        return replace(layout, pushed=node, force=way * dice.pick(_FORCES), between=between)
    return (
        replace(layout, pushed=node, force=way) if dice.pick((True, True, False)) else replace(layout, between=between)
    )


def _mirrored(layout: RodLayout) -> RodLayout:
    def flipped(point: complex) -> complex:
        return -point.conjugate()

    rods = tuple(GridRod(flipped(rod.node), flipped(rod.reach), rod.area) for rod in layout.rods)
    held, pushed = (None if each is None else flipped(each) for each in (layout.held, layout.pushed))
    path, between = (tuple(map(flipped, reversed(each))) for each in (layout.path, layout.between))
    return RodLayout(layout.kind, path, held, rods, pushed, flipped(layout.force), between)


def _covers(layout: RodLayout, rod: GridRod) -> bool:
    """Whether a rod is in the way of a load's arrows. Only a long upright one may run through a line load."""
    if min(rod.node.imag, rod.anchor.imag) >= 0:
        return False
    left, right = sorted((rod.node.real, rod.anchor.real))
    if layout.pushed is not None and layout.force.imag and left <= layout.pushed.real <= right:
        return True
    if not layout.between:
        return False
    start, end = (node.real for node in layout.between)
    if left == right:
        return start <= left <= end and rod.length == min(_LENGTHS)
    return left < end and right > start


def _has_load_into_pin(layout: RodLayout) -> bool:
    levers = (((place - (layout.held or 0)) / load).imag for place, load in layout.resultants)
    return layout.is_pinned and not all(levers)


def _is_clear(layout: RodLayout) -> bool:
    """Whether each node has a purpose, and the figure has room for everything."""
    corner = {0j} if layout.kind == "lever" else set()
    used = {layout.held, layout.pushed, *layout.between, *(rod.node for rod in layout.rods), *corner}
    if not used >= set(layout.path) or any(_covers(layout, rod) for rod in layout.rods):
        return False
    size = Rect.around([*layout.path, *(rod.anchor for rod in layout.rods)]).size
    if size.real > _WIDEST or size.imag > _TALLEST:
        return False
    for rod in layout.rods:
        others = [layout.path, *((each.node, each.anchor) for each in layout.rods if each != rod)]
        for share in (1, 0.75, 0.5):
            point = rod.node + share * rod.reach
            if any(abs(nearest_on(line, point) - point) < _CLEARANCE * share**2 for line in others):
                return False
    return True


def rod_layout(dice: Dice, kind: str, degree: int) -> RodLayout | None:
    """A layout of that kind and degree of indeterminacy, or None if the one that was drawn is unfit."""
    if kind == "beam":
        layout = _pinned_beam(dice, 1 + degree)
    elif kind == "lever":
        layout = _lever(dice, 1 + degree)
    else:
        layout = _without_pin(dice, 1 + degree, kind)
    areas = [rod.area for rod in layout.rods]
    if len(areas) < 1 + degree or min(areas) > 1 or (len(areas) > 1 and max(areas) == 1):
        return None
    layout = _with_loads(dice, layout)
    if _has_load_into_pin(layout) or not _is_clear(layout):
        return None
    layout = _mirrored(layout) if dice.sign() > 0 else layout
    return replace(layout, rods=tuple(sorted(layout.rods, key=lambda rod: layout.path.index(rod.node))))
