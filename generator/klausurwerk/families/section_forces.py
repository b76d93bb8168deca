"""Draws a determinate beam or frame of two or three regions, under a line load and a force."""

import cmath
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import accumulate, combinations
from math import radians, sqrt
from typing import Annotated, Literal, NamedTuple

import sympy
from pydantic import Field

from klausurwerk.algebra.givens import Given, Givens
from klausurwerk.algebra.symbolic import fraction, rational, symbol
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Stock, VettedFamily, draft
from klausurwerk.families.member_chains import LoadedChain, PointAction
from klausurwerk.families.poor_draws import has_load_into_support
from klausurwerk.families.posts import HOLDS, System
from klausurwerk.mechanics.course_loads import InclinedForce, ProjectedLoad
from klausurwerk.mechanics.loads import LineLoad, Load, NodeLoad
from klausurwerk.mechanics.member_asks import MemberAsk
from klausurwerk.mechanics.structure import Member, Structure
from klausurwerk.mechanics.supports import Support, TurnedSupport
from klausurwerk.methods.section_forces.work import section_forces_problem
from klausurwerk.problem_files.brief import Brief

# From left to right a member runs Level, Up, Down, or is a Rising or Falling rafter with the slope 3:4.
_WAYS = {"L": 1, "U": -1j, "D": 1j, "R": 1 - 0.75j, "F": 1 + 0.75j}
_FRAMES = {
    2: ("UL", "LD", "RL", "LF"),
    3: ("ULL", "LLD", "ULD", "ULD", "LUL", "LDL", "RLL", "LLF", "ULF", "RLD"),
}
_NODES = "ABCD"
_RAFTER = 4  # its width, in m or in l
_IN_SYMBOLS: dict[str, Sequence[float]] = {
    "span": (2, 3, 4, 4, 6),
    "overhang": (1, 1, 2),
    "height": (1, 2),
    "q_0": (1,),
    "F": (0.5, 1, 1, 1.5, 2, 3, 4),
}
_ORDINATES = {"uniform": (1, 1), "rising": (0, 1), "falling": (1, 0)}
_MOST_UNEVEN = 4  # the ratio of the longest member to the shortest, whose labels need room
_LAYOUTS = 8  # that one draw tries; with a hinge and in symbols, only one in some hundreds is fit
_TRIES = 10  # of values, for one layout
_SMALLEST = 0.04  # of the largest of its kind, for a force or moment that is asked
_DISTINCT = 0.02  # the share by which two results differ at least
_MARGIN = 1.05  # the factor by which the largest moment exceeds those at the nodes
_LARGEST_NUMBER, _LARGEST_DENOMINATOR = 500, 128  # of a result in symbols


class RegionLayout(NamedTuple):
    """`supports` has the kind at each held node. Angles are in degrees; the `tilt` is that of the roller."""

    shape: str
    supports: dict[int, str]
    hinge: int | None
    tilt: int
    loaded: int
    line_load: str
    forced: int
    angle: int

    @property
    def name(self) -> str:
        held = "+".join(
            f"{'tilted' if self.tilt and kind == 'roller' else kind}@{n}" for n, kind in self.supports.items()
        )
        hinge = "" if self.hinge is None else f"+hinge@{self.hinge}"
        force = "inclined" if self.angle % 90 else "vertical" if self.angle == 270 else "horizontal"
        return f"{self.shape}/{held}{hinge}/{self.line_load}@{self.loaded}/{force}@{self.forced}"

    @property
    def has_idle_part(self) -> bool:
        """Whether a free end has no load, or nothing happens at a node between two regions."""
        busy = {*self.supports, self.hinge, self.forced, self.loaded, self.loaded + 1}
        corners = {node for node in range(1, len(self.shape)) if self.shape[node - 1] != self.shape[node]}
        return not busy | corners >= set(range(len(self.shape) + 1))

    @property
    def hides_force(self) -> bool:
        """Whether its arrow would run along a straight beam, or slant through the line load."""
        if self.angle % 90:
            return self.forced == (self.loaded if self.angle < 270 else self.loaded + 1)
        return self.angle != 270 and self.forced > 0 and self.shape[self.forced - 1 : self.forced + 1] == "LL"

    @property
    def load_way(self) -> complex:
        """Wind blows against a column from outside, and all else acts downwards."""
        return {"U": 1, "D": -1}.get(self.shape[self.loaded], 1j)


