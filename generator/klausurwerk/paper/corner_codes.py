"""The QR codes in three corners of a sheet's pages: what they say, and where they stand."""

import re
from base64 import b32encode
from hashlib import sha256
from typing import Any, NamedTuple

import segno

from klausurwerk.drawing.scene import Rect
from klausurwerk.render.anchors import POINTS_PER_MM
from klausurwerk.render.layout import dark_runs

SIZE = 11.0  # mm
EXAM_MARK, LAYOUT_MARK = 5, 2  # characters
CORNERS = "RLB"  # top right, bottom left, bottom right; the staple has the top left
_PAGES_A_LETTER = 36
_DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
_TEXT = re.compile(r"([A-Z2-7]{7})([RLB])([0-9A-Z]{2})([0-9A-Z]{4,6})")


class CornerCode(NamedTuple):
    """`mark` is a digest of the sheet's problems, followed by a short one of its boxes' places."""

    mark: str
    variant: str
    page: int
    corner: str

    @property
    def text(self) -> str:
        """At most 16 characters, which the smallest QR code holds with a quarter of it lost."""
        high, low = divmod(self.page, _PAGES_A_LETTER)
        return f"{self.mark}{self.corner}{_DIGITS[high]}{_DIGITS[low]}{self.variant}"

    @classmethod
    def read(cls, text: str) -> "CornerCode | None":
        match = _TEXT.fullmatch(text)
        return cls(match[1], match[4], int(match[3], _PAGES_A_LETTER), match[2]) if match else None


def digest(content: object, length: int) -> str:
    return b32encode(sha256(repr(content).encode()).digest()).decode()[:length]


def place_of(corner: str, page: complex) -> Rect:
    """Where the code stands on a page of that size, in mm.

    The upper one keeps 13 mm from both edges, because the back of a leaf has the staple there.
    """
    left = 8.5 if corner == "L" else page.real - 13 - SIZE
    top = 13 if corner == "R" else page.imag - 12 - SIZE
    return Rect(left, top, left + SIZE, top + SIZE)


def stamp(page: Any, mark: str, variant: str, number: int) -> None:
    """Draw the three codes on a page of PDFium's."""
    import pypdfium2.raw as pdfium  # only where PDFs are made

    size = complex(*page.get_size()) / POINTS_PER_MM
    for corner in CORNERS:
        matrix = segno.make_qr(CornerCode(mark, variant, number, corner).text, error="q", mask=2).matrix
        path = pdfium.FPDFPageObj_CreateNewPath(0, 0)
        for row, start, length in dark_runs([list(map(bool, each)) for each in matrix]):
            pdfium.FPDFPath_MoveTo(path, start, row)
            for x, y in ((start + length, row), (start + length, row + 1), (start, row + 1)):
                pdfium.FPDFPath_LineTo(path, x, y)
            pdfium.FPDFPath_Close(path)
        place, module = place_of(corner, size), SIZE / len(matrix) * POINTS_PER_MM
        left, top = place.left * POINTS_PER_MM, (size.imag - place.top) * POINTS_PER_MM
        pdfium.FPDFPageObj_Transform(path, module, 0, 0, -module, left, top)
        pdfium.FPDFPageObj_SetFillColor(path, 0, 0, 0, 255)
        pdfium.FPDFPath_SetDrawMode(path, pdfium.FPDF_FILLMODE_WINDING, False)
        pdfium.FPDFPage_InsertObject(page, path)
    page.gen_content()
