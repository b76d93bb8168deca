"""One problem of one script beside its solution: sketches, Rechenweg, reviews and doubts."""

from collections.abc import Iterator, Mapping
from typing import Any

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from pydantic import ValidationError

from klausurwerk.algebra.numbers import german
from klausurwerk.desk.journal import Change, ConflictError
from klausurwerk.desk.rules import as_stored
from klausurwerk.desk.stack import Leaf
from klausurwerk.grading.key import KeyField, exact_points
from klausurwerk.grading.overrides import Decision
from klausurwerk.grading.results.slip_words import slip_words
from klausurwerk.web import showing
from klausurwerk.web.boxes import conflict_words
from klausurwerk.web.cases import to_review
from klausurwerk.web.pictures import solution_pages
from klausurwerk.web.site import decide, seen, site, typed, variant_of

pages = Blueprint("problems", __name__)
_LONGEST_NOTE = 1000  # characters


class _FormError(Exception):
    """What is wrong with a filled form, in German."""


def _decision(field: KeyField, earlier: Mapping[str, Any]) -> dict[str, Any] | None:
    """The form's mark for a field. What the form cannot show of the `earlier` one stays, unless it is changed."""
    points, note = typed(f"points {field.id}", 20), typed(f"note {field.id}", _LONGEST_NOTE)
    ticked = [str(n) for n in range(1, len(field.criteria) + 1) if str(n) in request.form.getlist(f"met {field.id}")]
    mark: dict[str, Any] = {"note": note}
    if points and not (ticked and points == "0"):
        mark["points"] = points
    elif ticked:
        mark["criteria"] = {number: earlier.get("criteria", {}).get(number) for number in ticked}
    elif "verdict" in earlier:
        mark["verdict"] = earlier["verdict"]
    try:
        decision = Decision.model_validate(mark)
    except ValidationError:
        decision = None
    if decision is None or (decision.points or 0) > exact_points(field.points):
        raise _FormError(f"Für {field.id} gibt es 0 bis {german(field.points)} Punkte, aber nicht „{points}“.")
    if field.id == request.args.get("feld") and not decision.settles:
        raise _FormError(f"Haken Sie für {field.id} die erfüllten Kriterien ab, oder geben Sie Punkte ein, auch 0.")
    return as_stored(decision)


def _changes(script: str, number: int, fields: list[KeyField]) -> Iterator[Change]:
    """Only what the marker has changed is stored, so two can work on different fields of one problem."""
    for field in (each for each in fields if f"seen {each.id}" in request.form):
        id = field.id
        shown = site().desk.journal.value_of(seen(f"seen {id}"))
        if (mark := _decision(field, shown or {})) != shown:
            yield Change("mark", script, id, mark, seen(f"seen {id}"))
        if f"text {id}" in request.form and typed(f"text {id}") != typed(f"shown {id}"):
            yield Change("answer", script, id, {"text": typed(f"text {id}")}, seen(f"answer seen {id}"))
    if request.args.get("fall") in ("zweifel", "wichtig"):
        yield Change("doubt", script, str(number), True)


def _leaves(script: str, variant: str, number: int, focus: str | None) -> list[Leaf]:
    """The student's pages for a problem: first that of the field in `focus`, then the others, then loose ones."""
    desk = site().desk
    sheet = desk.maps.get(variant)
    own = sheet.problems.get(number, []) if sheet else []
    first = sheet.fields[focus].page if sheet and focus in sheet.fields else None
    leaves = desk.stack().by_script.get(script, [])
    printed = [leaf for leaf in leaves if leaf.sheet_page in own]
    printed.sort(key=lambda leaf: (leaf.sheet_page != first, leaf.sheet_page))
    return printed + [leaf for leaf in leaves if leaf.sheet_page is None and leaf.problem in (0, number)]


def _onward(number: int, script: str) -> str:
    if focus := request.args.get("feld"):
        return url_for("cases.next_sketch", id=focus, nach=script)
    if (kind := request.args.get("fall")) in ("offen", "zweifel", "wichtig"):
        return url_for("cases.next_case", kind=kind, nach=f"{script}/{number}")
    return url_for(".problem", number=number, script=script)


@pages.route("/aufgabe/<int:number>/<script>", methods=["GET", "POST"])
def problem(number: int, script: str) -> ResponseReturnValue:
    focus, desk = request.args.get("feld"), site().desk
    variant, complaint, status = variant_of(script, focus), "", 200
    if not 1 <= number <= len(variant.problems):
        abort(404)
    own = variant.problems[number - 1]
    if request.method == "POST":
        try:
            decide(*_changes(script, number, own.fields))
            return redirect(_onward(number, script), 303)
        except _FormError as error:
            complaint, status = str(error), 400
        except ConflictError as error:
            complaint, status = conflict_words(error), 409
    result = site().marks.of_one(script)
    if result is None:
        return render_template("error.html", words="Dieser Bogen gilt als nicht abgegeben."), 404
    doubts = [doubt for each, doubt in result.doubts if each == number]
    return render_template(
        "problem.html",
        number=number,
        script=script,
        problem=own,
        result=result,
        focus=focus,
        complaint=complaint,
        refill=request.form if status == 400 else None,
        marks={id: each for (_, id), each in desk.journal.standing("mark", script=script).items()},
        answers={id: each for (_, id), each in desk.journal.standing("answer", script=script).items()},
        urgent=[focus] if focus else to_review(result, number) or [id for doubt in doubts for id in doubt.fields],
        slips=[(showing.as_html(slip_words(each.slip)), each) for at, each in result.slips if at == number],
        doubts=doubts,
        leaves=_leaves(script, variant.id, number, focus),
        solution=solution_pages(variant.id, number, focus),
        onward=_onward(number, script),
    ), status
