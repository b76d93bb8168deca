"""The functions that a formula may call. The parser, the printers and every kind of arithmetic read this one table."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from klausurwerk.algebra.exact import square_root, via_float
from klausurwerk.algebra.formula import Call, Formula, Unit, children


class Function(NamedTuple):
    """A function of one argument. `name` is what is printed, and `spellings` are what else people type for it.

    `in_sympy` is the name of its exact form, in SymPy or in `symbolic.py`. It is only a name, because grading does
    without SymPy, which is slow to load.

    The value has the argument's unit to the power `unit_power`. If that is None, the argument must be a plain number.
    """

    name: str
    in_sympy: str
    in_fractions: Callable[[Fraction], Fraction]
    in_floats: np.ufunc
    spellings: tuple[str, ...] = ()
    unit_power: Fraction | int | None = None
    takes_angle: bool = False  # its square is written as in cos²α
    gives_angle: bool = False  # a calculator may give its value in degrees


_TABLE = (
    Function(
        "sqrt",
        "sqrt",
        square_root,
        np.sqrt,
        spellings=("Sqrt", "wurzel", "Wurzel", "WURZEL"),
        unit_power=Fraction(1, 2),
    ),
    Function("abs", "Abs", abs, np.abs, spellings=("Abs",), unit_power=1),
    Function("sin", "sin", via_float(math.sin), np.sin, takes_angle=True),
    Function("cos", "cos", via_float(math.cos), np.cos, takes_angle=True),
    Function("tan", "tan", via_float(math.tan), np.tan, takes_angle=True),
    Function("arctan", "atan", via_float(math.atan), np.arctan, spellings=("atan",), gives_angle=True),
    Function("arcsin", "asin", via_float(math.asin), np.arcsin, spellings=("asin",), gives_angle=True),
    Function("arccos", "acos", via_float(math.acos), np.arccos, spellings=("acos",), gives_angle=True),
    Function("exp", "Exp", via_float(math.exp), np.exp),
    Function("ln", "Ln", via_float(math.log), np.log),
)
FUNCTIONS = {function.name: function for function in _TABLE}


def states_unit(formula: Formula) -> bool:
    """Whether the value has a unit of its own. That of 10 sin 45° has none, since the sine uses up the degrees."""
    if isinstance(formula, Call) and FUNCTIONS[formula.name].unit_power is None:
        return False
    return isinstance(formula, Unit) or any(map(states_unit, children(formula)))
