"""What all pages of the desk share."""

import threading
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

from flask import abort, current_app, request

from klausurwerk.desk.desk import Desk
from klausurwerk.desk.journal import Change
from klausurwerk.desk.marking import LiveMarks
from klausurwerk.desk.queues import Holds
from klausurwerk.desk.rules import overrides_in_force, settings_of
from klausurwerk.grading.key import Variant, read_key
from klausurwerk.grading.settings import Settings
from klausurwerk.web.access import USER, DeskUser, Links
from klausurwerk.web.commands import Commands

LONGEST_TEXT = 2000  # characters of an answer
LARGEST_ID = 2**62  # that SQLite can take


class Site:
    def __init__(self, folder: Path, links: Links) -> None:
        self.folder, self.links, self.holds, self.commands = folder, links, Holds(), Commands()
        self._turn, self._built = threading.Lock(), -1
        self.follow_build()

    def follow_build(self) -> None:
        """Read the key again if the exam has been built anew, as after a late registration."""
        path = self.folder / "key.json"
        with self._turn:
            if (built := path.stat().st_mtime_ns if path.exists() else 0) != self._built:
                self.desk = Desk(self.folder, read_key(self.folder))
                self.marks, self._built = LiveMarks(self.desk), built
                self.desk.use_tolerances(self.settings())

    def settings(self) -> Settings:
        return settings_of(self.desk, overrides_in_force(self.desk))


def site() -> Site:
    found: Site = current_app.extensions["site"]
    return found


def user() -> DeskUser:
    found: DeskUser = request.environ[USER]
    return found


def for_the_lead(view: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(view)
    def guarded(**arguments: Any) -> Any:
        if not user().leads:
            abort(403)
        return view(**arguments)

    return guarded


def variant_of(script: str, field: str | None = None) -> Variant:
    """Ends the request if there is no such script, or no such field."""
    desk = site().desk
    if field is not None and field not in desk.fields:
        abort(404)
    return desk.variants.get(script) or desk.script_variants().get(script) or abort(404)


def seen(name: str = "seen") -> int:
    """The id of the decision that the form showed."""
    id = request.form.get(name, type=int)
    return abort(400) if id is None or not 0 <= id <= LARGEST_ID else id


def typed(name: str, longest: int = LONGEST_TEXT) -> str:
    """A text of the form or the address, on one line."""
    text = " ".join("".join(c if c.isprintable() else " " for c in request.values.get(name, "")).split())
    return abort(413) if len(text) > longest else text


def decide(*changes: Change, place: str | None = None) -> None:
    """Store the changes under the user's name. An undo leads back to the `place`, by default this page."""
    site().desk.journal.decide(user().name, place or request.full_path.removesuffix("?"), changes)
