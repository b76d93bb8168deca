"""Draws a rigid beam or lever on elastic rods, with a load and perhaps a warmed rod or one that does not fit."""

from collections.abc import Mapping
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Any, ClassVar, Literal, NamedTuple

from klausurwerk.algebra.givens import Given, Givens
from klausurwerk.algebra.symbolic import rational, symbol
from klausurwerk.drawing.canvas import unit
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Stock, VettedFamily, draft
from klausurwerk.families.rod_layouts import GridRod, RodLayout, rod_layout
from klausurwerk.families.rod_response import RodResponse, RodStiffness, Shift
from klausurwerk.mechanics.loads import Heating, LackOfFit, LineLoad, Load, NodeLoad
from klausurwerk.mechanics.member_asks import MemberAsk
from klausurwerk.mechanics.structure import Ask, Member, Structure
from klausurwerk.mechanics.supports import Support
from klausurwerk.methods.rigid_beam.work import rigid_beam_problem
from klausurwerk.problem_files.brief import Brief

_L, _E, _A, _F, _Q = map(symbol, ("l", "E", "A", "F", "q_0"))
_ALPHA, _WARMING, _DELTA = map(symbol, ("alpha_T", "DeltaT", "delta"))
_NODES, _ANCHORS = "BCDG", "KPR"  # A, E and F are givens
_KINDS = ("beam", "beam", "lever", "lever", "hanging", "guided")
_GIVENS = {"temperature": ("alpha_T", "DeltaT"), "misfit": ("delta",), "none": ()}
_SIGNS = {"temperature": (1, 1, -1), "misfit": (-1, -1, 1), "none": (0,)}  # mostly warmer, and mostly too short
_TRIES = 600  # for a layout of the kind that was picked, so that the rarer kinds get their share
_TRIES_OF_VALUES = 60
_LARGEST_NUMBER = 1000  # of a numerator or denominator in a result
_LEAST_FLEXIBILITY = 0.08  # of that of all rods, so that each rod's stiffness matters
_STRESSES = (12e3, 220e3)  # kN/m², the least and the most in a rod
_SHIFTS = (1e-4, 1e-2)  # m, of the asked displacement
_FEATURE_SHARE = (0.15, 1.5)  # of what the load causes, that warming or a misfit adds to the result it changes most
_LEFT_OVER = 0.3  # of the larger of its two terms, that a result has at least
_LEAST_FORCE = 0.2  # of the largest force, since each is a difference of the others and the load
_GUESSED = (1, Fraction(1, 2))  # multiples of the load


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
    """The `special` rod is warmed or too long, or with the `sign` -1 cooled or too short. `shift` is asked."""

    layout: RodLayout
    feature: str
    special: GridRod
    sign: int
    shift: Shift
    forces: list[_Sum]  # of the rods, and then of the pin
    moves: list[_Sum]  # the asked displacement, and an asked rotation times l

    @property
    def names(self) -> dict[complex, str]:
        anchors = (rod.anchor for rod in self.layout.rods)
        return dict(zip(self.layout.path, _NODES, strict=False)) | dict(zip(anchors, _ANCHORS, strict=False))

    def causes(self, values: Mapping[str, Any]) -> tuple[Any, Any]:
        """The force and the length that a result's two numbers are multiples of, in floats or in symbols."""
        load = values["q_0"] * values["l"] if self.layout.between else values["F"]
        if self.feature == "temperature":
            return load, self.sign * values["alpha_T"] * values["DeltaT"] * values["l"]
        return load, self.sign * values.get("delta", 0)


def _is_plausible(setup: _Setup, givens: list[Given]) -> bool:
    """Whether stresses and the displacement have a usual size, ropes are taut, and no result is a small difference."""
    values = {each.name: float(each.value or 0) for each in givens}
    (load, free), stiffness = setup.causes(values), values["E"] * values["A"] / values["l"]
    forces = [each.terms(load, free * stiffness) for each in setup.forces]
    moves = [each.terms(load / stiffness, free) for each in setup.moves]
    stresses = [sum(terms) / (rod.area * values["A"]) for rod, terms in zip(setup.layout.rods, forces, strict=False)]
    if setup.layout.kind != "hanging":
        stresses = list(map(abs, stresses))
    sizes = [abs(sum(terms)) for terms in forces]
    changed = forces if any(feature for _, feature in forces) else moves[:1]
    share = max(abs(feature / own) for own, feature in changed)
    return (
        all(_STRESSES[0] <= each <= _STRESSES[1] for each in stresses)
        and _SHIFTS[0] <= abs(sum(moves[0])) <= _SHIFTS[1]
        and all(abs(sum(terms)) >= _LEFT_OVER * max(map(abs, terms)) for terms in (*forces, *moves))
        and min(sizes) >= _LEAST_FORCE * max(sizes)
        and (not free or _FEATURE_SHARE[0] <= share <= _FEATURE_SHARE[1])
    )


def _has_idle_stiffness(layout: RodLayout, self_stress: RodResponse) -> bool:
    """Whether one rod adds so little to the compatibility that a wrong stiffness would hardly show."""
    shares = [force**2 * rod.length / rod.area for rod, force in zip(layout.rods, self_stress.forces, strict=True)]
    return min(shares) <= _LEAST_FLEXIBILITY * sum(shares)


def _loads(setup: _Setup, beams: list[str], special: str) -> tuple[Load, ...]:
    layout = setup.layout
    first, last = map(layout.path.index, layout.between) if layout.between else (0, 0)
    loads: list[Load] = [LineLoad(name, "z", _Q, _Q) for name in beams[first:last]]
    if layout.pushed is not None:
        way = unit(layout.force)
        loads.append(NodeLoad(setup.names[layout.pushed], "z" if way.imag else "x", int(way.real + way.imag) * _F))
    if setup.feature == "temperature":
        loads.append(Heating(special, setup.sign * _WARMING))
    elif setup.feature == "misfit":
        loads.append(LackOfFit(special, setup.sign * _DELTA))
    return tuple(loads)


