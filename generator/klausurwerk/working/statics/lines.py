"""Prints one step of the statics, whichever strategy chose it."""

from collections.abc import Sequence
from dataclasses import replace

from klausurwerk.algebra.formula import ZERO, Formula
from klausurwerk.document.tree import Line
from klausurwerk.typeset.boxes import Box
from klausurwerk.working.notation import equation
from klausurwerk.working.statics.load_case import Term
from klausurwerk.working.worksheet import Worksheet


def step_lines(
    sheet: Worksheet,
    written: Sequence[tuple[Box, Formula]],
    sums: Sequence[Sequence[Term]],
    results: Sequence[Line],
    *,
    together: bool,
) -> list[Line]:
    """Each balance with its result on one line, or all of them before the results if they are solved `together`.

    `written` has the words and the sum of each balance. A balance of one term is no more than its result.
    """
    balances = [Line((equation(total, ZERO),), lead) for lead, total in written]
    if together:
        return [*balances, replace(results[0], lead=sheet.lead("solved")), *results[1:]]
    lines = []
    for balance, terms, result in zip(balances, sums, results, strict=True):
        start = balance.equations if len(terms) > 1 else ()
        lines.append(replace(result, equations=(*start, *result.equations), lead=balance.lead))
    return lines
