"""Buckling, design and deflection against closed forms; choices, sketches, and problems of several parts."""

import json
from math import pi

import numpy as np
import pytest
import sympy

import klausurwerk
from grading.test_follow_through import expression
from klausurwerk.algebra.condense import condensed
from klausurwerk.document.tree import scenes_of
from klausurwerk.drawing.scene import Label
from klausurwerk.grading.answer.choices import chosen
from klausurwerk.mechanics.buckling import buckled
from klausurwerk.sources.problem_file import FixedProblem
from methods.test_worked_problems import CHECKS, transcribed
from support import ROOT, STRENGTH, built, drafts, faultless, fields_of, graded, pdf_text, verdicts, write


@pytest.mark.parametrize("name", STRENGTH)
def test_enough_layouts(name):
    assert len({draft.layout for draft in drafts(name, {}, "numeric", 16)}) >= 6


def test_the_buckling_loads_of_the_tables():
    ends = (("clamp", "free"), ("pin", "pin"), ("clamp", "pin"), ("clamp", "clamp"))
    assert [buckled(*each)[0] for each in ends] == pytest.approx([pi**2 / 4, pi**2, 4.4934**2, 4 * pi**2], rel=1e-4)


def beam_model(nodes, loads, supports=None, stiffnesses=("EI", "EI", "EI")):
    names = "ABCD"[: len(nodes)]
    return {
        "nodes": {name: [x, 0] for name, x in zip(names, nodes, strict=True)},
        "members": {
            a + b: {"from": a, "to": b, "EI": each} for a, b, each in zip(names, names[1:], stiffnesses, strict=False)
        },
        "supports": supports or {"A": {"fix": ["x", "z"]}, names[-1]: {"fix": "z"}},
        "loads": loads,
    }


def deflected(tmp_path, *beam):
    problem = FixedProblem(write(tmp_path / "beam.json", beam_model(*beam))).problem("max-deflection")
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


@pytest.mark.parametrize("in_file", [False, True])
def test_solve_gives_the_largest_deflection_of_a_propped_cantilever(tmp_path, in_file):
    """w' also vanishes at the clamp, where nothing deflects."""
    model = beam_model([0, "l"], [{"member": "AB", "qz": "q_0"}], CLAMP | {"B": {"fix": "z"}})
    model |= {"given": dict.fromkeys(("q_0", "l", "EI"))} | ({"method": "max-deflection"} if in_file else {})
    results = klausurwerk.solve(write(tmp_path / "beam.json", model), method=None if in_file else "max-deflection")
    for name, closed in (("x_0", "(15 - sqrt(33))*l/16"), ("w_0", "(39 + 55*sqrt(33))*q_0*l^4/(65536*EI)")):
        assert klausurwerk.check(results[0]["results"][name]["exact"], closed, rtol=1e-12).verdict == "correct"


def test_a_level_stretch_has_its_largest_deflection_more_than_once(tmp_path):
    """Opposite moments on a cantilever's first two thirds leave the last level, at M l²/EI."""
    moments = [{"node": "B", "M": "-2*M"}, {"node": "C", "M": "M"}]
    problem = FixedProblem(write(tmp_path / "beam.json", beam_model([0, "l", "2*l", "3*l"], moments, CLAMP)))
    problem = problem.problem("max-deflection")
    assert [problem.values[name] for name in ("x_0", "w_0")] == [expression("2*l"), expression("M*l^2/EI")]
    assert any("mehrfach" in each for part in problem.parts for each in part.text if isinstance(each, str))


def test_a_place_that_depends_on_two_loads_is_refused(tmp_path):
    """No node of this beam turns, whatever the ratio of the loads."""
    loads = [{"member": "AB", "qz": "q"}, {"member": "BC", "qz": "q"}, {"node": "B", "Fz": "-F"}]
    with pytest.raises(klausurwerk.InputError, match="ratio of symbols"):
        deflected(tmp_path, [0, "l", "2*l"], loads, CLAMP | {"C": CLAMP["A"]})


def own_extreme(reaction, force=0, load=0):
    """By summation, on the line of a student whose A_z is `reaction`. The span is 3 m, and EI is 1000 kNm²."""
    x = np.linspace(0, 3, 6001)
    line = reaction * x + load * x**2 / 2 + force * np.maximum(x - 1, 0)
    for _ in range(2):
        line = np.concatenate([[0], np.cumsum(line[1:] + line[:-1]) * x[1] / 2])
    line -= line[-1] * x / 3
    return x[abs(line).argmax()], line[abs(line).argmax()]


