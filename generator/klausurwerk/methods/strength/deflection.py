"""The place and size of a beam's largest deflection."""

from collections.abc import Sequence
from dataclasses import replace

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.condense import by_monomial, condensed
from klausurwerk.algebra.formula import ZERO, Formula, Neg, StandsFor, Sym, multiply, negate, substitute
from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.numbers import rounded
from klausurwerk.algebra.symbolic import Expr, expand, fraction, rational, symbol
from klausurwerk.document.tree import Line
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.mechanics.subdivide import divided
from klausurwerk.methods.foeppl import figures, reading, stages
from klausurwerk.methods.foeppl.brackets import X
from klausurwerk.methods.foeppl.checkpoints import offer_checkpoints
from klausurwerk.methods.foeppl.line import FoepplLine
from klausurwerk.methods.foeppl.work import statement
from klausurwerk.methods.strength.extremes import (
    SHARE,
    Extreme,
    extremes,
    has_one_shape,
    in_shares,
    node_shares,
    sampled_line,
)
from klausurwerk.methods.strength.following import place_rules, size_rules, trace_extreme
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.beam_line import level_beam
from klausurwerk.working.fit import MisfitError, require_plain
from klausurwerk.working.frame.figures import system_drawing
from klausurwerk.working.frame.naming import movement_name
from klausurwerk.working.frame.posing import finish
from klausurwerk.working.frame.sheet import FrameSheet, is_movement
from klausurwerk.working.notation import equation
from klausurwerk.working.problem import Problem

_DIGITS = 18  # of a root that has no short closed form


def _has_small_numbers(expr: Expr) -> bool:
    return all(max(abs(number.p), number.q) < 10**5 for number in expr.atoms(sympy.Rational))


def _result(sheet: FrameSheet, name: str, *steps: Formula, unit: str, closed: bool = False) -> Line:
    """The line for a result. A root is given as a decimal number, after its `closed` form if that is short."""
    value = sheet.values[name]
    if value.free_symbols and not all(each.is_Rational for each in by_monomial(value).values()):
        sides = [*steps, *([arrange(value)] if closed and _has_small_numbers(value) else [])]
        sides.append(in_decimals := arrange(value, decimals=True))
        if sheet.numeric and len(value.free_symbols) > 1:
            sides.append(substitute(in_decimals, {free.name: sheet.given(free) for free in value.free_symbols}))
        sides += [sheet.outcome(name, unit)] if sheet.numeric else []
        return Line((equation(Sym(name), *sides, rounded=True),), answer=name)
    sheet.rounds = not _has_small_numbers(value)
    line, sheet.rounds = sheet.result(name, *steps, unit=unit), False
    return line


def _solutions(polynomial: Expr, variable: Expr) -> list[Expr]:
    """The solutions of a linear or quadratic equation."""
    c, b, a = (polynomial.coeff(variable, power) for power in range(3))
    return [-c / b] if a == 0 else [(-b + sign * sympy.sqrt(b**2 - 4 * a * c)) / (2 * a) for sign in (-1, 1)]


def _closed_roots(line: FoepplLine, slope: Expr) -> list[Expr]:
    """The real zeros of w' that its linear and quadratic factors give, as shares of the length."""
    factors = (factor.monic() for factor, _ in in_shares(line, slope).factor_list()[1] if factor.degree() <= 2)
    short = (factor.as_expr() for factor in factors if max(max(abs(c.p), c.q) for c in factor.coeffs()) < 10**12)
    return sorted(root for each in short for root in map(expand, _solutions(each, SHARE)) if root.is_real)


def _factored(polynomial: Expr) -> Formula:
    factors = sympy.Mul.make_args(sympy.factor(polynomial))
    brackets = [each for each in factors if each.has(X) and each.as_base_exp()[0].is_Add]
    front = arrange(sympy.Mul(*(each for each in factors if each not in brackets)))
    product = multiply([front.operand if isinstance(front, Neg) else front, *map(arrange, brackets)])
    return negate(product) if isinstance(front, Neg) else product


