"""Buckling, design and deflection against closed forms; choices, sketches, and problems of several parts."""

import json
from math import pi

import pytest
import sympy

import klausurwerk
from klausurwerk.exam.fixed import FixedProblem
from klausurwerk.mechanics.buckling import buckled
from support import ROOT, STRENGTH, built, drafts, faultless, fields_of, graded, pdf_text, verdicts, write
from test_follow_through import expression
from test_worked_problems import CHECKS


@pytest.mark.parametrize("name", STRENGTH)
def test_enough_layouts(name):
    assert len({draft.layout for draft in drafts(name, {}, "numeric", 16)}) >= 6


def test_the_buckling_loads_of_the_tables():
    ends = (("clamp", "free"), ("pin", "pin"), ("clamp", "pin"), ("clamp", "clamp"))
    assert [buckled(*each)[0] for each in ends] == pytest.approx([pi**2 / 4, pi**2, 4.4934**2, 4 * pi**2], rel=1e-4)


def deflected(tmp_path, nodes, loads, supports=None, stiffnesses=("EI", "EI", "EI")):
    names = "ABCD"[: len(nodes)]
    model = {
        "nodes": {name: [x, 0] for name, x in zip(names, nodes, strict=True)},
        "members": {
            a + b: {"from": a, "to": b, "EI": each} for a, b, each in zip(names, names[1:], stiffnesses, strict=False)
        },
        "supports": supports or {"A": {"fix": ["x", "z"]}, names[-1]: {"fix": "z"}},
        "loads": loads,
    }
    problem = FixedProblem(write(tmp_path / "beam.json", model)).problem("max-deflection")
    for check in CHECKS:
        check(problem)
    return [
        float(problem.values[name].xreplace(dict.fromkeys(problem.values[name].free_symbols, 1)))
        for name in ("x_0", "w_0")
    ]


CLAMP = {"A": {"fix": ["x", "z", "phi"]}}


@pytest.mark.parametrize(
    ("beam", "expected"),
    [
        (([0, "l/2", "l"], [{"node": "B", "M": "M"}]), (12**-0.5, 3**0.5 / 216)),
        (([0, "2*l/3", "l"], [{"node": "B", "Fz": "F"}]), ((8 / 27) ** 0.5, (8 / 9) ** 1.5 / (27 * 3**0.5))),
        (([0, "l"], [{"member": "AB", "qz": "q"}]), (0.5, 5 / 384)),
        (([0, "l"], [{"member": "AB", "qz": [0, "q"]}]), (0.51933, 0.0065222)),
        (([0, "l"], [{"member": "AB", "qz": "q"}], CLAMP | {"B": {"fix": "z"}}), (0.57846, 0.0054161)),
        (([0, "l", "2*l"], [{"node": "C", "Fz": "F"}], {"A": {"fix": ["x", "z"]}, "B": {"fix": "z"}}), (2, 2 / 3)),
        (([0, "l", "2*l"], [{"node": "C", "Fz": "F"}], CLAMP, ("2*EI", "EI")), (2, 7 / 6 + 1 / 3)),
    ],
)
def test_the_largest_deflections_of_the_tables(tmp_path, beam, expected):
    assert deflected(tmp_path, *beam) == pytest.approx(expected, rel=5e-5)


@pytest.fixture(scope="module")
def short(tmp_path_factory):
    """One problem of three parts, whose symbols l and F have different values."""
    parts = [
        {"template": "euler-buckling", "points": 6, "options": {"task": "cases", "sketches": True}},
        {"template": "bending-design", "points": 3},
        {"template": "euler-buckling", "points": 3, "mode": "symbolic"},
    ]
    folder = tmp_path_factory.mktemp("short")
    problems = [{"title": "Drei Fragen", "points": 26, "derivation": 2, "parts": parts}, "skew-bending"]
    return folder, built(folder, problems, variants=2, engine="typst")["variants"]


def test_the_parts_of_a_problem_share_its_number_and_points(short):
    folder, variants = short
    problem = variants[0]["problems"][0]
    assert "".join(dict.fromkeys(field["id"][1] for field in problem["fields"])) == "abcdefghij"
    assert ([part["points"] for part in problem["parts"]], problem["points"]) == ([12, 6, 8], 26)
    assert {student["points"] for student in graded(folder, list(map(faultless, variants)))} == {46}
    sheet = pdf_text(folder / "exam" / "sheets" / f"{variants[0]['id']}.pdf")
    assert sheet.count("Aufgabe 1:") == 1 and "Drei Fragen" in sheet and "Skizze zu 1a" in sheet


