"""Collects the shapes of a figure, then finds a free place for each label."""

from collections.abc import Iterable
from dataclasses import replace
from math import hypot

from klausurwerk.drawing.placing import Place, Request, Spot, nearest_on
from klausurwerk.drawing.room import Room
from klausurwerk.drawing.scene import (
    HAIR,
    SOLID,
    THIN,
    Circle,
    Label,
    Path,
    Pen,
    Rect,
    Referent,
    Scene,
    Shape,
    Stroke,
    corners,
    half_size,
)
from klausurwerk.typeset.boxes import Atom, Box

HEAD_LENGTH = 2.4  # mm, of an arrow's head
# The eight directions in which a label may lie from its point, the preferred first
AROUND = tuple(
    complex(x, y) / hypot(x, y) for x, y in ((0, -1), (1, -1), (-1, -1), (0, 1), (1, 1), (-1, 1), (1, 0), (-1, 0))
)
_IN_LINE_SHARES = (0.5, 0.42, 0.58, 0.33, 0.67, 0.25, 0.75)  # where a number may interrupt its line
_ON_LINE = 1e-6  # mm
_AMPLE = 2.5  # mm around a number in a line, beyond which more room is no better


def unit(vector: complex) -> complex:
    """The direction of the vector, with length 1."""
    return vector / abs(vector)


