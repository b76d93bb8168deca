"""The files that a copier writes, and their pages as grey images."""

import hashlib
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pypdfium2
from PIL import Image, ImageOps, UnidentifiedImageError

from klausurwerk.errors import InputError
from klausurwerk.scanning.raster import pixels

MAX_MEGABYTES, MAX_PAGES, MAX_MEGAPIXELS = 2000, 10_000, 80  # of a file; A3 at 600 dpi has 70 megapixels
ENDINGS = (".pdf", ".tif", ".tiff", ".png", ".jpg", ".jpeg")
LONG_SIDE = pixels(297)  # of every page, once it is read
_LONGEST_PAGE = 14_400  # points; PDF allows no more
_IMAGE_FORMATS = ("TIFF", "PNG", "JPEG")


class ScanFile(NamedTuple):
    """`digest` is that of the content, by which a file is known again under any name."""

    path: Path
    digest: str
    pages: int


@contextmanager
def _blamed(path: Path, page: int | None = None) -> Iterator[None]:
    """Turn what the libraries raise for a damaged file into an `InputError`."""
    place = f"page {page} " if page else "this file "
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except Image.DecompressionBombError as error:
        raise InputError(f"{place}has more than {MAX_MEGAPIXELS} megapixels; scan at 300 dpi", str(path)) from error
    except UnidentifiedImageError as error:
        raise InputError("this is no PDF, TIFF, PNG or JPEG, or it is damaged", str(path)) from error
    except (pypdfium2.PdfiumError, OSError, ValueError, SyntaxError, EOFError, TypeError, LookupError) as error:
        if "password" in str(error).lower():
            raise InputError("this PDF needs a password; save it without one", str(path)) from error
        raise InputError(f"{place}is damaged and cannot be read: {error}", str(path)) from error


def _is_pdf(path: Path) -> bool:
    with path.open("rb") as file:
        return b"%PDF-" in file.read(1024)


def _check_size(size: tuple[int, int], path: Path, page: int) -> None:
    if size[0] * size[1] > MAX_MEGAPIXELS * 10**6:
        cause = f"page {page} has {size[0]} × {size[1]} pixels, more than {MAX_MEGAPIXELS} megapixels; scan at 300 dpi"
        raise InputError(cause, str(path))


def _count_pages(path: Path) -> int:
    if _is_pdf(path):
        with pypdfium2.PdfDocument(path) as pdf:
            return len(pdf)
    with Image.open(path, formats=_IMAGE_FORMATS) as image:
        _check_size(image.size, path, 1)
        return int(getattr(image, "n_frames", 1)) if image.format == "TIFF" else 1


def checked(path: Path) -> ScanFile:
    """Raises `InputError` for a file that is too large, or cannot be opened."""
    if not path.is_file():
        raise InputError("there is no such file or folder", str(path))
    if path.stat().st_size > MAX_MEGABYTES * 2**20:
        raise InputError(f"this file is larger than {MAX_MEGABYTES} MB; scan the stack in parts", str(path))
    with _blamed(path):
        pages = _count_pages(path)
    if not 0 < pages <= MAX_PAGES:
        raise InputError(f"this file has {pages} pages; it may have 1 to {MAX_PAGES}", str(path))
    with path.open("rb") as file:
        return ScanFile(path, hashlib.file_digest(file, "sha256").hexdigest()[:24], pages)


def listed(paths: Sequence[Path], leave_out: Sequence[Path] = ()) -> list[Path]:
    """The files, with each folder replaced by the scans in it and below it, but for its subfolders in `leave_out`."""
    files: list[Path] = []
    for path in paths:
        found = [path]
        if path.is_dir():
            within = [each.resolve() for each in leave_out if path.resolve() in each.resolve().parents]
            found = [
                each
                for each in sorted(path.rglob("*"))
                if each.suffix.lower() in ENDINGS and each.is_file() and not each.name.startswith(".")
                if not any(each.resolve().is_relative_to(folder) for folder in within)
            ]
        if not found:
            raise InputError("this folder holds no PDF, TIFF, PNG or JPEG", str(path))
        files += found
    return list(dict.fromkeys(files))


def rendered(page: Any, scale: float) -> Image.Image:
    """A page of PDFium's in grey, with `scale` pixels for a point."""
    return Image.fromarray(np.array(page.render(scale, grayscale=True).to_numpy()).squeeze())


def _pdf_page(path: Path, number: int) -> Image.Image:
    with pypdfium2.PdfDocument(path) as pdf:
        page = pdf[number - 1]
        for image in page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]):
            _check_size(image.get_px_size(), path, number)
        if max(page.get_size()) > _LONGEST_PAGE:
            raise InputError(f"page {number} is more than 5 m long, so it is no scan", str(path))
        return rendered(page, LONG_SIDE / max(page.get_size()))


def _grey(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):  # 16 bits
        return Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
    if image.has_transparency_data:
        return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA")).convert("L")
    return image.convert("L")


def _image_page(path: Path, number: int) -> Image.Image:
    with Image.open(path, formats=_IMAGE_FORMATS) as image:
        image.seek(number - 1)
        _check_size(image.size, path, number)
        across, down = (float(each) or 1 for each in image.info.get("dpi", (1, 1)))
        grey = _grey(image)
        width, height = grey.width / across, grey.height / down  # a fax has pixels that are not square
        size = [max(1, round(side * LONG_SIDE / max(width, height))) for side in (width, height)]
        return ImageOps.exif_transpose(grey.resize((size[0], size[1]), Image.Resampling.BILINEAR, reducing_gap=2))


def page_image(path: Path, number: int) -> Image.Image:
    """The page in grey, `LONG_SIDE` pixels long. Pages count from 1."""
    with _blamed(path, number):
        return _pdf_page(path, number) if _is_pdf(path) else _image_page(path, number)
