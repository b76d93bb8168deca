"""The document tree as LaTeX source that a lecturer can edit."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import groupby
from typing import Any

from pylatex import Command, NoEscape
from pylatex.base_classes import Environment

from klausurwerk.document import tree
from klausurwerk.document.tree import Block, Cell, Document, Strong, Text
from klausurwerk.drawing.scene import Circle, Label, Path, Pen, Scene, Shape
from klausurwerk.memo import remembered
from klausurwerk.render.latex_math import math
from klausurwerk.render.latex_text import escape
from klausurwerk.render.layout import (
    BLANK_LABEL,
    QR_SIZE,
    blank_width,
    dark_runs,
    display_rows,
    figure_rows,
    may_break,
    stays_with_next,
)
from klausurwerk.render.layout import millimetres as mm
from klausurwerk.render.pages import fill_page


@lru_cache(maxsize=4096)
def _command(name: str, *arguments: str) -> str:
    return str(Command(name, [NoEscape(argument) for argument in arguments]).dumps())


def _environment(name: str, lines: Iterable[str], *arguments: str) -> str:
    environment: Any = Environment(arguments=[NoEscape(argument) for argument in arguments])
    environment.latex_name, environment.content_separator = name, "\n"
    environment.extend(NoEscape("  " + line.replace("\n", "\n  ")) for line in lines)
    return str(environment.dumps())


def _text(text: Text) -> str:
    return "".join(
        escape(part)
        if isinstance(part, str)
        else _command("textbf", escape(part.text))
        if isinstance(part, Strong)
        else f"${math(part)}$"
        for part in text
    )


def _point(point: complex) -> str:
    return f"({mm(point.real)},{mm(point.imag)})"


def _style(pen: Pen) -> str:
    options = [f"draw,line width={mm(pen.width)}mm"] if pen.width else []
    options += ["gestrichelt"] if pen.dashed else []
    return ",".join(options + ([] if pen.fill is None else [f"fill=black!{pen.fill}"]))


def _course(path: Path) -> str:
    return " -- ".join(map(_point, path.points)) + " -- cycle" * path.closed


def _shape(shape: Shape) -> str:
    if isinstance(shape, Label):
        return rf"\node at {_point(shape.centre)} {{$\displaystyle {math(shape.content)}$}};"
    if isinstance(shape, Circle):
        return rf"\path[{_style(shape.pen)}] {_point(shape.centre)} circle[radius={mm(shape.radius)}mm];"
    return rf"\path[{_style(shape.pen)}] {_course(shape)};"


def _shapes(shapes: Iterable[Shape]) -> Iterator[str]:
    """Lines in a row that have one pen and no fill are one path, because TikZ takes long for each."""
    for pen, run in groupby(
        shapes, lambda each: each.pen if isinstance(each, Path) and each.pen.fill is None else None
    ):
        if pen is None:
            yield from map(_shape, run)
        else:
            yield rf"\path[{_style(pen)}] " + "\n  ".join(_course(each) for each in run if isinstance(each, Path)) + ";"


@remembered
def _scene(scene: Scene) -> str:
    return _environment("skizze", _shapes(scene.shapes), mm(scene.size.real), mm(scene.size.imag))


def _display(display: tree.Display, width: float = tree.TEXT_WIDTH) -> str:
    rows, lines = display_rows(display, width), []
    for index, row in enumerate(rows):
        lead = math(row.lead) + r"\quad " if row.lead.items else ""
        tag = row.number + (_command("randpunkte", escape(row.margin)) if row.margin else "")
        end = "" if row is rows[-1] else r" \\" if may_break(rows, index) else r" \\*"
        lines.append(
            f"&{lead}& {math(row.left)} &{math(row.right)}" + (" " + _command("tag*", tag) if tag else "") + end
        )
    return _environment("alignat*", lines, "2")


def _table(table: tree.Table) -> str:
    def line(cells: tuple[Cell, ...]) -> str:
        return " & ".join(map(_cell, cells)) + r" \\"

    rows = [line(cells) for cells in table.rows]
    if table.grid:
        ruled = [r"\hline", *(row + r" \hline" for row in (line(table.head), *rows))]
        return _environment("gitter", ruled, "|" + "|".join(table.columns) + "|")
    foot = [r"\midrule", line(table.foot)] if table.foot else []
    return _environment(
        "tabelle", [r"\toprule", line(table.head), r"\midrule", *rows, *foot, r"\bottomrule"], table.columns
    )


def _cell(cell: Cell) -> str:
    if isinstance(cell, Scene):
        return _command("zellbild", _scene(cell))
    if len(cell) == 1 and not isinstance(cell[0], str | Strong):
        return _command("zelle", math(cell[0]))
    return _text(cell)


def _blanks(blanks: tree.Blanks) -> str:
    label = BLANK_LABEL if any(blank.label for blank in blanks.blanks) else 0
    rows = [
        _command("feld", escape(blank.label), _text(blank.before), escape(blank.content), _text(blank.after))
        + (r"\par" if (index + 1) % blanks.columns == 0 else "%")
        for index, blank in enumerate(blanks.blanks)
    ]
    return _environment(
        "felder", rows, *map(mm, (tree.TEXT_WIDTH / blanks.columns, label, blanks.before, blank_width(blanks)))
    )


def _picture(picture: tree.Picture) -> str:
    return rf"\includegraphics[width={mm(picture.size.real)}mm]{{{picture.name}}}"


def _banner(banner: tree.Banner) -> str:
    runs = "".join(rf"\modul{{{start}}}{{{row}}}{{{length}}}" for row, start, length in dark_runs(banner.code))
    code = _command("qrcode", f"{QR_SIZE / len(banner.code):.4f}", str(len(banner.code)), runs) if runs else ""
    return _command("briefkopf", _picture(banner.logo) if banner.logo else "", code)


def _block(block: Block) -> str:
    match block:
        case tree.Title(above, main, below):
            return _command("titel", r"\par ".join(map(escape, above)), escape(main), r"\par ".join(map(escape, below)))
        case tree.Heading(text, level, aside):
            return _command("aufgabe" if level == 1 else "schritt", _text(text), escape(aside))
        case tree.Paragraph(text, leads_on):
            return _text(text) + (r"\zusammen" if leads_on else "")
        case tree.Banner():
            return _banner(block)
        case tree.Picture():
            return _environment("bilder", [_picture(block)])
        case tree.Items(items, ragged):
            lines = (
                rf"\item[{escape(item.label)}] {_text(item.text)}"
                + (_command("teilpunkte", escape(item.margin)) if item.margin else "")
                for item in items
            )
            return _environment("teile", [*[r"\flattersatz"] * ragged, *lines])
        case tree.Display():
            return _display(block)
        case tree.Figures(scenes):
            return "\n\\zusammen\n".join(
                _environment("bilder", ["\n\\hfil\n".join(map(_scene, row))]) for row in figure_rows(scenes)
            )
        case tree.Beside(scene, display, width):
            rest = tree.TEXT_WIDTH - width
            return _environment("daneben", [_scene(scene), r"\rechts", _display(display, rest)], mm(width), mm(rest))
        case tree.Table():
            return _table(block)
        case tree.Blanks():
            return _blanks(block)
        case tree.PageBreak():
            return r"\clearpage"


def to_latex(document: Document) -> str:
    body = ""
    previous: Block | None = None
    for block in document.blocks:
        # A display continues the sentence before it: an empty line would add a blank one and allow a page break.
        if isinstance(block, tree.Display) and isinstance(previous, tree.Paragraph):
            body = body.removesuffix("\n").removesuffix("\\zusammen\n").rstrip("\n") + "\n"
        elif isinstance(block, tree.Display):
            body += "\\ohnezeile" + "\\bigskip" * (not isinstance(previous, tree.Heading)) + "\n"
        elif previous and stays_with_next(previous, block):
            body += "\\zusammen\\smallskip\n"
        body += _block(block) + "\n\n"
        previous = block
    return fill_page("page.tex.j2", document, escape, body)
