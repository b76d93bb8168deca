"""The printed pages, in both engines."""

import re
import subprocess
import unicodedata
from collections import Counter
from ctypes import c_float, c_int, c_uint
from io import BytesIO

import numpy as np
import pypdf
import pypdfium2
import pytest
import typst
from PIL import Image

from klausurwerk.document.tree import Document, Paragraph, scenes_of
from klausurwerk.drawing.scene import Label
from klausurwerk.errors import EngineError
from klausurwerk.paper import pages
from klausurwerk.paper.cover import Cover
from klausurwerk.paper.scoring import scored
from klausurwerk.render import engines
from klausurwerk.render.latex import to_latex
from klausurwerk.render.latex_math import math
from klausurwerk.render.run_latex import start_latex
from klausurwerk.render.run_typst import run_typst
from klausurwerk.render.typst import to_typst
from klausurwerk.render.without_tikz import to_latex_without_tikz
from klausurwerk.sources.problem_file import FixedProblem
from klausurwerk.typeset.metrics import LABEL_POINTS, MM_PER_POINT, measure
from methods.test_worked_problems import equations_hold
from support import (
    ENGINES,
    KINDS,
    MODES,
    STRENGTH,
    STRUCTURAL,
    built,
    fields_of,
    needs_latex,
    pdf_text,
    problems,
    write,
)

COVER = Cover("Testklausur", "K7QM", date="1. März 2027", duration="90", aids="keine")
HOSTILE = r'Müller & Co_#1 100% "A" \input{x} $a^2$ ~ <b> #panic() *x* @y // Yılmaz Ayşe Łukasz Nguyễn Văn Đức'


def run_latex(source, name, pages=None, quick_source=None):
    with start_latex(source, name, pages, {}, quick_source=quick_source) as finish:
        return finish()


def tasks_of(mode, kinds=KINDS, most=2):
    chosen = [
        each for kind in kinds for each in problems(kind, mode)[: 1 if kind in (*STRUCTURAL, *STRENGTH) else most]
    ]
    return [scored(problem, number) for number, problem in enumerate(chosen, 1)]


def documents(tasks):
    """Each problem must fit one page of a sheet, and the cover of an ordinary exam too."""
    return pages.sheet(COVER, tasks[:10]), pages.sheet(Cover("Test"), tasks[10:]), pages.solution(COVER, tasks)


def pdf_of(document, engine):
    if engine == "latex":
        return run_latex(to_latex(document), "test", document.pages, to_latex_without_tikz(document))[0]
    return run_typst(to_typst(document), "test")


@needs_latex
@pytest.mark.parametrize("mode", MODES)
def test_latex_has_no_overfull_box(mode):
    tasks = tasks_of(mode, [*KINDS, "examples"])
    for document in documents(tasks):
        pdf, log = run_latex(to_latex(document), "test")
        assert not re.findall(r"Overfull.*|Missing character.*", log)
        assert document.pages in (None, len(pypdf.PdfReader(BytesIO(pdf)).pages))


@pytest.mark.parametrize("mode", MODES)
def test_typst_keeps_inside_the_margins(mode):
    """Only the points, in the right margin, may stand outside the text block."""
    tasks = tasks_of(mode, [*KINDS, "examples"])
    for document in documents(tasks):
        source = to_typst(document).replace(
            "#let randpunkte(points) = if points", "#let randpunkte(points) = if false and points"
        )
        images = typst.compile(source.encode(), format="png", ppi=25.4, ignore_system_fonts=True)
        assert document.pages in (None, len(images))
        for image in images:
            rows, columns = np.nonzero(np.asarray(Image.open(BytesIO(image)).convert("L")) < 200)
            assert columns.min() >= 21 and columns.max() <= 183 and rows.min() >= 15 and rows.max() <= 286


