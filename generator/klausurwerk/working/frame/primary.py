"""A primary system as a teacher would choose it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from klausurwerk.errors import ModelError
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.working.fit import MisfitError
from klausurwerk.working.frame.naming import bars_of, twin_of
from klausurwerk.working.runs import runs_on

Preference = Literal["hinges", "bars", "supports"]
_OVER_SUPPORT, _AT_CLAMP, _AT_CORNER, _IN_SPAN = range(4)  # the places for a hinge, the best first


class Releases(NamedTuple):
    """The `rigid_redundants` stress only rigid members, so no condition of the method determines them."""

    redundants: tuple[Ask, ...]
    rigid_redundants: tuple[Ask, ...]


def _candidates(structure: Structure, prefer: Preference, asks: Sequence[Ask]) -> list[Ask]:
    """The forces that may be set free, the best first.

    Hinges over supports keep the states local; then come clamps, corners, bars, and the supports themselves.
    """

    def hinge_rank(ask: Ask) -> tuple[int, ...]:
        node = structure.members[ask.owner].nodes[ask.side or 0]
        support, rigid = structure.supports.get(node), structure.rigid_at(node)
        if len(rigid) == 1:
            return (_AT_CLAMP,)
        if len(rigid) == 2 and (support or len(structure.ends_at(node)) > 2):
            return (_OVER_SUPPORT,)
        return (_IN_SPAN,) if runs_on(structure, node) else (_AT_CORNER, structure.span(ask.owner)[1] != 0)

    def support_rank(ask: Ask) -> tuple[int, ...]:
        return len(structure.supports[ask.owner].held), ask not in asks, ("phi", "x", "z").index(ask.direction)

    ends = [Ask(name, "M", side) for node in structure.nodes for name, side in reversed(structure.rigid_at(node))]
    hinges = sorted(ends, key=lambda ask: (hinge_rank(ask), ask not in asks))
    bars = sorted((Ask(name, "N", 0) for name in reversed(bars_of(structure))), key=lambda ask: ask not in asks)
    supports = sorted(structure.reactions, key=lambda ask: (support_rank(ask), -structure.reactions.index(ask)))
    good = [ask for ask in hinges if hinge_rank(ask)[0] < _IN_SPAN]
    if prefer == "supports" or not ends:
        return [*supports, *bars, *hinges]
    return [*bars, *good, *supports, *hinges] if prefer == "bars" else [*good, *bars, *supports, *hinges]


def _independent(states: Sequence[dict[Ask, float]], candidates: Iterable[Ask], chosen: Sequence[Ask]) -> Iterator[Ask]:
    """Each candidate whose release takes one more state of self-stress away."""
    taken = list(chosen)
    for ask in candidates:
        matrix = np.array([[state.get(each, 0) for each in (*taken, ask)] for state in states])
        if len(taken) < len(states) and np.linalg.matrix_rank(matrix, tol=1e-9) > len(taken):
            taken.append(ask)
            yield ask


def releases(
    structure: Structure, exact: Solution, asks: Sequence[Ask], wished: Sequence[Ask], prefer: Preference
) -> Releases:
    """Chooses the forces to set free, starting with the `wished` ones. Asked forces are preferred."""
    asks = [ask._replace(side=0) if ask.quantity == "N" else ask for ask in asks]
    wished = [ask._replace(side=0) if ask.quantity == "N" else ask for ask in wished]
    rigid, states = exact.self_stresses(rigid=True), exact.self_stresses()
    others = [ask for ask in _candidates(structure, "supports", ()) if ask.quantity != "M"]
    rigid_redundants = list(
        _independent(rigid, sorted(others, key=lambda ask: (ask in wished, ask in asks, ask.quantity != "Rx")), ())
    )
    if len(rigid_redundants) < len(rigid):
        raise MisfitError("rigid members hold one another more often than needed; give them an EA or EI", "members")
    # What rigid members share is found last, and must not change a redundant.
    shared = exact.stressed(rigid=True)
    candidates = [ask for ask in _candidates(structure, prefer, asks) if ask not in shared]
    for index, ask in enumerate(wished):
        cause = None
        if ask in shared:
            cause = "it depends on how rigid members share a load"
        elif ask not in candidates:
            cause = "choose a reaction, a bar force, or the moment at a rigid end"
        elif not any(_independent(states, [ask], [*rigid_redundants, *wished[:index]])):
            count = len(states) - len(rigid_redundants)
            cause = f"without it the primary system could move; the structure has {count} to choose"
        if cause:
            raise ModelError(f"{ask} cannot be a redundant: {cause}", "redundants", index)
    redundants = (*wished, *_independent(states, candidates, [*rigid_redundants, *wished]))
    if len(redundants) + len(rigid_redundants) < len(states):
        raise MisfitError("no primary system can be made with hinges, cut bars and released supports", "members")
    return Releases(redundants, tuple(rigid_redundants))


def at_spring(structure: Structure, ask: Ask) -> Ask:
    """The moment of a rotational spring in place of that of the only beam it holds, where a hinge would hide in it."""
    if ask.quantity != "M":
        return ask
    node = structure.members[ask.owner].nodes[ask.side or 0]
    is_sprung = node in structure.supports and "phi" in structure.supports[node].springs
    return Ask(node, "RM") if is_sprung and len(structure.rigid_at(node)) == 1 else ask


def same_force(structure: Structure, first: Ask, second: Ask) -> bool:
    """Whether two asks name one force."""
    if first.side is None or second.side is None or first.quantity != second.quantity:
        return first == second
    if structure.members[first.owner].bar:
        return first.owner == second.owner
    node = structure.members[first.owner].nodes[first.side]
    plain = structure.load_at(node, "phi") == 0 and (node, "phi") not in structure.restraints
    return first == second or (first.quantity == "M" and plain and twin_of(structure, first) == second)
