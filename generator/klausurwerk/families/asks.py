"""Chooses what to ask of a drawn structure, and makes the draft."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, draft, has_small_fractions
from klausurwerk.mechanics.loads import Heating, Settlement
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import KINK, Ask, Structure
from klausurwerk.mechanics.supports import Support
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.problem import Problem

# In m and rad; forces are in kN and kNm.
_PLAUSIBLE = {"ux": (0.0005, 0.04), "uz": (0.0005, 0.04), "phi": (0.0003, 0.02), KINK: (0.0003, 0.025)}


def pick_nontrivial(dice: Dice, exact: Solution, asks: Iterable[Ask], count: int = 1) -> list[Ask]:
    """Some of the asks whose values differ and are not small beside the largest, so rounding does not swamp them."""
    sizes = {ask: abs(float(exact.structure.givens.sample(exact[ask]))) for ask in asks}
    large = {f"{size:.9g}": ask for ask, size in sizes.items() if size > 0.2 * max(sizes.values())}
    chosen = dice.shuffled(list(large.values()))[:count]
    return [ask for ask in sizes if ask in chosen]


def moments(structure: Structure) -> list[Ask]:
    return [
        Ask(name, "M", side) for name, member in structure.members.items() for side in (0, 1) if not member.hinged(side)
    ]


def indeterminate(exact: Solution, asks: Iterable[Ask]) -> list[Ask]:
    """The forces that equilibrium alone does not give."""
    stressed = exact.stressed()
    return [
        ask
        for ask in asks
        if ask in stressed or (ask.quantity == "Q" and any(each[:2] == (ask.owner, "M") for each in stressed))
    ]


def shifts(structure: Structure) -> list[Ask]:
    """Of the nodes of beams: sideways only in a frame, and not downwards on top of a column."""
    columns = [member for name, member in structure.members.items() if not member.bar and structure.span(name)[0] == 0]
    standing = {
        node
        for member in columns
        if any((end, "z") in structure.restraints for end in member.nodes)
        for node in member.nodes
    }
    asks = [Ask(node, "uz") for node in structure.nodes if node not in standing] + [
        Ask(node, "ux") for node in structure.nodes if columns
    ]
    return [
        ask for ask in asks if structure.beams_at(ask.owner) and (ask.owner, ask.direction) not in structure.restraints
    ]


def turns(structure: Structure) -> list[Ask]:
    plain = (node for node in structure.nodes if 0 < len(structure.rigid_at(node)) == len(structure.beams_at(node)))
    return [Ask(node, "phi") for node in plain if (node, "phi") not in structure.restraints]


def vertical(structure: Structure) -> list[Ask]:
    return [ask for ask in structure.reactions if ask.quantity == "Rz"]


def finished(
    layout: str,
    structure: Structure,
    exact: Solution,
    brief: Brief,
    count: int,
    method: Callable[[Structure, Brief], Problem],
) -> Draft | None:
    """The draft, if `count` quantities were found to ask, and they are of a plausible size."""
    results, givens = [exact[ask] for ask in brief.asks], structure.givens
    if len(results) != count or not (givens.numeric or has_small_fractions(results, 2000)):
        return None
    for ask, result in zip(brief.asks, results, strict=True) if givens.numeric else ():
        low, high = _PLAUSIBLE.get(ask.quantity, (0.5, 2000))
        if not low <= abs(givens.sample(result)) <= high:
            return None
    shape = (structure.nodes, structure.members, structure.supports, structure.loads, brief.asks)
    return draft(layout, shape, givens, results, partial(method, structure, brief))


def kinks(structure: Structure) -> list[Ask]:
    return [
        Ask(node, KINK)
        for node in structure.nodes
        if len(structure.beams_at(node)) == 2 > len(structure.rigid_at(node))
    ]


def feature_counts(exact: Solution) -> bool:
    """Whether the spring, strut, temperature or settlement changes the forces by a share that is worth the effort."""
    structure, sample = exact.structure, exact.structure.givens.sample
    beams = moments(structure)
    plain = replace(
        structure,
        members={name: replace(member, EA=None) if beams else member for name, member in structure.members.items()},
        supports={node: Support(support.held) for node, support in structure.supports.items()},
        loads=tuple(load for load in structure.loads if not isinstance(load, Heating | Settlement)),
    )
    before, asks = Solution(plain), beams or [Ask(name, "N", 0) for name in structure.members]
    change = max(abs(sample(exact[ask] - before[ask])) for ask in asks)
    return bool(0.06 <= change / (max(abs(sample(before[ask])) for ask in asks) or 1) <= 1)
