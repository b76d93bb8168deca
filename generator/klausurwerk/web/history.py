"""Who decided what and when, the way back, and the markers' links."""

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from klausurwerk.desk.journal import ConflictError
from klausurwerk.web.access import DeskUser
from klausurwerk.web.site import LARGEST_ID, for_the_lead, site, typed, user

pages = Blueprint("history", __name__)
_SHOWN = 100  # actions on a page
_LONGEST_NAME = 60  # characters


def _own_name() -> str | None:
    """The marker whose actions the user may see and undo, or None for all."""
    return None if user().leads else user().name


@pages.get("/verlauf")
def history() -> str:
    before = min(abs(request.args.get("vor", LARGEST_ID, int)), LARGEST_ID)
    actions = site().desk.journal.actions(_SHOWN, before=before, marker=_own_name())
    return render_template("history.html", actions=actions, has_more=len(actions) == _SHOWN)


@pages.post("/zurueck")
@pages.post(f"/zurueck/<int(max={LARGEST_ID}):id>")
def undo(id: int | None = None) -> ResponseReturnValue:
    """Undo that action, or else the user's last one, and show where it was made."""
    journal = site().desk.journal
    if id is None:
        found = journal.actions(1, marker=user().name, undone=False)
    else:
        found = [each for each in journal.actions(1, before=id + 1, marker=_own_name()) if each.id == id] or abort(404)
    if not found:
        return render_template(
            "error.html", words="Sie haben noch nichts entschieden, was sich zurücknehmen ließe."
        ), 409
    try:
        journal.undo(found[0].id, user().name)
    except ConflictError:
        words = "Das ist schon zurückgenommen, oder es gibt dazu eine spätere Entscheidung."
        return render_template("error.html", words=words), 409
    return redirect(request.script_root + found[0].place, 303)


@pages.route("/team", methods=["GET", "POST"])
@for_the_lead
def team() -> ResponseReturnValue:
    links = site().links
    if request.method == "GET":
        return render_template("team.html", links=links)
    name = typed("name", _LONGEST_NAME)
    if not name or name == user().name:
        return render_template(
            "team.html", links=links, complaint="Geben Sie einen anderen Namen als Ihren eigenen ein."
        ), 400
    if "withdraw" in request.form:
        links.withdraw(name)
    else:
        links.add(DeskUser(name))
    return redirect(url_for(".team"), 303)
