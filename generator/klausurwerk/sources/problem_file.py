"""A problem file of any kind: its results, and the problem worked by the method that fits."""

from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from klausurwerk.algebra.assumptions import as_inequality
from klausurwerk.algebra.givens import Givens
from klausurwerk.budget import Budget
from klausurwerk.errors import InputError, unknown
from klausurwerk.files.yamlfile import YamlFile, read_yaml
from klausurwerk.mechanics.bar import Bar
from klausurwerk.mechanics.girder import RoundBar
from klausurwerk.mechanics.ordering import in_order
from klausurwerk.mechanics.structure import Structure
from klausurwerk.mechanics.tube import Tube
from klausurwerk.methods.bar.work import bar_problem
from klausurwerk.methods.formulas import chain_problem
from klausurwerk.methods.mohr.work import shaft_problem
from klausurwerk.methods.strength.round_bar import round_bar_problem
from klausurwerk.methods.tube.work import tube_problem
from klausurwerk.problem_files.bar_file import read_bar
from klausurwerk.problem_files.chain_file import read_chain
from klausurwerk.problem_files.parameters import Draw
from klausurwerk.problem_files.section_file import read_round_bar
from klausurwerk.problem_files.shaft_file import read_shaft
from klausurwerk.problem_files.structure_file import read_structure
from klausurwerk.problem_files.template_file import is_template
from klausurwerk.problem_files.tube_file import read_tube
from klausurwerk.render.pictures import read_picture
from klausurwerk.sources import section_methods, structure_methods
from klausurwerk.sources.results import result_entry
from klausurwerk.sources.structure_results import structure_results
from klausurwerk.working.problem import Problem

# The methods for each kind of file
METHODS = {
    "structure": tuple(structure_methods.METHODS),
    "thermal-bar": ("thermal-bar",),
    "tube": ("thin-walled-tube",),
    "shaft": ("mohr-analogy",),
    "section": section_methods.METHODS,
    "round-bar": ("bending-design",),
    "formulas": ("formulas",),
}
Model = TypeVar("Model", Structure, Bar, Tube, RoundBar)


def kind_of(file: YamlFile) -> str:
    if "problems" in file.data:
        raise file.error("this is an exam file, not a problem file; use 'klausurwerk build'", "problems")
    if not file.data.get("kind") and file.data.keys().isdisjoint(("nodes", "members", "alternatives")):
        raise file.error(f"'kind' is missing; it is one of {', '.join(METHODS)}")
    if (kind := str(file.data.get("kind") or "structure")) not in METHODS:
        raise file.error(unknown("kind", kind, METHODS), "kind")
    return kind


def budget_for(file: YamlFile) -> Budget:
    """The budget for all the work on one problem of that file."""
    advice = "use fewer members, give its symbols values or relate them as in h: l/2, or choose another method"
    return Budget(lambda excess: file.error(f"this problem takes {excess} to work out; {advice}", "members"))


class FixedProblem:
    """With `symbolic`, the values in `given` are left out. A variant of a template comes with its `draw`."""

    def __init__(self, source: Path | YamlFile, *, symbolic: bool = False, draw: Draw | None = None) -> None:
        self.file = read_yaml(source) if isinstance(source, Path) else source
        self.symbolic, self._draw = symbolic, draw
        self.kind, self.budget = kind_of(self.file), budget_for(self.file)
        if is_template(self.file):
            cause = "this is a template, whose values are drawn; name it in an exam file, or try it with 'stress'"
            raise self.file.error(cause, "parameters" if "parameters" in self.file.data else "alternatives")

    def _in_mode(self, model: Model) -> Model:
        return replace(model, givens=model.givens.without_values()) if self.symbolic else model

    def _structure_in_mode(self, structure: Structure) -> Structure:
        return in_order(self._in_mode(structure), structure.givens)

    def _note_assumptions(self, givens: Givens) -> None:
        if givens.assumptions:
            self.file.warn(f"the results hold for {', '.join(map(as_inequality, givens.assumptions))}", "given")

    def results(self) -> dict[str, dict[str, Any]]:
        """The results: of a structure by the solver, in kN and m; of another kind by its method, with units."""
        with self.budget.spending():
            return self._results()

    def _results(self) -> dict[str, dict[str, Any]]:
        if self.kind == "section":
            return section_methods.results_of_file(self.file)
        if self.kind != "structure":
            problem = self.problem()
            self._note_assumptions(problem.givens)
            answers = (answer for answer in problem.answers if answer.exact is not None)
            return {
                each.name: result_entry(problem.givens, each.exact, each.unit) | {"unit": each.unit} for each in answers
            }
        read = read_structure(self.file)
        self._check_own(read.method)
        self._note_assumptions(read.structure.givens)
        with self.file.blamed():
            return structure_results(read)

    def check_method(self, method: str | None) -> None:
        names = dict.fromkeys(name for methods in METHODS.values() for name in methods)
        if method is not None and method not in names:
            raise InputError(unknown("method", method, names))
        if method is not None and method not in METHODS[self.kind]:
            advice = "leave out --method" if len(METHODS[self.kind]) > 1 else f"use {METHODS[self.kind][0]}"
            raise self.file.error(f"{method} does not fit this kind of problem; {advice}", "kind")

    def _check_own(self, method: str | None) -> None:
        if method is not None and method not in METHODS[self.kind]:
            raise self.file.error(unknown("method", method, METHODS[self.kind]), "method")

    def problem(self, method: str | None = None, *, sketches: bool = True, table: bool = False) -> Problem:
        """`method` goes before the one that the file names."""
        self.check_method(method)
        with self.budget.spending(), self.file.blamed():
            if self.kind == "formulas":
                chain = read_chain(self.file, self._draw)
                picture = chain.picture and read_picture(
                    self.file, chain.picture[0], chain.picture[1] + 100j, "picture"
                )
                return chain_problem(chain, picture, symbolic=self.symbolic)
            if self.kind == "thermal-bar":
                return bar_problem(self._in_mode(read_bar(self.file)), sketches=sketches)
            if self.kind == "tube":
                return tube_problem(self._in_mode(read_tube(self.file)), sketches=sketches)
            if self.kind == "round-bar":
                return round_bar_problem(self._in_mode(read_round_bar(self.file)))
            if self.kind == "section":
                return section_methods.problem_of_file(self.file, method, symbolic=self.symbolic, sketches=sketches)
            if self.kind == "shaft":
                shaft, brief = read_shaft(self.file)
                return shaft_problem(self._structure_in_mode(shaft), replace(brief, sketches=sketches))
            read = read_structure(self.file)
            self._check_own(read.method)
            brief = replace(read.brief, sketches=sketches, table=table)
            return structure_methods.structure_problem(
                self._structure_in_mode(read.structure), brief, method or read.method
            )
