"""A plan of rigid bodies on supports in plain numbers, with its forces in floats and its exact structure.

Most drawn plans are unfit, and finding that out in floats is much quicker.
"""

import cmath
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from math import radians
from typing import Literal, NamedTuple

import numpy as np
import sympy

from klausurwerk.algebra.floats import Floats
from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.mechanics.course_loads import InclinedForce, ProjectedLoad
from klausurwerk.mechanics.loads import LineLoad, Load, NodeLoad
from klausurwerk.mechanics.structure import Member, Structure
from klausurwerk.mechanics.supports import Slide, Support, TurnedSupport

LETTERS = "abcdehkpt"  # f and g would make reactions look like loads and hinge forces
CLAMP, PIN = Support(("x", "z", "phi")), Support(("x", "z"))
_DEGREE = sympy.pi / 180
_MOST_LEVERAGE = 5.0  # of a force at any node on any reaction; with more, a student's rounding would spoil the results
_NOISE = 1e-9
_HELD: dict[str, list[complex | None]] = {"clamp": [1, 1j, None], "pin": [1, 1j]}  # None is a moment
_PASSED_ON: dict[str, list[complex | None]] = {"hinge": [1, 1j], "shear": [1, None], "normal": [1j, None]}

Place = tuple[Fraction, Fraction]
Joint = Literal["hinge", "shear", "normal"]


class Post(NamedTuple):
    """A support. A slanted roller has its `angle` in degrees, and a rope or strut the place of its `anchor`."""

    kind: Literal["clamp", "pin", "roller", "slant", "rope", "strut"]
    angle: Fraction = Fraction(0)
    anchor: Place | None = None


class PointLoad(NamedTuple):
    """A force whose `angle` is in degrees, or without one a counter-clockwise moment. `size` has a sign."""

    node: int
    size: Expr
    angle: Fraction | None


class Spread(NamedTuple):
    """A line load per projected length on one member, with its values at both ends as multiples of `size`."""

    member: int
    direction: Literal["x", "z"]
    size: Expr
    ends: tuple[int, int]


def _as_complex(place: Place) -> complex:
    return complex(*map(float, place))


def _way(angle: Fraction) -> complex:
    return cmath.exp(-1j * radians(angle))


def _effect(point: complex, way: complex | None) -> tuple[float, float, float]:
    """Of a unit force or moment: its parts along x and z, and its moment about the origin."""
    return (0, 0, 1) if way is None else (way.real, way.imag, way.real * point.imag - way.imag * point.real)


