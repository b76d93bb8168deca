"""One variant of a template, taken through all that a build and the grading do with it."""

import time
from dataclasses import dataclass, field
from functools import lru_cache
from hashlib import sha256
from typing import Any

import numpy as np

from klausurwerk.document.tree import TEXT_WIDTH, Block, Figures, Picture, scenes_of
from klausurwerk.drawing.collisions import collisions, strays
from klausurwerk.errors import KlausurwerkError
from klausurwerk.exam.key import problem_entry
from klausurwerk.families.dice import Dice
from klausurwerk.families.vetting import effort
from klausurwerk.files.workbooks import Cell
from klausurwerk.grading.follow import follow_problem
from klausurwerk.grading.key import KeyProblem
from klausurwerk.grading.settings import Settings
from klausurwerk.paper import pages
from klausurwerk.paper.cover import Cover
from klausurwerk.paper.scoring import scored
from klausurwerk.render.engines import typst_pdf
from klausurwerk.render.latex import to_latex
from klausurwerk.sources.naming import source_on_command_line
from klausurwerk.sources.source import Source


@dataclass(frozen=True)
class Subject:
    """A template as the command line names it. `options` is YAML. `run` tells one stress run from the next."""

    template: str
    options: str
    numeric: bool
    run: int


@dataclass
class Trial:
    """`values` has for each box its number and unit, or its formula's size at generic values, or its option."""

    seed: int
    seconds: float = 0
    failure: str = ""
    layout: str = ""
    identity: str = ""
    fields: tuple[tuple[str, float], ...] = ()
    values: dict[str, tuple[float | str, str]] = field(default_factory=dict)
    effort: int = 0
    collisions: int = 0
    figures: tuple[Block, ...] = ()


@lru_cache(maxsize=1)
def source_of(subject: Subject) -> Source:
    return source_on_command_line(subject.template, subject.options, numeric=subject.numeric)


def _check_grading(entry: dict[str, Any]) -> None:
    """Raise an error unless the key's own answers, rounded as the sheet asks, are judged to be right."""
    problem = KeyProblem.model_validate(entry)
    typed = {each.id: Cell(each.exact or "" if each.value is None else f"{each.value:.4g}") for each in problem.fields}
    with np.errstate(all="ignore"):
        judged = follow_problem(problem, typed, Settings()).judged
    for id, judgement in judged.items():
        if judgement.verdict != "correct":
            raise KlausurwerkError(f"the right answer {typed[id].text} to {id} is judged as {judgement.verdict}")


def _run(source: Source, trial: Trial) -> None:
    draft = source.fit(Dice(trial.seed, 0, 0, 0))  # as the dealer does for the first variant
    trial.layout, trial.identity = draft.layout, sha256(draft.identity.encode()).hexdigest()
    problem = draft.work()
    task = scored(problem, 1, source.points)
    if task.workload is None and any(answer.exact is not None for answer in problem.answers):
        raise KlausurwerkError("its steps do not give its answers, so it would be marked box by box")
    entry = problem_entry(task, draft.template, draft.layout)
    _check_grading(entry)
    for make in (pages.sheet, pages.solution):
        document = make(Cover(problem.title), [task])
        to_latex(document)
        typst_pdf(document, make.__name__)
    trial.fields, trial.effort = tuple((each["id"], each["points"]) for each in entry["fields"]), effort(problem)
    for each, answer in zip(entry["fields"], problem.answers, strict=True):
        if each["kind"] == "formula":
            trial.values[each["id"]] = float(problem.givens.sample(answer.exact)), "formula"
        elif each["kind"] != "manual":
            trial.values[each["id"]] = each["exact"] if each["value"] is None else each["value"], each["unit"]
    canvases = [answer.canvas for answer in problem.answers if answer.canvas]
    scenes = [*scenes_of((*problem.statement, *problem.solution)), *canvases]
    too_wide = [scene for scene in scenes if scene.size.real > TEXT_WIDTH]
    trial.collisions = sum(collisions(scene) + len(strays(scene)) for scene in scenes) + len(too_wide)
    trial.figures = tuple(block for block in problem.statement if isinstance(block, Figures | Picture))


def try_seed(job: tuple[Subject, int, bool]) -> Trial:
    subject, seed, keep_figures = job
    source, trial, start = source_of(subject), Trial(seed), time.perf_counter()
    try:
        _run(source, trial)
    except Exception as error:  # whatever goes wrong is what the report is about
        trial.failure = str(error) if isinstance(error, KlausurwerkError) else f"{type(error).__name__}: {error}"
    trial.seconds = time.perf_counter() - start
    if not keep_figures:
        trial.figures = ()
    return trial
