"""Resolves the inclined forces of a structure, as the first step of any worked solution."""

from collections.abc import Iterator

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import Call, Formula, StandsFor, Sym, multiply
from klausurwerk.course import shown_unit
from klausurwerk.document.tree import Block, Display, Line, Paragraph
from klausurwerk.document.wording import Wording
from klausurwerk.drawing.angles import acute_angle, in_degrees
from klausurwerk.mechanics.course_loads import InclinedForce
from klausurwerk.mechanics.structure import Structure
from klausurwerk.typeset.boxes import words
from klausurwerk.working.notation import equation, given_quantity, is_rounded, quantity

_WORDS = Wording("solutions/loads.j2")


def _lines(force: InclinedForce, structure: Structure) -> Iterator[Line]:
    givens = structure.givens
    if (acute := acute_angle(givens, force.angle)) is None:
        return
    adjacent = "z" if acute.quarters % 2 else "x"  # the axis from which the figure counts the angle
    size = -force.value if givens.sample(force.value) < 0 else force.value
    shown = arrange(size) if size.free_symbols else given_quantity(size, shown_unit("kN"))
    angle = in_degrees(acute.size)
    for part in structure.under(force).node_loads:
        forwards = bool(givens.sample(part.value) > 0)
        product = multiply([shown, Call("cos" if part.direction == adjacent else "sin", angle)], dotted=True)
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
