"""The kinds of ask about a member: what each needs of a method, and how it is worked out and asked.

A further kind is a line in `KINDS`, and a block of its name in templates/members.j2 and solutions/members.j2.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import sympy

from klausurwerk.mechanics.member_asks import END_FORCES, MemberAsk
from klausurwerk.mechanics.section_stress import naming_point
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.mechanics.subdivide import pieces_of
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.asking import title_of
from klausurwerk.working.members import bending, stretching
from klausurwerk.working.members.largest import show_largest
from klausurwerk.working.members.needs import boundary_values, end_force_parts, pieces, place_at, start_forces
from klausurwerk.working.members.work import POSING, UNITS, MemberWork
from klausurwerk.working.notation import roman
from klausurwerk.working.problem import Answer
from klausurwerk.working.statics.bodies import local_axes


class AskKind(NamedTuple):
    """The asks of a kind share a part of the sheet and a section of the solution, whose wording is the `block`."""

    block: str
    takes: Callable[[MemberAsk], bool]
    needs: Callable[[Structure, MemberAsk], list[Ask]]
    worked: Callable[[MemberWork, MemberAsk], list[Answer]]


def needs_at(structure: Structure, member: str, share: Fraction | None, quantities: str) -> list[Ask]:
    """What `MemberWork.force_at` needs for those of N, Q and M."""
    piece = place_at(structure, member, share)[0]
    return [ask for quantity in quantities for ask in start_forces(structure, piece.name, quantity)]


def _needs_along(structure: Structure, member: str, quantity: str) -> list[Ask]:
    return [ask for name in pieces_of(structure, member) for ask in start_forces(structure, name, quantity)]


def _needs_of_stretching(structure: Structure, ask: MemberAsk) -> list[Ask]:
    if ask.quantity != "sigma" and structure.members[pieces_of(structure, ask.owner)[0]].EA is None:
        return []
    return (
        _needs_along(structure, ask.owner, "N")
        if ask.quantity == "dl"
        else needs_at(structure, ask.owner, ask.share, "N")
    )


def _needs_of_bending(structure: Structure, ask: MemberAsk) -> list[Ask]:
    moments = (
        _needs_along(structure, ask.owner, "M") if bending.bends(structure, pieces_of(structure, ask.owner)[0]) else []
    )
    return [*moments, *(each for value in boundary_values(structure, ask.owner) for each in value.found)]


def _end(structure: Structure, ask: MemberAsk) -> tuple[str, int]:
    """The piece and the side at which an end force acts."""
    side = int(ask.share or 0)
    return pieces_of(structure, ask.owner)[-side], side


def box(work: MemberWork, ask: MemberAsk, name: str, unit: str) -> Answer:
    """The box for a value, which the second route has to confirm."""
    work.sheet.confirm(str(ask), work.sheet.values[name], work.second_route(ask.owner).result(ask), 1e-14)
    return work.sheet.answer(name, 1, unit, of_member=ask)


def _note_direction(work: MemberWork, member: str, names: Iterable[str]) -> None:
    """A bar has no dashed fibre to tell which way its deflection counts."""
    structure = work.structure
    if member in structure.members and structure.members[member].bar:
        right, down = (int(sympy.sign(structure.givens.sample(part))) for part in local_axes(structure, member)[1])
        work.note(names, POSING("across", member=title_of(structure, member), right=right, down=down))


def _functions(work: MemberWork, ask: MemberAsk) -> list[Answer]:
    quantity, own = ask.quantity[0], pieces(work.structure, ask.owner)
    if quantity == "w":
        names = [bending.deflection_line(work, ask.owner, piece) for piece in own]
        _note_direction(work, ask.owner, names)
    else:
        names = [work.function(ask.owner, piece, quantity) for piece in own]
    work.note(names, work.coordinate_note(ask.owner))
    work.note(names, POSING("function_units") if work.sheet.numeric else ())
    return [work.function_box(name, ask) for name in names]


def _force(work: MemberWork, ask: MemberAsk) -> list[Answer]:
    return [box(work, ask, work.force_at(ask.owner, ask.quantity, ask.share), UNITS[ask.quantity])]


def _movement(work: MemberWork, ask: MemberAsk) -> list[Answer]:
    name = bending.show_movement(work, ask)
    if ask.quantity == "w":
        _note_direction(work, ask.owner, [name])
    return [box(work, ask, name, UNITS[ask.quantity])]


def _largest(work: MemberWork, ask: MemberAsk) -> list[Answer]:
    owners = {each.owner for each in work.sheet.brief.member_asks if each.quantity in ("M_max", "x_max")}
    if ask.owner not in work.largest:
        index = "max" if len(owners) == 1 else f"max_{''.join(work.ends(ask.owner))}"
        work.largest[ask.owner] = show_largest(work, ask.owner, index)
    moment, place, is_unique = work.largest[ask.owner]
    name, unit = (moment, "kNm") if ask.quantity == "M_max" else (place, "m")
    if not is_unique:
        work.note([name], POSING("largest_twice", member=work.title(ask.owner), origin=work.ends(ask.owner)[0]))
    return [box(work, ask, name, unit)]


def _end_force(work: MemberWork, ask: MemberAsk) -> list[Answer]:
    def node_of(each: MemberAsk) -> str:
        return work.ends(each.owner)[int(each.share or 0)]

    parts = end_force_parts(work.structure, *_end(work.structure, ask), ask.quantity)
    terms = [(work.end(each), part) for each, part in parts.items()]
    node, far, axis = node_of(ask), work.ends(ask.owner)[1 - int(ask.share or 0)], ask.quantity[1]
    asked = (each for each in work.sheet.brief.member_asks if each.quantity in END_FORCES)
    is_alone = all(each.owner == ask.owner for each in asked if node_of(each) == node)
    name = work.free_name(*([f"F_{node}_{axis}"] if is_alone else []), f"F_{node}{far}_{axis}")
    work.sheet.define(name, sympy.Add(*(each * part for each, part in terms)))
    work.show_result(name, *work.sum_of(terms), unit="kN")
    return [box(work, ask, name, "kN")]


def _stretching(work: MemberWork, ask: MemberAsk) -> list[Answer]:
    show = {"sigma": stretching.show_stress, "epsilon": stretching.show_strain, "dl": stretching.show_elongation}
    return [box(work, ask, show[ask.quantity](work, ask), UNITS.get(ask.quantity, "mm"))]


def _forces_for(ask: MemberAsk) -> str:
    return {"sigma": "NM", "tau": "Q"}.get(ask.quantity, "NQM")


def _at_point(work: MemberWork, ask: MemberAsk) -> list[Answer]:
    sheet, roles = work.sheet, {"N": "N", "Q": "Q_z", "M": "M_y"}
    assert sheet.brief.stresses
    share, second = sympy.Rational(ask.share or 0), work.second_route(ask.owner)
    acting = [each for each in _forces_for(ask) if second.at(each, share) != 0] or [_forces_for(ask)[-1]]
    forces = {roles[each]: work.force_at(ask.owner, each, ask.share) for each in acting}
    asked = (each for each in sheet.brief.member_asks if each.point == ask.point)
    cuts = list(dict.fromkeys((each.owner, each.share) for each in asked))
    label = ask.point if len(cuts) == 1 else f"{ask.point}_{roman(cuts.index((ask.owner, ask.share)))}"
    with naming_point(ask.point, "members", ask.owner, "section", "points", ask.point):
        name = sheet.brief.stresses(sheet, ask.owner).stress(ask.quantity, ask.point, forces, label)
    sheet.confirm(str(ask), sheet.values[name], second.result(ask), 1e-9, scale=1e-3)
    return [sheet.answer(name, 2, "N/mm^2", of_member=ask)]


def _one_of(*quantities: str) -> Callable[[MemberAsk], bool]:
    return lambda ask: ask.quantity in quantities and not ask.point


# In the order of the parts
KINDS = [
    AskKind(
        "functions",
        _one_of("N(x)", "Q(x)", "M(x)"),
        lambda structure, ask: _needs_along(structure, ask.owner, ask.quantity[0]),
        _functions,
    ),
    AskKind(
        "values",
        _one_of("N", "Q", "M"),
        lambda structure, ask: needs_at(structure, ask.owner, ask.share, ask.quantity),
        _force,
    ),
    AskKind(
        "largest_moment",
        _one_of("M_max", "x_max"),
        lambda structure, ask: _needs_along(structure, ask.owner, "M"),
        _largest,
    ),
    AskKind(
        "end_forces",
        _one_of(*END_FORCES),
        lambda structure, ask: list(end_force_parts(structure, *_end(structure, ask), ask.quantity)),
        _end_force,
    ),
    AskKind("stretching", _one_of("sigma", "epsilon", "dl"), _needs_of_stretching, _stretching),
    AskKind(
        "point_stresses",
        lambda ask: bool(ask.point),
        lambda structure, ask: needs_at(structure, ask.owner, ask.share, _forces_for(ask)),
        _at_point,
    ),
    AskKind("deflection_line", _one_of("w(x)"), _needs_of_bending, _functions),
    AskKind("movements", _one_of("w", "phi"), _needs_of_bending, _movement),
]


def kind_of(ask: MemberAsk) -> AskKind:
    return next(kind for kind in KINDS if kind.takes(ask))


def needed(structure: Structure, ask: MemberAsk) -> list[Ask]:
    """The quantities at nodes and member ends from which the ask follows."""
    return list(dict.fromkeys(kind_of(ask).needs(structure, ask)))


def with_needed(structure: Structure, brief: Brief, *, has_lines: bool = False) -> Brief:
    """The brief for a method, which also asks what the `member_asks` need.

    A method that `has_lines` finds Q(x), M(x) and w(x) itself, and enters them in the sheet's `beam_lines`.
    """
    on_lines = ("Q(x)", "M(x)", "w(x)", "Q", "M", "w", "phi", "M_max", "x_max") if has_lines else ()
    asks = (each for ask in brief.member_asks if ask.quantity not in on_lines for each in needed(structure, ask))
    more = tuple(ask for ask in dict.fromkeys(asks) if ask not in brief.asks)
    return replace(brief, asks=(*brief.asks, *more), only_needed=more)
