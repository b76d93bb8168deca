"""The file of a cross-section (`kind: section`), and that of a round bar to cut a rectangle from."""

from dataclasses import replace
from typing import Literal, NamedTuple

from pydantic import Field

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.algebra.units import FORCE, LENGTH, MOMENT, PER_LENGTH, STRESS, Dimension
from klausurwerk.files.yamlfile import Schema, YamlFile
from klausurwerk.mechanics.girder import Girder, RoundBar
from klausurwerk.mechanics.section import Section
from klausurwerk.mechanics.section_checks import check_joints
from klausurwerk.mechanics.section_stress import CutForces
from klausurwerk.problem_files.quantities import Quantities
from klausurwerk.problem_files.section_parts import MAX_PARTS, ShapeEntry, read_angle, read_parts
from klausurwerk.problem_files.section_units import UnitRecord


class SectionTask(NamedTuple):
    """What a section's file holds. Without `asks`, it asks for all that its method gives."""

    section: Section
    girder: Girder | None = None
    forces: CutForces | None = None
    asks: tuple[str, ...] = ()
    method: str | None = None


class _BeamEntry(Schema):
    supports: Literal["cantilever", "simple"] = "cantilever"
    length: str
    E: str
    F: str | None = None
    q: str | None = None
    angle: str = "0"


class _ForcesEntry(Schema):
    N: str | None = None
    Q_y: str | None = None
    Q_z: str | None = None
    M_y: str | None = None
    M_z: str | None = None
    M_T: str | None = None


class _SectionEntry(Schema):
    kind: Literal["section"]
    given: dict[str, str | None] = Field(default_factory=dict)
    parts: list[ShapeEntry] = Field(min_length=1, max_length=MAX_PARTS)
    beam: _BeamEntry | None = None
    forces: _ForcesEntry | None = None
    stress_at: dict[str, tuple[str, str]] = Field(default_factory=dict)
    ask: list[str] | None = Field(None, min_length=1)
    method: str | None = None


class _RoundBarEntry(Schema):
    kind: Literal["round-bar"]
    given: dict[str, str | None] = Field(default_factory=dict)
    diameter: str
    stress: str


def _girder(numbers: Quantities, units: UnitRecord, entry: _BeamEntry) -> Girder:
    if (entry.F is None) == (entry.q is None):
        raise numbers.file.error("the beam needs either a force F or a line load q", "beam")

    def named(name: str, key: str, dimension: Dimension) -> Expr:
        units.note(getattr(entry, key), dimension, "beam", key)
        return numbers.named(name, getattr(entry, key), dimension, "beam", key, positive=True)

    return Girder(
        entry.supports,
        named("l", "length", LENGTH),
        named("E", "E", STRESS),
        named("q_0", "q", PER_LENGTH) if entry.F is None else named("F", "F", FORCE),
        entry.q is not None,
        read_angle(numbers, entry.angle, "beam", "angle"),
    )


def _forces(numbers: Quantities, units: UnitRecord, entry: _ForcesEntry) -> CutForces:
    found = {}
    for name, text in entry.model_dump(exclude_none=True).items():
        dimension = MOMENT if name.startswith("M") else FORCE
        found[name] = numbers.read(text, dimension, "forces", name)
        units.note(text, dimension, "forces", name)
    if all(value == 0 for value in found.values()):
        raise numbers.file.error(f"give at least one of {', '.join(CutForces._fields)} that is not zero", "forces")
    return CutForces(**found)


def read_section(file: YamlFile) -> SectionTask:
    """Reads a section with what acts on it. It is printed in the first unit of length that it uses."""
    entry = file.validate(_SectionEntry)
    if entry.stress_at and not entry.forces:
        raise file.error("'stress_at' needs the 'forces' on the section, as in {M_y: 40 kNm}", "stress_at")
    numbers, units = Quantities(file, entry.given), UnitRecord(file, entry.given)
    section = read_parts(numbers, units, entry.parts, entry.stress_at)
    girder = _girder(numbers, units, entry.beam) if entry.beam else None
    forces = _forces(numbers, units, entry.forces) if entry.forces else None
    if "Q" in entry.given and not forces:
        units.note("Q", FORCE, "given", "Q")
        numbers.read("Q", FORCE, "given", "Q", positive=True)
    section = replace(section, givens=numbers.finish())
    units.check()
    if entry.method is None and section.is_determined:
        with file.blamed():
            check_joints(section)
    return SectionTask(section, girder, forces, tuple(entry.ask or ()), entry.method)


def read_round_bar(file: YamlFile) -> RoundBar:
    entry = file.validate(_RoundBarEntry)
    numbers = Quantities(file, entry.given)
    diameter = numbers.named("D", entry.diameter, LENGTH, "diameter", positive=True)
    stress = numbers.named("sigma_zul", entry.stress, STRESS, "stress", positive=True)
    return RoundBar(diameter, stress, numbers.finish())
