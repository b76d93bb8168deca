"""The figure of a free body (Freikörperbild): members, loads, and an arrow for each force that is set free."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeVar

from klausurwerk.document.tree import TEXT_WIDTH
from klausurwerk.drawing.angles import acute_angle
from klausurwerk.drawing.canvas import Canvas
from klausurwerk.drawing.scene import Scene
from klausurwerk.drawing.system import SystemDrawing
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.mechanics.supports import TURNED_ALONG_X, TURNED_REACTION, TurnedSupport
from klausurwerk.typeset.boxes import Box

_Drawn = TypeVar("_Drawn", Scene, Scene | None)


def with_room(draw: Callable[[float], _Drawn]) -> _Drawn:
    """The figure at its usual size, or larger if its labels need that."""
    scene = draw(1)
    for size in (1.35, 1.8):
        if scene and scene.crowded and (larger := draw(size)) and larger.size.real <= TEXT_WIDTH:
            scene = larger
    return scene


class FreedForce(NamedTuple):
    """A reaction, bar force or bending moment with its label. With `sign` -1 it is drawn against its positive way."""

    force: Ask
    text: Box
    sign: int = 1


def draw_force(drawing: SystemDrawing, whole: Structure, freed: FreedForce) -> None:
    """Draws the arrow of a reaction of the `whole` structure, or the pair of arrows of a bar force or a moment."""
    (force, text, sign), structure = freed, drawing.structure
    if force.side is None:
        support, angle = whole.supports.get(force.owner), None
        if isinstance(support, TurnedSupport) and force.quantity in (TURNED_REACTION, TURNED_ALONG_X):
            angle = acute_angle(whole.givens, support.angle)
        drawing.arrow(force.owner, whole.axis_of(force), sign, text, below=True, angle=angle)
    elif force.quantity == "N":
        drawing.pull(force.owner, text)
    else:
        node, way = structure.members[force.owner].nodes[force.side], drawing.inward(force.owner, force.side)
        counter_clockwise = sign > 0 if force.side else sign < 0
        drawing.end_moment(node, way, counter_clockwise, text)
        if others := [drawing.inward(*end) for end in structure.rigid_at(node)]:
            opposite = min(others, key=lambda other: round((other / way).real, 6))
            drawing.end_moment(node, opposite, not counter_clockwise, None)


def free_body(
    drawing: SystemDrawing,
    forces: Iterable[FreedForce],
    *,
    whole: Structure | None = None,
    cut: Sequence[str] = (),
    numbered: bool = False,
    more_loads: Callable[[], None] | None = None,
) -> Canvas:
    """Draws the drawing's structure without its supports, and returns the canvas.

    `whole` is the given structure, if the drawing shows a primary system. `cut` bars are dashed, and with `numbered`
    all bars get their numbers. `more_loads` draws the loads that the structure does not hold.
    """
    drawing.members(cut=cut)
    drawing.loads()
    if more_loads:
        more_loads()
    # The arc of a clamp's moment goes first, because a force can stand beyond it.
    for freed in sorted(forces, key=lambda freed: freed.force.quantity != "RM"):
        draw_force(drawing, whole or drawing.structure, freed)
    drawing.names()
    if numbered:
        drawing.number_members()
    return drawing.canvas
