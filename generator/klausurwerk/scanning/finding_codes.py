"""Reads the corner codes of a scanned page."""

from collections.abc import Iterator

import zxingcpp
from PIL import Image, ImageFilter, ImageOps

from klausurwerk.paper.corner_codes import CORNERS, CornerCode, place_of
from klausurwerk.scanning.frame import Pair

Found = dict[CornerCode, list[complex]]  # the pixels of each code's corners, clockwise from its top left
_CORNER_SHARE = 0.2  # of the scan's long side, in which a code is looked for first
_LEVELS = (50, 25, 190)  # greys that part black from white; they thin a code that has run, or thicken a faint one
_BLURS = (1.0, 1.6)  # pixels; they close the holes of a dither


def _codes_in(image: Image.Image, offset: complex = 0j, scale: float = 1) -> Found:
    found: Found = {}
    for each in zxingcpp.read_barcodes(image, formats=zxingcpp.barcode_formats_from_str("QRCode")):
        if code := CornerCode.read(each.text):
            at = each.position
            corners = (at.top_left, at.top_right, at.bottom_right, at.bottom_left)
            found[code] = [offset + complex(point.x, point.y) / scale for point in corners]
    return found


def _retouched(image: Image.Image) -> Iterator[tuple[Image.Image, float]]:
    """The image in ways that may help with a poor code, each with its scale."""
    yield image, 1
    for blur in _BLURS:
        yield ImageOps.autocontrast(image.filter(ImageFilter.GaussianBlur(blur))), 1
    larger = image.resize((2 * image.width, 2 * image.height), Image.Resampling.BICUBIC)
    yield (smooth := ImageOps.autocontrast(larger.filter(ImageFilter.GaussianBlur(_BLURS[-1])))), 2
    for level in _LEVELS:
        yield smooth.point([255 * (grey > level) for grey in range(256)]), 2


def find_codes(scan: Image.Image) -> Found:
    side = round(_CORNER_SHARE * max(scan.size))
    places = [(x, y) for x in (0, scan.width - side) for y in (0, scan.height - side)]
    tries = {complex(x, y): _retouched(scan.crop((x, y, x + side, y + side))) for x, y in places}
    found: Found = {}
    while tries and len(found) < len(CORNERS):
        for offset, images in list(tries.items()):
            image, scale = next(images, (None, 0))
            own = _codes_in(image, offset, scale) if image else {}
            found |= own
            if own or not image:
                del tries[offset]
    if len(found) < 2:  # the page may lie anywhere on a larger glass
        found |= _codes_in(scan.filter(ImageFilter.BoxBlur(0.5)))
    return found


def corner_pairs(found: Found, page: complex) -> list[Pair]:
    """Each corner of each code on a page of that size in mm, with its pixel."""
    pairs: list[Pair] = []
    for code, seen in found.items():
        left, top, right, bottom = place_of(code.corner, page)
        printed = (complex(left, top), complex(right, top), complex(right, bottom), complex(left, bottom))
        pairs += zip(printed, seen, strict=True)
    return pairs
