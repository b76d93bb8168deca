"""Draws one to three rigid bodies on their supports, under a line load, an inclined force and one further load."""

from bisect import bisect
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import combinations, product
from math import prod
from typing import Annotated

import numpy as np
import sympy
from pydantic import Field

from klausurwerk.algebra.floats import Floats
from klausurwerk.algebra.givens import Given, Givens, generic_value, unit_size
from klausurwerk.algebra.symbolic import Expr, fraction, rational, symbol
from klausurwerk.families.bodies import CLAMP, LETTERS, PIN, Joint, Place, Plan, PointLoad, Post, Spread
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Stock, VettedFamily, draft
from klausurwerk.families.poor_bodies import has_fit_forces, has_room
from klausurwerk.mechanics.member_asks import END_FORCES, MemberAsk
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.mechanics.supports import Support
from klausurwerk.methods.reactions.determinacy import Stiffening
from klausurwerk.methods.reactions.work import reactions_problem
from klausurwerk.problem_files.brief import Brief

# The members from left to right: level, up, down, rising and falling. By the number of bodies.
_PATHS = {
    1: ("---", "---", "----", "u--", "--d", "u--d", "/--", "-u-"),
    2: ("----", "-----", "-----", "u---", "---d", "u--d", "u---d", "u/\\d", "/---", "-u--", "--d-"),
    3: ("-------", "-------", "u-----", "-----d", "u------", "u----d", "---d---", "--u---"),
}
_JOINTS: tuple[Joint, ...] = ("hinge", "hinge", "hinge", "shear", "normal")
# In degrees. Among symbols, a second kind of root would make the results long, so all is at 45° if a support is.
_ANGLES, _HALF = (Fraction(30), Fraction(45), Fraction(60)), Fraction(45)
_PITCH = Fraction(3, 4)  # of a rafter
_SLOPES = (Fraction(1), Fraction(3, 4), Fraction(4, 3))  # of a rope or strut
_OUTWARD_REACH = Fraction(3, 2), Fraction(2), Fraction(3)  # m, of a rope or strut beyond the end of a beam
_SPECIALS = ("slant", "slant", "rope", "rope", "rope", "strut", "", "")  # what may take the place of a roller
_PLAN_TRIES, _LOAD_TRIES = 25, 4  # so that the systems which few plans and loads suit are not rare
_HIGHEST_DEGREE = 4  # that the first part asks for
_NOISE = 1e-9


@cache
def _systems(path: str, bodies: int) -> list[tuple[tuple[int, ...], tuple[int, ...]]]:
    """The ways to join and hold a path: the nodes of its joints, and the number of reactions at each node.

    Only an end has more than one reaction. Of three bodies, two must have a node for a force.
    """
    last, found = len(path), []

    def counts(node: int, joints: tuple[int, ...]) -> tuple[int, ...]:
        if node in (0, last):
            return (0, 1, 2, 3) if path[min(node, last - 1)] == "-" else (1, 2, 3)
        return (0, 1) if path[node - 1 : node + 1] == "--" and node not in joints else (0,)

    for joints in combinations(range(1, last), bodies - 1):
        for held in product(*(counts(node, joints) for node in range(last + 1))):
            if sum(held) != bodies + 2 or max(held) < 2:
                continue
            # What lies before a joint must be held, but not more often than its equations allow.
            is_shared_out = all(0 <= sum(held[:node]) - count <= 2 for count, node in enumerate(joints, 1))
            loadable = {bisect(joints, node) for node in range(last + 1) if not held[node] and node not in joints}
            found += [(joints, held)] if is_shared_out and len(loadable) >= max(1, bodies - 1) else []
    return found


def _numbers(name: str, stock: Stock) -> list[Fraction]:
    """The values of a range in m, or in degrees."""
    return _in_units(name, stock.ranges[name].unit, tuple(stock.ranges[name].values))


@cache
def _in_units(name: str, unit: str, values: tuple[str, ...]) -> list[Fraction]:
    size = unit_size(unit) / unit_size("°" if name == "alpha" else "m")
    return [fraction(rational(value) * size) for value in values]