class RegionSizes(NamedTuple):
    """In m and kN, or as multiples of l and q_0. The `extents` are widths, and for columns heights."""

    extents: list[Fraction]
    line_load: Fraction
    force: Fraction


def _choices(stock: Stock) -> dict[str, list[Fraction]]:
    if not stock.numeric:
        return {name: list(map(Fraction, values)) for name, values in _IN_SYMBOLS.items()}
    return {name: [fraction(given.value) for given in stock.all(name)] for name in _IN_SYMBOLS}


def _sizes(dice: Dice, choices: dict[str, list[Fraction]], layout: RegionLayout) -> RegionSizes:
    def pick(name: str) -> Fraction:
        return dice.pick(choices[name])

    def extent(member: int) -> Fraction:
        if layout.shape[member] in "RF":
            return Fraction(_RAFTER)
        if layout.shape[member] in "UD":
            return pick("height")
        return pick("span" if member == layout.loaded or layout.shape == "ULD" else "overhang")

    return RegionSizes([extent(member) for member in range(len(layout.shape))], pick("q_0"), pick("F"))


def _chain(layout: RegionLayout, sizes: RegionSizes, *, numeric: bool) -> LoadedChain:
    spans = [_WAYS[kind] * float(extent) for kind, extent in zip(layout.shape, sizes.extents, strict=True)]
    points, held = list(accumulate(spans, initial=0j)), []
    for node, kind in layout.supports.items():
        down = 1j * cmath.exp(-1j * radians(layout.tilt)) if kind == "roller" else 1j
        actions = {"x": (1, 0), "z": (down, 0), "phi": (0, 1)}
        held += [PointAction(node, points[node], *actions[way]) for way in HOLDS[kind]]
    size = float(sizes.force) * (sqrt(2) if layout.angle % 90 and not numeric else 1)
    force = PointAction(layout.forced, points[layout.forced], size * cmath.exp(-1j * radians(layout.angle)))
    per_length = layout.load_way * float(sizes.line_load) / abs(_WAYS[layout.shape[layout.loaded]])
    first, last = (per_length * each for each in _ORDINATES[layout.line_load])
    return LoadedChain(points, held, layout.hinge, force, layout.loaded, (first, last))


def _is_short(value: float, denominator: int) -> bool:
    """Whether it is a small fraction."""
    near = Fraction(value).limit_denominator(denominator)
    return abs(near - value) < 1e-9 and abs(near.numerator) <= _LARGEST_NUMBER


def _are_handy(layout: RegionLayout, chain: LoadedChain, results: Sequence[float], *, numeric: bool) -> bool:
    """Without angles, reactions in numbers have two decimals at most. In symbols, no result is a sum with a root."""
    reactions = results[:-2]
    if numeric:
        return bool(layout.angle % 90 or layout.tilt) or all(
            abs(100 * each - round(100 * each)) < 1e-6 for each in reactions
        )
    tip = chain.section_forces(reactions, layout.loaded, _ORDINATES[layout.line_load][0])[2]
    is_plain_root = layout.line_load != "uniform" and abs(tip) < 1e-9
    checked = reactions if is_plain_root else results
    return all(any(_is_short(each / root, _LARGEST_DENOMINATOR) for root in (1, sqrt(2))) for each in checked)


