"""Draws the parameters of a lecturer's template until its constraints hold."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import Expr, fraction
from klausurwerk.algebra.units import Quantity
from klausurwerk.errors import InputError
from klausurwerk.families.dice import Dice
from klausurwerk.files.yamlfile import YamlFile
from klausurwerk.mechanics.member_asks import FUNCTIONS, MemberAsk
from klausurwerk.mechanics.member_lines import MemberLines
from klausurwerk.mechanics.ropes import check_ropes
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask
from klausurwerk.problem_files.parameters import Draw
from klausurwerk.problem_files.structure_file import read_structure
from klausurwerk.problem_files.template_file import Layout

SOLVING = 50  # what it costs to solve a structure, in draws of the parameters


@contextmanager
def explained(layout: object, draw: object = "") -> Iterator[None]:
    """Add to a fault what was drawn."""
    try:
        yield
    except InputError as error:
        drawn = "; ".join(filter(None, map(str, (layout, draw))))
        raise InputError(f"{error.cause} (drawn: {drawn})" if drawn else error.cause, error.file, error.line) from error


def _value(solution: Solution, ask: Ask | MemberAsk) -> Expr:
    """Of a function, its value at a place that is unlikely to be a special one."""
    if isinstance(ask, Ask):
        return solution[ask]
    lines = MemberLines(solution, ask.owner)
    if ask.quantity in FUNCTIONS:
        return lines.function(lines.pieces[0], ask.quantity[0], lines.pieces[0].last * 3 / 7)
    return lines.result(ask)


def solved_structure(file: YamlFile) -> tuple[Givens, dict[str, Quantity]]:
    """Its givens, and what the file asks, with generic values for symbols that have none."""
    structure, _, asks, _ = read_structure(file)
    with file.blamed():
        solution = Solution(structure.mapped(structure.givens.value))
        check_ropes(solution)
        values = {name: fraction(structure.givens.sample(_value(solution, ask))) for name, ask in asks.items()}
    return structure.givens, {name: Quantity(values[name], ask.dimension) for name, ask in asks.items()}


class Search:
    """Keeps count of how far the draws got, so that the constraint in the way can be named."""

    def __init__(self) -> None:
        self.cost = self.draws = 0
        self._passed: set[str] = set()
        self._failed: Counter[tuple[str, int | None]] = Counter()

    def _add_results(self, layout: Layout, draw: Draw) -> None:
        wanted = [(each, name, ask) for each in layout.constraints for name, ask in each.results.items()]
        if layout.file.data.get("kind", "structure") != "structure":
            raise layout.file.error(f"only a structure has results such as {wanted[0][2]}", *wanted[0][0].place)
        lines = {("ask", index): layout.file.line(*each.place) for index, (each, _, _) in enumerate(wanted)}
        data = layout.file.data | {"ask": [ask for _, _, ask in wanted]}
        _, found = solved_structure(
            replace(layout.file, data=data, lines=layout.file.lines | lines, drawn=draw.givens())
        )
        self.cost += SOLVING
        for _, name, ask in wanted:
            draw.add(name, found[ask])

    def _holds(self, layout: Layout, draw: Draw) -> bool:
        solved = False
        for constraint in layout.constraints:
            if constraint.results and not solved:
                self._add_results(layout, draw)
                solved = True
            if not constraint.holds(draw):
                self._failed[constraint.text, layout.file.line(*constraint.place)] += 1
                return False
            self._passed.add(constraint.text)
        return True

    def find(self, layout: Layout, dice: Dice, budget: int) -> Draw | None:
        limit = self.cost + min(budget, 10 * layout.parameters.count * SOLVING)
        while self.cost < limit:
            self.cost, self.draws = self.cost + 1, self.draws + 1
            draw = layout.parameters.draw(dice.pick, layout.steps)
            with explained(layout, draw):
                if self._holds(layout, draw):
                    return draw
        return None

    def obstacle(self) -> tuple[str, int | None]:
        """The complaint, and the line of the constraint."""
        failed = [each for each, _ in self._failed.most_common()]
        if not failed:
            return "'exclude' leaves no combination of the alternatives", None
        text, line = next((each for each in failed if each[0] not in self._passed), failed[0])
        others = [f"'{other}'" for other, _ in failed if other != text]
        together = f" together with {', '.join(others)}" if others else ""
        return f"none of {self.draws} draws satisfies the constraint '{text}'{together}", line
