"""The exam file: what is on the cover, and where each problem comes from."""

import datetime
import re
from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from klausurwerk.course import counting_reactions
from klausurwerk.document.overrides import Overrides, read_overrides
from klausurwerk.errors import MismatchError
from klausurwerk.exam.seating import MAX_GROUPS, MAX_VARIANTS
from klausurwerk.families import catalogue
from klausurwerk.families.draft import worked
from klausurwerk.files.yamlfile import AsList, Place, Schema, YamlFile, read_yaml, short_for
from klausurwerk.grading.settings import Number, Settings
from klausurwerk.paper.cover import Cover
from klausurwerk.paper.workload import Scheme, scheme_of
from klausurwerk.render.pictures import read_picture
from klausurwerk.sources.naming import source_named
from klausurwerk.sources.pool import Pool, shape_of, with_weights
from klausurwerk.sources.source import Fixed, PinnedSource, Source
from klausurwerk.working.problem import shares

MAX_PROBLEMS = 40
MAX_PARTS = 8
MAX_POOL = 20
MAX_WORK_PAGES = 10
ALL_GROUPS = "all"  # in `keep`
_LOGO = 70 + 22j  # mm
Mode = Literal["numeric", "symbolic"]
_Line = Annotated[str, Field(max_length=300)]
_Lines = Annotated[list[Annotated[str, Field(max_length=2000)]], AsList]


def _one_for_true(value: object) -> object:
    return {"true": 1, "false": 0}.get(str(value).lower(), value)


_WorkPages = Annotated[int, Field(ge=0, le=MAX_WORK_PAGES), BeforeValidator(_one_for_true)]
_Group = Annotated[str, Field(pattern=f"^([A-Z]|{ALL_GROUPS})$")]
_Named = short_for("template")


class _Choice(Schema):
    template: str | None = Field(None, description="A built-in template, or the path of a template or problem file.")
    options: dict[str, Any] = Field(default_factory=dict)


class _PartEntry(_Choice):
    pool: list[Annotated[_Choice, _Named]] = Field(
        default_factory=list, max_length=MAX_POOL, description="In place of template: several with the same fields."
    )
    points: Annotated[Number, Field(gt=0, le=10_000)] | None = None
    mode: Mode | None = None
    title: _Line | None = None
    draw: int | None = Field(
        None, ge=1, le=10**9, description="Another number gives other draws of this problem alone."
    )
    keep: Annotated[dict[_Group, str], short_for(ALL_GROUPS)] = Field(
        default_factory=dict,
        description="A pinned problem in place of the draws: for all, or as {A: file} for a group.",
    )


class _ProblemEntry(_PartEntry):
    derivation: Annotated[Number, Field(ge=0, le=10_000)] = Decimal(0)
    work_pages: _WorkPages | None = Field(None, description="In place of the exam's work_pages.")
    parts: list[Annotated[_PartEntry, _Named]] = Field(default_factory=list, max_length=MAX_PARTS)


class ExamEntry(Schema):
    format: Literal["1", "2"] = Field("1", description="Sets the defaults of reactions and checkpoints.")
    title: Annotated[_Line, Field(min_length=1)]
    seed: int = 1
    variants: Annotated[int, Field(ge=1, le=MAX_VARIANTS)] | None = Field(None, description="A roster overrides it.")
    groups: int = Field(0, ge=0, le=MAX_GROUPS, description="So many sets of problems, A, B, …, shared by all sheets.")
    spares: int = Field(0, ge=0, le=1000, description="Further sheets without a name.")
    layout: Literal["exam", "exercise"] = "exam"
    short_results: bool = Field(False, description="Print the results below each problem of an exercise sheet.")
    logo: str | None = Field(None, description="PNG, JPEG, SVG or PDF, in the folder of this file or below it.")
    mode: Mode = "numeric"
    reactions: Literal["axes", "up"] | None = Field(None, description="How vertical reactions count; up in format 2.")
    checkpoints: bool | None = Field(None, description="Boxes for intermediate results; true in format 2.")
    corner_codes: bool = Field(True, description="Codes in three corners of each page, by which scans are placed.")
    work_pages: _WorkPages = Field(0, description="So many squared pages for the Rechenweg after each problem.")
    institution: _Line = ""
    examiner: _Line = ""
    date: _Line = ""
    duration: _Line = ""
    aids: _Lines = Field(default_factory=list)
    notes: _Lines = Field(default_factory=list)
    grading: Settings = Settings()
    problems: list[Annotated[_ProblemEntry, _Named]] = Field(min_length=1, max_length=MAX_PROBLEMS)


