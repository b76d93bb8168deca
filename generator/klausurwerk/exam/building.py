"""Builds an exam: sheets, solutions, key and answer table."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from klausurwerk.errors import InputError, KlausurwerkError, MismatchError
from klausurwerk.exam import pages
from klausurwerk.exam.answer_table import empty_csv, empty_workbook
from klausurwerk.exam.codes import variant_codes
from klausurwerk.exam.deal import Dealer
from klausurwerk.exam.examfile import MAX_VARIANTS, Exam, Slot, read_exam
from klausurwerk.exam.key import joined_entry, problem_entry
from klausurwerk.exam.output import Earlier
from klausurwerk.exam.pages import Cover
from klausurwerk.exam.scoring import Task, scored, with_derivation
from klausurwerk.families.draft import Draft
from klausurwerk.files.roster import Student, read_roster, same_id
from klausurwerk.files.staging import staged
from klausurwerk.grading.key import FORMAT, exact_points
from klausurwerk.render.engines import Engine, choose_engine, glyph_warnings, write_document
from klausurwerk.workers import run_all


@dataclass(frozen=True)
class _Job:
    cover: Cover
    slots: tuple[Slot, ...]
    problems: list[Draft]
    folder: Path
    engine: Engine


def _make_variant(job: _Job) -> dict[str, Any]:
    cover, tasks, entries = job.cover, list[Task](), dict[int, list[dict[str, Any]]]()
    for slot, dealt in zip(job.slots, job.problems, strict=True):
        number = slot.number
        try:
            problem = dealt.work()
        except MismatchError as error:
            raise MismatchError(f"variant {cover.variant}, problem {number} ({dealt.template}): {error}") from error
        start = sum(len(task.parts) for task in tasks if task.number == number)
        task = scored(replace(problem, title=slot.title or problem.title), number, slot.points, start)
        tasks.append(replace(with_derivation(task, slot.derivation) if slot.derivation else task, heading=slot.heading))
        entries.setdefault(number, []).append(problem_entry(tasks[-1], dealt.template, dealt.layout))
    write_document(pages.sheet(cover, tasks), job.folder / "sheets" / cover.variant, job.engine)
    write_document(pages.solution(cover, tasks), job.folder / "solutions" / cover.variant, job.engine)
    problems = [joined_entry(pages.title_of(group), entries[group[0].number]) for group in pages.grouped(tasks)]
    return {"id": cover.variant, "student": cover.student and cover.student._asdict(), "problems": problems}


def _seats(exam: Exam, variants: int | None, students: Sequence[Student]) -> list[Student | None]:
    """Who gets each variant. The order of the roster does not matter."""
    count = variants if variants is not None else len(students) or exam.variants
    if not 1 <= count <= MAX_VARIANTS:
        raise InputError(f"the number of variants must be between 1 and {MAX_VARIANTS}, not {count}")
    if count < len(students):
        raise InputError(f"--variants {count} is too few: each of the {len(students)} students gets a variant")
    return [*sorted(students, key=lambda student: same_id(student.id).rjust(40)), *[None] * (count - len(students))]


def _points(variant: dict[str, Any]) -> dict[str, Fraction]:
    return {
        field["id"]: exact_points(field["points"]) for problem in variant["problems"] for field in problem["fields"]
    }


def _key_text(key: dict[str, Any]) -> bytes:
    """One line for the head and one for each variant."""
    head = json.dumps({name: value for name, value in key.items() if name != "variants"})
    return (head[:-1] + ', "variants": [\n' + ",\n".join(map(json.dumps, key["variants"])) + "\n]}\n").encode()


def build_exam(
    path: Path,
    *,
    variants: int | None,
    roster: Path | None,
    seed: int | None,
    out: Path | None,
    engine: str,
    jobs: int,
    force: bool,
    progress: bool,
) -> dict[str, Any]:
    exam, chosen = read_exam(path), choose_engine(engine)
    students, warnings = read_roster(roster) if roster else ([], [])
    seats, seed = _seats(exam, variants, students), exam.seed if seed is None else seed
    folder, dealer = out or Path("out") / path.stem, Dealer(exam, seed)
    cover = exam.cover
    warnings += exam.file.warnings
    texts = [cover.title, cover.institution, cover.examiner, cover.date, cover.duration, cover.aids, *cover.notes]
    warnings += glyph_warnings(
        [
            *texts,
            *(f"{slot.title or ''} {slot.heading}" for slot in exam.slots),
            *(student.name for student in students),
        ],
        chosen,
    )
    made: list[dict[str, Any]] = []
    with staged(folder) as stage:
        earlier = Earlier(folder, force)
        for name in ("sheets", "solutions"):
            (stage.new / name).mkdir()

        def work() -> Iterator[_Job]:
            for number, (code, student) in enumerate(zip(variant_codes(seed, len(seats)), seats, strict=True)):
                yield _Job(
                    replace(cover, variant=code, student=student), exam.slots, dealer.variant(number), stage.new, chosen
                )

        def collect(variant: dict[str, Any]) -> None:
            if not made:
                exam.grading.check(exam.file, _points(variant), sum(_points(variant).values(), Fraction(0)))
            elif _points(variant) != _points(made[0]):
                raise KlausurwerkError(f"variant {variant['id']} has other fields or points than {made[0]['id']}")
            earlier.expect(len(made), variant)
            made.append(variant)

        run_all(_make_variant, work(), len(seats), jobs, collect, "variants" * progress)
        key = {
            "format": FORMAT,
            "title": cover.title,
            "seed": seed,
            "grading": exam.grading.written(),
            "variants": made,
        }
        (stage.new / "key.json").write_bytes(_key_text(key))
        (stage.new / "answers.csv").write_bytes(empty_csv(made))
        (stage.new / "answers.xlsx").write_bytes(empty_workbook(made))
        warnings += dealer.warnings(len(seats)) + earlier.replace(stage, key)
    return {"out": str(folder), "engine": chosen, "variants": [variant["id"] for variant in made], "warnings": warnings}
