"""How the forces of an imposed movement are printed.

They are calculated as multiples of the reference stiffness, under names with a prime. On the pages a prime means
"times EI_c", so they are written as quotients there: X_1/EI_c.
"""

from dataclasses import replace

from klausurwerk.algebra.formula import Formula, Frac, StandsFor, Sym, rebuild
from klausurwerk.document.tree import Line

_RELATIVE = ("Xprime", "Mprime", "Nprime", "Sprime", "Rprime")


def quotient(name: str, stiffness: str) -> Formula:
    """The label of a force that is a multiple of the stiffness."""
    return Frac(Sym(name.replace("prime", "", 1)), Sym(stiffness))


def _in_quotients(formula: Formula, stiffness: str) -> Formula:
    if isinstance(formula, Sym) and formula.name.startswith(_RELATIVE):
        return StandsFor(quotient(formula.name, stiffness), formula)
    if isinstance(formula, StandsFor):
        return StandsFor(_in_quotients(formula.shown, stiffness), formula.value)
    return rebuild(formula, lambda child: _in_quotients(child, stiffness))


def with_quotients(line: Line, stiffness: str) -> Line:
    """The line with each such force as a quotient. It keeps the name of what it gives, for the points in the margin."""
    first = line.equations[-1].sides[0]
    name = first.name if isinstance(first, Sym) and first.name.startswith(_RELATIVE) else None
    equations = (
        replace(each, sides=tuple(_in_quotients(side, stiffness) for side in each.sides)) for each in line.equations
    )
    return replace(line, equations=tuple(equations), answer=line.answer or name)
