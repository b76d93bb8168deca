"""The figures of a truss problem: the system, a load case as a free body, and a joint."""

from collections.abc import Callable, Sequence

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.algebra.units import Dimension
from klausurwerk.drawing import symbols
from klausurwerk.drawing.canvas import AROUND
from klausurwerk.drawing.diagrams import titled
from klausurwerk.drawing.members import clearance
from klausurwerk.drawing.scene import HAIR, Rect, Scene
from klausurwerk.drawing.system import SystemDrawing, fitted
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.truss.model import bar_force, cut_bars
from klausurwerk.typeset.boxes import Atom, Box
from klausurwerk.working.conventions import conventions_of
from klausurwerk.working.frame.figures import placed, with_room
from klausurwerk.working.free_body import FreedForce, draw_force, free_body
from klausurwerk.working.notation import size_label
from klausurwerk.working.problem import Part
from klausurwerk.working.statics.load_case import LoadCase

_CASE_WIDTH, _CASE_HEIGHT, _CASE_ARROW = 52.0, 22.0, 7.0  # mm, of a free body and its forces
_SHORTEST_BAR, _TALLEST = 17.0, 48.0  # mm; a truss grows up to that height until its bars have that length
_JOINT_ARROW = 8.0  # mm
_BLANK_WIDTH, _BLANK_HEIGHT, _BLANK_MARGIN = 100.0, 32.0, 14.0  # mm, of the truss in a sketch area and around it

Names = Callable[[Ask], Box]


def system_figure(truss: Structure, title: Box | None = None, height: float = 38, parts: Sequence[Part] = ()) -> Scene:
    """The dimensioned truss, with the sign conventions of the boxes in the `parts`.

    One of several, which has a `title`, goes without axes so that they fit side by side.
    """
    points = truss.points
    shortest = min(abs(points[member.end] - points[member.start]) for member in truss.members.values())
    height = max(height, min(_TALLEST, _SHORTEST_BAR * Rect.around(points.values()).size.imag / shortest))

    def drawn(size: float) -> Scene:
        drawing = SystemDrawing(truss, fitted(truss, 100, height * size, 48 * size), size_label)
        drawing.conventions = conventions_of(truss, parts)
        drawing.members()
        drawing.supports()
        drawing.loads()
        drawing.names()
        drawing.number_members()
        drawing.dimension(1)
        drawing.dimension(0)
        if title:
            return titled(drawing.canvas, title)
        drawing.axes()
        return drawing.canvas.scene()

    return with_room(drawn)


def blank_truss(truss: Structure) -> Scene:
    """The bars as thin lines, to be drawn over, with room for the forces around them."""
    drawing = SystemDrawing(truss, fitted(truss, _BLANK_WIDTH, _BLANK_HEIGHT, _BLANK_WIDTH), size_label)
    for member in truss.members.values():
        drawing.canvas.line(*(drawing.points[node] for node in member.nodes), pen=HAIR)
    drawing.names()
    room = Rect.around(drawing.points.values()).grown(_BLANK_MARGIN)
    return drawing.canvas.scene(complex(room.left, room.top), complex(room.right, room.bottom))


def case_figure(case: LoadCase, names: Names, unit_label: Box | None = None, *, numbered: bool = True) -> Scene:
    """The free body, with a released bar dashed. A unit case names its load `unit_label`."""

    def namer(value: Expr, dimension: Dimension) -> Box:
        return unit_label or size_label(value, dimension)

    truss, cut = case.system, cut_bars(case)
    # A cut bar in a truss on three restraints stresses only other bars.
    has_reactions = bool(truss.loads) or len(truss.restraints) > 3
    forces = [FreedForce(force, names(force)) for force in truss.reactions] if has_reactions else []
    if unit_label and not truss.loads:
        forces += [FreedForce(bar_force(member), unit_label) for member in cut]

    def drawn(size: float) -> Scene:
        drawing = SystemDrawing(truss, placed(truss, _CASE_WIDTH * size, _CASE_HEIGHT * size, size), namer)
        drawing.force_length = _CASE_ARROW
        return free_body(drawing, forces, cut=cut, numbered=numbered).scene()

    return with_room(drawn)


def joint_figure(structure: Structure, node: str, names: Names, acting: set[Ask]) -> Scene:
    """The node cut free, with the `acting` bars drawn in tension."""
    drawing = SystemDrawing(structure, structure.points, size_label)
    ways = dict(zip((name for name, _ in structure.ends_at(node)), drawing.taken[node], strict=True))
    bars = {force: ways[force.owner] for force in map(bar_force, structure.members) if force in acting}
    centre, canvas = drawing.points[node], drawing.canvas
    drawing.taken[node] = list(bars.values())
    for force, way in bars.items():
        canvas.arrow(centre, centre + way * _JOINT_ARROW, pen=symbols.FORCE_PEN, head=2.6)
        canvas.label(
            names(force), centre + way * _JOINT_ARROW, way, way * (1 + 1j), way * (1 - 1j), way * 1j, way * -1j
        )
    drawing.force_length = _CASE_ARROW
    drawing.node_loads(node)
    for force in structure.reactions:
        if force in acting:
            draw_force(drawing, structure, FreedForce(force, names(force)))
    symbols.hinge(canvas, centre)
    canvas.label(
        Atom("upright", node),
        centre,
        *sorted(AROUND, key=lambda way: -round(clearance(way, drawing.taken[node]), 3)),
        gap=1.6,
    )
    return canvas.scene()
