"""A lecturer's own structure: loads inside members, own text, parts, points and redundants."""

import pytest
import yaml

import klausurwerk
from klausurwerk.algebra.arrange import as_text
from klausurwerk.sources.problem_file import FixedProblem
from methods.test_worked_problems import CHECKS
from support import ENGINES, ROOT, built, faultless, fields_of, graded, pdf_text, write

FRAME = yaml.safe_load((ROOT / "examples" / "own-frame.yaml").read_text("utf-8"))
CLAMP = {"fix": ["x", "z", "phi"]}


def beam(*loads, right=CLAMP, **more):
    return {
        "kind": "structure",
        "nodes": {"a": [0, 0], "b": [6, 0]},
        "members": {"ab": {"from": "a", "to": "b", "EI": 1000, "alpha": 1e-5, "h": 0.5}},
        "supports": {"a": CLAMP, "b": right},
        "loads": [{"member": "ab"} | load for load in loads],
        "ask": ["ab.M@0", "ab.M@1"],
    } | more


@pytest.mark.parametrize(
    ("load", "moments"),
    [
        ({"at": 2, "Fz": 27}, (-27 * 2 * 16 / 36, -27 * 4 * 4 / 36)),
        ({"at": "200 cm", "M": 18}, (0, 18 * 2 * (2 * 4 - 2) / 36)),
        ({"to": 3, "qz": 16}, (-11 * 16 * 36 / 192, -5 * 16 * 36 / 192)),
        ({"from": 3, "to": 6, "qz": [0, 20]}, (-7 * 20 * 36 / 960, -23 * 20 * 36 / 960)),
        ({"from": 1.5, "to": 4.5, "dT": 50}, (-0.5, -0.5)),
        ({"at": 0, "Fz": 5}, (0, 0)),
    ],
)
@pytest.mark.parametrize("method", ["force-method", "displacement-method"])
def test_loads_inside_a_member_give_the_fixed_end_moments_of_the_tables(tmp_path, load, moments, method):
    path = write(tmp_path / "beam.json", beam(load))
    results = klausurwerk.solve(path)[0]["results"]
    problem = FixedProblem(path).problem(method)
    boxes = [float(answer.exact) for answer in problem.answers if answer.ask and answer.ask.quantity == "M"]
    for found in ([results["ab.M@0"]["value"], results["ab.M@1"]["value"]], boxes[:2]):
        assert found == pytest.approx(moments)
    for check in CHECKS:
        check(problem)


def test_a_node_that_only_carries_a_load_is_no_unknown(tmp_path):
    loads = ({"at": 1, "Fz": 9}, {"at": 4, "M": 3}, {"from": 2, "to": 5, "qz": [1, 4]})
    problem = FixedProblem(write(tmp_path / "beam.json", beam(*loads, right={"fix": ["z"]}))).problem(
        "displacement-method"
    )
    assert len(problem.structure.nodes) == 6 and "Y_1" not in problem.values


def test_places_may_be_symbols(tmp_path):
    model = beam({"at": "l/3", "Fz": "F"}, nodes={"a": [0, 0], "b": ["l", 0]}, right={"fix": ["z"]}, ask=["b.Rz"])
    assert klausurwerk.solve(write(tmp_path / "beam.json", model))[0]["results"]["b.Rz"]["exact"] == "-4*F/27"


