"""Rosters and answer tables in the forms in which they arrive."""

import csv
import datetime
from io import StringIO

import openpyxl
import pytest
import xlwt

import klausurwerk
from klausurwerk.files.roster import read_roster
from support import DATA, as_ods, built, faultless, graded, verdicts, write

ROSTER = [
    ("0123456", "Müller, Jörg"),
    ("2345678", "Yılmaz, Ayşe"),
    ("3456789", 'O\'Neil & Co_#1 100%, Test "A"'),
    ("4567890", "Nguyễn, Văn Đức"),
    ("5678901", "=1+1, Łukasz"),
]


@pytest.fixture(scope="module")
def exam(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tables")
    variants = built(folder, ["thermal-bar"], roster=DATA / "rosters" / "plain.csv")["variants"]
    return folder, [{"matrikelnummer": variant["student"]["id"]} | faultless(variant) for variant in variants]


def as_csv(path, grid, separator=";", encoding="utf-8", end="\n"):
    content = StringIO()
    csv.writer(content, delimiter=separator, lineterminator=end).writerows(grid)
    path.write_bytes(content.getvalue().encode(encoding))
    return path


def as_xlsx(path, grid):
    book = openpyxl.Workbook()
    book.active["A1"] = "Notizen"
    sheet = book.create_sheet("Antworten")
    for row in grid:
        sheet.append(row)
    book.save(path)
    return path


def as_xls(path, grid):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Antworten")
    for number, row in enumerate(grid):
        for column, value in enumerate(row):
            shown_as = "DD.MM.YY" if isinstance(value, datetime.date) else "General"
            sheet.write(number, column, value, xlwt.easyxf(num_format_str=shown_as))
    book.save(path)
    return path


def grid_of(rows):
    return [list(rows[0]), *(list(row.values()) for row in rows)]


def summary(folder, path):
    return [(each["id"], each["points"]) for each in klausurwerk.grade(folder / "exam", path)["students"]]


ALL_RIGHT = [(number, 20) for number, _ in ROSTER]


@pytest.mark.parametrize("name", ["plain.csv", "studip.csv", "hisinone.xlsx"])
def test_roster_layouts(name):
    students, _, _, notes = read_roster(DATA / "rosters" / name)
    assert students == ROSTER
    assert len(notes) == (name == "studip.csv") and all(":2: Lehrperson, Beispiel is staff" in note for note in notes)


@pytest.mark.parametrize("save", [as_csv, as_xlsx, as_xls, as_ods])
def test_an_english_roster_with_a_title(tmp_path, save):
    grid = [
        ["Mechanics"],
        [],
        ["First name", "Role", "Student ID", "SURNAME"],
        ["Ada", "Student", 123, "Test"],
        ["Bo", "Tutor", 9, "Test"],
    ]
    assert read_roster(save(tmp_path / "roster.ods", grid))[0] == [("123", "Test, Ada")]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("0123;A\n\n123;B", r":4: student 123 appears twice; the first is in row 2"),
        ("1;A\n;B\n1,2E+06;C", r"(?s):3: B has no Matrikelnummer.*:4: '1,2E\+06' is not"),
        ("", "no student"),
    ],
)
def test_roster_faults(tmp_path, rows, message):
    with pytest.raises(klausurwerk.InputError, match=message):
        read_roster(write(tmp_path / "roster.csv", "Matr.-Nr.;Name\n" + rows))


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize(
    ("encoding", "end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")]
)
def test_separators_and_encodings(exam, tmp_path, separator, encoding, end):
    folder, rows = exam
    grid = [
        ["Prüfung, Februar; 2027"],
        [],
        *grid_of([row | {"1b.1": row["1b.1"] + " N/mm²"} for row in rows]),
        [""] * 9,
    ]
    assert summary(folder, as_csv(tmp_path / "table.csv", grid, separator, encoding, end)) == ALL_RIGHT


@pytest.mark.parametrize("save", [as_csv, as_xlsx, as_xls, as_ods])
def test_numbers_lost_zeros_column_order_and_headings(exam, tmp_path, save):
    folder, rows = exam
    head, *body = grid_of([{name: value for name, value in row.items() if name != "variant"} for row in rows])
    head = ["Matr.-Nr.", "Aufgabe 1a [kN]", *(name.upper() for name in head[2:])]
    body = [[int(row[0]), *(float(value.replace(",", ".")) for value in row[1:])] for row in body]
    grid = [["Titel"], *([*row[::-1], "Bemerkung" if row is head else "gut"] for row in (head, *body))]
    assert summary(folder, save(tmp_path / "table.ods", grid)) == ALL_RIGHT


