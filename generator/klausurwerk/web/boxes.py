"""Box by box over the whole cohort."""

from bisect import bisect_right
from itertools import dropwhile

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from klausurwerk.desk.desk import field_of
from klausurwerk.desk.journal import Change, ConflictError
from klausurwerk.desk.queues import waiting_boxes
from klausurwerk.web import showing
from klausurwerk.web.site import decide, seen, site, typed, user, variant_of

pages = Blueprint("boxes", __name__)


def in_turn(scripts: list[str], after: str) -> list[str]:
    """The sorted scripts, starting behind one and without it. So what is skipped comes last."""
    start = bisect_right(scripts, after)
    return [script for script in (*scripts[start:], *scripts[:start]) if script != after]


def _next_address(start: str | None, after: str) -> str:
    """That of the next box of this field or a later one, or else of the overview."""
    desk, everything = site().desk, request.args.get("alle")
    for field in dropwhile(lambda each: start not in (None, each.id), desk.fields.values()):
        if field.kind != "manual":
            waiting = waiting_boxes(desk, field.id, all_accepted=bool(everything))
            if script := site().holds.take(user().name, field.id, in_turn(waiting, after if field.id == start else "")):
                return url_for(".box", id=field.id, script=script, alle=everything)
    return url_for("overview.overview")


@pages.get("/feld")
@pages.get("/feld/<id>")
def next_box(id: str | None = None) -> ResponseReturnValue:
    if id is not None and id not in site().desk.fields:
        abort(404)
    return redirect(_next_address(id, request.args.get("nach", "")))


@pages.route("/feld/<id>/<script>", methods=["GET", "POST"])
def box(id: str, script: str) -> ResponseReturnValue:
    desk, variant = site().desk, variant_of(script, id)
    field, scans = field_of(variant, id)[1], desk.stack().box(script, id)
    if scans is None or field.kind == "manual":
        return redirect(url_for("typing_in.script", script=script, _anchor=id))
    text, complaint, status = None, "", 200
    if request.method == "POST":
        text = showing.right_text(field) if "as_key" in request.form else typed("text")
        try:
            if text:
                decide(Change("answer", script, id, {"text": "" if text == "-" else text}, seen()))
                return redirect(_next_address(id, script), 303)
            complaint, status = "Tippen Sie ab, was im Kasten steht, oder einen Strich (-), wenn dort nichts gilt.", 400
        except ConflictError as error:
            complaint, status = conflict_words(error), 409
    standing = desk.journal.one("answer", script, id)
    if text is None:
        text = (standing.value["text"] or "-") if standing.value else scans.reading or ""
    shown = {
        "field": field,
        "script": script,
        "scans": scans,
        "standing": standing,
        "text": text,
        "complaint": complaint,
    }
    left = len(waiting_boxes(desk, id, all_accepted=bool(request.args.get("alle"))))
    reading = showing.reading_of(script, variant, id, text) if text else None
    return render_template("box.html", left=left, reading=reading, **shown), status


def conflict_words(error: ConflictError) -> str:
    return f"Nicht gespeichert: {error.marker or 'Jemand'} hat hier inzwischen entschieden. Prüfen Sie den neuen Stand."


@pages.get("/lesung/<id>/<script>")
def reading(id: str, script: str) -> str:
    variant, text = variant_of(script, id), typed("text")
    return render_template("reading.html", reading=showing.reading_of(script, variant, id, text) if text else None)
