"""One script with all its fields, to type it in from paper or to correct it."""

from typing import Any

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from klausurwerk.desk.desk import UNREAD, cell_of, field_of
from klausurwerk.desk.exchange import next_copy
from klausurwerk.desk.journal import Change, ConflictError, Standing
from klausurwerk.files.roster import same_id
from klausurwerk.grading.key import KeyField
from klausurwerk.web import showing
from klausurwerk.web.boxes import conflict_words
from klausurwerk.web.site import decide, seen, site, typed, user, variant_of

pages = Blueprint("typing_in", __name__)


def find_script(text: str) -> str | None:
    """The script of that code or Matrikelnummer."""
    desk = site().desk
    if (code := text.replace(" ", "").upper()) in desk.script_variants():
        return code
    present = desk.handed_in()
    own = [script for script, who in desk.identities().items() if who.id and same_id(who.id) == same_id(text)]
    return max(own, key=present.__contains__, default=None)


@pages.get("/bogen")
def choose() -> ResponseReturnValue:
    text = typed("suche")
    if text and (found := find_script(text)):
        return redirect(url_for(".script", script=found))
    complaint = f"Zu „{text}“ gibt es keinen Bogen." if text else ""
    return render_template("choose.html", complaint=complaint, text=text), 404 if text else 200


def _row(script: str, field: KeyField, standing: Standing) -> dict[str, Any]:
    box = site().desk.stack().box(script, field.id)
    cell = cell_of(field, box, standing.value)
    text = "" if cell == UNREAD else cell.text
    return {"field": field, "standing": standing, "text": text, "box": box, "is_open": cell == UNREAD}


@pages.get("/bogen/<script>")
def script(script: str) -> str:
    desk, variant = site().desk, variant_of(script)
    answers, marks = desk.journal.standing("answer", script=script), desk.journal.values("mark", script).get(script, {})
    rows = {each.id: _row(script, each, answers.get((script, each.id), Standing())) for each in variant.fields}
    facts = {"is_named": script in desk.identities(), "is_begun": bool(answers), "marks": marks}
    person = desk.journal.one("person", script)
    return render_template("script.html", script=script, variant=variant, rows=rows, person=person, **facts)


@pages.post("/bogen/<script>/<id>")
def enter(script: str, id: str) -> ResponseReturnValue:
    """Store one field. The page's script asks for JSON, and stays where it is."""
    desk, variant, text = site().desk, variant_of(script, id), typed("text")
    field, place = field_of(variant, id)[1], f"/bogen/{script}#{id}"
    text = showing.right_text(field) if text == "#" and field.kind != "manual" else text
    standing, complaint = desk.journal.one("answer", script, id), ""
    # Where there are scans, an empty line may just not have been looked at. A dash says that the box is empty.
    is_said = (
        bool(text) or standing.value is not None or (field.kind != "manual" and script not in desk.stack().by_script)
    )
    try:
        if is_said and (standing.value or {}) != {"text": text}:
            decide(Change("answer", script, id, {"text": text}, seen()), place=place)
    except ConflictError as error:
        complaint = f"{conflict_words(error)} Dort steht jetzt „{(standing.value or {}).get('text', '')}“."
    if request.accept_mimetypes.best != "application/json":
        return (
            (render_template("error.html", words=complaint), 409)
            if complaint
            else redirect(request.script_root + place, 303)
        )
    reading = showing.reading_of(script, variant, id, text) if is_said else None
    html = render_template("reading.html", reading=reading, complaint=complaint)
    stored = desk.journal.one("answer", script, id)
    return {"seen": stored.id, "text": text, "reading": html}, 409 if complaint else 200


@pages.post("/bogen/<script>/weiterer")
def another_copy(script: str) -> ResponseReturnValue:
    """Where several students wrote the same variant, each needs a script of their own."""
    variant = variant_of(script).id
    name = next_copy(variant, site().desk.script_variants())
    decide(Change("copy", name, "", variant, site().desk.journal.one("copy", name).id), place=f"/bogen/{script}")
    page = request.form.get("page", type=int)
    if page and user().leads:
        return redirect(url_for("sorting.page", id=page, bogen=name), 303)
    return redirect(url_for(".script", script=name), 303)
