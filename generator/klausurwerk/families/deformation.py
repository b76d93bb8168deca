"""Draws a determinate beam or frame under loads, a temperature and a support movement."""

from klausurwerk.families.asks import finished, kinks, moments, pick_nontrivial, rotations, shifts, vertical_reactions
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Stock, VettedFamily
from klausurwerk.families.girders import GirderBuilder
from klausurwerk.families.posts import VARIED, System, one_cut, posts_for
from klausurwerk.mechanics.loads import Heating, LineLoad, NodeLoad, Settlement
from klausurwerk.mechanics.solver import Solution
from klausurwerk.methods.deformation import deformation_problem
from klausurwerk.problem_files.brief import Brief

_MOST_MEMBERS = 4


class DeformationFamily(VettedFamily):
    system: System
    kink: bool
    imposed: bool
    sketches: bool
    table: bool

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        spans = dice.pick((1, 2, 2, 3))
        posts = posts_for(dice, self.system, spans, degree=0)
        hinges = 1 if self.kink else 0
        if posts is None or sum("hinge" in post for post in posts) != hinges:
            return None
        uncut_members = spans + sum("column" in post for post in posts)
        girder = GirderBuilder(dice, stock, posts, one_cut(dice, spans, wanted=uncut_members < 3), proportions=VARIED)
        girder.stiffen()
        girder.line_load()
        girder.single_load()
        if self.imposed:
            girder.feature("temperature", related=False)
            girder.feature("settlement", related=False)
        if len(girder.members) > _MOST_MEMBERS or (exact := girder.solved(degree=0)) is None:
            return None
        structure, moves = girder.structure, shifts(girder.structure)
        causes = [
            Solution(exact.structure.under(*(load for load in exact.structure.loads if isinstance(load, kinds))))
            for kinds in ((NodeLoad | LineLoad, Heating, Settlement) if self.imposed else ())
        ]
        moves = [ask for ask in moves if all(alone[ask] != 0 for alone in causes)]
        inner = [node for nodes in girder.inner for node in nodes]
        corners = [ask for ask in moments(structure) if structure.members[ask.owner].nodes[ask.side or 0] not in inner]
        groups = (vertical_reactions(structure), corners, moves, rotations(structure), kinks(structure))
        asks = tuple(ask for group in groups for ask in pick_nontrivial(dice, exact, group))
        brief = Brief(asks, sketches=self.sketches, table=self.table)
        shares = [alone[ask] for ask in asks if ask in moves for alone in causes]
        return finished(
            girder.layout, structure, exact, brief, count=4 + hinges, method=deformation_problem, further=shares
        )
