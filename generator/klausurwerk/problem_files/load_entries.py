"""Reads the `loads` of a structure file. A new kind of load gets its key in `LoadEntry` and a line in `_READERS`.

A key without a reader is a companion, such as an angle: the reader of another key finds it in `written.whole`.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Annotated, Any, NamedTuple

import sympy
from pydantic import BeforeValidator, Field

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.algebra.units import FORCE, LENGTH, MOMENT, NONE, PER_LENGTH, TEMPERATURE, Dimension
from klausurwerk.errors import InputError, unknown
from klausurwerk.files.yamlfile import Schema, YamlFile
from klausurwerk.mechanics.course_loads import InclinedForce, PolynomialLoad, ProjectedLoad
from klausurwerk.mechanics.directions import Direction
from klausurwerk.mechanics.loads import (
    Heating,
    LackOfFit,
    LineLoad,
    LoadDirection,
    LoadOnMember,
    LoadOnNode,
    NodeLoad,
    Settlement,
)
from klausurwerk.mechanics.structure import Structure
from klausurwerk.problem_files.inner_loads import InnerLoad
from klausurwerk.problem_files.quantities import Quantities

NODE_LOADS: dict[Direction, str] = {"x": "Fx", "z": "Fz", "phi": "M"}
EndValues = Annotated[tuple[str, str], BeforeValidator(lambda value: [value] * 2 if isinstance(value, str) else value)]


class LoadEntry(Schema):
    node: str | None = None
    Fx: str | None = None
    Fz: str | None = None
    M: str | None = None
    F: str | None = None
    angle: str | None = None
    member: str | None = None
    at: str | None = None
    start: str | None = Field(None, alias="from")
    to: str | None = None
    qx: EndValues | None = None
    qz: EndValues | None = None
    qn: EndValues | None = None
    projected: bool | None = None
    T: str | None = None
    dT: str | None = None
    misfit: str | None = None
    support: str | None = None
    ux: str | None = None
    uz: str | None = None
    phi: str | None = None


class _Written(NamedTuple):
    """One key of a load entry with its text. `owner` is the node, member or support of the `unloaded` structure."""

    file: YamlFile
    numbers: Quantities
    unloaded: Structure
    entry: int
    whole: LoadEntry
    owner: str
    key: str
    text: Any

    def number(self, dimension: Dimension, text: str | None = None, *, along: bool = False) -> Expr:
        """Reads the key's text, or a part of it. `along` a member, a function of x is refused."""
        text = self.text if text is None else text
        return self.numbers.read(text, dimension, "loads", self.entry, self.key, along=along)

    def error(self, cause: str) -> InputError:
        return self.file.error(cause, "loads", self.entry, self.key)


def _node_load(direction: Direction, written: _Written) -> NodeLoad:
    return NodeLoad(written.owner, direction, written.number(MOMENT if direction == "phi" else FORCE))


def _inclined_force(written: _Written) -> InclinedForce | NodeLoad:
    if written.whole.angle is None:
        raise written.error("F needs its 'angle', counter-clockwise from +x; or give Fx and Fz")
    angle = written.numbers.angle(written.whole.angle, "loads", written.entry, "angle")
    force = InclinedForce(written.owner, written.number(FORCE), angle)
    parts = force.effects(written.unloaded)
    return parts[0] if len(parts) == 1 and isinstance(parts[0], NodeLoad) else force


def _line_load(direction: LoadDirection, written: _Written) -> LoadOnMember:
    """A polynomial still lacks the places of its ends, which `inner_loads.py` puts in."""
    projected, member = bool(written.whole.projected), written.owner
    if projected and direction == "n":
        raise written.error("qn acts across the member, so it has no projection; use qz or qx")
    extent = written.unloaded.span(member)[0 if direction == "z" else 1]
    if projected and written.numbers.givens.sign(extent) == 0:
        raise written.error(f"member {member} runs along {direction}, so a load per projected length would be zero")
    if written.text[0] == written.text[1]:
        factors = written.numbers.polynomial(written.text[0], PER_LENGTH, "loads", written.entry, written.key)
        if len(factors) > 1:
            if written.whole.start not in (None, "0"):
                cause = f"x counts from the start of member {member}, and not from where the load begins"
                written.file.warn(cause, "loads", written.entry, written.key)
            return PolynomialLoad(member, direction, factors, sympy.S.Zero, sympy.S.Zero, projected)
        start = end = factors[0]
    else:
        start, end = (written.number(PER_LENGTH, part, along=True) for part in written.text)
    if projected and direction != "n" and 0 not in written.unloaded.span(member):
        return ProjectedLoad(member, direction, start, end)
    return LineLoad(member, direction, start, end)


def _warming(written: _Written) -> Heating:
    if written.unloaded.members[written.owner].alpha is None:
        raise written.error(f"{written.key} needs 'alpha' on member {written.owner}")
    return Heating(written.owner, uniform=written.number(TEMPERATURE, along=True))


