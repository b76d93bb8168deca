"""A cohort to time grading with."""

import csv
import json
from pathlib import Path
from typing import Any

import numpy as np

Variant = dict[str, Any]


def _fields(variant: Variant) -> list[dict[str, Any]]:
    return [field for problem in variant["problems"] for field in problem["fields"]]


def _answer(field: dict[str, Any], factor: float = 1) -> str:
    if field["kind"] == "manual":
        return "0"
    if field["value"] is None:
        typed = str(field["exact"]).replace("*", " ").replace("_", "")
        return typed if factor == 1 else f"{factor:.3g} ({typed})"
    return f"{field['value'] * factor:.4g}".replace(".", ",")


def with_variants(key: dict[str, Any], count: int, folder: Path) -> list[Variant]:
    """Write a key with so many variants. If the given one has too few, they come again under other codes."""
    own = key["variants"]
    variants = [own[n % len(own)] | ({"id": f"N{n}"} if n >= len(own) else {}) for n in range(count)]
    folder.mkdir()
    (folder / "key.json").write_text(json.dumps(key | {"variants": variants}))
    return variants


def _table(path: Path, variants: list[Variant], rows: list[list[str]]) -> Path:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, delimiter=";")
        writer.writerow(["matrikelnummer", "variant", *(field["id"] for field in _fields(variants[0]))])
        writer.writerows([str(number), *row] for number, row in enumerate(rows, 1_000_000))
    return path


def typical_table(exam: Path, variants: list[Variant]) -> Path:
    """Of the answers, 60 % are right, 25 % wrong, 5 % have the wrong sign and 10 % are blank."""
    rng = np.random.default_rng(0)

    def answer(field: dict[str, Any]) -> str:
        luck = rng.random()
        return "" if luck < 0.1 else _answer(field, -1 if luck < 0.15 else rng.uniform(0.2, 3) if luck < 0.4 else 1)

    return _table(exam / "cohort.csv", variants, [[each["id"], *map(answer, _fields(each))] for each in variants])
