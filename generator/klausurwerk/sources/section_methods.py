"""The results of a cross-section, and the hand method that fits it."""

from dataclasses import replace
from typing import Any

import sympy

from klausurwerk.algebra.symbolic import Expr, tidy
from klausurwerk.algebra.units import LENGTH, NONE, STRESS, base_unit
from klausurwerk.errors import ModelError, unknown
from klausurwerk.files.yamlfile import YamlFile
from klausurwerk.mechanics.girder import Girder
from klausurwerk.mechanics.section import Section
from klausurwerk.mechanics.section_bending import arctan, bending
from klausurwerk.mechanics.section_checks import check_proportions, check_thickness
from klausurwerk.mechanics.section_flow import shear_centre_of
from klausurwerk.mechanics.section_outline import check
from klausurwerk.mechanics.section_walls import runs_of
from klausurwerk.methods.section.inertia import properties_problem
from klausurwerk.methods.section.shear import shear_problem
from klausurwerk.methods.section.sheet import POWERS
from klausurwerk.methods.section.skew import skew_problem
from klausurwerk.problem_files.section_file import read_section
from klausurwerk.sources.results import result_entry
from klausurwerk.working.problem import Problem

METHODS = ("section-properties", "skew-bending", "shear-centre")
_UNITS = {"phi_1": ("°", NONE), "beta": ("°", NONE), "f": ("mm", LENGTH), "sigma_max": ("N/mm^2", STRESS)}


def _why_no_centre(section: Section) -> str | None:
    """None if it has a shear centre to find."""
    try:
        runs_of(section)
    except ModelError as error:
        return error.cause
    return "all walls lie in one line" if section.is_flat else None


def _check(section: Section) -> None:
    check(section)
    if section.is_determined:
        check_thickness(section)


def _check_stiff(section: Section) -> None:
    if section.is_flat:
        raise ModelError("all walls lie in one line, so a beam has no stiffness across it; use a rectangle", "beam")


def section_problem(section: Section, girder: Girder | None, method: str | None, *, sketches: bool) -> Problem:
    check_proportions(section)
    try:
        _check(section)
    except ModelError as error:
        if section.is_determined:
            raise
        cause = "no figure can be drawn while the proportions are open; give the symbols values or relations"
        raise ModelError(cause, "given") from error
    if not section.givens.numeric:
        section = section.in_symbols()
    obstacle = _why_no_centre(section)
    method = method or METHODS[1 if girder else 0 if obstacle else 2]
    if method == "skew-bending" and not girder:
        raise ModelError("skew-bending does not fit: the file has no 'beam'; --method section-properties does", "kind")
    if method == "shear-centre":
        if obstacle:
            raise ModelError(f"{method} does not fit: {obstacle}; --method section-properties does", "parts")
        return shear_problem(section, sketches=sketches)
    if girder and method == "skew-bending":
        _check_stiff(section)
        return skew_problem(section, girder, sketches=sketches)
    return properties_problem(section, sketches=sketches)


def _principal(section: Section) -> dict[str, Expr]:
    """φ_1 lies between −90° and 90°. It is left out where all axes are principal, or the symbols leave it open."""
    exact = section.properties
    mean, half = (exact.I_y + exact.I_z) / 2, (exact.I_y - exact.I_z) / 2
    square, order = half**2 + exact.I_yz**2, section.givens.sign(half)
    if exact.I_yz == 0 and order is not None:
        radius = order * half
    else:
        radius = sympy.sqrt(square) if square.is_number else section.givens.root(square)
    found = {"I_1": tidy(mean) + radius, "I_2": tidy(mean) - radius}
    if exact.I_yz == 0:
        found = {name: tidy(value) for name, value in found.items()}
        return found | ({"phi_1": sympy.pi / 2 * int(order < 0)} if order else {})
    side = section.givens.sign(exact.I_yz)
    if order is None or side is None:
        return found | {"phi_1": sympy.atan((radius - half) / exact.I_yz)}
    turn = arctan(section, exact.I_yz / half) / 2 if order else 0
    return found | {"phi_1": turn + side * (1 - order) * sympy.pi / 4}


def section_results(section: Section, girder: Girder | None) -> dict[str, tuple[Expr, str]]:
    """The results, each in closed form, with its unit. They need no figure, so the proportions may be open.

    A formula holds in any units. Where plain lengths would spoil that, the values are put in, and what still has
    symbols is in kN and m.
    """
    if section.is_determined:
        _check(section)
    if in_metres := section.has_plain_lengths:
        section = section.in_numbers()
    values = section.properties._asdict()
    formulas = set() if in_metres else set(values)
    is_oblique = section.properties.I_yz != 0 or bool(girder and girder.angle != 0)
    if is_oblique and section.givens.numeric:  # the later formulas would fill pages
        section, in_metres = section.in_numbers(), True
    values |= _principal(section)
    if not _why_no_centre(section):
        values["y_M"], values["z_M"] = shear_centre_of(section)
    if girder:
        _check_stiff(section)
        values |= bending(section, girder)
    results = {}
    for name, exact in values.items():
        power = POWERS.get(name, 1)
        unit, dimension = _UNITS.get(
            name, (f"{section.unit}^{power}" if power > 1 else section.unit, LENGTH.power(power))
        )
        if dimension == NONE or (in_metres and name not in formulas):
            exact = section.givens.value(exact)
            unit = (base_unit(dimension) or "rad") if exact.free_symbols else unit
        results[name] = sympy.S(exact), unit
    return results


def _read(file: YamlFile) -> tuple[Section, Girder | None, str | None]:
    section, girder, method = read_section(file)
    if method is not None and method not in METHODS:
        raise file.error(unknown("method", method, METHODS), "method")
    return section, girder, method


def results_of_file(file: YamlFile) -> dict[str, dict[str, Any]]:
    section, girder, _ = _read(file)
    with file.blamed():
        found = section_results(section, girder)
    return {name: result_entry(section.givens, exact, unit) | {"unit": unit} for name, (exact, unit) in found.items()}


def problem_of_file(file: YamlFile, method: str | None, *, symbolic: bool, sketches: bool) -> Problem:
    """`method` goes before the one that the file names."""
    section, girder, own = _read(file)
    if symbolic:
        section = replace(section, givens=section.givens.without_values())
    return section_problem(section, girder, method or own, sketches=sketches)
