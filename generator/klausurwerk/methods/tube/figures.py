"""The figures of a tube problem: an oblique view with the loads, and the cross-section."""

import cmath
from collections.abc import Collection
from math import pi

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.algebra.units import FORCE, LENGTH, MOMENT
from klausurwerk.drawing import dimensions, symbols
from klausurwerk.drawing.canvas import Canvas, unit
from klausurwerk.drawing.scene import DASHED, DOWN, HAIR, HOLLOW, LEFT, RIGHT, SOLID, UP, Pen, Scene
from klausurwerk.mechanics.tube import SIDES, Ring, Tube
from klausurwerk.typeset.boxes import Atom
from klausurwerk.typeset.lower import name_box
from klausurwerk.working.notation import size_label

_DEPTH = -0.52 + 0.42j  # one millimetre towards the viewer, on the page
_LENGTH, _HALF, _ARM = 48.0, 7.0, 21.0  # mm on the page: the tube's length, half its larger width, and the arm
# mm in the figure of the cut: half the tube's width, the stub, an arrow, the gap after the arrows, the cut-off part
_CUT_HALF, _STUB, _CUT_ARROW, _CUT_GAP, _CUT_OFF = 5.0, 6.0, 10.0, 6.0, 16.0
_CUT_ARM = 16.0  # mm
_FLATTEST = 0.55  # the least ratio of the sides with which a box is drawn
_OUTLINE = Pen(0.4, fill=0)
_P = Atom("upright", "P")


def _halves(tube: Tube, largest: float) -> tuple[float, float]:
    """Half the width and half the height on the page, in mm. They are not quite to scale: a flat box stays legible."""
    y, z = (float(tube.givens.sample(half)) for half in tube.section.halves)
    return largest * max(_FLATTEST, y / max(y, z)), largest * max(_FLATTEST, z / max(y, z))


