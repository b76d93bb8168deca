"""The figures of a beam problem: system, free body, and the diagrams of Q, M and w."""

from collections.abc import Mapping, Sequence

import sympy

from klausurwerk.algebra.symbolic import Expr, integral, symbol
from klausurwerk.course import shown_unit
from klausurwerk.drawing import symbols
from klausurwerk.drawing.conventions import draw_axes, draw_key
from klausurwerk.drawing.diagrams import deflected_shape, diagram
from klausurwerk.drawing.scene import DOWN, RIGHT, UP, Scene
from klausurwerk.drawing.system import SystemDrawing, fitted
from klausurwerk.mechanics.structure import Ask
from klausurwerk.methods.beam.conditions import node_kind
from klausurwerk.methods.beam.model import Arm, Beam
from klausurwerk.typeset.lower import name_box
from klausurwerk.working.blanks import blank_beam
from klausurwerk.working.conventions import conventions_of
from klausurwerk.working.fit import reaction_name
from klausurwerk.working.frame.figures import with_room
from klausurwerk.working.free_body import FreedForce, free_body
from klausurwerk.working.notation import size_label
from klausurwerk.working.plots import Plot, PlotPiece, show_diagrams, support_kinds
from klausurwerk.working.problem import Part
from klausurwerk.working.worksheet import Worksheet

_FREE_BODY_WIDTH, _FREE_BODY_ARROW, _FREE_BODY_LOAD = 50.0, 7.0, 4.5  # mm
_UNITS = {"Q": "kN", "M": "kNm", "w": "mm"}


def _points(beam: Beam, width: float = 84) -> dict[str, complex]:
    points = fitted(beam.structure, width, 26, width)
    return {node: point - points[beam.line.nodes[0]] for node, point in points.items()}


def system_figure(beam: Beam, parts: Sequence[Part]) -> Scene:
    """The dimensioned beam with its coordinates, and the sign conventions of the boxes in the `parts`."""
    drawing = SystemDrawing(beam.structure, _points(beam, 104), size_label)
    canvas, points = drawing.canvas, drawing.points
    drawing.members(fibre=True)
    drawing.supports()
    drawing.loads()
    for node in beam.line.nodes:
        if node_kind(beam, node) in ("joint", "free"):
            canvas.line(points[node] + UP, points[node] + DOWN)
    drawing.names()
    longest = max(beam.fields, key=lambda field: abs(points[field.nodes[1]] - points[field.nodes[0]]))
    start, end = (points[node] for node in longest.nodes)
    canvas.label_among(name_box("EI"), [(start + (end - start) * share + DOWN, DOWN) for share in (0.5, 0.4, 0.6)])
    drawing.dimension(1)
    level = canvas.bounds.bottom + 4
    starts = {field.variable.name: field.nodes[0] for field in reversed(beam.fields)}
    first = beam.fields[0]
    for name, node in starts.items():
        origin = complex(points[node].real, level)
        canvas.line(origin + UP * 1.5, origin + DOWN * 1.5)
        if name != first.variable.name:
            symbols.axis(canvas, origin, 8 * RIGHT, name)
    conventions = conventions_of(beam.structure, parts, "uz")
    draw_axes(canvas, complex(points[first.nodes[0]].real, level), conventions, x=name_box(first.variable.name))
    drawing.dimension(0, gap=4)
    draw_key(canvas, conventions, top=canvas.bounds.top)
    return canvas.scene()


def blank_figure(beam: Beam) -> Scene:
    """The sketch area for the diagrams."""
    return blank_beam(beam.structure, beam.line.nodes, list(_UNITS))


def free_body_figure(beam: Beam, reactions: Sequence[Ask]) -> Scene:
    forces = [FreedForce(ask, name_box(reaction_name(beam.structure, ask))) for ask in reactions]

    def drawn(size: float) -> Scene:
        drawing = SystemDrawing(beam.structure, _points(beam, _FREE_BODY_WIDTH * size), size_label)
        drawing.force_length, drawing.load_height = _FREE_BODY_ARROW, _FREE_BODY_LOAD
        return free_body(drawing, forces).scene()

    return with_room(drawn)


def _arm_functions(beam: Beam, arm: Arm, sheet: Worksheet, s: Expr) -> dict[str, Expr]:
    """Along the arm from its root, in its own local z."""
    structure = beam.structure
    shear = -arm.reach / structure.lengths[arm.member] * structure.load_at(arm.tip, "x")
    moment = structure.load_at(arm.tip, "phi") - shear * (structure.lengths[arm.member] - s)
    field, side = beam.ends_at(arm.root)[0]
    slope = sheet.resolve(sheet.at(field.name("w"), field.span[side], 1))
    return {"Q": shear, "M": moment, "w": slope * s - integral(integral(moment, s), s) / symbol("EI")}


def _plot(beam: Beam, sheet: Worksheet, letter: str, points: Mapping[str, complex]) -> Plot:
    pieces = [
        PlotPiece(
            sheet.values[field.name(letter)],
            field.variable,
            field.span,
            (points[field.nodes[0]], points[field.nodes[1]]),
        )
        for field in beam.fields
    ]
    s = sympy.Dummy("s")
    for arm in beam.arms:
        span = (sympy.S.Zero, beam.structure.lengths[arm.member])
        pieces.append(
            PlotPiece(
                _arm_functions(beam, arm, sheet, s)[letter], s, span, (points[arm.root], points[arm.tip]), noted=False
            )
        )
    return Plot(sheet.givens, letter, shown_unit(_UNITS[letter]), pieces)


def draw_diagrams(beam: Beam, sheet: Worksheet) -> bool:
    points = _points(beam)
    shear, moment, deflection = (_plot(beam, sheet, letter, points) for letter in _UNITS)
    carried = [0.0] * len(beam.fields)
    for field, side in (beam.ends_at(arm.root)[0] for arm in beam.arms):
        carried.append(float(sheet.givens.sample(sheet.resolve(sheet.at(field.name("w"), field.span[side])))))
    hinges = [points[node] for node in beam.line.hinges]
    supports = support_kinds(beam.line, points)
    scenes = (
        diagram(shear.curves, shear.title, {node: points[node] for node in beam.line.nodes}),
        diagram(moment.curves, moment.title, {}),
        deflected_shape(deflection.curves, carried, hinges, supports, deflection.title, {}),
    )
    return show_diagrams(sheet, [shear, moment, deflection], scenes)