def test_the_built_workbook_is_read_back(exam, tmp_path):
    folder, rows = exam
    book = openpyxl.load_workbook(folder / "exam" / "answers.xlsx")
    for cells, row in zip(book.active.iter_rows(min_row=3, min_col=4), rows, strict=True):
        for cell, value in zip(cells, list(row.values())[2:], strict=True):
            cell.value = value
    book.save(tmp_path / "filled.xlsx")
    assert summary(folder, tmp_path / "filled.xlsx") == ALL_RIGHT


@pytest.mark.parametrize("save", [as_csv, as_xlsx, as_xls, as_ods])
def test_what_a_spreadsheet_makes_of_an_answer(exam, tmp_path, save):
    folder, rows = exam
    changed = rows[0] | {"1a": datetime.date(2027, 5, 12), "1b.1": f"={rows[0]['1b.1']} MPa"}
    fields = klausurwerk.grade(folder / "exam", save(tmp_path / "table.ods", grid_of([changed])))["students"][0][
        "fields"
    ]
    assert fields["1a"]["verdict"] == "review" and "date" in fields["1a"]["reason"]
    assert fields["1b.1"]["verdict"] == "correct"


def test_every_faulty_row_is_named(exam):
    folder, rows = exam
    table = [rows[0], rows[1] | {"variant": rows[1]["variant"][:3] + "0"}, rows[0] | {"matrikelnummer": "123456"}]
    table += [rows[2] | {"variant": "", "matrikelnummer": "999"}, rows[3] | {"variant": "", "matrikelnummer": ""}]
    with pytest.raises(klausurwerk.InputError) as caught:
        graded(folder, table)
    causes = [
        f":3: unknown variant code '{table[1]['variant']}'; did you mean",
        ":4: student 0123456 appears twice",
        ":5: unknown student",
        ":6: the row",
    ]
    assert all(cause in line for cause, line in zip(causes, str(caught.value).splitlines(), strict=True))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("variant,1a,1x\n{},1,2", ":1: unknown column '1x'"),
        ("variant,1a,1A\n{},1,2", ":1: the column 1a appears twice"),
        ("variant,1a [N]\n{},1", ":1: the column '1a [N]' names another unit"),
        ("variant,1a,1b.1\n{},12,5,", ":2: the row has 4 cells under 3 headings; put a number with a decimal comma"),
        ('variant,1a,1b.1\n{0},"12,3\n{0},1,2\n', ":2: a quotation mark is not closed"),
        ("variant,1a,1b.1,1b.2\n{},-2,869", ":2: the row has 3 cells under 4 headings"),
        ("1a,1b.1\n1,2", ":1: no heading row"),
        ("PK\x03\x04 broken", "not a readable XLSX"),
    ],
)
def test_a_table_that_would_be_misread_is_refused(exam, tmp_path, content, message):
    folder, rows = exam
    with pytest.raises(klausurwerk.InputError) as caught:
        klausurwerk.grade(folder / "exam", write(tmp_path / "table.csv", content.format(rows[0]["variant"])))
    assert message in str(caught.value)


def test_absent_is_not_failed(exam):
    folder, rows = exam
    ids = list(rows[0])[2:]
    students = graded(
        folder,
        [rows[0], *(row | dict.fromkeys(ids, mark) for row, mark in zip(rows[1:], ("", "-", "NE"), strict=False))],
    )
    assert [(each["grade"], each["absent"]) for each in students] == [
        ("1,0", False),
        (None, True),
        ("5,0", False),
        (None, True),
        (None, True),
    ]


def test_a_swapped_sheet_and_a_missing_column_are_reported(exam, tmp_path):
    folder, rows = exam
    row = {name: value for name, value in rows[0].items() if name != "1a"} | {"matrikelnummer": "2345678"}
    result = klausurwerk.grade(folder / "exam", as_csv(tmp_path / "table.csv", grid_of([row])))
    student = result["students"][0]
    assert (student["name"], student["provisional"], verdicts(student)["1b.1"]) == ("Yılmaz, Ayşe", True, "correct")
    assert (
        "no column for 1a" in result["warnings"][0]
        and f"was given variant {rows[1]['variant']}" in result["warnings"][1]
    )
