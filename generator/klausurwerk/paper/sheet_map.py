"""boxes.json: on which page of its sheet each field stands, and where."""

import json
import re
from collections.abc import Mapping
from hashlib import sha256
from io import BytesIO
from pathlib import Path

from pydantic import BaseModel, ValidationError

from klausurwerk.drawing.scene import Rect
from klausurwerk.errors import InputError
from klausurwerk.files.complaints import cause_of
from klausurwerk.files.text import read_bytes
from klausurwerk.paper import corner_codes
from klausurwerk.render.anchors import POINTS_PER_MM, take_anchors

BOXES = "boxes.json"
FORMAT = 1
_MAX_MEGABYTES = 200
_FILE_ID = re.compile(rb"(?<=<)[0-9A-F]{32}(?=>(?:<[0-9A-F]{32}>)?\]>>\s*startxref)")


class FieldPlace(BaseModel):
    """`box` is left, top, width and height in mm. Pages count from 1."""

    page: int
    box: tuple[float, float, float, float]

    @property
    def rect(self) -> Rect:
        left, top, width, height = self.box
        return Rect(left, top, left + width, top + height)


class SheetMap(BaseModel):
    """`mark` is what the corner codes say of the sheet, or None without them. `problems` has each problem's pages.

    `size` is the paper's width and height in mm.
    """

    pages: int
    size: tuple[float, float] = (210, 297)
    mark: str | None = None
    problems: dict[int, list[int]] = {}
    fields: dict[str, FieldPlace]

    def boxes_on(self, page: int) -> dict[str, Rect]:
        return {id: place.rect for id, place in self.fields.items() if place.page == page}


class _Maps(BaseModel):
    format: int = FORMAT
    variants: dict[str, SheetMap]


def _problem_pages(anchors: list[dict[str, Rect]]) -> dict[int, list[int]]:
    """A problem runs from the end of the one before, or from the cover, to the last page with an anchor of its own."""
    last = {int(re.sub(r"\D.*", "", name)): page for page, names in enumerate(anchors, 1) for name in names}
    return {number: list(range(last.get(number - 1, 1) + 1, end + 1)) for number, end in last.items()}


def mapped_and_coded(path: Path, variant: str, field_ids: list[str], exam_mark: str | None) -> SheetMap:
    """Find the fields on a sheet that has just been set. With an `exam_mark`, also put the corner codes on it."""
    import pypdfium2  # only where PDFs are made

    content = BytesIO()
    with pypdfium2.PdfDocument(original := path.read_bytes()) as sheet:
        pages = list(sheet)
        anchors, fields = list(map(take_anchors, pages)), dict[str, FieldPlace]()
        for number, found in enumerate(anchors, 1):
            for id, rect in found.items():
                box = tuple(round(each, 1) for each in (rect.left, rect.top, rect.size.real, rect.size.imag))
                fields.setdefault(id, FieldPlace.model_validate({"page": number, "box": box}))
        fields = {id: fields[id] for id in field_ids if id in fields}
        places = [(each.page, each.box) for each in fields.values()]
        mark = exam_mark and exam_mark + corner_codes.digest(places, corner_codes.LAYOUT_MARK)
        for number, page in enumerate(pages if mark else (), 1):
            corner_codes.stamp(page, str(mark), variant, number)
        width, height = (round(side / POINTS_PER_MM, 1) for side in pages[0].get_size())
        sheet.save(content)
    # PDFium gives the file a random id, but the same exam must give the same bytes.
    own_id = sha256(original).hexdigest()[:32].upper().encode()
    path.write_bytes(_FILE_ID.sub(own_id, content.getvalue()))
    return SheetMap(pages=len(pages), size=(width, height), mark=mark, problems=_problem_pages(anchors), fields=fields)


def write_maps(maps: Mapping[str, SheetMap], folder: Path) -> None:
    """Write boxes.json, with one line for each variant."""
    lines = ",\n".join(f"{json.dumps(variant)}: {each.model_dump_json()}" for variant, each in maps.items())
    (folder / BOXES).write_bytes(f'{{"format": {FORMAT}, "variants": {{\n{lines}\n}}}}\n'.encode())


def read_maps(folder: Path) -> dict[str, SheetMap]:
    """The map of each variant. A build without PDFs, or by an older version, has none."""
    if not (path := folder / BOXES).is_file():
        return {}
    try:
        maps = _Maps.model_validate_json(read_bytes(path, _MAX_MEGABYTES))
    except ValidationError as error:
        details = error.errors()[0]
        place = "".join(f"{each}: " for each in details["loc"])
        raise InputError(
            f"this file is damaged: {place}{cause_of(details)}; build the exam again", str(path)
        ) from error
    if maps.format != FORMAT:
        raise InputError(f"this file has format {maps.format}, which needs a newer Klausurwerk", str(path), 1)
    return maps.variants
