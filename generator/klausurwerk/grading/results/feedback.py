"""The page that a student sees at the Klausureinsicht."""

import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache

from klausurwerk.algebra.evaluate import unit_value
from klausurwerk.algebra.formula import Formula, Sym, undotted
from klausurwerk.algebra.numbers import decimal, german, with_unit
from klausurwerk.algebra.parser import notation
from klausurwerk.document.tree import Block, Document, Heading, Item, Items, Paragraph, Picture, Table, Text, Title
from klausurwerk.document.wording import Wording
from klausurwerk.grading.answer.verdict import Judgement
from klausurwerk.grading.key import KeyField, exact_points, parse_exact
from klausurwerk.grading.marks import Mark, Result
from klausurwerk.grading.results.slip_words import slip_words
from klausurwerk.typeset.boxes import Box
from klausurwerk.typeset.lower import lower

_LONGEST = 400  # characters of an answer or a note


@cache
def _wording() -> Wording:
    return Wording("templates/pages/feedback.j2")


def _breakable(text: str) -> str:
    """The text, cut off if it is long, and with a space in every long run of characters, so that it fits the line."""
    shown = re.sub(r"(\S{30})(?=\S{10})", r"\1 ", text[:_LONGEST])
    return f"{shown} …" if len(text) > _LONGEST else shown


def _number(value: float, unit: str) -> Formula:
    return with_unit(decimal(Fraction(repr(float(value)))), unit)


def label_of(field: KeyField) -> Box | None:
    """The symbol in front of the box."""
    return lower(undotted(notation(field.label)), slash=True) if field.label else None


def right_value(field: KeyField) -> Formula | str | None:
    """The key's answer. That of a choice is a text, and a sketch has none."""
    if field.value is not None:
        return _number(field.value, field.unit)
    if field.kind == "choice" or not field.exact:
        return field.exact
    return undotted(parse_exact(field.exact))


def reason_words(field: KeyField, judgement: Judgement) -> Text:
    """The reason for a verdict, in German."""
    details = dict(judgement.details)
    recomputed = details.pop("recomputed", None)
    own = None
    if isinstance(recomputed, float) and field.kind == "number":
        number = recomputed / float(unit_value(field.unit).value)
        own = _number(number % field.period if field.period else number, field.unit)
    if isinstance(earned := details.pop("earned", None), dict):
        details["criteria"] = [
            (each.text, german(earned.get(number, Fraction(0))), german(exact_points(each.points)))
            for number, each in enumerate(field.criteria, 1)
        ]
    if "symbol" in details:
        details["symbol"] = Sym(str(details["symbol"]))
    return _wording()("reason", code=judgement.code, own=own, **details)


def _item(field: KeyField, mark: Mark) -> Item:
    say, judgement = _wording(), mark.judgement
    text = say(
        "field",
        id=field.id,
        label=label_of(field) or "",
        answer=_breakable(mark.answer),
        right=right_value(field),
        manual=field.kind == "manual",
        verdict=judgement.verdict,
        partly=0 < mark.points < mark.max_points,
        code=judgement.code,
        reason=reason_words(field, judgement),
        note=_breakable(mark.note),
    )
    return Item("•", text, say.plain("margin", points=german(mark.points), most=german(mark.max_points)))


def _problems(result: Result, crops: Mapping[int, Sequence[Picture]]) -> Iterator[Block]:
    say = _wording()
    for number, problem in enumerate(result.script.variant.problems, 1):
        marks = [result.marks[field.id] for field in problem.fields]
        sums = {
            "points": german(sum(mark.points for mark in marks)),
            "most": german(sum(mark.max_points for mark in marks)),
        }
        yield Heading(say("problem", number=number, title=problem.title), aside=say.plain("margin", **sums))
        yield from crops.get(number, ())
        for slip, fields, cost in (each for own, each in result.slips if own == number):
            yield Paragraph(say("charged", slip=slip_words(slip), fields=fields, cost=german(cost)))
        if any(own == number for own, _ in result.doubts):
            yield Paragraph(say("doubt"))
        yield Items(tuple(map(_item, problem.fields, marks)), ragged=True)


def feedback(title: str, result: Result, crops: Mapping[int, Sequence[Picture]] | None = None) -> Document:
    """`crops` show what the student wrote, by the problem's number."""
    say, script = _wording(), result.script
    who = say.plain("who", name=script.name, id=script.id, variant=script.variant.id)
    total = say(
        "total",
        points=german(result.points),
        most=german(result.max_points),
        grade=result.grade,
        provisional=result.provisional,
    )
    cells = [(say("grade"), say("from")), *(((grade,), (german(least),)) for grade, least in result.thresholds.items())]
    head, row = zip(*cells, strict=True)
    blocks = [Title((title,), say.plain("title"), (who,)), Paragraph(total), *_problems(result, crops or {})]
    blocks += [Heading(say("scale")), Table("l" + "c" * len(result.thresholds), head, (row,))]
    return Document(
        f"{say.plain('title')}: {title}", (title, say.plain("variant", variant=script.variant.id)), who, tuple(blocks)
    )
