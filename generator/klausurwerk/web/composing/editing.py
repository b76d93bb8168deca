"""The text of a problem file or template beside its pages. The exam file can be edited here too."""

from pathlib import Path

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from klausurwerk.composer.folder import ChangedElsewhereError
from klausurwerk.errors import InputError, KlausurwerkError
from klausurwerk.files.yamlfile import parse_yaml
from klausurwerk.resources import DATA
from klausurwerk.web.composing.page_images import images_of
from klausurwerk.web.composing.workbench import ExamNow, bench, briefly

pages = Blueprint("editing", __name__)
_SAMPLES = {"beam": "Vorlage für ein Tragwerk", "tension-rod": "Vorlage für eine Kette von Formeln"}


def _path(name: str) -> Path:
    folder = bench().folder
    try:
        path = folder.inside(name)
    except InputError:
        abort(404)
    return path if path == folder.exam or folder.may_edit(path) else abort(404)


def _typed() -> str:
    return request.form.get("text", "").replace("\r\n", "\n").replace("\r", "\n")


@pages.get("/dateien")
def files() -> str:
    return render_template("composer/files.html", now=ExamNow(), own=bench().folder.own_files(), samples=_SAMPLES)


@pages.post("/dateien")
def new_file() -> ResponseReturnValue:
    folder, sample = bench().folder, request.form.get("sample", "")
    source = DATA / "examples" / "own" / f"{sample if sample in _SAMPLES else abort(400)}.yaml"
    if (picture := source.with_suffix(".svg")).exists() and not (folder.root / picture.name).exists():
        folder.write(folder.inside(picture.name), picture.read_text("utf-8"), version="")
    text = source.read_text("utf-8")
    folder.write(folder.inside(name := folder.free_name(sample)), text, version="")
    return redirect(url_for(".edit", name=name), 303)


def _outcome(now: ExamNow, path: Path, text: str) -> dict[str, object]:
    """The pages of the text, or else its fault with the line."""
    previews = bench().previews
    try:
        file = parse_yaml(text, path)
        if path == now.folder.exam:
            edited = previews.exam(file)
            return {"shown": images_of(previews.cover(edited)), "warnings": list(map(briefly, edited.warnings))}
        exam, draw = now.exam, request.values.get("draw", 0, type=int)
        up, checkpoints = (exam.reactions_up, exam.checkpoints) if exam else (True, True)
        shown = previews.of_file(file, draw, reactions_up=up, checkpoints=checkpoints)
    except KlausurwerkError as error:
        if isinstance(error, InputError) and error.file == str(path):
            return {"fault": error.cause, "line": error.line}
        return {"fault": briefly(error)}
    return {"shown": [*images_of(shown.solution), *images_of(shown.sheet)], "warnings": [*map(briefly, file.warnings)]}


@pages.route("/datei/<path:name>", methods=["GET", "POST"])
def edit(name: str) -> ResponseReturnValue:
    """A text is saved even if it has a fault. One that cannot be saved stays in the form."""
    path, is_overtaken = _path(name), False
    text, version, _ = bench().folder.read(path)
    if request.method == "POST":
        text, version = _typed(), request.form.get("version", "")
        if "save" in request.form:
            try:
                bench().folder.write(path, text, version)
                return redirect(url_for(".edit", name=name), 303)
            except ChangedElsewhereError:
                is_overtaken = True
    now = ExamNow()
    page = render_template(
        "composer/edit.html",
        now=now,
        name=name,
        text=text,
        version=version,
        is_overtaken=is_overtaken,
        is_saved=text == bench().folder.read(path).text,
        **_outcome(now, path, text),
    )
    return page, 409 if is_overtaken else 200
