"""The desk of one built exam: its key, its pages, its decisions, and the scripts that follow from them."""

import secrets
from collections.abc import Mapping
from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from klausurwerk.desk.database import DESK, Database, database_in
from klausurwerk.desk.journal import Journal
from klausurwerk.desk.pages import PageStore
from klausurwerk.desk.stack import BoxScans, ScannedStack
from klausurwerk.errors import InputError
from klausurwerk.files.roster import same_id
from klausurwerk.files.workbooks import Cell
from klausurwerk.grading.answer.judge import judge
from klausurwerk.grading.follow import target_for
from klausurwerk.grading.key import Key, KeyField, KeyProblem, Variant
from klausurwerk.grading.scripts import Script
from klausurwerk.grading.settings import Settings
from klausurwerk.paper.sheet_map import read_maps

UNREAD = Cell("?", "unread")
SAMPLE_SHARE = 0.05  # of the accepted boxes, which a person sees all the same
_HANDED_IN_EMPTY = Cell("-")
_FIRST_ROW = 2  # of the exported table, below its headings


class Identity(NamedTuple):
    id: str | None = None
    name: str = ""


def field_of(variant: Variant, id: str) -> tuple[KeyProblem, KeyField]:
    """A field, and the piece of a problem that it belongs to."""
    pieces = (piece for problem in variant.problems for piece in problem.pieces)
    return next((piece, field) for piece in pieces for field in piece.fields if field.id == id)


def cell_of(field: KeyField, box: BoxScans | None, answer: Mapping[str, Any] | None) -> Cell:
    """What stands in a field: what a person has typed, or else what is certain from the scan."""
    if answer is not None:
        return Cell(**answer)
    if field.kind == "manual" or (box and box.state == "blank"):
        return Cell()
    return Cell(box.reading or "") if box and box.state == "accepted" else UNREAD


class Desk:
    """A script is named by its variant's code. Further copies of a variant are K7QM-2, K7QM-3 and so on."""

    def __init__(self, folder: Path, key: Key) -> None:
        self.folder, self.own_folder, self.key, self.maps = folder, folder / DESK, key, read_maps(folder)
        self.variants = {variant.id: variant for variant in key.variants}
        self.fields = {field.id: field for field in key.variants[0].fields}
        self.database = Database(folder)
        self.journal, self.pages = Journal(self.database), PageStore(self.database, self._is_right)
        self._settings, self._salt = key.grading, self.database.first_fact("salt", secrets.token_hex(8))
        self._stack: tuple[object, ScannedStack] | None = None
        first = key.variants[0]
        exam = sha256(repr((first.id, [(field.id, field.kind) for field in first.fields])).encode()).hexdigest()
        if self.database.first_fact("exam", exam) != exam:
            raise InputError("this desk belongs to another exam than the key.json beside it", str(self.own_folder))

    @np.errstate(all="ignore")
    def _is_right(self, variant: str, id: str, text: str) -> bool:
        return (
            bool(text)
            and judge(Cell(text), target_for(*field_of(self.variants[variant], id), self._settings)).verdict
            == "correct"
        )

    def use_tolerances(self, settings: Settings) -> None:
        """Accept only those readings that are right by these settings."""
        self._settings = settings
        self.pages.judge_again(settings.model_dump_json(include={"tolerance", "absolute_tolerance", "fields"}))

    def script_variants(self) -> dict[str, Variant]:
        """The variant of every script that there can be."""
        copies = {script: own[""] for script, own in self.journal.values("copy").items()}
        return self.variants | {script: self.variants[id] for script, id in copies.items() if id in self.variants}

    def stack(self) -> ScannedStack:
        revision = (self.pages.revision(), self.journal.revision("page"), self.journal.revision("copy"))
        if (known := self._stack) is None or known[0] != revision:
            variants = {script: variant.id for script, variant in self.script_variants().items()}
            decided = self.journal.values("page").get("", {})
            known = self._stack = revision, ScannedStack(self.pages.pages(), self.pages.boxes(), decided, variants)
        return known[1]

    def chance(self, *names: str) -> float:
        """A number from 0 to 1 that nobody can foresee, but that stays the same for these names."""
        return int.from_bytes(sha256(repr((self._salt, names)).encode()).digest()[:4]) / 2**32

    def is_sampled(self, script: str, field: str) -> bool:
        return self.chance(script, field) < SAMPLE_SHARE

    def identities(self) -> dict[str, Identity]:
        """Whose each script is, where that is known: by the roster, unless a person has said otherwise."""
        printed = {each.id: Identity(each.student.id, each.student.name) for each in self.key.variants if each.student}
        return printed | {script: Identity(**own[""]) for script, own in self.journal.values("person").items()}

    def handed_in(self) -> set[str]:
        """The scripts with an answer, a mark, or ink in a box, and those that a person has said were handed in."""
        inked = {
            script for script, boxes in self.stack().boxes.items() if any(e.state != "blank" for e in boxes.values())
        }
        with self.database.reading() as connection:
            query = """SELECT DISTINCT script FROM decisions WHERE stands
                AND (topic = 'answer' AND json_extract(value, '$.text') != '' OR topic = 'mark' AND value != 'null')"""
            typed = {script for (script,) in connection.execute(query)}
        said = {script: own[""] for script, own in self.journal.values("present").items()}
        return {script for script in {*inked, *typed, *said} & self.script_variants().keys() if said.get(script, True)}

    def cells(self, script: str, variant: Variant, answers: Mapping[str, Any], stack: ScannedStack) -> dict[str, Cell]:
        """The cells of a script that was handed in."""
        cells = {
            field.id: cell_of(field, stack.box(script, field.id), answers.get(field.id)) for field in variant.fields
        }
        if not any(cell.text for cell in cells.values()):  # an empty row would stand for an absent student
            cells[next(iter(cells))] = _HANDED_IN_EMPTY
        return cells

    def scripts(self, only: str | None = None) -> dict[str, Script]:
        """The scripts that were handed in, and an empty one for each other student, by the desk's name for them."""
        stack, answers, identities = self.stack(), self.journal.values("answer", only), self.identities()
        variants, present = self.script_variants(), self.handed_in()
        owners: dict[str, str] = {}
        for script in sorted(identities, key=lambda script: script not in present):
            if script in variants and (number := identities[script].id):
                first = owners.setdefault(same_id(number), script)
                if first != script and script in present:
                    cause = f"student {number} has two scripts, {first} and {script}; correct one at the desk"
                    raise InputError(cause, str(self.database.path))
        scripts: dict[str, Script] = {}
        listed = {script for script in (*present, *owners.values()) if only in (None, script)}
        for row, (script, variant) in enumerate((each for each in variants.items() if each[0] in listed), _FIRST_ROW):
            id, name = identities.get(script, Identity())
            cells = self.cells(script, variant, answers.get(script, {}), stack) if script in present else {}
            scripts[script] = Script(id or script, variant, id, name, row, cells)
        return scripts


def held_desk(folder: Path, key: Key) -> Desk:
    """The desk of a folder that has one already."""
    if not database_in(folder).is_file():
        raise InputError("the desk holds nothing; name an answer table, or use 'scan' or 'serve' first", str(folder))
    return Desk(folder, key)
