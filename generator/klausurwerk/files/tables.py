"""A table as people keep it: CSV, XLSX, XLS or ODS, with its headings somewhere below titles and empty rows."""

import csv
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from io import StringIO
from itertools import islice, pairwise
from pathlib import Path

from klausurwerk.budget import Budget
from klausurwerk.errors import InputError
from klausurwerk.files.headings import is_bare_id, ranked_meaning
from klausurwerk.files.text import decode, read_bytes
from klausurwerk.files.workbooks import MAX_COLUMNS, Cell, Format, Grid, bounded, format_of, read_workbook

MAX_MEGABYTES = 50
_HEADER_DEPTH = 50
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad"))
_SEPARATORS = ";,\t|"
_EMPTY = Cell()


@dataclass(frozen=True)
class InputTable:
    """`line` is the number of the heading row. Every row has a cell for each heading. Only CSV has a `separator`."""

    path: Path
    format: Format
    separator: str
    sheet: str
    line: int
    headings: tuple[str, ...]
    rows: Grid
    warnings: tuple[str, ...] = ()

    def columns(self, meaning: str) -> list[int]:
        """The columns with that meaning, the one with the plainest heading first."""
        ranked = ((*ranked_meaning(heading), index) for index, heading in enumerate(self.headings))
        return [index for _, _, index in sorted(each for each in ranked if each[0] == meaning)]

    def column(self, meaning: str) -> int | None:
        """The plainest column with that meaning. Moodle has several for a number, of which one is filled."""
        columns = self.columns(meaning)
        for index in columns if meaning == "student" else ():
            if not is_bare_id(self.headings[index]) and any(row[index].text for row in self.rows.values()):
                return index
        return columns[0] if columns else None

    def sheet_in(self, data: bytes) -> Grid:
        """All rows of this sheet, titles included, in this file or in a copy of it."""
        return _grids(data, str(self.path), self.separator)[self.sheet]

    def texts(self, *meanings: str) -> Iterator[tuple[int, list[str]]]:
        """Each row's number and its text in the columns with those meanings, empty where there is no such column."""
        columns = [self.column(meaning) for meaning in meanings]
        for number, row in self.rows.items():
            yield number, ["" if column is None else row[column].text for column in columns]

    def place(self, line: int) -> str:
        return f"{self.path}:{line}"

    def refuse(self, faults: Sequence[tuple[int, str]]) -> None:
        """Stop with all that is wrong, each fault with its row."""
        if faults:
            more = [f"{self.place(line)}: {cause}" for line, cause in faults[1:]]
            raise InputError("\n".join([faults[0][1], *more]), str(self.path), faults[0][0])


def _tidy(grid: Grid) -> Grid:
    def clean(cell: Cell) -> Cell:
        if not cell.text:
            return _EMPTY
        text = cell.text if cell.text.isascii() else unicodedata.normalize("NFC", cell.text.translate(_INVISIBLE))
        if quoted := text.startswith('="') and re.fullmatch(r'="([^"]*)"', text):  # how exports protect leading zeros
            text = quoted[1]
        return Cell(" ".join(text.split()), cell.kind)

    rows = {number: list(map(clean, row)) for number, row in grid.items()}
    return {number: row for number, row in rows.items() if any(cell.text for cell in row)}


def _csv_rows(text: str, separator: str, name: str, *, on_trial: bool = False) -> Iterator[tuple[int, list[Cell]]]:
    """Each row with the line in which it starts. With a separator that is `on_trial`, odd quotes are no fault."""
    reader = csv.reader(StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        start = 1
        for row in reader:
            spans_lines = reader.line_num > start
            if spans_lines and not on_trial and any(cell.partition("\n")[2].count(separator) > 1 for cell in row):
                raise InputError("a quotation mark is not closed, so the rows below would be lost", name, start)
            yield start, [Cell(cell) if cell else _EMPTY for cell in row]
            start = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"not a readable table: {error}", name, reader.line_num) from error