@dataclass(frozen=True)
class Slot:
    """One place in the exam. `points` are without the `derivation`.

    The slots of a problem that has several parts share its `number` and its `heading`. Without a `scheme`, the
    answers have the points of their weights. With a `draw`, its problems depend on that number and on no other slot.
    """

    points: Fraction
    derivation: Fraction
    title: str | None
    number: int
    heading: str = ""
    scheme: Scheme | None = None
    with_steps: bool = True
    draw: tuple[int, int] | None = None  # the problem's or part's number in `draw`, and the part's place


def scheme_for(source: Source, *, checkpoints: bool) -> Scheme | None:
    """A pinned problem shares its points as its template did, unless an edit has changed its fields."""
    if isinstance(source, PinnedSource):
        answers, pin = source.draft.work().answers, source.pin
        if [each is not None for each in pin.shares] == [
            each.exact is not None and not each.stated for each in answers
        ]:
            shares = pin.shares_with_checkpoints if checkpoints else pin.shares
            if [each is None for each in shares[: len(answers)]] == [each is None for each in pin.shares]:
                return Scheme(len(shares) - len(answers), tuple(shares))
    return scheme_of(source.sample(), checkpoints=checkpoints)


@dataclass(frozen=True)
class Exam:
    file: YamlFile
    cover: Cover
    seed: int
    variants: int | None
    groups: int
    spares: int
    grading: Settings
    slots: tuple[Slot, ...]
    sources: tuple[Source, ...]
    overrides: Overrides
    reactions_up: bool
    checkpoints: bool
    names_format: bool
    kept: tuple[Mapping[int, Fixed], ...]  # for each slot, the problems that groups keep, by the group's number

    def by_work(self) -> "Exam":
        """The exam with its checkpoints, and with points that follow the work.

        Call it with its conventions in force.
        """
        if self.grading.marking == "boxes" and not self.checkpoints:
            return self
        pairs, found = list(zip(self.slots, self.sources, strict=True)), dict[str, Scheme | None]()
        for slot, source in (pair for pair in pairs if pair[1].identity not in found):
            try:
                found[source.identity] = scheme_for(source, checkpoints=self.checkpoints)
            except MismatchError as error:
                raise MismatchError(f"a sample of problem {slot.number} ({source.name}): {error}") from error
        return replace(self, slots=tuple(replace(slot, scheme=found[source.identity]) for slot, source in pairs))

    def without_steps(self) -> "Exam":
        """The exam as it is added to a key that has no steps."""
        return replace(self, slots=tuple(replace(slot, with_steps=False) for slot in self.slots))

    @property
    def warnings(self) -> list[str]:
        own = (warning for source in self.sources for warning in source.warnings)
        return list(dict.fromkeys((*self.file.warnings, *self.overrides.warnings, *own)))


class _Sources:
    """Finds the sources of an exam file through `named`, which is `source_named` unless the composer remembers them."""

    def __init__(self, file: YamlFile, named: Callable[..., Source]) -> None:
        self.file, self.named = file, named

    def _kept(self, entry: _PartEntry, group: str, place: Place) -> Fixed:
        source = self.named(entry.keep[group], {}, True, self.file, (*place, "keep", group))
        if not isinstance(source, Fixed):
            raise self.file.error(f"{source.name} is a template; 'keep' takes a pinned problem", *place, "keep", group)
        return source

    def of(self, place: Place, entry: _PartEntry, mode: Mode) -> Source:
        file = self.file

        def named(choice: _Choice, at: Place) -> Source:
            if choice.template is None:
                raise file.error("'template' is missing", *at)
            return self.named(choice.template, choice.options, mode == "numeric", file, at)

        if ALL_GROUPS in entry.keep:
            if len(entry.keep) > 1:
                raise file.error("keep one problem for all, or one for each of some groups", *place, "keep")
            return self._kept(entry, ALL_GROUPS, place)
        if not entry.pool:
            return named(entry, place)
        if entry.template or entry.options:
            raise file.error("a problem with a 'pool' has no template or options of its own; move them into it", *place)
        members = [named(choice, (*place, "pool", index)) for index, choice in enumerate(entry.pool)]
        return Pool(members, lambda cause, index: file.error(cause, *place, "pool", index))

    def of_groups(self, place: Place, entry: _PartEntry, source: Source) -> dict[int, Fixed]:
        """What single groups keep. It gets the fields' weights of what the others draw."""
        kept = {}
        for group in (group for group in entry.keep if group != ALL_GROUPS):
            own, usual = self._kept(entry, group, place), source.sample()[0]
            if shape_of(own.draft.work()) != shape_of(usual):
                cause = (
                    f"all groups must have the same fields, but {own.name} has {shape_of(own.draft.work())} and "
                    f"{source.name} now has {shape_of(usual)}; give it its earlier options, or keep another draw"
                )
                raise self.file.error(cause, *place, "keep", group)
            weighted = with_weights(own.draft.work, [each.weight for each in usual.answers])
            kept[ord(group) - ord("A")] = own = copy(own)
            own.draft = worked(own.draft, weighted)
        return kept


