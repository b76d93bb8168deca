"""Pictures of the scanned pages, for the browser and for the feedback."""

from hashlib import sha256
from io import BytesIO
from pathlib import Path

from PIL import Image, ImageDraw

from klausurwerk.desk.desk import Desk
from klausurwerk.desk.pages import StoredPage, image_path
from klausurwerk.desk.stack import Leaf
from klausurwerk.document.tree import Picture
from klausurwerk.drawing.scene import Rect
from klausurwerk.errors import InputError
from klausurwerk.grading.key import KeyProblem
from klausurwerk.scanning.frame import straightened

A4 = Rect(0, 0, 210, 297)
NAME_IN_FOOT = Rect(20, 275.5, 152, 292)  # mm
_TEXT_LEFT, _TEXT_RIGHT, _AROUND = 19.0, 199.0, 7.0  # mm, of a crop in the feedback
_FEEDBACK_PIXELS, _FEEDBACK_SCALE = 6, 0.8
_QUALITY = 75


def scan_of(desk_folder: Path, page: StoredPage) -> Image.Image:
    path = image_path(desk_folder, page.source, page.number)
    try:
        with Image.open(path) as image:
            return image.convert("L")
    except OSError as error:
        raise InputError(
            f"this scan is missing or damaged; restore it, or scan {page.file} again", str(path)
        ) from error


def without_name(desk_folder: Path, leaf: Leaf, area: Rect, per_mm: float) -> Image.Image:
    """An area of a sheet's page, upright, with the name in its foot painted over. A loose page is shown whole."""
    scan = scan_of(desk_folder, leaf.page)
    if leaf.frame is None:
        return scan
    image, corner = straightened(scan, leaf.frame, area, per_mm), (area.left, area.top) * 2
    ImageDraw.Draw(image).rectangle(
        [(edge - start) * per_mm for edge, start in zip(NAME_IN_FOOT, corner, strict=True)], 225
    )
    return image


def as_jpeg(image: Image.Image) -> bytes:
    image.save(content := BytesIO(), "JPEG", quality=_QUALITY)
    return content.getvalue()


def _picture(image: Image.Image) -> Picture:
    image.save(content := BytesIO(), "PDF", quality=_QUALITY, creationDate=None, modDate=None)
    size, pdf = complex(*image.size) / _FEEDBACK_PIXELS * _FEEDBACK_SCALE, content.getvalue()
    return Picture(f"pictures/{sha256(pdf).hexdigest()[:16]}.pdf", size, pdf)


def feedback_crops(desk: Desk, script: str, problem: KeyProblem) -> list[Picture]:
    """What the student wrote in the problem's boxes and sketch areas: a strip of each page that has some."""
    stack, strips = desk.stack(), dict[int, list[Rect]]()
    for field in problem.fields:
        if box := stack.box(script, field.id):
            strips.setdefault(box.scans[0].page, []).append(box.scans[0].rect)
    pictures = []
    for page, rects in sorted(strips.items(), key=lambda strip: stack.leaves[strip[0]].sheet_page or 0):
        top, bottom = min(each.top for each in rects) - _AROUND, max(each.bottom for each in rects) + _AROUND
        area = Rect(_TEXT_LEFT, top, _TEXT_RIGHT, bottom)
        pictures.append(_picture(without_name(desk.own_folder, stack.leaves[page], area, _FEEDBACK_PIXELS)))
    return pictures
