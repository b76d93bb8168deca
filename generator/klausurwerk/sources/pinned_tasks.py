"""Poses the model of a pinned file as its template does. `pinned_writing.py` is the way there.

The names of the tasks, and the keys of `PinnedEntry` that each reads, are stored in lecturers' files.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace

import sympy

from klausurwerk.algebra.symbolic import rational, symbol
from klausurwerk.files.yamlfile import YamlFile
from klausurwerk.mechanics.buckling import ColumnRow
from klausurwerk.mechanics.girder import Girder
from klausurwerk.mechanics.section import Section
from klausurwerk.mechanics.section_stress import CutForces
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.mechanics.supports import Support
from klausurwerk.mechanics.torsion_bar import Opening, TorqueStretch, TwistedBar
from klausurwerk.methods.beam.results import BeamAsk, Midspan
from klausurwerk.methods.beam.work import beam_problem
from klausurwerk.methods.castigliano.truss import designs_problem
from klausurwerk.methods.foeppl.slats import slats_problem
from klausurwerk.methods.mohr.work import shaft_problem
from klausurwerk.methods.reactions.determinacy import Stiffening
from klausurwerk.methods.reactions.work import reactions_problem
from klausurwerk.methods.section.inertia import properties_problem
from klausurwerk.methods.section.shear import Question, shear_problem
from klausurwerk.methods.section.skew import skew_problem
from klausurwerk.methods.section.stress_course import course_problem
from klausurwerk.methods.strength.buckling import column_problem
from klausurwerk.methods.strength.euler_cases import cases_problem
from klausurwerk.methods.strength.ratio import ratio_problem
from klausurwerk.methods.strength.round_bar import round_bar_problem
from klausurwerk.methods.stress_state.work import stress_state_problem
from klausurwerk.methods.torsion.work import torsion_problem
from klausurwerk.methods.truss.forces import Ways, truss_forces_problem
from klausurwerk.methods.truss.work import truss_problem
from klausurwerk.methods.tube.work import tube_problem
from klausurwerk.problem_files.ask_entries import AskReader
from klausurwerk.problem_files.brief import Brief
from klausurwerk.problem_files.buckling_file import read_buckling
from klausurwerk.problem_files.pinned_entry import KEY, PinnedEntry
from klausurwerk.problem_files.section_file import read_round_bar, read_section
from klausurwerk.problem_files.shaft_file import read_shaft
from klausurwerk.problem_files.stress_file import read_stress_point
from klausurwerk.problem_files.structure_file import read_structure
from klausurwerk.problem_files.tube_file import read_tube
from klausurwerk.sources.section_results import check_section
from klausurwerk.sources.strength_files import buckling_problem, check_strongest, checked_for_buckling
from klausurwerk.sources.structure_methods import structure_problem, with_sound_ropes
from klausurwerk.working.members.asks import with_needed
from klausurwerk.working.problem import Problem


def _structure(file: YamlFile, pin: PinnedEntry) -> tuple[Structure, Brief]:
    structure, brief, _, _ = read_structure(file)
    sketches = pin.sketches or brief.sketches
    brief = replace(brief, sketches=sketches, table=pin.table, all_diagrams=brief.sketches, in_newtons=False)
    return with_sound_ropes(structure), brief


def _asks(file: YamlFile, structure: Structure, texts: Iterable[str], key: str) -> tuple[Ask, ...]:
    asks = (AskReader(file, structure, text, KEY, key).read(structure.nodes, structure.members) for text in texts)
    return tuple(ask for ask in asks if isinstance(ask, Ask))


def _by_method(file: YamlFile, pin: PinnedEntry) -> Problem:
    return structure_problem(*_structure(file, pin), read_structure(file).method)


def _beam_by_fields(file: YamlFile, pin: PinnedEntry) -> Problem:
    structure, brief = _structure(file, pin)
    brief = with_needed(structure, brief, has_lines=True)
    asks: list[BeamAsk] = list(brief.asks)
    for member, place in pin.middles.items():
        asks.insert(place, Midspan(member))
    return beam_problem(structure, asks, origin="field", brief=brief)


def _truss_with_samples(file: YamlFile, pin: PinnedEntry) -> Problem:
    structure, brief = _structure(file, pin)
    brief, samples = with_needed(structure, brief), _asks(file, structure, pin.samples, "samples")
    redundant = next(iter(brief.redundants), None)
    return truss_problem(
        structure, brief.asks, redundant=redundant, samples=samples, brief=replace(brief, redundants=())
    )


def _two_structures(file: YamlFile, pin: PinnedEntry) -> tuple[tuple[Structure, Structure], Ask]:
    """The second has the givens of the first, which says what is asked."""
    (first, brief), data = _structure(file, pin), (pin.second or {}) | {"given": file.data.get("given", {})}
    second = read_structure(file.within(data, KEY, "second")).structure
    return (first, replace(second, givens=first.givens)), brief.asks[0]


def _ratio(file: YamlFile, pin: PinnedEntry) -> Problem:
    cases, ask = _two_structures(file, pin)
    return ratio_problem(cases, ask.owner)


def _slats(file: YamlFile, pin: PinnedEntry) -> Problem:
    number, count = pin.slat or (0, 0)
    if not 1 < number < count:
        raise file.error("'slat' needs the number of an inner slat and that of all, as in [2, 5]", KEY, "slat")
    return slats_problem(*_structure(file, pin), count, number)


def _reactions(file: YamlFile, pin: PinnedEntry) -> Problem:
    supports = {node: Support(tuple(fixed)) for node, fixed in (pin.stiffened or {}).items()}
    return reactions_problem(*_structure(file, pin), Stiffening(supports, tuple(pin.made_rigid)))


def _truss_by_ways(file: YamlFile, pin: PinnedEntry) -> Problem:
    structure, brief = _structure(file, pin)

    def forces(bars: list[str], key: str) -> tuple[Ask, ...]:
        return _asks(file, structure, (f"{bar}.N" for bar in bars), key)

    groups = tuple(forces(group, "zero_groups") for group in pin.zero_groups)
    ways = Ways(groups, forces(pin.by_joints, "by_joints"), forces(pin.by_cut, "by_cut"))
    return truss_forces_problem(structure, brief, ways)


def _twisted_shaft(file: YamlFile, pin: PinnedEntry) -> Problem:
    shaft, _ = read_shaft(file)
    shaft = shaft.under(*shaft.line_loads, *shaft.node_loads)
    return shaft_problem(shaft, Brief(_asks(file, shaft, pin.ask, "ask"), sketches=pin.sketches))


def _section(file: YamlFile, pin: PinnedEntry) -> Section:
    section = read_section(file).section
    check_section(section)
    return replace(section, unit=pin.unit or section.unit, entries=())


def _skew_bending(file: YamlFile, pin: PinnedEntry) -> Problem:
    if (girder := read_section(file).girder) is None:
        raise file.error("skew bending needs the 'beam'", "kind")
    return skew_problem(_section(file, pin), girder, sketches=pin.sketches)


def _shear_centre(file: YamlFile, pin: PinnedEntry) -> Problem:
    questions = [
        Question(
            each.kind,
            rational(str(each.width)),
            rational(str(each.height)),
            each.quarters,
            each.mirrored,
            (*each.order,),
        )
        for each in pin.profiles
    ]
    return shear_problem(_section(file, pin) if "parts" in file.data else None, questions, sketches=pin.sketches)


def _section_stress(file: YamlFile, pin: PinnedEntry) -> Problem:
    section = _section(file, pin)
    if any(
        force not in (0, symbol(name)) for name, force in (read_section(file).forces or CutForces())._asdict().items()
    ):
        raise file.error("this task takes its forces from 'given'; change them there", "forces")
    return course_problem(section, direction=pin.direction, equivalent=pin.equivalent, sketches=pin.sketches)


def _torsion(file: YamlFile, pin: PinnedEntry) -> Problem:
    stretches = tuple(TorqueStretch(*each) for each in pin.torques)
    opening = Opening(pin.opening[0] - 1, pin.opening[1] == "slit") if pin.opening else None
    return torsion_problem(TwistedBar(_section(file, pin), stretches, opening), sketches=pin.sketches)


def _rectangle_from_bar(file: YamlFile, pin: PinnedEntry) -> Problem:
    girder = pin.beam and Girder(pin.beam[0], symbol("l"), sympy.S.One, symbol(pin.beam[1]), pin.beam[1] == "q_0")
    return round_bar_problem(replace(read_round_bar(file), axis=pin.axis, girder=girder))


def _stress_state(file: YamlFile, pin: PinnedEntry) -> Problem:
    """Among symbols, ν is a fraction that is put in at once."""
    point = read_stress_point(file)
    if not point.givens.numeric:
        items = (replace(each, value=None, relation=each.value or each.relation) for each in point.givens.items)
        point = replace(point, givens=replace(point.givens, items=tuple(items)))
    return stress_state_problem(point, sketches=pin.sketches)


def _column(file: YamlFile, pin: PinnedEntry) -> Problem:
    read = read_buckling(file)
    if (
        isinstance(read, ColumnRow)
        or not read.section
        or any(symbol(name) != each for name, each in read.values.items())
    ):
        return buckling_problem(file, symbolic=False, sketches=pin.sketches)  # it has been edited
    section = replace(checked_for_buckling(read.section), unit=pin.unit or read.section.unit, entries=())
    heated, loaded = "alpha_T" in read.values, not read.values.keys().isdisjoint(("F", "DeltaT"))
    return column_problem(read.column, section, heated=heated, loaded=loaded, sketches=pin.sketches)


def _euler_cases(file: YamlFile, pin: PinnedEntry) -> Problem:
    if not isinstance(row := read_buckling(file), ColumnRow):
        raise file.error("this task compares 'columns'", "kind")
    check_strongest(row, row.givens)
    return cases_problem(row.columns, row.givens, pin.conditions, sketches=pin.sketches)


# Besides these, the task "file" poses the file like any other of its kind.
TASKS: dict[str, Callable[[YamlFile, PinnedEntry], Problem]] = {
    "structure": _by_method,
    "beam-by-fields": _beam_by_fields,
    "truss-with-samples": _truss_with_samples,
    "two-trusses": lambda file, pin: designs_problem(*_two_structures(file, pin)),
    "two-beams": _ratio,
    "slats": _slats,
    "reactions": _reactions,
    "truss-by-joints-and-cut": _truss_by_ways,
    "twisted-shaft": _twisted_shaft,
    "tube": lambda file, pin: tube_problem(read_tube(file), hypothesis=pin.hypothesis, sketches=pin.sketches),
    "section-properties": lambda file, pin: properties_problem(_section(file, pin), sketches=pin.sketches),
    "skew-bending": _skew_bending,
    "shear-centre": _shear_centre,
    "section-stress": _section_stress,
    "torsion": _torsion,
    "rectangle-from-bar": _rectangle_from_bar,
    "stress-state": _stress_state,
    "column": _column,
    "euler-cases": _euler_cases,
}
