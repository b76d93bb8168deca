"""A filled answer table for the demo exam, with the kinds of answer that real tables hold."""

import csv
from pathlib import Path

from klausurwerk.algebra.numbers import with_decimal_comma
from klausurwerk.grading.key import KeyField, read_key


def _written(field: KeyField, factor: float = 1) -> str:
    if field.kind == "manual":
        return with_decimal_comma(f"{field.points * min(1, abs(factor)):g}")
    if field.value is None:
        return field.exact or "" if factor == 1 else f"{factor:g}*({field.exact})"
    return with_decimal_comma(f"{field.value * factor:.4g}")


def _slipped(fields: list[KeyField]) -> list[str]:
    """The bar's reaction is halved, with the two stresses that follow from it. Vertical reactions count downwards."""
    return [
        _written(field, 0.5 if index < 3 else -1 if field.quantity == "Rz" else 1) for index, field in enumerate(fields)
    ]


def _careless(fields: list[KeyField]) -> list[str]:
    """Answers that now and then have a wrong sign, a gap, or a wrong power of ten."""
    factors = {1: -1.0, 4: 0.0, 8: 1000.0}
    chosen = (
        (field, 0.5 if field.kind == "manual" else factors.get(index % 9, 1)) for index, field in enumerate(fields)
    )
    return [_written(field, factor) if factor else "-" for field, factor in chosen]


def _undecided(fields: list[KeyField]) -> list[str]:
    """Right answers, of which the first offers a second value."""
    first, *others = map(_written, fields)
    return [f"{first} oder 12", *others]


def write_sample(folder: Path, path: Path) -> None:
    """Write the table, with one row each: faultless with units, with slips, careless, and undecided in one field."""
    variants = read_key(folder).variants
    fields = [variant.fields for variant in variants]
    rows = [
        [f"{_written(field)} {field.unit}".strip() for field in fields[0]],
        _slipped(fields[1]),
        _careless(fields[2]),
        _undecided(fields[3]),
    ]
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file, delimiter=";")
        writer.writerow(["variant", *(field.id for field in fields[0])])
        writer.writerows([variant.id, *row] for variant, row in zip(variants, rows, strict=False))
