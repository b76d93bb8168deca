"""Simulated students of one problem. None of them takes anything from the steps in the key."""

import re
from collections.abc import Iterator, Mapping
from random import Random
from typing import NamedTuple
from unittest.mock import patch

import sympy
from misreading import Misread, Work, misreadings

from klausurwerk.algebra.arrange import as_text
from klausurwerk.algebra.givens import unit_size
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.errors import KlausurwerkError
from klausurwerk.mechanics.solver import Solution
from klausurwerk.paper.scoring import Task
from klausurwerk.working.problem import Answer, Problem, Use
from klausurwerk.working.worksheet import Worksheet

Values = Mapping[str, Expr]  # by the name of each quantity
_ODD_FACTORS = ("3/5", "7/10", "4/5", "6/5", "13/10", "7/5", "8/5", "9/5")  # of no named slip
_MISREAD, _TWICE, _FREE, _INVENTED, _NOISE = 6, 2, 4, 3, 8  # scripts of each kind for one variant
# The results of a problem's hard step: flexibilities, unknown rotations, second moments of area, stresses, extremes
_HARD = re.compile(r"(delta|deltaprime|alpha|c|Y)_\d+|I_(y|z|yz)|T_max|y_M|M_max|x_0|sigma_x|tau_x[yz]")
_DISPLACEMENT = re.compile(r"(EI)?(w|u|v|phi|Deltaphi|theta|vartheta)(_|$)")
_VISIBLE = 0.02  # a box counts as changed if it is off by this share, which is twice the usual tolerance


class Script(NamedTuple):
    """`row` is the line of the table of results that it counts for, and `kinds` are the right names for its slip."""

    row: str
    boxes: dict[str, str]
    what: str = ""
    kinds: tuple[str, ...] = ()


def with_record(work: Work) -> tuple[Problem, Worksheet | None]:
    """The problem, and the worksheet with the rules that its solution prints, unless it was worked before."""
    with patch.object(Worksheet, "problem", autospec=True, side_effect=Worksheet.problem) as ending:
        return work(), ending.call_args.args[0] if ending.called else None


def _used(use: Use, value: Expr, problem: Problem) -> Expr:
    if use.place is None:
        return value
    variable = problem.functions[use.answer][0]
    return value.diff(variable, use.order).subs(variable, use.place) if use.order else value.subs(variable, use.place)


