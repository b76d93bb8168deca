"""Builds an exam: sheets, solutions, key, answer table, and the lists for the day."""

import json
import shutil
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from statistics import mean
from typing import Any

from klausurwerk.course import counting_reactions
from klausurwerk.errors import KlausurwerkError
from klausurwerk.exam.answer_table import empty_tables, outline
from klausurwerk.exam.codes import variant_codes
from klausurwerk.exam.deal import Dealer
from klausurwerk.exam.examfile import Exam, read_exam
from klausurwerk.exam.output import Earlier
from klausurwerk.exam.seating import Seating, count_of, seated
from klausurwerk.exam.variant import Job, Made, make_variant
from klausurwerk.families.draft import worked
from klausurwerk.files.roster import Student, read_roster
from klausurwerk.files.staging import staged
from klausurwerk.grading.key import FORMAT, exact_points
from klausurwerk.paper.lists import Copy, write_lists
from klausurwerk.paper.sheet_map import SheetMap, write_maps
from klausurwerk.paper.working_time import minutes_in
from klausurwerk.render.engines import Engine, choose_engine, glyph_warnings, warming_up
from klausurwerk.render.run_latex import latex_lack
from klausurwerk.workers import processes_for, run_all

_FORMAT_NOTE = (
    "This exam file has format 1. With 'format: 2', vertical reactions would count upwards, "
    "and each problem would get boxes for intermediate results."
)
_USUAL_VARIANTS = 4  # if neither the command, the exam file nor a roster gives a number


def _points(variant: dict[str, Any]) -> dict[str, Fraction]:
    return {
        field["id"]: exact_points(field["points"]) for problem in variant["problems"] for field in problem["fields"]
    }


def _jobs(
    exam: Exam, dealer: Dealer, seating: Seating, codes: Sequence[str], folder: Path, engine: Engine
) -> Iterator[Job]:
    groups = [[worked(each, each.work()) for each in dealer.group(number)] for number in range(seating.groups)]
    for number, code in enumerate(codes):
        cover = replace(exam.cover, variant=code, student=seating.seats[number], group=seating.group(number))
        drafts = groups[number % len(groups)] if groups else dealer.variant(number)
        drafts = [replace(each, model=None) for each in drafts]  # a worker does not need it
        yield Job(cover, exam.slots, drafts, exam.overrides, exam.reactions_up, folder, engine)


class _Collector:
    """Takes the variants as they are made. Of each it keeps the key's line and what the tables and lists need."""

    def __init__(self, exam: Exam, earlier: Earlier, seating: Seating) -> None:
        self.exam, self.earlier, self.seating = exam, earlier, seating
        self.lines: list[str] = []
        self.outlines: list[dict[str, Any]] = []
        self.copies: list[Copy] = []
        self.sheets: dict[str, SheetMap] = {}
        self._minutes: list[tuple[float, ...]] = []

    @property
    def minutes(self) -> list[int]:
        """The estimated working time of each problem, as the mean over the variants."""
        return [round(mean(own)) for own in zip(*self._minutes, strict=True)]

    def add(self, made: Made) -> None:
        (variant, results, minutes, sheet), number = made, len(self.lines)
        self._minutes.append(minutes)
        if not number:
            self.exam.grading.check(self.exam.file, _points(variant), sum(_points(variant).values(), Fraction(0)))
        elif _points(variant) != _points(first := self.outlines[0]):
            raise KlausurwerkError(f"variant {variant['id']} has other fields or points than {first['id']}")
        self.earlier.expect(number, variant, may_add=self.seating.kept > 0)
        self.lines.append(json.dumps(variant))
        self.outlines.append(outline(variant))
        self.sheets |= {variant["id"]: sheet} if sheet else {}
        if number not in self.seating.left:
            self.copies.append(Copy(variant["id"], self.seating.seats[number], self.seating.group(number), results))

    def write_key(self, head: dict[str, Any], path: Path) -> None:
        """Write key.json, with one line for the head and one for each variant."""
        path.write_bytes((json.dumps(head)[:-1] + ', "variants": [\n' + ",\n".join(self.lines) + "\n]}\n").encode())


def _engine_warnings(exam: Exam, wish: str, engine: Engine) -> list[str]:
    passed_over = (wish, engine) == ("auto", "typst") and shutil.which("pdflatex")
    warnings = [f"{latex_lack()}, so the PDFs are made by Typst"] if passed_over else []
    tex, typ = (exam.overrides.get(f"templates/pages/page.{kind}.j2") for kind in ("tex", "typ"))
    own, other = (tex, typ) if engine == "latex" else (typ, tex)
    if other and not own and engine != "none":
        warnings.append(f"{other.path} is a layout for the other engine, and does not change these PDFs")
    return warnings


