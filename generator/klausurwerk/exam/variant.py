"""Makes one variant: its pages, and its entry in the key. This is the work of one process at a time."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from klausurwerk.course import counting_reactions
from klausurwerk.document.overrides import Overrides
from klausurwerk.errors import MismatchError
from klausurwerk.exam.examfile import Slot
from klausurwerk.exam.key import joined_entry, problem_entry
from klausurwerk.families.draft import Draft
from klausurwerk.paper import pages
from klausurwerk.paper.corner_codes import EXAM_MARK, digest
from klausurwerk.paper.cover import Cover
from klausurwerk.paper.marking_key import Entry, entries_of
from klausurwerk.paper.scoring import Task, grouped, scored, with_derivation
from klausurwerk.paper.sheet_map import SheetMap, mapped_and_coded
from klausurwerk.paper.web import web_file
from klausurwerk.paper.working_time import minutes_by_problem
from klausurwerk.render.engines import Engine, write_documents


@dataclass(frozen=True)
class Job:
    cover: Cover
    slots: tuple[Slot, ...]
    drafts: list[Draft]
    overrides: Overrides
    reactions_up: bool
    folder: Path
    engine: Engine


class Made(NamedTuple):
    """What a build keeps of a variant: its entry in the key and in the marking key, the time for each problem, and
    the places of its boxes, if it has a PDF with boxes.
    """

    variant: dict[str, Any]
    results: tuple[Entry, ...]
    minutes: tuple[float, ...]
    sheet: SheetMap | None


def tasks_of(slots: Sequence[Slot], drafts: Sequence[Draft], variant: str) -> list[Task]:
    """Works and scores the drafts. `variant` names them in an error."""
    tasks: list[Task] = []
    for slot, draft in zip(slots, drafts, strict=True):
        try:
            problem = draft.work()
        except MismatchError as error:
            place = f"variant {variant}, problem {slot.number} ({draft.template})"
            raise MismatchError(f"{place}: {error}") from error
        problem = replace(problem, title=slot.title or problem.title, steps=problem.steps if slot.with_steps else None)
        task = scored(
            problem, slot.number, slot.points, [each for each in tasks if each.number == slot.number], slot.scheme
        )
        tasks.append(replace(with_derivation(task, slot.derivation) if slot.derivation else task, heading=slot.heading))
    return tasks


def _finished_sheet(job: Job, problems: list[dict[str, Any]]) -> SheetMap | None:
    cover = job.cover
    if job.engine == "none" or cover.exercise:
        return None
    fields = {field["id"]: field["exact"] for problem in problems for field in problem["fields"]}
    # Another exam from the same seed has the same variant codes, but other answers.
    mark = digest((cover.title, fields), EXAM_MARK) if cover.corner_codes else None
    return mapped_and_coded(job.folder / "sheets" / f"{cover.variant}.pdf", cover.variant, list(fields), mark)


def make_variant(job: Job) -> Made:
    cover = job.cover
    with job.overrides.in_force(), counting_reactions(up=job.reactions_up):
        tasks = tasks_of(job.slots, job.drafts, cover.variant)
        documents = {"sheets": pages.sheet(cover, tasks), "solutions": pages.solution(cover, tasks)}
        write_documents({job.folder / kind / cover.variant: each for kind, each in documents.items()}, job.engine)
        (job.folder / "web" / f"{cover.variant}.json.gz").write_bytes(web_file(cover, tasks))
        entries = (
            problem_entry(task, draft.template, draft.layout) for task, draft in zip(tasks, job.drafts, strict=True)
        )
        problems = [joined_entry(pages.title_of(group), [next(entries) for _ in group]) for group in grouped(tasks)]
    head = {"id": cover.variant, "student": cover.student and cover.student._asdict()}
    head |= {"group": cover.group} if cover.group else {}
    return Made(
        head | {"problems": problems}, entries_of(tasks), minutes_by_problem(tasks), _finished_sheet(job, problems)
    )
