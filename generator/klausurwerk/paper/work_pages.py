"""Squared pages on which a student writes the Rechenweg of one problem."""

from collections.abc import Sequence
from functools import cache

from klausurwerk.document import tree
from klausurwerk.document.wording import Wording
from klausurwerk.drawing.scene import Path, Pen, Scene
from klausurwerk.paper.scoring import Task

_SQUARE, _COLUMNS, _ROWS = 5.0, 32, 45  # mm, and how many
_LINE = 0.12  # mm
_GREY = Pen(0, fill=35)
_say = Wording("templates/pages/exam.j2")


@cache
def _squares() -> Scene:
    """The lines are thin grey areas, because a pen draws only in black."""
    width, height = _COLUMNS * _SQUARE - _LINE, _ROWS * _SQUARE

    def bar(corner: complex, size: complex) -> Path:
        return Path((corner, corner + size.real, corner + size, corner + size.imag * 1j), _GREY, closed=True)

    bars = [bar(min(column * _SQUARE, width - _LINE), complex(_LINE, height)) for column in range(_COLUMNS + 1)]
    bars += [bar(row * _SQUARE * 1j, complex(width, _LINE)) for row in range(_ROWS + 1)]
    return Scene(tuple(bars), complex(width, height + _LINE))


def work_pages(group: Sequence[Task], count: int) -> list[list[tree.Block]]:
    """The pages for one problem. They are the place of its field for the Rechenweg, if it has one."""
    number = group[0].number
    anchor = next((each.id for each in group[-1].fields if each.answer.criteria == "working"), f"{number}-work")
    return [
        [
            tree.Paragraph(_say("work_page", number=number, page=page, pages=count), leads_on=True),
            tree.Figures((_squares(),), anchor),
        ]
        for page in range(1, count + 1)
    ]