def _separator(text: str, name: str, rate: Callable[[Sequence[str]], int]) -> str:
    """The separator with which the top of the file most looks like it has the headings."""

    def rating(separator: str) -> int:
        top = islice(_csv_rows(text, separator, name, on_trial=True), 4 * _HEADER_DEPTH)
        return _header(_tidy({number: row[:MAX_COLUMNS] for number, row in top}), rate)[0]

    return max(_SEPARATORS, key=rating)


def _grids(data: bytes, name: str, separator: str) -> dict[str, Grid]:
    """Each sheet by its title. A CSV file has one without a title."""
    if format_of(data) == "csv":
        return {"": _tidy(bounded(_csv_rows(decode(data, name)[0], separator, name), name))}
    return {title: _tidy(grid) for title, grid in read_workbook(data, name).items()}


def _header(grid: Grid, rate: Callable[[Sequence[str]], int]) -> tuple[int, int]:
    """The rating and number of the row that most looks like the headings."""
    ratings = [(rate([cell.text for cell in row]), number) for number, row in list(grid.items())[:_HEADER_DEPTH]]
    return max(ratings, key=lambda rating: rating[0], default=(0, 0))


def _split_decimal(row: Sequence[Cell]) -> bool:
    return any(re.fullmatch(r"[-−+]?\d+", a.text) and re.match(r"\d", b.text) for a, b in pairwise(row))


def _body(grid: Grid, line: int, name: str) -> tuple[Grid, list[str]]:
    """The rows below the headings in `line`, and warnings. In a list of HIS, the word endHISsheet ends them."""
    headings, rows, warnings, ended = [cell.text for cell in grid[line]], {}, [], False
    for number, row in grid.items():
        texts = [cell.text for cell in row]
        first, *more = filter(None, texts)
        if number <= line or texts == headings:
            continue
        if first.casefold() in ("starthissheet", "endhissheet"):
            ended = first.casefold() == "endhissheet"
        elif not ended:
            rows[number] = row
        elif more:
            warnings.append(f"{name}:{number}: this row is below endHISsheet, so it is not read")
    return rows, warnings


def _read(path: Path, rate: Callable[[Sequence[str]], int], wanted: str) -> InputTable:
    data, name = read_bytes(path, MAX_MEGABYTES), str(path)
    text, warnings = decode(data, name) if format_of(data) == "csv" else ("", [])
    separator = _separator(text, name, rate) if format_of(data) == "csv" else ""
    grids = _grids(data, name, separator)
    headers = {title: header for title, grid in grids.items() if (header := _header(grid, rate))[0]}
    if not headers:
        raise InputError(f"no heading row found; it needs {wanted}", name, 1)
    sheet = max(
        headers, key=lambda title: (headers[title][0], sum(bool(c.text) for row in grids[title].values() for c in row))
    )
    warnings += [f"{name}: only the sheet '{sheet}' is read, not '{title}'" for title in headers if title != sheet]
    line = headers[sheet][1]
    headings = tuple(cell.text for cell in grids[sheet][line])
    rows, unread = _body(grids[sheet], line, name)
    faults = []
    for number, row in rows.items():
        too_long = any(cell.text for cell in row[len(headings) :])
        if too_long or (separator == "," and len(row) != len(headings) and _split_decimal(row)):
            hint = "; put a number with a decimal comma in quotes" if separator == "," else ""
            faults.append((number, f"the row has {len(row)} cells under {len(headings)} headings{hint}"))
        rows[number] = (row + [_EMPTY] * len(headings))[: len(headings)]
    table = InputTable(path, format_of(data), separator, sheet, line, headings, rows, (*warnings, *unread))
    table.refuse(faults)
    return table


def read_table(path: Path, rate: Callable[[Sequence[str]], int], wanted: str) -> InputTable:
    """Read a CSV file or a workbook, and find its row of headings.

    `rate` says how much a row looks like the headings, 0 for not at all; `wanted` describes them.
    """
    advice = "delete the sheets and columns that it does not need, or save it as CSV"
    with Budget(lambda excess: InputError(f"reading this table takes {excess}; {advice}", str(path))).spending():
        return _read(path, rate, wanted)
