"""Structure files with what lecturers draw. The values are published ones, or closed forms."""

import json

import pytest
import sympy

import klausurwerk
from support import DATA, write

CASES = {case["id"]: case for case in json.loads((DATA / "course-problems.json").read_bytes())}
STRUCTURES = [name for name, case in CASES.items() if case["model"]["kind"] == "structure"]
BEAM = {
    "given": {"q": None, "l": None, "EI": None},
    "nodes": {"a": [0, 0], "b": ["l", 0]},
    "members": {"ab": {"from": "a", "to": "b", "EI": "EI"}},
    "supports": {"a": {"fix": ["x", "z"]}, "b": {"fix": ["z"]}},
    "loads": [{"member": "ab", "qz": "q"}],
}
ROPES = CASES["two-ropes"]["model"]


@pytest.fixture
def solve(tmp_path):
    return lambda model, **changes: klausurwerk.solve(write(tmp_path / "file.json", model | changes))[0]["results"]


def same(text, expected):
    first, second = (sympy.S(each.replace("^", "**").replace("EI", "B")) for each in (text, expected))
    return sympy.simplify(first - second) == 0


@pytest.mark.parametrize("name", STRUCTURES)
def test_the_values_of_course_problems(solve, name):
    case = CASES[name]
    values = {ask: result["value"] for ask, result in solve(case["model"]).items()}
    assert values == pytest.approx(case["expect"], rel=case["rtol"])


@pytest.mark.parametrize(
    ("loads", "expected"),
    [
        (
            [{"member": "ab", "qz": "q"}],
            {
                "M(x)": "q*x*(l - x)/2",
                "Q(x)": "q*(l/2 - x)",
                "w(x)": "q*x*(l^3 - 2*l*x^2 + x^3)/(24*EI)",
                "w@0.5": "5*q*l^4/(384*EI)",
                "M_max": "q*l^2/8",
                "Fz@1": "-q*l/2",
            },
        ),
        ([{"member": "ab", "qz": "q*x/l"}], {"M_max": "q*l^2/(9*sqrt(3))", "x_max": "l/sqrt(3)"}),
        ([{"member": "ab", "qz": "-q*x^2/l^2"}], {"x_max": "l/4^(1/3)", "M_max": "-q*l^2/(16*4^(1/3))"}),
        ([{"member": "ab", "qz": "4*q*x*(l - x)/l^2"}], {"M_max": "5*q*l^2/48", "x_max": "l/2"}),
        (
            [{"member": "ab", "at": "l/3", "Fz": "q*l"}],
            {"M_max": "2*q*l^2/9", "x_max": "l/3", "M@1/3": "2*q*l^2/9", "Q@1/2": "-q*l/3"},
        ),
        ([{"member": "ab", "from": "l/2", "qz": "q*x^2/l^2"}], {"Q@0": "11*q*l/192"}),
        ([{"member": "ab", "qx": "q"}], {"N(x)": "q*(l - x)"}),
    ],
)
def test_the_lines_of_a_simple_beam(solve, loads, expected):
    results = solve(BEAM, loads=loads, ask=[f"ab.{name}" for name in expected])
    assert [name for name, text in expected.items() if not same(results[f"ab.{name}"]["exact"], text)] == []


def test_a_function_has_its_pieces(solve):
    (result,) = solve(BEAM, loads=[{"member": "ab", "at": "l/2", "Fz": "2*q*l"}], ask=["ab.M(x)"]).values()
    assert [(piece["from"], piece["to"]) for piece in result["pieces"]] == [("0", "l/2"), ("l/2", "l")]
    assert same(result["pieces"][1]["exact"], "q*l*(l - x)") and result["exact"] is None


def test_stress_strain_and_elongation_of_a_warmed_rope(solve):
    rope = {"from": "c", "to": "a", "type": "rope", "E": "200 GPa", "A": "0.3 cm^2", "alpha": 1e-5}
    loads = [*ROPES["loads"], {"member": "ca", "T": 50}]
    results = solve(
        ROPES, members=ROPES["members"] | {"ca": rope}, loads=loads, ask=["ca.sigma", "ca.epsilon", "ca.dl"]
    )
    assert [each["value"] for each in results.values()] == pytest.approx([300_000, 0.002, 0.004])


def test_stresses_at_points_of_a_members_section(solve):
    """At l/4, M = 3 q l²/32 = 15 kNm and Q = q l/4 = 10 kN; σ = 6 M/(b h²), and τ = 1.5 Q/A."""
    section = {"parts": [{"rectangle": ["10 cm", "30 cm"]}], "points": {"P": [0, "15 cm"], "S": [0, 0]}}
    changes = {"given": {"q": 10, "l": 4, "EI": 1}, "members": {"ab": BEAM["members"]["ab"] | {"section": section}}}
    results = solve(BEAM | changes, ask=["ab.P.sigma@1/4", "ab.S.tau@1/4", "ab.S.sigma_2@1/4"])
    assert [each["value"] for each in results.values()] == pytest.approx([10_000, 500, -500])


@pytest.mark.parametrize(
    ("model", "changes", "words"),
    [
        (ROPES, {"loads": [{"node": "m", "Fz": -12}]}, "rope ca would be in compression"),
        (ROPES, {"loads": [{"node": "m", "F": 12, "angle": "260°"}]}, "swing on its ropes"),
        (ROPES, {"ask": ["m.ux"]}, "is not determined"),
        (ROPES, {"loads": [{"member": "ca", "qx": 1}]}, "takes forces only at its nodes"),
        (
            ROPES,
            {"members": {n: m | ({"type": "bar"} if "EA" in m else {}) for n, m in ROPES["members"].items()}},
            "mechanism",
        ),
        (BEAM, {"loads": [{"node": "b", "F": 1}]}, "needs its 'angle'"),
        (BEAM, {"loads": [{"node": "b", "F": 1, "angle": 1}]}, "needs its unit"),
        (BEAM, {"loads": [{"node": "b", "Fz": 1, "angle": "30°"}]}, "belongs with F"),
        (BEAM, {"loads": [{"member": "ab", "qx": 1, "projected": True}]}, "would be zero"),
        (BEAM, {"loads": [{"member": "ab", "qz": "q*sin(pi*x/l)"}]}, "no polynomial"),
        (BEAM, {"loads": [{"member": "ab", "at": "l/2", "Fz": 1}], "ask": ["ab.Q@1/2"]}, "Q jumps"),
        (BEAM, {"loads": [*BEAM["loads"], {"node": "b", "M": "C"}], "ask": ["ab.M_max"]}, "ratio of symbols"),
        (BEAM, {"ask": ["ab.M@3/2"]}, "from 0 to 1"),
        (BEAM, {"ask": ["ab.M@1/0"]}, "cannot read"),
        (BEAM, {"ask": ["ab.sigma"]}, "needs the area"),
        (BEAM, {"ask": ["ab.Fx@1/2"]}, "@0 or @1"),
    ],
)
def test_what_cannot_be_answered_is_refused(solve, model, changes, words):
    with pytest.raises(klausurwerk.InputError, match=words):
        solve(model, **changes)
