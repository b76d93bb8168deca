"""Settings, overrides, grades and the files that grading writes."""

import csv
import json
import re
import shutil
import zipfile
from fractions import Fraction

import numpy as np
import openpyxl
import pytest

import klausurwerk
from klausurwerk.export.moodle import export_moodle
from klausurwerk.grading.answer.verdict import REASONS
from klausurwerk.grading.settings import Settings
from support import DATA, ENGINES, ROOT, built, faultless, graded, pdf_text, run, snapshot, verdicts, write, write_table

BAR = {"template": "thermal-bar", "points": 14, "options": {"sketches": True}}
BY_BOXES = {"marking": "boxes"}  # which gives its boxes the points 4, 1, 1, 1, 1, 2, 2, 2


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("results")
    return folder, built(folder, [BAR], roster=DATA / "rosters" / "hisinone.xlsx", grading=BY_BOXES)["variants"]


@pytest.fixture
def exam(original, tmp_path):
    shutil.copytree(original[0] / "exam", tmp_path / "exam")
    return tmp_path, [faultless(variant, 8) for variant in original[1]]


def scaled(row, factor, *ids):
    return row | {id: f"{factor}*({row[id]})" for id in ids}


def overridden(folder, rows, text):
    write(folder / "exam" / "overrides.yaml", text)
    return graded(folder, rows)


def test_the_default_scale_and_an_own_one():
    assert list(Settings().thresholds(Fraction(100)).values()) == list(range(95, 45, -5))
    own = Settings(pass_mark="40", scale={"2.0": "0.7", "1": "90 %"})
    assert own.thresholds(Fraction(200)) == {"1,0": 180, "2,0": 140, "4,0": 40}


def test_exactly_the_pass_mark_passes(exam):
    folder, rows = exam
    blanks = dict.fromkeys(("1b.1", "1b.2", "1c.1", "1d.1", "1d.2"), "-")
    students = graded(folder, [rows[0] | blanks, rows[1] | blanks | {"1e": "1,5"}])
    assert [(each["points"], each["grade"]) for each in students[:2]] == [(7, "4,0"), (6.5, "5,0")]


def test_credit_is_a_setting(exam):
    folder, rows = exam
    table = [scaled(rows[0], -1, "1a", "1b.1")]
    default = graded(folder, table)[0]
    halved = overridden(folder, table, "grading: {follow_through: 50 %, sign_error: 0.25}")[0]
    assert [[each["fields"][id]["points"] for id in ("1a", "1b.1")] for each in (default, halved)] == [[0, 1], [1, 0.5]]


def test_tolerances_per_exam_and_field(tmp_path):
    grading = {"tolerance": "5 %", "fields": {"1b.1": {"tolerance": "0.1 %"}, "1d.2": {"absolute_tolerance": "0.1 cm"}}}
    row = faultless(built(tmp_path, [BAR], variants=1, grading=grading)["variants"][0], 15)
    inside = scaled(row, 1.049, "1b.2") | {"1d.2": f"{row['1d.2']} + 0,999"}
    outside = {
        "1b.2": scaled(row, 1.051, "1b.2"),
        "1b.1": scaled(row, 1.002, "1b.1"),
        "1d.2": row | {"1d.2": f"{row['1d.2']} + 1,001"},
    }
    first, *others = map(verdicts, graded(tmp_path, [inside, *outside.values()]))
    assert set(first.values()) == {"correct"}
    assert "correct" not in [found[id] for id, found in zip(outside, others, strict=True)]


def test_zero_has_a_tolerance_from_the_problem(tmp_path):
    variant = built(tmp_path, [str(DATA / "structures" / "truss-seven-bars.yaml")], variants=1)["variants"][0]
    zero = next(field["id"] for field in variant["problems"][0]["fields"] if field["value"] == 0)
    students = graded(tmp_path, [faultless(variant) | {zero: text} for text in ("0", "-0,002", "0,5")])
    assert [verdicts(student)[zero] for student in students] == ["correct", "correct", "wrong"]


