"""Reads key.json. Grading needs nothing else of a build."""

import json
import re
from fractions import Fraction
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple

import numpy as np
from pydantic import BaseModel, Field, ValidationError
from pydantic_core import from_json

from klausurwerk.algebra.floats import POINTS, SLOT, Approximation, Filled, Points, real_at, seeded
from klausurwerk.algebra.formula import Formula
from klausurwerk.algebra.parser import parse
from klausurwerk.algebra.vocabulary import only_symbols
from klausurwerk.errors import InputError
from klausurwerk.files.complaints import cause_of
from klausurwerk.files.text import read_text
from klausurwerk.grading.answer.formulas import points_for
from klausurwerk.grading.settings import Settings

FORMAT = 1
MAX_MEGABYTES = 1000
_LONGEST_FORMULA = 200_000  # characters
_COEFFICIENT = re.compile(r"(?:^|(?<=[*/(])|(?<=[-+] )|(?<=^-))([0-9]{1,15})(?=[*/)]| [-+]|$)")
_PARTIAL = re.compile(r"(sqrt|ln)\(.*-|arcsin|arccos|exp|-.*\)\^\(")  # what may lack a real value


def parse_exact(text: str) -> Formula:
    return parse(text, only_symbols, max_length=_LONGEST_FORMULA)


@lru_cache(maxsize=8192)
def _pattern(pieces: tuple[str, ...]) -> tuple[Approximation, list[str]]:
    slots = [f"{SLOT}{index}" for index in range(len(pieces) - 1)]
    text = "".join(piece + slot for piece, slot in zip(pieces, [*slots, ""], strict=True))
    return Approximation(parse_exact(text)), slots


@lru_cache(maxsize=16384)
def key_formula(text: str) -> Filled:
    """A formula of the key, ready to be evaluated.

    Most of them differ only in their coefficients, so each pattern is parsed once.
    """
    parts = _COEFFICIENT.split(text)
    pattern, slots = _pattern(tuple(parts[::2]))
    return Filled(pattern, dict(zip(slots, map(np.float64, parts[1::2]), strict=True)))


@lru_cache(maxsize=1024)
def exact_points(points: float) -> Fraction:
    return Fraction(points).limit_denominator(10**6)


class KeyUse(NamedTuple):
    field: str
    at: str | None = None
    order: int = 0


class KeyRoute(NamedTuple):
    """`after` is a choice field with the option that leads to this route. In a choice, it scores one `option`."""

    formula: str
    uses: dict[str, KeyUse]
    after: tuple[str, str] | None
    option: str | None
    fields: list[str]  # all that it rests on

    @classmethod
    def read(cls, entry: dict[str, Any]) -> "KeyRoute":
        uses = {name: KeyUse(**use) for name, use in entry["uses"].items()}
        after = tuple(entry["after"]) if "after" in entry else None
        fields = dict.fromkeys([use.field for use in uses.values()] + list(after or ())[:1])
        return cls(entry["formula"], uses, after, entry.get("option"), list(fields))


class Criterion(BaseModel):
    text: str
    points: Annotated[float, Field(ge=0, allow_inf_nan=False)]


class KeyField(BaseModel):
    id: str
    points: Annotated[float, Field(ge=0, allow_inf_nan=False)]
    kind: Literal["number", "formula", "choice", "manual"]
    value: Annotated[float, Field(allow_inf_nan=False)] | None = None
    unit: str = ""
    exact: str | None = None
    label: str = ""
    variable: str | None = None
    period: float | None = None
    scale: float = 0
    depends_on: tuple[str, ...] = ()
    routes: tuple[Any, ...] = ()
    options: tuple[str, ...] = ()
    cases: tuple[Any, ...] = ()
    steps: tuple[str, ...] = ()
    quantity: str = ""
    leads_to: tuple[str, ...] = ()  # of a checkpoint
    criteria: tuple[Criterion, ...] = ()

    @cached_property
    def ways(self) -> list[KeyRoute]:
        """The routes, which most answers never need, read on first use."""
        return list(map(KeyRoute.read, [*self.cases, *self.routes]))