def _slots(
    found: _Sources, index: int, entry: _ProblemEntry, mode: Mode
) -> list[tuple[Slot, Source, dict[int, Fixed]]]:
    """For each part a slot, a source and what groups keep. The parts share the `points` in the ratio of their own."""
    file = found.file
    place, derivation = ("problems", index), Fraction(entry.derivation)
    if entry.parts and (entry.template or entry.options or entry.pool or entry.keep):
        raise file.error("a problem with 'parts' has no template or options of its own; move them into a part", *place)
    parts = entry.parts or [entry]
    places: list[Place] = [(*place, "parts", number) for number in range(len(entry.parts))] or [place]
    sources = [found.of(at, part, part.mode or mode) for at, part in zip(places, parts, strict=True)]
    weights = [Fraction(part.points or source.points) for part, source in zip(parts, sources, strict=True)]
    is_built_in = (
        sources[0].pin.template if isinstance(sources[0], PinnedSource) else sources[0].name
    ) in catalogue.NAMES
    if entry.points:
        total = Fraction(entry.points)
    elif is_built_in:  # its points include those for the derivation
        total = sum(weights, Fraction(0))
    else:
        total = sum(weights) + derivation
    if total <= derivation:
        cause = f"derivation must be less than the problem's {float(total):g} points, of which it is a part"
        raise file.error(cause, *place, "derivation")
    heading = entry.title or "" if entry.parts else ""
    slots = []
    for number, (at, part, points) in enumerate(zip(places, parts, shares(total - derivation, weights), strict=True)):
        slot = Slot(points, derivation if part is parts[-1] else Fraction(0), part.title, index + 1, heading)
        slot = replace(slot, draw=(draw, number)) if (draw := part.draw or entry.draw) else slot
        slots.append((slot, sources[number], found.of_groups(at, part, sources[number])))
    return slots


def _date(text: str) -> str:
    """2027-02-12 the German way; any other text as it is."""
    try:
        return (
            datetime.date.fromisoformat(text).strftime("%d.%m.%Y") if re.fullmatch(r"\d{4}-\d\d-\d\d", text) else text
        )
    except ValueError:
        return text


def read_exam(path: Path) -> Exam:
    return exam_of(read_yaml(path))


def exam_of(file: YamlFile, named: Callable[..., Source] = source_named) -> Exam:
    path, found = file.path, _Sources(file, named)
    if "kind" in file.data and "problems" not in file.data:
        raise file.error("this is a problem file, not an exam file; use 'klausurwerk solve'", "kind")
    entry = file.validate(ExamEntry)
    if entry.short_results and entry.layout != "exercise":
        raise file.error(
            "short_results would put the results on an exam; they need 'layout: exercise'", "short_results"
        )
    cover = Cover(
        entry.title,
        institution=entry.institution,
        examiner=entry.examiner,
        date=_date(entry.date),
        duration=entry.duration,
        aids=", ".join(entry.aids),
        notes=tuple(entry.notes),
        logo=read_picture(file, entry.logo, _LOGO, "logo") if entry.logo else None,
        exercise=entry.layout == "exercise",
        short_results=entry.short_results,
        corner_codes=entry.corner_codes,
        work_pages={
            number: entry.work_pages if each.work_pages is None else each.work_pages
            for number, each in enumerate(entry.problems, 1)
        },
    )
    if cover.exercise and any(cover.work_pages.values()):
        raise file.error("an exercise sheet has no work_pages; leave them out, or use 'layout: exam'", "layout")
    problems = (_slots(found, index, each, each.mode or entry.mode) for index, each in enumerate(entry.problems))
    up = entry.format == "2" if entry.reactions is None else entry.reactions == "up"
    # An exercise sheet has no boxes.
    checkpoints = entry.format == "2" and not cover.exercise if entry.checkpoints is None else entry.checkpoints
    with (overrides := read_overrides(path.parent)).in_force(), counting_reactions(up=up):
        slots, sources, kept = zip(*(pair for pairs in problems for pair in pairs), strict=True)
    return Exam(
        file,
        cover,
        entry.seed,
        entry.variants,
        entry.groups,
        entry.spares,
        entry.grading,
        slots,
        sources,
        overrides,
        up,
        checkpoints,
        "format" in file.data,
        kept,
    )
