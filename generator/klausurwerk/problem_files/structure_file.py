"""The structure file (`kind: structure`)."""

from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, Literal, NamedTuple

from pydantic import BeforeValidator, Field

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.algebra.units import FORCE, LENGTH, MASS, MOMENT, PER_LENGTH, Dimension
from klausurwerk.errors import unknown
from klausurwerk.files.yamlfile import AsList, Schema, YamlFile
from klausurwerk.mechanics.directions import DIRECTIONS, Direction
from klausurwerk.mechanics.loads import Load
from klausurwerk.mechanics.ordering import in_order
from klausurwerk.mechanics.structure import KINK, MEMBER_QUANTITIES, NODE_QUANTITIES, Ask, Member, Structure
from klausurwerk.mechanics.supports import Support
from klausurwerk.problem_files.brief import Brief, OwnPart
from klausurwerk.problem_files.inner_loads import InnerLoad, with_inner_loads
from klausurwerk.problem_files.load_entries import LoadEntry, read_loads
from klausurwerk.problem_files.quantities import Quantities

MAX_MEMBERS = 300
PER_KELVIN = Dimension(temperature=-1)

_WithComma = BeforeValidator(lambda value: value.replace(",", ".") if isinstance(value, str) else value)


class _MemberEntry(Schema):
    start: str = Field(alias="from")
    to: str
    type: Literal["beam", "bar"] = "beam"
    EI: str | None = None
    EA: str | None = None
    hinges: Annotated[list[Literal["from", "to"]], AsList] = Field(default_factory=list)
    alpha: str | None = None
    h: str | None = None


class _SupportEntry(Schema):
    fix: Annotated[list[Direction], AsList] = Field(default_factory=list)
    springs: dict[Direction, str] = Field(default_factory=dict)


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
    results: dict[str, Ask]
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

    def member(self, name: str, entry: _MemberEntry) -> Member:
        def number(key: str, dimension: Dimension) -> Expr:
            return self.numbers.optional(getattr(entry, key), dimension, "members", name, key, positive=key != "alpha")

        return Member(
            self.known("node", entry.start, self.entry.nodes, "members", name, "from"),
            self.known("node", entry.to, self.entry.nodes, "members", name, "to"),
            EI=number("EI", Dimension(force=1, length=2)),
            EA=number("EA", FORCE),
            hinges=("from" in entry.hinges, "to" in entry.hinges),
            bar=entry.type == "bar",
            alpha=number("alpha", PER_KELVIN),
            depth=number("h", LENGTH),
        )

    def support(self, node: str, entry: _SupportEntry) -> Support:
        self.known("node", node, self.entry.nodes, "supports", node)
        springs = {}
        for way, text in entry.springs.items():
            place = ("supports", node, "springs", way)
            if way in entry.fix:
                raise self.file.error(f"support {node} is both fixed and sprung in {way}", *place)
            springs[way] = self.numbers.read(text, MOMENT if way == "phi" else PER_LENGTH, *place, positive=True)
        return Support(tuple(way for way in DIRECTIONS if way in entry.fix), springs)

    def ask(self, text: str, structure: Structure, *place: str | int) -> Ask:
        ask = Ask.read(text)
        if ask is None:
            raise self.file.error(
                f"cannot read '{text}'; ask for node.uz, or member.M@0 or @1 at its ends (elsewhere, add a node)",
                *place,
            )
        if ask.side is not None:
            self.known("member", ask.owner, structure.members, *place)
            self.known("member quantity", ask.quantity, MEMBER_QUANTITIES, *place)
            return ask
        if ask.owner in structure.members and ask.owner not in structure.nodes:
            raise self.file.error(f"'{text}' needs the member's end: {text}@0 or {text}@1", *place)
        self.known("node", ask.owner, structure.nodes, *place)
        self.known("node quantity", ask.quantity, (*NODE_QUANTITIES, KINK), *place)
        if ask.is_reaction and ask.owner not in structure.supports:
            raise self.file.error(f"node {ask.owner} has no support, so it has no reaction", *place)
        if ask.quantity == KINK and (
            len(structure.beams_at(ask.owner)) != 2 or len(structure.rigid_at(ask.owner)) == 2
        ):
            raise self.file.error(
                f"a kink needs two beams with a hinge between them, unlike at node {ask.owner}", *place
            )
        if ask.quantity == "phi" and not structure.rotates(ask.owner):
            member, side = structure.ends_at(ask.owner)[0]
            cause = f"every member is hinged at node {ask.owner}; ask for one member's end, as in {member}.phi@{side}"
            raise self.file.error(cause, *place)
        return ask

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
        structure, renamed = with_inner_loads(in_order(whole), reader.inner)
        structure = in_order(structure)

    def asks(texts: list[str], *place: str | int) -> tuple[Ask, ...]:
        return tuple(dict.fromkeys(reader.ask(text, whole, *place, index) for index, text in enumerate(texts)))

    parts: list[OwnPart] = []
    for index, part in enumerate(entry.parts):
        own = asks(part.ask, "parts", index, "ask")
        if twice := next((ask for ask in own for earlier in parts if ask in earlier.asks), None):
            raise file.error(f"{twice} is asked in an earlier part already", "parts", index, "ask")
        parts.append(OwnPart(part.text, own, None if part.points is None else Fraction(part.points), part.solution))
    wanted = dict.fromkeys([*asks(entry.ask, "ask"), *(ask for part in parts for ask in part.asks)]) or whole.reactions
    brief = Brief(
        tuple(ask for part in parts for ask in part.asks) or tuple(wanted),
        asks(entry.redundants, "redundants"),
        step=reader.step,
        mass=reader.mass or None,
        title=entry.title,
        text=entry.text,
        parts=tuple(parts),
    )
    results = {str(ask): renamed.get(ask, ask) for ask in wanted}
    return StructureFile(structure, brief.renamed(lambda ask: renamed.get(ask, ask)), results, entry.method)
