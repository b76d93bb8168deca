"""Pages that no code has placed, and sheets without a name."""

from typing import Any

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from klausurwerk.desk.desk import Desk, Identity
from klausurwerk.desk.images import scan_of
from klausurwerk.desk.intake import number_fields
from klausurwerk.desk.journal import Change
from klausurwerk.desk.pages import StoredPage
from klausurwerk.desk.stack import DISCARDED
from klausurwerk.files.roster import same_id
from klausurwerk.scanning.examining import Examiner
from klausurwerk.web.pictures import pdfium_turn
from klausurwerk.web.site import decide, for_the_lead, seen, site, typed, user, variant_of
from klausurwerk.web.typing_in import find_script

pages = Blueprint("sorting", __name__)
_LONGEST_NAME = 200  # characters


def loose_ends(desk: Desk) -> dict[str, list[Any]]:
    """All that keeps the stack from being complete and named."""
    stack, present, said = desk.stack(), desk.handed_in(), desk.journal.values("present")
    named = {script for script, who in desk.identities().items() if who.id or who.name}
    return {
        "unplaced": stack.unplaced,
        "doubles": list(stack.doubles()),
        "missing": [(script, number) for script, number in stack.missing(desk.maps) if script in present],
        "unnamed": sorted(present - named),
        "empty": sorted(stack.by_script.keys() - present - said.keys()),
    }


@pages.get("/seiten")
@for_the_lead
def stack() -> str:
    desk = site().desk
    scanned, identities, present = desk.stack(), desk.identities(), desk.handed_in()
    with_script = {same_id(identities[each].id or "") for each in present if each in identities}
    absent = [(script, who) for script, who in identities.items() if same_id(who.id or "") not in with_script]
    aside = [page for page in scanned.pages.values() if page.id not in scanned.leaves and page not in scanned.unplaced]
    return render_template(
        "stack.html", stack=scanned, identities=identities, absent=absent, aside=aside, **loose_ends(desk)
    )


def _placed(page: StoredPage, script: str, where: str) -> dict[str, Any] | None:
    """The decision for a page that is `where` in a script: "seite 3", or "lose 2" for a loose page of problem 2."""
    desk, variant = site().desk, variant_of(script)
    kind, _, digits = where.partition(" ")
    number = int(digits) if digits.isdecimal() and len(digits) < 5 else -1
    if kind == "lose" and 0 <= number <= len(variant.problems):
        return {"script": script, "problem": number, "turn": 180 if "upside_down" in request.form else 0}
    if kind != "seite" or variant.id not in desk.maps or not 1 <= number <= desk.maps[variant.id].pages:
        return None
    frame = page.frame
    if (page.variant, page.sheet_page) != (variant.id, number):
        with pdfium_turn:
            examiner = Examiner(desk.folder, {variant.id: number_fields(variant)})
            examined = examiner.examine_as(scan_of(desk.own_folder, page), variant.id, number)
        desk.pages.add_boxes(page.id, examined)
        frame = examined.frame
    return {"script": script, "sheet_page": number, "frame": frame and frame.as_numbers()}


@pages.route("/seite/<int:id>", methods=["GET", "POST"])
@for_the_lead
def page(id: int) -> ResponseReturnValue:
    desk, complaint = site().desk, ""
    scanned = desk.stack()
    own = scanned.pages.get(id) or abort(404)
    if request.method == "POST":
        script, decision = find_script(typed("bogen")), None
        if "discard" in request.form or (script and (decision := _placed(own, script, typed("wo")))):
            decide(Change("page", "", str(id), decision or DISCARDED, seen()), place=f"/seite/{id}")
            later = [each.id for each in desk.stack().unplaced if each.id > id]
            return redirect(url_for(".page", id=later[0]) if later else url_for(".stack"), 303)
        complaint = (
            "Wählen Sie eine Seite, die dieser Bogen hat." if script else f"Zu „{typed('bogen')}“ gibt es keinen Bogen."
        )
    neighbours = [
        leaf
        for leaf in scanned.leaves.values()
        if leaf.page.source == own.source and abs(leaf.page.number - own.number) == 1
    ]
    return render_template(
        "page.html",
        page=own,
        leaf=scanned.leaves.get(id),
        standing=desk.journal.one("page", name=str(id)),
        neighbours=neighbours,
        missing=list(scanned.missing(desk.maps)),
        most_pages=max((sheet.pages for sheet in desk.maps.values()), default=0),
        complaint=complaint,
    ), 400 if complaint else 200


@pages.post("/seiten/zweitscans")
@for_the_lead
def discard_twins() -> ResponseReturnValue:
    scanned = site().desk.stack()
    twins = [leaf for _, leaf in scanned.doubles() if scanned.was_scanned_twice(leaf.script)]
    decide(*(Change("page", "", str(leaf.page.id), DISCARDED) for leaf in twins), place="/seiten")
    return redirect(url_for(".stack"), 303)


@pages.post("/abgabe/<script>")
@for_the_lead
def presence(script: str) -> ResponseReturnValue:
    variant_of(script)
    decide(Change("present", script, "", request.form.get("present") == "ja"), place=f"/name/{script}")
    return redirect(url_for(".stack"), 303)


def _named(script: str) -> Identity | str:
    """Whose the script is by the form, or else what is wrong with that. A roster has the name already."""
    desk, number, name = site().desk, typed("matrikelnummer", _LONGEST_NAME), typed("name", _LONGEST_NAME)
    if not number:
        return "Geben Sie die Matrikelnummer ein."
    present = desk.handed_in()
    for other, who in desk.identities().items():
        if other != script and who.id and same_id(who.id) == same_id(number):
            if other in present:
                return f"Zur Matrikelnummer {number} gehört schon der Bogen {other}."
            return Identity(who.id, name or who.name)
    return Identity(number, name)


@pages.route("/name/<script>", methods=["GET", "POST"])
def name(script: str) -> ResponseReturnValue:
    """Whoever types a sheet in may give it its missing number, but only the lead sees or changes a name."""
    desk, complaint = site().desk, ""
    variant_of(script)
    if not user().leads and (request.method == "GET" or script in desk.identities()):
        abort(403)
    if request.method == "POST":
        if isinstance(who := _named(script), Identity):
            decide(Change("person", script, "", who._asdict(), seen()), place=f"/name/{script}")
            if "typing" in request.form:
                return redirect(url_for("typing_in.script", script=script), 303)
            unnamed = loose_ends(desk)["unnamed"]
            return redirect(url_for(".name", script=unnamed[0]) if unnamed else url_for(".stack"), 303)
        if not user().leads:
            return render_template("error.html", words=who), 400
        complaint = who
    return render_template(
        "name.html",
        script=script,
        who=desk.identities().get(script, Identity()),
        standing=desk.journal.one("person", script),
        leaves=sorted(desk.stack().by_script.get(script, []), key=lambda leaf: (not leaf.sheet_page, leaf.sheet_page)),
        is_present=script in desk.handed_in(),
        complaint=complaint,
    ), 400 if complaint else 200