@pytest.mark.parametrize(
    ("cell", "verdict", "points"),
    [("2", "correct", 2), ("0,5 P.", "wrong", 0.5), ("-", "blank", 0), ("", "review", 0), ("3", "review", 0)],
)
def test_a_drawing_is_marked_by_a_person(exam, cell, verdict, points):
    student = graded(exam[0], [exam[1][0] | {"1e": cell}])[0]
    assert (verdicts(student)["1e"], student["points"], student["provisional"]) == (
        verdict,
        12 + points,
        verdict == "review",
    )


def test_the_review_list_becomes_the_overrides(exam):
    folder, rows = exam
    table = [rows[0] | {"1a": "12 # oder:\n13", "1e": ""}, rows[1] | {"1b.1": "?"}]
    assert [each["provisional"] for each in graded(folder, table)[:2]] == [True, True]
    text = (folder / "exam" / "results" / "review.yaml").read_text("utf-8")
    text = text.replace("1a:", f'1a: {{answer: "{rows[0]["1a"]}", note: lesbar}}').replace("1e:", "1e: 1,5")
    for _ in range(2):
        first, second = overridden(folder, table, text)[:2]
        assert (first["points"], first["provisional"], second["provisional"]) == (13.5, False, True)
    assert (folder / "exam" / "overrides.yaml").read_text("utf-8") == text


def test_any_field_can_be_overridden_or_dropped(exam):
    folder, rows = exam
    text = f"drop: [1a]\nstudents:\n  123456: {{1b.1: correct}}\n  {rows[1]['variant']}: {{1d.1: 0}}"
    students = overridden(folder, [rows[0] | {"1a": "?", "1b.1": "1"}, rows[1]], text)
    assert [(each["points"], each["max_points"], each["provisional"]) for each in students[:2]] == [
        (10, 10, False),
        (8, 10, False),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("students: {'0123456': {1a: 2,5}}", "decimal comma"),
        ("drop: [1z]", "unknown field '1z'"),
        ("students: {'0123457': {1a: 1}}", "did you mean '0123456'"),
        ("students: {'0123456': {1a: 5}}", "only 4 points"),
        ("students: {'0123456': {1a: corect}}", "did you mean 'correct'"),
    ],
)
def test_a_mistake_in_the_overrides(exam, text, message):
    with pytest.raises(klausurwerk.InputError, match=f"overrides.yaml:2: .*{message}"):
        overridden(*exam, f"# decisions\n{text}")


def test_results_open_in_a_german_excel_and_inputs_stay_as_they_are(exam):
    folder, rows = exam
    table = write_table(folder / "table.csv", [rows[0] | {"1e": "0,5"}, rows[4]])
    before = snapshot(folder)
    result = run("grade", folder / "exam", table, "--json")
    assert result.returncode == 0 and json.loads(result.stdout)["students"][0]["points"] == 12.5
    assert {name: data for name, data in snapshot(folder).items() if "results" not in name} == before
    data = (folder / "exam" / "results" / "results.csv").read_bytes()
    lines = list(csv.reader(data.decode("utf-8-sig").splitlines(), delimiter=";"))
    assert data.startswith(b"\xef\xbb\xbf") and lines[1][:2] + lines[1][3:6] == [
        "0123456",
        "Müller, Jörg",
        "12,5",
        "14",
        "1,7",
    ]
    assert (lines[2][1], lines[3][5:7]) == ("'=1+1, Łukasz", ["", "nicht erschienen"])
    sheet = openpyxl.load_workbook(folder / "exam" / "results" / "results.xlsx").active
    assert [(sheet[cell].value, sheet[cell].data_type) for cell in ("A2", "D2", "B3")] == [
        ("0123456", "s"),
        (12.5, "n"),
        ("=1+1, Łukasz", "s"),
    ]


def test_results_never_replace_the_table(exam):
    folder, rows = exam
    with pytest.raises(klausurwerk.InputError, match="would replace this file"):
        klausurwerk.grade(folder / "exam", write_table(folder / "results.csv", rows), out=folder)


