"""Reads a user's text file, however their editor saved it."""

import codecs
from contextlib import suppress
from pathlib import Path

from klausurwerk.errors import InputError

_FILLER = "\x1a\0"  # old programs end a file with these
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def read_bytes(path: Path, max_megabytes: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(max_megabytes * 2**20 + 1)
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}", str(path)) from error
    if len(data) > max_megabytes * 2**20:
        raise InputError(f"the file is larger than {max_megabytes} MB", str(path))
    return data


def encoding_of(data: bytes) -> str | None:
    """The encoding in which the data is text and is written back byte for byte. None if it is no text."""
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1] or ["utf-8", "cp1252"]
    if len(encodings) > 1 and b"\0" in data[:2]:
        encodings = ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    for encoding in encodings:
        with suppress(UnicodeDecodeError):
            if "\0" not in data.decode(encoding).rstrip(_FILLER):
                return encoding
    return None


def decode(data: bytes, name: str) -> tuple[str, list[str]]:
    """The text with plain line ends, and a warning if it was taken for Windows-1252 because it is no Unicode."""
    if (encoding := encoding_of(data)) is None:
        raise InputError("this is not a text file; save it as UTF-8 text", name)
    text = data.decode(encoding).removeprefix("\ufeff").rstrip(_FILLER)
    warning = f"{name}: not Unicode, so read as Windows-1252; check names and signs, or save it as UTF-8"
    return text.replace("\r\n", "\n").replace("\r", "\n"), [warning] if encoding == "cp1252" else []


def read_text(path: Path, max_megabytes: int) -> str:
    return decode(read_bytes(path, max_megabytes), str(path))[0]
