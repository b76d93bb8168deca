"""Sheets and solutions of structure files with the loads, supports and asks of a course. Expected are closed forms."""

import pytest

from klausurwerk.document.tree import Figures, Heading
from klausurwerk.sources.problem_file import FixedProblem
from methods.test_worked_problems import equations_hold, routes_give_the_answers
from support import built, faultless, fields_of, graded, write

PIN, CLAMP, ROLLER = {"fix": ["x", "z"]}, {"fix": ["x", "z", "phi"]}, {"fix": ["z"]}


def beam(left, right, loads, ask, **first):
    """From a over b to c, 4 m long."""
    members = {"ab": {"from": "a", "to": "b", "EI": 1000, **first}, "bc": {"from": "b", "to": "c", "EI": 1000}}
    nodes = {"a": [0, 0], "b": [2, 0], "c": [4, 0]}
    return {"nodes": nodes, "members": members, "supports": {"a": left, "c": right}, "loads": loads, "ask": ask}


def worked(tmp_path, model, method=None, **options):
    problem = FixedProblem(write(tmp_path / "file.json", model)).problem(method, **options)
    equations_hold(problem)
    routes_give_the_answers(problem)
    return problem


def boxes(problem):
    return {str(each.about or each.of_member): float(problem.number(each)) for each in problem.answers if each.exact}


PARABOLA = [{"member": "ab", "qz": "x^2"}, {"member": "bc", "qz": "(x + 2)^2"}]  # 16 kN/m at c


@pytest.mark.parametrize("method", ["force-method", "castigliano-beam", "indeterminate-beam"])
def test_a_parabolic_load_on_a_propped_cantilever(tmp_path, method):
    """The prop takes 13 q l/60."""
    assert boxes(worked(tmp_path, beam(CLAMP, ROLLER, PARABOLA, ["c.Rz"]), method))["c.Rz"] == pytest.approx(-208 / 15)


@pytest.mark.parametrize("method", ["deformation", "castigliano-beam", "indeterminate-beam"])
def test_a_parabolic_load_on_a_simple_beam(tmp_path, method):
    """The middle deflects by 89 q l⁴/(23040 EI)."""
    found = boxes(worked(tmp_path, beam(PIN, ROLLER, PARABOLA, ["b.uz"]), method))
    assert found["b.uz"] == pytest.approx(89 * 16 * 4**4 / 23040 / 1000)


def test_a_shear_release_in_the_deflection_line(tmp_path):
    """The left field has the constant moment q a²/2 = 6 kNm, and so turns by 12/EI."""
    model = beam(CLAMP, ROLLER, [{"member": "bc", "qz": 3}], ["c.Rz", "b.phi"], releases={"to": "Q"})
    found = boxes(worked(tmp_path, model, "indeterminate-beam"))
    assert (found["c.Rz"], found["b.phi"]) == pytest.approx((-6, 0.012))


@pytest.mark.parametrize(("force", "units"), [("300 N", ["N", "Nm"]), ("0.3 kN", ["kN", "kNm"]), (0.3, ["kN", "kNm"])])
def test_boxes_have_the_unit_of_the_loads(tmp_path, force, units):
    write(tmp_path / "file.json", beam(PIN, ROLLER, [{"node": "b", "Fz": force}], ["c.Rz", "ab.M@1"]))
    (variant,) = built(tmp_path, ["file.json"], variants=1)["variants"]
    size = 300 if units[0] == "N" else 0.3
    assert [(each["value"], each["unit"]) for each in fields_of(variant)] == [(-size / 2, units[0]), (size, units[1])]
    (student,) = graded(tmp_path, [faultless(variant)])
    assert {field["verdict"] for field in student["fields"].values()} == {"correct"}


def test_a_file_that_asks_for_reactions_gets_no_diagram(tmp_path):
    model = beam(PIN, ROLLER, [{"node": "b", "F": 10, "angle": "240°"}], ["c.Rz", "a.Rx"])
    assert all(each.has_box for each in worked(tmp_path, model).answers)


@pytest.mark.parametrize(
    ("left", "method"), [(PIN, None), (PIN, "deformation"), (CLAMP, None), (CLAMP, "displacement-method")]
)
def test_the_diagrams_are_those_of_n_q_and_m(tmp_path, left, method):
    model = beam(left, ROLLER, [{"node": "b", "F": 10, "angle": "240°"}], ["c.Rz", "diagrams"])
    problem = worked(tmp_path, model, method, sketches=False)
    (heading,) = (block for block in problem.solution if isinstance(block, Heading) and block.answer == "sketch")
    (part,) = (part for part in problem.parts if part.answers[0].canvas)
    words = " ".join(each for each in (*heading.text, *part.text) if isinstance(each, str))
    assert all(word in words for word in ("Moment", "Querkraft", "Normalkraft"))


def test_sine_for_cosine_at_an_inclined_force_is_named(tmp_path):
    asks = ["a.Rx", "c.Rz", "a.Rz", "ab.M@1"]
    write(tmp_path / "file.json", beam(PIN, ROLLER, [{"node": "b", "F": 10, "angle": "240°"}], asks))
    (variant,) = built(tmp_path, ["file.json"], variants=1)["variants"]
    swapped = dict(zip(asks, ["8,66", "-2,5", "-2,5", "5"], strict=True))
    row = {"variant": variant["id"]} | {each["id"]: swapped[each["ask"]] for each in fields_of(variant)}
    assert [slip["kind"] for slip in graded(tmp_path, [row])[0]["slips"]] == ["sine-cosine"]


@pytest.mark.parametrize(("left", "moment", "shear"), [(PIN, 15, 10), (CLAMP, 0, 15)])
def test_stresses_in_the_section_of_a_member(tmp_path, left, moment, shear):
    """M and Q at l/4 under a uniform load; σ = 6 M/(b h²), and τ = 1.5 Q/A."""
    section = {"parts": [{"rectangle": ["10 cm", "30 cm"]}], "points": {"P": [0, "15 cm"], "R": [0, 0]}}
    loads = [{"member": name, "qz": 10} for name in ("ab", "bc")]
    problem = worked(tmp_path, beam(left, ROLLER, loads, ["ab.P.sigma@1/2", "ab.R.tau@1/2"], section=section))
    found = {str(each.of_member): float(problem.number(each)) for each in problem.answers if each.of_member}
    assert found == pytest.approx({"ab.P.sigma@1/2": moment / 0.0015, "ab.R.tau@1/2": 50 * shear})
    assert sum(isinstance(block, Figures) for block in problem.statement) == 2


def test_a_pin_beside_a_sliding_hinge_is_counted_as_a_joint(tmp_path):
    """The release leaves the pin at a nothing to hold along the beam, so c takes the horizontal force."""
    model = beam(PIN, PIN, [{"node": "b", "Fx": 4, "Fz": 2}], ["c.Rx", "b.uz"], releases={"from": ["N", "M"]})
    assert boxes(worked(tmp_path, model))["c.Rx"] == -4
