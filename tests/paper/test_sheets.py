"""A sheet keeps its boxes with their parts, and a build says how long the work may take."""

import re

import openpyxl
import pytest

import klausurwerk
from klausurwerk.document.tree import Blanks, Items, PageBreak
from klausurwerk.paper import pages
from klausurwerk.paper.cover import Cover
from klausurwerk.paper.scoring import scored
from klausurwerk.paper.workload import scheme_of
from klausurwerk.render.layout import blank_width
from support import KINDS, MODES, built, pdf_text, problems, run, write


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("kind", [*KINDS, "examples"])
def test_each_box_is_wide_and_on_the_page_of_its_part(kind, mode):
    for problem in problems(kind, mode)[:3]:
        task = scored(problem, 1, scheme=scheme_of([problem], checkpoints=True))
        letters, boxes = set(), []
        for block in pages.sheet(Cover("Test"), [task]).blocks:
            if isinstance(block, PageBreak):
                letters = set()
            elif isinstance(block, Items):
                letters |= {item.label[0] for item in block.items}
            elif isinstance(block, Blanks):
                assert blank_width(block) >= 35 and {each.label[1] for each in block.blanks} <= letters
                boxes += [each.label for each in block.blanks]
        assert boxes == [field.id for field in task.fields if field.answer.has_box]


def test_a_build_estimates_the_time_and_warns_if_it_is_too_long(tmp_path):
    listed = [{"template": "indeterminate-beam", "options": {"fields": count}} for count in (2, 3)]
    exam = {"title": "Test", "variants": 1, "problems": listed}
    result = klausurwerk.build(
        write(tmp_path / "a.yaml", exam | {"duration": "2 h"}), out=tmp_path / "a", engine="none"
    )
    two_fields, three_fields = result["estimated_minutes"]
    assert 10 < two_fields < three_fields < 45 and not result["warnings"]
    short = run(
        "build", write(tmp_path / "b.yaml", exam | {"duration": 20}), "--out", tmp_path / "b", "--engine", "none"
    )
    assert "an estimate" in short.stdout and "exceeds the duration of 20 minutes" in short.stderr


def test_the_marking_key_has_a_column_for_each_box_and_decimals(tmp_path):
    key = built(tmp_path, ["thin-walled-tube"], mode="symbolic", variants=2, engine="typst")
    text = pdf_text(tmp_path / "exam" / "marking" / "marking-key.pdf")
    assert all(text.count(f"{field['id']} (") == 1 for field in key["variants"][0]["problems"][0]["fields"])
    cells = [
        cell for row in openpyxl.load_workbook(tmp_path / "exam/marking/marking-key.xlsx").active.values for cell in row
    ]
    with_roots = [cell for cell in cells if cell and "sqrt" in cell]
    assert with_roots and all(re.search(r"≈ -?\d+,\d", cell) for cell in with_roots)


def test_profiles_to_choose_from_go_with_their_part(tmp_path):
    for parts, shown in (("all", True), (["a", "b"], False)):
        (folder := tmp_path / str(shown)).mkdir()
        built(folder, [{"template": "shear-centre", "options": {"parts": parts}}], variants=1, engine="typst")
        assert ("Profil 1" in pdf_text(next((folder / "exam" / "sheets").glob("*.pdf"))).replace("\xa0", " ")) == shown


def test_own_words_for_a_step_that_is_not_printed_get_a_warning(tmp_path):
    write(tmp_path / "solutions" / "indeterminate-beam.j2", "{% block proof %}Kontrolle:{% endblock %}")
    exam = write(tmp_path / "exam.yaml", {"title": "Test", "variants": 1, "problems": ["indeterminate-beam"]})
    (warning,) = klausurwerk.build(exam, out=tmp_path / "exam", engine="none")["warnings"]
    assert warning.endswith("indeterminate-beam.j2:1: the block proof is not printed")