Samples = dict[str, Annotated[list[float], Field(min_length=POINTS, max_length=POINTS)]]


class KeyPart(BaseModel):
    givens: dict[str, str | None]
    samples: Samples | None = None
    fields: list[str]
    order: tuple[str, ...] = ()
    steps: Any = ()


class KeyProblem(BaseModel):
    template: str
    layout: str
    title: str
    givens: dict[str, str | None]
    samples: Samples | None = None
    fields: list[KeyField]
    parts: tuple[KeyPart, ...] = ()
    steps: Any = ()  # rows of `MarkingStep`, which only a script with a wrong box needs
    order: tuple[str, ...] = ()

    @cached_property
    def pieces(self) -> "list[KeyProblem]":
        """The problem's parts as problems of their own, each with the givens that its fields are meant in."""
        return [
            KeyProblem(
                template=self.template,
                layout=self.layout,
                title=self.title,
                givens=part.givens,
                samples=part.samples,
                order=part.order,
                steps=part.steps,
                fields=[each for each in self.fields if each.id in part.fields],
            )
            for part in self.parts
        ] or [self]

    @cached_property
    def symbols(self) -> Points:
        """The value of each given: a number, or its values at those seeded points where all answers are real."""
        givens = {name: None if text is None else key_formula(text) for name, text in self.givens.items()}
        points = points_for(givens, self.samples)
        texts = (each.exact or "" for each in self.fields if each.kind == "formula" and not each.variable)
        real = real_at(points, map(key_formula, filter(_PARTIAL.search, texts)))
        if real.all() or not real.any():
            return points
        chosen = np.resize(np.flatnonzero(real), POINTS)
        return {name: value[chosen] if np.ndim(value) else value for name, value in points.items()}

    def points_for(self, field: KeyField) -> Points:
        return {**self.symbols, **({field.variable: seeded(field.variable)} if field.variable else {})}


class KeyStudent(BaseModel):
    id: str
    name: str


class Variant(BaseModel):
    id: str
    student: KeyStudent | None = None
    group: str = ""
    problems: list[KeyProblem]

    @property
    def fields(self) -> list[KeyField]:
        return [field for problem in self.problems for field in problem.fields]


class Key(BaseModel):
    title: str
    grading: Settings = Settings()
    variants: Annotated[list[Variant], Field(min_length=1)]

    @cached_property
    def points(self) -> dict[str, Fraction]:
        """The points of each field; they are the same in all variants."""
        return {field.id: exact_points(field.points) for field in self.variants[0].fields}


def _loaded(text: str) -> object:
    """The data of a JSON text.

    Pydantic's reader is faster and shares equal strings. Python's accepts a little more, and names a fault's line.
    """
    try:
        return from_json(text)
    except (ValueError, TypeError):
        return json.loads(text)


def read_key(folder: Path) -> Key:
    path = folder / "key.json"
    if not path.is_file():
        raise InputError("there is no key.json here; give the folder that 'build' wrote", str(folder))
    try:
        data = _loaded(read_text(path, MAX_MEGABYTES))
        found = data.get("format") if isinstance(data, dict) else None
        if found != FORMAT:
            newer = isinstance(found, int) and found > FORMAT
            cause = f"this key has format {found}, which needs a newer Klausurwerk" if newer else "this is not a key"
            raise InputError(f"{cause}; this version reads format {FORMAT}", str(path), 1)
        key = Key.model_validate(data)
    except json.JSONDecodeError as error:
        raise InputError(f"the key is damaged: {error.msg}", str(path), error.lineno) from error
    except RecursionError as error:
        raise InputError("the key is damaged: it nests too deeply", str(path), 1) from error
    except ValidationError as error:
        details = error.errors()[0]
        raise InputError(
            f"the key is damaged: {'.'.join(map(str, details['loc']))}: {cause_of(details)}", str(path)
        ) from error
    for variant in key.variants:
        if [field.id for field in variant.fields] != list(key.points):
            raise InputError(f"the key is damaged: variant {variant.id} has other fields than the first", str(path))
    return key
