"""The values from which a built-in template draws its givens."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Range:
    """The round values that a given may take, in its `unit`."""

    unit: str
    values: list[str]
