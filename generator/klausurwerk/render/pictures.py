"""A lecturer's logo or figure, checked and turned into a PDF that both engines can place."""

from functools import lru_cache
from hashlib import sha256
from pathlib import PureWindowsPath

from klausurwerk.document.tree import Picture
from klausurwerk.errors import EngineError, InputError, unknown
from klausurwerk.files.text import read_bytes
from klausurwerk.files.yamlfile import Place, YamlFile
from klausurwerk.render.run_typst import run_typst

MAX_MEGABYTES = 10
_KINDS = (".png", ".jpg", ".jpeg", ".svg", ".pdf")


def _content(file: YamlFile, name: str, place: Place) -> bytes:
    """Reads the picture, which must lie in the folder of the `file` or below it.

    A file that came from a colleague may not put just any file of this computer on the sheets.
    """
    folder, path = file.path.parent, file.beside(name)
    outside = PureWindowsPath(name).anchor or ".." in PureWindowsPath(name).parts
    if outside or (path and not path.resolve().is_relative_to(folder.resolve())):
        raise file.error(f"'{name}' must lie in the folder of this file, or below it", *place)
    if not name.lower().endswith(_KINDS):
        raise file.error(f"'{name}' must end in one of {', '.join(_KINDS)}", *place)
    if path is None:
        beside = sorted(each.name for each in folder.iterdir() if each.suffix.lower() in _KINDS)
        raise file.error(unknown("picture", name, beside), *place)
    try:
        return read_bytes(path, MAX_MEGABYTES)
    except InputError as error:
        raise file.error(f"{name}: {error.cause}", *place) from error


@lru_cache(maxsize=32)
def _as_pdf(content: bytes) -> tuple[bytes, complex]:
    """The picture as a PDF, and the width + i·height of its page."""
    import pypdfium2  # only where there is a picture

    source = "#set document(date: none)\n#set page(width: 100mm, height: auto, margin: 0mm)\n"
    source += '#image(read("/picture", encoding: none), width: 100%)'
    pdf = run_typst(source, "it", {"picture": content}, guarded=True)
    with pypdfium2.PdfDocument(pdf) as document:
        return pdf, complex(*document.get_page_size(0))


def read_picture(file: YamlFile, name: str, room: complex, *place: str | int) -> Picture:
    """The picture that the `file` names at `place`, as large as fits the `room`, in mm. Of a PDF, page 1 counts."""
    try:
        pdf, size = _as_pdf(_content(file, name, place))
    except EngineError as error:
        raise file.error(
            f"'{name}' is not a picture that can be read: {str(error).partition(': ')[2]}", *place
        ) from error
    scale = min(room.real / size.real, room.imag / size.imag)
    return Picture(f"pictures/{sha256(pdf).hexdigest()[:12]}.pdf", size * scale, pdf)
