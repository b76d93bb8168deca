"""Writes what a family has drawn as a problem file and a task of `pinned_tasks.py`.

A draft's work is a method with its model. Each such method has a function here with the same arguments.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from klausurwerk.algebra.givens import Givens
from klausurwerk.errors import KlausurwerkError
from klausurwerk.mechanics.buckling import Column
from klausurwerk.mechanics.girder import Girder, RoundBar
from klausurwerk.mechanics.section import Section
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.mechanics.torsion_bar import TwistedBar
from klausurwerk.methods.beam.results import BeamAsk, Midspan
from klausurwerk.methods.reactions.determinacy import Stiffening
from klausurwerk.methods.section.shear import Question
from klausurwerk.methods.truss.forces import Ways
from klausurwerk.problem_files.brief import Brief
from klausurwerk.problem_files.writing import strength, structures
from klausurwerk.problem_files.writing.values import Entries, written
from klausurwerk.sources.structure_methods import METHODS
from klausurwerk.working.problem import Problem

Written = tuple[Entries, Entries]  # the problem file, and the entries of its block `pinned`


def _structure(task: str, method: str, structure: Structure, brief: Brief, /, **more: Any) -> Written:
    wishes = {"task": task, "sketches": brief.sketches, "table": brief.table}
    return structures.structure_entries(structure, brief) | {"method": method}, wishes | more


def _beam(structure: Structure, asks: Sequence[BeamAsk], *, origin: str, brief: Brief) -> Written:
    asked = Brief(tuple(ask for ask in asks if isinstance(ask, Ask)), sketches=brief.sketches)
    middles = {ask.member: place for place, ask in enumerate(asks) if isinstance(ask, Midspan)}
    return _structure("beam-by-fields", "indeterminate-beam", structure, asked, middles=middles)


def _truss(structure: Structure, asks: Sequence[Ask], *, redundant: Ask | None, samples: Sequence[Ask]) -> Written:
    brief = Brief(tuple(asks), (redundant,) if redundant else ())
    return _structure("truss-with-samples", "truss-virtual-forces", structure, brief, samples=list(map(str, samples)))


def _two(task: str, method: str, cases: tuple[Structure, Structure], ask: Ask) -> Written:
    second = structures.structure_entries(cases[1], Brief())
    second = {key: entry for key, entry in second.items() if key not in ("kind", "given")}
    return _structure(task, method, cases[0], Brief((ask,)), second=second)


def _reactions(structure: Structure, brief: Brief, change: Stiffening) -> Written:
    supports = {node: list(support.fixed) for node, support in change.supports.items()}
    return _structure(
        "reactions", "support-reactions", structure, brief, stiffened=supports, made_rigid=[*change.rigid]
    )


def _truss_by_ways(structure: Structure, brief: Brief, ways: Ways) -> Written:
    def bars(asks: Sequence[Ask]) -> list[str]:
        return [ask.owner for ask in asks]

    more = {
        "zero_groups": [*map(bars, ways.zero_groups)],
        "by_joints": bars(ways.by_joints),
        "by_cut": bars(ways.by_cut),
    }
    return _structure("truss-by-joints-and-cut", "truss-forces", structure, brief, **more)


def _twisted_shaft(shaft: Structure, brief: Brief) -> Written:
    wishes = {"task": "twisted-shaft", "sketches": brief.sketches, "ask": list(map(str, brief.asks))}
    return structures.twisted_shaft_entries(shaft), wishes


def _section(task: str, section: Section, **more: Any) -> Written:
    method = task if task != "torsion" else "section-properties"
    return strength.section_entries(section) | {"method": method}, {"task": task, "unit": section.unit} | more


def _skew(section: Section, girder: Girder, *, sketches: bool) -> Written:
    entries, wishes = _section("skew-bending", section, sketches=sketches)
    return entries | {"beam": strength.girder_entries(girder)}, wishes


def _shear(section: Section | None, questions: Sequence[Question], *, sketches: bool) -> Written:
    profiles = [
        vars(each) | {"width": written(each.width), "height": written(each.height), "order": list(each.order)}
        for each in questions
    ]
    if section is None:
        return {"kind": "section"}, {"task": "shear-centre", "sketches": sketches, "profiles": profiles}
    return _section("shear-centre", section, sketches=sketches, profiles=profiles)


def _section_stress(section: Section, **wishes: bool) -> Written:
    entries = strength.stressed_section_entries(section, ("N", "Q_z", "M_y"))
    return entries, {"task": "section-stress", "unit": section.unit, **wishes}


def _torsion(bar: TwistedBar, *, sketches: bool) -> Written:
    opening = bar.opening and [bar.opening.wall + 1, "slit" if bar.opening.is_slit else "left out"]
    return _section("torsion", bar.section, sketches=sketches, torques=[*map(list, bar.stretches)], opening=opening)


def _round_bar(bar: RoundBar) -> Written:
    beam = bar.girder and [bar.girder.supports, str(bar.girder.load)]
    return strength.round_bar_entries(bar), {"task": "rectangle-from-bar", "axis": bar.axis, "beam": beam}


def _column(column: Column, section: Section, *, heated: bool, sketches: bool) -> Written:
    return strength.column_entries(column, section, heated=heated), {
        "task": "column",
        "unit": section.unit,
        "sketches": sketches,
    }


def _cases(columns: Sequence[Column], givens: Givens, conditions: Sequence[str], *, sketches: bool) -> Written:
    wishes = {"task": "euler-cases", "sketches": sketches, "conditions": list(conditions)}
    return strength.column_row_entries(columns, givens), wishes


# By the name of the method's function. Those of `METHODS` need no line, unless they get further arguments.
_WRITERS: dict[str, Callable[..., Written]] = {
    "bar_problem": lambda bar, **wishes: (strength.bar_entries(bar), wishes),
    "tube_problem": lambda tube, **wishes: (strength.tube_entries(tube), {"task": "tube"} | wishes),
    "stress_state_problem": lambda point, **wishes: (
        strength.stress_point_entries(point),
        {"task": "stress-state"} | wishes,
    ),
    "design_problem": lambda shaft, **wishes: (structures.shaft_design_entries(shaft), wishes),
    "beam_problem": _beam,
    "truss_problem": _truss,
    "designs_problem": partial(_two, "two-trusses", "castigliano-truss"),
    "ratio_problem": lambda cases, node: _two("two-beams", "foeppl-beam", cases, Ask(node, "uz")),
    "slats_problem": lambda slat, brief, count, number: _structure(
        "slats", "foeppl-beam", slat, brief, slat=[number, count]
    ),
    "reactions_problem": _reactions,
    "truss_forces_problem": _truss_by_ways,
    "shaft_problem": _twisted_shaft,
    "properties_problem": partial(_section, "section-properties"),
    "skew_problem": _skew,
    "shear_problem": _shear,
    "course_problem": _section_stress,
    "torsion_problem": _torsion,
    "round_bar_problem": _round_bar,
    "column_problem": _column,
    "cases_problem": _cases,
}


def as_written(work: Callable[[], Problem]) -> Written:
    if not isinstance(work, partial):
        raise TypeError("the work of a draft must be a partial")
    if writer := _WRITERS.get(work.func.__name__):
        return writer(*work.args, **work.keywords)
    if method := next((name for name, function in METHODS.items() if function is work.func), None):
        return _structure("structure", method, *work.args)
    raise KlausurwerkError(f"sources/pinned_writing.py cannot write the model of {work.func.__name__}")
