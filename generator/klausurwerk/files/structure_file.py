"""The structure file (`kind: structure`): reading it into the model, and writing a model in its form."""

from collections.abc import Collection, Iterator
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from klausurwerk.algebra.arrange import as_text
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.algebra.units import FORCE, LENGTH, MOMENT, NONE, TEMPERATURE, Dimension
from klausurwerk.errors import unknown
from klausurwerk.files.quantities import Quantities
from klausurwerk.files.yamlfile import Schema, YamlFile
from klausurwerk.mechanics.structure import (
    DIRECTIONS,
    DISPLACEMENTS,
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

MAX_MEMBERS = 300
PER_LENGTH = Dimension(force=1, length=-1)
PER_KELVIN = Dimension(temperature=-1)
_NODE_LOADS: dict[Direction, str] = {"x": "Fx", "z": "Fz", "phi": "M"}

_AsList = BeforeValidator(lambda value: [value] if isinstance(value, str) else value)
EndValues = Annotated[tuple[str, str], BeforeValidator(lambda value: [value] * 2 if isinstance(value, str) else value)]


class _MemberEntry(Schema):
    start: str = Field(alias="from")
    to: str
    type: Literal["beam", "bar"] = "beam"
    EI: str | None = None
    EA: str | None = None
    hinges: Annotated[list[Literal["from", "to"]], _AsList] = Field(default_factory=list)
    alpha: str | None = None
    h: str | None = None


class _SupportEntry(Schema):
    fix: Annotated[list[Direction], _AsList] = Field(default_factory=list)
    springs: dict[Direction, str] = Field(default_factory=dict)


class _LoadEntry(Schema):
    node: str | None = None
    Fx: str | None = None
    Fz: str | None = None
    M: str | None = None
    member: str | None = None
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


class _StructureEntry(Schema):
    kind: Literal["structure"] = "structure"
    given: dict[str, str | None] = Field(default_factory=dict)
    nodes: dict[str, tuple[str, str]] = Field(min_length=2)
    members: dict[str, _MemberEntry] = Field(min_length=1, max_length=MAX_MEMBERS)
    supports: dict[str, _SupportEntry] = Field(default_factory=dict)
    loads: list[_LoadEntry] = Field(default_factory=list)
    ask: Annotated[list[str], _AsList] = Field(default_factory=list)


class _Reader:
    def __init__(self, file: YamlFile) -> None:
        self.file = file
        self.entry = file.validate(_StructureEntry)
        self.numbers = Quantities(file, self.entry.given)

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

    def member_load(self, name: str, key: str, text: Any, place: tuple[str | int, ...]) -> Load:
        if key.startswith("q"):
            start, end = (self.numbers.read(part, PER_LENGTH, *place) for part in text)
            return LineLoad(name, "x" if key == "qx" else "z" if key == "qz" else "n", start, end)
        for needed in ("alpha", "h") if key == "dT" else ("alpha",):
            if getattr(self.entry.members[name], needed) is None:
                raise self.file.error(f"{key} needs '{needed}' on member {name}", *place)
        value = self.numbers.read(text, TEMPERATURE, *place)
        return Heating(name, uniform=value) if key == "T" else Heating(name, difference=value)

    def ask(self, index: int, text: str, structure: Structure) -> Ask:
        ask = Ask.read(text)
        if ask is None:
            raise self.file.error(
                f"cannot read '{text}'; ask for node.uz, or member.M@0 or @1 at its ends", "ask", index
            )
        if ask.side is not None:
            self.known("member", ask.owner, structure.members, "ask", index)
            self.known("member quantity", ask.quantity, MEMBER_QUANTITIES, "ask", index)
            return ask
        if ask.owner in structure.members and ask.owner not in structure.nodes:
            raise self.file.error(f"'{text}' needs the member's end: {text}@0 or {text}@1", "ask", index)
        self.known("node", ask.owner, structure.nodes, "ask", index)
        self.known("node quantity", ask.quantity, NODE_QUANTITIES, "ask", index)
        if ask.is_reaction and ask.owner not in structure.supports:
            raise self.file.error(f"node {ask.owner} has no support, so it has no reaction", "ask", index)
        if ask.quantity == "phi" and not structure.rotates(ask.owner):
            member, side = structure.ends_at(ask.owner)[0]
            cause = f"every member is hinged at node {ask.owner}; ask for one member's end, as in {member}.phi@{side}"
            raise self.file.error(cause, "ask", index)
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
        structure = Structure(nodes, members, supports, tuple(loads), self.numbers.finish())
        for name in members:
            if all(structure.givens.sign(part) == 0 for part in structure.span(name)):
                raise self.file.error(f"member {name} has no length: both ends lie at one point", "members", name)
        for name in nodes:
            if not structure.ends_at(name):
                raise self.file.error(f"node {name} belongs to no member, so it can move freely", "nodes", name)
        return structure


def read_structure(file: YamlFile) -> tuple[Structure, list[Ask]]:
    """The structure and what is asked of it: by default, all reactions."""
    reader = _Reader(file)
    structure = reader.structure()
    asks = [reader.ask(index, text, structure) for index, text in enumerate(reader.entry.ask)]
    return structure, list(dict.fromkeys(asks)) or structure.reactions


def as_model(structure: Structure, asks: Collection[Ask]) -> dict[str, Any]:
    """A structure whose symbols all have values, in the file's form with plain numbers in kN, m and K."""

    def number(expr: Expr) -> int | float | str:
        value = structure.givens.value(expr)
        return int(value) if value.is_Integer else float(value) if value.is_Rational else as_text(value)

    def numbers(**values: Expr) -> dict[str, int | float | str]:
        return {key: number(value) for key, value in values.items() if value is not None}

    def member(data: Member) -> dict[str, Any]:
        hinges = [name for name, hinged in zip(("from", "to"), data.hinges, strict=True) if hinged]
        extras = ({"type": "bar"} if data.bar else {}) | ({"hinges": hinges} if hinges else {})
        return {
            "from": data.start,
            "to": data.end,
            **extras,
            **numbers(EI=data.EI, EA=data.EA, alpha=data.alpha, h=data.depth),
        }

    def support(data: Support) -> dict[str, Any]:
        springs = {way: number(value) for way, value in data.springs.items()}
        return {"fix": list(data.fixed)} | ({"springs": springs} if springs else {})

    def load(data: Load) -> dict[str, Any]:
        match data:
            case NodeLoad(node, way, value):
                return {"node": node, _NODE_LOADS[way]: number(value)}
            case LineLoad(name, axis, start, end):
                return {"member": name, f"q{axis}": [number(start), number(end)]}
            case Heating(name, uniform, difference):
                return {"member": name, **numbers(T=uniform, dT=difference or None)}
            case Settlement(node, way, value):
                return {"support": node, DISPLACEMENTS[way]: number(value)}

    return {
        "kind": "structure",
        "nodes": {name: [number(x), number(z)] for name, (x, z) in structure.nodes.items()},
        "members": {name: member(data) for name, data in structure.members.items()},
        "supports": {name: support(data) for name, data in structure.supports.items()},
        "loads": [load(data) for data in structure.loads],
        "ask": [str(ask) for ask in asks],
    }
