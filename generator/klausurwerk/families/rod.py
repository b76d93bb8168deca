"""Draws a beam that a rod holds through a rigid lever."""

import sympy

from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import rational, symbol
from klausurwerk.families.asks import finished
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Stock, VettedFamily
from klausurwerk.families.girders import EI, L, Q
from klausurwerk.families.poor_draws import Diagram
from klausurwerk.families.posts import HOLDS
from klausurwerk.mechanics.loads import Heating, LineLoad, Load, NodeLoad
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Member, Structure
from klausurwerk.mechanics.supports import Support
from klausurwerk.methods.foeppl.rod import rod_problem
from klausurwerk.problem_files.brief import Brief

_NIL, _EA, _ALPHA = sympy.S.Zero, symbol("EA"), symbol("alpha_T")
_HEATING = (10, 80)  # K, the bounds of the change of temperature that undoes the deflection


class RodFamily(VettedFamily):
    sketches: bool

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        first, second = dice.pick(((1, 1), (1, 1), (2, 1), (1, 2), (2, 2), (3, 1), (3, 2), (2, 3)))
        nodes = {"A": (_NIL, _NIL), "B": (first * L, _NIL), "C": ((first + second) * L, _NIL)}
        held = dice.pick(({"A": "clamp"}, {"A": "clamp"}, {"A": "pin", "B": "roller"}, {"A": "pin", "C": "roller"}))
        root, reach, side = dice.pick("BC"), dice.pick((1, -1, rational("1/2"), rational("-1/2"))) * L, dice.sign()
        free = dice.pick([node for node in "BC" if node not in held])
        loads: dict[str, tuple[str, Load]] = {
            "moment": (
                "M_0",
                NodeLoad(dice.pick([node for node in "BC" if node != root]), "phi", dice.sign() * symbol("M_0")),
            ),
            "force": ("F", NodeLoad(free, "z", symbol("F"))),
            "uniform": ("q_0", LineLoad(dice.pick(("AB", "BC")), "z", Q, Q)),
        }
        kind = dice.pick(list(loads))
        name, load = loads[kind]
        lever_meets_support = root in held and reach / L > 0
        lever_meets_load = reach / L < 0 and (kind == "uniform" or (kind == "force" and free == root))
        if lever_meets_support or lever_meets_load:
            return None
        nodes |= {"D": (nodes[root][0], reach), "P": (nodes[root][0] + side * L, reach)}
        members = {pair: Member(pair[0], pair[1], EI=EI, EA=_EA) for pair in ("AB", "BC")}
        members |= {f"{root}D": Member(root, "D"), "PD": Member("P", "D", EA=_EA, bar=True, alpha=_ALPHA)}
        supports = {node: Support(HOLDS[each]) for node, each in (held | {"P": "pin"}).items()}
        items = [stock.given(dice, each) for each in ("l", name, "EI", "EA")]
        structure = Structure(nodes, members, supports, (load,), Givens((*items, stock.given(dice, "alpha_T"))))
        exact, asks = Solution(structure), (Ask("PD", "N", 0), Ask(free, "uz"))
        per_kelvin = Solution(structure.under(Heating("PD", sympy.S.One)))[asks[1]]
        if per_kelvin == 0 or exact[asks[0]] == 0:
            return None
        if (
            stock.numeric
            and not _HEATING[0] <= abs(structure.givens.sample(exact[asks[1]] / per_kelvin)) <= _HEATING[1]
        ):
            return None
        place = load.member if isinstance(load, LineLoad) else getattr(load, "node", "")
        lever = f"lever@{root}-{'down' if reach / L > 0 else 'up'}-{'right' if side > 0 else 'left'}"
        layout = "-".join(f"{each}@{node}" for node, each in held.items()) + f"/{lever}/{kind}@{place}"
        diagrams: tuple[Diagram, ...] = ("M", "w") if stock.numeric else ()  # in symbols, their shape depends on EA/EI
        brief = Brief(asks, sketches=self.sketches)
        return finished(layout, structure, exact, brief, count=2, method=rod_problem, diagrams=diagrams)
