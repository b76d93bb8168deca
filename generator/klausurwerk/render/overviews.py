"""Typst source of the pages that only the lecturer gets: lists, contact sheets, and figures cut to size."""

from collections.abc import Iterable, Sequence

from klausurwerk.document import tree
from klausurwerk.document.tree import Document, Text
from klausurwerk.drawing.scene import Scene
from klausurwerk.render.layout import millimetres as mm
from klausurwerk.render.pages import fill_page
from klausurwerk.render.typst import array, content, figure
from klausurwerk.render.typst_math import string

# Estimates for a cell of a ruled list, in mm
_USUAL_LETTER, _WIDEST_LETTER = 2, 4
_CELL_PADDING = 4


def _page(frame: Document, body: str) -> str:
    return fill_page("page.typ.j2", frame, string, body)


def ruled_list(frame: Document, widths: Sequence[float], head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table with room to write in, whose columns have these `widths` in mm. `frame` gives the running head.

    Text that is too wide for its column shrinks or wraps.
    """

    def fitted(cell: str, width: float) -> str:
        if len(cell) > width / _USUAL_LETTER and " " in cell:
            return f"text(8pt, par(justify: false, leading: 0.35em, {string(cell)}))"
        may_be_too_wide = len(cell) > width / _WIDEST_LETTER
        return f"passend({mm(width - _CELL_PADDING)}mm, {string(cell)})" if may_be_too_wide else string(cell)

    cells = (fitted(cell, width) for row in rows for cell, width in zip(row, widths, strict=True))
    columns, header = array(f"{mm(width)}mm" for width in widths), ", ".join(f"strong({string(each)})" for each in head)
    style = "rows: 9.6mm, align: left + horizon, stroke: 0.4pt, inset: (x: 2mm)"
    return _page(frame, f"#table(columns: {columns}, {style}, table.header({header}), {', '.join(cells)})")


def result_line(entries: Iterable[Text]) -> str:
    """The entries one after another. A line may break between two of them, but never within one."""
    return f"{array(map(content, entries))}.map(box).join(h(3.5mm, weak: true))"


def result_lines(frame: Document, lines: Iterable[tuple[str, str]]) -> str:
    """A table across the long side of the page. Each row has a name and a `result_line`."""
    rows = (f"strong({string(name)}), {line}" for name, line in lines)
    style = "columns: (auto, 1fr), stroke: (x: none, y: 0.3pt), inset: (x: 1mm, y: 1.8mm)"
    setup = "#set page(flipped: true, margin: (x: 10mm, top: 20mm, bottom: 10mm), footer: [])\n#set text(8.5pt)\n"
    setup += "#set par(justify: false, leading: 0.95em)\n#set table.cell(breakable: false)\n"
    return _page(frame, f"{setup}#table({style}, {', '.join(rows)})")


def _without_head(title: str, body: str) -> str:
    return _page(Document(title, ("", ""), "", ()), f"#set page(header: [], footer: [])\n{body}")


def cropped(figures: Iterable[str]) -> str:
    """A document that has each figure on a page of its own size."""
    pages = "\n#pagebreak()\n".join(f"#{each}" for each in figures)
    return _without_head("", f"#set page(width: auto, height: auto, margin: 1mm)\n{pages}")


def contact_sheet(title: str, cells: Iterable[tuple[str, Iterable[Scene | tree.Picture]]]) -> str:
    """Pages of small figures with their captions, three in a row."""

    def cell(caption: str, figures: Iterable[Scene | tree.Picture]) -> str:
        drawn = f"stack(dir: ltr, spacing: 4mm, {', '.join(map(figure, figures))})"
        small = f"passend(60mm, box(scale(55%, reflow: true, {drawn})))"
        return f"grid.cell(breakable: false, stack(spacing: 2mm, passend(60mm, text(6pt, {string(caption)})), {small}))"

    grid = f"#grid(columns: (64mm,) * 3, inset: 2mm, stroke: 0.2pt, {', '.join(cell(*each) for each in cells)})"
    return _without_head(title, f"#set page(margin: 9mm)\n#strong({string(title)})\n\n{grid}")
