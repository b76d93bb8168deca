"""Sets text in single cells of an XLSX file and leaves every other byte of its content as it is.

A spreadsheet library would write the whole workbook anew and drop what it does not know.
"""

import posixpath
import re
import zipfile
from collections.abc import Mapping
from io import BytesIO
from xml.etree import ElementTree
from xml.sax.saxutils import escape

_ROW = re.compile(r"""(<(\w+:)?row\b[^>]*?\br=["'](\d+)["'][^>]*(?<!/)>)(.*?)(</(?:\w+:)?row>)""", re.DOTALL)
_CELL = re.compile(r"""<(?:\w+:)?c\b([^>]*?\br=["']([A-Z]+)\d+["'][^>]*?)(?:/>|>.*?</(?:\w+:)?c>)""", re.DOTALL)


def _sheet_part(archive: zipfile.ZipFile, title: str) -> str:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    link = next(
        value for sheet in sheets if sheet.get("name") == title for name, value in sheet.items() if name.endswith("}id")
    )
    target = next(
        each.attrib["Target"]
        for each in ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        if each.get("Id") == link
    )
    return posixpath.join("/xl", target).lstrip("/")


def with_texts(data: bytes, title: str, column: int, texts: Mapping[int, str]) -> bytes:
    """A copy with `texts`, by row number, in one column (counted from 0) of the sheet `title`."""
    from openpyxl.utils import get_column_letter

    letters = get_column_letter(column + 1)

    def patched(row: re.Match[str]) -> str:
        start, prefix, number, body, end = row.groups("")
        if int(number) not in texts:
            return row[0]
        later = next(
            (cell for cell in _CELL.finditer(body) if (len(cell[2]), cell[2]) >= (len(letters), letters)), None
        )
        before, after, style = body, "", None
        if later is not None:
            replaced = later[2] == letters
            before, after = body[: later.start()], body[later.end() if replaced else later.start() :]
            style = re.search(r"""\ss=["']\d+["']""", later[1]) if replaced else None
        content = f"<{prefix}is><{prefix}t>{escape(texts[int(number)])}</{prefix}t></{prefix}is>"
        cell = f'<{prefix}c r="{letters}{number}"{style[0] if style else ""} t="inlineStr">{content}</{prefix}c>'
        return start + before + cell + after + end

    source, copy = zipfile.ZipFile(BytesIO(data)), BytesIO()
    part = _sheet_part(source, title)
    with zipfile.ZipFile(copy, "w") as target:
        for entry in source.infolist():
            content = source.read(entry)
            target.writestr(entry, _ROW.sub(patched, content.decode()).encode() if entry.filename == part else content)
    return copy.getvalue()