@needs_latex
def test_both_engines_print_the_same_words_and_digits():
    document = pages.solution(Cover("Test"), tasks_of("numeric", ["bar", "tube", "beam", "truss"], 1))

    def content(engine):
        run = subprocess.run(
            ["pdftotext", "-raw", "-", "-"], input=pdf_of(document, engine), capture_output=True, check=True
        )
        text = re.sub(r"Seite \d+|Musterlösung: Test", "", unicodedata.normalize("NFKC", run.stdout.decode()))
        return Counter(re.findall("[0-9äöüß]", text))

    assert content("latex") == content("typst")


@needs_latex
@pytest.mark.parametrize("mode", MODES)
def test_label_sizes_are_not_underestimated(mode):
    tasks = tasks_of(mode)
    scenes = [scene for task in tasks for scene in scenes_of((*task.problem.statement, *task.problem.solution))]
    labels = list(
        dict.fromkeys(shape.content for scene in scenes for shape in scene.shapes if isinstance(shape, Label))
    )
    probes = "".join(
        rf"\sbox0{{\small$\displaystyle {math(box)}$}}\typeout{{SIZE \the\wd0 \the\ht0 \the\dp0}}" + "\n"
        for box in labels
    )
    log = run_latex(
        to_latex(Document("", ("", ""), "", (Paragraph(("PROBES",)),))).replace("PROBES", probes + "x"), "test"
    )[1]
    sizes = re.findall(r"SIZE ([\d.]+)pt([\d.]+)pt([\d.]+)pt", log)
    assert len(sizes) == len(labels) > 100
    for box, size in zip(labels, sizes, strict=True):
        width, ascent, descent = (float(part) * MM_PER_POINT for part in size)
        estimate = measure(box, LABEL_POINTS)
        assert width < estimate.width + 0.5 and ascent + descent < estimate.height + 0.5, math(box)


@pytest.mark.parametrize("engine", ENGINES)
def test_users_text_stays_text(engine):
    cover = Cover(HOSTILE, "K7QM", notes=(HOSTILE,))
    run = (
        subprocess.run(["pdftotext", "-", "-"], input=pdf_of(pages.sheet(cover, []), engine), capture_output=True)
        if engine == "latex"
        else None
    )
    text = " ".join(run.stdout.decode().split()) if run else pdf_text(pdf_of(pages.sheet(cover, []), engine))
    assert HOSTILE.partition(" Yılmaz")[0] in text
    assert all(name in unicodedata.normalize("NFC", text) for name in ("Yılmaz", "Ayşe", "Łukasz", "Nguyễn"))
    assert not engines.glyph_warnings([HOSTILE], engine)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_script_that_the_fonts_lack_is_a_warning(engine):
    assert pdf_of(pages.sheet(Cover("试验 اختبار", "K7QM"), []), engine).startswith(b"%PDF")
    assert "试验" in engines.glyph_warnings(["试验 Test"], engine)[0]


def test_a_sheet_gives_nothing_away(tmp_path):
    variant = built(tmp_path, ["thermal-bar", "thin-walled-tube", "indeterminate-beam"], variants=1, engine="typst")[
        "variants"
    ][0]
    sheet, solution = (pdf_text(tmp_path / "exam" / kind / f"{variant['id']}.pdf") for kind in ("sheets", "solutions"))
    assert "Seite 2 von 4" in sheet and sheet.count(variant["id"]) == 5
    numbers = [f"{abs(field['value']):.4g}".replace(".", ",") for field in fields_of(variant)]
    long_numbers = [number for number in numbers if len(number) >= 5 and "e" not in number]
    assert sum(number in solution.replace(" ", "") for number in long_numbers) >= 8
    assert not [number for number in long_numbers if number in sheet.replace(" ", "")]
    assert all(field["id"] in sheet for field in fields_of(variant))


@needs_latex
def test_a_latex_error_names_the_file_and_line():
    with pytest.raises(EngineError, match=r"(?s)sheets/K7QM.tex: line 3: Undefined control sequence.*\\unknown"):
        run_latex("\\documentclass{article}\n\\begin{document}\n\\unknown\n\\end{document}\n", "sheets/K7QM.tex")