def test_own_parts_and_points_reach_the_key_and_are_graded(tmp_path):
    write(tmp_path / "frame.json", FRAME)
    variant = built(tmp_path, ["frame.json"], variants=1)["variants"][0]
    fields = fields_of(variant)
    assert [(each["id"], each["points"], each["kind"]) for each in fields] == [
        ("1a", 8, "number"), ("1b.1", 2, "number"), ("1b.2", 2, "number"), ("1c", 5, "number"), ("1d", 3, "manual"),
    ]  # fmt: skip
    # With a thrust H at d, the corner moment there is 4 H, and at b it is less by the wind's share.
    thrust = 1.3 * fields[0]["value"]
    slipped = {"1a": thrust, "1b.1": 4 * thrust + 3 * 4**2 / 2, "1b.2": 4 * thrust, "1c": ""}
    student = graded(tmp_path, [faultless(variant) | {id: str(value) for id, value in slipped.items()}])[0]
    assert [each["verdict"] for each in student["fields"].values()][:3] == ["wrong", "follow_through", "follow_through"]
    assert student["points"] == 7


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("method", ["force-method", "castigliano-beam"])
def test_own_text_stays_text_and_the_signs_are_added(tmp_path, engine, method):
    text = r"Riegel & Stiel: $x_1$ *100%* \input{a} #panic()"
    klausurwerk.solve(
        write(tmp_path / "frame.json", FRAME | {"text": text}), method=method, out=tmp_path, engine=engine
    )
    sheet = pdf_text(tmp_path / "frame-sheet.pdf").replace(" ", "").replace("-", "")
    for piece in (text, "Hallenrahmen", "Bestimmen Sie die Eckmomente.", "Zug in der gestrichelten Faser", "20 Punkte"):
        assert piece.replace(" ", "") in sheet
    assert "Festlager" not in sheet


def test_the_redundant_is_the_chosen_one(tmp_path):
    model = beam({"qz": 8}, right={"fix": ["z"]}, ask=["a.Rz"])
    chosen = (
        FixedProblem(write(tmp_path / "beam.json", model | more)).problem("force-method")
        for more in ({}, {"redundants": "b.Rz"})
    )
    assert [float(problem.values["X_1"]) for problem in chosen] == [-8 * 36 / 8, -3 * 8 * 6 / 8]


def test_the_kink_at_a_hinge(tmp_path):
    """The source prints 6.75·10⁻³ rad, and counts clockwise."""
    text = (ROOT / "tests" / "data" / "structures" / "gerber-load.yaml").read_text("utf-8")
    path = write(tmp_path / "gerber.yaml", text.replace("ask: [", "ask: [b.dphi, "))
    assert klausurwerk.solve(path)[0]["results"]["b.dphi"]["value"] == pytest.approx(6.75e-3)
    for method in ("deformation", "foeppl-beam", "mohr-analogy"):
        assert float(FixedProblem(path).problem(method).values["Deltaphi_b"]) == pytest.approx(6.75e-3)


def test_rigid_members_share_a_load_by_their_lengths(tmp_path):
    model = beam({"at": 2, "Fx": 9, "Fz": 3}, right={"fix": ["x", "z"]}, ask=["a.Rx", "b.Rx"])
    problem = FixedProblem(write(tmp_path / "beam.json", model)).problem("force-method")
    assert [problem.values["A_x"], problem.values["B_x"]] == [-6, -3]


def test_nodes_with_other_names_get_letters(tmp_path):
    text = "{nodes: {links: [0, 0], 2: [4, 0]}, members: {m: {from: links, to: 2, EI: 1}}, ask: [2.uz], "
    path = write(tmp_path / "beam.yaml", text + "supports: {links: {fix: [x, z, phi]}}, loads: [{node: 2, Fz: 3}]}")
    assert FixedProblem(path).problem().values["w_b"] == 4**3  # F l³/3EI


def test_three_bars_at_an_angle(tmp_path):
    """The middle bar carries F/(1 + 2 cos³α), as every textbook has it."""
    model = {
        "nodes": {"A": [0, 0], "B": ["-l*tan(alpha)", "-l"], "C": ["l*tan(alpha)", "-l"], "D": [0, "-l"]},
        "members": {f"A{node}": {"from": "A", "to": node, "type": "bar", "EA": "EA"} for node in "BCD"},
        "supports": {node: {"fix": ["x", "z"]} for node in "BCD"},
        "loads": [{"node": "A", "Fz": "F"}],
        "ask": ["AD.N@0"],
    }
    problem = FixedProblem(write(tmp_path / "bars.json", model)).problem()
    assert as_text(problem.values["X"]) == "F/(2*cos(alpha)^3 + 1)"
    for check in CHECKS:
        check(problem)


def test_denominators_are_factored(tmp_path):
    """The prop carries F a² (3 l − a)/(2 l³) with l = a + b."""
    model = beam({"at": "a", "Fz": "F"}, nodes={"a": [0, 0], "b": ["a + b", 0]}, right={"fix": ["z"]}, ask=["b.Rz"])
    exact = klausurwerk.solve(write(tmp_path / "beam.json", model))[0]["results"]["b.Rz"]["exact"]
    assert exact == "-F*a^2*(2*a + 3*b)/(2*(a + b)^3)"


