"""Draws beams and frames: a level girder with something under each of its ends and joints, then loads and extras."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

import sympy

from klausurwerk.algebra.givens import Given, Givens
from klausurwerk.algebra.symbolic import Expr, rational, symbol
from klausurwerk.errors import ModelError
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Stock
from klausurwerk.families.posts import HOLDS, SIMPLE, Proportions, System, held_by, one_cut, posts_for
from klausurwerk.mechanics.directions import Direction
from klausurwerk.mechanics.loads import Heating, LineLoad, Load, NodeLoad, Settlement
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Member, Structure
from klausurwerk.mechanics.supports import Support

L, Q, EI = map(symbol, ("l", "q_0", "EI"))
_ALPHA, _DEPTH = symbol("alpha_T"), symbol("h")
_SINGLE_LOAD_NAMES = {"x": "push", "z": "force", "phi": "moment"}
_SHAPES = {"uniform": (1, 1), "rising": (0, 1), "falling": (1, 0)}
_STIFFNESS = (40, 160)  # the least and the largest EI, in units of the largest moment times the longest span


class GirderBuilder:
    """Builds a random beam or frame: make one, add loads, and call `solved`.

    `posts` says what stands at each end and joint of the level girder, from left to right; `posts_for` draws such a
    row. A post is a support from `HOLDS`, "free", "hinge", or a column with the support at its foot, such as
    "column:pin", to which "+hinge" adds a hinge at its top. `cuts` says how many inner nodes each span gets, 0 or 1.
    `plain` draws numbers in kN and m if the mode is numeric; otherwise all is in multiples of l, q_0 and EI, by the
    `proportions`.

    >>> girder = GirderBuilder(Dice("an example"), Stock({}, numeric=False), ["clamp", "roller"], cuts=[1])
    >>> girder.tops, girder.inner, girder.spans
    (['a', 'c'], [['b']], [['ab', 'bc']])
    >>> girder.line_load(shapes=["uniform"])
    >>> exact = girder.solved(degree=1)
    >>> girder.layout, exact[Ask("ab", "M", 0)]  # the span is 2 l long
    ('clamp-roller/uniform@1', -l**2*q_0/2)

    `tops` are the girder's nodes at the posts. `inner` and `spans` have the inner nodes and the members of each span,
    and `columns` the members that are columns. `structure` is there once `solved` has given a solution.
    """

    def __init__(
        self,
        dice: Dice,
        stock: Stock,
        posts: Sequence[str],
        cuts: Sequence[int],
        *,
        plain: bool = True,
        proportions: Proportions = SIMPLE,
    ) -> None:
        self.dice, self.stock, self.posts, self.proportions = dice, stock, posts, proportions
        self.lengths_are_numbers = plain and stock.numeric
        self.givens = [] if self.lengths_are_numbers else [stock.given(dice, "l"), stock.given(dice, "q_0")]
        self.tags: list[str] = []
        self.loads: list[Load] = []
        self.nodes: dict[str, tuple[Expr, Expr]] = {}
        self.members: dict[str, Member] = {}
        self.supports: dict[str, Support] = {}
        self._letters = iter("abcdefgmnp" if plain else "ABCDGHK")
        self.height = self.size("height", proportions.height)
        self.lengths = [self._span_length(ends, cut) for ends, cut in zip(pairwise(posts), cuts, strict=True)]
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
            if held_by(post):
                self.supports[node] = Support(held_by(post))
        self.supports = dict(sorted(self.supports.items()))

    def value(self, name: str) -> Expr:
        """A random number from the range of that name."""
        return self.stock.given(self.dice, name).value

    def size(self, name: str, multiples: Sequence[int | str]) -> Expr:
        """A length: a number from the range of that name, or else one of the `multiples` of l."""
        return self.value(name) if self.lengths_are_numbers else rational(self.dice.pick(multiples)) * L

    def _span_length(self, ends: tuple[str, str], inner_nodes: int) -> Expr:
        if inner_nodes:
            return self.size("span", self.proportions.cut_span)
        if "free" in ends or "hinge" in ends:
            return self.size("overhang", self.proportions.overhang)
        return self.size("span", self.proportions.span)

    def _places(self, length: Expr, count: int) -> list[Expr]:
        """Where the inner nodes of a span lie: at least 2 m from its ends if it can, or at a multiple of l."""
        if self.lengths_are_numbers and count:
            return [sympy.S(self.dice.pick(range(2, int(length) - 1) or [length / 2]))]
        if count and length != 2 * L:
            return [self.dice.pick(range(1, int(length / L))) * L]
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
        """The size of a load, a stiffness or a movement. A new symbol is added to the givens.

        If the lengths are numbers, it is a number from the range `like` or `name`. Else it is the symbol `name`, which
        stands for one of the `multiples` of `of`, or without `of` is a given of its own.
        """
        if self.lengths_are_numbers:
            return self.value(like or name)
        if of is None:
            self.givens.append(self.stock.given(self.dice, name, like))
        else:
            unit = self.stock.ranges[like or name].unit
            self.givens.append(Given(name, None, unit, rational(self.dice.pick(multiples)) * of))
        return symbol(name)

    def stiffen(self) -> None:
        """Makes the girder stiffer than the columns, or without columns one span stiffer than the others."""
        spans = range(len(self.spans)) if self.columns else [self.dice.pick(range(len(self.spans)))]
        factor = rational(
            self.dice.pick(("2", "2", "3", "3/2") if self.lengths_are_numbers else self.proportions.stiffer)
        )
        for name in (name for index in spans for name in self.spans[index]):
            self.members[name] = replace(self.members[name], EI=factor * EI)

    def line_load(
        self, spans: Iterable[int] | None = None, shapes: Sequence[str] = ("uniform",) * 3 + tuple(_SHAPES)
    ) -> None:
        """Adds a line load on the `spans`, counted from 0, or else on one span or as wind on the left column.

        Its shape is one of the `shapes`, but over more than one member it is uniform.
        """
        load, shape = self.value("q_0") if self.lengths_are_numbers else Q, self.dice.pick(shapes)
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
        """Adds a force called `name` at the node, or in the direction "phi" a moment M_0."""
        if direction == "phi":
            size = self.dice.sign() * self.named("M_0", ("1/4", "1/2", 1), Q * L**2)
        else:
            size = self.named(name, ("1/2", 1, 1, 2), Q * L, like="F")
        self.loads.append(NodeLoad(node, direction, size))
        self.tags.append(f"{_SINGLE_LOAD_NAMES[direction]}@{node}")

    def without_line_load(self) -> None:
        """Makes the single loads multiples of a force F instead of q_0·l. For a girder with no line load."""
        self.givens = [
            self.stock.given(self.dice, "F")
            if each.name == "q_0"
            else replace(each, relation=each.relation and each.relation.xreplace({Q: symbol("F") / L}))
            for each in self.givens
        ]

    def single_load(self) -> None:
        """Adds a force or moment at an inner node, else at a free end or hinge, else sideways or as a moment."""
        inner = [node for nodes in self.inner for node in nodes]
        loose = [top for top, post in zip(self.tops, self.posts, strict=True) if post in ("free", "hinge")]
        if inner or loose:
            node = self.dice.pick(inner or loose)
            may_be_moment = node not in self.tops or self.posts[self.tops.index(node)] == "free"
            self.force(node, self.dice.pick(("z", "z", "z", "phi")) if may_be_moment else "z")
        elif "column" in self.posts[0] and self.tags != ["wind"]:
            self.force(self.tops[0], "x")
        else:
            rigid = [top for top, post in zip(self.tops, self.posts, strict=True) if "hinge" not in post]
            self.force(self.dice.pick(rigid or self.tops), "phi")

    def feature(self, kind: str, *, related: bool = True) -> bool:
        """Adds a "spring", "strut", "temperature" or "settlement", or "none". Returns whether it found a place.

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
            # A strut at an end may lean under the girder, as the hypotenuse of a triangle with the sides 3, 4 and 5.
            may_lean = self.lengths_are_numbers and self.height in (3, 4) and not self.columns
            inward = {self.tops[0]: 1, self.tops[-1]: -1}.get(node, 0) if may_lean else 0
            other_leg = 3 + 4 - self.height
            anchor = self._node(self.nodes[node][0] + dice.pick((0, inward)) * other_leg, self.height)
            self.members[anchor + node] = Member(anchor, node, EA=self.named("EA", (6, 12, 24), EI / L**2), bar=True)
            self.supports[anchor] = Support(HOLDS["pin"])
        elif kind == "temperature":
            node = self._heat(related)
        elif kind == "settlement":
            held = [
                (node, way)
                for node, support in self.supports.items()
                for way in support.fixed
                if way == "z" or (way == "phi" and node in clamps)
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
        """Heats a column evenly or a span unevenly. Returns the names of the first and the last heated node."""
        self.givens.append(self.stock.given(self.dice, "alpha_T"))
        if self.dice.pick((True, False, False)) and self.columns:
            names = [self.dice.pick(self.columns)]
            sign = self.dice.sign()
            size = self.named("T_0", ("1/12", "1/24"), Q * L**3 / (EI * _ALPHA) if related else None, like="DeltaT")
            heating = Heating("", uniform=sign * size)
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
        """Draws a stiffness that suits the loads, sets `structure`, and returns its exact solution.

        Returns None if no stiffness suits, or the structure is movable, has another `degree` of indeterminacy, a
        restraint that does nothing, or an unloaded beam without a moment.
        """
        givens = Givens(tuple(self.givens))
        span = max(givens.sample(length) for length in self.lengths)
        # Rough bending moments: q l²/8 under a line load, and F l/5 under a force
        moments = [
            abs(givens.sample(max(load.start, load.end, key=lambda end: end != 0))) * span**2 / 8
            for load in self.loads
            if isinstance(load, LineLoad)
        ]
        moments += [
            abs(givens.sample(load.value)) * (1 if load.direction == "phi" else span / 5)
            for load in self.loads
            if isinstance(load, NodeLoad)
        ]
        least, largest = (factor * max(moments) * span for factor in _STIFFNESS)
        stiffness = self.stock.fitting(self.dice, "EI", lambda value: bool(least <= value <= largest))
        if stiffness is None:
            return None
        structure = Structure(
            self.nodes, self.members, self.supports, tuple(self.loads), Givens((*self.givens, stiffness))
        )
        try:
            exact = Solution(structure.mapped(structure.givens.value) if self.lengths_are_numbers else structure)
        except ModelError:
            return None
        self.structure = structure
        loaded = {load.member for load in self.loads if isinstance(load, LineLoad)}
        without_moment = (
            name
            for name, member in self.members.items()
            if not member.bar and name not in loaded and all(exact[Ask(name, "M", side)] == 0 for side in (0, 1))
        )
        if exact.degree != degree or exact.self_stresses(rigid=True):
            return None
        return None if any(without_moment) else exact

    @property
    def layout(self) -> str:
        """The posts and the loads in words, for the `Draft`."""
        return f"{'-'.join(self.posts)}/{'+'.join(self.tags)}"


def loaded_girder(dice: Dice, stock: Stock, system: System, degree: int, members: int) -> GirderBuilder | None:
    """A girder under a line load and a single load, or None for an unfit draw.

    It has exactly that many `members`, of which two may be the halves of a span.
    """
    spans = dice.pick((1, 2, 2, 3))
    posts = posts_for(dice, system, spans, degree)
    missing = members - spans - sum("column" in post for post in posts or ())
    if posts is None or missing not in (0, 1):
        return None
    girder = GirderBuilder(dice, stock, posts, one_cut(dice, spans, wanted=missing == 1))
    girder.stiffen()
    girder.line_load()
    girder.single_load()
    return girder
