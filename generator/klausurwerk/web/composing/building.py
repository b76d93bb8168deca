"""The roster, the build, and its files."""

import tempfile
from io import BytesIO
from pathlib import Path

from flask import Blueprint, abort, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue
from werkzeug.utils import secure_filename

from klausurwerk.errors import InputError
from klausurwerk.files.roster import Roster, read_roster
from klausurwerk.files.staging import write_whole
from klausurwerk.grading.key import read_key
from klausurwerk.render.joining import join_pdfs
from klausurwerk.web.commands import CommandRun
from klausurwerk.web.composing.workbench import DESK, ExamNow, bench, briefly
from klausurwerk.web.pictures import pdfium_turn

pages = Blueprint("building", __name__)
_LARGEST_ROSTER = 50 * 2**20  # bytes
_FILES = {
    "druckdatei": ("print/all-sheets.pdf", "Druckdatei mit allen Bögen"),
    "anwesenheit": ("print/sign-in.pdf", "Anwesenheitsliste"),
    "ergebnisliste": ("marking/marking-key.pdf", "Ergebnisliste für die Korrektur"),
}


def _roster_file() -> Path | None:
    return next((path for path in sorted(bench().folder.rosters.glob("*")) if path.is_file()), None)


def _read(path: Path) -> Roster:
    """Its messages name the file as it was uploaded."""
    try:
        roster = read_roster(path)
    except InputError as error:
        raise InputError(error.cause, path.name, error.line) from error
    return roster._replace(warnings=[each.replace(str(path), path.name) for each in roster.warnings])


def _is_built() -> bool:
    return (bench().folder.built / "key.json").is_file()


@pages.get("/erzeugen")
def overview() -> str:
    path, run, built = _roster_file(), bench().commands.last, bench().folder.built
    if run and run.status is None:
        return render_template("composer/progress.html", now=ExamNow(), run=run)
    return render_template(
        "composer/build.html",
        now=ExamNow(),
        roster=path and _read(path),
        roster_name=path and path.name,
        run=run,
        messages=list(map(briefly, run.messages)) if run else [],
        is_built=_is_built(),
        out=bench().folder.name_of(built),
        files={kind: words for kind, (name, words) in _FILES.items() if (built / name).is_file()},
        desk=f"{request.script_root}{DESK}/",
    )


@pages.post("/teilnehmer")
def upload_roster() -> ResponseReturnValue:
    """A list that cannot be read leaves the earlier one in place."""
    request.max_content_length = _LARGEST_ROSTER
    file, earlier, rosters = request.files.get("roster"), _roster_file(), bench().folder.rosters
    path = None
    if file and file.filename:
        path = rosters / (secure_filename(file.filename)[-100:] or "Liste")
        rosters.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=rosters) as scratch:
            file.save(uploaded := Path(scratch) / path.name)
            _read(uploaded)
            write_whole(path, uploaded.read_bytes())
    elif "remove" not in request.form:
        abort(400)
    if earlier and earlier != path:
        earlier.unlink()
    return redirect(url_for(".overview"), 303)


@pages.post("/erzeugen")
def build() -> ResponseReturnValue:
    """Without `replace`, a built exam can only get further sheets, and that only if the lecturer says so."""
    now, wish = ExamNow(), request.form.get("built")
    now.require_unchanged()
    if _is_built() and wish not in ("add", "replace"):
        words = "Es gibt schon eine erzeugte Klausur. Wählen Sie, ob sie ergänzt oder ersetzt werden soll."
        return render_template("composer/error.html", words=words), 409
    arguments: list[str | Path] = ["build", now.folder.exam, "--out", now.folder.built]
    if roster := _roster_file():
        arguments += ["--roster", roster]
    if wish == "replace":
        arguments.append("--force")
    bench().commands.start(CommandRun("Klausur erzeugen", None), arguments, lambda status: None)
    return redirect(url_for(".overview"), 303)


@pages.post("/abbrechen")
def cancel() -> ResponseReturnValue:
    if run := bench().commands.last:
        run.cancel()
    return redirect(url_for(".overview"), 303)


def _solutions(built: Path) -> BytesIO:
    """One for each group, or else for each variant."""
    firsts: dict[str, str] = {}
    for variant in read_key(built).variants:
        firsts.setdefault(variant.group or variant.id, variant.id)
    paths = [path for id in firsts.values() if (path := built / "solutions" / f"{id}.pdf").is_file()] or abort(404)
    with tempfile.TemporaryDirectory(dir=built.parent) as scratch, pdfium_turn:
        join_pdfs(map(Path.read_bytes, paths), joined := Path(scratch) / "solutions.pdf")
        return BytesIO(joined.read_bytes())


@pages.get("/erzeugt/<kind>.pdf")
def download(kind: str) -> ResponseReturnValue:
    built = bench().folder.built
    if kind == "loesungen" and _is_built():
        return send_file(_solutions(built), as_attachment=True, download_name=f"{kind}.pdf")
    if kind not in _FILES or not (path := built / _FILES[kind][0]).is_file():
        abort(404)
    return send_file(path, as_attachment=True, download_name=f"{kind}.pdf")
