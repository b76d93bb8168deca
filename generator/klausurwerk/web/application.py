"""Puts the desk's pages together as one WSGI application."""

from collections.abc import Collection
from pathlib import Path

from flask import Flask, Response, render_template
from werkzeug.exceptions import HTTPException

from klausurwerk.algebra.numbers import german
from klausurwerk.desk.journal import ConflictError
from klausurwerk.errors import InputError, KlausurwerkError
from klausurwerk.web import boxes, cases, files, history, overview, pictures, problems, showing, sorting, typing_in
from klausurwerk.web.access import Guard, Links
from klausurwerk.web.site import Site, site, user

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
    return render_template("error.html", words=words), error.code or 500


def _failure(error: KlausurwerkError) -> tuple[str, int]:
    if isinstance(error, ConflictError):
        return render_template("error.html", words=boxes.conflict_words(error)), 409
    page = render_template("error.html", words="Das hat nicht geklappt. Klausurwerk meldet:", messages=[str(error)])
    return page, 400 if isinstance(error, InputError) else 500


def desk_application(folder: Path, links: Links, hosts: Collection[str]) -> Guard:
    """`hosts` are the names under which the server may be addressed, each with its port."""
    application = Flask(__name__)
    application.config["MAX_CONTENT_LENGTH"] = _LARGEST_FORM
    application.extensions["site"] = Site(folder, links)
    for module in (boxes, cases, files, history, overview, pictures, problems, sorting, typing_in):
        application.register_blueprint(module.pages)
    application.jinja_env.trim_blocks = application.jinja_env.lstrip_blocks = True
    application.jinja_env.filters["german"] = german
    application.jinja_env.globals["show"] = showing
    application.context_processor(lambda: {"user": user(), "desk": site().desk})
    application.before_request(lambda: site().follow_build())
    application.after_request(_with_headers)
    application.register_error_handler(HTTPException, _refusal)
    application.register_error_handler(KlausurwerkError, _failure)
    return Guard(application, links, hosts)
