"""The commands."""

import gc
import json
import os
import signal
import sys
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from klausurwerk import api
from klausurwerk.cli import summary
from klausurwerk.errors import InputError, KlausurwerkError
from klausurwerk.resources import DATA
from klausurwerk.tuning import tune_process

_json = click.option("--json", "as_json", is_flag=True, help="Print JSON and nothing else.")
_force = click.option(
    "--force", is_flag=True, help="Replace a different exam in the folder. It is kept in replaced-N/."
)
_engine = click.option(
    "--engine",
    type=click.Choice(["auto", "latex", "typst", "none"]),
    default="auto",
    help="auto: LaTeX if installed, else Typst.",
)
_jobs = click.option(
    "--jobs",
    type=click.IntRange(min=1),
    default=lambda: min(os.cpu_count() or 1, 8),
    metavar="N",
    help="Processes to use.",
)


def _say(lines: Iterable[str]) -> None:
    for line in lines:
        click.echo(line)


def _warn(result: dict[str, Any]) -> dict[str, Any]:
    for warning in result.get("warnings", ()):
        click.echo(f"warning: {warning}", err=True)
    return result


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(package_name="klausurwerk")
def commands() -> None:
    """Randomised engineering-mechanics exams in German, with worked solutions and a checker."""


@commands.command()
@click.option("--out", default=os.path.join("out", "demo"), metavar="DIR", show_default=True, help="Where to write.")
@_engine
@_jobs
@_force
def demo(out: str, engine: str, jobs: int, force: bool) -> None:
    """Build the shipped exam, grade a sample table, and make a simulated stack of scans."""
    from klausurwerk.exam.sample import write_sample
    from klausurwerk.simulation.sample_stack import write_sample_stack

    built = _warn(
        api.build(DATA / "examples" / "demo.yaml", out=out, engine=engine, jobs=jobs, force=force, progress=True)
    )
    _say(summary.built(built))
    sample = Path(out) / "sample-answers.csv"
    if not sample.exists():
        write_sample(Path(out), sample)
    click.echo(f"\nGraded the invented answers in {sample}:")
    _say(summary.graded(_warn(api.grade(out, sample, feedback=True, report=True, engine=engine))))
    click.echo(f"\nOpen a sheet in {Path(out) / 'sheets'} and the file of the same name in {Path(out) / 'solutions'}.")
    if engine != "none":
        if not (stack := Path(out) / "sample-scans.pdf").exists():
            write_sample_stack(Path(out), sample, stack)
        _say(summary.desk_hint(Path(out), stack))


@commands.command("list")
@_json
def list_templates(as_json: bool) -> None:
    """List the templates and their options."""
    from klausurwerk.families import catalogue

    templates = [catalogue.template(name) for name in catalogue.NAMES]
    if as_json:
        click.echo(json.dumps([template.as_json() for template in templates]))
        return
    for template in templates:
        _say(summary.listed(template.as_json()))


@commands.command()
@click.argument("exam")
@click.option("--variants", type=int, metavar="N", help="How many; overrides the exam file.")
@click.option("--roster", metavar="FILE", help="A list of students (CSV, XLSX, XLS, ODS); each gets a variant.")
@click.option("--groups", type=int, metavar="N", help="So many sets of problems, A, B, ..., shared by all sheets.")
@click.option("--spares", type=int, metavar="N", help="Further sheets without a name.")
@click.option("--seed", type=int, metavar="S", help="Overrides the exam file.")
@click.option("--out", metavar="DIR", help="Where to write; by default out/ and the exam file's name.")
@_engine
@_jobs
@_force
def build(exam: str, **options: Any) -> None:
    """Write sheets, solutions, key and answer table."""
    _say(summary.built(_warn(api.build(exam, progress=True, **options))))


