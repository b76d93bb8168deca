"""The results of a cross-section in closed form, as `solve` gives them."""

from collections.abc import Callable, Iterator

import sympy

from klausurwerk.algebra.symbolic import Expr, tidy
from klausurwerk.algebra.units import LENGTH, NONE, STRESS, Dimension, base_unit
from klausurwerk.errors import ModelError, unknown
from klausurwerk.mechanics.section import Section, plain_part
from klausurwerk.mechanics.section_bending import arctan, bending
from klausurwerk.mechanics.section_checks import check_thickness
from klausurwerk.mechanics.section_flow import shear_centre_of
from klausurwerk.mechanics.section_outline import check
from klausurwerk.mechanics.section_stress import (
    STRESSES,
    BranchError,
    CutForces,
    naming_point,
    point_stresses,
    shear_at,
)
from klausurwerk.mechanics.section_torsion import torsion_of, why_no_torsion
from klausurwerk.mechanics.section_walls import runs_of
from klausurwerk.methods.section.sheet import POWERS, PROPERTIES
from klausurwerk.problem_files.section_file import SectionTask

OF_CENTRE, OF_BEAM = ("y_M", "z_M"), ("f", "beta", "sigma_max")
_UNITS = {"phi_1": ("°", NONE), "beta": ("°", NONE), "f": ("mm", LENGTH), "sigma_max": ("N/mm^2", STRESS)}
Warn = Callable[..., None]  # takes a cause and its place in the file


def why_no_centre(section: Section) -> str | None:
    """None if it has a shear centre to find."""
    try:
        runs_of(section)
    except ModelError as error:
        return error.cause
    return "all walls lie in one line" if section.is_flat else None


def check_section(section: Section) -> None:
    check(section)
    if section.is_determined:
        check_thickness(section)


def check_stiff(section: Section) -> None:
    if section.is_flat:
        raise ModelError("all walls lie in one line, so a beam has no stiffness across it; use a rectangle", "beam")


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


def _why_not_given(task: SectionTask, name: str) -> str | None:
    """Why the section has no result of that name, as far as that is known before any is worked out."""
    if name in OF_CENTRE:
        return why_no_centre(task.section)
    if name in OF_BEAM and not task.girder:
        return "the file has no 'beam'"
    return why_no_torsion(task.section) if name == "I_T" else None


def check_asks(task: SectionTask) -> None:
    """Raises `ModelError` if the file asks for something twice, or for what its section does not have."""
    stresses = [f"{point}.{name}" for point in task.section.points for name in STRESSES]
    known = [*PROPERTIES, *OF_CENTRE, *OF_BEAM, "I_T", *stresses]
    for index, name in enumerate(task.asks):
        point, _, stress = name.partition(".")
        if stress in STRESSES and point not in task.section.points:
            raise ModelError(f"{name} needs the point {point} in 'stress_at'", "ask", index)
        if name not in known:
            raise ModelError(unknown("result", name, known), "ask", index)
        if name in task.asks[:index]:
            raise ModelError(f"{name} is asked twice", "ask", index)
        if cause := _why_not_given(task, name):
            raise ModelError(f"this section has no {name}: {cause}", "ask", index)


def wanted_stresses(task: SectionTask, warn: Warn) -> dict[str, list[str]]:
    """For each point, the stresses that are asked. Without `ask` these are all that it has."""
    if task.forces and task.forces.M_T != 0 and (cause := why_no_torsion(task.section)):
        is_needed = not task.asks or any("." in name and not name.endswith(".sigma") for name in task.asks)
        if is_needed:
            raise ModelError(f"M_T cannot be taken: {cause}", "forces", "M_T")
    wanted = {}
    for name, point in task.section.points.items():
        wanted[name] = [each for each in STRESSES if not task.asks or f"{name}.{each}" in task.asks]
        if not task.forces or not set(wanted[name]) - {"sigma"}:
            continue
        try:
            with naming_point(name, "stress_at", name):
                if shear_at(task.section, task.forces, point).is_at_step:
                    warn(f"τ jumps at point {name} with the width or thickness; the larger counts", "stress_at", name)
        except BranchError as error:
            if task.asks:
                raise
            warn(f"{error.cause}. Until then it has only {name}.sigma", *error.path)
            wanted[name] = ["sigma"]
    return {name: stresses for name, stresses in wanted.items() if stresses}


def _unit_of(section: Section, name: str) -> tuple[str, Dimension]:
    power = POWERS.get(name, 1)
    return _UNITS.get(name, (f"{section.unit}^{power}" if power > 1 else section.unit, LENGTH.power(power)))


def _stresses(task: SectionTask, forces: CutForces, warn: Warn) -> Iterator[tuple[str, tuple[Expr, str]]]:
    """They are formulas only while some symbol has no value, because those of σ_1 and σ_v would fill pages."""
    section, givens = task.section, task.section.givens
    has_plain_values = section.has_plain_lengths or any(plain_part(each) != 0 for each in forces)
    if givens.numeric or has_plain_values:
        section, forces = section.in_numbers(), CutForces(*map(givens.value, forces))
    for name, wanted in wanted_stresses(task._replace(section=section, forces=forces), warn).items():
        with naming_point(name, "stress_at", name):
            found = point_stresses(section, forces, section.points[name], wanted)
        for stress, exact in found.items():
            unit = base_unit(STRESS) if has_plain_values and exact.free_symbols else "N/mm^2"
            yield f"{name}.{stress}", (exact, unit)


def _section_values(task: SectionTask) -> dict[str, tuple[Expr, str]]:
    section, girder = task.section, task.girder
    if in_metres := section.has_plain_lengths:
        section = section.in_numbers()
    values = section.properties._asdict()
    formulas = set() if in_metres else set(values)
    is_oblique = section.properties.I_yz != 0 or bool(girder and girder.angle != 0)
    if is_oblique and section.givens.numeric:  # the later formulas would fill pages
        section, in_metres = section.in_numbers(), True

    def is_wanted(*names: str) -> bool:
        return not task.asks or any(name in task.asks for name in names)

    values |= _principal(section)
    if is_wanted(*OF_CENTRE) and not why_no_centre(section):
        values["y_M"], values["z_M"] = shear_centre_of(section)
    if is_wanted("I_T") and not why_no_torsion(section):
        values["I_T"] = torsion_of(section).I_T
    if girder and is_wanted(*OF_BEAM):
        check_stiff(section)
        values |= bending(section, girder)
    results = {}
    for name, exact in values.items():
        unit, dimension = _unit_of(section, name)
        if dimension == NONE or (in_metres and name not in formulas):
            exact = section.givens.value(exact)
            unit = (base_unit(dimension) or "rad") if exact.free_symbols else unit
        results[name] = sympy.S(exact), unit
    return results


def section_results(task: SectionTask, warn: Warn) -> dict[str, tuple[Expr, str]]:
    """The results that are asked, each in closed form, with its unit. They need no figure, so proportions may be open.

    A formula holds in any units. Where plain lengths would spoil that, the values are put in, and what still has
    symbols is in kN and m.
    """
    if task.section.is_determined:
        check_section(task.section)
    check_asks(task)
    results = _section_values(task)
    if task.forces:
        results |= _stresses(task, task.forces, warn)
    for index, name in enumerate(task.asks):
        if name not in results:
            cause = "all axes are principal, or the symbols leave them open" if name == "phi_1" else "its place is open"
            raise ModelError(f"this section has no {name}: {cause}", "ask", index)
    return {name: results[name] for name in task.asks or results}
