"""Each problem as HTML, stored with the build, so that an export needs no template and no seed."""

import gzip
import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace

from klausurwerk.document import tree
from klausurwerk.document.tree import Block
from klausurwerk.document.wording import Wording
from klausurwerk.paper import pages
from klausurwerk.paper.cover import Cover
from klausurwerk.paper.marking import marked
from klausurwerk.paper.scoring import Field, Task, grouped
from klausurwerk.render.html import to_html

FORMAT = 1
_say = Wording("templates/pages/exam.j2")


def _has_gap(task: Task, field: Field) -> bool:
    return bool(field.answer.choice) or task.problem.is_asked_as_number(field.answer)


def _question(group: Sequence[Task]) -> Iterator[Block]:
    """The text of a problem with its gaps. A part without a gap stays, because later ones may rest on its words."""
    yield tree.Heading((pages.title_of(group),), level=1)
    for task in group:
        if len(group) > 1:
            yield tree.Heading((task.problem.title,))
        yield from task.problem.statement
        notes = [
            () if any(_has_gap(task, each) for each in fields) else (" ", *_say("no_gap")) for fields in task.parts
        ]
        items = zip(pages.parts_of(task).items, notes, strict=True)
        yield tree.Items(tuple(replace(item, text=item.text + note) for item, note in items))
        yield from pages.givens_of(task)
        if fields := [field for field in task.fields if _has_gap(task, field)]:
            yield tree.Paragraph(_say("gaps", numbers=not all(field.answer.choice for field in fields)))
            yield tree.Blanks(tuple(pages.blank(task, field) for field in fields))
    for appendix in pages.appendices(group):
        yield from appendix


def _problem(cover: Cover, group: Sequence[Task]) -> dict[str, object] | None:
    if not any(_has_gap(task, field) for task in group for field in task.fields):
        return None
    names = {"number": group[0].number, "variant": cover.variant, "group": cover.group}
    return {
        "name": _say.plain("question_name", **names),
        "category": _say.plain("question_category", number=group[0].number),
        "question": asdict(to_html(_question(group))),
        "solution": asdict(to_html(block for task in group for block in marked(task))),
    }


def web_file(cover: Cover, tasks: Sequence[Task]) -> bytes:
    """The problems of a variant as zipped JSON. One without a number or choice to ask for is null."""
    content = {"format": FORMAT, "problems": [_problem(cover, group) for group in grouped(tasks)]}
    return gzip.compress(json.dumps(content).encode(), compresslevel=3, mtime=0)
