"""The figures of a beam in Föppl's brackets: the system, the free body and the diagrams."""

from collections.abc import Mapping, Sequence

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.drawing import dimensions
from klausurwerk.drawing.canvas import Canvas
from klausurwerk.drawing.conventions import draw_axes, draw_key
from klausurwerk.drawing.frame import FrameDrawing
from klausurwerk.drawing.scene import DOWN, Path, Scene
from klausurwerk.drawing.system import fitted
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.foeppl.brackets import X
from klausurwerk.methods.foeppl.line import FoepplLine
from klausurwerk.typeset.lower import name_box
from klausurwerk.working.blanks import blank_beam
from klausurwerk.working.frame.curves import level_diagrams
from klausurwerk.working.free_body import FreedForce, free_body
from klausurwerk.working.notation import size_label
from klausurwerk.working.worksheet import sketch

_WIDTH = 96  # mm, of a free body


def beam_figure(drawing: FrameDrawing, origin: str) -> Scene:
    """Finishes the drawing with its dimensions, and the axes below the beam's left end."""
    drawing.dimension(1)
    drawing.canvas.place_labels()
    corner = complex(drawing.points[origin].real, drawing.canvas.bounds.bottom + 3)
    draw_axes(drawing.canvas, corner, drawing.conventions._replace(movements=drawing.conventions.movements | {"uz"}))
    drawing.dimension(0, gap=4)
    draw_key(drawing.canvas, drawing.conventions, top=drawing.canvas.bounds.top)
    return drawing.canvas.scene()


def stiffer_members(line: FoepplLine) -> list[str]:
    return [name for name, ratio in zip(line.beam.members, line.ratios, strict=True) if ratio != 1]


def reactions_figure(shown: Structure, names: Mapping[Ask, str]) -> Scene:
    """The beam as a free body, with its named reactions in their positive directions."""
    drawing = FrameDrawing(shown, fitted(shown, _WIDTH, 26, _WIDTH), size_label)
    return free_body(drawing, (FreedForce(ask, name_box(name)) for ask, name in names.items())).scene()


def free_body_figure(line: FoepplLine, shown: Structure) -> Scene:
    return reactions_figure(shown, {ask: unknown.name for ask, unknown in line.unknowns.items() if ask.is_reaction})


def show_free_body(line: FoepplLine, shown: Structure) -> None:
    sheet, is_pushed = line.sheet, any(load.direction == "x" for load in line.system.force_loads)
    sheet.say("reactions_drawn", bare=sheet.in_plain_numbers, pushed=is_pushed)
    sheet.draw(free_body_figure(line, shown))


def diagrams(line: FoepplLine, letters: Sequence[str] = ("Q", "M", "w"), place: Expr | None = None) -> None:
    """Draws the diagrams, and asks for them if the brief says so.

    `place` is the x_0 to be marked on the deflected shape.
    """
    sheet = line.sheet
    if scenes := level_diagrams(sheet, line.beam, {letter: line.pieces(letter) for letter in letters}, X):
        if place:
            scenes[-1] = _with_place(scenes[-1], float(sheet.givens.sample(place / line.beam.length)))
        sheet.heading("diagrams", answer="sketch")
        sheet.say("diagram_sides")
        sheet.draw(*scenes)
        if sheet.brief.sketches:
            sheet.pose(
                "sketch",
                sketch(weight=3, canvas=blank_beam(line.system, line.beam.nodes, letters), criteria="with_deflection"),
            )


def _with_place(shape: Scene, share: float) -> Scene:
    """The deflected shape with x_0 dimensioned along its dashed line, which is the beam's axis."""
    canvas = Canvas()
    canvas.shapes += shape.shapes
    axis = [point.real for each in shape.shapes if isinstance(each, Path) and each.pen.dashed for point in each.points]
    ends = (axis[0], axis[0] + (axis[-1] - axis[0]) * share)
    dimensions.chain(canvas, [complex(x, canvas.bounds.bottom + 2.5) for x in ends], [name_box("x_0")], DOWN)
    return canvas.scene(0j, complex(shape.size.real, 0))
