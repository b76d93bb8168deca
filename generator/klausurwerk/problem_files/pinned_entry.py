"""The block `pinned` of a problem file: how the template from which it was drawn poses its model."""

from dataclasses import replace
from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import Field

from klausurwerk.files.yamlfile import Schema, YamlFile
from klausurwerk.mechanics.directions import Direction
from klausurwerk.mechanics.plane_stress import Hypothesis

FORMAT = "1"
KEY = "pinned"
_Share = Annotated[float, Field(gt=0, le=1)] | None
_Small = Annotated[int, Field(ge=-50, le=50)]


class ProfileEntry(Schema):
    """A profile whose shear centre is to be chosen among points."""

    kind: Literal["U", "L", "T", "Z", "I", "slit-tube", "half-tube"]
    width: Annotated[Decimal, Field(gt=0, le=50)]
    height: Annotated[Decimal, Field(gt=0, le=50)]
    quarters: _Small
    mirrored: bool
    order: list[_Small]


class PinnedEntry(Schema):
    """The keys after `task` belong to some tasks only; see `sources/pinned_tasks.py`."""

    format: Literal["1"]
    template: str = ""
    layout: str = "fixed"
    points: Annotated[Decimal, Field(gt=0, le=10_000)] | None = None
    shares: list[_Share] = Field(default_factory=list, description="Of the points, for each field.")
    shares_with_checkpoints: list[_Share] = Field(default_factory=list)
    weights: list[Annotated[Decimal, Field(gt=0, le=10_000)]] = Field(default_factory=list)
    parts: list[Annotated[str, Field(pattern="^[a-y]$")]] = Field(default_factory=list)
    units: dict[str, str] = Field(default_factory=dict, description="In which these givens are printed.")
    sketches: bool = False
    table: bool = False
    task: str = "file"

    method: str | None = None
    unit: Literal["mm", "cm", "dm", "m"] | None = None
    hypothesis: Hypothesis = "mises"
    middles: dict[str, _Small] = Field(default_factory=dict, description="Members, with their place among the asks.")
    samples: list[str] = Field(default_factory=list)
    ask: list[str] = Field(default_factory=list)
    second: dict[str, Any] | None = None
    slat: tuple[_Small, _Small] | None = None
    stiffened: dict[str, list[Direction]] | None = None
    made_rigid: list[str] = Field(default_factory=list)
    zero_groups: list[list[str]] = Field(default_factory=list)
    by_joints: list[str] = Field(default_factory=list)
    by_cut: list[str] = Field(default_factory=list)
    conditions: list[Literal["pin", "guide", "clamp", "free"]] = Field(default_factory=list)
    profiles: list[ProfileEntry] = Field(default_factory=list, max_length=6)
    direction: bool = False
    equivalent: bool = False
    torques: list[tuple[_Small, _Small]] = Field(default_factory=list, max_length=2)
    opening: tuple[_Small, Literal["slit", "left out"]] | None = None
    axis: Literal["y", "z"] = "y"
    beam: tuple[Literal["cantilever", "simple"], Literal["F", "q_0"]] | None = None


def split_pinned(file: YamlFile) -> tuple[YamlFile, PinnedEntry | None]:
    """The problem file without that block, and the block."""
    if (block := file.data.get(KEY)) is None:
        return file, None
    if isinstance(block, dict) and (found := block.get("format", FORMAT)) != FORMAT:
        cause = f"this pinned problem has format {found}; this version of Klausurwerk reads format {FORMAT}"
        raise file.error(cause, KEY, "format")
    entry, rest = file.validate(PinnedEntry, KEY, data=block), {key: file.data[key] for key in file.data if key != KEY}
    return replace(file, data=rest, units=entry.units), entry
