"""Draws a truss with two zero bars, two bars to find at joints, and three to find by a Ritter cut."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from itertools import combinations, pairwise, permutations, product
from math import atan2, pi
from typing import ClassVar, Literal, NamedTuple

import numpy as np
import sympy

from klausurwerk.algebra.floats import Floats
from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import symbol
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Stock, VettedFamily, draft
from klausurwerk.families.panel_trusses import Bar, PanelTruss, Spot, panel_truss, with_other_sizes
from klausurwerk.families.poor_draws import has_small_fractions
from klausurwerk.mechanics.course_loads import InclinedForce
from klausurwerk.mechanics.directions import SHIFTS, Direction
from klausurwerk.mechanics.loads import Load, NodeLoad
from klausurwerk.mechanics.structure import Member, Structure
from klausurwerk.mechanics.supports import Support
from klausurwerk.methods.truss.forces import Ways, shortest_way, truss_forces_problem
from klausurwerk.methods.truss.model import bar_force
from klausurwerk.problem_files.brief import Brief

_F, _A = symbol("F"), symbol("a")
_NAMES = "ABCDGHKLMN"  # E and F would be taken for the modulus and the force
_NOISE = 1e-9
_DISTINCT = 0.04  # the share by which two results must differ, so that none passes for another
_LARGEST_NUMBER = 40  # of a numerator or denominator in a result
_JOINT_EQUATIONS = 3  # one for a bar on the way, and one for each that is asked
_SHAPES, _SIZES = 100, 12  # that one attempt screens, and the sizes of the forces that it tries on each

_Reaction = tuple[Spot, Direction]


@lru_cache(maxsize=256)
def _influences(bars: tuple[Bar, ...], reactions: tuple[_Reaction, ...]) -> tuple[dict[Spot, int], Floats]:
    """The first of each node's two columns, and the matrix that takes the loads to the bar forces and reactions."""
    rows = {spot: 2 * number for number, spot in enumerate(sorted({spot for bar in bars for spot in bar}))}
    matrix = np.zeros((2 * len(rows),) * 2)
    for column, (start, end) in enumerate(bars):
        way = complex(end[0] - start[0], start[1] - end[1])
        for spot, pull in ((start, way / abs(way)), (end, -way / abs(way))):
            matrix[rows[spot] : rows[spot] + 2, column] = pull.real, pull.imag
    for column, (spot, direction) in enumerate(reactions, len(bars)):
        matrix[rows[spot] + SHIFTS.index(direction), column] = 1
    return rows, -np.linalg.inv(matrix)


def _solved(truss: PanelTruss) -> tuple[dict[Bar, float], dict[_Reaction, float]]:
    """The bar forces and the reactions in multiples of F, from the equilibrium of all joints in floats."""
    reactions = tuple((spot, way) for spot, ways in truss.supports.items() for way in ways)
    columns, matrix = _influences(truss.bars, reactions)
    loads = np.zeros(len(matrix))
    for spot, force in truss.loads.items():
        loads[columns[spot] : columns[spot] + 2] = force
    values = (matrix @ loads).tolist()
    return dict(zip(truss.bars, values, strict=False)), dict(zip(reactions, values[len(truss.bars) :], strict=True))


