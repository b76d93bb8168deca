"""The results of a structure file, by the exact solver."""

from functools import cache, partial
from typing import Any

from klausurwerk.algebra.arrange import as_text
from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import symbol
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.field import TooGeneralError
from klausurwerk.mechanics.member_asks import FUNCTIONS, MemberAsk
from klausurwerk.mechanics.member_lines import MemberLines
from klausurwerk.mechanics.ropes import check_ropes
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask
from klausurwerk.problem_files.structure_file import StructureFile
from klausurwerk.sources.results import result_entry


def _function(lines: MemberLines, quantity: str, givens: Givens) -> dict[str, Any]:
    """A function of x. One that has several pieces has no `exact` of its own."""
    if "x" in givens.names:
        raise ModelError("x is a given here, so a function of x cannot be asked; rename it", "ask")
    pieces = [
        {
            "from": as_text(piece.first),
            "to": as_text(piece.last),
            "exact": as_text(givens.reduce(lines.function(piece, quantity, symbol("x")))),
        }
        for piece in lines.pieces
    ]
    formulas = {piece["exact"] for piece in pieces}
    return {"exact": formulas.pop() if len(formulas) == 1 else None, "value": None, "pieces": pieces}


def structure_results(read: StructureFile) -> dict[str, dict[str, Any]]:
    structure, givens = read.structure, read.structure.givens
    try:
        solution = Solution(structure)
    except TooGeneralError:
        solution = Solution(structure.mapped(givens.value))
    check_ropes(solution)
    lines = cache(partial(MemberLines, solution))

    def entry(ask: Ask | MemberAsk) -> dict[str, Any]:
        if isinstance(ask, Ask):
            return result_entry(givens, solution[ask])
        if ask.quantity in FUNCTIONS:
            return _function(lines(ask.owner), ask.quantity[0], givens)
        return result_entry(givens, lines(ask.owner).result(ask))

    return {name: entry(ask) for name, ask in read.results.items()}
