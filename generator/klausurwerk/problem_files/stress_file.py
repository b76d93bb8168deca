"""The file of a plane stress state (`kind: stress-state`)."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import combinations
from typing import Annotated, Literal

import sympy
from pydantic import Field

from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.algebra.units import NONE, STRESS, Dimension
from klausurwerk.errors import unknown
from klausurwerk.files.yamlfile import AsList, Schema, YamlFile
from klausurwerk.mechanics.plane_stress import Hypothesis, PlaneStress
from klausurwerk.mechanics.section import plain_part
from klausurwerk.mechanics.stress_point import MOHR_CIRCLE, ON_CUT, STRAINS, Gauge, Material, StressPoint
from klausurwerk.problem_files.quantities import Quantities
from klausurwerk.problem_files.section_units import UnitRecord

_NEAREST_GAUGES = 0.0174  # the sine of the angle between two gauges, which is just under 1°
_LARGEST_STRAIN = sympy.Rational(1, 10)
_STRESS_UNITS = ("N/mm^2", "MPa", "kN/cm^2", "kN/m^2", "MN/m^2", "kPa", "Pa", "N/m^2", "N/cm^2", "bar")
_STRAIN_UNITS = ("‰", "%", "µm/m", "mm/m")


class _StressEntry(Schema):
    sigma_x: str = "0"
    sigma_y: str = "0"
    tau_xy: str = "0"


class _StateEntry(Schema):
    kind: Literal["stress-state"]
    given: dict[str, str | None] = Field(default_factory=dict)
    stress: _StressEntry | None = None
    rosette: dict[str, str] | None = None
    E: str | None = None
    nu: str | None = None
    cut: str | None = None
    hypothesis: Hypothesis = "mises"
    ask: Annotated[list[str], AsList] = Field(default_factory=list)


class _Reader:
    def __init__(self, file: YamlFile) -> None:
        self.file, self.entry = file, file.validate(_StateEntry)
        self.numbers, self.units = Quantities(file, self.entry.given), UnitRecord(file, self.entry.given)
        self._negative: set[Expr] = set()

    def signed(self, name: str, text: str, dimension: Dimension, *place: str) -> Expr:
        """A bare value becomes the given `name`, which keeps its sign: σ_y = −20 N/mm²."""
        value = self.numbers.read(text, dimension, *place)
        if dimension == STRESS:
            self.units.note(text, dimension, *place)
            if value.free_symbols and plain_part(self.numbers.givens.reduce(value)) != 0:
                raise self.file.error(f"'{text}' adds a plain stress to symbols; give that a name in 'given'", *place)
        if value.free_symbols or value == 0:
            return value
        (own,) = self.numbers.named(name, text, dimension, *place).free_symbols
        if value < 0:
            self._negative.add(own)
        return own

    def with_signs(self, givens: Givens) -> Givens:
        items = (
            replace(each, value=-givens.values[symbol(each.name)]) if symbol(each.name) in self._negative else each
            for each in givens.items
        )
        return replace(givens, items=tuple(items))

    def gauges(self, rosette: dict[str, str]) -> tuple[Gauge, ...]:
        if len(rosette) != 3:
            cause = f"a rosette has three gauges, not {len(rosette)}, as in {{0°: 0.002, 45°: 0.002, 90°: -0.001}}"
            raise self.file.error(cause, "rosette")
        angles = {key: self.numbers.givens.value(self.numbers.angle(key, "rosette", key)) for key in rosette}
        for key, angle in angles.items():
            if angle.free_symbols:
                raise self.file.error(f"the angle '{key}' of a gauge needs a value", "rosette", key)
        for first, second in combinations(angles, 2):
            if abs(float(sympy.sin(angles[first] - angles[second]))) < _NEAREST_GAUGES:
                cause = f"the gauges at {first} and {second} lie in one line, so the three do not fix the strains"
                raise self.file.error(cause, "rosette", second)
        gauges = []
        for letter, (key, text) in zip("abc", rosette.items(), strict=True):
            strain = self.signed(f"epsilon_{letter}", text, NONE, "rosette", key)
            if (size := abs(self.numbers.givens.value(strain))).is_number and size > _LARGEST_STRAIN:
                cause = f"a strain of {float(size):g} is not small; give it as in 0.0005, 0.5 ‰ or 500 µm/m"
                raise self.file.error(cause, "rosette", key)
            gauges.append(Gauge(angles[key], strain))
        return tuple(gauges)

    def material(self) -> Material | None:
        entry, numbers = self.entry, self.numbers
        if entry.E is None and entry.nu is None:
            if entry.rosette:
                raise self.file.error("a rosette gives stresses only with a material; add E and nu", "rosette")
            return None
        if entry.E is None or entry.nu is None:
            has, lacks = ("E", "nu") if entry.nu is None else ("nu", "E")
            raise self.file.error(f"a material has both E and nu; add {lacks}", has)
        modulus = numbers.named("E", entry.E, STRESS, "E", positive=True)
        self.units.note(entry.E, STRESS, "E")
        value = numbers.read(entry.nu, NONE, "nu")
        if numbers.givens.sign(1 - 2 * value) == -1 or numbers.givens.sign(1 + value) in (0, -1):
            raise self.file.error(f"nu must lie above -1 and be 0.5 at most, but is '{entry.nu}'", "nu")
        nu = self.signed("nu", entry.nu, NONE, "nu")
        if entry.rosette:  # its formulas divide by 1 − ν²
            numbers.expect_positive(1 - nu)
        return Material(modulus, nu)

    def check_ask(self, point: StressPoint) -> None:
        for index, name in enumerate(point.ask):
            if name in (*point.result_names, MOHR_CIRCLE):
                continue
            if name in STRAINS or name in ON_CUT:
                lack = "a material; add E and nu" if name in STRAINS else "the angle of a cut; add 'cut'"
                raise self.file.error(f"{name} needs {lack}", "ask", index)
            raise self.file.error(unknown("result", name, (*point.result_names, MOHR_CIRCLE)), "ask", index)


def _first_unit(givens: Givens, values: Iterable[Expr], usual: tuple[str, ...]) -> str:
    """The first of the usual units that a number among the values has, or else "". A bare stress is in kN/m²."""
    units = {item.name: item.unit.replace("²", "^2") for item in givens.items if item.value is not None}
    names = (name for value in values for name in sorted(map(str, givens.reduce(value).free_symbols)))
    return next((units[name] for name in names if units.get(name) in usual), "")


def read_stress_point(file: YamlFile) -> StressPoint:
    reader = _Reader(file)
    entry = reader.entry
    if (entry.stress is None) == (entry.rosette is None):
        raise file.error("give either 'stress' or 'rosette'", "rosette" if entry.stress else "kind")
    stress, gauges = None, tuple[Gauge, ...]()
    if entry.stress:
        texts = entry.stress.model_dump()
        stress = PlaneStress(*(reader.signed(name, text, STRESS, "stress", name) for name, text in texts.items()))
    else:
        gauges = reader.gauges(entry.rosette or {})
    material = reader.material()
    cut = None if entry.cut is None else reader.numbers.angle(entry.cut, "cut")
    givens = reader.with_signs(reader.numbers.finish())
    reader.units.check()
    readings = [gauge.strain for gauge in gauges]
    used = (*(stress or ()), *readings, *(material or ()), sympy.S(cut or 0))
    givens = givens.only({free.name for each in used for free in each.free_symbols})
    stresses = (*(stress or ()), *([material.E] if material and gauges else []))
    unit = _first_unit(givens, stresses, _STRESS_UNITS) or _STRESS_UNITS[0]
    strain_unit = _first_unit(givens, readings, _STRAIN_UNITS)
    ask = tuple(entry.ask)
    point = StressPoint(givens, stress, gauges, material, cut, entry.hypothesis, ask, unit, strain_unit)
    reader.check_ask(point)
    return point
