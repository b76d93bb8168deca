"""Checks that the ropes of a structure are taut."""

from klausurwerk.errors import ModelError
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask


def check_ropes(solution: Solution) -> None:
    """Refuses a rope in compression, and one whose force has no sign that the givens fix."""
    structure = solution.structure
    for name in (name for name, member in structure.members.items() if member.rope):
        sign = structure.givens.sign(solution[Ask(name, "N", 0)])
        if sign == -1:
            advice = "make it a bar, or leave it out if it is meant to go slack"
            raise ModelError(f"rope {name} would be in compression; {advice}", "members", name)
        if sign is None:
            advice = "give the symbols values or relations, or make it a bar"
            raise ModelError(f"rope {name} may be in compression, depending on the givens; {advice}", "members", name)
