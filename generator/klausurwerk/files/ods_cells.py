"""Sets text in single cells of an ODS file, and leaves its other cells and its styles as they are."""

import zipfile
from collections.abc import Iterable, Mapping
from io import BytesIO
from xml.dom import minidom

_KEPT = ("table:style-name", "table:content-validation-name")


def _single(elements: Iterable[minidom.Element], index: int, repeats: str) -> minidom.Element | None:
    """The row or cell of that index. ODS stores equal neighbours as one element, which is split up if need be."""
    for element in elements:
        count = int(element.getAttribute(repeats) or 1)
        if index >= count:
            index -= count
            continue
        for share, follower in ((index, element), (count - index - 1, element.nextSibling)):
            if share:
                twin = element.cloneNode(True)
                assert twin and element.parentNode
                twin.setAttribute(repeats, str(share))
                element.parentNode.insertBefore(twin, follower)  # type: ignore[arg-type]
        element.setAttribute(repeats, "1")
        return element
    return None


def _set_text(document: minidom.Document, row: minidom.Element, column: int, text: str) -> None:
    def cells() -> list[minidom.Element]:
        return [child for child in row.childNodes if isinstance(child, minidom.Element)]

    while (old := _single(cells(), column, "table:number-columns-repeated")) is None:
        row.appendChild(document.createElement("table:table-cell"))
    new = document.createElement("table:table-cell")
    new.setAttribute("office:value-type", "string")
    for name in filter(old.hasAttribute, _KEPT):
        new.setAttribute(name, old.getAttribute(name))
    new.appendChild(document.createElement("text:p")).appendChild(document.createTextNode(text))
    row.replaceChild(new, old)


def with_texts(data: bytes, title: str, column: int, texts: Mapping[int, str]) -> bytes:
    """A copy with `texts`, by row number, in one column (counted from 0) of the sheet `title`."""
    source, copy = zipfile.ZipFile(BytesIO(data)), BytesIO()
    document = minidom.parseString(source.read("content.xml"))
    sheet = next(
        each for each in document.getElementsByTagName("table:table") if each.getAttribute("table:name") == title
    )
    rows = list(sheet.getElementsByTagName("table:table-row"))
    for number in sorted(texts, reverse=True):  # from below, so that splitting a row moves none that is still to come
        if row := _single(rows, number - 1, "table:number-rows-repeated"):
            _set_text(document, row, column, texts[number])
    with zipfile.ZipFile(copy, "w") as target:
        for entry in source.infolist():
            target.writestr(entry, document.toxml("utf-8") if entry.filename == "content.xml" else source.read(entry))
    return copy.getvalue()
