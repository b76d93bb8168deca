"""The document tree as LaTeX source that a lecturer can edit."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any

from pylatex import Command, NoEscape
from pylatex.base_classes import Environment

from klausurwerk.document import tree
from klausurwerk.document.tree import Block, Cell, Document, Strong, Text
from klausurwerk.drawing.scene import Scene
from klausurwerk.memo import remembered
from klausurwerk.render.anchors import SCHEME
from klausurwerk.render.equations import display_rows, may_break
from klausurwerk.render.heights import stays_with_next
from klausurwerk.render.latex_math import math
from klausurwerk.render.latex_text import escape
from klausurwerk.render.layout import BLANK_LABEL, QR_SIZE, blank_width, cell_content, dark_runs, figure_rows
from klausurwerk.render.layout import millimetres as mm
from klausurwerk.render.pages import fill_page
from klausurwerk.render.tikz import tikz_commands

DrawScene = Callable[[Scene], str]  # gives the LaTeX of a figure


@lru_cache(maxsize=4096)
def _command(name: str, *arguments: str) -> str:
    return str(Command(name, [NoEscape(argument) for argument in arguments]).dumps())


def _environment(name: str, lines: Iterable[str], *arguments: str) -> str:
    environment: Any = Environment(arguments=[NoEscape(argument) for argument in arguments])
    environment.latex_name, environment.content_separator = name, "\n"
    environment.extend(NoEscape("  " + line.replace("\n", "\n  ")) for line in lines)
    return str(environment.dumps())


def _inline(part: tree.Inline) -> str:
    if isinstance(part, str):
        return escape(part)
    if isinstance(part, Strong):
        return _command("textbf", escape(part.text))
    return f"${math(part)}$"


def _text(text: Text) -> str:
    return "".join(map(_inline, text))


@remembered
def _tikz_figure(scene: Scene) -> str:
    return _environment("skizze", tikz_commands(scene), mm(scene.size.real), mm(scene.size.imag))


@remembered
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


def _table(table: tree.Table, draw: DrawScene) -> str:
    def line(cells: tuple[Cell, ...]) -> str:
        return " & ".join(_cell(cell, draw) for cell in cells) + r" \\"

    rows = [line(cells) for cells in table.rows]
    if table.grid:
        ruled = [r"\hline", *(row + r" \hline" for row in (line(table.head), *rows))]
        return _environment("gitter", ruled, "|" + "|".join(table.columns) + "|")
    foot = [r"\midrule", line(table.foot)] if table.foot else []
    return _environment(
        "tabelle", [r"\toprule", line(table.head), r"\midrule", *rows, *foot, r"\bottomrule"], table.columns
    )


def _cell(content: Cell, draw: DrawScene) -> str:
    cell = cell_content(content)
    if isinstance(cell, Scene):
        return _command("zellbild", draw(cell))
    if len(cell) == 1 and not isinstance(cell[0], str | Strong):
        return _command("zelle", math(cell[0]))
    return _text(cell)


def _anchor(name: str, size: complex = 1 + 1j) -> str:
    """An invisible link of that size in mm, which starts here and is centred on the line."""
    area = f"width {mm(size.real)}mm height {mm(size.imag / 2)}mm depth {mm(size.imag / 2)}mm"
    return rf"\pdfannot {area}{{/Subtype/Link/Border[0 0 0]/A<</S/URI/URI({SCHEME}{name})>>}}" if name else ""


def _blanks(blanks: tree.Blanks) -> str:
    label = BLANK_LABEL if any(blank.label for blank in blanks.blanks) else 0
    rows = []
    for index, blank in enumerate(blanks.blanks, 1):
        within = _anchor(blank.anchor) + escape(blank.content)
        box = _command("feld", escape(blank.label), _text(blank.before), within, _text(blank.after))
        rows.append(box + ("%" if index % blanks.columns else r"\par"))
    return _environment(
        "felder", rows, *map(mm, (tree.TEXT_WIDTH / blanks.columns, label, blanks.before, blank_width(blanks)))
    )


def _picture(picture: tree.Picture) -> str:
    return rf"\includegraphics[width={mm(picture.size.real)}mm]{{{picture.name}}}"


def _banner(banner: tree.Banner) -> str:
    runs = "".join(rf"\modul{{{start}}}{{{row}}}{{{length}}}" for row, start, length in dark_runs(banner.code))
    code = _command("qrcode", f"{QR_SIZE / len(banner.code):.4f}", str(len(banner.code)), runs) if runs else ""
    return _command("briefkopf", _picture(banner.logo) if banner.logo else "", code)


def _block(block: Block, draw: DrawScene, width: float) -> str:
    match block:
        case tree.Title(above, main, below):
            return _command("titel", r"\par ".join(map(escape, above)), escape(main), r"\par ".join(map(escape, below)))
        case tree.Heading(text, level, aside):
            return _command("aufgabe" if level == 1 else "schritt", _text(text), escape(aside))
        case tree.Paragraph(text, _, title, ragged, margin):
            words = (rf"\smallskip{{\bfseries\boldmath {_text(title)}}} " if title else "") + _text(text)
            words += _command("teilpunkte", escape(margin)) if margin else ""
            return rf"{{\flattersatz {words}\par}}" if ragged else words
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
            return _environment("teile", [r"\flattersatz", *lines] if ragged else lines)
        case tree.Display():
            return _display(block, width)
        case tree.Figures((scene,), anchor) if anchor:
            return _environment("bilder", [_anchor(anchor, scene.size) + draw(scene)])
        case tree.Figures(scenes):
            return "\n\\zusammen\n".join(
                _environment("bilder", ["\n\\hfil\n".join(map(draw, row))]) for row in figure_rows(scenes)
            )
        case tree.Beside(scene, blocks, taken):
            # The layout lifts the right side, for equations that start with an empty line.
            start = r"\rechts\vspace{0.4\baselineskip}" if isinstance(blocks[0], tree.Paragraph) else r"\rechts"
            right = _body(blocks, draw, width - taken).strip()
            return _environment("daneben", [draw(scene), start, right], mm(taken), mm(width - taken))
        case tree.Table():
            return _table(block, draw)
        case tree.Blanks():
            return _blanks(block)
        case tree.PageBreak():
            return r"\clearpage"


def to_latex(document: Document) -> str:
    """The text of the .tex file that a lecturer gets, with the figures in TikZ."""
    return latex_source(document, _tikz_figure)


def _body(blocks: Sequence[Block], draw: DrawScene, width: float = tree.TEXT_WIDTH) -> str:
    body = ""
    previous: Block | None = None
    for block, tied in zip(blocks, [False, *stays_with_next(blocks)], strict=False):
        # A display continues the sentence before it: an empty line would add a blank one and allow a page break.
        if isinstance(block, tree.Display) and isinstance(previous, tree.Paragraph):
            body = body.rstrip("\n") + "\n"
        elif isinstance(block, tree.Display) and previous:
            gap = "" if isinstance(previous, tree.Heading) else r"\bigskip"
            body += ("" if tied else r"\penalty0 ") + rf"\ohnezeile{gap}\nopagebreak" + "\n"
        elif tied and not isinstance(previous, tree.Heading):
            body = body.rstrip("\n") + "\\zusammen\n\n"
        body += _block(block, draw, width) + "\n\n"
        previous = block
    return body


def latex_source(document: Document, draw: DrawScene) -> str:
    """The document in its page layout, with each figure as `draw` writes it."""
    return fill_page("page.tex.j2", document, escape, _body(document.blocks, draw))
