"""Writes into the boxes of a printed sheet."""

from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
import pypdfium2
from PIL import Image, ImageDraw, ImageFont

from klausurwerk.drawing.scene import Rect
from klausurwerk.paper.sheet_map import SheetMap
from klausurwerk.render.anchors import POINTS_PER_MM
from klausurwerk.scanning.scan_files import rendered
from klausurwerk.simulation import pen

PER_MM = 10  # pixels of a filled page
_DIGITS, _PEN, _INDENT = 5.5, 0.45, 4.0  # mm
_BLUE_INK = 50  # as grey
_TALLEST_BOX = 20  # mm; a larger field is for a sketch


def empty_pages(folder: Path, variant: str, start: int = 1) -> Iterator[Image.Image]:
    with pypdfium2.PdfDocument(folder / "sheets" / f"{variant}.pdf") as pdf:
        for index in range(start - 1, len(pdf)):
            yield rendered(pdf[index], PER_MM / POINTS_PER_MM)


def put(page: Image.Image, writing: Image.Image, corner: complex, grey: int = _BLUE_INK) -> None:
    """Put writing that is white on black onto the page, with its top left corner there, in mm."""
    page.paste(grey, (round(corner.real * PER_MM), round(corner.imag * PER_MM)), writing)


def handwritten(text: str, rng: np.random.Generator) -> Image.Image:
    """A number by the pen. Any other text is set in a slanted font, since the pen knows no letters."""
    if set(text) <= set(pen.CHARACTERS):
        return pen.written(text, _DIGITS * PER_MM, _PEN * PER_MM, rng)
    text = text.replace("*", " ").replace("_", "")
    font = ImageFont.load_default(_DIGITS * PER_MM)
    image = Image.new("L", (round(font.getlength(text)) + 3 * PER_MM, 7 * PER_MM))
    ImageDraw.Draw(image).text((0, 0), text, 255, font)
    return image.transform(
        image.size, Image.Transform.AFFINE, (1, 0.2, -1.5 * PER_MM, 0, 1, 0), Image.Resampling.BILINEAR
    )


def write_into(page: Image.Image, box: Rect, text: str, rng: np.random.Generator) -> None:
    """Write the text into a box. A sketch area gets a wavy line instead."""
    if box.size.imag > _TALLEST_BOX:
        along = np.linspace(0, 0.7 * box.size.real, 30)
        line = along + 6j * np.sin(along / rng.uniform(10, 30))
        put(page, pen.drawn([line * PER_MM], _PEN * PER_MM)[0], complex(box.left + 15, box.centre.imag))
        return
    writing = handwritten(text, rng)
    writing.thumbnail((round((box.size.real - 2 * _INDENT) * PER_MM), writing.height))
    put(page, writing, complex(box.left + _INDENT, box.centre.imag - writing.height / PER_MM / 2))


def filled_pages(
    folder: Path, variant: str, sheet: SheetMap, answers: Mapping[str, str], rng: np.random.Generator
) -> Iterator[Image.Image]:
    """The pages of a variant with these answers, by field."""
    for number, page in enumerate(empty_pages(folder, variant), 1):
        for id, box in sheet.boxes_on(number).items():
            if answers.get(id):
                write_into(page, box, answers[id], rng)
        yield page
