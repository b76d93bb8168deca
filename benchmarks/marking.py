"""Measures how fair the marks are, with simulated students of all templates and examples."""

import csv
import json
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import count, islice, product
from pathlib import Path
from random import Random
from statistics import mean
from typing import NamedTuple
from unittest.mock import patch

import click
from misreading import Work
from students import Script, Students, with_record

import klausurwerk
from klausurwerk.course import counting_reactions
from klausurwerk.exam.deal import Dealer
from klausurwerk.exam.examfile import Exam, read_exam
from klausurwerk.exam.key import problem_entry
from klausurwerk.families import catalogue
from klausurwerk.files.yamlfile import read_yaml
from klausurwerk.grading.key import FORMAT
from klausurwerk.paper.scoring import scored
from klausurwerk.problem_files.structure_file import read_structure
from klausurwerk.sources.problem_file import FixedProblem, kind_of
from klausurwerk.sources.source import Fixed
from klausurwerk.sources.structure_methods import structure_problem

EXAMPLES = Path(__file__).parent.parent / "examples"
_FAIR, _FAIR_FOR_TWO = 0.75, 0.7  # the shares of the points that one slip and two should leave


class Job(NamedTuple):
    template: str
    mode: str
    format: int


class Result(NamedTuple):
    """`share` is that of the points of the boxes, and `slips` are the kinds that were named."""

    job: Job
    script: Script
    share: float
    slips: tuple[str, ...]
    is_doubt: bool


def _works(exam: Exam, job: Job, seed: int) -> Iterator[Work]:
    """What poses and solves each variant, where possible as a method with its model."""
    source = exam.sources[0]
    if not isinstance(source, Fixed):
        dealer = Dealer(exam, seed)
        for number in count():
            with patch.object(source, "vetted", wraps=source.vetted) as vetting:
                try:
                    dealer.variant(number)
                except klausurwerk.InputError:  # it has no further variant
                    return
            yield vetting.call_args.args[0].work  # as it was before vetting worked it
    elif kind_of(file := read_yaml(Path(job.template))) == "structure" and job.mode == "numeric":
        structure, brief, _, method = read_structure(file)
        yield partial(structure_problem, structure, brief, method)
    else:
        yield partial(FixedProblem(file, symbolic=job.mode == "symbolic").problem, sketches=False)


