"""The kinds of problem file: for each its methods, how it is worked, and where its results come from."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from klausurwerk.algebra.assumptions import as_inequality
from klausurwerk.algebra.givens import Givens
from klausurwerk.errors import unknown
from klausurwerk.files.yamlfile import YamlFile
from klausurwerk.mechanics.bar import Bar
from klausurwerk.mechanics.girder import RoundBar
from klausurwerk.mechanics.ordering import in_order
from klausurwerk.mechanics.stress_point import StressPoint
from klausurwerk.mechanics.structure import Structure
from klausurwerk.mechanics.tube import Tube
from klausurwerk.methods.bar.work import bar_problem
from klausurwerk.methods.formulas import chain_problem
from klausurwerk.methods.mohr.work import shaft_problem
from klausurwerk.methods.strength.round_bar import round_bar_problem
from klausurwerk.methods.stress_state.work import stress_state_problem
from klausurwerk.methods.tube.work import tube_problem
from klausurwerk.problem_files.bar_file import read_bar
from klausurwerk.problem_files.chain_file import read_chain
from klausurwerk.problem_files.parameters import Draw
from klausurwerk.problem_files.section_file import read_round_bar
from klausurwerk.problem_files.shaft_file import read_shaft
from klausurwerk.problem_files.stress_file import read_stress_point
from klausurwerk.problem_files.structure_file import read_structure
from klausurwerk.problem_files.tube_file import read_tube
from klausurwerk.render.pictures import read_picture
from klausurwerk.sources import section_methods, structure_methods
from klausurwerk.sources.strength_files import buckling_problem, shaft_design_problem
from klausurwerk.sources.stress_results import stress_results
from klausurwerk.sources.structure_results import structure_results
from klausurwerk.working.problem import Problem

Results = dict[str, dict[str, Any]]
Model = TypeVar("Model", Structure, Bar, Tube, RoundBar, StressPoint)


class Wishes(NamedTuple):
    """How a file is to be worked. With `symbolic`, the values in `given` are left out.

    `method` goes before the one that the file names. If `sketches` is None, the file has those that suit it.
    A variant of a template comes with its `draw`.
    """

    method: str | None
    symbolic: bool
    sketches: bool | None
    table: bool
    draw: Draw | None

    def in_mode(self, model: Model) -> Model:
        return replace(model, givens=model.givens.without_values()) if self.symbolic else model

    def sketches_for(self, file: YamlFile) -> bool:
        """Left to itself, a file has sketches unless it says what it asks for."""
        return not file.data.get("ask") if self.sketches is None else self.sketches


class FileKind(NamedTuple):
    """Without `results` of its own, those of the worked problem are its results."""

    methods: tuple[str, ...]
    problem: Callable[[YamlFile, Wishes], Problem]
    results: Callable[[YamlFile], Results] | None = None


def note_assumptions(file: YamlFile, givens: Givens) -> None:
    if givens.assumptions:
        file.warn(f"the results hold for {', '.join(map(as_inequality, givens.assumptions))}", "given")


def _structure(file: YamlFile, wishes: Wishes) -> Problem:
    return structure_methods.problem_of_file(
        file, wishes.method, symbolic=wishes.symbolic, sketches=wishes.sketches, table=wishes.table
    )


def _structure_results(file: YamlFile) -> Results:
    read = read_structure(file)
    if read.method is not None and read.method not in structure_methods.METHODS:
        raise file.error(unknown("method", read.method, structure_methods.METHODS), "method")
    note_assumptions(file, read.structure.givens)
    return structure_results(read)


def _thermal_bar(file: YamlFile, wishes: Wishes) -> Problem:
    return bar_problem(wishes.in_mode(read_bar(file)), sketches=wishes.sketches_for(file))


def _tube(file: YamlFile, wishes: Wishes) -> Problem:
    return tube_problem(wishes.in_mode(read_tube(file)), sketches=wishes.sketches_for(file))


def _shaft(file: YamlFile, wishes: Wishes) -> Problem:
    shaft, brief = read_shaft(file)
    ordered = in_order(wishes.in_mode(shaft), shaft.givens)
    return shaft_problem(ordered, replace(brief, sketches=wishes.sketches_for(file)))


def _section(file: YamlFile, wishes: Wishes) -> Problem:
    sketches = wishes.sketches_for(file)
    return section_methods.problem_of_file(file, wishes.method, symbolic=wishes.symbolic, sketches=sketches)


def _round_bar(file: YamlFile, wishes: Wishes) -> Problem:
    return round_bar_problem(wishes.in_mode(read_round_bar(file)))


def _formulas(file: YamlFile, wishes: Wishes) -> Problem:
    chain = read_chain(file, wishes.draw)
    picture = chain.picture and read_picture(file, chain.picture[0], chain.picture[1] + 100j, "picture")
    return chain_problem(chain, picture, symbolic=wishes.symbolic)


def _stress_state(file: YamlFile, wishes: Wishes) -> Problem:
    return stress_state_problem(wishes.in_mode(read_stress_point(file)), sketches=wishes.sketches_for(file))


def _buckling(file: YamlFile, wishes: Wishes) -> Problem:
    return buckling_problem(file, symbolic=wishes.symbolic, sketches=wishes.sketches_for(file))


def _shaft_design(file: YamlFile, wishes: Wishes) -> Problem:
    return shaft_design_problem(file, symbolic=wishes.symbolic, sketches=wishes.sketches_for(file))


KINDS = {
    "structure": FileKind(tuple(structure_methods.METHODS), _structure, _structure_results),
    "thermal-bar": FileKind(("thermal-bar",), _thermal_bar),
    "tube": FileKind(("thin-walled-tube",), _tube),
    "shaft": FileKind(("mohr-analogy",), _shaft),
    "section": FileKind(section_methods.METHODS, _section, section_methods.results_of_file),
    "round-bar": FileKind(("bending-design",), _round_bar),
    "formulas": FileKind(("formulas",), _formulas),
    "stress-state": FileKind(("stress-state",), _stress_state, stress_results),
    "buckling": FileKind(("euler-buckling",), _buckling),
    "shaft-design": FileKind(("bending-design",), _shaft_design),
}
