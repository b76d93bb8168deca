"""Keeps one draw as a problem file. It holds the model and no seed, so it outlasts changes to the template."""

from fractions import Fraction
from pathlib import Path
from string import ascii_lowercase
from typing import Any

from klausurwerk.course import counting_reactions
from klausurwerk.errors import InputError, KlausurwerkError
from klausurwerk.exam.deal import Deck
from klausurwerk.exam.key import problem_entry
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft
from klausurwerk.files.staging import write_whole
from klausurwerk.files.yaml_writing import as_yaml
from klausurwerk.files.yamlfile import parse_yaml
from klausurwerk.paper import pages
from klausurwerk.paper.cover import Cover
from klausurwerk.paper.scoring import scored
from klausurwerk.paper.workload import scheme_of
from klausurwerk.problem_files.pinned_entry import FORMAT, KEY
from klausurwerk.render.latex import to_latex
from klausurwerk.sources.naming import source_on_command_line
from klausurwerk.sources.pinned_writing import as_written
from klausurwerk.sources.problem_file import FixedProblem
from klausurwerk.sources.source import Fixed, Source
from klausurwerk.working.problem import Problem

_HEAD = "# One draw of {template}. You may edit the model; the block `pinned` says how it is posed and marked.\n"


def _number(value: Fraction | int) -> int | float:
    return int(value) if value == int(value) else float(value)


def _as_printed(problem: Problem) -> tuple[Any, ...]:
    """Its pages and its fields."""
    task = scored(problem, 1)
    entry = problem_entry(task, "", "")
    return (
        *(to_latex(make(Cover(""), [task])) for make in (pages.sheet, pages.solution)),
        entry["fields"],
        entry.get("steps"),
    )


def _block(draft: Draft, source: Source, wishes: dict[str, Any]) -> dict[str, Any]:
    sample = source.sample()
    schemes = (scheme_of(sample, checkpoints=each) for each in (False, True))
    shares, with_checkpoints = (list(scheme.work) if scheme else [] for scheme in schemes)
    return {
        "format": FORMAT,
        "template": draft.template,
        "layout": draft.layout,
        **wishes,
        "parts": [ascii_lowercase[number] for number in draft.parts],
        "points": _number(source.points),
        "shares": shares,
        "shares_with_checkpoints": with_checkpoints,
    }


def pinned_text(draft: Draft, source: Source, path: Path) -> str:
    """The file for a draft of that source. It is read back as the file at `path`, and must print the same."""
    if draft.model is None:
        raise InputError(f"{source.name} is one fixed problem already; name it in the exam as it is")
    entries, wishes = draft.model if isinstance(draft.model, tuple) else as_written(draft.model)
    drawn, block = draft.work(), _block(draft, source, wishes)

    def text() -> str:
        pinned = {key: value for key, value in block.items() if value}
        return _HEAD.format(template=" ".join(draft.template.split())) + as_yaml(entries | {KEY: pinned})

    def read() -> Problem:
        return FixedProblem(parse_yaml(text(), path)).problem()

    first, expected = read(), _as_printed(drawn)
    if _as_printed(first) == expected:
        return text()
    units = {each.name: each.unit for each in first.givens.items}
    block["units"] = {each.name: each.unit for each in drawn.givens.items if units.get(each.name) != each.unit}
    if [each.weight for each in first.answers] != (weights := [each.weight for each in drawn.answers]):
        block["weights"] = list(map(_number, weights))
    if _as_printed(read()) != expected:
        raise KlausurwerkError(
            f"this draw of {draft.template} cannot be pinned, as its file would print another problem"
        )
    return text()


def pin_draw(template: str, *, seed: int, mode: str, options: str, out: Path, force: bool) -> None:
    """Writes the draw that an exam of format 2 with that seed has as the first problem of its first variant."""
    if out.exists() and not force:
        raise InputError("this file exists already; choose another --out, or use --force", str(out))
    with counting_reactions(up=True):
        source = source_on_command_line(template, options, numeric=mode == "numeric")
        draft = source.draft if isinstance(source, Fixed) else Deck(source).deal(Dice(seed, 0, 0, 0))
        write_whole(out, pinned_text(draft, source, out).encode())
