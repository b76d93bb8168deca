"""Draws a once indeterminate beam under one line load and one force or moment."""

from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import accumulate, product
from typing import Annotated

import sympy
from pydantic import Field

from klausurwerk.algebra.givens import Given, Givens
from klausurwerk.algebra.symbolic import Expr, rational, symbol
from klausurwerk.errors import ModelError
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Family, Stock, draft
from klausurwerk.families.poor_draws import has_extreme_beside_node, has_load_into_support, has_small_fractions
from klausurwerk.mechanics.directions import Direction
from klausurwerk.mechanics.loads import LineLoad, Load, NodeLoad
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Member, Structure
from klausurwerk.mechanics.subdivide import halved
from klausurwerk.mechanics.supports import Support
from klausurwerk.methods.beam.results import BeamAsk, Midspan
from klausurwerk.methods.beam.work import beam_problem
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.notation import roman

_L, _Q, _EI = map(symbol, ("l", "q_0", "EI"))
_NODES, _TIP = "ABCD", "K"
_HOLDS: dict[str, tuple[Direction, ...]] = {"clamp": ("z", "phi"), "roller": ("z",), "guide": ("phi",)}
_LINE_LOADS = {"uniform": (1, 1), "rising": (0, 1), "falling": (1, 0)}
_SAG = (1000, 200)  # the largest deflection lies between these parts of the longest field
# The largest numerator or denominator of a reaction, an asked deformation, and a constant of the deflection line
_LARGEST_IN_FORCE, _LARGEST_IN_DEFORMATION, _LARGEST_IN_CONSTANT = 160, 720, 480
_SMALLEST_ASKED_SAG = 10  # the asked deflection is at least this part of the largest


@dataclass(frozen=True)
class _Shape:
    """A beam without its numbers.

    `kinds` says what is at each node. `line` is the shape of the line load, on the field `loaded`. `single` is
    "force", "moment" or "arm", at the node `at`, with the size `sign` · `factor` · q_0 l, or q_0 l² for a moment.
    """

    kinds: tuple[str, ...]
    lengths: tuple[Expr, ...]
    line: str
    loaded: int
    single: str
    at: int
    sign: int
    factor: Expr


@cache
def _support_rows(fields: int) -> list[tuple[str, ...]]:
    """All rows of supports and hinges with one restraint more than equilibrium can determine."""
    ends, inner = ("clamp", "roller", "guide", "free"), ("roller", "joint", "hinge")
    return [
        kinds
        for kinds in product(ends, *[inner] * (fields - 1), ends)
        if sum(len(_HOLDS.get(kind, ())) for kind in kinds) - kinds.count("hinge") == 3
        and max(kinds.count("guide"), kinds.count("hinge"), kinds.count("joint")) <= 1
    ]


def _supports(kinds: tuple[str, ...]) -> dict[str, Support]:
    """The supports by their nodes. Exactly one holds x, so that the beam is once indeterminate in every count."""
    holder = next(kinds.index(kind) for kind in ("guide", "clamp", "roller") if kind in kinds)
    supports = {_NODES[index]: Support(_HOLDS[kind]) for index, kind in enumerate(kinds) if kind in _HOLDS}
    supports[_NODES[holder]] = Support(("x", *_HOLDS[kinds[holder]]))
    return supports


def _single_loads(kinds: tuple[str, ...]) -> list[tuple[str, int]]:
    """Where a force, a moment or an arm has an effect and is unambiguous."""
    last = len(kinds) - 1
    places = [("force", index) for index, kind in enumerate(kinds) if kind in ("free", "joint", "hinge")]
    places += [
        ("moment", index)
        for index, kind in enumerate(kinds)
        if kind in ("free", "joint") or (kind == "roller" and index in (0, last))
    ]
    return places + [("arm", index) for index in (0, last) if kinds[index] == "free"]


def _structure(shape: _Shape) -> Structure:
    nodes = {
        name: (x * _L, sympy.S.Zero) for name, x in zip(_NODES, accumulate(shape.lengths, initial=0), strict=False)
    }
    members = {
        start + end: Member(start, end, EI=_EI, hinges=(False, kind == "hinge"))
        for start, end, kind in zip(_NODES, _NODES[1:], shape.kinds[1:], strict=False)
    }
    first, last = _LINE_LOADS[shape.line]
    loads: list[Load] = [LineLoad(list(members)[shape.loaded], "z", first * _Q, last * _Q)]
    node = _NODES[shape.at]
    single = (
        Given("M_0", None, "kNm", shape.factor * _Q * _L**2)
        if shape.single == "moment"
        else Given("F", None, "kN", shape.factor * _Q * _L)
    )
    if shape.single == "arm":
        nodes[_TIP] = (nodes[node][0], _L / 2)
        members[node + _TIP] = Member(node, _TIP, EI=_EI)
        loads.append(NodeLoad(_TIP, "x", shape.sign * symbol("F")))
    else:
        loads.append(NodeLoad(node, "phi" if shape.single == "moment" else "z", shape.sign * symbol(single.name)))
    givens = Givens((Given("l"), Given("q_0"), single, Given("EI")))
    return Structure(nodes, members, _supports(shape.kinds), tuple(loads), givens)


