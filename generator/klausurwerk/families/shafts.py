"""Draws a straight shaft on two supports, with point loads between them or on an overhang."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import NamedTuple

import sympy

from klausurwerk.algebra.givens import Given, Givens
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Stock
from klausurwerk.families.girders import L
from klausurwerk.families.posts import HOLDS
from klausurwerk.mechanics.loads import NodeLoad
from klausurwerk.mechanics.structure import Member, Structure
from klausurwerk.mechanics.supports import Support

F = symbol("F")


class Drawn(NamedTuple):
    structure: Structure
    layout: str

    def given(self, *items: Given) -> "Drawn":
        """The same shaft with further givens."""
        return self._replace(structure=replace(self.structure, givens=Givens((*self.structure.givens.items, *items))))


def straight(lengths: list[Expr], held: str, stiffnesses: list[Expr | None]) -> Structure:
    """An unloaded straight beam with the nodes A, B, C, …; `held` names the pin and the roller, or the clamp."""
    nodes = {name: (sympy.S(x), sympy.S.Zero) for name, x in zip("ABCD", accumulate(lengths, initial=0), strict=False)}
    members = {a + b: Member(a, b, EI=each) for (a, b), each in zip(pairwise(nodes), stiffnesses, strict=True)}
    kinds = ("pin", "roller") if len(held) == 2 else ("clamp",)
    return Structure(nodes, members, {node: Support(HOLDS[kind]) for node, kind in zip(held, kinds, strict=True)})


def shaft(
    dice: Dice,
    stock: Stock,
    held: str,
    loads: int,
    stiffnesses: list[Expr | None],
    moment: bool | None = None,
    lengths: Sequence[int] = (1, 1, 2, 3),
) -> Drawn:
    """Draws a shaft with one member for each of the `stiffnesses`, under that many single `loads`.

    At most one load is a moment; `moment` says whether one is, or leaves it to chance. A free end is always loaded.
    The members' `lengths` are drawn from these multiples of l.
    """
    structure = straight([dice.pick(lengths) * L for _ in stiffnesses], held, stiffnesses)
    ends = (next(iter(structure.nodes)), list(structure.nodes)[-1])
    free = sorted(
        dice.shuffled([node for node in structure.nodes if node not in held]), key=lambda node: node not in ends
    )
    has_moment = dice.pick((False, False, True)) if moment is None else moment
    turning = dice.pick(free[:loads]) if has_moment else None
    sizes = dice.shuffled([1, dice.pick((1, 2, 3))][:loads])
    acting = [
        NodeLoad(node, "phi", dice.sign() * size * F * L)
        if node == turning
        else NodeLoad(node, "z", dice.pick((1, 1, 1, -1)) * size * F)
        for node, size in zip(sorted(free[:loads]), sizes, strict=True)
    ]
    kinds = (
        ("moment" if each.direction == "phi" else "down" if each.value.as_coeff_Mul()[0] > 0 else "up", each.node)
        for each in acting
    )
    layout = f"held@{held}/" + "+".join(f"{kind}@{node}" for kind, node in kinds)
    return Drawn(replace(structure, loads=tuple(acting)), layout).given(stock.given(dice, "l"), stock.given(dice, "F"))
