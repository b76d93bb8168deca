"""Writes tables that open properly in a German Excel. Text stays text, also when it looks like a formula."""

import csv
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from io import BytesIO, StringIO

from klausurwerk.algebra.numbers import with_decimal_comma

Value = str | int | float | None
_ROWS_MEASURED = 200  # for the widths of the columns
_NARROWEST, _WIDEST, _PADDING = 10, 60, 2  # of a column, in characters
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Sheet:
    """The first `head` rows are bold and stay in view, as do the first `fixed` columns. "" is an empty text cell."""

    rows: Sequence[Sequence[Value]]
    head: int = 1
    fixed: int = 0


def german_csv(rows: Iterable[Sequence[Value]]) -> bytes:
    """The rows as CSV with semicolons, decimal commas and a byte-order mark.

    An apostrophe defuses text that would start a formula.
    """

    def cell(value: Value) -> str:
        if isinstance(value, str):
            return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value
        return "" if value is None else with_decimal_comma(f"{value:.10g}")

    text = StringIO()
    csv.writer(text, delimiter=";").writerows([cell(value) for value in row] for row in rows)
    return text.getvalue().encode("utf-8-sig", "replace")


def workbook(sheets: Mapping[str, Sheet]) -> bytes:
    import xlsxwriter  # only where a workbook is written

    data = BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})  # the same content gives the same bytes
        plain, bold = (book.add_format({"num_format": "@", "bold": head}) for head in (False, True))
        for title, sheet in sheets.items():
            page = book.add_worksheet(title)
            page.freeze_panes(sheet.head, sheet.fixed)
            for index, column in enumerate(zip(*sheet.rows[:_ROWS_MEASURED], strict=False)):
                needed = max((len(value) + _PADDING for value in column if isinstance(value, str)), default=0)
                width = min(_WIDEST, max(_NARROWEST, needed))
                page.set_column(index, index, width, plain if isinstance(column[-1], str) else None)
            for number, row in enumerate(sheet.rows):
                for index, value in enumerate(row):
                    if value == "":
                        page.write_blank(number, index, None, plain)
                    elif isinstance(value, str):
                        page.write_string(
                            number, index, _CONTROL.sub(" ", value), bold if number < sheet.head else plain
                        )
                    elif value is not None:
                        page.write_number(number, index, value)
    return data.getvalue()
