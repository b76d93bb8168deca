"""The file of a column that buckles, or of several that are compared (`kind: buckling`)."""

from dataclasses import replace
from typing import Literal

from pydantic import Field

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.algebra.units import FORCE, LENGTH, STRESS, TEMPERATURE, Dimension
from klausurwerk.files.yamlfile import Schema, YamlFile
from klausurwerk.mechanics.buckling import EULER_CASES, Column, ColumnRow, End, LoadedColumn
from klausurwerk.problem_files.quantities import Quantities
from klausurwerk.problem_files.section_parts import MAX_PARTS, ShapeEntry, read_parts
from klausurwerk.problem_files.section_units import UnitRecord

_BENDING = Dimension(force=1, length=2)
# Each key of a single column with the symbol that it gets, and its dimension
_VALUES = {
    "EI": ("EI", _BENDING),
    "E": ("E", STRESS),
    "I": ("I", LENGTH.power(4)),
    "A": ("A", LENGTH.power(2)),
    "F": ("F", FORCE),
    "alpha": ("alpha_T", TEMPERATURE.power(-1)),
    "T": ("DeltaT", TEMPERATURE),
}


class _BarEntry(Schema):
    ends: tuple[End, End]
    length: str
    EI: str


class _RowEntry(Schema):
    kind: Literal["buckling"]
    given: dict[str, str | None] = Field(default_factory=dict)
    columns: list[_BarEntry] = Field(min_length=2, max_length=4)


class _ColumnEntry(Schema):
    kind: Literal["buckling"]
    given: dict[str, str | None] = Field(default_factory=dict)
    ends: tuple[End, End]
    length: str
    parts: list[ShapeEntry] | None = Field(None, min_length=1, max_length=MAX_PARTS)
    EI: str | None = None
    E: str | None = None
    I: str | None = None  # noqa: E741
    A: str | None = None
    F: str | None = None
    alpha: str | None = None
    T: str | None = None


def _ends(file: YamlFile, ends: tuple[End, End], *place: str | int) -> tuple[End, End]:
    if tuple(sorted(ends)) not in EULER_CASES:
        raise file.error(f"a column with the ends {ends[0]} and {ends[1]} can move freely", *place, "ends")
    if ends[0] == "free":
        raise file.error("the foot comes first, and carries the column; write [clamp, free]", *place, "ends")
    return ends


def _check_keys(file: YamlFile, entry: _ColumnEntry) -> None:
    keys = set(entry.model_dump(exclude_none=True))
    if keys & {"EI", "E", "I", "parts"} not in ({"EI"}, {"E", "I"}, {"E", "parts"}):
        place = next((key for key in ("EI", "I", "parts", "E") if key in keys), "kind")
        raise file.error("give the stiffness in one way: E with 'parts', E with I, or EI", place)
    if keys >= {"A", "parts"}:
        raise file.error("the area follows from 'parts'; leave out A", "A")
    if "T" in keys and "alpha" not in keys:
        raise file.error("the warming T needs the coefficient of expansion 'alpha'", "T")
    if "alpha" not in keys:
        return
    if "F" in keys:
        raise file.error("a column is either pushed by F or warmed; leave out F or alpha", "F")
    if "E" not in keys or keys.isdisjoint(("A", "parts")):
        raise file.error("a warmed column needs its area: E with 'parts', or E, I and A", "alpha")
    if "free" in entry.ends:
        raise file.error("warming causes no force in a column with a free end", "ends")


def _read_row(file: YamlFile) -> ColumnRow:
    entry = file.validate(_RowEntry)
    numbers, units, columns = Quantities(file, entry.given), UnitRecord(file, entry.given), []
    for index, each in enumerate(entry.columns):
        sizes = []
        for name, key, dimension in (("l", "length", LENGTH), ("EI", "EI", _BENDING)):
            sizes.append(numbers.named(name, getattr(each, key), dimension, "columns", index, key, positive=True))
            units.note(getattr(each, key), dimension, "columns", index, key)
        columns.append(Column(*_ends(file, each.ends, "columns", index), *sizes))
    givens = numbers.finish()
    units.check()
    return ColumnRow(tuple(columns), givens)


def read_buckling(file: YamlFile) -> LoadedColumn | ColumnRow:
    if "columns" in file.data:
        return _read_row(file)
    entry = file.validate(_ColumnEntry)
    _check_keys(file, entry)
    numbers, units = Quantities(file, entry.given), UnitRecord(file, entry.given)
    section = read_parts(numbers, units, entry.parts, {}) if entry.parts else None

    def value(name: str, key: str, dimension: Dimension) -> Expr:
        found = numbers.named(name, getattr(entry, key), dimension, key, positive=True)
        if not dimension.temperature:  # kelvin is the only unit there is
            units.note(getattr(entry, key), dimension, key)
        return found

    column = Column(*_ends(file, entry.ends), value("l", "length", LENGTH))
    values = {name: value(name, key, size) for key, (name, size) in _VALUES.items() if getattr(entry, key) is not None}
    givens = numbers.finish()
    units.check()
    return LoadedColumn(column, values, givens, section and replace(section, givens=givens))
