"""The desk's marks and settings as rules for grading, with an overrides file laid over them.

The journal's topic `rule` has the names `grading` and `drop`, as in that file, and `taken over`: the digest of a file
whose decisions are the desk's own now.
"""

from collections.abc import Mapping
from hashlib import sha256
from pathlib import Path
from typing import Any

from klausurwerk.desk.desk import Desk
from klausurwerk.files.text import read_bytes
from klausurwerk.grading.overrides import Decision, Rules, overrides_in, read_rules, read_settings
from klausurwerk.grading.scripts import Script
from klausurwerk.grading.settings import Settings

_MAX_MEGABYTES = 1


def digest_of(path: Path) -> str:
    return sha256(read_bytes(path, _MAX_MEGABYTES)).hexdigest()


def as_stored(decision: Decision) -> dict[str, Any] | None:
    return decision.model_dump(mode="json", exclude_defaults=True) or None


def overrides_in_force(desk: Desk) -> Path | None:
    """The overrides file beside the key, unless the desk has taken it over as it is."""
    path = overrides_in(desk.folder)
    return None if path is None or digest_of(path) == desk.journal.one("rule", name="taken over").value else path


def own_settings(desk: Desk) -> Settings:
    """The exam's settings, with those that were changed at the desk."""
    return desk.key.grading.updated(Settings.model_validate(desk.journal.one("rule", name="grading").value or {}))


def rules_of(desk: Desk, scripts: Mapping[str, Script], overrides: Path | None) -> Rules:
    """Where the desk and the file both decide a field, the file counts."""
    key = desk.key.model_copy(update={"grading": own_settings(desk)})
    of_file = read_rules(overrides, key, list(scripts.values()))
    decisions = {
        scripts[script].handle: {id: Decision.model_validate(mark) for id, mark in marks.items()}
        for script, marks in desk.journal.values("mark", next(iter(scripts)) if len(scripts) == 1 else None).items()
        if script in scripts and not scripts[script].absent
    }
    for handle, own in of_file.decisions.items():
        decisions.setdefault(handle, {}).update(own)
    dropped = of_file.dropped.union(desk.journal.one("rule", name="drop").value or ())
    return Rules(of_file.settings, dropped, decisions)


def scripts_and_rules(desk: Desk, overrides: Path | None, only: str | None = None) -> tuple[dict[str, Script], Rules]:
    """All that grading needs. Which readings are accepted depends on the tolerances, so those come first."""
    desk.use_tolerances(settings_of(desk, overrides))
    scripts = desk.scripts(only)
    return scripts, rules_of(desk, scripts, overrides)


def settings_of(desk: Desk, overrides: Path | None) -> Settings:
    return own_settings(desk).updated(read_settings(overrides)) if overrides else own_settings(desk)
