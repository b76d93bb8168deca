"""The deflection line of a member, from its moment line and two values at its ends."""

from collections.abc import Sequence

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import Formula, Frac, Sym, add, negate
from klausurwerk.algebra.numbers import has_rounded
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.document.tree import Line
from klausurwerk.mechanics.member_asks import MemberAsk
from klausurwerk.mechanics.member_lines import MemberPiece
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.working.members.needs import BoundaryValue, boundary_values, pieces, place_at
from klausurwerk.working.members.page import signed_product
from klausurwerk.working.members.work import UNITS, MemberWork
from klausurwerk.working.notation import equation
from klausurwerk.working.polynomials import polynomial_of


def bends(structure: Structure, piece: str) -> bool:
    """Whether a moment curves it."""
    member = structure.members[piece]
    return member.EI is not None and (not member.bar or structure.varies(piece, "Q"))


class _Bent:
    """The line of a member that starts without deflection and slope. `structure` is the posed or the traced one."""

    def __init__(self, work: MemberWork, member: str, structure: Structure) -> None:
        self.factors: dict[str, list[Expr]] = {}  # of each piece, in the distance from its start
        self.end = self.end_slope = sympy.S.Zero
        for piece in pieces(work.structure, member):
            data, difference = structure.members[piece.name], structure.heating(piece.name).difference
            curvature = [sympy.S.Zero]
            if bends(work.structure, piece.name):
                curvature = [each / data.EI for each in work.factors(work.function(member, piece, "M"), piece.first)]
            if difference != 0:
                curvature[0] += data.alpha * difference / data.depth
            own = [self.end, self.end_slope, *(-each / ((n + 1) * (n + 2)) for n, each in enumerate(curvature))]
            length, self.factors[piece.name] = piece.last - piece.first, own
            self.end = polynomial_of(own, length)
            self.end_slope = polynomial_of([power * each for power, each in enumerate(own)][1:], length)


def _boundary(work: MemberWork, structure: Structure, value: BoundaryValue) -> Expr:
    """The deflection, or the slope w' = -φ."""

    def prescribed(ask: Ask) -> Expr:
        return structure.settlement(ask.owner, ask.direction)

    terms = [
        *(part * work.end(ask) for ask, part in value.found.items()),
        *(part * prescribed(ask) for ask, part in value.at_supports.items()),
    ]
    return sympy.Add(*terms) * (1 if value.quantity == "w" else -1)


def _constants(
    work: MemberWork, member: str, structure: Structure, bent: _Bent, names: Sequence[str]
) -> dict[str, Expr]:
    """The rules for the slope and the deflection at the start, which have the `names`, in the order of finding."""
    known = {each[:2]: _boundary(work, structure, each) for each in boundary_values(work.structure, member)}
    (slope, start), length = names, pieces(work.structure, member)[-1].last
    if ("phi", 0) in known or ("phi", 1) in known:
        rules = {slope: known["phi", 0] if ("phi", 0) in known else known["phi", 1] - bent.end_slope}
        return rules | {
            start: known["w", 0] if ("w", 0) in known else known["w", 1] - bent.end - symbol(slope) * length
        }
    return {start: known["w", 0], slope: (known["w", 1] - bent.end - symbol(start)) / length}


def _curvature(work: MemberWork, member: str, piece: MemberPiece) -> Formula:
    """-M/EI - α ΔT/h"""
    data, difference = work.structure.members[piece.name], work.structure.heating(piece.name).difference
    terms: list[Formula] = []
    if bends(work.structure, piece.name):
        terms.append(Frac(work.called(work.function(member, piece, "M")), arrange(data.EI)))
    if difference != 0:
        terms.append(arrange(data.alpha * difference / data.depth))
    return add(map(negate, terms))


def _integrate(work: MemberWork, member: str) -> None:
    """Defines and prints w(x) of all pieces."""
    sheet, own, x = work.sheet, pieces(work.structure, member), work.coordinate(member)
    names = [work.free_name(f"C_{number}", f"K_{number}") for number in (1, 2)]
    bent, traced = (_Bent(work, member, each) for each in (work.structure, work.traced))
    rules = _constants(work, member, work.structure, bent, names)
    for name, rule in _constants(work, member, work.traced, traced, names).items():
        sheet.define(name, rules[name])
        sheet.steps.trace(name, rule, work=min(1, 0.1 + len(rule.free_symbols)))
    straight = symbol(names[0]) * x + symbol(names[1])
    work.say("integrate", place=work.title(member), several=len(own) > 1, plain=sheet.in_plain_numbers)
    functions = []
    for piece in own:
        rule, twin = (polynomial_of(each.factors[piece.name], x - piece.first) for each in (bent, traced))
        functions.append(name := work.new_function(member, piece, "w", rule + straight, twin + straight, "integral"))
        general = add([work.printed(rule), signed_product([Sym(names[0]), Sym(x.name)], dotted=False), Sym(names[1])])
        second = equation(work.called(name, order=2), _curvature(work, member, piece))
        sheet.show(Line((second, equation(work.called(name), general))))
    work.say("boundary")
    for value, name in zip(_in_order(work, member), rules, strict=True):
        place = work.printed(own[-1].last * value.side)
        called = work.called(functions[-value.side], place, order=int(value.quantity == "phi"))
        condition = equation(called, arrange(_boundary(work, work.structure, value)))
        result = work.printed(symbol(name))
        sheet.show(Line((condition, equation(Sym(name), result, rounded=has_rounded(result)))))
    work.say("put_in")
    for piece, name in zip(own, functions, strict=True):
        work.show_function(name)
        work.confirm_function(name, member, piece, "w")


def _in_order(work: MemberWork, member: str) -> list[BoundaryValue]:
    """As `_constants` uses them."""
    return sorted(boundary_values(work.structure, member), key=lambda each: (each.quantity != "phi", each.side))


def deflection_line(work: MemberWork, member: str, piece: MemberPiece) -> str:
    """The name of w(x) in a piece. It is printed when it is first needed."""
    if (piece.name, "w") not in work.functions:
        if name := work.read_off(member, piece, "w"):
            work.confirm_function(name, member, piece, "w")
        else:
            _integrate(work, member)
    return work.functions[piece.name, "w"]


def show_movement(work: MemberWork, ask: MemberAsk) -> str:
    """Prints w or φ = -w' at a share of the length, and returns its name."""
    piece, place = place_at(work.structure, ask.owner, ask.share)
    function, order = deflection_line(work, ask.owner, piece), int(ask.quantity == "phi")
    name, steps = work.value_name(ask.quantity, ask.owner, place), work.evaluated(function, place, order=order)
    work.sheet.define(name, work.sheet.at(function, place, order) * (-1 if order else 1))
    work.show_result(name, negate(steps[0]) if order else steps[0], unit=UNITS[ask.quantity])
    return name
