"""How tall blocks are, and which of them no page break may part. The estimates hold for both engines."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import ceil

from klausurwerk.document import tree
from klausurwerk.document.tree import TEXT_WIDTH, Block, Cell, Text
from klausurwerk.drawing.scene import Scene
from klausurwerk.render.equations import display_rows
from klausurwerk.render.layout import cell_content, figure_rows, width_of
from klausurwerk.typeset.boxes import Box, row
from klausurwerk.typeset.metrics import measure

# All in mm
PAGE = 245.0
_LINE = 4.8
_BETWEEN_BLOCKS, _BETWEEN_ITEMS, _BETWEEN_ROWS, _AROUND_FIGURE = 1.6, 1.2, 1.8, 3.0
_HEADINGS = {1: 12.0, 2: 8.0}
_ITEM_INDENT = 7
_ROW_OF_BOXES = 12.0
_TALLEST_UNBROKEN = 0.38 * PAGE  # so that a page is at least 60 % full when the next blocks do not fit
_SMALL_FIGURE = 35.0  # such a figure or table stays with the equations after it
_RAGGEDNESS = 1.02  # a text takes this much more than its width, since lines break between words


def _text(text: Text, width: float) -> float:
    return _LINE * ceil(_RAGGEDNESS * width_of(text) / width)


def _cell(cell: Cell) -> float:
    if isinstance(content := cell_content(cell), Scene):
        return content.size.imag
    return measure(row(*(part for part in content if isinstance(part, Box)))).height


def row_height(cells: Iterable[Cell]) -> float:
    """The height of a table's row in mm."""
    return max(_LINE, max(map(_cell, cells), default=0) + _BETWEEN_ROWS)


def _rows(display: tree.Display, width: float) -> list[float]:
    rows = display_rows(display, width)
    return [max(_LINE, measure(row(each.lead, each.left, each.right)).height) + _BETWEEN_ROWS for each in rows]


def height(block: Block, width: float = TEXT_WIDTH) -> float:
    """The height in mm, with the space around the block. A title or banner counts as a whole page."""
    match block:
        case tree.Paragraph(text, _, title):
            return _text((*title, *text), width) + _BETWEEN_BLOCKS
        case tree.Items(items):
            return sum(_text(item.text, width - _ITEM_INDENT) + _BETWEEN_ITEMS for item in items) + _BETWEEN_BLOCKS
        case tree.Figures(scenes):
            return sum(max(scene.size.imag for scene in own) + _AROUND_FIGURE for own in figure_rows(scenes))
        case tree.Picture(_, size):
            return size.imag + _AROUND_FIGURE
        case tree.Blanks(blanks, columns):
            return _ROW_OF_BOXES * ceil(len(blanks) / columns) + _BETWEEN_BLOCKS
        case tree.Heading(_, level):
            return _HEADINGS[level]
        case tree.Display():
            return sum(_rows(block, width))
        case tree.Beside(scene, blocks, taken):
            return max(scene.size.imag, sum(height(each, width - taken) for each in blocks)) + _AROUND_FIGURE
        case tree.Table(_, head, rows, foot):
            return sum(map(row_height, filter(None, (head, *rows, foot)))) + 2 * _AROUND_FIGURE
    return PAGE


def figure_pieces(figures: tree.Figures) -> list[tree.Figures]:
    """The figures as one block, or row by row if together they would leave too large a gap on the page before."""
    if height(figures) + 2 * _HEADINGS[2] <= _TALLEST_UNBROKEN:
        return [figures]
    return [tree.Figures(tuple(own)) for own in figure_rows(figures.scenes)]


def _start(block: Block) -> float:
    """The height of what has to fit on a page if the block is to start there."""
    if isinstance(block, tree.Display):
        return sum(_rows(block, TEXT_WIDTH)[:4])
    return min(height(block), 2 * _LINE) if isinstance(block, tree.Paragraph | tree.Items) else height(block)


def stays_with_next(blocks: Sequence[Block]) -> list[bool]:
    """For each block, whether no page may end after it.

    A heading stays with what follows, and words with what they lead on to. A small figure or table stays with the
    equations about it, unless that would tie up too much.
    """
    stays, tied = [], 0.0
    for block, following in pairwise([*blocks, tree.PageBreak()]):
        before_equations = isinstance(following, tree.Display)
        if isinstance(block, tree.Paragraph):
            stay = block.leads_on or before_equations
        elif isinstance(block, tree.Figures | tree.Table) and before_equations:
            stay = height(block) <= _SMALL_FIGURE and tied + height(block) + _start(following) <= _TALLEST_UNBROKEN
        else:
            stay = isinstance(block, tree.Heading)
        stays.append(stay)
        tied = tied + height(block) if stay else 0
    return stays
