"""The `given` block of a problem file, and the numbers and expressions that use it."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import chain, count
from string import digits

import sympy

from klausurwerk.algebra.evaluate import DimensionError, evaluate, unit_value
from klausurwerk.algebra.formula import Formula, FormulaError, Unit, has_unit, symbol_names, walk
from klausurwerk.algebra.givens import Given, Givens, generic_value
from klausurwerk.algebra.lexer import normalise
from klausurwerk.algebra.parser import parse, parse_unit
from klausurwerk.algebra.symbolic import Expr, fraction, replaced, symbol, to_sympy
from klausurwerk.algebra.units import LENGTH, NONE, Dimension, Quantity, base_unit
from klausurwerk.algebra.vocabulary import authored
from klausurwerk.errors import nearest
from klausurwerk.files.yamlfile import YamlFile
from klausurwerk.problem_files.expressions import (
    NAME,
    check_angles,
    check_digits,
    check_growth,
    check_name,
    not_a_parameter,
    reading,
)

MAX_SYMBOLS = 100
MAX_DEGREE = 6  # of a polynomial load
_COORDINATE = re.compile(r"(?:x|xi|z)(?:_?(?:\d|I+))?")
_LARGEST = 1e30  # in kN, m and K
_NUMBER_AND_UNIT = re.compile(r"[-+]?[\d.,]+(?:[eE][-+]?\d+)?\s*(\D.*|1/.*)")


class Quantities:
    """Reads the expressions of one file, and collects its symbols on the way."""

    def __init__(self, file: YamlFile, given: Mapping[str, str | None]) -> None:
        self.file = file
        self._texts = {normalise(name): text for name, text in given.items()}
        self._givens = {item.name: item for item in (file.drawn or Givens()).items}
        self._vocabulary = authored([*self._texts, *self._givens])
        self._dimensions = {name: unit_value(item.unit).dimension for name, item in self._givens.items() if item.unit}
        self._made: dict[str, Expr] = {}
        self._used: dict[str, tuple[str | int, ...]] = {}
        self._positives: list[Expr] = []
        self._units_of_loads: set[str] = set()
        for name in self._texts:
            check_name(file, name, "given", name)
            self._define(name, ())

    def _define(self, name: str, pending: tuple[str, ...]) -> None:
        if name in self._givens:
            return
        if len(self._givens) + len(pending) >= MAX_SYMBOLS:
            raise self.file.error(f"there are more than {MAX_SYMBOLS} symbols", *self._used.get(name, ("given", name)))
        if name in pending:
            raise self.file.error(f"'{name}' is defined by itself: {' → '.join((*pending, name))}", "given", name)
        text = self._texts.get(name)
        if text is None:
            self._givens[name] = Given(name)
            return
        # In a value, m is the metre even if the file also has a symbol m.
        unit = self._unit_of(text)
        formula, expr = self._read(text, ("given", name), plain_number=unit is not None)
        for other in symbol_names(formula):
            self._define(other, (*pending, name))
        check_growth(self.file, text, replaced(expr, self.givens.relations), "given", name)
        check_angles(self.file, formula, self.givens, "given", name)
        if (dimension := self._dimension(formula, ("given", name))) is not None:
            self._dimensions[name] = dimension
        unit = unit or base_unit(dimension or NONE)
        if expr.free_symbols:
            self._givens[name] = Given(name, None, unit, self.givens.reduce(expr))
        else:
            self._givens[name] = Given(name, expr, unit)

    @staticmethod
    def _unit_of(text: str) -> str | None:
        if match := _NUMBER_AND_UNIT.fullmatch(text):
            try:
                formula = parse(text, authored())
                if has_unit(formula) and not symbol_names(formula):
                    unit_value(match[1])
                    return match[1]
            except FormulaError:
                pass
        return None

    def _read(self, text: str, place: tuple[str | int, ...], plain_number: bool = False) -> tuple[Formula, Expr]:
        with reading(self.file, text, *place):
            formula = parse(text, authored() if plain_number else self._vocabulary)
            expr = to_sympy(formula)
        check_digits(self.file, text, *place)
        for name in symbol_names(formula):
            if not NAME.fullmatch(name):
                raise self.file.error(f"'{name}' cannot be a symbol; use letters, digits and _", *place)
            if self.file.drawn and name not in self.file.drawn.names and name not in self._givens:
                raise self.file.error(not_a_parameter(name, self.file.drawn.names), *place)
            self._used.setdefault(name, place)
        return formula, expr

    def _dimension(self, formula: Formula, place: tuple[str | int, ...]) -> Dimension | None:
        """None unless the file's units determine it."""
        names = symbol_names(formula)
        if not (names or has_unit(formula)) or any(name not in self._dimensions for name in names):
            return None
        values = {name: Quantity(fraction(generic_value(name)), self._dimensions[name]) for name in names}
        try:
            return evaluate(formula, values).dimension
        except DimensionError as error:
            if not has_unit(formula):
                return None  # as in l + 2: a number without a unit is taken as consistent
            raise self.file.error(str(error), *place) from error
        except FormulaError:
            return None

    def _refuse_function(self, text: str, expr: Expr, place: tuple[str | int, ...]) -> None:
        """A coordinate such as x that the file does not declare would be taken for one more constant."""
        for name in sorted(free.name for free in self.givens.reduce(expr).free_symbols):
            first_use = self._used.get(name, ())
            is_a_length = first_use[:1] == ("nodes",) or first_use[-1:] == ("length",)
            if _COORDINATE.fullmatch(name) and not (name in self._texts or self.file.drawn or is_a_length):
                cause = f"'{text[:60]}' is a function of {name}, but a constant belongs here"
                advice = "give the values at both ends, as in [0, q], or in a structure one polynomial in x"
                raise self.file.error(f"{cause}; {advice}. If {name} is a constant, add it to 'given'", *place)

    def polynomial(self, text: str, dimension: Dimension, *place: str | int) -> tuple[Expr, ...]:
        """The factors of the rising powers of x. There is only one if the text has no x, or x is a given."""
        with reading(self.file, text, *place):
            is_function = "x" in symbol_names(parse(text, self._vocabulary))
        if not is_function or "x" in self._givens:
            return (self.read(text, dimension, *place, along=True),)
        self._givens["x"], self._dimensions["x"] = Given("x", unit="m"), LENGTH
        expr = self.read(text, dimension, *place)
        del self._givens["x"], self._dimensions["x"], self._used["x"]
        if not expr.is_polynomial(symbol("x")) or sympy.degree(expr, symbol("x")) > MAX_DEGREE:
            raise self.file.error(f"'{text[:60]}' is no polynomial in x of a degree up to {MAX_DEGREE}", *place)
        factors = tuple(reversed(sympy.Poly(expr, symbol("x")).all_coeffs()))
        for power, factor in enumerate(factors):
            self._refuse_function(text, factor, place)
            self._infer_unit(factor, dimension.times(LENGTH.power(-power)))
        return factors

    def angle(self, text: str, *place: str | int) -> Expr:
        """An angle in rad. A plain number needs its unit, since 30 would be read as rad."""
        formula, expr = self._read(text, place)
        if expr.is_Rational and expr != 0 and not has_unit(formula):
            raise self.file.error(f"the angle {text} needs its unit: {text}° or {text} rad", *place)
        angle = self.read(text, NONE, *place)
        for name in (free.name for free in angle.free_symbols):
            given = self._givens[name]
            if given.value is not None and given.value.is_Rational and given.value != 0 and not given.unit:
                raise self.file.error(f"the angle {name} needs its unit, ° or rad", "given", name)
        return angle

    def expect_positive(self, expr: Expr) -> None:
        """Where symbols lack values, now or in symbolic mode, this becomes an assumption that the sheet states."""
        if self.givens.sign(expr) in (1, None):
            self._positives.append(expr)

    def read(
        self, text: str, dimension: Dimension, *place: str | int, positive: bool = False, along: bool = False
    ) -> Expr:
        """The expression in kN, m and K. A value that acts `along` a member must not be a function of the place."""
        formula, expr = self._read(text, place)
        for name in symbol_names(formula):
            self._define(name, ())
        check_growth(self.file, text, replaced(expr, self.givens.relations), *place)
        if along:
            self._refuse_function(text, expr, place)
        check_angles(self.file, formula, self.givens, *place)
        if "loads" in place:
            self._note_units(formula, expr)
        self._infer_unit(expr, dimension)
        found = self._dimension(formula, place)
        # A product of symbols may owe the rest of its dimension to a bare number, as in 25*l for a force.
        certain = has_unit(formula) or expr.is_Symbol
        if certain and found not in (None, dimension):
            units = [base_unit(each or NONE) or "no unit" for each in (found, dimension)]
            raise self.file.error(f"'{text}' has the dimension of {units[0]}, but {units[1]} belongs here", *place)
        sample = self.givens.sample(expr)
        if not sample.is_real and not self.givens.value(expr).free_symbols:
            raise self.file.error(f"'{text}' is not a finite real number with the given values", *place)
        if (size := abs(sample)).is_real and size and not 1 / _LARGEST < size < _LARGEST:
            raise self.file.error(f"'{text[:60]}' is too large or too small for a problem of mechanics", *place)
        if positive and self.givens.sign(expr) in (0, -1):
            where = ("given", text) if text in self._texts else place
            raise self.file.error(f"{place[-1]} must be positive, but is '{self._texts.get(text) or text}'", *where)
        if positive and self.givens.reduce(expr).has(sympy.Add):
            self.expect_positive(expr)
        return expr

    def _note_units(self, formula: Formula, expr: Expr) -> None:
        names = (free.name for free in self.givens.reduce(expr).free_symbols)
        parts = (
            each
            for written in (formula, *(parse_unit(self._givens[name].unit) for name in names))
            for each in walk(written)
        )
        self._units_of_loads.update(each.name for each in parts if isinstance(each, Unit))

    @property
    def loads_in_newtons(self) -> bool:
        """Whether some load is written in N, and none in a larger unit."""
        return "N" in self._units_of_loads and self._units_of_loads.isdisjoint(("kN", "MN"))

    def _infer_unit(self, expr: Expr, dimension: Dimension) -> None:
        """A given without a unit is printed in the base unit of the first place where its dimension is plain."""
        alone = expr.as_independent(*expr.free_symbols, as_Add=False)[1] if expr.free_symbols else expr
        powers = {base.name: power for base, power in alone.as_powers_dict().items() if base.is_Symbol}
        inferred = {name: unit_value(unit).dimension for name in powers if (unit := self._givens[name].unit)}
        known = inferred | self._dimensions
        bare = [name for name in powers if name not in known]
        whole = len(powers) == len(alone.as_powers_dict()) and all(power.is_Integer for power in powers.values())
        if whole and len(bare) == 1 and abs(powers[bare[0]]) == 1:
            for name in powers.keys() - bare:
                dimension = dimension.times(known[name].power(-int(powers[name])))
            self._givens[bare[0]] = replace(
                self._givens[bare[0]], unit=base_unit(dimension.power(int(powers[bare[0]])))
            )

    def named(self, name: str, text: str, dimension: Dimension, *place: str | int, **checks: bool) -> Expr:
        """Like `read`, but a bare value becomes a given called `name`, so that formulas can mention it."""
        value = self.read(text, dimension, *place, **checks)
        if value.free_symbols or value == 0:
            return value
        stem, _, index = name.partition("_")
        names = chain([name], (f"{stem}_{index.strip(digits)}{number}" for number in count(2)))
        taken = self._texts.keys() | self._givens.keys()
        name = next(each for each in names if each not in taken or self._made.get(each) == abs(value))
        self._made[name] = abs(value)
        self._givens[name] = Given(name, abs(value), self._unit_of(text) or base_unit(dimension))
        return symbol(name) if value > 0 else -symbol(name)

    def optional(self, text: str | None, dimension: Dimension, *place: str | int, positive: bool = False) -> Expr:
        return None if text is None else self.read(text, dimension, *place, positive=positive)

    @property
    def givens(self) -> Givens:
        order = dict.fromkeys([*self._texts, *self._givens])
        return Givens(tuple(self._givens[name] for name in order if name in self._givens))

    def finish(self) -> Givens:
        """All symbols. One that is not declared, beside a similar one that is never used, is taken for a slip."""
        for name in self.file.units.keys() & self._givens.keys():
            with reading(self.file, self.file.units[name], "pinned", "units", name):
                dimension = unit_value(self.file.units[name]).dimension
            if self.file.units[name] and self._dimensions.get(name, dimension) != dimension:
                raise self.file.error(f"{name} cannot be printed in {self.file.units[name]}", "pinned", "units", name)
            self._givens[name] = replace(self._givens[name], unit=self.file.units[name])
        givens = replace(self.givens, positives=tuple(self._positives))
        if self.file.drawn:
            return givens.only([*self._used, *self._made])
        unused = [name for name in self._texts if name not in self._used]
        for name, place in self._used.items():
            if name not in self._texts and (guess := nearest(name, unused)):
                hint = f"to keep it as a symbol, add '{name}: null' to given"
                raise self.file.error(f"unknown symbol '{name}'; did you mean '{guess}'? ({hint})", *place)
            if name not in self._texts and self._texts:
                cause = f"'{name}' is not in 'given', so it is taken for a positive symbol without a value"
                self.file.warn(f"{cause}; if that is meant, add '{name}: null'", *place)
        for item in self._givens.values():
            value = self.givens.value(symbol(item.name))
            if value.is_number and not value.is_real:
                raise self.file.error(f"'{item.name}' is not a finite real number", "given", item.name)
        return givens
