"""A structure seen as one straight beam: fields from left to right, and perhaps arms at right angles."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal

import sympy

from klausurwerk.algebra.symbolic import Expr, integral, symbol
from klausurwerk.mechanics.structure import Direction, LineLoad, Structure
from klausurwerk.working.fit import MisfitError, require_plain, with_stiffness
from klausurwerk.working.notation import roman

Origin = Literal["field", "beam"]


@dataclass(frozen=True)
class BeamField:
    """`ladder` is EI w with its four derivatives, lowest first, in the unknown `constants`."""

    member: str
    numeral: str
    nodes: tuple[str, str]
    variable: Expr
    span: tuple[Expr, Expr]
    constants: tuple[Expr, ...]
    ladder: tuple[Expr, ...]

    def name(self, letter: str) -> str:
        return f"{letter}_{self.numeral}"


@dataclass(frozen=True)
class Arm:
    """A vertical cantilever from `root` to `tip`; `reach` is positive if it hangs down."""

    member: str
    root: str
    tip: str
    reach: Expr


FieldEnd = tuple[BeamField, int]


@dataclass(frozen=True)
class Beam:
    structure: Structure
    fields: tuple[BeamField, ...]
    arms: tuple[Arm, ...]

    @cached_property
    def nodes(self) -> list[str]:
        return [self.fields[0].nodes[0], *(field.nodes[1] for field in self.fields)]

    @property
    def constants(self) -> list[Expr]:
        return [constant for field in self.fields for constant in field.constants]

    def ends_at(self, node: str) -> list[FieldEnd]:
        """The field that ends at the node, then the one that starts there."""
        return [(field, side) for field in self.fields for side in (0, 1) if field.nodes[side] == node]

    def holds(self, node: str, direction: Direction) -> bool:
        return (node, direction) in self.structure.restraints

    def hinged(self, node: str) -> bool:
        return any(self.structure.members[field.member].hinges[side] for field, side in self.ends_at(node))

    def load_at(self, node: str, direction: Direction) -> Expr:
        """With what the arms pass on."""
        total = self.structure.load_at(node, direction)
        for arm in (arm for arm in self.arms if arm.root == node):
            total += self.structure.load_at(arm.tip, direction)
            total += arm.reach * self.structure.load_at(arm.tip, "x") if direction == "phi" else 0
        return total


def beam_of(structure: Structure, origin: Origin) -> Beam:
    """With origin "field", each field has its own coordinate; with "beam", one x runs through all."""
    require_plain(structure)
    sign = structure.givens.sign
    level, arms = [], []
    for name, member in structure.members.items():
        dx, dz = structure.span(name)
        if member.bar:
            raise MisfitError(f"member {name} is a bar", "members", name)
        if sign(dz) == 0 and sign(dx) == 1:
            level.append(name)
        elif (
            sign(dx) == 0
            and sign(dz)
            and len(structure.ends_at(member.end)) == 1
            and member.end not in structure.supports
        ):
            arms.append(Arm(name, member.start, member.end, dz))
        else:
            raise MisfitError(
                f"member {name} neither runs from left to right nor out to the free tip of a vertical arm",
                "members",
                name,
            )
    level.sort(key=lambda name: structure.points[structure.members[name].start].real)
    structure = with_stiffness(structure, "EI", (member.EI for member in structure.members.values()), "kNm^2")
    if not level or any(structure.members[a].end != structure.members[b].start for a, b in pairwise(level)):
        raise MisfitError("the members do not form one straight beam", "members")
    beam = Beam(structure, tuple(_field(structure, level, index, origin) for index in range(len(level))), tuple(arms))
    _require_simple_nodes(beam)
    return beam


def _field(structure: Structure, level: list[str], index: int, origin: Origin) -> BeamField:
    name, reduce = level[index], structure.givens.reduce
    member, length = structure.members[name], structure.lengths[name]
    local = origin == "field" and len(level) > 1
    x = symbol(f"x_{index + 1}" if local else "x")
    start = (
        sympy.S.Zero
        if local
        else reduce(structure.nodes[member.start][0] - structure.nodes[structure.members[level[0]].start][0])
    )
    first, last = (structure.line_load(name, side)[1] for side in (0, 1))
    constants = tuple(symbol(f"C_{4 * index + number}") for number in (1, 2, 3, 4))
    ladder = [reduce(first + (last - first) * (x - start) / length)]
    for constant in constants:
        ladder.insert(0, integral(ladder[0], x) + constant)
    return BeamField(name, roman(index), member.nodes, x, (start, reduce(start + length)), constants, tuple(ladder))


def _require_simple_nodes(beam: Beam) -> None:
    structure = beam.structure
    level = {field.member for field in beam.fields}
    lines = [load for load in structure.loads if isinstance(load, LineLoad)]
    if any(load.member not in level or load.direction == "x" for load in lines):
        raise MisfitError("a line load acts along the beam or on an arm", "loads")
    if len({load.member for load in lines}) < len(lines):
        raise MisfitError("a member carries two line loads; add them up", "loads")
    if any(arm.root not in beam.nodes or beam.hinged(arm.root) for arm in beam.arms):
        raise MisfitError("an arm is not rigidly joined to the beam", "members")
    for node in beam.nodes:
        inner = len(beam.ends_at(node)) == 2
        if beam.hinged(node) and (beam.holds(node, "phi") or beam.load_at(node, "phi") != 0):
            raise MisfitError(f"a moment or clamp acts on the hinge at {node}", "nodes", node)
        if inner and beam.holds(node, "phi"):
            raise MisfitError(f"the beam is clamped at the inner node {node}", "supports", node)
    if sum(beam.holds(node, "x") for node in beam.nodes) > 1 and any(
        beam.load_at(node, "x") != 0 for node in beam.nodes
    ):
        raise MisfitError("a horizontal force is shared by several supports", "supports")
