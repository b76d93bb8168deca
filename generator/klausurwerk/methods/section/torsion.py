"""The lines of a solution for torsion: I_T, W_T and the shear stress, on the sheet of any section."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property

import sympy

from klausurwerk.algebra.formula import THIRD, Formula, Frac, Series, StandsFor, Sym, add, multiply, negate, substitute
from klausurwerk.algebra.numbers import has_rounded
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, symbol, tidy, to_sympy
from klausurwerk.document.tree import Line, Paragraph, Text
from klausurwerk.document.wording import Wording
from klausurwerk.mechanics.section import Arc, Point, Wall
from klausurwerk.mechanics.section_cells import ClosedCell
from klausurwerk.mechanics.section_numerics import spread
from klausurwerk.mechanics.section_torsion import RoundTorsion, ThinTorsion, circuit, flows_per_twist
from klausurwerk.mechanics.torsion_numerics import TwistedWalls, twisted_walls
from klausurwerk.methods.section.cell_area import area_terms, in_radians, is_in_numbers, measured
from klausurwerk.methods.section.sheet import AGREEMENT, SectionSheet, gathered
from klausurwerk.typeset.boxes import words
from klausurwerk.working.notation import equation, in_decimals

STRESS = "N/mm^2"
POSING, _WORDING = Wording("templates/torsion.j2"), Wording("solutions/torsion.j2")
_WITHOUT_THE_FOUR = (("factor", 1 / 4),)  # in Bredt's second formula
_WITHOUT_THE_THIRD = (("factor", 3.0),)
_WORK_OF_A_SUM = 2.5  # over the walls, whatever their number, so that all variants have the same steps


def _say(sheet: SectionSheet, block: str, **values: object) -> None:
    sheet.blocks.append(Paragraph(_WORDING(block, **values), leads_on=True))


def _show_sum(sheet: SectionSheet, name: str, value: Expr, *steps: Formula, unit: str) -> None:
    """Defines and prints a quantity that follows from the section's measures alone."""
    sheet.define(name, value)
    sheet.steps.trace(name, value, work=_WORK_OF_A_SUM)
    line, result = sheet.concluded(name, *steps, unit=unit), sheet.recall(name, unit)
    if sheet.numeric:  # it ends with the digits that later lines put in
        sides = (Sym(name), *steps) if is_in_numbers(sheet) else line.equations[0].sides[:-1]
        line = replace(line, equations=(equation(*sides, result, rounded=has_rounded(result)),))
    sheet.show(line)


class RoundWork:
    """Torsion of a circle or a ring."""

    def __init__(self, sheet: SectionSheet, torsion: RoundTorsion) -> None:
        self.sheet, self.torsion = sheet, torsion

    def facts(self) -> Text:
        """What the statement must say so that the answers are fixed."""
        return ()

    def show_constant(self) -> None:
        """Defines and prints I_T."""
        sheet, torsion = self.sheet, self.torsion
        rule = notation("pi/2 * (r_a^4 - r_i^4)" if torsion.inner != 0 else "pi/2 * r_a^4")
        radii = {"r_a": torsion.outer, "r_i": torsion.inner}
        filled = substitute(rule, {name: measured(sheet, radius) for name, radius in radii.items()})
        _say(sheet, "round", ring=torsion.inner != 0)
        _show_sum(sheet, "I_T", torsion.I_T, StandsFor(rule, filled), filled, unit=sheet.unit(4))
        sheet.confirm("I_T", sheet.values["I_T"], float(spread(sheet.section)[2].trace()), AGREEMENT)

    def stress(self, name: str, point: Point, torque: str = "M_T", radius: str = "r_P") -> Line:
        """Defines the stress at the point, at right angles to its `radius`. It has the sign of the `torque`."""
        sheet, (y, z) = self.sheet, self.torsion.centre
        distance = sheet.givens.root(sympy.S((point[0] - y) ** 2 + (point[1] - z) ** 2))
        return sheet.calculate(name, f"({torque})/I_T * {radius}", STRESS, where={radius: (distance, sheet.unit(1))})


