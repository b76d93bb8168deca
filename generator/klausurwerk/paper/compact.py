"""Uses the width of the page: a narrow figure gets its words and equations beside it, and short lines share a row."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby

from klausurwerk.algebra.formula import At, symbol_names, walk
from klausurwerk.document import tree
from klausurwerk.document.tree import TEXT_WIDTH, Block
from klausurwerk.render.equations import display_rows, lines_in_a_row
from klausurwerk.render.heights import figure_pieces, height

# All in mm
_NARROWEST_TEXT = 66.0
_TALLEST_BESIDE = 72.0  # a page cannot break within it
_LEAST_GAIN = 8.0
_GAP = 8.0  # around the figure
_MOST_IN_A_ROW = 3


def _fitting_beside(blocks: Sequence[Block], figure_height: float, width: float) -> list[tree.Paragraph | tree.Display]:
    """The first of the blocks, as far as they suit a column of that width beside a figure."""
    taken: list[tree.Paragraph | tree.Display] = []
    used = 0.0
    for block in blocks:
        if isinstance(block, tree.Display):
            suits = len(display_rows(block, width)) == len(display_rows(block, TEXT_WIDTH))
        else:
            suits = isinstance(block, tree.Paragraph) and not block.title
        is_due = used < figure_height - _LEAST_GAIN or bool(taken and _leads_on(taken[-1]))
        if not (suits and is_due) or (used := used + height(block, width)) > max(_TALLEST_BESIDE, figure_height):
            break
        assert isinstance(block, tree.Paragraph | tree.Display)
        taken.append(block)
    return taken[:-1] if taken and _leads_on(taken[-1]) else taken


def _leads_on(block: Block) -> bool:
    return isinstance(block, tree.Paragraph) and block.leads_on


def _beside(figures: tree.Figures, blocks: Sequence[Block]) -> tree.Beside | None:
    """The figure with the first of the blocks beside it, if that saves room."""
    scene, width = figures.scenes[0], figures.scenes[0].size.real + _GAP
    if len(figures.scenes) > 1 or TEXT_WIDTH - width < _NARROWEST_TEXT:
        return None
    beside = tree.Beside(scene, tuple(_fitting_beside(blocks, scene.size.imag, TEXT_WIDTH - width)), width)
    gain = height(figures) + sum(map(height, beside.blocks)) - height(beside)
    return beside if gain >= _LEAST_GAIN else None


def with_figures_beside(blocks: Sequence[Block]) -> list[Block]:
    """Each narrow figure stands beside what follows it, or else beside the words that lead to it."""
    done: list[Block] = []
    left = list(blocks)
    while left:
        block = left.pop(0)
        if not isinstance(block, tree.Figures):
            done.append(block)
        elif beside := _beside(block, left):
            done.append(beside)
            del left[: len(beside.blocks)]
        elif (
            done
            and isinstance(words := done[-1], tree.Paragraph)
            and words.leads_on
            and (beside := _beside(block, [replace(words, leads_on=False, title=())]))
        ):
            done[-1] = replace(beside, blocks=(replace(words, leads_on=False),))
        else:
            done += figure_pieces(block)
    return done


def _keeps_its_row(line: tree.Line) -> bool:
    """A result needs its margin, and functions are easier to compare below each other."""
    functions = (node for node in walk(line.equations[0].sides[0]) if isinstance(node, At))
    is_function = any(each.place is None or "x" in (name[0] for name in symbol_names(each.place)) for each in functions)
    return bool(line.margin) or is_function


def _sharing(lines: Sequence[tree.Line], most: int) -> Iterator[tree.Line]:
    """The lines with up to so many in a row. The margin of a row can name only one field."""
    fields: set[str] = set()
    count = 0
    for line in lines:
        own = {line.step_points[0]} if line.step_points else set()
        shares = 0 < count < most and len(fields | own) <= 1
        fields, count = (fields | own, count + 1) if shares else (own, 1)
        yield replace(line, shares_row=shares)


def _with_shared_rows(display: tree.Display, width: float) -> tree.Display:
    room = {id(line): 1 if _keeps_its_row(line) else lines_in_a_row(display, line, width) for line in display.lines}
    runs = [list(run) for _, run in groupby(display.lines, key=lambda line: room[id(line)] > 1)]
    short = [line for run in runs if len(run) > 1 for line in run if room[id(line)] > 1]
    if not short:
        return display
    most = min(_MOST_IN_A_ROW, *(room[id(line)] for line in short))
    if len(short) == most + 1:  # two rows of two rather than three and one
        most = max(2, most - 1)
    return tree.Display(tuple(line for run in runs for line in _sharing(run, min(most, room[id(run[0])]))))


def compact(blocks: Sequence[Block]) -> Iterator[Block]:
    for block in with_figures_beside(blocks):
        width = TEXT_WIDTH - block.width if isinstance(block, tree.Beside) else TEXT_WIDTH
        yield tree.with_displays(block, partial(_with_shared_rows, width=width))
