"""A structure seen as one straight beam: fields from left to right, and perhaps arms at right angles."""

from dataclasses import dataclass, replace
from typing import Literal

import sympy

from klausurwerk.algebra.symbolic import Expr, integral, symbol
from klausurwerk.mechanics.directions import Direction
from klausurwerk.mechanics.loads import LineLoad, PowerLoad
from klausurwerk.mechanics.structure import Structure
from klausurwerk.working.beam_line import BeamLine, level_beam
from klausurwerk.working.fit import MisfitError, as_taught, require_plain, with_stiffness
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
    """There is a field for each member of the `line`."""

    line: BeamLine
    fields: tuple[BeamField, ...]
    arms: tuple[Arm, ...]

    @property
    def structure(self) -> Structure:
        return self.line.structure

    @property
    def constants(self) -> list[Expr]:
        return [constant for field in self.fields for constant in field.constants]

    def ends_at(self, node: str) -> list[FieldEnd]:
        """The field that ends at the node, then the one that starts there."""
        return [(self.fields[number], side) for number, side in self.line.ends_at(node)]

    def load_at(self, node: str, direction: Direction) -> Expr:
        """The load on a node, with what the arms pass on."""
        total = self.structure.load_at(node, direction)
        for arm in (arm for arm in self.arms if arm.root == node):
            total += self.structure.load_at(arm.tip, direction)
            total += arm.reach * self.structure.load_at(arm.tip, "x") if direction == "phi" else 0
        return total


def _arms(structure: Structure) -> list[Arm]:
    """The members that do not run from left to right, each of which has to be an arm."""
    sign, arms = structure.givens.sign, []
    for name, member in structure.members.items():
        dx, dz = structure.span(name)
        if member.bar:
            raise MisfitError(f"member {name} is a bar", "members", name)
        if sign(dz) == 0 and sign(dx) == 1:
            continue
        has_free_tip = len(structure.ends_at(member.end)) == 1 and member.end not in structure.supports
        if not (sign(dx) == 0 and sign(dz) and has_free_tip):
            cause = f"member {name} neither runs from left to right nor out to the free tip of a vertical arm"
            raise MisfitError(cause, "members", name)
        arms.append(Arm(name, member.start, member.end, dz))
    return arms


def beam_of(structure: Structure, origin: Origin) -> Beam:
    """With origin "field", each field has its own coordinate; with "beam", one x runs through all."""
    require_plain(structure)
    arms = _arms(structure)
    structure = with_stiffness(
        as_taught(structure), "EI", (member.EI for member in structure.members.values()), "kNm^2"
    )
    names = (name for name in structure.members if all(arm.member != name for arm in arms))
    line = level_beam(structure, names, by_fields=True)
    beam = Beam(line, tuple(_field(line, index, origin) for index in range(len(line.members))), tuple(arms))
    _require_simple_nodes(beam)
    return beam


def traced_beam(beam: Beam, traced: Structure, origin: Origin) -> Beam:
    """The same beam under the traced loads, for marking."""
    line = replace(beam.line, structure=traced)
    return replace(beam, line=line, fields=tuple(_field(line, index, origin) for index in range(len(beam.fields))))


def _field(line: BeamLine, index: int, origin: Origin) -> BeamField:
    name, reduce = line.members[index], line.structure.givens.reduce
    local = origin == "field" and len(line.members) > 1
    x = symbol(f"x_{index + 1}" if local else "x")
    start, length = sympy.S.Zero if local else reduce(line.places[index]), line.structure.lengths[name]
    constants = tuple(symbol(f"C_{4 * index + number}") for number in (1, 2, 3, 4))
    ladder = [reduce(line.structure.load_along(name, (x - start) / length)[1])]
    for constant in constants:
        ladder.insert(0, integral(ladder[0], x) + constant)
    nodes = line.structure.members[name].nodes
    return BeamField(name, roman(index), nodes, x, (start, reduce(start + length)), constants, tuple(ladder))


def _require_free_slides(beam: Beam) -> None:
    line = beam.line
    for name, member in beam.structure.members.items():
        for quantity, side in member.slides:
            node = member.nodes[side]
            way: Direction = "z" if quantity == "Q" else "x"
            loaded = [node] if quantity == "Q" else line.nodes
            is_plain = name in line.members and len(line.ends_at(node)) == 2 and node not in beam.structure.supports
            if not is_plain or any(beam.load_at(each, way) != 0 for each in loaded):
                cause = f"the release at {node} does not stand alone between two fields, or a force acts across it"
                raise MisfitError(cause, "members", name)


def _require_simple_nodes(beam: Beam) -> None:
    line, line_loads = beam.line, beam.structure.line_loads
    spread: list[LineLoad | PowerLoad] = [*line_loads, *beam.structure.power_loads]
    if any(load.member not in line.members or load.direction == "x" for load in spread):
        raise MisfitError("a line load acts along the beam or on an arm", "loads")
    if len({load.member for load in line_loads}) < len(line_loads):
        raise MisfitError("a member carries two line loads; add them up", "loads")
    if any(arm.root not in line.nodes or line.is_hinged(arm.root) for arm in beam.arms):
        raise MisfitError("an arm is not rigidly joined to the beam", "members")
    _require_free_slides(beam)
    line.require_free_hinges(beam.load_at)
    line.require_no_inner_clamp()
    holders = [node for node in line.nodes if line.holds(node, "x")]
    if len(holders) > 1 and any(beam.load_at(node, "x") != 0 for node in line.nodes):
        raise MisfitError("a horizontal force is shared by several supports", "supports")
