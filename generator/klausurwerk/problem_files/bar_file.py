"""The file of a heated bar (`kind: thermal-bar`)."""

from dataclasses import replace
from typing import Literal

import sympy
from pydantic import Field

from klausurwerk.algebra.symbolic import symbol
from klausurwerk.algebra.units import LENGTH, PER_LENGTH, STRESS, TEMPERATURE
from klausurwerk.files.yamlfile import Schema, YamlFile
from klausurwerk.mechanics.bar import MAX_STRETCHES, Bar, Stretch
from klausurwerk.problem_files.load_entries import EndValues
from klausurwerk.problem_files.quantities import Quantities
from klausurwerk.problem_files.structure_file import PER_KELVIN


class _StretchEntry(Schema):
    length: str
    E: str
    A: str
    alpha: str
    T: EndValues = ("0", "0")


class _BarEntry(Schema):
    kind: Literal["thermal-bar"]
    given: dict[str, str | None] = Field(default_factory=dict)
    stretches: list[_StretchEntry] = Field(min_length=1, max_length=MAX_STRETCHES)
    spring: str | None = None
    gap: str | None = None


def _in_ratios(bar: Bar) -> Bar:
    """With each further value as a multiple of the first of its kind, so that the formulas stay short."""
    givens, first = bar.givens, bar.stretches[0]
    if not givens.numeric:
        return bar
    heats = [value for stretch in bar.stretches for value in stretch.heat if value != 0]
    pairs = [(value, heats[0]) for value in heats]
    pairs += [
        (getattr(each, kind), getattr(first, kind)) for each in bar.stretches for kind in ("length", "E", "A", "alpha")
    ]
    pairs += [(bar.spring, first.E * first.A / first.length), (bar.gap, first.alpha * heats[0] * first.length)]
    pairs = [(givens.reduce(value), givens.reduce(base)) for value, base in pairs if value is not None]
    bases = {free for _, base in pairs for free in base.free_symbols}
    relations = {
        free: base * givens.value(free / base)
        for value, base in pairs
        for free in value.free_symbols - bases
        if value.as_coeff_Mul()[1] == free
    }
    related = (
        replace(item, value=None, relation=sympy.S(relations.get(symbol(item.name), item.relation)).xreplace(relations))
        if item.relation is not None or symbol(item.name) in relations
        else item
        for item in givens.items
    )
    return replace(bar, givens=replace(givens, items=tuple(related)))


def read_bar(file: YamlFile) -> Bar:
    entry = file.validate(_BarEntry)
    numbers = Quantities(file, entry.given)
    stretches = []
    for index, each in enumerate(entry.stretches):
        place = ("stretches", index)
        start, end = (numbers.named("DeltaT_0", text, TEMPERATURE, *place, "T", along=True) for text in each.T)
        stretch = Stretch(
            numbers.named("l_1", each.length, LENGTH, *place, "length", positive=True),
            numbers.named("E", each.E, STRESS, *place, "E", positive=True),
            numbers.named("A", each.A, LENGTH.power(2), *place, "A", positive=True),
            numbers.named("alpha_T", each.alpha, PER_KELVIN, *place, "alpha", positive=True),
            (start, end),
        )
        stretches.append(stretch)
    if not any(stretch.heated for stretch in stretches):
        raise file.error("no stretch is heated; give one a T", "stretches")
    if entry.spring and entry.gap:
        raise file.error("the right end has either a spring or a gap, not both", "gap")
    spring = numbers.named("c", entry.spring, PER_LENGTH, "spring", positive=True) if entry.spring else None
    gap = numbers.named("delta", entry.gap, LENGTH, "gap", positive=True) if entry.gap else None
    return _in_ratios(Bar(tuple(stretches), numbers.finish(), spring, gap))
