"""Draws a rigid beam or lever on elastic rods, with a load and perhaps a warmed rod or one that does not fit."""

from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import ClassVar, Literal, NamedTuple

import sympy

from klausurwerk.algebra.givens import Given, Givens
from klausurwerk.algebra.symbolic import Expr, rational, symbol
from klausurwerk.drawing.canvas import unit
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Stock, VettedFamily, draft
from klausurwerk.families.rod_layouts import GridRod, RodLayout, rod_layout
from klausurwerk.mechanics.loads import Heating, LackOfFit, LineLoad, Load, NodeLoad
from klausurwerk.mechanics.member_asks import MemberAsk
from klausurwerk.mechanics.structure import Ask, Member, Structure
from klausurwerk.mechanics.supports import Support
from klausurwerk.methods.rigid_beam.work import rigid_beam_problem
from klausurwerk.problem_files.brief import Brief

_L, _E, _A, _F, _Q = map(symbol, ("l", "E", "A", "F", "q_0"))
_ALPHA, _WARMING, _DELTA = map(symbol, ("alpha_T", "DeltaT", "delta"))
_NODES, _ANCHORS = "BCDGH", "KPR"  # A, E and F are givens
_KINDS = ("beam", "beam", "lever", "lever", "hanging", "guided")
_TRIES = 400  # for a layout of the kind that was picked, so that the rarer kinds get their share
_TRIES_OF_VALUES = 12
_LARGEST_NUMBER = 1000  # of a numerator or denominator in a result
_STRESSES = (12e3, 220e3)  # kN/m², the least and the most in a rod
_SHIFTS = (1e-4, 2e-2)  # m, of the asked displacement
_FEATURE_SHARE = (0.15, 1.5)  # of what the load causes, that warming or a misfit adds to the result it changes most
_LEFT_OVER = 0.3  # of the larger of its two terms, that a result has at least
_GUESSED = (1, Fraction(1, 2))  # multiples of the load


class _Response(NamedTuple):
    """What one cause does, for l = EA = 1. `lift` is the upward force of the pin, and `shifts` are u and w."""

    forces: list[Fraction]
    lift: Fraction
    shifts: dict[tuple[complex, str], Fraction]
    turn: Fraction


def _response(layout: RodLayout, stretched: GridRod | None = None) -> _Response | None:
    """To a load of 1, or to a free elongation of 1 in the `stretched` rod. None for a mechanism.

    It is a quick stiffness solution in the sinking and the rotation, and serves only to screen the draws.
    """
    centre, sinks = layout.held or 0, not layout.is_pinned

    def along(point: complex, way: complex) -> tuple[Fraction, Fraction]:
        """The displacement along `way`, times its length, for a unit sinking and a unit clockwise rotation."""
        return Fraction(way.imag * sinks), Fraction(((point - centre) * 1j * way.conjugate()).real)

    rows = [[part / rod.length for part in along(rod.node, -rod.reach)] for rod in layout.rods]
    springs = [Fraction(rod.area, rod.length) for rod in layout.rods]
    (a, b), (_, d) = (
        [sum(k * row[i] * row[j] for k, row in zip(springs, rows, strict=True)) for j in (0, 1)] for i in (0, 1)
    )
    a = a if sinks else Fraction(1)
    if a * d == b * b or not all(map(any, rows)):
        return None
    loads = [] if stretched else layout.resultants
    drive = [sum(along(*load)[index] for load in loads) for index in (0, 1)]
    if stretched:
        index = layout.rods.index(stretched)
        drive = [springs[index] * part for part in rows[index]]
    sinking, turn = (drive[0] * d - drive[1] * b) / (a * d - b * b), (drive[1] * a - drive[0] * b) / (a * d - b * b)
    forces = [
        spring * (row[0] * sinking + row[1] * turn - (rod == stretched))
        for rod, row, spring in zip(layout.rods, rows, springs, strict=True)
    ]
    lift = sum(Fraction(load.imag) for _, load in loads) + sum(
        force * int(rod.reach.imag) / rod.length for rod, force in zip(layout.rods, forces, strict=True)
    )
    shifts = {
        (node, name): parts[0] * sinking + parts[1] * turn
        for node in layout.path
        for name, way in (("ux", 1 + 0j), ("uz", 1j))
        if any(parts := along(node, way))
    }
    return _Response(forces, lift, shifts, turn)


