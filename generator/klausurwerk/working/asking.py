"""Asks for the quantities of a structure in words, so that each has its place and its positive direction."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations
from string import ascii_lowercase

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import Formula, Sym
from klausurwerk.algebra.numbers import is_exact
from klausurwerk.algebra.symbolic import Expr, fraction, symbol
from klausurwerk.algebra.units import NONE
from klausurwerk.document.tree import Block, Heading, Paragraph, Text
from klausurwerk.document.wording import Wording
from klausurwerk.drawing.line_loads import is_projected, polynomial_runs
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.course_loads import PolynomialLoad, ProjectedLoad
from klausurwerk.mechanics.loads import LoadOnMember
from klausurwerk.mechanics.member_asks import MemberAsk
from klausurwerk.mechanics.structure import KINK, Ask, Structure, numbers_of
from klausurwerk.mechanics.subdivide import pieces_of
from klausurwerk.mechanics.supports import TURNED_ALONG_X, TURNED_REACTION
from klausurwerk.problem_files.brief import OwnPart
from klausurwerk.working.notation import size_label
from klausurwerk.working.problem import Answer, Part, shares

# The quantities that count like another, or whose own words say how they count
_CONVENTIONS = {KINK: "phi", "N(x)": "N", "Q(x)": "Q", "M(x)": "M", "w(x)": "w", "M_max": "M", "Fx": "G", "Fz": "G"}
_CONVENTIONS |= dict.fromkeys((TURNED_REACTION, TURNED_ALONG_X, "x_max", "tau", "sigma_1", "sigma_2", "sigma_v"), "")
_CONVENTIONS |= {"epsilon": "dl"}
TURNED = (TURNED_REACTION, TURNED_ALONG_X)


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


def turned_way(structure: Structure, ask: Ask) -> complex:
    """The direction on the page in which the force R or T of a turned support counts."""
    down = complex(*(float(structure.givens.sample(part)) for part in structure.supports[ask.owner].own_z))
    return structure.sense(ask) * (down if ask.quantity == TURNED_REACTION else down * -1j)


def way_in_words(structure: Structure, ask: Ask) -> Text:
    """That direction, as in: nach links oben."""
    way = turned_way(structure, ask)
    return _wording()("way", right=round(way.real, 9), down=round(way.imag, 9))


def phrase(structure: Structure, ask: Ask, label: object, *, moving: bool = False) -> Text:
    """The words for a quantity, as in: das Biegemoment M_b unmittelbar links von b.

    Under a `moving` load, every force needs its end.
    """
    if ask.side is None:
        beams = [between(structure, name) for name, _ in structure.beams_at(ask.owner)]
        placed = _tells_place(label, ask.owner)
        words = _wording()("of_node", quantity=ask.quantity, node=ask.owner, label=label, beams=beams, placed=placed)
        if ask.quantity in TURNED:
            return (*words, " ", *_wording()("positive_way", way=way_in_words(structure, ask)))
        return words
    member = structure.members[ask.owner]
    node = member.nodes[ask.side]
    loaded = structure.varies(ask.owner, ask.quantity)
    return _wording()(
        "of_member",
        quantity=ask.quantity,
        label=label,
        bar=member.bar,
        rope=member.rope,
        number=title_of(structure, ask.owner),
        placed=_tells_place(label, title_of(structure, ask.owner) if member.bar else node),
        member=between(structure, ask.owner),
        node=node if moving or loaded or ask.quantity in ("M", "phi") else "",
        alone=len(structure.ends_at(node)) == 1 or (ask.quantity == "M" and _has_one_moment(structure, node)),
        beside=_beside(structure, ask.owner, node),
    )


def member_phrase(structure: Structure, ask: MemberAsk, labels: Sequence[object]) -> Text:
    """The words for what is asked of a member as it was written. A function has a label for each piece."""
    pieces = pieces_of(structure, ask.owner)
    first, last = structure.members[pieces[0]], structure.members[pieces[-1]]
    share = ask.share or Fraction(0)
    return _wording()(
        "of_whole_member",
        quantity=ask.quantity,
        labels=labels,
        kind="rope" if first.rope else "bar" if first.bar else "beam",
        member=title_of(structure, pieces[0]) if first.bar else f"{first.start}–{last.end}",
        start=first.start,
        node=first.start if ask.share == 0 else last.end if ask.share == 1 else "",
        share=arrange(sympy.Rational(share)) if 0 < share < 1 else None,
        point=ask.point,
    )


def sign_of(ask: Ask | MemberAsk) -> Text:
    """The sentence that says which way a quantity counts."""
    kind = _CONVENTIONS.get(ask.quantity, ask.quantity)
    return _wording()("signs", kinds=[kind]) if kind else ()


class Asker:
    """States each sign convention once, in the first part that needs it."""

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self._said: set[str] = set()

    def phrases(self, answers: Iterable[Answer]) -> list[Text]:
        """The words for each quantity. Boxes for the pieces of one member have them in common."""
        answers, found = list(answers), dict[object, Text]()
        for index, each in enumerate(answers):
            if each.of_member:
                labels = [other.label for other in answers if other.of_member == each.of_member]
                found[each.of_member] = member_phrase(self._structure, each.of_member, labels)
            elif each.about:
                found[index] = phrase(self._structure, each.about, each.label)
        return list(found.values())

    def signs(self, asks: Iterable[Ask | MemberAsk | None]) -> Text:
        kinds = dict.fromkeys(_CONVENTIONS.get(ask.quantity, ask.quantity) for ask in asks if ask)
        new = [kind for kind in kinds if kind and kind not in self._said]
        self._said.update(new)
        return (" ", *_wording()("signs", kinds=new)) if new else ()


def _polynomial_note(structure: Structure, name: Formula, run: Sequence[PolynomialLoad]) -> Text:
    """The formula of a polynomial load, and where its x begins."""
    load, points = run[0], structure.points
    start, end = structure.members[load.member].start, structure.members[run[-1].member].end
    along = (points[end] - points[start]) / abs(points[end] - points[start])
    zero = points[start] - along * float(structure.givens.sample(load.first))
    has_bare_numbers = any(each != 0 and not each.free_symbols for each in load.coefficients)
    return _wording()(
        "polynomial_load",
        place=f"{start}–{end}",
        name=name,
        formula=arrange(load.at(symbol("x")), decimals=has_bare_numbers and _are_short(load.coefficients)),
        origin=min(points, key=lambda node: abs(points[node] - zero)),
        towards=end,
        direction=load.direction,
        projected=is_projected(structure, load),
        slanted=0 not in structure.span(load.member),
        in_metres=has_bare_numbers or not structure.lengths[load.member].free_symbols,
        in_kilonewtons=has_bare_numbers,
    )


def _are_short(numbers: Iterable[Expr]) -> bool:
    return all(each.is_Rational and is_exact(fraction(each)) for each in numbers)


def notes_name_the_fibre(structure: Structure) -> bool:
    """Whether the `load_notes` refer to the dashed fibre, so that the figure must have it."""
    return any(isinstance(load, PolynomialLoad) and load.direction == "n" for load in structure.loads)


def load_notes(structure: Structure) -> Text:
    """The sentences about loads per projection, polynomial loads, and those whose kind has a `wording`."""
    notes: Text = ()
    for direction in "zx":
        loads = (each for each in structure.loads if isinstance(each, ProjectedLoad) and each.direction == direction)
        if places := list(dict.fromkeys(between(structure, load.member) for load in loads)):
            notes += (" ", *_wording()("projected_load", places=places, direction=direction))
    for name, run in polynomial_runs(structure).items():
        notes += (" ", *_polynomial_note(structure, name, run))
    for load in (load for load in structure.loads if load.wording):
        place = between(structure, load.member) if isinstance(load, LoadOnMember) else getattr(load, "node", "")
        numbers = {name: size_label(value, load.dimensions.get(name, NONE)) for name, value in numbers_of(load).items()}
        notes += (" ", *_wording()(load.wording, place=place, **(vars(load) | numbers)))
    return notes


def own_parts(structure: Structure, own: Sequence[OwnPart], answers: Sequence[Answer]) -> Iterator[Part]:
    """The lecturer's parts, filled with the method's boxes for what they ask."""
    asker, single = Asker(structure), {each.about: each for each in answers if each.about}
    bars = (ask for ask in single if ask.quantity == "N" and structure.members[ask.owner].bar)
    single = {ask._replace(side=side): single[ask] for ask in bars for side in (0, 1)} | single
    boxes: dict[Ask | MemberAsk, list[Answer]] = {ask: [each] for ask, each in single.items()}
    for each in answers:
        if each.of_member:
            boxes.setdefault(each.of_member, []).append(each)
    for index, part in enumerate(own):
        if missing := next((ask for ask in part.asks if ask not in boxes), None):
            cause = f"{missing} gets no box of its own, because it is the same as another asked quantity; leave it out"
            raise ModelError(cause, "parts", index)
        chosen = [each for ask in part.asks for each in boxes[ask]]
        chosen = chosen or [Answer(f"part_{index + 1}", None, None, weight=2)]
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
