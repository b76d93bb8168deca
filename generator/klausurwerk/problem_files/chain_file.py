"""A chain of formulas with its German text (`kind: formulas`)."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Annotated, Literal

from pydantic import Field

from klausurwerk.algebra.formula import Formula, Unit, symbol_names, undotted, walk
from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.lexer import normalise
from klausurwerk.algebra.units import NONE, UNITS
from klausurwerk.errors import unknown
from klausurwerk.files.yamlfile import Schema, YamlFile, short_for
from klausurwerk.problem_files.expressions import check_angles, check_name, not_a_parameter
from klausurwerk.problem_files.parameters import Draw, Parameters, ParameterValue, in_order
from klausurwerk.problem_files.prose import Prose, names_in, read_prose
from klausurwerk.problem_files.ranges import Parameter, check_unit
from klausurwerk.problem_files.structure_file import PartEntry

MAX_STEPS = 40


class _StepEntry(Schema):
    formula: str = Field(description="In the parameters and other steps, without units.")
    unit: str = Field("", description="Of the result. The formula must have its dimension.")
    text: str = Field("", max_length=2000, description="What the worked solution says before the formula.")
    title: str = Field("", max_length=300, description="A heading in the worked solution.")


class _PictureEntry(Schema):
    file: str = Field(description="PNG, JPEG, SVG or PDF, in the folder of this file or below it.")
    width: int = Field(90, ge=10, le=160, description="In mm.")


class ChainEntry(Schema):
    kind: Literal["formulas"]
    title: str = Field(min_length=1, max_length=300)
    text: str = Field(min_length=1, max_length=4000, description="The statement. $…$ is a formula.")
    picture: Annotated[_PictureEntry, short_for("file")] | None = None
    given: dict[str, str | None] = Field(default_factory=dict)
    steps: dict[str, Annotated[_StepEntry, short_for("formula")]] = Field(min_length=1, max_length=MAX_STEPS)
    parts: list[PartEntry] = Field(default_factory=list, max_length=20)


@dataclass(frozen=True)
class FormulaStep:
    """`value` is in kN, m and K, worked out in fractions."""

    name: str
    formula: Formula
    unit: str
    value: Fraction
    text: Prose
    title: Prose


@dataclass(frozen=True)
class ChainPart:
    """A part of the problem. Without `asks`, a person marks it."""

    text: Prose
    asks: tuple[str, ...]
    points: Fraction | None
    solution: Prose


@dataclass(frozen=True)
class FormulaChain:
    title: str
    paragraphs: tuple[Prose, ...]
    picture: tuple[str, int] | None
    givens: Givens
    steps: tuple[FormulaStep, ...]
    parts: tuple[ChainPart, ...]


def step_values(file: YamlFile, parameters: Parameters) -> dict[str, ParameterValue]:
    """The steps in the order of working, as further values of a draw."""
    entries = file.validate(ChainEntry).steps
    names, values = [*parameters.names, *map(normalise, entries)], dict[str, ParameterValue]()
    for written, entry in entries.items():
        name, place = normalise(written), ("steps", written)
        check_name(file, name, *place)
        if name in parameters.names or name in values:
            raise file.error(f"'{name}' is a parameter or step already; give this step another name", *place)
        check_unit(file, entry.unit, *place, "unit")
        formula = parameters.formula(entry.formula, names, (*place, "formula"))
        if hidden := parameters.hidden.intersection(symbol_names(formula)):
            raise file.error(not_a_parameter(min(hidden), ()), *place, "formula")
        if unit := next((n.name for n in walk(formula) if isinstance(n, Unit) and UNITS[n.name].dimension != NONE), ""):
            cause = (
                f"{name}: a step holds no unit such as {unit}; make that value a parameter, so that the sheet gives it"
            )
            raise file.error(cause, *place, "formula")
        values[name] = ParameterValue(formula, entry.unit, (*place, "formula"))
    order = in_order(file, {name: symbol_names(value.formula) for name, value in values.items()}, "steps")
    return {name: values[name] for name in order}


def _parts(file: YamlFile, entry: ChainEntry, steps: Mapping[str, ParameterValue]) -> list[ChainPart]:
    parts: list[ChainPart] = []
    for index, part in enumerate(entry.parts):
        asks = tuple(dict.fromkeys(map(normalise, part.ask)))
        for name in asks:
            if name not in steps or any(name in earlier.asks for earlier in parts):
                cause = f"{name} is asked in an earlier part already" if name in steps else unknown("step", name, steps)
                raise file.error(cause, "parts", index, "ask")
        text, solution = (read_prose(file, getattr(part, key), "parts", index, key) for key in ("text", "solution"))
        parts.append(ChainPart(text, asks, Fraction(part.points) if part.points else None, solution))
    return parts


def read_chain(file: YamlFile, draw: Draw | None = None) -> FormulaChain:
    """Reads the chain of a template, with a `draw` that has the steps among its values."""
    entry = file.validate(ChainEntry)
    if draw is None:
        fixed = {name: None if text is None else Parameter.model_validate(text) for name, text in entry.given.items()}
        parameters = Parameters(file, fixed, "given", strict=True)
        draw = parameters.draw(lambda values: values[0], step_values(file, parameters))
    values = {name: value for name, value in draw.chosen.items() if name not in draw.parameters.names}
    written = {normalise(name): name for name in entry.steps}

    def step(name: str, value: ParameterValue) -> FormulaStep:
        words = (
            read_prose(file, getattr(entry.steps[written[name]], key), *value.place[:2], key)
            for key in ("text", "title")
        )
        return FormulaStep(name, undotted(value.formula), draw.unit(name), draw[name][0].value, *words)

    steps, givens = tuple(step(*each) for each in values.items()), draw.givens()
    for value in values.values():
        check_angles(file, value.formula, givens, *value.place)
    used = [name for text in (entry.text, *(part.text for part in entry.parts)) for name in names_in(text)]
    used += [name for each in steps for name in symbol_names(each.formula)]
    return FormulaChain(
        entry.title,
        tuple(read_prose(file, text, "text") for text in re.split(r"\n\s*\n", entry.text)),
        (entry.picture.file, entry.picture.width) if entry.picture else None,
        givens if entry.given else givens.only(used),
        steps,
        tuple(_parts(file, entry, values)),
    )
