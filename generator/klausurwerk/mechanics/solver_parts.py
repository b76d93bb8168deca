"""The solver's unknown forces, and those that each member contributes."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.mechanics.directions import Direction
from klausurwerk.mechanics.field import Element
from klausurwerk.mechanics.structure import Structure
from klausurwerk.mechanics.supports import Slide

Freedom = tuple[str, Direction | Slide]  # of a node, or of a member's end that can slide
Motion = dict[Freedom, Element]  # or the loads that work on one
ForceKey = tuple[str, str]  # member with "n", "M0" or "M1", or node with a direction


class Stiffness(IntEnum):
    """Stiffest first. A redundant of one rank only stresses that rank and stiffer ones."""

    SUPPORT = 0
    RIGID_AXIAL = 1
    RIGID_BENDING = 2
    ELASTIC = 3


@dataclass(frozen=True)
class UnknownForce:
    """An unknown force and the deformation on which it works.

    That deformation is `imposed` plus, if the force is elastic, `loaded` + Σ flexibility · force. For a rigid
    member the last two are those for stiffness 1; they only settle what the elastic parts leave open.
    """

    rank: Stiffness
    action: dict[Freedom, Element]
    flexibility: dict[ForceKey, Element]
    loaded: Element
    imposed: Element


class SolverMember:
    """A member's geometry and loads as field elements."""

    def __init__(self, structure: Structure, name: str, number: Callable[[Expr], Element]) -> None:
        self.name, self.data, self.number = name, structure.members[name], number
        (x0, z0), (x1, z1) = (structure.nodes[node] for node in self.data.nodes)
        self.dx, self.dz = number(x1) - number(x0), number(z1) - number(z0)
        self.length, self.square = number(structure.lengths[name]), self.dx**2 + self.dz**2
        zero = number(0)
        self.strain = self.curvature = zero
        # The load per length, times the member's length, as terms (k, x, z): (x, z) · share^k in global directions
        axes = {"x": (self.length, zero), "z": (zero, self.length), "n": (-self.dz, self.dx)}
        sizes = [(q.direction, q.power, number(q.value)) for q in structure.power_loads if q.member == name]
        for load in (load for load in structure.line_loads if load.member == name):
            first, last = number(load.start), number(load.end)
            sizes += [(load.direction, 0, first), (load.direction, 1, last - first)]
        self.terms = [(power, axes[way][0] * size, axes[way][1] * size) for way, power, size in sizes if size]
        for heating in (heating for heating in structure.heatings if heating.member == name):
            self.strain += number(self.data.alpha) * number(heating.uniform)
            if heating.difference != 0:
                self.curvature += number(self.data.alpha) * number(heating.difference) / number(self.data.depth)
        if (excess := structure.excess(name)) != 0:
            self.strain += number(excess) * self.length / self.square

    def share(self, side: int) -> tuple[Element, Element]:
        """The part of the line load that a simply supported member passes to one of its nodes."""
        along_x = along_z = self.number(0)
        for power, x, z in self.terms:
            divisor = power + 2 if side else (power + 1) * (power + 2)
            along_x, along_z = along_x + x / divisor, along_z + z / divisor
        return along_x, along_z

    def _end_rotation(self, side: int) -> Element:
        """The rotation of one end of a simply supported member under its line load, times EI over its length."""
        total = self.number(0)
        for power, x, z in self.terms:
            across = self.dx * z - self.dz * x
            at_end = across / (3 * (power + 2) * (power + 4))
            total += at_end if side else across / (2 * (power + 2) * (power + 3)) - at_end
        return total

    def of_line_load(self, quantity: str, side: int) -> Element:
        """N or Q at one end, as far as the line load causes it in a simply supported member."""
        x, z = self.share(side)
        along = x * self.dx + z * self.dz if quantity == "N" else z * self.dx - x * self.dz
        return (-along if side else along) / self.square * self.length

    def axial(self) -> UnknownForce:
        start, end = self.data.nodes
        action: dict[Freedom, Element] = {
            (start, "x"): self.dx,
            (start, "z"): self.dz,
            (end, "x"): -self.dx,
            (end, "z"): -self.dz,
        }
        action |= {(self.name, slide): self.length for slide in self.data.slides if slide.quantity == "N"}
        flexibility = self.square * self.length / self.number(self.data.EA or 1)
        rank = Stiffness.RIGID_AXIAL if self.data.EA is None else Stiffness.ELASTIC
        return UnknownForce(rank, action, {(self.name, "n"): flexibility}, self.number(0), self.strain * self.square)

    def bending(self, side: int) -> UnknownForce:
        start, end = self.data.nodes
        sign = 1 if side else -1
        shear_x, shear_z = -sign * self.dz / self.square, sign * self.dx / self.square
        action: dict[Freedom, Element] = {(self.data.nodes[side], "phi"): self.number(-sign)}
        action |= {(start, "x"): shear_x, (start, "z"): shear_z, (end, "x"): -shear_x, (end, "z"): -shear_z}
        action |= {
            (self.name, slide): sign * self.length / self.square for slide in self.data.slides if slide.quantity == "Q"
        }
        soft = self.length / self.number(self.data.EI or 1)
        flexibility = {
            (self.name, f"M{end}"): soft / (3 if end == side else 6) for end in (0, 1) if not self.data.hinged(end)
        }
        rank = Stiffness.RIGID_BENDING if self.data.EI is None else Stiffness.ELASTIC
        return UnknownForce(
            rank, action, flexibility, soft * self._end_rotation(side), self.curvature * self.length / 2
        )