def _rod_names(layout: RodLayout) -> dict[GridRod, str]:
    return {rod: f"rod{number}" for number, rod in enumerate(layout.rods, 1)}


def _structure(setup: _Setup, givens: Givens) -> Structure:
    layout, names, rod_names = setup.layout, setup.names, _rod_names(setup.layout)
    nodes = {name: (int(point.real) * _L, int(point.imag) * _L) for point, name in names.items()}
    beams = {names[start] + names[end]: Member(names[start], names[end]) for start, end in pairwise(layout.path)}
    rods = {
        name: Member(
            names[rod.anchor],
            names[rod.node],
            EA=_E * rod.area * _A,
            bar=True,
            alpha=_ALPHA if setup.feature == "temperature" and rod == setup.special else None,
            rope=layout.kind == "hanging",
            area=rod.area * _A,
        )
        for rod, name in rod_names.items()
    }
    supports = {} if layout.held is None else {names[layout.held]: Support(("x", "z") if layout.is_pinned else ("x",))}
    supports |= {names[rod.anchor]: Support(("x", "z")) for rod in layout.rods}
    return Structure(nodes, beams | rods, supports, _loads(setup, list(beams), rod_names[setup.special]), givens)


class RigidBeamFamily(VettedFamily):
    indeterminate: bool
    feature: Literal["temperature", "misfit", "any", "none"]
    sketches: bool

    # The layouts differ little by construction, and a sample with only one kind must not shut out the other.
    spread: ClassVar[float] = 0.25

    def _setup(self, dice: Dice, kind: str, feature: str) -> _Setup | None:
        """A layout whose results are short, and neither zero nor to be guessed."""
        layout = rod_layout(dice, kind, int(self.indeterminate))
        if layout is None or not (stiffness := RodStiffness(layout)).is_stable:
            return None
        special = dice.pick(layout.rods)
        stretched = stiffness.to_elongation(special)
        has_equal_levers = layout.is_pinned and len(set(map(abs, stretched.forces))) == 1
        if self.indeterminate and (has_equal_levers or _has_idle_stiffness(layout, stretched)):
            return None
        loaded = stiffness.to_loads()
        # A displacement along a rod is just its elongation. That makes up for the further rod without a pin.
        along_rods = {(rod.node, "uz" if rod.reach.imag else "ux") for rod in layout.rods if not rod.is_inclined}
        shifts = [key for key in loaded.shifts if (key in along_rods) != layout.is_pinned]
        if not shifts or (kind == "hanging" and min(loaded.forces) <= 0):
            return None
        shift = dice.pick(shifts)

        def numbers(response: RodResponse) -> list[Fraction]:
            lift = [response.lift] if layout.is_pinned else []
            return [*response.forces, *lift, response.shifts[shift], response.turn]

        size = {"temperature": special.length, "misfit": 1, "none": 0}[feature]
        *forces, moved, turned = map(_Sum, numbers(loaded), (size * each for each in numbers(stretched)))
        moves = [moved] if self.indeterminate else [moved, turned]
        if not all(each.is_short for each in (*forces, *moves)) or (size and moved.by_feature == 0):
            return None
        plain = [abs(each.by_load) for each in forces if not each.by_feature]
        if len(set(plain)) < len(plain) or set(plain) & set(_GUESSED):
            return None
        return _Setup(layout, feature, special, dice.pick(_SIGNS[feature]), shift, forces, moves)

    def _brief(self, dice: Dice, setup: _Setup) -> Brief:
        """Every rod force, and the force of a pin, so that all layouts have as many boxes."""
        layout, rods, node = setup.layout, list(_rod_names(setup.layout).values()), setup.names[setup.shift[0]]
        asks = [Ask(rod, "N", 0) for rod in rods]
        if layout.is_pinned and layout.held is not None:
            asks.append(Ask(setup.names[layout.held], "Rz"))
        asks.append(Ask(node, setup.shift[1]))
        if not self.indeterminate:
            asks.append(Ask(node, "phi"))
        stresses = (MemberAsk(rod, "sigma") for rod in sorted(dice.shuffled(rods)[: 1 + self.indeterminate]))
        return Brief(tuple(asks), sketches=self.sketches, member_asks=tuple(stresses))

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        kind = dice.pick(_KINDS)
        feature = dice.pick(("temperature", "misfit")) if self.feature == "any" else self.feature
        setup = next(filter(None, (self._setup(dice, kind, feature) for _ in range(_TRIES))), None)
        if setup is None:
            return None
        layout = setup.layout
        names = ["l", "q_0" if layout.between else "F", "E", "A", *_GIVENS[feature]]
        choices = [stock.all(name) if stock.numeric else [Given(name)] for name in names]
        drawn = ([dice.pick(each) for each in choices] for _ in range(_TRIES_OF_VALUES))
        items = next((each for each in drawn if not stock.numeric or _is_plausible(setup, each)), None)
        if items is None:
            return None
        if layout.between and layout.force:
            items.insert(2, Given("F", unit="kN", relation=int(abs(layout.force)) * _Q * _L))
        givens, brief = Givens(tuple(items)), self._brief(dice, setup)
        load, free = setup.causes({name: symbol(name) for name in names})
        results = [rational(own) * load + rational(more) * free * _E * _A / _L for own, more in setup.forces]
        name = layout.name + ("" if feature == "none" else f"/{feature}")
        work = partial(rigid_beam_problem, _structure(setup, givens), brief)
        return draft(name, (layout, setup.special, setup.sign, brief.asks), givens, results, work)
