"""The structure file (`kind: structure`)."""

from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, Literal, NamedTuple

from pydantic import BeforeValidator, Field

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.algebra.units import FORCE, LENGTH, MASS, MOMENT, PER_LENGTH, STRESS, Dimension
from klausurwerk.errors import ModelError, unknown
from klausurwerk.files.yamlfile import AsList, Schema, YamlFile
from klausurwerk.mechanics import section_outline
from klausurwerk.mechanics.directions import DIRECTIONS, Direction
from klausurwerk.mechanics.loads import Load
from klausurwerk.mechanics.member_asks import MemberAsk
from klausurwerk.mechanics.ordering import in_order
from klausurwerk.mechanics.section import Section
from klausurwerk.mechanics.section_checks import check_thickness
from klausurwerk.mechanics.structure import Ask, Member, Structure
from klausurwerk.mechanics.supports import Slide, Support, TurnedSupport
from klausurwerk.problem_files.ask_entries import AskReader
from klausurwerk.problem_files.brief import Brief, OwnPart
from klausurwerk.problem_files.inner_loads import InnerLoad, as_in_file, with_inner_loads
from klausurwerk.problem_files.load_entries import LoadEntry, read_loads
from klausurwerk.problem_files.quantities import Quantities
from klausurwerk.problem_files.section_parts import MAX_PARTS, ShapeEntry, read_parts
from klausurwerk.problem_files.section_units import UnitRecord

MAX_MEMBERS = 300
DIAGRAMS = "diagrams"  # in `ask`
PER_KELVIN = Dimension(temperature=-1)

_End = Literal["from", "to"]
_ENDS: tuple[_End, _End] = ("from", "to")
_SLIDING: tuple[Literal["N", "Q"], ...] = ("N", "Q")
_WithComma = BeforeValidator(lambda value: value.replace(",", ".") if isinstance(value, str) else value)


class _MemberSectionEntry(Schema):
    parts: list[ShapeEntry] = Field(min_length=1, max_length=MAX_PARTS)
    points: dict[str, tuple[str, str]] = Field(min_length=1)


class _MemberEntry(Schema):
    start: str = Field(alias="from")
    to: str
    type: Literal["beam", "bar", "rope"] = "beam"
    EI: str | None = None
    EA: str | None = None
    E: str | None = None
    A: str | None = None
    section: _MemberSectionEntry | None = None
    hinges: Annotated[list[_End], AsList] = Field(default_factory=list)
    releases: dict[_End, Annotated[list[Literal["N", "Q", "M"]], AsList]] = Field(default_factory=dict)
    alpha: str | None = None
    h: str | None = None


class _SupportEntry(Schema):
    fix: Annotated[list[Direction], AsList] = Field(default_factory=list)
    springs: dict[Direction, str] = Field(default_factory=dict)
    angle: str | None = None


class PartEntry(Schema):
    text: Annotated[str, Field(min_length=1, max_length=2000)]
    ask: Annotated[list[str], AsList] = Field(default_factory=list, max_length=20)
    solution: Annotated[str, Field(max_length=4000)] = ""
    points: Annotated[Decimal, Field(gt=0, le=1000, decimal_places=2), _WithComma] | None = None


class StructureEntry(Schema):
    kind: Literal["structure"] = "structure"
    given: dict[str, str | None] = Field(default_factory=dict)
    nodes: dict[str, tuple[str, str]] = Field(min_length=2)
    members: dict[str, _MemberEntry] = Field(min_length=1, max_length=MAX_MEMBERS)
    supports: dict[str, _SupportEntry] = Field(default_factory=dict)
    loads: list[LoadEntry] = Field(default_factory=list)
    ask: Annotated[list[str], AsList] = Field(default_factory=list)
    method: str | None = None
    redundants: Annotated[list[str], AsList] = Field(default_factory=list)
    step: str | None = None
    mass: str | None = None
    title: Annotated[str, Field(max_length=300)] | None = None
    text: Annotated[str, Field(max_length=4000)] | None = None
    parts: list[PartEntry] = Field(default_factory=list, max_length=20)


class StructureFile(NamedTuple):
    """`results` are the asked quantities by their names in the file."""

    structure: Structure
    brief: Brief
    results: dict[str, Ask | MemberAsk]
    method: str | None


