"""QR code, print file, lists, groups, late registrations, exercise sheets, and a lecturer's own wording."""

import json
import re

import openpyxl
import pypdf
import pypdfium2
import pytest
import zxingcpp
from PIL import Image

import klausurwerk
from klausurwerk.paper.corner_codes import CornerCode
from problem_files.test_own_templates import CHAIN
from support import (
    ENGINES,
    built,
    faultless,
    fields_of,
    graded,
    needs_latex,
    pdf_text,
    snapshot,
    write,
    write_table,
)

BAR = ["thermal-bar"]
STUDENTS = [("300", "Test, Zora"), ("100", "Test, Berta"), ("200", "Test, Ännie")]


def roster(folder, students):
    return write(folder / "roster.csv", "Matrikelnummer;Name\n" + "".join(f"{id};{name}\n" for id, name in students))


def rendered(path, page=0, dpi=150):
    with pypdfium2.PdfDocument(path) as document:
        return document[page].render(dpi / 72).to_pil()


@pytest.mark.parametrize("engine", ENGINES)
def test_the_qr_code_and_the_logo(tmp_path, engine):
    Image.new("RGB", (300, 100), (255, 0, 0)).save(tmp_path / "Logo ä.jpg")
    entries = {"title": "Prüfung & Co", "date": "2027-02-12", "logo": "Logo ä.jpg", "variants": 1}
    code = built(tmp_path, BAR, engine=engine, **entries)["variants"][0]["id"]
    for dpi in (100, 300):
        page = rendered(tmp_path / "exam" / "sheets" / f"{code}.pdf", dpi=dpi)
        texts = [each.text for each in zxingcpp.read_barcodes(page) if not CornerCode.read(each.text)]
        assert texts == [f"Prüfung & Co | 12.02.2027 | {code}"]
    red, green, _ = page.convert("RGB").getpixel((round(50 / 25.4 * 300), round(38 / 25.4 * 300)))
    assert red > 240 and green < 20


def test_the_print_file_and_the_lists(tmp_path):
    problems = [*BAR, "thin-walled-tube"]
    variants = built(tmp_path, problems, roster=roster(tmp_path, STUDENTS), engine="typst", spares=1)["variants"]
    out, order = tmp_path / "exam", [variants[index]["id"] for index in (1, 0, 2, 3)]
    pages = [page.extract_text() for page in pypdf.PdfReader(out / "print" / "all-sheets.pdf").pages]
    assert [re.findall(r"Variante (\w{4})", page) for page in pages] == [
        found for code in order for found in ([code], [code], [code], [])
    ]
    assert all("200" in page and "Ännie" in page for page in pages[:3]) and not pages[3].strip()
    listed = pdf_text(out / "print" / "sign-in.pdf")
    assert (
        f"1 Test, Ännie 200 {order[0]} 2 Test, Berta 100 {order[1]} 3 Test, Zora 300 {order[2]} 4 {order[3]}" in listed
    )
    head, *rows = openpyxl.load_workbook(out / "marking" / "marking-key.xlsx").active.iter_rows(values_only=True)
    assert [row[0] for row in rows] == sorted(order) and all(
        code in pdf_text(out / "marking" / "marking-key.pdf") for code in order
    )
    copied = [
        {"variant": row[0]} | {id: text.split(" = ")[1] for id, text in zip(head[1:], row[1:], strict=True)}
        for row in rows
    ]
    assert [student["points"] for student in graded(tmp_path, copied)] == [36] * 4


def test_groups_and_spares(tmp_path):
    key = built(tmp_path, BAR, roster=roster(tmp_path, STUDENTS), groups=2, spares=2)
    variants = key["variants"]
    assert [(each["group"], bool(each["student"])) for each in variants] == list(
        zip("ABABA", [True] * 3 + [False] * 2, strict=True)
    )
    assert variants[0]["problems"] == variants[2]["problems"] != variants[1]["problems"] == variants[3]["problems"]
    assert "Gruppe B" in (tmp_path / "exam" / "sheets" / f"{variants[1]['id']}.tex").read_text("utf-8")
    result = klausurwerk.grade(tmp_path / "exam", write_table(tmp_path / "t.csv", list(map(faultless, variants))))
    assert [student["points"] for student in result["students"]] == [20] * 5 and not result["warnings"]


@pytest.mark.parametrize(("engine", "groups"), [("typst", 0), ("none", 2)])
def test_a_late_registration_changes_nobody_else(tmp_path, engine, groups):
    def build(students, **more):
        result = klausurwerk.build(
            tmp_path / "exam.yaml", out=out, engine=engine, roster=roster(tmp_path, students), **more
        )
        return result, json.loads((out / "key.json").read_text("utf-8"))["variants"]

    out = tmp_path / "exam"
    first = built(tmp_path, BAR, roster=roster(tmp_path, STUDENTS), engine=engine, spares=1, groups=groups)["variants"]
    pages = {name: data for name, data in snapshot(out).items() if name.startswith(("sheets", "solutions"))}
    assert build(STUDENTS[::-1])[1] == first
    write(out / "answers.csv", "filled in")
    result, variants = build([("050", "Test, Spät"), *STUDENTS])
    assert variants[:4] == first and [each["student"]["id"] for each in variants[4:]] == ["050"]
    assert result["added"] == [variants[4]["id"]] and pages.items() <= snapshot(out).items()
    assert (out / "answers.csv").read_text() == "filled in" and f"add a row for {variants[4]['id']}" in result[
        "warnings"
    ][0]
    assert (
        openpyxl.load_workbook(out / "answers.xlsx").active["B7"].value == "050" and not (out / "replaced-1").exists()
    )
    assert build([*STUDENTS, ("50", "Test, Spät")], force=True)[1][:4] == first
    result, again = build([*STUDENTS[1:], ("50", "Test, Spät")])
    assert again[:4] == first and "student 300 is no longer on the roster" in result["warnings"][-1]
    with pytest.raises(klausurwerk.InputError, match="different key"):
        build([("999", "Test, Fremd")])


