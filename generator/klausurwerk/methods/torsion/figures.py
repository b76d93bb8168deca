"""The figures of a bar under torsion: the bar, its profiles, the diagram of M_T, and the stress across a wall."""

from dataclasses import replace
from itertools import accumulate, pairwise

import sympy

from klausurwerk.algebra.symbolic import symbol
from klausurwerk.algebra.units import LENGTH, MOMENT
from klausurwerk.drawing import dimensions, symbols
from klausurwerk.drawing.blanks import blank_lines
from klausurwerk.drawing.canvas import Canvas, unit
from klausurwerk.drawing.diagrams import diagram, titled
from klausurwerk.drawing.scene import DASHED, DOWN, HAIR, LEFT, MEDIUM, RIGHT, SOLID, THIN, UP, Pen, Scene
from klausurwerk.drawing.section import SectionDrawing
from klausurwerk.mechanics.section import Wall
from klausurwerk.mechanics.torsion_bar import Opening, TwistedBar
from klausurwerk.methods.section.sheet import SectionSheet
from klausurwerk.typeset.boxes import Box
from klausurwerk.typeset.lower import name_box
from klausurwerk.working.notation import size_label
from klausurwerk.working.plots import Plot, PlotPiece

_BAR, _HALF_HEIGHT, _ARROW = 42.0, 3.0, 10.0  # mm, in the figure of the bar
_DIAGRAM = 80.0  # mm, the length of the bar in the diagram
_PROFILE, _OPENED = 42 + 40j, 28 + 30j  # mm, the width + i·height that a profile may take
_SLIT = 1.2  # mm
_WALL_LENGTH, _WALL_HALF, _ORDINATE = 34.0, 7.0, 10.0  # mm, in the enlarged piece of a wall


def _places(bar: TwistedBar, length: float) -> dict[str, complex]:
    """Where each named point lies if the bar is drawn that long."""
    ends = [0, *accumulate(each.length for each in bar.stretches)]
    return {name: complex(length * end / ends[-1]) for name, end in zip(bar.points, ends, strict=True)}


def bar_figure(bar: TwistedBar) -> Scene:
    """The bar from the side, with its torques as double arrows on its axis."""
    canvas, places, half = Canvas(), _places(bar, _BAR), _HALF_HEIGHT * DOWN
    canvas.polygon(-half, _BAR - half, _BAR + half, half, pen=Pen(0.4, fill=8))
    symbols.ground(canvas, 0j, LEFT, half=_HALF_HEIGHT + 3)
    for stretch, place in zip(bar.stretches, list(places.values())[1:], strict=True):
        way = RIGHT if stretch.load > 0 else LEFT
        start = place + _ARROW + 0.6 if place == _BAR and stretch.load < 0 else place
        canvas.line(place - half, place + half, pen=THIN)
        canvas.circle(place, 0.6, SOLID)
        symbols.moment_vector(canvas, start, start + way * _ARROW)
        label = size_label(abs(stretch.load) * symbol("M_0"), MOMENT)
        canvas.label(label, start + way * _ARROW / 2 - half * (0.4 if place == _BAR else 1), UP)
    for name, place in places.items():
        canvas.name(name, place + half, DOWN + RIGHT if place == 0 else DOWN)
    origin = (_HALF_HEIGHT + 8) * UP
    canvas.line(origin + UP, origin + DOWN)
    symbols.axis(canvas, origin, 7 * RIGHT, "x")
    level = (_HALF_HEIGHT + 10) * DOWN
    lengths = [size_label(each.length * symbol("l"), LENGTH) for each in bar.stretches]
    dimensions.chain(canvas, [place + level for place in places.values()], lengths, UP)
    return canvas.scene()


def profile_figure(sheet: SectionSheet, caption: Box) -> Scene:
    """The sheet's section with all its measures."""
    drawing = sheet.drawing(_PROFILE)
    sheet.dimensioned(drawing)
    return titled(drawing.canvas, caption)


def opened_figure(sheet: SectionSheet, opening: Opening, caption: Box) -> Scene:
    """The sheet's section with its slit, or with a dashed line in the place of the wall that is left out."""
    walls = sheet.drawn.walls
    wall = walls.pop(opening.wall)
    drawing = SectionDrawing(sheet.drawn, _OPENED, sheet.length_label)
    start, end = drawing.at(wall.start), drawing.at(wall.end)
    if opening.is_slit:
        share = sympy.Rational(round(500 * (1 - _SLIT / abs(end - start))), 1000)
        for tip, far in ((wall.start, wall.end), (wall.end, wall.start)):
            y, z = (own + share * (other - own) for own, other in zip(tip, far, strict=True))
            walls.append(Wall(tip, (y, z), wall.t))
        middle, normal = (start + end) / 2, unit(end - start) * 1j
        outwards = normal if ((middle - drawing.box.centre) / normal).real > 0 else -normal
        drawing.canvas.label(sheet.lead("slit"), middle, -outwards, outwards, gap=2)
    else:
        drawing.canvas.line(start, end, pen=DASHED)
    drawing.section = replace(sheet.drawn, shapes=tuple(walls))
    drawing.body()
    return titled(drawing.canvas, caption)


def torque_diagram(bar: TwistedBar) -> Scene:
    places, x = _places(bar, _DIAGRAM), symbol("x")
    pieces = [
        PlotPiece(torque * symbol("M_0"), x, (sympy.S.Zero, sympy.S.One), line)
        for torque, line in zip(bar.torques, pairwise(places.values()), strict=True)
    ]
    plot = Plot(bar.section.givens, "M_T", "Nm", pieces)
    return diagram(plot.curves, plot.title, places)


def blank_diagram(bar: TwistedBar) -> Scene:
    return blank_lines(_places(bar, _DIAGRAM * 1.5), ["M_T"])


def wall_figure(sheet: SectionSheet, caption: Box, *, closed: bool, sense: int = 0) -> Scene:
    """An enlarged piece of a level wall, whose outer face is on top.

    With the `sense` of the torque, 1 for counter-clockwise, it shows the stress across the wall.
    """
    canvas, half = Canvas(), _WALL_HALF * DOWN
    ends = (-_WALL_LENGTH / 2, _WALL_LENGTH / 2)
    canvas.polygon(ends[0] - half, ends[1] - half, ends[1] + half, ends[0] + half, pen=Pen(0, fill=8))
    for side in (-half, half):
        canvas.line(ends[0] + side, ends[1] + side, pen=MEDIUM)
    if closed:
        canvas.label(sheet.lead("face", outer=True), ends[1] - 5 - half, UP)
        canvas.label(sheet.lead("face", outer=False), ends[1] - 5 + half, DOWN)
    canvas.line(-half, half, pen=HAIR)
    if sense:
        heights = (1, 0.5, 0, -0.5, -1)  # above the centre line, in half the thickness
        tips = [-height * half + LEFT * sense * _ORDINATE * (1 if closed else height) for height in heights]
        canvas.line(tips[0], tips[-1], pen=THIN)
        for tip in (tip for tip in tips if tip.real):
            canvas.arrow(tip.imag * DOWN, tip, head=1.8)
        canvas.label(name_box("tau"), tips[1] if closed else tips[0], LEFT * sense if closed else UP)
    # The caption stands equally far down with and without the word for the inner face.
    canvas.label(caption, half + 5 * DOWN, DOWN)
    return canvas.scene(-half + 5 * UP)
