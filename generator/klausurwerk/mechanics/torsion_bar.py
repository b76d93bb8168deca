"""A thin-walled cantilever under torques about its axis."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from klausurwerk.mechanics.section import Section
from klausurwerk.mechanics.section_cells import net_of
from klausurwerk.mechanics.section_torsion import ThinTorsion, thin_torsion


class TorqueStretch(NamedTuple):
    """A stretch of the bar: its length in l, and the torque at its outer end in M_0, positive about +x."""

    length: int
    load: int


class Opening(NamedTuple):
    """How a closed profile is opened: the wall of that number gets a slit, or else is left out."""

    wall: int
    is_slit: bool


@dataclass(frozen=True)
class TwistedBar:
    """The `stretches` run from the clamp outwards. With an `opening`, the opened section is compared with this one.

    The givens are those of the section: a, t, l, G, M_0 and tau_zul.
    """

    section: Section
    stretches: tuple[TorqueStretch, ...]
    opening: Opening | None = None

    @property
    def torques(self) -> list[int]:
        """M_T of each stretch, in M_0."""
        return [sum(each.load for each in self.stretches[index:]) for index in range(len(self.stretches))]

    @property
    def twist(self) -> int:
        """The twist of the free end, in M_0 l/(G I_T)."""
        return sum(torque * each.length for torque, each in zip(self.torques, self.stretches, strict=True))

    @property
    def points(self) -> str:
        """The names of the clamp and of each place where a torque acts."""
        return "ABCD"[: len(self.stretches) + 1]

    def profiles(self) -> list[ThinTorsion]:
        """The torsion of the section, and then that of the opened one if there is one."""
        section, net = self.section, net_of(self.section)
        if self.opening is None:
            return [thin_torsion(section, net)]
        if self.opening.is_slit:
            return [thin_torsion(section, net), thin_torsion(section, net.slit())]
        rest = replace(section, shapes=tuple(wall for n, wall in enumerate(section.walls) if n != self.opening.wall))
        return [thin_torsion(section, net), thin_torsion(rest, net_of(rest))]
