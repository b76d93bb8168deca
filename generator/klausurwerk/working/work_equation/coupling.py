"""The integral of M·M̄ over a run, as terms of the Koppeltafel."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import sympy

from klausurwerk.algebra.formula import ONE, Formula, Frac, Power, Product, Sum, add, integer, multiply
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.working.runs import LoadShape, Run, load_shapes_of, runs_of
from klausurwerk.working.statics.state import State
from klausurwerk.working.work_equation.power_shapes import PowerShape, power_shapes_of

_SHARES = np.linspace(0, 1, 25)
Shape = tuple[float, ...]


class Coupled(NamedTuple):
    """`formula` has the numbers put in, and `rule` is the same in the names of the ordinates."""

    run: Run
    formula: Formula
    rule: Expr
    shapes: tuple[Shape, Shape]
    load_shapes: tuple[LoadShape | PowerShape, ...] = ()


class _Straight(NamedTuple):
    values: tuple[Expr, Expr]
    names: tuple[Expr, Expr]


def _ratio(top: int, bottom: int) -> Formula:
    return Frac(integer(top), integer(bottom))


def _written(*factors: Formula) -> Formula:
    """The product of the factors, in which an ordinate of 1 stays in view at the end."""
    ones = factors.count(ONE)
    kept = [factor for factor in factors if factor != ONE]
    if ones:
        kept.append(ONE if ones == 1 else Power(ONE, integer(2)))
    return kept[0] if len(kept) == 1 else Product(tuple(kept), dotted=True)


class _Table:
    """The entries for one run."""

    def __init__(self, state: State, run: Run, lines: Sequence[_Straight | None]) -> None:
        self.sheet, self.run = state.sheet, run
        self.names = {value: name for line in lines if line for value, name in zip(*line, strict=True)}

    def number(self, value: Expr) -> Formula:
        """A long ordinate goes by its name on this run."""
        return self.sheet.number(self.names.get(value, value))

    def entry(self, coefficient: Formula | None, *factors: Formula) -> Formula:
        """The product as the Koppeltafel has it: the coefficient, the length, and the ordinates."""
        length = self.number(self.run.length)
        return _written(*filter(None, [coefficient]), *([] if length == ONE else [length]), *factors)

    def weighted(self, weights: Sequence[Formula], values: Sequence[Expr]) -> Formula:
        pairs = zip(weights, values, strict=True)
        return Sum(tuple(multiply([weight, self.number(value)], dotted=True) for weight, value in pairs))

    def shape(self, part: _Straight | LoadShape | PowerShape) -> Shape:
        sample = self.sheet.givens.sample
        if not isinstance(part, _Straight):
            return tuple(float(sample(part.rise)) * part.height(share) for share in _SHARES)
        first, last = (float(sample(value)) for value in part.values)
        return tuple(first + (last - first) * _SHARES)

    def straights(self, first: _Straight, second: _Straight) -> Iterator[Coupled]:
        (a0, a1), (b0, b1), number = first.values, second.values, self.number
        weighted = (name * (2 * second.names[side] + second.names[1 - side]) for side, name in enumerate(first.names))
        rule = self.run.length * sum(weighted) / 6
        square = first.values == second.values
        both = [Power(number(a0 or a1), integer(2))] if square else [number(a0 or a1), number(b0 or b1)]
        if a0 == a1 and b0 == b1:
            formula = self.entry(None, *both)
        elif 0 in first.values and 0 in second.values:
            formula = self.entry(_ratio(1, 3 if (a0 == 0) == (b0 == 0) else 6), *both)
        elif a0 == a1 or b0 == b1:
            level, ends = (a0, second.values) if a0 == a1 else (b0, first.values)
            formula = self.entry(_ratio(1, 2), number(level), add(map(number, ends)))
        elif 0 in (a0, a1, b0, b1):
            pointed, ends = (first.values, second.values) if 0 in first.values else (second.values, first.values)
            high = 1 if pointed[0] == 0 else 0
            inside = self.weighted([integer(2), ONE], [ends[high], ends[1 - high]])
            formula = self.entry(_ratio(1, 6), number(pointed[high]), inside)
        elif square:
            squares = [Power(number(value), integer(2)) for value in (a0, a1)]
            formula = self.entry(_ratio(1, 3), Sum((squares[0], _written(number(a0), number(a1)), squares[1])))
        else:  # one trapezoid as two triangles
            nil = sympy.S.Zero
            yield from self.straights(_Straight((a0, nil), (first.names[0], nil)), second)
            yield from self.straights(_Straight((nil, a1), (nil, first.names[1])), second)
            return
        yield Coupled(self.run, formula, rule, (self.shape(first), self.shape(second)))

    def shape_and_straight(self, load_shape: LoadShape | PowerShape, line: _Straight) -> tuple[Formula, Expr]:
        number, (b0, b1) = self.number, line.values
        rise, side = number(load_shape.rise), 1 if b0 == 0 else 0
        weights: tuple[Expr, Expr]
        if isinstance(load_shape, PowerShape):
            factor = sympy.gcd(*load_shape.weights)
            weights = int(load_shape.weights[0] / factor), int(load_shape.weights[1] / factor)
        elif load_shape.kind == "parabola":
            factor, weights = sympy.Rational(1, 3), (1, 1)
        elif load_shape.kind == "cubic":
            self.sheet.first("cubic coupled")  # few tables have it, so the sheet gives its factors
            factor, weights = sympy.Rational(2, 45), (7, 8) if load_shape.at else (8, 7)
        elif load_shape.at == sympy.S.Half:
            factor, weights = sympy.Rational(1, 4), (1, 1)
        else:
            factor, weights = sympy.Rational(1, 6), (2 - load_shape.at, 1 + load_shape.at)
        shown = [integer(each) if isinstance(each, int) else Sum((ONE, number(each - 1))) for each in weights]
        if b0 == b1 or (0 in (b0, b1) and not isinstance(shown[side], Sum)):
            whole = sympy.S(factor * (sum(weights) if b0 == b1 else weights[side])).expand()
            formula = self.entry(_ratio(whole.p, whole.q), rise, number(b0 or b1))
        elif 0 in (b0, b1):
            formula = self.entry(_ratio(factor.p, factor.q), rise, shown[side], number(b0 or b1))
        else:
            formula = self.entry(_ratio(factor.p, factor.q), rise, self.weighted(shown, line.values))
        names = sum(weight * name for weight, name in zip(weights, line.names, strict=True))
        return formula, self.run.length * factor * load_shape.rise * names

    def load_shapes(self, first: LoadShape, peak: LoadShape) -> Coupled:
        """A parabola, or a peak at the same place, with a peak."""
        shares = (peak.at, 1 - peak.at)
        more = [Sum((ONE, _written(*map(self.number, shares))))] if first.kind == "parabola" else []
        formula = self.entry(_ratio(1, 3), self.number(first.rise), *more, self.number(peak.rise))
        rule = self.run.length / 3 * first.rise * peak.rise * (1 + shares[0] * shares[1] if more else 1)
        return Coupled(self.run, formula, rule, (self.shape(first), self.shape(peak)), (first, peak))


def _straight(state: State, run: Run) -> _Straight | None:
    ends = run.end(0), run.end(1)
    values = state.value(ends[0]), state.value(ends[1])
    first, last = (state.symbol(end) if value != 0 else value for end, value in zip(ends, values, strict=True))
    return None if values == (0, 0) else _Straight(values, (first, last))


def _in_table(load_shape: LoadShape, peak: LoadShape) -> bool:
    return load_shape.kind == "parabola" or (load_shape.kind, load_shape.at) == (peak.kind, peak.at)


def _coupled(real: State, virtual: State, run: Run) -> Iterator[Coupled]:
    ours, theirs = load_shapes_of(real.system, run), load_shapes_of(virtual.system, run)
    powers = [shape for name in run.members for shape in power_shapes_of(real.system, name)]
    if (
        ours is None
        or theirs is None
        or not all(_in_table(load_shape, peak) for load_shape in ours for peak in theirs)
        or (powers and len(run.members) > 1)
    ):
        for name in run.members:
            yield from _coupled(real, virtual, Run.of(real.system, name))
        return
    if not theirs and all(virtual.value(run.end(side)) == 0 for side in (0, 1)):
        return
    first, second = _straight(real, run), _straight(virtual, run)
    known = _lone_peaks(ours, first) + _lone_peaks(theirs, second)
    for each in _entries(real, run, first, second, ours, theirs):
        yield each._replace(load_shapes=tuple(shape for shape in each.load_shapes if shape not in known))
    for shape in powers if second else ():
        assert second
        table = _Table(real, run, (first, second))
        yield Coupled(
            run, *table.shape_and_straight(shape, second), (table.shape(shape), table.shape(second)), (shape,)
        )


def _lone_peaks(load_shapes: list[LoadShape], line: _Straight | None) -> list[LoadShape]:
    """A triangle that is the whole diagram of its run, so that its ordinate is known already."""
    return load_shapes if not line and [each.kind for each in load_shapes] == ["peak"] else []


def _entries(
    real: State,
    run: Run,
    first: _Straight | None,
    second: _Straight | None,
    ours: list[LoadShape],
    theirs: list[LoadShape],
) -> Iterator[Coupled]:
    table = _Table(real, run, (first, second))
    if first and second:
        yield from table.straights(first, second)
    for load_shape in ours if second else ():
        assert second
        yield Coupled(
            run,
            *table.shape_and_straight(load_shape, second),
            (table.shape(load_shape), table.shape(second)),
            (load_shape,),
        )
    for peak in theirs:
        if first:
            yield Coupled(run, *table.shape_and_straight(peak, first), (table.shape(first), table.shape(peak)), (peak,))
        yield from (table.load_shapes(load_shape, peak) for load_shape in ours)


def couplings(real: State, virtual: State) -> Iterator[Coupled]:
    """The terms for all beams that bend. The virtual state has no line load."""
    statics = virtual.statics
    held = {ask.owner for ask in statics.whole.reactions}
    for run in runs_of(statics.structure, lambda node: node not in held):
        if statics.whole.members[run.members[0]].EI is not None:
            yield from _coupled(real, virtual, run)
