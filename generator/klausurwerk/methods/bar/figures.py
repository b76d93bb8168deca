"""The figures of a heated bar: system, free body, and the diagrams of σ, ε and u."""

from collections.abc import Sequence
from itertools import pairwise
from math import sqrt

from klausurwerk.algebra.symbolic import symbol
from klausurwerk.algebra.units import LENGTH, NONE, TEMPERATURE
from klausurwerk.drawing import dimensions, symbols
from klausurwerk.drawing.blanks import LINE_LENGTH, blank_lines
from klausurwerk.drawing.canvas import Canvas
from klausurwerk.drawing.conventions import draw_key
from klausurwerk.drawing.diagrams import diagram
from klausurwerk.drawing.scene import DOWN, HAIR, LEFT, RIGHT, UP, Pen, Scene
from klausurwerk.mechanics.bar import Bar
from klausurwerk.typeset.boxes import Atom, listing
from klausurwerk.typeset.lower import markup, name_box
from klausurwerk.working.conventions import conventions_of
from klausurwerk.working.notation import roman, size_label
from klausurwerk.working.plots import Plot, PlotPiece, show_diagrams
from klausurwerk.working.problem import Part
from klausurwerk.working.worksheet import Worksheet

UNITS = {"sigma": "N/mm^2", "epsilon": "", "u": "mm"}
_HEAT_HEIGHT, _SPRING, _GAP = 10.0, 16.0, 4.0  # mm on the page
_SYSTEM_WIDTH, _DIAGRAM_WIDTH = 100, 84  # mm, the length of the bar in these figures
_THINNEST_HALF, _THICKEST_HALF = 3.0, 6.5  # mm, half the height of a stretch
_HATCHING = 2.2  # mm between the lines that fill the diagram of the temperature


def _places(bar: Bar, width: float) -> list[float]:
    total = bar.givens.sample(bar.places[-1])
    return [width * float(bar.givens.sample(place) / total) for place in bar.places]


def _body(canvas: Canvas, bar: Bar, places: list[float]) -> float:
    """Draw the stretches, a second material shaded, and return the largest half height."""
    areas = [float(bar.givens.sample(stretch.A)) for stretch in bar.stretches]
    halves = [min(_THICKEST_HALF, _THINNEST_HALF * sqrt(area / min(areas))) for area in areas]
    materials = list(dict.fromkeys((stretch.E, stretch.alpha) for stretch in bar.stretches))
    for index, (stretch, half) in enumerate(zip(bar.stretches, halves, strict=True)):
        left, right = places[index : index + 2]
        pen = Pen(0.4, fill=12 * min(materials.index((stretch.E, stretch.alpha)), 2))
        canvas.polygon(left - half * 1j, right - half * 1j, right + half * 1j, left + half * 1j, pen=pen)
        canvas.label(Atom("upright", roman(index)), (left + right) / 2, 0)
    return max(halves)


def _temperature(canvas: Canvas, bar: Bar, places: list[float], top: float) -> None:
    heats = [[float(bar.givens.sample(value)) for value in stretch.heat] for stretch in bar.stretches]
    scale = _HEAT_HEIGHT / max(abs(value) for pair in heats for value in pair)
    base = (top + scale * min(0, *(value for pair in heats for value in pair))) * 1j
    for stretch, pair, ends in zip(bar.stretches, heats, pairwise(places), strict=True):
        if not stretch.heated:
            continue
        feet = [end + base for end in ends]
        tips = [foot + UP * value * scale for foot, value in zip(feet, pair, strict=True)]
        canvas.polygon(feet[0], *tips, feet[1])
        count = round((ends[1] - ends[0]) / _HATCHING)
        for share in (index / count for index in range(1, count)):
            canvas.line(feet[0] + (feet[1] - feet[0]) * share, tips[0] + (tips[1] - tips[0]) * share, pen=HAIR)
        spots = [(sum(tips) / 2, stretch.heat[0])] if pair[0] == pair[1] else zip(tips, stretch.heat, strict=True)
        for tip, value in spots:
            if value != 0:
                canvas.label(size_label(value, TEMPERATURE), tip, UP, UP + RIGHT, UP + LEFT)
    canvas.line(places[0] + base, places[-1] + base, pen=HAIR)
    canvas.label(markup("DeltaT(x)"), places[0] + base + UP * 3, LEFT, gap=2)


