"""Blocks as HTML with MathJax formulas, for Moodle. A figure is an image that is drawn later, and a box is a gap."""

import html
import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from klausurwerk.document import tree
from klausurwerk.document.tree import Block, Cell, Strong, Text
from klausurwerk.drawing.scene import Scene
from klausurwerk.render.equations import display_rows
from klausurwerk.render.latex_math import math
from klausurwerk.render.layout import cell_content
from klausurwerk.render.typst import figure
from klausurwerk.typeset.boxes import Box, Row

GAP = re.compile(r'<gap id="([^"]*)">')
_PIXELS = 4.4  # for a millimetre, so that labels are about as large as the text
_MARGIN = 2  # mm, that the image has around the figure
_CONTROL = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
# Braces start a gap, @@ a file's address, and a backslash or dollar sign a formula; a tag around those two parts them
# from the sign that follows.
_INERT = str.maketrans({c: f"&#{ord(c)};" for c in "{}@"} | {c: f"<span>&#{ord(c)};</span>" for c in "\\$"})
_ALIGNMENT = {"l": "left", "c": "center", "r": "right"}


def escape(text: str) -> str:
    """Plain text as HTML in which neither Moodle nor MathJax finds any markup."""
    return html.escape(_CONTROL.sub(" ", text)).translate(_INERT)


def _within_formula(text: str) -> str:
    """The words of a formula without the signs that would be markup, because MathJax knows no escapes there."""
    return re.sub(r"[\\{}$@]", "", _CONTROL.sub(" ", text))


def _math(box: Box, style: str = "") -> str:
    source = math(box, _within_formula).replace(r"\text{%}", r"\%")
    return "" if box == Row() else rf"\({style}{html.escape(source, quote=False)}\)"


def _inline(part: tree.Inline) -> str:
    if isinstance(part, str):
        return escape(part)
    if isinstance(part, Strong):
        return f"<strong>{escape(part.text)}</strong>"
    return _math(part)


def _text(text: Text) -> str:
    return "".join(map(_inline, text))


def _table_row(cells: Iterable[tuple[str, str]], tag: str = "td") -> str:
    """A row from pairs of a cell's content and its further CSS style."""
    return (
        "<tr>"
        + "".join(
            f'<{tag} style="vertical-align:baseline;padding:0.25em 0.15em;{style}">{cell}</{tag}>'
            for cell, style in cells
        )
        + "</tr>"
    )


def _table(rows: Iterable[str], style: str = "margin:0 0 1em 1.5em") -> str:
    return f'<div style="overflow-x:auto"><table style="border-collapse:collapse;{style}">{"".join(rows)}</table></div>'


def _display(display: tree.Display) -> str:
    def shown(box: Box) -> str:
        return _math(box, r"\displaystyle ")

    return _table(
        _table_row(
            [
                (shown(row.lead), "padding-right:0.8em"),
                (shown(row.left), "text-align:right"),
                (shown(row.right), ""),
                (row.number, "padding-left:2em"),
            ]
        )
        for row in display_rows(display, tree.TEXT_WIDTH, False)
    )


@dataclass
class Page:
    """HTML and its images. `figures` has the Typst call that draws each image, by the name of its file."""

    figures: dict[str, str] = field(default_factory=dict)
    html: str = ""

    def _image(self, drawn: Scene | tree.Picture) -> str:
        name = f"figure-{len(self.figures) + 1}.png"
        self.figures[name] = figure(drawn)
        style, width = "max-width:100%;vertical-align:middle;margin:0.3em", round((drawn.size.real + _MARGIN) * _PIXELS)
        return f'<img src="@@PLUGINFILE@@/{name}" alt="Skizze" width="{width}" style="{style}">'

    def _grid(self, table: tree.Table) -> str:
        def line(cells: tuple[Cell, ...], rule: str = "") -> str:
            return _table_row(
                (
                    self._image(cell) if isinstance(cell, Scene) else _text(cell),
                    f"vertical-align:middle;padding:0.3em 0.6em;{rule}text-align:{_ALIGNMENT[side]}",
                )
                for cell, side in zip(map(cell_content, cells), table.columns, strict=False)
            )

        foot = [line(table.foot, "border-top:1px solid;")] if table.foot else []
        rows = [line(table.head, "border-bottom:1px solid;"), *map(line, table.rows), *foot]
        return _table(rows, "margin:0 auto 1em;border-top:2px solid;border-bottom:2px solid")

    def _block(self, block: Block) -> str:
        match block:
            case tree.Heading(text, level):
                return f"<h{level + 3}>{_text(text)}</h{level + 3}>"
            case tree.Paragraph(text, _, title):
                return f"<p><strong>{_text(title)}</strong> {_text(text)}</p>" if title else f"<p>{_text(text)}</p>"
            case tree.Items(items):
                top = "padding-right:0.6em"
                return _table(
                    (_table_row([(escape(each.label), top), (_text(each.text), top)]) for each in items),
                    "margin:0 0 1em",
                )
            case tree.Display():
                return _display(block)
            case tree.Figures() | tree.Picture():
                drawn = block.scenes if isinstance(block, tree.Figures) else (block,)
                return f'<p style="text-align:center">{"".join(map(self._image, drawn))}</p>'
            case tree.Beside(scene, blocks):
                style = "display:flex;flex-wrap:wrap;align-items:center"
                figure, right = self._image(scene), "".join(map(self._block, blocks))
                return f'<div style="{style}"><div>{figure}</div><div>{right}</div></div>'
            case tree.Table():
                return self._grid(block)
            case tree.Blanks(blanks):
                return _table(
                    _table_row(
                        [
                            (escape(each.label.lstrip("0123456789")), "padding-right:1em"),
                            (_text(each.before), "text-align:right"),
                            (f'<gap id="{each.label}"> {_text(each.after)}', ""),
                        ]
                    )
                    for each in blanks
                )
            case tree.Banner() | tree.Title() | tree.PageBreak():
                return ""  # they belong to paper


def to_html(blocks: Iterable[Block]) -> Page:
    page = Page()
    page.html = "\n".join(map(page._block, blocks))
    return page