def graded_with(short, **changes):
    folder, (variant, _) = short
    row = {name[1:].replace("_", "."): text for name, text in changes.items()}
    found = verdicts(graded(folder, [faultless(variant) | row])[0])
    return [found[id] for id in row]


def test_how_a_choice_may_be_written(short):
    field = fields_of(short[1][0])[1]
    right, wrong = field["exact"], next(each for each in field["options"] if each != field["exact"])
    assert (field["kind"], field["value"], klausurwerk.check(right, right).verdict) == ("choice", None, "correct")
    texts = (right.lower(), f" Stab {right}.", f"({right})", wrong, "-", "X", f"{right} oder {wrong}")
    expected = ["correct"] * 3 + ["wrong", "blank", "review", "review"]
    assert [graded_with(short, _1b_1=text)[0] for text in texts] == expected


def test_who_chooses_another_bar_goes_on_with_it(short):
    variant = short[1][0]
    part, fields = variant["problems"][0]["parts"][0], {field["id"]: field for field in fields_of(variant)}
    bars = dict(reversed(each.split("@")) for each in part["layout"].split("/")[0].split("+"))
    other = next(
        name
        for name, ends in bars.items()
        if name != fields["1b.1"]["exact"] and ends.split("-")[1] != bars[fields["1b.1"]["exact"]].split("-")[1]
    )
    load, head = (
        next(case for case in fields[id]["cases"] if case["after"] == ["1b.1", other]) for id in ("1b.2", "1c.2")
    )
    value = float(
        expression(load["formula"]).subs(
            {sympy.Symbol(name): expression(text) for name, text in part["givens"].items()}
        )
    )
    own = {"_1b_2": f"{value:.4g}", "_1c_2": head["option"]}
    assert graded_with(short, _1b_1=other, **own) == ["wrong", "follow_through", "follow_through"]
    assert graded_with(short, **own) == ["wrong", "wrong"]


def test_swapped_second_moments_lead_to_the_other_axis(short):
    first, second, axis = (field for field in fields_of(short[1][0]) if field["id"].startswith("1g"))
    other = {"y": "z-Achse", "z": "y"}[axis["exact"]]
    assert graded_with(short, _1g_1=second["exact"], _1g_2=first["exact"], _1g_3=other)[2] == "follow_through"
    assert graded_with(short, _1g_3=other) == ["wrong"]


def test_the_wrong_sign_of_the_product_moment_costs_one_field(short):
    """The section is then taken for its mirror image: the angles change their sign, and f stays."""
    values = {field["id"]: field["value"] for field in short[1][0]["problems"][1]["fields"]}
    own = {name: f"{-values[name[1:].replace('_', '.')]:.4g}" for name in ("_2a_3", "_2b_3", "_2d")}
    assert graded_with(short, **own) == ["sign_error", "follow_through", "follow_through"]


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        ({"parts": ["shear-centre"], "template": "shear-centre"}, "no template or options of its own"),
        ({"points": 3}, "'template' is missing"),
        ({"parts": ["shear-center"]}, "did you mean 'shear-centre'"),
        ({"template": "shear-centre", "options": {"distance": "none", "positions": 0}}, "nothing is left to ask"),
        ({"template": "shear-centre", "options": {"shapes": "U, L"}}, "need as many different shapes"),
    ],
)
def test_a_mistake_in_the_exam_file(tmp_path, problem, words):
    with pytest.raises(klausurwerk.InputError, match=words):
        built(tmp_path, [problem])


def test_the_exam_of_five_problems(tmp_path):
    """Aufgabe 5 has the bar force that the source prints, with the brackets that it drops."""
    keys = []
    for name in ("five-problems-fixed", "five-problems"):
        klausurwerk.build(ROOT / "examples" / f"{name}.yaml", out=tmp_path / name / "exam", engine="none", variants=1)
        keys.append(json.loads((tmp_path / name / "exam" / "key.json").read_text("utf-8"))["variants"][0])
        assert [problem["points"] for problem in keys[-1]["problems"]] == [12, 20, 16, 25, 27]
        assert graded(tmp_path / name, [faultless(keys[-1])])[0]["points"] == 100
    printed = "9*F*a^3/(2*EI)/((2 + sqrt(2))*a/EA + 23*sqrt(2)*a^3/(6*EI))"
    assert klausurwerk.check(keys[0]["problems"][4]["fields"][-1]["exact"], printed, rtol=1e-9).verdict == "correct"
