"""The file of a cross-section: its results, and the hand method that fits it."""

from dataclasses import replace
from typing import Any

from klausurwerk.errors import ModelError, unknown
from klausurwerk.files.yamlfile import YamlFile
from klausurwerk.mechanics.section import Section
from klausurwerk.mechanics.section_checks import check_proportions
from klausurwerk.mechanics.section_stress import CutForces
from klausurwerk.mechanics.section_torsion import why_no_torsion
from klausurwerk.methods.section.inertia import properties_problem
from klausurwerk.methods.section.shear import shear_problem
from klausurwerk.methods.section.skew import skew_problem
from klausurwerk.methods.section.stresses import stress_problem
from klausurwerk.problem_files.section_file import SectionTask, read_section
from klausurwerk.sources.results import result_entry
from klausurwerk.sources.section_results import (
    OF_BEAM,
    OF_CENTRE,
    Warn,
    check_asks,
    check_section,
    check_stiff,
    section_results,
    wanted_stresses,
    why_no_centre,
)
from klausurwerk.working.problem import Problem

METHODS = ("section-properties", "skew-bending", "shear-centre", "section-stress")


def _method_for(name: str) -> str | None:
    """The one method whose pages can ask for that result. None if all can."""
    if name in OF_BEAM or name in OF_CENTRE:
        return "skew-bending" if name in OF_BEAM else "shear-centre"
    return "section-stress" if name == "I_T" or "." in name else None


def _natural_method(task: SectionTask) -> str:
    if task.asks:
        return next(filter(None, map(_method_for, task.asks)), "section-properties")
    if task.forces or task.girder:
        return "section-stress" if task.forces else "skew-bending"
    return "section-properties" if why_no_centre(task.section) else "shear-centre"


def _drawable(section: Section) -> Section:
    """The section as the pages have it. Raises `ModelError` if no figure can be drawn."""
    check_proportions(section)
    try:
        check_section(section)
    except ModelError as error:
        if section.is_determined:
            raise
        cause = "no figure can be drawn while the proportions are open; give the symbols values or relations"
        raise ModelError(cause, "given") from error
    return section if section.givens.numeric else section.in_symbols()


def section_problem(task: SectionTask, warn: Warn, *, sketches: bool) -> Problem:
    """The problem by the task's method, or else by the natural one. One with `asks` has no sketch."""
    task = task._replace(section=_drawable(task.section))
    check_asks(task)
    section, asks, method = task.section, task.asks, task.method or _natural_method(task)
    sketches = sketches and not asks
    for index, name in enumerate(asks):
        if (needed := _method_for(name)) not in (None, method):
            cause = f"the pages of {method} cannot ask for {name}; those of {needed} can, in a problem of its own"
            raise ModelError(cause, "ask", index)
    if method == "section-stress":
        if not task.forces and (obstacle := why_no_torsion(section)):
            raise ModelError(f"{method} does not fit: the file has no 'forces', and {obstacle}", "kind")
        return stress_problem(section, task.forces or CutForces(), wanted_stresses(task, warn), asks, sketches=sketches)
    if method == "skew-bending":
        if not task.girder:
            raise ModelError(f"{method} does not fit: the file has no 'beam'; --method section-properties does", "kind")
        check_stiff(section)
        return skew_problem(section, task.girder, sketches=sketches, asks=asks)
    if method == "shear-centre":
        if obstacle := why_no_centre(section):
            raise ModelError(f"{method} does not fit: {obstacle}; --method section-properties does", "parts")
        return shear_problem(section, sketches=sketches, asks=asks)
    return properties_problem(section, sketches=sketches, asks=asks)


def _read(file: YamlFile) -> SectionTask:
    task = read_section(file)
    if task.method is not None and task.method not in METHODS:
        raise file.error(unknown("method", task.method, METHODS), "method")
    return task


def results_of_file(file: YamlFile) -> dict[str, dict[str, Any]]:
    task = _read(file)
    with file.blamed():
        found = section_results(task, file.warn)
    givens = task.section.givens
    return {name: result_entry(givens, exact, unit) | {"unit": unit} for name, (exact, unit) in found.items()}


def problem_of_file(file: YamlFile, method: str | None, *, symbolic: bool, sketches: bool) -> Problem:
    """`method` goes before the one that the file names."""
    task = _read(file)
    section = replace(task.section, givens=task.section.givens.without_values()) if symbolic else task.section
    return section_problem(task._replace(section=section, method=method or task.method), file.warn, sketches=sketches)
