"""A problem file of any kind: its results, and the problem worked by the method that fits."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from klausurwerk.algebra.arrange import as_text
from klausurwerk.algebra.givens import Givens, unit_size
from klausurwerk.algebra.symbolic import Expr, expand, fraction
from klausurwerk.errors import InputError, unknown
from klausurwerk.files.bar_file import read_bar
from klausurwerk.files.structure_file import read_structure
from klausurwerk.files.tube_file import read_tube
from klausurwerk.files.yamlfile import YamlFile, read_yaml
from klausurwerk.mechanics.bar import Bar
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Structure
from klausurwerk.mechanics.tube import Tube
from klausurwerk.methods.bar.work import bar_problem
from klausurwerk.methods.beam.work import beam_problem
from klausurwerk.methods.fit import MisfitError
from klausurwerk.methods.problem import Problem
from klausurwerk.methods.truss.work import truss_problem
from klausurwerk.methods.tube.work import tube_problem

# The methods for each kind of file. They are named like the templates that use them.
METHODS = {
    "structure": ("indeterminate-beam", "truss-virtual-forces"),
    "thermal-bar": ("thermal-bar",),
    "tube": ("thin-walled-tube",),
}
Model = TypeVar("Model", Structure, Bar, Tube)


def _result(givens: Givens, exact: Expr, unit: str = "") -> dict[str, Any]:
    value = givens.value(exact) / unit_size(unit)
    shown = exact if exact.free_symbols or not unit else expand(value)
    return {"exact": as_text(shown), "value": None if value.free_symbols else float(fraction(value))}


class FixedProblem:
    """With `symbolic`, the values in `given` are left out."""

    def __init__(self, path: Path, *, symbolic: bool = False) -> None:
        self.file: YamlFile = read_yaml(path)
        self.symbolic = symbolic
        self.kind = str(self.file.data.get("kind") or "structure")
        if "problems" in self.file.data:
            raise self.file.error("this is an exam file, not a problem file; use 'klausurwerk build'", "problems")
        if self.kind not in METHODS:
            raise self.file.error(unknown("kind", self.kind, METHODS), "kind")

    def _in_mode(self, model: Model) -> Model:
        return replace(model, givens=model.givens.without_values()) if self.symbolic else model

    def results(self) -> dict[str, dict[str, Any]]:
        """Of a structure by the exact solver, in kN and m; of another kind by its method, with units."""
        if self.kind != "structure":
            problem = self.problem()
            answers = (answer for answer in problem.answers if answer.exact is not None)
            return {each.name: _result(problem.givens, each.exact, each.unit) | {"unit": each.unit} for each in answers}
        structure, asks = read_structure(self.file)
        with self.file.blamed():
            solution = Solution(structure)
            return {str(ask): _result(structure.givens, solution[ask]) for ask in asks}

    def check_method(self, method: str | None) -> None:
        names = [name for methods in METHODS.values() for name in methods]
        if method is not None and method not in names:
            raise InputError(unknown("method", method, names))
        if method is not None and method not in METHODS[self.kind]:
            raise self.file.error(
                f"{method} does not fit this kind of problem; use {' or '.join(METHODS[self.kind])}", "kind"
            )

    def problem(self, method: str | None = None, *, sketches: bool = True) -> Problem:
        self.check_method(method)
        with self.file.blamed():
            if self.kind == "thermal-bar":
                return bar_problem(self._in_mode(read_bar(self.file)), sketches=sketches)
            if self.kind == "tube":
                return tube_problem(self._in_mode(read_tube(self.file)), sketches=sketches)
            return self._structure_problem(method, sketches)

    def _structure_problem(self, method: str | None, sketches: bool) -> Problem:
        structure, asks = read_structure(self.file)
        structure = self._in_mode(structure)
        Solution(structure)  # a mechanism is refused as such, whatever the method
        works: dict[str, Callable[[], Problem]] = {
            "indeterminate-beam": lambda: beam_problem(structure, asks, sketches=sketches),
            "truss-virtual-forces": lambda: truss_problem(structure, asks),
        }
        natural = (
            "truss-virtual-forces" if any(member.bar for member in structure.members.values()) else "indeterminate-beam"
        )
        try:
            return works[method or natural]()
        except MisfitError as misfit:
            other = (
                f"try --method {natural}"
                if method not in (None, natural)
                else "'solve' without --out and --method gives its results"
            )
            raise MisfitError(f"{method or natural} does not fit: {misfit.cause}; {other}", *misfit.path) from misfit