def test_no_unit_betrays_a_zero_among_formulas(tmp_path):
    model = beam({"qz": "q"}, right={"fix": ["z"]}, ask=["a.Rx", "b.Rz"])
    for load, units in (("q", [False, False]), (8, [True, True])):
        problem = FixedProblem(
            write(tmp_path / "beam.json", model | {"loads": [{"member": "ab", "qz": load}]})
        ).problem()
        assert [problem.is_asked_as_number(each) for each in problem.answers if each.unit == "kN"] == units


def test_the_influence_line_of_a_determinate_beam(tmp_path):
    """A load on the suspended span reaches b through the hinge: half of it, with the lever 8 of 6."""
    members = {
        "ab": {"from": "a", "to": "b"},
        "bg": {"from": "b", "to": "g", "hinges": "to"},
        "gc": {"from": "g", "to": "c"},
    }
    model = {
        "nodes": {"a": [0, 0], "b": [6, 0], "g": [8, 0], "c": [12, 0]},
        "members": members,
        "supports": {"a": {"fix": ["x", "z"]}, "b": {"fix": "z"}, "c": {"fix": "z"}},
        "loads": [{"member": "gc", "at": 2, "Fz": 30}],
        "ask": ["b.Rz"],
    }
    problem = FixedProblem(write(tmp_path / "gerber.json", model)).problem("influence-line")
    assert [float(problem.values[name]) for name in ("eta_d", "B_v")] == pytest.approx([2 / 3, 20])
    for check in CHECKS:
        check(problem)


@pytest.mark.parametrize(
    ("changes", "method", "words"),
    [
        ({"loads": [{"member": "girder", "at": 9, "Fz": 1}]}, None, "9 lies outside member girder, whose length is 8"),
        ({"loads": [{"member": "girder", "Fz": 1}]}, None, "needs 'at'"),
        ({"loads": [{"member": "girder", "at": 1, "qz": 1}]}, None, "unknown load at a point 'qz'"),
        ({"loads": [{"member": "girder", "from": 5, "to": 2, "qz": 1}]}, None, "'from' must be less than 'to'"),
        ({"loads": [{"member": "girder", "at": "s", "Fz": 1}]}, None, "leave open whether"),
        ({"loads": [{"node": "b", "at": 1, "Fz": 1}]}, None, "inside a member"),
        ({"redundants": ["d.Rz"]}, None, "the primary system could move"),
        ({"redundants": ["d.Rx", "a.Rx"]}, None, "the structure has 1 to choose"),
        ({"redundants": ["b.ux"]}, None, "choose a reaction, a bar force, or the moment"),
        ({"method": "force"}, None, "did you mean 'force-method'"),
        ({"parts": [{"text": "Eins", "ask": "b.ux"}, {"text": "Zwei", "ask": "b.ux"}]}, None, "in an earlier part"),
        ({"parts": [{"text": "Eins", "ask": ["left.M@1", "girder.M@0"]}]}, None, "same as another asked quantity"),
        ({"parts": [{"text": "Eins", "ask": "b.dphi"}]}, None, "a kink needs two beams with a hinge"),
        ({}, "displacement-method", "so remove 'redundants'; --method force-method does"),
        ({"redundants": []}, "deformation", "is statically indeterminate; --method force-method does"),
        ({"redundants": []}, "foeppl-beam", "member left is not a level beam"),
        ({"mass": "200 kg"}, None, "castigliano-truss does not fit"),
    ],
)  # fmt: skip
def test_a_mistake_is_named_with_its_line(tmp_path, changes, method, words):
    path = write(
        tmp_path / "frame.yaml",
        yaml.safe_dump(FRAME | ({"method": None} if "mass" in changes else {}) | changes, sort_keys=False),
    )
    with pytest.raises(klausurwerk.InputError) as error:
        klausurwerk.solve(path, method=method, out=tmp_path / "out", engine="none")
    assert words in error.value.cause and error.value.line > 1
