"""The file of a cross-section: its results, and the hand method that fits it."""

from dataclasses import replace
from typing import Any

from klausurwerk.errors import ModelError, unknown
from klausurwerk.files.yamlfile import YamlFile
from klausurwerk.mechanics.girder import Girder
from klausurwerk.mechanics.section import Section
from klausurwerk.mechanics.section_checks import check_proportions
from klausurwerk.methods.section.inertia import properties_problem
from klausurwerk.methods.section.shear import shear_problem
from klausurwerk.methods.section.skew import skew_problem
from klausurwerk.problem_files.section_file import SectionTask, read_section
from klausurwerk.sources.results import result_entry
from klausurwerk.sources.section_results import check_section, check_stiff, section_results, why_no_centre
from klausurwerk.working.problem import Problem

METHODS = ("section-properties", "skew-bending", "shear-centre")


def section_problem(section: Section, girder: Girder | None, method: str | None, *, sketches: bool) -> Problem:
    check_proportions(section)
    try:
        check_section(section)
    except ModelError as error:
        if section.is_determined:
            raise
        cause = "no figure can be drawn while the proportions are open; give the symbols values or relations"
        raise ModelError(cause, "given") from error
    if not section.givens.numeric:
        section = section.in_symbols()
    obstacle = why_no_centre(section)
    method = method or METHODS[1 if girder else 0 if obstacle else 2]
    if method == "skew-bending" and not girder:
        raise ModelError("skew-bending does not fit: the file has no 'beam'; --method section-properties does", "kind")
    if method == "shear-centre":
        if obstacle:
            raise ModelError(f"{method} does not fit: {obstacle}; --method section-properties does", "parts")
        return shear_problem(section, sketches=sketches)
    if girder and method == "skew-bending":
        check_stiff(section)
        return skew_problem(section, girder, sketches=sketches)
    return properties_problem(section, sketches=sketches)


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
    return section_problem(section, task.girder, method or task.method, sketches=sketches)
