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
from klausurwerk.files.yamlfile import Schema, YamlFile, read_yaml
from klausurwerk.grading.settings import Number, Settings
from klausurwerk.methods.problem import Problem

MAX_VARIANTS = 20_000
MAX_PROBLEMS = 40
Mode = Literal["numeric", "symbolic"]
_Line = Annotated[str, Field(max_length=300)]
_Lines = Annotated[
    list[Annotated[str, Field(max_length=2000)]], BeforeValidator(lambda v: [v] if isinstance(v, str) else v)
]


class _ProblemEntry(Schema):
    template: str
    points: Annotated[Number, Field(gt=0, le=10_000)] | None = None
    derivation: Annotated[Number, Field(ge=0, le=10_000)] = Decimal(0)
    mode: Mode | None = None
    title: _Line | None = None
    options: dict[str, Any] = Field(default_factory=dict)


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
    problems: list[
        Annotated[_ProblemEntry, BeforeValidator(lambda v: {"template": v} if isinstance(v, str) else v)]
    ] = Field(min_length=1, max_length=MAX_PROBLEMS)


@dataclass(frozen=True)
class Drawn:
    family: Family
    stock: Stock


@dataclass(frozen=True)
class Slot:
    """One place in the exam. A fixed problem is the same in all variants. `points` are without the `derivation`."""

    template: str
    points: Fraction | None
    derivation: Fraction
    title: str | None
    source: Drawn | Problem


@dataclass(frozen=True)
class Exam:
    file: YamlFile
    cover: Cover
    seed: int
    variants: int
    grading: Settings
    slots: tuple[Slot, ...]


def _slot(file: YamlFile, index: int, entry: _ProblemEntry, mode: Mode) -> Slot:
    place, name = ("problems", index), entry.template
    total = entry.points or (catalogue.template(name).points if name in catalogue.NAMES else None)
    derivation = Fraction(entry.derivation)
    points = None if total is None else Fraction(total) - derivation
    if points is not None and points <= 0:
        raise file.error(
            f"derivation must be less than the problem's {total} points, of which it is a part", *place, "derivation"
        )
    if name in catalogue.NAMES:
        template = catalogue.template(name)
        family = file.validate(template.family, *place, "options", data=template.with_defaults(entry.options))
        return Slot(
            name,
            points,
            derivation,
            entry.title,
            Drawn(family, Stock(template.ranges, mode == "numeric")),
        )
    if not name.lower().endswith((".yaml", ".yml", ".json")):
        raise file.error(unknown("template", name, catalogue.NAMES), *place, "template")
    path = file.path.parent / name.replace("\\", "/")
    if not path.is_file():
        beside = [each.name for each in sorted(file.path.parent.glob("*.y*ml")) if each != file.path]
        raise file.error(unknown("problem file", name, [*beside, *catalogue.NAMES]), *place, "template")
    options = file.validate(_FixedOptions, *place, "options", data=entry.options)
    problem = FixedProblem(path, symbolic=mode == "symbolic").problem(
        options.method, sketches=options.sketches, table=options.table
    )
    return Slot(name, points, derivation, entry.title, problem)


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
    slots = tuple(_slot(file, index, each, each.mode or entry.mode) for index, each in enumerate(entry.problems))
    return Exam(file, cover, entry.seed, entry.variants, entry.grading, slots)
