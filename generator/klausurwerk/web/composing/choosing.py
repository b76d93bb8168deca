"""The gallery, from which problems are added."""

from itertools import groupby

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from klausurwerk.families import catalogue
from klausurwerk.web.composing.workbench import ExamNow, bench

pages = Blueprint("choosing", __name__)
_FIRST_COURSE = "Technische Mechanik"


def _shelves() -> list[tuple[str, list[catalogue.Template]]]:
    """Each course with its templates, by topic."""

    def place(template: catalogue.Template) -> tuple[bool, str, str]:
        shelving = template.gallery
        return not shelving.course.startswith(_FIRST_COURSE), shelving.course, shelving.topic

    templates = sorted(map(catalogue.template, catalogue.NAMES), key=place)
    return [(course, list(own)) for course, own in groupby(templates, key=lambda each: each.gallery.course)]


@pages.get("/vorlagen")
def gallery() -> str:
    return render_template("composer/gallery.html", now=ExamNow(), shelves=_shelves(), own=bench().folder.own_files())


@pages.post("/vorlagen")
def add() -> ResponseReturnValue:
    now, name = ExamNow(), request.form.get("template", "")
    now.require_unchanged()
    if name not in catalogue.NAMES and name not in bench().folder.own_files():
        abort(400)
    now.save(now.text.with_problem({"template": name, "draw": now.text.new_draw()}))
    return redirect(url_for("exam.problem", number=len(now.text.problems) + 1), 303)
