"""Counts the degree of a structure, and that of the same structure with more restraints."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from klausurwerk.algebra.formula import Sym, add, integer
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Structure
from klausurwerk.mechanics.supports import Support
from klausurwerk.working.frame.counting import show_degree
from klausurwerk.working.frame.sheet import FrameSheet

_DEGREE = "nstar"


@dataclass(frozen=True)
class Stiffening:
    """Pins or clamps in place of what the nodes have, and nodes whose release is made `rigid`.

    The degree of a determinate structure is 0 for all students, so the box asks for its degree after such a change.
    """

    supports: Mapping[str, Support] = field(default_factory=dict)
    rigid: tuple[str, ...] = ()

    def applied_to(self, structure: Structure) -> Structure:
        members = {
            name: replace(
                member,
                hinges=(
                    member.hinges[0] and member.start not in self.rigid,
                    member.hinges[1] and member.end not in self.rigid,
                ),
                slides=tuple(slide for slide in member.slides if member.nodes[slide.side] not in self.rigid),
            )
            for name, member in structure.members.items()
        }
        return replace(structure, members=members, supports={**structure.supports, **self.supports}, loads=())

    def added(self, structure: Structure) -> list[tuple[str, str, int]]:
        """For each change its node, its kind, and the number of restraints that it adds."""
        held = {node: len(structure.supports.get(node, Support()).held) for node in self.supports}
        changes = [(node, support.kind, len(support.held) - held[node]) for node, support in self.supports.items()]
        for node in self.rigid:
            freed = sum(len(structure.members[name].freed(side)) for name, side in structure.beams_at(node))
            changes.append((node, "rigid", freed))
        return sorted(changes)


def show_determinacy(sheet: FrameSheet, stiffening: Stiffening | None) -> None:
    """Prints the counting rule. With a `stiffening`, it also poses a part."""
    sheet.heading("determinacy")
    show_degree(sheet, heading=False, always=True, bare=False)
    if stiffening is None:
        return
    changes = stiffening.added(sheet.structure)
    degree = sheet.define(_DEGREE, sum(count for _, _, count in changes))
    sheet.confirm("the degree after the change", degree, Solution(stiffening.applied_to(sheet.structure)).degree)
    sheet.steps.trace(_DEGREE, degree, "", work=1)
    sheet.say("stiffened", changes=changes)
    sheet.run_on()
    steps = [add(integer(count) for _, _, count in changes)] if len(changes) > 1 else []
    sheet.show(sheet.line(_DEGREE, *steps, unit=""))
    sheet.pose(
        "determinacy",
        [sheet.answer(_DEGREE, weight=1)],
        changes=changes,
        held=list(sheet.structure.supports),
        label=Sym(_DEGREE),
    )
