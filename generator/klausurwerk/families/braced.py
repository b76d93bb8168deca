"""Draws a beam of two members that one or three bars brace."""

from itertools import combinations
from typing import Literal

import sympy

from klausurwerk.algebra.givens import Given, Givens
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.errors import ModelError
from klausurwerk.families.asks import finished
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Stock, VettedFamily
from klausurwerk.families.girders import EI, L, Q
from klausurwerk.families.poor_draws import Diagram
from klausurwerk.families.posts import HOLDS
from klausurwerk.mechanics.loads import LineLoad, Load, NodeLoad
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Member, Structure
from klausurwerk.mechanics.supports import Support
from klausurwerk.methods.force_method import braced_problem
from klausurwerk.methods.truss.model import bar_force
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.asking import has_crossing

_F, _EA = symbol("F"), symbol("EA")
_WAYS = {"right": 1, "up": -1j, "down": 1j, "rising": 1 - 1j, "falling": 1 + 1j}
_COURSES = (
    ("right", "right"), ("right", "right"), ("rising", "rising"), ("up", "right"), ("rising", "right"),
    ("right", "falling"), ("right", "rising"), ("up", "up"), ("up", "rising"), ("right", "down"),
)  # fmt: skip
_ATTEMPTS = 60  # at placing the bars
_BENDING_STIFFNESS = (60, 250)  # the least and the largest EI, in units of the load times l²
_AXIAL_STIFFNESS = (4, 40)  # the least and the largest EA, in units of EI/l²


def _angle_is_sharp(points: dict[str, complex], pairs: list[tuple[str, str]]) -> bool:
    """Whether two members leave a node at less than 45°, or one runs through a node."""
    for (a, b), node in ((pair, node) for pair in pairs for node in points if node not in pair):
        share = (points[node] - points[a]) / (points[b] - points[a])
        if abs(share.imag) < 1e-9 and 0 <= share.real <= 1:
            return True
    for node, point in points.items():
        ways = [points[other] - point for pair in pairs if node in pair for other in pair if other != node]
        if any((a / b).real > 1.01 * abs((a / b).imag) for a, b in combinations(ways, 2)):
            return True
    return False


class BracedFamily(VettedFamily):
    bars: Literal["1", "3"]
    table: bool
    sketches: bool

    def _bracing(self, dice: Dice, points: dict[str, complex]) -> list[tuple[str, str]]:
        """Draws the bars, as pairs of nodes, and adds their own nodes to the points.

        D is a joint of three bars, and W a pin on the wall.
        """

        def near(node: str) -> complex:
            return points[node] + dice.pick([sign * way for way in (*_WAYS.values(), 2) for sign in (1, -1)])

        if self.bars == "1":
            if dice.pick((True, False, False, False)):
                return [("A", "C")]
            points["W"] = near(node := dice.pick("BC"))
            return [("W", node)]
        points["D"] = near(dice.pick("BC"))
        if dice.pick((True, False, False)):
            return dice.shuffled([("A", "D"), ("B", "D"), ("C", "D")])
        points["W"] = near("D")
        return dice.shuffled([("B", "D"), ("C", "D"), ("W", "D")])

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        for _ in range(_ATTEMPTS):
            course = dice.pick(_COURSES)
            points = {"A": 0j, "B": complex(_WAYS[course[0]])}
            points["C"] = points["B"] + _WAYS[course[1]]
            bars = self._bracing(dice, points)
            spans = [points[b] - points[a] for a, b in bars]
            gridded = all(span and (span.real * span.imag == 0 or abs(span.real) == abs(span.imag)) for span in spans)
            if (
                gridded
                and len(set(points.values())) == len(points)
                and not _angle_is_sharp(points, [("A", "B"), ("B", "C"), *bars])
            ):
                break
        else:
            return None
        rigid = dice.pick(("", "", "AB", "BC"))
        held = dice.pick(({"A": "clamp"}, {"A": "clamp"}, {"A": "pin", "C": "roller"}))
        if "W" in points:
            held["W"] = "pin"
        members = {name: Member(name[0], name[1], EI=None if name == rigid else EI) for name in ("AB", "BC")}
        members |= {a + b: Member(a, b, EA=_EA, bar=True) for a, b in bars}
        free = [node for node in "BC" if node not in held]
        loads: list[tuple[str, Load]] = [(f"force@{node}", NodeLoad(node, "z", _F)) for node in free * 2]
        loads += [(f"push@{node}", NodeLoad(node, "x", _F)) for node in free if course != ("right", "right")]
        loads += [
            (f"uniform@{name}", LineLoad(name, "z", Q, Q))
            for name, way in zip(("AB", "BC"), course, strict=True)
            if way == "right" and all(points[n].imag >= points[name[0]].imag for n in "DW" if n in points)
        ]
        tag, load = dice.pick(loads)
        items = (stock.given(dice, "l"), stock.given(dice, "F" if isinstance(load, NodeLoad) else "q_0"))
        size = Givens(items).sample(L**2 * (_F if isinstance(load, NodeLoad) else Q * L))
        least_EI, largest_EI = (factor * size for factor in _BENDING_STIFFNESS)
        bending = stock.fitting(dice, "EI", lambda value: bool(least_EI <= value <= largest_EI))
        ratio = Givens((*items, bending or Given("EI"))).sample(EI / L**2)
        least_EA, largest_EA = (factor * ratio for factor in _AXIAL_STIFFNESS)
        stretching = stock.fitting(dice, "EA", lambda value: bool(least_EA <= value <= largest_EA))
        if bending is None or stretching is None:
            return None
        nodes = {name: (sympy.Integer(point.real) * L, sympy.Integer(point.imag) * L) for name, point in points.items()}
        structure = Structure(
            nodes,
            members,
            {node: Support(HOLDS[kind]) for node, kind in held.items()},
            (load,),
            Givens((*items, bending, stretching)),
        )
        asks = tuple(bar_force(a + b) for a, b in bars[:2])
        try:
            exact = Solution(structure)
        except ModelError:
            return None
        results: list[Expr] = [exact[bar_force(a + b)] for a, b in bars]
        if exact.degree != 1 or has_crossing(structure) or not all(result.has(EI) for result in results):
            return None
        bracing = (
            "+".join(f"{name}({int(point.real)},{-int(point.imag)})" for name, point in points.items() if name in "DW")
            or "tie"
        )
        layout = f"{'-'.join(course)}/{'-'.join(held.values())}/{bracing}/{tag}"
        if rigid:
            layout += f"/rigid@{rigid}"
        brief = Brief(asks, redundants=asks[:1], sketches=self.sketches, table=self.table)
        diagrams: tuple[Diagram, ...] = ("M",) if stock.numeric else ()  # in symbols, its shape depends on EA/EI
        return finished(layout, structure, exact, brief, count=len(asks), method=braced_problem, diagrams=diagrams)
