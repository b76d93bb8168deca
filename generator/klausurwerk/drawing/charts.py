"""Plain charts for the report on an exam."""

from collections.abc import Sequence

from klausurwerk.algebra.numbers import german
from klausurwerk.drawing.canvas import Canvas
from klausurwerk.drawing.scene import DOWN, HAIR, LEFT, SOLID, UP, Label, Pen, Scene
from klausurwerk.typeset.boxes import words

_WIDTH, _HEIGHT = 135.0, 38.0  # mm, of a column chart
_ITEM_ROW, _DOT_ROW = 4.6, 7  # mm, the height of a row in the two other charts
_BAR = Pen(0.2, fill=25)


def column_chart(columns: Sequence[tuple[str, int]]) -> Scene:
    """Counts as columns, each with its name below and its number above."""
    canvas, step = Canvas(), _WIDTH / len(columns)
    scale = _HEIGHT / max(1, *(count for _, count in columns))
    canvas.line(0, _WIDTH)
    for index, (name, count) in enumerate(columns):
        foot, half = complex((index + 0.5) * step), 0.35 * step
        top = foot + UP * count * scale
        canvas.polygon(foot - half, top - half, top + half, foot + half, pen=_BAR)
        canvas.label(words(str(count)), top, UP)
        canvas.label(words(name), foot, DOWN)
    return canvas.scene()


def _scale(canvas: Canvas, left: float, width: float, bottom: float, ticks: Sequence[float], title: str) -> None:
    """Draws an upright grid line with its number at each tick, and the title above them."""
    for tick in ticks:
        x = left + width * (tick - ticks[0]) / (ticks[-1] - ticks[0])
        canvas.line(complex(x, -3), complex(x, bottom), pen=HAIR if tick else Pen(0.3))
        canvas.shapes.append(Label(words(german(tick).replace("-", "−")), complex(x, bottom + 3)))
    canvas.shapes.append(Label(words(title), complex(left + width / 2, -6.5)))


def item_chart(rows: Sequence[tuple[str, float, float | None]], titles: tuple[str, str]) -> Scene:
    """For each name, a bar from 0 to 1 and beside it one from −1 to 1."""
    canvas, width, second = Canvas(), 56.0, 100.0
    bottom = _ITEM_ROW * len(rows) - 1.6
    _scale(canvas, 0, width, bottom, (0, 0.25, 0.5, 0.75, 1), titles[0])
    _scale(canvas, second - width / 2, width, bottom, (-1, -0.5, 0, 0.5, 1), titles[1])
    for index, (name, share, correlation) in enumerate(rows):
        level = DOWN * _ITEM_ROW * index
        for start, length in ((level, share * width), (level + second, (correlation or 0) * width / 2)):
            canvas.polygon(start - 1.4j, start + length - 1.4j, start + length + 1.4j, start + 1.4j, pen=_BAR)
        canvas.label(words(name), level, LEFT, gap=1.5)
    return canvas.scene()


def dot_chart(rows: Sequence[tuple[str, Sequence[tuple[float, bool]]]], title: str) -> Scene:
    """For each name a row of dots between −1 and 1. A marked dot is large and black."""
    canvas, width = Canvas(), 120.0
    _scale(canvas, 0, width, _DOT_ROW * len(rows) - 4, (-1, -0.5, 0, 0.5, 1), title)
    for index, (name, dots) in enumerate(rows):
        for number, (value, marked) in enumerate(dots):
            place = complex(width * (1 + max(-1, min(1, value))) / 2, _DOT_ROW * index + number % 5 - 2)
            canvas.circle(place, 1.1 if marked else 0.5, SOLID if marked else Pen(0.15, fill=40))
        canvas.label(words(name), DOWN * _DOT_ROW * index, LEFT, gap=2.5)
    return canvas.scene()
