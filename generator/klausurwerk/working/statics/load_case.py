"""One load case of a determinate structure: its equations of equilibrium, and the forces that they give.

Which free bodies are cut, and in which order, is up to a strategy (`by_bodies.py`, `by_joints.py`,
`by_cuts.py`). It hands its `Step`s to the `LoadCase`, which does the rest.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

import sympy

from klausurwerk.algebra.symbolic import Expr, tidy
from klausurwerk.mechanics.directions import AXES, SHIFTS, Direction, Vector
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.working.elimination import REST, Elimination, Row, sum_of
from klausurwerk.working.statics.bodies import Applied, Bodies, Region, applied_loads, effect

# The rules for zero bars: two bars meet without a load, a force acts along one of two bars, or two of three are in
# line.
ZERO_BAR_RULES = ("corner", "along", "through")


class Balance(NamedTuple):
    """The sum of the forces in a direction, or of the moments about the node `pivot`, on a free body.

    In a Ritter cut, `pivot` may name a `point` that is no node, and forces may be summed along a `slant`.
    """

    region: Region
    direction: Direction
    pivot: str
    whole: bool = False
    point: Vector | None = None
    slant: Vector | None = None

    @property
    def axis(self) -> Vector | None:
        """The unit vector along which forces are summed, or None for moments."""
        return self.slant or AXES[self.direction]

    def pole(self, system: Structure) -> Vector:
        """The point about which moments are taken."""
        return self.point or system.nodes[self.pivot]


class Step(NamedTuple):
    """One step of the statics, with as many balances as it finds forces.

    A rule for zero bars needs none, and a check finds none. A chain carries its first force along as an unknown:
    each balance gives the next force in it, and the last gives that force itself.
    """

    forces: tuple[Ask, ...]
    balances: tuple[Balance, ...]
    kind: Literal["body", "joint", "cut", "chain", "corner", "along", "through", "check"] = "body"
    node: str = ""


class Term(NamedTuple):
    """The product of the factors, times a force unless it is a load."""

    force: Ask | None
    factors: tuple[Expr, ...]


class SlantedTerm(Term):
    """The term of an inclined line load. It is printed by its `components`, whose lengths the figure gives."""

    components: Sequence[tuple[Expr, ...]] = ()


def _by_components(load: Applied, axis: Vector | None, pivot: Vector, sign: int, factors: tuple[Expr, ...]) -> Term:
    """The term of a load, split along x and z if it is an inclined line load."""
    action = load.actions[0]
    if action.holder.kind != "beam" or action.way is None or 0 in action.way or factors[:-1] != load.factors:
        return Term(None, factors)
    *size, length = load.factors
    term, region = SlantedTerm(None, factors), Region([action.holder])
    term.components = [
        (*size, tidy(length * part), sign * effect([action._replace(way=AXES[way])], region, axis, pivot))
        for way, part in zip(SHIFTS, action.way, strict=True)
    ]
    return term


def as_row(terms: Iterable[Term]) -> Row:
    """The sum of the terms as a row over the forces."""
    row: Row = {}
    for force, factors in terms:
        row[force or REST] = row.get(force or REST, 0) + sympy.Mul(*factors)
    return row


def solved_for(force: Ask, sums: Iterable[Iterable[Term]], unknown: Sequence[Ask]) -> Row:
    """The rule for one of the `unknown` forces in the known ones, from sums that are zero."""
    return Elimination(unknown).using(map(as_row, sums)).rule(force)


class LoadCase:
    """`system` is the structure under this case's loads, and `extra` are loads that a structure cannot hold.

    Released forces are zero unless `preset`. `resolve` works out an expression.

    >>> from klausurwerk.mechanics.loads import NodeLoad
    >>> from klausurwerk.mechanics.structure import Member
    >>> from klausurwerk.mechanics.supports import Support
    >>> zero, length, F = sympy.S.Zero, *sympy.symbols("l F")
    >>> nodes, clamp = {"a": (zero, zero), "b": (length, zero)}, Support(("x", "z", "phi"))
    >>> cantilever = Structure(nodes, {"ab": Member("a", "b")}, {"a": clamp}, (NodeLoad("b", "z", F),))
    >>> case = LoadCase(Bodies(cantilever), cantilever)
    >>> case.solve(Step((Ask("a", "RM"),), (Balance(case.bodies.regions[0], "phi", "a"),)))
    >>> case.values[Ask("a", "RM")]
    F*l
    """

    def __init__(
        self,
        bodies: Bodies,
        system: Structure,
        preset: Mapping[Ask, Expr] | None = None,
        extra: Sequence[Applied] = (),
        resolve: Callable[[Expr], Expr] | None = None,
    ) -> None:
        self.bodies, self.system, self.extra = bodies, system, extra
        self.resolve = resolve or system.givens.reduce
        self.preset = dict.fromkeys(bodies.released, sympy.S.Zero) | dict(preset or {})
        self.loads = [*applied_loads(system), *extra]
        self.values = {force: self.resolve(value) for force, value in self.preset.items()}

    def value(self, ask: Ask) -> Expr:
        """The value of a force that is found."""
        return self.values[ask]

    def terms(self, region: Region, axis: Vector | None, pivot: Vector, sign: int = 1) -> list[Term]:
        """The terms of the sum of forces along an axis, or of moments about the pivot. The forces come first."""
        forces = [Term(force, (sign * k,)) for force, k in self.bodies.coefficients(region, axis, pivot).items()]
        return [*forces, *self.load_terms(region, axis, pivot, sign)]

    def load_terms(self, region: Region, axis: Vector | None, pivot: Vector, sign: int = 1) -> list[Term]:
        loads: dict[object, tuple[Expr, ...]] = {}
        sources: dict[object, Applied] = {}
        for index, (factors, actions, run) in enumerate(self.loads):
            if not any(action.holder in region for action in actions):
                continue
            lever = sign * effect(actions, region, axis, pivot)
            if run in loads:  # the same uniform load goes on, and has one resultant
                load, length, arm = loads[run]
                whole = length + factors[1]
                loads[run] = load, whole, tidy((length * arm + factors[1] * lever) / whole)
            else:
                loads[run or index], sources[run or index] = (*factors, lever), self.loads[index]
        return [_by_components(sources[key], axis, pivot, sign, each) for key, each in loads.items() if 0 not in each]

    def acting(self, terms: Iterable[Term], unknown: Collection[Ask] = ()) -> list[Term]:
        """The terms without the forces that are known to be zero."""
        return [term for term in terms if term.force is None or term.force in unknown or self.value(term.force) != 0]

    def balance(self, balance: Balance, unknown: Collection[Ask] = ()) -> list[Term]:
        """The terms of a balance whose other forces are known."""
        return self.acting(self.terms(balance.region, balance.axis, balance.pole(self.system)), unknown)

    def sums(self, step: Step) -> list[list[Term]]:
        return [self.balance(balance, step.forces) for balance in step.balances]

    def solve(self, step: Step) -> None:
        """Finds the values of the step's forces."""
        if step.kind in ZERO_BAR_RULES:
            self.values |= dict.fromkeys(step.forces, sympy.S.Zero)
            return
        system = Elimination(step.forces).using(map(as_row, self.sums(step)))
        self.values |= {force: self.resolve(sum_of(system.rule(force), self.value)) for force in step.forces}
