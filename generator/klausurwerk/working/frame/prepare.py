"""Makes a structure fit for the page: its nodes are letters, and each constant that a figure names is a given."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import count
from typing import TypeVar

from klausurwerk.algebra.givens import Given, Givens
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.loads import Heating, ImposedLoad, LackOfFit, Load, LoadOnNode, Settlement
from klausurwerk.mechanics.structure import Member, Structure, numbers_of
from klausurwerk.mechanics.subdivide import node_names
from klausurwerk.problem_files.brief import Brief

_Part = TypeVar("_Part", Member, Heating, Settlement, LackOfFit)


def lettered(structure: Structure, brief: Brief) -> tuple[Structure, Brief]:
    """If a node's name cannot stand in a formula, all nodes are called a, b, c, … in their order."""
    unfit = [node for node in structure.nodes if not re.fullmatch(r"[A-Za-z]\d?", node)]
    unfit += [node for node in structure.nodes if node.islower() and node.upper() in structure.nodes]
    if not unfit:
        return structure, brief
    if brief.text or brief.parts:
        cause = "with your own text or parts, each node needs a letter of its own, with at most one digit"
        raise ModelError(f"{cause}, not '{unfit[0]}'", "nodes", unfit[0])
    new = dict(zip(structure.nodes, node_names(()), strict=False))
    renamed = replace(
        structure,
        nodes={new[node]: point for node, point in structure.nodes.items()},
        members={name: replace(m, start=new[m.start], end=new[m.end]) for name, m in structure.members.items()},
        supports={new[node]: support for node, support in structure.supports.items()},
        loads=tuple(
            replace(load, node=new[load.node]) if isinstance(load, LoadOnNode) else load for load in structure.loads
        ),
    )
    return renamed, brief.renamed(lambda ask: ask._replace(owner=new[ask.owner]) if ask.side is None else ask)


class _Namer:
    def __init__(self, givens: Givens) -> None:
        self.items = list(givens.items)

    def names(self, stem: str, unit: str, values: Iterable[Expr | None]) -> dict[Expr, Expr]:
        """For each plain number the given that stands for it."""
        plain = [value for value in values if value is not None and value != 0 and not value.free_symbols]
        sizes, taken = list(dict.fromkeys(map(abs, plain))), {item.name for item in self.items}
        numbered = (f"{stem.removesuffix('_0')}{'' if '_' in stem.removesuffix('_0') else '_'}{n}" for n in count(1))
        free = iter([stem]) if len(sizes) == 1 and stem not in taken else (n for n in numbered if n not in taken)
        new = [Given(name, size, unit) for size, name in zip(sizes, free, strict=False)]
        self.items += new
        return {sign * item.value: sign * symbol(item.name) for item in new if item.value for sign in (1, -1)}

    def attribute(self, parts: list[_Part], key: str, stem: str, unit: str) -> list[_Part]:
        found = self.names(stem, unit, (getattr(part, key) for part in parts))
        return [replace(part, **{key: found.get(getattr(part, key), getattr(part, key))}) for part in parts]


def _used(structure: Structure, name: str, brief: Brief) -> Member:
    """The member without the data that nothing uses. A bar that bends is a beam between two hinges."""
    member, heating = structure.members[name], structure.heating(name)
    spread = [*structure.line_loads, *structure.power_loads]
    bends = heating.difference != 0 or any(load.member == name for load in spread)
    if member.bar and (bends or any(ask[:2] == (name, each) for ask in brief.asks for each in ("Q", "M", "phi"))):
        member = replace(member, bar=False, rope=False, hinges=(True, True))
    return replace(
        member,
        EI=None if member.bar else member.EI,
        alpha=member.alpha if member.bar or not heating.is_zero else None,
        depth=member.depth if heating.difference != 0 else None,
    )


def posed(structure: Structure, brief: Brief, *, alphas: bool = False) -> Structure:
    """The structure as a sheet shows it: each stiffness, temperature and support movement is a given with a name.

    With `alphas`, a bar keeps its coefficient of expansion even if it is not heated.
    """
    pairs = [frozenset(member.nodes) for member in structure.members.values()]
    for name, member in structure.members.items():
        if pairs.count(frozenset(member.nodes)) > 1:
            cause = f"two members join {member.start} and {member.end}, and a figure cannot tell them apart"
            raise ModelError(cause, "members", name)
    namer, members = _Namer(structure.givens), [_used(structure, name, brief) for name in structure.members]
    basic = structure.under_basic_loads()
    heatings = [each for name in structure.members if not (each := basic.heating(name)).is_zero]
    members = [
        member if alphas or not structure.heating(name).is_zero else replace(member, alpha=None)
        for name, member in zip(structure.members, members, strict=True)
    ]
    for key, stem, unit in (
        ("EI", "EI", "kNm^2"),
        ("EA", "EA", "kN"),
        ("alpha", "alpha_T", "K^-1"),
        ("depth", "h", "m"),
    ):
        members = namer.attribute(members, key, stem, unit)
    for key, stem in (("uniform", "T_0"), ("difference", "DeltaT")):
        heatings = namer.attribute(heatings, key, stem, "K")
    moved = [Settlement(*key, value) for key in structure.restraints if (value := basic.settlement(*key)) != 0]
    loads: list[Load] = [load for load in structure.loads if not isinstance(load, ImposedLoad)]
    unfit = [LackOfFit(name, excess) for name in structure.members if (excess := basic.excess(name)) != 0]
    loads += namer.attribute(unfit, "excess", "delta", "mm")
    springs = [(way, value) for support in structure.supports.values() for way, value in support.springs.items()]
    stiff = {}
    for turns, spring, unit, movement, size in (
        (False, "k_F", "kN/m", "s", "cm"),
        (True, "k_M", "kNm", "phi_0", "rad"),
    ):
        stiff[turns] = namer.names(spring, unit, (value for way, value in springs if (way == "phi") == turns))
        loads += namer.attribute(
            [each for each in moved if (each.direction == "phi") == turns], "value", movement, size
        )
    supports = {
        node: replace(support, springs={way: stiff[way == "phi"].get(k, k) for way, k in support.springs.items()})
        for node, support in structure.supports.items()
    }
    named = dict(zip(structure.members, members, strict=True))
    return Structure(
        structure.nodes, named, supports, (*loads, *heatings), replace(structure.givens, items=tuple(namer.items))
    )


def suits_plain_numbers(structure: Structure, *, keep: bool = False) -> bool:
    """Whether to calculate with numbers. Symbols are kept only where the results in them stay short.

    Several stiffnesses make long results, unless the method is meant to `keep` them.
    """
    lengths, givens = structure.lengths.values(), structure.givens
    if not all(length.free_symbols for length in lengths):
        return True
    if givens.numeric and any(support.is_turned for support in structure.supports.values()):
        return True  # the results would be long quotients of sines and cosines
    stiffnesses = [
        value for member in structure.members.values() for value in (member.EI, member.EA) if value is not None
    ]
    stiffnesses += [value for support in structure.supports.values() for value in support.springs.values()]
    loads = [value for load in structure.force_loads for value in numbers_of(load).values()]

    def count(values: Iterable[Expr]) -> int:
        return len(set().union(*(givens.reduce(value).free_symbols for value in values)) - own)

    own: set[Expr] = set().union(*(length.free_symbols for length in lengths))
    return givens.numeric and (len(own) > 1 or count(loads) > 2 or count(stiffnesses) > (2 if keep else 1))