@commands.command()
@click.argument("folder", metavar="DIR")
@click.argument("answers", required=False)
@_json
@click.option("--overrides", metavar="FILE", help="Your decisions; by default DIR/overrides.yaml, if it exists.")
@click.option("--out", metavar="DIR", help="Where to write; by default DIR/results.")
@click.option("--feedback", is_flag=True, help="Also write a PDF for each student.")
@click.option("--report", is_flag=True, help="Also write a PDF with the statistics.")
@click.option("--grade-list", metavar="FILE", help="Enter the results in a copy of this list, such as HISinOne's.")
@click.option("--grade-format", metavar="2,3|2.3|230", help="How that list wants its grades, if not as usual.")
@_engine
@_jobs
def grade(folder: str, answers: str | None, as_json: bool, **options: Any) -> None:
    """Grade a table of answers, or else what the desk holds, against DIR/key.json."""
    result = _warn(api.grade(folder, answers, progress=True, **options))
    _say([json.dumps(result)] if as_json else summary.graded(result))


@commands.command()
@click.argument("folder", metavar="DIR", type=Path)
@click.argument("files", nargs=-1, required=True, metavar="FILE...", type=Path)
@_json
@_jobs
def scan(folder: Path, files: tuple[Path, ...], as_json: bool, jobs: int) -> None:
    """Add scanned sheets to the marking desk: PDF, TIFF, PNG and JPEG files, or folders of them."""
    from klausurwerk.desk.intake import scan_stack

    report = _warn(scan_stack(folder, files, jobs=jobs, progress=True))
    _say([json.dumps(report)] if as_json else summary.scanned(report, folder))


