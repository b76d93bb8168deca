"""The values that a parameter may take: a list, a range with a step, or one value."""

import re
from fractions import Fraction
from typing import Annotated, Any

from pydantic import Field, model_validator

from klausurwerk.algebra.evaluate import evaluate, unit_value
from klausurwerk.algebra.formula import FormulaError, has_unit
from klausurwerk.algebra.parser import parse, parse_unit
from klausurwerk.algebra.vocabulary import typed
from klausurwerk.files.yamlfile import Place, Schema, YamlFile
from klausurwerk.typeset.lower import is_unit

MAX_VALUES = 10_000
_UNIT = re.compile(r"[-+]?[\d.,]+(?:[eE][-+]?\d+|/\d+)?\s*(.*)", re.DOTALL)


class Parameter(Schema):
    """A list of values, a range from … to … with a step, or one value. A value may be a formula in other parameters."""

    values: Annotated[list[str], Field(min_length=1, max_length=MAX_VALUES)] | None = None
    value: str | None = None
    start: str | None = Field(None, alias="from")
    to: str | None = None
    step: str | None = None
    unit: str = Field("", description="Of the bare numbers, and the one in which the value is printed.")
    hidden: bool = Field(False, description="Only for other parameters and constraints; the sheet does not give it.")

    @model_validator(mode="before")
    @classmethod
    def _short_forms(cls, data: Any) -> Any:
        return {"values": data} if isinstance(data, list) else {"value": data} if isinstance(data, str) else data

    @property
    def listed(self) -> list[str] | None:
        return self.values if self.value is None else [self.value]


def check_parameter(file: YamlFile, place: Place, parameter: Parameter) -> None:
    bounds = (parameter.start, parameter.to, parameter.step)
    forms = [parameter.values is not None, parameter.value is not None, any(each is not None for each in bounds)]
    if sum(forms) != 1 or (forms[2] and None in bounds):
        raise file.error(f"{place[-1]} needs one of these: 'values', 'value', or 'from', 'to' and 'step'", *place)
    check_unit(file, parameter.unit, *place, "unit")


def check_unit(file: YamlFile, unit: str, *place: str | int) -> None:
    try:
        formula, _ = parse_unit(unit), unit_value(unit)
    except FormulaError as error:
        raise file.error(f"cannot read the unit '{unit[:60]}': {error}", *place) from error
    if unit and not is_unit(formula):
        raise file.error(f"'{unit[:60]}' is no unit; leave it out for a plain number", *place)


def numbers_of(file: YamlFile, place: Place, parameter: Parameter, usual: str = "") -> tuple[list[Fraction], str]:
    """The numbers of a parameter without formulas, and their unit. That is the first one named, or else `usual`."""
    check_parameter(file, place, parameter)
    texts = parameter.listed or [str(each) for each in (parameter.start, parameter.to, parameter.step)]
    unit = parameter.unit or next((match[1] for text in texts if (match := _UNIT.match(text)) and match[1]), usual)

    def number(text: str) -> Fraction:
        try:
            formula = parse(text, typed())
            quantity, one = evaluate(formula, {}), unit_value(unit)
        except FormulaError as error:
            raise file.error(f"{place[-1]}: '{text[:60]}' is not a number: {error}", *place) from error
        if has_unit(formula) and quantity.dimension != one.dimension:
            raise file.error(f"{place[-1]}: '{text}' cannot be converted to {unit or 'a plain number'}", *place)
        return quantity.value / one.value if has_unit(formula) else quantity.value

    numbers = list(map(number, texts))
    if parameter.listed:
        return numbers, unit
    start, end, step = numbers
    if step <= 0 or end < start:
        raise file.error(f"{place[-1]}: the step must be positive, and 'to' at least 'from'", *place)
    if (count := (end - start) // step + 1) > MAX_VALUES:
        raise file.error(f"{place[-1]} has more than {MAX_VALUES} values; take a larger step", *place)
    return [start + index * step for index in range(count)], unit
