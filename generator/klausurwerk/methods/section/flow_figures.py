"""The coordinates along the walls of a thin-walled section, the diagram of its shear flow, and its shear centre."""

import numpy as np
import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.givens import unit_size
from klausurwerk.algebra.numbers import decimal
from klausurwerk.algebra.parser import parse_unit
from klausurwerk.algebra.symbolic import fraction
from klausurwerk.drawing import symbols
from klausurwerk.drawing.canvas import unit
from klausurwerk.drawing.diagrams import titled
from klausurwerk.drawing.scene import DOWN, HAIR, LEFT, THIN, Pen, Scene
from klausurwerk.drawing.section import SectionDrawing, on_page
from klausurwerk.mechanics.section import Arc, Point
from klausurwerk.mechanics.section_flow import WallStretch
from klausurwerk.mechanics.section_numerics import along
from klausurwerk.methods.section.flow import Flow
from klausurwerk.methods.section.sheet import ORIGIN
from klausurwerk.typeset.lower import lower, name_box

_SIZE = 40 + 32j  # mm, the width + i·height that the section may take
_SMALL_SIZE = 40 + 24j  # the same beside a force and the axes
_BEYOND = 7  # mm that the axes reach beyond the section and its shear centre
_HEIGHT = 8.0  # mm, of the largest ordinate
_STEPS = 40  # in which a wall is drawn
_SHARES = np.linspace(0, 1, _STEPS + 1)
_QUARTER, _MIDDLE, _THREE_QUARTERS = _STEPS // 4, _STEPS // 2, 3 * _STEPS // 4  # as indices of its points
_ARROW_LENGTH = 6  # mm, of the arrow that shows a coordinate
_LEAST_ORDINATE = 0.05  # mm; a smaller flow gets no arrow


def _line(drawing: SectionDrawing, stretch: WallStretch) -> tuple[list[complex], list[complex]]:
    """Points of the wall on the page, each with the normal that leads away from the section."""
    points, slopes = (on_page(each) for each in along(drawing.section, stretch.wall, _SHARES))
    points, normals = points * drawing.scale, 1j * slopes / abs(slopes)
    inside = drawing.at(stretch.wall.centre if isinstance(stretch.wall, Arc) else drawing.section.properties.centroid)
    side = 1 if ((points[_MIDDLE] - inside + 1e-4 - 1e-3j) / normals[_MIDDLE]).real > 0 else -1
    return list(map(complex, points)), list(map(complex, side * normals))


def coordinates_figure(flow: Flow) -> Scene:
    """The section with an arrow for the coordinate of each wall."""
    drawing = flow.sheet.drawing(_SIZE)
    for stretch in flow.stretches:
        points, normals = _line(drawing, stretch)
        beside = [point + 2.6 * normal for point, normal in zip(points, normals, strict=True)]
        last = next(
            (index for index in range(4, _THREE_QUARTERS) if abs(beside[index] - beside[1]) > _ARROW_LENGTH),
            _THREE_QUARTERS,
        )
        drawing.canvas.arrow(*beside[1 : last + 1], head=1.8)
        spots = [(beside[index], normals[index]) for index in ((last + 1) // 2, last, 1)]
        drawing.canvas.label_among(name_box(stretch.variable.name), spots, gap=0.9)
    return drawing.canvas.scene()


def centre_figure(flow: Flow, centre: Point) -> Scene:
    """The section with Q at its shear centre M. It stands beside the flow's diagram, whose ordinates would cover M."""
    drawing = flow.sheet.drawing(_SMALL_SIZE, [centre, ORIGIN])
    place = drawing.at(centre)
    drawing.axes(ORIGIN, beyond=_BEYOND + max(0, place.imag - drawing.box.bottom, drawing.box.left - place.real))
    way = DOWN if flow.axis == "z" else LEFT
    behind = drawing.reach(centre, -way) if drawing.touches(centre) else 0
    symbols.force(drawing.canvas, place - way * behind, way, name_box("Q"), pulling=False, gap=1.6)
    drawing.mark(centre, "M", outwards=True)
    return titled(drawing.canvas, flow.sheet.lead("centre_caption"))


def flow_figure(flow: Flow) -> Scene | None:
    """The diagram of the flow, or None if the givens do not fix its shape.

    The size of the flow stands on the outer side of each wall, and arrows on the inner side show its direction.
    """
    sheet = flow.sheet
    size = unit_size("N/mm") if sheet.numeric else flow.ordinate_unit()
    if size is None:
        return None
    drawing = SectionDrawing(sheet.section, _SIZE, sheet.length_label)
    canvas, number = drawing.canvas, sheet.section.number

    def values(stretch: WallStretch) -> list[float]:
        first = sheet.givens.value(flow.first(stretch))
        first = first.xreplace({free: sheet.givens.sample(free) for free in first.free_symbols - {stretch.variable}})
        return [-float(first.subs(stretch.variable, share * number(stretch.end))) for share in _SHARES]

    flows = list(map(values, flow.stretches))
    scale, done = _HEIGHT / max(abs(value) for each in flows for value in each), set()
    for stretch, each in zip(flow.stretches, flows, strict=True):
        points, normals = _line(drawing, stretch)
        rim = [
            point + normal * (0.65 + abs(value) * scale)
            for point, normal, value in zip(points, normals, each, strict=True)
        ]
        if max(map(abs, each)) * scale < 1e-6:
            continue
        canvas.polygon(*points, *rim[::-1], pen=Pen(0, fill=10))
        canvas.line(points[0], *rim, points[-1], pen=THIN)
        needs_two_arrows = isinstance(stretch.wall, Arc) or each[_QUARTER] * each[_THREE_QUARTERS] < 0
        for index in (_QUARTER, _THREE_QUARTERS) if needs_two_arrows else (_MIDDLE,):
            way, foot = (
                unit(points[index + 1] - points[index - 1]) * np.sign(each[index]),
                points[index] - 2.4 * normals[index],
            )
            if abs(each[index]) * scale > _LEAST_ORDINATE:
                canvas.arrow(foot - 2.5 * way, foot + 2.5 * way, head=1.8)
        for place in flow.places(stretch):
            value, index = (
                sheet.givens.sample(sympy.Abs(flow.value(stretch, place)) / size),
                round(_STEPS * number(place / stretch.end)),
            )
            text = lower(decimal(fraction(value)))
            if (
                abs(each[index]) * scale > 1e-6
                and (key := (text, round(points[index].real), round(points[index].imag))) not in done
            ):
                done.add(key)
                canvas.line(points[index], rim[index], pen=HAIR)
                canvas.label(
                    text, rim[index], normals[index], normals[index] * (1 + 1j), normals[index] * (1 - 1j), gap=0.8
                )
    drawing.body()
    return titled(canvas, sheet.lead("flow_caption", unit=parse_unit("N/mm") if sheet.numeric else arrange(size)))
