"""How full blocks make a page of a sheet. The estimate is about a tenth too high, in both engines."""

from collections.abc import Iterable, Sequence
from math import ceil, floor

from klausurwerk.document import tree
from klausurwerk.drawing.scene import empty_frame
from klausurwerk.render.layout import figure_rows
from klausurwerk.working.tables import width_of

_PAGE, _LINE = 258.0, 5.2  # mm; the page has 245
_RAGGEDNESS = 1.08  # a text takes this much more than its width, since lines break between words
_BARELY = 1.04  # the share of a page that is risked to keep boxes with their task
_SURELY = 215.0  # mm that fit even without the estimate's excess, and in an own layout with wider margins


def _text(text: tree.Text, width: float) -> float:
    return _LINE * ceil(_RAGGEDNESS * width_of(text) / width)


def _height(block: tree.Block) -> float:
    """The height in mm, with the space around the block. A kind of block that is not known takes a whole page."""
    match block:
        case tree.Paragraph(text):
            return _text(text, tree.TEXT_WIDTH) + 3
        case tree.Items(items):
            return sum(_text(item.text, tree.TEXT_WIDTH - 7) + 2 for item in items) + 2
        case tree.Figures(scenes):
            return sum(max(scene.size.imag for scene in row) + 5 for row in figure_rows(scenes))
        case tree.Picture(_, size):
            return size.imag + 5
        case tree.Blanks(blanks, columns):
            return 13 * ceil(len(blanks) / columns) + 2
        case tree.Heading():
            return 11
    return _PAGE


def fits_page(blocks: Iterable[tree.Block], *, barely: bool = False) -> bool:
    return sum(map(_height, blocks)) <= _PAGE * (_BARELY if barely else 1)


def with_frames_grown(page: Sequence[tree.Block]) -> list[tree.Block]:
    """The page with its empty frames made taller, so that they share the room that is left."""
    frame = empty_frame()
    empty, spare = tree.Figures((frame,)), _SURELY - sum(map(_height, page))
    if empty not in page or spare < 2:
        return list(page)
    grown = tree.Figures((empty_frame(floor(frame.size.imag + spare / page.count(empty)) - 1),))
    return [grown if block == empty else block for block in page]
