"""The examples reproduce the values printed in the exams and exercise sheets that they are rebuilt from."""

from math import pi

import pytest

import klausurwerk
from klausurwerk.algebra.arrange import as_text
from klausurwerk.document.tree import Figures
from klausurwerk.families.catalogue import NAMES, template
from klausurwerk.sources.problem_file import FixedProblem
from support import EXAMPLES, ROOT, pdf_text, write

PRINTED = {
    "heated-bar": {
        "B_x": "E*A*alpha_T*DeltaT_0/4",
        "sigma_I": "-E*alpha_T*DeltaT_0/4",
        "sigma_II": "-E*alpha_T*DeltaT_0/4",
        "epsilon_I": "alpha_T*DeltaT_0*(3/4 - 2*x/l)",
        "epsilon_II": "-alpha_T*DeltaT_0/4",
    },
    "beam-with-arm": {
        "EIw_I": "q_0*x^4/24 - 11*q_0*l*x^3/48 + 3*q_0*l^2*x^2/16",
        "EIw_II": "-q_0*l^2*x^2/4 + 17*q_0*l^3*x/48 - 5*q_0*l^4/48",
        "C_1": "-11*q_0*l/8",
    },
    "beam-with-triangular-load": {"B_z": "-q_0*l/10"},
    "truss-seven-bars": {
        "B_z": "-(1 + sqrt(2))*F/2",
        "S_7": "0",
        "S_1": "-sqrt(2)*F",
        "w_A": "(7 + 3*sqrt(2))*F*l/(2*EA)",
    },
    "truss-nine-bars-1": {"S_5": "P", "S_6": "-sqrt(2)*P/3", "w_B": "P*l*(20/3 + 4*sqrt(2))/(3*EA)"},
    "truss-nine-bars-2": {"S_5": "2*P/3", "S_7": "0", "w_B": "P*l*(14/3 + 4*sqrt(2))/(3*EA)"},
}


def results(path):
    return {name: result["value"] for name, result in klausurwerk.solve(path)[0]["results"].items()}


@pytest.mark.parametrize("name", PRINTED)
def test_symbolic_results(name):
    problem = FixedProblem(ROOT / "examples" / f"{name}.yaml").problem()
    for quantity, printed in PRINTED[name].items():
        symbols = [*problem.givens.names, "x"]
        assert (
            klausurwerk.check(as_text(problem.values[quantity]), printed, symbols=symbols, rtol=1e-9).verdict
            == "correct"
        )


def test_round_tube():
    found = results(ROOT / "examples" / "round-tube.yaml")
    assert [found["sigma_x"], found["tau_xy"]] == pytest.approx([-1 / pi] * 2)
    assert [round(found["sigma_1"], 3), round(found["sigma_2"], 3), round(found["phi_1"], 1)] == [0.197, -0.515, 121.7]


def test_an_exact_number_is_in_the_unit_of_its_value():
    assert klausurwerk.solve(ROOT / "examples" / "round-tube.yaml")[0]["results"]["sigma_x"]["exact"] == "-1/pi"


def test_truss_between_two_pins():
    problem = FixedProblem(ROOT / "examples" / "truss-two-pins.yaml").problem()
    forces = [float(problem.givens.value(problem.values[f"S_{number}"])) for number in range(1, 6)]
    assert forces == pytest.approx([3.1, -4.4, -3.667, 3.667, 8.832], rel=1e-3)


def test_box_tube_with_bare_values(tmp_path):
    """I_z = t b² (b + 3h)/6 = 800 000 mm⁴, M_z = 10⁶ Nmm, A = 640 mm², M_x = 3·10⁵ Nmm, A_m = 6000 mm²."""
    text = """{kind: tube, length: 1 m, section: {b: 100 mm, h: 60 mm, t: 2 mm}, point: {x: 0, side: back},
        loads: {Fy: 1 kN, ez: -30 cm, Fx: -6.4 kN}}"""
    found = results(write(tmp_path / "box.yaml", text))
    inertia = 2 * 100**2 * (100 + 3 * 60) / 6
    assert [found["sigma_x"], found["tau_xz"]] == pytest.approx([1e6 / inertia * 50 - 10, -12.5])


@pytest.mark.parametrize(
    ("end", "force"), [("", 48), ("gap: 0.12 mm", 24), ("gap: 1 mm", 0), ("spring: 200 kN/mm", 24)]
)
def test_bar_ends(tmp_path, end, force):
    """Free elongation 0.24 mm, flexibility 1/200 mm/kN."""
    text = "kind: thermal-bar\nstretches: [{length: 0.5 m, E: 200 GPa, A: 5 cm^2, alpha: 1.2e-5, T: 40}]\n" + end
    assert results(write(tmp_path / "bar.yaml", text))["B_x"] == pytest.approx(force)


def test_examples_are_printed(tmp_path):
    klausurwerk.solve(*EXAMPLES, out=tmp_path, engine="typst")
    assert len(list(tmp_path.glob("*.pdf"))) == 2 * len(EXAMPLES)
    assert "121,7" in pdf_text(tmp_path / "round-tube-solution.pdf").replace(" ", "")
    assert "121" not in pdf_text(tmp_path / "round-tube-sheet.pdf")


def test_no_diagram_is_drawn_whose_signs_depend_on_symbols(tmp_path):
    text = (ROOT / "examples" / "beam-with-arm.yaml").read_text("utf-8")
    related, free = (
        FixedProblem(write(tmp_path / "beam.yaml", each)).problem(sketches=True)
        for each in (text, text.replace("q_0*l", "null"))
    )
    assert [sum(isinstance(block, Figures) for block in each.solution) for each in (related, free)] == [2, 1]
    assert [each.answers[-1].name for each in (related, free)] == ["sketch", "w_C"]


def test_the_gallery_and_the_manual_have_every_template():
    gallery, manual = ((ROOT / "docs" / f"{page}.md").read_text("utf-8") for page in ("gallery", "templates"))
    for name in NAMES:
        assert f"(gallery/{name}.png)" in gallery and (ROOT / "docs" / "gallery" / f"{name}.png").stat().st_size > 5000
        section = manual.partition(f"# `{name}`")[2].partition("\n#")[0]
        assert all(f"`{option}`" in section for option, entry in template(name).options.items() if not entry.values), (
            name
        )
        assert all(f"`{option}`" in manual for option in template(name).options), name