class _Reader:
    def __init__(self, file: YamlFile) -> None:
        self.file = file
        self.entry = file.validate(StructureEntry)
        self.numbers = Quantities(file, self.entry.given)
        self.inner: list[InnerLoad] = []
        self.step: Expr | None = None
        self.mass: Expr | None = None

    def known(self, what: str, name: str, valid: Collection[str], *place: str | int) -> str:
        if name not in valid:
            raise self.file.error(unknown(what, name, valid), *place)
        return name

    def section(self, member: str, entry: _MemberSectionEntry) -> Section:
        units, place = UnitRecord(self.file, self.entry.given), ("members", member, "section")
        section = read_parts(self.numbers, units, entry.parts, entry.points, *place, points_key="points")
        units.check()
        try:
            if section.is_determined:
                section_outline.check(section)
                check_thickness(section)
        except ModelError as error:
            raise self.file.error(error.cause, *place, *error.path) from error
        return section

    def member(self, name: str, entry: _MemberEntry) -> Member:
        def number(key: str, dimension: Dimension) -> Expr:
            return self.numbers.optional(getattr(entry, key), dimension, "members", name, key, positive=key != "alpha")

        def named(key: str, dimension: Dimension) -> Expr:
            text = getattr(entry, key)
            return (
                None if text is None else self.numbers.named(key, text, dimension, "members", name, key, positive=True)
            )

        freed = [{*entry.releases.get(end, ()), *(["M"] if end in entry.hinges else [])} for end in _ENDS]
        slides = tuple(Slide(quantity, side) for side in (0, 1) for quantity in _SLIDING if quantity in freed[side])
        if slides and entry.type != "beam":
            raise self.file.error(f"only a beam can have a release of N or Q, not a {entry.type}", "members", name)
        if entry.E is not None and (entry.A is None or entry.EA is not None):
            raise self.file.error("'E' needs the area 'A', and both take the place of 'EA'", "members", name, "E")
        start = self.known("node", entry.start, self.entry.nodes, "members", name, "from")
        end = self.known("node", entry.to, self.entry.nodes, "members", name, "to")
        bending, stretching = number("EI", Dimension(force=1, length=2)), number("EA", FORCE)
        area = named("A", LENGTH.power(2))
        return Member(
            start,
            end,
            EI=bending,
            EA=stretching if entry.E is None else named("E", STRESS) * area,
            hinges=("M" in freed[0], "M" in freed[1]),
            bar=entry.type != "beam",
            alpha=number("alpha", PER_KELVIN),
            depth=number("h", LENGTH),
            slides=slides,
            rope=entry.type == "rope",
            area=area,
            section=self.section(name, entry.section) if entry.section else None,
        )

    def support(self, node: str, entry: _SupportEntry) -> Support:
        self.known("node", node, self.entry.nodes, "supports", node)
        springs = {}
        for way, text in entry.springs.items():
            place = ("supports", node, "springs", way)
            if way in entry.fix:
                raise self.file.error(f"support {node} is both fixed and sprung in {way}", *place)
            springs[way] = self.numbers.read(text, MOMENT if way == "phi" else PER_LENGTH, *place, positive=True)
        fixed = tuple(way for way in DIRECTIONS if way in entry.fix)
        angle = 0 if entry.angle is None else self.numbers.angle(entry.angle, "supports", node, "angle")
        if angle == 0:
            return Support(fixed, springs)
        shifts = (each for each in self.entry.loads if each.support == node and (each.ux or each.uz))
        return TurnedSupport(fixed, springs, angle, holds_any_way={"x", "z"} <= set(fixed) and not any(shifts))

    def structure(self) -> Structure:
        entry = self.entry
        nodes = {
            name: (self.numbers.read(x, LENGTH, "nodes", name), self.numbers.read(z, LENGTH, "nodes", name))
            for name, (x, z) in entry.nodes.items()
        }
        members = {name: self.member(name, member) for name, member in entry.members.items()}
        supports = {node: self.support(node, support) for node, support in entry.supports.items()}
        unloaded, loads = Structure(nodes, members, supports), list[Load]()
        for index, each in enumerate(entry.loads):
            for load in read_loads(self.file, self.numbers, unloaded, index, each):
                if isinstance(load, InnerLoad):
                    self.inner.append(load)
                else:
                    loads.append(load)
        self.step = self.numbers.optional(entry.step, LENGTH, "step", positive=True)
        self.mass = entry.mass and self.numbers.named("m", entry.mass, MASS, "mass", positive=True)
        structure = Structure(nodes, members, supports, tuple(loads), self.numbers.finish())
        for name in members:
            if all(structure.givens.sign(part) == 0 for part in structure.span(name)):
                raise self.file.error(f"member {name} has no length: both ends lie at one point", "members", name)
        for name in nodes:
            if not structure.ends_at(name):
                raise self.file.error(f"node {name} belongs to no member, so it can move freely", "nodes", name)
        return structure


def read_structure(file: YamlFile) -> StructureFile:
    """Reads a structure file. Without `ask`, all reactions are asked."""
    reader = _Reader(file)
    whole, entry = reader.structure(), reader.entry
    with file.blamed():
        structure = in_order(with_inner_loads(in_order(whole), reader.inner))
    results: dict[str, Ask | MemberAsk] = {}

    def read(text: str, *place: str | int) -> Ask | MemberAsk:
        return AskReader(file, structure, text, *place).read(entry.nodes, entry.members)

    def asks(texts: list[str], *place: str | int) -> tuple[Ask | MemberAsk, ...]:
        found = {
            text.strip(): read(text, *place, index)
            for index, text in enumerate(texts)
            if (text, *place) != (DIAGRAMS, "ask")
        }
        results.update(found)
        return tuple(dict.fromkeys(found.values()))

    def redundant(text: str, index: int) -> Ask:
        if not isinstance(ask := read(text, "redundants", index), Ask):
            cause = "a redundant is a reaction, a bar force, or a moment at a member's end"
            raise file.error(cause, "redundants", index)
        return ask

    listed = asks(entry.ask, "ask")
    parts: list[OwnPart] = []
    for index, part in enumerate(entry.parts):
        own = asks(part.ask, "parts", index, "ask")
        if twice := next((ask for ask in own for earlier in parts if ask in earlier.asks), None):
            raise file.error(f"{as_in_file(str(twice))} is asked in an earlier part already", "parts", index, "ask")
        parts.append(OwnPart(part.text, own, None if part.points is None else Fraction(part.points), part.solution))
    results = results or {str(ask): ask for ask in whole.reactions}
    wanted = [ask for part in parts for ask in part.asks] or listed or whole.reactions
    brief = Brief(
        tuple(ask for ask in wanted if isinstance(ask, Ask)),
        tuple(dict.fromkeys(redundant(text, index) for index, text in enumerate(entry.redundants))),
        member_asks=tuple(ask for ask in wanted if isinstance(ask, MemberAsk)),
        sketches=DIAGRAMS in entry.ask,
        all_diagrams=True,
        in_newtons=reader.numbers.loads_in_newtons,
        step=reader.step,
        mass=reader.mass or None,
        title=entry.title,
        text=entry.text,
        parts=tuple(parts),
    )
    return StructureFile(structure, brief, results, entry.method)
