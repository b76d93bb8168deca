"""Times `klausurwerk grade` on a simulated cohort, and measures what copying and guessing earn."""

import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import mean, median
from typing import Any

import click
import numpy as np

import klausurwerk

Variant = dict[str, Any]

# 20 fields each
EXAMS = {
    "numeric": ["thermal-bar", "thin-walled-tube", "truss-virtual-forces"],
    "symbolic": ["thin-walled-tube", "indeterminate-beam", "truss-virtual-forces"],
}


def _fields(variant: Variant) -> list[dict[str, Any]]:
    return [field for problem in variant["problems"] for field in problem["fields"]]


def _answer(field: dict[str, Any], factor: float = 1) -> str:
    if field["value"] is None:
        typed = str(field["exact"]).replace("*", " ").replace("_", "")
        return typed if factor == 1 else f"{factor:.3g} ({typed})"
    return f"{field['value'] * factor:.4g}".replace(".", ",")


def _build(folder: Path, mode: str, count: int) -> list[Variant]:
    exam = {"title": "Benchmark", "mode": mode, "variants": count, "problems": EXAMS[mode]}
    (folder / f"{mode}.json").write_text(json.dumps(exam))
    if not (folder / mode / "key.json").exists():
        klausurwerk.build(
            folder / f"{mode}.json", out=folder / mode, engine="none", jobs=os.cpu_count() or 1, progress=True
        )
    return list(json.loads((folder / mode / "key.json").read_bytes())["variants"])


def _table(path: Path, variants: list[Variant], rows: list[list[str]]) -> Path:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, delimiter=";")
        writer.writerow(["matrikelnummer", "variant", *(field["id"] for field in _fields(variants[0]))])
        writer.writerows([str(number), *row] for number, row in enumerate(rows, 1_000_000))
    return path


def _cohort(variants: list[Variant], students: int) -> list[list[str]]:
    """Of the answers, 60 % are right, 25 % wrong, 5 % have the wrong sign and 10 % are blank."""
    rng = np.random.default_rng(0)

    def answer(field: dict[str, Any]) -> str:
        luck = rng.random()
        return "" if luck < 0.1 else _answer(field, -1 if luck < 0.15 else rng.uniform(0.2, 3) if luck < 0.4 else 1)

    seats = (variants[index % len(variants)] for index in range(students))
    return [[variant["id"], *map(answer, _fields(variant))] for variant in seats]


def _seconds(exam: Path, table: Path) -> float:
    start = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "klausurwerk", "grade", exam, table, "--json"], check=True, capture_output=True
    )
    return time.perf_counter() - start


def _copied(exam: Path, variants: list[Variant]) -> float:
    """The mean share of the points when each student hands in the next variant's answers."""
    rows = [
        [own["id"], *map(_answer, _fields(other))]
        for own, other in zip(variants, [*variants[1:], variants[0]], strict=True)
    ]
    students = klausurwerk.grade(exam, _table(exam / "copied.csv", variants, rows))["students"]
    return float(mean(student["points"] / student["max_points"] for student in students))


def _chance_hits(exam: Path, variants: list[Variant]) -> float:
    """How often a guess earns follow-through: each problem's first answer is wrong, and its last a random multiple."""
    rng, rows = np.random.default_rng(1), []
    for variant in variants:
        factors = {
            problem["fields"][at]["id"]: rng.uniform(1.1, 3) ** rng.choice((1, -1))
            for problem in variant["problems"]
            for at in (0, -1)
        }
        rows.append([variant["id"], *(_answer(field, factors.get(field["id"], 1)) for field in _fields(variant))])
    students = klausurwerk.grade(exam, _table(exam / "guessed.csv", variants, rows))["students"]
    last = [problem["fields"][-1]["id"] for problem in variants[0]["problems"]]
    return float(mean(student["fields"][id]["verdict"] == "follow_through" for student in students for id in last))


@click.command()
@click.option("--students", default=1000, show_default=True, help="Each has a variant of their own.")
@click.option("--keep", metavar="DIR", help="Keep the built exams here, and use them again in the next run.")
def main(students: int, keep: str | None) -> None:
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(keep or temporary)
        folder.mkdir(parents=True, exist_ok=True)
        for mode in EXAMS:
            variants = _build(folder, mode, students)
            table = _table(folder / mode / "cohort.csv", variants, _cohort(variants, students))
            seconds = median(_seconds(folder / mode, table) for _ in range(3))
            click.echo(f"{mode}: {students} students, {len(_fields(variants[0]))} fields, median {seconds:.2f} s")
            click.echo(f"{mode}: another variant's answers earn {_copied(folder / mode, variants):.1%} on average")
            click.echo(
                f"{mode}: a guess after a slip passes for follow-through in {_chance_hits(folder / mode, variants):.1%}"
            )


if __name__ == "__main__":
    main()