class Students:
    """All who work the `task`, with three digits in each box."""

    def __init__(self, task: Task, dice: Random) -> None:
        self.task, self.problem, self.dice = task, task.problem, dice
        self.fields = [field for field in task.fields if field.answer.exact is not None]
        self.right: Values = {field.answer.name: field.answer.exact for field in self.fields}

    def _typed(self, answer: Answer, value: Expr) -> str:
        value, is_number = self.problem.givens.value(value), self.problem.number(answer) is not None
        if is_number and answer.exact != 0:
            value = self.problem.givens.sample(value)  # symbols that have yet to cancel
        if value.free_symbols:
            return as_text(value)
        size = unit_size(answer.unit) if is_number else 1
        return f"{float(value / size):.3g}".replace(".", ",")

    def boxes(self, values: Values, choosing: Problem | None = None) -> dict[str, str]:
        """The script with those values, and with the choices that are right in `choosing`."""
        choices = {each.name: each.choice.right for each in (choosing or self.problem).answers if each.choice}
        return {
            field.id: self._typed(field.answer, values[name]) if name in values else choices.get(name, "")
            for field in self.task.fields
            if (name := field.answer.name)
        }

    def _differs(self, values: Values) -> bool:
        """Whether a box has another value. A script with the root of a negative number does not count."""
        if any(complex(self.problem.givens.sample(value)).imag for value in values.values()):
            return False
        pairs = ((value, self.right[name]) for name, value in values.items() if name in self.right)
        numbers = ([complex(self.problem.givens.sample(each)) for each in pair] for pair in pairs)
        return any(abs(value - right) > _VISIBLE * abs(right) + 1e-12 for value, right in numbers)

    def _following(self, answer: Answer, earlier: Values) -> Expr | None:
        """The value of a box by a formula in earlier boxes, if it has one."""
        routes = [route for route in answer.routes if all(use.answer in earlier for use in route.uses.values())]
        if not routes:
            return None
        route = self.dice.choice(routes)
        known = {symbol(name): _used(use, earlier[use.answer], self.problem) for name, use in route.uses.items()}
        return route.formula.xreplace(known)

    def _rounded(self, value: Expr) -> Expr:
        value = self.problem.givens.value(value)
        return value if value.free_symbols else sympy.Rational(f"{float(value):.3g}")

    def faultless(self) -> Iterator[Script]:
        """With exact values, without checkpoints, and going on from rounded boxes by any formula that serves."""
        yield Script("faultless", self.boxes(self.right), "exact")
        results = [field for field in self.fields if not field.is_checkpoint]
        yield Script("faultless", self.boxes({f.answer.name: f.answer.exact for f in results}), "no checkpoints")
        values: dict[str, Expr] = {}
        for field in self.fields:
            following = self._following(field.answer, values) if self.problem.number(field.answer) is not None else None
            values[field.answer.name] = self._rounded(field.answer.exact if following is None else following)
        yield Script("faultless", self.boxes(values), "from rounded boxes")

    def _asks_the_same(self, other: Problem) -> bool:
        """With other loads, a method may choose another unit state, and the same name then means something else."""
        words = {each.answer.name: each.words for each in self.problem.checkpoints if each.answer.name in self.right}
        return all(words.get(each.answer.name, each.words) == each.words for each in other.checkpoints)

    def _misread(self, misread: Misread) -> tuple[Problem, Values] | None:
        """A misread problem counts if it has the same boxes, and another value in one of them."""
        try:
            other = misread.work()
        except KlausurwerkError:  # the method is not made for that model
            return None
        values = {name: other.givens.value(other.values[name]) for name in self.right if name in other.values}
        is_alike = len(values) == len(self.right) and self._asks_the_same(other)
        return (other, values) if is_alike and self._differs(values) else None

    def misreading(self, work: Work) -> Iterator[Script]:
        """With one thing misread, and for some of those scripts with a second thing of another kind too."""
        all_misread = list(misreadings(work, self.problem, self.dice))
        for number, first in enumerate(self.dice.sample(all_misread, min(_MISREAD, len(all_misread)))):
            if not (found := self._misread(first)):
                continue
            yield Script("named slip", self.boxes(found[1], found[0]), first.what, first.kinds)
            further = [each for each in misreadings(first.work, found[0], self.dice) if each.kinds != first.kinds]
            if number < _TWICE and further and (found := self._misread(second := self.dice.choice(further))):
                yield Script("two slips", self.boxes(found[1], found[0]), f"{first.what}; {second.what}")

    def counting_the_other_way(self) -> Iterator[Script]:
        vertical = [f.answer.name for f in self.fields if f.answer.about and f.answer.about.quantity == "Rz"]
        values = {name: -value if name in vertical else value for name, value in self.right.items()}
        if self._differs(values):
            yield Script("named slip", self.boxes(values), "vertical reactions", ("convention",))

    def _going_on(self, record: Worksheet, step: str, factor: Expr) -> Values:
        """The boxes of a student who follows the printed solution, with a factor on one of its lines."""
        values: dict[str, Expr] = {}

        def value_of(name: str) -> Expr:
            if name not in values:
                if use := record.uses.get(name):
                    values[name] = _used(use, value_of(use.answer), self.problem)
                else:
                    rule = record.rules[name]
                    known = {free: value_of(free.name) for free in rule.free_symbols if free.name in record.values}
                    values[name] = self.problem.givens.value(rule.xreplace(known)) * (factor if name == step else 1)
            return values[name]

        return {name: value_of(name) for name in self.right}

    def slipping_unasked(self, record: Worksheet) -> Iterator[Script]:
        """In a line of the solution that no box asks for: any wrong value, and for the first also the wrong sign."""
        steps = [name for name in record.rules if name not in self.right and record.values[name] != 0]
        self.dice.shuffle(steps)
        count = 0
        for step in steps:
            factor = sympy.Rational(self.dice.choice(_ODD_FACTORS))
            if count < _FREE and self._differs(values := self._going_on(record, step, factor)):
                count += 1
                yield Script("free slip", self.boxes(values), f"{step} times {factor}")
                turned = self._going_on(record, step, -1) if count == 1 else {}
                if self._differs(turned):
                    yield Script("named slip", self.boxes(turned), f"the sign of {step}", ("sign",))

    def _invented(self, value: Expr) -> Expr:
        size = sympy.Rational(round(1000 * self.dice.uniform(1.15, 3) ** self.dice.choice((1, -1))), 1000)
        return (value or sympy.S.One) * size * self.dice.choice((1, -1))

    def _hard_results(self) -> list[str]:
        """Those of `_HARD`; else the redundants of an indeterminate system, and the displacements of any other."""
        answers = [field.answer for field in self.fields if not field.is_checkpoint]
        if named := [each.name for each in answers if _HARD.fullmatch(each.name)]:
            return named
        structure = self.problem.structure
        if structure is None or Solution(structure).degree > 0:
            return [each.name for each in answers if not each.routes]
        moved = [each for each in answers if _DISPLACEMENT.match(each.name)]
        summed = [name for each in moved if "__" in each.name for name in [each.name.partition("__")[0]]]
        return [each.name for each in moved if each.name not in summed]

    def guessing(self) -> Iterator[Script]:
        """Invents the results of the hard step, works out all others without fault, and leaves the checkpoints."""
        hard = self._hard_results()
        for _ in range(_INVENTED if hard else 0):
            values: dict[str, Expr] = {}
            for answer in (field.answer for field in self.fields if not field.is_checkpoint):
                following = self._following(answer, values)
                value = answer.exact if following is None else following
                is_invented = answer.name in hard or not self.problem.givens.sample(value).is_real
                values[answer.name] = self._rounded(self._invented(answer.exact) if is_invented else value)
            yield Script("guess", self.boxes(values), ", ".join(hard))

    def noise(self) -> Iterator[Script]:
        for _ in range(_NOISE):
            boxes = self.boxes({name: self._invented(value) for name, value in self.right.items()})
            yield Script("noise", {field.id: boxes[field.id] for field in self.fields})
