"""Pictures of pages and of templates."""

from hashlib import sha256
from io import BytesIO

import pypdfium2
from flask import Blueprint, Response, abort, send_file, url_for

from klausurwerk.families import catalogue
from klausurwerk.resources import DATA
from klausurwerk.scanning.scan_files import rendered
from klausurwerk.web.composing.workbench import bench
from klausurwerk.web.pictures import pdfium_turn

pages = Blueprint("images", __name__)
_SCALE = 1.8  # pixels for a point
_MOST_PDFS = 40
_UNCHANGING = "private, max-age=86400"


def images_of(pdf: bytes) -> list[str]:
    """The address of each of its pages."""
    pdfs, digest = bench().pdfs, sha256(pdf).hexdigest()[:32]
    with pdfium_turn, pypdfium2.PdfDocument(pdf) as opened:
        pdfs[digest] = pdfs.pop(digest, pdf)
        if len(pdfs) > _MOST_PDFS:
            pdfs.popitem(last=False)
        return [url_for("images.page", digest=digest, number=number) for number in range(len(opened))]


@pages.get("/seite/<digest>/<int:number>.png")
def page(digest: str, number: int) -> Response:
    with pdfium_turn, pypdfium2.PdfDocument(bench().pdfs.get(digest) or abort(404)) as opened:
        image = rendered(opened[number], _SCALE) if number < len(opened) else abort(404)
    image.save(content := BytesIO(), "PNG", compress_level=1)
    return Response(content.getvalue(), mimetype="image/png", headers={"Cache-Control": _UNCHANGING})


@pages.get("/vorlage/<name>.png")
def template(name: str) -> Response:
    path = DATA / "docs" / "gallery" / f"{name}.png"
    return send_file(path, max_age=3600) if name in catalogue.NAMES and path.is_file() else abort(404)
