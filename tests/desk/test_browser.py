"""The desk in Chromium, by keyboard. With SCREENSHOTS set to a folder, each step is saved there."""

import re
import zipfile

import openpyxl
import pytest
from playwright.sync_api import expect

import klausurwerk
from browsing import chromium, follow, needs_chromium, press, served, shoot
from scans import scanned_exam, small_exam
from support import fields_of

pytestmark = needs_chromium


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


def download(page, name):
    follow(page, "Übersicht")
    with page.expect_download() as started:
        page.get_by_role("button", name=name).press("Enter")
    return started.value.path()


def test_from_the_scans_to_the_grade_list(browser, tmp_path):
    exam = small_exam().copy_to(tmp_path)
    first, second, _, spare = exam.codes
    written = {first: exam.right(0), second: exam.right(1) | {"1a": "7777", "2a": "3 oder 4"}, spare: exam.right(3)}
    with served(browser, exam.folder) as page:
        follow(page, "Dateien")
        page.get_by_label("Scans", exact=True).set_input_files(scanned_exam().folder.parent / "stack.pdf")
        page.get_by_role("button", name="Scans einlesen").press("Enter")
        page.wait_for_url("**/seiten")
        shoot(page, "stack")
        follow(page, "#unplaced a")
        page.keyboard.type(second.lower())
        page.keyboard.press("Tab")
        page.keyboard.type("4")
        shoot(page, "page")
        page.keyboard.press("Shift+Tab")
        press(page, "Enter")
        follow(page, "#unnamed a")
        page.keyboard.type("3")
        shoot(page, "name")
        press(page, "Enter")

        expect(page.get_by_text("Es ist nichts zu klären")).to_be_visible()
        press(page, "Enter")
        while match := re.search(r"/feld/([\w.]+)/(\w+)", page.url):
            id, code = match.groups()
            assert page.evaluate("document.querySelector('.crop').naturalWidth") > 500
            if page.input_value("#text") == written[code][id]:
                shoot(page, f"box-{written[code][id] == '7777'}")
                press(page, "Enter")
            elif written[code][id] == exam.right(exam.codes.index(code))[id]:
                press(page, "#")
            else:
                page.keyboard.type(written[code][id])
                expect(page.locator("output .verdict")).to_have_text("offen" if id == "2a" else "falsch")
                shoot(page, "box-typed")
                press(page, "Enter")

        press(page, "Enter")
        keys = {first: "#", second: "0", spare: "13"}
        while match := re.search(r"/aufgabe/1/(\w+)", page.url):
            page.keyboard.type(keys[match[1]])
            shoot(page, "sketch")
            press(page, "Enter")
        press(page, "Control+z")
        page.keyboard.type(keys[re.search(r"/aufgabe/1/(\w+)", page.url)[1]])
        press(page, "Enter")

        expect(page.locator("#reviews b")).to_have_text("1")
        follow(page, "#reviews")
        page.keyboard.type("1,5")
        shoot(page, "review")
        press(page, "Enter")
        expect(page.locator("#reviews b")).to_have_text("0")
        expect(page.locator("#passed")).to_have_text("3")
        page.get_by_label("Bestehensgrenze").press("End")
        expect(page.locator("#passed")).to_have_text("1")
        shoot(page, "overview")
        rows = list(openpyxl.load_workbook(open(download(page, "Notenliste"), "rb")).active.values)[1:]  # noqa: SIM115
        assert sorted(zipfile.ZipFile(download(page, "Seiten für die Einsicht")).namelist()) == [
            f"000000{n}.pdf" for n in (1, 2, 3)
        ]

    students = klausurwerk.grade(exam.folder)["students"]
    assert [(row[0], row[2]) for row in rows] == [(each["id"], each["grade"]) for each in students]
    not_met = next(each for each in fields_of(exam.variants[3]) if each["id"] == "1e")["criteria"][1]
    assert [students[0]["points"], students[2]["points"]] == [40, 40 - not_met["points"]]
    assert [students[1]["fields"][id]["points"] for id in ("1b.1", "1e", "2a")] == [0, 0, 1.5]
    assert students[1]["fields"]["1a"]["answer"] == "7777"
    assert not any(each["provisional"] for each in students)


def test_a_script_is_typed_in_and_a_kill_loses_nothing(browser, tmp_path):
    exam = small_exam().copy_to(tmp_path)
    answers = exam.right(1) | {"1b.1": "", "1c.1": "#", "1e": "K1 K2 K3", "2a": "4711"}
    with served(browser, exam.folder) as page:
        follow(page, "Bogen")
        page.keyboard.type("0000002")
        press(page, "Enter")
        ids = [field["id"] for field in fields_of(exam.variants[1])]
        for id in ids:
            page.keyboard.type(f"{answers[id]}\n")
        expect(page.locator("#next")).to_be_focused()
        expect(page.locator(".row.open")).to_have_count(0)
        expect(page.locator("[id='2a'] .verdict")).to_have_text("falsch")
        shoot(page, "typing")
    student = klausurwerk.grade(exam.folder)["students"][1]
    verdicts = {id: each["verdict"] for id, each in student["fields"].items()}
    assert verdicts == dict.fromkeys(ids, "correct") | {"1b.1": "blank", "2a": "wrong"} and not student["provisional"]
