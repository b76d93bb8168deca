"""The images of the desk. Each is found by numbers and known names, so no address can lead to another file."""

import threading
from pathlib import Path
from typing import Any

import pypdfium2
from flask import Blueprint, Response, abort, request
from PIL import Image

from klausurwerk.desk.images import A4, NAME_IN_FOOT, as_jpeg, scan_of, without_name
from klausurwerk.drawing.scene import Rect
from klausurwerk.render.anchors import POINTS_PER_MM
from klausurwerk.scanning.frame import straightened
from klausurwerk.scanning.ink import surroundings
from klausurwerk.scanning.scan_files import rendered
from klausurwerk.web.site import for_the_lead, site, variant_of

pages = Blueprint("pictures", __name__)
pdfium_turn = threading.Lock()  # PDFium serves one thread at a time
_PAGE_PIXELS, _CROP_PIXELS = 6, 7  # for a millimetre
_WRITTEN_AREA = Rect(10, 8, 204, 292)  # mm of a page
_PALE = 0.3  # of what lies outside the box
_TOP_OF_PAGE = 0.12  # of its height; a problem that starts there leaves nothing on it of the one before
_SMALL = (420, 420)  # pixels


def _jpeg(image: Image.Image) -> Response:
    return Response(as_jpeg(image), mimetype="image/jpeg")


@pages.get("/bild/feld/<id>/<script>/<int:page>")
def box(id: str, script: str, page: int) -> Response:
    """A box with all around it that may belong to it. The paper is shaded outside the box."""
    stack = site().desk.stack()
    scans = stack.box(script, id) or abort(404)
    rect = next((each.rect for each in scans.scans if each.page == page), None) or abort(404)
    area = surroundings([rect.grown(1)], A4)
    image = without_name(site().desk.own_folder, stack.leaves[page], area, _CROP_PIXELS).convert("RGB")
    left, top, right, bottom = (
        round((edge - start) * _CROP_PIXELS)
        for edge, start in zip(rect.grown(0.6), (area.left, area.top) * 2, strict=True)
    )
    shaded = Image.blend(image, Image.new("RGB", image.size, (150, 170, 195)), _PALE)
    shaded.paste(image.crop((left, top, right, bottom)), (left, top))
    return _jpeg(shaded)


@pages.get("/bild/seite/<int:page>")
def leaf(page: int) -> Response:
    """A page for marking. A cover is not shown, since it has the name."""
    found = site().desk.stack().leaves.get(page)
    if found is None or found.sheet_page == 1:
        abort(404)
    image = without_name(site().desk.own_folder, found, _WRITTEN_AREA, _PAGE_PIXELS)
    return _jpeg(image.rotate(found.turn, expand=True))


@pages.get("/bild/scan/<int:page>")
@for_the_lead
def scan(page: int) -> Response:
    """A page with all that is on it, upright if it is placed."""
    stack = site().desk.stack()
    image = scan_of(site().desk.own_folder, stack.pages.get(page) or abort(404))
    if (found := stack.leaves.get(page)) and found.frame:
        image = straightened(image, found.frame, A4, _PAGE_PIXELS)
    if request.args.get("klein"):
        image.thumbnail(_SMALL)
    return _jpeg(image)


def _solution(variant: str) -> Path:
    return site().folder / "solutions" / f"{variant}.pdf"


def _height_of(words: str, page: Any) -> float | None:
    """Where the words first stand on a page, as a share of its height."""
    text = page.get_textpage()
    found = text.search(words, match_case=True).get_next()
    return None if found is None else float(1 - text.get_charbox(found[0])[3] / page.get_height())


def solution_pages(variant: str, number: int, focus: str | None) -> dict[int, float | None]:
    """The pages of a problem's solution. One of them has the height at which the field in `focus`, or the problem, is.

    They are found by their headings. If a lecturer has reworded those, all pages are given.
    """
    if not (path := _solution(variant)).is_file():
        return {}
    with pdfium_turn, pypdfium2.PdfDocument(path) as pdf:
        sheets = list(enumerate(pdf, 1))

        def place(words: str) -> tuple[int, float] | None:
            return next(((n, at) for n, page in sheets if (at := _height_of(words, page)) is not None), None)

        start, end = place(f"Aufgabe {number}:") or (1, 0.0), place(f"Aufgabe {number + 1}:") or (len(sheets), 1.0)
        shown, height = (place(f"{focus}:") if focus else None) or start
    last = end[0] - 1 if end[1] < _TOP_OF_PAGE else end[0]
    return {page: height if page == shown else None for page in range(start[0], max(start[0], last) + 1)}


@pages.get("/bild/loesung/<script>/<int:page>")
def solution(script: str, page: int) -> Response:
    if not (path := _solution(variant_of(script).id)).is_file():
        abort(404)
    with pdfium_turn, pypdfium2.PdfDocument(path) as pdf:
        image = rendered(pdf[page - 1], _PAGE_PIXELS / POINTS_PER_MM) if 1 <= page <= len(pdf) else abort(404)
    left, right, foot = (edge * _PAGE_PIXELS for edge in (_WRITTEN_AREA.left, _WRITTEN_AREA.right, NAME_IN_FOOT.top))
    return _jpeg(image.crop((left, 0, right, foot)))
