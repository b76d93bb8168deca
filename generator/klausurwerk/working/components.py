"""Resolves the inclined forces of a structure, as the first step of any worked solution."""

from collections.abc import Iterator

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import ONE, Call, Formula, StandsFor, Sym, multiply
from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.course import shown_unit
from klausurwerk.document.tree import Block, Display, Line, Paragraph
from klausurwerk.document.wording import Wording
from klausurwerk.drawing.angles import acute_angle, in_degrees
from klausurwerk.mechanics.course_loads import InclinedForce
from klausurwerk.mechanics.directions import Direction
from klausurwerk.mechanics.structure import Structure
from klausurwerk.mechanics.supports import TurnedSupport
from klausurwerk.typeset.boxes import words
from klausurwerk.working.notation import equation, given_quantity, is_rounded, quantity

_WORDS = Wording("solutions/loads.j2")


def share_of(angle: Expr, direction: Direction, givens: Givens) -> Formula:
    """The size of a unit vector's part along x or z: the cosine or sine of the acute angle that its figure shows."""
    if (acute := acute_angle(givens, angle)) is None:
        return ONE
    adjacent = "z" if acute.quarters % 2 else "x"  # the axis from which the figure counts the angle
    return Call("cos" if direction == adjacent else "sin", in_degrees(acute.size))


def has_odd_angles(structure: Structure) -> bool:
    """Whether a force or support is inclined by a number that is no multiple of 15°, whose sine is best a decimal."""
    parts = (*structure.loads, *structure.supports.values())
    angles = (each.angle for each in parts if isinstance(each, InclinedForce | TurnedSupport))
    return any(angle.is_number and not (angle * 12 / sympy.pi).is_Integer for angle in angles)


def _lines(force: InclinedForce, structure: Structure) -> Iterator[Line]:
    givens = structure.givens
    if acute_angle(givens, force.angle) is None:
        return
    size = -force.value if givens.sample(force.value) < 0 else force.value
    shown = arrange(size) if size.free_symbols else given_quantity(size, shown_unit("kN"))
    for part in structure.under(force).node_loads:
        forwards = bool(givens.sample(part.value) > 0)
        product = multiply([shown, share_of(force.angle, part.direction, givens)], dotted=True)
        value = givens.value(part.value if forwards else -part.value)
        result: Formula = arrange(givens.reduce(value)) if value.free_symbols else quantity(value, "kN")
        rounded = not value.free_symbols and is_rounded(value, "kN")
        chained = equation(StandsFor(Sym(f"F_{part.direction}"), product), product, result, rounded=rounded)
        lead = _WORDS.plain("component", node=force.node, direction=part.direction, forwards=forwards)
        yield Line((chained,), words(lead))


def components(structure: Structure) -> list[Block]:
    """Nothing if no force is inclined."""
    forces = [load for load in structure.loads if isinstance(load, InclinedForce)]
    lines = tuple(line for force in forces for line in _lines(force, structure))
    if not lines:
        return []
    return [Paragraph(_WORDS("components", several=len(forces) > 1), leads_on=True), Display(lines)]
