"""Prints the feedback pages and the report, if they are asked for."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from klausurwerk.document.overrides import Overrides, current, read_overrides
from klausurwerk.document.tree import Document, Picture
from klausurwerk.files.staging import is_reserved
from klausurwerk.grading.key import KeyProblem
from klausurwerk.grading.marks import Result
from klausurwerk.grading.results.feedback import feedback
from klausurwerk.grading.results.report import report
from klausurwerk.grading.results.statistics import Analysis
from klausurwerk.grading.scripts import Script
from klausurwerk.render.engines import Engine, choose_engine, glyph_warnings, write_documents
from klausurwerk.workers import run_all

_LONGEST_NAME = 60  # characters
Crops = Callable[[Script, KeyProblem], Sequence[Picture]]  # what a student wrote for a problem, from the scans
_Job = tuple[Document, Path, Engine, Overrides]


def _write(job: _Job) -> None:
    document, stem, engine, overrides = job
    with overrides.in_force():
        write_documents({stem: document}, engine)


def _file_names(results: Sequence[Result]) -> Iterator[str]:
    """A file name for each, by Matrikelnummer or variant, safe on every file system and never the same twice."""
    taken: set[str] = set()
    for result in results:
        name = re.sub(r"[^A-Za-z0-9-]", "_", result.script.handle)[:_LONGEST_NAME]
        if name.casefold() in taken or is_reserved(name):
            name += f"-row{result.script.line}"
        taken.add(name.casefold())
        yield name


def _crops_of(script: Script, crops: Crops | None) -> dict[int, Sequence[Picture]]:
    return {number: crops(script, each) for number, each in enumerate(script.variant.problems, 1)} if crops else {}


@dataclass(frozen=True)
class Printer:
    """`wording` is the folder in which the build has left the lecturer's own wording and layouts."""

    feedback: bool
    report: bool
    engine: str
    jobs: int
    progress: bool
    wording: Path

    def print(
        self, title: str, results: Sequence[Result], analysis: Analysis, folder: Path, crops: Crops | None
    ) -> list[str]:
        """Write the report and the feedback pages into `folder`, as far as they are asked for. Returns warnings."""
        with read_overrides(self.wording).in_force():
            return self._print(title, results, analysis, folder, crops)

    def _print(
        self, title: str, results: Sequence[Result], analysis: Analysis, folder: Path, crops: Crops | None
    ) -> list[str]:
        engine, present = choose_engine(self.engine), analysis.present
        texts = [title]
        if self.report:
            write_documents({folder / "report": report(title, results, analysis)}, engine)
        if self.feedback:
            (folder / "feedback").mkdir()
            names = _file_names(present)
            jobs = (
                (
                    feedback(title, result, _crops_of(result.script, crops)),
                    folder / "feedback" / name,
                    engine,
                    current(),
                )
                for result, name in zip(present, names, strict=True)
            )
            run_all(_write, jobs, len(present), self.jobs, lambda _: None, progress="students" if self.progress else "")
            texts += [result.script.name for result in present]
            texts += [
                text
                for result in present
                for mark in result.marks.values()
                for text in (mark.answer, mark.note)
                if not text.isascii()
            ]
        return glyph_warnings(texts, engine)
