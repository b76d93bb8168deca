"""The figures of a beam in Föppl's brackets: the system, the free body and the diagrams."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.document.tree import Paragraph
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
from klausurwerk.working.frame.curves import joined, level_diagrams, plot_of
from klausurwerk.working.frame.naming import StateMark, force_name, movement_name
from klausurwerk.working.free_body import FreedForce, free_body
from klausurwerk.working.notation import size_label
from klausurwerk.working.plots import PlotPiece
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


def free_body_figure(line: FoepplLine, shown: Structure, horizontal: Sequence[Ask] = ()) -> Scene:
    names = {ask: unknown.name for ask, unknown in line.unknowns.items() if ask.is_reaction}
    return reactions_figure(shown, {ask: force_name(line.system, ask, StateMark()) for ask in horizontal} | names)


def show_free_body(line: FoepplLine, shown: Structure, horizontal: Sequence[Ask] = ()) -> None:
    """Draws the beam with the reactions that bend it, and with these `horizontal` ones."""
    sheet, is_pushed = line.sheet, any(load.direction == "x" for load in line.system.force_loads)
    sheet.say("reactions_drawn", bare=sheet.in_plain_numbers, pushed=is_pushed and not horizontal)
    sheet.draw(free_body_figure(line, shown, horizontal))


def _say_moment_extremes(line: FoepplLine) -> None:
    """Says where the moment has an extreme between two nodes."""
    sheet, spans = line.sheet, zip(line.pieces("M"), pairwise(line.beam.places), strict=True)
    pieces = joined([PlotPiece(each, X, span, (0j, 1 + 0j)) for each, span in spans])
    if (plot := plot_of(sheet, "M", "kNm", pieces, in_numbers=sheet.numeric)) and plot.extremes:
        sheet.blocks.append(Paragraph(plot.extremes_in_words))


def diagrams(line: FoepplLine, letters: Sequence[str] = ("Q", "M", "w"), extremes: Sequence[Expr] = ()) -> None:
    """Draws the diagrams, and asks for them if the brief says so.

    The deflected shape has only ordinates that were worked out: at nodes, and at the places of the `extremes`.
    The first of these is dimensioned as x_0.
    """
    sheet, nodes = line.sheet, zip(line.beam.nodes, line.beam.places, strict=True)
    known = [*extremes, *(at for node, at in nodes if movement_name(line.system, Ask(node, "uz")) in sheet.values)]
    if scenes := level_diagrams(sheet, line.beam, {letter: line.pieces(letter) for letter in letters}, X, known):
        if extremes and (place := extremes[0]):
            scenes[-1] = _with_place(scenes[-1], float(sheet.givens.sample(place / line.beam.length)))
        sheet.heading("diagrams", answer="sketch")
        sheet.say("diagram_sides")
        sheet.draw(*scenes)
        _say_moment_extremes(line)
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
