"""Files that come in, and results that go out."""

import shutil
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path

from flask import Blueprint, abort, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue
from werkzeug.utils import secure_filename

from klausurwerk.desk.exchange import TakingOver, exported
from klausurwerk.desk.rules import overrides_in_force
from klausurwerk.errors import InputError
from klausurwerk.files.roster import read_student_table
from klausurwerk.files.spreadsheet import Sheet, workbook
from klausurwerk.files.staging import write_whole
from klausurwerk.scanning.scan_files import ENDINGS
from klausurwerk.web.commands import CommandRun
from klausurwerk.web.site import decide, for_the_lead, site

pages = Blueprint("files", __name__)
MAX_UPLOAD = 1000 * 2**20  # bytes
_MOST_FILES = 5000


def _received() -> Path:
    """A new folder with the files of the request. Each has a subfolder, since two may have the same name."""
    request.max_content_length, request.max_form_parts = MAX_UPLOAD, _MOST_FILES
    files = [each for each in request.files.getlist("files") if each.filename] or abort(400)
    (incoming := site().desk.own_folder / "incoming").mkdir(exist_ok=True)
    folder = Path(tempfile.mkdtemp(dir=incoming))
    for number, file in enumerate(files):
        (own := folder / f"{number:04}").mkdir()
        file.save(own / (secure_filename(file.filename or "")[-100:] or "Datei"))
    return folder


@contextmanager
def _one_file() -> Iterator[Path]:
    folder = _received()
    try:
        yield min(folder.glob("*/*"))
    except InputError as error:
        raise InputError(error.cause, error.file and Path(error.file).name, error.line) from error
    finally:
        shutil.rmtree(folder)


def _start(run: CommandRun, arguments: list[str | Path], finish: Callable[[int], object]) -> ResponseReturnValue:
    if site().commands.start(run, arguments, finish):
        return redirect(url_for(".progress"), 303)
    finish(1)
    return render_template(
        "error.html", words="Es läuft noch ein anderer Auftrag. Versuchen Sie es danach erneut."
    ), 409


@pages.post("/scannen")
@for_the_lead
def scan() -> ResponseReturnValue:
    folder, run = _received(), CommandRun("Scans einlesen", None)
    files = sorted(folder.glob("*/*"))

    def finish(status: int) -> None:
        for file in files:
            run.messages = [each.replace(str(file.resolve()), file.name) for each in run.messages]
        shutil.rmtree(folder)

    # A folder keeps the command line short. In one, though, files of other kinds would be passed over in silence.
    given = [folder] if all(file.suffix.lower() in ENDINGS for file in files) else files
    return _start(run, ["scan", site().folder.resolve(), *(each.resolve() for each in given)], finish)


def _grade_list() -> Path | None:
    return next((site().desk.own_folder / "grade-list").glob("*"), None)


@pages.get("/dateien")
@for_the_lead
def files() -> str:
    return render_template("files.html", grade_list=_grade_list(), overrides=overrides_in_force(site().desk))


@pages.post("/uebernehmen/<any(tabelle, entscheidungen):kind>")
@for_the_lead
def take_over(kind: str) -> str:
    taking = TakingOver(site().desk)
    if "beside_key" in request.form:
        changes = taking.overrides(overrides_in_force(site().desk) or abort(404))
    else:
        with _one_file() as path:
            changes = taking.table(path) if kind == "tabelle" else taking.overrides(path)
            taking.warnings = [each.replace(str(path), path.name) for each in taking.warnings]
    decide(*changes, place="/dateien")
    site().desk.use_tolerances(site().settings())
    count = sum(each.topic in ("answer", "mark") and each.value is not None for each in changes)
    return render_template("taken.html", count=count, taking=taking)


@pages.post("/notenliste")
@for_the_lead
def keep_grade_list() -> ResponseReturnValue:
    with _one_file() as path:
        read_student_table(path)
        earlier, kept = _grade_list(), site().desk.own_folder / "grade-list" / path.name
        write_whole(kept, path.read_bytes())
    if earlier and earlier != kept:
        earlier.unlink()
    return redirect(url_for(".files"), 303)


def _plain_list() -> Path:
    """A grade list of all students, for those who have none from their examination office."""
    rows = [[each.id, each.name, ""] for each in site().desk.scripts().values() if each.id]
    write_whole(
        path := site().desk.own_folder / "students.xlsx",
        workbook({"Noten": Sheet([["Matrikelnummer", "Name", "Note"], *rows])}),
    )
    return path


def _zip_feedback(results: Path, archive: Path) -> None:
    with zipfile.ZipFile(archive, "w") as whole:
        for path in sorted((results / "feedback").glob("*.pdf")):
            whole.write(path, path.name)


@pages.post("/ausgeben/<any(ergebnisse, notenliste, einsicht, bericht):kind>")
@for_the_lead
def grade(kind: str) -> ResponseReturnValue:
    folder = site().folder.resolve()
    results, archive = folder / "results", folder / "desk" / "feedback.zip"
    options: list[str | Path] = []
    if kind == "notenliste":
        listed = (_grade_list() or _plain_list()).resolve()
        run, options = (
            CommandRun("Notenliste", results / f"grades.{read_student_table(listed).format}"),
            ["--grade-list", listed],
        )
    elif kind == "einsicht":
        run, options = CommandRun("Seiten für die Einsicht", archive), ["--feedback"]
    elif kind == "bericht":
        run, options = CommandRun("Bericht", results / "report.pdf"), ["--report"]
    else:
        run = CommandRun("Ergebnisse", results / "results.xlsx")

    def finish(status: int) -> None:
        if kind == "einsicht" and not status:
            _zip_feedback(results, archive)

    return _start(run, ["grade", folder, *options], finish)


@pages.get("/auftrag")
@for_the_lead
def progress() -> ResponseReturnValue:
    run = site().commands.last or abort(404)
    if run.status == 0 and not run.download and not run.messages:
        return redirect(url_for("sorting.stack"))
    return render_template("progress.html", run=run)


@pages.get("/auftrag/datei")
@for_the_lead
def download() -> ResponseReturnValue:
    run = site().commands.last
    if not (run and run.status == 0 and run.download and run.download.is_file()):
        abort(404)
    return send_file(run.download, as_attachment=True)


@pages.get("/export/<any('answers.xlsx', 'overrides.yaml'):name>")
@for_the_lead
def export(name: str) -> ResponseReturnValue:
    return send_file(BytesIO(exported(site().desk)[name]), as_attachment=True, download_name=name)
