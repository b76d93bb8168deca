"""Finds what a teacher would not set: a load that does nothing, an extreme right beside a node, ugly fractions.

`asks.finished` makes these checks for a beam or frame. A family that makes its `Draft` itself calls those that apply.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any, Literal

import numpy as np
import sympy

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.mechanics.loads import Load, NodeLoad
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.working.runs import runs_of

Diagram = Literal["M", "w"]
_HAIR = 0.05  # of the span: an extreme lies at a node, or at least this far from it
_NOISE = 1e-7
_FLATTEST = 0.06  # of the largest moment, for the sag of a parabola over its chord
_VISIBLE = 0.01  # of a member's largest ordinate; a smaller extreme is not labelled
_RIVAL = 0.95  # of the largest extreme; a second one that is larger could be taken for it
_WAYS = {"x": 1, "z": 1j}
_SHARES = np.linspace(0, 1, 9)
_POLYNOMIAL = np.polynomial.polynomial
# Gives the coefficients of a polynomial of degree 5 from its value, slope and curvature at 0 and at 1
_FROM_ENDS = np.linalg.inv(
    [[_POLYNOMIAL.polyval(at, _POLYNOMIAL.polyder(unit, n)) for unit in np.eye(6)] for at in (0, 1) for n in range(3)]
)


def has_small_fractions(results: Sequence[Expr], limit: int) -> bool:
    """Whether no result is zero, and none has a numerator or denominator above the limit."""
    numbers = (number for result in results for number in sympy.S(result).atoms(sympy.Rational))
    return all(result != 0 for result in results) and all(max(abs(number.p), number.q) <= limit for number in numbers)


def _in_line(structure: Structure, load: NodeLoad, sharing: Collection[str]) -> set[str]:
    """The load's node, and those to which members on its line of action pass it on.

    A member does so if it is rigid lengthwise, or a bar of a truss that is not `sharing` the load with others.
    An elastic bar always shares it with its beam.
    """
    if load.direction == "phi":
        return {load.node}
    points, way = structure.points, _WAYS[load.direction]
    is_truss = all(member.bar for member in structure.members.values())
    links = [
        set(member.nodes)
        for name, member in structure.members.items()
        if (member.EA is None or (is_truss and name not in sharing))
        and abs(((points[member.end] - points[member.start]) / way).imag) < _NOISE
    ]
    reached = {load.node}
    while further := [link for link in links if len(link & reached) == 1]:
        reached.update(*further)
    return reached


def has_load_into_support(structure: Structure, exact: Solution | None = None) -> bool:
    """Whether a force or moment acts on a support that holds it, or on a straight row of members that ends in one.

    With the `exact` solution, a row does not count if a redundant stresses it, for then other bars carry a share.
    """
    sharing = {ask.owner for ask in exact.stressed() if ask.quantity == "N"} if exact else set()
    return any(
        load.direction in structure.supports[node].fixed
        for load in structure.node_loads
        for node in _in_line(structure, load, sharing) & set(structure.supports)
    )


def has_load_without_effect(structure: Structure, asks: Iterable[Ask]) -> bool:
    """Whether one of several loads changes none of the asked quantities.

    A line load or a temperature that spans several members counts as one load.
    """
    groups: dict[object, list[Load]] = {}
    for load in structure.loads:
        groups.setdefault(load if isinstance(load, NodeLoad) else type(load), []).append(load)
    if len(groups) < 2 or not (asks := list(asks)):
        return False
    alone = (Solution(structure.under(*loads)) for loads in groups.values())
    return any(all(exact[ask] == 0 for ask in asks) for exact in alone)


def _curve(exact: Solution, name: str, diagram: Diagram) -> Any:
    """The coefficients of M or w along a member, in the share of its length. For w, the member must be level."""
    structure = exact.structure

    def number(expr: Expr) -> float:
        return float(structure.givens.sample(expr))

    member, length = structure.members[name], number(structure.lengths[name])
    start, end = (number(exact[Ask(name, "M", side)]) for side in (0, 1))
    if diagram == "M":
        first, last = (number(load) * length**2 / 6 for load in (structure.line_load(name, side)[1] for side in (0, 1)))
        return np.array([start, end - start + 2 * first + last, -3 * first, first - last])
    ends = [
        (
            number(exact[Ask(node, "uz")]),
            -number(exact[Ask(name, "phi", side)]) * length,
            -moment * length**2 / number(member.EI),
        )
        for side, (node, moment) in enumerate(zip(member.nodes, (start, end), strict=True))
    ]
    return _FROM_ENDS @ np.ravel(ends)


def _extremes(curve: Any) -> Iterator[tuple[float, float]]:
    """The share of the length and the size of each extreme that lies inside a member and is large enough to be seen."""
    largest = abs(_POLYNOMIAL.polyval(_SHARES, curve)).max()
    slope = _POLYNOMIAL.polytrim(_POLYNOMIAL.polyder(curve), _NOISE * largest)
    for root in _POLYNOMIAL.polyroots(slope):
        size = abs(_POLYNOMIAL.polyval(root.real, curve))
        # A double root at a node is found only to the root of the noise.
        if root.imag == 0 and _NOISE**0.5 < root.real < 1 - _NOISE**0.5 and size > _VISIBLE * largest:
            yield float(root.real), float(size)


def is_within_a_hair(share: Expr | float, length: Expr, span: Expr | int) -> bool:
    """Whether the point at that share of a member's `length` lies inside it, and near an end beside the `span`."""
    return 0 < min(float(share), 1 - float(share)) * float(length) < _HAIR * float(span)


def has_extreme_beside_node(exact: Solution, diagrams: Iterable[Diagram], span: Expr | None = None) -> bool:
    """Whether one of the diagrams has an extreme within a hair of a node, but not at it.

    The hair is a share of the `span`, or else of the straight run of members that the extreme lies in.
    """
    structure, sample = exact.structure, exact.structure.givens.sample
    loaded = {load.member for load in structure.line_loads}
    return any(
        is_within_a_hair(share, sample(structure.lengths[name]), sample(span or run.length))
        for diagram in diagrams
        for run in runs_of(structure)
        for name in run.members
        if (name in loaded if diagram == "M" else structure.members[name].EI is not None)
        for share, _ in _extremes(_curve(exact, name, diagram))
    )


def has_flat_parabola(exact: Solution) -> bool:
    """Whether a line load bends the moment diagram too little to be seen beside the largest moment."""
    structure = exact.structure
    loaded = {load.member for load in structure.line_loads}
    lines = {name: _POLYNOMIAL.polyval(_SHARES, _curve(exact, name, "M")) for name in structure.members}
    sags = (abs(lines[name] - np.linspace(lines[name][0], lines[name][-1], len(_SHARES))).max() for name in loaded)
    return bool(max(sags, default=np.inf) < _FLATTEST * max(abs(line).max() for line in lines.values()))


def has_rival_deflections(exact: Solution) -> bool:
    """Whether a second extreme of a level beam's deflection is nearly, but not exactly, as large as the first."""
    line = np.concatenate(
        [
            _POLYNOMIAL.polyval(np.linspace(0, 1, 2001)[1 if number else 0 :], _curve(exact, name, "w"))
            for number, name in enumerate(exact.structure.members)
        ]
    )
    sizes = np.pad(abs(line), 1)
    peaks = sizes[1:-1][(sizes[1:-1] > sizes[:-2]) & (sizes[1:-1] > sizes[2:])] / sizes.max()
    return bool(((peaks > _RIVAL) & (peaks < 1 - _NOISE**0.5)).any())
