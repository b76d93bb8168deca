"""The printed lines for torsion hold for any section, and agree with the second route."""

import pytest
import sympy

from klausurwerk.algebra.formula import has_unit, symbol_names
from klausurwerk.algebra.givens import Given, Givens, measured
from klausurwerk.algebra.symbolic import symbol
from klausurwerk.document.tree import lines_of
from klausurwerk.mechanics.section import Arc, Section
from klausurwerk.mechanics.section_torsion import RoundTorsion, torsion_of
from klausurwerk.methods.section.sheet import SectionSheet
from klausurwerk.methods.section.torsion import RoundWork, ThinWork
from klausurwerk.working.problem import Part
from mechanics.test_section_torsion import BOX, CLOSED_FORMS, TUBE, T, walls
from methods.test_worked_problems import equations_hold, formulas_are_tidy

SHAPES = {name: shapes for name, (shapes, _) in CLOSED_FORMS.items()} | {
    "unequal cells": [*walls(*BOX), *walls(("1/2", 0), (1, 1), t=2 * T)],
    "tube with a chord": [TUBE, *walls(("3/5", "4/5"), ("3/5", "-4/5"))],
    "box with a dent": [
        *walls((1, 1), (-1, 1), (-1, -1), (1, -1)),
        Arc((1, 0), sympy.S.One, T, sympy.pi / 2, 3 * sympy.pi / 2),
    ],
    "cell within a cell": [*walls(*BOX), *walls((0, 0), ("1/2", "1/4"), (1, "1/4"), (1, "1/2"), ("1/2", "1/4"))],
}


def worked(section):
    sheet = SectionSheet("section-properties", section)
    torsion = torsion_of(sheet.section)
    if isinstance(torsion, RoundTorsion):
        work, places = RoundWork(sheet, torsion), [(torsion.centre[0], torsion.centre[1] + torsion.outer)]
    else:
        work, places = ThinWork(sheet, torsion), range(len(torsion.net.walls))
    work.show_constant()
    sheet.show(*(work.stress(f"tau_{number}", place) for number, place in enumerate(places)))
    problem = sheet.problem([], [Part(("I_T",), (sheet.answer("I_T", 1, sheet.unit(4)),))])
    equations_hold(problem)
    formulas_are_tidy(problem)
    (constant,) = (line.equations[0] for line in lines_of(problem.solution) if line.answer == "I_T")
    assert not sheet.numeric or all(has_unit(side) or symbol_names(side) for side in constant.sides)
    largest = max(section.number(sheet.values[f"tau_{number}"]) for number in range(len(places)))
    assert largest == pytest.approx(section.number(symbol("M_T") / torsion.W_T))
    return section.number(sheet.values["I_T"])


@pytest.mark.parametrize("name", SHAPES)
def test_in_numbers(name):
    section = Section(tuple(SHAPES[name]), Givens((measured("M_T", 3, "kNm"),)), "cm")
    constant, expected = worked(section), CLOSED_FORMS.get(name, (None, None))[1]
    assert expected is None or constant == pytest.approx(expected)


@pytest.mark.parametrize("name", ["box with a thick flange", "half tube", "cross", "unequal cells", "ring"])
def test_in_symbols(name):
    section = Section(tuple(SHAPES[name]), Givens((Given("M_T"),)), "cm")
    assert worked(section.in_symbols()) == pytest.approx(section.number(torsion_of(section).I_T))
