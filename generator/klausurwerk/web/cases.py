"""Finds the next sketch, review or doubt that waits for a marker."""

from collections.abc import Mapping
from itertools import dropwhile
from typing import Any

from flask import Blueprint, redirect, request, url_for
from flask.typing import ResponseReturnValue

from klausurwerk.desk.desk import UNREAD
from klausurwerk.desk.queues import unmarked
from klausurwerk.grading.marks import Result
from klausurwerk.grading.scripts import Script
from klausurwerk.web.boxes import in_turn
from klausurwerk.web.site import site, typed, user

pages = Blueprint("cases", __name__)


def _number_of(id: str) -> int:
    problems = site().desk.key.variants[0].problems
    return next(number for number, each in enumerate(problems, 1) if any(field.id == id for field in each.fields))


def _next_sketch(start: str | None, after: str) -> str:
    desk = site().desk
    present = desk.handed_in()
    for field in dropwhile(lambda each: start not in (None, each.id), desk.fields.values()):
        if field.kind == "manual":
            waiting = in_turn(unmarked(desk, field.id, present), after if field.id == start else "")
            if script := site().holds.take(user().name, field.id, waiting):
                return url_for("problems.problem", number=_number_of(field.id), script=script, feld=field.id)
    return url_for("overview.overview")


@pages.get("/skizzen")
@pages.get("/skizzen/<id>")
def next_sketch(id: str | None = None) -> ResponseReturnValue:
    return redirect(_next_sketch(id, request.args.get("nach", "")))


def is_read(script: Script) -> bool:
    """Whether the script was handed in, and all its boxes are known."""
    return not script.absent and UNREAD not in script.cells.values()


def to_review(result: Result, number: int) -> list[str]:
    """The fields of a problem that the grading leaves to a person, apart from those that are not looked at yet."""
    fields = result.script.variant.problems[number - 1].fields
    marks = ((field.id, result.marks[field.id]) for field in fields)
    return [id for id, mark in marks if mark.open and mark.judgement.code not in ("unread", "unmarked")]


def open_doubts(result: Result, looked_at: Mapping[str, Any]) -> list[int]:
    """The problems with a doubt that nobody has looked at."""
    return list(dict.fromkeys(number for number, _ in result.doubts if str(number) not in looked_at))


def _next_case(kind: str, after: str) -> str:
    """The next review or doubt behind `after`, such as K7QM/2. A doubt is `wichtig` if it may change a grade."""
    (scripts, rules), looked_at = site().marks.gathered(), site().desk.journal.values("doubt")
    last_script, _, last_number = after.partition("/")
    for name in [last_script, *in_turn(sorted(scripts), last_script)]:
        if name not in scripts or not is_read(scripts[name]):
            continue
        result = site().marks.result(scripts[name], rules)
        if kind == "offen":
            numbers = [each for each in range(1, len(result.script.variant.problems) + 1) if to_review(result, each)]
        elif kind == "zweifel" or result.best_grade != result.grade:
            numbers = open_doubts(result, looked_at.get(name, {}))
        else:
            numbers = []
        for number in numbers:
            is_behind = name == last_script and last_number.isdecimal() and number <= int(last_number)
            if not is_behind and site().holds.take(user().name, f"{kind} {number}", [name]):
                return url_for("problems.problem", number=number, script=name, fall=kind)
    return url_for("overview.overview")


@pages.get("/faelle/<any(offen, zweifel, wichtig):kind>")
def next_case(kind: str) -> ResponseReturnValue:
    return redirect(_next_case(kind, typed("nach", 20)))
