"""Assumptions about symbols without a value, such as d < L. Each is a linear expression that is positive: L - d.

All positive values that satisfy them can be written in free positive parameters, here d = t_1 and L = t_1 + t_2.
With those put in, a sign is as easy to see as without assumptions, and any values of the parameters are a fair sample.
"""

from functools import lru_cache
from itertools import product

import sympy

from klausurwerk.algebra.arrange import as_text
from klausurwerk.algebra.symbolic import Expr, expand, symbol

_Edge = dict[Expr, Expr]  # a value for each symbol, and under the key 1 a common denominator
_ONE = sympy.S.One


def _coefficients(expr: Expr) -> dict[Expr, Expr] | None:
    """The coefficient of each symbol and of 1. None if the expression is not linear."""
    found: dict[Expr, Expr] = {}
    for term in sympy.Add.make_args(expand(expr)):
        number, rest = term.as_independent(*expr.free_symbols, as_Add=False)
        if not (rest.is_Symbol or rest == 1):
            return None
        found[rest] = found.get(rest, 0) + number
    return found


def as_assumption(positive: Expr) -> Expr | None:
    """The linear sum that makes an expression positive: 1 - n for l/2 - n l/2. None if there is none."""
    factors = sympy.Mul.make_args(sympy.factor_terms(expand(positive)))
    sums = [factor for factor in factors if factor.is_Add and factor.free_symbols]
    others = [factor for factor in factors if factor not in sums]
    if len(sums) != 1 or not all(each.is_number or each.as_base_exp()[0].is_Symbol for each in others):
        return None
    sign = sympy.sign(sympy.Mul(*(each for each in others if each.is_number)))
    return None if _coefficients(sums[0]) is None else expand(sign * sums[0])


def _value(coefficients: dict[Expr, Expr], edge: _Edge) -> Expr:
    return expand(sympy.Add(*(factor * edge[key] for key, factor in coefficients.items())))


def _cut(edges: list[_Edge], limits: list[dict[Expr, Expr]], new: dict[Expr, Expr]) -> list[_Edge]:
    """The edges of the cone within `limits`, after a further limit has cut it (the double description method)."""
    values = [_value(new, edge) for edge in edges]
    touched = [{index for index, limit in enumerate(limits) if _value(limit, edge) == 0} for edge in edges]
    inside = [index for index, value in enumerate(values) if value > 0]
    outside = [index for index, value in enumerate(values) if value < 0]
    kept = [edge for edge, value in zip(edges, values, strict=True) if value >= 0]
    for first, second in product(inside, outside):
        are_neighbours = sum(touched[first] & touched[second] <= each for each in touched) == 2
        if are_neighbours:
            between = {
                key: values[first] * edges[second][key] - values[second] * edges[first][key] for key in edges[first]
            }
            size = between[_ONE] or max(between.values())
            kept.append({key: expand(sympy.radsimp(value / size)) for key, value in between.items()})
    return kept if inside else []


@lru_cache(maxsize=256)
def in_parameters(assumptions: tuple[Expr, ...]) -> dict[Expr, Expr] | None:
    """Each symbol of the assumptions in free positive parameters. None if the assumptions contradict each other."""
    symbols = sorted({free for each in assumptions for free in each.free_symbols}, key=str)
    limits = [{key: _ONE} for key in (*symbols, _ONE)]
    edges = [dict.fromkeys((*symbols, _ONE), sympy.S.Zero) | limit for limit in limits]
    for assumption in assumptions:
        limit = _coefficients(assumption)
        assert limit is not None
        edges = _cut(edges, limits, limit)
        limits.append(limit)
    if not edges:
        return None
    parameters = [symbol(f"parameter {index}") for index in range(len(edges))]  # no file can have such a name

    def total(key: Expr) -> Expr:
        return sympy.Add(*(parameter * edge[key] for parameter, edge in zip(parameters, edges, strict=True)))

    holds_numbers = any(_ONE in limit for limit in limits[len(symbols) + 1 :])
    return {each: total(each) / total(_ONE) if holds_numbers else total(each) for each in symbols}


def sides_of(assumption: Expr) -> tuple[Expr, Expr]:
    """The smaller and the larger side: d and L for L - d."""
    terms = sympy.Add.make_args(assumption)
    smaller = -sympy.Add(*(term for term in terms if term.could_extract_minus_sign()))
    return smaller, assumption + smaller


def as_inequality(assumption: Expr) -> str:
    return " < ".join(map(as_text, sides_of(assumption)))
