"""Reads a user's text file, however their editor saved it."""

import codecs
from pathlib import Path

from klausurwerk.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: Path, max_megabytes: int) -> str:
    """The text with plain line ends. Without a byte-order mark it is UTF-8, or else Windows-1252."""
    try:
        with path.open("rb") as file:
            data = file.read(max_megabytes * 2**20 + 1)
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}", str(path)) from error
    if len(data) > max_megabytes * 2**20:
        raise InputError(f"the file is larger than {max_megabytes} MB", str(path))
    encodings = [name for mark, name in _MARKS if data.startswith(mark)][:1] or ["utf-8-sig", "cp1252"]
    if len(encodings) > 1 and b"\0" in data[:2]:
        encodings = ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    for encoding in encodings:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    raise InputError("this is not a text file; save it as UTF-8 text", str(path))
