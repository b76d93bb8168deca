"""Each shortcut that is taken for speed gives what the plain way gives."""

import os
import subprocess
import time

import numpy as np
import pytest
import sympy

import klausurwerk
from klausurwerk.algebra.floats import seeded
from klausurwerk.algebra.symbolic import replaced
from klausurwerk.errors import InputError
from klausurwerk.grading import batches
from klausurwerk.grading.key import key_formula
from klausurwerk.render.run_latex import start_latex
from klausurwerk.render.scratch import folder_with, shared_file
from klausurwerk.workers import crew_for, run_all
from support import built, faultless, needs_latex, run, snapshot, write, write_table

F, a, x_1 = map(seeded, ("F", "a", "x_1"))


@pytest.mark.parametrize(
    ("text", "value", "size"),
    [
        ("-3*F*a/16", -3 * F * a / 16, 3 * F * a / 16),
        ("-5*F*a/32", -5 * F * a / 32, 5 * F * a / 32),
        ("2*F*x_1^2/a - 12*F*a", 2 * F * x_1**2 / a - 12 * F * a, 2 * F * x_1**2 / a + 12 * F * a),
        ("(1 - sqrt(2))*F", (1 - 2**0.5) * F, (2**0.5 - 1) * F),
        ("F*(a - 2*x_1)/(3*a + x_1)", F * (a - 2 * x_1) / (3 * a + x_1), F * (a + 2 * x_1) / (3 * a + x_1)),
        ("F*a^(3/2)/10", F * a**1.5 / 10, F * a**1.5 / 10),
        ("2.5*F/a^12", 2.5 * F / a**12, 2.5 * F / a**12),
        ("1234567890123456789*F", 1234567890123456789.0 * F, 1234567890123456789.0 * F),
        ("-7", -7, 7),
    ],
)
def test_formulas_that_share_a_pattern_keep_their_own_numbers(text, value, size):
    formula, points = key_formula(text), {"F": F, "a": a, "x_1": x_1}
    np.testing.assert_allclose(formula.value(points), value, rtol=1e-12)
    np.testing.assert_allclose(formula.size(points), size, rtol=1e-12)


@pytest.mark.parametrize("text", ["3", "x", "z*sin(z)", "x**2*z/(x + y) - sqrt(y)", "Abs(x - z)*cos(y)**x"])
def test_replacing_symbols_equals_sympys_own(text):
    expr, (x, y) = sympy.S(text), sympy.symbols("x y")
    assert replaced(expr, {x: 2 * y, y: sympy.S(4)}) == expr.xreplace({x: 2 * y, y: sympy.S(4)})


def squared(number):
    if number < 0:
        raise InputError(f"{number} is negative")
    time.sleep(0.01)
    return number**2, os.getpid()


def test_a_helping_process_keeps_results_and_errors_in_order():
    results = []
    with pytest.raises(InputError, match="-1 is negative"), crew_for(squared, 2) as crew:
        results.extend(crew.results(squared, [*range(30), -1, -2, *range(8)]))
    assert [square for square, _ in results] == [number**2 for number in range(30)]
    processes = {process for _, process in results}
    assert len(processes) == 2 and os.getpid() in processes


def test_grading_on_two_cores_writes_the_same_files(tmp_path, monkeypatch):
    variants = built(tmp_path, ["thermal-bar"], variants=2)["variants"]
    rows = [faultless(variants[number % 2]) | {"1a": str(number)} for number in range(150)]
    table, crews = write_table(tmp_path / "table.csv", rows), []
    monkeypatch.setattr(batches, "_A_JOB", 100)
    monkeypatch.setattr(batches, "crew_for", lambda work, count: crews.append(count) or crew_for(work, count))
    for jobs in (1, 2):
        klausurwerk.grade(tmp_path / "exam", table, out=tmp_path / str(jobs), jobs=jobs)
    assert crews == [1, 2] and snapshot(tmp_path / "1") == snapshot(tmp_path / "2")


def test_a_job_is_sent_as_it_was_when_it_was_handed_over():
    def jobs():
        shared = []
        for _ in range(40):
            shared.append(0)
            yield shared

    lengths = []
    run_all(len, jobs(), 40, 2, lengths.append)
    assert lengths == list(range(1, 41))


@needs_latex
@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
def test_a_pdflatex_that_nobody_waits_for_is_ended(monkeypatch):
    started, popen = [], subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda *args, **kw: started.append(popen(*args, **kw)) or started[-1])
    with pytest.raises(KeyError), start_latex(r"\def\again{\again}\again", "test", None, {}):
        raise KeyError
    assert [process.returncode for process in started if process.args[0] == "pdflatex"] == [-9]


@pytest.mark.parametrize("links", [True, False])
def test_a_shared_file_is_in_each_folder_and_outlasts_it(monkeypatch, links):
    def refuse(*_):
        raise PermissionError("no hard links here")

    if not links:
        monkeypatch.setattr(os, "link", refuse)
    shared = shared_file("large.bin", b"content")
    with folder_with({}, shared) as folder:
        assert (folder / "large.bin").read_bytes() == b"content"
    assert shared.read_bytes() == b"content" and not folder.exists()


@needs_latex
def test_a_build_by_latex_leaves_no_temporary_file(tmp_path):
    exam = write(tmp_path / "exam.yaml", {"title": "T", "variants": 4, "problems": ["thermal-bar"]})
    (scratch := tmp_path / "tmp").mkdir()
    options = ("--out", tmp_path / "out", "--engine", "latex", "--jobs", 2)
    assert run("build", exam, *options, env=os.environ | {"TMPDIR": str(scratch)}).returncode == 0
    assert not list(scratch.iterdir())
