"""The figures of a truss problem: the system, a load case as a free body, and a joint."""

from collections.abc import Callable

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.algebra.units import Dimension
from klausurwerk.drawing import symbols
from klausurwerk.drawing.canvas import AROUND, unit
from klausurwerk.drawing.diagrams import titled
from klausurwerk.drawing.scene import Scene
from klausurwerk.drawing.system import SystemDrawing, clearance, fitted
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.truss.model import LoadCase
from klausurwerk.methods.truss.statics import Statics
from klausurwerk.typeset.boxes import Atom, Box
from klausurwerk.working.notation import size_label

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

    structure = case.structure
    drawing = SystemDrawing(structure, fitted(structure, 100, 36, 48), namer)
    drawing.members(cut=case.cut)
    drawing.loads()
    for force in structure.reactions if structure.loads or len(structure.restraints) > 3 else ():
        drawing.arrow(force.owner, force.direction, 1, names(force), below=True)
    for member in case.cut if unit_label and not structure.loads else ():
        ends = [drawing.points[node] for node in structure.members[member].nodes]
        for start, end in (ends, ends[::-1]):
            symbols.force(
                drawing.canvas,
                start,
                unit(end - start),
                Atom("number", "1"),
                pulling=True,
                length=0.19 * abs(end - start),
            )
    drawing.names()
    drawing.number_members()
    return drawing.canvas.scene()


def joint_figure(statics: Statics, node: str, names: Names, acting: set[Ask]) -> Scene:
    """The node cut free, with the `acting` bars drawn in tension."""
    structure = statics.structure
    drawing = SystemDrawing(structure, structure.points, size_label)
    ways = dict(zip((name for name, _ in structure.ends_at(node)), drawing.taken[node], strict=True))
    bars = {force: ways[force.owner] for force in statics.case.forces if force in acting and not force.is_reaction}
    centre, canvas = drawing.points[node], drawing.canvas
    drawing.taken[node] = list(bars.values())
    for force, way in bars.items():
        canvas.arrow(centre, centre + way * 12, pen=symbols.FORCE_PEN, head=2.6)
        canvas.label(names(force), centre + way * 12, way, way * (1 + 1j), way * (1 - 1j), way * 1j, way * -1j)
    drawing.node_loads(node)
    for force in structure.reactions:
        if force in acting:
            drawing.arrow(node, force.direction, 1, names(force), below=True)
    symbols.hinge(canvas, centre)
    canvas.label(
        Atom("upright", node),
        centre,
        *sorted(AROUND, key=lambda way: -round(clearance(way, drawing.taken[node]), 3)),
        gap=1.6,
    )
    return canvas.scene()