def _gradient(written: _Written) -> Heating:
    difference = _warming(written).uniform
    if written.unloaded.members[written.owner].depth is None:
        raise written.error(f"{written.key} needs 'h' on member {written.owner}")
    return Heating(written.owner, difference=difference)


def _lack_of_fit(written: _Written) -> LackOfFit | None:
    name, whole = written.owner, written.whole
    if not written.unloaded.members[name].bar:
        raise written.error(f"only a bar or rope can be made too long or too short, and {name} is a beam")
    if whole.start is not None or whole.to is not None:
        raise written.error("a misfit belongs to the whole bar; leave out 'from' and 'to'")
    excess = written.number(LENGTH, along=True)
    return LackOfFit(name, excess) if excess != 0 else None


def _settlement(direction: Direction, written: _Written) -> Settlement | None:
    if (value := written.number(NONE if direction == "phi" else LENGTH)) == 0:
        return None
    if direction not in written.unloaded.supports[written.owner].held:
        raise written.error(f"support {written.owner} does not hold {direction}, so it cannot impose {written.key}")
    return Settlement(written.owner, direction, value)


# For what a load acts on, each key with the function that reads it
_READERS: dict[str, dict[str, Callable[[_Written], LoadOnNode | LoadOnMember | None]]] = {
    "node": {
        "Fx": partial(_node_load, "x"),
        "Fz": partial(_node_load, "z"),
        "M": partial(_node_load, "phi"),
        "F": _inclined_force,
    },
    "member": {
        "qx": partial(_line_load, "x"),
        "qz": partial(_line_load, "z"),
        "qn": partial(_line_load, "n"),
        "T": _warming,
        "dT": _gradient,
        "misfit": _lack_of_fit,
    },
    "support": {"ux": partial(_settlement, "x"), "uz": partial(_settlement, "z"), "phi": partial(_settlement, "phi")},
}


def _owner(file: YamlFile, unloaded: Structure, index: int, values: dict[str, Any]) -> tuple[str, str]:
    """Takes from the values what the load acts on: "node", "member" or "support", and its name."""
    owners: dict[str, Mapping[str, object]] = {
        "node": unloaded.nodes,
        "member": unloaded.members,
        "support": unloaded.supports,
    }
    targets = [key for key in owners if key in values]
    if len(targets) != 1:
        raise file.error("a load needs exactly one of node, member or support", "loads", index)
    target, name = targets[0], values.pop(targets[0])
    if name not in owners[target]:
        raise file.error(unknown(target, name, list(owners[target])), "loads", index, target)
    return target, name


def read_loads(
    file: YamlFile, numbers: Quantities, unloaded: Structure, index: int, entry: LoadEntry
) -> Iterator[LoadOnNode | LoadOnMember | InnerLoad]:
    """The loads of the entry with that index. Those inside a member come with their places."""
    values = entry.model_dump(exclude_none=True)
    target, owner = _owner(file, unloaded, index, values)
    places: dict[str, str] = {key: values.pop(key) for key in ("at", "start", "to") if key in values}
    if places and target != "member":
        raise file.error("at, from and to place a load inside a member, not on a node", "loads", index)
    at_point = "at" in places
    if at_point and len(places) > 1:
        raise file.error("give 'at' for a force or moment, or 'from' and 'to' for a line load", "loads", index)
    for companion, keys in (("angle", ("F",)), ("projected", ("qx", "qz", "qn"))):
        if companion in values and values.keys().isdisjoint(keys):
            raise file.error(f"'{companion}' belongs with {' or '.join(keys[:2])}", "loads", index, companion)
    if target == "member" and unloaded.members[owner].rope and not values.keys() <= {"T", "misfit"}:
        raise file.error(f"rope {owner} can be warmed, but takes forces only at its nodes", "loads", index)
    readers = _READERS["node" if at_point else target]
    values = {key: text for key, text in values.items() if any(key in each for each in _READERS.values())}
    if not values:
        raise file.error(f"the load has no value; give {' or '.join(readers)}", "loads", index)
    where = tuple(
        numbers.optional(places.get(key), LENGTH, "loads", index, key.replace("start", "from"))
        for key in (["at"] if at_point else ["start", "to"])
    )
    for key, text in values.items():
        written = _Written(file, numbers, unloaded, index, entry, owner, key, text)
        if target == "member" and key in _READERS["node"] and not at_point:
            raise written.error(f"{key} on a member needs 'at', its distance from the member's start")
        if key not in readers:
            raise written.error(unknown("load at a point" if at_point else f"{target} load", key, tuple(readers)))
        if (load := readers[key](written)) is not None:
            is_placed = bool(places) or isinstance(load, PolynomialLoad)
            yield InnerLoad(index, owner, where, load) if is_placed else load
