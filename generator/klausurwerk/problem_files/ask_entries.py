"""Reads what a structure file asks, such as b.uz, ab.M@1/3 or ab.M(x)."""

from collections.abc import Collection

from klausurwerk.errors import InputError, unknown
from klausurwerk.files.yamlfile import YamlFile
from klausurwerk.mechanics.member_asks import AT_A_POINT, AT_A_SHARE, END_FORCES, FUNCTIONS, OF_THE_WHOLE, MemberAsk
from klausurwerk.mechanics.structure import KINK, MEMBER_QUANTITIES, NODE_QUANTITIES, Ask, Structure
from klausurwerk.mechanics.subdivide import pieces_of
from klausurwerk.mechanics.supports import TURNED_ALONG_X, TURNED_REACTION
from klausurwerk.problem_files.inner_loads import as_in_file

_OF_A_NODE = (*NODE_QUANTITIES, KINK, TURNED_REACTION)


class AskReader:
    """For one entry, which stands at `place` in the file. The structure's members are divided already."""

    def __init__(self, file: YamlFile, structure: Structure, text: str, *place: str | int) -> None:
        self.file, self.structure, self.text, self.place = file, structure, text, place

    def _error(self, cause: str) -> InputError:
        return self.file.error(cause, *self.place)

    def _check_known(self, what: str, name: str, valid: Collection[str]) -> None:
        if name not in valid:
            raise self._error(unknown(what, name, valid))

    def read(self, nodes: Collection[str], members: Collection[str]) -> Ask | MemberAsk:
        """`nodes` and `members` are the names that the file has."""
        ask = MemberAsk.read(self.text)
        if ask is None:
            raise self._error(f"cannot read '{self.text}'; ask as in b.uz, ab.M@0, ab.M@1/3, ab.M(x) or ab.M_max")
        is_member = bool(pieces_of(self.structure, ask.owner))
        member, _, point = ask.owner.rpartition(".")
        if not is_member and ask.owner not in nodes and pieces_of(self.structure, member):
            return self._at_point(ask._replace(owner=member, point=point))
        of_members_only = ask.share is not None or ask.quantity in (*FUNCTIONS, *OF_THE_WHOLE)
        if of_members_only or (is_member and not (ask.owner in nodes and ask.quantity in _OF_A_NODE)):
            if not is_member:
                self._check_known("member", ask.owner, members)
            return self._of_member(ask)
        self._check_known("node", ask.owner, nodes)
        return self._of_node(Ask(ask.owner, ask.quantity))

    def _of_node(self, ask: Ask) -> Ask:
        structure, node = self.structure, ask.owner
        if ask.quantity != TURNED_ALONG_X or ask not in structure.reactions:
            self._check_known("node quantity", ask.quantity, _OF_A_NODE)
        if ask.is_reaction and node not in structure.supports:
            raise self._error(f"node {node} has no support, so it has no reaction")
        if ask.quantity == KINK and (len(structure.beams_at(node)) != 2 or len(structure.rigid_at(node)) == 2):
            raise self._error(f"a kink needs two beams with a hinge between them, unlike at node {node}")
        if ask.quantity == "phi" and not structure.rotates(node):
            member, side = structure.ends_at(node)[0]
            advice = f"ask for one member's end, as in {as_in_file(member)}.phi@{side}"
            raise self._error(f"every member is hinged at node {node}; {advice}")
        if ask.quantity == TURNED_REACTION and structure.supports[node].own_z == (0, 1):
            return Ask(node, "Rz")
        return ask

    def _at_point(self, ask: MemberAsk) -> MemberAsk:
        member = self.structure.members[pieces_of(self.structure, ask.owner)[0]]
        if member.section is None:
            raise self._error(f"a stress at point {ask.point} needs the 'section' of member {ask.owner}")
        self._check_known("point", ask.point, member.section.points)
        self._check_known("stress", ask.quantity, AT_A_POINT)
        if ask.share is None or ask.share > 1:
            raise self._error(f"'{self.text}' needs its place as a share of the length from 0 to 1, such as @1/2")
        return ask

    def _of_member(self, ask: MemberAsk) -> Ask | MemberAsk:
        structure, pieces, text = self.structure, pieces_of(self.structure, ask.owner), self.text
        self._check_known("member quantity", ask.quantity, (*AT_A_SHARE, *END_FORCES, *FUNCTIONS, *OF_THE_WHOLE))
        member = structure.members[pieces[0]]
        if ask.quantity == "sigma" and member.area is None:
            raise self._error(f"a stress needs the area 'A' of member {ask.owner}")
        if ask.quantity in (*FUNCTIONS, *OF_THE_WHOLE):
            if ask.share is not None:
                raise self._error(f"{ask.quantity} belongs to the whole member; leave out @{ask.share}")
            return ask
        is_constant = ask.quantity in ("N", "sigma", "epsilon") and len(pieces) == 1
        is_constant = is_constant and not structure.varies(pieces[0], "N")
        if ask.share is None and not (is_constant and (member.bar or ask.quantity != "N")):
            raise self._error(f"'{text}' needs the member's end: {text}@0 or {text}@1, or a share such as @1/3")
        if ask.share is not None and ask.share > 1:
            raise self._error(f"in '{text}', the place must be a share of the member's length from 0 to 1")
        at_an_end = ask.share in (None, 0, 1)
        if ask.quantity in END_FORCES and not at_an_end:
            raise self._error(f"{ask.quantity} is the force of a node on the member's end: @0 or @1")
        if ask.quantity in MEMBER_QUANTITIES and (at_an_end or is_constant):
            side = int(ask.share == 1)
            return Ask(pieces[-side], ask.quantity, side)
        return ask
