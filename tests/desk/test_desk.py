"""The desk's pages, without a browser."""

import re
import shutil
import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from io import BytesIO

import numpy as np
import openpyxl
import pypdf
import pytest
from PIL import Image

import klausurwerk
from klausurwerk.desk import desk as desk_module
from klausurwerk.web.server import own_names
from scans import HOST, ROSTER, as_pdf, build_small, lead_of, scanned_exam, small_exam
from support import DATA, ENGINES, built, faultless, run, write, write_table

HOSTILE = "<script>alert(1)</script>\"'; DROP TABLE decisions;-- =1+1 {{7*7}}"


@pytest.fixture
def exam(tmp_path):
    return scanned_exam().copy_to(tmp_path)


@pytest.fixture
def lead(exam):
    return lead_of(exam.folder)


def student(folder, code, **options):
    return next(each for each in klausurwerk.grade(folder, **options)["students"] if each["variant"] == code)


def seen_in(page, name="seen"):
    return re.search(rf'name="{name}" value="(\d+)"', page.text)[1]


def enter(visitor, code, id, text):
    page = visitor.get(f"/feld/{id}/{code}")
    assert visitor.post(f"/feld/{id}/{code}", {"seen": seen_in(page), "text": text}).status_code == 303


def upload(visitor, address, path):
    return visitor.post(address, {"files": (BytesIO(path.read_bytes()), path.name)})


def finished(visitor):
    while "<progress>" in (page := visitor.get("/auftrag")).text:
        time.sleep(0.1)
    return page


def without_rows(students):
    return [{name: value for name, value in each.items() if name != "row"} for each in students]


def test_what_nobody_has_read_is_provisional_and_not_blank(exam):
    result = klausurwerk.grade(exam.folder)
    first, second, third, spare = result["students"]
    assert [first["fields"][id]["verdict"] for id in ("1a", "1e", "2a")] == ["correct", "review", "review"]
    assert [second["fields"][id]["verdict"] for id in ("1a", "1b.1", "2a")] == ["review", "blank", "review"]
    assert first["provisional"] and third["absent"] and spare["id"] is None
    assert any("not read yet" in each for each in result["warnings"])
    assert any("belong to no script" in each for each in result["warnings"])


def test_grading_without_a_desk_says_so_and_makes_none(tmp_path):
    done = run("grade", small_exam().copy_to(tmp_path).folder)
    assert (
        done.returncode == 2 and "the desk holds nothing" in done.stderr and not (tmp_path / "exam" / "desk").exists()
    )


def test_a_decision_has_who_and_when_and_can_be_undone(exam, lead):
    code = exam.codes[1]
    enter(lead, code, "1a", "11")
    enter(lead.colleague("Tutor A"), code, "1a", "22")
    assert re.search(r"\d\d\.\d\d\.20\d\d, \d\d:\d\d</td><td>Tutor A", lead.get("/verlauf").text)
    assert lead.post("/zurueck").status_code == 409  # the tutor's rests on it
    assert lead.post("/zurueck/2").location.endswith(f"/feld/1a/{code}")
    assert student(exam.folder, code)["fields"]["1a"]["answer"] == "11"
    assert lead.post("/zurueck").status_code == 303
    assert student(exam.folder, code)["fields"]["1a"]["verdict"] == "review"
    assert lead.get("/verlauf").text.count("zurückgenommen von Leitung") == 2


def test_markers_get_different_boxes_and_overwrite_nothing(exam, lead):
    markers = [lead.colleague(f"Tutor {number}") for number in range(8)]
    assert len({each.open("/feld/2a").location.rpartition("/")[2] for each in markers[:2]}) == 2

    def answer(number):
        return markers[number].post(f"/feld/1a/{exam.codes[1]}", {"seen": 0, "text": f"10{number}"})

    with ThreadPoolExecutor(8) as pool:
        responses = list(pool.map(answer, range(8)))
    statuses = [each.status_code for each in responses]
    assert sorted(statuses) == [303] + [409] * 7
    assert student(exam.folder, exam.codes[1])["fields"]["1a"]["answer"] == f"10{statuses.index(303)}"
    assert f"Tutor {statuses.index(303)} hat hier inzwischen" in responses[statuses.index(409)].text