def _outline(tube: Tube, y: float, z: float) -> list[complex]:
    """The section in the oblique view, from its top edge at the back over the front to its lowest edge, and on."""
    if not isinstance(tube.section, Ring):
        return [a * y * _DEPTH + b * z * DOWN for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
    top = cmath.phase(complex(-_DEPTH.imag, -1))
    turns = (cmath.exp(1j * (top + pi * step / 18)) for step in range(36))
    return [turn.real * y * _DEPTH + turn.imag * z * DOWN for turn in turns]


def _signed(tube: Tube, value: Expr) -> tuple[int, Expr]:
    sign = 1 if tube.givens.sample(value) > 0 else -1
    return sign, sign * value


def _body(canvas: Canvas, tube: Tube) -> None:
    y, z = _halves(tube, _HALF)
    outline = _outline(tube, y, z)
    visible, hidden = outline[: len(outline) // 2 + 1], [*outline[len(outline) // 2 :], outline[0]]
    wall = [a * (y + 6) * _DEPTH + b * (z + 4) * DOWN for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
    canvas.polygon(*wall, pen=Pen(0.25, fill=22))
    canvas.polygon(*visible, visible[-1] + _LENGTH, visible[0] + _LENGTH, pen=_OUTLINE)
    if not isinstance(tube.section, Ring):
        canvas.line(visible[1], visible[1] + _LENGTH, pen=Pen(0.4))
    canvas.polygon(*(point + _LENGTH for point in outline), pen=Pen(0.4, fill=8))
    place = _LENGTH * float(tube.givens.sample(tube.place / tube.length))
    canvas.line(*(point + place for point in visible), pen=HAIR)
    canvas.line(*(point + place for point in hidden), pen=DASHED)
    side_y, side_z = SIDES[tube.side]
    point = place + side_y * y * _DEPTH + side_z * z * DOWN
    canvas.circle(point, 0.8, SOLID if tube.side in ("top", "front") else HOLLOW)
    canvas.label(_P, point, *((DOWN, RIGHT) if side_z > 0 else (UP, RIGHT) if side_z else (RIGHT, LEFT)), gap=1.4)


def _loads(canvas: Canvas, tube: Tube, arm: float = _ARM) -> None:
    tip = complex(_LENGTH)
    for reach, way in ((tube.ey, _DEPTH * 1.35), (tube.ez, DOWN * 0.9)):
        if reach != 0:
            sign, size = _signed(tube, reach)
            start, tip = tip, tip + way * sign * arm
            canvas.line(start, tip, pen=Pen(1.0))
            normal = unit(way) * 1j * (1 if (way * 1j).real > 0 else -1)
            canvas.label_among(
                size_label(size, LENGTH), [(start + (tip - start) * 0.72, side) for side in (normal, -normal)]
            )
    canvas.circle(_LENGTH, 0.6, SOLID)
    for value, way in ((tube.Fy, unit(_DEPTH)), (tube.Fz, DOWN)):
        if value != 0:
            sign, size = _signed(tube, value)
            # On an arm, the arrow keeps to the side away from the tube.
            away_from_tube = 1 if tip.imag > 0 else -1
            outward = sign if tip == _LENGTH else away_from_tube
            length = 18 if tip == _LENGTH else symbols.FORCE_LENGTH
            symbols.force(
                canvas, tip, way * sign, size_label(size, FORCE), pulling=outward == sign, gap=0.3, length=length
            )
    start = _LENGTH + (7 if tube.Fx == 0 else 0)
    for value, dimension in ((tube.Fx, FORCE), (tube.Mx, MOMENT)):
        if value != 0:
            sign, size = _signed(tube, value)
            ends = [complex(start), complex(start + (15 if dimension == FORCE else 11))]
            if dimension == MOMENT:
                symbols.moment_vector(canvas, *ends[::sign])
            else:
                canvas.arrow(*ends[::sign], pen=symbols.FORCE_PEN, head=2.8)
            canvas.label(
                size_label(size, dimension), ends[1] - 4, *((DOWN, UP) if tip.imag < 0 else (UP, DOWN)), gap=1.4
            )
            start = ends[1].real + 3


def view_figure(tube: Tube) -> Scene:
    canvas = Canvas()
    _body(canvas, tube)
    _loads(canvas, tube)
    origin = -17 - 12j
    symbols.axes(canvas, origin)
    symbols.axis(canvas, origin, unit(_DEPTH) * 6.5, "y")
    canvas.place_labels()
    level = (canvas.bounds.bottom + 6.5) * 1j
    place = _LENGTH * float(tube.givens.sample(tube.place / tube.length))
    parts = [(place, tube.place), (_LENGTH, tube.length - tube.place)]
    shown = [(end, size) for end, size in parts if tube.givens.sample(size) != 0]
    dimensions.chain(
        canvas, [level, *(level + end for end, _ in shown)], [size_label(size, LENGTH) for _, size in shown], UP
    )
    return canvas.scene()


def _piece(canvas: Canvas, tube: Tube, start: float, end: float, face: Pen) -> None:
    """A stretch of the tube in the oblique view, with its right face in that pen."""
    outline = _outline(tube, *_halves(tube, _CUT_HALF))
    visible = outline[: len(outline) // 2 + 1]
    canvas.polygon(*(point + start for point in visible), visible[-1] + end, visible[0] + end, pen=_OUTLINE)
    if not isinstance(tube.section, Ring):
        canvas.line(visible[1] + start, visible[1] + end, pen=Pen(0.4))
    canvas.polygon(*(point + end for point in outline), pen=face)


def cut_figure(tube: Tube, forces: Collection[str]) -> Scene:
    """The positive cut face with those of N, M_x, M_y and M_z that are named, and the cut-off part with its loads."""
    canvas, start = Canvas(), _LENGTH - _CUT_OFF
    face = start - _CUT_GAP - _CUT_ARROW * len({"N", "M_x"} & set(forces))
    _piece(canvas, tube, face - _STUB, face, Pen(0.7, fill=0))
    tail = complex(face)
    if "N" in forces:
        canvas.arrow(tail, tail := tail + _CUT_ARROW, pen=symbols.FORCE_PEN, head=2.8)
        canvas.label(name_box("N"), tail - 3, UP, gap=1.4)
    vectors = {
        "M_x": (tail + 1, tail + _CUT_ARROW + 1, UP),
        "M_y": (face, face + unit(_DEPTH) * (_CUT_ARROW + 4), LEFT),
        "M_z": (face, face + DOWN * (_CUT_ARROW + 1), RIGHT),
    }
    for name, (first, tip, side) in vectors.items():
        if name in forces:
            symbols.moment_vector(canvas, first, tip)
            canvas.label(name_box(name), tip - 2 * unit(tip - first), side, gap=1.6)
    _piece(canvas, tube, start, _LENGTH, Pen(0.4, fill=8))
    _loads(canvas, tube, _CUT_ARM)
    canvas.place_labels()
    if tube.givens.sample(lever := tube.length - tube.place) != 0:
        # The lever stands on the side that the arm leaves free.
        side = DOWN if tube.givens.sample(tube.ey) < 0 or tube.givens.sample(tube.ez) < 0 else UP
        level = side * (_CUT_HALF + 5)
        dimensions.chain(canvas, [start + level, _LENGTH + level], [size_label(lever, LENGTH)], side)
    return canvas.scene()


def section_figure(tube: Tube) -> Scene:
    """The dimensioned cross-section, seen from the free end, so y points to the left."""
    canvas, section = Canvas(), tube.section
    y, z = _halves(tube, largest=13)
    for grown, pen in ((0.9, Pen(0.35, fill=22)), (0, Pen(0.12, dashed=True)), (-0.9, Pen(0.35, fill=0))):
        if isinstance(section, Ring):
            canvas.circle(0, y + grown, pen)
        else:
            canvas.polygon(
                *(complex(a * (y + grown), b * (z + grown)) for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))), pen=pen
            )
    side_y, side_z = SIDES[tube.side]
    point = complex(-side_y * y, side_z * z)
    canvas.circle(point, 0.8, SOLID)
    canvas.label(_P, point, unit(point), gap=1.8)
    for way, name in ((LEFT, "y"), (DOWN, "z")):
        canvas.arrow(0, way * 5, head=1.8)
        canvas.label(name_box(name), way * 4, UP if way == LEFT else RIGHT, gap=0.9)
    if isinstance(section, Ring):
        way, wall = unit(-1 - 1j), unit(-1 - 1j) * y
        canvas.arrow(0, unit(1 - 1j) * y, pen=HAIR, head=1.8)
        canvas.label(size_label(section.r, LENGTH), unit(1 - 1j) * y / 2, -1 - 1j, 1 + 1j, gap=0.6)
    else:
        way, wall = UP, complex(y / 2, -z)
        # A chain on the side of P leaves room for its name.
        below = z + 7 + (4 if side_z > 0 else 0)
        beside = y + 4 + (4 if side_y < 0 else 0)
        dimensions.chain(canvas, [complex(-y, below), complex(y, below)], [size_label(section.b, LENGTH)], UP)
        dimensions.chain(canvas, [complex(beside, -z), complex(beside, z)], [size_label(section.h, LENGTH)], RIGHT)
    for sign in (1, -1):
        canvas.arrow(wall + way * sign * 4.2, wall + way * sign * 0.9, pen=HAIR, head=1.6)
    canvas.label(size_label(section.t, LENGTH), wall + way * 4.2, way, RIGHT, gap=0.6)
    return canvas.scene()
