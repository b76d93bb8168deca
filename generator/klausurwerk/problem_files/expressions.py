"""The checks on a name or an expression that a lecturer writes, in a problem file or a template."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import sympy

from klausurwerk.algebra.formula import Call, Formula, FormulaError, has_unit, symbol_names, walk
from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.plain import plain
from klausurwerk.algebra.symbolic import Expr, count_terms, to_sympy
from klausurwerk.errors import unknown
from klausurwerk.files.yamlfile import YamlFile, comma_hint

NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
MAX_TERMS = 5000
MAX_POWER = 200
_RIGHT_ANGLE = 1.6
_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}[.,]\d00 *(k?N|MPa)")


@contextmanager
def reading(file: YamlFile, text: str, *place: str | int) -> Iterator[None]:
    try:
        yield
    except FormulaError as error:
        raise file.error(f"cannot read '{text[:60]}': {error}", *place) from error


def check_name(file: YamlFile, name: str, *place: str | int) -> None:
    if not NAME.fullmatch(name) or name == "pi":
        raise file.error(
            f"'{name}' cannot be a symbol; use letters, digits and _, and not pi" + comma_hint(name), *place
        )


def check_growth(file: YamlFile, text: str, expr: Expr, *place: str | int) -> None:
    """`expr` has the relations of its symbols put in, since powers of powers grow from one to the next."""
    if any(abs(power.exp) > MAX_POWER for power in expr.atoms(sympy.Pow)):
        raise file.error(f"'{text[:60]}' comes to a power above {MAX_POWER} with its symbols put in", *place)
    if expr.free_symbols and count_terms(expr) > MAX_TERMS:
        raise file.error(f"'{text[:60]}' has more than {MAX_TERMS} terms when it is multiplied out", *place)


def check_angles(file: YamlFile, formula: Formula, givens: Givens, *place: str | int) -> None:
    """A bare 30 would be radians."""
    for node in walk(formula):
        if isinstance(node, Call) and node.name in ("sin", "cos", "tan") and not has_unit(node.argument):
            angle = givens.value(to_sympy(node.argument))
            bare = not any(item.unit for item in givens.items if item.name in symbol_names(node.argument))
            if bare and angle.is_Rational and abs(angle) > _RIGHT_ANGLE:
                cause = f"the angle {plain(node.argument)} is {float(angle):g} without a unit; add ° or rad"
                raise file.error(cause, *place)


def not_a_parameter(name: str, valid: Iterable[str]) -> str:
    return unknown("parameter", name, valid) + "; a hidden one can stand only in parameters and constraints"


def check_digits(file: YamlFile, text: str, *place: str | int, doubtful: re.Pattern[str] = _THOUSANDS) -> None:
    if doubtful.match(text):
        raise file.error(f"'{text}' could mean thousands or decimals; leave out the separator or the zeros", *place)
