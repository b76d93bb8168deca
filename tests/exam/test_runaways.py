"""Files that would work without end, grow without bounds or read what is not theirs are stopped with the cause."""

import json
import os
import shutil
import signal
import subprocess
import threading
import time

import psutil
import pytest

import klausurwerk
from klausurwerk import budget
from klausurwerk.exam.codes import variant_codes
from support import DATA, ENGINES, built, command, needs_latex, pdf_text, write

FAULTS = DATA / "faults"
BAR = ["thermal-bar"]


def layout(folder, kind, preamble):
    write(
        folder / f"page.{kind}.j2",
        f'<% extends "default/page.{kind}.j2" %><% block preamble %>{preamble}<% endblock %>',
    )


def sheet_text(folder, engine):
    (variant,) = built(folder, BAR, engine=engine, variants=1)["variants"]
    return pdf_text(folder / "exam" / "sheets" / f"{variant['id']}.pdf")


def test_a_worked_solution_without_end(tmp_path, monkeypatch):
    monkeypatch.setattr(budget, "SECONDS", 1)
    with pytest.raises(klausurwerk.InputError, match=r"two-bay-symbolic.yaml:1: this problem takes more than 1 s"):
        klausurwerk.solve(FAULTS / "two-bay-symbolic.yaml", out=tmp_path / "out", engine="none")
    shutil.copy(FAULTS / "two-bay-symbolic.yaml", tmp_path)
    with pytest.raises(klausurwerk.InputError, match="takes more than 1 s"):
        built(tmp_path, ["two-bay-symbolic.yaml"])
    assert not (tmp_path / "out").exists() and not (tmp_path / "exam").exists()


@pytest.mark.parametrize(("limit", "value", "cause"), [("SECONDS", 0.2, "0.2 s"), ("MEGABYTES", 20, "20 MB of memory")])
def test_a_budget_stops_work_in_any_thread_and_past_any_handler(monkeypatch, limit, value, cause):
    monkeypatch.setattr(budget, limit, value)
    caught, hoard = [], []

    def work():
        try:
            with budget.Budget(LookupError).spending(), budget.Budget(LookupError).spending():
                while len(hoard) < 2000:
                    try:
                        hoard.append(os.urandom(200_000))
                        time.sleep(0.002)
                    except Exception:
                        pass
        except LookupError as error:
            caught.append(str(error))

    thread = threading.Thread(target=work)
    thread.start()
    thread.join()
    assert caught == [f"more than {cause}"]


@pytest.mark.parametrize(
    "block",
    [
        *((FAULTS / name).read_text("utf-8") for name in ("wording-double.j2", "wording-loop.j2")),
        "{% macro m(s, n) %}{% if n %}{{ m(s ~ s, n - 1) }}{% endif %}{% endmacro %}{{ m('xx', 40) }}",
        "{% macro m(n) %}{% if n %}{% set a = m(n - 1) %}{% set b = m(n - 1) %}{% endif %}{% endmacro %}{{ m(40) }}",
        "{% macro m(s, n) %}{{ m([s, s], n - 1) if n else s }}{% endmacro %}{{ m('x', 40) }}",
        "{% for a in range(1000) %}" + "Hinweis " * 1000 + "{% endfor %}",
        "{% set s = 'x' * 9999 %}{% for a in s %}{% for b in s %}{% endfor %}{% endfor %}",
        "{% set s = 'x' * 9999 %}{{ s.replace('x', s) }}",
        "{% set s = 'x' * 9999 %}{{ s | map('upper') | join(s) }}",
        "{{ 'x'.ljust(9999999999) }}",
        "{{ 'x' | center(9999999999) }}",
        "{{ '%9999999999d' % 1 }}",
        "{{ '%.9999999999f' | format(1) }}",
    ],
    ids=range(13),
)
def test_wording_that_loops_or_grows(tmp_path, block):
    write(tmp_path / "exam.j2", block if "endblock" in block else f"{{% block notes %}}{block}{{% endblock %}}")
    with pytest.raises(klausurwerk.InputError, match=r"exam.j2:1: .*repeats too often or makes too much text"):
        built(tmp_path, BAR, variants=1)


@pytest.mark.parametrize("engine", ENGINES)
def test_ordinary_loops_and_filters_keep_working(tmp_path, engine):
    word = "{{ ('nr' ~ loop.index) | upper | replace('NR', 'Nr.') + '%02d' % n }}"
    words = "{% for n in range(3) | map('abs') %}" + word + " {% endfor %}"
    write(tmp_path / "exam.j2", f"{{% block notes %}}{words}{{% endblock %}}")
    layout(tmp_path, "tex", r"<% for n in range(500) %>% Zeile << n >>\n<% endfor %>".replace(r"\n", "\n"))
    layout(tmp_path, "typ", "<% for n in range(500) %>// Zeile << n >>\n<% endfor %>")
    assert "Nr.100 Nr.201 Nr.302" in sheet_text(tmp_path, engine)