@needs_latex
def test_latex_gives_the_same_pdf_again(tmp_path):
    write(tmp_path / "own.yaml", CHAIN)
    for name in "ab":
        built(tmp_path / name, ["../own.yaml"], variants=1, engine="latex")
    assert snapshot(tmp_path / "a" / "exam" / "sheets") == snapshot(tmp_path / "b" / "exam" / "sheets")


@pytest.mark.parametrize("shown", [False, True])
def test_exercise_sheets(tmp_path, shown):
    variant = built(tmp_path, BAR, layout="exercise", short_results=shown, variants=1, engine="typst")["variants"][0]
    path = tmp_path / "exam" / "sheets" / f"{variant['id']}.pdf"
    number = f"{abs(fields_of(variant)[0]['value']):.4g}".replace(".", ",")
    text = pdf_text(path)
    assert len(pypdf.PdfReader(path).pages) == 1 and "Matrikelnummer" not in text and "Ergebnisse" not in text
    assert ("Zur Kontrolle" in text, number in text.replace(" ", "")) == (shown, shown)


def test_an_exam_never_has_short_results(tmp_path):
    with pytest.raises(klausurwerk.InputError, match="need 'layout: exercise'"):
        built(tmp_path, BAR, short_results=True)


@pytest.mark.parametrize("engine", ENGINES)
def test_own_wording_and_layout(tmp_path, engine):
    write(tmp_path / "exam.j2", "{% block notes %}Spielregeln{% endblock %}")
    write(tmp_path / "templates" / "thermal-bar.j2", "{% block title %}Heißer Stab{% endblock %}")
    write(tmp_path / "templates" / "pages" / "feedback.j2", "{% block title %}Einsicht{% endblock %}")
    write(
        tmp_path / "page.tex.j2",
        '<% extends "default/page.tex.j2" %><% block preamble %>\\cfoot{Eigener Fuß}<% endblock %>',
    )
    write(
        tmp_path / "page.typ.j2",
        '<% extends "default/page.typ.j2" %><% block preamble %>#set page(footer: [Eigener Fuß])<% endblock %>',
    )
    variant = built(tmp_path, BAR, variants=1, engine=engine)["variants"][0]
    text = pdf_text(tmp_path / "exam" / "sheets" / f"{variant['id']}.pdf")
    assert all(words in text for words in ("Spielregeln", "Heißer Stab", "Eigener Fuß", "Matrikelnummer"))
    graded(tmp_path, [faultless(variant)], feedback=True, engine="typst")
    assert "Einsicht" in pdf_text(next((tmp_path / "exam" / "results" / "feedback").glob("*.pdf")))
    assert built(tmp_path / "other", BAR, variants=1)["variants"][0]["problems"][0]["title"] != "Heißer Stab"


def test_own_wording_reaches_other_processes(tmp_path):
    write(tmp_path / "exam.j2", "{% block notes %}Spielregeln{% endblock %}")
    write(tmp_path / "exam.yaml", {"title": "T", "problems": BAR})
    klausurwerk.build(tmp_path / "exam.yaml", out=tmp_path / "exam", engine="none", jobs=2)
    assert [b"Spielregeln" in data for data in snapshot(tmp_path / "exam" / "sheets").values()] == [True] * 4


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("exam.j2", "\n{% block notez %}x{% endblock %}", "did you mean 'notes'"),
        ("exam.j2", "\n{% block notes %}{% if %}{% endblock %}", "not valid Jinja2"),
        ("exam.j2", "\n{% block notes %}{{ nothing }}{% endblock %}", "'nothing' is undefined"),
        ("exam.j2", "\n{% block notes %}$a +${% endblock %}", "incomplete"),
        ("exam.j2", "\n{% block notes %}{{ ''.__class__.__mro__ }}{% endblock %}", "unsafe"),
        ("exam.j2", "\n{% block notes %}{{ lipsum.__globals__ }}{% endblock %}", "unsafe"),
        ("exam.j2", "\n{% block notes %}{{ 'a' * 99999999999 }}{% endblock %}", "not allowed"),
        ("exam.j2", "\n{% block notes %}{{ cycler(1) }}{% endblock %}", "not safely callable"),
        ("exam.j2", "\n{% block notes %}{% include '../../../etc/hostname' %}{% endblock %}", "etc/hostname"),
        ("page.tex.j2", "\n<% if %>", "not valid Jinja2"),
    ],
)
def test_faulty_wording(tmp_path, name, text, cause):
    path = write(tmp_path / name, text)
    with pytest.raises(klausurwerk.InputError, match=cause) as caught:
        built(tmp_path, BAR, variants=1)
    assert (caught.value.file, caught.value.line) == (str(path), 2)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_layout_cannot_read_other_files(tmp_path, engine):
    secret = write(tmp_path / "secret.tex", "geheim").as_posix()
    write(
        tmp_path / "page.tex.j2",
        f'<% extends "default/page.tex.j2" %><% block preamble %>\\AtEndDocument{{\\input{{{secret}}}}}<% endblock %>',
    )
    write(
        tmp_path / "page.typ.j2",
        f'<% extends "default/page.typ.j2" %><% block preamble %>#read("{secret}")<% endblock %>',
    )
    with pytest.raises(klausurwerk.InputError, match="with this layout"):
        built(tmp_path, BAR, variants=1, engine=engine)
