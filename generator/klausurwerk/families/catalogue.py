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
    default: str
    description: str


class _TemplateEntry(Schema):
    description: str
    points: int
    options: dict[str, Option]
    ranges: dict[str, Range] = Field(default_factory=dict)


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
        options = {name: option.model_dump() for name, option in self.options.items()}
        return {"name": self.name, "description": self.description, "points": self.points, "options": options}

    def with_defaults(self, options: dict[str, Any]) -> dict[str, Any]:
        given = {name: value for name, value in options.items() if value is not None}
        return {name: option.default for name, option in self.options.items()} | given


@cache
def _shared_ranges() -> dict[str, Range]:
    return read_yaml(DATA / "templates" / "frame.yaml").validate(_SharedRanges).ranges


@cache
def template(name: str) -> Template:
    """Its own ranges go before those in frame.yaml."""
    entry = read_yaml(DATA / "templates" / f"{name}.yaml").validate(_TemplateEntry)
    return Template(name, entry.description, entry.points, entry.options, _shared_ranges() | entry.ranges)
