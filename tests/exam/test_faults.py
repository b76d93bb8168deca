"""When the machine fails, nothing earlier is lost, and nothing half-written passes for whole."""

import errno
import json
import os
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest

import klausurwerk
from klausurwerk.errors import EngineError
from klausurwerk.files.staging import staged
from support import DATA, built, command, faultless, needs_latex, pdf_text, run, snapshot, write, write_table

BAR = ["thermal-bar"]
pytestmark = pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals and scripts")


def visible(folder):
    return {name: data for name, data in snapshot(folder).items() if not name.startswith(".")}


@pytest.fixture
def graded_exam(tmp_path):
    """The build, its table, and all its files."""
    (variant,) = built(tmp_path, BAR, variants=1)["variants"]
    table = write_table(tmp_path / "table.csv", [faultless(variant)])
    klausurwerk.grade(tmp_path / "exam", table)
    write_table(table, [faultless(variant) | {"1a": "1"}] * 300)
    return tmp_path / "exam", table, snapshot(tmp_path / "exam")


def with_pdflatex(folder, monkeypatch, script):
    path = write(folder / "bin" / "pdflatex", f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    monkeypatch.setenv("PATH", f"{path.parent}{os.pathsep}{os.environ['PATH']}")


@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_an_interrupted_build_leaves_the_earlier_one(tmp_path, name):
    built(tmp_path, BAR, variants=1)
    out, before = tmp_path / "exam", snapshot(tmp_path / "exam")
    arguments = command(
        "build", tmp_path / "exam.yaml", "--out", out, "--variants", 2000, "--force", "--engine", "none", "--jobs", 2
    )
    with subprocess.Popen(
        arguments, stderr=subprocess.PIPE, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler)
    ) as process:
        while not list(out.glob(".klausurwerk/new/sheets/*.tex")):
            assert process.poll() is None
            time.sleep(0.05)
        with pytest.raises(klausurwerk.KlausurwerkError, match="another run"):
            built(tmp_path, BAR, variants=1)
        process.send_signal(getattr(signal, name))
        assert b"Traceback" not in process.communicate()[1]
    assert {name: data for name, data in snapshot(out).items() if not name.startswith(".")} == before
    built(tmp_path, BAR, variants=1)
    assert snapshot(out) == before


@pytest.mark.parametrize("failing", range(5))
def test_publishing_is_undone_wherever_it_fails(tmp_path, monkeypatch, failing):
    before = {name: write(tmp_path / name, "old").read_bytes() for name in "ab"}
    rename, calls = Path.rename, iter(range(100))

    def unreliable(path, target):
        if next(calls) == failing:
            raise PermissionError("locked")
        return rename(path, target)

    monkeypatch.setattr(Path, "rename", unreliable)
    with pytest.raises((PermissionError, klausurwerk.KlausurwerkError)), staged(tmp_path) as stage:
        for name in "ab":
            write(stage.new / name, "new")
        stage.publish()
    assert snapshot(tmp_path) == before


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_interrupted_grading_leaves_the_earlier_results(graded_exam, name):
    out, table, _ = graded_exam
    before, arguments = (
        snapshot(out / "results"),
        command("grade", out, table, "--feedback", "--engine", "typst", "--jobs", 1),
    )
    with subprocess.Popen(
        arguments, stderr=subprocess.PIPE, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler)
    ) as process:
        while not list(out.glob("results/.klausurwerk/new/feedback/*.pdf")):
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(getattr(signal, name))
        assert b"Traceback" not in process.communicate()[1] and process.returncode
    assert visible(out / "results") == before
    assert len(klausurwerk.grade(out, table)["students"]) == 300 and visible(out / "results") == snapshot(
        out / "results"
    )