class Canvas:
    """A figure in the making: draw shapes, ask for labels, then take the `scene`.

    A point is the complex number x + iy in millimetres, with y downwards; `scene.py` has the directions and the pens.
    Shapes are painted in the order of the calls. Labels are placed last, where they touch no line and no other label.
    A label with a `Referent` stands nearer to that than to any other of its kind, or else gets a leader to it.

    >>> from klausurwerk.drawing.scene import RIGHT, THICK, UP
    >>> from klausurwerk.typeset.lower import name_box
    >>> canvas = Canvas()
    >>> canvas.line(0, 40, pen=THICK)  # a beam, 40 mm long on the page
    >>> canvas.arrow(40 + 10 * UP, 40)  # a force on its end
    >>> canvas.label(name_box("F"), 40 + 10 * UP, RIGHT)
    >>> scene = canvas.scene()
    >>> [type(shape).__name__ for shape in scene.shapes], scene.crowded
    (['Path', 'Path', 'Path', 'Label'], False)

    `symbols.py` draws supports and loads on a canvas, and `dimensions.py` chains of dimensions.
    """

    def __init__(self) -> None:
        self.shapes: list[Shape] = []
        self._requests: list[Request] = []
        self._crowded = False

    def line(self, *points: complex, pen: Pen = THIN) -> None:
        """An open line through the points."""
        self.shapes.append(Path(points, pen))

    def polygon(self, *points: complex, pen: Pen = THIN) -> None:
        """A closed line through the points, filled if the pen has a fill."""
        self.shapes.append(Path(points, pen, closed=True))

    def circle(self, centre: complex, radius: float, pen: Pen = THIN) -> None:
        self.shapes.append(Circle(centre, radius, pen))

    def head(self, tip: complex, way: complex, length: float = HEAD_LENGTH) -> None:
        """The head of an arrow that points along the unit vector `way`."""
        back = tip - way * length
        self.polygon(tip, back + way * 0.3j * length, back - way * 0.3j * length, pen=SOLID)

    def arrow(self, *points: complex, pen: Pen = THIN, head: float = HEAD_LENGTH) -> None:
        """A line through the points with a head at the last, which is `head` mm long."""
        shaft = [point for point in points[:-1] if abs(point - points[-1]) > 0.9 * head] or [points[0]]
        way = unit(points[-1] - shaft[-1])
        self.line(*shaft, points[-1] - way * 0.8 * head, pen=pen)
        self.head(points[-1], way, head)

    def label(
        self, content: Box, point: complex, *ways: complex, gap: float = 1.0, referent: Referent | None = None
    ) -> None:
        """Asks for a label `gap` mm from a point, in the first of the directions that has room (default: `AROUND`)."""
        self.label_among(content, [(point, way) for way in ways or AROUND], gap=gap, referent=referent)

    def name(self, name: str, point: complex, *ways: complex, gap: float = 1.0) -> None:
        """Asks for the name of a node or a marked point."""
        self.label(Atom("upright", name), point, *ways, gap=gap, referent=Referent("node", (point,)))

    def label_among(
        self,
        content: Box,
        spots: Iterable[Spot],
        gap: float = 1.0,
        *,
        circled: bool = False,
        referent: Referent | None = None,
    ) -> None:
        """Asks for a label at the first of the spots that has room. A spot is a point and a direction from it.

        Without a `referent`, a label whose spots lie along one straight line of the figure names that line.
        The circled number of a member that has no plain place beside it interrupts the member's line.
        """
        spots = tuple((point, way and unit(way)) for point, way in spots)
        referent = referent or self._line_through({point for point, _ in spots})
        self._requests.append(Request(content, spots, gap, circled, referent))

    def _line_through(self, points: set[complex]) -> Referent | None:
        """The straight line that was drawn through all of several points, if there is one."""
        lines = (each.points for each in self.shapes if isinstance(each, Path) and len(each.points) == 2)
        through = (line for line in lines if all(abs(nearest_on(line, point) - point) < _ON_LINE for point in points))
        return next((Referent("member", line) for line in through), None) if len(points) > 1 else None

    def _rivals(self, request: Request) -> list[Stroke]:
        """What the label could be taken to name. A thing that has the same label is no rival."""
        if not (referent := request.referent):
            return []
        labels: list[Label | Request] = [*(each for each in self.shapes if isinstance(each, Label)), *self._requests]
        others = (each.referent for each in labels if each.referent and each.content != request.content)
        strokes = (each.stroke for each in others if each.kind == referent.kind and each.stroke != referent.stroke)
        return [*referent.rivals, *dict.fromkeys(strokes)]

    def _interrupt(self, request: Request, line: Stroke, rivals: list[Stroke]) -> Rect | None:
        """Cuts a gap for a circled label into the line, where it has most room. Returns None if it has too little."""
        (start, end), radius = line, request.half.real
        own = next((each for each in self.shapes if isinstance(each, Path) and each.points == line), None)
        room = Room(each for each in self.shapes if each is not own)
        centres = [start + (end - start) * share for share in _IN_LINE_SHARES]
        free = [centre for centre in centres if room.is_free(Rect.centred(centre, half_size(request.content)))]
        if not own or not free:
            return None

        def space(centre: complex) -> float:
            return min([radius + _AMPLE, *(abs(nearest_on(rival, centre) - centre) for rival in rivals)])

        centre, gap, index = max(free, key=space), unit(end - start) * radius, self.shapes.index(own)
        self.shapes[index : index + 1] = [Path((start, centre - gap), own.pen), Path((centre + gap, end), own.pen)]
        return Rect.centred(centre, request.half)

    def _place(self, request: Request, room: Room) -> Place:
        referent, rivals = request.referent, self._rivals(request)
        if place := request.beside(room, rivals):
            return place
        is_number = referent and referent.kind == "member" and request.circled
        if referent and is_number and (rect := self._interrupt(request, referent.stroke, rivals)):
            return Place(rect, clear=True)
        return request.apart(room, rivals)

    def place_labels(self) -> None:
        """Fix the labels asked for so far. Whatever is drawn later has to keep clear of them."""
        if not self._requests:
            return
        room = Room(self.shapes)
        for request in self._requests:
            (rect, clear, leader), referent = self._place(request, room), request.referent
            self._crowded |= not clear
            if referent and leader:
                self.line(*leader, pen=HAIR)
                room.add_line(leader, HAIR.width)
                referent = referent._replace(leader=leader)
            if request.circled:
                self.circle(rect.centre, request.half.real, HAIR)
            self.shapes.append(Label(request.content, rect.centre, referent))
            room.take(rect)
        self._requests.clear()

    def is_free(self, rect: Rect) -> bool:
        """Whether the rectangle keeps clear of all lines, and of the labels that are placed already."""
        return Room(self.shapes).is_free(rect)

    @property
    def bounds(self) -> Rect:
        """The rectangle around all shapes. A label counts only after `place_labels`."""
        return Rect.around(point for shape in self.shapes for point in corners(shape))

    def scene(self, *including: complex) -> Scene:
        """Places the labels and returns the figure. It is `crowded` if a label found no room near its point.

        Its box also holds the points `including`. Scenes that include the same far points line up on the page.
        """
        self.place_labels()
        return replace(Scene.of(self.shapes, *including), crowded=self._crowded)
