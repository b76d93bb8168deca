"""Asks for the quantities of a structure in words, so that each has its place and its positive direction."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations
from string import ascii_lowercase

from klausurwerk.algebra.formula import Sym
from klausurwerk.algebra.units import NONE
from klausurwerk.document.tree import Block, Heading, Paragraph, Text
from klausurwerk.document.wording import Wording
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.loads import LoadOnMember
from klausurwerk.mechanics.structure import KINK, Ask, Structure, numbers_of
from klausurwerk.problem_files.brief import OwnPart
from klausurwerk.working.notation import size_label
from klausurwerk.working.problem import Answer, Part, shares

_CONVENTIONS = {KINK: "phi"}


@cache
def _wording() -> Wording:
    return Wording("templates/frame.j2")


def between(structure: Structure, member: str) -> str:
    """A member as the page names it."""
    return "–".join(structure.members[member].nodes)


def title_of(structure: Structure, member: str) -> str:
    """A bar by its number in the figure, and a beam by its nodes."""
    bars = [name for name, each in structure.members.items() if each.bar]
    return str(bars.index(member) + 1) if member in bars else between(structure, member)


def _tells_place(label: object, place: str) -> bool:
    """Whether the name of a quantity has its node or bar in it, as M_b, B_v and S_2 do."""
    pattern = rf"(?!X_)[A-Za-z]+_(R_)?{re.escape(place)}(__.*)?|{re.escape(place.upper())}(bar)?_[xzvh](__.*)?"
    return isinstance(label, Sym) and re.fullmatch(pattern, label.name) is not None


def _cross(first: Sequence[complex], second: Sequence[complex]) -> bool:
    def parted(line: Sequence[complex], points: Sequence[complex]) -> bool:
        left, right = (((point - line[0]) / (line[1] - line[0])).imag for point in points)
        return left * right < -1e-9

    return parted(first, second) and parted(second, first)


def has_crossing(structure: Structure) -> bool:
    ends = [[structure.points[node] for node in member.nodes] for member in structure.members.values()]
    return any(_cross(*pair) for pair in combinations(ends, 2))


def _has_one_moment(structure: Structure, node: str) -> bool:
    """Whether the node has one bending moment, with one sign."""
    plain = structure.load_at(node, "phi") == 0 and (node, "phi") not in structure.restraints
    sides = [side for _, side in structure.beams_at(node)]
    return len(sides) == 1 or (plain and sides == [1, 0])


def _beside(structure: Structure, member: str, node: str) -> str:
    """On which side of the node a level or upright member lies."""
    way = sum(structure.points[each] for each in structure.members[member].nodes) - 2 * structure.points[node]
    ways = {"re": 1, "li": -1, "u": 1j, "o": -1j}
    return next((name for name, each in ways.items() if abs(way / abs(way) - each) < 1e-9), "")


def phrase(structure: Structure, ask: Ask, label: object, *, moving: bool = False) -> Text:
    """The words for a quantity, as in: das Biegemoment M_b unmittelbar links von b.

    Under a `moving` load, every force needs its end.
    """
    if ask.side is None:
        beams = [between(structure, name) for name, _ in structure.beams_at(ask.owner)]
        placed = _tells_place(label, ask.owner)
        return _wording()("of_node", quantity=ask.quantity, node=ask.owner, label=label, beams=beams, placed=placed)
    member = structure.members[ask.owner]
    node = member.nodes[ask.side]
    axis = 0 if ask.quantity == "N" else 1
    loaded = any(structure.line_load(ask.owner, side)[axis] != 0 for side in (0, 1))
    return _wording()(
        "of_member",
        quantity=ask.quantity,
        label=label,
        bar=member.bar,
        number=title_of(structure, ask.owner),
        placed=_tells_place(label, title_of(structure, ask.owner) if member.bar else node),
        member=between(structure, ask.owner),
        node=node if moving or loaded or ask.quantity in ("M", "phi") else "",
        alone=len(structure.ends_at(node)) == 1 or (ask.quantity == "M" and _has_one_moment(structure, node)),
        beside=_beside(structure, ask.owner, node),
    )


def sign_of(ask: Ask) -> Text:
    """The sentence that says which way a quantity counts."""
    return _wording()("signs", kinds=[_CONVENTIONS.get(ask.quantity, ask.quantity)])


class Asker:
    """States each sign convention once, in the first part that needs it."""

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self._said: set[str] = set()

    def phrases(self, answers: Iterable[Answer]) -> list[Text]:
        return [phrase(self._structure, each.about, each.label) for each in answers if each.about]

    def signs(self, asks: Iterable[Ask | None]) -> Text:
        kinds = dict.fromkeys(_CONVENTIONS.get(ask.quantity, ask.quantity) for ask in asks if ask)
        new = [kind for kind in kinds if kind not in self._said]
        self._said.update(new)
        return (" ", *_wording()("signs", kinds=new)) if new else ()


def load_notes(structure: Structure) -> Text:
    """The sentences of those loads whose kind has a `wording`."""
    notes: Text = ()
    for load in (load for load in structure.loads if load.wording):
        place = between(structure, load.member) if isinstance(load, LoadOnMember) else getattr(load, "node", "")
        numbers = {name: size_label(value, load.dimensions.get(name, NONE)) for name, value in numbers_of(load).items()}
        notes += (" ", *_wording()(load.wording, place=place, **(vars(load) | numbers)))
    return notes


def own_parts(structure: Structure, own: Sequence[OwnPart], answers: Sequence[Answer]) -> Iterator[Part]:
    """The lecturer's parts, filled with the method's boxes for what they ask."""
    asker, boxes = Asker(structure), {each.about: each for each in answers}
    bars = (ask for ask in boxes if ask and ask.quantity == "N" and structure.members[ask.owner].bar)
    boxes = {ask._replace(side=side): boxes[ask] for ask in bars for side in (0, 1)} | boxes
    for index, part in enumerate(own):
        if missing := next((ask for ask in part.asks if ask not in boxes), None):
            cause = f"{missing} gets no box of its own, because it is the same as another asked quantity; leave it out"
            raise ModelError(cause, "parts", index)
        chosen = [boxes[ask] for ask in part.asks] or [Answer(f"part_{index + 1}", None, None, weight=2)]
        if part.points is not None:
            points = shares(part.points, [Fraction(1)] * len(chosen))
            chosen = [replace(each, weight=share, stated=True) for each, share in zip(chosen, points, strict=True)]
        wanted = (" ", *_wording()("wanted", phrases=asker.phrases(chosen))) if part.asks else ()
        remark = (part.solution,) if part.solution and part.asks else ()
        yield Part((part.text, *wanted, *asker.signs(part.asks)), tuple(chosen), remark=remark)


def own_solutions(own: Sequence[OwnPart]) -> Iterator[Block]:
    """A section for each part that a person marks, with what it asks and the lecturer's solution."""
    for index, (letter, part) in enumerate(zip(ascii_lowercase, own, strict=False)):
        if not part.asks:
            yield Heading(_wording()("own_part", letter=letter) or (part.text,), answer=f"part_{index + 1}")
            yield Paragraph((part.solution,) if part.solution else _wording()("by_hand"))
