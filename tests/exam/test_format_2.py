"""Vertical reactions that count upwards, checkpoints, and points that follow the work."""

import json
import shutil

import pytest

import klausurwerk
import stiffness
from support import DATA, STRENGTH, STRUCTURAL, TEMPLATES, built, faultless, fields_of, graded, pdf_text, write

GERBER = {"template": str(DATA / "slips" / "gerber.yaml"), "points": 25}


def checkpoints(variant):
    return [field for field in fields_of(variant) if "z" in field["id"]]


@pytest.mark.parametrize("template", [*TEMPLATES, *STRUCTURAL, *STRENGTH])
def test_each_template_has_checkpoints_and_the_same_points_in_all_variants(tmp_path, template):
    variants = built(tmp_path, [template], variants=2, format=2)["variants"]
    assert len({tuple((field["id"], field["points"]) for field in fields_of(each)) for each in variants}) == 1
    for variant in variants:
        (problem,), labels = variant["problems"], [field["label"] for field in fields_of(variant) if "label" in field]
        assert 1 <= len(checkpoints(variant)) <= 4 and len(set(labels)) == len(labels)
        assert min(field["points"] for field in problem["fields"]) > 0
        assert sum(field["points"] for field in problem["fields"]) == pytest.approx(problem["points"])
        assert all(field["ask"] is None for field in problem["fields"] if field.get("quantity") == "Rz")
    rows = [faultless(each) | {field["id"]: "" for field in checkpoints(each)} for each in variants]
    assert [(each["points"], each["provisional"]) for each in graded(tmp_path, rows)] == [
        (problem["points"], False)
    ] * 2


@pytest.mark.parametrize("template", ["indeterminate-beam", "force-method", "foeppl-beam"])
def test_vertical_reactions_count_upwards(tmp_path, template):
    variants = built(tmp_path, [template], variants=3, format=2, checkpoints=False)["variants"]
    found = [
        (field["value"], stiffness.solve(problem["model"])[field["ask_negated"]])
        for problem in (variant["problems"][0] for variant in variants)
        for field in problem["fields"]
        if field.get("quantity") == "Rz"
    ]
    assert found and [value for value, _ in found] == pytest.approx([-along_z for _, along_z in found], rel=1e-3)
    assert not any(map(checkpoints, variants))


def test_format_1_keeps_its_fields_and_signs(tmp_path):
    write(tmp_path / "exam.yaml", {"title": "Testklausur", "variants": 1, "problems": [GERBER]})
    (note,) = klausurwerk.build(tmp_path / "exam.yaml", out=tmp_path / "exam", engine="none")["notes"]
    assert "format: 2" in note and "\n" not in note
    for entries in ({"format": 1}, {"format": 2, "reactions": "axes", "checkpoints": False}):
        fields = fields_of(built(tmp_path, [GERBER], variants=1, **entries)["variants"][0])
        assert [field["id"] for field in fields] == ["1a.1", "1a.2", "1a.3", "1b.1", "1b.2"]
        assert (fields[0]["ask"], fields[0]["exact"]) == ("A.Rz", "-165/32")


def test_the_sheet_says_how_reactions_count_and_defines_its_checkpoints(tmp_path):
    built(tmp_path, [GERBER], variants=1, format=2, engine="typst")
    text = pdf_text(next((tmp_path / "exam" / "sheets").glob("*.pdf")))
    assert all(words in text for words in ("positiv:", "Zwischenergebnisse: Geben Sie", "1z.1", "kostet das nichts"))


def test_points_follow_the_work_unless_a_lecturer_gave_them(tmp_path):
    own = (DATA / "slips" / "gerber.yaml").read_text("utf-8").partition("ask:")[0]
    parts = "parts: [{text: Eins, ask: A.Rz, points: 3}, {text: Zwei, ask: A.RM, points: 7}]"
    write(tmp_path / "own.yaml", own + parts)
    by_work, stated = built(tmp_path, [GERBER, "own.yaml"], variants=1, format=2)["variants"][0]["problems"]
    redundant, by_statics = (field["points"] for field in by_work["fields"][:2])
    assert redundant > 4 * by_statics
    assert [field["points"] for field in stated["fields"]] == [3, 7]


def test_a_blank_checkpoint_before_wrong_results_earns_nothing(tmp_path):
    problem = {"template": str(DATA / "slips" / "force-method.yaml")}
    variant = built(tmp_path, [problem], variants=1, format=2)["variants"][0]
    row = {"variant": variant["id"]} | {
        field["id"]: "" if field in checkpoints(variant) else str(1000 + 37 * number**2)
        for number, field in enumerate(fields_of(variant))
    }
    assert graded(tmp_path, [row])[0]["points"] == 0


def test_an_exam_that_is_built_again_onto_a_key_without_steps_keeps_its_points(tmp_path):
    folder = shutil.copytree(DATA / "format-1" / "late", tmp_path / "late") / "built"
    (before,) = json.loads((folder / "key.json").read_text("utf-8"))["variants"]
    klausurwerk.build(tmp_path / "late" / "exam.yaml", out=folder, engine="none")
    for variant in json.loads((folder / "key.json").read_text("utf-8"))["variants"]:
        assert [field["points"] for field in fields_of(variant)] == [field["points"] for field in fields_of(before)]
        assert not any("steps" in problem for problem in variant["problems"])


def test_stored_files_of_format_2(tmp_path):
    """The students are right, count the reactions downwards, and take the force with the wrong sign."""
    stored = DATA / "format-2"
    klausurwerk.build(stored / "exam.yaml", out=tmp_path / "exam", engine="none")
    for folder in (stored, tmp_path / "exam"):
        students = klausurwerk.grade(folder, stored / "answers.csv", out=tmp_path / "results")["students"]
        assert [student["points"] for student in students] == [25, 23.75, 22.5]
