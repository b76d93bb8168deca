"""The loads that the givens tie to others, as in F = q_0 l."""

import sympy

from klausurwerk.algebra.formula import Formula, Sym
from klausurwerk.working.frame.sheet import FrameSheet


def related_loads(sheet: FrameSheet) -> list[tuple[Formula, Formula]]:
    """Each load that a solution replaces by other givens, with what takes its place."""
    posed, relations = sheet.posed, {} if sheet.in_plain_numbers else sheet.givens.relations
    loads = [load.value for load in posed.node_loads]
    loads += [posed.line_load(load.member, side)[1] for load in posed.line_loads for side in (0, 1)]
    used = sympy.Tuple(*loads).free_symbols
    return [(Sym(name.name), sheet.symbolic(value)) for name, value in relations.items() if name in used]