class _Sum(NamedTuple):
    """A result as a number times what the load gives, plus one times what the warming or misfit gives."""

    by_load: Fraction
    by_feature: Fraction

    @property
    def is_short(self) -> bool:
        return self.by_load != 0 and all(max(abs(each.numerator), each.denominator) <= _LARGEST_NUMBER for each in self)

    def terms(self, load: float, feature: float) -> tuple[float, float]:
        return float(self.by_load) * load, float(self.by_feature) * feature


class _Setup(NamedTuple):
    """`free` is ±δ or ±α ΔT l of the `special` rod, whichever the `feature` is. `shift` is the asked displacement."""

    layout: RodLayout
    feature: str
    special: GridRod
    free: Expr
    shift: tuple[complex, str]
    forces: list[_Sum]  # of the rods, and then of the pin
    moves: list[_Sum]  # the asked displacement, and the rotation times l

    @property
    def load(self) -> Expr:
        return _Q * _L if self.layout.between else _F


def _is_plausible(setup: _Setup, givens: Givens) -> bool:
    """Whether stresses and the displacement have a usual size, ropes are taut, and no result is a small difference."""
    load, free, stiffness, area = (float(givens.value(each)) for each in (setup.load, setup.free, _E * _A / _L, _A))
    forces = [each.terms(load, free * stiffness) for each in setup.forces]
    moves = [each.terms(load / stiffness, free) for each in setup.moves]
    stresses = [sum(terms) / (rod.area * area) for rod, terms in zip(setup.layout.rods, forces, strict=False)]
    changed = forces if any(feature for _, feature in forces) else moves[:1]
    share = max(abs(feature / own) for own, feature in changed)
    return (
        all(
            _STRESSES[0] <= (each if setup.layout.kind == "hanging" else abs(each)) <= _STRESSES[1] for each in stresses
        )
        and _SHIFTS[0] <= abs(sum(moves[0])) <= _SHIFTS[1]
        and all(abs(sum(terms)) >= _LEFT_OVER * max(map(abs, terms)) for terms in (*forces, *moves))
        and (not free or _FEATURE_SHARE[0] <= share <= _FEATURE_SHARE[1])
    )


def _structure(setup: _Setup, givens: Givens) -> Structure:
    layout, special = setup.layout, setup.special
    names = dict(zip(layout.path, _NODES, strict=False)) | dict(
        zip((rod.anchor for rod in layout.rods), _ANCHORS, strict=False)
    )
    nodes = {name: (int(point.real) * _L, int(point.imag) * _L) for point, name in names.items()}
    members = {names[start] + names[end]: Member(names[start], names[end]) for start, end in pairwise(layout.path)}
    for number, rod in enumerate(layout.rods, 1):
        alpha = _ALPHA if setup.feature == "temperature" and rod == special else None
        members[f"rod{number}"] = Member(
            names[rod.anchor],
            names[rod.node],
            EA=_E * rod.area * _A,
            bar=True,
            alpha=alpha,
            rope=layout.kind == "hanging",
            area=rod.area * _A,
        )
    supports = {} if layout.held is None else {names[layout.held]: Support(("x", "z") if layout.is_pinned else ("x",))}
    supports |= {names[rod.anchor]: Support(("x", "z")) for rod in layout.rods}
    first, last = map(layout.path.index, layout.between) if layout.between else (0, 0)
    loads: list[Load] = [LineLoad(name, "z", _Q, _Q) for name in list(members)[first:last]]
    if layout.pushed is not None:
        way = unit(layout.force)
        loads.append(NodeLoad(names[layout.pushed], "z" if way.imag else "x", int(way.real + way.imag) * _F))
    name = f"rod{layout.rods.index(special) + 1}"
    if setup.feature == "temperature":
        loads.append(Heating(name, setup.free / (_ALPHA * _L)))
    elif setup.feature == "misfit":
        loads.append(LackOfFit(name, setup.free))
    return Structure(nodes, members, supports, tuple(loads), givens)


