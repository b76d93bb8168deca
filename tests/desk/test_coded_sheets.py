"""The corner codes, boxes.json and the pages for the Rechenweg, held against the rendered pages."""

import json

import numpy as np
import pypdf
import pytest
import zxingcpp

import klausurwerk
from klausurwerk.simulation.filling import PER_MM, empty_pages
from scans import ROSTER, small_exam
from support import ENGINES, ROOT, built, fields_of, pdf_text, write


def codes_on(page):
    """The text and the rectangle in mm of each QR code."""
    found = {}
    for each in zxingcpp.read_barcodes(page):
        corner, far = each.position.top_left, each.position.bottom_right
        found[each.text] = [edge / PER_MM for edge in (corner.x, corner.y, far.x, far.y)]
    return found


def is_framed(page, left, top, width, height):
    dark = np.asarray(page) < 200
    x, y, far_x, far_y = (round(edge * PER_MM) for edge in (left, top, left + width, top + height))
    lines = [dark[row - 3 : row + 4, x + 4 : far_x - 4].any(axis=0) for row in (y, far_y)]
    lines += [dark[y + 4 : far_y - 4, column - 3 : column + 4].any(axis=1) for column in (x, far_x)]
    return all(line.all() for line in lines) and not dark[y + 5 : far_y - 5, x + 5 : far_x - 5].any()


@pytest.mark.parametrize("engine", ENGINES)
def test_each_page_has_three_codes_and_each_field_its_place(engine, tmp_path):
    problems = [
        {"template": "thermal-bar", "derivation": 3, "work_pages": 2, "options": {"sketches": True}},
        {"template": "euler-buckling"},
        {"template": "thermal-bar", "mode": "symbolic", "work_pages": 0},
    ]
    roster = write(tmp_path / "roster.csv", "".join(ROSTER.splitlines(keepends=True)[:2]))
    (variant,) = built(tmp_path, problems, engine=engine, roster=roster, format=2, work_pages=True)["variants"]
    sheet = json.loads((tmp_path / "exam" / "boxes.json").read_bytes())["variants"][variant["id"]]
    pages, pdf = (
        list(empty_pages(tmp_path / "exam", variant["id"])),
        tmp_path / "exam" / "sheets" / f"{variant['id']}.pdf",
    )
    assert sheet["pages"] == len(pages) and list(sheet["fields"]) == [field["id"] for field in fields_of(variant)]

    texts = []
    for page in pages:
        small = {text: rect for text, rect in codes_on(page).items() if "|" not in text}
        texts += small
        assert sorted((x > 105, y > 148) for x, y, *_ in small.values()) == [(False, True), (True, False), (True, True)]
        for left, top, right, bottom in small.values():
            assert min(left, top, 210 - right, 297 - bottom) > 8 and right - left < 12
    assert len(set(texts)) == 3 * len(pages)
    assert all(variant["id"] in text and "0000001" not in text and "TEST" not in text.upper() for text in texts)

    for field in fields_of(variant):
        place = sheet["fields"][field["id"]]
        assert field["kind"] == "manual" or is_framed(pages[place["page"] - 1], *place["box"]), field["id"]
    read = pypdf.PdfReader(pdf).pages
    assert not any(page.get("/Annots") for page in read)
    working = [number for number, page in enumerate(read, 1) if "Rechenweg zu Aufgabe" in page.extract_text()]
    assert working == [*sheet["problems"]["1"][-2:], sheet["problems"]["2"][-1]]
    assert sheet["fields"]["1f"]["page"] == working[0] and "karierten Seiten" in pdf_text(pdf)
    assert "anker" not in pdf.with_suffix(".tex").read_text("utf-8")


@pytest.mark.parametrize("engine", ENGINES)
def test_a_copied_layout_with_other_margins_gets_codes_and_places_too(engine, tmp_path):
    for layout in (ROOT / "templates" / "pages").glob("page.*.j2"):
        write(tmp_path / layout.name, layout.read_text("utf-8").replace("27mm", "33mm").replace("10.5mm", "13mm"))
    (variant,) = built(tmp_path, ["thermal-bar"], engine=engine, variants=1)["variants"]
    places = json.loads((tmp_path / "exam" / "boxes.json").read_bytes())["variants"][variant["id"]]["fields"]
    pages = list(empty_pages(tmp_path / "exam", variant["id"]))
    assert len(codes_on(pages[1])) == 3 and len(places) == len(fields_of(variant))
    assert all(is_framed(pages[each["page"] - 1], *each["box"]) for each in places.values())


def test_the_codes_can_be_turned_off(tmp_path):
    (variant,) = built(tmp_path, ["thermal-bar"], engine="typst", variants=1, corner_codes=False)["variants"]
    cover, page = empty_pages(tmp_path / "exam", variant["id"])
    assert (len(codes_on(cover)), len(codes_on(page))) == (1, 0) and (tmp_path / "exam" / "boxes.json").exists()
    assert "Ecken" not in pdf_text(tmp_path / "exam" / "sheets" / f"{variant['id']}.pdf")


def test_a_sheet_stays_the_same_byte_for_byte(tmp_path):
    exam = small_exam()
    klausurwerk.build(
        exam.folder.parent / "exam.yaml", roster=exam.folder.parent / "roster.csv", out=tmp_path, engine="typst"
    )
    for name in ("boxes.json", f"sheets/{exam.codes[0]}.pdf"):
        assert (tmp_path / name).read_bytes() == (exam.folder / name).read_bytes()


def test_an_exercise_sheet_has_no_work_pages(tmp_path):
    with pytest.raises(klausurwerk.InputError, match="no work_pages"):
        built(tmp_path, ["thermal-bar"], layout="exercise", work_pages=1)