@pytest.mark.parametrize("engine", ENGINES)
def test_feedback_and_report(exam, engine):
    folder, rows = exam
    row = scaled(rows[2], 2, "1a", "1b.1") | {"1c.1": r"\input{x} & #a_b" + "x" * 300, "1c.2": "5 kN"}
    graded(folder, [row], feedback=True, report=True, engine=engine)
    results = folder / "exam" / "results"
    assert [path.name for path in (results / "feedback").glob("*.pdf")] == ["3456789.pdf"]
    text = pdf_text(results / "feedback" / "3456789.pdf")
    right = f"{float(rows[2]['1a'].replace(',', '.')):.4g}".replace(".", ",")
    for part in (
        "O'Neil & Co_#1 100%",
        r"\input{x} & #a_b",
        "8 von 14",
        "vorläu",
        "Folgefehler",
        "Einheit passt nicht",
        right,
    ):
        assert part.replace(" ", "") in text.replace(" ", "").replace("’", "'").replace("- ", "")
    assert "Notenverteilung" in pdf_text(results / "report.pdf")
    graded(folder, [rows[2]])
    assert not (results / "feedback").exists()


def test_every_reason_has_its_german():
    wording = (ROOT / "templates" / "pages" / "feedback.j2").read_text("utf-8").partition("block reason")[2]
    assert set(REASONS) <= set(re.findall(r'"(\w+)"', wording))


def test_the_statistics_show_an_unfair_variant(tmp_path):
    variants = built(tmp_path, ["thermal-bar", "thin-walled-tube"], variants=3)["variants"]
    rng, rows = np.random.default_rng(3), []
    for index in range(150):
        row, skill = faultless(variants[index % 3]), rng.uniform(0.4, 1)
        chances = {id: skill * (0.4 if index % 3 == 0 and id[0] == "2" else 1) for id in list(row)[1:]}
        rows.append(row | {id: "-" for id, chance in chances.items() if rng.random() > chance})
    students = graded(tmp_path, rows, report=True, engine="typst")
    book = openpyxl.load_workbook(tmp_path / "exam" / "results" / "results.xlsx")
    own, total = np.array([(each["fields"]["1a"]["points"], each["points"]) for each in students]).T
    expected = (np.mean([row["1a"] != "-" for row in rows]), np.corrcoef(own, total - own)[0, 1])
    assert list(book["Felder"].values)[1][3:5] == pytest.approx(expected, abs=1e-3)
    harder = [row[1] for row in book["Layouts"].values if row[6] == "ja" and row[5] < 0 and row[0] == 2]
    assert harder == [variants[0]["problems"][1]["layout"]]
    assert "schwerer" in pdf_text(tmp_path / "exam" / "results" / "report.pdf")


@pytest.mark.parametrize("resaved", [False, True])
def test_grades_go_into_a_copy_of_the_official_list(exam, resaved):
    folder, rows = exam
    official = shutil.copy(DATA / "rosters" / "hisinone.xlsx", folder / "list.xlsx")
    if resaved:  # with shared strings and a formatted, empty cell for the grade
        book = openpyxl.load_workbook(official)
        book.active["G5"].font = openpyxl.styles.Font(bold=True)
        book.save(official)
    table = write_table(folder / "table.csv", [rows[0], rows[1] | {"1a": "1"}, rows[2] | {"1a": "?"}])
    warnings = klausurwerk.grade(folder / "exam", table, grade_list=official)["warnings"]
    copy = folder / "exam" / "results" / "grades.xlsx"
    before, after = ([list(row) for row in openpyxl.load_workbook(path).active.values] for path in (official, copy))
    before[4][6], before[5][6] = "1,0", "2,7"
    assert after == before and openpyxl.load_workbook(copy).active["G5"].font.bold == resaved
    old, new = zipfile.ZipFile(official), zipfile.ZipFile(copy)
    assert [name for name in old.namelist() if old.read(name) != new.read(name)] == ["xl/worksheets/sheet1.xml"]
    assert sum("absent" in note for note in warnings) == 2 and sum("provisional" in note for note in warnings) == 1


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format": 1', '"format": 2', "format 2, which needs a newer"),
        ('"value": ', '"value": null, "x": ', "damaged in problem 1"),
        ("]}\n", "", "damaged"),
    ],
)
def test_a_key_that_cannot_be_trusted_is_refused(exam, old, new, message):
    key = exam[0] / "exam" / "key.json"
    key.write_text(key.read_text().replace(old, new, 1))
    with pytest.raises(klausurwerk.InputError, match=message):
        graded(*exam)


