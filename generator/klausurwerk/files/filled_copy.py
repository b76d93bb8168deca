"""A copy of a user's table with one column filled in, in the format and encoding that the table came in."""

from collections.abc import Mapping

from klausurwerk.errors import InputError
from klausurwerk.files import csv_cells, ods_cells, xls_cells, xlsx_cells
from klausurwerk.files.tables import MAX_MEGABYTES, InputTable
from klausurwerk.files.text import read_bytes
from klausurwerk.files.workbooks import Grid

_WORKBOOKS = {"xlsx": xlsx_cells.with_texts, "xls": xls_cells.with_texts, "ods": ods_cells.with_texts}


def _texts(grid: Grid) -> dict[tuple[int, int], str]:
    return {(line, index): cell.text for line, row in grid.items() for index, cell in enumerate(row) if cell.text}


def filled_copy(table: InputTable, column: int, texts: Mapping[int, str]) -> bytes:
    """A copy of the table's file with `texts`, by row number, in that column.

    The copy is read again, and refused if anything else differs.
    """
    data = read_bytes(table.path, MAX_MEGABYTES)
    refusal = InputError("the results cannot be entered in this file; save it again in a spreadsheet", str(table.path))
    try:
        if table.format == "csv":
            copy = csv_cells.with_texts(data, table.separator, column, texts)
        else:
            copy = _WORKBOOKS[table.format](data, table.sheet, column, texts)
    except Exception as error:  # the writers fail in many ways on an unusual file
        raise refusal from error
    wanted = _texts(table.sheet_in(data)) | {(line, column): text for line, text in texts.items()}
    if _texts(table.sheet_in(copy)) != wanted:
        raise refusal
    return copy
