"""Puts the pages of the desk and of the composer together as WSGI applications."""

import threading
from collections.abc import Collection, Iterable
from pathlib import Path
from types import ModuleType
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask, Response, current_app, render_template
from werkzeug.exceptions import HTTPException

from klausurwerk.algebra.numbers import german
from klausurwerk.composer.folder import ChangedElsewhereError, ExamFolder
from klausurwerk.desk.journal import ConflictError
from klausurwerk.errors import InputError, KlausurwerkError
from klausurwerk.web import boxes, cases, files, history, overview, pictures, problems, showing, sorting, typing_in
from klausurwerk.web.access import USER, Guard, Links
from klausurwerk.web.composing import building, choosing, editing, exam_pages, page_images
from klausurwerk.web.composing.workbench import CHANGED_ELSEWHERE, DESK, Workbench
from klausurwerk.web.site import Site, for_the_lead, site, user

_LARGEST_FORM = 2**20  # bytes, unless it brings files
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
    "Referrer-Policy": "same-origin",  # the address holds the secret
    "X-Content-Type-Options": "nosniff",
}
_STATUS_WORDS = {
    400: "Diese Eingabe ist unvollständig. Laden Sie die Seite neu, und versuchen Sie es noch einmal.",
    403: "Diese Seite ist der Leitung der Korrektur vorbehalten.",
    404: "Diese Seite gibt es nicht.",
    413: f"Das ist zu groß. Eine Antwort hat höchstens 2000 Zeichen, und ein Upload {files.MAX_UPLOAD // 2**20} MB.",
}


def _with_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    response.headers.setdefault("Cache-Control", "no-store")
    return response


def _refusal(error: HTTPException) -> tuple[str, int]:
    words = _STATUS_WORDS.get(error.code or 0, "Das hat nicht geklappt. Was gespeichert war, bleibt erhalten.")
    return render_template(current_app.config["ERROR_PAGE"], words=words), error.code or 500


def _failure(error: KlausurwerkError) -> tuple[str, int]:
    if isinstance(error, ConflictError):
        return render_template("error.html", words=boxes.conflict_words(error)), 409
    if isinstance(error, ChangedElsewhereError):
        return render_template("composer/error.html", words=CHANGED_ELSEWHERE), 409
    words = "Das hat nicht geklappt. Klausurwerk meldet:"
    page = render_template(current_app.config["ERROR_PAGE"], words=words, messages=[str(error)])
    return page, 400 if isinstance(error, InputError) else 500


def _application(modules: Iterable[ModuleType], error_page: str) -> Flask:
    application = Flask(__name__)
    application.config |= {"MAX_CONTENT_LENGTH": _LARGEST_FORM, "ERROR_PAGE": error_page}
    for module in modules:
        application.register_blueprint(module.pages)
    application.jinja_env.trim_blocks = application.jinja_env.lstrip_blocks = True
    application.jinja_env.filters["german"] = german
    application.after_request(_with_headers)
    application.register_error_handler(HTTPException, _refusal)
    application.register_error_handler(KlausurwerkError, _failure)
    return application


def _desk(folder: Path, links: Links) -> Flask:
    modules = (boxes, cases, files, history, overview, pictures, problems, sorting, typing_in)
    application = _application(modules, "error.html")
    application.extensions["site"] = Site(folder, links)
    application.jinja_env.globals["show"] = showing
    application.context_processor(lambda: {"user": user(), "desk": site().desk})
    application.before_request(lambda: site().follow_build())
    return application


def desk_application(folder: Path, links: Links, hosts: Collection[str]) -> Guard:
    """`hosts` are the names under which the server may be addressed, each with its port."""
    return Guard(_desk(folder, links), links, hosts)


class _ComposerAndDesk:
    """The desk stands at `DESK` once the exam is built. Markers get nothing else."""

    def __init__(self, composer: Flask, folder: ExamFolder, links: Links) -> None:
        self._composer, self._folder, self._links = composer, folder, links
        self._desk: Flask | None = None
        self._turn = threading.Lock()

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        leads, path = environ[USER].leads, environ["PATH_INFO"]
        if (leads and not path.startswith(f"{DESK}/")) or not (self._folder.built / "key.json").is_file():
            return self._composer(environ, start_response)
        with self._turn:
            self._desk = self._desk or _desk(self._folder.built, self._links)
        if leads:
            environ |= {"SCRIPT_NAME": environ["SCRIPT_NAME"] + DESK, "PATH_INFO": path.removeprefix(DESK)}
        return self._desk(environ, start_response)


def composer_application(folder: ExamFolder, links: Links, hosts: Collection[str]) -> Guard:
    application = _application((building, choosing, editing, exam_pages, page_images), "composer/error.html")
    application.config["MAX_FORM_MEMORY_SIZE"] = _LARGEST_FORM
    application.extensions["workbench"] = Workbench(folder)
    application.before_request(for_the_lead(lambda: None))
    return Guard(_ComposerAndDesk(application, folder, links), links, hosts)
