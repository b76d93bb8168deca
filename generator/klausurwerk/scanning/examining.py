"""Tells whose page a scan is, and what stands in its boxes."""

from collections.abc import Collection, Mapping
from functools import cache, cached_property
from pathlib import Path
from typing import Literal, NamedTuple

import pypdfium2
from PIL import Image

from klausurwerk.drawing.scene import Rect
from klausurwerk.errors import InputError
from klausurwerk.paper.corner_codes import CORNERS, EXAM_MARK
from klausurwerk.paper.sheet_map import SheetMap, read_maps
from klausurwerk.render.anchors import POINTS_PER_MM
from klausurwerk.scanning.aligning import page_area, refined, searched, whole_scan
from klausurwerk.scanning.finding_codes import Found, corner_pairs, find_codes
from klausurwerk.scanning.frame import PageFrame
from klausurwerk.scanning.ink import BoxInk, ink_in_boxes, is_blank_page
from klausurwerk.scanning.raster import PIXELS
from klausurwerk.scanning.scan_files import rendered

# A foreign page has the codes of another exam, and a mixed one those of several pages, as after a double feed.
PageKind = Literal["sheet", "blank", "unknown", "foreign", "mixed"]
_FARTHEST_CODE = 2.5  # mm that a code's corner may be off the frame which all of them give


class ScannedBox(NamedTuple):
    """A box is `blank` only if that is certain. It is `agreed` if both readers gave the `reading`, and it is clear."""

    rect: Rect
    blank: bool = False
    reading: str | None = None
    agreed: bool = False


class Examined(NamedTuple):
    kind: PageKind
    variant: str | None = None
    sheet_page: int | None = None
    frame: PageFrame | None = None
    boxes: Mapping[str, ScannedBox] = {}


@cache
def has_reader() -> bool:
    """Whether the extra `scan` is installed."""
    try:
        import klausurwerk.scanning.reader.proposing  # noqa: F401
    except ImportError:
        return False
    return True


def _scanned_box(found: BoxInk, *, holds_number: bool) -> ScannedBox:
    if not (found.has_ink and holds_number and has_reader()):
        return ScannedBox(found.rect, blank=found.is_clear and not found.has_ink)
    from klausurwerk.scanning.reader.proposing import propose

    proposal = propose(found)
    return ScannedBox(found.rect, reading=proposal.text, agreed=proposal.agreed and found.is_clear)


class _PrintedPage:
    def __init__(self, folder: Path, variant: str, sheet: SheetMap, number: int) -> None:
        self.path, self.number, self.boxes = folder / "sheets" / f"{variant}.pdf", number, sheet.boxes_on(number)
        self.size = complex(*sheet.size)

    @cached_property
    def empty(self) -> Image.Image:
        try:
            with pypdfium2.PdfDocument(self.path) as pdf:
                return rendered(pdf[self.number - 1], PIXELS / POINTS_PER_MM)
        except (OSError, pypdfium2.PdfiumError) as error:
            cause = "this sheet is missing or damaged, but its scan is compared with it; build the exam again"
            raise InputError(cause, str(self.path)) from error


class Examiner:
    """`numbers` has for each variant the fields that ask for a number, which the reader may read."""

    def __init__(self, folder: Path, numbers: Mapping[str, Collection[str]]) -> None:
        self.folder, self.numbers, self.maps = folder, numbers, read_maps(folder)

    @cached_property
    def _earlier_builds(self) -> dict[Path, dict[str, SheetMap]]:
        return {folder: read_maps(folder) for folder in sorted(self.folder.glob("replaced-*"))}

    def _printed(self, mark: str, variant: str, number: int) -> _PrintedPage | None:
        """The page as it was printed. A later build, with the other engine for one, may have moved its boxes."""
        sheet = self.maps.get(variant)
        if sheet is None or (sheet.mark or "")[:EXAM_MARK] != mark[:EXAM_MARK]:
            return None
        builds = {self.folder: self.maps} if sheet.mark == mark else self._earlier_builds
        for folder, maps in builds.items():
            if variant in maps and maps[variant].mark == mark and 1 <= number <= maps[variant].pages:
                return _PrintedPage(folder, variant, maps[variant], number)
        return None

    def _frame(self, scan: Image.Image, found: Found, page: _PrintedPage) -> PageFrame | None:
        """None if the codes do not stand as they were printed, as when they shine through from the other side."""
        pairs = corner_pairs(found, page.size)
        frame = PageFrame.fitted(pairs, may_stretch=len(found) == len(CORNERS))
        if frame.is_mirrored or max(map(frame.misfit, pairs)) > _FARTHEST_CODE:
            return None
        if len(found) == 1:
            return refined(scan, page.empty, searched(scan, page.empty, [frame], pairs[0][0]))
        if len(found) < len(CORNERS) and page.boxes:
            return refined(scan, page.empty, frame) or frame
        return frame

    def _read(self, scan: Image.Image, frame: PageFrame, variant: str, page: _PrintedPage) -> Examined:
        inks = ink_in_boxes(scan, frame, page.empty, page.boxes) if page.boxes else {}
        boxes = {id: _scanned_box(each, holds_number=id in self.numbers[variant]) for id, each in inks.items()}
        return Examined("sheet", variant, page.number, frame, boxes)

    def examine(self, scan: Image.Image) -> Examined:
        found = find_codes(scan)
        named = {(code.mark, code.variant, code.page) for code in found}
        if len(named) > 1:
            return Examined("mixed")
        for mark, variant, number in named:
            if (page := self._printed(mark, variant, number)) is None:
                return Examined("foreign")
            if frame := self._frame(scan, found, page):
                return self._read(scan, frame, variant, page)
        return Examined("blank" if is_blank_page(scan) else "unknown")

    def examine_as(self, scan: Image.Image, variant: str, number: int) -> Examined:
        """A scan of which a person has said what page it is. If its print cannot be found, all its boxes are open."""
        page = _PrintedPage(self.folder, variant, self.maps[variant], number)
        rough = searched(scan, page.empty, whole_scan(scan, page.empty), page_area(page.empty).centre)
        if frame := refined(scan, page.empty, rough):
            return self._read(scan, frame, variant, page)
        boxes = {id: ScannedBox(rect) for id, rect in page.boxes.items()}
        return Examined("sheet", variant, number, whole_scan(scan, page.empty)[0], boxes)
