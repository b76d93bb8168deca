"""The fast polynomial arithmetic against SymPy's own."""

import operator
import random

import pytest
import sympy

from klausurwerk.algebra.expansion import as_expression, as_polynomial
from klausurwerk.mechanics.rational import RationalFunction

A, B, X = sympy.symbols("a b x")
LEAVES = [
    A,
    B,
    X,
    1 / A,
    B**-2,
    sympy.pi,
    1 / sympy.pi,
    *map(sympy.sqrt, (2, 3, 6, 10)),
    *map(sympy.Rational, ("-1", "2", "3/4")),
]


def expression(rng, depth):
    if not depth:
        return rng.choice(LEAVES)
    parts = [expression(rng, rng.randrange(depth)) for _ in range(rng.randint(2, 3))]
    return rng.choice((sympy.Add(*parts), sympy.Mul(*parts), (parts[0] - parts[1]) ** 2))


def test_multiplying_out():
    rng = random.Random(0)
    for expr in (expression(rng, 3) for _ in range(300)):
        assert sympy.srepr(as_expression(as_polynomial(expr)), order="none") == sympy.srepr(
            sympy.expand(expr), order="none"
        )


@pytest.mark.parametrize("expr", [1 / (A + B), sympy.sqrt(A), sympy.sin(A), sympy.Dummy("a"), sympy.cbrt(2), A * 0.5])
def test_other_expressions_are_left_to_sympy(expr):
    assert as_polynomial(expr) is None


def test_rational_functions():
    rng, (field, *variables) = random.Random(1), sympy.field("a b", sympy.ZZ)
    for _ in range(60):
        pairs = [(RationalFunction.of(each), each) for each in (*variables, field(3), field(-2) / 5)]
        for _ in range(8):
            (first, a), (second, b) = rng.choice(pairs), rng.choice(pairs)
            division = [operator.truediv] if b else []
            operation = rng.choice([operator.add, operator.sub, operator.mul, *division])
            ours, theirs = operation(first, second), operation(a, b)
            assert ours.as_quotient() == theirs and bool(ours) == bool(theirs)
            pairs.append((ours, theirs))
