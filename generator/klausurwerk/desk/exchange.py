"""The desk as an answer table and overrides, and those taken over into the desk."""

from collections.abc import Iterator, Mapping
from itertools import count
from pathlib import Path
from typing import Any

import yaml

from klausurwerk.desk.desk import Desk, Identity, held_desk
from klausurwerk.desk.journal import Change
from klausurwerk.desk.rules import as_stored, digest_of, overrides_in_force, own_settings, scripts_and_rules
from klausurwerk.errors import InputError
from klausurwerk.files.roster import same_id
from klausurwerk.files.spreadsheet import Sheet, Value, workbook
from klausurwerk.files.staging import write_whole
from klausurwerk.files.workbooks import Cell
from klausurwerk.grading.key import read_key
from klausurwerk.grading.overrides import read_rules, read_settings
from klausurwerk.grading.scripts import Script, read_scripts
from klausurwerk.grading.settings import Settings

_WHO = ("Variante", "Matrikelnummer", "Name")


def _table_value(cell: Cell) -> Value:
    return float(cell.text) if cell.kind == "number" else cell.text


def exported(desk: Desk) -> dict[str, bytes]:
    """The two files with which `grade` gives the desk's results. A box that is not read yet holds a question mark."""
    scripts, rules = scripts_and_rules(desk, overrides_in_force(desk))
    rows: list[list[Value]] = [[*_WHO, *desk.fields]]
    students, unnamed = {}, dict[str, int]()
    for script in scripts.values():
        cells = (script.cells.get(id, Cell()) for id in desk.fields)
        rows.append([script.variant.id, script.id or "", script.name, *map(_table_value, cells)])
        handle = script.id  # a table numbers the rows without one in its own way
        if handle is None:
            copy = unnamed[script.variant.id] = unnamed.get(script.variant.id, 0) + 1
            handle = script.variant.id if copy == 1 else f"{script.variant.id}-{copy}"
        if decisions := rules.decisions.get(script.handle):
            students[handle] = {id: as_stored(decisions[id]) for id in desk.fields if id in decisions}
    overrides = {"grading": rules.settings.written(), "drop": sorted(rules.dropped), "students": students}
    return {
        "answers.xlsx": workbook({"Antworten": Sheet(rows, fixed=len(_WHO))}),
        "overrides.yaml": yaml.safe_dump(overrides, allow_unicode=True, sort_keys=False).encode(),
    }


def write_export(folder: Path, out: Path | None) -> list[Path]:
    """Write both files. In a folder of the user's choice, none is replaced."""
    desk = held_desk(folder, read_key(folder))
    files = {(out or desk.own_folder / "export") / name: content for name, content in exported(desk).items()}
    if out and (existing := next((path for path in files if path.exists()), None)):
        raise InputError("this file exists already; move it, or choose another --out", str(existing))
    for path, content in files.items():
        write_whole(path, content)
    return list(files)


def next_copy(variant: str, taken: Mapping[str, object]) -> str:
    """The name for one more script of a variant."""
    return next(name for number in count(2) if (name := f"{variant}-{number}") not in taken)


class TakingOver:
    """Finds the changes that a filled table or an overrides file makes at the desk.

    What a person has decided at the desk already stays. `kept` counts where the file says otherwise.
    """

    def __init__(self, desk: Desk) -> None:
        self.desk, self.kept = desk, 0
        self.warnings: list[str] = []

    def _unless_decided(self, changes: list[Change]) -> list[Change]:
        standing = {topic: self.desk.journal.standing(topic) for topic in {each.topic for each in changes}}
        new = []
        for change in changes:
            earlier = standing[change.topic].get((change.script, change.name))
            if earlier is None or earlier.value is None:
                new.append(change._replace(seen=earlier.id if earlier else 0))
            elif earlier.value != change.value:
                self.kept += 1
        return new

    def _seated(self, rows: list[Script]) -> Iterator[tuple[str, Script]]:
        """Each row with its script: the same student's, or else the variant's own if it is free, or a new one."""
        variants, identities, present = self.desk.script_variants(), self.desk.identities(), self.desk.handed_in()
        by_student = {
            (variants[name].id, same_id(each.id)): name
            for name, each in identities.items()
            if each.id and name in variants
        }
        known = [by_student.get((row.variant.id, same_id(row.id))) if row.id else None for row in rows]
        taken = set(known)
        for row, name in zip(rows, known, strict=True):
            if name is None:
                name = row.variant.id if row.id else row.handle
                if name in taken or (row.id and name in identities and name in present):
                    name = next_copy(row.variant.id, variants | dict.fromkeys(filter(None, taken)))
                taken.add(name)
            yield name, row

    def table(self, path: Path) -> list[Change]:
        rows, self.warnings = read_scripts(path, self.desk.key)
        variants, identities, stack = self.desk.script_variants(), self.desk.identities(), self.desk.stack()
        changes = []
        for name, row in self._seated([each for each in rows if not each.absent]):
            if name not in variants:
                changes.append(Change("copy", name, "", row.variant.id))
            if (row.id or row.name) and identities.get(name) != Identity(row.id, row.name):
                changes.append(Change("person", name, "", {"id": row.id, "name": row.name}))
            for id, cell in row.cells.items():
                # An empty cell says nothing against a scan, or about a sketch.
                if cell.text or (self.desk.fields[id].kind != "manual" and not stack.box(name, id)):
                    answer = {"text": cell.text} | ({} if cell.kind == "text" else {"kind": cell.kind})
                    changes.append(Change("answer", name, id, answer))
        return self._unless_decided(changes)

    def overrides(self, path: Path) -> list[Change]:
        """Unlike a table, overrides replace what the desk has: they are corrections."""
        desk, scripts = self.desk, self.desk.scripts()
        key = desk.key.model_copy(update={"grading": own_settings(desk)})
        rules, names = (
            read_rules(path, key, list(scripts.values())),
            {each.handle: name for name, each in scripts.items()},
        )
        earlier: dict[str, Any] = desk.journal.values("rule").get("", {})
        settings = Settings.model_validate(earlier.get("grading", {})).updated(read_settings(path))
        changes = [
            Change("rule", "", "taken over", digest_of(path)),
            Change("rule", "", "grading", settings.written()),
            Change("rule", "", "drop", sorted(rules.dropped.union(earlier.get("drop", ())))),
        ]
        for handle, decisions in rules.decisions.items():
            for id, decision in decisions.items():
                if decision.answer is not None:
                    changes.append(Change("answer", names[handle], id, {"text": decision.answer}))
                changes.append(
                    Change("mark", names[handle], id, as_stored(decision.model_copy(update={"answer": None})))
                )
        return changes
