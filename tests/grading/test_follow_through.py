"""Simulated students: faultless, one slip, a wrong sign or unit, zeros, and copied answers."""

import copy
from math import atan2, degrees, hypot

import numpy as np
import pytest
import sympy

import stiffness
from support import MODES, TEMPLATES, built, faultless, fields_of, graded, verdicts

EARNS = {"correct", "follow_through"}
PROBLEMS = [*TEMPLATES, {"template": "truss-virtual-forces", "options": {"indeterminate": True}}]


@pytest.fixture(scope="module", params=MODES)
def exam(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    return folder, built(folder, PROBLEMS, variants=10, mode=request.param, seed=12)["variants"]


def numeric(test):
    return pytest.mark.parametrize("exam", ["numeric"], indirect=True)(test)


def expression(text):
    """Of the key's own text, read by SymPy and not by the product."""
    names = {name: sympy.Symbol(name) for name in ("E", "N", "S", "Q")} | {
        "arctan": sympy.atan,
        "abs": sympy.Abs,
        "beta": sympy.Symbol("beta"),
    }
    return sympy.sympify(text, names, rational=True)


def replayed(problem, slip, factor, digits, carries_rounded):
    """A student who multiplies one answer by `factor` and takes the derivation's own way from there."""
    thousandth = sympy.Rational(1, 1000)
    sizes = {
        "mm": thousandth,
        "mm/kN": thousandth,
        "N": thousandth,
        "%": sympy.Rational(1, 100),
        "Nm": thousandth,
        "N/mm^2": 1000,
        "°": sympy.pi / 180,
    }
    sizes |= {
        f"{unit}^{power}".removesuffix("^1"): size**power
        for unit, size in (("mm", thousandth), ("cm", 10 * thousandth))
        for power in range(1, 5)
    }
    givens = {sympy.Symbol(name): expression(text) for name, text in problem["givens"].items() if text}
    fields, own, row, moved = {field["id"]: field for field in problem["fields"]}, {}, {}, {slip}
    for id, field in fields.items():
        size = sizes.get(field["unit"], 1)
        value = expression(field["exact"]) * size * (factor if id == slip else 1)
        route = field["routes"][1 if field["unit"] == "°" else 0] if field["routes"] else None
        if id != slip and route and moved & {use["field"] for use in route["uses"].values()}:
            used = {}
            for name, use in route["uses"].items():
                variable = sympy.Symbol(fields[use["field"]].get("variable", "x"))
                earlier = own[use["field"]]
                used[sympy.Symbol(name)] = (
                    earlier.diff(variable, use["order"]).subs(variable, expression(use["at"]))
                    if "at" in use
                    else earlier
                )
            value = expression(route["formula"]).xreplace(used).xreplace(givens).xreplace(givens)
            moved.add(id)
            probe = complex(value.xreplace(dict.fromkeys(value.free_symbols, 1)))
            if probe.imag or not np.isfinite(probe):  # such as the root of a negative number: the student gives up here
                return row | {later: "" for later in fields if later not in row}
        if field["kind"] == "number":
            value = value.xreplace(dict.fromkeys(value.free_symbols, 1))  # they cancel in an angle
            row[id] = f"{float(value / size):.{digits}g}"
            own[id] = sympy.Rational(row[id]) * size if carries_rounded else value
        else:
            own[id] = value = sympy.expand(value)
            row[id] = str(value).replace("atan", "arctan")
    return row


def test_a_faultless_student_gets_everything(exam):
    folder, variants = exam
    students = graded(folder, [faultless(variant, digits) for variant in variants for digits in (3, 4)])
    assert {verdict for student in students for verdict in verdicts(student).values()} == {"correct"}
    assert {(student["points"], student["grade"], student["provisional"]) for student in students} == {
        (111, "1,0", False)
    }


@pytest.mark.parametrize(
    ("factor", "digits", "carries_rounded"),
    [("1.37", 4, False), ("-1", 4, True), ("0.73", 3, True), ("1.21", 3, False)],
)
def test_one_slip_costs_one_field(exam, factor, digits, carries_rounded):
    folder, variants = exam
    slips = [
        (variant, problem, field["id"])
        for variant in variants[:2]
        for problem in variant["problems"]
        for field in problem["fields"]
    ]
    rows = [
        faultless(variant) | replayed(problem, id, sympy.Rational(factor), digits, carries_rounded)
        for variant, problem, id in slips
    ]
    followed = 0
    for (_, _, id), row, student in zip(slips, rows, graded(folder, rows), strict=True):
        found = verdicts(student)
        assert found.pop(id) == ("sign_error" if factor == "-1" else "wrong"), (id, row)
        # Where rounding swamps a small difference, a person decides; a slip may also lead to an exact zero.
        lost = {other: verdict for other, verdict in found.items() if verdict not in EARNS and row[other] != "0"}
        assert set(lost.values()) <= ({"review"} if digits == 3 else set()), (id, lost, row)
        followed += list(found.values()).count("follow_through")
    assert followed > len(slips)


@numeric
def test_the_tube_by_the_textbook_formulas(exam):
    folder, variants = exam
    rows = []
    for variant in variants:
        normal, shear = (field["value"] for field in variant["problems"][1]["fields"][:2])
        normal = -0.6 * normal
        radius = hypot(normal / 2, shear)
        own = [
            normal,
            shear,
            normal / 2 + radius,
            normal / 2 - radius,
            degrees(atan2(2 * shear, normal)) / 2,
            hypot(normal, 3**0.5 * shear),
        ]
        rows.append(
            faultless(variant)
            | {field["id"]: f"{value:.4g}" for field, value in zip(variant["problems"][1]["fields"], own, strict=True)}
        )
    for student in graded(folder, rows):
        assert [verdict for id, verdict in verdicts(student).items() if id[0] == "2"] == [
            "wrong",
            "correct",
            *["follow_through"] * 4,
        ]


@numeric
@pytest.mark.parametrize("number", [1, 3, 5])
def test_a_wrong_redundant_carried_through_by_the_stiffness_method(exam, number):
    """The student's wrong reaction acts as a load on the structure without that restraint."""
    folder, variants = exam
    rows, later = [], []
    for variant in variants:
        problem = variant["problems"][number - 1]
        first, *others = (field for field in problem["fields"] if field["ask"])
        model = copy.deepcopy(problem["model"])
        node, reaction = first["ask"].split(".")
        if number == 1:  # the student integrates from the left wall
            node, reaction, first = "C", "Rx", first | {"value": -first["value"]}
            model["supports"]["C"], model["loads"] = (
                {"fix": []},
                [load for load in model["loads"] if "support" not in load],
            )
        else:
            model["supports"][node]["fix"].remove({"Rx": "x", "Rz": "z", "RM": "phi"}[reaction])
        model["loads"].append({"node": node, {"Rx": "Fx", "Rz": "Fz", "RM": "M"}[reaction]: 1.4 * first["value"]})
        try:
            own = stiffness.solve(model)
        except np.linalg.LinAlgError:
            continue
        if max(abs(value) for ask, value in own.items() if ".u" in ask) > 100:  # statics alone fixes this reaction
            continue
        row = {field["id"]: f"{own[field['ask']] * (1000 if field['unit'] == 'mm' else 1):.4g}" for field in others}
        rows.append(
            faultless(variant) | row | {first["id"]: f"{1.4 * first['value'] * (-1 if number == 1 else 1):.6g}"}
        )
        later.append((first["id"], list(row)))
    assert len(rows) >= 5
    for student, (slip, ids) in zip(graded(folder, rows), later, strict=True):
        found = verdicts(student)
        assert found[slip] == "wrong" and {found[id] for id in ids} <= EARNS, student


@numeric
def test_follow_through_passes_a_blank_field(exam):
    folder, variants = exam
    row = (
        faultless(variants[0])
        | replayed(variants[0]["problems"][0], "1a", sympy.Rational(3, 2), 4, False)
        | {"1b.1": "", "1b.2": "-"}
    )
    found = verdicts(graded(folder, [row])[0])
    assert [found[id] for id in ("1a", "1b.1", "1b.2", "1c.1", "1c.2")] == [
        "wrong",
        "blank",
        "blank",
        "follow_through",
        "follow_through",
    ]


def test_an_unrelated_wrong_answer_is_no_follow_through(exam):
    folder, variants = exam
    for variant in variants[:3]:
        fields = [problem["fields"] for problem in variant["problems"]]
        row = {
            each[index]["id"]: f"{factor}*({each[index]['exact']})"
            for each in fields
            for index, factor in ((0, 1.2), (-1, 17))
        }
        found = verdicts(graded(folder, [faultless(variant) | row])[0])
        assert {found[id] for id in row} == {"wrong"}


@numeric
@pytest.mark.parametrize("problem", range(len(PROBLEMS)))
def test_a_wrong_unit_costs_that_field(exam, problem):
    folder, variants = exam
    right, first = faultless(variants[0]), variants[0]["problems"][problem]["fields"][0]
    smaller = {"kN": "N", "kNm": "Nm", "N/mm^2": "kN/m²"}[first["unit"]]
    for unit, reason in ((smaller, "10^-3"), ("m", "dimension")):
        fields = graded(folder, [right | {first["id"]: f"{right[first['id']]} {unit}"}])[0]["fields"]
        assert reason in fields.pop(first["id"])["reason"]
        assert {field["verdict"] for field in fields.values()} == {"correct"}


def test_zeros_earn_nothing(exam):
    folder, variants = exam
    zeros = [{"variant": variant["id"]} | {field["id"]: "0" for field in fields_of(variant)} for variant in variants]
    assert {student["points"] for student in graded(folder, zeros)} == {0}
    bar = variants[0]["problems"][0]
    found = verdicts(graded(folder, [faultless(variants[0]) | replayed(bar, "1a", 0, 4, True)])[0])
    assert not {found[field["id"]] for field in bar["fields"][:5]} & EARNS


def test_the_direction_counts_modulo_180_degrees(exam):
    folder, variants = exam
    angle = variants[0]["problems"][1]["fields"][4]["value"]
    rows = [faultless(variants[0]) | {"2c.3": f"{angle + turn:.5g}"} for turn in (-180, 180, 90)]
    assert [verdicts(student)["2c.3"] for student in graded(folder, rows)] == ["correct", "correct", "wrong"]


def test_copying_does_not_pay(exam):
    folder, variants = exam
    pairs = [(own, other) for own in variants for other in variants if own is not other]
    students = graded(folder, [faultless(other) | {"variant": own["id"]} for own, other in pairs])
    assert np.mean([student["points"] / student["max_points"] for student in students]) < 0.1
    assert not any("follow_through" in verdicts(student).values() for student in students)
    named = [
        any(other["id"] in field["reason"] for field in student["fields"].values())
        for (_, other), student in zip(pairs, students, strict=True)
    ]
    assert np.mean(named) > 0.5 and all(
        student["provisional"] for student, flag in zip(students, named, strict=True) if flag
    )


def assert_followed(folder, cases, least):
    """Each case is a row, the field with the slip, and the fields that follow from it."""
    assert len(cases) >= least
    for (row, slip, later), student in zip(cases, graded(folder, [row for row, _, _ in cases]), strict=True):
        found = verdicts(student)
        assert found[slip] not in EARNS and {found[id] for id in later} <= EARNS, (row, slip, later)


@numeric
def test_a_beam_from_a_slip_in_its_second_reaction(exam):
    """The third reaction by the sum of forces, and the rotation at B by integrating from a clamp at A."""
    folder, variants = exam
    cases = []
    for variant in variants:
        problem = variant["problems"][2]
        first, second, third, turn, _ = problem["fields"]
        error, row = 0.3 * second["value"], faultless(variant, 8) | {second["id"]: f"{1.3 * second['value']:.8g}"}
        if second["unit"] == third["unit"] == "kN":
            cases.append((row | {third["id"]: f"{third['value'] - error:.6g}"}, second["id"], [third["id"]]))
        if (first["ask"], second["ask"], turn["ask"]) == ("A.Rz", "A.RM", "B.phi"):
            length, stiffness = problem["model"]["nodes"]["B"][0], problem["model"]["members"]["AB"]["EI"]
            cases.append(
                (row | {turn["id"]: f"{turn['value'] - error * length / stiffness:.6g}"}, second["id"], [turn["id"]])
            )
    assert_followed(folder, cases, 3)


@numeric
def test_a_bar_force_from_any_joint_that_gives_it(exam):
    """At a free joint of three bars, a wrong force in one fixes the other two."""
    folder, variants = exam
    cases = []
    for variant in variants:
        model, fields = variant["problems"][3]["model"], variant["problems"][3]["fields"]
        asked = {field["ask"][:2]: field for field in fields if (field["ask"] or "").endswith("N@0")}
        for node in set(model["nodes"]) - set(model["supports"]):
            ways = {
                bar: np.subtract(model["nodes"][bar.replace(node, "")], model["nodes"][node])
                for bar in model["members"]
                if node in bar
            }
            here = [bar for bar in asked if bar in ways]
            if len(ways) != 3 or len(here) != 2:
                continue
            pulls = {bar: way / np.linalg.norm(way) for bar, way in ways.items()}
            others = np.array([pulls[here[1]], *(pulls[bar] for bar in ways if bar not in here)]).T
            if abs(np.linalg.det(others)) > 1e-9:
                slip, later = (asked[bar] for bar in here)
                change = np.linalg.solve(others, -0.3 * slip["value"] * pulls[here[0]])[0]
                row = {slip["id"]: f"{1.3 * slip['value']:.6g}", later["id"]: f"{later['value'] + change:.6g}"}
                cases.append((faultless(variant, 8) | row, slip["id"], [later["id"]]))
    assert_followed(folder, cases, 3)


@pytest.mark.parametrize("exam", ["symbolic"], indirect=True)
def test_the_second_stretch_from_the_students_own_first(exam):
    folder, variants = exam
    cases = []
    for variant in variants:
        first, second = variant["problems"][0]["fields"][5:]
        left, right, x = expression(first["exact"]), expression(second["exact"]), sympy.Symbol("x")
        uses = (use for route in second["routes"] for use in route["uses"].values())
        joint = next(expression(use["at"]) for use in uses if use["field"] == first["id"])
        assert sympy.expand((left - right).subs(x, joint)) == 0
        row = {first["id"]: str(-left), second["id"]: str(sympy.expand(right - 2 * left.subs(x, joint)))}
        cases.append((faultless(variant) | row, first["id"], [second["id"]]))
    assert_followed(folder, cases, 10)


@pytest.mark.parametrize("exam", ["symbolic"], indirect=True)
def test_a_name_in_front_may_differ_from_the_box_by_the_stiffness(exam):
    folder, variants = exam
    line, *_, sag = variants[0]["problems"][2]["fields"]
    cases = [
        (line, "w(x) = ({})/EI", "correct"),
        (line, "w(x) = {}", "correct"),
        (line, "({})/EI", "review"),
        (sag, "EI w = EI*({})", "correct"),
        (sag, "EI w = {}", "review"),
        (sag, "EI*({})", "wrong"),
    ]
    rows = [faultless(variants[0]) | {field["id"]: text.format(field["exact"])} for field, text, _ in cases]
    found = [verdicts(student)[field["id"]] for (field, _, _), student in zip(cases, graded(folder, rows), strict=True)]
    assert found == [verdict for _, _, verdict in cases]
