"""The template thin-walled-torsion: its answers from the drawn outline alone, and how its usual slips are marked."""

import pytest
import shapely
import sympy

from klausurwerk.families.torsion_profiles import CLOSED
from klausurwerk.mechanics.section_outline import geometry
from methods.test_worked_problems import CHECKS
from support import MODES, built, drafts, faultless, fields_of, graded, verdicts

NAME = "thin-walled-torsion"
POLYGON_FOR_ARCS = 3e-3


def by_the_book(bar):
    """The answers with lengths and the area measured by Shapely."""
    section = bar.section
    load, span, G, allowed = (section.number(sympy.Symbol(name)) for name in ("M_0", "l", "G", "tau_zul"))
    lines = [geometry(section, wall) for wall in section.walls]
    walls = [(line.length, section.number(wall.t)) for line, wall in zip(lines, section.walls, strict=True)]
    area = shapely.polygonize(lines).area
    closed, closed_modulus = 4 * area**2 / sum(s / t for s, t in walls), 2 * area * min(t for _, t in walls)
    if not bar.opening.is_slit:
        del walls[bar.opening.wall]
    opened = sum(s * t**3 for s, t in walls) / 3
    opened_modulus = opened / max(t for _, t in walls)
    (first, at_b), (second, at_c) = bar.stretches
    largest, twisting = max(abs(at_b + at_c), abs(at_c)), (at_b * first + at_c * (first + second)) * span / G
    limit = allowed * opened_modulus / largest
    return [
        *(closed, largest * load / closed_modulus, twisting * load / closed),
        *(opened, limit, twisting * limit / opened),
        *(closed_modulus / opened_modulus, closed / opened),
    ]


def test_each_profile_by_the_book():
    one_of_each = {draft.layout.split("/")[0]: draft for draft in drafts(NAME, {}, "symbolic", 70)}
    assert set(one_of_each) == set(CLOSED)
    for draft in one_of_each.values():
        problem = draft.work()
        found = [float(problem.givens.sample(answer.exact)) for answer in problem.answers]
        assert found == pytest.approx(by_the_book(draft.work.args[0]), rel=POLYGON_FOR_ARCS), draft.layout


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("options", [{"profile": "open"}, {"profile": "closed", "torques": 1}])
def test_a_single_profile(options, mode):
    for draft in drafts(NAME, options | {"sketches": True}, mode, 2):
        problem = draft.work()
        assert [answer.name for answer in problem.answers] == ["I_T", "tau_max", "theta", "M_zul", "sketch"]
        for check in CHECKS:
            check(problem)


# The factor that a slip puts on each box
SLIPS = {
    "Bredt's formula without the 4": {"1a": 1 / 4, "1c": 4, "1f.2": 1 / 4},
    "the open sum without the third": {"1d": 3, "1e.1": 3, "1f.1": 1 / 3, "1f.2": 1 / 3},
    "another wall in the closed profile": {"1b": 1 / 1.5, "1f.1": 1.5},
    "a wrong area": {"1z.1": 1.1, "1a": 1.21, "1b": 1 / 1.1, "1c": 1 / 1.21, "1f.1": 1.1, "1f.2": 1.21},
    "a wrong circuit": {"1z.2": 1.2, "1a": 1 / 1.2, "1c": 1.2, "1f.2": 1 / 1.2},
    "a wall forgotten in the open sum": {"1d": 0.83, "1e.1": 0.83, "1f.1": 1 / 0.83, "1f.2": 1 / 0.83},
}


def test_each_usual_slip_costs_once(tmp_path):
    (variant,) = built(tmp_path, [NAME], format=2, variants=1, seed=1)["variants"]
    values = {field["id"]: field["value"] for field in fields_of(variant)}
    (student,) = graded(tmp_path, [faultless(variant, digits=3)])
    assert set(verdicts(student).values()) == {"correct"}
    for name, factors in SLIPS.items():
        slipped = {id: f"{values[id] * factor:.4g}" for id, factor in factors.items()}
        (student,) = graded(tmp_path, [faultless(variant) | slipped])
        kept = sum(field["points"] for field in student["fields"].values())
        assert list(verdicts(student).values()).count("wrong") == 1 and 13 <= kept < 16, name