class _Planner:
    """Draws the parts of one problem. Lengths are in m, or in symbolic mode multiples of l."""

    def __init__(self, dice: Dice, stock: Stock, path: str, joints: Sequence[Joint]) -> None:
        self.dice, self.stock, self.path = dice, stock, path
        corners = [node for node in range(1, len(self.path)) if self.path[node - 1 : node + 1] != "--"]
        nodes, self.held = dice.pick(_systems(path, len(joints) + 1))
        kinds: list[Joint] = ["hinge" if node in corners else each for node, each in zip(nodes, joints, strict=True)]
        self.plan = Plan(self._places(), dict(zip(nodes, kinds, strict=True)))
        self.corners, self.covered = corners, set[int]()  # the latter are members under a rope

    def _length(self, name: str) -> Fraction:
        if not self.stock.numeric:
            return Fraction(self.dice.pick((1, 1, 2)))
        return self.dice.pick(_numbers(name, self.stock))

    def _places(self) -> list[Place]:
        places, rafter = [(Fraction(0), Fraction(0))], self._length("rafter") if self.stock.numeric else Fraction(2)
        pitch = _PITCH if self.stock.numeric else Fraction(1, 2)
        for step in self.path:
            if step in "ud":
                dx, dz = Fraction(0), self._length("height") * (1 if step == "d" else -1)
            elif step == "-":
                dx, dz = self._length("span"), Fraction(0)
            else:
                dx, dz = rafter, rafter * pitch * (-1 if step == "/" else 1)
            places.append((places[-1][0] + dx, places[-1][1] + dz))
        return places

    def _bar(self, node: int, *, rope: bool) -> Post | None:
        """A rope upwards or a strut downwards: upright, outwards from an end, or along the next member."""
        dice, places = self.dice, self.plan.places
        (x, z), way = places[node], dice.pick((-1, 0, 1, -1, 1))
        slope = dice.pick(_SLOPES) if self.stock.numeric else Fraction(1)
        if way == 0:
            reach, height = Fraction(0), self._length("span")
        elif not 0 <= node + way < len(places):
            reach = dice.pick(_OUTWARD_REACH) if self.stock.numeric else Fraction(1)
            height = reach * slope
        elif node + way in (*self.corners, *self.plan.joints) or (not rope and node + way in self.plan.posts):
            return None
        else:
            reach = abs(places[node + way][0] - x)
            height = reach * slope
            self.covered |= {min(node, node + way)} if rope else set()
        anchor = x + way * reach, z + (-height if rope else height)
        gaps = (abs(anchor[1] - level) for _, level in places)
        if (2 * height).denominator > 1 or any(0 < gap < 1 for gap in gaps):
            return None
        return Post("rope" if rope else "strut", anchor=anchor)

    def hold(self, special: str) -> bool:
        """Puts the supports under the plan, with the `special` one in place of a roller. False if that fails."""
        dice, plan, counts, last = self.dice, self.plan, self.held, len(self.path)
        plan.posts = {node: Post(("roller", "pin", "clamp")[count - 1]) for node, count in enumerate(counts) if count}
        if not special:
            return True
        level = [node for node in plan.posts if self.path[min(node, last - 1)] == "-"]
        rollers = [node for node in (plan.posts if special == "slant" else level) if counts[node] == 1]
        if not rollers:
            return False
        node = dice.pick(rollers)
        post = (
            self._slant(node, on_beam=node in level) if special == "slant" else self._bar(node, rope=special == "rope")
        )
        plan.posts |= {node: post} if post else {}
        return post is not None

    def _slant(self, node: int, *, on_beam: bool) -> Post | None:
        """A steep roller has room for its symbol only beyond the end of a beam, or under a column."""
        angle = self.dice.pick(_numbers("alpha", self.stock)) if self.stock.numeric else _HALF
        outward = {0: -1, len(self.path): 1}.get(node)
        if not on_beam or angle <= 45:
            return Post("slant", angle * self.dice.sign())
        return Post("slant", angle * outward) if outward else None

    def _spread(self, members: list[int]) -> Spread:
        dice, size = self.dice, symbol("q_0")
        member = dice.pick(members)
        step = self.path[member]
        if step in "ud":
            outward = 1 if member == 0 else -1
            return Spread(member, "x", outward * size, (1, 1))
        if step == "-":
            return Spread(member, "z", size, dice.pick(((1, 1), (1, 1), (0, 1), (1, 0))))
        return Spread(member, "z", size, (1, 1))

    def _sense(self, node: int) -> int:
        """Whether a force at the node pushes to the right or to the left. At a corner, it comes from outside."""
        steps = self.path[max(node - 1, 0) : node + 1]
        if node not in self.corners:
            return self.dice.sign()
        return 1 if steps[0] in "u/" or steps == "d-" else -1

    def load_nodes(self) -> list[int]:
        """The nodes for the inclined force and for the further load, or none if the plan has no room for them.

        Each of three bodies needs something aslant on it, or else two of its horizontal forces would be equal.
        """
        dice, plan, last = self.dice, self.plan, len(self.path)
        under_rope = {node for member in self.covered for node in (member, member + 1)}
        free = [node for node in range(last + 1) if node not in (*plan.posts, *plan.joints, *under_rope)]
        free = sorted(dice.shuffled(free), key=lambda node: node in self.corners)
        if len(plan.joints) > 1:
            bodies = sorted({0, 1, 2} - plan.bodies_held_aslant())
            nodes = [next((node for node in free if plan.body(node) == body), -1) for body in bodies]
            return nodes if len(nodes) == 2 and -1 not in nodes else []
        pinned = [node for node in (0, last) if node in plan.posts and plan.posts[node].kind == "pin"]
        nodes = dice.shuffled(free[:2]) if len(free) > 1 else [*free, *dice.shuffled(pinned)[:1]]
        return nodes if free and len(nodes) == 2 else []

    def _inclined(self, node: int, size: Expr, spread: Spread) -> PointLoad:
        """A force from above. At an end of the line load, it comes from beyond that."""
        beside = {spread.member: 1, spread.member + 1: -1} if spread.direction == "z" else {}
        is_plain = self.stock.numeric or not self.plan.bodies_held_aslant()
        angle = self.dice.pick(_numbers("alpha", self.stock) if self.stock.numeric else _ANGLES) if is_plain else _HALF
        return PointLoad(node, size, 360 - angle if beside.get(node, self._sense(node)) > 0 else 180 + angle)

    def loads(self) -> list[PointLoad | Spread] | None:
        """The loads in the givens' symbols, or None if they leave a node without any purpose."""
        dice, plan, numeric, last = self.dice, self.plan, self.stock.numeric, len(self.path)
        if not (nodes := self.load_nodes()):
            return None
        inner_columns = [member for member in range(1, last - 1) if self.path[member] in "ud"]
        spread = self._spread([member for member in range(last) if member not in (*self.covered, *inner_columns)])
        if len({*plan.posts, *plan.joints, *self.corners, *nodes, spread.member, spread.member + 1}) <= last:
            return None
        (slanted, node), times = nodes, dice.pick((1, 2, 3))
        first, second = (
            (symbol("F_1"), symbol("F_2")) if numeric else (symbol("F"), times * symbol("q_0") * symbol("l"))
        )
        if len(plan.joints) > 1:
            return [
                spread,
                self._inclined(slanted, first, spread),
                self._inclined(node, second if numeric else times * first, spread),
            ]
        if node in plan.posts or (node not in self.corners and dice.pick((True, False))):
            moment = symbol("M_0") if numeric else second * symbol("l")
            return [spread, self._inclined(slanted, symbol("F"), spread), PointLoad(node, dice.sign() * moment, None)]
        is_sideways = node in self.corners and dice.pick((True, True, False))
        angle = Fraction(270 if not is_sideways else 0 if self._sense(node) > 0 else 180)
        return [spread, self._inclined(slanted, first, spread), PointLoad(node, second, angle)]

    def stiffenings(self) -> Iterator[tuple[Stiffening, int]]:
        """The changes of one or two nodes that the first part may ask about, each with the degree that it gives."""
        plan = self.plan
        changes: list[tuple[int, Support | None, int]] = [(node, None, 1) for node in plan.joints]
        for node in (node for node in range(len(plan.places)) if node not in (*plan.joints, *self.corners)):
            post = plan.posts.get(node)
            held = {"clamp": 3, "pin": 2, "rope": 3, "strut": 3}.get(post.kind, 1) if post else 0  # a bar stays alone
            options = (PIN, CLAMP) if node in (0, len(self.path)) else (PIN,)
            changes += [(node, each, len(each.held) - held) for each in options if len(each.held) > held]
        for chosen in (*combinations(changes, 1), *combinations(changes, 2)):
            degree = sum(count for _, _, count in chosen)
            if len({node for node, _, _ in chosen}) == len(chosen) and degree <= _HIGHEST_DEGREE:
                supports = {LETTERS[node]: support for node, support, _ in chosen if support}
                rigid = tuple(LETTERS[node] for node, support, _ in chosen if not support)
                yield Stiffening(supports, rigid), degree

    def layout(self, loads: list[PointLoad | Spread]) -> str:
        plan, (spread, _, further) = self.plan, loads
        assert isinstance(spread, Spread) and isinstance(further, PointLoad)
        names = [plan.posts[n].kind if n in plan.posts else plan.joints[n] for n in sorted([*plan.posts, *plan.joints])]
        shape = {(0, 1): "rising", (1, 0): "falling"}.get(spread.ends, "uniform")
        shape = "wind" if spread.direction == "x" else "snow" if self.path[spread.member] != "-" else shape
        system = "beam" if set(self.path) == {"-"} else f"frame({self.path})"
        kind = "moment" if further.angle is None else "inclined" if further.angle % 90 else "force"
        return f"{system}:{'-'.join(names)}/{shape}+{kind}"


