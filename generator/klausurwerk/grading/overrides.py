"""The lecturer's decisions, in a file of their own that grading reads and never writes."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from klausurwerk.errors import unknown
from klausurwerk.files.roster import same_id
from klausurwerk.files.yamlfile import AsList, Schema, YamlFile, comma_hint, read_yaml
from klausurwerk.grading.by_hand import fault_in
from klausurwerk.grading.key import Key
from klausurwerk.grading.scripts import Script
from klausurwerk.grading.settings import Number, Settings

OVERRIDES = ("overrides.yaml", "overrides.yml")  # looked for beside the key


def _by_number(value: object) -> object:
    """Criteria as a list, K1 or 1 for each that is met, or as a mapping to their points."""
    if isinstance(value, str | list):
        value = dict.fromkeys(re.split(r"[\s,;]+", value.strip()) if isinstance(value, str) else map(str, value))
    return {str(key).lstrip("Kk"): points for key, points in value.items()} if isinstance(value, dict) else value


class Decision(Schema):
    """`answer` replaces what the table says, and is graded like it."""

    points: Annotated[Number, Field(ge=0)] | None = None
    verdict: Literal["correct", "follow_through", "sign_error", "wrong", "blank"] | None = None
    answer: str | None = None
    note: Annotated[str, Field(max_length=1000)] = ""
    criteria: Annotated[dict[int, Annotated[Number, Field(ge=0)] | None] | None, BeforeValidator(_by_number)] = None

    @property
    def settles(self) -> bool:
        """Whether it gives the mark itself."""
        return self.points is not None or self.verdict is not None or self.criteria is not None


def _short_form(value: object) -> object:
    if isinstance(value, str):
        return {
            "criteria" if re.match(r"[Kk]\d", value) else "points" if re.match(r"[-+\d]", value) else "verdict": value
        }
    return value


class _OverridesEntry(Schema):
    format: Literal["1"] = "1"
    grading: Settings = Settings()
    drop: Annotated[list[str], AsList] = Field(default_factory=list)
    students: dict[str, dict[str, Annotated[Decision | None, BeforeValidator(_short_form)]] | None] = Field(
        default_factory=dict
    )


@dataclass(frozen=True)
class Rules:
    """All that decides the points besides the key. `decisions` go by a script's handle and the field."""

    settings: Settings
    dropped: frozenset[str] = frozenset()
    decisions: Mapping[str, Mapping[str, Decision]] = field(default_factory=dict)


def _handle(file: YamlFile, name: str, handles: Mapping[str, list[str]]) -> str:
    found = handles.get(same_id(name), [])
    if not found:
        raise file.error(
            unknown("student or variant", name, [each for group in handles.values() for each in group]),
            "students",
            name,
        )
    if len(found) > 1:
        raise file.error(f"several students wrote variant {name}; name one of {', '.join(found[:5])}", "students", name)
    return found[0]


def total_points(key: Key, dropped: Collection[str]) -> Fraction:
    return sum((points for id, points in key.points.items() if id not in dropped), Fraction(0))


def overrides_in(folder: Path) -> Path | None:
    return next((path for name in OVERRIDES if (path := folder / name).exists()), None)


def read_settings(path: Path) -> Settings:
    """Only the block `grading` of an overrides file."""
    return read_yaml(path, may_be_empty=True).validate(_OverridesEntry).grading


def read_rules(path: Path | None, key: Key, scripts: Sequence[Script]) -> Rules:
    if path is None:
        return Rules(key.grading)
    file = read_yaml(path, may_be_empty=True)
    entry = file.validate(_OverridesEntry)
    dropped: set[str] = set()
    for index, name in enumerate(entry.drop):
        covered = [id for id in key.points if name in (id, id.partition(".")[0], re.sub(r"\D.*", "", id))]
        if not covered:
            raise file.error(unknown("field", name, key.points), "drop", index)
        dropped.update(covered)
    total = total_points(key, dropped)
    if not total:
        raise file.error("every field is dropped, so there is nothing to grade", "drop")
    settings = key.grading.updated(entry.grading)
    settings.check(file, key.points, total)
    handles: dict[str, list[str]] = {}
    for script in scripts:
        handles.setdefault(same_id(script.variant.id), []).append(script.handle)
    handles |= {same_id(script.handle): [script.handle] for script in scripts}
    key_fields = {each.id: each for each in key.variants[0].fields}
    absent = {script.handle for script in scripts if script.absent}
    decisions: dict[str, dict[str, Decision]] = {}
    for name, fields in entry.students.items():
        handle = _handle(file, name, handles)
        if handle in absent and any((fields or {}).values()):
            raise file.error(
                f"{name} is absent in the table; enter the answers there, or a dash, to give a grade", "students", name
            )
        own = decisions.setdefault(handle, {})
        for id, decision in (fields or {}).items():
            if id not in key.points:
                raise file.error(unknown("field", id, key.points) + comma_hint(id), "students", name, id)
            if id in own:
                raise file.error(f"field {id} of this student is decided twice", "students", name, id)
            if decision and decision.points and decision.points > key.points[id]:
                raise file.error(f"field {id} has only {float(key.points[id]):g} points", "students", name, id)
            if decision and decision.criteria is not None:
                if decision.points is not None or decision.verdict:
                    raise file.error("give criteria, or else points or a verdict", "students", name, id)
                if cause := fault_in(key_fields[id], decision.criteria):
                    raise file.error(cause, "students", name, id)
            own |= {id: decision} if decision else {}
    return Rules(settings, frozenset(dropped), decisions)
