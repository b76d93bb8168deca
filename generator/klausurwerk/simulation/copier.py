"""A department's copier: it turns, skews, shrinks and greys the pages, and writes them as one PDF."""

from collections.abc import Iterable
from io import BytesIO
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFilter

from klausurwerk.files.staging import write_whole

_INCH = 25.4  # mm


class Spoiling(NamedTuple):
    """`skew` is in degrees and `shift` in mm. `paper` and `toner` are greys from 0 to 255.

    `lost_corners` count clockwise from the top left, and each is torn off along 48 mm of both edges.
    """

    dpi: int = 200
    upside_down: bool = False
    skew: float = 0
    scale: float = 1
    stretch: float = 1  # along the way of the paper
    shift: complex = 0j
    paper: int = 255
    toner: int = 0
    noise: float = 0
    specks: int = 0
    tones: Literal["grey", "dithered", "black and white"] = "grey"
    lost_corners: tuple[int, ...] = ()


def _torn(page: Image.Image, corners: Iterable[int], per_mm: float) -> Image.Image:
    page, reach = page.copy(), 48 * per_mm
    for corner in corners:
        x, y = ((0, 0), (page.width, 0), page.size, (0, page.height))[corner]
        ImageDraw.Draw(page).polygon([(x, y), (abs(x - reach), y), (x, abs(y - reach))], 255)
    return page


def copied(page: Image.Image, per_mm: float, how: Spoiling, rng: np.random.Generator) -> Image.Image:
    """The scan of a grey page that has so many pixels for a millimetre."""
    zoom = how.dpi / _INCH / per_mm
    size = (round(page.width * zoom), round(page.height * zoom))
    page = _torn(page, how.lost_corners, per_mm)
    page = page.resize(
        (round(size[0] * how.scale), round(size[1] * how.scale * how.stretch)), Image.Resampling.BILINEAR
    )
    glass = Image.new("L", size, 255)
    corner = (complex(*size) - complex(*page.size)) / 2 + how.shift * how.dpi / _INCH
    glass.paste(page, (round(corner.real), round(corner.imag)))
    glass = glass.rotate(how.skew + 180 * how.upside_down, Image.Resampling.BILINEAR, fillcolor=255)
    draw = ImageDraw.Draw(glass)
    for x, y in rng.random((how.specks, 2)) * size:
        draw.circle((x, y), rng.uniform(0.03, 0.12) * how.dpi / _INCH, 60)
    greys = np.asarray(glass.filter(ImageFilter.BoxBlur(0.25)), np.float32)
    greys = how.toner + greys * ((how.paper - how.toner) / 255)
    greys += how.noise * rng.standard_normal(greys.shape, np.float32)
    scan = Image.fromarray(greys.clip(0, 255).astype(np.uint8))
    if how.tones == "black and white":
        return scan.point(lambda grey: 255 * (grey > 0.78 * how.paper)).convert("1")
    return scan.convert("1") if how.tones == "dithered" else scan


def write_pdf(scans: Iterable[tuple[Image.Image, int]], path: Path) -> None:
    """Each scan comes with its dpi. Grey ones are stored as JPEG, and those in black and white without loss."""
    import pypdfium2

    with pypdfium2.PdfDocument.new() as whole:
        for scan, dpi in scans:
            scan.save(one := BytesIO(), "PDF", resolution=dpi)
            with pypdfium2.PdfDocument(one.getvalue()) as page:
                whole.import_pages(page)
        whole.save(content := BytesIO())
    write_whole(path, content.getvalue())
