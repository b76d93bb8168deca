"""The hand methods for a structure, and the order in which a teacher would think of them."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from klausurwerk.course import showing_forces
from klausurwerk.errors import unknown
from klausurwerk.files.yamlfile import YamlFile
from klausurwerk.mechanics.ordering import in_order
from klausurwerk.mechanics.ropes import check_ropes
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Structure
from klausurwerk.methods.beam.work import beam_problem
from klausurwerk.methods.castigliano.beam import castigliano_beam_problem
from klausurwerk.methods.castigliano.truss import castigliano_truss_problem
from klausurwerk.methods.deformation import deformation_problem
from klausurwerk.methods.displacement.model import count_unknowns
from klausurwerk.methods.displacement.work import displacement_problem
from klausurwerk.methods.foeppl.rod import rod_problem
from klausurwerk.methods.foeppl.work import foeppl_problem
from klausurwerk.methods.force_method import braced_problem, force_problem
from klausurwerk.methods.influence import influence_problem
from klausurwerk.methods.mohr.work import mohr_problem
from klausurwerk.methods.omega import omega_problem
from klausurwerk.methods.reactions.work import reactions_problem
from klausurwerk.methods.rigid_beam.work import rigid_beam_problem
from klausurwerk.methods.section_forces.work import section_forces_problem
from klausurwerk.methods.strength.deflection import extreme_problem
from klausurwerk.methods.truss.forces import truss_forces_problem
from klausurwerk.methods.truss.work import truss_problem
from klausurwerk.problem_files.brief import Brief
from klausurwerk.problem_files.inner_loads import as_in_file
from klausurwerk.problem_files.structure_file import read_structure
from klausurwerk.sources.member_sections import with_sections
from klausurwerk.working.fit import MisfitError
from klausurwerk.working.frame.prepare import lettered, suits_plain_numbers
from klausurwerk.working.frame.sheet import is_movement
from klausurwerk.working.members.asks import with_needed
from klausurwerk.working.problem import Problem

# They are named like the templates that use them.
METHODS: dict[str, Callable[[Structure, Brief], Problem]] = {
    "indeterminate-beam": lambda structure, brief: beam_problem(structure, brief.asks, brief=brief),
    "truss-virtual-forces": lambda structure, brief: truss_problem(structure, brief.asks, brief=brief),
    "deformation": deformation_problem,
    "force-method": force_problem,
    "braced-frame": braced_problem,
    "castigliano-beam": castigliano_beam_problem,
    "castigliano-truss": castigliano_truss_problem,
    "foeppl-beam": foeppl_problem,
    "beam-with-thermal-rod": rod_problem,
    "displacement-method": displacement_problem,
    "mohr-analogy": mohr_problem,
    "omega-deflection": omega_problem,
    "influence-line": influence_problem,
    "max-deflection": extreme_problem,
    "support-reactions": reactions_problem,
    "truss-forces": truss_forces_problem,
    "section-forces": section_forces_problem,
    "rods-and-rigid-beam": rigid_beam_problem,
}
# What a method finds without being asked
ADDED_RESULTS = {"max-deflection": ("x_0", "w_0")}
_MOST_FIELDS = 3  # for which one integrates the differential equation by choice
_OF_THE_LINE = ("w(x)", "w", "phi")
_WITH_OWN_MEMBER_ASKS = (
    "support-reactions",
    "rods-and-rigid-beam",
)
_WITH_SWAY = (
    "support-reactions",
    "rods-and-rigid-beam",
    "section-forces",
    "deformation",
    "force-method",
    "braced-frame",
)
_WITH_REDUNDANTS = (
    "truss-virtual-forces",
    "force-method",
    "braced-frame",
    "castigliano-beam",
    "castigliano-truss",
    "omega-deflection",
    "influence-line",
)


def _natural(structure: Structure, brief: Brief) -> list[str]:
    """The methods in the order in which they are tried.

    Symbols suggest a course on mechanics, and plain numbers one on Baustatik, where fewer unknowns win.
    """
    degree, members = Solution(structure).degree, structure.members.values()
    if brief.mass is not None:
        return ["castigliano-truss"]
    order = ["truss-forces"]
    if not brief.sketches:  # its drawing is the free body, and no diagram
        order.append("support-reactions")
    if not any(member.rope for member in members) and not brief.member_asks:
        order.append("truss-virtual-forces")
    order += ["rods-and-rigid-beam", "truss-virtual-forces"]
    is_elastic = any(map(is_movement, brief.asks)) or any(ask.quantity in _OF_THE_LINE for ask in brief.member_asks)
    if not degree and not is_elastic:
        order.append("section-forces")
    if not suits_plain_numbers(structure, keep=True):
        if len(members) <= _MOST_FIELDS:
            order += ["indeterminate-beam", "foeppl-beam"] if degree else ["indeterminate-beam"]
        if structure.heatings:
            order.append("beam-with-thermal-rod")
        order.append("braced-frame")
    if degree and all(member.EA is not None and not member.bar for member in members):
        order.append("mohr-analogy")
    with suppress(MisfitError):
        # A tie goes to the force method, unless both take many unknowns.
        unknowns = count_unknowns(structure)
        if 0 < unknowns < degree or unknowns == degree > 3:
            order.append("displacement-method")
    order += [
        "deformation",
        "force-method",
        "displacement-method",
        "indeterminate-beam",
        "foeppl-beam",
        "section-forces",
    ]
    return [name for name in dict.fromkeys(order) if name in _WITH_REDUNDANTS or not brief.redundants]


def with_sound_ropes(structure: Structure) -> Structure:
    """Refuses a rope in compression. Where symbols leave that open, a template's sheet says that the ropes are taut."""
    if structure.givens.numeric and any(member.rope for member in structure.members.values()):
        check_ropes(Solution(structure))
    return structure


