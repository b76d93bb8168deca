"""The progress of the marking, and the grades."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from klausurwerk.desk.journal import Change
from klausurwerk.desk.queues import box_stages, sample_record, unmarked
from klausurwerk.desk.rules import overrides_in_force
from klausurwerk.grading.key import KeyField
from klausurwerk.grading.marks import Result
from klausurwerk.grading.overrides import total_points
from klausurwerk.grading.settings import FAILED, GRADES, Settings
from klausurwerk.web.cases import is_read, open_doubts, to_review
from klausurwerk.web.site import decide, for_the_lead, seen, site, user
from klausurwerk.web.sorting import loose_ends

pages = Blueprint("overview", __name__)
_JUST_BELOW = Fraction(3, 200)  # of the exam's points, but at least one point
_STEP = Fraction(1, 2)  # points, in which the pass mark moves


class FieldProgress(NamedTuple):
    """Of all scripts that were handed in, those that `wait` at the desk, and those that lack a scan of the box."""

    field: KeyField
    waiting: int
    unscanned: int = 0
    accepted: int = 0


def _progress(field: KeyField, present: set[str]) -> FieldProgress:
    desk = site().desk
    if field.kind == "manual":
        return FieldProgress(field, len(unmarked(desk, field.id, present)))
    stages, answers = box_stages(desk, field.id), desk.journal.standing("answer", name=field.id)
    counts = Counter(stages.values())
    typed = {script for (script, _), each in answers.items() if each.value is not None}
    return FieldProgress(
        field, counts["open"] + counts["sampled"], len(present - stages.keys() - typed), counts["accepted"]
    )


@pages.get("/")
def overview() -> str:
    desk = site().desk
    present = desk.handed_in()
    return render_template(
        "overview.html",
        present=len(present),
        progress={id: _progress(field, present) for id, field in desk.fields.items()},
        sample=sample_record(desk),
        loose_ends={name: len(each) for name, each in loose_ends(desk).items()},
    )


def _with_pass_mark(settings: Settings, total: Fraction) -> Settings | None:
    """The settings with the pass mark of the form or the address, in points. None if it has none."""
    points = request.values.get("grenze", type=float)
    if points is None:
        return None
    if not 1 <= points < total:
        abort(400)
    return settings.updated(Settings(pass_mark=f"{points:g}"))


def _just_below(results: dict[str, Result]) -> list[tuple[str, Result, str, Fraction]]:
    """Each script that narrowly misses the next grade, with that grade and the points that lack; the failed first."""
    found = []
    for script, result in results.items():
        better = [(least, grade) for grade, least in result.thresholds.items() if least > result.points]
        if better and (lack := min(better)[0] - result.points) <= max(Fraction(1), _JUST_BELOW * result.max_points):
            found.append((script, result, min(better)[1], lack))
    return sorted(found, key=lambda each: (each[1].points, each[0]))


@pages.get("/noten")
def grades() -> str:
    """The part of the overview that needs the marks. It is loaded after the rest, and again as the pass mark moves."""
    desk, (scripts, rules) = site().desk, site().marks.gathered()
    total = total_points(desk.key, rules.dropped)
    stored = rules.settings.thresholds(total)["4,0"]
    rules = replace(rules, settings=_with_pass_mark(rules.settings, total) or rules.settings)
    results = {name: site().marks.result(script, rules) for name, script in scripts.items() if is_read(script)}
    looked_at = desk.journal.values("doubt")
    doubts = {name: len(open_doubts(each, looked_at.get(name, {}))) for name, each in results.items()}
    numbers = range(1, len(desk.key.variants[0].problems) + 1)
    counts = Counter(each.grade for each in results.values())
    return render_template(
        "grades.html",
        results=results,
        unread=[name for name, each in scripts.items() if not each.absent and name not in results],
        reviews=sum(bool(to_review(each, number)) for each in results.values() for number in numbers),
        doubts=sum(doubts.values()),
        weighty=sum(count for name, count in doubts.items() if results[name].best_grade != results[name].grade),
        counts={grade: counts[grade] for grade in (*GRADES, FAILED)},
        thresholds=rules.settings.thresholds(total),
        total=total,
        stored=stored,
        step=_STEP,
        has_scale=bool(site().settings().scale),
        just_below=_just_below(results) if user().leads else [],
        overrides=overrides_in_force(desk),
        standing=desk.journal.one("rule", name="grading"),
    )


@pages.post("/grenze")
@for_the_lead
def set_pass_mark() -> ResponseReturnValue:
    desk, rules = site().desk, site().marks.gathered()[1]
    total = total_points(desk.key, rules.dropped)
    earlier = Settings.model_validate(desk.journal.one("rule", name="grading").value or {})
    settings = _with_pass_mark(earlier, total) or abort(400)
    decide(Change("rule", "", "grading", settings.written(), seen()), place="/")
    return redirect(url_for(".overview"), 303)