class ThinWork:
    """Torsion of a thin-walled section. With a `number` such as "1", its results are I_T1 and W_T1."""

    def __init__(self, sheet: SectionSheet, torsion: ThinTorsion, number: str = "") -> None:
        self.sheet, self.torsion, self.net = sheet, torsion, torsion.net
        self.constant, self.modulus = f"I_T{number}", f"W_T{number}"
        self.is_plain_cell = len(self.net.cells) == 1 and not torsion.carrying  # Bredt's formulas are all it takes

    @cached_property
    def second(self) -> TwistedWalls:
        """The results of the second route."""
        return twisted_walls(self.torsion.section, self.net, self.torsion.carrying)

    def facts(self) -> Text:
        """What the statement must say so that the answers are fixed."""
        has_fins = bool(self.net.cells and self.net.open_walls)
        return POSING("facts", open=bool(self.torsion.carrying), fins=has_fins)

    def _length(self, size: Expr) -> Formula:
        return measured(self.sheet, size)

    def _thickness(self, t: Expr) -> Formula:
        return self._length(t) if is_in_numbers(self.sheet) else in_decimals(t)

    def _by_thickness(self, walls: Iterable[int]) -> list[tuple[Formula, Formula]]:
        """For each thickness the sum of the lengths of those walls, and that thickness."""
        lengths: dict[Expr, list[Formula]] = {}
        for index in sorted(walls, key=lambda index: self.sheet.section.number(self.net.walls[index].t)):
            lengths.setdefault(self.net.walls[index].t, []).append(self._length(self.net.lengths[index]))
        return [(gathered(own), self._thickness(t)) for t, own in lengths.items()]

    def show_lengths(self) -> None:
        """Prints the lengths of the centre line that the figure does not give: those of slanted walls and arcs."""
        sheet, lines = self.sheet, []
        for wall, length in zip(self.net.walls, self.net.lengths, strict=True):
            if isinstance(wall, Arc):
                sizes = {"c": in_radians(wall.last - wall.first), "r": self._length(wall.radius)}
                rule = substitute(notation("c r"), sizes)
            elif 0 not in (sides := self._projections(wall)):
                rule = substitute(notation("sqrt(b^2 + h^2)"), dict(zip("bh", map(self._length, sides), strict=True)))
            else:
                continue
            rounded = has_rounded(self._length(length))
            chain = equation(StandsFor(Sym("s"), rule), rule, self._length(length), rounded=rounded)
            lines.append(Line((chain,), lead=words(_WORDING.plain("length", arc=isinstance(wall, Arc)))))
        sheet.show(*dict.fromkeys(lines))

    def _projections(self, wall: Wall) -> list[Expr]:
        number = self.sheet.section.number
        sides = (tidy(end - start) for start, end in zip(wall.start, wall.end, strict=True))
        return sorted((side if number(side) > 0 else -side for side in sides), key=number)

    def _open_sum(self, name: str) -> None:
        walls = self.torsion.carrying
        terms = [substitute(notation("s t^3"), {"s": s, "t": t}) for s, t in self._by_thickness(walls)]
        value = tidy(sum(self.net.lengths[index] * self.net.walls[index].t ** 3 for index in walls) / 3)
        general = multiply([THIRD, Series(notation("s_i t_i^3"), tuple(terms))])
        self.sheet.steps.trace(name, value, work=_WORK_OF_A_SUM, slips=_WITHOUT_THE_THIRD)
        _show_sum(self.sheet, name, value, general, multiply([THIRD, add(terms)], dotted=True), unit=self.sheet.unit(4))

    def _area(self, name: str, cell: ClosedCell) -> None:
        _show_sum(self.sheet, name, cell.area, area_terms(self.sheet, self.net, cell), unit=self.sheet.unit(2))

    def _circuit(self, name: str, cell: ClosedCell, other: ClosedCell) -> None:
        """The sum of s/t around a cell, or along the walls that it shares with the other."""
        shared = [index for index, _ in cell.passages if other.sense(index)]
        terms = tuple(Frac(s, t) for s, t in self._by_thickness(shared))
        value = circuit(self.net, cell, other) * (1 if cell is other else -1)
        _show_sum(self.sheet, name, value, Series(notation("s_i/t_i"), terms), add(terms), unit="")

    def _single_cell(self) -> None:
        sheet, (cell,) = self.sheet, self.net.cells
        _say(sheet, "bredt", fins=bool(self.net.open_walls))
        self._area("A_m", cell)
        self._circuit("Lambda", cell, cell)
        rule = notation("4 A_m^2/Lambda")
        sheet.steps.trace(self.constant, to_sympy(rule), work=1.5, slips=_WITHOUT_THE_FOUR)
        sheet.show(sheet.calculate(self.constant, rule, sheet.unit(4)))
        sheet.offer("A_m", sheet.unit(2), POSING("area"))
        sheet.offer("Lambda", "", POSING("circuit"))

    def _several_parts(self) -> None:
        """Several cells, or cells with open walls that count. Φ is a cell's flow divided by G ϑ'."""
        sheet, cells = self.sheet, dict(enumerate(self.net.cells, 1))
        _say(sheet, "cells", cells=[self._place_of(cell) for cell in cells.values()])
        for i, cell in cells.items():
            self._area(f"A_m{i}", cell)
        for i, cell in cells.items():
            for k, other in cells.items():
                if i <= k and circuit(self.net, cell, other) != 0:
                    self._circuit(f"Lambda_{i}{k}", cell, other)
        _say(sheet, "same_twist")
        for i in cells:
            names = {k: name for k in cells if (name := f"Lambda_{min(i, k)}{max(i, k)}") in sheet.values}
            shared = (negate(notation(f"{name} Phi_{k}")) for k, name in names.items() if k != i)
            sheet.show(Line((equation(add([notation(f"{names[i]} Phi_{i}"), *shared]), f"2 A_m{i}"),)))
        for i, flow in enumerate(flows_per_twist(self.net, [symbol(f"A_m{i}") for i in cells]), 1):
            sheet.show(sheet.derive(f"Phi_{i}", flow, unit=sheet.unit(2)))
        terms = [f"2 A_m{i} Phi_{i}" for i in cells]
        if self.torsion.carrying:
            _say(sheet, "fins")
            self._open_sum("I_To")
            terms.append("I_To")
        sheet.show(sheet.calculate(self.constant, " + ".join(terms), sheet.unit(4)))

    def _place_of(self, cell: ClosedCell) -> Sequence[Formula]:
        """A point inside the cell, by which a reader finds it: the mean of the middles of its walls."""
        middles = [
            wall.at((wall.first + wall.last) / 2)
            if isinstance(wall := self.net.walls[index], Arc)
            else ((wall.start[0] + wall.end[0]) / 2, (wall.start[1] + wall.end[1]) / 2)
            for index, _ in cell.passages
        ]
        return [self._length(tidy(sum(middle[axis] for middle in middles) / len(middles))) for axis in (0, 1)]

    def show_constant(self, *, lengths: bool = True) -> None:
        """Defines and prints I_T with all that leads to it. Without `lengths`, those stand above already."""
        if lengths:
            self.show_lengths()
        if not self.net.cells:
            _say(self.sheet, "open")
            self._open_sum(self.constant)
        elif self.is_plain_cell:
            self._single_cell()
        else:
            self._several_parts()
        self.sheet.confirm(self.constant, self.sheet.values[self.constant], self.second.I_T, AGREEMENT)

    def _stress_rule(self, wall: int, torque: str, t: str) -> str:
        if wall in self.net.open_walls:
            return f"({torque})/{self.constant} * {t}"
        if self.is_plain_cell:
            return f"({torque})/(2 A_m {t})"
        cells = [(i, flow) for i, flow in enumerate(self.torsion.cell_flows) if self.net.cells[i].sense(wall)]
        cells.sort(key=lambda cell: -self.sheet.section.number(cell[1]))
        return f"({torque})/{self.constant} * ({' - '.join(f'Phi_{i + 1}' for i, _ in cells)})/{t}"

    def stress(self, name: str, wall: int, torque: str = "M_T", thickness: str = "t_P") -> Line:
        """Defines the stress in the net's wall of that number, after `show_constant`.

        `torque` is a formula in givens and earlier results, and the stress has its sign. `ThinTorsion.shear` tells
        which way a positive one runs. `thickness` is the letter for that of the wall.
        """
        sheet, rule = self.sheet, self._stress_rule(wall, torque, thickness)
        line = sheet.calculate(name, rule, STRESS, where={thickness: (self.net.walls[wall].t, sheet.unit(1))})
        size = sheet.section.number(sheet.resolve(to_sympy(notation(torque))))
        scale = abs(size) * max(self.second.stresses)
        sheet.confirm(name, sheet.values[name], size * self.second.stresses[wall], AGREEMENT, scale)
        return line

    def show_modulus(self) -> None:
        """Defines and prints W_T of an open section or of a single cell."""
        sheet, number = self.sheet, self.sheet.section.number
        t = self.net.walls[self.torsion.most_stressed].t
        letter, rule = ("t_min", "2 A_m t_min") if self.net.cells else ("t_max", f"{self.constant}/t_max")
        ratios = {number(wall.t / t if self.net.cells else t / wall.t) for wall in self.net.walls}
        wrong_walls = [("factor", ratio) for ratio in sorted(ratios - {1})]
        sheet.steps.trace(self.modulus, to_sympy(notation(rule), {letter: t}), work=1.5, slips=wrong_walls)
        _say(sheet, "governs", closed=bool(self.net.cells), t=self._thickness(t))
        sheet.show(sheet.calculate(self.modulus, rule, sheet.unit(3), where={letter: (t, sheet.unit(1))}))
        sheet.confirm(self.modulus, sheet.values[self.modulus], 1 / max(self.second.stresses), AGREEMENT)