def test_points_for_the_derivation(tmp_path):
    variant = built(tmp_path, [{"template": "thermal-bar", "points": 20, "derivation": 8}], variants=1)["variants"][0]
    assert "Rechenweg mit Ansatz" in (tmp_path / "exam" / "sheets" / f"{variant['id']}.tex").read_text("utf-8")
    student = graded(tmp_path, [faultless(variant) | {"1e": "5,5"}])[0]
    assert (student["points"], student["max_points"], student["fields"]["1e"]["max_points"]) == (17.5, 20, 8)


def test_an_override_gives_no_grade_to_an_absent_student(exam):
    with pytest.raises(klausurwerk.InputError, match="2345678 is absent"):
        overridden(exam[0], exam[1][:1], "students: {2345678: {1e: 2}}")


def test_a_whole_part_is_dropped(exam):
    assert overridden(*exam, "drop: [1d]")[0]["max_points"] == 10


def test_doubtful_tolerances_and_misplaced_decisions_are_reported(exam):
    folder, rows = exam
    write(
        folder / "exam" / "overrides.yml",
        "grading: {absolute_tolerance: 50 mm, fields: {1a: {absolute_tolerance: 1 K}}}",
    )
    write(folder / "exam" / "results" / "review.yaml", "students:\n  x:\n    1a: 3  # decided\n")
    warnings = " ".join(klausurwerk.grade(folder / "exam", write_table(folder / "table.csv", rows))["warnings"])
    assert "of 1a has no effect" in warnings and "right value of 1d.1, 1d.2" in warnings
    assert "1a: 3" in (folder / "exam" / "results" / "review-edited-1.yaml").read_text()


def test_a_percentage_is_not_taken_for_points(exam):
    folder, rows = exam
    book = openpyxl.Workbook()
    for row in (["variant", "1e"], [rows[0]["variant"], 0.5]):
        book.active.append(row)
    book.active["B2"].number_format = "0%"
    book.save(folder / "table.xlsx")
    assert verdicts(klausurwerk.grade(folder / "exam", folder / "table.xlsx")["students"][0])["1e"] == "review"


def test_a_stored_key_of_format_1_is_graded(tmp_path):
    """The second student halves the first reaction (7 points) and goes on with it."""
    stored = DATA / "format-1"
    students = klausurwerk.grade(stored, stored / "answers.csv", out=tmp_path)["students"]
    assert [student["points"] for student in students] == [100, 93]
    assert list(verdicts(students[1]).values())[:4] == ["wrong", "follow_through", "follow_through", "correct"]


def test_stored_files_of_format_1_build_and_export(tmp_path):
    stored = DATA / "format-1" / "own"
    klausurwerk.build(stored / "exam.yaml", out=tmp_path / "exam", engine="typst")
    text = pdf_text(next((tmp_path / "exam" / "sheets").glob("*.pdf")))
    assert all(words in text for words in ("Bitte beachten Sie", "Eigener Fuß", "Zugstab", "Träger mit Kragarm"))
    assert export_moodle(stored / "built", tmp_path / "moodle.xml")["questions"] == 2
    (student,) = klausurwerk.grade(stored / "built", stored / "built" / "answers.csv", out=tmp_path / "results")[
        "students"
    ]
    assert (student["points"], student["provisional"]) == (3, False)
