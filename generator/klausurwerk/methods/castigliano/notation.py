"""What Castigliano's theorem writes the same way for beams and trusses."""

from klausurwerk.algebra.formula import ZERO, Formula, Frac, Integral, StandsFor, Sym, multiply
from klausurwerk.algebra.parser import notation
from klausurwerk.mechanics.structure import Ask
from klausurwerk.typeset.boxes import EQUALS, Box, row
from klausurwerk.typeset.lower import lower, name_box


def dummy_name(ask: Ask) -> str:
    """The name of the dummy load that works on a node's movement."""
    return {"ux": "Hstar", "uz": "Fstar", "phi": "Mstar"}[ask.quantity] + f"_{ask.owner}"


def partial(top: str, bottom: str, value: Formula) -> Formula:
    return StandsFor(Frac(Sym(f"partial{top}"), Sym(f"partial{bottom}")), value)


def theorem(load: str) -> dict[str, Box]:
    """The bending `energy` and its `derivative` by a load, as general formulas for running text."""
    rule = Integral(multiply([notation("M/EI"), partial("M", load, ZERO)]))
    return {
        "energy": row(name_box("U"), EQUALS, lower(Integral(notation("M^2/(2 EI)")))),
        "derivative": row(lower(partial("U", load, ZERO)), EQUALS, lower(rule)),
    }
