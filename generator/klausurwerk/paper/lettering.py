"""Sorts a worked solution under the parts of its sheet: a), b), c), in that order.

A method writes sections in the order of its work. A part takes all that comes after the part before it, up to its own
last result. A drawing moves to its letter, and a result that was found earlier is repeated under its own.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from klausurwerk.document import tree
from klausurwerk.document.tree import Block, Text, answers_in, lines_of
from klausurwerk.document.wording import Wording
from klausurwerk.working.problem import Part

_say = Wording("solutions/common.j2")


class PartSolution(NamedTuple):
    title: Text
    blocks: list[Block]


def _taken_apart(blocks: Iterable[Block]) -> Iterator[Block]:
    """The blocks with a display of its own for each line, and a list of its own for each item that is an answer."""
    for block in blocks:
        if isinstance(block, tree.Display):
            for index, line in enumerate(block.lines):
                yield _Continued((line,)) if index else tree.Display((line,))
        elif isinstance(block, tree.Items) and answers_in(block):
            yield from (replace(block, items=(item,)) for item in block.items)
        else:
            yield block


class _Continued(tree.Display):
    """A line that stood in one display with the line before it."""


def _put_together(blocks: Iterable[Block]) -> list[Block]:
    joined: list[Block] = []
    for block in blocks:
        last = joined[-1] if joined else None
        if isinstance(block, _Continued) and isinstance(last, tree.Display):
            joined[-1] = tree.Display((*last.lines, *block.lines))
        elif isinstance(block, tree.Items) and isinstance(last, tree.Items) and answers_in(last):
            joined[-1] = replace(last, items=(*last.items, *block.items))
        else:
            joined.append(tree.Display(block.lines) if isinstance(block, tree.Display) else block)
    return joined


def _section_around(blocks: Sequence[Block], index: int) -> range:
    """From the heading above that block up to the next heading."""
    headings = [number for number, block in enumerate(blocks) if isinstance(block, tree.Heading)]
    start = max((number for number in headings if number <= index), default=0)
    return range(start, min((number for number in headings if number > index), default=len(blocks)))


def _take_by_hand(blocks: list[Block], name: str, asked: set[str]) -> PartSolution:
    """Takes out the section of an answer that a person marks. If that has results too, only its last figure goes."""
    index = next(number for number, block in enumerate(blocks) if name in answers_in(block))
    heading, section = blocks[index], _section_around(blocks, index)
    assert isinstance(heading, tree.Heading)
    inside = blocks[section.start + 1 : section.stop]
    if not any(asked & answers_in(block) for block in inside):
        del blocks[section.start : section.stop]
        return PartSolution(heading.text, inside)
    blocks[index] = replace(heading, answer=None)
    figures = [number for number in section if isinstance(blocks[number], tree.Figures)]
    return PartSolution(_say("drawing"), [blocks.pop(number) for number in figures[-1:]])


def _repeated(earlier: list[PartSolution], names: set[str]) -> Iterator[Block]:
    """The named results, as far as the earlier parts have found them. There they no longer count as answers."""

    def unmarked(line: tree.Line) -> tree.Line:
        return replace(line, answer=None) if line.answer in names else line

    for blocks in (each.blocks for each in earlier):
        for line in (line for line in lines_of(blocks) if line.answer in names):
            last = line.equations[-1]
            result = tree.Equation((last.sides[0], last.sides[-1]), last.rounded)
            yield _Continued((tree.Line((result,), answer=line.answer),))
        choices = [block for block in blocks if isinstance(block, tree.Items) and answers_in(block) & names]
        yield from choices
        blocks[:] = [tree.with_lines(block, unmarked) for block in blocks if block not in choices]


def _title_from_answers(part: Part) -> Text:
    boxes = [each for each in part.answers if each.label is not None]
    quantities = list(dict.fromkeys(each.about.quantity if each.about else "" for each in boxes))
    return _say("results", quantities=quantities, labels=[each.label for each in boxes])


def _run_in(blocks: Sequence[Block], title: Text) -> Iterator[Block]:
    """The blocks with each heading set into the line that follows it. One that repeats the `title` is left out."""
    waiting: Text = ()
    for block in blocks:
        if isinstance(block, tree.Heading):
            waiting = () if block.text == title else _say("run_in", heading=block.text)
            continue
        if waiting and isinstance(block, tree.Paragraph):
            block = replace(block, title=waiting)
        elif waiting:
            yield tree.Paragraph((), leads_on=True, title=waiting)
        waiting = ()
        yield block


def by_parts(solution: Sequence[Block], parts: Sequence[Part]) -> list[PartSolution]:
    """The title and the blocks of each part."""
    blocks = list(_taken_apart(solution))
    names = [{each.name for each in part.answers if each.has_box} for part in parts]
    asked = set().union(*names)
    by_hand = {
        number: _take_by_hand(blocks, part.answers[0].name, asked)
        for number, part in enumerate(parts)
        if not names[number]
    }
    found: list[PartSolution] = []
    start = 0
    for number, (part, own) in enumerate(zip(parts, names, strict=True)):
        if number in by_hand:
            title, taken = by_hand[number]
            found.append(PartSolution(part.title or title, (blocks if not asked and not number else []) + taken))
            continue
        later = set().union(*names[number + 1 :]) - own
        places = [index for index in range(start, len(blocks)) if own & answers_in(blocks[index])]
        end, title = start, _title_from_answers(part)
        if places:
            section = _section_around(blocks, places[-1])
            is_shared = any(later & answers_in(block) for block in blocks[places[-1] + 1 : section.stop])
            end = places[-1] + 1 if is_shared else section.stop
            if isinstance(heading := blocks[section.start], tree.Heading) and section.start >= start:
                title = title if is_shared else heading.text
                blocks[section.start] = replace(heading, text=title) if section.start == start else heading
        end = end if any(names[number + 1 :]) else len(blocks)
        repeated = list(_repeated(found, own))
        lead = [tree.Paragraph(_say("found_above"), leads_on=True)] if repeated else []
        remark = [tree.Paragraph(part.remark)] if part.remark else []
        found.append(PartSolution(part.title or title, [*lead, *repeated, *blocks[start:end], *remark]))
        start = end
    return [PartSolution(title, list(_run_in(_put_together(blocks), title))) for title, blocks in found]
