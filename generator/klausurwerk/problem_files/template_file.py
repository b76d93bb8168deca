"""A lecturer's template: a problem file with `parameters` in place of `given`, with constraints and alternatives."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from math import prod
from typing import Annotated, Any, Literal

from pydantic import Field

from klausurwerk.errors import unknown
from klausurwerk.files.yamlfile import AsList, Schema, YamlFile
from klausurwerk.problem_files.alternatives import with_alternatives
from klausurwerk.problem_files.chain_file import step_values
from klausurwerk.problem_files.constraints import read_constraint
from klausurwerk.problem_files.parameters import Parameters
from klausurwerk.problem_files.ranges import Parameter

FORMAT = "1"
MAX_GROUPS = 12
Choice = tuple[tuple[str, str], ...]  # the group and the name of each alternative that is drawn
_Constraints = Annotated[list[str], AsList]


class DrawnEntry(Schema):
    """The keys of a template that its alternatives may have too."""

    parameters: dict[str, Parameter | None] = Field(default_factory=dict)
    constraints: _Constraints = Field(default_factory=list, max_length=100, description="Such as a < l/2.")


class TemplateEntry(DrawnEntry):
    format: Literal["1"] = "1"
    points: Annotated[Decimal, Field(gt=0, le=10_000)] | None = None
    alternatives: dict[str, Annotated[dict[str, dict[str, Any] | None], Field(min_length=1, max_length=50)]] = Field(
        default_factory=dict, max_length=MAX_GROUPS, description="Groups of named changes. One of each group is drawn."
    )
    exclude: list[Annotated[dict[str, str], Field(min_length=1)]] = Field(
        default_factory=list, description="Combinations that are never drawn, as {group: name, group: name}."
    )


def is_template(file: YamlFile) -> bool:
    return not file.data.keys().isdisjoint(("parameters", "alternatives"))


def choice_text(choice: Choice) -> str:
    return ", ".join(f"{group}: {name}" for group, name in choice)


def _own(file: YamlFile, schema: type[Schema]) -> dict[str, Any]:
    return {key: value for key, value in file.data.items() if key in schema.model_fields}


class Layout:
    """The template with one alternative of each group worked in. `file` is the problem file that remains."""

    def __init__(self, template: YamlFile, choice: Choice) -> None:
        self.choice, merged = choice, with_alternatives(template, choice)
        self.name = "/".join(name for _, name in choice) or "fixed"
        entry = merged.validate(DrawnEntry, data=_own(merged, DrawnEntry))
        self.file = replace(merged, data={k: v for k, v in merged.data.items() if k not in TemplateEntry.model_fields})
        if "given" in self.file.data:
            raise merged.error("a template has no 'given'; move those values to 'parameters'", "given")
        chain = self.file.data.get("kind") == "formulas"
        self.parameters = Parameters(merged, entry.parameters, "parameters", strict=chain)
        self.steps = step_values(self.file, self.parameters) if chain else {}
        constraints = (
            read_constraint(self.parameters, text, list(self.steps), ("constraints", index))
            for index, text in enumerate(entry.constraints)
        )
        self.constraints = sorted(constraints, key=lambda each: bool(each.results))

    def __str__(self) -> str:
        return choice_text(self.choice)


class TemplateFile:
    def __init__(self, file: YamlFile) -> None:
        if str(found := file.data.get("format") or FORMAT) != FORMAT:
            raise file.error(f"this template has format {found}; this version of Klausurwerk reads format 1", "format")
        self.file, self.entry = file, file.validate(TemplateEntry, data=_own(file, TemplateEntry))
        self.groups = {group: list(names) for group, names in self.entry.alternatives.items()}
        self.size = prod(map(len, self.groups.values()))
        self._layouts: dict[Choice, Layout] = {}
        for group, name, key in self._changed_keys():
            if key in ("kind", "format", "points", "alternatives", "exclude"):
                raise file.error(f"an alternative cannot change '{key}'", "alternatives", group, name, key)
        for index, combination in enumerate(self.entry.exclude):
            for group, name in combination.items():
                if name not in self.groups.get(group, ()):
                    wrong = (
                        ("alternative", name, self.groups[group])
                        if group in self.groups
                        else ("group", group, self.groups)
                    )
                    raise file.error(unknown(*wrong), "exclude", index, group)

    def _changed_keys(self) -> Iterator[tuple[str, str, str]]:
        for group, changes in self.entry.alternatives.items():
            yield from ((group, name, key) for name, change in changes.items() for key in change or ())

    def is_excluded(self, choice: Choice) -> bool:
        return any(set(each.items()) <= set(choice) for each in self.entry.exclude)

    def layout(self, choice: Choice) -> Layout:
        if choice not in self._layouts:
            self._layouts[choice] = Layout(self.file, choice)
        return self._layouts[choice]
