"""Ends a method with what is asked of its members: the steps, the parts, and no box for what was only needed."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import takewhile

import sympy

from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.algebra.units import LENGTH, NONE
from klausurwerk.document.tree import Block, Heading, Text, answers_in
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.working.asking import Asker, phrase, sign_of
from klausurwerk.working.fit import MisfitError
from klausurwerk.working.frame.naming import twin_of
from klausurwerk.working.members.asks import KINDS
from klausurwerk.working.members.page import MemberPage
from klausurwerk.working.members.work import POSING, WORDING, MemberWork
from klausurwerk.working.problem import Answer, Definition, Part

_REDUNDANT = re.compile(r"X(_\d+)?")


def work_out(work: MemberWork, movements: Sequence[Block] = ()) -> list[Answer]:
    """Prints a section for each kind of ask that has something to print, and returns the boxes.

    `movements` are the method's sections that only a deflection line needs, and which go in front of that.
    """
    sheet, boxes = work.sheet, list[Answer]()
    for kind in KINDS:
        asks = list(filter(kind.takes, sheet.brief.member_asks))
        if kind.block == "deflection_line":
            sheet.blocks += movements
        sheet.blocks.append(heading := Heading(WORDING(kind.block, quantities=[ask.quantity for ask in asks])))
        for ask in sorted(asks, key=lambda ask: work.members.index(ask.owner)):
            boxes += kind.worked(work, ask)
        if sheet.blocks[-1] is heading:
            sheet.blocks.pop()
    return boxes


def member_parts(sheet: MemberPage, structure: Structure, boxes: Sequence[Answer]) -> list[Part]:
    """A part for each kind of ask. The signs of its boxes go to the sheet's `box_notes`."""
    parts = []
    for each in boxes if not sheet.brief.parts else ():  # a lecturer's parts state them anyway
        if each.of_member and (sign := sign_of(each.of_member)):
            sheet.box_notes.setdefault(each.name, []).append(sign)
    for kind in KINDS:
        if own := tuple(each for each in boxes if each.of_member and kind.takes(each.of_member)):
            parts.append(Part(POSING(kind.block, phrases=Asker(structure).phrases(own)), own))
    return parts


def with_notes(parts: Iterable[Part], notes: Mapping[str, Sequence[Text]]) -> list[Part]:
    """The parts with the sentences that their boxes rest on. Each is said once, and is a definition for later parts."""
    found: list[Part] = []
    said: set[Text] = set()
    for part in parts:
        said.update(each.text for each in part.definitions)
        own = (note for each in part.answers for note in notes.get(each.name, ()))
        new = [note for note in dict.fromkeys(own) if note not in said]
        said.update(new)
        definitions = tuple(
            Definition(each.text, each.needed_by.union(name for name in notes if each.text in notes[name]))
            for each in (*part.definitions, *(Definition(note, frozenset()) for note in new))
        )
        found.append(replace(part, text=_followed_by(part.text, new), definitions=definitions))
    return found


def _followed_by(text: Text, sentences: Sequence[Text]) -> Text:
    return (*text, *(piece for sentence in sentences for piece in (" ", *sentence)))


def _alike(structure: Structure, ask: Ask) -> Iterator[Ask]:
    """The asks that a method may have given one box together with this one, if they have the same value."""
    if ask.quantity == "phi":
        node = ask.owner if ask.side is None else structure.members[ask.owner].nodes[ask.side]
        yield from (Ask(node, "phi"), *(Ask(name, "phi", side) for name, side in structure.beams_at(node)))
    elif ask.side is not None:
        yield from (ask._replace(side=1 - ask.side), *filter(None, [twin_of(structure, ask)]))


