"""A pinned problem is the draw of its template, and stays so."""

import json
import shutil

import pytest

import klausurwerk
from klausurwerk.exam.pinning import pin_draw
from klausurwerk.sources.problem_file import FixedProblem
from support import DATA, built, run, write


def pinned(folder, template, options=None, mode="numeric", seed=5):
    pin_draw(template, seed=seed, mode=mode, options=json.dumps(options or {}), out=folder / "kept.yaml", force=True)
    return folder / "kept.yaml"


def problems_of(key):
    return [[each | {"template": ""} for each in variant["problems"]] for variant in key["variants"]]


@pytest.mark.parametrize(
    ("template", "options", "mode", "format"),
    [
        ("thermal-bar", {"sketches": True, "end": "gap"}, "numeric", 2),
        ("indeterminate-beam", {}, "symbolic", 2),
        ("truss-virtual-forces", {"parts": "a, b"}, "numeric", 1),
        ("thin-walled-tube", {"hypothesis": "tresca"}, "numeric", 1),
    ],
)
def test_an_exam_with_the_file_has_the_key_and_the_pages_of_the_template(tmp_path, template, options, mode, format):
    text = pinned(tmp_path / "kept", template, options, mode).read_text("utf-8")
    entry, settings = (
        {"template": template, "options": options, "mode": mode},
        {"seed": 5, "variants": 1, "format": format},
    )
    drawn = built(tmp_path / "drawn", [entry | {"derivation": 2}], **settings)
    kept = built(tmp_path / "kept", [{"template": "kept.yaml", "derivation": 2}], **settings)
    assert problems_of(kept) == problems_of(drawn) and "seed" not in text
    for kind in ("sheets", "solutions"):
        first, second = (next((tmp_path / each / "exam" / kind).glob("*.tex")) for each in ("drawn", "kept"))
        assert first.read_bytes() == second.read_bytes()


def test_an_edit_changes_the_problem(tmp_path):
    """In a determinate structure, twice the loads give twice the reactions."""
    path = pinned(tmp_path, "truss-forces")
    before, text = FixedProblem(path).problem(), path.read_text("utf-8")
    force = next(each for each in before.givens.items if each.name == "F").value
    after = FixedProblem(write(path, text.replace(f"F: {force} kN", f"F: {2 * force} kN"))).problem()
    assert [after.number(each) for each in after.answers if each.exact] == [
        2 * before.number(each) for each in before.answers if each.exact
    ]
    assert klausurwerk.solve(path)[0]["results"]


def test_a_group_keeps_its_problem_and_another_draw_changes_one_problem_alone(tmp_path):
    pinned(tmp_path, "thermal-bar", seed=99)

    def build(name, first, *others):
        problems = [{"template": "thermal-bar", **first}, *others]
        shutil.copy(tmp_path / "kept.yaml", write(tmp_path / name / "kept.yaml", ""))
        return problems_of(built(tmp_path / name, problems, format=2, groups=2, variants=2))

    tube = {"template": "thin-walled-tube", "draw": 2}
    plain = build("plain", {"draw": 1}, tube)
    kept = build("kept", {"draw": 1, "keep": {"A": "kept.yaml"}}, tube)
    again = build("again", {"draw": 3, "keep": {"A": "kept.yaml"}}, tube)
    assert kept[1] == plain[1] and kept[0][0] == again[0][0] != plain[0][0] and again[1][0] != kept[1][0]
    assert [each[1] for each in again] == [each[1] for each in plain]
    assert [each[0] for each in build("all", {"keep": "kept.yaml"})] == [kept[0][0]] * 2
    with pytest.raises(klausurwerk.InputError, match="all groups must have the same fields"):
        build("other", {"keep": {"A": "kept.yaml"}, "options": {"sketches": True}})


def test_the_command_replaces_no_file_and_names_a_wrong_option(tmp_path):
    out = write(tmp_path / "mine.yaml", "mine")
    assert run("pin", "thermal-bar", "--seed", 1, "--out", out).returncode == 2 and out.read_text() == "mine"
    refused = run("pin", "thermal-bar", "--seed", 1, "--options", "{ende: gap}", "--out", tmp_path / "new.yaml")
    assert refused.returncode == 2 and "did you mean 'end'" in refused.stderr


STORED = DATA / "pinned-1"


@pytest.mark.parametrize("path", sorted(STORED.glob("*.yaml")), ids=lambda path: path.stem)
def test_stored_files_of_format_1_give_the_answers_that_their_templates_gave(path):
    problem, expected = FixedProblem(path).problem(), json.loads((STORED / "answers.json").read_bytes())[path.stem]
    found = [
        each.choice.right if each.choice else each.exact and float(problem.givens.sample(each.exact))
        for each in problem.answers
    ]
    assert found == pytest.approx(expected)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("format: 1", "format: 2", "reads format 1"),
        ("task: torsion", "task: torsoin", "did you mean 'torsion'"),
        ("opening: [", "opening: [4", "no longer fits the task"),
        ("  task:", "  parts: [x]\n  task:", "has only"),
        ("  task:", "  units: {a: kN}\n  task:", "cannot be printed in kN"),
    ],
)
def test_a_fault_in_the_block_is_named_with_its_line(tmp_path, old, new, words):
    text = (STORED / "thin-walled-torsion.yaml").read_text("utf-8")
    with pytest.raises(klausurwerk.InputError, match=words) as caught:
        FixedProblem(write(tmp_path / "kept.yaml", text.replace(old, new))).problem()
    assert caught.value.line > text[: text.index("pinned:")].count("\n")
