"""Draws a truss: a strip of triangles between two chords, on the ground or against a wall, under two forces."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated

from pydantic import Field

from klausurwerk.algebra.givens import Given, Givens
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.errors import ModelError
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Family, Stock, draft
from klausurwerk.families.poor_draws import has_load_into_support, has_small_fractions
from klausurwerk.mechanics.directions import Direction
from klausurwerk.mechanics.loads import NodeLoad
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Member, Structure
from klausurwerk.mechanics.supports import Support
from klausurwerk.methods.truss.model import bar_force, load_case, unit_case
from klausurwerk.methods.truss.work import truss_problem
from klausurwerk.working.statics.by_joints import JointByJoint

Point = tuple[int, int]  # panels to the right, and 1 on the upper chord
Edge = tuple[Point, Point]
_Load = tuple[Point, Direction, int]  # in multiples of F

_F, _L, _EA = map(symbol, ("F", "l", "EA"))
_NAMES = "ABCDGHK"  # E and F would be taken for the modulus and the force
_PANELS = ((1, 1), (1, 1), (4, 3), (3, 4))
_LARGEST_IN_FORCE, _LARGEST_IN_REDUNDANT = 60, 100  # numerators and denominators, before and after a redundant is found
_LARGEST_IN_SHIFT = 70  # for each bar, as a displacement is a sum over them
_SMALL = 6  # bars
_STRAINS = (3000, 1000)  # the largest strain lies between their reciprocals: 70 to 210 N/mm² in steel


@dataclass(frozen=True)
class _Frame:
    """`extra` is the bar or restraint that is one too many."""

    edges: tuple[Edge, ...]
    supports: dict[Point, tuple[Direction, ...]]
    extra: Edge | tuple[Point, Direction] | None = None

    @property
    def points(self) -> list[Point]:
        return sorted({point for edge in self.edges for point in edge})


def _strip(dice: Dice, triangles: int, wall: bool) -> list[Edge]:
    """Each triangle moves on along one chord, so that no web bar spans more than one panel."""
    front = [0, 0 if wall else dice.pick((0, 1, 1, -1))]
    edges = [((front[0], 0), (front[1], 1))]
    for _ in range(triangles):
        lead = front[1] - front[0]
        chord, step = dice.pick(((0, 1), (1, 1)) if lead == 0 else [(int(lead < 0), step) for step in (1, 1, 1, 2)])
        edges.append(((front[chord], chord), (front[chord] + step, chord)))
        front[chord] += step
        edges.append(((front[0], 0), (front[1], 1)))
    return edges


def _frame(dice: Dice, bars: int, indeterminate: bool) -> _Frame | None:
    """A strip has an odd number of bars. It loses the one at the wall, or gains a diagonal, for an even number."""
    even = bars % 2 == 0
    wall = (even and not indeterminate) or dice.pick((False, False, True))
    edges = _strip(dice, bars // 2 - (even and indeterminate), wall)
    frame = _Frame(tuple(edges), {})
    lower = [point for point in frame.points if point[1] == 0]
    if len(lower) < 2:
        return None
    if wall and even and not indeterminate:
        return _Frame(tuple(edges[1:]), {(0, 0): ("x", "z"), (0, 1): ("x", "z")})
    pin, roller = dice.shuffled([(0, 0), (0, 1)] if wall else [lower[0], dice.pick(lower[1:][-2:])])
    supports: dict[Point, tuple[Direction, ...]] = {pin: ("x", "z"), roller: ("x",) if wall else ("z",)}
    if not indeterminate:
        return _Frame(frame.edges, supports)
    if even:
        squares = [x for x, _ in lower if {((x, 0), (x, 1)), ((x + 1, 0), (x + 1, 1))} <= set(edges)]
        missing = [edge for x in squares for edge in (((x, 0), (x + 1, 1)), ((x + 1, 0), (x, 1))) if edge not in edges]
        extra = dice.pick(missing) if missing else None
        return extra and _Frame((*edges, extra), supports, extra)
    further: list[tuple[Point, Direction]] = [(point, "z") for point in lower if point not in supports]
    upper = [point for point in frame.points if point[1] == 1]
    further += [
        (point, "x")
        for point in ([upper[-1]] if wall else [roller, upper[0], upper[-1]])
        if "x" not in supports.get(point, ())
    ]
    if not further:
        return None
    point, way = dice.pick(further)
    supports[point] = ("x", "z") if point in supports else (way,)
    return _Frame(frame.edges, supports, (point, way))


def _loads(dice: Dice, frame: _Frame) -> list[_Load]:
    """Horizontal forces act only at the outer end of a chord, where their arrows have room."""
    free = [point for point in frame.points if point not in frame.supports]
    ends = [pick(point for point in frame.points if point[1] == chord) for chord in (0, 1) for pick in (min, max)]
    first = dice.pick(free)
    others: list[tuple[Point, Direction]] = [(point, "z") for point in free if point != first]
    others += [(point, "x") for point in dict.fromkeys(ends) if point in free]
    if not others:
        return []
    (second, way), sizes = dice.pick(others), dice.shuffled((1, dice.pick((1, 2, 2, 3))))
    return [(first, "z", sizes[0]), (second, way, sizes[1] * (dice.sign() if way == "x" else 1))]


def _structure(dice: Dice, frame: _Frame, loads: Sequence[_Load]) -> tuple[Structure, Ask | None, str]:
    """The truss, perhaps mirrored, with its redundant and its layout."""
    (width, height), mirror = dice.pick(_PANELS), dice.pick((1, 1, -1))
    left = min(mirror * x for x, _ in frame.points)
    place = {point: (mirror * point[0] - left, point[1]) for point in frame.points}
    names = dict(
        zip(sorted(place, key=lambda point: (point not in frame.supports, place[point])), _NAMES, strict=False)
    )
    nodes = {name: (place[point][0] * width * _L, -point[1] * height * _L) for point, name in names.items()}
    ends = {edge: sorted(edge, key=place.__getitem__) for edge in frame.edges}
    order = sorted(ends, key=lambda edge: (place[edge[0]][0] + place[edge[1]][0], edge[0][1] + edge[1][1], edge))
    bars = {edge: "".join(names[point] for point in ends[edge]) for edge in order}
    structure = Structure(
        nodes,
        {name: Member(name[0], name[1], EA=_EA, bar=True) for name in bars.values()},
        {name: Support(frame.supports[point]) for point, name in names.items() if point in frame.supports},
        tuple(NodeLoad(names[point], way, size * _F) for point, way, size in loads),
        Givens((Given("l"), Given("F"), Given("EA"))),
    )
    redundant = None
    if frame.extra is not None:
        point, other = frame.extra
        redundant = Ask(names[point], f"R{other}") if isinstance(other, str) else bar_force(bars[point, other])
    return (
        structure,
        redundant,
        _layout([[place[point] for point in ends[edge]] for edge in order], place, frame, loads),
    )


def _layout(bars: Sequence[Sequence[Point]], place: dict[Point, Point], frame: _Frame, loads: Sequence[_Load]) -> str:
    """The web bars from left to right (Up, Down or I for upright), then supports and loads by panel and chord."""

    def spot(point: Point) -> str:
        return f"{place[point][0]}{'lu'[point[1]]}"

    web = "".join("I" if start[0] == end[0] else "DU"[end[1]] for start, end in bars if start[1] != end[1])
    held = "+".join(sorted(f"{''.join(ways)}@{spot(point)}" for point, ways in frame.supports.items()))
    forces = "+".join(sorted(f"F{way}@{spot(point)}" for point, way, _ in loads))
    return f"{web}/{held}/{forces}"


def drawn_truss(dice: Dice, bars: int, *, indeterminate: bool) -> tuple[Structure, Ask | None, str] | None:
    """In l, F and EA, with its redundant and its layout. Its first load is vertical."""
    frame = _frame(dice, bars, indeterminate)
    if frame is None or len(frame.supports) == len(frame.points) or not (loads := _loads(dice, frame)):
        return None
    return _structure(dice, frame, loads)


def _spread(dice: Dice, forces: Sequence[Ask], count: int) -> list[Ask]:
    """One from each of `count` equal runs, so that early and late steps are both marked."""
    return [
        dice.pick(forces[index * len(forces) // count : (index + 1) * len(forces) // count]) for index in range(count)
    ]


class TrussFamily(Family):
    bars: Annotated[int, Field(ge=5, le=11)]
    indeterminate: bool

    def _asks(
        self, dice: Dice, structure: Structure, redundant: Ask | None
    ) -> tuple[list[Ask], list[Ask], list[Expr]] | None:
        """What is asked, the bars that are asked in the auxiliary load cases, and the values of those."""
        free = [node for node in structure.nodes if node not in structure.supports]
        unit = redundant or Ask(dice.pick(free), dice.pick(("uz", "uz", "ux")))
        case = load_case(structure, redundant)
        real = JointByJoint(case)
        bars = [force for force in real.order if not force.is_reaction]
        loaded = [force for force in bars if real.values[force] != 0]
        zeros = len(bars) - len(loaded)
        # About the same effort for all: the zero bars follow from the rules, and enough rows of the table count.
        fewest, most = 1 if self.bars >= 7 else 0, (self.bars + 1) // 4
        if zeros != len(real.zero_bars) or not fewest <= zeros <= most:
            return None
        virtual = JointByJoint(unit_case(case, unit))
        both = [force for force in loaded if virtual.values[force] != 0]
        if len(both) < (3 if redundant else self.bars // 2 + 1):
            return None
        reactions = [force for force in real.order if force.is_reaction and real.values[force] != 0]
        if len(reactions) < 2 or not has_small_fractions(
            [real.values[force] for force in [*reactions, *loaded]], _LARGEST_IN_FORCE
        ):
            return None
        if redundant is None:
            samples = [dice.pick(both[1:])]
            # The two that act in one direction take a moment equation; the third is a mere sum of loads.
            reactions = [
                force for force in reactions if sum(other.quantity == force.quantity for other in reactions) > 1
            ]
            if not reactions:
                return None
            return [*reactions[:2], *_spread(dice, loaded, 3), unit], samples, [virtual.values[samples[0]]]
        samples = _spread(dice, both, 2)
        others = [force for force in both if force not in samples]
        reactions = [force for force in reactions if virtual.values[force] != 0] or reactions
        return [dice.pick(reactions), dice.pick(others), redundant], samples, [real.values[force] for force in samples]

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        if (drawn := drawn_truss(dice, self.bars, indeterminate=self.indeterminate)) is None:
            return None
        structure, redundant, layout = drawn
        # A small truss with a redundant has hardly a free node off the lines of its supports.
        if (redundant is None or self.bars > _SMALL) and has_load_into_support(structure):
            return None
        try:
            chosen = self._asks(dice, structure, redundant)
            if chosen is None:
                return None
            exact = Solution(structure)
        except ModelError:
            return None
        asks, samples, auxiliary = chosen
        results = [exact[ask] for ask in asks]
        limit = _LARGEST_IN_REDUNDANT if redundant else _LARGEST_IN_SHIFT * self.bars
        if exact.degree != (1 if self.indeterminate else 0) or not has_small_fractions(results, limit):
            return None
        if len(set(results)) < len(results):  # the same answer in two boxes would be points for nothing
            return None
        short = max(length.as_coeff_Mul()[0] for length in structure.lengths.values()) < 3
        items = (stock.given(dice, "l", "l" if short else "l_small"), stock.given(dice, "F"))
        largest = max(abs(Givens(items).sample(exact[bar_force(name)])) for name in structure.members)
        stiffness = stock.fitting(
            dice, "EA", lambda value: bool(_STRAINS[1] * largest <= value <= _STRAINS[0] * largest)
        )
        if stiffness is None:
            return None
        structure = replace(structure, givens=Givens((*items, stiffness)))
        work = partial(truss_problem, structure, asks, redundant=redundant, samples=samples)
        return draft(
            layout, (layout, structure.nodes, structure.loads, asks[-1]), structure.givens, [*results, *auxiliary], work
        )
