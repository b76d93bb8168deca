"""Where symbols leave an order open, the one that the figure shows holds on the sheet, in the key and in grading."""

import random
from itertools import pairwise

import pytest
import sympy
import yaml

import klausurwerk
from klausurwerk.algebra.givens import Given, Givens
from klausurwerk.algebra.symbolic import symbol
from support import DATA, built, graded, verdicts, write

FAULTS = DATA / "faults"
CANTILEVER = yaml.safe_load((FAULTS / "open-order.yaml").read_text("utf-8"))


def exam_of(folder, problem, **entry):
    """Its entry in the key, and its sheet without spaces."""
    write(folder / "problem.yaml", problem)
    (variant,) = built(folder, [{"template": "problem.yaml"} | entry], variants=1)["variants"]
    sheet = (folder / "exam" / "sheets" / f"{variant['id']}.tex").read_text("utf-8")
    return variant, sheet.replace(" ", "").replace("\\,", "")


def verdict(folder, variant, ask, answer):
    (id,) = (each["id"] for each in variant["problems"][0]["fields"] if each["ask"] == ask)
    return verdicts(graded(folder, [{"variant": variant["id"], id: answer}])[0])[id]


@pytest.mark.parametrize(("inner", "whole"), [("d", "L"), ("L", "d"), ("a", "l")])
@pytest.mark.parametrize("values", [False, True])
@pytest.mark.parametrize("backwards", [False, True])
def test_the_textbook_answer_is_right(tmp_path, inner, whole, values, backwards):
    given = {whole: 5, inner: 2, "F_1": 3, "F_2": 4, "EI": 1000}
    problem = CANTILEVER | {
        "given": given if values else dict.fromkeys(given),
        "nodes": {"a": [0, 0], "c": [inner, 0], "b": [whole, 0]},
    }
    if backwards:
        problem["members"] = {"bc": {"from": "b", "to": "c", "EI": "EI"}, "ac": CANTILEVER["members"]["ac"]}
    variant, sheet = exam_of(tmp_path, problem, mode="symbolic")
    assert f"mit${inner}<{whole}$" in sheet and "abs" not in str(variant)
    textbook = f"F_1 {whole}^3/(3 EI) + F_2 {inner}^2 (3 {whole} - {inner})/(6 EI)"
    assert verdict(tmp_path, variant, "b.uz", textbook) == "correct"
    assert verdict(tmp_path, variant, "b.uz", textbook.replace(" - ", " + ")) == "wrong"
    # This agrees with the textbook only where the order holds.
    lever = f"abs({whole} - {inner})"
    assert verdict(tmp_path, variant, "a.RM", f"F_1 ({inner} + {lever}) + F_2 {inner}") == "correct"


@pytest.mark.parametrize(
    ("places", "stated"),
    [
        (["0", "a", "l - a", "l"], ["2*a < l"]),
        (["0", "a", "b", "c", "d"], ["a < b", "b < c", "c < d"]),
        (["0", "a", "4"], ["a < 4"]),
        (["0", "n*l", "l"], ["n < 1"]),
        (["0", "a", "a + b"], []),
    ],
)
def test_a_simple_beam_carries_its_force_by_the_lever_rule(tmp_path, places, stated):
    names = "ABCDE"[: len(places)]
    problem = {
        "nodes": {name: [place, 0] for name, place in zip(names, places, strict=True)},
        "members": {a + b: {"from": a, "to": b, "EI": "EI"} for a, b in pairwise(names)},
        "supports": {"A": {"fix": ["x", "z"]}, names[-1]: {"fix": ["z"]}},
        "loads": [{"node": "B", "Fz": "F"}],
        "ask": ["A.Rz", "B.uz"],
    }
    variant, _ = exam_of(tmp_path, problem)
    a, length = f"({places[1]})", f"({places[-1]})"
    assert variant["problems"][0].get("assumptions", []) == stated
    assert verdict(tmp_path, variant, "B.uz", f"F*{a}^2*({length} - {a})^2/(3*EI*{length})") == "correct"


