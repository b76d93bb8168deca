"""The kinds of load.

The solver and the hand methods know the basic ones: a force or moment at a node, a line load that is linear or a power,
a temperature change, a support movement, and a lack of fit. Every other kind says in `effects` which of these it
amounts to, and so needs no change in either; see `course_loads.py`. A member's own weight, for example:

>>> @dataclass(frozen=True)
... class OwnWeight(LoadOnMember):
...     total: Expr
...
...     def effects(self, geometry):
...         per_length = self.total / geometry.lengths[self.member]
...         return [LineLoad(self.member, "z", per_length, per_length)]

A kind is drawn as its effects, unless `drawing/loads.py` has a symbol for it.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import ClassVar, Literal, Protocol, Self

import sympy

from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.algebra.units import Dimension
from klausurwerk.mechanics.directions import Direction, Vector

LoadDirection = Literal["x", "z", "n"]  # along the global x or z, or along the member's local z


class Geometry(Protocol):
    """What a load may ask of the structure that it acts on.

    A load should ask only about its own `member`. Others may be divided or renamed after it is read, so what it needs
    of them is best worked out by its reader and stored as numbers.
    """

    @property
    def lengths(self) -> Mapping[str, Expr]: ...

    @property
    def givens(self) -> Givens: ...

    def span(self, name: str) -> Vector: ...


@dataclass(frozen=True)
class Load:
    """A kind derives from `LoadOnNode` or `LoadOnMember`. Its numbers are SymPy expressions in kN, m and K."""

    # The block of templates/frame.j2 that says what the figure cannot. It gets `place` and each field by its name:
    # {% block snow %}Auf {{ place }} liegt die Schneelast {{ value }} je Länge der Grundfläche.{% endblock %}
    wording: ClassVar[str] = ""
    dimensions: ClassVar[Mapping[str, Dimension]] = {}  # of those numbers that the wording prints with a unit

    def effects(self, geometry: Geometry) -> Sequence["BasicLoad"]:
        """The basic loads that this one amounts to."""
        raise NotImplementedError

    @property
    def is_basic(self) -> bool:
        return isinstance(self, BasicLoad)


@dataclass(frozen=True)
class LoadOnNode(Load):
    node: str


@dataclass(frozen=True)
class LoadOnMember(Load):
    member: str

    def spread(self, members: Sequence[str], shares: Sequence[Expr]) -> Iterator[Self]:
        """The same load on the pieces of its member, whose ends lie at these shares of its length."""
        return (replace(self, member=name) for name in members)


@dataclass(frozen=True)
class NodeLoad(LoadOnNode):
    """A force along x or z, or a counter-clockwise moment."""

    direction: Direction
    value: Expr

    def effects(self, geometry: Geometry) -> Sequence["BasicLoad"]:
        return (self,)


@dataclass(frozen=True)
class LineLoad(LoadOnMember):
    """Force per member length, from the `start` to the `end` value.

    `from_projection` says that it was given per projected length, and so is best written that way in an equation.
    """

    direction: LoadDirection
    start: Expr
    end: Expr
    from_projection: bool = field(default=False, repr=False, kw_only=True)

    def effects(self, geometry: Geometry) -> Sequence["BasicLoad"]:
        return (self,)

    def spread(self, members: Sequence[str], shares: Sequence[Expr]) -> Iterator[Self]:
        for name, ends in zip(members, pairwise(shares), strict=True):
            start, end = (sympy.expand(self.start + (self.end - self.start) * share) for share in ends)
            yield replace(self, member=name, start=start, end=end)


@dataclass(frozen=True)
class PowerLoad(LoadOnMember):
    """Force per member length that rises from 0 to `value` as the second or a higher `power` of the distance."""

    direction: LoadDirection
    value: Expr
    power: int

    def effects(self, geometry: Geometry) -> Sequence["BasicLoad"]:
        return (self,)

    def spread(self, members: Sequence[str], shares: Sequence[Expr]) -> Iterator[Self]:
        raise NotImplementedError("a part of a power is a polynomial, so divide the PolynomialLoad")


@dataclass(frozen=True)
class Heating(LoadOnMember):
    """Uniform warming, and the temperature of the local +z side minus that of the -z side."""

    uniform: Expr = sympy.S.Zero
    difference: Expr = sympy.S.Zero

    def effects(self, geometry: Geometry) -> Sequence["BasicLoad"]:
        return (self,)

    @property
    def is_zero(self) -> bool:
        return bool(self.uniform == 0 and self.difference == 0)


@dataclass(frozen=True)
class Settlement(LoadOnNode):
    """A prescribed movement of a support, or of the foot of its spring."""

    direction: Direction
    value: Expr

    def effects(self, geometry: Geometry) -> Sequence["BasicLoad"]:
        return (self,)


@dataclass(frozen=True)
class LackOfFit(LoadOnMember):
    """A bar that is made too long by `excess`, or too short if that is negative, and is built in by force.

    Its elongation counts from the length that it is made with, and displacements count from the nodes as drawn.
    """

    excess: Expr

    def effects(self, geometry: Geometry) -> Sequence["BasicLoad"]:
        return (self,)

    def spread(self, members: Sequence[str], shares: Sequence[Expr]) -> Iterator[Self]:
        for name, (first, last) in zip(members, pairwise(shares), strict=True):
            yield replace(self, member=name, excess=sympy.expand(self.excess * (last - first)))


ForceLoad = NodeLoad | LineLoad | PowerLoad
ImposedLoad = Heating | Settlement | LackOfFit  # these leave a determinate structure unstressed
BasicLoad = ForceLoad | ImposedLoad
