"""The names of a structure's quantities, such as A_z, M_b, Q_b,li, S_2 and w_c."""

from typing import NamedTuple

from klausurwerk.mechanics.structure import KINK, Ask, Structure
from klausurwerk.mechanics.supports import TURNED_ALONG_X, TURNED_REACTION
from klausurwerk.working.fit import displacement_name


class StateMark(NamedTuple):
    """What tells the states apart: "bar", "prime" or "star" on the letter, and a superscript."""

    accent: str = ""
    raised: str = ""

    def on(self, letter: str, index: str = "") -> str:
        """The name of a quantity in this state.

        >>> StateMark("bar", "2").on("M", "b")
        'Mbar_b__2'
        """
        return letter + self.accent + (f"_{index}" if index else "") + self.suffix

    @property
    def suffix(self) -> str:
        """The superscript, as it stands at the end of a name."""
        return f"__{self.raised}" if self.raised else ""


PLAIN = StateMark()


def bars_of(structure: Structure) -> list[str]:
    return [name for name, member in structure.members.items() if member.bar]


def end_index(structure: Structure, member: str, side: int) -> str:
    """The node, and where several beams meet there, on which side of it the member lies."""
    node = structure.members[member].nodes[side]

    def way(name: str, at: int) -> str:
        vector = structure.points[structure.members[name].nodes[1 - at]] - structure.points[node]
        if abs(vector.real) < 1e-9:
            return "u" if vector.imag > 0 else "o"
        return "re" if vector.real > 0 else "li"

    ways = [way(*end) for end in structure.beams_at(node)]
    if len(ways) == 1:
        return node
    own = way(member, side)
    return f"{node}_{own if ways.count(own) == 1 else structure.members[member].nodes[1 - side]}"


def twin_of(structure: Structure, ask: Ask) -> Ask | None:
    """The same section force in the beam that goes on from this end, if there is just one."""
    assert ask.side is not None
    ends = structure.beams_at(structure.members[ask.owner].nodes[ask.side])
    if [side for _, side in ends] != [1, 0]:
        return None
    name, side = ends[ask.side]
    return Ask(name, ask.quantity, side)


def force_name(structure: Structure, ask: Ask, mark: StateMark, *, shared: bool = False, varies: bool = False) -> str:
    """The name of a reaction or an inner force.

    `shared` says that a section force is the same on both sides of its node.
    N and Q are named after their member if it has no load that changes them, and they do not otherwise vary.
    """
    if ask.quantity in (TURNED_REACTION, TURNED_ALONG_X):
        return mark.on("R" if ask.quantity == TURNED_REACTION else "T", ask.owner)
    if ask.is_reaction:
        return (
            mark.on("M", f"R_{ask.owner}")
            if ask.quantity == "RM"
            else mark.on(ask.owner.upper(), structure.index_of(ask))
        )
    assert ask.side is not None
    member = structure.members[ask.owner]
    if member.bar:
        return mark.on("S", str(bars_of(structure).index(ask.owner) + 1))
    if ask.quantity[0] == "G":
        node = member.nodes[ask.side]
        several = len(structure.beams_at(node)) > (1 if (node, "phi") in structure.restraints else 2)
        place = end_index(structure, ask.owner, ask.side) if several else node
        return mark.on("G", f"{place}_{ask.quantity[1]}")
    if ask.quantity != "M" and not varies and not structure.varies(ask.owner, ask.quantity):
        return mark.on(ask.quantity, "".join(member.nodes))
    return mark.on(ask.quantity, member.nodes[ask.side] if shared else end_index(structure, ask.owner, ask.side))


def movement_name(structure: Structure, ask: Ask, mark: StateMark = PLAIN) -> str:
    if ask.quantity == KINK:
        return mark.on("Deltaphi", ask.owner)
    if ask.side is not None:
        node = structure.members[ask.owner].nodes[ask.side]
        own = not structure.rotates(node) or len(structure.rigid_at(node)) < len(structure.beams_at(node))
        index = end_index(structure, ask.owner, ask.side) if own else node
        apart = index == node and structure.members[ask.owner].hinged(ask.side) and structure.rotates(node)
        return mark.on("phi", f"{node}_S" if apart else index)
    return mark.on(*displacement_name(ask.owner, ask.direction).split("_"))
