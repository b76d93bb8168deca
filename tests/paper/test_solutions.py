"""A worked solution follows its sheet, adds up as printed, and fills its pages."""

import re
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pypdfium2
import pytest
import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import add, symbol_names
from klausurwerk.algebra.givens import Given, Givens
from klausurwerk.algebra.numbers import decimal
from klausurwerk.algebra.plain import plain
from klausurwerk.algebra.symbolic import symbol
from klausurwerk.document.tree import Display, Heading, Items, Line, Paragraph, lines_of
from klausurwerk.document.wording import Wording
from klausurwerk.paper.adding_up import adding_up
from klausurwerk.paper.marking import marked
from klausurwerk.paper.scoring import scored
from klausurwerk.paper.workload import scheme_of
from klausurwerk.render.equations import display_rows
from klausurwerk.sources.problem_file import FixedProblem
from klausurwerk.typeset.boxes import EQUALS, IMPLIES, Wrap
from klausurwerk.working.notation import equation, in_decimals
from klausurwerk.working.worksheet import Worksheet
from methods.test_worked_problems import equations_in
from support import ENGINES, KINDS, MODES, TEMPLATES, built, problems, write

NUMBER = r"-?\d+(?:\.\d+)?"
UNIT = r"\*(?:k?N/)?(?:[cm]?m|k?Nm*)(?:\^\d)?"


def margins_by_letter(task):
    found, letter = {}, None
    for block in marked(task):
        if isinstance(block, Heading):
            letter = block.text[0][0]
        marks = [block.aside] if isinstance(block, Heading) else []
        marks += [each.margin for each in (block.items if isinstance(block, Items) else lines_of([block]))]
        found.setdefault(letter, []).extend(mark.partition(":")[0] for mark in marks if mark)
    return found


def sums_of(blocks):
    """Each sum of plain numbers with the total after it, read from their text."""
    for each in equations_in(blocks):
        for terms, total in pairwise(re.sub(UNIT, "", plain(side)).replace(" - ", " + -") for side in each.sides):
            if re.fullmatch(rf"{NUMBER}( \+ {NUMBER})+", terms) and re.fullmatch(NUMBER, total):
                yield sum(map(Decimal, terms.split(" + "))), Decimal(total), terms


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("kind", [*KINDS, "examples"])
def test_a_solution_follows_its_sheet_and_adds_up(kind, mode):
    for problem in problems(kind, mode):
        task = scored(problem, 1)
        found, blocks = margins_by_letter(task), list(marked(task))
        assert list(found) == task.letters
        assert [sorted(found[part[0].letter]) for part in task.parts] == [[f.id for f in part] for part in task.parts]
        for added, total, terms in sums_of(blocks):
            if total and abs(added / total - 1) < Decimal("0.1"):  # else the total has another unit
                last_digit = min(total.as_tuple().exponent, total.adjusted() - 3)
                last_digit = max(last_digit, total.adjusted() - 3) if total.as_tuple().exponent == 0 else last_digit
                assert abs(added - total) <= Decimal(10) ** last_digit / 2, (terms, total)
        if kind != "examples":
            repeated = Wording("solutions/common.j2")("found_above")
            assert repeated not in [block.text for block in blocks if isinstance(block, Paragraph)]


@pytest.mark.parametrize(
    ("terms", "printed"),
    [
        (("253.75", "152.25"), ["253.75 + 152.25", "406"]),
        (("1045.514", "-85.634"), ["1045.5 - 85.63", "959.9"]),
        (("12.3412", "5.43219"), ["12.34 + 5.432", "17.77"]),
    ],
)
def test_terms_get_the_digits_that_their_sum_needs(terms, printed):
    values = list(map(Fraction, terms))
    line = Line((equation(add(map(decimal, values)), decimal(sum(values))),))
    (shown,) = equations_in(adding_up([Display((line,))]))
    assert list(map(plain, shown.sides)) == printed


def test_a_result_that_was_found_early_is_repeated_under_its_letter(tmp_path):
    text = """{kind: structure, nodes: {a: [0, 0], b: [4, 0]}, members: {ab: {from: a, to: b, EI: 1000}},
        supports: {a: {fix: [x, z, phi]}}, loads: [{node: b, Fz: 3}],
        parts: [{text: Erst die Senkung., ask: [b.uz]}, {text: Warum.}, {text: Dann das Lager., ask: [a.Rz]}]}"""
    task = scored(FixedProblem(write(tmp_path / "beam.yaml", text)).problem(), 1)
    assert margins_by_letter(task) == {"a": ["1a"], "b": ["1b"], "c": ["1c"]}


