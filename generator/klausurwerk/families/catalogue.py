"""The built-in templates: a file in templates/ with the defaults, and the family that draws from it."""

from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any

from pydantic import Field

from klausurwerk.files.yamlfile import Schema, read_yaml
from klausurwerk.resources import DATA

if TYPE_CHECKING:
    from klausurwerk.families.draft import Family

# Imported on use, so that listing the templates does not load the algebra.
_FAMILIES = {
    "thermal-bar": ("bar", "BarFamily"),
    "thin-walled-tube": ("tube", "TubeFamily"),
    "indeterminate-beam": ("beam", "BeamFamily"),
    "truss-virtual-forces": ("truss", "TrussFamily"),
    "deformation": ("deformation", "DeformationFamily"),
    "force-method": ("force", "ForceFamily"),
    "braced-frame": ("braced", "BracedFamily"),
    "castigliano-beam": ("castigliano", "CastiglianoBeamFamily"),
    "castigliano-truss": ("castigliano", "CastiglianoTrussFamily"),
    "foeppl-beam": ("foeppl", "FoepplFamily"),
    "beam-with-thermal-rod": ("rod", "RodFamily"),
    "displacement-method": ("displacement", "DisplacementFamily"),
    "mohr-analogy": ("mohr", "MohrFamily"),
    "omega-deflection": ("omega", "OmegaFamily"),
    "influence-line": ("influence", "InfluenceFamily"),
    "euler-buckling": ("buckling", "BucklingFamily"),
    "shear-centre": ("shear", "ShearFamily"),
    "section-properties": ("section", "PropertiesFamily"),
    "skew-bending": ("section", "SkewFamily"),
    "bending-design": ("design", "DesignFamily"),
    "max-deflection": ("deflection", "DeflectionFamily"),
}
NAMES = tuple(_FAMILIES)


class Range(Schema):
    """The round values that a given may take."""

    unit: str
    values: list[str]


class Option(Schema):
    """One of the family, or else one that the template's file defines in full.

    With `without`, each value names words that the layout must not hold. With `sets`, it sets other options.
    """

    default: str
    description: str
    without: dict[str, list[str]] = Field(default_factory=dict)
    sets: dict[str, dict[str, str]] = Field(default_factory=dict)

    @property
    def values(self) -> list[str]:
        """Empty for an option of the family, which knows its values itself."""
        return [self.default, *self.without, *self.sets] if self.without or self.sets else []

    def as_json(self) -> dict[str, Any]:
        return {"default": self.default, "description": self.description} | ({"sets": self.sets} if self.sets else {})


PARTS = Option(default="all", description="the parts that are asked: their letters, or how many from the start")


class _TemplateEntry(Schema):
    description: str
    points: int
    options: dict[str, Option]
    ranges: dict[str, Range] = Field(default_factory=dict)
    shared: list[str] = Field(default_factory=list)


class _SharedRanges(Schema):
    ranges: dict[str, Range]


@dataclass(frozen=True)
class Template:
    name: str
    description: str
    points: int
    options: dict[str, Option]
    ranges: dict[str, Range]

    @property
    def family(self) -> "type[Family]":
        module, name = _FAMILIES[self.name]
        family: type[Family] = getattr(import_module(f"klausurwerk.families.{module}"), name)
        return family

    def as_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "description": self.description,
            "points": self.points,
            "options": {name: option.as_json() for name, option in (self.options | {"parts": PARTS}).items()},
            "ranges": {name: each.model_dump() for name, each in self.ranges.items()},
        }

    def with_defaults(self, options: dict[str, Any]) -> dict[str, Any]:
        """The family's options."""
        own = {name: option.default for name, option in self.options.items() if not option.values}
        return own | {name: value for name, value in options.items() if name in own and value is not None}


@cache
def _shared_ranges() -> dict[str, Range]:
    return read_yaml(DATA / "templates" / "frame.yaml").validate(_SharedRanges).ranges


@cache
def template(name: str) -> Template:
    entry = read_yaml(DATA / "templates" / f"{name}.yaml").validate(_TemplateEntry)
    shared = {each: _shared_ranges()[each] for each in entry.shared}
    return Template(name, entry.description, entry.points, entry.options, entry.ranges | shared)
