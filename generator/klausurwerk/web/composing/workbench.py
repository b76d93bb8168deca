"""What all pages of the composer share: the exam file as it is now, and the way to change it."""

import os
from collections import OrderedDict
from fractions import Fraction
from functools import cached_property
from string import ascii_uppercase
from typing import Any, NamedTuple

from flask import current_app, request

from klausurwerk.composer.exam_text import ExamText
from klausurwerk.composer.folder import ChangedElsewhereError, ExamFolder
from klausurwerk.composer.previews import Previews, ProblemSummary
from klausurwerk.errors import InputError, KlausurwerkError
from klausurwerk.exam.examfile import Exam, ExamEntry
from klausurwerk.families import catalogue
from klausurwerk.files.yamlfile import YamlFile, parse_yaml
from klausurwerk.paper.working_time import minutes_in
from klausurwerk.web.commands import Commands

DESK = "/korrektur"
CHANGED_ELSEWHERE = (
    "Die Datei wurde inzwischen an anderer Stelle geändert. Ihre letzte Eingabe ist deshalb nicht gespeichert; "
    "laden Sie die Seite neu."
)


class Workbench:
    """`pdfs` are those whose pages were shown last, by their digest."""

    def __init__(self, folder: ExamFolder) -> None:
        self.folder, self.previews, self.commands = folder, Previews(), Commands()
        self.pdfs: OrderedDict[str, bytes] = OrderedDict()


def bench() -> Workbench:
    found: Workbench = current_app.extensions["workbench"]
    return found


def briefly(message: object) -> str:
    """A message without the path of the exam's folder."""
    return str(message).replace(f"{bench().folder.root}{os.sep}", "")


class ListedProblem(NamedTuple):
    """It has no `summary` while the exam cannot be worked."""

    number: int
    title: str
    entry: dict[str, Any]
    summary: ProblemSummary | None


def _schema_fault(file: YamlFile) -> InputError | None:
    try:
        file.validate(ExamEntry, data=file.data | {"problems": file.data.get("problems") or ["none yet"]})
    except InputError as error:
        return error
    return None


class ExamNow:
    """The exam file, read for one request. Its first `fault` does not keep the pages from being shown."""

    def __init__(self) -> None:
        self.folder = bench().folder
        self.stored, self.fault = self.folder.read(self.folder.exam), list[KlausurwerkError]()
        try:
            self.text = ExamText(self.stored.text, self.folder.exam)
            self.is_readable = True
        except InputError as error:
            self.text, self.is_readable, self.fault = ExamText("", self.folder.exam), False, [error]
        self.data = self.text.file.data

    @cached_property
    def exam(self) -> Exam | None:
        try:
            return bench().previews.exam(self.text.file) if self.text.problems else None
        except KlausurwerkError as error:
            self.fault.append(error)
            return None

    def _listed(self, number: int, entry: dict[str, Any]) -> ListedProblem:
        name, summary = entry.get("template"), None
        try:
            summary = bench().previews.summary(self.exam, number) if self.exam else None
        except KlausurwerkError as error:
            self.fault.append(error)
        usual = catalogue.template(name).gallery.title if name in catalogue.NAMES else name or "Aufgabe"
        return ListedProblem(number, str(summary.title if summary else entry.get("title") or usual), entry, summary)

    @cached_property
    def problems(self) -> list[ListedProblem]:
        return [self._listed(number, entry) for number, entry in enumerate(self.text.problems, 1)]

    @property
    def totals(self) -> tuple[Fraction, int] | None:
        """Points and minutes."""
        found = [each.summary for each in self.problems if each.summary]
        if len(found) < len(self.problems):
            return None
        return sum((each.points for each in found), Fraction(0)), sum(round(each.minutes) for each in found)

    @property
    def allowed_minutes(self) -> float | None:
        return minutes_in(str(self.data.get("duration") or ""))

    @property
    def faults(self) -> list[str]:
        return list(dict.fromkeys(map(briefly, self.fault))) if self.problems or self.fault else []

    @property
    def groups(self) -> str:
        """Their letters."""
        return ascii_uppercase[: self.exam.groups] if self.exam else ""

    def require_unchanged(self) -> None:
        """Ends a request whose form was made from another version of the file."""
        if request.form.get("version") != self.stored.version:
            raise ChangedElsewhereError
        if not self.is_readable:
            raise self.fault[0]

    def save(self, text: str) -> None:
        """A change that would make a value invalid is refused. A fault that the file has already is no obstacle."""
        new, old = _schema_fault(parse_yaml(text, self.folder.exam)), _schema_fault(self.text.file)
        if new and not old:
            raise InputError(new.cause)
        if text != self.stored.text:
            self.folder.write(self.folder.exam, text, self.stored.version)