@commands.command()
@click.argument("path", type=Path)
@click.option(
    "--port", type=click.IntRange(0, 65535), metavar="N", help="0 takes a free one; by default 8765, if free."
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@click.option("--name", metavar="NAME", help="Under which your decisions are stored; by default your login.")
@click.option(
    "--marker", "markers", multiple=True, metavar="NAME", help="A further marker, who gets a link of their own."
)
@click.option("--network", is_flag=True, help="Let other computers in the local network reach the desk, unencrypted.")
def serve(path: Path, **options: Any) -> None:
    """Open the composer on an exam file or a folder, or the marking desk on a built exam."""
    from klausurwerk.web.server import serve_pages

    serve_pages(path, **options)


class _Check(click.Command):
    """Takes -3,5 for the answer, and only its own long options for options."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        takes_value = {name: not getattr(each, "is_flag", False) for each in self.get_params(ctx) for name in each.opts}
        options: list[str] = []
        answers: list[str] = []
        words = iter(args)
        for word in words:
            if word.startswith("--") and word[2:3].isalpha():
                options += [
                    word,
                    *([value] if takes_value.get(word) and (value := next(words, None)) is not None else []),
                ]
            else:
                answers.append(word)
        if len(answers) > 1 and answers[0] == "--":
            answers.pop(0)
        return super().parse_args(ctx, [*options, "--", *answers] if args != ["-h"] else args)


@commands.command(cls=_Check)
@click.argument("answer")
@click.option("--expect", required=True, metavar="VALUE", help='The right value, such as "12.5 kN" or "q_0*l/2".')
@click.option("--symbols", default="", metavar='"q_0 l EI"', help="The symbols that the answer may use.")
@click.option("--rtol", type=float, default=0.01, show_default=True, metavar="R", help="The relative tolerance.")
@_json
def check(answer: str, expect: str, symbols: str, rtol: float, as_json: bool) -> None:
    """Judge one answer."""
    checked = api.check(answer, expect, symbols=symbols, rtol=rtol)
    click.echo(json.dumps(asdict(checked)) if as_json else f"{checked.verdict}: {checked.reason}")


@commands.command()
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@_json
@click.option("--method", metavar="M", help="The hand method, named like its template; by default the one that fits.")
@click.option("--out", metavar="DIR", help="Also write a sheet and a worked solution for each file.")
@_engine
def solve(files: tuple[str, ...], as_json: bool, method: str | None, out: str | None, engine: str) -> None:
    """Solve fixed problems exactly."""
    for result in api.solve(*files, method=method, out=out, engine=engine):
        _warn(result)
        _say([json.dumps(result)] if as_json else summary.solved(result))
    if out and not as_json:
        click.echo(f"Sheets and worked solutions are in {out}")


@commands.command()
@click.argument("template")
@click.option("-n", "count", type=int, default=50, show_default=True, metavar="N", help="How many variants.")
@_json
@click.option("--seed", type=int, default=1, show_default=True, metavar="S", help="Of the first; the others count on.")
@click.option("--mode", type=click.Choice(["numeric", "symbolic"]), default="numeric", show_default=True)
@click.option("--options", default="", metavar="YAML", help='As in the exam file, such as "{degree: 2}".')
@click.option("--contact-sheet", type=Path, metavar="FILE", help="Also write a PDF with all figures.")
@_jobs
def stress(template: str, as_json: bool, **options: Any) -> None:
    """Draw many variants of a template and report on them."""
    from klausurwerk.stress.report import stress_template

    report = _warn(stress_template(template, progress=True, **options))
    _say([json.dumps(report)] if as_json else summary.stressed(report))
    sys.exit(1 if report["failures"] else 0)


@commands.command()
@click.argument("template")
@click.option("--seed", type=int, required=True, metavar="S", help="Which draw.")
@click.option("--mode", type=click.Choice(["numeric", "symbolic"]), default="numeric", show_default=True)
@click.option("--options", default="", metavar="YAML", help='As in the exam file, such as "{degree: 2}".')
@click.option("--out", type=Path, required=True, metavar="FILE", help="The problem file to write.")
@click.option("--force", is_flag=True, help="Replace that file if it exists.")
def pin(template: str, **options: Any) -> None:
    """Write one draw of a template as a problem file that an exam can name."""
    from klausurwerk.exam.pinning import pin_draw

    pin_draw(template, **options)
    click.echo(f"Wrote {options['out']}")


@commands.command()
@click.argument("folder", metavar="DIR", type=Path)
def init(folder: Path) -> None:
    """Write an exam file and templates to start from."""
    from klausurwerk.exam.starter import write_starter

    click.echo(f"Wrote {', '.join(write_starter(folder))} to {folder}")
    click.echo(f"Next: klausurwerk build {folder / 'exam.yaml'}")


@commands.command()
@click.argument("kind", type=click.Choice(["exam", "template"]))
def schema(kind: str) -> None:
    """Print the JSON Schema of exam files or templates."""
    from klausurwerk.exam.schemas import schema_text

    click.echo(schema_text(kind), nl=False)


@commands.group()
def export() -> None:
    """Write a built exam in another system's format."""


@export.command()
@click.argument("folder", metavar="DIR", type=Path)
@click.option("--out", type=Path, metavar="FILE", help="Where to write; by default DIR/moodle.xml.")
@_jobs
def moodle(folder: Path, out: Path | None, jobs: int) -> None:
    """Moodle XML: a cloze question for each problem and variant."""
    from klausurwerk.export.moodle import export_moodle

    result = _warn(export_moodle(folder, out or folder / "moodle.xml", jobs=jobs, progress=True))
    click.echo(f"Wrote {result['questions']} questions in {result['categories']} categories to {result['out']}")
    click.echo("Moodle takes bare numbers in the printed unit, and gives no points for Folgefehler.")


@export.command("desk")
@click.argument("folder", metavar="DIR", type=Path)
@click.option("--out", type=Path, metavar="DIR", help="Where to write; by default DIR/desk/export.")
def export_desk(folder: Path, out: Path | None) -> None:
    """What the marking desk holds, as an answer table and overrides."""
    from klausurwerk.desk.exchange import write_export

    click.echo(f"Wrote {' and '.join(map(str, write_export(folder, out)))}")


def main() -> None:
    tune_process()
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # clear up as after Ctrl-C
    try:
        commands(prog_name="klausurwerk")
    except (KlausurwerkError, OSError) as error:
        click.echo(f"error: {error}", err=True)
        sys.exit(2 if isinstance(error, InputError) else 1)
    finally:
        gc.freeze()  # the process ends, so a last search for garbage would only delay that