def test_a_sample_of_the_accepted_is_shown(exam, lead, monkeypatch):
    monkeypatch.setattr(desk_module, "SAMPLE_SHARE", 0)
    assert lead.open(f"/feld/1a?nach={exam.codes[1]}").location.count("/feld/1a/") == 0
    monkeypatch.setattr(desk_module, "SAMPLE_SHARE", 1)
    assert "Stichprobe" in lead.get(f"/feld/1a?nach={exam.codes[1]}").text
    enter(lead, exam.codes[0], "1a", "1")
    assert "1 von 1 angenommenen" in lead.get("/").text


def test_an_accepted_reading_that_a_narrower_tolerance_makes_wrong_goes_to_a_person(exam):
    code = exam.codes[0]
    rounded = [
        field["id"]
        for field in exam.variants[0]["problems"][0]["fields"]
        if field["value"] and float(exam.right(0)[field["id"]].replace(",", ".")) != pytest.approx(field["value"], 1e-7)
    ]
    before = student(exam.folder, code)["fields"]
    write(exam.folder / "overrides.yaml", "grading: {tolerance: 0.0000001}")
    after = student(exam.folder, code)["fields"]
    assert {after[id]["verdict"] for id in rounded if before[id]["verdict"] == "correct"} == {"review"}


def test_the_reading_is_shown_with_follow_through(exam, lead):
    code, right = exam.codes[1], exam.right(1)
    halved = {id: f"{float(right[id].replace(',', '.')) / 2:.5g}" for id in ("1a", "1b.1")}
    enter(lead, code, "1a", halved["1a"])
    assert "Folgefehler" in lead.get(f"/lesung/1b.1/{code}?text={halved['1b.1']}").text
    assert "<mfrac>" in lead.get(f"/lesung/2a/{code}?text=EA/2").text
    assert "nicht lesbar" in lead.get(f"/lesung/1a/{code}?text=3//").text


def test_typed_text_stays_text(exam, lead):
    code, tutor = exam.codes[1], lead.colleague("<i>Tutor</i>")
    enter(tutor, code, "1a", HOSTILE)
    tutor.post(f"/aufgabe/1/{code}", {"seen 1a": 0, "note 1a": HOSTILE})
    lead.post(f"/name/{exam.codes[3]}", {"seen": 0, "matrikelnummer": "=1+1", "name": HOSTILE})
    for address in (f"/feld/1a/{code}", f"/aufgabe/1/{code}", f"/bogen/{code}", "/verlauf", f"/name/{exam.codes[3]}"):
        page = lead.get(address).text
        assert "&lt;script&gt;" in page and "<script>alert" not in page and "<i>" not in page and "{{7*7}}" in page
    assert "<script>" not in lead.get(f"/lesung/1a/{code}", query_string={"text": HOSTILE}).text
    sheet = openpyxl.load_workbook(BytesIO(lead.get("/export/answers.xlsx").data)).active
    assert {cell.data_type for row in sheet for cell in row if cell.value} == {"s"}
    assert student(exam.folder, code)["fields"]["1a"]["answer"] == HOSTILE


def test_names_are_hidden_while_marking(exam, lead):
    code, tutor = exam.codes[0], lead.colleague("Tutor")
    for address in ("/", "/noten", "/feld", f"/aufgabe/1/{code}", f"/bogen/{code}", "/skizzen"):
        for page in (each.get(address) for each in (lead, tutor)):
            assert page.status_code == 200 and "Testperson" not in page.text and "0000001" not in page.text
    foot = np.asarray(Image.open(BytesIO(tutor.get("/bild/seite/2").data)))[6 * 270 : 6 * 280, 6 * 12 : 6 * 100]
    named = np.asarray(Image.open(BytesIO(lead.get("/bild/scan/2").data)))[6 * 278 : 6 * 288, 6 * 22 : 6 * 110]
    assert foot.min() > 200 and named.min() < 128
    assert tutor.get("/bild/seite/1").status_code == 404
    for address in ("/seiten", "/bild/scan/1", f"/name/{code}", "/dateien", "/export/answers.xlsx", "/team"):
        assert (tutor.get(address).status_code, lead.get(address).status_code) == (403, 200)