def _halves(bars: Sequence[Bar]) -> tuple[Sequence[Bar], Sequence[Bar]]:
    return bars[: len(bars) // 2], bars[len(bars) // 2 :]


def _are_distinct(values: Sequence[float]) -> bool:
    return all(high - low > _DISTINCT * high + _NOISE for low, high in pairwise(sorted([0, *map(abs, values)])))


def _at_two_joints(truss: PanelTruss, stressed: Sequence[Bar]) -> Iterator[tuple[Bar, tuple[Bar, Bar]]]:
    """A bar from a joint with two stressed bars to one with three, and two of the further bars at these joints.

    The bar that is left over is level or upright, so that one sum does without it.
    """
    at = {spot: [bar for bar in stressed if spot in bar] for spot in truss.spots}
    for bar in stressed:
        for first, second in permutations(bar):
            if (len(at[first]), len(at[second])) == (2, 3):
                others = [other for other in (*at[first], *at[second]) if other != bar]
                for start, end in others:
                    if start[0] == end[0] or start[1] == end[1]:
                        one, other = (each for each in others if each != (start, end))
                        yield bar, (one, other)


class _Asked(NamedTuple):
    zero_bars: list[Bar]
    by_joints: tuple[Bar, Bar]
    by_cut: list[Bar]


def _zero_bars(truss: PanelTruss, forces: dict[Bar, float]) -> list[Bar]:
    """The zero bars if each half of the numbers has one, and else none."""
    found = [[bar for bar in half if abs(forces[bar]) < _NOISE] for half in _halves(truss.bars)]
    return [bars[0] for bars in found] if all(len(bars) == 1 for bars in found) else []


def _fair_asks(truss: PanelTruss, cuts: Sequence[list[Bar]]) -> list[_Asked]:
    """The ways to ask so that no bar force is as large as another result or as a load."""
    forces, reactions = _solved(truss)
    if not (zero_bars := _zero_bars(truss, forces)) or not _are_distinct(list(reactions.values())):
        return []
    sizes = {abs(part) for force in truss.loads.values() for part in force}
    cuts = [cut for cut in cuts if _are_distinct([*(forces[bar] for bar in cut), *reactions.values()])]
    joints = _at_two_joints(truss, [bar for bar in truss.bars if bar not in zero_bars]) if cuts else ()
    found = []
    for cut, (on_the_way, by_joints) in product(cuts, joints):
        values = [forces[bar] for bar in (on_the_way, *by_joints, *cut)]
        is_a_load = any(abs(abs(value) - size) < _NOISE for value in values for size in sizes)
        if not is_a_load and _are_distinct([*values, *reactions.values()]):
            found.append(_Asked(zero_bars, by_joints, cut))
    return found


def _slopes(cut: Sequence[Bar]) -> bool:
    """Whether no two of the bars are parallel."""
    ways = [complex(*end) - complex(*start) for start, end in cut]
    return all(abs((first / second).imag) > _NOISE for first, second in combinations(ways, 2))


def _has_load_into_support(truss: PanelTruss) -> bool:
    """Whether a vertical force stands in line with a support that takes it."""
    held = {x for (x, _), ways in truss.supports.items() if "z" in ways}
    return any(x in held and not right for (x, _), (right, _) in truss.loads.items())


def _load(node: str, right: int, down: int) -> Load:
    if right and down:
        eighths = round(4 * atan2(-down, right) / pi) % 8
        return InclinedForce(node, sympy.sqrt(2) * down * _F, eighths * sympy.pi / 4)
    return NodeLoad(node, "x", right * _F) if right else NodeLoad(node, "z", down * _F)


class TrussForcesFamily(VettedFamily):
    chords: Literal["parallel", "sloping"]
    inclined: bool
    sketches: bool

    spread: ClassVar[float] = 0.15

    def _screened(self, dice: Dice) -> tuple[PanelTruss, _Asked] | None:
        """Finds a shape with the right zero bars, and then sizes for its forces. All is done in floats."""
        sloping = self.chords == "sloping"
        for _ in range(_SHAPES):
            truss = panel_truss(dice, sloping=sloping, inclined=self.inclined)
            if not truss.has_clear_arrows or _has_load_into_support(truss) or not _zero_bars(truss, _solved(truss)[0]):
                continue
            cuts = [cut for cut in truss.upright_cuts if len(cut) == 3 and _slopes(cut) == sloping]
            for _ in range(_SIZES if cuts else 0):
                if fair := _fair_asks(resized := with_other_sizes(dice, truss), cuts):
                    return resized, dice.pick(fair)
        return None

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        if (screened := self._screened(dice)) is None:
            return None
        truss, (zero_bars, by_joints, by_cut) = screened
        names = dict(zip(truss.spots, _NAMES, strict=False))
        bars = {bar: bar_force(names[bar[0]] + names[bar[1]]) for bar in truss.bars}
        is_small = max(x for x, _ in truss.spots) <= 4
        givens = Givens((stock.given(dice, "a", "a" if is_small else "a_small"), stock.given(dice, "F")))
        structure = Structure(
            {name: (x * _A, -y * _A) for (x, y), name in names.items()},
            {force.owner: Member(names[start], names[end], bar=True) for (start, end), force in bars.items()},
            {names[spot]: Support(truss.supports[spot]) for spot in truss.spots if spot in truss.supports},
            tuple(_load(names[spot], *force) for spot, force in truss.loads.items()),
            givens,
        )
        groups = tuple(tuple(bars[bar] for bar in half) for half in _halves(truss.bars))
        ways = Ways(groups, tuple(bars[bar] for bar in by_joints), tuple(bars[bar] for bar in by_cut))
        asks = (*structure.reactions, *ways.by_joints, *ways.by_cut)
        statics = shortest_way(structure, asks, ways)
        at_joints = [force for step in statics.steps if step.kind == "joint" for force in step.forces]
        results = [statics.values[ask] for ask in asks]
        if (
            set(statics.zero_bars) != {bars[bar] for bar in zero_bars}
            or len(at_joints) != _JOINT_EQUATIONS
            or set(at_joints) & set(ways.by_cut)
            or not has_small_fractions(results, _LARGEST_NUMBER)
        ):
            return None
        work = partial(truss_forces_problem, structure, Brief(asks, sketches=self.sketches), ways)
        return draft(truss.layout, (structure.nodes, structure.loads, truss.layout, ways), givens, results, work)
