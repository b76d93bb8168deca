"""The composer's pages without a browser, and its changes to the text of an exam file."""

import json
import re
import time
from pathlib import Path

import pytest
from werkzeug.test import Client

from klausurwerk import InputError
from klausurwerk.composer import forms
from klausurwerk.composer.exam_text import ExamText
from klausurwerk.composer.folder import ExamFolder
from klausurwerk.composer.previews import Previews
from klausurwerk.families import catalogue
from klausurwerk.files.yamlfile import read_yaml
from klausurwerk.web.access import DeskUser, Links
from klausurwerk.web.application import composer_application
from support import ROOT, built, pdf_text, snapshot, write

TEXT = """# Winter
format: 2
title: 'Testklausur'   # on the cover
date: 2027-02-12
seed: 0815
problems:
  # the easy one
  - {template: thermal-bar, points: 20}  # as last year

  # the tube
  - template: thin-walled-tube
    options:
      section: box   # not round
  - thermal-bar
# marks
grading: {pass_mark: 45 %}
"""


class Composer:
    def __init__(self, path, user=DeskUser("Testperson", leads=True)):  # noqa: B008
        self.folder, links = ExamFolder(path), Links("http://localhost")
        self.client, self.root = Client(composer_application(self.folder, links, ["localhost"])), f"/{links.add(user)}"

    def get(self, path, **more):
        return self.client.get(self.root + path, follow_redirects=True, **more)

    def post(self, path, data=None, **more):
        form = {"version": self.folder.read(self.folder.exam).version} | (data or {})
        return self.client.post(self.root + path, data=form, **more)

    def finished_build(self):
        while 'id="running"' in (page := self.get("/erzeugen").text):
            time.sleep(0.3)
        return page


def text_of(text=TEXT, name="exam.yaml"):
    return ExamText(text, Path(name))


def test_a_change_keeps_comments_order_and_spelling():
    values = {("problems", 0, "points"): "12.5", ("problems", 1, "options", "sketches"): "true", ("groups",): "2"}
    expected = TEXT.replace("points: 20}", "points: 12.5}").replace("problems:", "groups: 2\nproblems:")
    expected = expected.replace("# not round\n", "# not round\n      sketches: true\n")
    assert re.sub(" +#", " #", text_of().with_values(values)) == re.sub(" +#", " #", expected)


def test_values_stay_as_they_are_spelled_and_new_ones_stay_text():
    odd = "title: 1e3\ncodes: True\nseed: +3\ndate: 2027-13-45\nduration: 1.10\n"
    assert text_of(odd).with_values({("examiner",): "null"}) == odd + "examiner: 'null'\n"


def test_a_problem_is_moved_and_removed_with_its_comments():
    head, easy, tube, short, tail = re.split(r"(?m)^(?=  # the easy|\n  # the tube|  - thermal-bar|# marks)", TEXT)
    assert text_of().in_order([1, 2, 0]) == head + tube + short + easy + tail
    assert text_of().in_order([0, 2]) == head + easy + short + tail
    assert text_of(text_of().in_order([])).problems == []


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("exam.yaml", TEXT),
        ("exam.yaml", "# only a comment\n"),
        ("exam.yaml", "title: A\nproblems:\n- thermal-bar\n-\n  template: thermal-bar"),
        ("exam.yaml", "title: A\nproblems: [thermal-bar, {template: thermal-bar}]\n"),
        ("exam.json", '{\n\t"title": "A", "problems": ["thermal-bar"]}'),
    ],
)
@pytest.mark.parametrize("title", ["null", "a: b # c", "{{ 1 }} 'x' \"y\"", "007", "1e3", "2027-02-12", "- ü", "No"])
def test_any_style_of_file_takes_any_text(name, text, title):
    now = text_of(text_of(text, name).with_problem({"template": "skew-bending", "draw": "1"}), name)
    now = text_of(now.with_values({("title",): title, ("problems", 0, "options", "sketches"): "true"}), name)
    now = text_of(now.in_order(list(range(len(now.problems)))[::-1]), name)
    assert now.file.data["title"] == title and now.problems[0]["template"] == "skew-bending"
    assert now.problems[-1]["options"] == {"sketches": "true"}
    assert name.endswith("yaml") or json.loads(now.text)


def test_a_change_that_an_anchor_would_spread_is_refused():
    text = "title: A\nproblems:\n  - &bar {template: thermal-bar}\n  - *bar\n"
    with pytest.raises(InputError, match="would alter other entries"):
        text_of(text).with_values({("problems", 1, "points"): "5"})


@pytest.mark.parametrize("name", catalogue.NAMES)
def test_each_option_has_a_field_in_german(name):
    fields = forms.option_fields(0, {"template": name})
    assert {each.place[-1] for each in fields} == {*catalogue.template(name).options, "parts"}
    same = {"linear", "parallel"}
    assert [each.label for each in fields if each.label == each.place[-1]] == []
    assert [v for each in fields for v, words in each.choices if v == words and v.isalpha() and v not in same] == []


def test_a_change_from_an_editor_is_never_overwritten(tmp_path):
    composer = Composer(exam := write(tmp_path / "exam.yaml", TEXT))
    seen = composer.get("/stand").text
    exam.write_text(edited := TEXT.replace("Winter", "Sommer"), "utf-8")
    assert composer.get("/stand").text != seen
    assert composer.post("/deckblatt", {"version": seen, "title": "Neu"}).status_code == 409
    assert composer.post("/aufgabe/1/entfernen", {"version": seen}).status_code == 409
    refused = composer.post("/datei/exam.yaml", {"version": seen, "text": "title: Mein Text", "save": ""})
    assert refused.status_code == 409 and "title: Mein Text" in refused.text
    assert exam.read_text("utf-8") == edited


