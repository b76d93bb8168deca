"""The exam file: what is on the cover, and where each problem comes from."""

import datetime
import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from klausurwerk.errors import unknown
from klausurwerk.exam.fixed import FixedProblem
from klausurwerk.exam.pages import Cover
from klausurwerk.families import catalogue
from klausurwerk.families.draft import Family, Stock
from klausurwerk.files.yamlfile import Place, Schema, YamlFile, read_yaml
from klausurwerk.grading.settings import Number, Settings
from klausurwerk.methods.problem import Problem, shares

MAX_VARIANTS = 20_000
MAX_PROBLEMS = 40
MAX_PARTS = 8
Mode = Literal["numeric", "symbolic"]
_Line = Annotated[str, Field(max_length=300)]
_Lines = Annotated[
    list[Annotated[str, Field(max_length=2000)]], BeforeValidator(lambda v: [v] if isinstance(v, str) else v)
]


_Named = BeforeValidator(lambda value: {"template": value} if isinstance(value, str) else value)


class _PartEntry(Schema):
    template: str | None = None
    points: Annotated[Number, Field(gt=0, le=10_000)] | None = None
    mode: Mode | None = None
    title: _Line | None = None
    options: dict[str, Any] = Field(default_factory=dict)


class _ProblemEntry(_PartEntry):
    derivation: Annotated[Number, Field(ge=0, le=10_000)] = Decimal(0)
    parts: list[Annotated[_PartEntry, _Named]] = Field(default_factory=list, max_length=MAX_PARTS)


class _FixedOptions(Schema):
    method: str | None = None
    sketches: bool = False
    table: bool = False


class _ExamEntry(Schema):
    format: Literal["1"] = "1"
    title: Annotated[_Line, Field(min_length=1)]
    seed: int = 1
    variants: Annotated[int, Field(ge=1, le=MAX_VARIANTS)] = 4
    mode: Mode = "numeric"
    institution: _Line = ""
    examiner: _Line = ""
    date: _Line = ""
    duration: _Line = ""
    aids: _Lines = Field(default_factory=list)
    notes: _Lines = Field(default_factory=list)
    grading: Settings = Settings()
    problems: list[Annotated[_ProblemEntry, _Named]] = Field(min_length=1, max_length=MAX_PROBLEMS)


@dataclass(frozen=True)
class Drawn:
    family: Family
    stock: Stock


@dataclass(frozen=True)
class Slot:
    """One place in the exam. A fixed problem is the same in all variants. `points` are without the `derivation`.

    The slots of a problem that has several parts share its `number` and its `heading`.
    """

    template: str
    points: Fraction
    derivation: Fraction
    title: str | None
    source: Drawn | Problem
    number: int
    heading: str = ""


@dataclass(frozen=True)
class Exam:
    file: YamlFile
    cover: Cover
    seed: int
    variants: int
    grading: Settings
    slots: tuple[Slot, ...]


def _source(file: YamlFile, place: Place, entry: _PartEntry, mode: Mode) -> Drawn | Problem:
    if (name := entry.template) is None:
        raise file.error("'template' is missing", *place)
    if name in catalogue.NAMES:
        template = catalogue.template(name)
        family = file.validate(template.family, *place, "options", data=template.with_defaults(entry.options))
        return Drawn(family, Stock(template.ranges, mode == "numeric"))
    if not name.lower().endswith((".yaml", ".yml", ".json")):
        raise file.error(unknown("template", name, catalogue.NAMES), *place, "template")
    path = file.path.parent / name.replace("\\", "/")
    if not path.is_file():
        beside = [each.name for each in sorted(file.path.parent.glob("*.y*ml")) if each != file.path]
        raise file.error(unknown("problem file", name, [*beside, *catalogue.NAMES]), *place, "template")
    options = file.validate(_FixedOptions, *place, "options", data=entry.options)
    return FixedProblem(path, symbolic=mode == "symbolic").problem(
        options.method, sketches=options.sketches, table=options.table
    )


def _usual_points(part: _PartEntry, source: Drawn | Problem) -> Fraction:
    if part.points or isinstance(source, Drawn):
        return Fraction(part.points or catalogue.template(part.template or "").points)
    return Fraction(sum(answer.weight for answer in source.answers))


def _slots(file: YamlFile, index: int, entry: _ProblemEntry, mode: Mode) -> list[Slot]:
    """The problem's `points` are shared among its parts in the ratio of their own."""
    place, derivation = ("problems", index), Fraction(entry.derivation)
    if entry.parts and (entry.template or entry.options):
        raise file.error("a problem with 'parts' has no template or options of its own; move them into a part", *place)
    parts = entry.parts or [entry]
    places: list[Place] = [(*place, "parts", number) for number in range(len(entry.parts))] or [place]
    sources = [_source(file, at, part, part.mode or mode) for at, part in zip(places, parts, strict=True)]
    weights = list(map(_usual_points, parts, sources))
    total = Fraction(entry.points) if entry.points else sum(weights) + derivation * isinstance(sources[0], Problem)
    if total <= derivation:
        cause = f"derivation must be less than the problem's {float(total):g} points, of which it is a part"
        raise file.error(cause, *place, "derivation")
    heading = entry.title or "" if entry.parts else ""
    return [
        Slot(part.template or "", points, derivation * (part is parts[-1]), part.title, source, index + 1, heading)
        for part, source, points in zip(parts, sources, shares(total - derivation, weights), strict=True)
    ]


def _date(text: str) -> str:
    """2027-02-12 the German way; any other text as it is."""
    try:
        return (
            datetime.date.fromisoformat(text).strftime("%d.%m.%Y") if re.fullmatch(r"\d{4}-\d\d-\d\d", text) else text
        )
    except ValueError:
        return text


def read_exam(path: Path) -> Exam:
    file = read_yaml(path)
    if "kind" in file.data and "problems" not in file.data:
        raise file.error("this is a problem file, not an exam file; use 'klausurwerk solve'", "kind")
    entry = file.validate(_ExamEntry)
    cover = Cover(
        entry.title,
        institution=entry.institution,
        examiner=entry.examiner,
        date=_date(entry.date),
        duration=entry.duration,
        aids=", ".join(entry.aids),
        notes=tuple(entry.notes),
    )
    slots = tuple(
        slot for index, each in enumerate(entry.problems) for slot in _slots(file, index, each, each.mode or entry.mode)
    )
    return Exam(file, cover, entry.seed, entry.variants, entry.grading, slots)
