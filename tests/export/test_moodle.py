"""The Moodle export, read back by the rules of Moodle's cloze syntax."""

import base64
import re
from io import BytesIO
from xml.etree import ElementTree

import pytest
from PIL import Image

import klausurwerk
from klausurwerk.export.gaps import gap
from klausurwerk.export.moodle import export_moodle
from klausurwerk.grading.key import KeyProblem
from klausurwerk.grading.settings import Settings
from problem_files.test_own_templates import CHAIN
from support import DATA, built, run, write

NUMBER = r"-?\d+(?:\.\d+)?(?:e-?\d+)?"


def gaps(text):
    """Weight, type, and each alternative as its share and its text."""
    return [
        (
            int(weight),
            kind,
            [
                (100 if right else int(share or 0), rest)
                for right, share, rest in re.findall(r"(?:^|~)(?:(=)|%(\d+)%)?([^~]+)", body)
            ],
        )
        for weight, kind, body in re.findall(r"\{(\d*):([A-Z_]+):(.*?)(?<!\\)\}", text)
    ]


def credit(alternatives, answer):
    for share, text in alternatives:
        key, tolerance = map(float, re.fullmatch(rf"({NUMBER}):({NUMBER})", text).groups())
        if abs(answer - key) <= tolerance:
            return share
    return 0


def exported(folder):
    result = export_moodle(folder / "exam", folder / "moodle.xml")
    return result, list(ElementTree.parse(folder / "moodle.xml").getroot())


def test_the_export(tmp_path):
    problems = [
        {"template": "thin-walled-tube", "points": 15.5, "options": {"sketches": True}},
        {"template": "thermal-bar", "mode": "symbolic"},
        {"template": "euler-buckling", "options": {"task": "cases"}},
    ]
    variants = built(tmp_path, problems, title="TM I/II", variants=2)["variants"]
    result, questions = exported(tmp_path)
    assert [each.findtext("category/text") for each in questions[::3]] == [
        f"$course$/top/TM I//II/Aufgabe {n}" for n in (1, 3)
    ]
    notes = "\n".join(result["warnings"])
    assert all(
        words in notes
        for words in ("left out: 1e", "left out: 2a, 2b.1", "problem 2 is left out", "2 times the points")
    )
    clozes = [each for each in questions if each.get("type") == "cloze"]
    for question, problem in zip(clozes, (each["problems"][n] for n in (0, 2) for each in variants), strict=True):
        text, fields = (
            question.findtext("questiontext/text"),
            [each for each in problem["fields"] if each["kind"] != "manual"],
        )
        for field, (weight, kind, alternatives) in zip(fields, gaps(text), strict=True):
            assert weight == 2 * field["points"]
            if field["kind"] == "choice":
                assert (kind, alternatives) == (
                    "MULTICHOICE",
                    [(100 * (each == field["exact"]), each) for each in field["options"]],
                )
                continue
            assert [credit(alternatives, field["value"] * factor) for factor in (0.99, 1.01, 1.011, 0.989, -1)] == [
                100,
                100,
                0,
                0,
                0,
            ]
            assert {len(each.partition(":")[0]) for _, each in alternatives} == {12}
            assert "period" not in field or credit(alternatives, field["value"] - 180) == 100
        assert len(re.findall(r"\} \\\(\\(?:mathrm|text)", text)) == sum(bool(each["unit"]) for each in fields)
        assert "underline" in question.findtext("generalfeedback/text") and "underline" not in text
        for part in map(question.find, ("questiontext", "generalfeedback")):
            files = {
                each.get("name"): Image.open(BytesIO(base64.b64decode(each.text))) for each in part.findall("file")
            }
            assert re.findall(r'@@PLUGINFILE@@/([^"]+)', part.findtext("text")) == list(files) != []
            assert all(image.convert("L").getextrema()[0] < 100 for image in files.values())


@pytest.mark.parametrize("value", [0, 1.234e-9, -3.5e-4, 0.05, -41.25, 999.99999999999, 123456789.5, -2.5e14])
def test_keys_of_any_size(value):
    field = {"id": "1a", "points": 2, "kind": "number", "value": value, "unit": "mm", "scale": 10}
    problem = KeyProblem(template="t", layout="l", title="t", givens={}, fields=[field])
    ((_, _, alternatives),) = gaps(gap(problem, problem.fields[0], Settings(tolerance="2 %", sign_error="50 %"), 1))
    margin = 0.02 * (abs(value) or 10)
    assert [credit(alternatives, value + share * margin) for share in (-1, 1, 1.01)] == [100, 100, 0]
    assert credit(alternatives, -value) == (50 if value else 100) and len(alternatives[0][1].partition(":")[0]) == 12


def test_an_option_is_escaped():
    field = {"id": "1a", "points": 1, "kind": "choice", "exact": "a}", "options": ["a}", "#b"]}
    problem = KeyProblem(template="t", layout="l", title="t", givens={}, fields=[field])
    assert gap(problem, problem.fields[0], Settings(), 1) == r"{1:MULTICHOICE:=a\}~\#b}"


def test_text_stays_text_and_no_student_is_named(tmp_path):
    write(tmp_path / "own.yaml", CHAIN.replace("Ein Stab mit", r"x{1:SHORTANSWER:=x} <script>]]> \(x\) @@PLUGINFILE@@"))
    built(tmp_path, ["own.yaml"], roster=DATA / "rosters" / "plain.csv", groups=2)
    _, (_, *questions) = exported(tmp_path)
    assert [each.findtext("name/text") for each in questions] == ["Aufgabe 1, Gruppe A", "Aufgabe 1, Gruppe B"]
    text = questions[0].findtext("questiontext/text")
    assert len(gaps(text)) == 2 and not re.search(r"<script|@@|\\\(x", text)
    assert "Müller" not in (tmp_path / "moodle.xml").read_text("utf-8")


def test_the_command_and_its_refusals(tmp_path):
    code = built(tmp_path, ["thermal-bar"], variants=1)["variants"][0]["id"]
    result, xml = run("export", "moodle", tmp_path / "exam"), tmp_path / "exam" / "moodle.xml"
    assert result.returncode == 0 and "Folgefehler" in result.stdout
    before = xml.read_bytes()
    write(tmp_path / "exam" / "web" / f"{code}.json.gz", "damaged")
    with pytest.raises(klausurwerk.InputError, match="missing or damaged"):
        export_moodle(tmp_path / "exam", xml)
    assert xml.read_bytes() == before
    built(tmp_path / "symbolic", ["thermal-bar"], variants=1, mode="symbolic")
    with pytest.raises(klausurwerk.InputError, match="mode: numeric"):
        exported(tmp_path / "symbolic")
