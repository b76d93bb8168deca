"""The cells of XLSX, XLS and ODS workbooks. A date and a failed formula stay recognisable as such."""

import datetime
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from io import BytesIO, StringIO
from typing import Any, Literal, NamedTuple
from xml.etree import ElementTree

from klausurwerk.errors import InputError

MAX_UNPACKED_MEGABYTES = 200
MAX_ROWS, MAX_COLUMNS, MAX_CELLS = 50_000, 1000, 3_000_000
_EMPTY_COLUMNS = 50  # so many are kept at the end of a row, where they show that cells have shifted
_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text")
)


class Cell(NamedTuple):
    text: str = ""
    kind: Literal["text", "number", "date", "unread"] = "text"  # unread is a box that waits at the marking desk


Format = Literal["csv", "xlsx", "xls", "ods"]
Grid = dict[int, list[Cell]]  # the rows that hold something, by their number


def _cell(value: object) -> Cell:
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Cell(value.strftime("%d.%m.%Y") if isinstance(value, datetime.date) else str(value), "date")
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Cell(f"{value:.15g}", "number")
    return Cell("" if value is None else str(value))


def _per_cent(value: float) -> Cell:
    return Cell(f"{100 * value:.13g} %")


def _xlsx_cell(cell: Any) -> Cell:
    return (
        _per_cent(cell.value)
        if isinstance(cell.value, int | float) and cell.number_format.endswith("%")
        else _cell(cell.value)
    )


def _xlsx(data: bytes, name: str) -> dict[str, Grid]:
    import openpyxl  # slow to load, and most tables are CSV

    def load(data_only: bool) -> dict[str, Grid]:
        grids: dict[str, Grid] = {}
        for sheet in openpyxl.load_workbook(BytesIO(data), read_only=True, data_only=data_only).worksheets:
            sheet.reset_dimensions()  # some programs state a wrong size
            rows = enumerate(sheet.iter_rows(), 1)
            grids[sheet.title] = bounded(
                (
                    (number, list(map(_xlsx_cell, row)))
                    for number, row in rows
                    if any(each.value is not None for each in row)
                ),
                name,
            )
        return grids

    grids = load(data_only=False)
    formulas = [
        (title, number, column)
        for title, grid in grids.items()
        for number, row in grid.items()
        for column, cell in enumerate(row)
        if cell.text.startswith("=")
    ]
    results = load(data_only=True) if formulas else {}
    for title, number, column in formulas:
        result = next(iter(results[title].get(number, [])[column:]), Cell())
        # A typed -3/8*F becomes a formula that fails; its text is the answer.
        if result.text and not result.text.startswith("#"):
            grids[title][number][column] = result
    return grids


def _xls(data: bytes, name: str) -> dict[str, Grid]:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=StringIO())

    def converted(cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return _cell(xlrd.xldate_as_datetime(cell.value, book.datemode))
        if cell.ctype == xlrd.XL_CELL_ERROR:  # the file does not say what was typed
            return Cell(xlrd.error_text_from_code[cell.value])
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return _cell(bool(cell.value))
        shown_as = book.format_map.get(book.xf_list[cell.xf_index].format_key) if cell.xf_index is not None else None
        if cell.ctype == xlrd.XL_CELL_NUMBER and shown_as and shown_as.format_str.endswith("%"):
            return _per_cent(cell.value)
        return _cell(cell.value)

    def rows(sheet: Any) -> Iterator[tuple[int, list[Cell]]]:
        return ((number, list(map(converted, row))) for number, row in enumerate(sheet.get_rows(), 1))

    return {sheet.name: bounded(rows(sheet), name) for sheet in book.sheets()}


def _ods_text(element: ElementTree.Element) -> str:
    parts = [element.text or ""]
    for child in element:
        parts += [
            " " if child.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break") else _ods_text(child),
            child.tail or "",
        ]
    return "".join(parts)


def _ods_cell(element: ElementTree.Element) -> Cell:
    shown = " ".join(map(_ods_text, element.findall(f"{_TEXT}p")))
    kind, formula = element.get(f"{_OFFICE}value-type"), element.get(f"{_TABLE}formula")
    if formula and (shown.startswith(("#", "Err:", "Fehler:")) or kind is None):
        return Cell("=" + formula.partition("=")[2])
    if kind == "percentage":
        return _per_cent(float(element.attrib[f"{_OFFICE}value"]))
    if kind in ("float", "currency"):
        return _cell(float(element.attrib[f"{_OFFICE}value"]))
    if kind in ("date", "time"):
        return Cell(shown or element.get(f"{_OFFICE}{kind}-value", ""), "date")
    return Cell(shown or element.get(f"{_OFFICE}string-value", ""))


def _ods_rows(table: ElementTree.Element) -> Iterator[tuple[int, list[Cell]]]:
    number = 1
    for row in table.iter(f"{_TABLE}table-row"):
        cells: list[Cell] = []
        for element in row:
            cells += [_ods_cell(element)] * min(
                int(element.get(f"{_TABLE}number-columns-repeated", 1)), MAX_COLUMNS + 1
            )
        while cells and not cells[-1].text:
            cells.pop()
        repeats = int(row.get(f"{_TABLE}number-rows-repeated", 1))
        yield from ((number + offset, cells) for offset in range(repeats if cells else 0))
        number += repeats


def bounded(rows: Iterable[tuple[int, list[Cell]]], name: str) -> Grid:
    """The rows that hold something. Raises `InputError` as soon as they pass a limit."""
    grid: Grid = {}
    width = 0
    for number, row in rows:
        filled = next((index + 1 for index in reversed(range(len(row))) if row[index].text), 0)
        if not filled:
            continue
        width = max(width, filled)
        if len(grid) >= MAX_ROWS or width > MAX_COLUMNS:
            raise InputError(f"the table has more than {MAX_ROWS} rows or {MAX_COLUMNS} columns", name, number)
        if (len(grid) + 1) * width > MAX_CELLS:
            raise InputError(
                f"the table has more than {MAX_CELLS} cells; delete the columns it does not need", name, number
            )
        grid[number] = row[: width + _EMPTY_COLUMNS]
    return grid


def format_of(data: bytes) -> Format:
    """The file's format, told by the content, since exports are often named wrongly."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return "xls"
    if data.startswith(b"PK\x03\x04"):
        return "xlsx" if b"xl/workbook" in data or b"content.xml" not in data else "ods"
    return "csv"


def read_workbook(data: bytes, name: str) -> dict[str, Grid]:
    """Each sheet by its title."""
    kind = format_of(data)
    try:
        if kind == "xls":
            return _xls(data, name)
        archive = zipfile.ZipFile(BytesIO(data))
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_MEGABYTES * 2**20:
            raise InputError(f"the workbook unpacks to more than {MAX_UNPACKED_MEGABYTES} MB", name)
        if kind == "ods":
            tables = ElementTree.parse(archive.open("content.xml")).iter(f"{_TABLE}table")
            return {table.get(f"{_TABLE}name", ""): bounded(_ods_rows(table), name) for table in tables}
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions that do not matter here
            return _xlsx(data, name)
    except InputError:
        raise
    except Exception as error:  # the readers fail in many ways on a damaged file
        if kind == "xls":
            cause = f"this Excel file is encrypted or damaged; save it as XLSX or CSV without a password ({error})"
            raise InputError(cause, name) from error
        raise InputError(f"this is not a readable XLSX or ODS workbook ({error})", name) from error