def test_symbols_that_are_put_in_are_cancelled():
    F, b, t = map(symbol, "Fbt")
    sheet = Worksheet("thin-walled-tube", Givens(tuple(map(Given, "Fbt"))))
    for name, value in {"sigma": 48 * F / (7 * b * t), "tau": 8 * F / (b * t)}.items():
        sheet.define(name, value)
        sheet.recall(name, "")
    (worked,) = sheet.calculate("phi", "arctan(2 tau/sigma)/2", "").equations
    assert plain(worked.sides[2]) == "arctan(7/3)/2"


def test_formulas_stand_as_a_person_writes_them():
    a, length, angle, d = map(symbol, ("a", "l", "alpha", "d"))
    assert plain(arrange(length - a)) == "l - a"
    assert Givens().root(length**2 - length**2 * sympy.cos(angle) ** 2) == length * sympy.sin(angle)
    assert plain(in_decimals(sympy.pi * symbol("E") * d**2 / 4)) == "pi*E*d^2/4"


def test_an_awkward_result_gets_its_decimal_value():
    lines = [line for each in problems("tube", "symbolic") for line in lines_of(marked(scored(each, 1))) if line.margin]
    with_roots = [line for line in lines if re.search("sqrt|pi", plain(line.equations[-1].sides[-1]))]
    assert len(with_roots) > 20 and all(re.search(r"\d\.\d", plain(line.in_decimals)) for line in with_roots)


def test_a_broken_chain_goes_on_below_its_first_equals_sign():
    long = "3/5 S_3 + S_4 + 4/5 S_5 + S_6"
    line = Line((equation(f"{long} - S_7", "0"), equation("S_7", long, "3/4 F + 2 F + F", "15/4 F")))
    rows = [each.right.items for each in display_rows(Display((line,)), 80)]
    assert len(rows) == 3 and rows[1][0] == IMPLIES
    assert rows[2][0] == Wrap("phantom", replace(rows[2][0].body, items=rows[1][: rows[1].index(EQUALS)]))
    assert rows[2][1] == EQUALS


def page_fills(path):
    """For each page, how far down the text block its ink reaches."""
    with pypdfium2.PdfDocument(path) as pdf:
        pages = [np.asarray(page.render(scale=25.4 / 72).to_pil().convert("L"))[27:276] < 235 for page in pdf]
    return [np.nonzero(page.any(axis=1))[0].max() / 245 for page in pages]


@pytest.mark.parametrize("engine", ENGINES)
def test_the_card_templates_take_at_most_eleven_full_pages(tmp_path, engine):
    listed = [{"template": name, "options": {} if "truss" in name else {"sketches": True}} for name in TEMPLATES]
    for variant in built(tmp_path, listed, engine=engine, format=2, variants=2, seed=7311)["variants"]:
        fills = page_fills(tmp_path / "exam" / "solutions" / f"{variant['id']}.pdf")
        assert len(fills) <= 11 and min(fills[:-1]) >= 0.6


@pytest.mark.parametrize("mode", MODES)
def test_a_step_has_points_only_of_a_box_that_rests_on_it(mode):
    """A bending moment at a member's end is that end's moment, and no other's."""
    seen = 0
    for problem in problems("displacement-method", mode):
        task = scored(problem, 1, Fraction(30), scheme=scheme_of([problem], checkpoints=True))
        lines = list(lines_of(marked(task)))
        results = {line.margin.partition(":")[0]: line for line in lines if line.margin}
        for line in (line for line in lines if line.step_points and line.step_points[0].startswith("1c")):
            assert line.defines in symbol_names(results[line.step_points[0]].equations[0].sides[1])
            seen += 1
    assert seen


def test_the_points_of_steps_lie_within_their_box_and_reach_the_integration():
    for problem in problems("beam", "numeric")[:4]:
        task = scored(problem, 1, Fraction(25), scheme=scheme_of([problem], checkpoints=True))
        lines = list(lines_of(marked(task)))
        for field in task.fields:
            given = sum(line.step_points[1] for line in lines if line.step_points and line.step_points[0] == field.id)
            assert given < field.points
        integrated = next(line for line in lines if "C_4" in plain(line.equations[0].sides[-1]))
        assert integrated.step_points and integrated.step_points[1] >= Fraction(1, 2)
        assert all(any(line.margin.startswith(field.id) for line in lines) for field in task.checkpoints)
