"""The stress, the strain and the elongation of a member, from its normal force and its temperature."""

from collections.abc import Callable

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import Formula, Frac, Integral, add
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.mechanics.member_asks import MemberAsk
from klausurwerk.mechanics.member_lines import MemberPiece
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.working.members.needs import pieces, place_at
from klausurwerk.working.members.page import signed_product
from klausurwerk.working.members.work import UNITS, MemberWork

_Size = Callable[[Expr, str], Formula]  # prints an expression that has the unit


def is_uniform(structure: Structure, member: str) -> bool:
    """Whether N is the same all along."""
    return member in structure.members and not structure.varies(member, "N")


def _sizes(work: MemberWork) -> list[_Size]:
    """For the formula, and if there are numbers for the same with these and their units."""
    sheet = work.sheet

    def with_unit(expr: Expr, unit: str) -> Formula:
        is_given = expr.free_symbols and all(free.name in sheet.givens.names for free in expr.free_symbols)
        return sheet.given(expr) if is_given and unit != "m" else sheet.measure(sheet.resolve(expr), unit)

    return [lambda expr, _: arrange(expr), *([with_unit] if sheet.numeric else [])]


def _name(work: MemberWork, letter: str, ask: MemberAsk) -> str:
    """After the bar's number or the member's nodes, or else after the point."""
    structure = work.structure
    if ask.quantity != "dl" and not is_uniform(structure, ask.owner):
        return work.value_name(letter, ask.owner, place_at(structure, ask.owner, ask.share)[1])
    bars = [name for name, member in structure.members.items() if member.bar]
    number = [f"{letter}_{bars.index(ask.owner) + 1}"] if ask.owner in bars else []
    return work.free_name(*number, f"{letter}_{''.join(work.ends(ask.owner))}")


def _normal_force(work: MemberWork, ask: MemberAsk) -> Expr:
    piece = place_at(work.structure, ask.owner, ask.share)[0]
    if not work.structure.varies(piece.name, "N"):
        return work.end(Ask(piece.name, "N", 0))
    return symbol(work.force_at(ask.owner, "N", ask.share))


def show_stress(work: MemberWork, ask: MemberAsk) -> str:
    """Prints σ = N/A, and returns its name."""
    force = _normal_force(work, ask)
    area = work.structure.members[place_at(work.structure, ask.owner, ask.share)[0].name].area
    work.sheet.define(name := _name(work, "sigma", ask), force / area)
    steps = (Frac(size(force, "kN"), size(area, "mm^2")) for size in _sizes(work))
    work.show_result(name, *steps, unit=UNITS["sigma"])
    return name


def _strain(structure: Structure, piece: str, force: Expr) -> Expr:
    member, warming = structure.members[piece], structure.heating(piece).uniform
    elastic = sympy.S.Zero if member.EA is None else force / member.EA
    return elastic + (member.alpha * warming if warming != 0 else 0)


def _written(structure: Structure, piece: str, force: Formula, size: _Size, *length: Formula) -> Formula:
    """force/EA + α ΔT, the latter times the `length`."""
    member, warming = structure.members[piece], structure.heating(piece).uniform
    terms: list[Formula] = [] if member.EA is None else [Frac(force, size(member.EA, "kN"))]
    if warming != 0:
        terms.append(signed_product([size(member.alpha, "K^-1"), size(warming, "K"), *length]))
    return add(terms)


def show_strain(work: MemberWork, ask: MemberAsk) -> str:
    """Prints ε = N/EA + α ΔT, and returns its name."""
    structure, piece = work.structure, place_at(work.structure, ask.owner, ask.share)[0].name
    force = sympy.S.Zero if structure.members[piece].EA is None else _normal_force(work, ask)
    work.sheet.define(name := _name(work, "epsilon", ask), _strain(structure, piece, force))
    work.sheet.steps.trace(name, _strain(work.traced, piece, force))
    work.show_result(name, *(_written(structure, piece, size(force, "kN"), size) for size in _sizes(work)), unit="")
    return name


def _mean_force(work: MemberWork, member: str, piece: MemberPiece) -> Expr:
    """The mean normal force of a piece. One that varies gets a line."""
    if work.structure.members[piece.name].EA is None:
        return sympy.S.Zero
    if not work.structure.varies(piece.name, "N"):
        return work.end(Ask(piece.name, "N", 0))
    function, length = work.function(member, piece, "N"), work.structure.lengths[piece.name]
    shares = (each * length**power / (power + 1) for power, each in enumerate(work.factors(function, piece.first)))
    work.sheet.define(name := work.free_name("N_mittel"), sympy.Add(*shares))
    bounds = work.printed(piece.first), work.printed(piece.last)
    total = Integral(work.called(function), work.coordinate(member).name, bounds)
    work.show_result(name, Frac(total, work.printed(length)), unit="kN", lead=work.lead("mean"))
    return symbol(name)


def show_elongation(work: MemberWork, ask: MemberAsk) -> str:
    """Prints Δl = N l/EA + α ΔT l, summed over the pieces, and returns its name."""
    structure, lengths = work.structure, work.structure.lengths
    forces = {piece.name: _mean_force(work, ask.owner, piece) for piece in pieces(structure, ask.owner)}

    def rule(system: Structure) -> Expr:
        return sympy.Add(*(_strain(system, piece, force) * lengths[piece] for piece, force in forces.items()))

    def written(size: _Size) -> Formula:
        def length(piece: str) -> Formula:
            return size(lengths[piece], "m") if lengths[piece].free_symbols else work.sheet.measure(lengths[piece], "m")

        return add(
            _written(structure, piece, signed_product([size(force, "kN"), length(piece)]), size, length(piece))
            for piece, force in forces.items()
        )

    work.sheet.define(name := _name(work, "Deltal", ask), rule(structure))
    work.sheet.steps.trace(name, rule(work.traced))
    work.show_result(name, *map(written, _sizes(work)), unit="mm")
    return name
