"""What the desk holds, for `grade` without a table."""

from collections.abc import Iterator
from pathlib import Path

from klausurwerk.desk.desk import UNREAD, Desk, held_desk
from klausurwerk.desk.images import feedback_crops
from klausurwerk.desk.rules import overrides_in_force, scripts_and_rules
from klausurwerk.grading.cohort import Collected
from klausurwerk.grading.key import Key


def _warnings(desk: Desk, collected: Collected) -> Iterator[str]:
    stack, present = desk.stack(), desk.handed_in()
    said = desk.journal.values("present")
    counts = {
        "boxes that are not read yet, and keep their totals provisional": sum(
            cell == UNREAD for script in collected.scripts for cell in script.cells.values()
        ),
        "scanned pages that belong to no script yet": len(stack.unplaced),
        "pages that were scanned twice, and may be those of two students": len(list(stack.doubles())),
        "scanned sheets that have no ink in any box, and count as absent": len(
            stack.by_script.keys() - present - said.keys()
        ),
    }
    yield from (f"{words}: {count}; see to that at the desk" for words, count in counts.items() if count)
    if collected.overrides:
        yield f"where {collected.overrides} and the desk decide the same, the file counts"


def from_desk(folder: Path, key: Key, overrides: Path | None) -> Collected:
    desk = held_desk(folder, key)
    overrides = overrides or overrides_in_force(desk)
    scripts, rules = scripts_and_rules(desk, overrides)
    names = {script.handle: name for name, script in scripts.items()}
    collected = Collected(
        list(scripts.values()),
        rules,
        overrides,
        [],
        lambda script, problem: feedback_crops(desk, names[script.handle], problem),
    )
    return collected._replace(warnings=list(_warnings(desk, collected)))