def _zeros(line: FoepplLine, member: int, named: dict[str, Extreme]) -> None:
    """Solves w' = 0 in a member, and defines the places of the extremes in it."""
    sheet, beam, length = line.sheet, line.beam, line.beam.length
    general = line.polynomial("slope", member)
    known = sheet.resolve(general)
    degree, roots, lines = int(sympy.degree(known, X)), _closed_roots(line, known), []
    numerical = False
    for name, extreme in named.items():
        share = next((root for root in roots if abs(root - extreme.share) < 1e-15), None)
        numerical |= share is None and degree > 2
        roots = [root for root in roots if root != share]
        value = rule = condensed(
            length * (rational(rounded(fraction(extreme.share), _DIGITS)) if share is None else share)
        )
        if sympy.degree(general, X) == degree <= 2:
            rule = min(_solutions(general, X), key=lambda each: abs(sheet.givens.sample(sheet.worked(each - value))))
        sheet.define(name, rule, value)
        lines.append(_result(sheet, name, unit="m", closed=True))
    sheet.say("level_in", start=beam.nodes[member], end=beam.nodes[member + 1], opened=member > 0, count=len(named))
    factored = [_factored(known)] if degree > 2 and not numerical and not sheet.in_plain_numbers else []
    sides = (StandsFor(line.label("slope", Sym("x")), written := sheet.formula(known)), written, *factored)
    level = equation(*sides, StandsFor(ZERO, written))
    if numerical or len(lines) > 1:
        sheet.show(Line((level,)))
        sheet.say("roots_in", count=len(named), numerical=numerical)
        sheet.show(*lines)
    else:
        sheet.show(replace(lines[0], equations=(level, *lines[0].equations)))
    if degree == 2 and roots and roots[0] > 0:
        place = condensed(length * roots[0])
        low, high = node_shares(line)[member : member + 2]
        sheet.say(
            "rejected",
            exact=arrange(place) if _has_small_numbers(place) and not sheet.in_plain_numbers else None,
            about=arrange(place, decimals=True),
            neat=bool(roots[0].is_Rational),
            inside=bool(low <= roots[0] <= high),
        )


def _size(line: FoepplLine, extreme: Extreme, place: str, name: str) -> None:
    sheet, at = line.sheet, symbol(place)
    known = sheet.resolve(line.polynomial("w", extreme.member))
    value = condensed(known.xreplace({X: sheet.values[place]}) / line.stiffness)
    sheet.define(name, line.polynomial("w", extreme.member, at) / line.stiffness, value)
    filled = sheet.over(sheet.formula(known.xreplace({X: at})), line.named_stiffness)
    sheet.show(_result(sheet, name, StandsFor(line.function("w", Sym(place)), filled), filled, unit="mm"))


def _show_extremes(line: FoepplLine, found: Sequence[Extreme], best: Extreme) -> None:
    """Prints the extremes. The largest has the index 0. Ends and hinges that it is compared with come first."""
    sheet, beam = line.sheet, line.beam
    ends = [(0, "end"), (len(beam.members), "end"), *((beam.nodes.index(node), "hinge") for node in line.beam.hinges)]
    sheet.say("where", kinds={kind for node, kind in ends if not beam.holds(beam.nodes[node], "z")})
    for index, (node, place) in enumerate(zip(beam.nodes, beam.places, strict=True)):
        sides = (1, 0) if node in line.beam.hinges else (1 if index == len(beam.members) else 0,)
        for side in sides:
            label, value = line.label("slope", sheet.formula(place)), sheet.resolve(line.at("slope", index, side))
            stated = equation(
                StandsFor(label, sheet.formula(value)), sheet.formula(value), rounded=sheet.is_rounded(value)
            )
            sheet.show(Line((stated,), sheet.lead("node", node=node, side=side if len(sides) > 1 else None)))
    others = (each for each in found if each.level and each != best)
    numbers = {each: number for number, each in enumerate([best, *others])}
    for extreme in sorted(found, key=lambda each: each.level or each == best):
        place = f"x_{numbers.get(extreme)}"
        if extreme.level:
            if place not in sheet.values:
                own = [each for each in found if each.level and each.member == extreme.member]
                _zeros(line, extreme.member, {f"x_{numbers[each]}": each for each in own})
            sheet.say("size_at", place=Sym(place))
        else:
            index = node_shares(line).index(extreme.share)
            sheet.say("at_node", node=beam.nodes[index], hinge=beam.nodes[index] in beam.hinges)
            if extreme != best:
                reading.read(line, Ask(beam.nodes[index], "uz"), weight=0)
                continue
            sheet.define(place, beam.places[index])
            sheet.show(sheet.result(place, unit="m"))
        _size(line, extreme, place, f"w_{numbers[extreme]}")


