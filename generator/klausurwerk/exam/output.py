"""What a build may replace in its folder. Nothing that a person has printed, edited or filled in is deleted."""

import json
from collections.abc import Iterator
from hashlib import sha256
from itertools import count
from pathlib import Path
from typing import Any

from klausurwerk.errors import InputError
from klausurwerk.exam.answer_table import Variants, empty_tables, outline
from klausurwerk.files.roster import Student, same_id
from klausurwerk.files.staging import Stage
from klausurwerk.grading.overrides import OVERRIDES
from klausurwerk.paper.sheet_map import BOXES, read_maps

_PAGES = ("sheets", "solutions")
_LISTS = ("print", "marking", "web")  # they follow from the rest, and are made anew by every build
_TABLES = ("answers.csv", "answers.xlsx")
_FOR_MARKING = {"routes", "cases", "depends_on", "steps", "leads_to", "quantity", "criteria", "ask", "ask_negated"}
_OF_THE_KEY = (*OVERRIDES, "results", "desk", "sample-answers.csv", "sample-scans.pdf")


def _as_printed(entry: Any) -> Any:
    """An entry of the key without what only serves marking, which a later version may write in another way."""
    if isinstance(entry, dict):
        return {key: _as_printed(value) for key, value in entry.items() if key not in _FOR_MARKING}
    return list(map(_as_printed, entry)) if isinstance(entry, list) else entry


def _essence(variant: dict[str, Any]) -> bytes:
    """A digest of what must stay the same in a variant. The spelling of a student's name or number may change."""
    student = variant["student"] and same_id(variant["student"]["id"])
    return sha256(json.dumps(_as_printed(variant) | {"student": student}, sort_keys=True).encode()).digest()


def _has_steps(problem: dict[str, Any]) -> bool:
    return any("steps" in each for each in (problem, *problem.get("parts", ())))


class Earlier:
    """The build that is in a folder already, if any. It `agrees` as long as the new one has all that its key has."""

    def __init__(self, folder: Path, head: dict[str, Any], force: bool) -> None:
        self.folder, self.force = folder, force
        self.present = [name for name in ("key.json", BOXES, *_PAGES, *_LISTS, *_TABLES) if (folder / name).exists()]
        try:
            key = json.loads((folder / "key.json").read_bytes())
            variants = key.pop("variants")
            self.seats = [each["student"] and Student(**each["student"]) for each in variants]
            self._essences, self._outlines = list(map(_essence, variants)), list(map(outline, variants))
            has_steps = any(_has_steps(problem) for each in variants for problem in each["problems"])
        except (OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError):
            key, self.seats, self._essences, self._outlines, has_steps = None, [], [], [], False
            if self.present and not force:
                raise InputError(
                    f"holds {', '.join(self.present)}, but no readable key; choose another --out, or use --force",
                    str(folder),
                ) from None
        self.agrees = key is not None
        if key != head:
            self._differs()
        self.lacks_steps = self.agrees and not has_steps and not force

    @property
    def codes(self) -> set[str]:
        """The codes of the variants that the new build has to deal again."""
        return {each["id"] for each in self._outlines} if self.agrees else set()

    def _differs(self) -> None:
        if self.agrees and not self.force:
            cause = "holds a different key, and that exam may be printed already; choose another --out, or use --force"
            raise InputError(cause, str(self.folder))
        self.agrees = False

    def expect(self, index: int, variant: dict[str, Any], *, may_add: bool) -> None:
        """Stop early, rather than after all variants, if the key is going to differ."""
        if self.agrees and not (self._essences[index] == _essence(variant) if index < len(self._essences) else may_add):
            self._differs()

    def _reproduced(self, stage: Stage) -> bool:
        """Whether the new build has each of the old files again. A PDF counts as made from its .tex."""
        for name in (*_PAGES, *_LISTS):
            for file in filter(Path.is_file, (self.folder / name).rglob("*")):
                twin, derived = stage.new / file.relative_to(self.folder), name in _LISTS or file.suffix == ".pdf"
                if not twin.exists() or not (derived or twin.read_bytes() == file.read_bytes()):
                    return False
        return self._boxes_stay(stage)

    def _boxes_stay(self, stage: Stage) -> bool:
        """Whether all boxes are where they were. If not, scans of sheets that are printed already need the old PDFs."""
        try:
            earlier, later = read_maps(self.folder), read_maps(stage.new)
        except InputError:
            return False
        return all(later.get(variant) == sheet for variant, sheet in earlier.items())

    def _keep_filled_tables(self, stage: Stage, variants: Variants) -> Iterator[str]:
        added = [each["id"] for each in variants[len(self._outlines) :]]
        for name, empty in empty_tables(self._outlines).items():
            if name in self.present and (self.folder / name).read_bytes() != empty:
                (stage.new / name).unlink()
                if added:
                    yield f"{self.folder / name} is filled in and stays as it is; add a row for {', '.join(added)}"

    def replace(self, stage: Stage, variants: Variants) -> list[str]:
        """Publish the new build, and say where anything of the old one was kept."""
        if len(variants) < len(self._essences):
            self._differs()
        same = self.agrees
        warnings = list(self._keep_filled_tables(stage, variants)) if same else []
        if not self.present or (same and self._reproduced(stage)):
            stage.publish()
            return warnings
        attic = next(path for number in count(1) if not (path := self.folder / f"replaced-{number}").exists())
        stage.publish((BOXES,) if same else (BOXES, *_OF_THE_KEY), keep_old_in=attic)
        return [
            *warnings,
            f"the earlier {'pages differ from the new ones and are' if same else 'build is'} kept in {attic}",
        ]