def test_the_guard(exam, lead):
    def status(path, host=HOST, method="GET", **headers):
        return lead.client.open(
            path, base_url=f"http://{host}", method=method, headers=headers, buffered=True
        ).status_code

    own = f"/{lead.secret}"
    assert status(f"{own}/") == status(f"{own}/", Origin=f"http://{HOST}") == 200
    assert {status(each) for each in ("/", "/feld", "/static/desk.css", f"{own}x/", f"{own[:-1]}/", "/ä/")} == {403}
    assert status(f"{own}/", "example.org:8765") == status(f"{own}/", "127.0.0.1:1") == 403
    for headers in ({"Origin": "http://example.org"}, {"Origin": "null"}, {"Sec-Fetch-Site": "cross-site"}):
        assert status(f"{own}/zurueck", method="POST", **headers) == 403
    for path in (
        "static/../server.py",
        "static/%2e%2e/server.py",
        "key.json",
        "bild/loesung/..%2f..%2fexam/1",
        "export/desk.sqlite",
    ):
        assert status(f"{own}/{path}") == 404
    tutor = lead.colleague("Tutor")
    lead.post("/team", {"name": "Tutor", "withdraw": ""})
    assert tutor.get("/").status_code == 403
    assert lead.post(f"/feld/1a/{exam.codes[0]}", {"seen": 0, "text": "1" * 3000}).status_code == 413
    assert own_names(network=False) == ["127.0.0.1", "localhost"]


