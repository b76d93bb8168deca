"""The cells of XLSX and ODS workbooks. A date and a failed formula stay recognisable as such."""

import datetime
import warnings
import zipfile
from collections.abc import Iterator
from io import BytesIO
from typing import Any, Literal, NamedTuple
from xml.etree import ElementTree

from klausurwerk.errors import InputError

MAX_UNPACKED_MEGABYTES = 200
MAX_ROWS, MAX_COLUMNS = 50_000, 1000
_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text")
)


class Cell(NamedTuple):
    text: str = ""
    kind: Literal["text", "number", "date"] = "text"


Grid = dict[int, list[Cell]]  # the rows that hold something, by their number


def _cell(value: Any) -> Cell:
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
            grids[sheet.title] = _bounded(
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


def _bounded(rows: Iterator[tuple[int, list[Cell]]], name: str) -> Grid:
    grid: Grid = {}
    for number, row in rows:
        if len(grid) >= MAX_ROWS or any(cell.text for cell in row[MAX_COLUMNS:]):
            raise InputError(f"the table has more than {MAX_ROWS} rows or {MAX_COLUMNS} columns", name, number)
        grid[number] = row[:MAX_COLUMNS]
    return grid


def read_workbook(data: bytes, name: str) -> dict[str, Grid]:
    """Each sheet by its title."""
    try:
        archive = zipfile.ZipFile(BytesIO(data))
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_MEGABYTES * 2**20:
            raise InputError(f"the workbook unpacks to more than {MAX_UNPACKED_MEGABYTES} MB", name)
        if "content.xml" in archive.namelist():
            tables = ElementTree.fromstring(archive.read("content.xml")).iter(f"{_TABLE}table")
            return {table.get(f"{_TABLE}name", ""): _bounded(_ods_rows(table), name) for table in tables}
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions that do not matter here
            return _xlsx(data, name)
    except InputError:
        raise
    except Exception as error:  # the readers fail in many ways on a damaged file
        raise InputError(f"this is not a readable XLSX or ODS workbook ({error})", name) from error