def test_a_bad_value_is_refused_and_windows_line_ends_stay(tmp_path):
    (exam := tmp_path / "exam.yaml").write_bytes(TEXT.replace("\n", "\r\n").encode())
    composer = Composer(tmp_path)
    for place, value in (("/deckblatt", {"groups": "viele"}), ("/aufgabe/1", {"problems.0.points": "-3"})):
        assert composer.post(place, value).status_code == 400
    assert composer.post("/deckblatt", {"aids": "Lineal\r\nStift, blau"}).status_code == 303
    assert read_yaml(exam).data["aids"] == ["Lineal", "Stift, blau"]
    assert exam.read_bytes().count(b"\n") == exam.read_bytes().count(b"\r\n")


@pytest.mark.parametrize("text", ["title: [A", "title: A\nproblems: 3", "title: A\nproblems: [no-such-template]"])
def test_a_broken_exam_file_shows_its_fault_on_each_page(tmp_path, text):
    composer = Composer(write(tmp_path / "exam.yaml", text))
    for place in ("/", "/deckblatt", "/vorlagen", "/erzeugen", "/dateien"):
        assert re.search(r"<li>exam\.yaml:\d+: ", composer.get(place).text), place
    assert 'class="faulty"' in composer.get("/datei/exam.yaml").text


def test_nothing_outside_the_folder_is_read_or_written(tmp_path):
    secret = write(tmp_path / "outside" / "secret.yaml", "kind: structure\n")
    composer = Composer(write(tmp_path / "exam" / "exam.yaml", TEXT))
    (tmp_path / "exam" / "link.yaml").symlink_to(secret)
    (tmp_path / "exam" / "pinned").symlink_to(secret.parent)
    for name in ("link.yaml", "pinned/secret.yaml", "..%2Foutside%2Fsecret.yaml", "new.yaml"):
        assert composer.post(f"/datei/{name}", {"text": "x", "save": ""}).status_code == 404
        assert composer.post("/vorlagen", {"template": name}).status_code == 400
    assert "outside the exam" in composer.post("/aufgabe/1/alle").text
    assert snapshot(secret.parent) == {"secret.yaml": b"kind: structure\n"}


def test_the_composer_has_the_guards_of_the_desk(tmp_path):
    composer = Composer(tmp_path)
    assert composer.client.get("/vorlagen").status_code == 403
    assert composer.get("/vorlagen", headers={"Host": "example.org"}).status_code == 403
    assert (
        composer.post("/vorlagen", {"template": "thermal-bar"}, headers={"Origin": "http://example.org"}).status_code
        == 403
    )
    assert Composer(tmp_path, DeskUser("Hilfskraft")).get("/vorlagen").status_code == 403
    assert "default-src 'self'" in composer.get("/vorlagen").headers["Content-Security-Policy"]
    assert not list(tmp_path.iterdir())


def test_the_preview_is_what_a_build_deals(tmp_path):
    problems = ["thermal-bar", {"template": "thermal-bar", "draw": 7}, "thermal-bar"]
    key = built(tmp_path, problems, format=2, groups=2, variants=2, engine="typst")
    previews = Previews()
    exam = previews.exam(read_yaml(tmp_path / "exam.yaml"))
    for group, variant in enumerate(key["variants"]):
        whole = pdf_text(tmp_path / "exam" / "sheets" / f"{variant['id']}.pdf")
        for number in (1, 2, 3):
            shown = pdf_text(previews.pages(exam, number, group).sheet)
            assert re.search(r"Gegeben:.{60}", shown.replace(" ", ""))[0] in whole.replace(" ", "")
            assert previews.summary(exam, number).points == variant["problems"][number - 1]["points"]


def test_a_built_exam_is_replaced_only_on_request_and_a_build_can_be_cancelled(tmp_path):
    composer = Composer(write(tmp_path / "exam.yaml", "title: Testklausur\nvariants: 1\nproblems: [thermal-bar]\n"))
    composer.post("/erzeugen")
    assert "Fertig" in composer.finished_build()
    before = snapshot(tmp_path / "out")
    composer.post("/aufgabe/1/neu")
    assert composer.post("/erzeugen").status_code == 409
    composer.post("/erzeugen", {"built": "add"})
    assert "holds a different key" in composer.finished_build()
    composer.post("/erzeugen", {"built": "replace"})
    composer.post("/abbrechen")
    assert "Abgebrochen" in composer.finished_build() and snapshot(tmp_path / "out") == before
    composer.post("/erzeugen", {"built": "replace"})
    assert "Fertig" in composer.finished_build()
    assert (tmp_path / "out" / "exam" / "replaced-1" / "key.json").read_bytes() == before["exam/key.json"]


@pytest.mark.parametrize("sample", ["beam", "tension-rod"])
def test_an_own_template_is_made_added_and_kept(tmp_path, sample):
    composer = Composer(tmp_path)
    composer.post("/dateien", {"sample": sample})
    assert (tmp_path / f"{sample}-1.yaml").read_bytes() == (ROOT / "examples" / "own" / f"{sample}.yaml").read_bytes()
    composer.post("/vorlagen", {"template": f"{sample}-1.yaml"})
    drawn = re.findall(r'<img src="([^"]+)"', composer.get("/").text)
    assert composer.post("/aufgabe/1/alle").status_code == 303
    page = composer.get("/").text
    assert "behalten für alle" in page and re.findall(r'<img src="([^"]+)"', page) == drawn != []
    assert composer.client.get(drawn[0]).data.startswith(b"\x89PNG")
