"""The file of a heated bar (`kind: thermal-bar`)."""

from typing import Literal

from pydantic import Field

from klausurwerk.algebra.units import LENGTH, STRESS, TEMPERATURE
from klausurwerk.files.quantities import Quantities
from klausurwerk.files.structure_file import PER_KELVIN, PER_LENGTH, EndValues
from klausurwerk.files.yamlfile import Schema, YamlFile
from klausurwerk.mechanics.bar import MAX_STRETCHES, Bar, Stretch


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


def read_bar(file: YamlFile) -> Bar:
    entry = file.validate(_BarEntry)
    numbers = Quantities(file, entry.given)
    stretches = []
    for index, each in enumerate(entry.stretches):
        place = ("stretches", index)
        start, end = (numbers.named("DeltaT_0", text, TEMPERATURE, *place, "T") for text in each.T)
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
    return Bar(tuple(stretches), numbers.finish(), spring, gap)