def _confirm(line: FoepplLine, extreme: Extreme) -> None:
    """No point of the solver's line deflects more. Then the solver gets a node at the place that was found."""
    sheet, structure, name = line.sheet, line.system, line.beam.members[extreme.member]
    size = sheet.givens.sample(sheet.values["w_0"])
    sheet.confirm("the largest deflection", abs(size), abs(sampled_line(structure, sheet.exact)).max(), 1e-5)
    number = sheet.givens.sample((sheet.values["x_0"] - line.beam.places[extreme.member]) / structure.lengths[name])
    share = rational(f"{float(number):.13f}")
    node = structure.members[name].nodes[int(share)] if share in (0, 1) else "(extreme)"
    exact = (
        sheet.exact if share in (0, 1) else Solution(divided(structure, name, [(node, share)], ["(before)", "(after)"]))
    )
    sheet.confirm("the deflection at x_0", size, exact[Ask(node, "uz")], 1e-9)
    if share not in (0, 1):
        sheet.confirm("the slope at x_0", 0, exact[Ask(node, "phi")] * line.beam.length, 1e-9, abs(extreme.size))


def _work_line(line: FoepplLine, forces: Sequence[Ask]) -> None:
    """Prints the line, and asks the `forces` as soon as it has them."""
    sheet = line.sheet

    def pose_forces() -> None:
        title = sheet.wording("statics" if all(ask.is_reaction for ask in forces) else "forces")
        sheet.pose("forces", [reading.read(line, ask, weight=1) for ask in forces], title=title)

    line.define_unknowns(reactions_first=not line.degree)
    sheet.heading("statics")
    figures.show_free_body(line, sheet.posed)
    stages.statics(line, forces)
    needs_moment = line.degree > 0 or not all(ask.is_reaction for ask in forces)
    if not needs_moment:
        pose_forces()
        sheet.heading("integration")
    line.show_forces(with_shear=any(ask.quantity == "Q" for ask in forces))
    if needs_moment and not line.degree:
        pose_forces()
        sheet.heading("integration")
    stages.bending(line, forces)
    if line.degree:
        pose_forces()
    line.define_functions()


def extreme_problem(structure: Structure, brief: Brief) -> Problem:
    require_plain(structure)
    beam = level_beam(structure, structure.members)
    if not has_one_shape(structure):
        if not structure.givens.numeric:
            raise MisfitError("the place depends on the ratio of symbols; give them values or relations", "given")
        structure = replace(structure.mapped(structure.givens.value), givens=Givens())
    sheet = FrameSheet("max-deflection", structure, brief, scaled=False, shared=("foeppl-beam",))
    line = FoepplLine(sheet, level_beam(sheet.structure, beam.members))
    _work_line(line, forces := [ask for ask in brief.asks if not is_movement(ask)])
    if not (found := extremes(line)):
        raise MisfitError("nothing bends the beam", "loads")
    rivals = [each for each in found if all(abs(each.size) > (1 - 1e-9) * abs(other.size) for other in found)]
    best = min(rivals, key=lambda each: (each.size < 0, each.share))
    both = len({each.size > 0 for each in rivals}) > 1
    twice = len([each for each in rivals if (each.size > 0) == (best.size > 0)]) > 1
    sheet.heading("extremes")
    _show_extremes(line, found, best)
    sheet.say("largest", others=len(found) > 1, both=both, twice=twice)
    _confirm(line, best)
    trace_extreme(line, best)
    boxes = [sheet.answer("x_0", weight=3, unit="m"), sheet.answer("w_0", weight=2, unit="mm")]
    sheet.pose(
        "extreme",
        boxes,
        title=sheet.wording("largest_deflection"),
        both=both,
        twice=twice,
        origin=beam.nodes[0],
        symbolic=not sheet.numeric,
    )
    if moves := list(filter(is_movement, brief.asks)):
        if any(movement_name(line.system, ask) not in sheet.said for ask in moves):
            names = [Sym(movement_name(line.system, ask)) for ask in moves]
            sheet.heading("results", count=len(moves), kinds={ask.quantity for ask in moves}, names=names)
        sheet.pose("forces", [reading.read(line, ask, weight=2) for ask in moves])
    reading.confirm(line)
    further = {"w_0": list(size_rules(line, symbol("x_0"), found, best))}
    if any(ask in line.unknowns for ask in forces):
        further["x_0"] = list(place_rules(line, best, found))
    sheet.also("w_0", further["w_0"][0])
    line.record_routes([answer.name for part in sheet.parts for answer in part.answers], further)
    places = [each.share * line.beam.length for each in found if each != best]
    figures.diagrams(line, ("M", "w"), [sheet.values["x_0"], *places])
    offer_checkpoints(line)
    figure = figures.beam_figure(system_drawing(sheet, 1, figures.stiffer_members(line)), beam.nodes[0])
    return finish(sheet, figure, statement(sheet), ratio=False)
