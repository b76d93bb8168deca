"""What a file asks about a member is printed after any method. The values are closed forms from the textbooks."""

import pytest
import sympy
from test_worked_problems import CHECKS

from klausurwerk.algebra.plain import plain
from klausurwerk.algebra.symbolic import symbol
from klausurwerk.document.tree import lines_of, scenes_of
from klausurwerk.drawing.scene import Label
from klausurwerk.errors import InputError
from klausurwerk.mechanics.member_asks import MemberAsk
from klausurwerk.paper.workload import workload_of
from klausurwerk.sources.problem_file import FixedProblem
from klausurwerk.typeset.boxes import Atom
from support import write

PIN, ROLLER, CLAMP = {"fix": ["x", "z"]}, {"fix": ["z"]}, {"fix": ["x", "z", "phi"]}
UNIFORM = [{"qz": "q"}]
PROPPED = {
    "ab.Q(x)": "q*(5*l/8 - x)",
    "ab.M(x)": "q*(5*l*x/8 - x^2/2 - l^2/8)",
    "ab.w(x)": "q*x^2*(3*l^2 - 5*l*x + 2*x^2)/(48*EI)",
    "ab.M@5/8": "9*q*l^2/128",
    "ab.w@1/2": "q*l^4/(192*EI)",
    "ab.phi@1/2": "-q*l^3/(192*EI)",
    "ab.M_max": "-q*l^2/8",
    "ab.Fz@1": "-3*q*l/8",
}


def beam(loads, ask, *, a=PIN, b=ROLLER, **more):
    """One member of length l and stiffness EI."""
    return {
        "given": {"q": None, "l": None, "EI": None},
        "nodes": {"a": [0, 0], "b": ["l", 0]},
        "members": {"ab": {"from": "a", "to": "b", "EI": "EI"}},
        "supports": {"a": a} | ({"b": b} if b else {}),
        "loads": [{"member": "ab"} | each for each in loads],
        "ask": ask,
    } | more


def worked(folder, model, method=None, **options):
    """The problem of the file, which has passed all that is checked of a worked problem."""
    problem = FixedProblem(write(folder / "file.json", model)).problem(method, **options)
    for check in CHECKS:
        check(problem)
    assert workload_of(problem), "its steps do not give its answers"
    return problem


def boxes(problem, text):
    """The values of the boxes for an ask, with x for their coordinate."""
    own = [each for each in problem.answers if each.of_member == MemberAsk.read(text)]
    return [each.exact.xreplace({symbol(each.variable or "x"): symbol("x")}) for each in own]


def expression(text):
    return sympy.S(text.replace("^", "**"), locals={name: symbol(name) for name in ("EI", "EA", "E", "A")})


def holds(problem, expected):
    for ask, texts in expected.items():
        found, wanted = boxes(problem, ask), [texts] if isinstance(texts, str) else texts
        assert [sympy.simplify(each - expression(text)) for each, text in zip(found, wanted, strict=True)] == [0] * len(
            wanted
        ), ask


def words(problem):
    return "".join(piece for part in problem.parts for piece in part.text if isinstance(piece, str)).replace(
        "\xa0", " "
    )


@pytest.mark.parametrize("method", ["indeterminate-beam", "force-method", "foeppl-beam", "displacement-method"])
def test_a_propped_cantilever_by_any_method(tmp_path, method):
    problem = worked(tmp_path, beam(UNIFORM, list(PROPPED), a=CLAMP), method)
    holds(problem, PROPPED)
    assert not [each.name for each in problem.answers if each.about and each.name != "X_1"]


def test_a_member_that_a_force_divides_has_a_box_for_each_piece(tmp_path):
    expected = {
        "ab.M(x)": ["2*q*l*x/3", "q*l*(l - x)/3"],
        "ab.w@1/3": "4*q*l^4/(243*EI)",
        "ab.M_max": "2*q*l^2/9",
        "ab.x_max": "l/3",
    }
    for method in ("section-forces", "deformation"):
        holds(worked(tmp_path, beam([{"at": "l/3", "Fz": "q*l"}], list(expected)), method), expected)


@pytest.mark.parametrize(
    ("load", "place", "moment"),
    [
        ("q*x/l", "l/sqrt(3)", "q*l^2/(9*sqrt(3))"),
        ("q*(1 - x/l)", "l - l/sqrt(3)", "q*l^2/(9*sqrt(3))"),
        ("q*x^2/l^2", "l/4^(1/3)", "q*l^2/(16*4^(1/3))"),
        ("4*q*x*(l - x)/l^2", "l/2", "5*q*l^2/48"),
    ],
)
def test_the_largest_moment_under_a_load_that_varies(tmp_path, load, place, moment):
    expected = {"ab.x_max": place, "ab.M_max": moment}
    holds(worked(tmp_path, beam([{"qz": load}], list(expected)), "section-forces"), expected)


def test_the_sheet_says_which_of_two_largest_moments_it_means(tmp_path):
    expected = {"ab.M_max": "q*l^2/2", "ab.x_max": "l/2"}
    problem = worked(tmp_path, beam([{"at": "l/2", "M": "q*l^2"}], list(expected)))
    holds(problem, expected)
    assert "von a aus gesehen der erste" in words(problem)
    assert "der erste" not in words(worked(tmp_path, beam(UNIFORM, list(expected))))


