"""The `grading` block of the exam file and of the overrides: tolerances, part credit and the grade scale."""

import re
from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from klausurwerk.algebra.evaluate import evaluate
from klausurwerk.algebra.formula import FormulaError, has_unit
from klausurwerk.algebra.numbers import with_decimal_comma
from klausurwerk.algebra.parser import parse
from klausurwerk.algebra.units import NONE, Quantity
from klausurwerk.algebra.vocabulary import typed
from klausurwerk.errors import unknown
from klausurwerk.files.yamlfile import Schema, YamlFile

GRADES = ("1,0", "1,3", "1,7", "2,0", "2,3", "2,7", "3,0", "3,3", "3,7", "4,0")
FAILED = "5,0"
_HALF = Fraction(1, 2)
_DEFAULT = (Fraction(1, 100), Fraction(0))  # the relative and the absolute tolerance


def _decimal(text: object) -> object:
    if isinstance(text, str) and not re.fullmatch(r"[-+]?\d{1,9}([.,]\d{1,9})?", text):
        raise ValueError("expected a number")
    return text.replace(",", ".") if isinstance(text, str) else text


Number = Annotated[Decimal, BeforeValidator(_decimal)]


@lru_cache(maxsize=256)
def amount(text: str) -> tuple[Quantity, bool]:
    """The value of a setting, and whether it has a unit or a per cent sign."""
    formula = parse(text, typed())
    return evaluate(formula, {}), has_unit(formula)


def _positive(text: str) -> str:
    try:
        value = amount(text)[0].value
    except FormulaError as error:
        raise ValueError("expected a number, with or without a unit") from error
    if value < 0:
        raise ValueError("expected a value that is not negative")
    return text


def _share(text: str) -> str:
    quantity = amount(_positive(text))[0]
    if quantity.dimension != NONE or quantity.value > 1:
        raise ValueError("expected a share such as 2 % or 0.02")
    return text


def _relative(text: str) -> str:
    quantity = amount(_positive(text))[0]
    if quantity.dimension != NONE or quantity.value >= (1 if "%" in text else Fraction(1, 4)):
        raise ValueError("expected a share such as 2 % or 0.02 (a fixed amount is an absolute_tolerance)")
    return text


def _threshold(text: str) -> str:
    return _share(text) if amount(_positive(text))[1] else text


def _grades(scale: dict[str, str]) -> dict[str, str]:
    """The scale, best grade first, with 2 and 2.0 written as 2,0."""
    named = {with_decimal_comma(f"{grade}.0" if len(grade) == 1 else grade): text for grade, text in scale.items()}
    for grade in named:
        if grade not in GRADES:
            raise ValueError(f"'{grade}' is none of the grades {' '.join(GRADES)}; write it with a point or in quotes")
    return {grade: named[grade] for grade in GRADES if grade in named}


_Share = Annotated[str, AfterValidator(_share)]
_Threshold = Annotated[str, AfterValidator(_threshold)]


class Tolerances(Schema):
    tolerance: Annotated[str, AfterValidator(_relative)] | None = None
    absolute_tolerance: Annotated[str, AfterValidator(_positive)] | None = None


class Settings(Tolerances):
    marking: Literal["steps", "boxes"] = "steps"
    slip: _Threshold = "10 %"
    follow_through: _Share = "100 %"
    sign_error: _Share = "0 %"
    pass_mark: _Threshold = "50 %"
    scale: Annotated[dict[str, _Threshold], AfterValidator(_grades)] = Field(default_factory=dict)
    fields: dict[str, Tolerances] = Field(default_factory=dict)

    def written(self) -> dict[str, Any]:
        return self.model_dump(exclude_unset=True)

    def updated(self, later: "Settings") -> "Settings":
        """These settings with the `later` ones laid over them.

        A later pass mark without a scale of its own replaces the earlier scale too.
        """
        merged: dict[str, Any] = (
            self.written() | ({"scale": {}} if "pass_mark" in later.model_fields_set else {}) | later.written()
        )
        if "4,0" in later.scale and "pass_mark" not in later.model_fields_set:
            merged.pop("pass_mark", None)
        return Settings.model_validate(
            merged | {"fields": self.written().get("fields", {}) | later.written().get("fields", {})}
        )

    def check(self, file: YamlFile, ids: Collection[str], total: Fraction) -> None:
        """Hold the settings against the exam's fields and points."""
        for name in self.fields:
            if name not in ids:
                raise file.error(unknown("field", name, ids), "grading", "fields", name)
        if "pass_mark" in self.model_fields_set and self.thresholds(total)["4,0"] != self._points(
            self.pass_mark, total
        ):
            raise file.error("pass_mark and the scale's 4.0 differ; give one of them", "grading", "scale")
        limits = list(self.thresholds(total).values())
        if limits[0] > total or any(better <= worse for better, worse in pairwise(limits)):
            cause = f"each grade must need more points than the next worse one, and at most the exam's {float(total):g}"
            raise file.error(cause, "grading", "scale" if self.scale else "pass_mark")

    @staticmethod
    def _points(text: str, total: Fraction) -> Fraction:
        quantity, per_cent = amount(text)
        return quantity.value * total if per_cent or quantity.value < 1 else quantity.value

    def charge(self, points: Fraction) -> Fraction:
        """What a recognised slip costs in a problem of so many points. A share is rounded down to half points."""
        charge = self._points(self.slip, points)
        return charge // _HALF * _HALF or charge

    def thresholds(self, total: Fraction) -> dict[str, Fraction]:
        """The points that each grade needs, best first. By default, ten equal steps lie above the pass mark."""
        passing = self._points(self.pass_mark, total)
        if self.scale:
            return {grade: self._points(text, total) for grade, text in self.scale.items()} | (
                {} if "4,0" in self.scale else {"4,0": passing}
            )
        return {grade: passing + (total - passing) * (9 - index) / 10 for index, grade in enumerate(GRADES)}

    def limits(self, field: str, unit: Quantity | None) -> tuple[Fraction, Fraction]:
        """The relative tolerance, and the absolute one in kN, m and K; the larger counts. A formula has no `unit`."""
        for level in (*([self.fields[field]] if field in self.fields else []), self):
            absolute = None
            if level.absolute_tolerance is not None and unit is not None:
                quantity, with_unit = amount(level.absolute_tolerance)
                if not with_unit:
                    absolute = quantity.value * unit.value
                elif quantity.dimension == unit.dimension:
                    absolute = quantity.value
            if absolute is not None or level.tolerance is not None:
                return amount(level.tolerance or "0")[0].value, absolute or Fraction(0)
        return _DEFAULT