@pytest.mark.parametrize(
    ("loads", "reactions"),
    [
        ({"force": 6}, (-5, -1.5, -6, 4)),  # the same root; the other member; no quadratic left; the other root
        ({"load": 4}, (-8, -4.5, 6)),  # w' is cubic
    ],
)
def test_the_place_follows_from_the_own_reaction(tmp_path, loads, reactions):
    acting = [{"member": name, "qz": 4} for name in ("AB", "BC")] if "load" in loads else [{"node": "B", "Fz": 6}]
    model = beam_model([0, 1, 3], acting, None, (1000, 1000)) | {"method": "max-deflection", "ask": ["A.Rz"]}
    write(tmp_path / "beam.json", model)
    (variant,) = built(tmp_path, ["beam.json"], variants=1)["variants"]
    rows = []
    for reaction in reactions:
        place, size = own_extreme(reaction, **loads)
        own = {"1a": f"{reaction}", "1b.1": f"{place:.4g}", "1b.2": f"{size:.4g}"}
        rows += [faultless(variant) | own, faultless(variant) | own | {"1b.1": f"{place / 2:.4g}"}]
    found = [verdicts(student) for student in graded(tmp_path, rows)]
    assert {each[id] for each in found[::2] for id in ("1b.1", "1b.2")} == {"follow_through"}
    assert {each["1b.1"] for each in found[1::2]} == {"wrong"}


def test_nothing_follows_from_a_division_by_zero(tmp_path):
    model = beam_model([0, 1, 3], [{"node": "B", "Fz": 6}], None, (1000, 1000))
    write(tmp_path / "beam.json", model | {"method": "max-deflection", "ask": ["A.Rz"]})
    key = built(tmp_path, ["beam.json"], variants=1)
    fields_of(key["variants"][0])[1]["routes"][0]["formula"] = "1/(A_z + 6)"
    write(tmp_path / "exam" / "key.json", key)
    (student,) = graded(tmp_path, [faultless(key["variants"][0]) | {"1a": "-6", "1b.1": "77"}])
    assert verdicts(student)["1b.1"] == "wrong"


def test_no_moment_acts_at_a_shoulder():
    for draft in drafts("bending-design", {"section": "stepped"}, "numeric", 30):
        assert f"moment@{draft.layout[-1]}" not in draft.layout


@pytest.mark.parametrize("task", ["loads", "designs"])
def test_a_ratio_of_deflections_is_far_from_one(task):
    assert all(not 0.8 < each.results[-1] < 1.25 for each in drafts("max-deflection", {"task": task}, "numeric", 15))


def test_the_root_of_a_sum_of_like_terms_is_taken():
    assert condensed(expression("sqrt(25*q^2*l^8/(49*E^2*a^8))")) == expression("5*q*l^4/(7*E*a^4)")
    nested = sympy.sqrt(sympy.Add(*(expression(f"{n}*q^2/(49*a^8)") for n in (9, "16*sqrt(2)"))))
    assert float(condensed(nested) / expression("q/a^4")) == pytest.approx((9 + 16 * 2**0.5) ** 0.5 / 7)


def test_the_peak_of_a_load_has_one_label(tmp_path):
    loads = [{"member": "AB", "qz": [0, "q_0"]}, {"member": "BC", "qz": ["q_0", 0]}]
    problem = FixedProblem(write(tmp_path / "beam.json", beam_model([0, "l", "2*l"], loads))).problem("max-deflection")
    labels = [
        transcribed(shape.content) for shape in next(scenes_of(problem.statement)).shapes if isinstance(shape, Label)
    ]
    assert labels.count("q_0") == 1
    assert problem.values["w_0"] == expression("q_0*(2*l)^4/(120*EI)")


@pytest.mark.parametrize(
    ("options", "readings"),
    [
        (
            "ABCDE",
            {"Pkt. E": "E", "Punkt E": "E", "im Punkt E": "E", "M = C": "C", "Eckpunkt A": "A", "M = Punkt C": "C"},
        ),
        ("ABCDE", dict.fromkeys(("A = C", "A, C", "Punkt", "Ecke", "nicht A", "zwischen A und B", "Punkt F"))),
        ("1234", {"Fall 4": "4", "Paar (2)": "2", "Nr. 3": "3", "Eulerfall 4": None, "14": None}),
        ("yz", {"um z": "z", "um die y-Achse": "y", "z - Achse": "z", "y = z": None, "in z-Richtung": None}),
    ],
)
def test_what_a_typist_enters_for_a_choice(options, readings):
    assert {text: chosen(text, options) for text in readings} == readings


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
    (force,) = (field for field in keys[0]["problems"][4]["fields"] if field["id"] == "5b")
    assert klausurwerk.check(force["exact"], printed, rtol=1e-9).verdict == "correct"