def test_a_warm_bar_that_hangs_under_its_own_weight(tmp_path):
    model = {
        "given": dict.fromkeys(["q", "l", "E", "A", "alpha_T", "T"]),
        "nodes": {"a": [0, 0], "b": [0, "l"]},
        "members": {"ab": {"from": "a", "to": "b", "E": "E", "A": "A", "alpha": "alpha_T"}},
        "supports": {"a": CLAMP},
        "loads": [{"member": "ab", "qz": "q"}, {"member": "ab", "T": "T"}],
    }
    expected = {
        "ab.N(x)": "q*(l - x)",
        "ab.sigma@1/4": "3*q*l/(4*A)",
        "ab.epsilon@1/2": "q*l/(2*E*A) + alpha_T*T",
        "ab.dl": "q*l^2/(2*E*A) + alpha_T*T*l",
    }
    holds(worked(tmp_path, model | {"ask": list(expected)}, "deformation"), expected)


def test_stress_and_elongation_of_a_bar_have_their_units(tmp_path):
    bar = {"type": "bar", "E": "200 GPa", "A": "100 mm^2"}
    model = {
        "nodes": {"a": [0, 0], "b": [0, 3], "c": [4, 3]},
        "members": {"ac": {"from": "a", "to": "c"} | bar, "bc": {"from": "b", "to": "c"} | bar},
        "supports": {"a": PIN, "b": PIN},
        "loads": [{"node": "c", "Fz": 6}],
        "ask": ["ac.sigma", "ac.dl"],
    }
    problem = worked(tmp_path, model, "truss-virtual-forces")
    # The bar carries 6 kN · 5/3 over 5 m.
    assert [(problem.number(each), each.unit) for each in problem.answers] == [
        (100_000, "N/mm^2"),
        (sympy.Rational(25, 10_000), "mm"),
    ]


def test_a_deflection_line_between_ends_that_move(tmp_path):
    model = {
        "given": dict.fromkeys(["F", "l", "EI"]),
        "nodes": {"a": [0, 0], "b": ["l", 0], "c": ["2*l", 0]},
        "members": {"ab": {"from": "a", "to": "b", "EI": "EI"}, "bc": {"from": "b", "to": "c", "EI": "EI"}},
        "supports": {"a": CLAMP},
        "loads": [{"node": "c", "Fz": "F"}],
        "ask": ["bc.w(x)", "c.uz"],
    }
    problem = worked(tmp_path, model, "deformation", sketches=False)
    holds(problem, {"bc.w(x)": "F*(l + x)^2*(6*l - (l + x))/(6*EI)"})
    assert [plain(each.label) for each in problem.answers] == ["w_c", "w_bc(x_1)"]


def test_a_lecturers_parts_take_them(tmp_path):
    parts = [{"text": "Verlauf?", "ask": ["ab.M(x)"]}, {"text": "Lager?", "ask": ["b.Rz"]}]
    problem = worked(tmp_path, beam(UNIFORM, [], a=CLAMP, parts=parts, given={"q": 4, "l": 6, "EI": 9000}))
    holds(problem, {"ab.M(x)": "15*x - 2*x^2 - 18"})
    assert [len(part.answers) for part in problem.parts] == [1, 1]
    assert "entlang des Stabes a–b" in words(problem) and "Kräfte in kN und alle Längen in m" in words(problem)


def test_a_value_at_a_jump_is_refused(tmp_path):
    with pytest.raises(InputError, match="Q jumps at 1/2"):
        worked(tmp_path, beam([{"at": "l/2", "Fz": "q*l"}], ["ab.Q@1/2"]))


def test_the_diagrams_under_a_parabolic_load_and_beside_a_release(tmp_path):
    def labels(scene):
        return {
            each.content.text for each in scene.shapes if isinstance(each, Label) and isinstance(each.content, Atom)
        }

    # q_0 l/12 and q_0 l/4 at the ends, and q_0 l²/(16 ∛4) at l/∛4
    model = beam([{"qz": "q*x^2/l^2"}], ["ab.Q@0"], given={"q": 6, "l": 4, "EI": 9000})
    problem = worked(tmp_path, model, "section-forces")
    shear, moment = list(scenes_of(problem.solution))[-2:]
    assert "2" in labels(shear) and "3,780" in labels(moment)
    assert [plain(each.sides[-1]) for each in list(lines_of(problem.solution))[-1].equations] == [
        "2.520*m",
        "3.780*kN*m",
    ]

    # The left part hangs on its pin alone, so its moment is q l²/2 at the release.
    model = {
        "nodes": {"a": [0, 0], "b": [4, 0], "c": [6, 0]},
        "members": {"ab": {"from": "a", "to": "b", "releases": {"to": ["Q"]}}, "bc": {"from": "b", "to": "c"}},
        "supports": {"a": PIN, "c": {"fix": ["z", "phi"]}},
        "loads": [{"member": "ab", "qz": 3}],
        "ask": ["ab.M(x)"],
    }
    problem = worked(tmp_path, model, "section-forces")
    holds(problem, {"ab.M(x)": "12*x - 3*x^2/2"})
    assert "24" in labels(list(scenes_of(problem.solution))[-1])
