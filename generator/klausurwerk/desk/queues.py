"""What a marker gets next. Several markers get different scripts, as long as there are enough."""

import threading
import time
from collections import Counter
from collections.abc import Iterable
from typing import Literal

from klausurwerk.desk.desk import Desk

BoxStage = Literal["blank", "accepted", "sampled", "open", "decided"]
_HELD_FOR = 180  # seconds in which a case that one marker has in view goes to no other


def box_stages(desk: Desk, field: str) -> dict[str, BoxStage]:
    """How far each scanned box of a field is, by script. An accepted box is `sampled` until a person has seen it."""
    answers, absent = desk.journal.standing("answer", name=field), _said_absent(desk)
    stages: dict[str, BoxStage] = {}
    for script, boxes in desk.stack().boxes.items():
        if field in boxes and script not in absent:
            state, answer = boxes[field].state, answers.get((script, field))
            if answer and answer.value is not None:
                stages[script] = "decided"
            else:
                stages[script] = "sampled" if state == "accepted" and desk.is_sampled(script, field) else state
    return stages


def _said_absent(desk: Desk) -> set[str]:
    return {script for script, own in desk.journal.values("present").items() if not own[""]}


def waiting_boxes(desk: Desk, field: str, *, all_accepted: bool = False) -> list[str]:
    """The scripts whose box a person has yet to see."""
    wanted = ("open", "sampled", "accepted") if all_accepted else ("open", "sampled")
    return sorted(script for script, stage in box_stages(desk, field).items() if stage in wanted)


def unmarked(desk: Desk, field: str, present: Iterable[str]) -> list[str]:
    """Those of the scripts that have no points yet for a sketch or the Rechenweg."""
    marks, answers = desk.journal.standing("mark", name=field), desk.journal.standing("answer", name=field)
    done = {script for (script, _), each in marks.items() if (each.value or {}).keys() - {"note"}}
    done |= {script for (script, _), each in answers.items() if each.value and each.value["text"]}
    return sorted(set(present) - done)


def sample_record(desk: Desk) -> Counter[bool]:
    """How many accepted boxes a person has seen, by whether they had to be corrected."""
    stack, record = desk.stack(), Counter[bool]()
    for script, answers in desk.journal.values("answer").items():
        for field, answer in answers.items():
            if (box := stack.box(script, field)) and box.state == "accepted":
                record[answer["text"].replace(".", ",") != box.reading] += 1
    return record


class Holds:
    """Who has which case in view. This only spares double work; it is the journal that prevents overwriting."""

    def __init__(self) -> None:
        self._held: dict[str, tuple[tuple[str, str], float]] = {}
        self._turn = threading.Lock()

    def take(self, marker: str, subject: str, scripts: Iterable[str]) -> str | None:
        """The first of the scripts in which nobody else is looking at that subject. The marker now holds it."""
        for script in scripts:
            with self._turn:
                now = time.monotonic()
                others = {
                    case for name, (case, since) in self._held.items() if name != marker and now - since < _HELD_FOR
                }
                if (script, subject) not in others:
                    self._held[marker] = (script, subject), now
                    return script
        return None
