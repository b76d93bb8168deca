"""The composer in Chromium, by keyboard, at the size of a laptop."""

import json

import pypdf
import pytest
from playwright.sync_api import expect

import klausurwerk
from browsing import chromium, follow, needs_chromium, press, served, shoot
from support import DATA, ROOT, fields_of, write

pytestmark = needs_chromium


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


LAPTOP = (1366, 768)


def settled(page):
    expect(page.locator("body")).not_to_have_class("busy")


def enter(page, label, text):
    field = page.get_by_label(label).first
    field.focus()
    if field.evaluate("element => element.tagName") == "SELECT":
        field.select_option(label=text)
    else:
        field.fill(text)
        page.keyboard.press("Tab")
    settled(page)


def hit(page, key):
    page.evaluate("document.activeElement.blur()")
    page.keyboard.press(key)
    settled(page)


def sheet_of(page):
    return page.locator("#pages img").first.get_attribute("src")


def test_from_an_empty_folder_to_a_built_exam(browser, tmp_path):
    (folder := tmp_path / "tm2").mkdir()
    with served(browser, folder, LAPTOP) as page:
        shoot(page, "composer-gallery")
        assert not list(folder.iterdir())
        follow(page, ".tile[value=thermal-bar]")
        press(page, "h")
        follow(page, ".tile[value=thin-walled-tube]")
        enter(page, "Punkte", "12,5")
        enter(page, "Querschnitt", "Kasten")
        follow(page, "#hoch")
        expect(page.locator(".problems a").first).to_contain_text("12,5 P.")
        follow(page, "Deckblatt")
        enter(page, "Titel", "Testklausur: <b>Mechanik</b> #1")
        enter(page, "Gruppen", "2")
        enter(page, "Bearbeitungszeit", "90")
        expect(page.locator("#totals")).to_contain_text("von 90 Minuten")
        shoot(page, "composer-cover")

        follow(page, "Aufgaben")
        follow(page, "Gruppe B")
        first = sheet_of(page)
        hit(page, "n")
        liked = sheet_of(page)
        hit(page, "g")
        expect(page.locator("#actions")).to_contain_text("behalten für Gruppe B")
        assert first != liked == sheet_of(page)
        shoot(page, "composer-problem")
        follow(page, "Gruppe A")
        hit(page, "n")
        follow(page, "Gruppe B")
        assert sheet_of(page) == liked

        follow(page, "Erzeugen")
        page.get_by_label("Teilnehmerliste").set_input_files(DATA / "rosters" / "ilias-members.csv")
        page.get_by_role("button", name="Liste einlesen").focus()
        press(page, "Enter")
        expect(page.locator("main")).to_contain_text("3 Personen gelesen, 2 ausgelassen")
        expect(page.locator(".finding")).to_contain_text("Helfer, Tim")
        follow(page, "#build")
        shoot(page, "composer-progress")
        expect(page.get_by_role("status")).to_have_text("Fertig")
        shoot(page, "composer-built")
        for name in ("Druckdatei mit allen Bögen", "Musterlösungen"):
            with page.expect_download() as started:
                page.get_by_role("link", name=name).press("Enter")
            assert "Gruppe B" in " ".join(each.extract_text() for each in pypdf.PdfReader(started.value.path()).pages)
        follow(page, "Weiter zur Korrektur")
        expect(page.locator("header")).to_contain_text("Testklausur: <b>Mechanik</b> #1")
        follow(page, "Stapel")
        assert page.url.endswith("/korrektur/seiten")

    roster = DATA / "rosters" / "ilias-members.csv"
    klausurwerk.build(folder / "exam.yaml", roster=roster, out=tmp_path / "again", engine="none")
    key = (folder / "out" / "exam" / "key.json").read_bytes()
    assert key == (tmp_path / "again" / "key.json").read_bytes()
    first, second, _ = json.loads(key)["variants"]
    assert [each["problems"][0]["template"] for each in (first, second)] == [
        "thin-walled-tube",
        "pinned/thin-walled-tube-1.yaml",
    ]
    assert [each["points"] for each in fields_of(first)] == [each["points"] for each in fields_of(second)]


def test_an_own_file_is_edited_beside_its_pages_and_an_editors_change_shows(browser, tmp_path):
    own = write(tmp_path / "frame.yaml", (ROOT / "examples" / "own-frame.yaml").read_text("utf-8"))
    exam = write(tmp_path / "exam.yaml", "title: Testklausur\nproblems:\n  - frame.yaml\n")
    with served(browser, exam, LAPTOP) as page:
        exam.write_text("title: Im Editor geändert\nproblems:\n  - frame.yaml\n", "utf-8")
        expect(page.locator("header")).to_contain_text("Im Editor geändert")
        follow(page, "frame.yaml bearbeiten")
        text, before, field = own.read_text("utf-8"), sheet_of(page), page.get_by_label("Text der Datei")
        field.fill(text.replace("to: c", "to: cc", 1))
        line = text[: text.index("to: c")].count("\n") + 1
        expect(page.locator("#gutter .faulty")).to_have_text(str(line))
        expect(page.locator("#fault")).to_contain_text("did you mean 'c'")
        shoot(page, "composer-editor")
        field.fill(changed := text.replace("title: ", "title: Kleiner "))
        expect(page.locator("#pages img").first).not_to_have_attribute("src", before)
        assert own.read_text("utf-8") == text
        press(page, "Control+s")
        assert own.read_text("utf-8") == changed