@dataclass
class Plan:
    """Members run from each of the `places` to the next. Nodes and members go by their numbers."""

    places: list[Place]
    joints: dict[int, Joint]
    posts: dict[int, Post] = field(default_factory=dict)

    @cached_property
    def points(self) -> list[complex]:
        return list(map(_as_complex, self.places))

    def body(self, node: int) -> int:
        """The number of the body that a node belongs to. A joint belongs to the one after it."""
        return sum(joint <= node for joint in self.joints)

    def _ways(self, node: int) -> list[complex | None]:
        post = self.posts[node]
        if post.anchor:
            towards = _as_complex(post.anchor) - self.points[node]
            return [towards / abs(towards)]
        return _HELD.get(post.kind) or [1j * _way(post.angle)]

    def inverse(self) -> Floats | None:
        """What gives the forces from the loads on each body, or None if the plan can move, or nearly so.

        The forces are those of the posts in their order, and then two for each joint.
        """
        ways = [(node, way) for node in self.posts for way in self._ways(node)]
        ways += [(node, way) for node, joint in self.joints.items() for way in _PASSED_ON[joint]]
        matrix = np.zeros((len(ways), len(ways)))
        for column, (node, way) in enumerate(ways):
            row, effect = 3 * self.body(node), np.array(_effect(self.points[node], way))
            matrix[row : row + 3, column] = effect
            if node in self.joints:
                matrix[row - 3 : row + 3, column] = *effect, *-effect
        if abs(np.linalg.det(matrix)) < _NOISE:
            return None
        inverse = -np.linalg.inv(matrix)
        forces = inverse[[way is not None for _, way in ways]]
        responses = (
            forces[:, 3 * self.body(node) : 3 * self.body(node) + 3]
            @ np.array([_effect(point, 1), _effect(point, 1j)]).T
            for node, point in enumerate(self.points)
        )
        return inverse if all(abs(each).max() <= _MOST_LEVERAGE for each in responses) else None

    def bodies_held_aslant(self) -> set[int]:
        """The bodies with a support whose one force has parts along x and z."""
        single = {node: ways[0] for node in self.posts if len(ways := self._ways(node)) == 1}
        return {self.body(node) for node, way in single.items() if way and abs(way.real) > _NOISE}

    def force_number(self, node: int) -> int:
        """Where the first force of a post stands among all forces."""
        return sum(len(self._ways(other)) for other in list(self.posts)[: list(self.posts).index(node)])

    def unit_load(self, load: PointLoad | Spread) -> Floats:
        """What a load of size 1 exerts on each body."""
        loads = np.zeros(3 * (len(self.joints) + 1))
        if isinstance(load, PointLoad):
            body, way = self.body(load.node), None if load.angle is None else _way(load.angle)
            loads[3 * body : 3 * body + 3] = _effect(self.points[load.node], way)
            return loads
        start, end = self.points[load.member : load.member + 2]
        way, length = (1j, (end - start).real) if load.direction == "z" else (1 + 0j, (end - start).imag)
        body = self.body(load.member)
        for value, share in zip(load.ends, (1 / 3, 2 / 3), strict=True):
            loads[3 * body : 3 * body + 3] += (
                value * abs(length) / 2 * np.array(_effect(start + share * (end - start), way))
            )
        return loads

    def member_name(self, number: int) -> str:
        return LETTERS[number : number + 2]

    def _load(self, load: PointLoad | Spread) -> Load:
        if isinstance(load, Spread):
            (x, z), (next_x, next_z) = self.places[load.member : load.member + 2]
            kind = ProjectedLoad if x != next_x and z != next_z else LineLoad
            start, end = (load.size * each for each in load.ends)
            return kind(self.member_name(load.member), load.direction, start, end)
        node = LETTERS[load.node]
        if load.angle is None:
            return NodeLoad(node, "phi", load.size)
        if load.angle % 90:
            return InclinedForce(node, load.size, sympy.Rational(load.angle) * _DEGREE)
        way = _way(load.angle)
        return NodeLoad(node, "z" if load.angle % 180 else "x", load.size * round(way.real + way.imag))

    def structure(self, loads: list[PointLoad | Spread], unit: Expr, givens: Givens) -> Structure:
        """`unit` is the length that the places are multiples of."""
        places, members, supports = dict(zip(LETTERS, self.places, strict=False)), {}, {}
        for number in range(len(self.places) - 1):
            joint = self.joints.get(number + 1)
            slides = {"shear": (Slide("Q", 1),), "normal": (Slide("N", 1),)}.get(joint or "", ())
            members[self.member_name(number)] = Member(
                LETTERS[number], LETTERS[number + 1], hinges=(False, joint == "hinge"), slides=slides
            )
        for number, post in self.posts.items():
            node = LETTERS[number]
            if post.anchor:
                anchor = LETTERS[len(places)]
                places[anchor], supports[anchor] = post.anchor, PIN
                members[node + anchor] = Member(node, anchor, bar=True, rope=post.kind == "rope")
            elif post.kind == "slant":
                supports[node] = TurnedSupport(("z",), angle=sympy.Rational(post.angle) * _DEGREE)
            else:
                supports[node] = {"clamp": CLAMP, "pin": PIN}.get(post.kind, Support(("z",)))
        nodes = {node: (sympy.Rational(x) * unit, sympy.Rational(z) * unit) for node, (x, z) in places.items()}
        return Structure(nodes, members, supports, tuple(map(self._load, loads)), givens)