def _results(chain: LoadedChain, reactions: Sequence[float]) -> list[float] | None:
    """The reactions, then the place and the size of the largest moment, if these are fit to be asked."""
    length, members = abs(chain.span(chain.loaded)), range(len(chain.points) - 1)
    if (extreme := chain.extreme(reactions)) is None or not 0.03 < abs(extreme[0] / length - 0.5) < 0.38:
        return None
    moments = [abs(chain.section_forces(reactions, member, 1)[2]) for member in members]
    if max(moments[:-1]) < _SMALLEST * abs(extreme[1]):  # one of those between the regions is a checkpoint
        return None
    largest = max(*moments, abs(chain.section_forces(reactions, 0, 0)[2]))
    results = [*reactions, *extreme]
    pairs = combinations(map(abs, results), 2)
    are_distinct = all(abs(first - second) > _DISTINCT * first for first, second in pairs)
    return results if are_distinct and abs(extreme[1]) > _MARGIN * largest else None


def _telling_regions(chain: LoadedChain, reactions: Sequence[float]) -> list[int]:
    """Those in which none of N, Q and M is zero throughout. There are none if a reaction is next to zero."""
    least = _SMALLEST * max(map(abs, reactions))

    def is_telling(member: int) -> bool:
        ends = zip(*(chain.section_forces(reactions, member, side) for side in (0, 1)), strict=True)
        normal, shear, _ = (max(map(abs, pair)) for pair in ends)
        return bool(min(normal, shear) > least)

    return list(filter(is_telling, range(len(chain.points) - 1))) if min(map(abs, reactions)) > least else []


def _structure(layout: RegionLayout, sizes: RegionSizes, *, numeric: bool) -> Structure:
    unit, q, force, givens = sympy.S.One, rational(sizes.line_load), rational(sizes.force), Givens()
    if not numeric:
        unit, q = symbol("l"), symbol("q_0")
        relation = force * q * unit * (sympy.sqrt(2) if layout.angle % 90 else 1)
        force, givens = symbol("F"), Givens((Given("q_0"), Given("l"), Given("F", relation=relation)))
    nodes, members = {_NODES[0]: (sympy.S.Zero, sympy.S.Zero)}, {}
    for number, (kind, extent) in enumerate(zip(layout.shape, sizes.extents, strict=True)):
        start, end, way = _NODES[number], _NODES[number + 1], complex(_WAYS[kind])
        right, down = (rational(Fraction(part) * extent) * unit for part in (way.real, way.imag))
        nodes[end] = nodes[start][0] + right, nodes[start][1] + down
        members[start + end] = Member(start, end, hinges=(False, number + 1 == layout.hinge))
    supports = {
        _NODES[node]: TurnedSupport(HOLDS[kind], angle=sympy.pi * layout.tilt / 180)
        if layout.tilt and kind == "roller"
        else Support(HOLDS[kind])
        for node, kind in layout.supports.items()
    }
    member, node, way = list(members)[layout.loaded], _NODES[layout.forced], complex(layout.load_way)
    first, last = (int(way.real + way.imag) * each * q for each in _ORDINATES[layout.line_load])
    spread: Load = LineLoad(member, "x" if way.real else "z", first, last)
    if layout.shape[layout.loaded] in "RF":
        spread = ProjectedLoad(member, "z", first, last)
    single: Load = InclinedForce(node, force, sympy.pi * layout.angle / 180)
    if layout.angle % 90 == 0:
        single = NodeLoad(node, "z" if layout.angle == 270 else "x", -force if layout.angle == 180 else force)
    return Structure(nodes, members, supports, (spread, single), givens)


