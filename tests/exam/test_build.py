"""What a build writes, and what it leaves alone."""

import json
import os

import openpyxl
import pytest

import klausurwerk
from klausurwerk.methods.bar import work as bar_work
from support import (
    COURSE,
    DATA,
    ROOT,
    STRENGTH,
    STRUCTURAL,
    TEMPLATES,
    built,
    fields_of,
    pdf_text,
    run,
    snapshot,
    write,
)

BAR = ["thermal-bar"]


def test_the_demo_needs_no_tex(tmp_path):
    result = run("demo", "--out", tmp_path / "Prüfung 1", env=os.environ | {"PATH": ""})
    assert result.returncode == 0 and "Typst" in result.stdout and "follow_through" in result.stdout, result.stderr
    assert [
        len(list((tmp_path / "Prüfung 1" / kind).glob("*.pdf"))) for kind in ("sheets", "solutions", "results/feedback")
    ] == [4] * 3


def test_list():
    names = [entry["name"] for entry in json.loads(run("list", "--json").stdout)]
    assert names == TEMPLATES + STRUCTURAL + STRENGTH + COURSE


def test_the_output_does_not_depend_on_jobs_or_hashing(tmp_path):
    for jobs in "12":
        arguments = (
            "build",
            ROOT / "examples" / "demo.yaml",
            "--engine",
            "none",
            "--jobs",
            jobs,
            "--out",
            tmp_path / jobs,
        )
        assert run(*arguments, env=os.environ | {"PYTHONHASHSEED": jobs}).returncode == 0
    first, second = (snapshot(tmp_path / jobs) for jobs in "12")
    assert first == second and len(first) == 17


def test_more_variants_leave_the_first_ones_and_another_seed_does_not(tmp_path):
    few, more, other = (
        built(tmp_path / str(n), BAR, variants=n, seed=seed)["variants"] for n, seed in ((2, 1), (3, 1), (1, 2))
    )
    assert more[:2] == few and other[0]["problems"] != few[0]["problems"]


def test_the_empty_tables(tmp_path):
    key = built(tmp_path, BAR, roster=DATA / "rosters" / "plain.csv")
    ids = [field["id"] for field in fields_of(key["variants"][0])]
    head, *rows = (tmp_path / "exam" / "answers.csv").read_text().splitlines()
    assert head.split(",") == ["variant", "matrikelnummer", *ids]
    assert rows == [f"{each['id']},{each['student']['id']}" + "," * len(ids) for each in key["variants"]]
    sheet = openpyxl.load_workbook(tmp_path / "exam" / "answers.xlsx").active
    assert [cell.value for cell in sheet[1]][3:5] == ["kN", "N/mm²"] and [cell.value for cell in sheet[2]][3:] == ids
    assert {cell.number_format for row in sheet.iter_rows(min_row=3) for cell in row} == {"@"}
    assert (sheet["B3"].value, sheet["C7"].value, sheet["C7"].data_type) == ("0123456", "=1+1, Łukasz", "s")


def test_a_sheet_names_its_student(tmp_path):
    variant = built(tmp_path, BAR, roster=DATA / "rosters" / "plain.csv", engine="typst")["variants"][2]
    assert 'O\'Neil & Co_#1 100%, Test "A"' in pdf_text(tmp_path / "exam" / "sheets" / f"{variant['id']}.pdf")


def test_a_fixed_problem_in_an_exam(tmp_path):
    key = built(tmp_path, [{"template": str(ROOT / "examples" / "round-tube.yaml"), "points": 16}, *BAR], variants=2)
    first, second = (variant["problems"][0] for variant in key["variants"])
    assert (
        first == second and first["points"] == 16 and first["fields"][0]["value"] == pytest.approx(-0.31831, rel=1e-5)
    )


def test_a_different_key_needs_force_and_is_kept(tmp_path):
    built(tmp_path, BAR, variants=2)
    out, exam = tmp_path / "exam", tmp_path / "exam.yaml"
    before = snapshot(out)
    for change in ({"seed": 2}, {"variants": 1}, {"variants": 3}):
        with pytest.raises(klausurwerk.InputError, match=r"different key.*--force"):
            klausurwerk.build(exam, out=out, engine="none", **change)
        assert snapshot(out) == before
    result = klausurwerk.build(exam, out=out, engine="none", seed=2, force=True)
    assert snapshot(out / "replaced-1") == before
    assert sorted(path.stem for path in (out / "sheets").iterdir()) == sorted(result["variants"])


def test_building_again_keeps_filled_tables_and_edited_pages(tmp_path):
    code = built(tmp_path, BAR, variants=1)["variants"][0]["id"]
    out = tmp_path / "exam"
    write(out / "answers.csv", "filled in")
    before = snapshot(out)
    built(tmp_path, BAR, variants=1)
    assert snapshot(out) == before
    write(out / "sheets" / f"{code}.tex", "edited")
    built(tmp_path, BAR, variants=1)
    assert (out / "replaced-1" / "sheets" / f"{code}.tex").read_text() == "edited"


def test_a_folder_with_other_files_of_those_names_is_refused(tmp_path):
    write(tmp_path / "exam" / "solutions" / "mine.txt", "mine")
    with pytest.raises(klausurwerk.InputError, match="holds solutions"):
        built(tmp_path, BAR)


def test_a_mismatch_with_the_second_route_stops_the_build(tmp_path, monkeypatch):
    built(tmp_path, BAR, variants=1)
    before = snapshot(tmp_path / "exam")
    integral = bar_work.integral
    monkeypatch.setattr(bar_work, "integral", lambda strain, x: 2 * integral(strain, x))
    with pytest.raises(klausurwerk.KlausurwerkError, match=r"problem 1 \(thermal-bar\).*second route"):
        klausurwerk.build(tmp_path / "exam.yaml", out=tmp_path / "exam", engine="none", force=True)
    assert snapshot(tmp_path / "exam") == before