@pytest.mark.parametrize("job", ["build", "grade", "export"])
def test_a_full_disk(graded_exam, job):
    """A limit on the size of files fails a write in the same way."""
    out, table, before = graded_exam
    arguments = {
        "build": ("build", out.parent / "exam.yaml", "--out", out, "--seed", 9, "--force", "--engine", "typst"),
        "grade": ("grade", out, table),
        "export": ("export", "moodle", out),
    }[job]
    result = run(
        *arguments, "--jobs", 1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))
    )
    assert result.returncode == 1 and "error: " in result.stderr and "Traceback" not in result.stderr
    assert snapshot(out) == before


def test_a_locked_result_file(graded_exam, monkeypatch):
    """As Windows answers while Excel has the file open"""
    out, table, before = graded_exam
    rename = Path.rename

    def locked(path, target):
        if path == out / "results" / "results.xlsx":
            raise PermissionError(errno.EACCES, "Permission denied", str(path))
        return rename(path, target)

    monkeypatch.setattr(Path, "rename", locked)
    with pytest.raises(klausurwerk.KlausurwerkError, match=r"results\.xlsx.*close it"):
        klausurwerk.grade(out, table)
    assert snapshot(out) == before


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("sleep 5 & wait", "did not finish .* within 0.3 s"),
        ('echo "! LaTeX Error: File \\`tikz.sty\' not found."; exit 1', "tikz.sty' not found.*--engine typst"),
        ("echo half > page.pdf; kill -9 $$", "pdflatex failed"),
        ("echo half > page.pdf", "no whole PDF"),
    ],
)
def test_a_failing_pdflatex(graded_exam, monkeypatch, script, cause):
    out, _, before = graded_exam
    with_pdflatex(out.parent, monkeypatch, script)
    monkeypatch.setattr("klausurwerk.render.run_latex.LATEX_SECONDS", 0.3)
    with pytest.raises(EngineError, match=f"(?s){cause}"):
        klausurwerk.build(out.parent / "exam.yaml", out=out, engine="latex", seed=9, force=True)
    assert snapshot(out) == before


def test_a_tex_that_lacks_a_package_is_passed_over(tmp_path, monkeypatch):
    with_pdflatex(tmp_path, monkeypatch, "exit 1")
    write(tmp_path / "bin" / "kpsewhich", '#!/bin/sh\necho "$@" | sed s/tikz.sty//\n').chmod(0o755)
    exam = write(tmp_path / "exam.yaml", {"title": "T", "variants": 1, "problems": BAR})
    result = klausurwerk.build(exam, out=tmp_path / "exam")
    assert result["engine"] == "typst" and "lacks tikz.sty" in result["warnings"][0]
    monkeypatch.setenv("PATH", "")
    with pytest.raises(klausurwerk.InputError, match="pdflatex is not installed"):
        klausurwerk.build(exam, out=tmp_path / "other", engine="latex")


@needs_latex
def test_odd_paths_in_a_locale_without_unicode(tmp_path):
    folder = tmp_path / "Prüfung (März) & Co"
    exam = write(folder / "Klausur ä.yaml", "title: Prüfung\nproblems: [{template: Träger ö.yaml}]\n")
    shutil.copy(DATA / "structures" / "simple-beam.yaml", folder / "Träger ö.yaml")
    roster = write(folder / "Liste ü.csv", "Matrikelnummer;Name\n1;Test, Łukasz\n")
    (folder / "tmp ß").mkdir()
    plain = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0", "TMPDIR": str(folder / "tmp ß")}
    options, out = {"env": os.environ | plain, "errors": "replace"}, folder / "für alle"
    result = run("build", exam, "--roster", roster, "--out", out, **options)
    assert result.returncode == 0, result.stderr
    (variant,) = json.loads((out / "key.json").read_bytes())["variants"]
    assert "Łukasz" in pdf_text(out / "sheets" / f"{variant['id']}.pdf")
    result = run("grade", out, write_table(folder / "Antworten ä.csv", [faultless(variant)]), "--feedback", **options)
    assert result.returncode == 0 and "1 passed" in result.stdout, result.stderr
