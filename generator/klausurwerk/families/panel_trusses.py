"""Draws the shape of a textbook truss: panels between two chords, with its supports and three forces."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from math import gcd

from klausurwerk.families.dice import Dice
from klausurwerk.mechanics.directions import Direction

Spot = tuple[int, int]  # to the right and upwards, in multiples of a
Bar = tuple[Spot, Spot]

_PANELS = ((1, 1), (1, 1), (3, 2), (4, 3), (4, 3), (3, 4))  # width and height, between parallel chords
# The heights of the posts for panels of width 2. An inner chord that slopes meets the other one off the nodes.
_ROOFS = ((0, 2, 3, 2, 0), (0, 3, 4, 3, 0), (0, 3, 4, 3, 2), (2, 3, 4, 3, 2), (0, 2, 3, 4), (0, 2, 3, 4, 0))
_ROOF_PANEL = 2
_ORDERS = (  # in which the two chords and the web bars of a panel are numbered
    ("straight", "diagonal", "outer", "post"),
    ("outer", "post", "diagonal", "straight"),
    ("post", "straight", "diagonal", "outer"),
)
_SIZES = (1, 1, 2, 2, 3, 4, 5, 6)  # of a force, in multiples of F


def _middle(bar: Bar) -> float:
    return (bar[0][0] + bar[1][0]) / 2


@dataclass(frozen=True)
class PanelTruss:
    """`loads` has the force on each loaded node, to the right and downwards in multiples of F."""

    bars: tuple[Bar, ...]
    supports: dict[Spot, tuple[Direction, ...]]
    loads: dict[Spot, tuple[int, int]]

    @cached_property
    def spots(self) -> list[Spot]:
        """The nodes: the supports, and then the others, each from left to right."""
        return sorted({spot for bar in self.bars for spot in bar}, key=lambda spot: (spot not in self.supports, spot))

    @property
    def upright_cuts(self) -> list[list[Bar]]:
        """For each panel, the bars that an upright line crosses."""
        return [[bar for bar in self.bars if (bar[0][0], bar[1][0]) == panel] for panel in pairwise(self.columns)]

    @property
    def columns(self) -> list[int]:
        return sorted({x for x, _ in self.spots})

    @property
    def has_clear_arrows(self) -> bool:
        """Whether each inclined force comes from above, and no bar rises on that side of its node."""
        for (x, y), (right, down) in self.loads.items():
            ends = [end for bar in self.bars if (x, y) in bar for end in bar]
            if right and down and any(other_y > y and (other_x - x) * right <= 0 for other_x, other_y in ends):
                return False
        return True

    @property
    def layout(self) -> str:
        """The web bars from left to right (Up, Down or I for upright), then supports and loads by place and chord."""
        columns, rows = self.columns, [y for _, y in self.spots]

        def name(spot: Spot) -> str:
            return f"{columns.index(spot[0])}{'u' if spot[1] > 0 or spot[1] == 0 == max(rows) else 'l'}"

        web = sorted((bar for bar in self.bars if (bar[0][1] == 0) != (bar[1][1] == 0)), key=_middle)
        bars = "".join("I" if start[0] == end[0] else "DU"[end[1] > start[1]] for start, end in web)
        held = "+".join(sorted(f"{''.join(ways)}@{name(spot)}" for spot, ways in self.supports.items()))
        forces = (f"F{'x' * bool(x)}{'z' * bool(z)}@{name(spot)}" for spot, (x, z) in self.loads.items())
        return f"{bars}/{held}/{'+'.join(sorted(forces))}"


def _heights(dice: Dice, panels: int, sloping: bool) -> tuple[int, list[int]]:
    """The width of a panel and the height of each post. Without a post, the chords meet in a point."""
    if sloping:
        heights = list(dice.pick(_ROOFS))
        return _ROOF_PANEL, heights[:: dice.sign()]
    width, height = dice.pick(_PANELS)
    first, last = dice.pick(((0, 0), (0, 0), (0, height), (height, 0)))
    if panels == 3 and first == last:
        first = last = height
    return width, [first, *[height] * (panels - 1), last]


def _bars(dice: Dice, width: int, heights: list[int]) -> list[Bar]:
    """Panel by panel from the left. The order within a panel varies, or zero bars would mostly have one number."""
    posts = [((number * width, 0), (number * width, height)) for number, height in enumerate(heights)]
    bars, order = [posts[0]], dice.pick(_ORDERS)
    for (foot, head), (next_foot, next_head) in pairwise(posts):
        panel = {"straight": (foot, next_foot), "outer": (head, next_head), "post": (next_foot, next_head)}
        if foot != head and next_foot != next_head:
            panel["diagonal"] = dice.pick(((foot, next_head), (head, next_foot)))
        bars += [panel[kind] for kind in order if kind in panel]
    return [(start, end) for start, end in bars if start != end]


def _supports(dice: Dice, width: int, heights: list[int]) -> dict[Spot, tuple[Direction, ...]]:
    """On two supports, perhaps with an overhang, or against a wall at its highest post."""
    last = len(heights) - 1
    walls = [end for end in (0, last) if heights[end] == max(heights)]
    is_on_a_wall = dice.pick((True, False, False)) if walls else False
    if is_on_a_wall:
        end = dice.pick(walls)
        pin, roller = dice.shuffled([(end * width, 0), (end * width, heights[end])])
        return {pin: ("x", "z"), roller: ("x",)}
    places = dice.pick(((0, last), (0, last), (0, last - 1), (1, last)))
    pin, roller = dice.shuffled([(place * width, 0) for place in places])
    return {pin: ("x", "z"), roller: ("z",)}


def _has_room(truss: PanelTruss, spot: Spot) -> bool:
    """Whether a node is the outermost at its level, so that a horizontal arrow stands outside the truss."""
    level = [x for x, y in truss.spots if y >= spot[1]]
    return spot[0] in (min(level), max(level))


def _loads(dice: Dice, truss: PanelTruss, inclined: bool) -> dict[Spot, tuple[int, int]]:
    """Two vertical forces, and one that is horizontal or inclined by 45°."""
    free = [spot for spot in truss.spots if spot not in truss.supports]
    sideways = dice.pick([spot for spot in free if _has_room(truss, spot)] or free)
    first = dice.pick([spot for spot in free if spot != sideways])
    second = dice.pick([spot for spot in free if spot != sideways and spot[0] != first[0]])
    return {first: (0, 2), second: (0, 3), sideways: (dice.sign(), int(inclined))}


def with_other_sizes(dice: Dice, truss: PanelTruss) -> PanelTruss:
    """The truss with each force in the same direction, and of a random size. The sizes have no common factor."""
    sizes = [dice.pick(_SIZES) for _ in truss.loads]
    common, loads = gcd(*sizes), {}
    for (spot, (right, down)), size in zip(truss.loads.items(), sizes, strict=True):
        unit = max(abs(right), down)
        loads[spot] = right // unit * size // common, down // unit * size // common
    return replace(truss, loads=loads)


def _hanging(truss: PanelTruss) -> PanelTruss:
    """The truss below its straight chord."""

    def flipped(spot: Spot) -> Spot:
        return spot[0], -spot[1]

    return PanelTruss(
        tuple((flipped(start), flipped(end)) for start, end in truss.bars),
        {flipped(spot): ways for spot, ways in truss.supports.items()},
        {flipped(spot): force for spot, force in truss.loads.items()},
    )


def panel_truss(dice: Dice, *, sloping: bool, inclined: bool) -> PanelTruss:
    """A determinate truss of three or four panels. With `sloping`, its chords are not parallel."""
    width, heights = _heights(dice, dice.pick((3, 4, 4)), sloping)
    truss = PanelTruss(tuple(_bars(dice, width, heights)), _supports(dice, width, heights), {})
    truss = replace(truss, loads=_loads(dice, truss, inclined))
    is_on_a_wall = len({x for x, _ in truss.supports}) == 1
    can_hang = is_on_a_wall or all(heights[x // width] == 0 for x, _ in truss.supports)
    return _hanging(truss) if can_hang and dice.pick((True, False, False)) else truss
