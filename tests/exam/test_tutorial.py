"""The tutorial, the files of `init`, and the schemas."""

import json
import re
import shlex

import jsonschema
import pytest
import yaml
from click.testing import CliRunner

import klausurwerk
from klausurwerk.cli.main import commands
from klausurwerk.exam.schemas import schema_text
from klausurwerk.exam.starter import write_starter
from support import DATA, ROOT, write

STEP = re.compile(r"(?:`([^`\n]+)`:\n\n)?```(\w+)\n(.*?)```", re.DOTALL)
TUTORIAL = STEP.findall((ROOT / "docs" / "tutorial.md").read_text("utf-8"))


def validator(kind):
    schema = json.loads(schema_text(kind))
    jsonschema.Draft7Validator.check_schema(schema)
    return jsonschema.Draft7Validator(schema)


def as_an_editor_reads(text):
    """YAML 1.2 knows no dates."""
    return json.loads(json.dumps(yaml.safe_load(text), default=str))


def test_the_tutorial(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", "")
    for name, language, text in TUTORIAL:
        if language == "sh":
            result = CliRunner().invoke(commands, shlex.split(text)[1:], catch_exceptions=False)
            assert result.exit_code == 0, result.output
        else:
            write(tmp_path / name, text)
    students = json.loads((tmp_path / "february" / "results" / "results.json").read_text("utf-8"))["students"]
    assert [student["points"] for student in students if not student["absent"]] == [10, 6]
    assert students[1]["fields"]["3b.2"]["verdict"] == "follow_through"
    named = re.findall(r"`((?:february/|figures)[\w/.-]+)`", (ROOT / "docs" / "tutorial.md").read_text("utf-8"))
    assert len(named) > 4 and all((tmp_path / name).exists() for name in named)


def test_init_gives_a_start_that_builds(tmp_path):
    for name in "ab":
        write_starter(tmp_path / name)
    seeds = {yaml.safe_load((tmp_path / name / "exam.yaml").read_text("utf-8"))["seed"] for name in "ab"}
    assert len(seeds) == 2
    result = klausurwerk.build(tmp_path / "a" / "exam.yaml", out=tmp_path / "out", engine="none", variants=1)
    assert not result["warnings"]
    with pytest.raises(klausurwerk.InputError, match=r"holds beam\.yaml"):
        write_starter(tmp_path / "a")


@pytest.mark.parametrize("kind", ["exam", "template"])
def test_the_published_schema_is_current(kind):
    """Renew it with: klausurwerk schema KIND > schemas/KIND.schema.json"""
    published, current = (
        json.loads((ROOT / "schemas" / f"{kind}.schema.json").read_bytes()),
        json.loads(schema_text(kind)),
    )
    assert set(re.findall(r'"(\w+)":', json.dumps(published))) == set(re.findall(r'"(\w+)":', json.dumps(current)))


def test_the_schemas_take_every_example():
    paths = (*(ROOT / "examples").rglob("*.yaml"), *(DATA / "structures").glob("*.yaml"))
    texts = [path.read_text("utf-8") for path in paths] + [text for _, language, text in TUTORIAL if language == "yaml"]
    exam, template = validator("exam"), validator("template")
    for data in map(as_an_editor_reads, texts):
        (exam if "problems" in data else template).validate(data)


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("exam", "{title: T, problems: [{template: thermal-baa}]}"),
        ("exam", "{title: T, problems: [{template: thermal-bar, options: {degree: 2}}]}"),
        ("exam", "{title: T, problems: [{pool: [{template: force-method, options: {feature: wind}}]}]}"),
        ("exam", "{title: T, titel: T, problems: [thermal-bar]}"),
        ("template", "{kind: structure, parameters: {l: {valeus: [1]}}}"),
        ("template", "{alternatives: {g: {one: {supports: {a: {fix: [y]}}}}}}"),
        ("template", "{kind: formulas, steps: {A: {formel: a}}}"),
    ],
)
def test_the_schemas_find_mistakes(kind, text):
    assert not validator(kind).is_valid(as_an_editor_reads(text))
