"""The figures of a truss problem: the system, a load case as a free body, and a joint."""

from collections.abc import Callable

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.algebra.units import Dimension
from klausurwerk.drawing import symbols
from klausurwerk.drawing.canvas import AROUND
from klausurwerk.drawing.diagrams import titled
from klausurwerk.drawing.members import clearance
from klausurwerk.drawing.scene import Scene
from klausurwerk.drawing.system import SystemDrawing, fitted
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.truss.model import bar_force, cut_bars
from klausurwerk.typeset.boxes import Atom, Box
from klausurwerk.working.free_body import FreedForce, draw_force, free_body
from klausurwerk.working.notation import size_label
from klausurwerk.working.statics.load_case import LoadCase

Names = Callable[[Ask], Box]


def system_figure(truss: Structure, title: Box | None = None, height: float = 38) -> Scene:
    drawing = SystemDrawing(truss, fitted(truss, 100, height, 48), size_label)
    drawing.members()
    drawing.supports()
    drawing.loads()
    drawing.names()
    drawing.number_members()
    drawing.dimension(1)
    drawing.dimension(0)
    symbols.axes(
        drawing.canvas, complex(drawing.canvas.bounds.left - 14, min(point.imag for point in drawing.points.values()))
    )
    return titled(drawing.canvas, title) if title else drawing.canvas.scene()


def case_figure(case: LoadCase, names: Names, unit_label: Box | None = None) -> Scene:
    """The free body, with a released bar dashed. A unit case names its load `unit_label`."""

    def namer(value: Expr, dimension: Dimension) -> Box:
        return unit_label or size_label(value, dimension)

    truss, cut = case.system, cut_bars(case)
    # A cut bar in a truss on three restraints stresses only other bars.
    has_reactions = bool(truss.loads) or len(truss.restraints) > 3
    forces = [FreedForce(force, names(force)) for force in truss.reactions] if has_reactions else []
    if unit_label and not truss.loads:
        forces += [FreedForce(bar_force(member), unit_label) for member in cut]
    drawing = SystemDrawing(truss, fitted(truss, 100, 36, 48), namer)
    return free_body(drawing, forces, cut=cut, numbered=True).scene()


def joint_figure(structure: Structure, node: str, names: Names, acting: set[Ask]) -> Scene:
    """The node cut free, with the `acting` bars drawn in tension."""
    drawing = SystemDrawing(structure, structure.points, size_label)
    ways = dict(zip((name for name, _ in structure.ends_at(node)), drawing.taken[node], strict=True))
    bars = {force: ways[force.owner] for force in map(bar_force, structure.members) if force in acting}
    centre, canvas = drawing.points[node], drawing.canvas
    drawing.taken[node] = list(bars.values())
    for force, way in bars.items():
        canvas.arrow(centre, centre + way * 12, pen=symbols.FORCE_PEN, head=2.6)
        canvas.label(names(force), centre + way * 12, way, way * (1 + 1j), way * (1 - 1j), way * 1j, way * -1j)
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
