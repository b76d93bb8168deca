"""The results of a cross-section, and the hand method that fits it."""

from contextlib import suppress

import sympy

from klausurwerk.algebra.condense import condensed
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.girder import Girder
from klausurwerk.mechanics.section import Section
from klausurwerk.mechanics.section_outline import check
from klausurwerk.mechanics.section_walls import runs_of
from klausurwerk.methods.problem import Problem
from klausurwerk.methods.section.inertia import properties_problem
from klausurwerk.methods.section.shear import shear_problem
from klausurwerk.methods.section.sheet import POWERS
from klausurwerk.methods.section.skew import skew_problem

METHODS = ("section-properties", "skew-bending", "shear-centre")


def _is_open(section: Section) -> bool:
    """Whether it has a shear centre to find."""
    with suppress(ModelError):
        runs_of(section)
        y, z, both = map(section.number, section.properties[3:])
        return y * z - both**2 > 1e-9 * (y + z) ** 2
    return False


def section_problem(section: Section, girder: Girder | None, method: str | None, *, sketches: bool) -> Problem:
    try:
        check(section)
    except ModelError as error:
        if section.is_determined:
            raise
        cause = "no figure can be drawn while the proportions are open; give the symbols values or relations"
        raise ModelError(cause, "given") from error
    method = method or METHODS[1 if girder else 2 if _is_open(section) else 0]
    if method == "skew-bending" and not girder:
        raise ModelError("skew-bending does not fit: the file has no 'beam'; --method section-properties does", "kind")
    if method == "shear-centre":
        try:
            runs_of(section)
        except ModelError as error:
            raise ModelError(
                f"{method} does not fit: {error.cause}; --method section-properties does", "parts"
            ) from error
        if not _is_open(section):
            raise ModelError(
                f"{method} does not fit: all walls lie in one line; --method section-properties does", "parts"
            )
        return shear_problem(section, sketches=sketches)
    if girder and method == "skew-bending":
        return skew_problem(section, girder, sketches=sketches)
    return properties_problem(section, sketches=sketches)


def section_results(section: Section, girder: Girder | None) -> dict[str, tuple[Expr, str]]:
    """Each exact value with its unit. They need no figure, so the proportions may be open."""
    if section.is_determined:
        check(section)
    exact = section.properties
    mean, half = (exact.I_y + exact.I_z) / 2, (exact.I_y - exact.I_z) / 2
    radius = section.givens.root(half**2) if exact.I_yz == 0 else sympy.sqrt(half**2 + exact.I_yz**2)
    values = exact._asdict() | {"I_1": condensed(mean + radius), "I_2": condensed(mean - radius)}
    results = {name: (value, section.unit + f"^{POWERS[name]}" * (POWERS[name] > 1)) for name, value in values.items()}
    if exact.I_yz != 0:
        results["phi_1"] = condensed(sympy.atan((values["I_1"] - exact.I_y) / exact.I_yz)), "°"
    elif order := section.givens.sign(half):
        results["phi_1"] = sympy.pi / 2 * int(order < 0), "°"
    if _is_open(section):
        problem = shear_problem(section)
        own = {
            symbol: value for symbol, value in problem.givens.values.items() if symbol.name not in section.givens.names
        }
        for name, centroid in (("y_M", exact.y_S), ("z_M", exact.z_S)):
            results[name] = sympy.S(problem.values.get(name, centroid).xreplace(own)), section.unit
    if girder:
        problem = skew_problem(section, girder)
        results |= {
            each.name: (each.exact, each.unit) for each in problem.answers if each.name in ("f", "beta", "sigma_max")
        }
    return results