class MemberEnding:
    """What a method's `parts` become when its members are asked about. Making one prints the steps."""

    def __init__(self, sheet: MemberPage, structure: Structure, parts: Sequence[Part]) -> None:
        self._sheet, self._structure, self._parts = sheet, structure, parts
        self._exact = Solution(structure.mapped(sheet.resolve))
        self._answers = {each.about: each for part in parts for each in part.answers if each.about}
        boxes = work_out(MemberWork(sheet, structure, self._exact, self._named), self._take_movements())
        self._own_parts = member_parts(sheet, structure, boxes)

    def _box(self, ask: Ask) -> Answer | None:
        if ask in self._answers:
            return self._answers[ask]
        others = (each for each in _alike(self._structure, ask) if each in self._answers)
        return next((self._answers[each] for each in others if self._exact[each] == self._exact[ask]), None)

    def _named(self, ask: Ask) -> Expr:
        if (answer := self._box(ask)) is None:
            raise MisfitError(f"it does not find {ask}, which is needed for what is asked of the members", "ask")
        return symbol(answer.name) * (sympy.S.NegativeOne if answer.negated else 1)

    def _only_needed(self) -> set[str]:
        """The names of the boxes that nobody asked for. A redundant is the method's own."""
        brief = self._sheet.brief
        asked = [self._box(ask) for ask in brief.asks if ask not in brief.only_needed]
        needed = filter(None, map(self._box, brief.only_needed))
        return {each.name for each in needed if each not in asked and not _REDUNDANT.fullmatch(each.name)}

    def _take_movements(self) -> list[Block]:
        """Takes the last sections out of the solution, if they find nothing but movements that nobody asked for."""
        blocks, unasked = self._sheet.blocks, self._only_needed()
        moves = {
            each.name for ask, each in self._answers.items() if each.name in unasked and ask.dimension in (LENGTH, NONE)
        }
        others = {each.name for part in self._parts for each in part.answers if each.about or each.canvas} - moves
        last = max((index for index, block in enumerate(blocks) if others & answers_in(block)), default=len(blocks))
        start = next(
            (index for index in range(last + 1, len(blocks)) if isinstance(blocks[index], Heading)), len(blocks)
        )
        taken = blocks[start:]
        if not any(moves & answers_in(block) for block in taken):
            return []
        del blocks[start:]
        return taken

    def _trimmed(self, part: Part, unasked: Collection[str]) -> Part | None:
        """The part in plain words and without those boxes, or None if no other quantity of the structure is left."""
        kept = tuple(each for each in part.answers if each.name not in unasked)
        if not (asks := [(each.about, each.label) for each in kept if each.about]):
            return None
        for each in kept if not self._sheet.brief.parts else ():
            if each.about and each.about.quantity in ("N", "Q", "M"):
                self._sheet.box_notes.setdefault(each.name, []).append(sign_of(each.about))
        return Part(POSING("values", phrases=[phrase(self._structure, *each) for each in asks]), kept)

    def parts(self, checkpoints: Sequence[Answer]) -> list[Part]:
        """The definitions of a part that loses boxes go to the first later one, if anything still rests on them."""
        unasked, kept, unsaid = self._only_needed(), list[Part](), list[Definition]()
        remaining = [each for part in self._parts for each in part.answers if each.name not in unasked]
        remaining += checkpoints

        def keep(part: Part) -> None:
            said = {each.text for other in (*kept, part) for each in other.definitions}
            new = list({each.text: each for each in unsaid if each.text not in said}.values())
            text = _followed_by(part.text, [each.text for each in new])
            kept.append(replace(part, text=text, definitions=(*part.definitions, *new)))
            unsaid.clear()

        for part in self._parts:
            if not any(each.name in unasked for each in part.answers):
                keep(part)
                continue
            unsaid += [each for each in part.definitions if any(map(each.serves, remaining)) or self._is_drawn(each)]
            if trimmed := self._trimmed(part, unasked):
                keep(trimmed)
        for part in self._own_parts:
            keep(part)
        # A diagram that would come before all results goes behind them.
        leading = list(takewhile(lambda part: not any(each.has_box for each in part.answers), kept))
        return [*kept[len(leading) :], *leading]

    def _is_drawn(self, definition: Definition) -> bool:
        """Whether it may be the sign of a diagram that is asked."""
        has_sketch = any(each.canvas for part in self._parts for each in part.answers)
        return has_sketch and not definition.needed_by.isdisjoint("NQM")