def write_scripts(job: Job, folder: Path, variants: int, seed: int) -> list[Script]:
    """Writes a key, and the table with the scripts that it returns."""
    entries = {"format": job.format, "title": "Test", "mode": job.mode, "problems": [{"template": job.template}]}
    (folder / "exam.yaml").write_text(json.dumps(entries))
    exam, key, rows, cohort = read_exam(folder / "exam.yaml"), [], [], []
    with counting_reactions(up=exam.reactions_up):
        slot = exam.by_work().slots[0]
        for number, work in enumerate(islice(_works(exam, job, seed), variants)):
            problem, record = with_record(work)
            task = scored(problem, 1, slot.points, scheme=slot.scheme)
            key.append({"id": f"V{number}", "student": None, "problems": [problem_entry(task, job.template, "")]})
            cohort.append(students := Students(task, Random(f"{job.mode} {number} {seed}")))
            scripts = [*students.faultless(), *students.misreading(work), *students.counting_the_other_way()]
            scripts += [*(students.slipping_unasked(record) if record else ()), *students.guessing(), *students.noise()]
            rows += [(number, script) for script in scripts]
        for (number, own), other in product(enumerate(cohort), cohort):
            if other.right != own.right:
                rows.append((number, Script("another variant", other.boxes(other.right))))
    (folder / "key.json").write_text(json.dumps({"format": FORMAT, "title": "Test", "seed": seed, "variants": key}))
    with (folder / "table.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, ["variant", *rows[0][1].boxes], delimiter=";")
        writer.writeheader()
        writer.writerows({"variant": f"V{number}"} | script.boxes for number, script in rows)
    return [script for _, script in rows]


def marked(job: Job, folder: Path, scripts: Sequence[Script]) -> list[Result]:
    fields = json.loads((folder / "key.json").read_text())["variants"][0]["problems"][0]["fields"]
    boxes = {field["id"]: field["points"] for field in fields if field["kind"] != "manual"}
    return [
        Result(
            job,
            script,
            sum(student["fields"][id]["points"] for id in boxes) / sum(boxes.values()),
            tuple(slip["kind"] for slip in student["slips"]),
            bool(student["doubts"]),
        )
        for script, student in zip(scripts, klausurwerk.grade(folder, folder / "table.csv")["students"], strict=True)
    ]


def measured(job: Job, variants: int, seed: int) -> list[Result]:
    with tempfile.TemporaryDirectory() as folder:
        return marked(job, Path(folder), write_scripts(job, Path(folder), variants, seed))


def all_jobs() -> list[Job]:
    """The ring has no proportions to be drawn in without its values, so it has no symbolic mode."""
    own = [str(path) for path in sorted(EXAMPLES.rglob("*.yaml")) if "kind:" in path.read_text("utf-8")]
    jobs = map(Job._make, product([*catalogue.NAMES, *own], ("numeric", "symbolic"), (1, 2)))
    return [job for job in jobs if not (job.mode == "symbolic" and "eccentric-ring" in job.template)]


def _percent(shares: Sequence[float]) -> str:
    return f"{100 * mean(shares):.1f} %" if shares else "–"


def figures(results: Sequence[Result]) -> dict[str, str]:
    def of(row: str) -> list[Result]:
        return [result for result in results if result.script.row == row]

    named, free = of("named slip"), of("free slip")
    return {
        "faultless: scripts": str(len(of("faultless"))),
        "… with full marks": _percent([each.share > 1 - 1e-9 for each in of("faultless")]),
        "one misread given or named slip: scripts": str(len(named)),
        "… that keep 75 %": _percent([each.share >= _FAIR for each in named]),
        "… that keep all": _percent([each.share > 1 - 1e-9 for each in named]),
        "… with the slip named rightly": _percent([len(e.slips) == 1 and e.slips[0] in e.script.kinds for e in named]),
        "one free slip in an unasked step: scripts": str(len(free)),
        "… that keep 75 % ": _percent([each.share >= _FAIR for each in free]),
        "… that are a doubt, of the others": _percent([each.is_doubt for each in free if each.share < _FAIR]),
        "two things misread: scripts": str(len(of("two slips"))),
        "… that keep 70 %": _percent([each.share >= _FAIR_FOR_TWO for each in of("two slips")]),
        "the hard step invented: mean share": _percent([each.share for each in of("guess")]),
        "noise: mean share": _percent([each.share for each in of("noise")]),
        "another variant's answers: mean share": _percent([each.share for each in of("another variant")]),
    }


def print_table(results: Sequence[Result]) -> None:
    groups = {f"format {number}, {mode}": (number, mode) for number in (2, 1) for mode in ("numeric", "symbolic")}
    columns = [figures([each for each in results if (each.job.format, each.job.mode) == g]) for g in groups.values()]
    print("| script |", " | ".join(groups), "|\n|" + " --- |" * (1 + len(groups)))
    for row in columns[0]:
        print(f"| {row.strip()} |", " | ".join(column[row] for column in columns), "|")


@click.command()
@click.option("--variants", default=3, show_default=True, help="Of each template, mode and format.")
@click.option("--seed", default=2, show_default=True)
@click.option("--only", default=[""], multiple=True, help="A part of the names of the templates to measure.")
def main(variants: int, seed: int, only: Sequence[str]) -> None:
    """Print the table of docs/marking.md."""
    jobs = [job for job in all_jobs() if any(part in job.template for part in only)]
    with ProcessPoolExecutor() as pool:
        results = pool.map(partial(measured, variants=variants, seed=seed), jobs)
        print_table([result for own in results for result in own])


if __name__ == "__main__":
    main()
