"""Chooses what to ask of a drawn structure, and makes the draft.

`moments`, `vertical_reactions`, `shifts`, `rotations` and `kinks` list what could be asked. A family picks from these
lists with `pick_nontrivial`, puts the picks into a `Brief`, and returns what `finished` makes of it.

>>> from klausurwerk.families.draft import Stock
>>> from klausurwerk.families.girders import GirderBuilder
>>> dice = Dice("an example")
>>> girder = GirderBuilder(dice, Stock({}, numeric=False), ["clamp", "free"], cuts=[0])
>>> girder.line_load(shapes=["uniform"])
>>> exact = girder.solved(degree=0)
>>> [(ask.owner, ask.quantity) for ask in shifts(girder.structure) + rotations(girder.structure)]
[('b', 'uz'), ('b', 'phi')]
>>> [exact[ask] for ask in pick_nontrivial(dice, exact, moments(girder.structure))]  # not the 0 at the free end
[-l**2*q_0/2]
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, draft
from klausurwerk.families.poor_draws import Diagram, has_extreme_beside_node, has_load_into_support, has_small_fractions
from klausurwerk.mechanics.loads import Heating, Settlement
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import KINK, Ask, Structure
from klausurwerk.mechanics.supports import Support
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.problem import Problem

# The least and the largest size of an answer, in m and rad
_PLAUSIBLE = {"ux": (0.0005, 0.04), "uz": (0.0005, 0.04), "phi": (0.0003, 0.02), KINK: (0.0003, 0.025)}
_PLAUSIBLE_FORCE = (0.5, 2000)  # kN or kNm
_LARGEST_NUMBER = 500  # of a numerator or denominator in an answer in symbols
_LEAST_SHARE = 0.2  # of the largest value; a smaller one is not asked
_LEAST_CHANGE, _MOST_CHANGE = 0.06, 1  # that a feature may make, as shares of the largest force without it


def pick_nontrivial(dice: Dice, exact: Solution, asks: Iterable[Ask], count: int = 1) -> list[Ask]:
    """Picks up to `count` of the asks at random, and returns them in their given order.

    Their values differ in size and are not small beside the largest, so rounding does not swamp them.
    """
    sizes = {ask: abs(float(exact.structure.givens.sample(exact[ask]))) for ask in asks}
    large = {f"{size:.9g}": ask for ask, size in sizes.items() if size > _LEAST_SHARE * max(sizes.values())}
    chosen = dice.shuffled(list(large.values()))[:count]
    return [ask for ask in sizes if ask in chosen]


def moments(structure: Structure) -> list[Ask]:
    """The bending moments at all ends of members that are not hinged."""
    return [
        Ask(name, "M", side) for name, member in structure.members.items() for side in (0, 1) if not member.hinged(side)
    ]


def indeterminate(exact: Solution, asks: Iterable[Ask]) -> list[Ask]:
    """Those of the asked forces that equilibrium alone does not give."""
    stressed = exact.stressed()
    return [
        ask
        for ask in asks
        if ask in stressed or (ask.quantity == "Q" and any(each[:2] == (ask.owner, "M") for each in stressed))
    ]


def shifts(structure: Structure) -> list[Ask]:
    """The displacements of the nodes of beams that no support holds.

    They are sideways only in a frame, and not downwards on top of a column.
    """
    columns = [member for name, member in structure.members.items() if not member.bar and structure.span(name)[0] == 0]
    standing = {
        node
        for member in columns
        if any((end, "z") in structure.restraints for end in member.nodes)
        for node in member.nodes
    }
    asks = [Ask(node, "uz") for node in structure.nodes if node not in standing]
    if columns:
        asks += [Ask(node, "ux") for node in structure.nodes]
    return [
        ask for ask in asks if structure.beams_at(ask.owner) and (ask.owner, ask.direction) not in structure.restraints
    ]


def rotations(structure: Structure) -> list[Ask]:
    """The rotations of the nodes at which all beams are joined rigidly and no support holds the angle."""
    unhinged = (node for node in structure.nodes if 0 < len(structure.rigid_at(node)) == len(structure.beams_at(node)))
    return [Ask(node, "phi") for node in unhinged if (node, "phi") not in structure.restraints]


def vertical_reactions(structure: Structure) -> list[Ask]:
    """The support forces along z."""
    return [ask for ask in structure.reactions if ask.quantity == "Rz"]


def finished(
    layout: str,
    structure: Structure,
    exact: Solution,
    brief: Brief,
    count: int,
    method: Callable[[Structure, Brief], Problem],
    diagrams: Iterable[Diagram] = ("M",),
    further: Iterable[Expr] = (),
) -> Draft | None:
    """The draft, if `count` quantities were found to ask, they are of a plausible size, and the draw is no poor one.

    `exact` is the solution of the `structure`. `method` will pose and work it, with what the `brief` asks.
    `diagrams` are those whose extremes its solution labels, and `further` are answers besides those of the `brief`.
    """
    results, givens = [exact[ask] for ask in brief.asks], structure.givens
    if len(results) != count or has_load_into_support(structure, exact):
        return None
    results += further
    is_worked_in_symbols = "l" in givens.names
    if is_worked_in_symbols and not has_small_fractions(results, _LARGEST_NUMBER):
        return None
    for ask, result in zip(brief.asks, results, strict=False) if givens.numeric else ():
        low, high = _PLAUSIBLE.get(ask.quantity, _PLAUSIBLE_FORCE)
        if not low <= abs(givens.sample(result)) <= high:
            return None
    if has_extreme_beside_node(exact, diagrams):
        return None
    shape = (structure.nodes, structure.members, structure.supports, structure.loads, brief.asks)
    return draft(layout, shape, givens, results, partial(method, structure, brief))


def kinks(structure: Structure) -> list[Ask]:
    """The angle between the two beams at each hinge."""
    return [
        Ask(node, KINK)
        for node in structure.nodes
        if len(structure.beams_at(node)) == 2 and len(structure.rigid_at(node)) < 2
    ]


def feature_matters(exact: Solution) -> bool:
    """Whether the spring, strut, temperature or settlement changes the forces by a share that is worth the effort."""
    structure, sample = exact.structure, exact.structure.givens.sample
    beams = moments(structure)
    without_feature = replace(
        structure,
        members={name: replace(member, EA=None) if beams else member for name, member in structure.members.items()},
        supports={node: Support(support.held) for node, support in structure.supports.items()},
        loads=tuple(load for load in structure.loads if not isinstance(load, Heating | Settlement)),
    )
    before, asks = Solution(without_feature), beams or [Ask(name, "N", 0) for name in structure.members]
    change = max(abs(sample(exact[ask] - before[ask])) for ask in asks)
    return bool(_LEAST_CHANGE <= change / (max(abs(sample(before[ask])) for ask in asks) or 1) <= _MOST_CHANGE)
