"""A problem file of any kind: its results, and the problem worked by the method that fits."""

from fractions import Fraction
from pathlib import Path
from string import ascii_lowercase

from klausurwerk.budget import Budget
from klausurwerk.errors import InputError, MismatchError, unknown
from klausurwerk.files.yamlfile import YamlFile, read_yaml
from klausurwerk.problem_files.parameters import Draw
from klausurwerk.problem_files.pinned_entry import KEY, PinnedEntry, split_pinned
from klausurwerk.problem_files.template_file import is_template
from klausurwerk.sources.file_kinds import KINDS, Results, Wishes, note_assumptions
from klausurwerk.sources.pinned_tasks import TASKS
from klausurwerk.sources.pool import with_weights
from klausurwerk.sources.results import result_entry
from klausurwerk.working.problem import Problem
from klausurwerk.working.selection import only_parts

METHODS = {name: kind.methods for name, kind in KINDS.items()}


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
    """With `symbolic`, the values in `given` are left out. A variant of a template comes with its `draw`.

    A file with a `pin` is posed as the template from which it was drawn posed it, unless a method is wished.
    """

    def __init__(self, source: Path | YamlFile, *, symbolic: bool = False, draw: Draw | None = None) -> None:
        self.file, self.pin = split_pinned(read_yaml(source) if isinstance(source, Path) else source)
        self.symbolic, self._draw = symbolic, draw
        self.kind, self.budget = kind_of(self.file), budget_for(self.file)
        if is_template(self.file):
            cause = "this is a template, whose values are drawn; name it in an exam file, or try it with 'stress'"
            raise self.file.error(cause, "parameters" if "parameters" in self.file.data else "alternatives")

    def results(self) -> Results:
        """The results: of a structure by the solver, in kN and m; of another kind with their units."""
        with self.budget.spending(), self.file.blamed():
            own = KINDS[self.kind].results
            return own(self.file) if own else self._answers()

    def _answers(self) -> Results:
        """The boxes of the worked problem. A choice has its right option as `exact`."""
        problem, results = self.problem(), Results()
        note_assumptions(self.file, problem.givens)
        for each in problem.answers:
            if each.choice:
                results[each.name] = {"exact": each.choice.right, "value": None, "unit": ""}
            elif each.exact is not None:
                results[each.name] = result_entry(problem.givens, each.exact, each.unit) | {"unit": each.unit}
        return results

    def check_method(self, method: str | None) -> None:
        names = dict.fromkeys(name for methods in METHODS.values() for name in methods)
        if method is not None and method not in names:
            raise InputError(unknown("method", method, names))
        if method is not None and method not in METHODS[self.kind]:
            advice = "leave out --method" if len(METHODS[self.kind]) > 1 else f"use {METHODS[self.kind][0]}"
            raise self.file.error(f"{method} does not fit this kind of problem; {advice}", "kind")

    def problem(self, method: str | None = None, *, sketches: bool | None = None, table: bool = False) -> Problem:
        """`method` goes before the one that the file names. If `sketches` is None, it has those that suit the file."""
        self.check_method(method)
        with self.budget.spending(), self.file.blamed():
            if self.pin and method is None:
                wishes = {"sketches": self.pin.sketches or bool(sketches), "table": self.pin.table or table}
                return self._as_pinned(self.pin.model_copy(update=wishes))
            return KINDS[self.kind].problem(self.file, Wishes(method, self.symbolic, sketches, table, self._draw))

    def _as_pinned(self, pin: PinnedEntry) -> Problem:
        if pin.task == "file":
            self.check_method(pin.method)
            problem = KINDS[self.kind].problem(self.file, Wishes(pin.method, False, pin.sketches, pin.table, None))
        elif pin.task not in TASKS:
            raise self.file.error(unknown("task", pin.task, ["file", *TASKS]), KEY, "task")
        else:
            try:
                problem = TASKS[pin.task](self.file, pin)
            except (LookupError, ValueError, AssertionError, StopIteration, ArithmeticError, MismatchError) as error:
                # A task relies on what its template draws, and an edit need not keep to that.
                cause = f"the model no longer fits the task {pin.task}; undo the change, or remove the block '{KEY}'"
                raise self.file.error(cause, KEY, "task") from error
        if numbers := [ascii_lowercase.index(letter) for letter in pin.parts]:
            if max(numbers) >= len(problem.parts):
                raise self.file.error(f"the problem has only {len(problem.parts)} parts", KEY, "parts")
            problem = only_parts(problem, numbers)
        fits = len(pin.weights) == len(problem.answers)
        return with_weights(lambda: problem, list(map(Fraction, pin.weights))) if fits else problem
