"""Draws a beam or frame with one or two unknown angles."""

from typing import Literal

from klausurwerk.families.asks import feature_matters, finished, indeterminate, moments, pick_nontrivial
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Stock, VettedFamily
from klausurwerk.families.force import Degree
from klausurwerk.families.girders import loaded_girder
from klausurwerk.families.posts import System
from klausurwerk.mechanics.structure import Ask
from klausurwerk.methods.displacement.model import Model
from klausurwerk.methods.displacement.work import displacement_problem
from klausurwerk.problem_files.brief import Brief


class DisplacementFamily(VettedFamily):
    system: System
    unknowns: Degree
    sway: bool
    feature: Literal["any", "none", "temperature", "settlement"]
    sketches: bool

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        degree = self.unknowns if self.sway else self.unknowns + 1
        members = dice.pick((3, 4)) if self.unknowns == 2 else dice.pick((2, 3, 3))
        girder = loaded_girder(dice, stock, self.system, degree, members)
        feature = dice.pick(("temperature", "settlement")) if self.feature == "any" else self.feature
        if girder is None or not girder.feature(feature) or (exact := girder.solved(degree)) is None:
            return None
        structure, model = girder.structure, Model(exact.structure)
        sways = 1 if self.sway else 0
        if len(model.sways) != sways or len(model.joints) + sways != self.unknowns:
            return None
        if feature != "none" and not feature_matters(exact):
            return None
        moves = [Ask(sway.node, f"u{sway.direction}") for sway in model.sways] or [Ask(model.joints[-1], "phi")]
        forces = pick_nontrivial(dice, exact, indeterminate(exact, moments(structure)), count=1 + self.unknowns)
        brief = Brief((*forces, *moves), sketches=self.sketches)
        return finished(girder.layout, structure, exact, brief, count=2 + self.unknowns, method=displacement_problem)

    @property
    def boxes(self) -> int:
        return 4 + 2 * self.unknowns + (1 if self.sketches else 0)
