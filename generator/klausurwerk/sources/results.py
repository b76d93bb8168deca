"""One result of a problem file, as `solve` prints it."""

from typing import Any

from klausurwerk.algebra.arrange import as_text
from klausurwerk.algebra.givens import Givens, unit_size
from klausurwerk.algebra.symbolic import Expr, expand, fraction


def result_entry(givens: Givens, exact: Expr, unit: str = "") -> dict[str, Any]:
    value = givens.value(exact) / unit_size(unit)
    shown = exact if exact.free_symbols or not unit else expand(value)
    return {"exact": as_text(shown), "value": None if value.free_symbols else float(fraction(value))}
