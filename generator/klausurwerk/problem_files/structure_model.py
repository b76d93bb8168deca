"""Writes a structure in the form of its file, for the key."""

from collections.abc import Collection
from typing import Any

import sympy

from klausurwerk.algebra.arrange import as_text
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.mechanics.loads import BasicLoad, Heating, LackOfFit, LineLoad, NodeLoad, PowerLoad, Settlement
from klausurwerk.mechanics.member_asks import MemberAsk
from klausurwerk.mechanics.structure import DISPLACEMENTS, Ask, Member, Structure
from klausurwerk.mechanics.supports import Support, TurnedSupport
from klausurwerk.problem_files.load_entries import NODE_LOADS
from klausurwerk.problem_files.writing.structures import member_links


def as_model(structure: Structure, asks: Collection[Ask | MemberAsk]) -> dict[str, Any]:
    """A structure whose symbols all have values, in the file's form with plain numbers in kN, m and K."""

    def number(expr: Expr) -> int | float | str:
        value = structure.givens.value(expr)
        return int(value) if value.is_Integer else float(value) if value.is_Rational else as_text(value)

    def numbers(**values: Expr) -> dict[str, int | float | str]:
        return {key: number(value) for key, value in values.items() if value is not None}

    def angle(expr: Expr) -> str:
        degrees = structure.givens.value(expr) * 180 / sympy.pi
        return f"{number(degrees) if degrees.is_Rational else float(degrees)}°"

    def member(data: Member) -> dict[str, Any]:
        return member_links(data) | numbers(EI=data.EI, EA=data.EA, A=data.area, alpha=data.alpha, h=data.depth)

    def support(data: Support) -> dict[str, Any]:
        springs = {way: number(value) for way, value in data.springs.items()}
        turned = {"angle": angle(data.angle)} if isinstance(data, TurnedSupport) else {}
        return {"fix": list(data.fixed), **turned} | ({"springs": springs} if springs else {})

    def load(data: BasicLoad) -> dict[str, Any]:
        match data:
            case NodeLoad(node, way, value):
                return {"node": node, NODE_LOADS[way]: number(value)}
            case LineLoad(name, axis, start, end):
                return {"member": name, f"q{axis}": [number(start), number(end)]}
            case PowerLoad(name, axis, value, power):
                factor = structure.givens.value(value / structure.lengths[name] ** power)
                return {"member": name, f"q{axis}": f"({as_text(factor)})*x^{power}"}
            case Heating(name, uniform, difference):
                return {"member": name, **numbers(T=uniform, dT=difference or None)}
            case LackOfFit(name, excess):
                return {"member": name, "misfit": number(excess)}
            case Settlement(node, way, value):
                return {"support": node, DISPLACEMENTS[way]: number(value)}

    return {
        "kind": "structure",
        "nodes": {name: [number(x), number(z)] for name, (x, z) in structure.nodes.items()},
        "members": {name: member(data) for name, data in structure.members.items()},
        "supports": {name: support(data) for name, data in structure.supports.items()},
        "loads": [load(data) for data in structure.effects],
        "ask": [str(ask) for ask in asks],
    }
