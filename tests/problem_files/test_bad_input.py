"""A mistake in a file is named with its line, its cause and the nearest valid name."""

import pytest

import klausurwerk
from support import ROOT, run, write

EXAM = "title: Test\nseed: 3\nproblems:\n  - template: thermal-bar\n    points: 10\n  - template: indeterminate-beam\n"
BEAM = (ROOT / "examples" / "beam-with-arm.yaml").read_text("utf-8")
TUBE = (ROOT / "examples" / "round-tube.yaml").read_text("utf-8")


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("thermal-bar", "termal-bar", 4, "did you mean 'thermal-bar'"),
        ("thermal-bar", "missing.yaml", 4, "unknown problem file"),
        ("points", "piont", 5, "did you mean 'points'"),
        ("10", "many", 5, "expected a number"),
        ("10", "-1", 5, "greater than 0"),
        ("seed: 3", "variants: 0", 2, "greater than or equal to 1"),
        ("seed: 3", "mode: symbolisch", 2, "did you mean 'symbolic'"),
        ("seed: 3", "title: Again", 2, "appears twice"),
        ("title: Test", "", 1, "'title' is missing"),
        ("    points", "\tpoints", 5, "tab"),
        ("Test", "!!python/object/apply:os.getcwd []", 1, "tags"),
        ("-beam\n", "-beam\n    options: {feilds: 3}\n", 7, "did you mean 'fields'"),
        ("-beam\n", "-beam\n    options: {fields: 4}\n", 7, "less than or equal to 3"),
        ("seed: 3", "grading: {tolerance: 2}", 2, "a share such as 2 %"),
        ("seed: 3", "grading: {fields: {1x: {tolerance: 2 %}}}", 2, "unknown field '1x'"),
        ("seed: 3", "grading: {tolerance: 0.5}", 2, "a share such as 2 %"),
        ("seed: 3", "grading: {pass_mark: 5 %, scale: {4.0: 50 %}}", 2, "differ"),
        ("seed: 3", "notes:\n  - Hinweis: g = 9,81", 3, "in quotes"),
        ("seed: 3", "grading: {pass_mark: 80}", 2, "at most the exam's 35"),
        ("seed: 3", "grading: {scale: {1.0: 60 %, 2.0: 70 %}}", 2, "more points than the next worse"),
    ],
)
def test_exam_file(tmp_path, old, new, line, cause):
    with pytest.raises(klausurwerk.InputError) as caught:
        klausurwerk.build(write(tmp_path / "exam.yaml", EXAM.replace(old, new)), out=tmp_path / "out", engine="none")
    assert caught.value.line == line and cause in caught.value.cause
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("text", "old", "new", "line", "cause"),
    [
        (BEAM, "to: B", "to: BB", 6, "did you mean 'B'"),
        (BEAM, "member: AB", "member: BA", 13, "unknown member 'BA'"),
        (BEAM, "A.Rz", "A.Ry", 15, "unknown node quantity"),
        (BEAM, "Fx: F", "Fx: \"__import__('os').getcwd()\"", 14, "cannot read"),
        (BEAM, "Fx: F", "Fx: 3 m", 14, "dimension"),
        (BEAM, "Fx: F", "Fx: 9^9^9", 14, "too large"),
        (BEAM, "[l, 0]", "[0, 0]", 6, "no length"),
        (BEAM, "[l, 0]", "[1,5, 0]", 4, "decimal comma"),
        (BEAM, "EI: EI}", "EI: -5}", 6, "must be positive"),
        (BEAM, "kind: structure", "kind: structur", 2, "did you mean 'structure'"),
        (BEAM, "EI: null", "EI: 5.000 kNm^2", 3, "thousands or decimals"),
        (BEAM, "EI: null", "EI: -5", 3, "must be positive, but is '-5'"),
        (BEAM, "q_0: null", "q_0: 10,5 kN/m", 3, "decimal comma"),
        (BEAM, "A.Rz", "AB.M@1.5", 15, "from 0 to 1"),
        (TUBE, "x: l/2", "x: 2*l", 7, "must lie on the tube"),
        (TUBE, "t: 1 mm", "t: 30 mm", 5, "too thick"),
        (TUBE, "side: top", "side: front", 6, "needs both"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_problem_file(tmp_path, text, old, new, line, cause):
    with pytest.raises(klausurwerk.InputError) as caught:
        klausurwerk.solve(write(tmp_path / "problem.yaml", text.replace(old, new, 1)))
    assert caught.value.line == line and cause in caught.value.cause


def test_the_command_line_exits_with_2_and_no_traceback(tmp_path):
    result = run("build", write(tmp_path / "exam.yaml", EXAM.replace("points", "piont")))
    assert (result.returncode, result.stdout) == (2, "")
    assert "exam.yaml:5: unknown key 'piont'" in result.stderr and "Traceback" not in result.stderr
    assert run("solve", tmp_path / "none.yaml", "--json").returncode == 2
    assert run("check", "1", "--expect", "1 +").returncode == 2


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_from_a_windows_editor(tmp_path, encoding):
    (tmp_path / "beam.yaml").write_bytes(("# Träger\n" + BEAM).replace("\n", "\r\n").encode(encoding))
    assert klausurwerk.solve(tmp_path / "beam.yaml")[0]["results"]["A.Rz"]["exact"] == "-11*q_0*l/8"
