"""A structure in which each load and stiffness carries a factor that is 1, unless a student misreads it.

A rule that is written with these numbers tells marking what follows from each misreading; see `steps.py`.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import sympy

from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.mechanics.course_loads import InclinedForce
from klausurwerk.mechanics.loads import BasicLoad, Heating, LackOfFit, LineLoad, Load, NodeLoad, PowerLoad
from klausurwerk.mechanics.structure import Structure, numbers_of
from klausurwerk.working.asking import between, title_of
from klausurwerk.working.runs import runs_of
from klausurwerk.working.steps import Slips, Steps

RIGID = 1e9  # the factor of a stiffness whose member is taken not to stretch


def ratio_slips(givens: Givens, own: Expr, others: Iterable[Expr]) -> Slips:
    """The factors that turn a stiffness into another one of the problem, or its ratio to that upside down."""
    ratios = dict.fromkeys(givens.value(other / own) for other in others)
    plain = [float(ratio) for ratio in ratios if ratio.is_number and ratio != 1]
    return [("stiffness-ratio", ratio**power) for power in (1, 2) for ratio in plain]


def turnable(steps: Steps, ends: Sequence[Expr], about: str) -> list[Expr]:
    """The values along a linear load, with a factor that turns it round at 0."""
    if ends[0] == ends[-1]:
        return list(ends)
    right = steps.factor("triangle", about=about)
    return [right * value + (1 - right) * (ends[0] + ends[-1] - value) for value in ends]


def _goes_on(structure: Structure, before: BasicLoad, after: BasicLoad) -> bool:
    """Whether two loads on members in a row are one load in the figure."""
    if not (isinstance(before, LineLoad | Heating) and isinstance(after, LineLoad | Heating)):
        return False
    if structure.members[before.member].end != structure.members[after.member].start:
        return False
    if isinstance(before, LineLoad) and isinstance(after, LineLoad):
        slopes = {structure.givens.reduce((q.end - q.start) / structure.lengths[q.member]) for q in (before, after)}
        return (before.direction, before.end) == (after.direction, after.start) and len(slopes) == 1
    return before == replace(after, member=before.member)


def _kind_and_place(structure: Structure, loads: Sequence[BasicLoad]) -> tuple[str, str]:
    first, last = loads[0], loads[-1]
    if isinstance(first, LineLoad | Heating) and isinstance(last, LineLoad | Heating):
        place = f"{structure.members[first.member].start}–{structure.members[last.member].end}"
        return "line-load" if isinstance(first, LineLoad) else "temperature", place
    if isinstance(first, LackOfFit):
        return "misfit", title_of(structure, first.member)
    if isinstance(first, PowerLoad):
        return "line-load", between(structure, first.member)
    kind = "settlement" if not isinstance(first, NodeLoad) else "moment" if first.direction == "phi" else "force"
    return kind, getattr(first, "node", "")


def _scaled(load: BasicLoad, factor: Expr) -> BasicLoad:
    return replace(load, **{name: factor * value for name, value in numbers_of(load).items()})  # type: ignore[arg-type]


class Tracing:
    """`posed` has the givens by name, and `worked` is the same structure with the numbers that a method works with."""

    def __init__(self, steps: Steps, posed: Structure, worked: Structure | None = None) -> None:
        self._steps, self._worked = steps, worked or posed
        self._named = named = replace(posed, nodes=self._worked.nodes)
        effects = [list(load.effects(named)) for load in posed.loads]
        traced = iter(list(self._loads([effect for own in effects for effect in own])))
        self._twins = [
            (load, [next(traced) for _ in own]) for load, own in zip(self._worked.loads, effects, strict=True)
        ]
        for force, (_, parts) in zip(posed.loads, self._twins, strict=True):
            if isinstance(force, InclinedForce) and len(parts) == 2:
                parts[:] = self._components(force, parts)
        factors = {**self._bending_factors(), **self._axial_factors()}
        members = {
            name: replace(
                member,
                EI=member.EI and member.EI * factors.get((name, "EI"), 1),
                EA=member.EA and member.EA * factors[name, "EA"],
            )
            for name, member in named.members.items()
        }
        supports = {
            node: replace(each, springs={way: k * self._stiffness(node) for way, k in each.springs.items()})
            for node, each in named.supports.items()
        }
        loads = tuple(twin for _, twins in self._twins for twin in twins)
        self.structure = steps.structure = replace(named, members=members, supports=supports, loads=loads)

    def _components(self, force: InclinedForce, parts: Sequence[BasicLoad]) -> list[BasicLoad]:
        """The components of an inclined force, with a factor for its size and one that swaps sine and cosine."""
        whole, right = self._steps.factor("force", about=force.node), self._steps.factor("sine-cosine")
        slope = sympy.sin(force.angle) / sympy.cos(force.angle)
        slope = -slope if self._named.givens.sample(slope) < 0 else slope
        swapped = zip(parts, (slope, 1 / slope), strict=True)
        return [_scaled(part, whole * (right + (1 - right) * ratio)) for part, ratio in swapped]

    def _stiffness(self, about: str, slips: Slips = ()) -> Expr:
        return self._steps.factor("stiffness", about=about, slips=slips)

    def _loads(self, loads: Sequence[BasicLoad]) -> Iterator[BasicLoad]:
        """Each load with its factor. One that runs over several members has a further factor for all of it."""
        groups: list[list[BasicLoad]] = []
        for load in loads:
            if groups and _goes_on(self._named, groups[-1][-1], load):
                groups[-1].append(load)
            else:
                groups.append([load])
        for group in groups:
            kind, place = _kind_and_place(self._named, group)
            whole = self._steps.factor(kind, about=place)
            lines = [load for load in group if isinstance(load, LineLoad)]
            if lines:
                ends = turnable(self._steps, [lines[0].start, *(load.end for load in lines)], place)
                group = [replace(load, start=ends[n], end=ends[n + 1]) for n, load in enumerate(lines)]
            for load in group:
                own = self._steps.factor(kind, about=_kind_and_place(self._named, [load])[1]) if len(group) > 1 else 1
                yield _scaled(load, whole * own)

    def _factors(self, key: str, pieces: dict[str, Sequence[str]], more: Slips = ()) -> dict[tuple[str, str], Expr]:
        """For EI or EA, a factor for each piece of members, and one for all pieces that are alike among others."""
        values = {label: getattr(self._named.members[names[0]], key) for label, names in pieces.items()}
        values = {label: value for label, value in values.items() if value is not None}
        factors, distinct = dict[tuple[str, str], Expr](), list(dict.fromkeys(values.values()))
        for value in distinct:
            labels = [label for label in values if values[label] == value]
            slips = ratio_slips(self._named.givens, value, distinct)
            shared = self._stiffness(", ".join(labels), slips) if len(labels) > 1 < len(distinct) else sympy.S.One
            for label in labels:
                own = self._stiffness(label, [*slips, *more])
                factors |= {(name, key): shared * own for name in pieces[label]}
        return factors

    def _bending_factors(self) -> dict[tuple[str, str], Expr]:
        return self._factors("EI", {run.label: run.members for run in runs_of(self._worked)})

    def _axial_factors(self) -> dict[tuple[str, str], Expr]:
        members = self._named.members
        bends = any(member.EI is not None for member in members.values())
        pieces: dict[str, Sequence[str]] = {between(self._named, name): [name] for name in members}
        return self._factors("EA", pieces, [("rigid", RIGID)] if bends else [])

    def loads_of(self, system: Structure) -> list[Load]:
        """The loads of a load case. Those of the problem are traced; unit and dummy loads stay as they are."""
        loads: list[Load] = []
        for load in system.loads:
            loads += next((twins for own, twins in self._twins if own is load), [load])
        return loads

    def under(self, system: Structure) -> Structure:
        """The traced structure under the loads of a load case."""
        return self.structure.under(*self.loads_of(system))
