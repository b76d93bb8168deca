"""Decisions that both engines share: which figures share a row, and how wide a box or a text is."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby

from klausurwerk.algebra.formula import Frac, Product, walk
from klausurwerk.document.tree import GUTTER, TEXT_WIDTH, Blanks, Cell, Strong, Text
from klausurwerk.drawing.scene import Scene
from klausurwerk.typeset.boxes import words
from klausurwerk.typeset.lower import lower
from klausurwerk.typeset.metrics import measure

QR_SIZE = 26.0  # mm
BLANK_LABEL = 9.0  # mm, for the id in front of a box to write in
_BLANK_GAP = 5.0  # mm, left free in each column of such boxes


def cell_content(cell: Cell) -> Text | Scene:
    """What a cell prints. A formula stays on one line, unless it multiplies several fractions."""
    if isinstance(cell, tuple | Scene):
        return cell
    fractions = [node for node in walk(cell) if isinstance(node, Frac)]
    is_chain = len(fractions) > 1 and any(isinstance(node, Product) and node.dotted for node in walk(cell))
    return (lower(cell, slash=not is_chain),)


def width_of(cell: Cell) -> float:
    """The width in mm of a figure, or of a text on one line."""
    if isinstance(content := cell_content(cell), Scene):
        return content.size.real
    parts = (
        words(part) if isinstance(part, str) else words(part.text) if isinstance(part, Strong) else part
        for part in content
    )
    return sum(measure(part).width for part in parts)


def figure_rows(scenes: Sequence[Scene]) -> list[list[Scene]]:
    """Puts the figures side by side, and starts a new row where the next would not fit."""
    rows: list[list[Scene]] = []
    for scene in scenes:
        if rows and sum(other.size.real + GUTTER for other in rows[-1]) + scene.size.real <= TEXT_WIDTH:
            rows[-1].append(scene)
        else:
            rows.append([scene])
    return rows


def blank_width(blanks: Blanks) -> float:
    """The width of the box itself, in millimetres."""
    after = max(width_of(blank.after) for blank in blanks.blanks)
    label = BLANK_LABEL if any(blank.label for blank in blanks.blanks) else 0
    return TEXT_WIDTH / blanks.columns - label - blanks.before - after - _BLANK_GAP


def dark_runs(code: Sequence[Sequence[bool]]) -> Iterator[tuple[int, int, int]]:
    """The row, first column and length of each stretch of dark modules in a QR code."""
    for number, modules in enumerate(code):
        start = 0
        for dark, run in groupby(modules):
            length = len(list(run))
            if dark:
                yield number, start, length
            start += length


@lru_cache(maxsize=2**14)
def millimetres(value: float) -> str:
    """A length as text with at most two decimals.

    The nudge keeps a value on a rounding edge from depending on the platform's last bit.
    """
    return f"{round(float(value) + 1e-6, 2) + 0.0:g}"
