"""What Castigliano's theorem writes the same way for beams and trusses."""

from klausurwerk.algebra.formula import Formula, Frac, StandsFor, Sym
from klausurwerk.mechanics.structure import Ask


def dummy_name(ask: Ask) -> str:
    """The name of the dummy load that works on a node's movement."""
    return {"ux": "Hstar", "uz": "Fstar", "phi": "Mstar"}[ask.quantity] + f"_{ask.owner}"


def partial(top: str, bottom: str, value: Formula) -> Formula:
    return StandsFor(Frac(Sym(f"partial{top}"), Sym(f"partial{bottom}")), value)
