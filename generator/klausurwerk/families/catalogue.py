"""The built-in templates: a file in templates/ with the defaults, and the family that draws from it."""

from dataclasses import asdict, dataclass, field
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any

import yaml

from klausurwerk.families.ranges import Range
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
    "support-reactions": ("reactions", "ReactionsFamily"),
    "section-forces": ("section_forces", "SectionForcesFamily"),
    "truss-forces": ("truss_forces", "TrussForcesFamily"),
    "rods-and-rigid-beam": ("rigid_beam", "RigidBeamFamily"),
    "stress-state": ("stress_state", "StressStateFamily"),
    "section-stress": ("section_stress", "SectionStressFamily"),
    "thin-walled-torsion": ("torsion", "TorsionFamily"),
}
NAMES = tuple(_FAMILIES)


@dataclass(frozen=True)
class Option:
    """An option of a template: a field of its family, or else one that the template's file defines in full.

    With `without`, each value names words that the layout must not hold. With `sets`, it sets other options.
    """

    default: str
    description: str
    without: dict[str, list[str]] = field(default_factory=dict)
    sets: dict[str, dict[str, str]] = field(default_factory=dict)

    @property
    def values(self) -> list[str]:
        """The values that the file defines. Empty for an option of the family, which knows its values itself."""
        return [self.default, *self.without, *self.sets] if self.without or self.sets else []

    def as_json(self) -> dict[str, Any]:
        return {"default": self.default, "description": self.description} | ({"sets": self.sets} if self.sets else {})


PARTS = Option(default="all", description="the parts that are asked: their letters, or how many from the start")


@dataclass(frozen=True)
class Shelving:
    """Where the composer's gallery shows a template, in German."""

    title: str
    course: str = "Weitere"
    topic: str = "Vorlagen"


@dataclass(frozen=True)
class Template:
    name: str
    description: str
    points: int
    options: dict[str, Option]
    ranges: dict[str, Range]
    gallery: Shelving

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
            "ranges": {name: asdict(each) for name, each in self.ranges.items()},
        }

    def with_defaults(self, options: dict[str, Any]) -> dict[str, Any]:
        """The options that are fields of the family, with the default for each that is not given."""
        own = {name: option.default for name, option in self.options.items() if not option.values}
        return own | {name: value for name, value in options.items() if name in own and value is not None}


@cache
def _read(name: str) -> Any:
    """Reads templates/NAME.yaml, with all scalars as text.

    These files are ours, so they go without the slower checks of a user's file.
    """
    return yaml.load((DATA / "templates" / f"{name}.yaml").read_bytes(), getattr(yaml, "CBaseLoader", yaml.BaseLoader))


@cache
def template(name: str) -> Template:
    entry = _read(name)
    ranges = entry.get("ranges", {}) | {each: _read("frame")["ranges"][each] for each in entry.get("shared", ())}
    options = {key: Option(**each) for key, each in entry.get("options", {}).items()}
    ranges = {key: Range(**each) for key, each in ranges.items()}
    gallery = Shelving(**entry.get("gallery", {"title": name}))
    return Template(name, entry["description"], int(entry["points"]), options, ranges, gallery)