def test_solve_says_what_it_assumes():
    (result,) = klausurwerk.solve(FAULTS / "open-order.yaml")
    assert result["warnings"][0].endswith(":2: the results hold for d < L") and "abs" not in str(result["results"])


def test_a_length_of_a_bar_or_shaft_is_positive(tmp_path):
    stretches = [{"length": "a", "GIT": "GI_T", "MT": "M"}, {"length": "l - a", "GIT": "GI_T"}]
    variant, sheet = exam_of(tmp_path, {"kind": "shaft", "clamped": ["left", "right"], "stretches": stretches})
    assert "mit$a<l$" in sheet and "abs" not in str(variant)
    steel = {"E": "E", "A": "A", "alpha": "alpha"}
    stretches = [steel | {"length": "a", "T": "T"}, steel | {"length": "l - a"}]
    variant, sheet = exam_of(tmp_path / "bar", {"kind": "thermal-bar", "stretches": stretches})
    assert "mit$a<l$" in sheet and "abs" not in str(variant)


def test_an_order_that_cannot_be_stated_is_refused(tmp_path):
    problem = CANTILEVER | {"given": {}, "nodes": {"a": [0, 0], "c": ["d^2/h", 0], "b": ["L", 0]}}
    with pytest.raises(klausurwerk.InputError, match="the length of member cb depends on whether"):
        klausurwerk.solve(write(tmp_path / "problem.yaml", problem))


def test_signs_under_assumptions_hold_at_random_points_that_satisfy_them():
    rng, symbols = random.Random(3), [symbol(name) for name in "abcd"]

    def linear():
        return sum(rng.randint(-2, 2) * each for each in (*symbols, sympy.S.One))

    decided = 0
    for _ in range(25):
        givens = Givens(tuple(Given(each.name) for each in symbols))
        for _ in range(3):
            givens = givens.assuming(linear())
        points = [{each: sympy.Rational(rng.randint(1, 300), 50) for each in symbols} for _ in range(150)]
        points = [point for point in points if all(each.xreplace(point) > 0 for each in givens.positives)]
        assert all(givens.sample(each) > 0 for each in givens.positives)
        assert not givens.positives or givens.sign(sum(givens.positives)) == 1
        for expr in (linear() for _ in range(8)):
            if sign := givens.sign(expr):
                decided += 1
                assert all(sign * sympy.S(expr.xreplace(point)) > 0 for point in points)
    assert decided > 30


@pytest.mark.parametrize(
    ("old", "new"),
    [("q*x^2/l^2", "[0, q*x/l]"), ("q*x^2/l^2", "[0, q*x_1/l]"), ("q*x^2/l^2", "q*x*z/l^2"), ("q: 2", "q: F*z/l^2")],
)
def test_a_load_function_other_than_one_polynomial_in_x_is_refused(tmp_path, old, new):
    text = (FAULTS / "load-function.yaml").read_text("utf-8").replace(old, new)
    with pytest.raises(klausurwerk.InputError, match="is a function of"):
        klausurwerk.solve(write(tmp_path / "problem.yaml", text.replace("x^2/l^2", "1") if "z/" in new else text))


def test_a_declared_x_is_a_constant_and_an_undeclared_symbol_is_named(tmp_path):
    text = (FAULTS / "load-function.yaml").read_text("utf-8").replace("F: 5", "x: 6")
    (result,) = klausurwerk.solve(write(tmp_path / "problem.yaml", text))
    assert result["results"]["A.Rz"]["value"] == -8 * 6 * 2 / 3 and "warnings" not in result
    write(tmp_path / "problem.yaml", text.replace("q*x", "k*q*x"))
    exam = write(tmp_path / "exam.yaml", {"title": "Test", "variants": 1, "problems": ["problem.yaml"]})
    (warning,) = klausurwerk.build(exam, out=tmp_path / "out", engine="none")["warnings"]
    assert "problem.yaml:11: 'k' is not in 'given'" in warning
