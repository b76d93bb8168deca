"""Sketch areas that are prepared for a student's diagrams, and give nothing away."""

from collections.abc import Collection, Mapping, Sequence

from klausurwerk.drawing.canvas import Canvas
from klausurwerk.drawing.frame import FrameDrawing
from klausurwerk.drawing.scene import DOWN, LEFT, MEDIUM, UP, Path, Pen, Rect, Scene, Shape, corners, moved
from klausurwerk.typeset.boxes import Box
from klausurwerk.typeset.lower import name_box

WIDEST = 156.0  # mm, of a sketch area
LINE_LENGTH = 120.0  # mm, of a straight member in one
FRAME_MARGIN = 13.0  # mm around a frame, for its ordinates
_PITCH, _LONE_PITCH = 24.0, 32.0  # mm for each of several diagrams, and for a single or a roomy one
_AXIS_GAP, _AXIS_LENGTH = 9.0, 7.0  # mm
_BEYOND_EXTRAS = 3.0  # mm
_GUIDE = Pen(0.1, dashed=True)


def blank_lines(
    points: Mapping[str, complex],
    names: Sequence[str],
    *,
    upwards: bool = False,
    roomy: bool = False,
    extras: Mapping[str, Collection[Shape]] | None = None,
) -> Scene:
    """A level line through the named points for each quantity, with an arrow for its positive direction.

    The points lie on the real axis. An empty name gives a bare line, on which to draw a system. `extras` are further
    shapes on the line of a quantity; it gets more room if they reach far.
    """
    canvas, ends, way = Canvas(), Rect.around(points.values()), UP if upwards else DOWN
    half, bottom = (_LONE_PITCH if roomy or len(names) == 1 else _PITCH) / 2, 0j
    for name in names:
        shapes = (extras or {}).get(name, ())
        reach = Rect.around([0j, *(point for shape in shapes for point in corners(shape))]).grown(_BEYOND_EXTRAS)
        level = bottom + DOWN * max(half, -reach.top)
        bottom = level + DOWN * max(half, reach.bottom)
        canvas.line(ends.left + level, ends.right + level, pen=MEDIUM)
        canvas.shapes += [moved(shape, level) for shape in shapes]
        if name:
            origin = ends.left + level + LEFT * _AXIS_GAP
            canvas.arrow(origin, origin + way * _AXIS_LENGTH, head=2.0)
            canvas.label(name_box(name), origin + way * _AXIS_LENGTH / 2, LEFT, gap=1.2)
    for node, point in points.items():
        canvas.shapes.insert(0, Path((point, point + bottom), _GUIDE))
        canvas.name(node, point, UP)
    return canvas.scene()


def blank_frame(drawing: FrameDrawing, title: Box, *, supported: bool = False) -> Scene:
    """The system line with its dashed fibre, or else `supported`, with room around it."""
    canvas = drawing.canvas
    drawing.members(fibre=not supported)
    if supported:
        drawing.supports()
    drawing.ticks()
    drawing.names()
    room = Rect.around(drawing.points.values()).grown(FRAME_MARGIN)
    canvas.label(title, complex(room.left, room.top), DOWN - LEFT, gap=0)
    return canvas.scene(complex(room.left, room.top), complex(room.right, room.bottom))
