"""Draws a column under a force or a temperature, or Euler's four cases in a row."""

from dataclasses import replace
from functools import partial
from typing import ClassVar, Literal

import sympy

from klausurwerk.algebra.givens import Givens, unit_size
from klausurwerk.algebra.symbolic import rational, symbol
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Stock, VettedFamily, draft
from klausurwerk.families.outlines import COLUMNS, on_grid
from klausurwerk.mechanics.buckling import Column, End
from klausurwerk.mechanics.section_numerics import integrated
from klausurwerk.methods.strength.buckling import column_problem
from klausurwerk.methods.strength.euler_cases import cases_problem

_L, _EI = symbol("l"), symbol("EI")
_ENDS: tuple[tuple[End, End], ...] = (("clamp", "free"), ("pin", "pin"), ("clamp", "pin"), ("clamp", "clamp"))
_STRESSES = (25, 170)  # N/mm² at buckling, which keeps steel elastic
_ATTEMPTS = 200  # at lengths and stiffnesses with which the chosen column is the strongest
_CLEAR_LEAD = 1.1  # the highest buckling load is at least so many times the second
_ANISOTROPY = (1.15, 4)  # the bounds of I_1/I_2
_SAFETY = (1.4, 4)  # the bounds of the safety against buckling


def _either_way(dice: Dice, ends: tuple[End, End]) -> tuple[End, End]:
    """The foot and the head. A column with a clamp and a pin may stand either way up."""
    return ends[::-1] if ends == ("clamp", "pin") and dice.pick((False, True)) else ends


class BucklingFamily(VettedFamily):
    task: Literal["column", "cases"]
    load: Literal["any", "force", "temperature"]
    equal: bool
    sketches: bool
    decimals: ClassVar[bool] = True
    spread: ClassVar[float] = 0.36  # a hollow section has one piece fewer

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        return self._column(dice, stock) if self.task == "column" else self._cases(dice, stock)

    def _cases(self, dice: Dice, stock: Stock) -> Draft | None:
        columns = [Column(*_either_way(dice, ends), _L) for ends in dice.shuffled(_ENDS)]
        winner = dice.pick(range(4))
        for _ in range(0 if self.equal else _ATTEMPTS):
            columns = [
                each._replace(
                    length=rational(dice.pick(("1", "3/2", "2"))) * _L, stiffness=dice.pick((1, 2, 3, 4)) * _EI
                )
                for each in columns
            ]
            sizes = [each.stiffness * _L**2 / (each.factor * each.length) ** 2 / _EI for each in columns]
            if (
                sizes[winner] >= _CLEAR_LEAD * sorted(sizes)[-2]
                and _L in (each.length for each in columns)
                and _EI in (each.stiffness for each in columns)
            ):
                break
        givens = Givens((stock.given(dice, "l", like="l_bar"), stock.given(dice, "EI")))
        loads = [each.stiffness / (each.factor * each.length) ** 2 for each in columns]
        second, first = sorted(map(givens.sample, loads))[-2:]
        if first < _CLEAR_LEAD * second:
            return None
        best, conditions = (
            list(map(givens.sample, loads)).index(first),
            dice.shuffled(("clamp", "pin", "free", "guide")),
        )
        layout = "+".join(f"{each.foot}-{each.head}@{name}" for each, name in zip(columns, "ABCD", strict=True))
        results = [best + 1, loads[best], conditions.index(columns[best].foot) + 1]
        work = partial(cases_problem, columns, givens, conditions, sketches=self.sketches)
        return draft(f"{layout}/highest@{'ABCD'[best]}", (columns, conditions), givens, results, work)

    def _column(self, dice: Dice, stock: Stock) -> Draft | None:
        heated = self.load == "temperature" or (self.load == "any" and dice.pick((False, True)))
        possible_ends = _ENDS[1:] if heated else _ENDS  # heat causes no force in a column with a free end
        column, name = Column(*_either_way(dice, dice.pick(possible_ends)), _L), dice.pick(list(COLUMNS))
        section = on_grid(COLUMNS[name](dice), stock, dice.pick((4, 5, 6, 10)), "mm").turned(dice.pick((0, 1)))
        values = integrated(section)
        if not _ANISOTROPY[0] < values["I_1"] / values["I_2"] < _ANISOTROPY[1]:
            return None
        critical = sympy.pi**2 * symbol("E") * values["I_2"] / (column.factor * _L) ** 2
        items = (*section.givens.items, stock.given(dice, "E"))
        expansion = stock.given(dice, "alpha_T")  # drawn even if it is not used, so that a seed keeps its variants
        if heated:
            items = (*items, expansion)

        def stress(length: sympy.Expr) -> float:
            return float(Givens(items).sample(critical.xreplace({_L: length})) / values["A"] / unit_size("N/mm^2"))

        if (length := stock.fitting(dice, "l", lambda value: _STRESSES[0] <= stress(value) <= _STRESSES[1])) is None:
            return None
        items = (*items, length)
        limit = Givens(items).sample(critical / (symbol("E") * values["A"] * symbol("alpha_T")) if heated else critical)
        load_name = "DeltaT" if heated else "F"
        load = stock.fitting(dice, load_name, lambda value: bool(_SAFETY[0] <= limit / value <= _SAFETY[1]))
        if load is None:
            return None
        section = replace(section, givens=Givens((*items, load)))
        weak = "y" if values["I_y"] < values["I_z"] else "z"
        layout = f"{column.foot}-{column.head}/{name}-weak{weak}/{'temperature' if heated else 'force'}"
        work = partial(column_problem, column, section, heated=heated, sketches=self.sketches)
        return draft(layout, (layout, section.shapes), section.givens, [values["I_y"], values["I_z"], critical], work)
