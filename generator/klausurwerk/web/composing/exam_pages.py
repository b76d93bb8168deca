"""One problem with its form and its pages, and the cover."""

from pathlib import PurePosixPath
from string import ascii_uppercase
from typing import Any

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from klausurwerk.composer import forms
from klausurwerk.composer.exam_text import Value
from klausurwerk.composer.previews import slots_of
from klausurwerk.errors import InputError, KlausurwerkError
from klausurwerk.exam.examfile import ALL_GROUPS, Exam
from klausurwerk.families import catalogue
from klausurwerk.sources.source import Fixed
from klausurwerk.web.composing.page_images import images_of
from klausurwerk.web.composing.workbench import ExamNow, bench

pages = Blueprint("exam", __name__)
_PINNED = "pinned"  # the subfolder


@pages.get("/")
def start() -> ResponseReturnValue:
    return redirect(url_for(".problem", number=1) if ExamNow().text.problems else url_for("choosing.gallery"))


@pages.get("/stand")
def version() -> str:
    """By which an open page notices a change that was made in an editor."""
    return bench().folder.read(bench().folder.exam).version


def _entry(now: ExamNow, number: int) -> dict[str, Any]:
    if not 1 <= number <= len(now.text.problems):
        abort(redirect(url_for(".start"), 303))
    return now.text.problems[number - 1]


def _group(now: ExamNow) -> int:
    letter = request.args.get("gruppe", "A")
    return now.groups.index(letter) if len(letter) == 1 and letter in now.groups else 0


def _kept(entry: dict[str, Any]) -> dict[str, str]:
    """The pinned file of each group that has one, or of all."""
    keep = entry.get("keep")
    return {ALL_GROUPS: keep} if isinstance(keep, str) else keep if isinstance(keep, dict) else {}


def _is_drawn(exam: Exam | None, number: int) -> bool:
    return exam is not None and any(not isinstance(exam.sources[index], Fixed) for index in slots_of(exam, number))


def _back(number: int) -> ResponseReturnValue:
    return redirect(url_for(".problem", number=number, gruppe=request.args.get("gruppe")), 303)


@pages.route("/aufgabe/<int:number>", methods=["GET", "POST"])
def problem(number: int) -> ResponseReturnValue:
    now = ExamNow()
    entry = _entry(now, number)
    own, options, ranges = (
        make(number - 1, entry) for make in (forms.problem_fields, forms.option_fields, forms.range_fields)
    )
    if request.method == "POST":
        now.require_unchanged()
        now.save(now.text.with_values(forms.changes([*own, *options, *ranges], request.form)))
        return _back(number)
    group, kept, shown = _group(now), _kept(entry), None
    try:
        shown = now.exam and list(map(images_of, bench().previews.pages(now.exam, number, group)))
    except KlausurwerkError as error:
        now.fault.append(error)
    file = kept.get(ALL_GROUPS) or kept.get(ascii_uppercase[group]) or entry.get("template")
    return render_template(
        "composer/problem.html",
        now=now,
        listed=now.problems[number - 1],
        group=now.groups[group : group + 1],
        fields={"own": own, "options": options, "ranges": ranges},
        kept=kept,
        is_drawn=_is_drawn(now.exam, number),
        shown=shown,
        file=file if file in bench().folder.own_files() else None,
    )


def _pin(now: ExamNow, number: int, entry: dict[str, Any]) -> str:
    """Writes the draw that is shown, unless it is pinned already, and returns the name of its file."""
    if now.exam is None or "parts" in entry or not _is_drawn(now.exam, number):
        raise InputError("only a problem that is drawn from one template or pool can be kept")
    if name := _kept(entry).get(ascii_uppercase[_group(now)]):
        return name
    folder, template = bench().folder, str(entry.get("template") or "pool").replace("\\", "/")
    # That of an own template stands beside it, since it may name a picture.
    is_own = "template" in entry and template not in catalogue.NAMES
    stem = f"{PurePosixPath(template).with_suffix('')}-{_PINNED}" if is_own else f"{_PINNED}/{template}"
    path = folder.inside(name := folder.free_name(stem))
    folder.write(path, bench().previews.pinned(now.exam, number, _group(now), path), version="")
    return name


def _keeping(now: ExamNow, number: int, action: str) -> Value:
    """The entry `keep` after an action."""
    entry, letter = _entry(now, number), ascii_uppercase[_group(now)]
    if action == "alle":
        return _pin(now, number, entry)
    others = {group: name for group, name in _kept(entry).items() if group not in (letter, ALL_GROUPS)}
    if action == "gruppe":
        others[letter] = _pin(now, number, entry)
    return dict(sorted(others.items())) or None


@pages.post("/aufgabe/<int:number>/<any(neu, alle, gruppe, freigeben):action>")
def draw(number: int, action: str) -> ResponseReturnValue:
    now = ExamNow()
    now.require_unchanged()
    _entry(now, number)
    key, value = ("draw", now.text.new_draw()) if action == "neu" else ("keep", _keeping(now, number, action))
    now.save(now.text.with_values({("problems", number - 1, key): value}))
    return _back(number)


@pages.post("/aufgabe/<int:number>/<any(hoch, runter, entfernen):action>")
def move(number: int, action: str) -> ResponseReturnValue:
    now = ExamNow()
    now.require_unchanged()
    _entry(now, number)
    order = [index for index in range(len(now.text.problems)) if index != number - 1]
    place = min(max(number + {"hoch": -2, "runter": 0, "entfernen": -2}[action], 0), len(order))
    if action != "entfernen":
        order.insert(place, number - 1)
    now.save(now.text.in_order(order))
    return _back(place + 1)


@pages.route("/deckblatt", methods=["GET", "POST"])
def cover() -> ResponseReturnValue:
    now, shown = ExamNow(), list[str]()
    fields = forms.cover_fields(now.data)
    if request.method == "POST":
        now.require_unchanged()
        now.save(now.text.with_values(forms.changes(fields, request.form)))
        return redirect(url_for(".cover"), 303)
    if now.exam and now.totals:
        shown = images_of(bench().previews.cover(now.exam))[:1]
    return render_template("composer/cover.html", now=now, fields=fields, shown=shown)
