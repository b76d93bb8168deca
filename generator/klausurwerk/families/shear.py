"""Draws a thin-walled profile whose shear centre is calculated, and others for which it is chosen."""

from functools import partial
from typing import Annotated, ClassVar, Literal, Self

import sympy
from pydantic import BeforeValidator, Field, model_validator

from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import symbol
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Stock, VettedFamily, draft
from klausurwerk.mechanics.section import Section, turned
from klausurwerk.methods.section.profiles import Kind, profile
from klausurwerk.methods.section.shear import Question, shear_problem

# Width and height, in a
_CALCULATED: dict[Kind, tuple[tuple[int, int], ...]] = {
    "U": ((1, 2), (1, 3), (2, 3), (3, 4), (2, 2), (2, 4), (3, 6), (2, 6), (4, 6)),
    "I": ((4, 6), (5, 6), (6, 6), (7, 6), (3, 3), (4, 3)),
    "slit-tube": ((0, 2), (0, 4), (0, 6)),
    "half-tube": ((0, 2), (0, 4), (0, 6)),
}
_Kinds = Annotated[
    tuple[Kind, ...], BeforeValidator(lambda v: v.replace(",", " ").split() if isinstance(v, str) else v)
]
_SLENDERNESS = (25, 70)  # the bounds of the height, in wall thicknesses
_TALLEST = 0.24  # m
_MOST_ALIKE = 2  # more choices than this never all have the same right letter


class ShearFamily(VettedFamily):
    distance: Literal["straight", "round", "none"]
    positions: Annotated[int, Field(ge=0, le=6)]
    shapes: _Kinds
    sketches: bool
    decimals: ClassVar[bool] = True
    spread: ClassVar[float] = 0.25  # an I has more walls than a U, but one resultant fewer

    @model_validator(mode="after")
    def _asks_something(self) -> Self:
        if self.distance == "none" and not self.positions:
            raise ValueError("nothing is left to ask; choose a distance, or positions above 0")
        if self.positions > len(set(self.shapes)):
            raise ValueError(f"{self.positions} positions need as many different shapes")
        return self

    def _questions(self, dice: Dice, calculated: Kind | None) -> list[Question]:
        """Draws the profiles for the choices. The calculated kind would give its own answer away, so it comes last."""
        kinds = sorted(dice.shuffled(list(dict.fromkeys(self.shapes))), key=lambda kind: kind == calculated)
        in_low_frames = calculated and self.positions > 3  # these are too low for the long profiles to stand upright
        return [
            Question(
                kind,
                width=sympy.S(dice.pick((6, 7) if kind == "I" else (4, 5))),
                height=sympy.S(6),
                quarters=dice.pick((0, 2) if in_low_frames and kind in ("I", "slit-tube") else range(4)),
                mirrored=dice.pick((False, True)),
                order=tuple(dice.shuffled(range(5))),
            )
            for kind in kinds[: self.positions]
        ]

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        kind = (
            None
            if self.distance == "none"
            else dice.pick([each for each in _CALCULATED if ("tube" in each) == (self.distance == "round")])
        )
        questions, section, names = self._questions(dice, kind), None, list[str]()
        results = [sympy.S(each.order.index(0) + 1) for each in questions]
        if len(results) > _MOST_ALIKE and len(set(results)) == 1:
            return None
        if kind:
            (width, height), quarters, a = dice.pick(_CALCULATED[kind]), dice.pick(range(4)), symbol("a")
            shapes, centre, _ = profile(kind, width * a, height * a, symbol("t"))
            givens = Givens(tuple(stock.given(dice, name) for name in "atQ"))
            section = Section(shapes, givens).turned(quarters)
            if stock.numeric and not (
                _SLENDERNESS[0] <= givens.sample(height * a / symbol("t")) <= _SLENDERNESS[1]
                and height * givens.sample(a) <= _TALLEST
            ):
                return None
            results += [sum(turned(centre, quarters)), section.properties.I_y, symbol("Q") / (height * a)]
            names.append(f"{kind}-turned{90 * quarters}")
        names += [f"{each.kind}@{number}" for number, each in enumerate(questions, 1)]
        work = partial(shear_problem, section, questions, sketches=self.sketches)
        return draft(
            "/".join(names),
            (section and section.shapes, questions),
            section.givens if section else Givens(),
            results,
            work,
        )
