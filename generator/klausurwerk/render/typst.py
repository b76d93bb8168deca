"""The document tree as Typst source. Each block is a call of a function from the page layout."""

import re
from collections.abc import Iterable, Sequence

from klausurwerk.document import tree
from klausurwerk.document.tree import Block, Cell, Document, Strong, Text
from klausurwerk.drawing.scene import Circle, Label, Scene, Shape
from klausurwerk.memo import remembered
from klausurwerk.render.anchors import SCHEME
from klausurwerk.render.equations import display_rows, may_break
from klausurwerk.render.heights import stays_with_next
from klausurwerk.render.layout import BLANK_LABEL, QR_SIZE, blank_width, cell_content, dark_runs, figure_rows
from klausurwerk.render.layout import millimetres as mm
from klausurwerk.render.pages import fill_page
from klausurwerk.render.typst_math import math, string
from klausurwerk.typeset.boxes import Row

_RANGE = re.compile(r"(?<=\b[A-Za-z])–(?=[A-Za-z]\d?\b)")  # as in a–b, which must not break
_WORD_JOINER = "\u2060"  # invisible, and no line breaks at it
_JOINED_DASH = "–" + _WORD_JOINER
_ALIGNMENT = {"l": "left", "c": "center", "r": "right"}


def array(items: Iterable[str]) -> str:
    return "(" + "".join(f"{item}, " for item in items) + ")"


def _flag(value: bool) -> str:
    return "true" if value else "false"


def _hyphen_kept(text: str) -> str:
    """Ties a leading hyphen to the formula before it, so that no line breaks there, as in EI-fach."""
    return _WORD_JOINER + text if text.startswith("-") else text


def _inline(part: tree.Inline) -> str:
    if isinstance(part, str):
        return f"#{string(_RANGE.sub(_JOINED_DASH, _hyphen_kept(part)))};"
    if isinstance(part, Strong):
        return f"#strong({string(part.text)});"
    return f"#box(${math(part)}$);"


def content(text: Text) -> str:
    return f"[{''.join(map(_inline, text))}]"


def _point(point: complex) -> str:
    return f"({mm(point.real)}mm, {mm(point.imag)}mm)"


def _shape(shape: Shape) -> str:
    if isinstance(shape, Label):
        return f"beschriftung({_point(shape.centre)}, ${math(shape.content)}$)"
    pen = f"{mm(shape.pen.width)}mm, {_flag(shape.pen.dashed)}, {'none' if shape.pen.fill is None else shape.pen.fill}"
    if isinstance(shape, Circle):
        return f"kreis({pen}, {_point(shape.centre)}, {mm(shape.radius)}mm)"
    return f"linie({pen}, {_flag(shape.closed)}, {', '.join(map(_point, shape.points))})"


@remembered
def _scene(scene: Scene) -> str:
    return f"skizze({_point(scene.size)}, {{\n" + "\n".join(map(_shape, scene.shapes)) + "\n})"


def _display(display: tree.Display, width: float = tree.TEXT_WIDTH) -> str:
    def cell(content: Row) -> str:
        return f"${math(content)}$" if content.items else "none"

    shown = display_rows(display, width)
    rows = (
        array(
            [
                cell(row.lead),
                cell(row.left),
                cell(row.right),
                string(row.number),
                string(row.margin),
                _flag(not may_break(shown, index)),
            ]
        )
        for index, row in enumerate(shown)
    )
    return "gleichungen(\n" + ",\n".join(rows) + "\n)"


def _cell(given: Cell) -> str:
    cell = cell_content(given)
    if isinstance(cell, Scene):
        return _scene(cell)
    if len(cell) == 1 and not isinstance(cell[0], str | Strong):
        return f"displayed(${math(cell[0])}$)"
    return content(cell)


def _table(table: tree.Table) -> str:
    columns = array(_ALIGNMENT[column] for column in table.columns)
    head, foot = (array(map(_cell, cells)) for cells in (table.head, table.foot))
    rows = array(array(map(_cell, cells)) for cells in table.rows)
    return f"gitter({columns}, {head}, {rows})" if table.grid else f"tabelle({columns}, {head}, {rows}, {foot})"