def _glyph_warnings(exam: Exam, students: Sequence[Student], engine: Engine) -> list[str]:
    cover = exam.cover
    texts = [cover.title, cover.institution, cover.examiner, cover.date, cover.duration, cover.aids, *cover.notes]
    texts += [f"{slot.title or ''} {slot.heading}" for slot in exam.slots]
    texts += [text for source in exam.sources for text in source.texts]
    return glyph_warnings([*texts, *(student.name for student in students)], engine)


def _time_warnings(exam: Exam, minutes: Sequence[int]) -> list[str]:
    if (allowed := minutes_in(exam.cover.duration)) is None or sum(minutes) <= allowed:
        return []
    return [f"the estimated working time of {sum(minutes)} minutes exceeds the duration of {allowed:g} minutes"]


def _keep_wording(exam: Exam, folder: Path) -> None:
    """Copy the lecturer's own wording, for the feedback pages and the report, which are made without the exam file."""
    folder.mkdir()
    for each in exam.overrides.files:
        if each.name.startswith("templates/pages/") and not each.name.endswith("exam.j2"):
            (folder / Path(each.name).name).write_bytes(each.text.encode())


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
    groups: int | None = None,
    spares: int | None = None,
) -> dict[str, Any]:
    exam, chosen = read_exam(path), choose_engine(engine)
    listed = read_roster(roster) if roster else None
    students, warnings = (listed.students, list(listed.warnings)) if listed else ([], [])
    groups, spares = exam.groups if groups is None else groups, exam.spares if spares is None else spares
    count = count_of(variants, exam.variants or groups or _USUAL_VARIANTS, len(students), groups, spares)
    folder, dealer = out or Path("out") / path.stem, Dealer(exam, exam.seed if seed is None else seed)
    warnings += exam.warnings + _engine_warnings(exam, engine, chosen) + _glyph_warnings(exam, students, chosen)
    warnings += [
        f"problem {slot.number} keeps {source.name} for group {chr(ord('A') + group)}, which this build does not have"
        for slot, kept in zip(exam.slots, exam.kept, strict=True)
        for group, source in kept.items()
        if group >= groups
    ]
    head = {"format": FORMAT, "title": exam.cover.title, "seed": dealer.seed, "grading": exam.grading.written()}
    engine_here = chosen if processes_for(count, jobs) == 1 else "none"
    with (
        staged(folder) as stage,
        exam.overrides.in_force(),
        counting_reactions(up=exam.reactions_up),
        warming_up(engine_here),
    ):
        earlier = Earlier(folder, head, force)
        # Sheets that are added to an exam must have its points, and be marked as it is.
        exam = exam.without_steps() if earlier.lacks_steps and not exam.checkpoints else exam.by_work()
        seating = seated(students, count, groups, earlier.seats, force)
        for name in ("sheets", "solutions", "web"):
            (stage.new / name).mkdir()
        codes = variant_codes(dealer.seed, len(seating.seats), earlier.codes)
        made, work = _Collector(exam, earlier, seating), _jobs(exam, dealer, seating, codes, stage.new, chosen)
        run_all(make_variant, work, len(seating.seats), jobs, made.add, progress="variants" if progress else "")
        made.write_key(head, stage.new / "key.json")
        if made.sheets:
            write_maps(made.sheets, stage.new)
        for name, content in empty_tables(made.outlines).items():
            (stage.new / name).write_bytes(content)
        write_lists(exam.cover, made.copies, stage.new, pdf=chosen != "none")
        _keep_wording(exam, stage.new / "web" / "wording")
        warnings += dealer.warnings(groups or len(seating.seats)) + earlier.replace(stage, made.outlines)
    warnings += [
        f"student {student.id} is no longer on the roster; variant {codes[number]} stays in the key, but not in print/"
        for number in sorted(seating.left)
        if (student := seating.seats[number])
    ]
    warnings += _time_warnings(exam, made.minutes)
    added = codes[seating.kept :] if seating.kept and earlier.agrees else []
    read = listed and {"students": len(students), "columns": listed.columns, "left_out": listed.left_out}
    return {
        "out": str(folder),
        "engine": chosen,
        "variants": codes,
        "added": added,
        "roster": read,
        "estimated_minutes": made.minutes,
        "notes": [] if exam.names_format else [_FORMAT_NOTE],
        "warnings": warnings,
    }