def system_figure(bar: Bar, parts: Sequence[Part]) -> Scene:
    """The dimensioned bar with its temperature, and the sign conventions of the boxes in the `parts`."""
    canvas, places = Canvas(), _places(bar, _SYSTEM_WIDTH)
    half, end = _body(canvas, bar, places), places[-1]
    wall = end + (_SPRING if bar.spring is not None else _GAP if bar.gap is not None else 0)
    symbols.ground(canvas, 0, LEFT, half + 2.5)
    symbols.ground(canvas, wall, RIGHT, half + 2.5)
    if bar.spring is not None:
        symbols.spring(canvas, end, wall)
        canvas.label(size_label(bar.spring, NONE), (end + wall) / 2 + UP * 2, UP)
    _temperature(canvas, bar, places, -half - 5)
    for node, place in zip(bar.nodes, places, strict=True):
        canvas.line(place, place + DOWN * (half + 3), pen=HAIR)
        canvas.name(node, place + DOWN * (half + 3.5), DOWN)
    for stretch, (left, right) in zip(bar.stretches, pairwise(places), strict=True):
        data = listing(size_label(value, NONE) for value in (stretch.E, stretch.A, stretch.alpha))
        canvas.label(data, (left + right) / 2 + DOWN * (half + 0.5), DOWN)
    canvas.place_labels()
    level = (canvas.bounds.bottom + 3) * 1j
    canvas.line(level + UP * 1.5, level + DOWN * 1.5)
    canvas.arrow(level, level + 9, head=2.0)
    canvas.label(listing(map(name_box, "xu")), level + 9, RIGHT)
    lengths = [size_label(stretch.length, LENGTH) for stretch in bar.stretches]
    chain = [place + level + DOWN * 8 for place in places]
    if bar.gap is not None:
        chain.append(chain[-1] + _GAP)
        lengths.append(size_label(bar.gap, LENGTH))
    dimensions.chain(canvas, chain, lengths, UP)
    draw_key(canvas, conventions_of(bar.structure(), parts), top=half + 4)
    return canvas.scene()


def blank_figure(bar: Bar) -> Scene:
    """The sketch area for the diagrams."""
    points = dict(zip(bar.nodes, map(complex, _places(bar, LINE_LENGTH)), strict=True))
    return blank_lines(points, list(UNITS), upwards=True)


def free_body_figure() -> Scene:
    """The bar from its left end up to a cut."""
    canvas = Canvas()
    canvas.polygon(-3j, 40 - 3j, 39 - 1j, 41 + 1j, 40 + 3j, 3j, pen=Pen(0.4))
    symbols.force(canvas, 0, RIGHT, name_box("B_x"), pulling=False)
    symbols.force(canvas, 41, RIGHT, name_box("N"), pulling=True)
    dimensions.chain(canvas, [10j, 40 + 10j], [name_box("x")], UP)
    return canvas.scene()


def draw_diagrams(bar: Bar, sheet: Worksheet) -> bool:
    points = list(map(complex, _places(bar, _DIAGRAM_WIDTH)))
    stretches = list(enumerate(zip(pairwise(bar.places), pairwise(points), strict=True)))
    plots = [
        Plot(
            sheet.givens,
            letter,
            unit,
            [PlotPiece(sheet.values[f"{letter}_{roman(index)}"], symbol("x"), *ends) for index, ends in stretches],
        )
        for letter, unit in (UNITS | {"epsilon": "‰"}).items()
    ]
    nodes = dict(zip(bar.nodes, points, strict=True))
    scenes = (diagram(plot.curves, plot.title, nodes if plot is plots[0] else {}, upwards=True) for plot in plots)
    return show_diagrams(sheet, plots, scenes)
