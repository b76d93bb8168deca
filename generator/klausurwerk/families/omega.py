"""Draws a determinate beam with an overhang or a hinge, for its deflection line."""

from klausurwerk.families.asks import finished, pick_nontrivial, vertical_reactions
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Stock, VettedFamily
from klausurwerk.families.girders import GirderBuilder
from klausurwerk.families.posts import VARIED, posts_for
from klausurwerk.mechanics.structure import Ask
from klausurwerk.methods.omega import omega_problem
from klausurwerk.problem_files.brief import Brief


class OmegaFamily(VettedFamily):
    sketches: bool
    table: bool

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        spans = dice.pick((2, 2, 3))
        if (posts := posts_for(dice, "beam", spans, degree=0)) is None:
            return None
        girder = GirderBuilder(dice, stock, posts, dice.shuffled([1, 1, 0][:spans]), proportions=VARIED)
        loose = [top for top, post in zip(girder.tops, posts, strict=True) if post in ("free", "hinge")]
        if len(loose) != 1:
            return None
        girder.stiffen()
        first = dice.pick(range(spans))
        girder.line_load(range(first, dice.pick(range(first, spans)) + 1))
        girder.force(loose[0], dice.pick(("z", "z", "phi")) if "free" in posts else "z")
        if (exact := girder.solved(degree=0)) is None:
            return None
        sags = [Ask(node, "uz") for node in (*loose, *(node for nodes in girder.inner for node in nodes))]
        reactions = pick_nontrivial(dice, exact, vertical_reactions(girder.structure))
        if len(pick_nontrivial(dice, exact, sags, count=3)) < 3:
            return None
        brief = Brief((*reactions, *sags), sketches=self.sketches, table=self.table)
        return finished(girder.layout, girder.structure, exact, brief, count=4, method=omega_problem, diagrams=("w",))
