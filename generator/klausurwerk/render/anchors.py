"""Finds where an engine has put the boxes and sketch areas of a sheet.

Each is marked by an invisible link, which works in any page layout. The links are taken out of the PDF again.
"""

import ctypes
from collections.abc import Iterator
from typing import Any

from klausurwerk.drawing.scene import Rect

SCHEME = "anker:"  # what the address of such a link starts with
POINTS_PER_MM = 72 / 25.4
_SMALLEST_AREA = 4.0  # mm; a link that is lower only marks a point within a box
_USUAL_BOX = Rect(-2.5, -5.3, 32.5, 5.3)  # mm around that point, for a layout that draws no frame
_TALLEST_BOX = 40.0  # mm


def _on_page(page: Any, left: float, bottom: float, right: float, top: float) -> Rect:
    """PDF counts in points from the bottom left corner."""
    height = page.get_height()
    return Rect(*(edge / POINTS_PER_MM for edge in (left, height - top, right, height - bottom)))


def _frame_around(point: complex, paths: list[Rect]) -> Rect:
    """The nearest edges of the page's lines on all four sides. LaTeX draws four rules, and Typst one rectangle."""
    x, y = point.real, point.imag
    rows = [edge for each in paths if each.left <= x <= each.right for edge in (each.top, each.bottom)]
    columns = [edge for each in paths if each.top <= y <= each.bottom for edge in (each.left, each.right)]
    nearest = (
        max((edge for edge in columns if edge < x), default=None),
        max((edge for edge in rows if y - _TALLEST_BOX < edge < y), default=None),
        min((edge for edge in columns if edge > x), default=None),
        min((edge for edge in rows if y < edge < y + _TALLEST_BOX), default=None),
    )
    usual = (base + way for base, way in zip((x, y, x, y), _USUAL_BOX, strict=True))
    return Rect(*(guess if edge is None else edge for edge, guess in zip(nearest, usual, strict=True)))


def _taken_links(page: Any) -> Iterator[tuple[str, Rect]]:
    import pypdfium2.raw as pdfium  # only where PDFs are made

    for index in reversed(range(pdfium.FPDFPage_GetAnnotCount(page))):
        annotation, address, rect = (
            pdfium.FPDFPage_GetAnnot(page, index),
            ctypes.create_string_buffer(100),
            pdfium.FS_RECTF(),
        )
        if link := pdfium.FPDFAnnot_GetLink(annotation):
            pdfium.FPDFAction_GetURIPath(page.pdf, pdfium.FPDFLink_GetAction(link), address, len(address))
        pdfium.FPDFAnnot_GetRect(annotation, rect)
        pdfium.FPDFPage_CloseAnnot(annotation)
        if (text := address.value.decode("latin-1")).startswith(SCHEME):
            pdfium.FPDFPage_RemoveAnnot(page, index)
            low, high = sorted((rect.bottom, rect.top))
            yield text.removeprefix(SCHEME), _on_page(page, rect.left, low, rect.right, high)


def take_anchors(page: Any) -> dict[str, Rect]:
    """The place in mm of each anchor on a page of PDFium's, by its name."""
    import pypdfium2.raw as pdfium

    links = dict(_taken_links(page))
    lines = page.get_objects([pdfium.FPDF_PAGEOBJ_PATH], max_depth=1) if links else ()
    paths = [_on_page(page, *each.get_bounds()) for each in lines]
    return {
        name: rect if rect.size.imag > _SMALLEST_AREA else _frame_around(rect.centre, paths)
        for name, rect in reversed(links.items())
    }
