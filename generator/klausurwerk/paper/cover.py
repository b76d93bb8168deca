"""The head of an exam: its cover page, and what every page repeats."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import segno

from klausurwerk.algebra.numbers import german
from klausurwerk.document import tree
from klausurwerk.document.tree import Block, Document
from klausurwerk.document.wording import Wording
from klausurwerk.files.roster import Student
from klausurwerk.paper.scoring import Task, grouped

_TABLE_COLUMNS = 8
_CODED_TITLE, _CODED_DATE = 60, 20  # characters of each in the QR code
_say = Wording("templates/pages/exam.j2")


@dataclass(frozen=True)
class Cover:
    """What the head of an exam says. `variant` is empty for a lone problem, which gets no cover page."""

    title: str
    variant: str = ""
    student: Student | None = None
    institution: str = ""
    examiner: str = ""
    date: str = ""
    duration: str = ""
    aids: str = ""
    notes: tuple[str, ...] = ()
    logo: tree.Picture | None = None
    group: str = ""
    exercise: bool = False
    short_results: bool = False
    corner_codes: bool = False
    work_pages: Mapping[int, int] = field(default_factory=dict)  # how many, by the problem's number

    @property
    def qr_text(self) -> str:
        """What the QR code says. The variant is last, so a program finds it whatever the title holds."""
        return " | ".join(filter(None, (self.title[:_CODED_TITLE], self.date[:_CODED_DATE], self.variant)))


def banner(cover: Cover, *, coded: bool = False) -> list[Block]:
    code: tuple[tuple[bool, ...], ...] = ()
    if coded:
        text = cover.qr_text
        matrix = segno.make_qr(text, error="m", encoding="utf-8", eci=not text.isascii(), mask=2).matrix
        code = tuple(tuple(map(bool, row)) for row in matrix)
    return [tree.Banner(cover.logo, code)] if code or cover.logo else []


def title(cover: Cover, *more: str) -> tree.Title:
    facts = _say.plain("facts", date=cover.date, duration=cover.duration, minutes=cover.duration.isdecimal())
    above = (cover.institution, cover.examiner)
    return tree.Title(tuple(filter(None, above)), cover.title, tuple(filter(None, (*more, facts))))


def cover_page(cover: Cover, tasks: Sequence[Task]) -> Iterator[Block]:
    yield from banner(cover, coded=True)
    yield title(cover)
    number, name = cover.student or ("", "")
    filled = {"name": name, "student": number, "code": cover.variant}
    filled |= {"group": cover.group} if cover.group else {}
    yield tree.Blanks(tuple(tree.Blank("", _say(block), content=text) for block, text in filled.items()), before=32)
    columns = [(str(group[0].number), german(sum(task.points for task in group))) for group in grouped(tasks)]
    columns.append((_say.plain("sum"), german(sum(task.points for task in tasks))))
    for start in range(0, len(columns), _TABLE_COLUMNS):
        numbers, points = (
            [(cell,) for cell in cells] for cells in zip(*columns[start : start + _TABLE_COLUMNS], strict=True)
        )
        rows = ((_say("possible"), *points), (_say("reached"), *[()] * len(points)))
        yield tree.Table("l" + "c" * len(points), (_say("problems"), *numbers), rows, grid=True)
    yield tree.Heading(_say("notes"))
    numbers_asked = any(task.problem.is_asked_as_number(field.answer) for task in tasks for field in task.fields)
    notes = [_say("aids", aids=cover.aids)] if cover.aids else []
    sketches = any(field.answer.canvas for task in tasks for field in task.fields)
    notes.append(_say("note_boxes", sketches=sketches, work_pages=any(cover.work_pages.values())))
    if cover.corner_codes:
        notes.append(_say("note_scan"))
    if numbers_asked:
        notes.append(_say("note_numbers"))
    if any(task.checkpoints for task in tasks):
        notes.append(_say("note_checkpoints"))
    notes += [_say("note_signs"), *((note,) for note in cover.notes)]
    yield tree.Items(tuple(tree.Item("•", note) for note in notes))


def document(cover: Cover, kind: str, blocks: Sequence[Block], pages: int | None) -> Document:
    right = _say.plain("variant", variant=cover.variant, group=cover.group) if cover.variant else ""
    left = _say.plain(f"{kind}_head", title=cover.title)
    return Document(
        ", ".join(filter(None, (left, right))),
        (left, right),
        " · ".join(filter(None, (cover.date, *(cover.student or ())))),
        tuple(blocks),
        pages,
    )