def _anchor(name: str, size: complex = 1 + 1j) -> str:
    """An invisible link of that size in mm."""
    return f"link({string(SCHEME + name)}, box(width: {mm(size.real)}mm, height: {mm(size.imag)}mm))"


def _blank(blank: tree.Blank) -> str:
    within = _anchor(blank.anchor) if blank.anchor else string(blank.content)
    return array([string(blank.label), content(blank.before), within, content(blank.after)])


def _blanks(blanks: tree.Blanks) -> str:
    label = BLANK_LABEL if any(blank.label for blank in blanks.blanks) else 0
    widths = array(f"{mm(width)}mm" for width in (label, blanks.before, blank_width(blanks)))
    return f"felder({blanks.columns}, {widths}, {', '.join(map(_blank, blanks.blanks))})"


def _picture(picture: tree.Picture) -> str:
    return f"image({string('/' + picture.name)}, width: {mm(picture.size.real)}mm)"


def _banner(banner: tree.Banner) -> str:
    code = f"qrcode({mm(QR_SIZE)}mm, {len(banner.code)}, {array(map(str, dark_runs(banner.code)))})"
    return f"#briefkopf({_picture(banner.logo) if banner.logo else '[]'}, {code if banner.code else '[]'})"


def _paragraph(paragraph: tree.Paragraph, sticky: bool) -> str:
    words, gap = content(paragraph.text), ""
    if paragraph.title:
        words, gap = f"[#strong({content(paragraph.title)}) #{words}]", "#v(4mm, weak: true)"
    if paragraph.margin:
        words += f" + randpunkte({string(paragraph.margin)})"
    call = f"{gap}#absatz({words}, {_flag(sticky)})"
    return f"#[#set par(justify: false);{call}]" if paragraph.ragged else call


def _block(block: Block, sticky: bool, width: float) -> str:
    match block:
        case tree.Title(above, main, below):
            return f"#titel({array(map(string, above))}, {string(main)}, {array(map(string, below))})"
        case tree.Heading(text, level, aside):
            return f"#{'aufgabe' if level == 1 else 'schritt'}({content(text)}, {string(aside)})"
        case tree.Paragraph():
            return _paragraph(block, sticky)
        case tree.Banner():
            return _banner(block)
        case tree.Picture():
            return f"#bilder({_picture(block)})"
        case tree.Items(items, ragged):
            cells = (array([string(item.label), content(item.text), string(item.margin)]) for item in items)
            return f"#teile({_flag(ragged)}, {', '.join(cells)})"
        case tree.Display():
            return "#" + _display(block, width)
        case tree.Figures((scene,), anchor) if anchor:
            return f"#bilder(box(place(top + left, {_anchor(anchor, scene.size)}) + {_scene(scene)}))"
        case tree.Figures(scenes):
            rows = (f"#bilder({', '.join(map(_scene, row))})" for row in figure_rows(scenes))
            return "#block(breakable: false)[" + "\n".join(rows) + "]"
        case tree.Beside(scene, blocks, taken):
            return f"#daneben({mm(taken)}mm, {_scene(scene)}, [{_body(blocks, width - taken)}])"
        case tree.Table():
            return "#" + _table(block)
        case tree.Blanks():
            return "#" + _blanks(block)
        case tree.PageBreak():
            return "#pagebreak(weak: true)"


def _body(blocks: Sequence[Block], width: float = tree.TEXT_WIDTH) -> str:
    calls = []
    for block, sticky in zip(blocks, stays_with_next(blocks), strict=True):
        call, wrapped = _block(block, sticky, width), sticky and isinstance(block, tree.Figures | tree.Table)
        calls.append(f"#block(sticky: true, width: 100%)[{call}]" if wrapped else call)
    return "\n\n".join(calls)


def to_typst(document: Document) -> str:
    return fill_page("page.typ.j2", document, string, _body(document.blocks))


def figure(drawn: Scene | tree.Picture) -> str:
    """The Typst call that draws a figure.

    Builds store these calls for later exports, so the layout's functions must keep their arguments.
    """
    return _scene(drawn) if isinstance(drawn, Scene) else _picture(drawn)
