"""Typst source of the pages that only the lecturer gets: lists, contact sheets, and figures cut to size."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from klausurwerk.document import tree
from klausurwerk.document.tree import Document
from klausurwerk.drawing.scene import Scene
from klausurwerk.render.layout import millimetres as mm
from klausurwerk.render.pages import fill_page
from klausurwerk.render.typst import array, figure
from klausurwerk.render.typst_math import string

# Estimates for a cell of a ruled list, in mm
_USUAL_LETTER, _WIDEST_LETTER = 2, 4
_CELL_PADDING = 4
RESULTS_SCALE = 9 / 11  # of the type in a table of results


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


class ResultTable(NamedTuple):
    """Each of the `heads` has two lines, and each row starts with a name. All else but the title is Typst content."""

    title: str
    heads: Sequence[tuple[str, str]]
    widths: Sequence[float]  # mm
    rows: Sequence[tuple[str, ...]]


def result_tables(frame: Document, tables: Iterable[ResultTable]) -> str:
    """Tables across the long side of the page, with every other row shaded, and their heads on each page."""

    def table(each: ResultTable) -> str:
        heads = (f"strong({first}) + linebreak() + {second}" for first, second in each.heads)
        header = f"table.header(strong({string(each.title)}), {', '.join(heads)}, table.hline(stroke: 0.6pt))"
        rows = (f"strong({string(name)}), {', '.join(cells)}" for name, *cells in each.rows)
        columns = array(f"{mm(width)}mm" for width in each.widths)
        return f"#table(columns: {columns}, {header}, {', '.join(rows)})"

    setup = """#set page(flipped: true, margin: (x: 10mm, top: 20mm, bottom: 10mm), footer: [])
#set text(9pt)
#set par(justify: false)
#set table.cell(breakable: false)
#show table: set block(spacing: 7mm)
#set table(
  inset: 1.6mm, align: (x, _) => horizon + if x == 0 { left } else { right },
  stroke: (x, _) => if x > 0 { (left: 0.3pt) }, fill: (_, y) => if calc.odd(y) { luma(92%) },
)
"""
    return _page(frame, setup + "\n".join(map(table, tables)))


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
