"""Measures the commands side by side with one pdflatex run for each document. It needs Linux or macOS, and pdflatex."""

import compileall
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import mean, median
from typing import NamedTuple

import click
import cohort

import klausurwerk

ROOT = Path(__file__).parent.parent
_SOLVING = """
import sys, time, klausurwerk
klausurwerk.solve(sys.argv[1])
for file in sys.argv[2:]:
    start = time.perf_counter()
    klausurwerk.solve(file)
    print(time.perf_counter() - start)
"""


class Cost(NamedTuple):
    """`megabytes` is the peak of the largest process."""

    seconds: float
    megabytes: float


def _run(*command: object, cwd: Path | None = None) -> Cost:
    start = time.perf_counter()
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen(list(map(str, command)), cwd=cwd, stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            output.seek(0)
            raise click.ClickException(f"{command} failed: {output.read()[-2000:].decode(errors='replace')}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss / 2 ** (20 if sys.platform == "darwin" else 10))


def _ours(*arguments: object) -> Cost:
    return _run(sys.executable, "-m", "klausurwerk", *arguments)


def _report(job: str, result: str) -> None:
    click.echo(f"{job:<46}{result}")


def _baseline(built: Path, sample: int) -> float:
    """Seconds for each variant, from those with the first codes."""
    sheets = sorted((built / "sheets").glob("*.tex"))[:sample]
    with tempfile.TemporaryDirectory() as folder:
        files = (file for sheet in sheets for file in (sheet, built / "solutions" / sheet.name))
        return sum(_run("pdflatex", "-interaction=batchmode", file, cwd=Path(folder)).seconds for file in files) / len(
            sheets
        )


def _quick_jobs(exam: Path, folder: Path) -> None:
    for command in ("--help", "list"):
        _report(command, f"{median(_ours(command).seconds for _ in range(5)):.2f} s")
    for engine in ("typst", "latex"):
        runs = (
            _ours("build", exam, "--variants", 1, "--engine", engine, "--out", folder / f"{engine}{n}")
            for n in range(3)
        )
        _report(f"one variant from a cold start, {engine}", f"{median(each.seconds for each in runs):.2f} s")
    files = [ROOT / "examples" / "own-frame.yaml", *sorted((ROOT / "tests" / "data" / "structures").glob("*.yaml"))]
    times = list(map(float, subprocess.check_output([sys.executable, "-c", _SOLVING, *files]).split()))
    _report(
        f"solve, {len(times)} reference systems",
        f"median {1000 * median(times):.1f} ms, at most {1000 * max(times):.1f} ms",
    )


def _builds(exam: Path, folder: Path, variants: int, sample: int, large: int) -> Path:
    """Returns the largest build."""
    costs, samples = {}, []
    for engine in ("typst", "latex"):  # by turns, since a machine's speed drifts
        costs[engine] = _ours("build", exam, "--variants", variants, "--engine", engine, "--out", folder / engine)
        samples.append(_baseline(folder / engine, sample))
    baseline = variants * mean(samples)
    _report(f"baseline for {variants} variants, from {min(sample, variants)}", f"{baseline:.0f} s")
    for engine, cost in costs.items():
        _report(
            f"{variants} variants, {engine}",
            f"{cost.seconds:.0f} s, {baseline / cost.seconds:.1f} times the baseline's speed, {cost.megabytes:.0f} MB",
        )
    if not large:
        return folder / "typst"
    cost = _ours("build", exam, "--variants", large, "--engine", "typst", "--out", folder / "large")
    _report(
        f"{large} variants, typst",
        f"{cost.seconds:.0f} s, {cost.seconds / costs['typst'].seconds:.1f} times as long, {cost.megabytes:.0f} MB",
    )
    return folder / "large"


def _grading(built: Path, folder: Path, students: int) -> None:
    key, times = json.loads((built / "key.json").read_bytes()), []
    for count, runs in ((students, 3), (10 * students, 1)):
        variants = cohort.with_variants(key, count, exam := folder / f"grade{count}")
        table = cohort.typical_table(exam, variants)
        costs = [_ours("grade", exam, table, "--json") for _ in range(runs)]
        times.append(median(each.seconds for each in costs))
        _report(
            f"grading {count} students",
            f"{times[-1]:.1f} s, {times[-1] / times[0]:.1f} times as long, {costs[-1].megabytes:.0f} MB",
        )
        if count == students:
            (boxes := exam / "boxes.yaml").write_text("grading: {marking: boxes}")
            plain = median(_ours("grade", exam, table, "--json", "--overrides", boxes).seconds for _ in range(runs))
            _report("the same box by box", f"{plain:.1f} s; explaining takes {times[0] / plain:.1f} times as long")


@click.command()
@click.option("--exam", type=Path, default=ROOT / "examples" / "demo.yaml", help="By default the demo.")
@click.option("--variants", default=300, show_default=True)
@click.option("--large", default=3000, show_default=True, help="The variants of the large build; 0 leaves it out.")
@click.option("--sample", default=30, show_default=True, help="The baseline is timed twice on so many variants.")
@click.option("--students", default=1000, show_default=True, help="Ten times as many are graded too.")
def main(exam: Path, variants: int, large: int, sample: int, students: int) -> None:
    compileall.compile_dir(Path(klausurwerk.__file__).parent, quiet=1)  # as pip does when it installs
    _report("cores", str(os.cpu_count()))
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        _quick_jobs(exam, folder)
        _grading(_builds(exam, folder, variants, sample, large), folder, students)


if __name__ == "__main__":
    main()
