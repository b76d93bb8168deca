"""The bending moment of each member as a function of its coordinate, and the integrals over it as they are printed."""

from typing import NamedTuple

import sympy

from klausurwerk.algebra.formula import ZERO, At, Formula, Integral, Neg, StandsFor, Sym, multiply, negate
from klausurwerk.algebra.symbolic import Expr, expand, symbol, tidy
from klausurwerk.algebra.symbolic import integral as integral_of
from klausurwerk.methods.castigliano.notation import partial
from klausurwerk.working.elimination import sum_of
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.notation import roman
from klausurwerk.working.statics.bodies import Element, point_on
from klausurwerk.working.statics.load_case import LoadCase, Term, as_row
from klausurwerk.working.statics.state import State


class MomentField(NamedTuple):
    """The moment of one member. Its coordinate starts at the end `side`, where less is attached."""

    member: str
    name: str
    x: Expr
    side: int
    terms: list[Term]
    moment: Expr
    traced: Expr

    @property
    def label(self) -> Formula:
        return At(self.name, 0, Sym(self.x.name))

    @property
    def has_levers(self) -> bool:
        """Whether a term has a resultant or a lever arm that the multiplied-out moment no longer shows."""
        plain = (1, -1, self.x, -self.x)
        factors = ([factor for factor in term.factors if factor not in plain] for term in self.terms)
        return any(len(own) > 1 or any(sympy.S(factor).is_Add for factor in own) for own in factors)

    def slope(self, load: Expr) -> Expr:
        """The derivative of the moment by a load."""
        slope: Expr = expand(self.moment).coeff(load)
        return slope


def _power_moment(load: Expr, power: int, side: int, x: Expr, length: Expr) -> Expr:
    """The moment of the load that rises as a power, as far as it lies within x of one end."""
    share = 1 - x / length if side else x / length
    return -integral_of(integral_of(expand(load * share**power), x), x)


def _moment_terms(case: LoadCase, member: str, side: int, x: Expr) -> list[Term]:
    """The terms of the moment at a distance x from one end of a member, from the part that lies beyond that end."""
    structure, length = case.system, case.system.lengths[member]
    region, sign = next(part for part in case.bodies.sides(member, side) if Element("beam", member) not in part[0])
    point = point_on(structure, member, 1 - x / length if side else x / length)
    near, far = (structure.line_load(member, end)[1] for end in (side, 1 - side))
    own: tuple[Expr, ...] = (-near * x**2 / 2, (near - far) * x**3 / (6 * length))
    own += tuple(_power_moment(load, power, side, x, length) for power, (_, load) in structure.powers_on(member))
    return [*case.terms(region, None, point, sign), *(Term(None, (tidy(part),)) for part in own if part != 0)]


def field_of(state: State, member: str, index: int, count: int) -> MomentField:
    x = symbol(f"x_{index + 1}" if count > 1 else "x")
    options = [state.acting(_moment_terms(state, member, side, x)) for side in (0, 1)]
    to_find = [[term for term in terms if term.force and term.force not in state.preset] for terms in options]
    side = min((0, 1), key=lambda side: (len(to_find[side]), len(options[side])))
    moment = state.sheet.resolve(sum_of(as_row(options[side]), state.value))
    traced = sum_of(as_row(_moment_terms(state.twin, member, side, x)), state.traced)
    return MomentField(member, f"M_{roman(index)}" if count > 1 else "M", x, side, options[side], moment, traced)


def integral(sheet: FrameSheet, field: MomentField, body: Formula) -> Formula:
    """The integral over the field, with a minus in front of it rather than within."""
    if isinstance(body, Neg):
        return negate(integral(sheet, field, body.operand))
    return Integral(body, field.x.name, (ZERO, sheet.formula(sheet.structure.lengths[field.member])))


def integral_steps(sheet: FrameSheet, field: MomentField, moment: Expr, load: Expr, *, by_name: bool) -> list[Formula]:
    """The integral of a `moment` times the field's derivative by a load: as a product, and multiplied out.

    With `by_name`, the product names its factors instead of repeating them.
    """
    slope = field.slope(load)
    multiplied = integral(sheet, field, sheet.formula(expand(moment * slope)))
    if by_name:
        named = multiply([Sym(field.name), partial(field.name, load.name, ZERO)])
        return [StandsFor(integral(sheet, field, named), multiplied), multiplied]
    product = integral(sheet, field, sheet.product(sheet.formula(moment), sheet.formula(slope)))
    return [product, multiplied] if expand(moment * slope).is_Add else [product]