def structure_problem(structure: Structure, brief: Brief, method: str | None) -> Problem:
    """Poses and works a structure by the given method, or else by the most natural that fits."""
    with showing_forces(in_newtons=brief.in_newtons):
        return _by_the_first_that_fits(*lettered(structure, brief), method)


def _worked(method: str, structure: Structure, brief: Brief) -> Problem:
    if method not in _WITH_OWN_MEMBER_ASKS:
        brief = with_needed(structure, brief, has_lines=method == "indeterminate-beam")
    return with_sections(METHODS[method], structure, brief)


def _by_the_first_that_fits(structure: Structure, brief: Brief, method: str | None) -> Problem:
    misfits: dict[str, MisfitError] = {}
    if any(member.rope for member in structure.members.values()):
        exact = Solution(structure)
        for name in (name for name in METHODS if exact.sways and name not in _WITH_SWAY):
            misfits[name] = MisfitError("the structure can swing on its ropes", "members")
    if method and brief.redundants and method not in _WITH_REDUNDANTS:
        misfits[method] = MisfitError("it has no redundants to choose, so remove 'redundants'", "redundants")
    if method not in (None, "castigliano-truss") and brief.mass is not None:
        misfits[method or ""] = MisfitError("it does not deal with a mass", "mass")
    if brief.member_asks:
        misfits["influence-line"] = MisfitError(f"it has no line for {brief.member_asks[0]}", "ask")
    if structure.lacks_of_fit:
        cause = "only rods-and-rigid-beam deals with a bar that is made too long or too short"
        misfits |= {name: MisfitError(cause, "loads") for name in METHODS if name != "rods-and-rigid-beam"}
    for name in dict.fromkeys([*filter(None, [method]), *_natural(structure, brief)]):
        if name in misfits:
            continue
        try:
            problem = _worked(name, structure, brief)
        except MisfitError as misfit:
            misfits[name] = misfit
            continue
        if method in (None, name):
            return problem
        advice = f"--method {name} does"
        break
    else:
        advice = "no other method does either, but 'solve' without --out and --method gives the results"
    general = "force-method" if Solution(structure).degree or brief.redundants else "deformation"
    general = "rods-and-rigid-beam" if structure.lacks_of_fit else general
    blamed = method or (general if general in misfits else next(iter(misfits)))
    cause, path = misfits[blamed].cause, misfits[blamed].path
    path = tuple(as_in_file(step) if isinstance(step, str) else step for step in path)
    raise MisfitError(f"{blamed} does not fit: {as_in_file(cause)}; {advice}", *path)


def problem_of_file(
    file: YamlFile, method: str | None, *, symbolic: bool, sketches: bool | None, table: bool
) -> Problem:
    """`method` goes before the one that the file names.

    If `sketches` is None, the sheet asks for a drawing only if the file does, or if it is an influence line.
    """
    structure, brief, _, own = read_structure(file)
    if own is not None and own not in METHODS:
        raise file.error(unknown("method", own, METHODS), "method")
    if sketches is None:
        sketches = (method or own) == "influence-line"
    in_mode = replace(structure, givens=structure.givens.without_values()) if symbolic else structure
    brief = replace(brief, sketches=sketches or brief.sketches, table=table)
    in_mode = in_order(in_mode, structure.givens)
    if any(member.rope for member in structure.members.values()):
        check_ropes(Solution(structure))
    return structure_problem(in_mode, brief, method or own)
