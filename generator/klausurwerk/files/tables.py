"""A table as people keep it: CSV, XLSX or ODS, with its headings somewhere below titles and empty rows."""

import csv
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from io import StringIO
from itertools import pairwise
from pathlib import Path

from klausurwerk.errors import InputError
from klausurwerk.files.text import decode, read_bytes
from klausurwerk.files.workbooks import Cell, Grid, read_workbook

MAX_MEGABYTES = 50
_HEADER_DEPTH = 50
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad"))
_MARKERS = ("starthissheet", "endhissheet")

# Headings in lower case and without signs, the plainest first
_HEADINGS = {
    "student": """matrikelnummer matrikelnr matrikel matrnr matrnummer matnr mtknr mtnr martrikelnummer matrikelno
        studentid studentnumber studentno matriculationnumber matriculationno matriculation registrationnumber
        idnummer idnumber id""",
    "variant": "variant variante variantcode variantencode variantid klausurvariante code version",
    "last": "nachname familienname lastname surname familyname",
    "first": "vorname vornamen firstname givenname forename",
    "name": "name fullname vollständigername vollername studentname namevorname nachnamevorname student",
    "role": "status rolle rollen role roles",
    "grade": "leistung bewertung note grade",
    "remark": "bemerkung bemerkungen anmerkung kommentar vermerk notiz comment comments remark notes nr",
}
_MEANINGS = {word: (meaning, rank) for meaning, words in _HEADINGS.items() for rank, word in enumerate(words.split())}


def _word(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.casefold())


def meaning_of(heading: str) -> str | None:
    """What a German or English heading stands for: one of the keys of `_HEADINGS`."""
    return _MEANINGS.get(_word(heading), (None,))[0]


@dataclass(frozen=True)
class Table:
    """`line` is the number of the heading row. Every row has a cell for each heading."""

    path: Path
    sheet: str
    line: int
    headings: tuple[str, ...]
    rows: Grid
    warnings: tuple[str, ...] = ()

    def column(self, meaning: str) -> int | None:
        """The column with that meaning; of several, the one with the plainest heading."""
        found = sorted(
            (_MEANINGS[_word(text)][1], index)
            for index, text in enumerate(self.headings)
            if meaning_of(text) == meaning
        )
        return found[0][1] if found else None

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
        text = cell.text if cell.text.isascii() else unicodedata.normalize("NFC", cell.text.translate(_INVISIBLE))
        if quoted := text.startswith('="') and re.fullmatch(r'="([^"]*)"', text):  # how exports protect leading zeros
            text = quoted[1]
        return Cell(" ".join(text.split()), cell.kind)

    rows = {number: list(map(clean, row)) for number, row in grid.items()}
    return {number: row for number, row in rows.items() if any(cell.text for cell in row)}


def _csv_grid(text: str, separator: str, name: str, limit: int | None = None) -> Grid:
    reader = csv.reader(StringIO(text), delimiter=separator, skipinitialspace=True)
    grid: Grid = {}
    try:
        start = 1
        for row in reader:
            if limit is None and any(cell.count("\n") and cell.partition("\n")[2].count(separator) > 1 for cell in row):
                raise InputError("a quotation mark is not closed, so the rows below would be lost", name, start)
            grid[start], start = list(map(Cell, row)), reader.line_num + 1
            if len(grid) == limit:
                break
    except csv.Error as error:
        raise InputError(f"not a readable table: {error}", name, reader.line_num) from error
    return grid


def _header(grid: Grid, rate: Callable[[Sequence[str]], int]) -> tuple[int, int]:
    """The rating and number of the row that most looks like the headings."""
    ratings = [(rate([cell.text for cell in row]), number) for number, row in list(grid.items())[:_HEADER_DEPTH]]
    return max(ratings, key=lambda rating: rating[0], default=(0, 0))


def _split_decimal(row: Sequence[Cell]) -> bool:
    return any(re.fullmatch(r"[-−+]?\d+", a.text) and re.match(r"\d", b.text) for a, b in pairwise(row))


def read_table(path: Path, rate: Callable[[Sequence[str]], int], wanted: str) -> Table:
    """`rate` says how much a row looks like the headings, 0 for not at all; `wanted` describes them."""
    data, name, separator = read_bytes(path, MAX_MEGABYTES), str(path), ""
    warnings: list[str] = []
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or encrypted Excel file; save it as XLSX or CSV without a password", name)
    if data.startswith(b"PK\x03\x04"):
        grids = {title: _tidy(grid) for title, grid in read_workbook(data, name).items()}
    else:
        text, warnings = decode(data, name)
        separator = max(
            ";,\t|", key=lambda each: _header(_tidy(_csv_grid(text, each, name, 4 * _HEADER_DEPTH)), rate)[0]
        )
        grids = {"": _tidy(_csv_grid(text, separator, name))}
    headers = {title: header for title, grid in grids.items() if (header := _header(grid, rate))[0]}
    if not headers:
        raise InputError(f"no heading row found; it needs {wanted}", name, 1)
    sheet = max(
        headers, key=lambda title: (headers[title][0], sum(bool(c.text) for row in grids[title].values() for c in row))
    )
    warnings += [f"{name}: only the sheet '{sheet}' is read, not '{title}'" for title in headers if title != sheet]
    line = headers[sheet][1]
    headings = tuple(cell.text for cell in grids[sheet][line])
    rows: Grid = {}
    faults = []
    for number, row in grids[sheet].items():
        texts = [cell.text for cell in row]
        if number <= line or tuple(texts) == headings or next(filter(None, texts)).casefold() in _MARKERS:
            continue
        if any(texts[len(headings) :]) or (separator == "," and len(row) != len(headings) and _split_decimal(row)):
            hint = "; put a number with a decimal comma in quotes" * (separator == ",")
            faults.append((number, f"the row has {len(row)} cells under {len(headings)} headings{hint}"))
        rows[number] = (row + [Cell()] * len(headings))[: len(headings)]
    table = Table(path, sheet, line, headings, rows, tuple(warnings))
    table.refuse(faults)
    return table