def _size(load: Expr, values: Mapping[str, float]) -> float:
    """The number for a multiple of a given load and a power of l, which counts as 1."""
    return int(load.as_coeff_Mul()[0]) * prod(values.get(free.name, 1) for free in load.free_symbols)


def _brief(structure: Structure, sketches: bool) -> Brief:
    """Asks for the reactions, with the force of a bar in place of those behind it, and for all that joints pass on."""
    members = structure.members
    anchors = [member.end for member in members.values() if member.bar]
    asks = [ask for ask in structure.reactions if ask.owner not in anchors]
    asks += [Ask(name, "N", 0) for name, member in members.items() if member.bar]
    for name, member in members.items():
        asks += [Ask(name, each, 1) for each in "NQM" if member.slides and each not in member.freed(1)]
    hinged = [name for name, member in members.items() if member.hinges[1]]
    ends = tuple(MemberAsk(name, each, Fraction(1)) for name in hinged for each in END_FORCES)
    return Brief(tuple(asks), member_asks=ends, sketches=sketches)


class ReactionsFamily(VettedFamily):
    bodies: Annotated[int, Field(ge=1, le=3)]
    sketches: bool

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        path, special = dice.pick(_PATHS[self.bodies]), dice.pick(_SPECIALS)
        if self.bodies == 3 and not special:
            return None
        joints = [dice.pick(_JOINTS) for _ in range(self.bodies - 1)]
        for _ in range(_PLAN_TRIES):
            planner = _Planner(dice, stock, path, joints)
            if not (planner.hold(special) and planner.load_nodes()) or (inverse := planner.plan.inverse()) is None:
                continue
            for _ in range(_LOAD_TRIES):
                if (loads := planner.loads()) and (drawn := self._loaded(planner, inverse, loads)):
                    return drawn
        return None

    def _loaded(self, planner: _Planner, inverse: Floats, loads: list[PointLoad | Spread]) -> Draft | None:
        dice, stock, plan = planner.dice, planner.stock, planner.plan
        names = sorted({free.name for load in loads for free in load.size.free_symbols} - {"l"})
        items = [stock.given(dice, name, like="F" if name[0] == "F" else "") for name in names]
        values = {each.name: float(fraction(each.value or generic_value(each.name))) for each in items}
        sizes = np.array([_size(load.size, values) for load in loads])
        exerted = np.array([plan.unit_load(load) for load in loads]).T * sizes
        shares, resultant = inverse @ exerted, np.hypot(exerted[0::3, 0].sum(), exerted[1::3, 0].sum())
        if not has_room(plan, loads) or not has_fit_forces(
            plan, shares, np.array([resultant, *abs(sizes[1:])]), numeric=stock.numeric
        ):
            return None
        forces = shares.sum(axis=1)
        changes = [each for each in planner.stiffenings() if abs(abs(forces) - each[1]).min() > _NOISE]
        if not changes:
            return None
        degree = dice.pick(sorted({degree for _, degree in changes}))
        stiffening = dice.pick([change for change, own in changes if own == degree])
        unit = sympy.S.One if stock.numeric else symbol("l")
        structure = plan.structure(loads, unit, Givens((*items, *([] if stock.numeric else [Given("l")]))))
        work = partial(reactions_problem, structure, _brief(structure, self.sketches), stiffening)
        shape = (plan, loads)
        return draft(planner.layout(loads), shape, structure.givens, map(sympy.Float, forces), work)
