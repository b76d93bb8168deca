"""What the methods for structures share in deciding whether they fit one, and in naming its quantities."""

from collections.abc import Iterable
from dataclasses import replace

from klausurwerk.algebra.givens import Given
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.course import reactions_up
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.directions import Direction
from klausurwerk.mechanics.structure import Ask, Structure


class MisfitError(ModelError):
    """A method does not apply to a structure."""


def require_upright_joints(structure: Structure, *, slides: bool = False) -> None:
    """For a method whose formulas know only supports along x and z, and without `slides` no release but hinges.

    A method that finds its forces by `Statics` needs no such check.
    """
    for node, support in structure.supports.items():
        if support.is_turned:
            raise MisfitError(f"support {node} is inclined", "supports", node)
    for name, member in structure.members.items():
        if member.slides and not slides:
            raise MisfitError(f"member {name} has an end that can slide", "members", name)


def require_linear_loads(structure: Structure) -> None:
    if structure.power_loads:
        raise MisfitError(f"the load on member {structure.power_loads[0].member} is not linear", "loads")


def require_plain(structure: Structure) -> None:
    """For a method that covers only rigid supports, and forces as the only loads."""
    for node, support in structure.supports.items():
        if support.springs:
            raise MisfitError(f"support {node} has a spring", "supports", node)
    if structure.imposed_loads:
        raise MisfitError("there is a temperature load or a settlement", "loads")


def with_stiffness(structure: Structure, name: str, values: Iterable[Expr | None], unit: str) -> Structure:
    """The structure with its one stiffness among the givens as `name`."""
    distinct = {None if value is None else structure.givens.reduce(value) for value in values}
    if len(distinct) != 1 or None in distinct:
        raise MisfitError(f"the members do not all have one and the same {name}", "members")
    value: Expr = distinct.pop()
    if value == structure.givens.reduce(symbol(name)):
        return structure
    if name in structure.givens.names:
        raise MisfitError(f"the members' {name} is not the given {name} itself", "members")
    given = Given(name, None, unit, value) if value.free_symbols else Given(name, value, unit)
    return replace(structure, givens=structure.givens.adding(given))


def as_taught(structure: Structure) -> Structure:
    """The structure with its reactions counted as the course does."""
    return replace(structure, reactions_up=reactions_up())


def reaction_name(structure: Structure, ask: Ask) -> str:
    return f"M_{ask.owner}" if ask.direction == "phi" else f"{ask.owner}_{structure.index_of(ask)}"


def displacement_name(node: str, direction: Direction) -> str:
    return {"x": "u", "z": "w", "phi": "phi"}[direction] + f"_{node}"
