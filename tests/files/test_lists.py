"""The lists of campus and learning systems: who gets an exam, and how the results go back."""

import csv
from io import StringIO

import openpyxl
import pytest
import xlrd
import xlwt
from odf import table, teletype
from odf.opendocument import load

import klausurwerk
from klausurwerk.files.roster import read_roster
from support import DATA, as_ods, built, faultless, run, write, write_table

LISTS = DATA / "rosters"
NUMBERS = [123456, 2345678, 3456789]
NAMES = ["Müller, Jörg", "Yılmaz, Ayşe", "Winter, Lea"]
AS_IN_MOODLE = ["Jörg Müller", "Ayşe Yılmaz", "Lea Winter"]


@pytest.mark.parametrize(
    ("name", "names", "warned"),
    [
        ("campusonline.csv", NAMES, []),
        ("his-lsf.xls", NAMES, []),
        ("his-lsf-sortname.xlsx", NAMES, []),
        ("hisinone-note-below-end.xlsx", NAMES, []),
        ("hisinone-withdrawn.xlsx", NAMES, [":9: Sommer, Kai (4567890) is marked 'zurückgetreten'"]),
        ("ilias-members.csv", NAMES, [":2: Beispiel, Petra is staff", ":3: Helfer, Tim is staff"]),
        ("matnr-unknown-and-id.csv", NAMES, []),
        ("moodle-worksheet.csv", AS_IN_MOODLE, []),
        ("moodle-worksheet.xlsx", AS_IN_MOODLE, []),
        ("status-lehramt.xlsx", NAMES, []),
    ],
)
def test_who_gets_an_exam(name, names, warned):
    roster = read_roster(LISTS / name)
    assert [(int(number), name) for number, name in roster.students] == list(zip(NUMBERS, names, strict=True))
    assert all(part in warning for part, warning in zip(warned, roster.warnings, strict=True))


def test_moodles_own_number_is_no_matrikelnummer():
    with pytest.raises(klausurwerk.InputError, match=r":2: 'Teilnehmer/in881' is Moodle's own number"):
        read_roster(LISTS / "moodle-worksheet-no-number.csv")


@pytest.mark.parametrize(
    ("row", "warning"),
    [
        ("Summe;;;", "is a total"),
        ("2;Anzahl;;", "is a total"),
        (";Gesamt:;2;", "is a total"),
        ("2 Teilnehmer;;;", "is a total"),
        ("2;;;", "is a total"),
        ("Stand: 12.02.2027;;;", "is a total or a note"),
        ("1003;Test;C;Trainer/in ohne Bearbeitungsrecht", "is staff"),
        ("1003;Test;C;Non-editing teacher", "is staff"),
        ("1003;Test;C;Teilnehmer/in, Tutorin", "is staff"),
        ("1003;Test;C;Lehrbeauftragter", "is staff"),
        ("1003;Test;C;RT", "is marked 'RT'"),
        ("1003;Test;C;abgemeldet", "is marked"),
        ("endHISsheet\n1003;Test;C;", "is below endHISsheet"),
    ],
)
def test_rows_that_are_left_out_are_named(tmp_path, row, warning):
    text = f"Matrikelnummer;Name;Vorname;Status\n1001;Summe;A;Business Administration\n1002;Test;B;Lehramt\n{row}\n"
    roster = read_roster(write(tmp_path / "list.csv", text))
    assert roster.students == [("1001", "Summe, A"), ("1002", "Test, B")]
    assert len(roster.warnings) == 1 and warning in roster.warnings[0]


@pytest.mark.parametrize(
    ("text", "name", "warning"),
    [
        ("Matrikelnummer (7-stellig);Familien- oder Nachname;Vorname(n)\n1001;Test;A", "Test, A", None),
        ("Vorname / Nachname;Matrikelnummer;ID-Nummer\nA Test;;1001", "A Test", None),
        ("Matr.-Nr.;Name;Vorname\n1001;Test, A;A", "Test, A", None),
        ("Matr.-Nr.;Nachname Prüfer;Name\n1001;Other;Test", "Test", None),
        ("Rolle;Name;Matrikelnummer\nTeilnehmer;A Test;1001", "A Test", None),
        ("Matr.-Nr.;Wer\n1001;Test", "", "the sheets carry no name"),
        ("Matr.-Nr.;Sippe;Vorname\n1001;Test;A", "A", "the sheets carry only the first name"),
        ("Matr.-Nr.;Name\n1001;", "", "student 1001 has no name"),
    ],
)
def test_no_name_vanishes_in_silence(tmp_path, text, name, warning):
    roster = read_roster(write(tmp_path / "list.csv", text))
    assert roster.students == [("1001", name)]
    assert [warning in each for each in roster.warnings] == ([True] if warning else [])


def test_a_row_counter_and_a_word_in_place_of_the_number(tmp_path):
    assert "only counts the rows" in read_roster(write(tmp_path / "list.csv", "ID;Name\n1;A\n2;B\n3;C")).warnings[0]
    with pytest.raises(klausurwerk.InputError, match=":3: 'folgt' is not a Matrikelnummer"):
        read_roster(write(tmp_path / "list.csv", "Matrikel;Name\n1001;A\nfolgt;B"))


def test_the_build_says_what_it_took(tmp_path):
    exam = write(tmp_path / "exam.yaml", {"title": "Test", "problems": ["thermal-bar"]})
    result = run("build", exam, "--roster", LISTS / "ilias-members.csv", "--engine", "none", "--out", tmp_path / "out")
    assert "Students read: 3. Matrikelnummer from 'Matrikelnummer', name from 'Nachname' and 'Vorname'" in result.stdout
    assert "Rows left out: 2" in result.stdout and "Helfer, Tim is staff" in result.stderr