@dataclass(frozen=True)
class _Solved:
    structure: Structure
    asks: tuple[BeamAsk, ...]
    results: tuple[Expr, ...]
    sag: Expr  # the largest deflection at a node or in the middle of a field


@cache
def _solved(shape: _Shape) -> _Solved | None:
    """The beam with what is asked of it and the results, or None if it is unfit for an exam."""
    structure = _structure(shape)
    fields = list(structure.members)[: len(shape.lengths)]
    if has_load_into_support(structure):
        return None
    fine, middles = halved(structure, fields)
    try:
        exact = Solution(fine)
    except ModelError:
        return None
    # A field without moment would make this variant the easier one.
    if exact.degree != 1 or any(exact[Ask(middles[name].members[0], "M", 1)] == 0 for name in fields):
        return None
    by_kind = {kind: _NODES[index] for index, kind in reversed(list(enumerate(shape.kinds)))}
    reactions = [ask for ask in structure.reactions if ask.quantity != "Rx"][:3]
    pairs: list[tuple[BeamAsk, Ask]] = [(ask, ask) for ask in reactions]
    if turning := next((by_kind[kind] for kind in ("roller", "joint", "free") if kind in by_kind), None):
        pairs.append((Ask(turning, "phi"),) * 2)
    else:
        before = fields[shape.kinds.index("hinge") - 1]
        pairs.append((Ask(before, "phi", 1), Ask(middles[before].members[1], "phi", 1)))
    if sinking := next((by_kind[kind] for kind in ("free", "hinge", "joint", "guide") if kind in by_kind), None):
        pairs.append((Ask(sinking, "uz"),) * 2)
    else:
        pairs.append((Midspan(fields[shape.loaded]), Ask(middles[fields[shape.loaded]].node, "uz")))
    results = [exact[twin] for _, twin in pairs]
    if not (
        has_small_fractions(results[:3], _LARGEST_IN_FORCE)
        and has_small_fractions(results[3:], _LARGEST_IN_DEFORMATION)
    ):
        return None
    turns = [exact[Ask(middles[name].members[0], "phi", 0)] for name in fields]
    if not has_small_fractions([turn for turn in turns if turn != 0], _LARGEST_IN_CONSTANT):
        return None
    sags = [exact[Ask(node, "uz")] for node in fine.nodes if node != _TIP]
    sag = max(abs(each.as_coeff_Mul()[0]) for each in sags)
    if abs(results[-1].as_coeff_Mul()[0]) < sag / _SMALLEST_ASKED_SAG:
        return None
    if has_extreme_beside_node(Solution(structure), ("M", "w")):
        return None
    return _Solved(structure, tuple(ask for ask, _ in pairs), tuple(results), sag * _Q * _L**4 / _EI)


class BeamFamily(Family):
    fields: Annotated[int, Field(ge=2, le=3)]
    sketches: bool

    def _shape(self, dice: Dice) -> _Shape | None:
        kinds = dice.pick(_support_rows(self.fields))
        if "guide" in kinds and dice.pick((True, True, False)):
            return None  # half of all rows have a guide, but few real beams do
        if not (places := _single_loads(kinds)):
            return None
        single, at = dice.pick(places)
        line, loaded = dice.pick(("uniform", *_LINE_LOADS)), dice.pick(range(self.fields))
        if "joint" in kinds and kinds.index("joint") not in (at, loaded, loaded + 1):
            return None  # nothing there would part the two fields
        overhangs = ("free" in kinds[index : index + 2] for index in range(self.fields))
        lengths = tuple(rational(dice.pick(("1/2", "1") if overhang else ("1", "1", "2"))) for overhang in overhangs)
        if min(lengths) > 1 or max(lengths) > 2 * min(lengths):
            return None
        factor = rational(dice.pick(("1/4", "1/3", "1/2", "1") if single == "moment" else ("1/2", "1", "3/2", "2")))
        return _Shape(kinds, lengths, line, loaded, single, at, 1 if single == "force" else dice.sign(), factor)

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        shape = self._shape(dice)
        solved = None if shape is None else _solved(shape)
        if shape is None or solved is None:
            return None
        items = (stock.given(dice, "l"), stock.given(dice, "q_0"), solved.structure.givens.items[2])
        relative = Givens(items).value(solved.sag * _EI / (max(shape.lengths) * _L))
        stiffness = stock.fitting(dice, "EI", lambda value: bool(_SAG[1] * relative <= value <= _SAG[0] * relative))
        if stiffness is None:
            return None
        structure = replace(solved.structure, givens=Givens((*items, stiffness)))
        layout = f"{'-'.join(shape.kinds)}/{shape.line}@{roman(shape.loaded)}+{shape.single}@{_NODES[shape.at]}"
        work = partial(beam_problem, structure, solved.asks, origin="field", brief=Brief(sketches=self.sketches))
        return draft(layout, shape, structure.givens, solved.results, work)