class RigidBeamFamily(VettedFamily):
    indeterminate: bool
    feature: Literal["temperature", "misfit", "any", "none"]
    sketches: bool

    spread: ClassVar[float] = 0.13

    def _setup(self, dice: Dice, kind: str, feature: str) -> _Setup | None:
        """A layout whose results are short, and neither zero nor to be guessed."""
        layout = rod_layout(dice, kind, int(self.indeterminate))
        if layout is None or (loaded := _response(layout)) is None:
            return None
        if kind == "hanging" and min(loaded.forces) <= 0:
            return None
        special = dice.pick(layout.rods)
        other = _response(layout, special) if feature != "none" else None
        size = special.length if feature == "temperature" else 1  # α ΔT times this is its elongation, over l
        free = {
            "temperature": dice.pick((1, 1, -1)) * _ALPHA * _WARMING * _L,
            "misfit": dice.pick((-1, -1, 1)) * _DELTA,
        }
        # A displacement along a rod is just its elongation. That makes up for the further equation of three rods.
        along_rods = {(rod.node, "uz" if rod.reach.imag else "ux") for rod in layout.rods if not rod.is_inclined}
        shifts = [key for key in loaded.shifts if (key in along_rods) == (len(layout.rods) > 2)]
        if not shifts:
            return None
        shift = dice.pick(shifts)

        def numbers(response: _Response) -> list[Fraction]:
            lift = [response.lift] if layout.is_pinned else []
            return [*response.forces, *lift, response.shifts[shift], response.turn]

        by_load = numbers(loaded)
        by_feature = [size * each for each in numbers(other)] if other else [Fraction(0)] * len(by_load)
        *forces, moved, turned = map(_Sum, by_load, by_feature)
        moves = [moved] if self.indeterminate else [moved, turned]
        if not all(each.is_short for each in (*forces, *moves)) or (other and moved.by_feature == 0):
            return None
        if any(abs(each.by_load) in _GUESSED and not each.by_feature for each in forces):
            return None
        return _Setup(layout, feature, special, free.get(feature, sympy.S.Zero), shift, forces, moves)

    def _brief(self, dice: Dice, setup: _Setup) -> Brief:
        """Every rod force, and the force of a pin, so that all layouts have as many boxes."""
        layout, names = setup.layout, dict(zip(setup.layout.path, _NODES, strict=False))
        rods = [f"rod{number}" for number in range(1, len(layout.rods) + 1)]
        asks = [Ask(rod, "N", 0) for rod in rods]
        if layout.is_pinned and layout.held is not None:
            asks.append(Ask(names[layout.held], "Rz"))
        asks.append(Ask(names[setup.shift[0]], setup.shift[1]))
        if not self.indeterminate:
            asks.append(Ask(asks[-1].owner, "phi"))
        stressed = sorted(dice.shuffled(rods)[: 1 + self.indeterminate])
        return Brief(
            tuple(asks), sketches=self.sketches, member_asks=tuple(MemberAsk(rod, "sigma") for rod in stressed)
        )

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        kind = dice.pick(_KINDS)
        feature = dice.pick(("temperature", "misfit")) if self.feature == "any" else self.feature
        setup = next(filter(None, (self._setup(dice, kind, feature) for _ in range(_TRIES))), None)
        if setup is None:
            return None
        names = ["l", "F" if setup.load == _F else "q_0", "E", "A"]
        names += {"temperature": ["alpha_T", "DeltaT"], "misfit": ["delta"], "none": []}[feature]
        has_both = setup.layout.between and setup.layout.force
        related = [Given("F", unit="kN", relation=int(abs(setup.layout.force)) * _Q * _L)] if has_both else []
        drawn = (Givens((*(stock.given(dice, name) for name in names), *related)) for _ in range(_TRIES_OF_VALUES))
        givens = next((each for each in drawn if not stock.numeric or _is_plausible(setup, each)), None)
        if givens is None:
            return None
        structure, brief = _structure(setup, givens), self._brief(dice, setup)
        results = [
            rational(own) * setup.load + rational(more) * setup.free * _E * _A / _L for own, more in setup.forces
        ]
        layout = setup.layout.name + ("" if feature == "none" else f"/{feature}")
        shape = setup.layout, setup.special, setup.free, brief.asks
        return draft(layout, shape, givens, results, partial(rigid_beam_problem, structure, brief))