@pytest.fixture(scope="module")
def filled(tmp_path_factory):
    """Gives the filled copy of a list and the warnings. Of 20 points, the students have 20 and 0, and one is absent."""
    folder = tmp_path_factory.mktemp("lists")
    first, second, _ = built(folder, ["thermal-bar"], roster=LISTS / "campusonline.csv")["variants"]
    nothing = dict.fromkeys(faultless(second), "-") | {"variant": second["id"]}
    answers = write_table(folder / "table.csv", [faultless(first), nothing])

    def fill(path, **options):
        result = klausurwerk.grade(folder / "exam", answers, grade_list=path, **options)
        (name,) = (name for name in result["files"] if name.startswith("grades."))
        return folder / "exam" / "results" / name, result["warnings"]

    return fill


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-be"])
@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ('"Matrikel";"Name";"Note"\r\n"0123456";"Mü";"{}"\r\n"2345678";"B";"{}"\r\n', ("1,0", "5,0")),
        ('Titel\n\nMatrikel,Name,Note,Bemerkung\n123456,"Mü,\nA",{},x\n2345678,B,{},', ('"1,0"', '"5,0"')),
        ("Note\tMatrikel\r{}\t123456\r\r{}\t2345678\r1.7\t9\rü\t\r", ("1.0", "5.0")),
        ("mtknr;bewertung\n123456;{}\n2345678;{}\n", ("100", "500")),
        ("mtknr;bewertung\n123456;{}\n2345678;{}\n9;2,3\n", ("1,0", "5,0")),
        ("Identifier,ID number,Grade,Maximum Grade\nParticipant 1,123456,{},50.00\nParticipant 2,2345678,{},50.00\n",
         ("50.00", "0.00")),
    ],
)  # fmt: skip
def test_a_csv_list_differs_only_in_its_grades(filled, tmp_path, encoding, text, wanted):
    (tmp_path / "list.csv").write_bytes(text.format("", "").encode(encoding))
    copy, _ = filled(tmp_path / "list.csv")
    assert (copy.name, copy.read_bytes()) == ("grades.csv", text.format(*wanted).encode(encoding))


def test_campusonline_and_a_chosen_format(filled):
    for options, wanted in (({}, ["1,0", "5,0", ""]), ({"grade_format": "2.3"}, ["1.0", "5.0", ""])):
        text = filled(LISTS / "campusonline.csv", **options)[0].read_text("utf-8-sig")
        assert [row["GRADE"] for row in csv.DictReader(StringIO(text), delimiter=";")] == wanted


def test_a_moodle_worksheet_gets_points_out_of_its_maximum(filled):
    copy, warnings = filled(LISTS / "moodle-worksheet.csv")
    assert [row["Bewertung"] for row in csv.DictReader(StringIO(copy.read_text("utf-8-sig")))] == ["12,00", "0,00", ""]
    assert any("20 points are scaled to the Bestwertung of 12,00" in each for each in warnings)
    sheet = openpyxl.load_workbook(filled(LISTS / "moodle-worksheet.xlsx")[0]).active
    assert [cell.value for cell in sheet["F"]] == ["Bewertung", "12,00", "0,00", None]


def test_a_moodle_scale_is_refused(filled, tmp_path):
    with pytest.raises(klausurwerk.InputError, match="graded by points"):
        filled(write(tmp_path / "list.csv", "Matrikelnummer,Bewertung,Skala\n123456,,gut\n"))


def test_an_old_excel_list_is_written_back(filled):
    copy, _ = filled(LISTS / "his-lsf.xls")
    before, after = (xlrd.open_workbook(path).sheet_by_name("First Sheet") for path in (LISTS / "his-lsf.xls", copy))
    wanted = [before.row_values(row) for row in range(before.nrows)]
    wanted[4][4], wanted[5][4] = "100", "500"
    assert copy.name == "grades.xls" and [after.row_values(row) for row in range(after.nrows)] == wanted


def test_an_old_excel_list_keeps_its_formats(filled, tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Liste")
    for column, (heading, value) in enumerate((("Matrikelnummer", 123456), ("Note", ""))):
        sheet.write(0, column, heading)
        sheet.write(1, column, value, xlwt.easyxf("font: bold on"))
    book.save(tmp_path / "list.xls")
    copy = xlrd.open_workbook(filled(tmp_path / "list.xls")[0], formatting_info=True)
    cell = copy.sheet_by_index(0).cell(1, 1)
    assert cell.value == "1,0" and copy.font_list[copy.xf_list[cell.xf_index].font_index].bold


def test_an_ods_list_is_written_back(filled, tmp_path):
    copy, _ = filled(as_ods(tmp_path / "list.ods", [["Matrikel", "Name", "Gruppe", "Note"], [123456, "A"], [2345678]]))

    def texts(row):
        cells = ((teletype.extractText(each), int(each.getAttribute("numbercolumnsrepeated") or 1)) for each in row)
        return [text for text, repeats in cells for _ in range(repeats)][1:5]

    rows = [texts(row.childNodes) for row in load(str(copy)).getElementsByType(table.TableRow)[1:3]]
    assert copy.name == "grades.ods" and rows == [["A", "", "1,0", ""], ["", "", "5,0", ""]]
