"""The structure file (`kind: structure`)."""

from collections.abc import Collection, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import BeforeValidator, Field

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.algebra.units import FORCE, LENGTH, MASS, MOMENT, NONE, PER_LENGTH, TEMPERATURE, Dimension
from klausurwerk.errors import unknown
from klausurwerk.files.yamlfile import AsList, Schema, YamlFile
from klausurwerk.mechanics.ordering import in_order
from klausurwerk.mechanics.structure import (
    DIRECTIONS,
    KINK,
    MEMBER_QUANTITIES,
    NODE_QUANTITIES,
    Ask,
    Direction,
    Heating,
    LineLoad,
    Load,
    Member,
    NodeLoad,
    Settlement,
    Structure,
    Support,
)
from klausurwerk.problem_files.brief import Brief, OwnPart
from klausurwerk.problem_files.inner_loads import InnerLoad, with_inner_loads
from klausurwerk.problem_files.quantities import Quantities

MAX_MEMBERS = 300
PER_KELVIN = Dimension(temperature=-1)
NODE_LOADS: dict[Direction, str] = {"x": "Fx", "z": "Fz", "phi": "M"}

_WithComma = BeforeValidator(lambda value: value.replace(",", ".") if isinstance(value, str) else value)
EndValues = Annotated[tuple[str, str], BeforeValidator(lambda value: [value] * 2 if isinstance(value, str) else value)]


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


class _LoadEntry(Schema):
    node: str | None = None
    Fx: str | None = None
    Fz: str | None = None
    M: str | None = None
    member: str | None = None
    at: str | None = None
    start: str | None = Field(None, alias="from")
    to: str | None = None
    qx: EndValues | None = None
    qz: EndValues | None = None
    qn: EndValues | None = None
    T: str | None = None
    dT: str | None = None
    support: str | None = None
    ux: str | None = None
    uz: str | None = None
    phi: str | None = None


_LOAD_KEYS = {"node": ("Fx", "Fz", "M"), "member": ("qx", "qz", "qn", "T", "dT"), "support": ("ux", "uz", "phi")}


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
    loads: list[_LoadEntry] = Field(default_factory=list)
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

    def loads(self, index: int, entry: _LoadEntry, supports: dict[str, Support]) -> Iterator[Load]:
        values = entry.model_dump(exclude_none=True)
        targets = [key for key in _LOAD_KEYS if key in values]
        if len(targets) != 1:
            raise self.file.error("a load needs exactly one of node, member or support", "loads", index)
        target = targets[0]
        valid = {"node": list(self.entry.nodes), "member": list(self.entry.members), "support": list(supports)}[target]
        name = self.known(target, values.pop(target), valid, "loads", index, target)
        places: dict[str, str] = {key: values.pop(key) for key in ("at", "start", "to") if key in values}
        if places and target != "member":
            raise self.file.error("at, from and to place a load inside a member, not on a node", "loads", index)
        if places or (target == "member" and values.keys() & NODE_LOADS.values()):
            self.inner += self.inner_loads(index, name, places, values)
            return
        if not values:
            raise self.file.error(f"the load has no value; give {' or '.join(_LOAD_KEYS[target])}", "loads", index)
        for key, text in values.items():
            place = ("loads", index, key)
            self.known(f"{target} load", key, _LOAD_KEYS[target], *place)
            if target == "member":
                yield self.member_load(name, key, text, place)
                continue
            way = DIRECTIONS[_LOAD_KEYS[target].index(key)]
            if target == "node":
                yield NodeLoad(name, way, self.numbers.read(text, MOMENT if way == "phi" else FORCE, *place))
            elif (value := self.numbers.read(text, NONE if way == "phi" else LENGTH, *place)) != 0:
                if way not in supports[name].held:
                    raise self.file.error(f"support {name} does not hold {way}, so it cannot impose {key}", *place)
                yield Settlement(name, way, value)

    def inner_loads(self, index: int, name: str, places: dict[str, str], values: dict[str, Any]) -> Iterator[InnerLoad]:
        keys = _LOAD_KEYS["node" if "at" in places else "member"]
        if "at" in places and len(places) > 1:
            raise self.file.error("give 'at' for a force or moment, or 'from' and 'to' for a line load", "loads", index)
        if not values:
            raise self.file.error(f"the load has no value; give {' or '.join(keys)}", "loads", index)
        where = tuple(
            self.numbers.optional(places.get(key), LENGTH, "loads", index, key.replace("start", "from"))
            for key in (["at"] if "at" in places else ["start", "to"])
        )
        for key, text in values.items():
            place = ("loads", index, key)
            if key in NODE_LOADS.values() and "at" not in places:
                raise self.file.error(f"{key} on a member needs 'at', its distance from the member's start", *place)
            self.known("load at a point" if "at" in places else "member load", key, keys, *place)
            if "at" in places:
                value = self.numbers.read(text, MOMENT if key == "M" else FORCE, *place)
                yield InnerLoad(index, name, where, NodeLoad("", DIRECTIONS[keys.index(key)], value))
            else:
                yield InnerLoad(index, name, where, self.member_load(name, key, text, place))

    def member_load(self, name: str, key: str, text: Any, place: tuple[str | int, ...]) -> LineLoad | Heating:
        if key.startswith("q"):
            start, end = (self.numbers.read(part, PER_LENGTH, *place, along=True) for part in text)
            return LineLoad(name, "x" if key == "qx" else "z" if key == "qz" else "n", start, end)
        for needed in ("alpha", "h") if key == "dT" else ("alpha",):
            if getattr(self.entry.members[name], needed) is None:
                raise self.file.error(f"{key} needs '{needed}' on member {name}", *place)
        value = self.numbers.read(text, TEMPERATURE, *place, along=True)
        return Heating(name, uniform=value) if key == "T" else Heating(name, difference=value)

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
        loads = [load for index, each in enumerate(entry.loads) for load in self.loads(index, each, supports)]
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
    """By default, all reactions are asked."""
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
