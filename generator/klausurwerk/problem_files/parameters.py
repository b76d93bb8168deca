"""The parameters of a template, and one draw of them."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from math import prod

from klausurwerk.algebra.evaluate import DimensionError, evaluate, unit_value
from klausurwerk.algebra.formula import (
    Call,
    Formula,
    FormulaError,
    Frac,
    Power,
    Product,
    Sym,
    Unit,
    has_unit,
    integer,
    rebuild,
    symbol_names,
    walk,
)
from klausurwerk.algebra.givens import Given, Givens, generic_value
from klausurwerk.algebra.lexer import normalise
from klausurwerk.algebra.parser import parse, parse_unit
from klausurwerk.algebra.plain import plain as plain_text
from klausurwerk.algebra.symbolic import Expr, fraction, replaced, to_sympy
from klausurwerk.algebra.units import NONE, UNITS, Quantity, base_unit
from klausurwerk.algebra.vocabulary import authored, typed
from klausurwerk.errors import unknown
from klausurwerk.files.yamlfile import Place, YamlFile
from klausurwerk.problem_files.expressions import check_angles, check_digits, check_growth, check_name, reading
from klausurwerk.problem_files.ranges import Parameter, check_parameter, numbers_of

MAX_PARAMETERS = 60
_WHOLE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}[.,]000(?!\d)")
_MEASURED = re.compile(r"[-+]?[\d.,]+(?:[eE][-+]?\d+|/\d+)?(?:\s+([^-+*/^\s].*)|([°%‰]|[A-Za-z].*))", re.DOTALL)


@dataclass(frozen=True)
class ParameterValue:
    """`unit` is the one to print it in; where it is empty, that follows from the formula."""

    formula: Formula
    unit: str
    place: Place


def in_order(file: YamlFile, needs: Mapping[str, Iterable[str]], block: str) -> list[str]:
    """The names as they stand, but each behind those that it needs."""
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        circle = error.args[1][::-1]
        raise file.error(f"'{circle[0]}' is defined by itself: {' → '.join(circle)}", block, circle[0]) from error
    order: dict[str, None] = {}

    def visit(name: str) -> None:
        if name in needs and name not in order:
            for other in needs[name]:
                visit(other)
            order[name] = None

    for name in needs:
        visit(name)
    return list(order)


class Parameters:
    """With `strict`, a bare number has no dimension. Otherwise it may be anything in kN, m and K."""

    def __init__(self, file: YamlFile, entries: Mapping[str, Parameter | None], block: str, *, strict: bool) -> None:
        self.file, self.strict = file, strict
        self.names = [normalise(name) for name in entries]
        if len(entries) > MAX_PARAMETERS:
            raise file.error(f"there are more than {MAX_PARAMETERS} parameters", block)
        self.hidden = {normalise(name) for name, entry in entries.items() if entry and entry.hidden}
        self.values: dict[str, list[ParameterValue]] = {}
        for name, (written, entry) in zip(self.names, entries.items(), strict=True):
            check_name(file, name, block, written)
            if name in self.values or (entry is None and strict):
                cause = "appears twice" if entry else "needs a value, so that dimensions can be checked"
                raise file.error(f"'{name}' {cause}", block, written)
            self.values[name] = self._values(entry, (block, written)) if entry else []
        needs = {name: [n for each in own for n in symbol_names(each.formula)] for name, own in self.values.items()}
        self.order = in_order(file, needs, block)
        self.count = prod(len(values) or 1 for values in self.values.values())

    def _values(self, entry: Parameter, place: Place) -> list[ParameterValue]:
        check_parameter(self.file, place, entry)
        if entry.listed:
            return [self._value(text, entry.unit, place) for text in entry.listed]
        numbers, unit = numbers_of(self.file, place, entry)
        return [ParameterValue(Product((exactly(number), parse_unit(unit))), unit, place) for number in numbers]

    def _value(self, text: str, unit: str, place: Place) -> ParameterValue:
        """Behind a number and a space, m is the metre even if there is a parameter m."""
        check_digits(self.file, f"{text} {unit}", *place)
        check_digits(self.file, text, *place, doubtful=_WHOLE_THOUSANDS)
        if (match := _MEASURED.fullmatch(text)) and (match[2] == "m" or match[2] not in self.names):
            with suppress(FormulaError):
                if has_unit(parse_unit(own := match[1] or match[2])):
                    return ParameterValue(parse(text, typed()), unit or own, place)
        formula = self.formula(text, self.names, place)
        bare = not has_unit(formula) and not symbol_names(formula)
        return ParameterValue(Product((formula, parse_unit(unit))) if bare else formula, unit, place)

    def formula(self, text: str, names: Sequence[str], place: Place, unlisted: Collection[str] = ()) -> Formula:
        with reading(self.file, text, *place):
            formula = parse(text, authored(names))
        formula = formula if "e" in names else _with_exponentials(formula)
        for name in symbol_names(formula):
            if name not in names and name not in unlisted:
                raise self.file.error(unknown("name", name, names), *place)
        return formula

    def draw(
        self, pick: Callable[[Sequence[ParameterValue]], ParameterValue], steps: Mapping[str, ParameterValue]
    ) -> "Draw":
        return Draw(self, {name: pick(values) for name, values in self.values.items() if values} | dict(steps))


def _with_exponentials(formula: Formula) -> Formula:
    formula = rebuild(formula, _with_exponentials)
    return Call("exp", formula.exponent) if isinstance(formula, Power) and formula.base == Sym("e") else formula


def exactly(number: Fraction) -> Formula:
    return Frac(integer(number.numerator), integer(number.denominator))


class Draw:
    """One value of each parameter. Formulas are worked out on demand, so that a constraint can guard them."""

    def __init__(self, parameters: Parameters, chosen: Mapping[str, ParameterValue]) -> None:
        self.parameters, self.chosen = parameters, dict(chosen)
        self._known: dict[str, tuple[Quantity, bool]] = {}

    def evaluated(self, formula: Formula) -> tuple[Quantity, bool]:
        """Its value, and whether its dimension is certain."""
        parts = {name: self[name] for name in symbol_names(formula)}
        certain = all(sure for _, sure in parts.values())
        if certain:
            return evaluate(formula, {name: quantity for name, (quantity, _) in parts.items()}), True
        bare = {name: Quantity(quantity.value) for name, (quantity, _) in parts.items()}
        return evaluate(_without_dimensions(formula), bare), False

    def __getitem__(self, name: str) -> tuple[Quantity, bool]:
        if name not in self._known:
            self._known[name] = self._worked_out(name)
        return self._known[name]

    def add(self, name: str, quantity: Quantity) -> None:
        """A result, for constraints on it."""
        self._known[name] = quantity, any(value.unit for value in self.chosen.values())

    def _worked_out(self, name: str) -> tuple[Quantity, bool]:
        if (value := self.chosen.get(name)) is None:
            return Quantity(fraction(generic_value(name))), False
        try:
            quantity, certain = self.evaluated(value.formula)
            if certain and value.unit and quantity.dimension != unit_value(value.unit).dimension:
                raise DimensionError(f"its dimension is that of {dimension_name(quantity)}, not of {value.unit}")
        except FormulaError as error:
            raise self.parameters.file.error(f"{name}: {error}", *value.place) from error
        if value.unit:
            return quantity._replace(dimension=unit_value(value.unit).dimension), True
        has_dimension = has_unit(value.formula) or bool(symbol_names(value.formula))
        return quantity, certain and (self.parameters.strict or has_dimension)

    def unit(self, name: str) -> str:
        """A derived value takes a unit of its dimension from its formula or from another value, if it can."""
        value, (quantity, certain) = self.chosen[name], self[name]
        if value.unit or not certain:
            return value.unit
        units = [self.unit(each) for each in symbol_names(value.formula) if each in self.chosen]
        units += [each.unit for each in self.chosen.values()]
        units += [f"{unit}^{power}" for unit in units if unit in ("mm", "cm") for power in (2, 3, 4)]
        fitting = (unit for unit in units if unit_value(unit).dimension == quantity.dimension != NONE)
        return next(fitting, base_unit(quantity.dimension))

    def givens(self) -> Givens:
        """A formula is printed as a relation, unless it holds a unit or a hidden parameter that has one."""
        items: dict[str, Given] = {}
        known: dict[str, Expr] = {}
        plain: set[str] = set()
        for name in self.parameters.order:
            if (value := self.chosen.get(name)) is None:
                items[name] = Given(name)
                continue
            unit, so_far = self.unit(name), Givens(tuple(items.values()))
            try:
                expr = replaced(to_sympy(value.formula, known), so_far.relations)
            except FormulaError as error:
                raise self.parameters.file.error(f"{name}: {error}", *value.place) from error
            check_growth(self.parameters.file, name, expr, *value.place)
            expr = so_far.reduce(expr)
            check_angles(self.parameters.file, value.formula, so_far, *value.place)
            measured = any(isinstance(node, Unit) and node.name != "%" for node in walk(value.formula))
            if measured or plain.intersection(symbol_names(value.formula)):
                expr = so_far.value(expr)
                plain |= {name} & self.parameters.hidden
            if name in self.parameters.hidden:
                known[name] = expr
            else:
                items[name] = Given(name, None, unit, expr) if expr.free_symbols else Given(name, expr, unit)
        return Givens(tuple(items[name] for name in self.parameters.names if name in items))

    def __str__(self) -> str:
        def shown(name: str, value: ParameterValue) -> str:
            return f"{name} = " + (
                plain_text(value.formula)
                if symbol_names(value.formula)
                else f"{float(evaluate(value.formula, {}).value / unit_value(value.unit).value):g} {value.unit}".strip()
            )

        return ", ".join(
            shown(name, value) for name, value in self.chosen.items() if len(self.parameters.values.get(name, ())) > 1
        )


def dimension_name(quantity: Quantity) -> str:
    return base_unit(quantity.dimension) or "a plain number"


def _without_dimensions(formula: Formula) -> Formula:
    return exactly(UNITS[formula.name].value) if isinstance(formula, Unit) else rebuild(formula, _without_dimensions)