def test_pages_and_names_are_assigned_by_hand(exam, lead):
    code, spare = exam.codes[1], exam.codes[3]
    assert f"{code}</a> (Testperson, Zwei): Seite 4" in lead.get("/seiten").text
    assert lead.post("/seite/8", {"seen": 0, "bogen": "XXXX", "wo": "seite 4"}).status_code == 400
    assert lead.post("/seite/8", {"seen": 0, "bogen": "2", "wo": "seite 4"}).status_code == 303
    crop = Image.open(BytesIO(lead.get(f"/bild/feld/2a/{code}/8").data))
    assert np.asarray(crop.convert("L"))[crop.height // 2].min() < 120 and "Fehlende" not in lead.get("/seiten").text
    taken = lead.post(f"/name/{spare}", {"seen": 0, "matrikelnummer": "1"})
    assert taken.status_code == 400 and f"schon der Bogen {exam.codes[0]}" in taken.text
    lead.post(f"/name/{spare}", {"seen": 0, "matrikelnummer": "3"})
    students = klausurwerk.grade(exam.folder)["students"]
    assert [(each["id"], each["variant"], each["absent"]) for each in students][2:] == [("0000003", spare, False)]
    assert "Es ist nichts zu klären" in lead.get("/seiten").text


def test_an_empty_sheet_gets_no_grade_until_a_person_says_so(exam, lead, tmp_path):
    exam.scan(as_pdf(tmp_path / "empty.pdf", *exam.pages(2, {})))
    assert student(exam.folder, exam.codes[2])["grade"] is None and "Leere Bögen" in lead.get("/seiten").text
    lead.post(f"/abgabe/{exam.codes[2]}", {"present": "ja"})
    assert student(exam.folder, exam.codes[2])["grade"] == "5,0"


def test_criteria_and_points(exam, lead):
    code, sketch = exam.codes[0], next(e for e in exam.variants[0]["problems"][0]["fields"] if e["id"] == "1e")
    address = f"/aufgabe/1/{code}?feld=1e"
    assert lead.post(address, {"seen 1e": 0}).status_code == 400
    assert "aber nicht „99“" in lead.post(address, {"seen 1e": 0, "points 1e": "99"}).text
    assert lead.post(address, {"seen 1e": 0, "met 1e": ["1", "3"], "seen 1a": 0, "points 1a": "0,5"}).status_code == 303
    fields = student(exam.folder, code)["fields"]
    assert fields["1e"]["points"] == sketch["criteria"][0]["points"] + sketch["criteria"][2]["points"]
    assert fields["1a"]["points"] == 0.5
    assert lead.post(address, {"seen 1e": 0, "points 1e": "0"}).status_code == 409


def test_doubts_come_one_by_one_until_each_is_looked_at(tmp_path):
    variants = built(tmp_path, ["truss-virtual-forces"], variants=2)["variants"]
    last, lead = variants[0]["problems"][0]["fields"][-1], lead_of(tmp_path / "exam")
    rows = [faultless(each) for each in variants]
    for row in rows:
        row[last["id"]] = f"1,37*({row[last['id']]})"
    upload(lead, "/uebernehmen/tabelle", write_table(tmp_path / "table.csv", rows))
    assert [len(each["doubts"]) for each in klausurwerk.grade(tmp_path / "exam")["students"]] == [1, 1]
    for form in ({}, {f"seen {last['id']}": 0, f"points {last['id']}": f"{last['points']:g}"}):
        address = lead.open("/faelle/zweifel").location
        assert "Zweifelsfall:" in lead.get(address).text and lead.post(address, form).status_code == 303
    assert lead.open("/faelle/zweifel").location == f"/{lead.secret}/"
    students = klausurwerk.grade(tmp_path / "exam")["students"]
    assert sorted(each["points"] == each["max_points"] for each in students) == [False, True]


def test_a_key_of_the_release_opens_at_the_desk(tmp_path):
    folder = shutil.copytree(DATA / "format-1", tmp_path / "exam")
    expected, lead = klausurwerk.grade(folder, folder / "answers.csv")["students"], lead_of(folder)
    upload(lead, "/uebernehmen/tabelle", folder / "answers.csv")
    assert [each["points"] for each in klausurwerk.grade(folder)["students"]] == [each["points"] for each in expected]
    for address in (
        "/",
        "/noten",
        "/seiten",
        f"/bogen/{expected[0]['variant']}",
        f"/aufgabe/1/{expected[0]['variant']}",
    ):
        assert lead.get(address).status_code == 200


def test_a_table_and_overrides_go_in_and_out_with_the_same_results(tmp_path):
    variants = built(tmp_path, ["thermal-bar", {"template": "thermal-bar", "derivation": 2}], variants=2)["variants"]
    rows = [faultless(variants[0]), faultless(variants[0]) | {"1a": "3 oder 4", "1b.1": ""}]
    rows += [
        faultless(variants[0]) | {"matrikelnummer": "007", "1a": "-", "2e": ""},
        faultless(variants[1]) | {"2a": "1"},
    ]
    table, code = write_table(tmp_path / "table.csv", rows), variants[0]["id"]
    decisions = {f"{code}-2": {"1a": {"answer": "3"}, "1b.1": {"points": 0.5, "note": "Ansatz"}}, "007": {"2e": "K1"}}
    overrides = write(tmp_path / "o.yaml", {"grading": {"pass_mark": "30 %"}, "drop": ["1d.2"], "students": decisions})
    expected = without_rows(klausurwerk.grade(tmp_path / "exam", table, overrides=overrides)["students"])

    lead = lead_of(tmp_path / "exam")
    assert upload(lead, "/uebernehmen/tabelle", table).status_code == 200
    assert upload(lead, "/uebernehmen/entscheidungen", overrides).status_code == 200
    again = upload(lead, "/uebernehmen/tabelle", table).text
    assert "0 Einträge" in again and "An 1 Stelle" in again
    at_desk = without_rows(klausurwerk.grade(tmp_path / "exam")["students"])
    assert sorted(at_desk, key=repr) == sorted(expected, key=repr)
    out = tmp_path / "out"
    assert run("export", "desk", tmp_path / "exam", "--out", out).returncode == 0
    exported = klausurwerk.grade(tmp_path / "exam", out / "answers.xlsx", overrides=out / "overrides.yaml")
    assert without_rows(exported["students"]) == at_desk
    assert run("export", "desk", tmp_path / "exam", "--out", out).returncode == 2
    refusal = upload(lead, "/uebernehmen/tabelle", write(tmp_path / "bad.csv", "variant;1a\nXXXX;1\n"))
    assert refusal.status_code == 400 and "bad.csv:2" in refusal.text and "incoming" not in refusal.text


def test_a_file_of_overrides_counts_until_it_is_taken_over(exam, lead):
    code = exam.codes[0]
    write(exam.folder / "overrides.yaml", {"students": {code: {"1e": 1}}})
    lead.post(f"/aufgabe/1/{code}", {"seen 1e": 0, "points 1e": "0,5"})
    assert student(exam.folder, code)["fields"]["1e"]["points"] == 1
    lead.post("/uebernehmen/entscheidungen", {"beside_key": ""})
    lead.post(f"/aufgabe/1/{code}", {"seen 1e": seen_in(lead.get(f"/aufgabe/1/{code}"), "seen 1e"), "points 1e": "0"})
    assert student(exam.folder, code)["fields"]["1e"]["points"] == 0


def test_the_pass_mark_moves_the_grades_and_finds_the_students_just_below(tmp_path):
    variants = built(tmp_path, [{"template": "thermal-bar", "points": 20, "derivation": 10}], variants=3)["variants"]
    rows = [faultless(each) | {"1e": points} for each, points in zip(variants, ("0", "1,5", "10"), strict=True)]
    lead = lead_of(tmp_path / "exam")
    upload(lead, "/uebernehmen/tabelle", write_table(tmp_path / "table.csv", rows))
    passed = {limit: re.search(r'"passed">(\d)', lead.get(f"/noten?grenze={limit}").text)[1] for limit in (10, 11, 12)}
    assert passed == {10: "3", 11: "2", 12: "1"}
    below = lead.get("/noten?grenze=12").text.partition("Knapp unter")[2]
    assert [each["id"] in below for each in variants] == [False, True, False]
    lead.post("/grenze", {"seen": 0, "grenze": "11.5"})
    assert [each["grade"] for each in klausurwerk.grade(tmp_path / "exam")["students"]] == ["5,0", "4,0", "1,0"]


@pytest.mark.parametrize("engine", ENGINES)
def test_the_feedback_shows_the_crops(exam, engine):
    klausurwerk.grade(exam.folder, feedback=True, engine=engine)
    for name, count in (("0000001", 3), ("0000002", 2)):  # the pages with boxes or a sketch that were placed
        pages = pypdf.PdfReader(exam.folder / "results" / "feedback" / f"{name}.pdf").pages
        assert sum(len(page.images) for page in pages) == count


def test_a_rebuild_keeps_the_desk_and_another_exam_does_not_get_it(exam, lead, tmp_path):
    enter(lead, exam.codes[1], "1a", "4711")
    roster = write(tmp_path / "longer.csv", f"{ROSTER}0000004;Testperson, Vier\n")
    file = small_exam().folder.parent / "exam.yaml"
    (late,) = klausurwerk.build(file, roster=roster, out=exam.folder, engine="typst")["added"]
    assert student(exam.folder, exam.codes[1])["fields"]["1a"]["answer"] == "4711"
    assert lead.get(f"/bogen/{late}").status_code == 200
    klausurwerk.build(file, seed=4, out=exam.folder, engine="none", force=True)
    assert [path.parent.name[:8] for path in exam.folder.glob("**/desk")] == ["replaced"]
    build_small(tmp_path / "other", seed=5, engine="none")
    shutil.copytree(next(exam.folder.glob("**/desk")), tmp_path / "other" / "exam" / "desk")
    with pytest.raises(klausurwerk.InputError, match="another exam"):
        klausurwerk.grade(tmp_path / "other" / "exam")


def test_a_broken_scan_is_refused_at_the_desk(exam, lead, tmp_path):
    upload(lead, "/scannen", write(tmp_path / "kaputt.pdf", "%PDF-1.7 and no more"))
    page = finished(lead).text
    assert "nicht geklappt" in page and "<li>kaputt.pdf: this file is damaged" in page
    assert not list((exam.folder / "desk" / "incoming").iterdir())
    too_large = lead.post(
        "/scannen", content_type="multipart/form-data; boundary=x", environ_overrides={"CONTENT_LENGTH": str(2**31)}
    )
    assert too_large.status_code == 413


def test_a_desk_of_format_1_opens_whole(tmp_path):
    folder = shutil.copytree(DATA / "desk-1", tmp_path / "exam")
    (first, second), lead = klausurwerk.grade(folder)["students"], lead_of(folder)
    assert (first["id"], first["points"], first["grade"]) == ("0000001", 19, "1,0")
    assert (second["id"], second["fields"]["1a"]["answer"], second["fields"]["1a"]["points"]) == ("0000002", "4711", 2)
    assert lead.get(f"/bild/feld/1a/{first['variant']}/1").mimetype == "image/jpeg"
    assert "zurückgenommen von Leitung" in lead.get("/verlauf").text
    with closing(sqlite3.connect(folder / "desk" / "desk.sqlite")) as connection:
        connection.execute("PRAGMA user_version = 2")
    with pytest.raises(klausurwerk.InputError, match="needs a newer"):
        klausurwerk.grade(folder)
    (folder / "desk" / "desk.sqlite").write_bytes(b"no database" * 200)
    with pytest.raises(klausurwerk.InputError, match="damaged"):
        klausurwerk.grade(folder)