@needs_latex
def test_latex_has_no_shell_and_a_time_limit(monkeypatch):
    log = run_latex(r"\documentclass{article}\begin{document}\typeout{SHELL=\the\pdfshellescape}x\end{document}", "t")[
        1
    ]
    assert "SHELL=0" in log
    monkeypatch.setattr("klausurwerk.render.run_latex.LATEX_SECONDS", 1)
    with pytest.raises(EngineError, match="did not finish K7QM"):
        run_latex(r"\def\again{\again}\again", "K7QM")


@needs_latex
@pytest.mark.parametrize(
    "values",
    [
        ("0.4 m", "210 GPa", "4 cm^2", "0.6 m", "70 GPa", "6 cm^2", "0.05 mm"),
        ("a", "E_1", "A_1", "b", "E_2", "A_2", "d"),
    ],
)
def test_a_bar_with_many_independent_givens_fits_the_page(tmp_path, values):
    text = """{kind: thermal-bar, stretches: [{length: %s, E: %s, A: %s, alpha: 1.2e-5, T: [60, 0]},
        {length: %s, E: %s, A: %s, alpha: 2.4e-5}], gap: %s}"""
    problem = FixedProblem(write(tmp_path / "bar.yaml", text % values)).problem()
    equations_hold(problem)
    assert "Overfull" not in run_latex(to_latex(pages.solution(COVER, [scored(problem, 1)])), "test")[1]


def drawn_on(page):
    """Each letter's box, and for each path its pen and points, all in points on the page."""
    raw, text = pypdfium2.raw, page.get_textpage()
    letters = [text.get_charbox(n) for n in range(text.count_chars()) if text.get_text_range(n, 1).strip()]
    paths, x, y, rgba = [], c_float(), c_float(), [c_uint() for _ in range(4)]
    for path in page.get_objects([raw.FPDF_PAGEOBJ_PATH]):
        matrix, fills, strokes = path.get_matrix(), c_int(), c_int()
        raw.FPDFPath_GetDrawMode(path, fills, strokes)
        raw.FPDFPageObj_GetStrokeWidth(path, x)
        raw.FPDFPageObj_GetFillColor(path, *rgba)
        paths += [fills.value, fills.value and rgba[0].value / 50, strokes.value and x.value * matrix.a]
        count = raw.FPDFPath_CountSegments(path)
        paths += [raw.FPDFPageObj_GetDashCount(path), count > 2 and raw.FPDFPageObj_GetLineJoin(path)]
        for segment in (raw.FPDFPath_GetPathSegment(path, n) for n in range(count)):
            raw.FPDFPathSegment_GetPoint(segment, x, y)
            if raw.FPDFPathSegment_GetType(segment) != raw.FPDF_SEGMENT_MOVETO:
                paths += matrix.on_point(x.value, y.value)
    return np.sort(letters, axis=0), paths


@needs_latex
@pytest.mark.parametrize("mode", MODES)
def test_the_format_and_figures_without_tikz_change_nothing_on_the_page(mode):
    tasks = tasks_of(mode, ["bar", "tube", "force-method", "shear-centre"], 1)
    for document in (pages.solution(COVER, tasks), pages.sheet(COVER, tasks)):
        plain, _ = run_latex(to_latex(document), "test")
        quick, log = run_latex(to_latex(document), "test", quick_source=to_latex_without_tikz(document))
        assert "preloaded format=packages" in log and "warning (ext" not in log and "Overfull" not in log
        with pypdfium2.PdfDocument(plain) as first, pypdfium2.PdfDocument(quick) as second:
            for one, other in zip(first, second, strict=True):
                for expected, found in zip(drawn_on(one), drawn_on(other), strict=True):
                    np.testing.assert_allclose(found, expected, atol=0.03)
    assert "pgf" not in str(pypdf.PdfReader(BytesIO(quick)).pages[1]["/Resources"])