class SectionForcesFamily(VettedFamily):
    system: System
    regions: Annotated[int, Field(ge=2, le=3)]
    hinge: bool
    line_load: Literal["any", "uniform", "triangular"]
    sketches: bool

    def _supports(self, dice: Dice, shape: str) -> tuple[dict[int, str], int | None] | None:
        """The supports stand at the ends or under a level beam, and a clamp only at an end."""
        last = len(shape)
        places = [node for node in range(last + 1) if node in (0, last) or shape[node - 1 : node + 1] == "LL"]
        kinds: Sequence[str] = ("pin", "roller")
        if self.hinge:
            kinds = dice.pick((("clamp", "roller"), ("pin", "pin")))
        supports = dict(sorted(zip(dice.shuffled(places), kinds, strict=False)))
        hinge = dice.pick(range(1, last)) if self.hinge else None
        is_clamped_inside = any(kind == "clamp" and 0 < node < last for node, kind in supports.items())
        return None if hinge in supports or is_clamped_inside else (supports, hinge)

    def _layout(self, dice: Dice, shape: str, *, numeric: bool) -> RegionLayout | None:
        """A beam gets its normal force from an inclined force or a tilted roller."""
        if (held := self._supports(dice, shape)) is None:
            return None
        (supports, hinge), slopes = held, (30, 45, 60) if numeric else (45,)
        if not (free := [node for node in range(len(shape) + 1) if node not in supports and node != hinge]):
            return None
        loaded, tilt, angle = dice.pick(range(len(shape))), 0, 270 + dice.sign() * dice.pick(slopes)
        is_beam, rollers = set(shape) == {"L"}, [node for node, kind in supports.items() if kind == "roller"]
        may_tilt = rollers and shape[min(rollers[0], len(shape) - 1)] == "L" and (is_beam or len(shape) == 2)
        if may_tilt and dice.pick((True, False, False)):
            tilt, angle = dice.sign() * dice.pick(slopes[:2]), 270 if is_beam else dice.pick((0, 180, 270))
        elif not is_beam:
            angle = dice.pick((0, 0, 180, 180, 270, angle))
        shapes = {"uniform": ["uniform"], "triangular": ["rising", "falling"], "any": ["uniform", *_ORDINATES]}
        line_load = dice.pick(shapes[self.line_load])
        layout = RegionLayout(shape, supports, hinge, tilt, loaded, line_load, dice.pick(free), angle)
        is_drifted_snow = shape[loaded] in "RF" and line_load != "uniform"
        return None if layout.has_idle_part or layout.hides_force or is_drifted_snow else layout

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        return next(filter(None, (self._attempt(dice, stock) for _ in range(_LAYOUTS))), None)

    def _attempt(self, dice: Dice, stock: Stock) -> Draft | None:
        count = 3 if self.hinge else self.regions
        is_beam = dice.pick((True, False, False, False)) if self.system == "any" else self.system == "beam"
        layout = self._layout(dice, "L" * count if is_beam else dice.pick(_FRAMES[count]), numeric=stock.numeric)
        if layout is None:
            return None
        choices = _choices(stock)
        for _ in range(_TRIES):
            sizes = _sizes(dice, choices, layout)
            if max(sizes.extents) > _MOST_UNEVEN * min(sizes.extents):
                continue
            chain = _chain(layout, sizes, numeric=stock.numeric)
            reactions = chain.reactions()
            regions = _telling_regions(chain, reactions) if reactions else []
            if not reactions or layout.loaded not in regions or len(regions) < 2:
                return None
            if (results := _results(chain, reactions)) and _are_handy(layout, chain, results, numeric=stock.numeric):
                other = dice.pick([each for each in regions if each != layout.loaded])
                return self._draft(layout, _structure(layout, sizes, numeric=stock.numeric), other, results)
        return None

    def _draft(self, layout: RegionLayout, structure: Structure, other: int, results: list[float]) -> Draft | None:
        """The functions are asked in the loaded region and in the `other`."""
        is_inclined_on_beam = layout.angle % 90 and set(layout.shape) == {"L"}  # its one part is the normal force
        if not is_inclined_on_beam and has_load_into_support(structure):
            return None
        names = list(structure.members)
        functions = [MemberAsk(names[n], f"{each}(x)") for n in sorted((layout.loaded, other)) for each in "NQM"]
        largest = [MemberAsk(names[layout.loaded], each) for each in ("x_max", "M_max")]
        brief = Brief(tuple(structure.reactions), member_asks=(*functions, *largest), sketches=self.sketches)
        shape = (structure.nodes, structure.members, structure.supports, structure.loads, other)
        work = partial(section_forces_problem, structure, brief)
        return draft(layout.name, shape, structure.givens, map(sympy.Float, results), work)
