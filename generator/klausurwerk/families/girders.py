"""Draws beams and frames: a level girder with something under each of its ends and joints, then loads and extras."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import Literal

import sympy

from klausurwerk.algebra.givens import Given, Givens
from klausurwerk.algebra.symbolic import Expr, rational, symbol
from klausurwerk.errors import ModelError
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Stock
from klausurwerk.mechanics.directions import Direction
from klausurwerk.mechanics.loads import Heating, LineLoad, Load, NodeLoad, Settlement
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Member, Structure
from klausurwerk.mechanics.supports import Support

System = Literal["any", "beam", "frame"]
L, Q, EI = map(symbol, ("l", "q_0", "EI"))
_ALPHA, _DEPTH = symbol("alpha_T"), symbol("h")
HOLDS: dict[str, tuple[Direction, ...]] = {
    "roller": ("z",), "pin": ("x", "z"), "clamp": ("x", "z", "phi"), "sleeve": ("z", "phi"), "guide": ("x", "phi"),
}  # fmt: skip
_ENDS = ("roller", "roller", "pin", "clamp", "clamp", "free", "sleeve")
_INNER = ("roller", "roller", "pin", "hinge")
_COLUMNS = ("column:pin", "column:pin", "column:clamp", "column:clamp", "column:roller")
_SINGLES = {"x": "push", "z": "force", "phi": "moment"}
_SHAPES = {"uniform": (1, 1), "rising": (0, 1), "falling": (1, 0)}


def _holds(post: str) -> tuple[Direction, ...]:
    return HOLDS.get(post.removeprefix("column:").removesuffix("+hinge"), ())


def posts_for(dice: Dice, system: System, spans: int, degree: int, *, more: Sequence[str] = ()) -> list[str] | None:
    """What stands at each end and joint, so that the counting rule gives the degree. `more` may stand at an end too."""
    frame = system == "frame" or (system == "any" and dice.pick((True, True, False)))
    columns = (*_COLUMNS, *_COLUMNS, "column:pin+hinge", "column:clamp+hinge") * frame
    for _ in range(40):
        ends = [dice.pick((*_ENDS, *more, *columns)) for _ in range(2)]
        posts = [ends[0], *(dice.pick((*_INNER, *_COLUMNS[:4] * frame)) for _ in range(spans - 1)), ends[1]]
        level = sum("x" in _holds(post) for post in posts if "column" not in post)
        count = sum(len(_holds(post)) - ("hinge" in post) for post in posts) - 3
        if count == degree and level <= 1 and frame == any("column" in post for post in posts):
            return posts
    return None


class GirderBuilder:
    """`plain` draws numbers in kN and m if the mode is numeric; otherwise all is in multiples of l, q_0 and EI.

    `cuts` says how many inner nodes each span gets.
    """

    def __init__(
        self, dice: Dice, stock: Stock, posts: Sequence[str], cuts: Sequence[int], *, plain: bool = True
    ) -> None:
        self.dice, self.stock, self.posts, self.bare = dice, stock, posts, plain and stock.numeric
        self.givens = [] if self.bare else [stock.given(dice, "l"), stock.given(dice, "q_0")]
        self.tags: list[str] = []
        self.loads: list[Load] = []
        self.nodes: dict[str, tuple[Expr, Expr]] = {}
        self.members: dict[str, Member] = {}
        self.supports: dict[str, Support] = {}
        self._letters = iter("abcdefgmnp" if plain else "ABCDGHK")
        self.height = self.size("height", (1,))
        short = ("free" in pair or "hinge" in pair for pair in pairwise(posts))
        self.lengths = [
            self.size("overhang" if each and not cut else "span", (2,) if cut else (1,) if each else (1, 1, 2))
            for each, cut in zip(short, cuts, strict=True)
        ]
        foot = self._node(0, self.height) if "column" in posts[0] else None
        self.tops, self.inner, self.spans = [self._node(0, 0)], list[list[str]](), list[list[str]]()
        for start, length, count in zip(accumulate(self.lengths, initial=0), self.lengths, cuts, strict=False):
            self.inner.append([self._node(start + place, 0) for place in self._places(length, count)])
            run = [self.tops[-1], *self.inner[-1], self._node(start + length, 0)]
            self.tops.append(run[-1])
            self.spans.append([self._member(*pair) for pair in pairwise(run)])
        self.columns: list[str] = []
        for index, (top, post) in enumerate(zip(self.tops, posts, strict=True)):
            node = top
            if "column" in post:
                node = foot if foot and not index else self._node(self.nodes[top][0], self.height)
                self.columns.append(self._member(node, top) if node == foot else self._member(top, node))
            if "hinge" in post:
                self._hinge(self.spans[index - 1][-1] if index else self.spans[0][0], 1 if index else 0)
            self.supports |= {node: Support(_holds(post))} if _holds(post) else {}
        self.supports = dict(sorted(self.supports.items()))

    def value(self, name: str) -> Expr:
        return self.stock.given(self.dice, name).value

    def size(self, name: str, multiples: Sequence[int | str]) -> Expr:
        return self.value(name) if self.bare else rational(self.dice.pick(multiples)) * L

    def _places(self, length: Expr, count: int) -> list[Expr]:
        if self.bare and count:
            return [sympy.S(self.dice.pick(range(2, int(length) - 1) or [length / 2]))]
        return [length / 2] * count

    def _node(self, x: Expr, z: Expr) -> str:
        self.nodes[name := next(self._letters)] = (sympy.S(x), sympy.S(z))
        return name

    def _member(self, start: str, end: str) -> str:
        self.members[start + end] = Member(start, end, EI=EI)
        return start + end

    def _hinge(self, name: str, side: int) -> None:
        hinges = self.members[name].hinges
        self.members[name] = replace(self.members[name], hinges=(hinges[0] or side == 0, hinges[1] or side == 1))

    def named(self, name: str, multiples: Sequence[int | str], of: Expr | None, like: str = "") -> Expr:
        """A number from the range, or a symbol that is a multiple of `of`, or without that a symbol of its own."""
        if self.bare:
            return self.value(like or name)
        if of is None:
            self.givens.append(self.stock.given(self.dice, name, like))
        else:
            unit = self.stock.ranges[like or name].unit
            self.givens.append(Given(name, None, unit, rational(self.dice.pick(multiples)) * of))
        return symbol(name)

    def stiffen(self) -> None:
        """The girder is stiffer than the columns, or one span than the others."""
        spans = range(len(self.spans)) if self.columns else [self.dice.pick(range(len(self.spans)))]
        factor = rational(self.dice.pick(("2", "2", "3", "3/2") if self.bare else ("2",)))
        for name in (name for index in spans for name in self.spans[index]):
            self.members[name] = replace(self.members[name], EI=factor * EI)

    def line_load(
        self, spans: Iterable[int] | None = None, shapes: Sequence[str] = ("uniform",) * 3 + tuple(_SHAPES)
    ) -> None:
        """On the given spans, or else on one span or as wind on the left column."""
        load, shape = self.value("q_0") if self.bare else Q, self.dice.pick(shapes)
        if spans is None and "column" in self.posts[0] and self.dice.pick((True, False, False)):
            self.loads.append(LineLoad(self.columns[0], "x", load, load))
            self.tags.append("wind")
            return
        chosen = [self.dice.pick(range(len(self.spans)))] if spans is None else list(spans)
        names = [name for index in chosen for name in self.spans[index]]
        shape = shape if len(names) == 1 else "uniform"
        self.loads += [LineLoad(name, "z", *(end * load for end in _SHAPES[shape])) for name in names]
        self.tags.append(f"{shape}@{''.join(str(index + 1) for index in chosen)}")

    def force(self, node: str, direction: Direction = "z", name: str = "F") -> None:
        if direction == "phi":
            size = self.dice.sign() * self.named("M_0", ("1/4", "1/2", 1), Q * L**2)
        else:
            size = self.named(name, ("1/2", 1, 1, 2), Q * L, "F")
        self.loads.append(NodeLoad(node, direction, size))
        self.tags.append(f"{_SINGLES[direction]}@{node}")

    def without_line_load(self) -> None:
        """The single loads become multiples of a force F instead of q_0·l."""
        self.givens = [
            self.stock.given(self.dice, "F")
            if each.name == "q_0"
            else replace(each, relation=each.relation and each.relation.xreplace({Q: symbol("F") / L}))
            for each in self.givens
        ]

    def single_load(self) -> None:
        """At the inner node if there is one, else at a free end or hinge, else sideways or as a moment."""
        inner = [node for nodes in self.inner for node in nodes]
        loose = [top for top, post in zip(self.tops, self.posts, strict=True) if post in ("free", "hinge")]
        if inner or loose:
            node = self.dice.pick(inner or loose)
            turns = self.posts[self.tops.index(node)] == "free" if node in self.tops else True
            self.force(node, self.dice.pick(("z", "z", "z", "phi")) if turns else "z")
        elif "column" in self.posts[0] and self.tags != ["wind"]:
            self.force(self.tops[0], "x")
        else:
            rigid = [top for top, post in zip(self.tops, self.posts, strict=True) if "hinge" not in post]
            self.force(self.dice.pick(rigid or self.tops), "phi")

    def feature(self, kind: str, *, related: bool = True) -> bool:
        """Adds a spring, a strut, a temperature or a settlement, if there is a place for it.

        In symbols its size is `related` to the load, so that results are multiples of one term.
        """
        dice, scale = self.dice, Q * L**4 / EI
        rollers = [top for top, post in zip(self.tops, self.posts, strict=True) if post == "roller"]
        clamps = [
            node for node, support in self.supports.items() if support.fixed == HOLDS["clamp"] and node in self.tops
        ]
        if kind == "spring" and rollers + clamps:
            if (node := dice.pick(rollers * 2 + clamps)) in rollers:
                self.supports[node] = Support((), {"z": self.named("k_F", (3, 6, 12, 24), EI / L**3)})
            else:
                self.supports[node] = Support(HOLDS["pin"], {"phi": self.named("k_M", (2, 3, 4, 6), EI / L)})
        elif kind == "strut" and rollers:
            del self.supports[node := dice.pick(rollers)]
            outward = (
                {self.tops[0]: 1, self.tops[-1]: -1}.get(node, 0)
                if self.bare and self.height in (3, 4) and not self.columns
                else 0
            )
            anchor = self._node(self.nodes[node][0] + dice.pick((0, outward)) * (7 - self.height), self.height)
            self.members[anchor + node] = Member(anchor, node, EA=self.named("EA", (6, 12, 24), EI / L**2), bar=True)
            self.supports[anchor] = Support(HOLDS["pin"])
        elif kind == "temperature":
            node = self._heat(related)
        elif kind == "settlement":
            held = [
                key
                for node, support in self.supports.items()
                for way in support.fixed
                if (key := (node, way))[1] == "z" or (way == "phi" and node in clamps)
            ]
            node, way = dice.pick(held)
            size = (
                self.named("s", ("1/24", "1/48", "1/12"), scale if related else None)
                if way == "z"
                else dice.sign() * self.named("phi_0", ("1/24", "1/12"), scale / L if related else None)
            )
            self.loads.append(Settlement(node, way, size))
        else:
            return kind == "none"
        self.tags.append(f"{kind}@{node}")
        return True

    def _heat(self, related: bool) -> str:
        self.givens.append(self.stock.given(self.dice, "alpha_T"))
        if self.dice.pick((True, False, False)) and self.columns:
            names = [self.dice.pick(self.columns)]
            heating = Heating(
                "",
                uniform=self.dice.sign()
                * self.named("T_0", ("1/12", "1/24"), Q * L**3 / (EI * _ALPHA) if related else None, "DeltaT"),
            )
        else:
            names = self.dice.pick(self.spans)
            self.givens.append(self.stock.given(self.dice, "h"))
            size = self.named("DeltaT", ("1/4", "1/8", "1/12"), Q * L**2 * _DEPTH / (EI * _ALPHA) if related else None)
            heating = Heating("", difference=self.dice.sign() * size)
        for name in names:
            self.members[name] = replace(
                self.members[name], alpha=_ALPHA, depth=_DEPTH if heating.difference != 0 else None
            )
            self.loads.append(replace(heating, member=name))
        return self.members[names[0]].start + self.members[names[-1]].end

    def solved(self, degree: int) -> Solution | None:
        """With a stiffness that suits the loads. None for another degree, an idle restraint or an idle member."""
        givens = Givens(tuple(self.givens))
        span = max(givens.sample(length) for length in self.lengths)
        sizes = [
            abs(givens.sample(max(load.start, load.end, key=lambda end: end != 0))) * span**2 / 8
            for load in self.loads
            if isinstance(load, LineLoad)
        ]
        sizes += [
            abs(givens.sample(load.value)) * (1 if load.direction == "phi" else span / 5)
            for load in self.loads
            if isinstance(load, NodeLoad)
        ]
        stiffness = self.stock.fitting(
            self.dice, "EI", lambda value: bool(40 * max(sizes) * span <= value <= 160 * max(sizes) * span)
        )
        if stiffness is None:
            return None
        structure = Structure(
            self.nodes, self.members, self.supports, tuple(self.loads), Givens((*self.givens, stiffness))
        )
        try:
            exact = Solution(structure.mapped(structure.givens.value) if self.bare else structure)
        except ModelError:
            return None
        self.structure = structure
        loaded = {load.member for load in self.loads if isinstance(load, LineLoad)}
        idle = (
            name
            for name, member in self.members.items()
            if not member.bar and name not in loaded and all(exact[Ask(name, "M", side)] == 0 for side in (0, 1))
        )
        if exact.degree != degree or exact.self_stresses(rigid=True):
            return None
        return None if any(idle) else exact

    @property
    def layout(self) -> str:
        return f"{'-'.join(self.posts)}/{'+'.join(self.tags)}"


def one_cut(dice: Dice, spans: int, wanted: bool = True) -> list[int]:
    """An inner node in one of the spans."""
    return dice.shuffled([int(wanted), *[0] * (spans - 1)])


def loaded_girder(dice: Dice, stock: Stock, system: System, degree: int, members: int) -> GirderBuilder | None:
    """With exactly that many beams, of which two may be the halves of a span."""
    spans = dice.pick((1, 2, 2, 3))
    posts = posts_for(dice, system, spans, degree)
    missing = members - spans - sum("column" in post for post in posts or ())
    if posts is None or missing not in (0, 1):
        return None
    girder = GirderBuilder(dice, stock, posts, one_cut(dice, spans, bool(missing)))
    girder.stiffen()
    girder.line_load()
    girder.single_load()
    return girder