@pytest.mark.parametrize(
    ("engine", "preamble", "cause"),
    [
        ("typst", "#for a in range(99999) { for b in range(99999) { } }", "it takes more than 2 s"),
        ("typst", "#for a in range(300) { pagebreak() }", "grows to 30[0-9] pages"),
        ("typst", "#let a = 1<% for n in range(20000) %><< body >><% endfor %>", "makes too much text"),
        pytest.param("latex", r"\def\again{\again}\again", "did not finish .* within 2 s", marks=needs_latex),
    ],
)
def test_a_layout_that_loops_or_grows(tmp_path, monkeypatch, engine, preamble, cause):
    if "2 s" in cause:
        monkeypatch.setattr(budget, "SECONDS", 2)
    kind = "tex" if engine == "latex" else "typ"
    layout(tmp_path, kind, preamble)
    with pytest.raises(klausurwerk.InputError, match=f"page.{kind}.j2.*{cause}"):
        built(tmp_path, BAR, engine=engine, variants=1)
    monkeypatch.undo()
    layout(tmp_path, kind, "")
    assert "Aufgabe 1" in sheet_text(tmp_path, engine)


@pytest.fixture
def careless_tex(tmp_path, monkeypatch):
    """A pdflatex that does not honour openin_any."""
    script = f'#!/bin/sh\nopenin_any=a exec "{shutil.which("pdflatex")}" "$@"\n'
    write(tmp_path / "bin" / "pdflatex", script).chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}")
    return write(tmp_path / "private" / "secret.tex", "Geheim")


@needs_latex
@pytest.mark.parametrize(
    ("preamble", "cause"),
    [
        (r"\cfoot{\input{SECRET}}", "reads .*secret.tex"),
        (r"\newread\file\openin\file=../../../../../../../..SECRET \read\file to\text\cfoot{\text}", "reads .*secret"),
        (r"\edef\text{\pdffiledump length 6 {SECRET}}\cfoot{\text}", "reads .*secret.tex"),
        (r"\immediate\pdfobj stream file {SECRET}", "reads .*secret.tex"),
        (r"\cfoot{\input{SECRET}}\newwrite\file\AtEndDocument{\immediate\openout\file=page.fls }", "no whole list"),
    ],
)
def test_a_layout_that_reads_a_foreign_file(tmp_path, careless_tex, preamble, cause):
    layout(tmp_path, "tex", preamble.replace("SECRET", str(careless_tex)))
    with pytest.raises(klausurwerk.InputError, match=f"page.tex.j2: .*{cause}"):
        built(tmp_path, BAR, engine="latex", variants=1)
    assert not (tmp_path / "exam").exists()


@needs_latex
def test_a_layout_may_load_a_package_from_the_search_path(tmp_path, monkeypatch):
    write(tmp_path / "styles" / "testhaus.sty", r"\newcommand\haus{Testhaus}")
    monkeypatch.setenv("TEXINPUTS", f"{tmp_path / 'styles'}{os.pathsep}")
    layout(tmp_path, "tex", r"\usepackage{testhaus,tabularx}\cfoot{\haus}")
    assert "Testhaus" in sheet_text(tmp_path, "latex")


@needs_latex
@pytest.mark.parametrize("with_janitors", [False, True])
def test_a_killed_build_leaves_no_format_behind(tmp_path, with_janitors):
    """If the processes that clear up are killed too, the next run does it."""
    exam = write(tmp_path / "exam.yaml", {"title": "T", "problems": BAR})
    (scratch := tmp_path / "tmp").mkdir()
    build = command("build", exam, "--out", tmp_path / "out", "--engine", "latex", "--jobs", 2, "--variants")
    environment = os.environ | {"TMPDIR": str(scratch)}
    with subprocess.Popen([*build, "2000"], env=environment, stderr=subprocess.DEVNULL) as process:
        while not list((tmp_path / "out").glob(".klausurwerk/new/sheets/*.pdf")):
            assert process.poll() is None
            time.sleep(0.05)
        assert list(scratch.glob("*/*/*.fmt"))
        family = psutil.Process(process.pid).children(recursive=True)
        for each in family if with_janitors else ():
            subprocess.run(["kill", "-KILL", str(each.pid)], check=False, stderr=subprocess.DEVNULL)
        process.send_signal(signal.SIGKILL)
    if with_janitors:
        subprocess.run([*build, "1"], env=environment, check=True, capture_output=True)
    for _ in range(600):
        if list(scratch.iterdir()):
            time.sleep(0.1)
    assert not list(scratch.iterdir())


def test_no_reserved_name_is_dealt_but_a_key_keeps_its_own(tmp_path, monkeypatch):
    with monkeypatch.context() as as_released:
        as_released.setattr("klausurwerk.exam.codes.is_reserved", lambda code: False)
        count = variant_codes(14374, 50).index("LPT6") + 1
        before = built(tmp_path / "old", BAR, seed=14374, variants=count)
    assert json.dumps(built(tmp_path / "old", BAR, seed=14374, variants=count)) == json.dumps(before)
    assert "LPT6" not in [each["id"] for each in built(tmp_path / "new", BAR, seed=14374, variants=count)["variants"]]
